"""Level and plumb sections through the concrete, and the forces and bars that cross them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ..codes.interface import BarEnd, Code
from ..fe.sampling import Sampler
from ..geometry.plane import AXES, lengths, pair, unit
from ..geometry.thickness import least_thickness
from ..model.cage import BarSet, Cage
from ..model.problem import Problem
from ..model.quantities import Floats, Indices, Point
from ..model.region import Region
from ..model.stress import StressField
from ..model.truss import Truss

# A bar runs along an axis if the cosine of its angle to it is greater: within about 25 degrees.
_RUNS_ALONG = 0.9
# In mm: a line that meets a zone for less only touches it.
_SLIVER = 1.0
# An elastic field crosses a section as this many struts and ties, each the mean of the second number of points.
_STRIPS, _POINTS_IN_A_STRIP = 8, 6


@dataclass(frozen=True)
class LimbCut:
    """A section square to x (`axis` 0) or to y (1), `at` that coordinate, from `low` to `high` on the other axis."""

    axis: int
    at: float
    low: float
    high: float

    @property
    def width(self) -> float:
        return self.high - self.low

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def centre(self) -> Point:
        return pair(self.at * AXES[self.axis] + self.middle * AXES[1 - self.axis])

    def crossed_by(self, starts: Floats, ends: Floats) -> tuple[Indices, Floats]:
        """The indices of the segments that cross it, and how far along each they do."""
        before, after = starts[:, self.axis] - self.at, ends[:, self.axis] - self.at
        (found,) = np.nonzero((before <= 0) != (after <= 0))
        shares = before[found] / (before - after)[found]
        places = starts[found, 1 - self.axis] + shares * (ends - starts)[found, 1 - self.axis]
        within = (self.low <= places) & (places <= self.high)
        return found[within], shares[within]


def cuts_through(concrete: shapely.Geometry, axis: int, at: float) -> list[LimbCut]:
    """Each unbroken part of a whole section, from the low side to the high one."""
    ends = np.reshape(concrete.bounds, (2, 2))
    ends[:, axis] = at
    parts = shapely.get_parts(shapely.line_merge(concrete & shapely.LineString(ends)))
    return [
        LimbCut(axis, at, low, high)
        for low, high in sorted(part.bounds[1 - axis :: 2] for part in parts if part.length)
    ]


def even_parts(cut: LimbCut, region: Region) -> list[tuple[LimbCut, float]]:
    """A section in its parts of one thickness, each with that thickness."""
    if not region.zones:
        return [(cut, region.thickness)]
    crossed = ((part, piece) for piece in region.pieces for part in cuts_through(piece.shape, cut.axis, cut.at))
    within = ((replace(cut, low=max(cut.low, p.low), high=min(cut.high, p.high)), piece) for p, piece in crossed)
    return [(part, piece.thickness) for part, piece in within if part.width > _SLIVER] or [(cut, region.thickness)]


def thickness_along(start: Floats, end: Floats, region: Region) -> float:
    """The least on a line."""
    return least_thickness(region, shapely.LineString([start, end]))


@dataclass(frozen=True, eq=False)
class Thrusts:
    """The members that cross a section: where, their compression and shear on it in kN, their lengths and widths."""

    places: Floats
    forces: Floats
    shears: Floats
    lengths: Floats
    widths: Floats

    @property
    def total(self) -> float:
        return float(self.forces.sum())

    @property
    def pull(self) -> float:
        """Of the ties alone."""
        return float(-self.forces[self.forces < 0].sum())

    def moment_about(self, place: float) -> float:
        """In kNm, positive where it compresses the high side."""
        return float(self.forces @ (self.places - place)) / 1e3


class MemberForces:
    """A truss, ready to be cut."""

    def __init__(self, truss: Truss) -> None:
        self._ends = np.array([truss.ends(member) for member in truss.members], float).reshape(-1, 2, 2)
        self._forces = np.array([member.force for member in truss.members], float)
        self._widths = np.array([member.width or 0.0 for member in truss.members], float)

    def across(self, cut: LimbCut) -> Thrusts:
        found, shares = cut.crossed_by(self._ends[:, 0], self._ends[:, 1])
        starts, runs = self._ends[found, 0], self._ends[found, 1] - self._ends[found, 0]
        places = starts[:, 1 - cut.axis] + shares * runs[:, 1 - cut.axis]
        forces = -self._forces[found] * np.abs(unit(runs)[:, cut.axis])
        shears = forces * runs[:, 1 - cut.axis] / runs[:, cut.axis]
        return Thrusts(places, forces, shears, lengths(runs), self._widths[found])


class ElasticForces:
    """An elastic field, ready to be cut: it stands for the truss of a member that has none."""

    def __init__(self, field: StressField, region: Region) -> None:
        self._sampler, self._region = Sampler(field, region), region

    def across(self, cut: LimbCut) -> Thrusts:
        count = _STRIPS * _POINTS_IN_A_STRIP
        places = (cut.low + (np.arange(count) + 0.5) / count * cut.width).reshape(_STRIPS, -1)
        points = cut.at * AXES[cut.axis] + places[..., None] * AXES[1 - cut.axis]
        areas = self._region.thickness_at(points) * cut.width / count
        forces = -(self._sampler.at(points) * areas[..., None]).sum(axis=1) / 1e3
        widths = np.full(_STRIPS, cut.width / _STRIPS)
        return Thrusts(places.mean(axis=1), forces[:, cut.axis], forces[:, 2], np.zeros(_STRIPS), widths)


InnerForces = MemberForces | ElasticForces


@dataclass(frozen=True, eq=False)
class SectionSteel:
    """Bars in a section, by their distances from its middle along the section and through the thickness."""

    in_plane: Floats
    through: Floats
    areas: Floats


class CageBars:
    """A cage, ready to be cut. A bar counts in part where it is nearer to its end than its anchorage length."""

    def __init__(self, cage: Cage, problem: Problem, code: Code) -> None:
        self.cage, self.problem, self.code = cage, problem, code

    @cached_property
    def _pieces(self) -> Floats:
        """A row for each straight piece: both its ends, the bar's length before and after it, area and anchorage."""
        return np.vstack([np.empty((0, 10)), *map(self._pieces_of, self.cage.sets)])

    def _pieces_of(self, bars: BarSet) -> Floats:
        cover, paths = self.problem.cover, bars.paths
        end = BarEnd(bars.size, self.code.tie_stress().value, "straight", True, cover, cover, 2 * cover)
        anchorage = self.code.anchorage_length(end).value
        travelled = np.r_[0, np.linalg.norm(np.diff(bars.path, axis=0), axis=1).cumsum()]
        before, after = travelled[:-1] + anchorage * bars.heads[0], travelled[-1] - travelled[1:]
        own = np.c_[before, after + anchorage * bars.heads[1], np.tile((bars.size.area, anchorage), (len(after), 1))]
        return np.hstack([paths[:, :-1].reshape(-1, 3), paths[:, 1:].reshape(-1, 3), np.tile(own, (bars.count, 1))])

    def across(self, cut: LimbCut) -> SectionSteel:
        found, shares = cut.crossed_by(self._pieces[:, :3], self._pieces[:, 3:6])
        pieces = self._pieces[found]
        starts, runs, (before, after, area, anchorage) = pieces[:, :3], pieces[:, 3:6] - pieces[:, :3], pieces[:, 6:].T
        points, length = starts + shares[:, None] * runs, np.linalg.norm(runs, axis=1)
        cosine = np.abs(runs[:, cut.axis]) / length
        developed = np.minimum(before + shares * length, after + (1 - shares) * length) / anchorage
        areas = area * np.minimum(developed, 1) * cosine * (cosine > _RUNS_ALONG)
        return SectionSteel(
            points[:, 1 - cut.axis] - cut.middle, points[:, 2] - self.problem.region.faces_at(cut.centre).mean(), areas
        )

    def through(self, z: float, near: shapely.Geometry) -> float:
        """The area that runs through the thickness across the plane at `z`, within a shape. Links count in full."""
        starts, ends, areas = self._pieces[:, :3], self._pieces[:, 3:6], self._pieces[:, 8]
        runs_through = np.abs(ends - starts)[:, 2] > _RUNS_ALONG * np.linalg.norm(ends - starts, axis=1)
        crosses = runs_through & ((starts[:, 2] <= z) != (ends[:, 2] <= z))
        return float(areas[crosses] @ shapely.intersects_xy(near, (starts + ends)[crosses, :2] / 2))
