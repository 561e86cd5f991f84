"""How the bars of a run end: on starters, or straight where that fits, else with a head, a weld, a loop or a bend."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from ...rebar.development import LARGEST_CLOSED_LINK, LARGEST_OPEN_LINK, Anchorage
from ...rebar.endings import Ending
from ..shapes import round_up
from ..starters import has_room_on_a_joint, starter_reaches
from .bends import FURTHEST_TURN, EndBends
from .end_bond import EndBond
from .runs import TieRun
from .tie_bars import Anchor, Bars

# A bar that would stop this near to an edge runs to it, and one along an edge runs to a corner this near.
_NEAR_AN_EDGE, _NEAR_A_CORNER = 150.0, 600.0


class EndChooser:
    """The ends that one choice of bars can have at the start (`which` 0) or the end of a run."""

    def __init__(self, run: TieRun, bars: Bars, which: int) -> None:
        self.run, self.bars, self.size, self.site, self.pulls = run, bars, bars.size, run.site, run.pulls[which]
        self.bond = EndBond(run, bars, which)
        self.rooms, self.outward = self.bond.rooms, self.bond.outward
        self.hangs, self.joint, self.edge_end = run.hangs[which], run.joints[which], run.edge_ends[which]
        self.is_at_a_nib = run.nibs[which]
        self.width = self.site.thickness - 2 * run.outermost(bars.size)
        # Only a closed link of such bars is anchored by its turn.
        self.is_closed = all(run.hangs) and bars.size.diameter > LARGEST_OPEN_LINK

    def best(self) -> Anchor:
        """The simplest end that holds; where none does, the one most likely to do some good."""
        tried = []
        for anchor in self._anchors():
            if anchor.holds:
                return anchor
            tried.append(anchor)
        return min(tried, key=lambda anchor: ("bend", "loop", "head", "weld", "straight").index(anchor.form))

    def _anchors(self) -> Iterator[Anchor]:
        yield from self._starters()
        largest = LARGEST_CLOSED_LINK if self.is_closed else LARGEST_OPEN_LINK
        as_link = self.bars.lanes == 2 and self.size.diameter <= largest
        if as_link and self.hangs:
            yield from self._loops()
        # At a nib's bearing, bars end straight only where nothing else holds.
        is_at_a_nib = self.is_at_a_nib and not self.pulls[0].end.cut
        yield from () if is_at_a_nib else (self.straight(),)
        if self.pulls[0].end.cut:
            return
        if as_link and not self.hangs:
            yield from self._loops()
        if self.site.problem.detailing.heads:
            yield self._ending_at("head", min(self.rooms))
        if self.site.problem.detailing.welded_bars:
            yield self._ending_at("weld", min(self.rooms))
        yield from EndBends(self.bond)
        if not as_link and self.bars.lanes % 2 == 0:
            yield from self._loops()
        yield from (self.straight(),) if is_at_a_nib else ()

    def _starters(self) -> Iterator[Anchor]:
        """Where a cast support pulls on the tie, each bar laps with a starter of its own size."""
        if self.joint is None:
            return
        places = (self.run.point_at(self.bond.sense * self.joint, offset) for offset in self.bars.offsets)
        if all(has_room_on_a_joint(self.site, place, self.run.sideways, self.size) for place in places):
            within, beyond = starter_reaches(self.site, self.size)
            # The lap lies clear of the nodal zone, in which the starters carry all the force.
            lap = self.site.safe_length(self.size, good_bond=True, lapped=True)
            within = max(within, round_up(self.joint - self.pulls[0].edge + lap, 2 * self.site.step))
            tips = (self.joint + beyond,) * len(self.rooms)
            yield Anchor("starter", tips, holds=True, lap=(self.joint - within, min(self.rooms)))

    def straight(self) -> Anchor:
        """Through any bearing; where there is room, anchored wholly behind a node that has none.

        A chord runs along its whole edge, though the model may not need it there, as it is the links' corner bars.
        """
        starts = (pull.edge if pull.end.pressure else max(pull.edge, pull.node) for pull in self.pulls)
        wanted = max(
            max(start + self.bond.safe_length(pull), pull.node + pull.end.bearing / 2 + 50)
            for pull, start in zip(self.pulls, starts, strict=True)
        )
        room = min(self.rooms)
        near = _NEAR_A_CORNER if self.run.along_an_edge else _NEAR_AN_EDGE
        if self.edge_end > 0:
            corner_bar = self.site.safe_length(self.site.plan.corner_bar, good_bond=abs(self.outward[1]) > 0.7)
            wanted = max(wanted, self.edge_end + corner_bar)
        if wanted < room - near:
            return Anchor("straight", (wanted,) * len(self.rooms), holds=True, spare=room - wanted)
        return replace(self._ending_at("straight", room), slack=max(0.0, room - wanted))

    def _ending_at(self, form: Literal["straight", "head", "weld"], tip: float) -> Anchor:
        passes_nodes = all(tip >= max(pull.node, pull.straight_to(bent_in_plane=False)) + 5 for pull in self.pulls)
        ending = Ending(self.size, cross_bar=self.size.diameter) if form == "weld" else Ending(self.size, form)
        holds = passes_nodes and all(way.holds for way in self.bond.anchorages(ending, tip - 5))
        return Anchor(form, (tip,) * len(self.rooms), holds)

    def _loops(self) -> Iterator[Anchor]:
        """A turn across the thickness, if there is room for one: round the edge bars where the edge is near."""
        site, diameter = self.site, self.size.diameter
        turning = site.room.inset(site.turn_inset(self.size) + 0.01)
        ends = (turning.reach(self.run.point_at(0, offset), self.outward)[1] for offset in self.bars.offsets)
        tips = tuple(min(end, room + 3 * diameter) for end, room in zip(ends, self.rooms, strict=True))
        node = max(pull.node for pull in self.pulls)
        at_edge = self.hangs or max(tips) < node + FURTHEST_TURN
        if not at_edge or np.ptp(tips) > 60:
            at_edge, tips = False, (min(*tips, node + FURTHEST_TURN),) * len(tips)
        width = self.width / (self.bars.lanes - 1)
        largest = min(width - diameter - 2, self.bond.largest_mandrel(min(tips), math.pi / 2, in_plane=False))
        if largest < site.mandrel(self.size) or min(tips) + diameter / 2 < node:
            return

        def needs(mandrel: float) -> list[Anchorage]:
            beyond = width + 2 * self.run.half_length
            ending = Ending(self.size, "bend", beyond, math.pi / 2, mandrel, True, width, math.inf, self.is_closed)
            return self.bond.anchorages(ending, min(tips) - ending.radius, at_edge and self.bars.lanes == 2)

        mandrel, holds = self.bond.least_mandrel(largest, needs)
        yield Anchor("loop", tips, holds, mandrel)
