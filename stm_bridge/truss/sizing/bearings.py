"""Where a node's share of an action meets the concrete."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import shapely

from ...geometry.plane import (
    across,
    component,
    left,
    magnitude,
    pair,
    strip,
    total,
    vector,
)
from ...geometry.surroundings import JUST_INSIDE, LEAST_WIDTH, Surroundings
from ...geometry.thickness import least_thickness
from ...model.actions import Action, LoadCase
from ...model.quantities import Floats
from ...model.truss import Node, Share
from ..statics.load_lines import FLOOR_LENGTH, as_one, in_lines
from ..statics.outer_forces import pieces_on

# An action longer than this share of the region's size is a line load.
_CONCENTRATED = 0.5
_WIDEST_SPREAD = 3.0
# A node is at its bearing within this many of the bearing's lengths, or this share of the region's size.
_REACH_LENGTHS, _REACH_OF_SIZE = 2.0, 0.15
_NEGLIGIBLE = 1e-3


@dataclass(frozen=True, eq=False)
class Bearing:
    """A share of an action. `inward` is the unit normal towards the node's side.

    `intensity` is the most force per length on it, in kN/mm, with any other actions that lie over it. `breadth` is
    that of a rectangle of the same area, and `spread` is √(A2/A1). Within its `reach`, its force has not spread.
    """

    action: Action
    centre: Floats
    length: float
    force: Floats
    inward: Floats
    intensity: float
    breadth: float
    on_cut: bool
    concentrated: bool
    spread: float
    reach: float

    @cached_property
    def along(self) -> Floats:
        return -left(self.inward)

    @cached_property
    def pressing(self) -> float:
        """The force normal to it, negative where it pulls."""
        return component(self.force, self.inward)

    @cached_property
    def shear(self) -> float:
        """The size of the force along it; 0 where that is mere rounding."""
        shear = across(self.force, self.inward)
        return shear if shear > _NEGLIGIBLE * magnitude(self.force) else 0.0

    @cached_property
    def pulls(self) -> bool:
        return self.pressing < -_NEGLIGIBLE * magnitude(self.force)

    @cached_property
    def singular(self) -> bool:
        return self.concentrated and not self.on_cut and not self.pulls

    def depth_of(self, at: Floats) -> float:
        """A point's distance in from the bearing's face."""
        return component(at - self.centre, self.inward)


def breadth_of(action: Action, thickness: float) -> float:
    """An action's size through the thickness, as far as there is concrete under it."""
    return min(action.breadth or (action.length if action.round else 0.0) or thickness, thickness)


def bearings_of(node: Node, case: LoadCase, space: Surroundings) -> tuple[Bearing, ...]:
    """The node's shares that carry force. Smeared ones that run on from each other are one bearing."""
    pieces = [piece for piece in pieces_on(node, case) if any(piece.force)]
    at, lines = vector(node.position), in_lines(pieces)
    wholes = (as_one(line) for line in lines)
    return tuple(
        _smeared_bearing(piece, line, at, space)
        if piece.smeared
        else _bearing(case.action(piece.name), piece, at, case, space)
        for piece, line in zip(wholes, lines, strict=True)
        if any(piece.force)
    )


def edge_bearings(case: LoadCase, space: Surroundings) -> Iterator[Bearing]:
    """Each action on an edge as a whole, where there is no truss to share it out."""
    for action in case.actions:
        if (inward := space.inward(vector(action.start), vector(action.end))) is not None:
            behind = pair(vector(action.centre) + JUST_INSIDE * inward)
            yield from bearings_of(Node(action.name, behind, shares=(Share(action.name),)), case, space)


def _smeared_bearing(whole: Action, line: list[Action], node: Floats, space: Surroundings) -> Bearing:
    """Its intensity is the greatest along it."""
    start, end, force = vector(whole.start), vector(whole.end), vector(whole.force)
    centre, length, at_edge = (start + end) / 2, max(whole.length, LEAST_WIDTH), space.inward(start, end)
    inward = _towards_node(start, end, node, force) if at_edge is None else at_edge
    parts = list(_in_line(whole, centre, -left(inward), line))
    rates = (
        total(vector(part.force) / part.length for low, high, part in parts if low < (first + last) / 2 < high)
        for first, last, _ in parts
    )
    return Bearing(
        whole,
        centre,
        length,
        force,
        inward,
        max(max(abs(component(rate, inward)), across(rate, inward)) for rate in (force / length, *rates)),
        breadth_of(whole, _thickness_behind(centre, inward, length, JUST_INSIDE, space)),
        on_cut=whole.kind == "cut" if at_edge is None else space.goes_on(centre, inward),
        concentrated=False,
        spread=1.0,
        reach=max(_REACH_LENGTHS * length, _REACH_OF_SIZE * space.size),
    )


def _bearing(action: Action, piece: Action, node: Floats, case: LoadCase, space: Surroundings) -> Bearing:
    start, end, force = vector(piece.start), vector(piece.end), vector(piece.force)
    centre, length = (start + end) / 2, max(magnitude(end - start), LEAST_WIDTH)
    at_edge = space.inward(start, end)
    inward = _towards_node(start, end, node, force) if at_edge is None else at_edge
    others = list(_in_line(action, centre, -left(inward), case.actions))
    thickness = _thickness_behind(centre, inward, length, JUST_INSIDE, space)
    breadth = breadth_of(action, thickness)
    longest_plate = min(_CONCENTRATED * space.size, FLOOR_LENGTH if at_edge is None else math.inf)
    return Bearing(
        action,
        centre,
        length,
        force,
        inward,
        _intensity(force / length, length, inward, others),
        breadth * (math.pi / 4 if action.round else 1),
        on_cut=action.kind == "cut" if at_edge is None else space.goes_on(centre, inward),
        concentrated=round(action.length - longest_plate, 3) <= 0,
        spread=_spread(action, breadth, inward, [other for *_, other in others], space),
        reach=max(_REACH_LENGTHS * action.length, _REACH_OF_SIZE * space.size),
    )


def _thickness_behind(centre: Floats, inward: Floats, length: float, depth: float, space: Surroundings) -> float:
    """The least under a length of a bearing's face, down to a depth."""
    if len(space.region.pieces) == 1:
        return least_thickness(space.region)
    return least_thickness(space.region, shapely.Polygon(strip(centre, inward, JUST_INSIDE / 2, depth, length)))


def _spread(action: Action, breadth: float, inward: Floats, others: list[Action], space: Surroundings) -> float:
    """How many times larger a like area can be: inside the thickness and the edges, and clear of other bearings.

    The concrete must be there to a depth of the gain in length, as in EN 1992-1-1:2004 figure 6.29.
    """
    if not action.length:
        return 1.0
    centre = vector(action.centre)
    depth = (_WIDEST_SPREAD - 1) * action.length
    if (through := _thickness_behind(centre, inward, action.length + depth, depth, space) / breadth) <= 1:
        return 1.0
    gaps = (magnitude(vector(other.centre) - centre) - (other.length + action.length) / 2 for other in others)
    most = min([through, _WIDEST_SPREAD, *(1 + gap / action.length for gap in gaps)])
    room = space.room(centre, inward, JUST_INSIDE, max(JUST_INSIDE, (most - 1) * action.length))
    return max(1.0, min(most, room / action.length))


def _towards_node(start: Floats, end: Floats, node: Floats, force: Floats) -> Floats:
    """The normal of an action within the concrete: towards its node, or with its force where the node is on it."""
    if not (length := magnitude(end - start)):
        return force / magnitude(force)
    normal = left(end - start) / length
    depth = component(node - start, normal)
    return normal * math.copysign(1, depth if abs(depth) > LEAST_WIDTH else component(force, normal))


def _in_line(
    action: Action, centre: Floats, along: Floats, actions: Iterable[Action]
) -> Iterator[tuple[float, float, Action]]:
    """The other actions on the same line, each with the distances of its ends from `centre`."""
    for other in actions:
        if other is action or other.start == other.end:
            continue
        start, end = vector(other.start) - centre, vector(other.end) - centre
        if across(start, along) + across(end, along) < 2 * LEAST_WIDTH:
            low, high = sorted((component(start, along), component(end, along)))
            yield low, high, other


def _intensity(own: Floats, length: float, inward: Floats, others: list[tuple[float, float, Action]]) -> float:
    """The greater of the normal and the tangential force per length, where most actions of one sense overlap."""
    alike = [
        (max(low, -length / 2), min(high, length / 2), vector(other.force) / other.length)
        for low, high, other in others
        if component(vector(other.force), own) > 0
    ]
    probes = [low + LEAST_WIDTH for low, high, _ in alike if high - low > LEAST_WIDTH]
    totals = [own, *(own + total(part for low, high, part in alike if low < at < high) for at in probes)]
    return max(max(abs(component(each, inward)), across(each, inward)) for each in totals)
