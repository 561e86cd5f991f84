"""What a model's picture shows besides its members."""

import numpy as np
import pytest
import shapely

from stm_bridge.model.actions import Action, LoadCase
from stm_bridge.model.region import Region
from stm_bridge.model.truss import Member, Node, Share, Truss
from stm_bridge.truss.b_regions import b_regions
from stm_bridge.truss.fans import fans
from tests.loads.problems import box

DEEP_BEAM = Region(box(0, 0, 4000, 3000), 250)


def half_of_a_deep_beam(level, force):
    """One node takes the left half of a line load, and its strut leads to the support."""
    case = LoadCase("ULS", (Action("F", (0, level), (4000, level), (0, force)),))
    nodes = Node("N1", (200, 100)), Node("N2", (1000, 2900), (0, force / 2), (Share("F", 0, 0.5),))
    return list(fans(Truss("ULS", nodes, (Member("S1", "N1", "N2", -400),)), case, DEEP_BEAM))


def test_the_strut_of_a_line_load_is_a_fan_from_that_load_to_its_far_end():
    (fan,) = half_of_a_deep_beam(3000, -800)
    assert fan.area.symmetric_difference(shapely.Polygon([(0, 3000), (2000, 3000), (200, 100)])).area < 1
    assert (fan.rays[:, 1] == (200, 100)).all()
    assert np.sort(fan.rays[:, 0, 0]) == pytest.approx((np.arange(7) + 0.5) / 7 * 2000, abs=60)
    assert not fan.hangs.any()


def test_a_load_below_its_node_hangs_from_it():
    (fan,) = half_of_a_deep_beam(0, -800)
    assert (fan.rays[:, 1] == (1000, 2900)).all()
    assert fan.hangs.all()


def turned(points, axis):
    return tuple((x, y) if axis == 0 else (-y, x) for x, y in points)


@pytest.mark.parametrize("axis", [0, 1])
def test_a_cantilever_in_either_direction_has_its_section_forces_by_hand(axis):
    region = Region(turned(box(0, 0, 6000, 1000), axis), 300)
    actions = (
        Action("F", *turned([(6000, 400), (6000, 600), (-500, -100)], axis)),
        Action("T", *turned([(0, 850), (0, 950), (-500, 0)], axis), "reaction"),
        Action("C", *turned([(0, 50), (0, 150), (1000, 100)], axis), "reaction"),
    )
    (found,) = b_regions(LoadCase("ULS", actions), region)
    assert found.axis == axis
    places = [end.line[0, axis] for end in found.ends]
    assert places == pytest.approx([1000, 5000], abs=25)
    for end, at in zip(found.ends, places, strict=True):
        assert (end.normal, abs(end.shear), end.moment) == pytest.approx((-500, 100, -0.1 * (6000 - at)), abs=0.5)


def test_a_point_load_and_a_large_opening_disturb_but_a_small_opening_does_not():
    def spans(*openings):
        supports = (Action(f"R{x}", (x, 0), (x + 200, 0), (0, 50), "reaction") for x in (0, 11_800))
        case = LoadCase("ULS", (Action("F", (5900, 1000), (6100, 1000), (0, -100)), *supports))
        found = b_regions(case, Region(box(0, 0, 12_000, 1000), 300, openings))
        return [round(end.line[0, 0], -2) for each in found for end in each.ends]

    assert spans() == spans(box(3000, 400, 3150, 550)) == [1200, 4900, 7100, 10_800]
    assert sorted(spans(box(3000, 300, 3600, 700))) == [1200, 2000, 7100, 10_800]
