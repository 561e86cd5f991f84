"""Changes to single places of a project's tables."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from .measures import Measures
from .slots import KeyPath, Slot, Tables, project_slot


@dataclass(frozen=True)
class Patch:
    """Numbers are in mm and kN, and text is as typed in a form. No value removes; one place past a list's end adds."""

    path: tuple[str | int, ...]
    value: Any = None


def patched(tables: Tables, patches: Iterable[Patch]) -> Tables:
    """New tables, in the file's own units."""
    measures = Measures.of(tables)
    for patch in patches:
        if not patch.path or not isinstance(patch.path[0], str):
            raise InputError("the change names no key of a project")
        try:
            tables = _with(tables, project_slot(), patch.path, patch.value, measures)
        except (OverflowError, RecursionError) as error:
            raise InputError("the value is too large for a project") from error
    return tables


def _with(container: Any, slot: Slot | None, path: KeyPath, value: Any, measures: Measures) -> Any:
    key, *rest = path
    inner, kind = slot and slot.at(key), list if isinstance(key, int) else dict
    if isinstance(container, str) and kind is list:
        container = [container]  # One name may be typed without brackets.
    result: Any = copy(container) if isinstance(container, kind) else kind()
    is_there = 0 <= key < len(result) if isinstance(key, int) else key in result
    if not is_there and value is None:
        return container
    if isinstance(key, int) and not is_there and key != len(result):
        raise InputError("the item to be changed is no longer there")
    old = result[key] if is_there else None
    new = _with(old, inner, rest, value, measures) if rest else measures.written(value, inner, old)
    is_emptied = new == [] and isinstance(key, str) and not (inner and inner.is_required)
    if new is None or is_emptied:
        if is_there:
            del result[key]
    elif is_there or isinstance(key, str):
        result[key] = new
    else:
        result.append(new)
    return result
