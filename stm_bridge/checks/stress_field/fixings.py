"""How loads get through the cover, which has no bars and here no tension.

A load that pulls or drags is taken to be fixed to the concrete as deep as the cage, by short ties square to its line.
One that reaches a corner has a short tie along it too: its plate, or the friction under it. Each is sized on its own
load, and none reaches past the first bars or past the load's own length, so none can stand in for reinforcement.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ...geometry.edges import ring_points, turns
from ...geometry.plane import left, lengths, pair
from ...model.actions import Action
from ...model.problem import Problem
from ...model.quantities import Floats, Point
from ...model.region import Region

N_PER_KN = 1e3
# In mm past the cover: a link, a main bar, and a little more to overlap them.
PAST_THE_COVER = 60.0
# A fixing holds this many times its load, so that it is never what fails.
_AMPLE = 2.0
# The friction that keeps the cover from sliding off a bearing at a corner, once made ample.
_FRICTION = 0.25
# The length of a tie along a load, in depths of the fixing.
_CORNER_REACH = 2.5
_ON_A_LINE_MM = 1.0
_NEGLIGIBLE = 1e-6
_CORNER = math.radians(20)
# In MPa and mm: a pull or a drag of this stress, on no more than this length, may tear out a piece of concrete.
_TEARING_STRESS, _TEARING_LENGTH = 0.2, 1000.0
# Cells across the depth of such a load's fixing. Coarser ones would bring bars to its aid that lie past the crack.
_CELLS_IN_A_FIXING = 2


@dataclass(frozen=True, eq=False)
class EdgeLoad:
    """An action by its line, in N and mm: `pressing` on an edge, `pulling` off it, and `dragging` along it.

    `sides` are the unit normals on which there is concrete. A load within the concrete pulls on one of its two.
    """

    start: Floats
    along: Floats
    length: float
    sides: tuple[Floats, ...]
    pressing: float
    pulling: float
    dragging: float
    on_cut: bool

    @classmethod
    def of(cls, action: Action, region: Region) -> "EdgeLoad":
        start, end = np.array(action.start[:2]), np.array(action.end[:2])
        along, force = (end - start) / action.length, N_PER_KN * np.array(action.force[:2])
        probes = (side for side in (left(along), -left(along)))
        sides = tuple(
            s for s in probes if shapely.contains_xy(region.polygon, *(start + end) / 2 + 2 * _ON_A_LINE_MM * s)
        )
        inwards = [float(force @ side) for side in sides]
        pressing = max(0.0, inwards[0]) if len(sides) == 1 else 0.0
        line = shapely.LineString([start, end])
        on_cut = bool(shapely.MultiLineString(region.cuts).buffer(_ON_A_LINE_MM).covers(line))
        pulling = max(0.0, -min(inwards, default=0.0))
        return cls(start, along, action.length, sides, pressing, pulling, abs(float(force @ along)), on_cut)


def tearing_places(actions: Sequence[Action], problem: Problem) -> list[tuple[Point, float]]:
    """Points round the fixings of short loads that pull or drag hard, each with the size of the cells wanted there."""
    region, depth, points = problem.region, problem.cover + PAST_THE_COVER, set[Point]()
    for action in (each for each in actions if 0 < each.length <= _TEARING_LENGTH and not each.smeared):
        load = EdgeLoad.of(action, region)
        area = load.length * float(region.thickness_at(np.array(action.centre[:2])))
        if (
            not load.on_cut
            and load.pulling + max(0.0, load.dragging - _FRICTION * load.pressing) > _TEARING_STRESS * area
        ):
            along = np.linspace(action.start[:2], action.end[:2], math.ceil(load.length / depth) + 1)
            points |= {pair(point + depth * side) for point in along for side in load.sides}
    return [(point, depth / _CELLS_IN_A_FIXING) for point in sorted(points)]


def fixing_ties(loads: Sequence[EdgeLoad], problem: Problem) -> Iterator[tuple[Floats, float]]:
    """Each tie's ends (2, 2), and its strength in N."""
    region, depth = problem.region, problem.cover + PAST_THE_COVER
    corners = np.concatenate([ring[turns(ring) > _CORNER] for ring in ring_points(region.polygon)])
    for load in loads:
        if not load.on_cut and load.pulling + load.dragging > _NEGLIGIBLE * load.pressing:
            count = max(3, math.ceil(load.length / depth))
            for point in load.start + np.outer((np.arange(count) + 0.5) / count * load.length, load.along):
                for side in load.sides:
                    yield np.array([point, point + depth * side]), _AMPLE * (load.pulling + load.dragging) / count
        reach = min(load.length, _CORNER_REACH * depth)
        strength = _AMPLE * (load.dragging + _FRICTION * load.pressing) * reach / load.length
        for tip, way in ((load.start, load.along), (load.start + load.length * load.along, -load.along)):
            if strength > 0 and len(load.sides) == 1 and lengths(corners - tip).min(initial=np.inf) < depth:
                yield np.array([tip, tip + reach * way]), strength
    for cut in np.array(region.cuts, float).reshape(-1, 2, 2):
        # The member beyond takes the section's shear wherever the compression is.
        line = shapely.LineString(cut).buffer(_ON_A_LINE_MM)
        middles = ((load, load.start + load.along * load.length / 2) for load in loads if load.on_cut)
        if (shear := sum(load.dragging for load, middle in middles if shapely.contains_xy(line, *middle))) > 0:
            yield cut, shear
