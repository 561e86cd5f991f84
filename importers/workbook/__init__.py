"""A workbook of our own: a design that the user may have edited, or a blank one filled in."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from stm_bridge.errors import InputError
from stm_bridge.model.imported import Imported, ReadOptions, Stored
from stm_bridge.model.problem import Problem
from stm_bridge.project.request import blamed_on

from .bars import bar_sets
from .format import layout, stored
from .format.inputs import input_rows
from .format.settings import SettingRow, blank_problem
from .geometry import parts_of, with_parts, zones_of
from .loads import case_names, loading_of
from .models import bands_on_struts, sketches_of
from .named_files import problem_in_files, with_drawn_loads
from .pile_cap import with_edited_cap
from .settings import Given, given_settings, unread_settings, with_settings
from .sheets import InputBook
from .tables import Rows, require_distinct, rows_of
from .unread import require_schedule_unedited, unread_edits


def read(paths: Sequence[Path], options: ReadOptions) -> Imported:
    """The problem as it was written, and as the cells now give it."""
    path, *others = paths
    if others:
        raise InputError("each workbook holds a whole project", remedy="Give one at a time.", file=others[0])
    with blamed_on(path):
        workbook = InputBook(path)
        written = stored.unpacked(filter(None, workbook.grid(stored.SHEET, 2).rows), path)
        original, given = written.problem, given_settings(workbook)
        before = input_rows(original) if original else {t: [] for t in layout.INPUT_TABLES if t is not layout.PROJECT}
        rows = {table: rows_of(workbook, table, records) for table, records in before.items()}
        edited = _edited(original, given, rows) if original else _started(given, rows, path)
        require_schedule_unedited(workbook, (original and original.bars) or (), edited.bars or ())
        notes = unread_edits(workbook, (layout.PROJECT, *rows), written.results)
        if original:
            notes += (*unread_settings(original, given), *bands_on_struts(rows[layout.MEMBERS], original.sketches))
    return Imported(notes=notes, stored=Stored(original, edited))


def _edited(original: Problem, given: Mapping[SettingRow, Given], rows: Rows) -> Problem:
    problem = with_edited_cap(with_settings(original, given), rows)
    problem = with_parts(problem, parts_of(rows[layout.REGION]), zones_of(rows[layout.REGION]))
    problem = _with_models(_with_loads(problem, rows), rows)
    return replace(problem, bars=bar_sets(rows[layout.BARS], rows[layout.BAR_SHAPES], problem))


def _started(given: dict[SettingRow, Given], rows: Rows, path: Path) -> Problem:
    parts, base = parts_of(rows[layout.REGION]), replace(blank_problem(), name=path.stem)
    zones = zones_of(rows[layout.REGION])
    if from_files := problem_in_files(given, parts, zones, path):
        base, region, zones = from_files, from_files.region, from_files.region.zones
        parts |= {"outline": (region.outline,), "opening": region.openings, "cut": region.cuts}
    for setting, found in given.items():
        if found.value is None and setting.path in ("name", "concrete", "region.thickness", "region.floors"):
            given[setting] = Given(setting.value_in(base), found.row)
    problem = _with_loads(with_parts(with_settings(base, given), parts, zones), rows)
    problem = with_drawn_loads(problem, base.loading)
    if rows[layout.NODES] or rows[layout.MEMBERS]:
        problem = _with_models(replace(problem, sketches=()), rows)
    return replace(problem, bars=bar_sets(rows[layout.BARS], rows[layout.BAR_SHAPES], problem) or None)


def _with_loads(problem: Problem, rows: Rows) -> Problem:
    require_distinct(rows[layout.PARAMETERS], layout.PARAMETERS)
    parameters = {row.text("name"): row.amount("value") for row in rows[layout.PARAMETERS]}
    return replace(
        problem, loading=loading_of(rows, problem.loading), checks=replace(problem.checks, parameters=parameters)
    )


def _with_models(problem: Problem, rows: Rows) -> Problem:
    sketches = sketches_of(rows[layout.NODES], rows[layout.MEMBERS], problem.sketches, case_names(problem))
    return replace(problem, sketches=sketches)
