"""What a section through the thickness shows. Its points are given by their distance along it, and then their z."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from stm_bridge.model.cage import BarSet
from stm_bridge.model.design import Design
from stm_bridge.model.quantities import Floats
from stm_bridge.model.region import Region

from .chains import chain_through, draw_figures
from .concrete import draw_chain, stations
from .conventions import conventions_of
from .lettering import Lettering
from .pen import Pen
from .runs import WINDING, CalledUpRun, is_link_seen_edge_on, main_leg
from .section_planes import SectionPlane, depth_of_view
from .section_tags import OVERHANG, CutBars, draw_tags
from .solids import STUB as SOLID_STUB
from .solids import draw_stubs
from .styles import CUT_EDGES, RULES, SECTIONS, SUBHEADING, bar_layer
from .surroundings import STUB

# Bars are one layer within so many mm, or so many diameters.
_SAME_LAYER, _TOUCHING = 12.0, 1.35
# In mm on paper: the end and the pen of a cutting plane's mark, its arrow, and the least dot for a bar.
_MARK_END, _MARK_WEIGHT, _ARROW, _LEAST_DOT = 7.0, 0.6, 5.0, 0.7
# In mm on paper: from a section to its dimensions, and past those of its bars to its own: below it, and to its left.
_TO_DIMENSIONS, _PAST_THE_BARS = 6.0, (12.0, 22.0)
# Bars along a detail are drawn at this share of their width, so that those which touch can be told apart.
_DRAWN_WIDTH = 0.7
# A bar is shown if this share of its length in concrete is also concrete on the section.
_SAME_SHAPE = 0.99


def depth_range(region: Region) -> tuple[float, float]:
    """The z of the nearest face and of the furthest, of any zone."""
    return min(piece.near for piece in region.pieces), max(piece.far for piece in region.pieces)


@dataclass(frozen=True, eq=False)
class SectionView:
    """A section as it stands on paper: `along` is the axis on paper that its length follows."""

    plane: SectionPlane
    concrete: shapely.Geometry
    along: int
    is_flipped: bool

    @property
    def limits(self) -> Floats:
        """Its lower left and upper right, at full size."""
        corners = self.seen(np.reshape(self.concrete.bounds, (2, 2)))
        return np.sort(corners, axis=0)

    def seen(self, points: Floats) -> Floats:
        turned = points * (1, -1 if self.is_flipped else 1)
        return turned[..., ::-1] if self.along else turned


def section_view(plane: SectionPlane, design: Design) -> SectionView:
    """A plumb section of an elevation stands upright, and so does any section of a plan."""
    region, conventions = design.problem.region, conventions_of(design.problem)
    ends, boxes = np.array(region.polygon.bounds).reshape(2, 2) + np.array([[-1.0], [1.0]]), []
    ends[:, plane.axis] = plane.position
    for piece in region.pieces:
        for part in shapely.get_parts(piece.shape.intersection(shapely.LineString(ends))):
            start, end = np.clip(np.round(part.bounds[1 - plane.axis :: 2], 6), *plane.window)
            boxes += [shapely.box(start, piece.near, end, piece.far)] if start < end else []
    concrete = shapely.union_all(boxes).simplify(0)
    return SectionView(plane, concrete, conventions.lengthwise[plane.axis], conventions.flips[plane.axis])


def draw_cutting_plane(lettering: Lettering, view: SectionView, design: Design) -> None:
    """The arrows and letters on the elevation, at both ends of the section."""
    pen, plane, bottom = lettering.pen, view.plane, design.problem.region.polygon.bounds[1]
    look = np.eye(2)[plane.axis] * conventions_of(design.problem).looks[plane.axis]
    for place, outward in zip(view.concrete.bounds[::2], np.outer((-1, 1), np.eye(2)[1 - plane.axis]), strict=True):
        end = pen.paper((place, plane.position) if plane.axis else (plane.position, place))
        end += STUB * outward * (outward[1] < 0 and place == bottom)  # Below any support.
        pen.polyline(SECTIONS, [end + 2 * outward, end + _MARK_END * outward], width=_MARK_WEIGHT)
        pen.arrow(SECTIONS, end + _ARROW * outward, end + _ARROW * outward + _ARROW * look, 2)
        lettering.label(SECTIONS, plane.letter, end + _ARROW * outward - 3 * look, SUBHEADING)


def draw_section(pen: Pen, view: SectionView, design: Design) -> None:
    """With the pen at the origin of the view's own coordinates."""
    plane, region = view.plane, design.problem.region
    faces = list(_draw_concrete(pen, view, region))
    has_stubs = draw_stubs(pen, design.problem, plane.axis, plane.position)
    found, points = [], list[tuple[float, ...]]()
    for run in (*plane.group.runs, *plane.group.runs_beside):
        dots = np.vstack([_cut_points(bars, plane) for bars in run.sets])
        lines = [pen.paper(view.seen(line)) for line in _lines_in_view(run, view, region)]
        layer, diameter = bar_layer(run.bar.role, in_section=True), float(pen.paper(run.bar.size.diameter))
        for line in lines:
            pen.polyline(layer, line, width=_DRAWN_WIDTH * diameter * plane.is_detail)
        for dot in pen.paper(view.seen(dots)):
            pen.dot(layer, dot, max(_LEAST_DOT, diameter))
            if plane.is_detail and diameter > 2 * _LEAST_DOT:
                # LibreCAD gives no polyline a width, and would show the bar at half its size.
                pen.polyline(layer, dot + np.outer((-0.5, 0.5), (diameter, 0)), bulges=(1, 1), closed=True)
        found.append(CutBars(run.bar.mark, pen.paper(view.seen(dots)), lines))
        points += [(*dot, run.bar.size.diameter) for dot in dots if plane.is_detail]
    limits = pen.paper(view.limits)
    draw_tags(pen, found, view.along, limits, every_layer=plane.is_detail and bool(view.along))
    depths = np.unique(shapely.get_coordinates(view.concrete)[:, 1])
    for which, datums in enumerate((faces, depths.tolist())):
        axis, sign = view.along ^ which, -1 if which and view.is_flipped else 1
        edge, clear = limits[0, 1 - axis] - SOLID_STUB * (has_stubs and not axis), _TO_DIMENSIONS
        places = [(sign * at[which], at[2]) for at in points]
        chain = chain_through(_layers(places, sign * np.array(datums), from_both_faces=bool(which)), pen.system)
        has_room = chain.sizes(axis).sum() <= np.ptp(limits[:, axis]) + OVERHANG
        if len(chain.marks) > max(1, len(datums)) and (has_room or not which):
            draw_figures(pen, chain, axis, edge - clear, edge=edge - 1)
            clear += _PAST_THE_BARS[axis]
        if len(datums) > 1 and (which or plane.is_detail):
            draw_chain(pen, np.sort(sign * np.array(datums)), axis, edge, clear + 2)


def _draw_concrete(pen: Pen, view: SectionView, region: Region) -> Iterator[float]:
    """Its outline and floors. Gives the places along it of what a fixer can measure from, in order."""
    plane, faces = view.plane, set[float]()
    for side in (np.array(s) for part in shapely.get_parts(view.concrete) for s in pairwise(part.exterior.coords)):
        is_across = side[0, 0] == side[1, 0]
        goes_on = is_across and _goes_on(region, plane, side[0, 0])
        pen.line(CUT_EDGES if goes_on else SECTIONS, *pen.paper(view.seen(side)))
        faces |= {float(side[0, 0])} if is_across and not goes_on else set()
    low, near, high, far = view.concrete.bounds
    lines = {level: CUT_EDGES for level in region.floors if not plane.axis and low < level < high}
    if not faces and plane.is_detail:
        # With no face of its own, it is measured from a floor or from an edge beyond it.
        lines = lines or {at: RULES for at in stations(region, 1 - plane.axis).tolist() if low < at < high}
        faces = set(lines)
    for place, layer in lines.items():
        for piece in shapely.get_parts(view.concrete & shapely.LineString([(place, near), (place, far)])):
            if piece.length:
                pen.line(layer, *pen.paper(view.seen(shapely.get_coordinates(piece)[[0, -1]])))
    yield from sorted(faces)


def _goes_on(region: Region, plane: SectionPlane, place: float) -> bool:
    point = shapely.Point((place, plane.position) if plane.axis else (plane.position, place))
    is_cropped = np.isclose(place, plane.window).any() and region.polygon.boundary.distance(point) > 1
    return bool(is_cropped) or any(shapely.LineString(cut).distance(point) < 1 for cut in region.cuts)


def _layers(bars: Sequence[tuple[float, float]], datums: Floats, *, from_both_faces: bool) -> Floats:
    """The datums, and the places of bars that are given with their diameters.

    Bars that touch go by the first of them, or by the one that is nearer to its face.
    """
    kept: list[float] = []
    middle = (datums.min() + datums.max()) / 2 if from_both_faces else np.inf
    for place, diameter in sorted(bars, key=lambda bar: -abs(bar[0] - middle) if from_both_faces else bar[0]):
        is_apart = all(abs(place - other) > max(_SAME_LAYER, _TOUCHING * diameter) for other in kept)
        if is_apart and np.abs(datums - place).min(initial=np.inf) > _SAME_LAYER:
            kept.append(place)
    return np.sort(np.r_[datums, kept] if len(datums) or kept else np.zeros(1))


def _cut_points(bars: BarSet, plane: SectionPlane) -> Floats:
    """Where the bars pass through the section's window. A link that lies in it is not cut by its slight winding."""
    if np.ptp(np.array(bars.corners)[:, plane.axis]) <= WINDING * bars.size.diameter:
        return np.empty((0, 2))
    paths = bars.paths
    if is_link_seen_edge_on(bars):
        paths[..., 1 - plane.axis] = main_leg(bars)[0, 1 - plane.axis] + np.array(bars.offsets)[:, 1 - plane.axis, None]
    beyond = paths[..., plane.axis] - plane.position
    cut = (beyond[:, :-1] < 0) != (beyond[:, 1:] < 0)
    starts, ends, before, after = paths[:, :-1][cut], paths[:, 1:][cut], beyond[:, :-1][cut], beyond[:, 1:][cut]
    points = (starts + (before / (before - after))[:, None] * (ends - starts))[:, [1 - plane.axis, 2]]
    # A link's hook lies beside its side.
    points = points[np.unique(points.round(-1), axis=0, return_index=True)[1]]
    return np.asarray(points[(plane.window[0] < points[:, 0]) & (points[:, 0] < plane.window[1])], float)


def _lines_in_view(run: CalledUpRun, view: SectionView, region: Region) -> Sequence[Floats]:
    """The run's nearest bars that lie along the section, unless the concrete is shaped otherwise where they are."""
    plane, diameter = view.plane, run.bar.size.diameter
    distances = np.abs(run.legs[:, 0, plane.axis] - plane.position)
    nearest, along = int(distances.argmin()), 1 - plane.axis
    if run.axis == plane.axis or not run.is_square or distances[nearest] > depth_of_view(run)[nearest]:
        return []
    leg = run.legs[nearest]
    moved = np.where(np.arange(2) == along, leg, plane.position)
    here, there = (shapely.LineString(line).intersection(region.polygon).length for line in (moved, leg))
    if here <= _SAME_SHAPE * there:
        return []
    bar, (low, near, high, far) = run.seen[nearest], view.concrete.bounds
    place = np.mean(bar.bars.corners, axis=0)[plane.axis] + bar.shift[plane.axis]
    found = []
    for bars in run.sets:
        offsets = np.array(bars.offsets, float)
        for offset in offsets[
            np.abs(np.mean(bars.corners, axis=0)[plane.axis] + offsets[:, plane.axis] - place) < diameter
        ]:
            line = shapely.LineString((bars.path + offset)[:, [along, 2]])
            found += [
                shapely.get_coordinates(part)
                for part in shapely.get_parts(shapely.clip_by_rect(line, low, near, high, far))
            ]
    return found
