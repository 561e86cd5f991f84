"""A run's bars from end to end: whole where they can be bent and carried, and else as parts that lap."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..laps import Lapping, Span, floors_passed
from ..lines import LONGEST_LINK
from ..shapes import link_fits, round_up
from .runs import TieRun
from .tie_bars import Anchor, Bars

# In mm: longer than this, a U-bar is awkward to carry.
_LONGEST_U = 3000.0
# In mm: what is kept in hand of the stock length, for bends and for rounding.
_OFF_CUT = 50.0
# In mm: a taller bar that passes a floor stands too far out of its pour.
_TALLEST = 5000.0
End = Anchor | float


@dataclass(frozen=True, eq=False)
class LappedPart:
    """One bar of each row and lane, or of each pair of lanes. An end with no anchor laps at the distance given.

    Where laps are staggered, a part is that of only the even (`alternate` 0) or the odd bars.
    """

    ends: tuple[End, End]
    sideways: float = 0.0
    alternate: int | None = None

    def has(self, form: str) -> list[bool]:
        return [isinstance(end, Anchor) and end.form == form for end in self.ends]

    def tips(self, row: int) -> Span:
        """Along the run."""
        start, end = self.ends
        first = -start.tips[row] if isinstance(start, Anchor) else start
        return first, end.tips[row] if isinstance(end, Anchor) else end

    def lanes_of(self, row: int, lanes: Sequence[float]) -> Sequence[float]:
        return lanes if self.alternate is None else lanes[(row + self.alternate) % 2 :: 2]

    @property
    def share(self) -> float:
        """Of the run's bars."""
        return 1.0 if self.alternate is None else 0.5

    @property
    def anchors(self) -> list[Anchor]:
        return [end for end in self.ends if isinstance(end, Anchor)]

    @property
    def tails(self) -> float:
        """Their length."""
        return sum(float(np.linalg.norm(anchor.tail)) for anchor in self.anchors if anchor.tail is not None)


class RunParts:
    """The parts of one choice of bars with its two ends. `outermost` is their least z."""

    def __init__(self, run: TieRun, bars: Bars, anchors: tuple[Anchor, Anchor], outermost: float) -> None:
        self.run, self.site, self.bars, self.size, self.anchors = run, run.site, bars, bars.size, anchors
        self.outermost, self.stock = outermost, run.site.problem.detailing.stock_length
        first, last = anchors
        # The bars within the member, which stop short of a joint.
        self.whole = LappedPart(
            (-first.lap[1] if first.form == "starter" else first, last.lap[1] if last.form == "starter" else last)
        )
        tips = np.array([self.whole.tips(row) for row in range(len(bars.offsets))])
        self.start, self.end, self.loops = float(tips[:, 0].min()), float(tips[:, 1].max()), self.whole.has("loop")

    def parts(self) -> list[LappedPart]:
        """Each lies beside the last."""
        first, last = self.anchors
        before = [LappedPart((first, -first.lap[0]))] if first.form == "starter" else []
        after = [LappedPart((last.lap[0], last))] if last.form == "starter" else []
        lines = [[*before, *line, *after] for line in self._lines()]
        half, parts = self.size.diameter / 2 * (len(lines[0]) > 1), []
        for number, (one, other) in enumerate(zip(lines[0], lines[-1], strict=True)):
            own = [one] if one.ends == other.ends else [replace(one, alternate=0), replace(other, alternate=1)]
            parts += [replace(part, sideways=half * (-1) ** number) for part in own]
        return parts

    def _lines(self) -> list[list[LappedPart]]:
        """The parts in order along each bar, or along the even and the odd ones."""
        length = self.end - self.start
        if self._goes_by_storeys(self.start, self.end):
            return self._with_plane_bars()
        if not any(self.loops):
            return [[self.whole]] if length + self.whole.tails + _OFF_CUT <= self.stock else self._with_plane_bars()
        if 2 * length + self.site.thickness > self.stock:
            return self._with_plane_bars()
        if not all(self.loops):
            is_plain = all(anchor.form in ("loop", "straight") for anchor in self.whole.anchors)
            return [[self.whole]] if is_plain and length <= _LONGEST_U else self._with_plane_bars()
        if self._is_a_link():
            return [[self.whole]]
        return [self._two_u_bars()] if length <= _LONGEST_U + self._lap else self._with_plane_bars()

    def _goes_by_storeys(self, start: float, end: float) -> bool:
        low, high = sorted(float(self.run.point_at(distance)[1]) for distance in (start, end))
        return floors_passed(low, high, self.site.floors) > (high - low <= _TALLEST)

    def _is_a_link(self) -> bool:
        first, last = self.anchors
        standard = first.mandrel == last.mandrel == self.site.mandrel(self.size)
        width = (self.site.thickness - 2 * self.outermost) / max(self.bars.lanes - 1, 1)
        length = min(first.tips) + min(last.tips)
        return standard and link_fits(self.size, length, width, self.site.code) and length <= LONGEST_LINK

    @cached_property
    def _lap(self) -> float:
        stops = list(pairwise(np.linspace(self.start + 1, self.end - 1, 4)))
        good = all(
            self.site.good_bond(*(self.run.point_at(s, y) for s in pair)) for pair in stops for y in self.bars.offsets
        )
        return self.site.safe_length(self.size, good_bond=good, lapped=True)

    @cached_property
    def _short_of_turns(self) -> Span:
        """Where a bar that laps with a loop must stop."""
        first, last = self.anchors
        clear = max(first.mandrel, last.mandrel) / 2 + self.size.diameter + max(np.ptp(first.tips), np.ptp(last.tips))
        return self.start + clear * self.loops[0], self.end - clear * self.loops[1]

    def _two_u_bars(self) -> list[LappedPart]:
        (first, last), (low, high), middle = self.anchors, self._short_of_turns, (self.start + self.end) / 2
        return [
            LappedPart((first, min(middle + self._lap / 2, high))),
            LappedPart((max(middle - self._lap / 2, low), last)),
        ]

    def _with_plane_bars(self) -> list[list[LappedPart]]:
        """With a U-bar at each end that has a loop."""
        (first, last), (low, high), lines = self.whole.ends, self._short_of_turns, []
        before = [LappedPart((first, min(self._u_leg(0) + self.start, high)))] * self.loops[0]
        after = [LappedPart((max(self.end - self._u_leg(1), low), last))] * self.loops[1]
        for spans in self._spans(low, high):
            ends: list[list[End]] = [list(span) for span in spans]
            ends[0][0], ends[-1][1] = low if self.loops[0] else first, high if self.loops[1] else last
            lines.append([*before, *(LappedPart((a, b)) for a, b in ends), *after])
        return lines

    def _u_leg(self, which: int) -> float:
        """From its turn to a lap past the nodal zone, and round to the outside."""
        leg, half = (-self.start, self.end)[which] - self.run.pulls[which][0].edge + self._lap, self.size.diameter / 2
        return round_up(leg + half, 2 * self.site.step) - half

    def _spans(self, start: float, end: float) -> list[list[Span]]:
        """Storey by storey, or else lengths of stock with their laps staggered."""
        lapping = Lapping(self._lap, self.stock - self.whole.tails - _OFF_CUT, self.site.step)
        if self._goes_by_storeys(start, end):
            floors = [(floor - self.run.middle[1]) / self.run.direction[1] for floor in self.site.floors]
            spans = lapping.storeys(start, end, floors, self._lap + self.site.step)
            return [[part for span in spans for part in lapping.parts(*span)]]
        if self.bars.lanes * len(self.bars.offsets) < 2:
            return [lapping.parts(start, end)]
        return lapping.staggered(start, end, self.run.lack_between)
