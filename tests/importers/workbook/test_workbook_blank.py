import shutil

import numpy as np
import pytest

import stm_bridge
from stm_bridge.errors import InputError
from stm_bridge.fe.sampling import Sampler
from stm_bridge.files.sources import without_folders
from stm_bridge_exporters import workbook
from tests.exporters.workbook.editing import Edited, stored_in
from tests.projects import SAMPLES, TRIANGLE_TIE


def blank(folder, system="SI"):
    workbook.write_blank(folder / "W7.xlsx", system)
    return Edited(folder / "W7.xlsx")


def filled(folder, system="SI"):
    sheets = blank(folder, system)
    sheets.setting("concrete", "C35/45")
    sheets.setting("thickness", 350)
    sheets.add("Region", *(["outline", x, y] for x, y in ((0, 0), (4400, 0), (4400, 2200), (0, 2200))))
    sheets.add("Supports", ["A1", 200, 0, 600, 0, "xy"], ["A2", 3800, 0, 4200, 0, "Y"])
    sheets.add("Loads", ["ULS", "P", 1950, 2200, 2450, 2200, 0, -1400])
    return sheets


def test_a_filled_blank_is_a_project_with_no_model_or_bars(tmp_path):
    stored = filled(tmp_path).stored()
    problem = stored.edited
    assert (stored.original, problem.name, problem.sketches, problem.bars) == (None, "W7", (), None)
    assert (problem.code, problem.steel.name, problem.cover, problem.region.thickness) == ("ec2", "B500B", 30, 350)
    assert problem.loading.supports[1].fix == "y"


def test_a_us_blank_is_in_inches_and_kips(tmp_path):
    problem = filled(tmp_path, "US").stored().edited
    assert (problem.code, problem.output.units) == ("aci318-19", "US")
    assert (problem.cover, problem.region.thickness) == pytest.approx((38.1, 350 * 25.4))
    assert problem.loading.loads[0].action.force[1] == pytest.approx(-1400 * 4.4482216)


def test_its_own_model_is_designed_and_its_own_sheet_is_in_the_result(tmp_path):
    sheets = filled(tmp_path)
    sheets.add("Nodes", [1, 400, 150], [2, 4000, 150], [3, 2200, 2050])
    sheets.add("Members", ["a", 1, 2], ["b", 1, 3], ["c", 2, 3])
    sheets.book.create_sheet("Mine").append(["take-down"])
    result = stm_bridge.design(sheets.saved())
    assert (result.verdict, result.cases[0].truss.ties[0].force) == ("PASS", pytest.approx(TRIANGLE_TIE))
    workbook.write(result, tmp_path / "design.xlsx")
    assert Edited(tmp_path / "design.xlsx").book["Mine"]["A1"].value == "take-down"
    assert stored_in(tmp_path / "design.xlsx").edited == without_folders(result).as_problem()


def test_an_unfilled_blank_says_what_to_fill_in(tmp_path):
    sheets = blank(tmp_path)
    with pytest.raises(InputError, match="sheet Project, cell B4: concrete is empty"):
        sheets.stored()
    sheets.setting("concrete", "C30/37")
    sheets.setting("thickness", 300)
    with pytest.raises(InputError, match="sheet Region: there is no outline"):
        sheets.stored()


def test_it_can_name_a_drawing_and_an_export(tmp_path):
    shutil.copytree(SAMPLES / "deep-beam-hole", tmp_path / "in put")
    expected, sheets = stm_bridge.load(tmp_path / "in put" / "project.toml"), blank(tmp_path)
    files = {path.suffix: path.name for path in (tmp_path / "in put").iterdir()}
    sheets.setting("concrete", "C30/37")
    sheets.setting("thickness", 400)
    sheets.setting("geometry file", f"in put\\{files['.dxf']}")
    sheets.setting("FE export", f'"in put/{files[".xlsx"]}"')
    problem = stm_bridge.load(sheets.saved())
    assert problem.region == expected.region
    assert (problem.fields[0].values == expected.fields[0].values).all()
    assert len(problem.inputs) == 3

    # A thinner zone that the FE model lacks takes the same forces, and so twice the stress.
    sheets.add("Region", *(["zone 1", x, y, 200] for x, y in ((5000, 1000), (6500, 1000), (6500, 2500), (5000, 2500))))
    zoned = stm_bridge.load(sheets.saved())
    stresses = [Sampler(each.fields[0], each.region).at(np.array([[5750.0, 1750.0]])) for each in (problem, zoned)]
    assert len(zoned.region.zones) == 1
    assert stresses[1] == pytest.approx(2 * stresses[0], rel=0.05)


@pytest.mark.parametrize(("name", "words"), [("absent.dxf", "no file"), ("W7.xlsx", "workbook of stm-bridge's")])
def test_a_named_file_that_cannot_serve_is_refused(tmp_path, name, words):
    sheets = filled(tmp_path)
    address = sheets.setting("FE export", name)
    with pytest.raises(InputError, match=f"cell {address}: .*{words}"):
        sheets.stored()
