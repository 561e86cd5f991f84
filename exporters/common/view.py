"""Where things go in a picture of the region, in pixels with y down."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike

from stm_bridge import units
from stm_bridge.members.pile_cap.patches import is_shear, on_top, pulls, shape_of
from stm_bridge.model.actions import Action
from stm_bridge.model.design import Design
from stm_bridge.model.quantities import Floats
from stm_bridge.model.truss import Truss

LETTER_HEIGHT = 13
# A member this many times as long as it is deep needs a wider picture.
SLENDER = 4.5
_LETTER_WIDTH = 7.2
# Lines are kept clear of by points this far apart; a label that leaves the picture counts as covering this much.
_STEP, _OFF_THE_PICTURE = 8, 500
_OFF_LINES, _OFF_LABELS, _TOUCHING = (share * LETTER_HEIGHT for share in (0.6, 1.1, 0.7))
_ARROW = 42.0
_ARROW_SPACING = 45.0
_ASIDE, _ALONG_SINE = 11.0, 0.15
# A bearing that is seen in plan is an outline, drawn with this share of the pen for a plate.
_OUTLINE_WEIGHT = 0.25
_LINE_LOAD_ARROWS = 5
_MOST_LABELLED_ACTIONS = 14
# Margins in all across a picture: the sides need more than two, for level text.
_MARGINS_ACROSS = 2.6
# As shares of an arrow: that of a line load, and the gap from its tail to its label.
_SHORT_ARROW, _PAST_THE_TAIL = 0.55, 0.25
# In pixels: an arrow's head, and the gaps that keep a label clear of its arrow, member or node.
_HEAD_LENGTH, _OFF_AN_ARROW, _OFF_A_MEMBER, _OFF_A_NODE = 11, 8, 12, 6
# The places that a label is tried at, best first: rows in pixels, shares of a member, and steps round a node.
_ROWS, _ALONG_A_MEMBER, _RINGS = (0, -16, 16, -32, 32), (0.5, 0.35, 0.65), (1, 1.7)
_COMPASS = ((1, -1), (-1, -1), (1, 1), (-1, 1), (0, -1.3), (0, 1.3), (1.3, 0), (-1.3, 0))


@dataclass(frozen=True)
class View:
    """A picture's size, and the scale and shift that take the region into it."""

    width: int
    height: int
    scale: float
    shift: tuple[float, float]

    @classmethod
    def around(cls, points: ArrayLike, *, width: int = 1000, height: int = 720, margin: int = 75) -> "View":
        """A view this wide and at most this high round the points; the sides have more margin, for level text."""
        plane = np.asarray(points, float)[:, :2]
        low, high = plane.min(axis=0), plane.max(axis=0)
        span, middle = np.maximum(high - low, 1.0), (low + high) / 2
        scale = float(min((width - _MARGINS_ACROSS * margin) / span[0], (height - 2 * margin) / span[1]))
        height = round(float(span[1] * scale)) + 2 * margin
        return cls(width, height, scale, (width / 2 - middle[0] * scale, height / 2 + middle[1] * scale))

    def at(self, points: ArrayLike) -> Floats:
        """The pixels of points in the region; a third coordinate is ignored."""
        return np.asarray(np.asarray(points, float)[..., :2] * (self.scale, -self.scale) + self.shift, float)


@dataclass(frozen=True)
class Label:
    """Text centred on a pixel and turned clockwise by `angle` degrees; `subject` is what it names.

    A `crowded` label found no place clear of those before it.
    """

    subject: str
    text: str
    x: float
    y: float
    angle: float = 0.0
    crowded: bool = False

    def spine(self) -> Floats:
        """Points along the text, about a letter's height apart."""
        reach = max(0.0, _LETTER_WIDTH * len(self.text) - LETTER_HEIGHT) / 2
        steps = np.linspace(-reach, reach, 2 + int(2 * reach / LETTER_HEIGHT))
        turn = math.radians(self.angle)
        return np.asarray(np.outer(steps, (math.cos(turn), math.sin(turn))) + np.array([self.x, self.y]), float)


def extent(design: Design) -> Floats:
    """The lower left and upper right limits of the concrete and of the bars, which may stand out through a cut."""
    seen = [bars.paths[..., :2].reshape(-1, 2) for bars in design.cage.sets]
    points = np.vstack([design.problem.region.outline, *seen])
    return np.array([points.min(axis=0), points.max(axis=0)])


def rings_of(shape: shapely.Geometry, view: View) -> list[Floats]:
    """In pixels, the outlines of a shape's areas and of their holes, which run the other way round."""
    areas = [part for part in shapely.get_parts(shapely.orient_polygons(shape)) if part.area]
    return [view.at(ring.coords) for ring in shapely.get_rings(areas)] if areas else []


def thinned(lines: Iterable[Floats], tolerance: float) -> list[Floats]:
    """The lines without the points that would not show."""
    shapes = [shapely.linestrings(line) for line in lines if len(line) > 1]
    return [shapely.get_coordinates(shape) for shape in shapely.simplify(shapes, tolerance, preserve_topology=False)]


def arrows(action: Action, view: View, concrete: shapely.Polygon) -> Floats:
    """The tail and tip of each arrow that stands for an action, drawn outside the concrete where that is possible."""
    size = math.hypot(*action.force[:2])
    if size < 1e-6:
        return np.zeros((0, 2, 2))
    along = np.array(action.force[:2]) / size
    count = 1 + int(action.length * view.scale / _ARROW_SPACING / 2) * 2
    points = view.at([action.point_at((step + 0.5) / count) for step in range(count)])
    # Those of a line load are shorter, so that a column that stands within it can be told from it.
    shaft = along * (1, -1) * (_ARROW if count < _LINE_LOAD_ARROWS else _SHORT_ARROW * _ARROW)
    if _is_along_its_bearing(action):
        # It would be hidden by the bearing's own line.
        aside = np.array([-along[1], along[0]]) * _ASIDE
        inwards = shapely.contains_xy(concrete, *(action.centre[:2] + aside / view.scale))
        points = points + aside * ((-1, 1) if inwards else (1, -1))
        return np.stack([points - shaft / 2, points + shaft / 2], axis=1)
    behind, ahead = (np.array(action.centre[:2]) + sign * along * _ARROW / view.scale / 2 for sign in (-1, 1))
    outwards = shapely.contains_xy(concrete, *behind) and not shapely.contains_xy(concrete, *ahead)
    return np.stack([points, points + shaft] if outwards else [points - shaft, points], axis=1)


def _is_along_its_bearing(action: Action) -> bool:
    if len(action.force) == 3:
        return False
    square = abs(np.subtract(action.end, action.start) @ (action.force[1], -action.force[0]))
    return bool(square < _ALONG_SINE * action.length * math.hypot(*action.force))


def bearing(action: Action) -> Floats:
    """The line that an action bears on; in a plan, that round a pile or a column's compression."""
    if len(action.force) == 2:
        return np.array([action.start, action.end], float)
    if is_shear(action) or (on_top(action) and pulls(action)):
        return np.array([action.centre[:2]] * 2, float)
    return np.asarray(shapely.get_coordinates(shape_of(action)), float)


def bearing_weight(actions: Sequence[Action]) -> float:
    """Of the pen for these bearings, as a share of that for a plate seen edge-on."""
    return _OUTLINE_WEIGHT if any(len(action.force) == 3 for action in actions) else 1.0


def arrow_head(tail: Floats, tip: Floats) -> Floats:
    """The three corners of an arrow's head."""
    back = (tail - tip) / np.linalg.norm(tail - tip)
    side = np.array([-back[1], back[0]]) * 4
    return np.array([tip, tip + _HEAD_LENGTH * back + side, tip + _HEAD_LENGTH * back - side])


def labels(
    truss: Truss | None,
    actions: Sequence[tuple[Action, Floats]],
    view: View,
    concrete: shapely.Polygon,
    system: units.UnitSystem,
    others: Iterable[list[Label]] = (),
) -> list[Label]:
    """The names of nodes, the names and forces of members and actions, and `others`, each where it covers least."""
    choices = [*others, *_action_choices(actions, view, system)]
    lines = [shaft for _, shafts in actions for shaft in shafts]
    lines += [view.at(side) for action, _ in actions for side in pairwise(bearing(action))]
    rings = shapely.get_rings(concrete.simplify(1 / view.scale))
    lines += [view.at(side) for ring in rings for side in pairwise(ring.coords)]
    if truss:
        choices += [*_member_choices(truss, view, system), *_node_choices(truss, view)]
        lines += [view.at(truss.ends(member)) for member in truss.members]
    return place(choices, lines, view)


def place(choices: Iterable[list[Label]], lines: Iterable[Floats], view: View) -> list[Label]:
    """One label from each list: the one that least covers the straight `lines`, and the labels before it."""
    along_lines = (np.linspace(a, b, 2 + int(math.dist(a, b) / _STEP)) for a, b in lines)
    drawn, lettered, placed = np.vstack([np.zeros((0, 2)), *along_lines]), np.zeros((0, 2)), []
    for options in choices:
        best, least = options[0], math.inf
        for option in options:
            spine = option.spine()
            outside = (spine < LETTER_HEIGHT) | (spine > np.array([view.width, view.height]) - LETTER_HEIGHT)
            covered = _covered(spine, drawn, _OFF_LINES) + _covered(spine, lettered, _OFF_LABELS)
            if (cost := covered + _OFF_THE_PICTURE * outside.sum()) < least:
                best, least = option, cost
            if not cost:
                break
        if _covered(best.spine(), lettered, _TOUCHING):
            best = replace(best, crowded=True)
        else:
            lettered = np.vstack([lettered, best.spine()])
        placed.append(best)
    return placed


def _covered(spine: Floats, taken: Floats, reach: float) -> float:
    """The sum of how far each point of a text comes within `reach` of each point that is taken, times that reach."""
    gaps = np.maximum(np.abs(spine[:, :1] - taken[:, 0]), np.abs(spine[:, 1:] - taken[:, 1]))
    return float(np.maximum(reach - gaps, 0).sum() * reach)


def _action_choices(
    actions: Sequence[tuple[Action, Floats]], view: View, system: units.UnitSystem
) -> Iterator[list[Label]]:
    for action, shafts in sorted(actions, key=lambda pair: -math.hypot(*pair[0].force))[:_MOST_LABELLED_ACTIONS]:
        text = f"{action.name} {units.amount(math.hypot(*action.force), 'kN', system)}"
        text += ", pulled" * (len(action.force) == 3 and pulls(action))
        centre = view.at(action.centre)
        ends = shafts[len(shafts) // 2] if len(shafts) else centre + np.array([[0, _ARROW / 2]])
        if len(action.force) == 3 and not len(shafts):
            ends = centre + np.array([[0, (action.breadth or 0) * view.scale / 2]])
        far = max(ends, key=lambda end: math.dist(end, centre))
        x, y = far + (far - centre) * _PAST_THE_TAIL
        aside = _LETTER_WIDTH * len(text) / 2 + _OFF_AN_ARROW
        shifts = [(dx, dy) for dy in _ROWS for dx in (0, aside, -aside, aside / 2, -aside / 2)]
        yield [Label(action.name, text, x + dx, y + dy) for dx, dy in shifts]


def _member_choices(truss: Truss, view: View, system: units.UnitSystem) -> Iterator[list[Label]]:
    for member in sorted(truss.members, key=lambda member: (not member.is_tie, truss.length(member))):
        start, end = view.at(truss.ends(member))
        angle = (math.degrees(math.atan2(*(end - start)[::-1])) + 90) % 180 - 90
        side = np.array([math.sin(math.radians(angle)), -math.cos(math.radians(angle))])
        text = f"{member.id} {units.shown(member.force, 'kN', system)[0]:+.0f}".replace(" -", " −")
        if _LETTER_WIDTH * len(text) > math.dist(start, end):
            text = member.id
        places = [
            start + along * (end - start) + gap * side
            for along in _ALONG_A_MEMBER
            for gap in (_OFF_A_MEMBER, -_OFF_A_MEMBER)
        ]
        yield [Label(member.id, text, x, y, angle) for x, y in places]


def _node_choices(truss: Truss, view: View) -> Iterator[list[Label]]:
    for node in truss.nodes:
        x, y = view.at(node.position)
        aside = _LETTER_WIDTH * len(node.id) / 2 + _OFF_A_NODE
        yield [
            Label(node.id, node.id, x + a * aside * far, y + b * LETTER_HEIGHT * far)
            for far in _RINGS
            for a, b in _COMPASS
        ]
