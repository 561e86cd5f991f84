"""A cage in the making: the order of its layers, and the bars fixed so far."""

import copy
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely

from .. import limits
from ..codes.interface import Code
from ..geometry.edges import Outline
from ..geometry.plane import AXES
from ..loads.joints import StarterDemand
from ..model.cage import BarSet
from ..model.materials import BarSize
from ..model.problem import Problem
from ..model.quantities import Floats, Segment
from ..progress import Progress, heartbeat
from ..rebar.sections import PlacedBars
from ..truss.sizing.tie_bands import MeshChoice, usable_sizes
from .edges import free_edges
from .plan import CagePlan, PartLinks
from .shapes import merged, round_up
from .space import TakenSpace
from .symmetry import Mirror

THROUGH = np.array([0.0, 0.0, 1.0])
TOO_MANY_BARS = "Design the region in parts, with `cuts` where the member goes on."
# A cage of more sizes than this invites mistakes.
MOST_SIZES = 5
# In mm: lengths are ordered in these steps, with US bars in two inches.
_METRIC_STEP, _INCH_STEP = 50.0, 50.8
# In mm: how much further in a hook may be put, for the cover that spares it links of its own.
_MORE_COVER = (0.0, 5.0, 10.0, 15.0, 20.0, 30.0)
# In mm: a bar runs along a part where it lies in it for more than this.
_ALONG_A_PART = 100.0
# Bars meet a joint square within this cosine, and serve a length of it within the second figure in mm.
_SQUARE, _BY_A_JOINT = 0.9999, 100.0
# In mm: allows for the chords that stand for bends and rounded corners.
_COVER_ROUNDING = 0.2


def at(point: Floats, z: float = 0.0) -> Floats:
    """A point or vector of the plane in three dimensions."""
    return np.array([point[0], point[1], z])


def forwards(direction: Floats) -> Floats:
    """A direction or its reverse, whichever runs rightwards or else upwards, so that like bars are of one shape."""
    return direction if (round(direction[0], 6), direction[1]) > (0, 0) else -direction


class CageSite:
    """From each face inwards lie the cover, the mesh and links of the outer direction, the other mesh, and the core.

    Links and U-bars cross the thickness within the `shell` along the edges, and all other bars stay inside it.
    """

    def __init__(self, problem: Problem, code: Code, plan: CagePlan, mirror: Mirror | None, progress: Progress) -> None:
        self.problem, self.code, self.plan, self.link, self.mirror = problem, code, plan, plan.link, mirror
        self.thickness, self.sizes = problem.region.thickness, usable_sizes(problem)
        self.shell, self.outer, self.floors = (
            problem.cover + plan.link.diameter,
            AXES[plan.outer],
            problem.region.floors,
        )
        self.step = _INCH_STEP if problem.steel.series == "us" else _METRIC_STEP
        self.placed, self.space = PlacedBars(problem, code), TakenSpace()
        self.room, self.development = self.placed.room, self.placed.development
        # A cage that is laid round other bars may draw its turns back from an edge.
        self.progress, self.is_crowded = progress, False
        # Round a thicker piece, the rest of the member.
        self.beyond: shapely.Geometry = shapely.Polygon()
        self.edges = free_edges(self.room)
        self.sets: list[BarSet] = []
        # The shapes of the tie bars that lap with one another.
        self.lapping: set[tuple[object, ...]] = set()
        # The edges through which starters may leave, and what must cross them.
        self.joints: tuple[Segment, ...] = ()
        self.starter_needs: list[StarterDemand] = []

    def add(self, sets: Iterable[BarSet]) -> None:
        sets = merged(sets)
        count = sum(bars.count for bars in (*self.sets, *sets))
        limits.require_within(count, limits.BARS, "bars so far", remedy=TOO_MANY_BARS)
        for bars in sets:
            self.space.add(bars, self.gap(bars.size))
        self.sets += sets
        self.placed = self.placed.with_sets(sets)

    def so_far(self) -> tuple[list[BarSet], PlacedBars, TakenSpace]:
        """The bars that are fixed, for `go_back`."""
        return list(self.sets), self.placed, copy.copy(self.space)

    def go_back(self, so_far: tuple[list[BarSet], PlacedBars, TakenSpace]) -> None:
        """Take out the bars that were fixed since."""
        self.sets, self.placed, self.space = so_far

    def add_first_that_fit(self, choices: Sequence[Iterator[list[BarSet]]]) -> list[int]:
        """Fix the first of each list of choices that fits, and return which lists had none. The lists lie apart."""
        waiting, left_over = list(enumerate(choices)), []
        while waiting:
            tried = [(number, others, next(others, None)) for number, others in waiting]
            left_over += [number for number, _, sets in tried if sets is None]
            live = [(number, others, sets) for number, others, sets in tried if sets is not None]
            fits = self.fitting([sets for _, _, sets in live])
            self.add(bars for (_, _, sets), holds in zip(live, fits, strict=True) if holds for bars in sets)
            waiting = [(number, others) for (number, others, _), holds in zip(live, fits, strict=True) if not holds]
        return left_over

    def sizes_in_use(self) -> set[BarSize]:
        """With that of the corner bars, which may be still to come."""
        return {self.plan.corner_bar, *(bars.size for bars in self.sets)}

    def mesh_along(self, direction: Floats) -> MeshChoice:
        """That of the nearer axis."""
        return self.plan.mesh[int(abs(direction[1]) > abs(direction[0]))]

    def link_along(self, direction: Floats) -> BarSize:
        """The size of a link that is none of the mesh's: no larger than the outer layer's."""
        sizes = self.mesh_along(direction).size, self.mesh_along(self.outer).size
        return min(sizes, key=lambda size: size.diameter)

    def links_across(self, start: Floats, end: Floats) -> PartLinks | None:
        """Those of the part that a line between two points crosses from side to side."""
        middle = (start + end) / 2
        for links in self.plan.parts:
            limb = links.part.limb
            if abs(start - end)[limb.axis] < 1e-3 and limb.start <= middle[limb.axis] <= limb.end:
                low, high = limb.sides_at(float(middle[limb.axis]))
                if (
                    low
                    < min(start @ limb.across, end @ limb.across)
                    < max(start @ limb.across, end @ limb.across)
                    < high
                ):
                    return links
        return None

    def runs_along_a_part(self, start: Floats, end: Floats) -> bool:
        """Whether a bar between two points runs along a beam or a column, whose links must then enclose it."""
        line, (runs, rises) = shapely.LineString([start, end]), np.abs(end - start)
        limbs = (links.part.limb for links in self.plan.parts if links.enclose)
        return any(limb.axis == (rises > runs) and (line & limb.polygon).length > _ALONG_A_PART for limb in limbs)

    def needs_starters(self, point: Floats, inward: Floats) -> bool:
        """At a point of an edge, and running this way."""
        square = [(need.start, need.end) for need in self.starter_needs if inward @ need.inward > _SQUARE]
        return bool(shapely.MultiLineString(square).dwithin(shapely.Point(point), _BY_A_JOINT))

    def is_in_a_nib(self, point: Floats) -> bool:
        """In a corbel or a dapped end."""
        nibs = [links.part.limb.polygon for links in self.plan.parts if not links.enclose]
        return bool(shapely.contains_xy(nibs, *point).any())

    def runs_up_a_column(self, start: Floats, end: Floats) -> bool:
        runs, rises = np.abs(end - start)
        return bool(rises > runs) and self.runs_along_a_part(start, end)

    def is_outer(self, direction: Floats) -> bool:
        return bool(abs(direction @ self.outer) > 1 - 1e-6)

    def is_second(self, direction: Floats) -> bool:
        return bool(abs(direction @ self.outer) < 1e-3)

    def gap(self, size: BarSize) -> float:
        return self.placed.clear_gap(size)

    def mandrel(self, size: BarSize) -> float:
        return self.code.least_mandrel(size).value

    def inside_shell(self, size: BarSize, *, square: bool = False) -> Outline:
        """Where a bar's centre line may lie, clear of the bars that cross the thickness."""
        return self.room.inset(self.inset(size) + _COVER_ROUNDING, square=square)

    def cover(self, size: BarSize) -> float:
        """The project's, or more where a large bar needs it for its bond."""
        rule = self.code.cage_rules.least_cover(size)
        return max(self.problem.cover, rule.value if rule else 0.0)

    def inset(self, size: BarSize) -> float:
        """From an edge or a face to the centre line of a bar that lies just inside the links."""
        return max(self.shell, self.cover(size)) + size.diameter / 2

    def turn_inset(self, size: BarSize) -> float:
        """From an edge to the centre line of a bar that crosses the thickness along it."""
        return max(self.shell - size.diameter / 2, self.cover(size) + size.diameter / 2)

    def outermost(
        self,
        size: BarSize,
        direction: Floats,
        *,
        enclosed: bool = False,
        bent_in_plane: bool = False,
        headed: bool = False,
    ) -> float:
        """The least z of a bar: in its direction's layer of the mesh if it fits there, else in the core.

        A bar that is `enclosed` by links stays inside them, whichever layer they are in.
        """
        if headed:
            # A head needs two diameters of cover to its bar.
            return max(self.core(size), 2.5 * size.diameter + 1)
        if self.is_outer(direction) and size.diameter <= self.link.diameter and not (bent_in_plane or enclosed):
            return self.turn_inset(size)
        if self.is_second(direction) and not bent_in_plane:
            return self.inset(size)
        return self._for_a_hook(size) if bent_in_plane else self.core(size)

    def _for_a_hook(self, size: BarSize) -> float:
        """Deep enough to need no close links round it, where the code asks for them and the member has room."""
        rules, covers = self.code.cage_rules, self.core(size) - size.diameter / 2 + np.array(_MORE_COVER)
        enough = (cover for cover in covers.tolist() if not rules.hook_link_spacing(size, (self.shell, cover)))
        z = next(enough, covers[0]) + size.diameter / 2
        return float(z if z < self.thickness / 3 else self.core(size))

    def core(self, size: BarSize) -> float:
        return max(self.shell + self.plan.mesh[1 - self.plan.outer].size.diameter + size.diameter / 2, self.inset(size))

    def safe_length(self, size: BarSize, *, good_bond: bool, lapped: bool = False) -> float:
        """A full anchorage or lap wherever the bar has its cover and gaps, so that later bars cannot spoil it."""
        crowded = self.placed.crowded(size, good_bond=good_bond, lapped=lapped)
        return round_up(self.development.full_length(size, crowded) + 5, self.step)

    def good_bond(self, start: Floats, end: Floats) -> bool:
        """Along a bar between two points."""
        length = float(np.linalg.norm(end - start))
        return self.placed.surroundings(start, (end - start) / length, length)[0]

    def has_cover(self, bars: BarSet) -> list[bool]:
        """For each bar of a set, whether it keeps its cover from the faces and, but for a starter, from the edges."""
        paths = self.space.path_of(bars, self.gap(bars.size)) + np.array(bars.offsets)[:, None]
        least = self.cover(bars.size) + bars.size.diameter / 2 - _COVER_ROUNDING
        within = shapely.covers(self.room.inset(least).polygon, shapely.linestrings(paths[..., :2]))
        within |= bars.role == "starter"
        depths = np.minimum(paths[..., 2], self.thickness - paths[..., 2]).min(axis=1)
        return [bool(holds) for holds in within & (depths >= least)]

    def fitting(self, choices: Sequence[Sequence[BarSet]], *, spaced: bool = True) -> list[bool]:
        """Whether all the bars of each choice have their cover and are clear of those fixed, by a gap if `spaced`."""
        heartbeat(self.progress)
        # Bars of one shape are tried together, each with the number of the choice that it belongs to.
        owners: dict[tuple[object, ...], tuple[list[BarSet], list[int]]] = {}
        for number, sets in enumerate(choices):
            for bars in sets:
                alike, numbers = owners.setdefault((bars.size, bars.corners, bars.mandrels, bars.role), ([], []))
                alike.append(bars)
                numbers += [number] * bars.count
        fits = [True] * len(choices)
        for alike, numbers in owners.values():
            first = alike[0]
            offsets = tuple(offset for bars in alike for offset in bars.offsets)
            bars = BarSet("", first.size, first.role, first.corners, first.mandrels, offsets)
            blocked = self.space.blocked(bars, self.gap(bars.size) * spaced)
            for number, covered, clashes in zip(numbers, self.has_cover(bars), blocked, strict=True):
                fits[number] &= covered and not clashes
        return fits
