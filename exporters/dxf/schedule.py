"""The bar schedule as a table, with a sketch of each shape."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from stm_bridge import units
from stm_bridge.model.cage import Cage, ScheduleRow

from ..common.shape_sketch import shape_sketch
from .pen import Pen
from .runs import main_mark
from .styles import CLOSE_LINES, RULES, SCHEDULE, SUBHEADING, TEXT
from .words import length_text, text_width, wrapped

_COLUMNS = {"Mark": 13, "Size": 13, "No.": 12, "Length": 25, "Shape": 14, "Dimensions": 56, "Mandrel": 17}
_COLUMNS |= {"Sketch": 62, "Mass": 18}
_EDGES = [0, *accumulate(_COLUMNS.values())]
WIDTH = _EDGES[-1]
_TITLE, _LINE, _FURTHER, _BENT = 9.0, 6.0, 4.5, 14.0
_SMALL = 1.8
# In mm on paper: the room for lengths beside a sketch and in its height, and the gap from a leg to its length.
_BESIDE_A_SKETCH, _OVER_A_SKETCH, _OFF_A_LEG = 15.0, 7.5, 0.8


def _height(row: ScheduleRow) -> float:
    return _FURTHER if _is_a_further_length(row) else _LINE if len(row.legs) == 1 else _BENT


def _is_a_further_length(row: ScheduleRow) -> bool:
    """Of a varying mark, whose first row has the sketch."""
    return row.mark.removeprefix(main_mark(row.mark)) not in ("", "a")


def height_of(rows: Sequence[ScheduleRow]) -> float:
    """Of one table with all the rows."""
    return _TITLE + 2 * _LINE + sum(map(_height, rows)) if rows else 0.0


def rows_that_fit(rows: Sequence[ScheduleRow], height: float) -> int:
    """How many of the rows go into a table of this height."""
    return sum(bottom <= height - _TITLE - 2 * _LINE for bottom in accumulate(map(_height, rows)))


def draw_schedule(pen: Pen, rows: Sequence[ScheduleRow], cage: Cage) -> None:
    """Some of the cage's rows, downwards from the pen, and then the total or word that the table goes on."""
    if not rows:
        return
    mass, mass_unit = units.shown(cage.mass, "kg", pen.system)
    pen.text(SCHEDULE, f"BAR SCHEDULE ({'mm, ' * (pen.system == 'SI')}{mass_unit})", (2, -_TITLE / 2), SUBHEADING)
    _draw_cells(pen, list(_COLUMNS), -_TITLE, _LINE)
    top = -_TITLE - _LINE
    firsts = {main_mark(row.mark): row for row in reversed(cage.schedule)}
    for row in rows:
        _draw_row(pen, row, firsts[main_mark(row.mark)], top)
        top -= _height(row)
    for x in _EDGES[:-1]:
        pen.line(RULES, (x, -_TITLE), (x, top))
    total = f"Total: {sum(row.count for row in cage.schedule)} bars, {mass:.0f} {mass_unit}"
    last = total if rows[-1] is cage.schedule[-1] else "The schedule is continued."
    pen.text(SCHEDULE, last, (WIDTH - 2, top - _LINE / 2), align="right")
    pen.line(RULES, (0, top), (WIDTH, top))
    pen.box(SCHEDULE, 0, top - _LINE, WIDTH, 0)


def _draw_row(pen: Pen, row: ScheduleRow, first: ScheduleRow, top: float) -> None:
    """A further length of a varying mark has only the dimensions that differ from those of its `first`."""
    is_like_the_first = _is_a_further_length(row) and row is not first and row.turns == first.turns
    own = [pair for pair in row.dimensions if not (is_like_the_first and pair in first.dimensions)]
    words = [f"{letter}={length_text(value, pen.system)}" for letter, value in own]
    if not is_like_the_first and any(abs(abs(turn) - 90) > 0.5 for turn in row.turns):
        words.append(f"bends {'/'.join(f'{abs(turn):.0f}°' for turn in row.turns)}")
    cells = [row.mark, row.size.name, str(row.count), length_text(row.cut_length, pen.system), row.shape_code]
    cells = [*(cell.replace(" ", "\0") for cell in cells), " ".join(word.replace(" ", "\0") for word in words)]
    cells += [length_text(row.mandrel, pen.system) if len(row.legs) > 1 else ""]
    cells += [f"otherwise as {first.mark}" * (len(own) < len(row.dimensions))]
    _draw_cells(pen, [*cells, f"{units.shown(row.mass, 'kg', pen.system)[0]:.1f}"], top, _height(row))
    if _is_a_further_length(row):
        return
    left, height = _EDGES[-3] + _BESIDE_A_SKETCH, max(1e-3, _height(row) - _OVER_A_SKETCH)
    sketch = shape_sketch(row, _COLUMNS["Sketch"] - 2 * _BESIDE_A_SKETCH, height)
    corner = np.array([left, top - (_height(row) + height) / 2])
    pen.polyline(SCHEDULE, corner + sketch.points)
    taken: list[tuple[np.ndarray, np.ndarray]] = []
    for label in sketch.labels if len(row.legs) > 1 else ():
        text = length_text(label.length, pen.system)
        half = np.array([text_width(text, _SMALL), _SMALL]) / 2
        at = corner + label.middle + np.array(label.outward) * (np.abs(label.outward) @ half + _OFF_A_LEG)
        # A figure with no room is still in the column of dimensions.
        if not any(np.all(np.abs(at - other) < half + size) for other, size in taken):
            pen.text(SCHEDULE, text, at, _SMALL, align="centre")
            taken.append((at, half))


def _draw_cells(pen: Pen, cells: Sequence[str], top: float, height: float) -> None:
    pen.line(RULES, (0, top), (WIDTH, top))
    for text, left, width in zip(cells, _EDGES, _COLUMNS.values(), strict=False):
        lines = wrapped(text, TEXT, width - 2) if height > _LINE else [text]
        pitch = min(CLOSE_LINES, (height - 0.5) / max(1, len(lines)))
        for number, line in enumerate(lines):
            at = (left + width / 2, top - height / 2 + pitch * ((len(lines) - 1) / 2 - number))
            pen.text(
                SCHEDULE, line.replace("\0", " "), at, pitch * TEXT / CLOSE_LINES, align="centre", within=width - 2
            )
