"""The surroundings of the bars at a section of a plane region: bond, cover and neighbours."""

import copy
import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from ..codes.ec2_bars import lap_distance
from ..codes.interface import Code
from ..geometry.plane import UP, left
from ..geometry.room import Room
from ..model.cage import BarSet
from ..model.materials import BarSize
from ..model.problem import Problem
from ..model.quantities import Floats, Indices
from .development import BondSetting, Development
from .legs import BarAtSection, Legs

# Past this, neither cover nor spacing helps in any code; capping them lets like bars share one calculation.
_AMPLE = 300.0
# A link is turned round a bar that passes through its bend, or within this distance before it.
_NEAR_THE_TURN = 60.0
# Of a larger bend's radius, only this much counts as its turn.
_TIGHT_TURN = 100.0
# A link that turns within this distance of an edge's cover will be given a bar inside it.
_AT_THE_EDGE = 65.0
# In diameters: no hooked bar needs more length than this.
_LONGEST_HOOKED = 30
# In diameters: a bar's bond and cover are judged over this much of its anchorage, and loops this close are lapped.
BONDED, _TOUCHING = 20, 1.5
# The bars that a bar laps with have together at least this share of its area.
_TAKES_THE_LAP = 1 / 3
# In mm: a bar that ends this near to a section still narrows the gaps there.
_JUST_SHORT = 3.0


class PlacedBars:
    """Bars in their concrete. While a cage is being built, links may count on bars along the `awaited` edges."""

    def __init__(self, problem: Problem, code: Code) -> None:
        self.problem, self.code = problem, code
        self.sets: tuple[BarSet, ...] = ()
        # Where this is only the web of a member with zones, `member` is all of it, and `sets` lie in its z.
        self.member = problem
        self.awaited: shapely.Geometry | None = None
        self.room, self.development, self.legs = Room(problem.region), Development(code), Legs()
        self._gaps: dict[float, float] = {}
        self._lengths: dict[float, float] = {}
        self._held: set[tuple[int, ...]] = set()
        self._places: dict[tuple[int, ...], tuple[bool, float]] = {}

    def with_sets(self, sets: Sequence[BarSet]) -> "PlacedBars":
        """The same concrete with more bars in it."""
        more = copy.copy(self)
        more.legs, more._held = self.legs.with_sets(sets), set(self._held)
        more.sets = (*self.sets, *sets)
        return more

    def with_only(self, sets: Sequence[BarSet]) -> "PlacedBars":
        """The same concrete with other bars in it."""
        other = copy.copy(self)
        other.legs, other._held = self.legs.emptied().with_sets(sets), set()
        other.sets = tuple(sets)
        return other

    def clear_gap(self, size: BarSize) -> float:
        if size.diameter not in self._gaps:
            self._gaps[size.diameter] = self.code.clear_gap(size).value
        return self._gaps[size.diameter]

    def ample_length(self, size: BarSize) -> float:
        """A length that anchors or laps a bar wherever it has its cover and its gaps."""
        if size.diameter not in self._lengths:
            worst = self.crowded(size, good_bond=False, lapped=True)
            self._lengths[size.diameter] = self.development.full_length(size, worst)
        return self._lengths[size.diameter]

    def crowded(self, size: BarSize, *, good_bond: bool, lapped: bool = False, holds_bar: bool = False) -> BondSetting:
        """The worst surroundings that a bar can have with its cover and its gaps."""
        cover, gap = self.problem.cover, self.clear_gap(size)
        return BondSetting(good_bond, cover, cover, gap, (gap + size.diameter) / 2, holds_bar=holds_bar, lapped=lapped)

    def surroundings(self, point: Floats, direction: Floats, length: float) -> tuple[bool, float]:
        """Whether bond is good, and the least distance to an edge alongside, over `length` from `point` onwards."""
        here = self._place(point, direction)
        there = self._place(point + length * direction, direction) if length else here
        # A starter leaves the member. What it has in its support is the matter of the joint's own check.
        there = there if there[1] else here
        return here[0] and there[0], min(here[1], there[1])

    def _place(self, point: Floats, direction: Floats) -> tuple[bool, float]:
        slope = math.degrees(math.atan2(abs(direction[1]), abs(direction[0])))
        key = round(point[0]), round(point[1]), round(1000 * direction[0] * direction[1]), round(slope)
        if key not in self._places:
            below, above = self.room.whole.reach(point, UP)
            beside = (below, above) if slope < 0.01 else self.room.whole.reach(point, left(direction))
            good = self.code.good_bond(slope=round(slope, 3), concrete_below=below, concrete_above=above)
            self._places[key] = good, min(*beside, _AMPLE)
        return self._places[key]

    def holds_bar(self, turn: Floats, direction: Floats, radius: float) -> bool:
        """Whether a bar passes inside the turn of a link whose leg, running in `direction`, has its corner here."""
        key = tuple(round(value) for value in (*turn.tolist(), *(100 * direction).tolist()))
        if key not in self._held and self._passes_inside(turn, direction, radius):
            self._held.add(key)
        return key in self._held or self._awaits_edge_bar(turn, direction)

    def _awaits_edge_bar(self, turn: Floats, direction: Floats) -> bool:
        if self.awaited is None:
            return False
        to_edge = self.room.whole.reach(turn[:2], direction)[1]
        near = to_edge < self.problem.cover + _AT_THE_EDGE
        return bool(near and self.awaited.dwithin(shapely.Point(turn[:2] + to_edge * direction), 1))

    def _passes_inside(self, turn: Floats, direction: Floats, radius: float) -> bool:
        (starts, ends), middle, sideways = self.legs.in_plane, self.problem.region.thickness / 2, left(direction)
        first, second = (starts[:, :2] - turn[:2]) @ sideways, (ends[:, :2] - turn[:2]) @ sideways
        passes = (first * second <= 1) & (np.abs(first - second) > 1)
        passes &= np.abs(starts[:, 2] - middle) < abs(turn[2] - middle)
        fractions = first[passes] / (first[passes] - second[passes])
        crossings = starts[passes, :2] + fractions[:, None] * (ends[passes, :2] - starts[passes, :2])
        back = (turn[:2] - crossings) @ direction
        return bool(((back > 1) & (back < min(radius, _TIGHT_TURN) + _NEAR_THE_TURN)).any())


class BarSection:
    """The bars that cross a section in one direction, between two offsets from a point."""

    def __init__(self, placed: PlacedBars, point: Floats, direction: Floats, low: float, high: float) -> None:
        self.placed, self.point, self.direction = placed, point, direction
        self.bars = placed.legs.crossing(point, direction, low, high)
        self._window = low - _AMPLE, high + _AMPLE

    @cached_property
    def _near(self) -> tuple[Indices, Floats, Floats]:
        """As `Legs.at`, for the bars in and beside the section, with those that end just short of it."""
        found, offsets, depths = self.placed.legs.at(self.point, self.direction, slack=_JUST_SHORT)
        near = (self._window[0] < offsets) & (offsets < self._window[1])
        return found[near], offsets[near], depths[near]

    @cached_property
    def _neighbours(self) -> list[tuple[float, float, float]]:
        """The offset, z and diameter of each of those bars."""
        legs, (found, offsets, depths) = self.placed.legs, self._near
        diameters = legs.diameters[legs.running(self.direction).legs[found]]
        return list(zip(offsets.tolist(), depths.tolist(), diameters.tolist(), strict=True))

    def _clearances(self, bar: BarAtSection) -> list[float]:
        """The clear distances to the other bars, least first."""
        radius = bar.size.diameter / 2
        gaps = [math.hypot(y - bar.offset, z - bar.z) - radius - other / 2 for y, z, other in self._neighbours]
        return sorted(gaps)[1:]

    def lap_loss(self, bar: BarAtSection, ahead: bool) -> float:
        """What a lap loses by the distance to the nearest bars that run on further."""
        legs, sense = self.placed.legs, 1 if ahead else -1
        found, offsets, depths = self._near
        running = legs.running(self.direction)
        further = (
            sense * (running.extents[found, int(ahead)] - self.point @ self.direction)
            > bar.straight[ahead] + bar.endings[ahead].lead + 1
        )
        if not further.any():
            # The lap is over, and was measured where the other bar stopped.
            return 0.0
        others = running.legs[found[further]]
        distances = np.hypot(offsets[further] - bar.offset, depths[further] - bar.z) - legs.diameters[others] / 2
        # A thin bar close by does not stand for one further off that takes most of the force.
        order = distances.argsort()
        enough = min(
            int(np.searchsorted(legs.areas[others[order]].cumsum(), _TAKES_THE_LAP * bar.size.area)), len(order) - 1
        )
        apart = float(distances[order[enough]]) - bar.size.diameter / 2
        return max(0.0, apart - lap_distance(bar.size.diameter))

    def setting(self, bar: BarAtSection, ahead: bool, *, pressure: float = 0.0, lapped: bool = False) -> BondSetting:
        """The surroundings of a bar ahead of the section, or behind it."""
        placed, ending, radius = self.placed, bar.endings[ahead], bar.size.diameter / 2
        direction = self.direction if ahead else -self.direction
        point = self.point + bar.offset * left(self.direction)
        good, to_edge = placed.surroundings(
            point, direction, min(abs(bar.straight[ahead]) / 2, BONDED * bar.size.diameter)
        )
        to_face = min(bar.z, placed.problem.region.thickness - bar.z, _AMPLE)
        # A bar nearer than the least gap is lapped with this one, or else fails the check of gaps.
        least = placed.clear_gap(bar.size) - 1
        gap = next((max(gap, least + 1) for gap in self._clearances(bar) if gap >= least), _AMPLE)
        cover, side_cover = min(to_edge, to_face) - radius, (to_edge if ending.across else to_face) - radius
        sizes = (max(1, math.floor(value + 0.01)) for value in (cover, side_cover, min(gap, _AMPLE)))
        cover, side_cover, gap = sizes
        if ending.form != "bend" or lapped:
            return BondSetting(good, cover, side_cover, gap, pressure=pressure, lapped=lapped)
        half_spacing, nested = self._other_bends(bar, ahead)
        rule = placed.code.cage_rules.hook_link_spacing(bar.size, (to_edge - radius, to_face - radius))
        unlinked = rule is not None and not self._is_enclosed(bar, ahead, rule.value)
        bends = half_spacing, pressure, nested, self.holds_bar(bar, ahead)
        return BondSetting(good, cover, side_cover, gap, *bends, unlinked_hook=unlinked)

    def _is_enclosed(self, bar: BarAtSection, ahead: bool, spacing: float) -> bool:
        """Whether links cross a bar at no more than a spacing, from the section to its bend."""
        sideways, sense = left(self.direction), 1 if ahead else -1
        length = min(bar.straight[ahead], _LONGEST_HOOKED * bar.size.diameter)
        crossing = self.placed.legs.running(sideways)
        level = self.point @ sideways + bar.offset
        near = (crossing.along[:, 0] - _NEAR_THE_TURN < level) & (level < crossing.along[:, 1] + _NEAR_THE_TURN)
        near &= ~self.placed.legs.free_ends[crossing.legs].all(axis=1)
        to_bend = bar.straight[ahead] + sense * (crossing.across[near, 0] + self.point @ self.direction)
        return bool(np.diff(np.sort([0.0, *to_bend.clip(0, max(length, 0.0)), length])).max() <= spacing + 1)

    def holds_bar(self, bar: BarAtSection, ahead: bool) -> bool:
        """Whether a bar turns across the thickness round another, as a link does."""
        ending, direction = bar.endings[ahead], self.direction if ahead else -self.direction
        if not ending.across:
            return False
        x, y = self.point + bar.offset * left(self.direction) + (bar.straight[ahead] + ending.radius) * direction
        return self.placed.holds_bar(np.array([x, y, bar.z]), direction, ending.radius)

    def is_anchored_link(self, bar: BarAtSection, ahead: bool) -> bool:
        """Whether a bar is fully anchored by its turn round another, however crowded it is: a quick and common case."""
        ending, development = bar.endings[ahead], self.placed.development
        if not ending.across:
            return False
        as_link = self.placed.crowded(bar.size, good_bond=False, holds_bar=True)
        is_full = development.stress(ending, -ending.lead, as_link) >= development.full_stress
        return is_full and self.holds_bar(bar, ahead)

    def _other_bends(self, bar: BarAtSection, ahead: bool) -> tuple[float, int]:
        """Half the distance to the next bend alongside this bar's, and the number that share its plane."""
        across, nearest, nested = bar.endings[ahead].across, 2 * _AMPLE, 0
        for other in self.bars:
            ending = other.endings[ahead]
            if ending.form != "bend" or ending.across != across:
                continue
            if abs(other.straight[ahead] - bar.straight[ahead]) > _AMPLE:
                continue
            distance = abs(other.offset - bar.offset) if across else abs(other.z - bar.z)
            # Two loops that touch are the ends of a lap.
            if distance > (_TOUCHING * bar.size.diameter if across else 1):
                nearest = min(nearest, distance)
            else:
                nested += 1
        return math.floor(nearest / 2 + 0.01), 1 if across else nested
