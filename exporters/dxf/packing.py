"""Fitting boxes onto sheets. A box is its left, top, right and bottom, measured from a sheet's upper left corner."""

from collections.abc import Sequence

import numpy as np

from stm_bridge.model.quantities import Floats

# Boxes that only touch do not overlap.
_TOUCH = 1e-6
# Where there is room to spare, boxes are moved apart by these factors, the first that fits.
_LOOSENINGS = (1.3, 1.2, 1.12, 1.06, 1.03, 1.0)


def packed(
    sizes: Floats, goes_below: Sequence[bool], room: Floats, taken: tuple[Floats, Floats]
) -> list[tuple[int, Floats]] | None:
    """The sheet and the upper left corner of each box, or None if one fits nowhere or the first is not on the first.

    Each takes the highest place that is free, or the leftmost if it `goes_below`. `taken` are the boxes that the first
    sheet and each later one start with.
    """
    sheets, places = [taken[0]], list[tuple[int, Floats]]()
    for size, below in zip(sizes, goes_below, strict=True):
        for number, boxes in enumerate([*sheets, taken[1]] if places else sheets):
            if (corner := _free_corner(size, boxes, room, below=below)) is not None:
                sheets[number : number + 1] = [np.vstack([boxes, np.r_[corner, corner + size]])]
                places.append((number, corner))
                break
        else:
            return None
    return places


def loosened(corners: Floats, sizes: Floats, room: Floats, taken: Floats) -> Floats:
    """The corners of one sheet's boxes, spread over its spare room. Those that were in line stay so."""
    for axis in np.eye(2):
        for factor in _LOOSENINGS:
            moved = corners + axis * (factor - 1) * (corners + sizes.max(axis=0) / 2)
            if _fit(moved, sizes, room, taken).all():
                corners = moved
                break
    return corners


def _free_corner(size: Floats, boxes: Floats, room: Floats, *, below: bool) -> Floats | None:
    across, down = (sorted({0.0, *boxes[:, 2 + axis].tolist()}) for axis in (0, 1))
    corners = np.array([(x, y) for x in across for y in down] if below else [(x, y) for y in down for x in across])
    fits = _fit(corners, size, room, boxes)
    return np.asarray(corners[fits.argmax()], float) if fits.any() else None


def _fit(corners: Floats, sizes: Floats, room: Floats, boxes: Floats) -> Floats:
    ends = corners + sizes
    overlaps = (corners[:, None] < boxes[:, 2:] - _TOUCH) & (ends[:, None] > boxes[:, :2] + _TOUCH)
    return np.asarray((ends <= room + _TOUCH).all(axis=1) & ~np.any(np.all(overlaps, axis=2), axis=1))
