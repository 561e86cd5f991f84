"""Edits that make a net a proper truss without changing how it carries its load."""

from dataclasses import replace

import numpy as np

from ..geometry.plane import cross, dot, lengths, unit
from ..geometry.segments import crossings, from_segments
from ..model.quantities import Floats, Indices
from .net import Net, Pieces
from .site import SearchSite

LEAST_FORCE = 1e-4
TOUCHING = 0.004
_ROUNDS = 200
# Of the loads: a node that holds up so much weight is one of an arch.
_ARCH_LOAD = 0.1
# Of a member's length: a node this near its end is at the end.
AT_END = 0.001


def tidied(net: Net, site: SearchSite, touching: float = TOUCHING) -> Net:
    """With a node wherever struts cross or a member meets one, and none that is idle or nearer than `touching`."""
    for _ in range(_ROUNDS):
        net = net.compacted(LEAST_FORCE)
        edited = _merged(net, touching) or _straightened(net, site) or _joined(net, touching) or _uncrossed(net)
        if edited is None:
            return net
        net = edited
    return net.compacted(LEAST_FORCE)


def _merged(net: Net, touching: float) -> Net | None:
    apart = lengths(net.xy[:, None] - net.xy)
    near = apart < np.where(net.is_loaded[:, None] & net.is_loaded, TOUCHING, touching)
    return net.merging(np.argwhere(np.triu(near, 1))) if near.sum() > len(near) else None


def _straightened(net: Net, site: SearchSite) -> Net | None:
    """An unloaded node with fewer than three members holds nothing: two in line become one, and others go."""
    idle = [
        node for node in np.flatnonzero((net.degree < 3) & ~net.is_loaded).tolist() if not _is_a_knee(net, node, site)
    ]
    if not idle:
        return None
    ends, force, touched = net.ends.copy(), net.force.copy(), np.zeros(len(net.force), bool)
    for node in idle:
        members, sides = np.nonzero(net.ends == node)
        if touched[members].any():
            continue
        touched[members], force[members] = True, 0.0
        if len(members) == 2 and net.force[members].prod() > 0 > dot(*net.rays[2 * members + sides]):
            ends[members[0]], force[members[0]] = net.ends[members, 1 - sides], net.force[members].mean()
    return replace(net, ends=ends, force=force)


def _is_a_knee(net: Net, node: int, site: SearchSite) -> bool:
    """Whether the concrete's weight bends a strut at a node: into an arch, or round a corner that it must pass."""
    members, sides = np.nonzero(net.ends == node)
    if not site.body.any() or len(members) < 2:
        return False
    if not site.has_storeys and -net.force[members] @ net.rays[2 * members + sides] @ unit(site.body) > _ARCH_LOAD:
        return True
    a, b = net.xy[net.ends[members, 1 - sides], None]
    return bool(crossings(a, b, site.outline.start, site.outline.end).any())


def _joined(net: Net, touching: float) -> Net | None:
    fraction, way = from_segments(net.xy, net.a, net.b)
    on = (lengths(way) < min(touching, 2 * TOUCHING)) & (np.abs(fraction - 0.5) < 0.5 - AT_END)
    members = np.flatnonzero(on.any(axis=1))
    for member in members:
        net = net.through(int(member), int(on[member].argmax()))
    return net if len(members) else None


def _uncrossed(net: Net) -> Net | None:
    struts = np.flatnonzero(~net.is_tie)
    pairs = np.argwhere(crossings(net.a[struts], net.b[struts], net.a[struts], net.b[struts]))
    return _knotted(net, *struts[pairs[0]]) if len(pairs) else None


def _knotted(net: Net, first: int, second: int) -> Net:
    """With a node where two members cross."""
    along = cross(net.a[second] - net.a[first], net.direction[second]) / cross(*net.direction[[first, second]])
    node = len(net.xy)
    return net.with_node(net.a[first] + along * net.direction[first]).through(first, node).through(second, node)


def twins(points: Floats, mirror: Floats) -> Indices:
    """For each point, the one nearest to its mirror image."""
    return np.asarray(lengths(points[:, None] - points * mirror).argmin(axis=1))


def exact_twins(points: Floats, mirror: Floats) -> Indices | None:
    """The same, or None where the points are not symmetric."""
    twin = twins(points, mirror)
    return twin if lengths(points - points[twin] * mirror).max() < TOUCHING else None


def member_twins(ends: Indices, twin: Indices) -> Indices:
    """For each member, its mirror image; itself where it has none."""
    number = {frozenset(pair): i for i, pair in enumerate(ends.tolist())}
    return np.array([number.get(frozenset(pair), i) for i, pair in enumerate(twin[ends].tolist())], np.int64)


def evened_shares(shares: Floats, xy: Floats, mirrors: Floats) -> Floats:
    """The mean of the nodes' shares of the body force and those of their mirror images."""
    for mirror in mirrors:
        if (twin := exact_twins(xy, mirror)) is not None:
            shares = (shares + shares[twin]) / 2
    return shares


def evened_slides(slides: Floats, pieces: Pieces, site: SearchSite) -> Floats:
    """The mean of the joints' slides and those of their mirror images."""
    bearings, bearing = site.bearings, pieces.bearing[pieces.joints]
    points, span = bearings.point(bearing, pieces.span[pieces.joints, 1]), (bearings.end - bearings.start)[bearing]
    for mirror in site.mirrors:
        twin = twins(points, mirror)
        slides = (slides + slides[twin] * dot(span[twin] * mirror, span) / dot(span, span)) / 2
    return slides


def evened(net: Net, before: Floats, mirrors: Floats) -> Net:
    """The mean of a net and its mirror images, given where its nodes stood when it was last symmetric."""
    for mirror in mirrors:
        if (twin := exact_twins(before, mirror)) is not None:
            both = net.adding(twin[net.ends], net.force)
            net = replace(both, xy=(net.xy + net.xy[twin] * mirror) / 2, force=both.force / 2)
    return net
