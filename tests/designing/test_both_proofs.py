"""The stress field as a part of every design, check and assessment."""

import math
from dataclasses import replace

import pytest

import stm_bridge
from stm_bridge.model.check_kinds import CheckKind
from tests.projects import SAMPLES, command, design_json, project_file

# A beam 300 x 600 on a span of 5000 with 100 kN at its middle, three H20 at d = 548, and H10 links at 200.
EXISTING_BEAM = """
design = { concrete = "C30/37", steel = "B500B", code = "ec2", cover = 30 }
geometry = { outline = [[0, 0], [5800, 0], [5800, 600], [0, 600]], thickness = 300 }
checks = { buckling_designed_elsewhere = true }
supports = [{ from = [300, 0], to = [500, 0], fix = "xy" }, { from = [5300, 0], to = [5500, 0], fix = "y" }]
loads = [{ from = [2750, 600], to = [3050, 600], force = [0, -100] }]
[[bars]]
size = "H20"
corners = [[40, 400, 70], [40, 52, 70], [5760, 52, 70], [5760, 400, 70]]
count = 3
step = [0, 0, 80]
[[bars]]
size = "H12"
corners = [[40, 550, 60], [5760, 550, 60]]
count = 2
step = [0, 0, 180]
[[bars]]
size = "H10"
role = "link"
corners = [
    [200, 450, 35], [200, 565, 35], [200, 565, 265], [200, 35, 265], [200, 35, 35], [200, 565, 35], [200, 565, 150]
]
count = 28
step = [200, 0, 0]
"""


@pytest.fixture(scope="module")
def triangle():
    return stm_bridge.design(SAMPLES / "own-model" / "project.toml")


def test_a_design_is_proven_by_default_and_stores_what_the_interface_gives(triangle, tmp_path):
    triangle.write(tmp_path)
    record = design_json(tmp_path)
    assert record["cases"][0]["stress_field"].items() >= {"load_factor": 1.0, "is_collapse": False}.items()
    assert record["materials"] == {"f_ck": 35, "f_yk": 500, "cover": 30}
    assert record["region"].keys() == {"outline", "openings", "thickness", "cuts", "floors", "zones", "frame"}
    assert record["region"]["thickness"] == 350
    assert "The compression field of case ULS" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert triangle.governing[1].kind is not CheckKind.FIELD_CARRIES


@pytest.mark.parametrize("outcome", ["collapses", "not converged"])
def test_a_pass_needs_both_proofs(triangle, outcome):
    assert triangle.passes
    assert not replace(triangle, proofs=()).passes
    assert not replace(triangle, proofs=(replace(triangle.proofs[0], outcome=outcome),)).passes


def test_the_collapse_load_is_found_on_request(tmp_path):
    done = command("design", SAMPLES / "own-model" / "project.toml", "--collapse", "-o", tmp_path)
    field = design_json(tmp_path)["cases"][0]["stress_field"]
    assert (done.exit_code, field["is_collapse"]) == (0, True)
    assert field["load_factor"] > 1
    assert field["failure"]["text"] in done.stdout


def test_a_pile_cap_rests_on_its_truss_and_says_so():
    cap = stm_bridge.design(SAMPLES / "pile-cap-2" / "project.toml")
    assert cap.passes
    assert any(note.prominent and "rests on the truss alone" in note.text for note in cap.notes)


def test_an_existing_beam_is_assessed_from_its_bars_alone(tmp_path):
    steel = 3 * math.pi * 10**2 * 500 / 1.15
    resistance = steel * (548 - steel / (300 * 20) / 2) / 1e6
    result = stm_bridge.assess(project_file(tmp_path, EXISTING_BEAM))
    # The load's moment is 100 x (5 / 4 - 0.3 / 8) kNm.
    assert result.assessment.load_factor == pytest.approx(resistance / 121.25, rel=0.08)
    assert result.proofs[0].failure.point[0] == pytest.approx(2900, abs=500)
    assert any(note.prominent and "stress field alone" in note.text for note in result.notes)
    result.write(tmp_path / "out")
    again = stm_bridge.assess(tmp_path / "out" / "design.xlsx")
    assert again.assessment.load_factor == pytest.approx(result.assessment.load_factor, rel=1e-3)


def test_an_existing_beam_that_is_overloaded_fails(tmp_path):
    done = command("assess", project_file(tmp_path, EXISTING_BEAM, ("-100]", "-250]")), "-o", tmp_path / "out")
    assert done.exit_code == 1
    assert design_json(tmp_path / "out")["assessment"]["load_factor"] < 0.8


EXISTING_WALL = """
design = { concrete = "C30/37", steel = "B500B", code = "ec2", cover = 25 }
geometry = { outline = [[0, 0], [2000, 0], [2000, 6000], [0, 6000]], thickness = 150 }
supports = [{ from = [0, 0], to = [2000, 0], fix = "xy", clamped = true }]
loads = [{ from = [0, 6000], to = [2000, 6000], force = [0, -3000] }]
[[bars]]
size = "H12"
role = "mesh"
corners = [[50, 30, 43], [50, 5970, 43]]
count = 11
step = [190, 0, 0]
rows = 2
row_step = [0, 0, 64]
[[bars]]
size = "H10"
role = "mesh"
corners = [[30, 50, 31], [1970, 50, 31]]
count = 30
step = [0, 203, 0]
rows = 2
row_step = [0, 0, 88]
"""


def test_a_slender_wall_that_has_no_truss_is_still_checked_for_buckling(tmp_path):
    # λ = 139. Uncracked and with no creep, Euler's load is π² × 33 GPa × 5.6e8 mm⁴ / (6 m)² = 5090 kN.
    result = stm_bridge.assess(project_file(tmp_path, EXISTING_WALL))
    assert result.proofs[0].load_factor > 1.5
    assert result.assessment.governing_kind == "buckling"
    assert result.assessment.load_factor < 0.3
    assert not result.passes


def test_a_bearing_that_has_no_truss_is_still_held_to_the_codes_pressure(tmp_path):
    # 100 kN on 20 mm × 300 mm is 16.7 MPa, and a node that anchors no tie takes 0.88 × 20 MPa.
    short = ("from = [2750, 600], to = [3050, 600]", "from = [2890, 600], to = [2910, 600]")
    result = stm_bridge.assess(project_file(tmp_path, EXISTING_BEAM, short))
    assert result.assessment.governing_kind == "bearing"
    assert result.assessment.load_factor == pytest.approx(17.6 / 16.667, rel=0.002)
