"""From a net to a truss in the region's own units, in exact equilibrium."""

from dataclasses import replace

import numpy as np
import shapely

from ..model.actions import LoadCase
from ..model.problem import Problem
from ..model.quantities import Floats
from ..model.truss import Member, Node, Share, Truss
from ..truss.statics.outer_forces import node_forces
from . import balance
from .balance import Changes
from .bearings import Bearings, body_force
from .levers import Levers
from .net import Net
from .node_loads import NodeLoads
from .outline import ON_EDGE
from .programme import Programme
from .site import SearchSite

_NEWTON_STEPS, _STEPS_UNAIDED = 25, 4
_EXACT = 1e-11
_ALL_DIGITS = 15
# A net that needs a longer step than this is not near balance at all.
_LONGEST_STEP = 0.02
# How readily things change, in the search's units: a node, the end of a piece, and a force by its own size or at most.
_MOVE_RANGE, _SLIDE_RANGE, _FORCE_RANGE, _WIDEST_FORCE_RANGE = 0.1, 0.05, 20.0, 2.0
# And the moment left to the reactions, of which gathered loads leave none.
_MOMENT_RANGE = 2.0


def exact_truss(site: SearchSite, net: Net, case: LoadCase, problem: Problem) -> Truss | None:
    """The net, nudged until it balances the true forces; None where it cannot.

    Most good models are mechanisms, which balance their one load only in the right shape, so nodes move as well.
    """
    unrounded = replace(site.placement, digits=_ALL_DIGITS)
    body = body_force(case, problem, unrounded, site.scale)
    site = replace(site, bearings=Bearings.of(case, problem, site.concrete, unrounded, site.scale), body=body)
    loads = NodeLoads.of(site.bearings, net)
    off_line = loads.off_line(exactly=site.has_levers)
    truss = _balanced(site, net, Levers.of(site, net, loads, off_line), case, problem)
    if truss or (off_line == loads.gathers).all():
        return truss
    return _balanced(site, net, Levers.of(site, net, loads, loads.gathers), case, problem)


def _balanced(site: SearchSite, net: Net, levers: Levers, case: LoadCase, problem: Problem) -> Truss | None:
    signs, shares = np.sign(net.force), balance.shares_of(site, net)
    for step in range(_NEWTON_STEPS):
        shares = shares / shares.sum() if shares.any() else shares
        loads = NodeLoads.of(site.bearings, net)
        outer = levers.outer_forces(site, net, loads, shares)
        # Statics makes up for nodes that are off their lines, so it is asked only once they are as near as can be.
        if step >= _STEPS_UNAIDED:
            nodes = node_forces(_nodes(site, net, levers, shares, case), case, problem)
            outer = np.array([node.force for node in nodes]) * site.placement.flip / site.scale
            left_over = balance.joint_matrix(net.ends, net.direction, len(net.xy)) @ net.force + outer.ravel()
            if np.abs(left_over).max() < _EXACT:
                return _named(case.name, nodes, net, site.scale) if (np.sign(net.force) == signs).all() else None
        programme = Programme()
        # The ranges only weigh one change against another.
        changes = Changes(
            programme.variables(np.zeros(net.xy.shape), -_MOVE_RANGE, _MOVE_RANGE),
            programme.variables(
                np.zeros(len(net.force)), 0.0, np.minimum(_FORCE_RANGE * np.abs(net.force), _WIDEST_FORCE_RANGE)
            ),
            programme.variables(np.zeros(len(net.pieces.joints)), -_SLIDE_RANGE, _SLIDE_RANGE),
            programme.variables(np.zeros(len(shares)), -shares, shares),
            programme.variables(np.zeros(1), 0.0, 0.0 if site.has_storeys else _MOMENT_RANGE),
        )
        balance.hold_exactly(programme, changes, site, net, loads, levers, outer, [])
        values = programme.nearest()
        if np.abs(values[changes.move]).max() > _LONGEST_STEP:
            return None
        net, shares = changes.applied(net, values), shares + values[changes.weight]
    return None


def _nodes(site: SearchSite, net: Net, levers: Levers, shares: Floats, case: LoadCase) -> list[Node]:
    taken: list[list[Share]] = [[] for _ in net.xy]
    for bearing, (start, end), node in zip(net.pieces.bearing, net.pieces.span.tolist(), net.pieces.node, strict=True):
        for name, first, last in site.bearings.actions[bearing]:
            low, high = sorted(min(max((at - first) / (last - first), 0.0), 1.0) + 0.0 for at in (start, end))
            if high > low:
                taken[node].append(Share(name, low, high))
    carried = {share.action for shares in taken for share in shares}
    for action in case.actions:
        if action.name not in carried and any(action.force):
            taken[_nearest_in_sight(site, net, site.placement.inward(action.centre))].append(Share(action.name))
    lever_of = dict(zip(levers.near.tolist(), map(str, levers.far.tolist()), strict=True))
    return [
        Node(str(i), tuple(position), shares=tuple(taken[i]), body_share=float(shares[i]), lever=lever_of.get(i, ""))
        for i, position in enumerate(site.placement.outward(net.xy).tolist())
    ]


def _nearest_in_sight(site: SearchSite, net: Net, point: Floats) -> int:
    """The node for a force too slight to have one of its own."""
    ways = shapely.linestrings(np.stack(np.broadcast_arrays(point, net.xy), axis=1))
    hidden = ~shapely.covers(site.concrete.polygon.buffer(ON_EDGE), ways)
    return int(np.lexsort((shapely.length(ways), hidden))[0])


def _named(case: str, nodes: tuple[Node, ...], net: Net, scale: float) -> Truss:
    """Nodes are numbered from left to right and upwards, and ties and struts in the order of their nodes."""
    order = sorted(range(len(nodes)), key=lambda i: tuple(round(x) for x in nodes[i].position))
    rows = sorted(zip(np.sort(np.argsort(order)[net.ends] + 1).tolist(), (net.force * scale).tolist(), strict=True))
    members = []
    for letter, sign in (("T", 1), ("S", -1)):
        of_kind = [(ends, force) for ends, force in rows if force * sign > 0]
        members += [Member(f"{letter}{n}", f"N{a}", f"N{b}", force) for n, ((a, b), force) in enumerate(of_kind, 1)]
    names = {nodes[i].id: f"N{number}" for number, i in enumerate(order, 1)}
    named = (replace(nodes[i], id=names[nodes[i].id], lever=names.get(nodes[i].lever, "")) for i in order)
    return Truss(case, tuple(named), tuple(members))
