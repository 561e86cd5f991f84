"""Every file that is written has the same bars, and every sheet can be read."""

import shutil
import subprocess

import ezdxf
import pytest

import stm_bridge
from stm_bridge_exporters.dxf import pdf
from tests.exporters.reading_back import disagreements, lettered, sheet_faults
from tests.projects import SAMPLES

TAPERED_BEAM = {
    "design": {"code": "aci318-19", "concrete": "5000 psi", "steel": "Grade 60"},
    "output": {"units": "US"},
    "geometry": {"outline": [[0, 0], [2400, 0], [2400, 600], [0, 950]], "thickness": 400},
    "supports": [{"from": [0, 0], "to": [300, 0], "fix": "xy"}, {"from": [2100, 0], "to": [2400, 0], "fix": "y"}],
    "loads": [{"from": [960, 810], "to": [1200, 775], "force": [0, -350]}],
    "cage": {"zones": [{"x": [0, 2400], "part": "beam"}]},
}
CORBEL = {
    "design": {"concrete": "C40/50"},
    "geometry": {
        "outline": [[0, 0], [400, 0], [400, 500], [750, 700], [750, 950], [400, 950], [400, 1400], [0, 1400]],
        "thickness": 400,
        "cuts": [[[0, 0], [400, 0]], [[0, 1400], [400, 1400]]],
    },
    "supports": [{"from": [0, 0], "to": [400, 0], "fix": "xy", "clamped": True}],
    "loads": [{"from": [500, 950], "to": [650, 950], "force": [40, -250]}],
}
MEMBERS = {
    "wall": SAMPLES / "own-model" / "project.toml",
    "beam": TAPERED_BEAM,
    "corbel": CORBEL,
    "pile cap": SAMPLES / "pile-cap-2" / "project.toml",
}


@pytest.fixture(scope="module", params=MEMBERS)
def written(request, tmp_path_factory):
    design, folder = stm_bridge.design(MEMBERS[request.param]), tmp_path_factory.mktemp("files")
    stm_bridge.write(design, folder)
    links = [row.mark for row in design.cage.schedule if row.role == "link"]
    assert design.cage.sets and (request.param != "beam" or any(mark.endswith("b") for mark in links))
    return design, folder


def test_the_files_agree_and_the_sheets_are_legible_and_true(written):
    _, folder = written
    assert disagreements(folder) == []
    assert sheet_faults(ezdxf.readfile(folder / "design.dxf")) == []


@pytest.mark.programs
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_the_pdf_has_the_call_outs_and_the_schedule_as_text(written):
    design, folder = written
    pdf.write(design, folder / "design.pdf")
    found = subprocess.run(["pdftotext", "-raw", folder / "design.pdf", "-"], capture_output=True, check=True).stdout
    words = "".join(found.decode().split())
    texts = lettered(ezdxf.readfile(folder / "design.dxf"), "STM-(CALL-OUTS|SCHEDULE)")
    assert [text.dxf.text for text in texts if "".join(text.plain_text().split()) not in words] == []
