"""Which bars each main view shows, so that none is too busy to read."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stm_bridge.model.design import Design
from stm_bridge.model.quantities import Floats
from stm_bridge.model.region import Region

from .conventions import conventions_of
from .runs import CalledUpRun
from .storeys import EVERYWHERE, StoreyGroup, storey_groups

_WITH_THE_MESH = ("mesh", "edge")
# In runs: past the first, one view is hard to read; and a view is not worth its room for fewer than the other.
_MOST_IN_ONE_VIEW, _FEWEST_IN_A_VIEW = 22, 4
# In mm2: a large wall's view has room for a run in each such area.
_AREA_OF_A_RUN = 3e6
# A trimming bar, which has no range and is mostly typical, counts as this share of a run; so does a further stretch.
_A_TRIMMING_BAR, _A_STRETCH = 0.25, 0.15
# A member whose height or width is within this many thicknesses is no wall: its sections show every layer of bars.
_STOCKY = 6.0
# Past so many runs, bars that are pulled out would not fit on a sheet.
_MOST_PULLED_OUT = 45
# Ties within so many mm are one chord. So many runs in it cannot be told apart, and a wall pulls out up to the last.
_ONE_CHORD, _TOO_MANY_IN_A_CHORD, _MOST_OF_A_WALL = 100.0, 3, 12
# In mm on paper: how far a straight bar is drawn above or below the concrete, before it is broken off.
_STANDS_OUT = 30.0
# In mm: a view of some storeys shows this much past them and their bars.
_PAST_A_STOREY = 150.0


@dataclass(frozen=True, eq=False)
class Elevation:
    """Some `runs` of a `group` of storeys, which `subject` names. A beam's are all `pulled_out` to be called up."""

    region: Region
    group: StoreyGroup
    runs: tuple[CalledUpRun, ...]
    subject: str = ""
    pulled_out: bool = False

    @cached_property
    def _extents(self) -> tuple[Floats, Floats]:
        """The limits of all that it shows; and of all but the ends of plumb legs."""
        bounds = np.reshape(self.region.polygon.bounds, (2, 2))
        bounds[:, 1] = np.clip(bounds[:, 1], *self.group.levels)
        whole, kept = [bounds], [bounds]
        for bars in (piece.bars for piece in self.group.bars):
            corners, offsets = np.array(bars.corners, float)[:, :2], np.array(bars.offsets, float)[:, :2]
            is_kept = np.ones(len(corners), bool)
            is_kept[[0, -1]] = np.abs(corners[[0, -1], 0] - corners[[1, -2], 0]) > 1
            for offset in (offsets.min(axis=0), offsets.max(axis=0)):
                whole.append(corners + offset)
                kept.append(corners[is_kept] + offset)
        one, other = (np.array([points.min(axis=0), points.max(axis=0)]) for points in map(np.vstack, (whole, kept)))
        return one, other

    @cached_property
    def in_lanes(self) -> list[CalledUpRun]:
        """Those that are drawn again: a beam's, or a wall's level ties where several lie over one another."""
        if self.pulled_out:
            return list(self.runs)
        ties = [run for run in self.runs if run.bar.role == "tie" and run.is_square and not run.axis]
        boxes = np.reshape([(run.legs.min(axis=(0, 1)), run.legs.max(axis=(0, 1))) for run in ties], (-1, 2, 2))
        gaps = np.maximum(boxes[:, None, 0], boxes[:, 0]) - np.minimum(boxes[:, None, 1], boxes[:, 1])
        overlap = (gaps[..., 0] < 0) & (gaps[..., 1] < _ONE_CHORD)
        # With those that they lap.
        hidden = overlap @ (overlap.sum(axis=1) >= _TOO_MANY_IN_A_CHORD)
        return [run for run, is_hidden in zip(ties, hidden, strict=True) if is_hidden][:_MOST_OF_A_WALL]

    def limits(self, scale: float) -> Floats:
        """Its lower left and upper right, at full size."""
        whole, kept = self._extents
        limits, outwards = whole.copy(), np.array([-1, 1])
        if self.group.storeys:
            limits[:, 1] += _PAST_A_STOREY * outwards
        else:
            limits[:, 1] = np.clip(whole[:, 1], *kept[:, 1] + _STANDS_OUT * scale * outwards)
        return limits


@dataclass(frozen=True)
class BarsInView:
    """The `runs` of a view that reaches between two `levels` and is built `times` over, and those `above` it.

    Sections have `placed` some of them across. Those `pulled_out` are called up and set out lengthwise there.
    """

    runs: Sequence[CalledUpRun]
    levels: tuple[float, float] = EVERYWHERE
    times: int = 1
    above: Sequence[CalledUpRun] = ()
    placed: Collection[CalledUpRun] = ()
    pulled_out: Collection[CalledUpRun] = ()
    has_every_bar: bool = False


def is_stocky(region: Region) -> bool:
    """Whether it is a beam, a column or the like."""
    return bool(np.ptp(region.outline, axis=0).min() <= _STOCKY * region.thickness)


def elevations_of(design: Design) -> list[Elevation]:
    """Every run is in one of them. The typical storey comes first."""
    region, groups = design.problem.region, storey_groups(design)
    width, height = np.ptp(region.outline, axis=0)
    is_beam = is_stocky(region) and width > height and conventions_of(design.problem).pulls_bars_out
    if is_beam and len(groups) == 1 and len(groups[0].runs) <= _MOST_PULLED_OUT:
        return [Elevation(region, groups[0], tuple(groups[0].runs), pulled_out=True)]
    directions = conventions_of(design.problem).directions
    return [
        Elevation(region, group, tuple(runs), subject)
        for group in sorted(groups, key=lambda group: -group.times)
        for subject, runs in _parted(group.runs, directions, group.area_in(region))
    ]


def _weight(run: CalledUpRun) -> float:
    return _A_TRIMMING_BAR if run.bar.role == "trim" else 1 + _A_STRETCH * (len(run.stretches) - 1)


def _parted(
    runs: Sequence[CalledUpRun], directions: tuple[str, str], area: float
) -> Iterator[tuple[str, Sequence[CalledUpRun]]]:
    """The mesh apart from the main bars, and then each direction apart, as far as is needed."""

    def needs(parts: dict[str, list[CalledUpRun]]) -> bool:
        sizes = [sum(map(_weight, own)) for own in parts.values()]
        return sum(sizes) > max(_MOST_IN_ONE_VIEW, area / _AREA_OF_A_RUN) and min(sizes) >= _FEWEST_IN_A_VIEW

    by_role = {
        subject: [run for run in runs if (run.bar.role in _WITH_THE_MESH) == is_mesh]
        for subject, is_mesh in (("MAIN BARS AND LINKS", False), ("MESH AND EDGE BARS", True))
    }
    for subject, own in by_role.items() if needs(by_role) else [("", list(runs))]:
        by_direction = {
            f"{subject or 'BARS'}, {word}": [run for run in own if run.axis == axis]
            for axis, word in enumerate(directions)
        }
        yield from by_direction.items() if needs(by_direction) else [(subject, own)]
