"""Gathered loads in small parcels, and what it costs to leave each to find its own way to a node."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.plane import Flags, cross, dot, left, lengths, unit
from ..geometry.segments import crossings
from ..model.quantities import Floats, Indices
from ..truss.statics.section_forces import nearest_for_weight
from .bearings import Bearings
from .net import Net, Pieces
from .outline import SearchOutline

# A parcel's length over the region's size, and the most pairs of them on one line.
_PARCEL, _MOST_PAIRS = 0.025, 12
# In force times length: for moving a force across its line of action, along it, and besides for hanging it up.
_ACROSS, _ALONG, _HUNG = 0.7, 0.5, 0.4
# And for each unit of force that cancels at a node, as if it had been carried this far.
NETTING_COST = 0.15
# Of the region's size: the cost is rounded off over this distance, so that steps do not swing about its kinks.
_ROUNDED = 0.02
# Of the region's size: a way starts this far from its bearing, clear of the edge that it may lie on.
_OFF_BEARING = 0.002
# Parcels are small, so their weight is sampled closely: at every so many points of the raster.
_WEIGHT_STRIDE = 3
# Of the region's size: the step by which rates of change are found.
NUDGE = 1e-4
_NUDGES = np.array([[0, 0], [NUDGE, 0], [0, NUDGE]])[:, None]


@dataclass(frozen=True, eq=False)
class Parcels:
    """Each is a `span` of a `bearing` with that `normal`: its middle `point`, its `force`, and its `moment` there.

    Its `burden` is its force with the weight of the concrete round it, which goes the same way.
    """

    bearing: Indices
    span: Floats
    point: Floats
    normal: Floats
    force: Floats
    moment: Floats
    burden: Floats

    @classmethod
    def of(cls, bearings: Bearings, concrete: Floats, body: Floats) -> "Parcels":
        """`concrete` has points evenly over the region."""
        rows = np.flatnonzero(bearings.is_gathered)
        counts = 2 * np.clip(np.round(bearings.length[rows] / (2 * _PARCEL)), 1, _MOST_PAIRS).astype(int)
        span = np.vstack([np.zeros((0, 2)), *((np.arange(count)[:, None] + (0, 1)) / count for count in counts)])
        bearing = rows.repeat(counts)
        force, _, moment = bearings.between(bearing, span)
        normal = left(unit(bearings.end - bearings.start))[bearing]
        point, burden = bearings.point(bearing, span.mean(axis=1)), force.copy()
        if len(loads := np.flatnonzero(force @ body > 0)):
            nearest = nearest_for_weight(concrete[::_WEIGHT_STRIDE], point[loads], body)
            burden[loads] += np.bincount(nearest, minlength=len(loads))[:, None] * body / len(nearest)
        return cls(bearing, span, point, normal, force, moment, burden)

    @cached_property
    def width(self) -> Floats:
        return self.span[:, 1] - self.span[:, 0]

    def dealt(self, pieces: Pieces) -> tuple[Indices, Indices, Floats]:
        """Each parcel, or part of one: its number, the node that takes it, and its share of the whole parcel."""
        low, high = 2 * self.bearing + self.span.T
        start, end = (2 * pieces.bearing + pieces.span.T)[..., None]
        overlap = np.minimum(high, end) - np.maximum(low, start)
        piece, parcel = np.nonzero(overlap > 0)
        return parcel, pieces.node[piece], overlap[piece, parcel] / self.width[parcel]

    def at_joints(self, pieces: Pieces) -> tuple[Indices, Floats]:
        """The parcel that each joint lies in, and the share of it that a unit slide hands on; 0 where there is none."""
        bearing, fraction = pieces.bearing[pieces.joints], pieces.span[pieces.joints, 1]
        parcel = np.searchsorted(2 * self.bearing + self.span[:, 0], 2 * bearing + fraction, "right") - 1
        return parcel, (self.bearing[parcel] == bearing) / self.width[parcel]

    def carried(self, net: Net) -> tuple[float, Floats, Floats]:
        """Their cost in a net, and its rates with the move of each node and the slide of each joint."""
        parcel, node, share = self.dealt(net.pieces)
        way = net.xy[node] - self.point[parcel] + _NUDGES
        costs = share * carrying_cost(self.burden[parcel], way, self.normal[parcel])
        per_move = np.column_stack([np.bincount(node, rate, len(net.xy)) for rate in (costs[1:] - costs[0]) / NUDGE])
        (parcel, handed), joints = self.at_joints(net.pieces), net.pieces.joints
        way = net.xy[net.pieces.node[np.array([joints, joints + 1])]] - self.point[parcel]
        gained, lost = carrying_cost(self.burden[parcel], way, self.normal[parcel])
        return float(costs[0].sum()), np.asarray(per_move, float), (gained - lost) * handed


def carrying_cost(force: Floats, way: Floats, normal: Floats) -> Floats:
    """Of forces on bearings with these normals, each moved by `way`."""
    rounding, pressing = (_ROUNDED * lengths(force)) ** 2, dot(force, normal)
    pushed = pressing * dot(way, normal)
    hung = (np.sqrt(pushed**2 + (_ROUNDED * pressing) ** 2) - pushed) / 2
    along = _ALONG * np.sqrt(dot(way, force) ** 2 + rounding)
    return np.asarray(_ACROSS * np.sqrt(cross(way, force) ** 2 + rounding) + along + _HUNG * hung)


def ways_of(bearings: Bearings, net: Net) -> tuple[Floats, Indices]:
    """The middle of each gathered piece, and its node."""
    own = bearings.is_gathered[net.pieces.bearing]
    return net.pieces.centres(bearings)[own], net.pieces.node[own]


def crossed_edges(outline: SearchOutline, start: Floats, end: Floats) -> Flags:
    """For each way from a bearing to a node and each edge, whether it leaves the concrete there."""
    return crossings(start + _OFF_BEARING * unit(end - start), end, outline.start, outline.end) & ~outline.is_cut
