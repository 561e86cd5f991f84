"""Where the nodes of a coupled wall's pattern stand, in mm, and which of them takes each load."""

from dataclasses import dataclass

import numpy as np

from ..geometry.plane import TINY, Flags, cross
from ..model.quantities import Floats, Indices
from .balance import body_shares, centred
from .coupled_piers import CoupledPiers
from .net import Pieces
from .site import SearchSite

# A storey's nodes: on the lifted pier's chords, at the hanger's ends, and in the pressed pier.
OUTER, INNER, UNDER_HANGER, OVER_HANGER, JAMB, THRUST, LOWER_THRUST = range(IN_A_STOREY := 7)
# The least and the most slope of a beam's struts, and the least share of a pier's width from the jamb to its thrust.
_FLATTEST, _STEEPEST, _OFF_THE_JAMB = 0.6, 1.2, 0.3
# Of a storey's clear height: a load this far above a beam is still of the storey below.
_ABOVE_FLOOR = 0.25
# Of the breadth of the reactions that press on a pier: the height of their node; and of the first storey, the most.
_BASE_HEIGHT, _MOST_BASE_HEIGHT = 0.3, 0.15
# A chord has room for this many times its pier's reaction, as it may carry more higher up.
_SPARE_ROOM = 2.0
# In mm: a force this near the foot is a reaction.
_AT_THE_FOOT = 10.0
# The line of thrust and the weight that acts on it settle in this many passes.
_PASSES = 6
# To balance the reactions, the beams' shear changes this readily, against that in the piers.
_SHEAR_FREEDOM = 0.3


@dataclass(frozen=True, eq=False)
class _Loads:
    """The parcels and the plates in order. A wrench is a force, and its moment about the origin."""

    bearing: Indices
    span: Floats
    point: Floats
    wrench: Floats

    @classmethod
    def of(cls, site: SearchSite) -> "_Loads":
        bearings, frame = site.bearings, site.placement
        plates = np.flatnonzero(~bearings.is_gathered)
        bearing = np.r_[site.parcels.bearing, plates]
        order = np.argsort(bearing, kind="stable")
        bearing, span = bearing[order], np.vstack([site.parcels.span, np.tile([0.0, 1.0], (len(plates), 1))])[order]
        force, _, moment = bearings.between(bearing, span)
        point = frame.outward(bearings.point(bearing, span.mean(axis=1)))
        wrench = _wrenches(point, force * frame.flip)
        wrench[:, 2] += moment * frame.size * frame.flip.prod()
        return cls(bearing, span, point, wrench)

    def line_at(self, which: Flags, level: float) -> float:
        """Where the resultant of some of them crosses a level."""
        return float(_crossing(self.wrench[which].sum(axis=0), np.array(level)))


class StoreyNodes:
    """`points` has those of each storey in turn, and then each pier's `feet`: one for its pull and one for its thrust.

    `shear` is that of each beam, changed from the elastic as little as balances the pressed pier.
    """

    def __init__(self, site: SearchSite, piers: CoupledPiers) -> None:
        self._site, self._piers, self._loads = site, piers, _Loads.of(site)
        self._inset = float(site.room.for_tie(piers.shear.max() / site.scale)) * site.placement.size
        self._clear = np.diff(np.r_[piers.foot, piers.beams.ravel()])[::2]
        self._pier = piers.pier_of(self._loads.point)
        storey = np.searchsorted(piers.beams[:-1, 1] + _ABOVE_FLOOR * self._clear[1:], self._loads.point[:, 1])
        self._takers = IN_A_STOREY * storey + np.where(self._pier, THRUST, OUTER)
        self._firsts = IN_A_STOREY * np.arange(len(piers.beams))
        self.points, self.feet = np.zeros((IN_A_STOREY * len(piers.beams), 2)), (list[int](), list[int]())
        self.shear = piers.shear / site.scale
        self._place_storeys(np.ravel([self._place_feet(side) for side in (0, 1)]))
        self._first_shares = self._shared_weight()

    def follow_thrust(self, outer: Floats) -> None:
        """Move the pressed pier's nodes to suit the `outer` forces on the other's, which are in the search's frame."""
        outer, feet = outer * self._site.placement.flip, self.feet[0]
        along = outer[:, :1].copy()
        if feet:  # The inner chord slopes to its foot, and so pushes on the first beam.
            rays = self.points[[OUTER, INNER]] - self.points[feet[-1]]
            along[INNER] += rays[1, 0] * np.linalg.lstsq(rays.T, (along[feet].sum(), outer[feet[-1], 1]))[0][1]
        for _ in range(_PASSES):
            self._follow_thrust(along[self._firsts + OUTER], along[self._firsts + INNER])

    @property
    def pieces(self) -> Pieces:
        return Pieces(self._loads.bearing, self._loads.span, self._takers).renumbered(np.arange(len(self.points)))

    @property
    def body_shares(self) -> Floats:
        return centred(self._site, self._site.placement.inward(self.points), self._first_shares)

    def _shared_weight(self) -> Floats:
        """It goes to the chords of one pier, and to the other's line of thrust."""
        loaded, shares = np.ravel(self._firsts[:, None] + (OUTER, INNER, THRUST)), np.zeros(len(self.points))
        every = Pieces(self._loads.bearing, self._loads.span, np.arange(len(loaded)))
        shares[loaded] = body_shares(self._site, self._site.placement.inward(self.points[loaded]), every)
        return shares

    def _place_feet(self, side: int) -> Floats:
        """Returns where the pier's two chords lie: a tie stands over its pull, and a strut has room for its thrust."""
        site, piers, loads, size = self._site, self._piers, self._loads, self._site.placement.size
        own = (loads.point[:, 1] < piers.foot + _AT_THE_FOOT) & (self._pier == side)
        pulled, pressed = own & (loads.wrench[:, 1] < 0), own & (loads.wrench[:, 1] >= 0)
        breadth = size * site.bearings.length[loads.bearing[pressed]] @ np.ptp(loads.span[pressed], axis=1)
        level = piers.foot + float(np.clip(_BASE_HEIGHT * breadth, self._inset, _MOST_BASE_HEIGHT * self._clear[0]))
        room = max(_SPARE_ROOM * size * site.room.at_neck * loads.wrench[pressed, 1].sum(), self._inset)
        insets = np.array([self._inset, -room / _SPARE_ROOM] if side else [room, -room])
        if not side:
            reach = (np.ptp(piers.beams, axis=1).min() - 2 * self._inset) / _FLATTEST - np.ptp(piers.sides[1:3]) / 2
            insets[1] = -max(min(room, reach), self._inset)
        chords = piers.sides[2 * side :][:2] + piers.sense * insets
        for group in (group for group in (pulled, pressed) if group.any()):
            self._takers[group] = len(self.points)
            self.feet[side].append(len(self.points))
            self.points = np.vstack([self.points, (x := loads.line_at(group, level), level)])
            if group is pulled:
                chords[np.abs(chords - x).argmin()] = x
        return np.asarray(chords)

    def _place_storeys(self, chords: Floats) -> None:
        piers, (outer, inner, jamb, far) = self._piers, chords
        top = piers.beams[:, 1] - self._inset
        bottom = np.maximum(piers.beams[:, 0] + self._inset, top - _STEEPEST * abs(jamb - inner) / 2)
        self._for_thrust = np.sort([jamb + _OFF_THE_JAMB * (far - jamb), far])
        on_loads = _crossing(self._loads_on(THRUST), top).clip(*self._for_thrust)
        for node, x, y in (
            (OUTER, outer, bottom),
            (INNER, inner, top),
            (UNDER_HANGER, piers.middle, bottom),
            (OVER_HANGER, piers.middle, top),
            (JAMB, jamb, bottom),
            (THRUST, on_loads, top),
            (LOWER_THRUST, on_loads, bottom),
        ):
            self.points[self._firsts + node] = np.column_stack(np.broadcast_arrays(x, y))

    def _loads_on(self, node: int) -> Floats:
        """The wrench on that node of each storey."""
        return np.asarray((self._takers == (self._firsts + node)[:, None]) @ self._loads.wrench)

    def _follow_thrust(self, on_outer: Floats, on_inner: Floats) -> None:
        """Each node of the pressed pier moves onto the resultant of all that is above it, as far as there is room."""
        inner, jamb, upper, lower = (self.points[self._firsts + node] for node in (INNER, JAMB, THRUST, LOWER_THRUST))
        weights = np.outer(self.body_shares[self._firsts + THRUST], self._site.body * self._site.placement.flip)
        at_top, at_bottom = (_wrenches(each, np.tile([1.0, 0.0], (len(each), 1))) for each in (upper, lower))
        # Each beam's shear comes down a strut from the jamb, which the chords hold back.
        way = np.vstack([self.points[self.feet[1][-1:] or [THRUST]], upper[:-1]]) - jamb
        way /= np.maximum(-way[:, 1:], TINY)
        chords = (jamb - inner)[:, :1] / (inner - jamb)[:, 1:]
        of_shear = _wrenches(jamb, way) - chords * at_top + (chords - way[:, :1]) * at_bottom
        # The lifted pier's diagonal has its storey's shear from the bottom chord, and hands it to the top chord below.
        of_diagonal = np.vstack([np.zeros(3), at_top[:-1]]) - at_bottom
        loads = self._loads_on(THRUST) + _wrenches(upper, weights) + on_inner * at_top
        reaction = self._loads.wrench[np.isin(self._takers, self.feet[1])].sum(axis=0)
        fixed = (loads + on_outer * at_bottom).sum(axis=0) + reaction
        likely = np.r_[self._piers.shear / self._site.scale, (on_outer + on_inner)[::-1].cumsum()[::-1]]
        self.shear, diagonal = self._balancing(np.vstack([of_shear, of_diagonal]), likely, -fixed).reshape(2, -1)
        diagonal = diagonal[:, None]
        on_top = loads - self.shear[:, None] * chords * at_top + np.r_[diagonal[1:], [[0]]] * at_top
        rest = self.shear[:, None] * (of_shear + chords * at_top) + (on_outer - diagonal) * at_bottom
        above = (on_top + rest)[::-1].cumsum(axis=0)[::-1] - on_top - rest
        self.points[self._firsts[:-1] + THRUST, 0] = _crossing(above, upper[:, 1])[:-1].clip(*self._for_thrust)
        self.points[self._firsts + LOWER_THRUST, 0] = _crossing(above + on_top, lower[:, 1]).clip(*self._for_thrust)

    def _balancing(self, effects: Floats, likely: Floats, wanted: Floats) -> Floats:
        """The beams' shears and the diagonals' thrusts that give a wrench, near the `likely` ones; no strut pulls."""
        elastic, sense = likely[: len(self._firsts)], np.repeat([1, self._piers.sense], len(self._firsts))
        freedom, found = np.r_[_SHEAR_FREEDOM * elastic, elastic], likely
        for _ in range(_PASSES):
            found = found + freedom * np.linalg.lstsq(effects.T * freedom, wanted - found @ effects, rcond=None)[0]
            found, freedom = found * (found * sense > 0), freedom * (found * sense > 0)
        return np.asarray(found, float)


def _wrenches(points: Floats, forces: Floats) -> Floats:
    return np.column_stack([forces, cross(points, forces)])


def _crossing(wrenches: Floats, levels: Floats) -> Floats:
    """Where the line of each crosses its level."""
    along, up, moment = wrenches.T
    return np.asarray((moment + levels * along) / np.where(up == 0, TINY, up))
