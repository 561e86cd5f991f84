"""One table that has been found, with its columns by role: as labels, or as numbers in the product's units."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from stm_bridge import units
from stm_bridge.errors import InputError, ProjectKey
from stm_bridge.files.results import LARGEST_NUMBER
from stm_bridge.model.quantities import Floats

from ..spreadsheet import Cell, Row, decimal_mark, label, misalignment, numbers
from .dialect import COORDINATES, CORNERS, STATES, Dialect, TableLayout

MOMENT_PER_LENGTH = units.Dimension("moment per length", 1, 0, "kN")
_MEASURED = re.compile(r"[xyz]|thick\w+|[snm]([xyz]{2}(_\w+)?|[12])|angle|turn")
_NUMBERED = re.compile(r"node\d?|element|id")
_WHOLE = re.compile(r"\d+[.,]0+|\d([.,]\d+)?e\+\d\d?", re.I)
# A tonne or a kilogram over a metric length is a force. Over feet, a ton may be a short one, and is not read.
_MASS_AS_FORCE = re.compile(r"^(?:(kg)|t|tons?|tonnes?)(?=[-.·* /]*[cm]?m(?![a-z]))", re.I)
# In radians, rounded up.
_HALF_TURN = 3.15
_DEGREES_PER_GON = 0.9
_AS_EXPORTED = "Export the table again, and open it with the decimal separator that it was written with."


@dataclass(frozen=True)
class RoleColumn:
    """Where a role is in each row, its header and unit, -1 where it is to be reversed, and its header's repeats."""

    index: int
    header: str
    unit: str = ""
    sign: float = 1.0
    repeats: tuple[int, ...] = ()


@dataclass(eq=False)
class ResultTable:
    """The rows under one header, with their line numbers. `title` is the sheet's name and the text above the header.

    `width` is the count of the header's cells.
    """

    path: Path
    sheet: str
    title: str
    dialect: Dialect
    layout: TableLayout
    columns: Mapping[str, RoleColumn]
    width: int
    rows: list[Row] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    _labels: dict[str, list[str]] = field(default_factory=dict, init=False)

    def has(self, *roles: str) -> bool:
        return all(role in self.columns or role in self._unpacked for role in roles)

    @property
    def holds_results(self) -> bool:
        return any(all(role in self.columns for role in state) for state in STATES)

    def error(self, cause: str, remedy: str, row: int | None = None, *, key: ProjectKey = ()) -> InputError:
        place = [f'sheet "{self.sheet}"'] * bool(self.sheet) + ([] if row is None else [f"row {self.lines[row]}"])
        return InputError(cause, remedy=remedy, file=self.path, place=", ".join(place), key=key)

    def add(self, row: Row, line: int) -> None:
        """Take a further row, which must be aligned with the header."""
        self.require_aligned(row, line)
        self.rows.append(row)
        self.lines.append(line)

    def require_aligned(self, row: Row, line: int) -> None:
        """Refuse a row whose cells may have slipped. Among elements, a triangle's row is the shorter."""
        if fault := misalignment(row, self.width, may_be_short=CORNERS[0] in self.columns):
            raise InputError(fault[0], remedy=fault[1], file=self.path, place=f"row {line}")

    def cells(self, role: str) -> list[Cell]:
        index = self.columns[role].index
        return [row[index] if index < len(row) else "" for row in self.rows]

    def labels(self, role: str) -> list[str]:
        """A column as text; blanks where the table has no such column."""
        if role not in self._labels:
            if role in self.columns:
                cells = self.cells(role)
                read = _numeral if _NUMBERED.fullmatch(role) else label
                known = {cell: read(cell) for cell in set(cells)}
                self._labels[role] = list(map(known.__getitem__, cells))
            else:
                self._labels[role] = self._unpacked.get(role, [""] * len(self.rows))
        return self._labels[role]

    @cached_property
    def _unpacked(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for role, pattern in self.layout.packed.items():
            compiled = re.compile(pattern, re.I | re.S)
            matches = [compiled.fullmatch(text) for text in self.labels(role)]
            if None in matches:
                row = matches.index(None)
                cause = f'"{self.labels(role)[row]}" under "{self.columns[role].header}" is not understood'
                raise self.error(cause, self.dialect.export, row)
            for group in compiled.groupindex:
                values = [match[group] or "" for match in matches if match]
                found |= {group: values} if any(values) else {}
        return found

    @cached_property
    def _mark(self) -> str:
        try:
            return decimal_mark(cell for role in self.columns if _MEASURED.fullmatch(role) for cell in self.cells(role))
        except ValueError as error:
            raise self.error(str(error), _AS_EXPORTED) from None

    def numbers(self, role: str, may_be_blank: Sequence[bool] | np.ndarray | bool = False) -> Floats:
        """A column's numbers as they stand. A cell that holds none is refused, or is NaN where it may be blank."""
        column, cells = self.columns[role], self.cells(role)
        values = numbers(cells, self._mark)
        excused = np.broadcast_to(may_be_blank, len(cells))
        for row in np.flatnonzero(~(abs(values) < LARGEST_NUMBER)).tolist():
            text = label(cells[row])
            if not (excused[row] and text in ("", "-")):
                held = f'holds "{text[:40]}", which is no usable number' if text else "is blank"
                raise self.error(
                    f'"{column.header}" {held}', "It is not read as zero: fill it in, or export again.", row
                )
        self._require_intact(column, cells)
        return values * column.sign

    def _require_intact(self, column: RoleColumn, cells: list[Cell]) -> None:
        """Excel, set to the other decimal mark, keeps 0.250 as text and turns 1.250 into 1250."""
        if set(map(type, cells)) != {str, float}:
            return
        stored = [cell for cell in cells if isinstance(cell, float)]
        texts = [cell for cell in cells if isinstance(cell, str) and self._mark in cell]
        long = [text.strip("- ") for text in texts if len(text.strip().partition(self._mark)[2]) >= 3]
        only_small = long and all(text.startswith("0") or text.index(self._mark) > 3 for text in long)
        if only_small and all(map(float.is_integer, stored)) and max(map(abs, stored)) >= 1000:
            cause = (
                f'"{column.header}" holds text such as "{long[0]}" beside whole numbers such as '
                f"{max(stored, key=abs):.0f}: Excel seems to have taken decimal separators for thousands"
            )
            raise self.error(cause, _AS_EXPORTED)

    def scale(self, role: str, dimension: units.Dimension, unstated: units.Units | None) -> float:
        """What a column is multiplied by to be in the product's unit."""
        column = self.columns[role]
        if not column.unit:
            if unstated is None:
                raise self.error(
                    f'"{column.header}" states no unit',
                    'Give the units of the file, such as units = "mm,N" under [field] or --units mm,N.',
                    key=("field", "units"),
                )
            return unstated.factor(dimension)
        factor = unit_factor(column.unit, dimension)
        if factor is None:
            raise self.error(
                f'"{column.unit}" in "{column.header}" is not a unit of {dimension.name} that is known',
                "Export in units such as mm, m, kN/m or MPa, or map the column with its unit under [field.columns].",
                key=("field", "columns"),
            )
        return factor

    def coordinates(self, unstated: units.Units | None) -> Floats:
        """Each row's x, y and z in mm; 0 for an axis that has no column. A row with none repeats the row above."""
        roles = [role for role in COORDINATES if role in self.columns]
        ditto = np.logical_and.reduce([np.array(self.cells(role), object) == "" for role in roles])
        ditto &= self.holds_results & (np.arange(len(ditto)) > 0)
        points = np.zeros((len(self.rows), 3))
        for role in roles:
            points[:, COORDINATES.index(role)] = self.numbers(role, ditto) * self.scale(role, units.LENGTH, unstated)
        return np.asarray(points[np.maximum.accumulate(np.where(ditto, 0, np.arange(len(ditto))))])

    @property
    def has_coordinates(self) -> bool:
        return sum(role in self.columns for role in COORDINATES) >= 2

    def degrees(self, role: str) -> Floats:
        """A column of angles. Where no unit is stated they are degrees, unless all of them could be radians."""
        column, values = self.columns[role], self.numbers(role)
        unit = column.unit.lower()
        if unit.startswith("rad"):
            return np.degrees(values)
        if role == "angle" and not unit and 0 < abs(values).max() < _HALF_TURN:
            raise self.error(
                f'"{column.header}" states no unit, and may be in degrees or radians',
                "End its header in [deg] or [rad].",
            )
        return values * _DEGREES_PER_GON if unit == "gon" else values


def _numeral(cell: Cell) -> str:
    """A node's or an element's label, which a script may have written as 12.0 or 1.2E+01."""
    text = label(cell)
    return label(float(text.replace(",", "."))) if not text.isdecimal() and _WHOLE.fullmatch(text) else text


def unit_factor(unit: str, dimension: units.Dimension) -> float | None:
    """What a value in a header's unit is multiplied by; None if it is no unit of the dimension."""
    unit = _MASS_AS_FORCE.sub(lambda found: "kgf" if found[1] else "tf", unit)
    if dimension is not MOMENT_PER_LENGTH:
        return units.factor(unit, dimension)
    moment, _, length = unit.rpartition("/")
    above, below = units.factor(moment, units.MOMENT), units.factor(length, units.LENGTH)
    return 1e3 * above / below if above and below else units.factor(unit, units.FORCE)
