"""A blank workbook that takes its geometry or its stresses from files."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from stm_bridge.files.text import read_bytes
from stm_bridge.model.actions import Loading
from stm_bridge.model.notes import Note
from stm_bridge.model.problem import Problem
from stm_bridge.model.quantities import Ring
from stm_bridge.model.region import ThicknessZone
from stm_bridge.project.problems import one_problem
from stm_bridge.project.request import Request
from stm_bridge.project.validation import validated

from .. import registry
from .format.settings import FILE_SETTINGS, SettingRow
from .settings import Given, listed

_FILE_KEYS = ("geometry.file", "field.files")
_KEYS_FOR_READING = {"region.thickness": "geometry.thickness", "concrete": "design.concrete"}
_KEYS_FOR_READING |= {name: f"design.{name}" for name in ("code", "steel", "cover")}
_KEYS_FOR_READING |= {setting.path: setting.path for setting in FILE_SETTINGS}


def problem_in_files(
    given: Mapping[SettingRow, Given],
    parts: Mapping[str, tuple[Ring, ...]],
    zones: Sequence[ThicknessZone],
    workbook: Path,
) -> Problem | None:
    """What a project file with the same files, materials and typed geometry would give; None if no file is named."""
    filled = {setting.path: found for setting, found in given.items() if found.value is not None}
    if not any(key in filled for key in _FILE_KEYS):
        return None
    typed = {"outline": next(iter(parts["outline"]), ()), "openings": parts["opening"], "cuts": parts["cut"]}
    tables: dict[str, dict[str, Any]] = {"geometry": typed | {"zones": [asdict(zone) for zone in zones]}}
    for path in filled.keys() & _KEYS_FOR_READING.keys():
        table, key = _KEYS_FOR_READING[path].split(".")
        found, value = filled[path], filled[path].value
        names = _files(found, workbook) if path in _FILE_KEYS else []
        tables.setdefault(table, {})[key] = names if path == "field.files" else names[0] if names else value
    return one_problem(Request(validated(tables), workbook))


def _files(found: Given, workbook: Path) -> list[str]:
    # Windows puts quotes round a path that is copied.
    names = [name.strip('"') for name in listed(found.value, "\n")]
    for path in (workbook.parent / name.replace("\\", "/") for name in names):
        if not path.is_file():
            raise found.row.error("value", f"there is no file {path}", "Give its path from the workbook's folder.")
        if registry.workbook.recognises(path, read_bytes(path, count=4)):
            raise found.row.error("value", f"{path.name} is a workbook of stm-bridge's", "Name a drawing or an export.")
    return names


def with_drawn_loads(problem: Problem, drawn: Loading) -> Problem:
    """As in a project file, typed supports take the place of a file's own, and typed loads are added to the file's."""
    typed = problem.loading
    loading = replace(
        typed,
        supports=typed.supports or drawn.supports,
        loads=drawn.loads + typed.loads,
        sections=drawn.sections + typed.sections,
        body_forces={**drawn.body_forces, **typed.body_forces},
        combinations=typed.combinations or drawn.combinations,
    )
    clashes = {
        "The workbook's supports are used in place of those in the geometry file.": typed.supports and drawn.supports,
        "The workbook's loads are added to those in the geometry file.": typed.loads and drawn.loads,
        "The workbook's body forces replace those of the geometry file in the same case.": (
            typed.body_forces.keys() & drawn.body_forces.keys()
        ),
    }
    notes = tuple(Note("warning", text, prominent=True) for text, clash in clashes.items() if clash)
    return replace(problem, loading=loading, notes=problem.notes + notes)
