"""The share of its strength that a bar can develop at each point, from its ends and bends, by the code's lengths.

Bond is even, so the share grows evenly from each end. A bend passes on no more than the concrete inside it bears.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...codes.ec2_bars import SHORT_TAIL
from ...codes.interface import BarEnd, Code
from ...model.cage import BarSet, Bend
from ...model.quantities import Floats
from ...rebar.endings import RIGHT_ANGLE, is_closed

# In mm: the largest bars that are anchored by their turn round another, as an open link and as a closed one.
_OPEN_LINK, _CLOSED_LINK = 16.0, 25.5
# A gentler bend, such as a crank, presses too lightly on the concrete to limit the bar.
_BEARS_FROM = math.radians(44)
_HALVINGS = 7
_LEVEL = math.tan(math.radians(15))
# In right angles: a bend of 135°, less rounding, is a hook and needs half the tail.
_HOOK_FROM = 1.4


@dataclass(frozen=True)
class LegBond:
    """The surroundings of one straight leg, as in `BarEnd`: `to_edge` is the cover in the plane, `to_face` across it.

    `lapped` and `round_a_bar` are for the leg's start and its end, as is the `pressure` of a bearing.
    """

    good_bond: bool
    to_edge: float
    to_face: float
    gap: float
    lapped: tuple[bool, bool] = (False, False)
    round_a_bar: tuple[bool, bool] = (False, False)
    pressure: tuple[float, float] = (0.0, 0.0)


def turns_across(bend: Bend) -> bool:
    """Whether a bend turns through the thickness rather than in the plane."""
    normal = np.cross(bend.start - bend.centre, bend.end - bend.centre)
    return bool(abs(normal[2]) < math.hypot(*normal[:2]))


def straight_parts(bars: BarSet) -> Floats:
    """The ends (legs, 2, 3) of what the bends leave straight of a set's first bar."""
    points = [bars.corners[0], *(point for bend in bars.bends for point in (bend.start, bend.end)), bars.corners[-1]]
    return np.array(points, float).reshape(-1, 2, 3)


def _design_stress(bars: BarSet, code: Code) -> float:
    """Some codes allow a higher stress in level main bars than in any other."""
    sides = np.diff(np.array(bars.corners, float), axis=0)
    longest = sides[np.argmax(np.linalg.norm(sides, axis=1))]
    is_main = bars.role not in ("link", "mesh") and abs(longest[1]) <= _LEVEL * abs(longest[0])
    return (code.tie_stress() if is_main else code.transverse_stress()).value


class AnchoredSet:
    """The bars of one set, each of which may have other surroundings. `stress` is their design strength.

    Bars that harden must be anchored for more than that, and the shares are of the `greatest` stress.
    """

    def __init__(self, bars: BarSet, code: Code) -> None:
        self.bars, self.code, self.stress = bars, code, _design_stress(bars, code)
        self.greatest = self.stress * code.stress_field().hardening
        self.lengths = np.linalg.norm(np.diff(straight_parts(bars), axis=1)[:, 0], axis=1).tolist()
        self.closed, self.across = is_closed(bars), [turns_across(bend) for bend in bars.bends]
        self._profiles: dict[tuple[LegBond, ...], tuple[Floats, Floats]] = {}

    def profile(self, legs: tuple[LegBond, ...]) -> tuple[Floats, Floats]:
        """Distances along a bar, and the share at each; it varies evenly between them."""
        if legs not in self._profiles:
            onwards, back = (np.array(list(self._from_end(legs, end))).T for end in (0, 1))
            back = np.array([back[0, -1] - back[0, ::-1], back[1, ::-1]])
            stations = np.union1d(onwards[0], back[0])
            lead = np.interp(stations, *onwards) - np.interp(stations, *back)
            meet = np.flatnonzero(lead[:-1] * lead[1:] < 0)
            stations = np.union1d(stations, stations[meet] - lead[meet] * np.diff(stations)[meet] / np.diff(lead)[meet])
            self._profiles[legs] = stations, np.minimum(np.interp(stations, *onwards), np.interp(stations, *back))
        return self._profiles[legs]

    def pressed_lengths(self, leg: LegBond) -> tuple[float, float]:
        """The lengths at a leg's two ends over which bond loads it in compression, with no gain from its cover."""
        diameter = self.bars.size.diameter
        setting = BarEnd(self.bars.size, self.stress, "straight", leg.good_bond, diameter, diameter, 2 * diameter)
        start, end = (
            (self.code.lap_length if lapped else self.code.anchorage_length)(setting) for lapped in leg.lapped
        )
        return start.value, end.value

    def _from_end(self, legs: tuple[LegBond, ...], end: int) -> Iterator[tuple[float, float]]:
        """The distance from one end, 0 or 1, and the share that this end lets the bar have there."""
        distance, share = 0.0, 0.0
        for leg in range(len(legs))[:: -1 if end else 1]:
            setting = self._bar_end(legs[leg], end)
            if distance == 0:
                share, full = self._at_free_end(setting, end, lapped=legs[leg].lapped[end])
            else:
                turn = leg if end else leg - 1
                share, full = self._past_bend(turn, legs[leg], end, share, distance)
                distance += self.bars.bends[turn].radius * self.bars.bends[turn].angle
            yield distance, share
            if 0 < (rest := (1 - share) * full) < self.lengths[leg]:
                yield distance + rest, 1.0
            distance, share = distance + max(self.lengths[leg], 1e-6), min(1.0, share + self.lengths[leg] / full)
            yield distance, share

    def _bar_end(self, leg: LegBond, end: int) -> BarEnd:
        cover = min(leg.to_edge, leg.to_face)
        size = self.bars.size
        return BarEnd(size, self.greatest, "straight", leg.good_bond, cover, leg.to_face, leg.gap, leg.pressure[end])

    def _at_free_end(self, setting: BarEnd, end: int, *, lapped: bool) -> tuple[float, float]:
        """The share at the very end, which a head or a welded bar gives, and the length that bond needs for it all."""
        plain = self.code.anchorage_length(setting).value
        fitted = replace(
            setting, form="head" if self.bars.heads[end] else "straight", cross_bar=self.bars.cross_bars[end]
        )
        if fitted != setting:
            return max(0.0, 1 - self.code.anchorage_length(fitted).value / plain), plain
        return 0.0, max(plain, self.code.lap_length(setting).value) if lapped else plain

    def _past_bend(self, turn: int, leg: LegBond, end: int, share: float, behind: float) -> tuple[float, float]:
        """The same where `leg` leaves a bend, which the bar enters with `share` and a length `behind` it."""
        bend, diameter, across = self.bars.bends[turn], self.bars.size.diameter, self.across[turn]
        setting = replace(self._bar_end(leg, end), side_cover=leg.to_edge if across else leg.to_face)
        plain, arc = self.code.anchorage_length(setting).value, bend.radius * bend.angle

        def has_tail(*, link: bool) -> bool:
            # A hook that turns well past a right angle needs half the tail.
            needed = self.code.hook_tail(self.bars.size, link=link).value / (
                2 if bend.angle > _HOOK_FROM * RIGHT_ANGLE else 1
            )
            return bend.angle >= RIGHT_ANGLE and behind >= needed - 0.5

        is_link = (self.closed or across) and diameter <= (_CLOSED_LINK if self.closed else _OPEN_LINK)
        if is_link and (self.closed or (leg.round_a_bar[end] and has_tail(link=True))):
            return 1.0, plain
        ways = [(min(1.0, share + arc / plain, self._borne(turn, setting)), plain)]
        if has_tail(link=False):
            hooked = self.code.anchorage_length(replace(setting, form="bend")).value
            if self.code.anchorage_follows_bends:
                ways.append((min(1.0, (arc + behind) / hooked, self._borne(turn, setting)), hooked))
                ways.append((min(1.0, (arc + SHORT_TAIL * diameter) / hooked), hooked))
            else:
                ways.append((min(1.0, (bend.radius + diameter / 2) / hooked), hooked))
        return min(ways, key=lambda way: (1 - way[0]) * way[1])

    def _borne(self, turn: int, setting: BarEnd) -> float:
        """The share at which the concrete inside a bend is fully used."""
        size, bend = self.bars.size, self.bars.bends[turn]

        def bears(share: float) -> bool:
            needed = self.code.mandrel_for_force(
                size,
                share * self.greatest * size.area / 1e3,
                half_spacing=(setting.gap + size.diameter) / 2,
                side_cover=setting.side_cover,
                turn=math.degrees(bend.angle),
            )
            return needed.value <= self.bars.mandrels[turn]

        if bend.angle < _BEARS_FROM or bears(1.0):
            return 1.0
        share = 0.0
        for halving in range(1, _HALVINGS + 1):
            share += 0.5**halving * bears(share + 0.5**halving)
        return share
