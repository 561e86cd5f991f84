"""The fans that a truss stands for, where it takes spread loads as resultants."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ..geometry.plane import Flags, cross, dot, lengths, unit
from ..model.actions import Action, LoadCase
from ..model.quantities import Floats
from ..model.region import Region
from ..model.truss import Node, Truss
from .statics.load_lines import FLOOR_LENGTH
from .statics.outer_forces import pieces_on

# Of the region's size: a longer action is a line load, and no plate.
_SPREAD = 0.3
# Each stretch of load is sounded at this many points, and a fan has this many rays.
_POINTS, _RAYS = 24, 7
# Of a load's breadth: a node that is nearer to it stands at the fan's wide end, and its strut leads to the apex.
_AT_THE_LOAD = 0.3
# Of the greatest member force: less load is not worth a fan.
_SLIGHT = 0.05


@dataclass(frozen=True, eq=False)
class Fan:
    """The concrete, `area`, through which the spread loads of a `node` close up to a point.

    Each of the `rays` (k, 2, 2) runs from the load towards that point, and stands for an equal share of it. One that
    `hangs` is in tension.
    """

    node: str
    area: shapely.Geometry
    rays: Floats
    hangs: Flags


def fans(truss: Truss, case: LoadCase, region: Region) -> Iterator[Fan]:
    """One for each node of a plane truss that takes a spread load."""
    least = _SLIGHT * max((abs(member.force) for member in truss.members), default=np.inf)
    spread = {
        node.id: [piece for piece in pieces_on(node, case) if is_spread(case.action(piece.name), region)]
        for node in truss.nodes
        if case.actions
    }
    wide = [name for name, pieces in spread.items() if sum(lengths(piece.force) for piece in pieces) > least]
    return (_fan(truss.node[name], spread[name], truss, region, wide) for name in wide)


def is_spread(action: Action, region: Region) -> bool:
    """Whether it is a line load, as against a plate or the chord of a cut."""
    return action.smeared or (action.kind != "cut" and action.length > min(_SPREAD * region.size, FLOOR_LENGTH))


def _fan(node: Node, pieces: list[Action], truss: Truss, region: Region, wide: Collection[str]) -> Fan:
    points = np.vstack([np.linspace(piece.start, piece.end, _POINTS) for piece in pieces])
    forces = np.repeat([piece.force for piece in pieces], _POINTS, axis=0)
    sizes = lengths(forces)
    apex = _apex(node, sizes @ points / sizes.sum(), float(lengths(np.ptp(points, axis=0))), truss, wide)
    ways, along = apex - points, unit(forces.sum(axis=0))
    order = np.argsort(np.arctan2(cross(along, ways), dot(along, ways)), kind="stable")
    picked = order[np.searchsorted(sizes[order].cumsum(), (np.arange(_RAYS) + 0.5) / _RAYS * sizes.sum())]
    rays = np.stack([points[picked], np.tile(apex, (_RAYS, 1))], axis=1)
    sectors = shapely.convex_hull([shapely.MultiPoint([piece.start, piece.end, apex]) for piece in pieces])
    area = shapely.union_all(sectors[shapely.area(sectors) > 0]).intersection(region.polygon)
    seen = shapely.covers(region.polygon.buffer(1), shapely.linestrings(rays))
    return Fan(node.id, area, rays[seen], (dot(ways, forces)[picked] < 0)[seen])


def _apex(node: Node, centre: Floats, breadth: float, truss: Truss, wide: Collection[str]) -> Floats:
    """The node itself; or, where that is at the load, the far end of the strut that takes most of the load.

    A strut to another of the `wide` nodes, which have fans of their own, stands for a parallel field.
    """
    at = np.array(node.position)
    struts = [member for member in truss.members_at(node.id) if not member.is_tie]
    if not struts or lengths(at - centre) > _AT_THE_LOAD * breadth:
        return at
    ends = [truss.node[each.end if each.start == node.id else each.start] for each in struts]
    taken = -np.array([each.force for each in struts]) * (
        unit(np.array([end.position for end in ends]) - at) @ node.force
    )
    far = ends[int(taken.argmax())]
    return np.array(far.position) if taken.max() > 0 and far.id not in wide else at
