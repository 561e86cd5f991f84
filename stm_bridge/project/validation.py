"""From the tables of a project file to a `Project`, or to a message that a non-programmer can act on."""

from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ..errors import InputError
from ..units import Units
from .key_guide import tables_in
from .schema import FORMAT, Project

_ERRORS_SHOWN = 5
_PLAIN_WORDS = {
    "tuple_type": "should be a list in square brackets",
    "model_type": "should be a table of keys",
    "dict_type": "should be a table of keys",
    "dataclass_type": "should be a table of keys",
    "string_type": "should be text in quotes",
    "bool_type": "should be true or false, without quotes",
    "string_pattern_mismatch": 'should be a direction such as "+Z" or "-Y"',
}
# A list that may hold no more than this is one point or one force.
_IN_A_VECTOR = 3
_POINTS = "[[x, y], [x, y], ...]"
# How the keys that hold lists of numbers are written.
_FORMS = {
    "outline": _POINTS,
    "openings": f"[{_POINTS}], with one such list for each opening",
    "zones": "[{ outline = [[x, y], ...], thickness = 500 }]",
    "cuts": "[[[x, y], [x, y]]], with one such pair for each cut",
    "from": "[x, y]",
    "to": "[x, y]",
    "force": "[x, y], as in [0, -1500] for 1500 downwards",
    "per_length": "[x, y], as in [0, -40] for 40 downwards",
}
# By the table at the top of the file, where its keys are written otherwise.
_FORMS_IN = {"pile_cap": {"force": "[x, y, z], as in [0, 0, -1500] for 1500 downwards", "piles": _POINTS}}


def validated(tables: dict[str, Any]) -> Project:
    """The project that the tables describe, in mm and kN."""
    tables = with_known_keys_in_lower_case(tables, Project)
    if isinstance(tables.get("format"), int) and tables["format"] > FORMAT:
        raise InputError(f"it is in format {tables['format']}, newer than {FORMAT}", remedy="Install a newer release.")
    units = Units.parse(str(tables["units"])) if "units" in tables else None
    if units and units.length in ("in", "ft") and isinstance(tables.setdefault("output", {}), dict):
        tables["output"].setdefault("units", "US")
    try:
        return Project.model_validate(tables, context=units)
    except ValidationError as error:
        details = sorted(error.errors(), key=lambda detail: not _is_unknown_key(detail))
        lines = list(dict.fromkeys(map(_explained, details)))[:_ERRORS_SHOWN]
        raise InputError("\n  ".join(lines)) from error


def with_known_keys_in_lower_case(value: Any, table: type | None) -> Any:
    """Names of the user's own, such as those of cases and nodes, keep their case."""
    if table and isinstance(value, list):
        return [with_known_keys_in_lower_case(item, table) for item in value]
    if not (table and isinstance(value, dict)):
        return value
    keys, result = tables_in(table), {}
    for key, item in value.items():
        known = key.lower().replace("-", "_")
        if known in result:
            raise InputError(f'the key "{key}" is given twice, in different letter case', remedy="Remove one.")
        result[known if known in keys else key] = with_known_keys_in_lower_case(item, keys.get(known))
    return result


def _is_unknown_key(detail: ErrorDetails) -> bool:
    return detail["type"] in ("extra_forbidden", "unexpected_keyword_argument")


def _place(path: Sequence[int | str]) -> str:
    if not path:
        return "at the top"
    table, *rest = path
    if rest and isinstance(rest[0], int):
        return " ".join([f"[[{table}]] number {rest[0] + 1}", *(key for key in rest if isinstance(key, str))])
    inner = [f"(item {key + 1})" if isinstance(key, int) else key for key in rest]
    return " ".join([f"[{table}]" if rest or tables_in(Project).get(str(table)) else str(table), *inner])


def _explained(detail: ErrorDetails) -> str:
    *parents, key = detail["loc"]
    if _is_unknown_key(detail):
        return f'{_place(parents)}: the key "{key}" is unknown. {_known_keys(parents, str(key))}'
    if form := _form_missed(detail):
        return form
    if detail["type"] == "missing":
        lack = "has too few values" if isinstance(key, int) else f'needs the key "{key}"'
        return f"{_place(parents)} {lack}."
    if detail["type"] == "value_error":
        return f"{_place(detail['loc'])}: {detail['msg'].removeprefix('Value error, ')}."
    if detail["type"] == "tuple_type" and isinstance(detail["input"], dict):
        return f"[{key}] needs double brackets, [[{key}]], above each one."
    if detail["type"] in ("too_long", "string_too_long"):
        return f"{_place(detail['loc'])}: {_too_long(detail)}."
    words = _PLAIN_WORDS.get(detail["type"], detail["msg"].removeprefix("Input "))
    return f"{_place(detail['loc'])}: {str(detail['input'])[:60]} {words}."


def _too_long(detail: ErrorDetails) -> str:
    given, most = detail["input"], detail["ctx"]["max_length"]
    if most <= _IN_A_VECTOR:
        return f"{str(given)[:60]} has too many values (a decimal comma splits a number in two: use a point)"
    what = "letters" if isinstance(given, str) else "items"
    return f"{len(given):,} {what} are more than the limit of {most:,}. Give fewer"


def _form_missed(detail: ErrorDetails) -> str:
    """Brackets that are missing or to spare, as one line for the key however many of its items they upset."""
    path = detail["loc"]
    at = max(number for number, key in enumerate(path) if isinstance(key, str))
    is_misshapen = detail["type"] == "tuple_type" or (
        detail["type"] == "value_error" and isinstance(detail["input"], list)
    )
    forms = _FORMS_IN.get(str(path[0]), _FORMS)
    if is_misshapen and path[at] in forms:
        return f"{_place(path[: at + 1])} should be written as {forms[str(path[at])]}."
    return ""


def _known_keys(parents: Sequence[int | str], unknown: str) -> str:
    keys = tables_in(Project)
    homes = [name for name, table in keys.items() if table and unknown in tables_in(table)]
    if parents and unknown in keys and not homes:
        return "It belongs at the top of the file, before any [table]."
    for parent in (parent for parent in parents if isinstance(parent, str)):
        table = keys.get(parent)
        keys = tables_in(table) if table else keys
    if "from" in keys and unknown.lower() in ("at", "position", "point", "x", "y"):
        return "Give from = [x, y] and to = [x, y], the two ends of its bearing."
    if close := get_close_matches(unknown.lower(), keys, n=1):
        return f'Did you mean "{close[0]}"?'
    return f"It belongs under [{homes[0]}]." if homes else f"The keys here are: {', '.join(keys)}."
