"""The force that the bars in a tie's band can carry, at each section where it may be least."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..geometry.plane import left
from ..model.materials import BarSize
from .development import Anchorage, BondSetting
from .endings import Ending
from .legs import BarAtSection
from .sections import BarSection, PlacedBars
from .tie_spans import Splice, TieSpan

# How far bars may be out of place, in mm.
_FIXING = 10.0
# Of half the band: how far the bars' resultant may lie from the axis.
_OFF_CENTRE = 0.1


def centring_tolerance(half_band: float, size: BarSize) -> float:
    """How far the bars' resultant may lie from the tie's axis: 5 % of the band, half a bar, or 10 mm for fixing."""
    return max(_FIXING, _OFF_CENTRE * half_band, size.diameter / 2 + 0.1)


def centred(offsets: Sequence[float], strengths: Sequence[float], tolerance: float) -> list[float]:
    """The most of each strength that can be used with the resultant within `tolerance` of the axis."""
    used = list(strengths)
    moment = sum(offset * strength for offset, strength in zip(offsets, used, strict=True))
    side, excess = math.copysign(1, moment), abs(moment) - tolerance * sum(used)
    for bar in sorted(range(len(used)), key=lambda bar: -side * offsets[bar]):
        lever = side * offsets[bar] - tolerance
        if excess <= 0 or lever <= 0:
            break
        unused = min(used[bar], excess / lever)
        used[bar], excess = used[bar] - unused, excess - unused * lever
    return used


def between_faces(bars: Sequence[BarAtSection], strengths: Sequence[float], thickness: float) -> list[float]:
    """The most of each strength that can be used with the resultant in the middle third of the thickness."""
    return centred([bar.z - thickness / 2 for bar in bars], strengths, thickness / 6)


@dataclass(frozen=True)
class Hold:
    """What holds a bar on one side of a section: its straight length in its setting, and the stress that they give.

    `part_way` along a lap, the two bars share the force; the lap's length is judged at its ends.
    A bar that is `short_of_node` is given neither length nor ending.
    """

    ahead: bool
    ending: Ending
    straight: float
    setting: BondSetting
    stress: float
    part_way: bool = False
    short_of_node: bool = False


class Station:
    """A section `distance` from a tie's origin: at the edge of a nodal zone (`end` 0 or 1), or where bars stop."""

    def __init__(self, placed: PlacedBars, span: TieSpan, distance: float, end: int | None = None) -> None:
        self.placed, self.span, self.distance, self.end = placed, span, distance, end
        self.point = span.point_at(distance)
        self.section = BarSection(placed, self.point, span.direction, *span.band)
        self.bars = span.own_bars(self.section.bars, self.point)

    def usable(self, stresses: Sequence[float]) -> list[float]:
        """Each bar's force in kN at the given stresses, with the resultant on the axis and in the middle third."""
        forces = [bar.area * stress / 1000 for bar, stress in zip(self.bars, stresses, strict=True)]
        forces = between_faces(self.bars, forces, self.placed.problem.region.thickness)
        if sum(forces) <= 0:
            return forces
        offsets = [bar.offset for bar in self.bars]
        largest = max(
            (bar.size for bar, force in zip(self.bars, forces, strict=True) if force > 0),
            key=lambda size: size.diameter,
        )
        tolerance = centring_tolerance(self.span.half_band, largest)
        moment = sum(offset * force for offset, force in zip(offsets, forces, strict=True))
        excess = abs(moment) / sum(forces) - tolerance
        if excess <= 0:
            return forces
        # Either some bars go unused, or they all work off the axis, on a lever arm no longer than half the band.
        share = max(0.0, 1 - excess / max(self.span.half_band, 1.0))
        return max(centred(offsets, forces, tolerance), [share * force for force in forces], key=sum)

    @cached_property
    def area(self) -> float:
        return 1000 * sum(self.usable([1.0] * len(self.bars)))

    @cached_property
    def holds(self) -> list[list[Hold]]:
        """For each bar, the sides on which its length is not plainly enough."""
        return [[self.hold(bar, ahead) for ahead in sides] for bar, sides in zip(self.bars, self._doubts, strict=True)]

    @cached_property
    def _doubts(self) -> list[list[bool]]:
        return [[ahead for ahead in (False, True) if not self._plainly_holds(bar, ahead)] for bar in self.bars]

    def plainly_carries(self, force: float) -> bool:
        """With only the bars that have ample length both ways, which is quick to tell."""
        full = self.placed.development.full_stress
        return sum(self.usable([0.0 if sides else full for sides in self._doubts])) >= force

    @cached_property
    def stresses(self) -> list[float]:
        """What each bar can develop here."""
        full = self.placed.development.full_stress
        return [min((hold.stress for hold in holds), default=full) for holds in self.holds]

    @cached_property
    def strength(self) -> float:
        return sum(self.usable(self.stresses))

    def anchorage(self, hold: Hold, stress: float) -> Anchorage:
        """What a bar needs and has for a stress."""
        return self.placed.development.anchorage(hold.ending, hold.straight, hold.setting, stress)

    def hold(self, bar: BarAtSection, ahead: bool) -> Hold:
        """A bar is anchored from the edge of the nodal zone that it passes, and lapped where it stops short of it."""
        if not self._reaches_zone(bar, ahead):
            return self._lapped(bar, ahead)
        anchored = self._anchored(bar, ahead)
        if self._to_zone(ahead) < 1 or anchored.stress >= self.placed.development.full_stress:
            return anchored
        return max(anchored, self._lapped(bar, ahead), key=lambda hold: hold.stress)

    def _to_zone(self, ahead: bool) -> float:
        return abs(self.span.critical[ahead] - self.distance)

    def _reaches_zone(self, bar: BarAtSection, ahead: bool) -> bool:
        return bar.straight[ahead] + bar.endings[ahead].lead >= self._to_zone(ahead) - 1e-6

    def _anchored(self, bar: BarAtSection, ahead: bool) -> Hold:
        end, short = self.span.ends[ahead], self._stops_in_zone(bar, ahead)
        ending = Ending(bar.size) if short else bar.endings[ahead]
        straight = 0.0 if short else bar.straight[ahead] - self._to_zone(ahead)
        # A bearing presses on only so much of a longer anchorage.
        pressure = end.pressure * min(1.0, end.bearing / max(straight + ending.beyond, 1.0))
        setting = self.section.setting(bar, ahead, pressure=math.floor(10 * pressure) / 10, lapped=end.cut)
        setting = replace(setting, in_full=True) if end.in_full else setting
        stress = self.placed.development.stress(ending, straight, setting)
        return Hold(ahead, ending, straight, setting, stress, short_of_node=short)

    def _lapped(self, bar: BarAtSection, ahead: bool) -> Hold:
        development, ending = self.placed.development, bar.endings[ahead]
        setting = self.section.setting(bar, ahead, lapped=True)
        straight = bar.straight[ahead] - self.section.lap_loss(bar, ahead)
        if self.end is not None or self._lap_goes_on(bar, ahead):
            stress = development.lapping_stress(bar.size, straight, setting)
            return Hold(ahead, ending, straight, setting, stress, part_way=True)
        return Hold(ahead, ending, straight, setting, development.stress(ending, straight, setting))

    def _lap_goes_on(self, bar: BarAtSection, ahead: bool) -> bool:
        """Whether the section is within a lap: a bar beside this one stops on the other side of it."""
        return any(
            math.hypot(other.offset - bar.offset, other.z - bar.z) < bar.size.diameter + other.size.diameter
            and other.straight[ahead] > bar.straight[ahead] + 1
            and other.straight[not ahead] < bar.straight[not ahead] - 1
            for other in self.bars
        )

    def _plainly_holds(self, bar: BarAtSection, ahead: bool) -> bool:
        if self._stops_in_zone(bar, ahead):
            return False
        # A lap may lose as much as the band is wide.
        if bar.straight[ahead] >= self.placed.ample_length(bar.size) + 2 * self.span.half_band:
            return True
        at_a_node = self._reaches_zone(bar, ahead) and not self.span.ends[ahead].cut
        return at_a_node and self.section.is_anchored_link(bar, ahead)

    def _stops_in_zone(self, bar: BarAtSection, ahead: bool) -> bool:
        """Whether a bar enters a nodal zone but stops or turns short of the node, so that the strut passes it by."""
        ending, tip = bar.endings[ahead], bar.straight[ahead] - self._to_zone(ahead)
        end = self.span.ends[ahead]
        straight_to = end.straight_to(bent_in_plane=ending.form == "bend" and not ending.across)
        if straight_to is not None:
            tip += _FIXING * (ending.form == "bend") - straight_to
        elif ending.form == "bend":
            # The inner rows of bars that are bent round a node have their corners before it.
            inner = 0.0 if ending.across else abs(bar.offset) * ending.to_corner / ending.radius
            tip += ending.to_corner + bar.size.diameter / 2 + inner + _FIXING
        return tip < end.reach and self._reaches_zone(bar, ahead)


def stations(placed: PlacedBars, span: TieSpan) -> list[Station]:
    """The two ends, then the sections just past each place where a bar stops or is shared, up to and in a splice.

    Each bar's strength rises from its ends and then stays level, so the sum is least at one of these.
    """
    first, last = span.critical
    between = sorted({*_stops(placed, span, first, last), *(round(stop, 1) for stop in _beside_rivals(span))})
    return [
        Station(placed, span, first, 0),
        Station(placed, span, last, 1),
        *(Station(placed, span, stop) for stop in between),
        *(station for splice in span.splices for station in _splice_stations(placed, splice)),
    ]


def _stops(placed: PlacedBars, span: TieSpan, first: float, last: float) -> set[float]:
    """Between two distances, those just past where a bar ends in the band, or strays out of it."""
    running, origin = placed.legs.running(span.direction), span.origin @ span.direction
    offsets = running.across - span.origin @ left(span.direction)
    stops = (running.past_ends - origin)[np.abs(offsets) <= span.band[1]].tolist()
    for edge in span.band:
        strays = (offsets[:, 0] < edge) != (offsets[:, 1] < edge)
        for (start, end), (at_start, at_end) in zip(running.along[strays] - origin, offsets[strays], strict=True):
            leaves = start + (end - start) * (edge - at_start) / (at_end - at_start)
            stops.append(leaves + math.copysign(1, edge * (at_end - at_start)))
    return {round(stop, 1) for stop in stops if first < stop < last}


def _splice_stations(placed: PlacedBars, splice: Splice) -> Iterator[Station]:
    """Where bars stop within a lap of the nodal zone."""
    span, (start, end) = splice.span, splice.zone
    at_edges = (placed.legs.crossing(span.point_at(edge), span.direction, *span.band) for edge in splice.zone)
    lap = max((placed.ample_length(bar.size) for bars in at_edges for bar in bars), default=0.0)
    first, last = max(start - lap, span.critical[0]), min(end + lap, span.critical[1])
    return (Station(placed, span, stop) for stop in sorted(_stops(placed, span, first, last)))


def _beside_rivals(span: TieSpan) -> Iterator[float]:
    """Just inside each end of the stretches over which a parallel tie takes some of the bars."""
    first, last = span.critical
    for rival in span.rivals:
        low, high = sorted(float((rival.point_at(s) - span.origin) @ span.direction) for s in (0, rival.length))
        # Ties that meet at a node and part at a small angle do not run side by side.
        margin = 1 + span.half_band * abs(float(rival.direction @ left(span.direction)))
        low, high = max(low, first, 0.0) + margin, min(high, last, span.length) - margin
        yield from (low, high) if low < high else ()


def tie_strength(placed: PlacedBars, span: TieSpan, enough: float = math.inf) -> float:
    """The force in kN that the bars can carry all along a tie, up to what is `enough`."""
    for station in stations(placed, span):
        if not station.plainly_carries(enough):
            enough = min(enough, station.strength)
    return enough
