"""Tall coupled walls get one pattern in every storey."""

import numpy as np
import pytest

import stm_bridge
from stm_bridge.checks.concrete.review import concrete_checks
from stm_bridge.checks.statics.load_checks import load_checks
from stm_bridge.codes import code_for
from stm_bridge.designing import stages
from stm_bridge.overlay.coupled_piers import CoupledPiers
from tests.benchmarks.scaling import STOREY, wall
from tests.overlay.building import crossing_struts, imbalance


def loaded(*size, **kind):
    return stages.solve_field(stages.find_loads(stm_bridge.load(wall(*size, **kind))))


@pytest.mark.parametrize("wind", [12, -12])
def test_every_coupling_beam_has_a_hanger_and_two_struts(wind):
    modelled = stages.build_truss(loaded(8, wind=wind, doors=True))
    (case,), problem = modelled.cases, modelled.loaded.problem
    truss = case.truss
    checks = (
        *concrete_checks(truss, case.load_case, problem, code_for(problem)),
        *load_checks(truss, case.load_case, problem),
    )
    assert all(check.passes for check in checks)
    assert imbalance(truss) < 1e-9
    assert not crossing_struts(truss)
    ends = {member: np.array(truss.ends(member)) for member in truss.members}
    over_doors = [
        member for member, (a, b) in ends.items() if 3000 < (a[0] + b[0]) / 2 < 4200 and abs(a[1] - b[1]) > 300
    ]
    storeys = [[each for each in over_doors if ends[each][0, 1] // STOREY == storey] for storey in range(8)]
    assert [sorted(member.is_tie for member in own) for own in storeys] == [[False, False, True]] * 8
    # By statics of the left pier, the hangers lift what its reactions lack of its share of the loads.
    lifted = sum(member.force for member in over_doors if member.is_tie)
    on_left = sum(node.force[1] for node in truss.nodes if node.position[0] < 3100)
    assert -on_left == pytest.approx(np.sign(wind) * lifted, rel=1e-3)
    elastic = CoupledPiers.of(case.load_case, problem).shear
    hangers = [max(member.force for member in own) for own in storeys]
    assert hangers == pytest.approx(elastic, abs=0.25 * elastic.max())
    assert "same pattern" in modelled.notes[0].text


def test_a_wall_whose_beams_have_little_shear_needs_no_pattern():
    calm = loaded(6, doors=True)
    assert CoupledPiers.of(calm.cases[0], calm.problem) is None


def test_floors_just_under_the_doors_of_a_tall_wall_are_gathered():
    (case,) = stages.build_truss(loaded(10, doors=True)).cases
    assert len(case.truss.members) <= 10
