"""What a net's pieces of the loads put on its nodes, and how that changes as nodes move and pieces slide."""

from dataclasses import dataclass

import numpy as np

from ..geometry.plane import Flags, cross, left, lengths
from ..model.quantities import Floats
from .bearings import Bearings
from .net import Net

# Of the loads times the size: the moment of gathered loads that moving their node makes up for, and mere rounding.
_NEARLY_ON_LINE, _ON_LINE = 1e-4, 1e-6


@dataclass(frozen=True, eq=False)
class NodeLoads:
    """For each node: the `force` and the `give` of its pieces, the `size` of them all, and their `moment` about it.

    For a unit slide of each joint between two pieces, `handed_on` (n, 2, j) is the change in force and `turned` (n, j)
    that in moment. A node that `gathers` takes a piece of a gathered load.
    """

    force: Floats
    give: Floats
    size: Floats
    moment: Floats
    handed_on: Floats
    turned: Floats
    gathers: Flags

    @classmethod
    def of(cls, bearings: Bearings, net: Net) -> "NodeLoads":
        pieces, joints = net.pieces, net.pieces.joints
        takes = 1.0 * (np.arange(len(net.xy))[:, None] == pieces.node)
        force, give, moment = bearings.between(pieces.bearing, pieces.span)
        moment = moment + cross(pieces.centres(bearings) - net.xy[pieces.node], force)
        place = pieces.bearing[joints], pieces.span[joints, 1]
        rate, sides = bearings.rate(*place), takes[:, joints] - takes[:, joints + 1]
        return cls(
            takes @ force,
            takes @ give,
            takes @ lengths(force),
            takes @ moment,
            sides[:, None] * rate.T,
            sides * cross(bearings.point(*place) - net.xy[:, None], rate),
            takes @ bearings.is_gathered[pieces.bearing] > 0,
        )

    def off_line(self, *, exactly: bool) -> Flags:
        """The nodes that gather loads and need a lever; more do if they are to stay `exactly` where they are."""
        return np.asarray(self.gathers & (np.abs(self.moment) > (_ON_LINE if exactly else _NEARLY_ON_LINE)))

    @property
    def per_move(self) -> Floats:
        """The change in each node's moment for a unit move of that node."""
        return left(self.force)
