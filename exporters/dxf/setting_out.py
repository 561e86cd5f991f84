"""Dimensions that place bars from the nearest face, opening or floor, and that give their laps."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
import shapely

from stm_bridge.geometry.plane import AXES, left
from stm_bridge.model.design import Design
from stm_bridge.model.problem import Problem
from stm_bridge.model.quantities import Floats
from stm_bridge.model.region import Region

from ..common.region_lines import floor_lines, thickness_steps
from .chains import draw_tick, fixed_text
from .elevations import BarsInView
from .laps import DrawnRuns, laps_among
from .lettering import Lettering
from .runs import CalledUpRun, SeenBar, main_mark
from .styles import LEADERS, SETTING_OUT, TEXT
from .words import text_width

# In a wall these follow its edges or fill it, as the notes say, so that only their ends need placing.
_FOLLOWING = ("edge", "trim", "mesh")
# In mm: a trimming bar is even past an opening within the first, and lies along it within the second.
_EVEN, _BY_AN_OPENING = 25.0, 300.0
# In mm: a bar may be measured from the line of a face that is this far off, as a lintel's links are from the jamb.
_IN_LINE_WITHIN = 1500.0
# Each mm that the line of a face is carried counts as this much of a dimension's length.
_CARRIED_OVER = 0.5
# In degrees: a turn of more than this is a corner.
_SHARP = 20.0
# A row with more stretches than this is set out as a whole: their dimensions would hide it.
_MOST_STRETCHES = 5
# In mm: a bar this near a floor or a step in the thickness starts on it.
_ON_A_DATUM = 10.0
# In mm beyond the cover: a bar this near a face lies against the outer bars, as the sections show.
_AT_THE_COVER = 70.0
# In mm on paper: the distances from a bar at which a dimension along it is tried, and from a line to its figure.
_ASIDE, _OFF_THE_LINE = (3.0, -3.0, 6.0, -6.0), 1.5
# A line through a figure is worse than one across its dimension, by this factor.
_FIGURE_WEIGHT = 4.0
# Places along a bar at which a dimension across it is tried.
_ALONG = (0.3, 0.7, 0.15, 0.85, 0.45)


def draw_setting_out(lettering: Lettering, drawn: DrawnRuns, view: BarsInView, design: Design) -> None:
    """With the pen at the region's origin."""
    pen, datums, wanted = lettering.pen, _Datums(design.problem), []
    for run, bar in drawn:
        across = run not in view.placed and (view.has_every_bar or run.bar.role not in _FOLLOWING)
        if not (run.bar.role == "trim" and not across and _is_even_past_an_opening(run, design.problem.region)):
            wanted += [(run, options, "") for options in datums.of(run, bar, view.levels, across=across)]
    # Once for each pair of marks and each length.
    laps = {
        (frozenset(main_mark(run.bar.mark) for run in (lap.run, lap.other)), round(math.dist(*lap.ends))): lap
        for lap in laps_among(drawn, view.above)
    }
    done = list[Floats]()
    for run, options, words in (*((lap.run, _beside(lap.ends), " LAP") for lap in laps.values()), *wanted):
        first = options[0][0]
        is_in_view = view.levels[0] - 1 <= first[:, 1].min() and first[:, 1].max() <= view.levels[1] + 1
        is_in_a_lane = run in view.pulled_out and np.ptp(first[:, 0]) > 1
        if not is_in_view or is_in_a_lane or any(_repeats(first, other) for other in done):
            continue
        done.append(first)
        text = fixed_text(math.dist(*first), pen.system) + words
        lines_on_paper = np.array([pen.paper(ends) + aside for ends, aside in options])
        best = int((lettering.crowding(lines_on_paper) + _figure_crowding(lettering, lines_on_paper, text)).argmin())
        _draw_dimension(lettering, pen.paper(options[best][0]), options[best][1])
        if not words:
            for witness in datums.witness_to(options[best][0][1]):
                pen.line(LEADERS, *pen.paper(witness))
        lettering.label(SETTING_OUT, text, lines_on_paper[best].mean(axis=0))


def _is_even_past_an_opening(run: CalledUpRun, region: Region) -> bool:
    middle = run.legs[0].mean(axis=0)
    for opening in map(np.array, region.openings):
        off = np.abs(middle - (opening.min(axis=0) + opening.max(axis=0)) / 2)
        if off[run.axis] <= _EVEN and off[1 - run.axis] <= np.ptp(opening[:, 1 - run.axis]) / 2 + _BY_AN_OPENING:
            return True
    return False


def _figure_crowding(lettering: Lettering, lines: Floats, text: str) -> Floats:
    """For each line, that of the better side for its figure."""
    width, is_plumb = text_width(text, TEXT), np.ptp(lines[0, :, 0]) < 1
    side = np.array([width / 2 + _OFF_THE_LINE, 0] if is_plumb else [0, TEXT / 2 + _OFF_THE_LINE])
    diagonal = np.array([(-width, -TEXT), (width, TEXT)]) / 2
    one, other = (lettering.crowding(lines.mean(axis=1)[:, None] + way * side + diagonal) for way in (-1, 1))
    return np.asarray(_FIGURE_WEIGHT * np.minimum(one, other), float)


def _repeats(ends: Floats, other: Floats) -> bool:
    """Whether two dimensions measure between the same two lines, near one another."""
    moves = ends - other
    along = np.abs(moves @ (ends[1] - ends[0])) / math.dist(*ends)
    return bool(along.max() < 1 and math.dist(*moves) < 1 and np.linalg.norm(moves[0]) < _IN_LINE_WITHIN)


def _draw_dimension(lettering: Lettering, ends: Floats, aside: Floats) -> None:
    lettering.pen.line(SETTING_OUT, *(ends + aside))
    for end in ends:
        draw_tick(lettering.pen, end + aside)
        if aside.any():
            lettering.pen.line(LEADERS, end, end + aside)


# The ways to draw one dimension: its two real ends, and how far beside them on paper its line runs.
_Options = list[tuple[Floats, Floats]]


def _beside(ends: Floats) -> _Options:
    return [(ends, side * left((ends[1] - ends[0]) / math.dist(*ends))) for side in _ASIDE]


def _inner_corners(ring: shapely.LinearRing) -> Floats:
    """Those at which a ring that has the concrete on its left turns sharply to the right."""
    points = shapely.get_coordinates(ring)[:-1]
    sides = np.diff(shapely.get_coordinates(ring), axis=0) @ (1, 1j)
    return np.asarray(points[np.angle(sides * np.roll(sides, 1).conj(), deg=True) < -_SHARP], float)


class _Datums:
    """What a fixer can measure from. Nothing within `near` of one of the `faces` needs a dimension."""

    def __init__(self, problem: Problem) -> None:
        region, self.near = problem.region, problem.cover + _AT_THE_COVER
        self.faces = region.polygon.boundary - shapely.MultiLineString(region.cuts).buffer(1, cap_style="flat")
        if self.faces.is_empty:
            self.faces = region.polygon.boundary
        marked = map(shapely.LineString, (*floor_lines(region), *thickness_steps(region)))
        self.drawn = shapely.union_all([self.faces, *marked])
        # Beside an opening, a corbel or a nib, the line of its face is at hand. A curve has no such line.
        corners = np.vstack([_inner_corners(ring) for ring in (region.polygon.exterior, *region.polygon.interiors)])
        reaches = _IN_LINE_WITHIN * np.array([(-way, way) for way in AXES])
        lines = shapely.linestrings((corners[:, None, None] + reaches).reshape(-1, 2, 2))
        self.corners = corners
        self.lines = shapely.MultiLineString([*shapely.get_parts(self.drawn), *lines])

    def witness_to(self, point: Floats) -> list[Floats]:
        """From the face whose line a point is on, unless the point is on something that is drawn."""
        if self.drawn.distance(shapely.Point(point)) < 1:
            return []
        corners = self.corners[np.abs(self.corners - point).min(axis=1) < 1]
        return [np.array([corner, point]) for corner in sorted(corners, key=lambda at: math.dist(at, point))[:1]]

    def of(self, run: CalledUpRun, drawn: SeenBar, levels: tuple[float, float], *, across: bool) -> Iterator[_Options]:
        """One dimension across the bars and one along them; for a sloping bar, two to one end and one to the other."""
        if not run.is_square:
            for point, way in ((drawn.leg[0], AXES[0]), (drawn.leg[0], AXES[1]), (drawn.leg[1], AXES[1])):
                yield from map(_beside, self._nearest([(point, way), (point, -way)], self.near))
            return
        if across:
            rows = run.stretches if len(run.stretches) <= _MOST_STRETCHES else [range(len(run.seen))]
            for row in rows:
                yield from self._across(run, (run.seen[row[0]], run.seen[row[-1]]))
        points = np.array(drawn.bars.corners)[:, :2] + drawn.shift
        reach = (points - drawn.leg[0]) @ run.direction
        tips = [
            (drawn.leg[0] + at * run.direction, way)
            for at in (reach.min(), reach.max())
            for way in (run.direction, -run.direction)
        ]
        # A bar that is broken off has its end given there.
        if all(levels[0] - 1 <= tip[1] <= levels[1] + 1 for tip, _ in tips):
            yield from map(_beside, self._nearest(tips, self.near))

    def _across(self, run: CalledUpRun, outer: tuple[SeenBar, SeenBar]) -> Iterator[_Options]:
        across = left(run.direction)
        # A row that starts within half its spacing of a face is placed by that spacing.
        near = max(self.near, (run.spacing or 0.0) / 2)
        for bar in outer if run.spacing and run.bar.role == "link" else ():
            arms = shapely.get_coordinates(self.faces) - bar.leg.mean(axis=0)
            if ((np.abs(arms @ across) <= near) & (np.abs(arms @ run.direction) <= _IN_LINE_WITHIN)).any():
                return
        starts = ([bar.leg[0] + at * (bar.leg[1] - bar.leg[0]) for bar in outer] for at in _ALONG)
        tried = [self._nearest(list(product(points, (across, -across))), near) for points in starts]
        if all(tried):
            least = min(math.dist(*found[0]) for found in tried)
            yield [(found[0], np.zeros(2)) for found in tried if math.dist(*found[0]) < least + 1]

    def _nearest(self, rays: Sequence[tuple[Floats, Floats]], near: float) -> list[Floats]:
        """The shortest way from a point to a datum along any of the rays; none where a face is `near`."""
        if any(math.dist(*hit) <= near for hit in self._hits(self.faces, rays)):
            return []
        if any(math.dist(*hit) <= _ON_A_DATUM for hit in self._hits(self.drawn, rays)):
            return []
        hits = (hit for hit in self._hits(self.lines, rays) if math.dist(*hit) > _ON_A_DATUM)
        return sorted(hits, key=self._effort)[:1]

    def _effort(self, hit: Floats) -> int:
        """A face that has to be carried over is less handy than one that the tape reaches."""
        return round(math.dist(*hit) + _CARRIED_OVER * sum(math.dist(*line) for line in self.witness_to(hit[1])))

    @staticmethod
    def _hits(lines: shapely.Geometry, rays: Sequence[tuple[Floats, Floats]]) -> Iterator[Floats]:
        points, ways = np.array(rays).transpose(1, 0, 2)
        crossings = shapely.intersection(
            lines, shapely.linestrings(np.stack([points, points + lines.length * ways], 1))
        )
        for hit, ray in zip(*shapely.get_coordinates(crossings, return_index=True), strict=True):
            yield np.array([points[ray], hit])
