"""The sheet Project: materials, sizes and options."""

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, fields, replace
from difflib import get_close_matches
from typing import Any, get_origin, get_type_hints

from pydantic import ConfigDict, TypeAdapter, ValidationError

from stm_bridge import codes, limits
from stm_bridge.errors import InputError
from stm_bridge.model.notes import Note
from stm_bridge.model.problem import Problem

from .cells import InputRow, parsed, unit_scale
from .format import layout
from .format.settings import FILE_SETTINGS, SETTINGS, SettingRow, blank_problem
from .format.table import Value, cell_text, is_same
from .sheets import InputBook
from .tables import rows_of

_BY_NAME = {setting.column.name.lower(): setting for setting in (*SETTINGS, *FILE_SETTINGS)}
_AS_IN_A_PROJECT = ConfigDict(str_max_length=limits.TEXT_LETTERS)
_MATERIALS = {"concrete": codes.concrete_named, "steel": codes.steel_named}


@dataclass(frozen=True)
class Given:
    """A setting's value, and its row."""

    value: Value
    row: InputRow


def given_settings(workbook: InputBook) -> dict[SettingRow, Given]:
    """The settings that have a row."""
    given: dict[SettingRow, Given] = {}
    for row in rows_of(workbook, layout.PROJECT):
        name = " ".join(row.text("setting").lower().split())
        setting = _BY_NAME.get(name)
        if setting in given:
            raise row.error("setting", f'"{name}" is given twice', "Delete one of the rows.")
        if setting:
            scale = unit_scale(row, "unit", row.text("unit"), setting.column)
            column = replace(setting.column, required=False)
            given[setting] = Given(parsed(row, "value", row.values["value"], column, scale), row)
        elif cell_text(row.values["value"]):
            close = [f'Did you mean "{match}"?' for match in get_close_matches(name, _BY_NAME, n=1)]
            raise row.error("setting", f'there is no setting "{name}"', "".join(close) or "Move it to another column.")
    return given


def with_settings(problem: Problem, given: Mapping[SettingRow, Given]) -> Problem:
    """The problem with each setting that differs from its own."""
    for setting in SETTINGS:
        found, column = given.get(setting), setting.column
        if column.required and found is None:
            raise InputError(f'the row "{column.name}" is missing', remedy="Put it back.", place="sheet Project")
        if found is None:
            continue
        if column.required and found.value is None:
            raise found.row.error("value", f"{column.name} is empty", "Fill it in.")
        if not is_same(found.value, setting.value_in(problem)):
            with found.row.blamed("value"):
                problem = _changed(problem, setting.path.split("."), found.value)
    return problem


def unread_settings(original: Problem, given: Mapping[SettingRow, Given]) -> tuple[Note, ...]:
    """In a finished design, a file cannot be named, and a setting whose row is gone stays as it was."""
    for setting in FILE_SETTINGS:
        if (found := given.get(setting)) and found.value is not None:
            remedy = "Clear it: a design holds all that it needs. Name files in a blank workbook."
            raise found.row.error("value", f"{setting.column.name} would not be read", remedy)
    usual = replace(blank_problem(), name=original.name, output=original.output)
    kept = [s.column.name for s in SETTINGS if s not in given and s.value_in(original) != s.value_in(usual)]
    text = f"These settings stay as they were, though their rows on Project are gone: {', '.join(kept)}."
    return (Note("warning", text, prominent=True),) if kept else ()


def _changed(record: Any, path: list[str], value: Value) -> Any:
    name, *rest = path
    new = _changed(getattr(record, name), rest, value) if rest else _validated(record, name, value)
    return replace(record, **{name: new})


def _validated(record: Any, name: str, value: Value) -> object:
    if name in _MATERIALS:
        return _MATERIALS[name](str(value))
    if value is None:
        default = next(field.default for field in fields(record) if field.name == name)
        return "" if default is MISSING else default
    annotation = get_type_hints(type(record), include_extras=True)[name]
    is_list = get_origin(get_type_hints(type(record))[name]) is tuple
    try:
        return TypeAdapter(annotation, config=_AS_IN_A_PROJECT).validate_python(
            listed(value, ",") if is_list else value
        )
    except ValidationError as error:
        cause = error.errors()[0]["msg"].replace("Input", f"{cell_text(value)} cannot be used: it")
        raise InputError(cause, remedy="Type it again.") from error


def listed(value: Value, separator: str) -> list[str]:
    """The items of a cell, which semicolons also separate."""
    return [item.strip() for item in cell_text(value).replace(separator, ";").split(";") if item.strip()]
