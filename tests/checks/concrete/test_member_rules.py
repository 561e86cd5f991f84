"""The rules that a code adds to struts and ties: the cap on shear, corbels, chords, hangers and floors."""

from dataclasses import replace
from itertools import pairwise

import pytest

from stm_bridge import codes
from stm_bridge.checks.concrete.review import ConcreteReview
from stm_bridge.codes.materials import KSI
from stm_bridge.model.actions import Action
from stm_bridge.model.region import Region
from stm_bridge.model.stated_cage import CageZone, StatedCage
from stm_bridge.model.truss import Share
from stm_bridge.truss.sizing.service import tie_stress
from stm_bridge.truss.sizing.sized import Sized
from tests.truss.sizing.models import plate, problem, rectangle, sized, triangle

ACI_CAP = 0.75 * 0.8303 * 30**0.5 * 0.3


def shear_check(model):
    review = ConcreteReview(Sized(model.truss, model.case, model.problem, codes.code_for(model.problem)))
    (check,) = review.section_checks(model.case)
    return check.demand, check.limit


def stress_in(model, tie):
    member = next(member for member in model.truss.members if member.id == tie)
    return tie_stress(member, model.truss, model.problem, codes.code_for(model.problem)).value


class TestShearCap:
    def test_under_a_line_load(self):
        actions = [plate("w", 2000, 2000, 4000, -2000), plate("RA", 400, 0, 400, 1000, kind="reaction")]
        actions.append(plate("RB", 3600, 0, 400, 1000, kind="reaction"))
        nodes = {"A": (400, 150, "RA"), "B": (3600, 150, "RB")}
        nodes |= {"C": (1000, 1400, Share("w", 0, 0.5)), "D": (3000, 1400, Share("w", 0.5, 1))}
        model = sized(problem(code="aci318-19"), actions, nodes, "A-C C-D D-B A-B")
        assert shear_check(model) == pytest.approx((1000 - 600 / 2, ACI_CAP * 1850), rel=2e-3)

    def test_where_no_tie_leaves_a_bearing(self):
        actions = [plate("w", 2000, 2000, 4000, -2000), plate("R", 2000, 0, 1000, 2000, kind="reaction")]
        nodes = {"A": (2000, 300, "R"), "C": (1000, 1800, Share("w", 0, 0.5)), "D": (3000, 1800, Share("w", 0.5, 1))}
        found = [shear_check(sized(problem(code=name), actions, nodes, "A-C A-D C-D")) for name in ("aci318-19", "ec2")]
        assert found[0] == pytest.approx((750, ACI_CAP * 1800), rel=2e-3)
        assert found[1] == pytest.approx((750, 0.5 * 0.3 * 1800 * 0.6 * 0.88 * 20), rel=2e-3)

    def test_each_arm_has_its_own_shear(self):
        outline = (0, 0), (3000, 0), (3000, 400), (1000, 400), (1000, 1600), (3000, 1600), (3000, 2000), (0, 2000)
        model = triangle(code="aci318-19", region=Region(outline, 300))
        pinching = plate("P", 2500, 2000, 400, -100), plate("Q", 2500, 0, 400, 100)
        model.case = replace(model.case, actions=pinching)
        model.truss = replace(model.truss, nodes=(), members=())
        assert shear_check(model) == pytest.approx((100, ACI_CAP * 0.8 * 400), rel=2e-3)


def overhang(loads, code, reach=2000, **options):
    """A cantilever 600 deep on a column 600 wide, with a tie 500 over the foot of each strut."""
    outline = (0, 0), (600, 0), (600, 1000), (600 + reach, 1000), (600 + reach, 1600), (0, 1600)
    moment = sum(force * (100 + clear) for clear, force in loads.items()) / 400
    actions = [plate(f"P{clear}", 600 + clear, 1600, 150, -force) for clear, force in loads.items()]
    actions += [plate("G", 500, 0, 200, moment + sum(loads.values())), plate("H", 100, 0, 200, -moment)]
    nodes = {f"L{clear}": (600 + clear, 1520, f"P{clear}") for clear in loads}
    line = ["E", *(f"L{clear}" for clear in sorted(loads))]
    members = [*map("-".join, pairwise(line)), *(f"{name}-K" for name in line)]
    nodes |= {"K": (500, 1060), "E": (100, 1520), "G1": (500, 0, "G"), "H1": (100, 0, "H")}
    region = Region(outline, 400, cuts=(((0, 0), (600, 0)),))
    return sized(problem(region, code, **options), actions, nodes, " ".join([*members, "K-G1", "E-H1"]))


def corbel_rules(model):
    return {each.kind for each in (*model.checks, *model.demands) if "corbel" in each.kind}


class TestCorbels:
    def test_aci_s_least_tie_holds_up_to_twice_the_depth(self):
        model = overhang({900: 50}, "aci318-19", concrete="60 MPa", steel="Grade 60")
        (least,) = model.steel("corbel tie")
        band = model.width("E-L900")
        assert least.area_per_metre * band / 1e3 == pytest.approx(0.04 * 60 / (60 * KSI) * 400 * 520)
        assert not model.steel("corbel links")
        assert not corbel_rules(overhang({1100: 50}, "aci318-19"))

    @pytest.mark.parametrize("code", ["ec2", "aashto"])
    def test_a_pier_cap_is_no_corbel_for_a_bearing_by_its_column(self, code):
        assert corbel_rules(overhang({200: 200}, code))
        assert not corbel_rules(overhang({200: 200, 900: 200}, code))

    def test_a_light_load_at_the_tip_does_not_hide_a_corbel(self):
        assert "corbel links" in corbel_rules(overhang({200: 200, 900: 5}, "ec2"))

    def test_a_load_that_stands_partly_on_the_column_makes_none(self):
        assert not corbel_rules(overhang({30: 200}, "ec2"))


def hung(force, **options):
    actions = [plate("w", 2000, 0, 400, -force), plate("RA", 400, 0, 400, force / 2)]
    actions.append(plate("RB", 3600, 0, 400, force / 2))
    nodes = {"A": (400, 150, "RA"), "B": (3600, 150, "RB"), "C": (2000, 1850), "D": (2000, 150, "w")}
    return sized(problem(**options), actions, nodes, "A-C C-B A-D D-B C-D")


class TestTies:
    def test_a_hanger_of_grade_80_works_at_60_ksi(self):
        model = hung(3000, code="aci318-19", steel="Grade 80")
        assert (stress_in(model, "A-D"), stress_in(model, "C-D")) == pytest.approx((60 * KSI, 45 * KSI))

    def test_a_light_chord_gets_a_third_more_steel_to_aci(self):
        model = hung(200, code="aci318-19", steel="Grade 60")
        assert (stress_in(model, "A-D"), stress_in(model, "C-D")) == pytest.approx((0.75 * 45 * KSI, 45 * KSI))

    def test_a_hanger_that_the_mesh_carries_needs_no_steel_against_cracks(self):
        light, heavy = (hung(force, crack_width=0.9, service_ratio=0.6) for force in (40, 600))
        assert stress_in(light, "C-D") == pytest.approx(500 / 1.15)
        assert stress_in(light, "A-D") < 100
        assert stress_in(heavy, "C-D") < 434


def test_declared_confinement_raises_a_node_s_limit_and_not_its_strut_s():
    plain, confined = (triangle(code="ec2", confined_nodes=declared) for declared in (False, True))
    assert confined.check("A", "node").limit == pytest.approx(1.1 * plain.check("A", "node").limit)
    assert confined.check("A-C", "strut").limit == plain.check("A-C", "strut").limit


def test_a_floor_s_joint_is_clamped_for_the_shear_that_friction_leaves():
    def steel(shear):
        region = Region(rectangle(4000, 2000), 300, floors=(1000,))
        actions = [Action("W", (1800, 1850), (2200, 1850), (shear, -1000))]
        turning = shear * 1700 / 3200
        actions += [
            Action("RA", (200, 150), (600, 150), (-shear, 500 - turning)),
            plate("RB", 3600, 0, 400, 500 + turning),
        ]
        nodes = {"A": (400, 150, "RA"), "B": (3600, 150, "RB"), "C": (2000, 1850, "W")}
        return [
            demand.area_per_metre for demand in sized(problem(region), actions, nodes, "A-C C-B A-B").steel("joint")
        ]

    assert steel(590) == []
    assert steel(900) == pytest.approx([(900 / 0.6 - 1000) / 0.43478 / 4], rel=1e-4)


class TestColumnBars:
    def column(self, force, width=400, cuts=True, part=None):
        ends = (((0, 0), (width, 0)), ((0, 2000), (width, 2000)))
        region, x = Region(rectangle(width, 2000), 400, cuts=ends if cuts else ()), width / 2
        actions = [plate("P", x, 2000, 400, -force), plate("R", x, 0, 400, force)]
        stated = replace(problem(region, "ec2"), cage=StatedCage(zones=(CageZone(part=part),)))
        return sized(stated, actions, {"A": (x, 200, "R"), "B": (x, 1800, "P")}, "A-B")

    def test_they_make_up_what_the_concrete_lacks(self):
        # 22 MPa on nodes that take 17.6: (22 − 17.6)/(400 − 17.6) = 1.15 %, counted as 1.2 %.
        model = self.column(3520)
        assert not model.failures
        assert model.check("A", "bearing").limit == pytest.approx(17.6 + 0.012 * 382.4)
        assert [(each.angle, each.area_per_metre) for each in model.steel("column")] == [(90, pytest.approx(4800))]

    def test_none_are_asked_for_where_the_concrete_will_do(self):
        assert not self.column(2800).steel("column")

    @pytest.mark.parametrize("change", [{"force": 4700}, {"width": 1700}, {"cuts": False}, {"part": "wall"}], ids=str)
    def test_they_do_not_count_past_three_per_cent_in_a_wall_or_under_a_plate(self, change):
        assert ("A", "bearing") in self.column(**{"force": 3520} | change).failures
