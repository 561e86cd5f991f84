"""Bars that vary in length along a sloping edge, and so share a mark with a letter each: 07a, 07b."""

from collections.abc import Iterator
from itertools import count, product
from string import ascii_lowercase

import numpy as np

from ..geometry.room import Room
from ..model.cage import BarSet
from ..model.quantities import Floats

# The bars that are laid in rows from edge to edge.
_IN_ROWS = ("mesh", "link", "added")
# In mm: a bar stops at an edge if it comes this near to it.
_AT_THE_EDGE = 200.0
# In mm: more than a bar and its cover.
_BESIDE = 100.0
# An edge slopes if it moves by this much for each mm to the side.
_SLOPES = 0.02


def varies(bars: BarSet, room: Room) -> bool:
    """Whether every bar of a set runs level or plumb up to a sloping edge."""
    plan = np.array(bars.corners)[:, :2]
    extents = np.ptp(plan, axis=0)
    if bars.role not in _IN_ROWS or extents.min() > 3 * bars.size.diameter:
        return False
    direction, sideways = np.eye(2)[:: 1 if extents[0] > extents[1] else -1]
    middle, half = (plan.min(axis=0) + plan.max(axis=0)) / 2, extents.max() / 2

    def meets_a_slope(place: Floats) -> bool:
        here, beside = (np.array(room.whole.reach(place + aside * sideways, direction)) for aside in (-0.5, 0.5))
        slants = np.abs(beside - here)
        return bool(((slants > _SLOPES) & (here - half < _AT_THE_EDGE * np.hypot(1, slants))).any())

    def stops_beside_a_slope(place: Floats) -> bool:
        """As at a corbel's root, where it keeps its cover from a slope that its own line just misses."""
        is_short = max(room.whole.reach(place, direction)) > half + _AT_THE_EDGE
        return is_short and any(meets_a_slope(place + aside * sideways) for aside in (-_BESIDE, _BESIDE))

    places = np.unique(np.array(bars.offsets)[:, :2], axis=0) + middle
    return all(meets_a_slope(place) or stops_beside_a_slope(place) for place in places)


def family_of(bars: BarSet) -> tuple[object, ...]:
    """What the bars of one varying mark have in common."""
    extents = np.ptp(np.array(bars.corners), axis=0)
    return bars.size, bars.mandrels, round(extents[2]), bool(extents[0] > extents[1])


def letters() -> Iterator[str]:
    """A to z, then aa, ab and so on."""
    return ("".join(word) for length in count(1) for word in product(ascii_lowercase, repeat=length))
