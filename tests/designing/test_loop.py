from dataclasses import replace

import stm_bridge
from stm_bridge import codes, detailing
from stm_bridge.designing import cures
from stm_bridge.model.attempts import Effort
from stm_bridge.model.check_kinds import CheckKind
from stm_bridge.model.checks import Check
from tests.benchmarks.built_in_members import built_in_member
from tests.benchmarks.ordinary_members import ordinary_member
from tests.projects import SHALLOW_NIB, TRIANGLE, project_file

CORBEL = """
design = { code = "aci318-19", concrete = "C40/50" }
supports = [{ from = [0, 0], to = [350, 0], fix = "xy" }, { from = [0, 1650], to = [350, 1650], fix = "x" }]
loads = [{ from = [400, 1050], to = [550, 1050], force = [55, -275] }]
[geometry]
outline = [[0, 0], [350, 0], [350, 600], [650, 800], [650, 1050], [350, 1050], [350, 1650], [0, 1650]]
thickness = 350
cuts = [[[0, 0], [350, 0]], [[0, 1650], [350, 1650]]]
"""


def test_a_cage_is_strengthened_for_a_crack_that_it_would_not_hold(tmp_path):
    assert stm_bridge.design(project_file(tmp_path, SHALLOW_NIB)).passes


def test_a_corbel_whose_strut_is_too_steep_is_built_again_with_more_room_and_each_try_is_recorded(tmp_path):
    steps = []
    result = stm_bridge.design(ordinary_member(3004), progress=steps.append)
    assert any("more room" in step for step in steps)
    assert (result.verdict, result.problem.cover) == ("PASS", 30)
    first, *_, last = result.attempts
    assert (first.kept, last.kept, last.fault) == (False, True, "")
    assert "Slope of the corbel's strut" in first.fault
    assert "more room" in last.change
    assert last.reason in {attempt.fault for attempt in result.attempts[:-1]} - {""}
    assert any(topic.title == "What was tried" for topic in result.topics)
    result.write(tmp_path / "out")
    assert stm_bridge.check(tmp_path / "out" / "design.xlsx").passes


def test_a_corbel_whose_hooks_need_long_lengths_passes(tmp_path):
    assert stm_bridge.design(project_file(tmp_path, CORBEL)).passes


def test_a_model_whose_sloping_bars_cannot_be_anchored_is_first_built_again_without_them(tmp_path):
    design = stm_bridge.design(project_file(tmp_path, TRIANGLE))
    (case,) = design.cases
    tie = case.truss.ties[0]
    nodes = tuple(
        replace(node, position=(node.position[0], node.position[1] + 300)) if node.id == tie.end else node
        for node in case.truss.nodes
    )
    short = Check(tie.id, CheckKind.ANCHORAGE, "Anchorage", "", 2.0, 1.0, "mm")
    failing = replace(design, cases=(replace(case, truss=replace(case.truss, nodes=nodes), checks=(short,)),))
    first, *roomier = cures.other_models(failing)
    assert (first.effort.sloping_ties, first.effort.more_room) == (False, 0)
    assert all(cure.effort.more_room for cure in roomier)


def test_another_layout_is_tried_for_a_strut_that_narrowly_fails_and_never_for_a_bearing(tmp_path):
    design = stm_bridge.design(project_file(tmp_path, TRIANGLE))

    def efforts(kind, utilisation):
        check = Check("S1", kind, "", "", utilisation, 1.0, "MPa")
        return [cure.effort for cure in cures.other_models(replace(design, checks=(check,)))]

    finer, further_in = efforts(CheckKind.STRUT, 1.1)
    assert finer.simplicity_share == 0 and further_in.more_room > 0
    assert efforts(CheckKind.STRUT, 1.5) == efforts(CheckKind.BEARING, 1.05) == []


def test_bars_are_added_where_the_stress_field_is_short(tmp_path):
    """The cage is made for a fifth of the load, and the truss's checks are left out so that the field alone speaks."""
    light = stm_bridge.design(project_file(tmp_path, TRIANGLE, ("-1400", "-450")))
    heavy = stm_bridge.design(
        replace(stm_bridge.load(project_file(tmp_path, TRIANGLE, ("-1400", "-2100"))), bars=light.cage.sets)
    )
    by_the_field = replace(heavy, cases=tuple(replace(case, checks=case.checks[:1]) for case in heavy.cases))
    effort = cures.more_steel(by_the_field, Effort()).effort
    stronger = detailing.reinforce(light.cases, light.problem, codes.code_for(light.problem), effort).cage
    again = stm_bridge.design(replace(heavy.problem, bars=stronger.sets))
    assert heavy.proofs[0].load_factor < 0.9
    assert again.proofs[0].load_factor > 1.15 * heavy.proofs[0].load_factor


def test_a_model_that_just_misses_the_angle_is_built_again_with_more_members():
    steps = []
    result = stm_bridge.design(built_in_member(13), progress=steps.append)
    assert any("more members" in step for step in steps)
    assert (result.verdict, result.problem.layout.simplicity) == ("PASS", 0.5)


def test_a_thick_pier_cap_keeps_its_least_mesh_among_its_ties(tmp_path):
    loads = "".join(
        f"[[loads]]\nfrom = [{x}, 3100]\nto = [{x + 500}, 3100]\nforce = [0, -1200]\n" for x in range(350, 6000, 1600)
    )
    cap = """
        design = { concrete = "C30/37" }
        supports = [{ from = [2200, 0], to = [3800, 0], fix = "xy" }]
        self_weight = { factor = 1.35 }
        [geometry]
        outline = [[2200, 0], [3800, 0], [3800, 1500], [6000, 2200], [6000, 3100], [0, 3100], [0, 2200], [2200, 1500]]
        thickness = 1000
        cuts = [[[2200, 0], [3800, 0]]]
    """
    assert stm_bridge.design(project_file(tmp_path, cap + loads)).passes


def test_a_heavy_caps_main_bars_take_the_least_steel_of_its_corbels():
    design = stm_bridge.design(ordinary_member(2007))
    assert any(check.kind is CheckKind.CORBEL_TIE for _, check in design.all_checks)
    assert len(design.attempts) == 1
    assert design.passes
