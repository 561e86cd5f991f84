"""The stretches of a line across the region along which bars can lie, one on each face."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..geometry.plane import left
from ..model.materials import BarSize
from ..model.quantities import Floats
from .site import CageSite

# In mm: no bar or link is shorter.
SHORTEST = 60.0
# In mm: longer than this, a wall's link is awkward to carry and to fix.
LONGEST_LINK = 2600.0
# An edge that a line meets at less than 30 degrees is closed by the bars of the other direction; where the line is
# shorter than the last figure in mm, as in a corbel, at less than 20 degrees.
_GLANCING, _GLANCING_IF_SHORT, _SHORT = 1.75, 2.8, 1500.0
# The cosine of 2.5°, within which two lines run the same way.
SAME_DIRECTION = 0.999
# In mm: this far past the end of a line is past its cover too.
_PAST_AN_END = 150.0
# In mm: the step aside that measures an edge's slant.
_PROBE = 0.01
# The slant, about 1°, up to which an edge is square to a bar.
_SQUARE = 0.02


@dataclass(frozen=True, eq=False)
class BarLine:
    """A line `offset` to the left of the origin, from `start` to `end`, for bars at `z` from each face.

    An end at an edge has a `turn`: where a bar along the line would cross the thickness. `u_size` is for U-bars. A
    line `in_a_part` is one of its links. `stagger` moves any laps forwards (1) or back (-1). Where it `may_draw_back`,
    a turn that has no room at its edge may lie further in.
    """

    direction: Floats
    offset: float
    start: float
    end: float
    size: BarSize
    u_size: BarSize
    z: float
    role: str
    turns: tuple[float | None, float | None] = (None, None)
    sloping: tuple[bool, bool] = (False, False)
    in_a_part: bool = False
    stagger: int = 0
    may_draw_back: bool = True

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def span(self) -> tuple[float, float]:
        return self.start, self.end

    @property
    def is_a_link(self) -> bool:
        """Whether it runs from edge to edge of a part, or of a short stretch of wall."""
        return self.in_a_part or (None not in self.turns and self.length <= LONGEST_LINK)

    def point_at(self, distance: float, sideways: float = 0.0) -> Floats:
        return distance * self.direction + (self.offset + sideways) * left(self.direction)

    def cut_to(self, start: float, end: float) -> "BarLine":
        """The part between two distances; an end that is cut off loses its turn."""
        turns = self.turns[0] if start <= self.start else None, self.turns[1] if end >= self.end else None
        sloping = self.sloping[0] and start <= self.start, self.sloping[1] and end >= self.end
        return replace(self, start=max(start, self.start), end=min(end, self.end), turns=turns, sloping=sloping)

    def lies_among(self, others: Sequence["BarLine"], reach: float) -> bool:
        """Whether one of the others runs beside it within `reach` on each side."""
        beside = [
            other.offset - self.offset
            for other in others
            if other.direction @ self.direction > SAME_DIRECTION and self.start < other.end and other.start < self.end
        ]
        return any(-reach <= offset <= 0 for offset in beside) and any(0 <= offset <= reach for offset in beside)


def opened(site: CageSite, line: BarLine) -> BarLine:
    """The same line for plain bars. They are closed only where a thicker piece ends at thinner concrete."""
    is_lengthwise = int(abs(line.direction[1])) == site.plan.open_ended
    past = [line.point_at(line.start - _PAST_AN_END), line.point_at(line.end + _PAST_AN_END)]
    first, last = (
        turn if is_lengthwise and shapely.contains_xy(site.beyond, *point) else None
        for turn, point in zip(line.turns, past, strict=True)
    )
    return replace(line, turns=(first, last), sloping=(False, False))


def lines_at(site: CageSite, direction: Floats, offset: float, size: BarSize, role: str) -> Iterator[BarLine]:
    """The stretches of a line that bars can take, running on through each cut by a lap."""
    origin, square = offset * left(direction), bool(np.abs(direction).min() < 1e-3)
    inside = site.inside_shell(size, square=square)
    solid = site.room.concrete.spans(origin, direction)
    turning = site.room.inset(site.turn_inset(size), square=square).spans(origin, direction)
    beside = [end for span in inside.spans(origin + _PROBE * left(direction), direction) for end in span]
    for low, high in inside.spans(origin, direction):
        within = [(a, b) for a, b in solid if a < high and b > low]
        if not within or high - low < SHORTEST:
            continue
        first, last = within[0][0], within[-1][1]
        # The cotangent of the angle at which each end meets its edge.
        slants = [min((abs(other - end) for other in beside), default=0.0) / _PROBE for end in (low, high)]
        outer = next(((a, b) for a, b in turning if a <= low + 1e-6 and b >= high - 1e-6), (low, high))
        glancing = _GLANCING_IF_SHORT if high - low < _SHORT else _GLANCING
        turns = (
            max(outer[0], low - 2.1 * size.diameter) if low > first and slants[0] < glancing else None,
            min(outer[1], high + 2.1 * size.diameter) if high < last and slants[1] < glancing else None,
        )
        sloping = slants[0] > _SQUARE and low > first, slants[1] > _SQUARE and high < last
        ends = origin + (max(low, first) + 1) * direction, origin + (min(high, last) - 1) * direction
        if low <= first or high >= last:
            lap = site.safe_length(size, good_bond=site.good_bond(*ends), lapped=True) + site.step
            low, high = max(low, first - lap), min(high, last + lap)
        z = site.outermost(size, direction, enclosed=site.runs_along_a_part(*ends))
        in_a_part = None not in turns and site.links_across(*ends) is not None
        if site.thickness - 2 * z >= size.diameter + site.gap(size):
            yield BarLine(direction, offset, low, high, size, size, z, role, turns, sloping, in_a_part)
