"""Runs: the ties of all load cases that lie along one line and lack bars, and the room that their bars have."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ...geometry.plane import FACING, left
from ...model.materials import STEEL_KG_PER_MM3, BarSize
from ...model.quantities import Floats
from ...rebar.legs import PARALLEL
from ...rebar.tie_spans import SMEARED_REACH, TieEnd, TieSpan
from ...truss.sizing.tie_bands import tie_band
from ..lines import LONGEST_LINK
from ..site import CageSite, forwards
from ..wants import Turn, Want, chord_of

# Ties whose axes are this close are on one line, and bars run on across a gap between ties no longer than this.
_SAME_LINE, _BRIDGED = 15.0, 800.0
# Of its half band: how far off the line a tie past a gap may be, and still have the same bars.
_NEAR_THE_LINE = 0.4
# In mm: about what bars run on past a tie's end. Then the marks that bars along a whole beam are worth.
_ANCHORAGE, _WHOLE_CHORD = 800.0, 4.0
# A node this near to an edge can be reached by a link that turns there.
_BY_AN_EDGE = 500.0


@dataclass(frozen=True)
class Pull:
    """A force to be anchored from the edge of a nodal zone. Distances are outwards from the middle of the run.

    A bend may start no sooner than `bend_from`. The strut comes from the run's left where `side` is positive.
    """

    force: float
    edge: float
    node: float
    bend_from: float
    end: TieEnd
    side: float
    turn: Turn | None

    def straight_to(self, *, bent_in_plane: bool) -> float:
        """How far the bars must run before they bend."""
        past = self.end.straight_to(bent_in_plane=bent_in_plane)
        return self.bend_from if past is None else self.node + past


class TieRun:
    """Ties along one line, with what each lacks. Distances are from its middle, and offsets to its left."""

    def __init__(self, site: CageSite, lacks: dict[Want, float]) -> None:
        self.site, self.lacks = site, lacks
        seed = next(iter(lacks)).span
        self.direction = forwards(seed.direction)
        self.sideways = left(self.direction)
        nodes = [
            (want.span.point_at(s) - seed.origin) @ self.direction for want in lacks for s in (0, want.span.length)
        ]
        self.middle, self.half_length = seed.origin + (min(nodes) + max(nodes)) / 2 * self.direction, np.ptp(nodes) / 2
        self.force = max(lacks.values())
        self.half_band = min(_half_band(want.span) - abs(self._offset(want.span)) for want in lacks)
        self.serves = tuple(sorted({want.span.member.id for want in lacks if not want.is_image}))
        self._offsets: dict[BarSize, tuple[float, float] | None] = {}

    def point_at(self, distance: float, offset: float = 0.0) -> Floats:
        return np.asarray(self.middle + distance * self.direction + offset * self.sideways, float)

    @property
    def outermost_ties(self) -> list[Want]:
        """Those that reach its ends, the heaviest first."""
        reaches = {want: np.abs((want.ends - self.middle) @ self.direction).max() for want in self.lacks}
        at_ends = (want for want, reach in reaches.items() if reach > self.half_length - _SAME_LINE)
        return sorted(at_ends, key=lambda want: -self.lacks[want])

    def _offset(self, span: TieSpan) -> float:
        return float((span.point_at(span.length / 2) - self.middle) @ self.sideways)

    @cached_property
    def pulls(self) -> tuple[list[Pull], list[Pull]]:
        """Towards the start and towards the end, outermost first, without those that an outer one outdoes."""
        return self._pulls(-1), self._pulls(1)

    def _pulls(self, sense: int) -> list[Pull]:
        pulls = []
        for want, lack in self.lacks.items():
            span = want.span
            which = int(sense * (span.direction @ self.direction) > 0)
            node = sense * float((span.point_at(which * span.length) - self.middle) @ self.direction)
            end = span.ends[which]
            side = end.strut_side * float(span.direction @ self.direction)
            pulls.append(
                Pull(lack, node - end.reach, node, node - SMEARED_REACH * span.length, end, side, want.turns[which])
            )
        kept: list[Pull] = []
        for pull in sorted(pulls, key=lambda pull: (-pull.edge, -pull.force)):
            if not kept or pull.force > max(other.force for other in kept) or pull.node > max(o.node for o in kept):
                kept.append(pull)
        return kept

    @cached_property
    def joints(self) -> tuple[float | None, float | None]:
        """How far outwards each end meets a cast support that needs starters, if it does so square and soon."""
        rooms = self.site.room.concrete.reach(self.middle, self.direction)
        start, end = (
            room
            if room - pulls[0].node < _BY_AN_EDGE
            and self.site.needs_starters(self.point_at(sense * room), -sense * self.direction)
            else None
            for pulls, room, sense in zip(self.pulls, rooms, (-1, 1), strict=True)
        )
        return start, end

    @cached_property
    def hangs(self) -> tuple[bool, bool]:
        """Whether each end is that of a hanger or a link: in the outer layer, at a node by an edge with no bearing.

        Where a link can reach from edge to edge, its other end does too, wherever that node lies.
        """
        rooms = self.site.room.whole.reach(self.middle, self.direction)
        start, end = (
            self.site.is_outer(self.direction)
            and not pulls[0].end.pressure
            and room - pulls[0].node < _BY_AN_EDGE
            and joint is None
            for pulls, room, joint in zip(self.pulls, rooms, self.joints, strict=True)
        )
        is_a_link = (start or end) and sum(rooms) <= LONGEST_LINK and self.joints == (None, None)
        return start or is_a_link, end or is_a_link

    @cached_property
    def nibs(self) -> tuple[bool, bool]:
        """Whether each end is at the bearing of a corbel or a dapped end."""
        start, end = (
            bool(pulls[0].end.pressure) and self.site.is_in_a_nib(self.point_at(sense * pulls[0].node))
            for pulls, sense in zip(self.pulls, (-1, 1), strict=True)
        )
        return start, end

    @cached_property
    def usual_lanes(self) -> list[float]:
        """The z of the bars that already run this way."""
        return list(np.unique(self.site.placed.legs.running(self.direction).z[:, 0].round(3)).tolist())

    @cached_property
    def sizes_in_use(self) -> set[BarSize]:
        return self.site.sizes_in_use()

    @cached_property
    def enclosed(self) -> bool:
        return self.site.runs_along_a_part(self.point_at(-self.half_length), self.point_at(self.half_length))

    def outermost(self, size: BarSize, *, bent_in_plane: bool = False, headed: bool = False) -> float:
        """The least z of the run's bars."""
        return self.site.outermost(
            size, self.direction, enclosed=self.enclosed, bent_in_plane=bent_in_plane, headed=headed
        )

    @cached_property
    def edge_ends(self) -> tuple[float, float]:
        """How far outwards lie the two ends of the edge whose chord this is, and where it is none, its own middle.

        A plumb chord ends at the next floor, where lighter bars can take over.
        """
        edges = (edge for edge in self.site.edges if chord_of(edge, list(self.lacks)))
        ends = [float((e.point_at(s) - self.middle) @ self.direction) for e in edges for s in (0, e.length)]
        floors = [floor - float(self.middle[1]) for floor in self.site.floors] if self.direction[1] > FACING else []
        start, end = (
            min([max([0.0, *(sense * s for s in ends)]), *(sense * s for s in floors if sense * s >= pulls[0].node)])
            for sense, pulls in zip((-1, 1), self.pulls, strict=True)
        )
        return start, end

    @cached_property
    def along_an_edge(self) -> bool:
        return min(self.site.room.whole.reach(self.middle, self.sideways)) < self.half_band + self.site.shell

    def lack_between(self, start: float, end: float) -> float:
        """The most that any tie lacks between two distances."""
        middles = {
            want: (want.span.point_at(want.span.length / 2) - self.middle) @ self.direction for want in self.lacks
        }
        within = (
            w for w, middle in middles.items() if abs(middle - (start + end) / 2) < (w.span.length + end - start) / 2
        )
        return max((round(self.lacks[want]) for want in within), default=0.0)

    def offsets_free(self, size: BarSize) -> tuple[float, float] | None:
        """The range of offsets in the band at which a bar has its cover from one nodal zone to the other."""
        if size not in self._offsets:
            self._offsets[size] = self._free_range(size)
        return self._offsets[size]

    def _free_range(self, size: BarSize) -> tuple[float, float] | None:
        half, (start, end) = max(self.half_band, 1.0), (-self.pulls[0][0].edge, self.pulls[1][0].edge)
        band = shapely.Polygon(
            [self.point_at(s, y) for s, y in ((start, -half), (end, -half), (end, half), (start, half))]
        )
        parts = shapely.get_parts(band - self.site.inside_shell(size).polygon)
        blocked = [(shapely.get_coordinates(part) - self.middle) @ self.sideways for part in parts if part.area > 1e-6]
        ranges, reached = [], -half
        for low, high in (*sorted((float(y.min()), float(y.max())) for y in blocked), (half, half)):
            if low > reached + 1e-6:
                ranges.append((reached + 0.01, low - 0.01))
            reached = max(reached, high)
        return min(ranges, key=lambda free: max(free[0], -free[1]), default=None)


def _half_band(span: TieSpan) -> float:
    """Bars stay nearer to their own tie than to any other."""
    apart = (abs(float((rival.origin - span.origin) @ left(span.direction))) for rival in span.rivals)
    return min([span.half_band, *(distance / 2 - 1 for distance in apart)])


def rises_from_a_joint(site: CageSite, want: Want) -> bool:
    """Whether a tie's bars would lap with starters."""
    return bool(site.starter_needs) and TieRun(site, {want: want.force}).joints != (None, None)


def run_through(site: CageSite, seed: Want, wants: Sequence[Want], lack_of: Callable[[Want], float]) -> TieRun:
    """A tie with those along its line that lack bars and have room for the same: next to it, or worth bridging to."""
    span, lacks = seed.span, {seed: lack_of(seed)}
    narrowest = min(span.half_band, tie_band(lacks[seed], site.problem, site.code) / 2) - 1
    behind, ahead = site.room.whole.reach(span.point_at(span.length / 2), span.direction)
    first, last = span.length / 2 - behind - 1, span.length / 2 + ahead + 1
    waiting = {}
    for want in wants:
        ends = want.ends - span.origin
        aside, (start, end) = np.abs(ends @ left(span.direction)).max(), sorted((ends @ span.direction).tolist())
        is_near = aside < max(_SAME_LINE, _NEAR_THE_LINE * want.span.half_band) and first <= start and end <= last
        if want is not seed and is_near and abs(want.span.direction @ span.direction) >= PARALLEL:
            waiting[want] = start, end, aside
    low, high = 0.0, span.length
    for want in sorted(waiting, key=lambda want: max(waiting[want][0] - span.length, -waiting[want][1])):
        start, end, aside = waiting[want]
        gap = max(start - high, low - end)
        is_next = gap < _BRIDGED and aside < _SAME_LINE and want.span.half_band >= narrowest
        is_beyond = gap >= _BRIDGED and want.span.half_band - aside >= narrowest / 2
        lack = lack_of(want) if is_next or is_beyond else 0.0
        if lack > 0 and (is_next or _is_worth_bridging(site, want, gap, (max(lacks.values()), lack))):
            lacks[want], low, high = lack, min(low, start), max(high, end)
    return TieRun(site, lacks)


def _is_worth_bridging(site: CageSite, want: Want, gap: float, forces: tuple[float, float]) -> bool:
    """Whether level bars that run on to a tie take less steel than marks of its own are worth."""
    wasted = max(forces) * gap + (max(forces) - min(forces)) * want.span.length - sum(forces) * _ANCHORAGE
    marks = _WHOLE_CHORD if site.runs_along_a_part(*want.ends) else 1.0
    # Each nib has its own loops.
    marks *= not any(site.is_in_a_nib(end) for end in want.ends)
    kg = 1000 * wasted / site.development.full_stress * STEEL_KG_PER_MM3
    return bool(abs(want.span.direction[0]) > FACING and marks and kg <= marks * site.plan.mark_price)
