"""Corbels, whose short ties and close links leave little room, under the codes that give hooks long lengths."""

from dataclasses import replace

import pytest

import stm_bridge
from stm_bridge.model.actions import Action
from stm_bridge.model.region import Region
from stm_bridge.rebar.endings import is_closed
from tests.benchmarks.ordinary_members import ordinary_member
from tests.detailing.beams import Job, bearing, case_of, problem_of

OUTLINE = (0, 0), (500, 0), (500, 700), (900, 950), (900, 1200), (0, 1200)


def corbel(code, load, depth=500):
    """The tie runs to the back of the column, and turns down it."""
    outline = tuple((x, y + (depth - 500) * (y > 700)) for x, y in OUTLINE)
    region = Region(outline, 500, cuts=(((0, 0), (500, 0)),))
    problem, top = problem_of(region, code=code, concrete="C40/50"), 700 + depth
    pull = load * (700 - 400) / (400 - 100)
    actions = [
        bearing("L", 700, top, 150, (0, -load)),
        Action("A", (0, 0), (200, 0), (0, -pull), "cut"),
        Action("B", (300, 0), (500, 0), (0, load + pull), "cut"),
    ]
    nodes = {"L": (700, top - 110), "K": (100, top - 110), "F": (400, 720), "A": (100, 0), "B": (400, 0)}
    return Job(problem, (case_of(problem, actions, nodes, "LK LF KF KA FB"),))


@pytest.mark.parametrize("code", ["ec2-uk", "aci318-19", "aashto", "csa"])
def test_a_corbel_gets_its_links_and_its_tie_is_anchored(code):
    job = corbel(code, 700)
    cage = job.cage()
    assert job.faults(cage) == []
    (zone,) = (demand.zone for demand in job.cases[0].demands if demand.kind == "corbel links")
    low, high = min(y for _, y in zone), max(y for _, y in zone)
    assert sum(low < path[:, 1].mean() < high for bars in cage.sets if is_closed(bars) for path in bars.paths) >= 2


def _links_only(job):
    """Without the ties, whose search is slow where they cannot fit."""
    (case,) = job.cases
    demands = tuple(demand for demand in case.demands if demand.kind == "corbel links")
    return replace(job, cases=(replace(case, truss=replace(case.truss, members=()), demands=demands),))


def test_where_the_links_find_no_room_the_advice_works():
    shallow = _links_only(corbel("aci318-19", 2800))
    (links,) = (check for check in shallow.checks(shallow.cage()) if check.kind == "corbel links")
    assert not links.passes
    assert "Deepen or thicken" in links.remedy
    deeper = _links_only(corbel("aci318-19", 2800, depth=1200))
    assert not [check for check in deeper.checks(deeper.cage()) if check.kind == "corbel links" and not check.passes]


def test_a_corbel_that_is_long_enough_to_be_a_beam_has_a_beams_links():
    right = [[1000, 0], [1000, 1500], [2450, 2060], [2450, 2900]]
    outline, foot = [*right, *([-x, y] for x, y in reversed(right))], [[-1000, 0], [1000, 0]]
    design = stm_bridge.design(
        {
            "design": {"concrete": "C35/45", "cover": 50},
            "geometry": {"outline": outline, "thickness": 1050, "cuts": [foot]},
            "supports": [{"from": foot[0], "to": foot[1], "fix": "pin", "clamped": True}],
            "loads": [{"from": [x - 200, 2900], "to": [x + 200, 2900], "force": [0, -900]} for x in (-1800, 1800)],
        }
    )
    assert "Spacing of links in a beam" in {check.title for check in design.checks}
    assert design.passes


def test_bars_that_run_past_a_corbel_give_the_least_steel_of_the_column_below_it():
    design = stm_bridge.design(ordinary_member(4084))
    assert "Least bars in a column" in {check.title for check in design.checks}
    assert design.passes


def test_side_bars_stop_short_of_a_flat_soffit_and_leave_the_stem_its_corner_bars():
    design = stm_bridge.design(ordinary_member(9039))
    assert "Corner bars of a column" in {check.title for check in design.checks}
    assert design.passes
