"""Bends in the plane at one end of a run's bars: carried round to the next tie, or with tails that only anchor."""

import math
from collections.abc import Iterator

import numpy as np
import shapely

from ...checks.bars.inner_bends import wraps_an_edge
from ...geometry.plane import left
from ...model.quantities import Floats
from ...rebar.development import Way
from ...rebar.endings import Ending
from ...truss.sizing.tie_bands import row_pitch
from ..shapes import round_down, round_up
from ..wants import Turn
from .end_bond import EndBond
from .tie_bars import Anchor

# In mm: a bar bends or turns no further than this past its node.
FURTHEST_TURN = 900.0
# In mm: of the stock length, what a bar's two anchorages are likely to take.
_END_ALLOWANCE = 1500.0
# In diameters: the longest tail that only anchors, and the set-back of a bend that carries the force round a node.
_LONGEST_TAIL, _AMPLE_BEND = 120, 14


class EndBends:
    """The bends that one end may have, the most useful first."""

    def __init__(self, bond: EndBond) -> None:
        self.bond, self.run, self.bars, self.size, self.site = bond, bond.run, bond.bars, bond.size, bond.site
        self.pulls, self.rooms, self.sense, self.outward = bond.pulls, bond.rooms, bond.sense, bond.outward

    def __iter__(self) -> Iterator[Anchor]:
        if turn := self.pulls[0].turn:
            yield from self._carried_round(turn)
        for tail in self._tail_directions():
            yield from self._bends(tail, self._nested(tail))

    def _tail_directions(self) -> list[Floats]:
        """Square to the bars, or along the edge that they meet; towards the strut first."""
        tip = self.run.point_at(self.sense * self.rooms[0], self.bars.offsets[0])
        ends = shapely.get_coordinates(shapely.shortest_line(shapely.Point(tip), self.site.room.free_edges))
        along = left((ends[1] - ends[0]) / max(math.dist(*ends), 1e-9))
        directions = [self.run.sideways, -self.run.sideways]
        directions += [
            tail for tail in (along, -along) if abs(tail @ self.outward) > 0.05 and -0.8 < tail @ self.outward < 0.99
        ]
        return sorted(directions, key=lambda tail: -round(self.pulls[0].side * float(tail @ self.run.sideways), 3))

    def _carried_round(self, turn: Turn) -> Iterator[Anchor]:
        """Bends at the node that put the tails on the next tie, all along it if they can be of use there."""
        angle, towards = self._angle_to(turn.direction), math.copysign(1, turn.direction @ self.run.sideways)
        tips = tuple(self.pulls[0].node - towards * offset * math.tan(angle / 2) for offset in self.bars.offsets)
        length = turn.length + self.site.safe_length(self.size, good_bond=False)
        useful = (
            turn.force > 0.4 * self.pulls[0].force
            and length + 2 * self.run.half_length < self.site.problem.detailing.stock_length - _END_ALLOWANCE
        )
        if all(tip <= room for tip, room in zip(tips, self.rooms, strict=True)):
            yield from self._bends(turn.direction, tips, length if useful else 0.0)

    def _angle_to(self, tail: Floats) -> float:
        return math.acos(float(np.clip(tail @ self.outward, -1, 1)))

    def _bends(self, tail: Floats, tips: tuple[float, ...], carried: float | None = None) -> Iterator[Anchor]:
        """A bend with its corners at `tips`, whose tail is to go at least as far as `carried` if there is room."""
        site, size, offsets, angle = self.site, self.size, self.bars.offsets, self._angle_to(tail)
        ample = 0.0 if carried is None else _AMPLE_BEND * size.diameter / math.tan(angle / 2)
        carried = carried or 0.0
        inside = site.inside_shell(size)
        corners = [self.run.point_at(self.sense * tip, offset) for tip, offset in zip(tips, offsets, strict=True)]
        longest = min(
            *(inside.reach(corner, tail)[1] for corner in corners), max(_LONGEST_TAIL * size.diameter, carried)
        )
        # Bars that could not be anchored at the far end of the next tie would only be in the way of its own.
        carried = carried if longest >= carried - 25 * size.diameter else 0.0
        least_tail, slope = site.code.hook_tail(size, link=False).value + 1, math.tan(angle / 2)
        largest = min(
            self.bond.largest_mandrel(min(tips), angle, in_plane=True),
            2 * (longest - least_tail - 5) / slope - size.diameter,
        )
        legs = -2 * self.run.half_length * self.outward, longest * tail
        if largest < site.mandrel(size) or any(wraps_an_edge(at, legs, size.diameter, site.room) for at in corners):
            return

        def ending(mandrel: float) -> Ending:
            radius = (mandrel + size.diameter) / 2
            return Ending(size, "bend", radius * angle + longest - 5 - radius * slope, angle, mandrel)

        mandrel, holds = self.bond.least_mandrel(
            largest,
            lambda mandrel: self.bond.anchorages(ending(mandrel), min(tips) - ending(mandrel).radius * slope),
            ample,
        )
        radius = (mandrel + size.diameter) / 2
        ways = self.bond.anchorages(ending(mandrel), min(tips) - radius * slope)
        # Along the centre line, from the middle of the run to the end of the bend.
        to_tail = min(tips) + radius * (angle - slope)
        wanted = max(
            0.0 if way.way is Way.STANDARD_HOOK else pull.edge + self.bond.safe_length(pull) - to_tail
            for pull, way in zip(self.pulls, ways, strict=True)
        )
        outside = size.diameter / 2 * min(slope, 1.0)
        leg = min(
            round_up(max(radius * slope + max(wanted, least_tail), carried) + outside, site.step),
            round_down(longest + outside, 5),
        )
        yield Anchor("bend", tips, holds, mandrel, (leg - outside) * tail, carries=bool(carried))

    def _nested(self, tail: Floats) -> tuple[float, ...]:
        """The corners of bends that lie one inside another, with a gap between their tails."""
        offsets, towards = np.array(self.bars.offsets), math.copysign(1, tail @ self.run.sideways)
        inwards = towards * offsets - (towards * offsets).min()
        ranks = inwards.argsort().argsort()
        pitch, angle = row_pitch(self.size, self.site.code), self._angle_to(tail)
        set_backs = (ranks * pitch - inwards * math.cos(angle)) / math.sin(angle)
        limit = max(pull.node for pull in self.pulls) + FURTHEST_TURN
        return tuple((min(float((self.rooms + set_backs).min()), limit) - 0.3 - set_backs).tolist())
