"""Bar sets as they look in the main view: those that hide one another, or go on in one row, have one call-out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from string import ascii_lowercase

import numpy as np

from stm_bridge.geometry.plane import Flags, left, unit
from stm_bridge.model.cage import BarSet
from stm_bridge.model.quantities import Floats

from .spacing import even_stretches, is_same_gap, pitch_of

_SAME_MM = 1.0
# The cosine within which a bend lies in the view's plane, and so is a true arc there; and a bar is level or plumb.
_IN_VIEW, _SQUARE = 0.999, 0.9999
# A bar hides another that is within this share of its diameter.
_HIDES = 0.6
# In mm: bars that start further apart than this are staggered.
STAGGER = 25.0
# A row has a spacing if this share of its bars keep to it, and it is more than so many diameters.
_MOSTLY, _TOUCHING = 0.85, 1.35
# In diameters: a bar that leaves a plane by no more than this lies in it.
WINDING = 3.0
_CORNERS_OF_A_U = 4


def main_mark(mark: str) -> str:
    """Without the letters that tell apart the lengths of a varying mark: 07 for 07a."""
    number = mark.rstrip(ascii_lowercase)
    return number if number.isdigit() else mark


@dataclass(frozen=True, eq=False)
class NumberedBars:
    """Some or all of a set's bars. `numbers` are the places in the cage of the sets that they stand for."""

    bars: BarSet
    numbers: tuple[int, ...]

    def only(self, kept: Flags) -> "NumberedBars":
        offsets = tuple(offset for offset, is_kept in zip(self.bars.offsets, kept, strict=True) if is_kept)
        return replace(self, bars=replace(self.bars, offsets=offsets))


def numbered(sets: Sequence[BarSet]) -> list[NumberedBars]:
    """Each of a cage's sets, whole."""
    return [NumberedBars(bars, (number,)) for number, bars in enumerate(sets)]


@dataclass(frozen=True, eq=False)
class SeenBar:
    """A bar of a set, moved by `shift`, with the ends of its main `leg`. It stands for those that it hides."""

    bars: BarSet
    shift: Floats
    leg: Floats


@dataclass(frozen=True, eq=False)
class CalledUpRun:
    """`numbers` are the places in the cage of the sets that it stands for."""

    sets: tuple[BarSet, ...]
    numbers: tuple[int, ...]

    @property
    def bar(self) -> BarSet:
        return self.sets[0]

    @property
    def count(self) -> int:
        return sum(bars.count for bars in self.sets)

    @cached_property
    def marks(self) -> list[str]:
        return sorted({bars.mark for bars in self.sets}, key=lambda mark: (len(mark), mark))

    @cached_property
    def direction(self) -> Floats:
        """Of the main legs."""
        leg = main_leg(self.bar)
        return unit(leg[1] - leg[0]) if math.dist(*leg) > _SAME_MM else np.array([1.0, 0.0])

    @cached_property
    def axis(self) -> int:
        """The one that the main legs lie nearer to."""
        return int(np.abs(self.direction).argmax())

    @cached_property
    def is_square(self) -> bool:
        return bool(abs(self.direction[self.axis]) >= _SQUARE)

    @cached_property
    def seen(self) -> list[SeenBar]:
        """The bars that show, in order along the run."""
        found = [
            SeenBar(bars, shift, leg + shift)
            for bars, leg in zip(self.sets, map(main_leg, self.sets), strict=True)
            for shift in np.array(list(dict.fromkeys(offset[:2] for offset in bars.offsets)), float)
        ]
        places = self._places(found)
        kept: list[int] = []
        for number in np.argsort(places[:, np.ptp(places, axis=0).argmax()], kind="stable").tolist():
            if not kept or math.dist(places[number], places[kept[-1]]) > _HIDES * self.bar.size.diameter:
                kept.append(number)
        return [found[number] for number in kept]

    def _places(self, bars: Sequence[SeenBar]) -> Floats:
        middles = np.array([bar.leg for bar in bars]).mean(axis=1)
        along = middles @ self.direction
        in_line = len(self.marks) > 1 or self.bar.role == "link" or np.ptp(along) <= STAGGER
        return np.asarray(middles - in_line * np.outer(along, self.direction), float)

    @cached_property
    def legs(self) -> Floats:
        """The main leg of each bar that shows, (k, 2, 2)."""
        return np.array([bar.leg for bar in self.seen])

    @cached_property
    def shifts(self) -> Floats:
        """Where those stand from the first, (k, 2)."""
        places = self._places(self.seen)
        return np.asarray(places - places[0], float)

    @cached_property
    def has_range(self) -> bool:
        """Whether there are several, in one row."""
        arms = self.shifts
        return len(arms) > 1 and bool(np.abs(arms @ left(unit(arms[-1]))).max() <= _SAME_MM)

    @cached_property
    def _distances(self) -> Floats:
        """From the first, square to the bars; or along them, where they follow one another."""
        square = np.abs(self.shifts @ left(self.direction))
        return np.asarray(square if square[-1] > _SAME_MM else np.linalg.norm(self.shifts, axis=1), float)

    @cached_property
    def stretches(self) -> list[range]:
        """The numbers of the seen bars in each evenly spaced part of the row. Bars in no row are single."""
        return even_stretches(self._distances) if self.has_range else [range(k, k + 1) for k in range(len(self.seen))]

    def pitch_in(self, stretch: range) -> float:
        """The spacing of one of the `stretches`, which is nothing for a single bar."""
        return pitch_of(self._distances[stretch]) if len(stretch) > 1 else 0.0

    @cached_property
    def spacing(self) -> float | None:
        """That of every stretch, if they have the same and hold most of the bars."""
        rows = [stretch for stretch in self.stretches if len(stretch) > 1]
        if sum(map(len, rows)) < _MOSTLY * len(self.seen):
            return None
        spacing = self.pitch_in(max(rows, key=len))
        is_even = all(is_same_gap(spacing, self.pitch_in(row)) for row in rows)
        return spacing if is_even and spacing > _TOUCHING * self.bar.size.diameter else None


def main_leg(bars: BarSet) -> Floats:
    """The ends of the first bar's longest leg as it is seen; of those that cross its row, where it has one."""
    corners, offsets = np.array(bars.corners, float)[:, :2], np.array(bars.offsets, float)[:, :2]
    legs, along = np.diff(corners, axis=0), offsets[np.linalg.norm(offsets - offsets[0], axis=1).argmax()] - offsets[0]
    sizes = np.abs(legs @ left(along)) + 1e-3 * np.linalg.norm(legs, axis=1)
    return corners[sizes.argmax() :][:2]


def is_link_seen_edge_on(bars: BarSet) -> bool:
    """Such a link is drawn as one line, without the slight winding that lets its hooks pass."""
    if len(bars.corners) <= _CORNERS_OF_A_U:
        return False
    sizes = np.ptp(np.array(bars.corners), axis=0) / bars.size.diameter
    return bool(sizes[:2].min() <= WINDING < min(sizes[:2].max(), sizes[2]))


def outline_of(bars: BarSet) -> tuple[Floats, list[float]]:
    """The first bar's centre line as it is seen: its points, and the bulge of the piece that follows each."""
    if is_link_seen_edge_on(bars):
        leg, corners = main_leg(bars), np.array(bars.corners, float)[:, :2]
        reach = (corners - leg[0]) @ unit(leg[1] - leg[0])
        return leg[0] + np.outer([reach.min(), reach.max()], unit(leg[1] - leg[0])), [0.0, 0.0]
    points, bulges = [np.array(bars.corners[0])], [0.0]
    for bend in bars.bends:
        normal = np.cross(bend.start - bend.centre, bend.end - bend.centre)
        if abs(normal[2]) > _IN_VIEW * np.linalg.norm(normal):
            points += [bend.start, bend.end]
            bulges += [math.copysign(math.tan(bend.angle / 4), normal[2]), 0.0]
        else:
            points += [bend.point_at(step / 3) for step in range(4)]
            bulges += [0.0] * 4
    seen = np.array([*points, bars.corners[-1]])[:, :2]
    moves_on = np.r_[np.linalg.norm(np.diff(seen, axis=0), axis=1) > 1e-3, True]
    return seen[moves_on], [bulge for bulge, kept in zip([*bulges, 0.0], moves_on, strict=True) if kept]
