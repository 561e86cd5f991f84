"""What a net costs: its forces times their lengths, its members, and whatever makes it awkward to check or build.

All prices are shares of the yardstick, which is the cost of the least truss, however intricate.
"""

from dataclasses import dataclass

import numpy as np

from ..geometry.plane import cross, dot, lengths, unit
from ..geometry.segments import from_segments
from ..model.quantities import Floats
from .balance import EVERY_NTH_POINT, shares_of
from .net import Net
from .node_loads import NodeLoads
from .parcels import NETTING_COST, NUDGE
from .site import SearchSite
from .tidy import LEAST_FORCE

# A member's fixed price is spread over its force and this much more, so that weak members are dear and die out.
WEAK_FORCE = 0.04
# However weak a tie is, its bars must be fixed and anchored.
_TIE_PRICE = 0.035
_DIAGONAL_PRICE, _FORK_PRICE, _DOUBLE_PRICE = 0.25, 0.045, 0.08
# A member with less than this share of the greatest force carries next to nothing.
IDLE, _IDLE_PRICE = 0.025, 0.1
# A tie may run this far where the tension is under this share of a main zone's, and pays for each further unit.
_STRAY_LENGTH, _NO_TENSION, _STRAY_PRICE = 0.7, 0.3, 0.5
# Of the region's size: a tie this near an edge is a chord, whose bars run on in any case.
_CHORD_DEPTH = 0.12
# For a node with no member, whose gathered loads cancel.
_LONE_PRICE = 0.3
# For a unit of the cost of leaving gathered loads to find their nodes. It does not fall as the truss grows dearer.
_CARRYING_PRICE = 2.0
# From a bearing to its node, a load costs about what a strut or a tie would.
_PUSHED_COST, _PULLED_COST = 0.4, 1.5
# Of the region's breadth: how far the body force may be moved to nodes, on average; the lever arm of all the loads
# that a span may lose by it; and the price of more of each.
_LUMPING_ALLOWED, _LOST_ARM, _LUMPING_PRICE, _LOST_ARM_PRICE = 0.06, 0.009, 30.0, 90.0
_SECTIONS = 25
_NUDGES = np.vstack([np.zeros(4), np.eye(4) * NUDGE]).reshape(5, 1, 2, 2)
# The first member costs the first over the second, and the price would halve by that many; past a few, it stays.
_MEMBERS_PRICE, _MEMBERS_TO_HALVE, _FEW_MEMBERS = 0.75, 15, 13


def nudged(net: Net) -> tuple[Floats, Floats]:
    """The members' two ends (5, m, 2): as they are, and with each of their four coordinates nudged in turn."""
    ends = net.xy[net.ends] + _NUDGES
    return ends[:, :, 0], ends[:, :, 1]


def slopes(values: Floats) -> Floats:
    """From values for `nudged` members, their rates of change with each end's coordinates, shaped (..., 2, 2)."""
    rates: Floats = np.moveaxis((values[1:] - values[0]) / NUDGE, 0, -1)
    return rates.reshape(*values.shape[1:], 2, 2)


@dataclass(frozen=True, eq=False)
class Costs:
    """A net's costs, linear in small changes: for the move of a node, the force of a member and the slide of a joint.

    `charge` is the price of one more member, and `travel` that of taking the loads from their bearings to their nodes.
    """

    yardstick: float
    unit_cost: Floats
    per_move: Floats
    per_force: Floats
    per_slide: Floats
    charge: float
    travel: float

    @classmethod
    def of(cls, site: SearchSite, net: Net, nudged_costs: Floats, yardstick: float) -> "Costs":
        size, cost = np.abs(net.force), nudged_costs[0]
        charge = _price_of_members(site, len(size) + 1) - _price_of_members(site, len(size))
        per_force = cost / yardstick + (charge + _TIE_PRICE * net.is_tie * cost) / (size + WEAK_FORCE)
        per_move = net.on_nodes((size / yardstick + _TIE_PRICE * net.is_tie)[:, None, None] * slopes(nudged_costs))
        pieces = net.pieces
        inward = site.bearings.inward[pieces.bearing]
        way = net.xy[pieces.node] - pieces.centres(site.bearings)
        pressing = dot(site.bearings.force[pieces.bearing], inward) * pieces.share / yardstick
        per_depth = inward * np.where(pressing > 0, _PUSHED_COST * pressing, -_PULLED_COST * pressing)[:, None]
        np.add.at(per_move, pieces.node, per_depth)
        travel = float(np.vdot(per_depth, way))
        per_slide = np.zeros(len(pieces.joints))
        if site.has_storeys:
            weight, (gathered, by_moves, by_slides) = _CARRYING_PRICE / site.coarseness**2, site.parcels.carried(net)
            travel, per_move, per_slide = travel + weight * gathered, per_move + weight * by_moves, weight * by_slides
        return cls(yardstick, cost, per_move, per_force, per_slide, charge, travel)

    def spent(self, unit_cost: Floats, force: Floats) -> float:
        """On members with these forces."""
        return float(unit_cost @ (np.abs(force) / self.yardstick + _TIE_PRICE * (force > LEAST_FORCE)))


def price_of_form(site: SearchSite, net: Net) -> float:
    """The part of the cost that no small move of the nodes changes."""
    price = _price_of_members(site, len(net.force)) + _DIAGONAL_PRICE * site.ties.diagonals(net.tie_lines) ** 0.5
    price += _FORK_PRICE * len(net.forks(site.bearings)) + _DOUBLE_PRICE * net.doubles()
    price += _LONE_PRICE * site.has_storeys * np.count_nonzero(net.degree == 0)
    price += _IDLE_PRICE * np.count_nonzero(np.abs(net.force) < IDLE * np.abs(net.force).max())
    return float(price + _price_of_lumping(site, net) + price_of_straying(site, net))


def price_of_netting(loads: NodeLoads) -> float:
    """Opposed loads that one node gathers cancel there, and the path between them is not drawn."""
    return _CARRYING_PRICE * NETTING_COST * float((loads.size - lengths(loads.force)) @ loads.gathers)


def _price_of_members(site: SearchSite, count: int) -> float:
    """Each of the first few costs a little less than the last: 3 % for the tenth, at the middle simplicity."""
    few = min(count, _FEW_MEMBERS)
    shares = np.log1p(few / _MEMBERS_TO_HALVE) + (count - few) / (few + _MEMBERS_TO_HALVE)
    return float(_MEMBERS_PRICE * site.member_weight * shares)


def price_of_straying(site: SearchSite, net: Net) -> float:
    """A tie that runs far through concrete with no tension, as from nib to nib, ought to be anchored and stopped."""
    long = net.is_tie & (net.length > _STRAY_LENGTH)
    if site.has_storeys or not long.any():
        return 0.0
    middles, outline = (net.a + net.b)[long] / 2, site.outline
    long[long] = lengths(from_segments(middles, outline.start, outline.end)[1]).min(axis=0) > _CHORD_DEPTH
    is_idle = site.stresses.along(net.a[long], net.b[long])[1] < _NO_TENSION
    return float(_STRAY_PRICE * np.maximum(is_idle.mean(axis=1) * net.length[long] - _STRAY_LENGTH, 0).sum())


def _price_of_lumping(site: SearchSite, net: Net) -> float:
    """Body force with no node near its line of action is lumped far away, and would bend the region too little."""
    if not site.body.any() or site.has_storeys:  # whose necks see to the weight
        return 0.0
    points = site.stresses.points
    across, nodes = (cross(each, unit(site.body)) for each in (points[::EVERY_NTH_POINT], net.xy))
    breadth, sections = np.ptp(across), np.linspace(across.min(), across.max(), _SECTIONS)[:, None]
    moved = np.abs(across[:, None] - nodes).min(axis=1).mean()
    # The lever arm of the whole weight by which a span's moment comes out too small.
    lost = np.maximum(sections - nodes, 0) @ shares_of(site, net) - np.maximum(sections - across, 0).mean(axis=1)
    weight = float(lengths(site.body))
    excess = weight * max(moved / breadth - _LUMPING_ALLOWED * site.coarseness, 0)
    shortened = max(weight * lost.max() / breadth - _LOST_ARM * site.coarseness, 0)
    return float(_LUMPING_PRICE * excess + _LOST_ARM_PRICE * shortened)
