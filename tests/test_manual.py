"""The manual's examples, run as they are printed."""

import json
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import openpyxl
import pytest

from stm_bridge.project.validation import validated
from tests.projects import ROOT, SAMPLES, command

PAGES = [ROOT / "README.md", SAMPLES / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
TUTORIAL = ROOT / "docs" / "tutorial.md"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def examples(language):
    return [
        pytest.param(text, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, text in enumerate(blocks(page, language), 1)
    ]


def run_commands(page):
    lines = [line for block in blocks(page, "console") for line in block.splitlines()]
    assert lines
    for line in lines:
        result = command(*shlex.split(line)[1:])
        assert result.exit_code == 0, line + result.stdout + result.stderr


def assert_designs(text, folder):
    project = folder / "project.toml"
    project.write_text(text, encoding="utf-8")
    result = command("design", project)
    assert result.exit_code == 0, result.stdout + result.stderr


@pytest.fixture
def beside_samples(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "sample_models")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("code", examples("python"))
def test_python_examples(code, beside_samples):
    exec(code, {})


@pytest.mark.parametrize("text", examples("toml"))
def test_project_file_examples_use_real_keys(text):
    assert validated(tomllib.loads(text)).model_fields_set


def test_the_tutorial(beside_samples):
    Path("wall.toml").write_text(blocks(TUTORIAL, "toml")[0], encoding="utf-8")
    run_commands(TUTORIAL)

    workbook = openpyxl.load_workbook("W1/design.xlsx")
    header, *rows = workbook["Bars"].iter_rows()
    count, role = ([cell.value for cell in header].index(name) for name in ("count", "role"))
    for row in rows:
        if row[role].value == "tie":
            row[count].value = 1
    workbook.save("W1/design.xlsx")
    assert command("check", "W1/design.xlsx", "-o", "W1-checked").exit_code == 1


def test_the_tutorials_wall_with_combinations(tmp_path):
    wall, loads = blocks(TUTORIAL, "toml")
    assert_designs(wall.partition("[[loads]]")[0] + loads, tmp_path)


@pytest.mark.parametrize(("page", "project"), [("pier-cap", "cap.toml"), ("existing-member", "lintel.toml")])
def test_the_pages_of_common_jobs(page, project, beside_samples):
    path = ROOT / "docs" / f"{page}.md"
    Path(project).write_text(blocks(path, "toml")[0], encoding="utf-8")
    run_commands(path)


def test_the_example_of_a_pile_cap(tmp_path):
    assert_designs(blocks(ROOT / "docs" / "pile-caps.md", "toml")[0], tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_to_headings_find_them(page):
    def anchors(target):
        headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    links = re.findall(r"\]\((?!http)([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8"))
    assert [(name, to) for name, to in links if to not in anchors(page.parent / name if name else page)] == []


def test_every_page_and_picture_is_linked_to():
    linked = {
        (page.parent / target).resolve()
        for page in PAGES
        for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8"))
    }
    files = [*(ROOT / "docs").glob("*.md"), *(ROOT / "docs" / "images").iterdir()]
    assert [path.name for path in files if path.resolve() not in linked] == []


def test_the_reference_to_the_keys_is_that_of_the_schema_and_explains_each():
    written = runpy.run_path(str(ROOT / "docs" / "write_keys.py"))["page"]()
    assert (ROOT / "docs" / "keys.md").read_text(encoding="utf-8") == written, "Run python docs/write_keys.py"
    assert [row for row in written.splitlines() if row.endswith(": ")] == []


def test_the_third_party_importer_installs_and_reads(tmp_path):
    page, package = ROOT / "docs" / "api.md", tmp_path / "acme"
    package.mkdir()
    (package / "acme_wall.py").write_text(next(b for b in blocks(page, "python") if b.startswith("# acme_wall.py")))
    (package / "pyproject.toml").write_text(blocks(page, "ini")[0])
    install = ["pip", "install", "--quiet", "--no-build-isolation", "--target", tmp_path / "site", package]
    subprocess.run([sys.executable, "-m", *install], check=True)
    rows = [f"{x} {y} 0 -2.5 0" for x in range(0, 2001, 100) for y in range(0, 1001, 100)]
    (tmp_path / "w7.dat").write_text("\n".join(["ACME-WALL", "2000 1000 250", *rows]))
    found = subprocess.check_output(
        [sys.executable, "-m", "stm_bridge", "inspect", tmp_path / "w7.dat", "--json", "--at", "500,500"],
        env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
    )
    (region,) = json.loads(found)["regions"]
    assert (region["name"], region["area"], region["thickness"]) == ("w7", 2e6, 250)
    assert region["stress_at"]["ULS"] == pytest.approx([0, -2.5, 0], abs=1e-6)
