"""A tall wall's storeys, gathered so that those which are alike are drawn once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely.affinity import translate

from stm_bridge.model.design import Design
from stm_bridge.model.quantities import Floats
from stm_bridge.model.region import Region

from .rows import runs_of
from .runs import CalledUpRun, NumberedBars, numbered

EVERYWHERE = (-np.inf, np.inf)
# A wall is drawn by storeys if so many are alike, or if it is more than this many mm high.
_TYPICAL, _TALLEST_WHOLE = 3, 20_000.0
# In mm: the most that storeys which differ take in one view.
_TALLEST_PART = 10_000.0
# In mm: a bar that starts this little below a floor is fixed with the storey above it.
_AT_A_FLOOR = 25.0
# In diameters: a bar lies beside the one that it laps, so it may be this far aside in every other storey.
_ASIDE = 1.5
# In mm2: concrete that differs by less is the same.
_SAME_AREA = 100.0


@dataclass(frozen=True, eq=False)
class StoreyGroup:
    """What one elevation shows: the bars that start between two `levels`, and those just `beside` them.

    They are fixed `times` over, in the `storeys` that are numbered from 1 at the foot. A whole member has none.
    """

    bars: tuple[NumberedBars, ...]
    levels: tuple[float, float] = EVERYWHERE
    storeys: tuple[int, ...] = ()
    times: int = 1
    beside: tuple[NumberedBars, ...] = ()

    @cached_property
    def runs(self) -> list[CalledUpRun]:
        return runs_of(self.bars)

    @cached_property
    def runs_beside(self) -> list[CalledUpRun]:
        return runs_of(self.beside)

    def area_in(self, region: Region) -> float:
        """Its share of the concrete, by its height."""
        _, bottom, _, top = region.polygon.bounds
        return float(region.polygon.area * min(1.0, (self.levels[1] - self.levels[0]) / (top - bottom)))

    @property
    def name(self) -> str:
        """Such as STOREYS 2 TO 19."""
        numbers = self.storeys
        if len(numbers) > 2 and len(set(np.diff(numbers))) == 1:
            second = f", {numbers[1]} ..." if numbers[1] - numbers[0] > 1 else " TO"
            return f"STOREYS {numbers[0]}{second} {numbers[-1]}"
        return f"STOREY{'S' * (len(numbers) > 1)} {', '.join(map(str, numbers))}" if numbers else ""


def storey_levels(region: Region) -> list[float]:
    """The foot of the member, each floor within its height, and its top."""
    _, bottom, _, top = region.polygon.bounds
    return [bottom, *sorted(y for y in set(region.floors) if bottom + _AT_A_FLOOR < y < top - _AT_A_FLOOR), top]


def storey_groups(design: Design) -> list[StoreyGroup]:
    """From the foot upwards. Every bar of the cage is in one of them, or is repeated from one."""
    region, sets = design.problem.region, numbered(design.cage.sets)
    levels = storey_levels(region)
    if len(levels) <= _TYPICAL or not sets:
        return [StoreyGroup(tuple(sets))]
    held = _by_storey(sets, levels)
    kinds: list[_StoreyKind] = []
    for number, (bars, span) in enumerate(zip(held, pairwise(levels), strict=True), 1):
        own = _StoreyKind(bars, span, number, region)
        if not any(kind.takes(own) for kind in kinds):
            kinds.append(own)
    if max(len(kind.storeys) for kind in kinds) < _TYPICAL and levels[-1] - levels[0] <= _TALLEST_WHOLE:
        return [StoreyGroup(tuple(sets))]
    groups: list[StoreyGroup] = []
    for group in (kind.group() for kind in kinds):
        last = groups[-1] if groups else None
        goes_on = last and last.times == group.times == 1 and last.levels[1] == group.levels[0]
        if last and goes_on and group.levels[1] - last.levels[0] <= _TALLEST_PART:
            span = last.levels[0], group.levels[1]
            groups[-1] = StoreyGroup(last.bars + group.bars, span, last.storeys + group.storeys)
        else:
            groups.append(group)
    return [replace(group, beside=_beside(group, held, levels)) for group in groups]


def _by_storey(sets: Sequence[NumberedBars], levels: Sequence[float]) -> list[list[NumberedBars]]:
    held: list[list[NumberedBars]] = [[] for _ in levels[1:]]
    for whole in sets:
        feet = min(y for _, y, _ in whole.bars.corners) + np.array(whole.bars.offsets)[:, 1]
        storeys = np.searchsorted(levels[1:-1], feet + _AT_A_FLOOR)
        for storey in np.unique(storeys):
            held[storey].append(whole.only(storeys == storey))
    return held


def _beside(
    group: StoreyGroup, held: Sequence[list[NumberedBars]], levels: Sequence[float]
) -> tuple[NumberedBars, ...]:
    below, above = levels.index(group.levels[0]) - 1, levels.index(group.levels[1])
    return tuple(bars for storey in (below, above) if 0 <= storey < len(held) for bars in held[storey])


class _StoreyKind:
    """A storey, and the others that have been found to be like it."""

    def __init__(self, bars: list[NumberedBars], span: tuple[float, float], number: int, region: Region) -> None:
        self.bars, self.span, self.storeys = bars, span, [number]
        self.numbers = [set(piece.numbers) for piece in bars]
        left, _, right, _ = region.polygon.bounds
        within = shapely.box(left, span[0], right, span[1])
        self.concrete = [translate(piece.shape & within, 0, -span[0]) for piece in region.pieces]
        # By mark, a row for each bar: its piece, which way its bends lie from its middle, and that middle.
        rows: dict[str, list[Floats]] = {}
        for index, piece in enumerate(bars):
            corners, offsets = np.array(piece.bars.corners, float) - (0, span[0], 0), np.array(piece.bars.offsets)
            middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
            towards = (
                np.zeros(3) if piece.bars.role == "link" else corners[1:-1].sum(axis=0) - middle * len(corners[2:])
            )
            constant = np.tile([index, *towards], (len(offsets), 1))
            rows.setdefault(piece.bars.mark, []).append(np.hstack([constant, middle + offsets]))
        self.rows = {mark: np.vstack(own) for mark, own in rows.items()}

    def takes(self, other: "_StoreyKind") -> bool:
        """Whether another storey has the same concrete and bars; if so, this one now stands for it."""
        if {mark: len(own) for mark, own in self.rows.items()} != {mark: len(own) for mark, own in other.rows.items()}:
            return False
        if any((one ^ two).area > _SAME_AREA for one, two in zip(self.concrete, other.concrete, strict=True)):
            return False
        pairs: set[tuple[int, int]] = set()
        for mark, own in self.rows.items():
            apart = np.abs(own[:, None, 1:] - other.rows[mark][:, 1:]).max(axis=2)
            near = _ASIDE * self.bars[int(own[0, 0])].bars.size.diameter
            if max(apart.min(axis=0).max(), apart.min(axis=1).max()) > near:
                return False
            matches = own[apart.argmin(axis=0), 0], other.rows[mark][:, 0]
            pairs.update((int(mine), int(theirs)) for mine, theirs in zip(*matches, strict=True))
        for mine, theirs in pairs:
            self.numbers[mine].update(other.bars[theirs].numbers)
        self.storeys += other.storeys
        return True

    def group(self) -> StoreyGroup:
        bars = (replace(piece, numbers=tuple(own)) for piece, own in zip(self.bars, self.numbers, strict=True))
        return StoreyGroup(tuple(bars), self.span, tuple(self.storeys), len(self.storeys))
