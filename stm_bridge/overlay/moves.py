"""Changes to which nodes and members a net has, each with its mirror images."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..geometry.plane import TINY, Flags, cross, dot, lengths, unit
from ..geometry.segments import crossings, from_segments
from ..model.quantities import Floats, Indices
from .merit import IDLE
from .net import Net, Pieces
from .node_loads import NodeLoads
from .site import SearchSite
from .tidy import member_twins, twins

# Of the region's size. Nodes may merge from this far apart: any two; two joined by a member; two under different loads.
_NEAR, _LONGEST_MERGE, _LOADS_APART = 0.2, 0.45, 0.12
# Two members may close up where the cosine between them is this much, and their ends are no further apart than this.
_PARALLEL, _WIDEST_CLOSING = 0.95, 0.35
# A member that has this share of the greatest force is too strong to be left to die out.
_STRONG = 0.3
# The sine of the angle to the nearer axis past which a tie is a diagonal.
_DIAGONAL = 0.3
# A member this long gets a node at its middle when the net is rebuilt, and a piece of bearing this long may be shared.
_LONG_MEMBER, _LONG_PIECE = 0.25, 0.09
_LEAST_SHARE = 0.15
# Of the region's size: a move this near a mirror line is on it.
_ON_MIRROR = 1e-3
# A member passes a node closely within this share of the region's size, or this slope from its nearer end.
_CLOSE, _CLOSE_SLOPE = 0.07, 0.45
# Of a member's length: a node this near its end is not worth leading it through.
_BY_THE_END = 0.01
# Struts fork where their cosine is greater; their stem is this share of the shorter, and placed this far along them.
_FORK, _STEM, _STEM_PLACE = 0.2, 0.6, 0.1
# Ranks, by how often each move was seen to pay: a fixed part, and a part for each unit of distance or of force.
_RANK = {"drop node": 0.1, "starve": 0.5, "stem": 0.7, "split": 0.8, "sink": 1.2, "rebuild": 1.5, "grow": 2.0}
_RANK_RATE = {"close": 2.0, "drop member": 2.0, "merge": 3.0, "join": 5.0}


@dataclass(frozen=True, eq=False)
class Move:
    """`make` gives the changed net. Low `rank` is tried first: ranks are tuned figures, and set only that order."""

    kind: str
    place: Floats
    rank: float
    make: Callable[[], Net]

    @property
    def takes_new_members(self) -> bool:
        """Where not, the nodes alone must make up for the change, and are given longer to."""
        return self.kind not in ("starve", "sink")

    @property
    def leaves_spare_nodes(self) -> bool:
        """Whether nodes with too few members are to be kept, for new members to start from."""
        return self.kind in ("drop member", "drop node", "rebuild", "grow")


def moves_of(site: SearchSite, net: Net) -> list[Move]:
    """Every move worth trying, the likeliest first; of two mirror images, one stands for both."""
    images = [np.arange(len(net.xy))]
    for mirror in site.mirrors:
        images += [twins(net.xy, mirror)[image] for image in images]
    found = (
        *_merges(site, net, images),
        *_handovers(site, net, images),
        *_closings(net, images),
        *_stems(site, net, images),
        *_sinkings(site, net, images),
        *_drops(net, images),
        *_joins(net, images),
        *_splits(site, net, images),
    )
    return sorted(
        (move for move in found if (move.place @ (site.mirrors.T < 0) > -_ON_MIRROR).all()), key=lambda m: m.rank
    )


def _merges(site: SearchSite, net: Net, images: list[Indices]) -> Iterator[Move]:
    apart = lengths(net.xy[:, None] - net.xy)
    near = apart < _NEAR
    near[*net.ends.T] |= net.length < _LONGEST_MERGE
    for pair in np.argwhere(np.triu(near | near.T, 1)):
        bearings = [set(net.pieces.bearing[net.pieces.node == node]) for node in pair]
        is_free = any(site.bearings.is_gathered[list(own)].all() for own in bearings)
        if not all(bearings) or is_free or bearings[0] & bearings[1] or apart[*pair] < _LOADS_APART:
            pairs = np.array([image[pair] for image in images])
            yield Move(
                "merge", net.xy[pair].mean(axis=0), _RANK_RATE["merge"] * apart[*pair], partial(net.merging, pairs)
            )


def _handovers(site: SearchSite, net: Net, images: list[Indices]) -> Iterator[Move]:
    """Gathered loads that a hanger lifts go to its far end: all of them, or those that are nearer to that."""
    if not site.has_storeys:
        return
    pieces, loads, nodes = net.pieces, NodeLoads.of(site.bearings, net), net.ends.ravel()
    lifts = net.is_tie.repeat(2) & (dot(net.rays, unit(loads.force)[nodes]) < -_PARALLEL)
    centres = pieces.centres(site.bearings)
    for ray in np.flatnonzero(lifts & loads.gathers[nodes]):
        all_of_them, nearer = pieces.node.copy(), pieces.node.copy()
        for near, far in (image[nodes[[ray, ray ^ 1]]] for image in images):
            own = (pieces.node == near) & site.bearings.is_gathered[pieces.bearing]
            all_of_them[own] = nearer[own & (lengths(centres - net.xy[far]) < lengths(centres - net.xy[near]))] = far
        for kind, takers in (("lift", all_of_them), ("lift some", nearer)):
            if (takers != pieces.node).any() and (kind == "lift" or (takers != all_of_them).any()):
                dealt = replace(pieces, node=takers).renumbered(np.arange(len(net.xy)))
                yield Move(kind, net.xy[nodes[ray]], 0.0, partial(replace, net, pieces=dealt, body_shares=None))


def _closings(net: Net, images: list[Indices]) -> Iterator[Move]:
    """Two members of a kind that run side by side become one."""
    alike = (np.abs(net.direction @ net.direction.T) > _PARALLEL) & (net.is_tie[:, None] == net.is_tie)
    for first, second in np.argwhere(np.triu(alike, 1)):
        facing = 1 if net.direction[first] @ net.direction[second] > 0 else -1
        pairs = np.column_stack([net.ends[first], net.ends[second, ::facing]])
        apart = lengths(net.xy[pairs[:, 0]] - net.xy[pairs[:, 1]])
        if apart.min() > 0 and apart.max() < min(_WIDEST_CLOSING, net.length[[first, second]].max()):
            merge = partial(net.merging, np.vstack([image[pairs] for image in images]))
            yield Move("close", net.xy[pairs].mean(axis=(0, 1)), _RANK_RATE["close"] * float(apart.mean()), merge)


def _drops(net: Net, images: list[Indices]) -> Iterator[Move]:
    size = np.abs(net.force)
    size = size / size.max()
    members = np.array([member_twins(net.ends, image) for image in images])
    if np.count_nonzero(size < IDLE) > 1:
        yield Move("starve", np.zeros(2), 0.0, partial(net.keeping, size >= IDLE))
    for member in range(len(size)):
        gone = np.isin(np.arange(len(size)), members[:, member])
        rank = _RANK_RATE["drop member"] * size[member]
        yield Move("drop member", (net.a + net.b)[member] / 2, rank, partial(net.keeping, ~gone))
        if size[member] < _STRONG:
            yield Move("starve", (net.a + net.b)[member] / 2, _RANK["starve"] + rank, partial(net.keeping, ~gone))
        if net.is_tie[member] and np.abs(net.direction[member]).min() > _DIAGONAL:
            yield Move("rebuild", (net.a + net.b)[member] / 2, _RANK["rebuild"], partial(_rebuilt, net, gone))
    yield Move("grow", np.zeros(2), _RANK["grow"], partial(_rebuilt, net, np.zeros(len(size), bool)))
    for node in np.flatnonzero(~net.is_loaded):
        gone = net.touching([image[node] for image in images])
        rank = _RANK["drop node"] + np.sort(size[gone])[: 2 * len(images)].mean()
        yield Move("drop node", net.xy[node], float(rank), partial(net.keeping, ~gone))
        yield Move("rebuild", net.xy[node], float(_RANK["grow"] + rank), partial(_rebuilt, net, gone))


def _rebuilt(net: Net, members: Flags) -> Net:
    """Without some members, and with nodes for new ones to start from: midway along the others, and round diagonals."""
    diagonal = members & net.is_tie & (np.abs(net.direction).min(axis=1) > _DIAGONAL)
    corners = np.vstack([np.where(axes, net.a, net.b)[diagonal] for axes in ([True, False], [False, True])])
    net = net.keeping(~members)
    for member in np.flatnonzero(net.length > _LONG_MEMBER):
        net = net.with_node((net.a + net.b)[member] / 2).through(int(member), len(net.xy))
    return net.with_node(corners)


def _joins(net: Net, images: list[Indices]) -> Iterator[Move]:
    """A member is led through a node that it passes closely."""
    members = [member_twins(net.ends, image) for image in images]
    fraction, way = from_segments(net.xy, net.a, net.b)
    beside = lengths(way) < np.maximum(_CLOSE, _CLOSE_SLOPE * np.minimum(fraction, 1 - fraction) * net.length[:, None])
    for member, node in np.argwhere(beside & (np.abs(fraction - 0.5) < 0.5 - _BY_THE_END)):
        joins = sorted({(twin[member], image[node]) for twin, image in zip(members, images, strict=True)})
        yield Move(
            "join",
            net.xy[node] - way[member, node] / 2,
            _RANK_RATE["join"] * lengths(way)[member, node],
            partial(_led, net, joins),
        )


def _led(net: Net, joins: list[tuple[int, int]]) -> Net:
    for member, node in joins:
        net = net.through(member, node)
    return net


def _stems(site: SearchSite, net: Net, images: list[Indices]) -> Iterator[Move]:
    """Two struts that fork at a bearing leave it as one, and fork further in."""
    members, nodes = [member_twins(net.ends, image) for image in images], net.ends.ravel()
    for rays in net.forks(site.bearings):
        if dot(*net.rays[rays]) > _FORK:
            forks = {
                (image[nodes[rays[0]]], *sorted(twin[rays // 2])) for twin, image in zip(members, images, strict=True)
            }
            place = net.xy[nodes[rays[0]]] + _STEM_PLACE * net.rays[rays].sum(axis=0)
            yield Move("stem", place, _RANK["stem"], partial(_stemmed, net, sorted(forks)))


def _stemmed(net: Net, forks: list[tuple[int, ...]]) -> Net:
    for node, *members in forks:
        at_node = net.ends[members] == node
        if at_node.sum() == 2:
            thrust = np.abs(net.force[members]) @ net.rays.reshape(-1, 2, 2)[members][at_node]
            point, ends = net.xy[node] + _STEM * net.length[members].min() * unit(thrust), net.ends.copy()
            ends[members] = np.where(at_node, len(net.xy), ends[members])
            net = (
                replace(net, ends=ends).with_node(point).adding(np.array([[node, len(net.xy)]]), -lengths(thrust)[None])
            )
    return net


def _sinkings(site: SearchSite, net: Net, images: list[Indices]) -> Iterator[Move]:
    """A piece of a line load gives up its own struts, and runs straight on until it meets another."""
    loads = NodeLoads.of(site.bearings, net).force
    for node in np.unique(net.pieces.node[~net.pieces.plates(site.bearings)]):
        own = net.touching([node])
        if 1 < own.sum() < 4 and not net.is_tie[own].any():
            nodes = sorted({image[node] for image in images})
            yield Move("sink", net.xy[node], _RANK["sink"], partial(_sunk, net, nodes, loads))


def _sunk(net: Net, nodes: list[int], loads: Floats) -> Net:
    sunk = net.keeping(~net.touching(nodes))
    for node in nodes:
        start, way = net.xy[node], unit(loads[node])
        met = np.flatnonzero(crossings(start[None], start[None] + 2 * way, sunk.a, sunk.b)[0] & ~sunk.is_tie)
        if not len(met):
            return net
        distances, new = cross(sunk.a[met] - start, sunk.direction[met]) / cross(way, sunk.direction[met]), len(sunk.xy)
        sunk = sunk.with_node(start + distances.min() * way).through(met[distances.argmin()], new)
        sunk = sunk.adding(np.array([[node, new]]), -lengths(loads[[node]]))
    return sunk


def _splits(site: SearchSite, net: Net, images: list[Indices]) -> Iterator[Move]:
    """A bearing that feeds members on both sides is shared between two nodes."""
    pieces = net.pieces
    for piece, node in enumerate(pieces.node):
        length = site.bearings.length[pieces.bearing[piece]] * pieces.share[piece]
        if length > _LONG_PIECE and (pieces.node == node).sum() == 1 and net.degree[node] > 1:
            yield Move(
                "split",
                net.xy[node],
                _RANK["split"],
                partial(_split, site, net, sorted({image[node] for image in images})),
            )


def _split(site: SearchSite, net: Net, nodes: list[int]) -> Net:
    """Each node becomes two, which share its piece in the ratio of the forces that they feed."""
    for node in nodes:
        pieces, bearings = net.pieces, site.bearings
        piece = int(np.argmax(pieces.node == node))
        span = (bearings.end - bearings.start)[pieces.bearing[piece]] * pieces.share[piece]
        load = bearings.between(pieces.bearing, pieces.span)[0][piece]
        rays = np.flatnonzero(net.ends.ravel() == node)
        pulls = net.rays[rays] * net.force[rays // 2, None]
        ahead = dot(net.rays[rays], span) > 0
        ratio = float(-dot(pulls[~ahead].sum(axis=0), load) / max(float(load @ load), TINY))
        if site.body.any():  # the members carry the node's share of the weight too
            ratio /= max(-dot(pulls.sum(axis=0), load) / (load @ load), TINY)
        if not _LEAST_SHARE < ratio < 1 - _LEAST_SHARE:
            continue
        ends, xy = net.ends.copy(), np.vstack([net.xy, net.xy[node] + ratio / 2 * span])
        xy[node] -= (1 - ratio) / 2 * span
        ends.reshape(-1)[rays[ahead]] = len(net.xy)
        twice = np.insert(np.arange(len(pieces.node)), piece, piece)
        spans, takers = pieces.span[twice], pieces.node[twice]
        spans[piece, 1] = spans[piece + 1, 0] = pieces.span[piece, 0] + ratio * pieces.share[piece]
        takers[piece + 1] = len(net.xy)
        halves = Pieces(pieces.bearing[twice], spans, takers)
        between = dot(pulls[ahead].sum(axis=0) + (1 - ratio) * load, unit(span))
        net = Net(xy, ends, net.force, halves).adding(np.array([[node, len(net.xy)]]), np.array([between]))
    return net
