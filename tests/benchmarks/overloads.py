"""Awkward members are designed, loaded just past their collapse, and offered in every way that can give a verdict.

    python -m tests.benchmarks.overloads FIRST PAST --judge PROGRAM

Each member uses one further key of the project file. The judge (see judging.py) must put its design at 1 or more, and
gives the load that is too much. With the same truss and bars, nothing may pass under that load.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import openpyxl
import tomlkit

import stm_bridge
from stm_bridge.editor.document.patches import Patch
from stm_bridge.editor.working import project_actions
from stm_bridge.geometry.plane import cross
from stm_bridge.project.design_tables import bars_table, model_table
from tests.benchmarks.awkward_members import awkward_member
from tests.benchmarks.judging import judged
from tests.editor import sessions
from tests.projects import command

# The judge prints two decimals.
_PAST_COLLAPSE = 1.02
_KEYS = (
    ("cage", {"mesh": "H8-200"}),
    ("cage", {"zones": [{"part": "wall"}]}),
    ("cage", {"mesh": "H12-150", "top": "2H25", "bottom": "2H25", "additions": False}),
    ("layout", {"simplicity": 1}),
    ("layout", {"alternatives": 1, "choose": 1}),
    ("layout", {"tie_levels": [300]}),
    ("layout", {"keep_out": [[[1500, 500], [1800, 500], [1800, 800], [1500, 800]]]}),
    ("geometry", {"floors": [1000]}),
    ("detailing", {"welded_bars": True}),
    ("checks", {"confined_nodes": True}),
    ("checks", {"steel_hardening": True}),
)


def resultant(loads):
    """Of each load's middle and force: the sum of the forces in kN, and of their moments in kNm."""
    middles, forces = np.array(list(loads), float).transpose(1, 0, 2)
    return np.r_[forces.sum(axis=0), cross(middles, forces).sum() / 1e3]


def keeps_its_loads(member, design):
    typed = resultant((np.add(load["from"], load["to"]) / 2, load["force"]) for load in member["loads"])
    taken = (((a.centre, a.force) for a in case.actions if a.kind == "load") for case in design.load_cases)
    return all(np.allclose(resultant(loads), typed, atol=0.1) for loads in taken)


def with_its_design(member, design):
    models = [model_table(case.truss.sketch()) for case in design.cases]
    return {key: member[key] for key in member.keys() - {"cage", "layout"}} | {
        "models": models,
        "bars": [bars_table(bars) for bars in design.cage.sets],
    }


def raised(project, factor):
    return project | {"loads": [load | {"force": [factor * f for f in load["force"]]} for load in project["loads"]]}


def saved(project, folder):
    (path := folder / "project.toml").write_text(tomlkit.dumps(project), encoding="utf-8")
    return path


def by_workbook(_project, design, factor, folder):
    design.write(folder / "design")
    workbook = openpyxl.load_workbook(path := folder / "design" / "design.xlsx")
    header, *rows = workbook["Loads"].iter_rows()
    for cell in (row[k] for k, name in enumerate(header) if name.value.startswith(("Fx", "Fy")) for row in rows):
        cell.value = cell.value and factor * cell.value
    workbook.save(path)
    return command("check", path, "-o", folder / "checked").exit_code


def by_bars_alone(project, _design, factor, folder):
    """Only the stress field is left to find the fault. The judge's bars do not harden."""
    bare = {key: project[key] for key in project.keys() - {"models"}}
    bare["checks"] = bare["checks"] | {"steel_hardening": False}
    return command("assess", saved(raised(bare, factor), folder), "-o", folder / "assessed").exit_code


def by_a_further_case(project, _design, factor, folder):
    """The load that is too much is one combination of many, and has no truss."""
    lighter = {f"Light {number}": {"G": 1 - number / 20} for number in range(1, 7)}
    many = project | {
        "loads": [load | {"case": "G"} for load in project["loads"]],
        "combinations": {"ULS": {"G": 1.0}, **lighter, "Heavy": {"G": factor}},
    }
    return command("design", saved(many, folder), "-o", folder / "further").exit_code


def by_the_editor(project, _design, factor, folder):
    with sessions.opened(folder, saved(project, folder)) as session:
        assert sessions.designed(session)["verdict"] == "PASS"
        project_actions.patch(session, [Patch(("loads",), raised(project, factor)["loads"])])
        verdicts = sessions.idle(session)["verdict"], sessions.designed(session)["verdict"]
    return 0 if "PASS" in verdicts else 1 if "FAIL" in verdicts else 2


def by_a_host(project, _design, factor, _folder):
    request = json.dumps({"format": 1, "project": raised(project, factor)}) + "\n"
    host = [sys.executable, "-m", "stm_bridge", "host"]
    return subprocess.run(host, input=request, text=True, capture_output=True, check=False).returncode


WAYS = (by_workbook, by_bars_alone, by_a_further_case, by_the_editor, by_a_host)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("seeds", type=int, nargs=2)
    parser.add_argument("--judge", type=Path, required=True)
    options, counts, most = parser.parse_args(), Counter(), 0.0
    for seed in range(*options.seeds):
        member, (table, keys) = awkward_member(seed, with_bars=False), _KEYS[seed % len(_KEYS)]
        member[table] = member.get(table, {}) | keys
        try:
            design = stm_bridge.design(member, collapse=True)
        except stm_bridge.InputError as error:
            print(f"{member['name']} with {keys} is refused: {error}", flush=True)
            continue
        print(f"{member['name']} with {keys}: {design.verdict}", end=" ")
        counts[f"designs that {design.verdict}"] += 1
        if design.passes:
            factor = judged(options.judge, design.problem, design.load_cases, design.cage)
            field, project = min(proof.load_factor for proof in design.proofs), with_its_design(member, design)
            with tempfile.TemporaryDirectory() as folder:
                exits = [way(project, design, _PAST_COLLAPSE * factor, Path(folder)) for way in WAYS]
            most = max(most, field / factor)
            counts["unsafe designs"] += not (factor >= 1 and keeps_its_loads(member, design))
            counts.update(f"overloads that exit with {code}" for code in exits)
            print(f"field {field:.2f}, judge {factor:.2f}, exits {exits}", end="")
        print(flush=True)
    print(", ".join(f"{count} {what}" for what, count in sorted(counts.items())))
    print(f"The stress field claims at most {most:.2f} times the judge's factor")


if __name__ == "__main__":
    main()
