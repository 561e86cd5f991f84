"""The shape of each part of a run's bars: a plane bar, a U-bar or a link, of a round length where it can be."""

from dataclasses import replace

from ...model.cage import BarSet
from ..shapes import bar, closed_link, link_fits, link_hook, round_down, round_up, u_bar
from ..site import THROUGH, at
from .runs import TieRun
from .tie_bars import Anchor, Bars
from .tie_laps import LappedPart

# In mm: a bar that laps with another may stop this much sooner, to be of a round length.
_SLACK_IN_A_LAP = 25.0
# A bar that needs all the room from edge to edge is cut in these steps: 5 mm, or with US bars 1/4 in.
_FINEST = (5.0, 6.35)


class PartShapes:
    """For one choice of bars."""

    def __init__(self, run: TieRun, bars: Bars) -> None:
        self.run, self.bars, self.site, self.size = run, bars, run.site, bars.size

    def plane_bar(self, part: LappedPart, row: int) -> BarSet:
        """At z = 0; a loop counts as a straight end."""
        (start, end), offset = self._rounded(part, row), self.bars.offsets[row] + part.sideways
        corners, mandrels = [self.run.point_at(start, offset), self.run.point_at(end, offset)], []
        before, after = part.ends
        if isinstance(before, Anchor) and before.tail is not None:
            corners.insert(0, corners[0] + before.tail)
            mandrels.append(before.mandrel)
        if isinstance(after, Anchor) and after.tail is not None:
            corners.append(corners[-1] + after.tail)
            mandrels.append(after.mandrel)
        first, last = part.has("head")
        welds = tuple(self.size.diameter * welded for welded in part.has("weld"))
        plain = bar(
            self.size, "starter" if any(part.has("starter")) else "tie", [at(corner) for corner in corners], mandrels
        )
        return replace(plain, heads=(first, last), cross_bars=(welds[0], welds[1]))

    def _rounded(self, part: LappedPart, row: int) -> tuple[float, float]:
        """A row's tips, with a free end moved to give a round length, the same in each row if there is room."""
        (start, end), step = part.tips(row), self.site.step
        spare = [anchor.spare if isinstance(anchor, Anchor) else 0.0 for anchor in part.ends]
        in_a_lap = 0.0 if any(part.has("loop")) else _SLACK_IN_A_LAP
        slack = [anchor.slack if isinstance(anchor, Anchor) else in_a_lap for anchor in part.ends]
        outside = self.size.diameter / 2 * (sum(part.has("bend")) + sum(part.has("loop")))
        lengths = [b - a + outside for a, b in map(part.tips, range(len(self.bars.offsets)))]
        for length in (
            round_up(max(lengths), step),
            *(round_down(min(lengths), each) for each in (step, step / 2)),
            round_up(lengths[row], step),
        ):
            extra = length - lengths[row]
            give = spare if extra > 0 else slack
            if abs(extra) <= sum(give) + 1e-6:
                return start - extra * give[0] / max(sum(give), 1e-9), end + extra * give[1] / max(sum(give), 1e-9)
        if any(part.has("loop")):
            return start, end
        excess = (
            end - start + outside - round_down(end - start + outside, _FINEST[self.site.problem.steel.series == "us"])
        )
        return start + excess / 2, end - excess / 2

    def hoop(self, part: LappedPart, row: int, lanes: tuple[float, float], pulled_back: float) -> BarSet | None:
        """A U or a link that joins two lanes; None if they are too close."""
        (start, end), loops, width = self._rounded(part, row), part.has("loop"), lanes[1] - lanes[0]
        start, end = start + pulled_back * loops[0], end - pulled_back * loops[1]
        anchor = next(anchor for anchor in part.anchors if anchor.form == "loop")
        mandrel = min(anchor.mandrel, max(round_down(width - self.size.diameter - 1, 10), self.site.mandrel(self.size)))
        if mandrel > width - self.size.diameter - 1 or end - start < mandrel + 5 * self.size.diameter:
            return None
        turn, tip = (end, start) if loops[1] else (start, end)
        corner = at(self.run.point_at(turn, self.bars.offsets[row] + part.sideways), lanes[0])
        along = at((tip - turn) * self.run.direction)
        if not all(loops):
            return u_bar(self.size, "tie", corner, along, width * THROUGH, mandrel)
        if not link_fits(self.size, end - start, width, self.site.code):
            return None
        # The loose ends of all the rows lie the same way, away from the nearer edge.
        right, left = self.site.room.whole.reach(self.run.point_at(turn + (tip - turn) / 10), self.run.sideways)
        aside = at(self.run.sideways) * (1 if left >= min(right, 400) else -1)
        across, hook = width * THROUGH, link_hook(self.size, self.site.code)
        return closed_link(self.size, corner, along, across, mandrel=mandrel, hook=hook, aside=aside)
