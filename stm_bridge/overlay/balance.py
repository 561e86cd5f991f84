"""The rules that a truss must meet exactly, as rows linear in small changes to it."""

from dataclasses import dataclass, replace

import numpy as np

from ..geometry.plane import TINY, Flags, cross, left, lengths
from ..model.quantities import Floats, Indices
from ..truss.statics.section_forces import nearest_for_weight
from .levers import Levers
from .net import Net, Pieces
from .node_loads import NodeLoads
from .programme import Programme, Term
from .site import SearchSite
from .tidy import evened_shares

EXACT = "exact"
_BALANCE_PRICE, _LINE_PRICE = 300.0, 100.0
# The weight is sampled at every so many points of the raster.
EVERY_NTH_POINT = 7


@dataclass(frozen=True, eq=False)
class Changes:
    """The numbers of the variables.

    They are each node's move, each member's added force, the slide of each joint between two pieces of a bearing, each
    node's added share of the body force, and the moment that the reactions make up for.
    """

    move: Indices
    force: Indices
    joint: Indices
    weight: Indices
    moment: Indices

    def applied(self, net: Net, values: Floats) -> Net:
        span, joints = net.pieces.span.copy(), net.pieces.joints
        span[joints, 1] = span[joints + 1, 0] = span[joints, 1] + values[self.joint]
        force = net.force + np.sign(net.force) * values[self.force]
        return Net(net.xy + values[self.move], net.ends, force, replace(net.pieces, span=span))


def joint_matrix(ends: Indices, direction: Floats, count: int) -> Floats:
    """(2 count, members): the pull on each node of a unit tension in each member."""
    matrix, members = np.zeros((count, 2, len(ends))), np.arange(len(ends))
    matrix[ends[:, 0], :, members], matrix[ends[:, 1], :, members] = direction, -direction
    return matrix.reshape(2 * count, -1)


def body_shares(site: SearchSite, xy: Floats, pieces: Pieces) -> Floats:
    """Each node takes the concrete nearest to it, leaning so that the resultant stays on its line."""
    if not site.body.any():
        return np.zeros(len(xy))
    points = site.stresses.points[::EVERY_NTH_POINT]
    takers = site.weight_takers(pieces, len(xy))
    shares = np.bincount(takers[nearest_for_weight(points, xy[takers], site.body)], minlength=len(xy)) / len(points)
    return centred(site, xy, evened_shares(shares, xy, site.mirrors))


def centred(site: SearchSite, xy: Floats, shares: Floats) -> Floats:
    """Shares of the body force, leaning so that their resultant is on its line."""
    if not shares.any():
        return shares
    arms = cross(xy - site.concrete.centre, site.body)
    spread = arms - shares @ arms
    leaning = np.maximum(shares * (1 - spread * (shares @ arms) / max(float(shares @ spread**2), TINY)), 0)
    return np.asarray(leaning / leaning.sum())


def shares_of(site: SearchSite, net: Net) -> Floats:
    """The shares of the body force that a step has left a net with, or else those of the nearest concrete."""
    return body_shares(site, net.xy, net.pieces) if net.body_shares is None else net.body_shares


def hold_exactly(
    programme: Programme,
    changes: Changes,
    site: SearchSite,
    net: Net,
    loads: NodeLoads,
    levers: Levers,
    outer: Floats,
    more: list[Term],
) -> None:
    """Balance with the `outer` forces, ties in their directions and loads on their lines; `more` is for new members.

    A node that gathers loads and has a lever may leave their line.
    """
    count = len(net.xy)
    matrix, across = (joint_matrix(net.ends, way, count) for way in (net.direction, left(net.direction)))
    terms = [
        (changes.move.ravel(), -(across * (net.force / net.length)) @ across.T),
        (changes.force, matrix * np.sign(net.force)),
        (changes.joint, loads.handed_on.reshape(2 * count, -1)),
        (changes.moment, loads.give.reshape(-1, 1)),
        *levers.terms(net, loads, changes.move, changes.joint),
        *more,
    ]
    if site.body.any():
        terms.append((changes.weight.repeat(2), np.tile(site.body, count)))
        programme.equal(EXACT, [(changes.weight, np.ones((1, count)))], np.zeros(1), _BALANCE_PRICE)
    programme.equal(EXACT, terms, -outer.ravel() - matrix @ net.force, _BALANCE_PRICE)
    _hold_tie_directions(programme, changes, site, net)
    _hold_lines_of_action(programme, changes, site, net, ~loads.gathers)
    if site.has_storeys:
        is_held = loads.gathers & (loads.size > 0)
        is_held[levers.near] = False
        hold_resultants(programme, changes, loads, np.flatnonzero(is_held), EXACT, _LINE_PRICE)


def hold_resultants(
    programme: Programme, changes: Changes, loads: NodeLoads, nodes: Indices, name: str, price: Floats | float
) -> None:
    """The nodes stand on the resultants of what they gather. The price is for a unit distance off."""
    size = loads.size[nodes, None] + TINY
    terms = [(changes.move[nodes], loads.per_move[nodes] / size), (changes.joint, loads.turned[nodes] / size)]
    programme.equal(name, terms, -loads.moment[nodes] / size[:, 0], price)


def _hold_tie_directions(programme: Programme, changes: Changes, site: SearchSite, net: Net) -> None:
    """Every tie lies in the nearest direction in which bars are laid."""
    span, ends = (net.b - net.a)[net.is_tie], net.ends[net.is_tie]
    along = site.ties.directions[site.ties.nearest_direction(span)[0]]
    terms = [(changes.move[ends[:, 1]], left(along)), (changes.move[ends[:, 0]], -left(along))]
    programme.equal(EXACT, terms, -cross(along, span), _LINE_PRICE)


def _hold_lines_of_action(programme: Programme, changes: Changes, site: SearchSite, net: Net, nodes: Flags) -> None:
    """The pieces that each of these nodes takes have no moment about it."""
    pieces, bearings = net.pieces, site.bearings
    is_held = ~bearings.is_sheared[pieces.bearing] & nodes[pieces.node]
    if not is_held.any():
        return
    loaded, joints = np.unique(pieces.node[is_held]), pieces.joints
    guide, at = bearings.guide[pieces.bearing] * is_held[:, None], net.xy[pieces.node]
    takes = (loaded[:, None] == pieces.node).astype(float)
    taken = takes @ (lengths(guide) * pieces.share)
    # A node whose pieces have shrunk to nothing has no line of action to keep to.
    takes /= np.where(taken > 0, taken, np.inf)[:, None]
    moment = cross(at - pieces.centres(bearings), guide) * pieces.share
    boundary = bearings.point(pieces.bearing[joints], pieces.span[joints, 1])
    gained, lost = (takes[:, side] * cross(at[side] - boundary, guide[side]) for side in (joints, joints + 1))
    terms = [(changes.move[loaded], -left(takes @ (guide * pieces.share[:, None]))), (changes.joint, gained - lost)]
    programme.equal(EXACT, terms, -takes @ moment, _LINE_PRICE)
