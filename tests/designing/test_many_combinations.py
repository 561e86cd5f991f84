"""Of many combinations, those that govern get a truss, and the stress field proves the rest."""

import json
from dataclasses import replace

import pytest

import stm_bridge
from stm_bridge.checks.stress_field import prove
from stm_bridge.codes import code_for
from stm_bridge.designing import stages
from stm_bridge.model.actions import Action, Load

BEAM = {
    "design": {"concrete": "C30/37"},
    "geometry": {"outline": [[0, 0], [4400, 0], [4400, 2200], [0, 2200]], "thickness": 300},
    "supports": [{"from": [0, 0], "to": [400, 0], "fix": "xy"}, {"from": [4000, 0], "to": [4400, 0], "fix": "y"}],
    "loads": [
        {"case": "A", "from": [1000, 2200], "to": [1400, 2200], "force": [0, -900]},
        {"case": "B", "from": [3000, 2200], "to": [3400, 2200], "force": [0, -900]},
    ],
}
FACTORS = [(0.5, 0.5), (1, 1), (0.2, 0.3), (0.9, 0), (0.6, 0.3), (0, 0.9), (0.3, 0.6)]
MANY = BEAM | {"combinations": {f"C{n}": {"A": a, "B": b} for n, (a, b) in enumerate(FACTORS, 1)}}


@pytest.fixture(scope="module")
def design():
    return stm_bridge.design(MANY)


def test_the_heaviest_has_a_truss_and_the_lightest_none(design):
    assert design.passes
    assert "C2" not in design.further_cases and {"C1", "C3", "C5", "C7"} <= set(design.further_cases)


def test_a_handful_all_have_a_truss():
    few = MANY | {"combinations": dict(list(MANY["combinations"].items())[:5])}
    assert not stages.choose_cases(stages.find_loads(stm_bridge.load(few))).further


def test_wind_from_either_side_governs():
    wall = {
        "design": {"concrete": "C30/37"},
        "geometry": {"outline": [[0, 0], [3000, 0], [3000, 9000], [0, 9000]], "thickness": 250},
        "supports": [{"from": [0, 0], "to": [3000, 0], "fix": "xy", "clamped": True}],
        "loads": [
            {"case": "G", "from": [0, 9000], "to": [3000, 9000], "force": [0, -600]},
            {"case": "W", "from": [0, 9000], "to": [3000, 9000], "force": [200, 0]},
        ],
        "combinations": {f"{wind:+}": {"G": 1, "W": wind} for wind in (0.3, 1.5, 0.9, -0.3, -1.5, -0.9)},
    }
    loaded = stages.choose_cases(stages.find_loads(stm_bridge.load(wall)))
    assert [case.name for case in loaded.governing] == ["+1.5", "-1.5"]


def test_what_a_sum_proves_a_search_proves_too(design):
    summed = [proof.case for proof in design.proofs if "sum of their stress fields" in proof.text]
    assert "Its loads are 0.5 × C2." in design.proofs[0].text and len(summed) >= 4
    cases = [case for case in design.load_cases if case.name in summed]
    assert {proof.outcome for proof in prove(design.problem, cases, design.cage, code_for(design.problem))} == {
        "carried"
    }


def test_every_combination_has_its_entry_and_the_workbook_checks_again(design, tmp_path):
    design.write(tmp_path)
    cases = json.loads((tmp_path / "design.json").read_text())["cases"]
    assert [case["name"] for case in cases if case["stress_field"]["load_factor"] >= 1] == [
        f"C{n}" for n in range(1, 8)
    ]
    assert "C1 (no truss)" in (tmp_path / "report.html").read_text(encoding="utf-8")
    again = stm_bridge.check(tmp_path / "design.xlsx")
    assert again.passes and again.further_cases == design.further_cases


def changed(design, **loading):
    problem = design.as_problem()
    return stm_bridge.design(replace(problem, loading=replace(problem.loading, **loading)))


def test_a_case_with_no_truss_that_is_made_heavier_fails(design):
    heavier = changed(design, combinations=design.problem.loading.combinations | {"C1": {"A": 2.5, "B": 2.5}})
    assert not heavier.passes and heavier.governing[0] == "C1"
    assert "C1" in [case.name for case in heavier.drawn_cases]


def test_a_small_load_that_no_other_case_has_is_not_lost_in_a_sum(design):
    loading = design.problem.loading
    hung = Load("H", Action("H", (2000, 0), (2400, 0), (0, -5)))
    other = changed(
        design, loads=(*loading.loads, hung), combinations=loading.combinations | {"C1": {"A": 0.5, "H": 1}}
    )
    assert other.proofs[0].text == "The stress field carries 1.35 times the design loads."


def with_a_model_for_the_lightest(thickness, bearing, heaviest):
    """A wall 4 m high, whose six cases share one load. Only the first, of 40 kN, has a truss."""
    model = {"case": "C1", "nodes": {"A": [1000, 200], "B": [1000, 3800]}, "members": [["A", "B", "S"]]}
    ends = [{"from": [1000 - bearing / 2, level], "to": [1000 + bearing / 2, level]} for level in (0, 4000)]
    problem = stm_bridge.load(
        {
            "design": {"concrete": "C30/37"},
            "geometry": {"outline": [[0, 0], [2000, 0], [2000, 4000], [0, 4000]], "thickness": thickness},
            "supports": [ends[0] | {"fix": "xy"}],
            "loads": [ends[1] | {"case": "P", "force": [0, -1]}],
            "combinations": {f"C{n}": {"P": load} for n, load in enumerate((40, 41, 42, 43, 44, heaviest), 1)},
            "models": [model],
        }
    )
    modelled = stages.solve_truss(stages.find_loads(problem), problem.sketches)
    checked = stages.check_truss(modelled, stages.place_bars(modelled))
    return {(case, check.kind) for case, check in checked.all_checks if not check.passes}


def test_a_case_with_no_truss_does_not_escape_buckling_where_the_light_one_is_not_slender():
    # λ = 92 is within the limit of 108 under 40 kN; under 2400 kN the limit is 17, and the wall buckles.
    assert with_a_model_for_the_lightest(150, 2000, 45) == set()
    assert with_a_model_for_the_lightest(150, 2000, 2400) == {("C6", "buckling")}


def test_a_bearing_is_compared_with_the_modelled_case_however_light_that_is():
    # 2200 kN / (300 mm × 400 mm) = 18.3 MPa, where a node takes 17.6.
    assert ("C6", "bearing") in with_a_model_for_the_lightest(400, 300, 2200)
