"""One pattern for every storey of a tall coupled wall, which no search would leave regular enough to check.

Each beam has two chords, two struts and a hanger. The pier that is lifted has a chord at either side, and a diagonal
in each storey. The other has a line of thrust, and a tie at the jamb where that is not enough. A linear programme
 gives each beam its shear, and leaves out what is not needed.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import shapely

from ..geometry.plane import lengths
from ..model.quantities import Floats, Indices
from .balance import joint_matrix
from .coupled_piers import CoupledPiers
from .levers import Levers
from .net import Net
from .node_loads import NodeLoads
from .site import SearchSite
from .storey_nodes import IN_A_STOREY, INNER, JAMB, LOWER_THRUST, OUTER, OVER_HANGER, THRUST, UNDER_HANGER, StoreyNodes
from .tidy import LEAST_FORCE, tidied

_WITHIN_A_STOREY = (
    (UNDER_HANGER, OVER_HANGER),
    *pairwise((OUTER, UNDER_HANGER, JAMB, OVER_HANGER, THRUST, LOWER_THRUST, JAMB)),
    *pairwise((OVER_HANGER, INNER, UNDER_HANGER)),
)
_TO_THE_STOREY_BELOW = (
    *((node, node) for node in (OUTER, INNER, JAMB)),
    (LOWER_THRUST, THRUST),
    (OUTER, INNER),
    (JAMB, THRUST),
)
_TO_THE_FEET = (OUTER, INNER), (JAMB, LOWER_THRUST)
# For a unit force times length; and besides in the chord at the jamb, which is only for what the thrust cannot take.
_STRUT_COST, _TIE_COST, _SPARE_COST = 0.2, 1.0, 10.0
# In storey heights: for a unit of shear that a beam has too much or too little, and for a unit of imbalance.
_SHEAR_COST, _IMBALANCE_COST = 3.0, 3000.0
# Of the greatest shear in a beam: a member with about this force costs double, so that weak ones die out.
_WEAK, _ROUNDS = 0.3, 3
# Members with less than each of these are left out in turn, until moving the nodes makes up for them.
_NEEDLESS = np.array([0.1, 0.01, 0.0])
# In the search's units: less is rounding in a position, and is made up for in a force.
_IN_LINE, _BALANCED = 1e-5, 5e-3


def patterned(site: SearchSite, piers: CoupledPiers) -> Iterator[Net]:
    """With ever more of its weakest members; none if it cannot balance the loads."""
    nodes = StoreyNodes(site, piers)
    ends, force = np.array(list(_members(nodes))), None
    # Which member takes a node's lever is known only once there are forces.
    for _ in range(_ROUNDS):
        nodes.follow_thrust(_loaded(site, nodes, ends, force)[1])
        net, outer = _loaded(site, nodes, ends, force)
        force, left_over = _forces(site, net, outer, nodes.shear)
        net = replace(net, force=force)
    for least in _NEEDLESS * nodes.shear.max() if left_over < _BALANCED else ():
        tidy = tidied(net.keeping(np.abs(net.force) > least), site)
        nearest = lengths(net.xy[:, None] - tidy.xy).argmin(axis=1)
        yield replace(tidy, body_shares=np.asarray(np.bincount(nearest, nodes.body_shares, len(tidy.xy)), float))


def _loaded(site: SearchSite, nodes: StoreyNodes, ends: Indices, force: Floats | None) -> tuple[Net, Floats]:
    """The net where the nodes now stand, and the outer forces on them, with the levers that these forces give."""
    shares = nodes.body_shares
    net = Net(site.placement.inward(nodes.points), ends, -np.ones(len(ends)), nodes.pieces, shares)
    loads = NodeLoads.of(site.bearings, net)
    used = net if force is None else replace(net, force=force).keeping(np.abs(force) > LEAST_FORCE)
    levers = Levers.of(site, used, loads, loads.off_line(exactly=True))
    return net, levers.outer_forces(site, used, loads, shares)


def _members(nodes: StoreyNodes) -> Iterator[tuple[int, int]]:
    """All that the pattern may have; first the hangers."""
    firsts = range(0, IN_A_STOREY * len(nodes.shear), IN_A_STOREY)
    yield from ((first + a, first + b) for a, b in _WITHIN_A_STOREY for first in firsts)
    yield from ((first + a, below + b) for a, b in _TO_THE_STOREY_BELOW for below, first in pairwise(firsts))
    for above, feet in zip(_TO_THE_FEET, nodes.feet, strict=True):
        # A foot that pulls has only its tie, since a strut to it would cross the diagonal.
        x = nodes.points[:, 0]
        yield from ((node, foot) for node, foot in product(above, feet) if foot == feet[-1] or x[node] == x[foot])
        yield from pairwise(feet)


def _forces(site: SearchSite, net: Net, outer: Floats, shear: Floats) -> tuple[Floats, float]:
    """The members' forces, and the most that is left over at a node.

    Only a level or plumb member may pull, and none may press harder than the concrete beside it allows.
    """
    from scipy.optimize import linprog
    from scipy.sparse import csr_array, eye_array, hstack, vstack

    count, beams = len(net.ends), len(shear)
    room = shapely.distance(site.outline.polygon.boundary, shapely.points((net.a + net.b) / 2))
    is_inside = shapely.covers(site.outline.polygon, shapely.linestrings(net.xy[net.ends]))
    may_pull = is_inside & (np.abs(net.b - net.a).min(axis=1) < _IN_LINE)
    # A node at the foot stands on its bearing, which is no edge that narrows its struts.
    at_foot = net.ends.max(axis=1) >= IN_A_STOREY * beams
    may_press = np.where(at_foot, np.inf, room / site.room.at_neck)
    most = np.r_[np.where(may_pull, np.inf, 0), np.where(is_inside, may_press, 0)]
    joints, hangers = csr_array(joint_matrix(net.ends, net.direction, len(net.xy))), eye_array(beams, count)
    members, slack = vstack([joints, hangers]), eye_array(outer.size + beams)
    rows, wanted = hstack([members, -members, slack, -slack]), np.r_[-outer.ravel(), shear]
    storey = float(np.ptp(net.xy[:, 1])) / beams
    fines = np.tile(storey * np.repeat([_IMBALANCE_COST, _SHEAR_COST], [outer.size, beams]), 2)
    is_spare = (net.ends % IN_A_STOREY == JAMB).all(axis=1)
    plain = np.ravel(np.outer([_TIE_COST, _STRUT_COST], net.length) + _SPARE_COST * is_spare * net.length)
    force = np.full(count, np.inf)
    bounds = np.column_stack([np.zeros(rows.shape[1]), np.r_[most, np.full(len(fines), np.inf)]])
    for _ in range(_ROUNDS):
        weak = np.tile(_STRUT_COST * storey * _WEAK / (np.abs(force) / shear.max() + _WEAK / 10), 2)
        found = linprog(np.r_[plain + weak, fines], A_eq=rows, b_eq=wanted, bounds=bounds)
        if not found.success:
            return np.zeros(count), np.inf
        force = found.x[:count] - found.x[count : 2 * count]
    return np.asarray(force, float), float(np.abs(joints @ force + outer.ravel()).max())
