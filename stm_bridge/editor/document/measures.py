"""Between the numbers in a project file, those in the forms, and the product's own mm and kN."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ... import units
from ...errors import InputError
from ...model.quantities import Measured
from .slots import Slot, Tables, project_slot, well_shaped, with_leaves

_DIMENSIONS = {each.unit: each for each in vars(units).values() if isinstance(each, units.Dimension)}
_OWN_UNITS = units.Units("mm", "kN")
_METRIC = {"mm2": "mm²", "kN/m3": "kN/m³"}
_US = {"mm2": "in²", "kNm": "kip·ft", "kN/m": "kip/ft", "kN/mm": "kip/in", "MPa": "ksi", "kN/m3": "pcf"}
_FEET_AND_INCHES = re.compile(r"""(\d+(?:\.\d+)?)'(?:[-\s]*(\d+(?:\.\d+)?)"?)?|(\d+(?:\.\d+)?)\"""")
_BARE_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?")
# Enough to keep a saved design as it is, and few enough to drop the noise of converting.
_DIGITS = 12


@dataclass(frozen=True)
class Measures:
    """`bare` are the units of a project's bare numbers, where it names any."""

    bare: units.Units | None

    @classmethod
    def of(cls, tables: Tables) -> "Measures":
        try:
            return cls(units.Units.parse(str(tables["units"])) if "units" in tables else None)
        except InputError:  # It is reported with the project's other mistakes.
            return cls(None)

    @cached_property
    def shown(self) -> dict[str, tuple[str, float]]:
        """For each of the product's units, the one in the forms, and how many of the product's make one of those."""
        pair = self.bare or _OWN_UNITS
        names = (_US if pair.length in ("in", "ft") else _METRIC) | {"mm": pair.length, "kN": pair.force}
        chosen = {unit: names.get(unit, unit) for unit in _DIMENSIONS}
        return {unit: (name, units.factor(name, _DIMENSIONS[unit]) or 1.0) for unit, name in chosen.items()}

    def values(self, tables: Tables) -> Tables:
        """What the page is given: numbers in mm and kN, and what is no number as it was typed."""
        values: Tables = well_shaped(with_leaves(tables, project_slot(), self.read), project_slot())
        return values

    def written(self, value: Any, slot: Slot | None, old: Any = None) -> Any:
        """For the file, from numbers in mm and kN or from what was typed in a form. `old` stays if it says the same."""
        if isinstance(value, list | tuple):
            if any(item is None for item in value):
                raise InputError("a list has a gap in it", remedy="Fill in each of its values.")
            olds = old if isinstance(old, list) and len(old) == len(value) else [None] * len(value)
            return [self.written(item, slot and slot.at(i), olds[i]) for i, item in enumerate(value)]
        if isinstance(value, dict):
            given, known = {k: v for k, v in value.items() if v is not None}, old if isinstance(old, dict) else {}
            return {key: self.written(item, slot and slot.at(key), known.get(key)) for key, item in given.items()}
        if slot is None or slot.kind not in ("number", "whole") or isinstance(value, bool | None):
            return value
        name, size = self.shown.get(slot.unit, ("", 1.0))
        if isinstance(value, str):
            text = value.strip().replace("\N{MINUS SIGN}", "-")
            if slot.unit == "mm" and (marked := _FEET_AND_INCHES.fullmatch(text)):
                return f"{_tidy(12 * float(marked[1] or 0) + float(marked[2] or marked[3] or 0))} in"
            if not _BARE_NUMBER.fullmatch(text):
                return text
            value = float(text) * size
        before = self.read(old, slot)
        if isinstance(before, int | float) and math.isclose(before, value, rel_tol=10**-_DIGITS):
            return old
        is_bare = not slot.unit or math.isclose(size, self.bare.factor(_DIMENSIONS[slot.unit]) if self.bare else 1)
        return _tidy(value / size) if is_bare else f"{_tidy(value / size)} {name}"

    def converted(self, tables: Tables, pair: str) -> Tables:
        """The same project with its bare numbers, and its results, in another pair of units."""
        wanted = units.Units.parse(pair)
        other = Measures(None if wanted == _OWN_UNITS else wanted)

        def convert(value: Any, slot: Slot) -> Any:
            number = self.read(value, slot)
            return other.written(number, slot) if slot.unit and isinstance(number, float) else value

        result: Tables = with_leaves(tables, project_slot(), convert)
        if isinstance(result.get("output"), dict):
            result["output"].pop("units", None)
        if other.bare:
            return result | {"units": f"{wanted.length},{wanted.force}"}
        return {key: value for key, value in result.items() if key != "units"}

    def read(self, value: Any, slot: Slot) -> Any:
        """One value of the file in mm and kN, or as text where it is no number."""
        try:
            if slot.unit:
                return Measured(_DIMENSIONS[slot.unit]).read(value, self.bare)
        except (ValueError, OverflowError):
            return str(value)
        return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _tidy(number: float) -> float:
    rounded = float(f"{number:.{_DIGITS}g}")
    return int(rounded) if rounded.is_integer() and abs(rounded) < 10**_DIGITS else rounded
