"""Bar shapes in three dimensions.

While a cage is being built, a set's corners start at the origin and its offsets are its bars' positions, so that bars
of one shape are known by their corners alone.
"""

import heapq
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..codes.interface import Code
from ..model.cage import BarSet
from ..model.materials import BarSize
from ..model.quantities import Floats, Point3

_WIDEST_SPACING = 450.0


def round_up(length: float, step: float) -> float:
    """The next multiple of `step`."""
    return step * math.ceil(length / step - 1e-6)


def round_down(length: float, step: float) -> float:
    """The last multiple of `step`."""
    return step * math.floor(length / step + 1e-6)


def points(rows: ArrayLike) -> tuple[Point3, ...]:
    """Rows of three coordinates as a record's points, free of rounding noise."""
    return tuple((x, y, z) for x, y, z in (np.round(np.asarray(rows, float), 3) + 0.0).tolist())


def bar(size: BarSize, role: str, corners: ArrayLike, mandrels: Sequence[float] = ()) -> BarSet:
    """One bar through its sharp corners."""
    rows = np.asarray(corners, float)
    return BarSet("", size, role, points(rows - rows[0]), tuple(mandrels), points(rows[:1]))


def u_bar(size: BarSize, role: str, corner: Floats, leg: Floats, across: Floats, mandrel: float) -> BarSet:
    """A U with one `corner` given: both legs run along the vector `leg`, and lie `across` apart."""
    return bar(size, role, [corner + leg, corner, corner + across, corner + across + leg], (mandrel, mandrel))


def link_hook(size: BarSize, code: Code) -> float:
    """The length of a link's hook, from its sharp corner."""
    radius = (code.least_mandrel(size).value + size.diameter) / 2
    return round_up(radius + code.hook_tail(size, link=True).value + size.diameter / 2 + 1, 5) - size.diameter / 2


def link_fits(size: BarSize, length: float, width: float, code: Code) -> bool:
    """Whether a link with these sides, between centre lines, has room for its hooks."""
    hook = link_hook(size, code)
    return hook < length and width >= max(hook + size.diameter, 6 * size.diameter + code.least_mandrel(size).value)


def closed_link(
    size: BarSize, corner: Floats, along: Floats, across: Floats, *, mandrel: float, hook: float, aside: Floats
) -> BarSet:
    """A link with sides `along` and `across`, and both ends turned round `corner`, `hook` long from it.

    One end lies a diameter towards the unit vector `aside`, so that the ends pass beside one another, not through.
    """
    start = corner + size.diameter * aside
    first_side = corner + across - start
    hooks = start + hook * along / np.linalg.norm(along), corner + hook * first_side / np.linalg.norm(first_side)
    corners = [hooks[0], start, corner + across, corner + across + along, corner + along, corner, hooks[1]]
    return bar(size, "link", corners, (mandrel,) * 5)


def repeated(bars: BarSet, shifts: ArrayLike) -> BarSet:
    """The same bars at each of some shifts from where they are."""
    return replace(bars, offsets=points((np.asarray(shifts, float)[:, None] + bars.offsets).reshape(-1, 3)))


def merged(sets: Iterable[BarSet]) -> list[BarSet]:
    """One set for each shape, role and purpose."""
    offsets: dict[BarSet, list[Point3]] = {}
    for bars in sets:
        offsets.setdefault(replace(bars, offsets=()), []).extend(bars.offsets)
    return [replace(shape, offsets=tuple(positions)) for shape, positions in offsets.items()]


def shape_key(bars: BarSet) -> tuple[object, ...]:
    """What the bars of one mark have in common, whichever way they lie."""
    legs = np.linalg.norm(np.diff(np.array(bars.corners), axis=0), axis=1)
    return bars.size, *sorted(legs.round().tolist()), *sorted(bars.mandrels)


def in_rows(bars: BarSet) -> list[BarSet]:
    """A set as it is handed over: split where its spacing in x and y changes, with offsets from each first bar."""
    stacks: dict[tuple[float, float], list[Point3]] = {}
    for offset in sorted(bars.offsets):
        stacks.setdefault(offset[:2], []).append(offset)
    rows = []
    while stacks:
        row = _longest_row(list(stacks))
        positions = np.array([position for place in row for position in stacks[place]])
        corners, offsets = points(bars.corners + positions[0]), points(positions - positions[0])
        rows.append(replace(bars, corners=corners, offsets=offsets))
        for place in row:
            del stacks[place]
    return rows


def _longest_row(places: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """The longest evenly spaced row that starts at the first place, with a step that a fixer would call a spacing."""
    known, best = {(round(x, 1), round(y, 1)): (x, y) for x, y in places}, places[:1]
    (x, y), *others = places
    for other in heapq.nsmallest(3, others, key=lambda place: math.dist(place, (x, y))):
        row, step = places[:1], (other[0] - x, other[1] - y)
        while 1 <= math.hypot(*step) <= _WIDEST_SPACING:
            following = known.get((round(x + len(row) * step[0], 1), round(y + len(row) * step[1], 1)))
            if following is None:
                break
            row.append(following)
        best = max(best, row, key=len)
    return best
