"""The model of an earlier design, as a net for the present loads."""

from itertools import pairwise

import numpy as np

from ..geometry.plane import lengths
from ..model.quantities import Floats
from ..model.truss import Sketch
from .net import Net, Pieces
from .site import SearchSite
from .tidy import LEAST_FORCE

# A gathered load that the earlier model did not have is dealt out in this many pieces.
_NEW_PIECES = 8
# Of a bearing's length: ends of pieces that are nearer are one.
_DIGITS = 4


def net_of(sketch: Sketch, site: SearchSite) -> Net | None:
    """Each node keeps its shares of the loads that are still there; new loads go to the nearest node.

    None where the model has no forces to tell its struts from its ties, or is not plane.
    """
    force = np.array([member.force for member in sketch.members])
    if not force.any() or any(len(node.position) > 2 for node in sketch.nodes):
        return None
    number = {node.id: index for index, node in enumerate(sketch.nodes)}
    xy = site.placement.inward([node.position for node in sketch.nodes])
    ends = np.array([(number[member.start], number[member.end]) for member in sketch.members])
    rows = [row for bearing in range(len(site.bearings.start)) for row in _dealt(sketch, site, bearing, xy)]
    bearing, node, span = (np.array(column) for column in zip(*rows, strict=True))
    net = Net(xy, ends, force, Pieces(bearing, span, node).renumbered(np.arange(len(xy))))
    held = lengths(net.on_nodes(net.rays.reshape(-1, 2, 2) * force[:, None, None])).sum() / 2
    return Net(xy, ends, force / (held or site.scale), net.pieces).compacted(LEAST_FORCE)


def _dealt(sketch: Sketch, site: SearchSite, bearing: int, xy: Floats) -> list[tuple[int, int, tuple[float, float]]]:
    bearings = site.bearings
    on_it = {name: (first, last) for name, first, last in bearings.actions[bearing]}
    known = [
        (*np.sort(np.round(np.interp((share.start, share.end), (0, 1), on_it[share.action]), _DIGITS)), index)
        for index, node in enumerate(sketch.nodes)
        for share in node.shares
        if share.action in on_it
    ]
    count = (
        _NEW_PIECES
        if bearings.is_gathered[bearing]
        else int(np.ceil(bearings.length[bearing] / bearings.longest[bearing]))
    )
    if not known:
        count = max(count, _left_unloaded(sketch, site, bearing, xy))
    marks = np.unique(
        [0, 1, *(end for row in known for end in row[:2])] if known else np.linspace(0, 1, max(count, 1) + 1)
    )
    rows = []
    for start, end in pairwise(marks.tolist()):
        middle = (start + end) / 2
        nearest = int(lengths(xy - bearings.point(np.array(bearing), np.array(middle))).argmin())
        rows.append((bearing, next((node for low, high, node in known if low < middle < high), nearest), (start, end)))
    return rows


def _left_unloaded(sketch: Sketch, site: SearchSite, bearing: int, xy: Floats) -> int:
    """How many nodes beside a new bearing had loads that are gone: it is likely one of those, moved and renamed."""
    bearings = site.bearings
    names = {name for actions in bearings.actions for name, *_ in actions}
    is_left = [bool(node.shares) and names.isdisjoint(share.action for share in node.shares) for node in sketch.nodes]
    middle = bearings.point(np.array(bearing), np.array(0.5))
    return int((lengths(xy[is_left] - middle) < bearings.length[bearing]).sum())
