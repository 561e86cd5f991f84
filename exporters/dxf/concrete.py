"""The concrete's outline and its dimensions."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely

from stm_bridge.loads.tendons.course import Course
from stm_bridge.members.choosing import presentation_of
from stm_bridge.model.problem import Problem
from stm_bridge.model.quantities import Floats, Point
from stm_bridge.model.region import Region
from stm_bridge.model.tendons import Tendon

from ..common.view import thinned
from .pen import Pen
from .spacing import spread
from .storeys import EVERYWHERE
from .styles import BREAKS, CONCRETE, RULES, TENDONS, TEXT, Layer
from .words import length_text, text_width

# In mm on paper, from the concrete: clear of the supports and their names.
_CHAIN, _OVERALL = 18.0, 26.0
_ZIGZAG, _OVERSHOOT = np.array([(-2.5, 0), (-1, 3), (1, -3), (2.5, 0)]), 6.0
_MOST_STATIONS = 24
# In mm: a line this near a view's limit is within it.
_ON_A_LEVEL = 0.01
_CORNER_COSINE = np.cos(np.radians(20))
# In mm on paper: a departure from a curve that does not show, and the room round a dimension's figure.
_UNSEEN, _ROUND_A_FIGURE = 0.02, 1.5


def draw_outline(pen: Pen, region: Region, levels: tuple[float, float] = EVERYWHERE) -> None:
    """The outline, a cross in each opening, and a break line along each cut, between two levels."""
    for ring in (region.outline, *region.openings):
        if all(levels[0] <= y <= levels[1] for _, y in ring):
            pen.polyline(CONCRETE, pen.paper(ring), closed=True)
        else:
            draw_between(pen, CONCRETE, np.array([*ring, ring[0]]), levels)
    for opening in map(shapely.Polygon, region.openings):
        left, bottom, right, top = opening.bounds
        diagonals = shapely.linestrings([[(left, bottom), (right, top)], [(left, top), (right, bottom)]])
        for piece in shapely.get_parts(shapely.intersection(diagonals, opening)):
            if piece.length:
                draw_between(pen, RULES, shapely.get_coordinates(piece)[[0, -1]], levels)
    left, bottom, right, top = region.polygon.bounds
    across = shapely.MultiLineString([[(left, y), (right, y)] for y in levels if bottom < y < top]) & region.polygon
    broken = [shapely.get_coordinates(part)[[0, -1]].tolist() for part in shapely.get_parts(across) if part.length]
    cuts = [cut for cut in region.cuts if all(levels[0] <= y <= levels[1] for _, y in cut)]
    for start, end in pen.paper([*cuts, *broken]):
        along = (end - start) / np.linalg.norm(end - start)
        zigzag = start + (end - start) / 3 + _ZIGZAG @ np.array([along, (-along[1], along[0])])
        pen.polyline(BREAKS, [start - _OVERSHOOT * along, *zigzag, end + _OVERSHOOT * along])


def draw_between(pen: Pen, layer: Layer, line: Floats, levels: tuple[float, float]) -> None:
    """What lies between two levels of a line that is given at full size."""
    (left, bottom), (right, top) = line.min(axis=0) - 1, line.max(axis=0) + 1
    low, high = max(bottom, levels[0] - _ON_A_LEVEL), min(top, levels[1] + _ON_A_LEVEL)
    if low < high:
        for part in shapely.get_parts(shapely.clip_by_rect(shapely.LineString(line), left, low, right, high)):
            pen.polyline(layer, pen.paper(shapely.get_coordinates(part)))


def draw_tendons(pen: Pen, tendons: Sequence[Tendon], levels: tuple[float, float]) -> None:
    """Each one's centre line."""
    for line in thinned((Course.of(tendon).points for tendon in tendons), _UNSEEN * pen.scale):
        draw_between(pen, TENDONS, line, levels)


def stations(
    region: Region, axis: int, centres: Sequence[Point] = (), levels: tuple[float, float] = EVERYWHERE
) -> Floats:
    """The x or y of every corner and centre, and of the limits of each ring, which is all that a curve is given.

    They are those of the concrete between two levels.
    """
    limits, corners = list[float](), [centre[axis] for centre in centres]
    for ring in (
        np.array(ring, float) for ring in (region.outline, *region.openings, *(z.outline for z in region.zones))
    ):
        if ring[:, 1].max() <= levels[0] or ring[:, 1].min() >= levels[1]:
            continue
        edges = np.roll(ring, -1, axis=0) - ring
        edges /= np.maximum(np.linalg.norm(edges, axis=1), 1e-9)[:, None]
        is_corner = (edges * np.roll(edges, 1, axis=0)).sum(axis=1) < _CORNER_COSINE
        # A side that passes through has its corners elsewhere.
        heights = np.array([np.roll(ring[:, 1], step) for step in (-1, 0, 1)])
        is_seen = (heights.max(axis=0) > levels[0]) & (heights.min(axis=0) < levels[1])
        places = np.clip(ring[:, 1], *levels) if axis else ring[:, 0]
        corners += list(places[is_corner & is_seen])
        limits += [places[is_seen].min(), places[is_seen].max()]
    choices = (
        np.unique(np.round(values, 3))
        for values in (limits + corners, limits + corners[len(centres) :], limits, limits[:2])
    )
    found = next(values for values in choices if len(values) <= _MOST_STATIONS)
    return np.asarray(found[np.r_[True, np.diff(found) > 0.5]], float)


def draw_dimensions(pen: Pen, problem: Problem, clear_of: Floats, levels: tuple[float, float]) -> None:
    """Chains and overall sizes below and left of a point, for the concrete between two levels."""
    centres = [solid.centre for solid in presentation_of(problem).solids]
    level = (each for each in problem.loading.supports if levels[0] <= each.start[1] == each.end[1] <= levels[1])
    supports = [] if centres else [(end[0], end[1]) for support in level for end in (support.start, support.end)]
    for axis in (1, 0):
        marks = stations(problem.region, axis, centres if axis else [*centres, *supports], levels)
        draw_chain(pen, marks, axis, clear_of[1 - axis], _CHAIN)
        if len(marks) > 2:
            draw_chain(pen, marks[[0, -1]], axis, clear_of[1 - axis], _OVERALL)


def draw_chain(pen: Pen, marks: Sequence[float] | Floats, axis: int, edge: float, distance: float) -> None:
    """Dimensions between real `marks` along an axis, `distance` before `edge`."""

    def at(along: float, across: float) -> tuple[float, float]:
        return (across, along) if axis else (along, across)

    spans = list(pairwise(marks))
    widths = [text_width(length_text(b - a, pen.system), TEXT) + _ROUND_A_FIGURE for a, b in spans]
    middles = pen.paper([(a + b) / 2 for a, b in spans])
    places = spread(middles, widths)
    line = edge - distance
    for span, width, middle, place in zip(spans, widths, middles, places, strict=True):
        start, end = pen.paper(span)
        fits = abs(place - middle) < 1e-3 and width < end - start
        text_at = None if fits else at(place, line + (-1 if axis else 1) * (TEXT / 2 + _ROUND_A_FIGURE))
        pen.dimension(at(start, edge), at(end, edge), at(start, line), text_at=text_at)
