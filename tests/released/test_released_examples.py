"""The programs and project files that each release's manual printed."""

import re
import shutil
import tomllib
from pathlib import Path

import pytest

import stm_bridge
from stm_bridge.files import reading
from stm_bridge.project.validation import validated

FORMAT_1 = Path(__file__).parent / "format-1"


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", (FORMAT_1 / "examples.md").read_text(encoding="utf-8"), re.DOTALL)


*PROGRAMS, IMPORTER = sorted(blocks("python"), key=lambda code: code.startswith("# acme_wall.py"))


@pytest.mark.parametrize("code", PROGRAMS, ids=range(len(PROGRAMS)))
def test_a_program_runs_and_its_own_assertions_hold(code, tmp_path, monkeypatch):
    (tmp_path / "sample_models" / "own-model").mkdir(parents=True)
    shutil.copy(FORMAT_1 / "deep-beam" / "project.toml", tmp_path / "sample_models" / "own-model")
    monkeypatch.chdir(tmp_path)
    assert "assert " in code
    exec(code, {})


def test_another_firms_importer_reads(tmp_path, monkeypatch):
    exec(IMPORTER, module := {})
    monkeypatch.setattr(reading, "importers", lambda: {"acme": module["importer"]})
    rows = [f"{x} {y} 0 -2.5 0" for x in range(0, 2001, 100) for y in range(0, 1001, 100)]
    (tmp_path / "w7.dat").write_text("\n".join(["ACME-WALL", "2000 1000 250", *rows]))
    (region,) = stm_bridge.inspect(tmp_path / "w7.dat", at=(500, 500))["regions"]
    assert (region["name"], region["area"], region["thickness"]) == ("w7", 2e6, 250)
    assert region["stress_at"]["ULS"] == pytest.approx([0, -2.5, 0], abs=1e-6)


def test_every_key_of_its_project_files_is_still_taken():
    assert all(validated(tomllib.loads(text)).model_fields_set for text in blocks("toml"))
