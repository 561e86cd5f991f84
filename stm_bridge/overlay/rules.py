"""What makes a truss one that can be built and signed, as rows that are broken only at a price."""

import numpy as np

from ..geometry.plane import TINY, cross, dot, left, lengths, unit
from ..geometry.segments import crossings, from_segments
from ..model.quantities import Floats, Indices
from .balance import EXACT, Changes
from .net import Net
from .parcels import crossed_edges, ways_of
from .programme import Programme, Term
from .site import SearchSite
from .tidy import AT_END

ANGLE, ROOM, FORM = "angle", "room", "form"
SLIVER = np.radians(13)
# Angles that are allowed, but that an engineer would rather not draw, carry a small price.
_NARROW, _COMFORT, _NARROW_PRICE = np.radians(30), np.radians(7), 0.5
_ANGLE_MARGIN = np.radians(0.4)
_ANGLE_PRICE, _ROOM_PRICE, _GAP_PRICE = 3.0, 30.0, 4.0
_SHARED_LINE_PRICE, _PRESCRIBED_LINE_PRICE, _OFF_PLATE_PRICE = 6.0, 20.0, 30.0
# Of the region's size: how deep a loaded node may lie, and the least gap between a node and a member that passes it.
_DEPTH, _INNER_REACH, _GAP = 0.06, 0.01, 0.045
# Times the room of a tie that takes all of a glancing force: how deep its node may lie, with bars anchored behind it.
_FOR_ANCHORAGE = 2.0
# A tie shorter than this is mostly anchorage, and a plate's one strut is a mere stub.
_FUSSY, _FUSSY_PRICE = 0.2, 0.4
# Of the region's size: ties that are nearer than this to one line are put on it.
_IN_LINE = 0.03
# A member that meets a cut more squarely than this cosine runs on through it.
_ALONG_CUT = 0.9
# Edges with a smaller cosine between them are square to each other.
_SQUARE = 0.1
# Members whose angle has a smaller cosine are too far apart to come too close in one step.
_WIDE_APART = 0.3
# In reaches: a node can move this far in one step, as it moves along both axes.
_DIAGONAL_REACH = 1.5
# Of the region's size: a node further behind an edge is in other concrete; and the shortest strut.
_BEHIND_EDGE, _SHORTEST_STRUT = 0.02, 1.3 * _GAP
# To clip a corner is worse than to lack room, and to stray from a bearing is less bad.
_CLIPPING_PRICE, _STRAYING_PRICE = 3 * _ROOM_PRICE, 0.5 * _ROOM_PRICE
# The way to a node clears a corner by this share of the region's size, unless that is within this share of its start.
_SIGHT_MARGIN, _BY_BEARING, _SIGHT_PRICE = 0.008, 0.05, 6.0
# A neck gets a row once this share of its moment is used, and pays this for twice its moment.
_NEARLY_STRAINED, _STRAIN_PRICE = 0.5, 1.0


def keep_buildable(programme: Programme, changes: Changes, site: SearchSite, net: Net, reach: float) -> bool:
    """Rows for all that a move within `reach` could break; False where a member is outside the concrete for good."""
    if not _keep_from_corners(programme, changes, site, net, reach):
        return False
    _keep_from_edges(programme, changes, site, net, reach)
    _keep_angles(programme, changes, site, net)
    _keep_near_bearings(programme, changes, site, net, reach)
    _keep_in_sight(programme, changes, site, net, reach)
    if site.necks and len(site.necks.axis):
        used, rates = site.necks.strained(site.parcels, net, site.weight_takers(net.pieces, len(net.xy)), site.body)
        near = used > _NEARLY_STRAINED
        programme.at_least(FORM, [(changes.joint, -rates[near])], used[near] - 1, _STRAIN_PRICE)
    _keep_breaks(programme, changes, site, net)
    _keep_under_plates(programme, changes, site, net)
    _keep_on_tie_lines(programme, changes, site, net)
    _keep_ties_in_line(programme, changes, net)
    return True


def _keep_angles(programme: Programme, changes: Changes, site: SearchSite, net: Net) -> None:
    """Struts keep the least angle from ties, and no two members of a kind leave a node as a sliver."""
    node = net.ends.ravel()
    first, second = np.nonzero(np.triu((node[:, None] == node) & (net.rays @ net.rays.T > _WIDE_APART), 1))
    angle = np.arctan2(cross(net.rays[first], net.rays[second]), dot(net.rays[first], net.rays[second]))
    mixed = net.is_tie[first // 2] != net.is_tie[second // 2]
    terms: list[Term] = []
    for member, sign in ((second // 2, np.sign(angle)), (first // 2, -np.sign(angle))):
        turning = left(net.direction[member]) * (sign / net.length[member])[:, None]
        terms.append((changes.move[net.ends[member]], np.stack([-turning, turning], axis=1)))
    least = np.where(mixed, min(site.least_angle + _ANGLE_MARGIN, np.pi / 4), SLIVER)
    programme.at_least(ANGLE, terms, least - np.abs(angle), _ANGLE_PRICE)
    programme.at_least(FORM, terms, np.where(mixed, least + _COMFORT, _NARROW) - np.abs(angle), _NARROW_PRICE)


def _keep_from_edges(programme: Programme, changes: Changes, site: SearchSite, net: Net, reach: float) -> None:
    """Each node lies far enough inside each edge for the members that meet there."""
    outline = site.outline
    way, span = net.xy[:, None] - outline.start, outline.end - outline.start
    depth = dot(way, outline.inward)
    facing = (np.abs(dot(way, span) / dot(span, span) - 0.5) < 0.5 + AT_END) & (depth > -_BEHIND_EDGE)
    parallel = np.abs(net.direction @ unit(span).T)
    needed, growth = site.room.needed(net, site.room.at_node * parallel)
    felt = np.where(outline.is_cut, np.maximum(parallel - _ALONG_CUT, 0) / (1 - _ALONG_CUT), 1.0)
    needed, growth = needed * felt + outline.sag, growth * felt
    if site.bearings.on_cut.any():
        needed[net.is_tie] = np.minimum(needed[net.is_tie], _room_at_cuts(site))
    at_node = np.zeros((len(net.xy), *needed.shape)) - 1
    at_node[net.ends.T, np.arange(len(needed))] = needed
    # A plate by the end of a member holds its node there, so no more room can be had beside it.
    plates = np.flatnonzero(net.pieces.plates(site.bearings))
    faces = (site.bearings.inward * ~site.bearings.on_cut[:, None])[net.pieces.bearing[plates]]
    is_beside = (np.abs(faces @ outline.inward.T) < _SQUARE) & faces.any(axis=1, keepdims=True)
    facing[net.pieces.node[plates]] &= ~(is_beside & (depth[net.pieces.node[plates]] > site.room.least / 2))
    node, edge = np.nonzero(facing & (depth < at_node.max(axis=1, initial=0) + _DIAGONAL_REACH * reach))
    member = at_node[node, :, edge].argmax(axis=1)
    terms = [(changes.move[node], outline.inward[edge]), (changes.force[member], -growth[member, edge])]
    programme.at_least(ROOM, terms, needed[member, edge] - depth[node, edge], _ROOM_PRICE)


def _room_at_cuts(site: SearchSite) -> Floats:
    """For each edge, how far inside it a chord's pull comes through a cut. Its tie can have no more room than that."""
    bearings, outline = site.bearings, site.outline
    pulls = bearings.on_cut & (dot(bearings.force, bearings.inward) < 0)
    depth = dot((bearings.start + bearings.end)[pulls, None] / 2 - outline.start, outline.inward)
    is_beside = (np.abs(bearings.inward[pulls] @ outline.inward.T) < _SQUARE) & (depth > site.room.least)
    return np.asarray(np.where(is_beside, depth, np.inf).min(axis=0, initial=np.inf))


def _keep_from_corners(programme: Programme, changes: Changes, site: SearchSite, net: Net, reach: float) -> bool:
    """Members pass re-entrant corners with room, and are drawn back where they clip one. False if that cannot be."""
    outline = site.outline
    if not len(outline.corners):
        return True
    fraction, way = from_segments(outline.corner_points, net.a, net.b)
    crossed = crossings(net.a, net.b, outline.start, outline.end) & ~outline.is_cut
    clipped = crossed[:, outline.corners].all(axis=2)
    side = np.where(clipped, -1.0, 1.0)
    needed, growth = site.room.needed(net, np.full((len(net.force), 1), site.room.at_neck))
    short = needed + outline.sag[outline.corners].max(axis=1) - side * lengths(way)
    member, corner = np.nonzero(short > -_DIAGONAL_REACH * reach)
    away = -unit(way[member, corner]) * side[member, corner, None]
    terms = [_moving(changes, net.ends[member], fraction[member, corner], away)]
    terms.append((changes.force[member], -growth[member, 0]))
    price = np.where(clipped, _CLIPPING_PRICE, _ROOM_PRICE)[member, corner]
    programme.at_least(ROOM, terms, short[member, corner], price)
    return bool((crossed.sum(axis=1) <= 2 * clipped.sum(axis=1)).all())


def keep_apart(programme: Programme, changes: Changes, site: SearchSite, net: Net, reach: float) -> None:
    """No member is stubby, and no node lies close beside a member that passes it."""
    shortest = np.where(net.is_tie, site.room.shortest_tie, _SHORTEST_STRUT)
    shortest = np.where(net.is_loaded[net.ends].all(axis=1) & ~net.is_tie, _GAP, shortest) * site.room.factors(net)
    stubby = np.flatnonzero(net.length < shortest + 2 * reach)
    lengthening = -net.rays.reshape(-1, 2, 2)[stubby]
    programme.at_least(
        FORM, [(changes.move[net.ends[stubby]], lengthening)], (shortest - net.length)[stubby], _GAP_PRICE
    )
    plates = net.pieces.node[net.pieces.plates(site.bearings) & (net.degree[net.pieces.node] == 1)]
    fussy = np.flatnonzero((net.is_tie | net.touching(plates.tolist())) & (net.length < _FUSSY + reach))
    lengthening = -net.rays.reshape(-1, 2, 2)[fussy]
    programme.at_least(FORM, [(changes.move[net.ends[fussy]], lengthening)], _FUSSY - net.length[fussy], _FUSSY_PRICE)
    fraction, way = from_segments(net.xy, net.a, net.b)
    member, node = np.nonzero((lengths(way) < _GAP + reach) & (np.abs(fraction - 0.5) < 0.5 - AT_END))
    away = unit(way[member, node])
    terms = [(changes.move[node], away), _moving(changes, net.ends[member], fraction[member, node], -away)]
    programme.at_least(FORM, terms, _GAP - lengths(way[member, node]), _GAP_PRICE)


def _keep_near_bearings(programme: Programme, changes: Changes, site: SearchSite, net: Net, reach: float) -> None:
    """A loaded node lies close behind its piece; on a cut, it lies on the piece itself."""
    pieces, bearings = net.pieces, site.bearings
    if bearings.is_gathered.all():
        return
    inward, on_cut = bearings.inward[pieces.bearing], bearings.on_cut[pieces.bearing]
    at_edge, length = lengths(inward) > 0, bearings.length[pieces.bearing] * pieces.share
    normal = np.where(at_edge[:, None], inward, unit(bearings.guide[pieces.bearing]))
    way, moves = net.xy[pieces.node] - pieces.centres(bearings), changes.move[pieces.node]
    depth = np.where(on_cut, 0.0, np.where(at_edge, _DEPTH, _INNER_REACH))
    # Behind a glancing force, a deeper node would shorten its arm: it goes no deeper than a tie needs.
    for_bars = np.minimum(_FOR_ANCHORAGE * site.room.for_tie(lengths(bearings.force))[pieces.bearing], depth)
    aside = length / 2 + depth * ~bearings.is_sheared[pieces.bearing]
    ahead, behind = np.where(bearings.is_glancing[pieces.bearing], for_bars, depth), np.full(len(depth), _INNER_REACH)
    direction = np.array([normal, -normal, left(normal), -left(normal)])
    beyond = dot(way, direction) - (ahead, behind, aside, aside)
    side, piece = np.nonzero((beyond > -_DIAGONAL_REACH * reach) & ~bearings.is_gathered[pieces.bearing])
    programme.at_least(FORM, [(moves[piece], -direction[side, piece])], beyond[side, piece], _STRAYING_PRICE)
    if not len(pieces.joints) and (length <= bearings.longest[pieces.bearing] + TINY).all():
        return
    growing = np.eye(len(length))[:, pieces.joints] - np.eye(len(length))[:, pieces.joints + 1]
    too_long = (length - bearings.longest[pieces.bearing]) / np.maximum(bearings.length[pieces.bearing], 1e-6)
    own = ~bearings.is_gathered[pieces.bearing]
    programme.at_least(EXACT, [(changes.joint, -growing[own])], too_long[own], _ROOM_PRICE)


def _keep_in_sight(programme: Programme, changes: Changes, site: SearchSite, net: Net, reach: float) -> None:
    """The way from a gathered piece to its node passes re-entrant corners, and is drawn back where it clips one."""
    outline = site.concrete
    if not site.has_storeys or not len(outline.corners):
        return
    starts, nodes = ways_of(site.bearings, net)
    fraction, way = from_segments(outline.corner_points, starts, net.xy[nodes])
    side = np.where(crossed_edges(outline, starts, net.xy[nodes])[:, outline.corners].all(axis=2), -1.0, 1.0)
    short = _SIGHT_MARGIN * fraction - side * lengths(way)
    piece, corner = np.nonzero((short > -_DIAGONAL_REACH * reach * fraction) & (fraction > _BY_BEARING))
    away = -unit(way[piece, corner]) * (side * fraction)[piece, corner, None]
    programme.at_least(FORM, [(changes.move[nodes[piece]], away)], short[piece, corner], _SIGHT_PRICE)


def _keep_breaks(programme: Programme, changes: Changes, site: SearchSite, net: Net) -> None:
    """Of the ends of a bearing's pieces, the one nearest to each break stays within its slack."""
    breaks, pieces = site.breaks, net.pieces
    if not len(breaks.place):
        return
    offsets = np.where(pieces.bearing == breaks.bearing[:, None], pieces.span[:, 1] - breaks.place[:, None], np.inf)
    nearest = np.abs(offsets).argmin(axis=1)
    offset, slides = offsets[np.arange(len(nearest)), nearest], 1.0 * (nearest[:, None] == pieces.joints)
    for way in (1, -1):
        programme.at_least(EXACT, [(changes.joint, -way * slides)], way * offset - breaks.slack, _ROOM_PRICE)


def _keep_under_plates(programme: Programme, changes: Changes, site: SearchSite, net: Net) -> None:
    """A node that takes other loads besides a whole plate is still centred on that plate, the more so the heavier."""
    pieces = net.pieces
    plates = np.flatnonzero(pieces.plates(site.bearings) & (np.bincount(pieces.node)[pieces.node] > 1))
    if not len(plates):
        return
    guide, node = site.bearings.guide[pieces.bearing[plates]], pieces.node[plates]
    offset = cross(unit(guide), net.xy[node] - pieces.centres(site.bearings)[plates])
    programme.equal(FORM, [(changes.move[node], left(unit(guide)))], -offset, _OFF_PLATE_PRICE * lengths(guide))


def _keep_on_tie_lines(programme: Programme, changes: Changes, site: SearchSite, net: Net) -> None:
    """A tie near a prescribed line, or near another case's tie, lies on it."""
    ties, lines = site.ties.caught(net.a[net.is_tie], net.b[net.is_tie])
    if not len(ties):
        return
    normal = left(unit(site.ties.lines[lines, 1] - site.ties.lines[lines, 0]))
    price = np.where(site.ties.prescribed[lines], _PRESCRIBED_LINE_PRICE, _SHARED_LINE_PRICE)
    for node in net.ends[net.is_tie][ties].T:
        offset = dot(net.xy[node] - site.ties.lines[lines, 0], normal)
        programme.equal(FORM, [(changes.move[node], normal)], -offset, price / 2)


def _keep_ties_in_line(programme: Programme, changes: Changes, net: Net) -> None:
    """Level or plumb ties that are nearly in line are put in line, so that one set of bars serves them all."""
    for axis in (0, 1):
        ends = net.ends[net.is_tie & (np.abs(net.direction[:, axis]) < _IN_LINE)]
        if len(ends) > 1:
            ends = ends[np.argsort(net.xy[ends[:, 0], axis], kind="stable")]
            first, second = ends[:-1, 0], ends[1:, 0]
            gap = net.xy[second, axis] - net.xy[first, axis]
            near = gap < _IN_LINE
            pairs = changes.move[np.column_stack([first, second])[near], axis]
            programme.equal(FORM, [(pairs, np.tile([1.0, -1.0], (len(pairs), 1)))], gap[near], _SHARED_LINE_PRICE / 2)


def _moving(changes: Changes, ends: Indices, fraction: Floats, direction: Floats) -> Term:
    """The move, in a direction, of the point at a fraction of each member's length."""
    return changes.move[ends], np.column_stack([1 - fraction, fraction])[..., None] * direction[:, None]
