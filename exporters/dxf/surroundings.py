"""What a plane member stands on and carries, its floors, and its zones of other thickness."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from stm_bridge.geometry.edges import outward_normal
from stm_bridge.members.choosing import presentation_of
from stm_bridge.model.actions import Action
from stm_bridge.model.design import Design
from stm_bridge.model.quantities import Floats, Position
from stm_bridge.model.region import Region
from stm_bridge.units import UnitSystem

from ..common.region_lines import floor_lines, thickness_steps
from .concrete import draw_between
from .pen import Pen
from .styles import FLOORS, LEADERS, STEPS, SURROUNDINGS
from .words import length_text

# In mm on paper: how much is drawn of what is cast with the member, a bearing's thickness, the pitch of a support's
# hatching, and how far a floor's line passes the concrete.
STUB, _PLATE, _HATCH, _OVERSHOOT = 5.0, 1.5, 2.0, 6.0
# In mm on paper: the dot that says which zone a thickness is of.
_DOT = 1.0
# In mm: a bearing this near an edge is on it.
_ON_THE_EDGE = 5.0
# A load over more than this share of the member's width is a floor's or a wall's, and has no bearing to draw.
_CONCENTRATED = 0.3

# Words, and the point on paper that they belong beside.
Label = tuple[str, Floats]


def draw_surroundings(
    pen: Pen, design: Design, levels: tuple[float, float], *, is_typical: bool, is_first: bool
) -> list[Label]:
    """Between two levels, with the pen at the region's origin. Returns their labels, to be placed after the bars.

    A typical storey's floors have no one level. Only a member's first view names its bearings and thicknesses.
    """
    region = design.problem.region
    floors = _draw_floors(pen, region, levels, is_typical=is_typical)
    others = [*_draw_steps(pen, region, levels, is_first=is_first), *_draw_bearings(pen, design, levels)]
    return [*floors, *others * is_first]


def level_text(level: float, system: UnitSystem) -> str:
    """Such as +3150."""
    return "+" * bool(level > 0) + length_text(level, system)


def _draw_steps(pen: Pen, region: Region, levels: tuple[float, float], *, is_first: bool) -> Iterator[Label]:
    for line in thickness_steps(region):
        draw_between(pen, STEPS, line, levels)
    left, _, right, _ = region.polygon.bounds
    for piece in region.pieces if region.zones and is_first else ():
        for shape in shapely.get_parts(
            shapely.clip_by_rect(piece.shape, left - 1, levels[0] - 1, right + 1, levels[1] + 1)
        ):
            inside = shapely.get_coordinates(shape.representative_point())[0]
            pen.dot(LEADERS, pen.paper(inside), _DOT)
            yield f"{length_text(piece.thickness, pen.system)} THICK", pen.paper(inside)


def _draw_floors(pen: Pen, region: Region, levels: tuple[float, float], *, is_typical: bool) -> Iterator[Label]:
    ends: dict[float, Floats] = {}
    for line in (line for line in floor_lines(region) if levels[0] <= line[0, 1] <= levels[1]):
        start, end = pen.paper(sorted(line[[0, -1]].tolist())) + np.array([(-_OVERSHOOT, 0), (_OVERSHOOT, 0)])
        pen.line(FLOORS, start, end)
        ends[line[0, 1]] = max(end, ends.get(line[0, 1], end), key=lambda point: point[0])
    for level, end in ends.items():
        yield "FLOOR" if is_typical else f"FLOOR {level_text(level, pen.system)}", end


def _draw_bearings(pen: Pen, design: Design, levels: tuple[float, float]) -> Iterator[Label]:
    """Supports are hatched, as a stub if cast with the member and as a plate if not. Loads have a plain plate."""
    problem = design.problem
    if presentation_of(problem).solids:
        return
    region, joints = problem.region, {support.name: support.joint for support in problem.loading.supports}
    width, actions = np.ptp(region.outline, axis=0)[0], [a for case in design.load_cases for a in case.actions]
    bearings = {
        (a.start, a.end): a for a in sorted(_with_whole_footings(actions), key=lambda action: action.kind == "reaction")
    }
    # A clamped support's reaction comes in parts, and past a cut the member itself goes on.
    typed = [
        Action(support.name, support.start, support.end, (0, 0), "reaction") for support in problem.loading.supports
    ]
    edges = region.polygon.boundary - shapely.MultiLineString(region.cuts).buffer(_ON_THE_EDGE)
    for action in (*typed, *(a for a in bearings.values() if not (typed and a.kind == "reaction"))):
        is_support = action.kind == "reaction"
        is_load = action.kind == "load" and action.length <= _CONCENTRATED * width and not action.assumed
        on_an_edge = edges.distance(shapely.Point(action.centre[:2])) <= _ON_THE_EDGE
        is_in_view = levels[0] - _ON_THE_EDGE <= action.centre[1] <= levels[1] + _ON_THE_EDGE
        if not (action.length and on_an_edge and is_in_view and (is_support or is_load)):
            continue
        joint = joints.get(action.name) if is_support else None
        start, end = pen.paper([action.start[:2], action.end[:2]])
        out = outward_normal(action.start[:2], action.end[:2], region) * (STUB if joint == "cast" else _PLATE)
        pen.polyline(SURROUNDINGS, [start, start + out, end + out, end], closed=True)
        if is_support:
            _hatch(pen, shapely.Polygon([start, start + out, end + out, end]))
        words = {"cast": ", CAST JOINT", "bearing": ", BEARING", None: ""}[joint]
        yield action.name + words, (start + end) / 2 + out


def _with_whole_footings(actions: Sequence[Action]) -> list[Action]:
    """The stretches of a footing, named L1.1, L1.2 and so on, are drawn as one. A slab's are no plates."""
    ends: dict[str, list[Position]] = {}
    for action in (each for each in actions if each.smeared and each.kind == "reaction"):
        ends.setdefault(action.name.rpartition(".")[0] or action.name, []).extend((action.start, action.end))
    footings = [Action(name, min(own), max(own), (0, 0), "reaction") for name, own in ends.items()]
    return [*(action for action in actions if not action.smeared), *footings]


def _hatch(pen: Pen, shape: shapely.Polygon) -> None:
    left, bottom, right, top = shape.bounds
    starts = np.arange(left - (top - bottom), right, _HATCH)
    strokes = shapely.linestrings([[(x, bottom), (x + top - bottom, top)] for x in starts])
    for stroke in shapely.intersection(strokes, shape):
        if stroke.length:
            pen.line(SURROUNDINGS, *shapely.get_coordinates(stroke)[[0, -1]])
