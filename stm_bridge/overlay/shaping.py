"""Moving a net's nodes to where it is cheapest: one linear programme for each step."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..geometry.plane import lengths
from ..model.quantities import Floats, Indices
from ..progress import heartbeat
from . import balance, field_rules, rules
from .balance import EXACT, Changes
from .levers import Levers
from .links import Links
from .merit import IDLE, WEAK_FORCE, Costs, nudged, price_of_form, price_of_netting
from .net import Net
from .node_loads import NodeLoads
from .parcels import crossed_edges, ways_of
from .programme import Programme, ProgrammeSolution, Term, quiet_solver
from .site import SearchSite
from .tidy import TOUCHING, evened, evened_shares, evened_slides, tidied

_FAULT_PRICES, _FORBIDDEN_PRICE, _FAULT_NOTICED = {rules.ROOM: 0.3, rules.ANGLE: 0.8}, 3.0, 0.02
# The prices of a moment left to the reactions, of moving body force between nodes, and of a move that gains nothing.
_MOMENT_PRICE, _WEIGHT_PRICE, _FRICTION = 3.0, 4.0, 0.004
# The price of the moment of gathered loads about their node, which a lever then takes.
_LEVER_PRICE = 12.0
# Levers leave no moment to the reactions, so this price only lets a step find its way back to balance.
_NO_MOMENT_PRICE = 100.0
# For each gathered piece that is out of sight of its node.
_HIDDEN_PRICE = 1.2
_LARGEST_FORCE = 50.0
# After a step no longer than this, the linear programme's merit can be trusted.
_SETTLED = 0.02
_MELTED = 0.03
# A step's work, in members, besides that for its own.
_WORK_A_STEP = 12
# The share of a piece's length that its end may slide in one step, and stay near enough to linear.
_LONGEST_SLIDE = 0.2


@dataclass(frozen=True, eq=False)
class Shaped:
    """A net after a step. `merit` is its cost with all fines, lower being better, and `broken` the fines for statics.

    A `faulty` net lacks room or has too small an angle, or a tie where none may be.
    """

    net: Net
    merit: float
    broken: float
    faulty: bool
    settled: bool


class Shaper:
    """Takes steps on one site, and counts the work."""

    def __init__(self, site: SearchSite, yardstick: float) -> None:
        self.site, self.yardstick, self.work = site, yardstick, 0
        self._solver, self._moment_price = quiet_solver(), _NO_MOMENT_PRICE if site.has_storeys else _MOMENT_PRICE

    def settle(self, net: Net, reaches: Sequence[float], *, melting: bool = False) -> Shaped | None:
        """Steps of the given sizes, one after another."""
        shaped = None
        for reach in reaches:
            shaped = self.step(net, reach, melting=melting)
            if shaped is None:
                break
            net = shaped.net
        return shaped

    def step(self, net: Net, reach: float, links: Links | None = None, *, melting: bool = False) -> Shaped | None:
        """The best net with no node moved further than `reach`, and any of `links` added; None if beyond repair.

        While `melting`, nodes may run together and become one.
        """
        heartbeat(self.site.progress)
        self.work += _WORK_A_STEP + len(net.force) + len(net.force) ** 2 // 100
        if not len(net.force):
            return None
        site, programme, shares = self.site, Programme(), balance.body_shares(self.site, net.xy, net.pieces)
        nudged_costs, nudged_askew = site.unit_costs(*nudged(net), net.is_tie)
        costs = Costs.of(site, net, nudged_costs, self.yardstick)
        changes = self._changes(programme, net, reach, costs, shares)
        added, pulls, covers = self._offer(programme, net, links, costs)
        loads = NodeLoads.of(site.bearings, net)
        levers = Levers.of(site, net, loads, loads.gathers)
        outer = levers.outer_forces(site, net, loads, shares)
        balance.hold_exactly(programme, changes, site, net, loads, levers, outer, pulls)
        if site.has_storeys:
            near = levers.near[loads.gathers[levers.near]]
            balance.hold_resultants(programme, changes, loads, near, rules.FORM, _LEVER_PRICE * loads.size[near])
        if not rules.keep_buildable(programme, changes, site, net, reach):
            return None
        if not melting:
            rules.keep_apart(programme, changes, site, net, reach)
        field_rules.keep_struts_aligned(programme, changes, site, net, nudged_askew)
        field_rules.cover_tension(programme, changes, site, net, covers)
        solution = programme.solve(self._solver)
        if solution is None:
            return None
        values = solution.values
        if len(site.mirrors) and len(changes.joint):
            values[changes.joint] = evened_slides(values[changes.joint], net.pieces, site)
        after = changes.applied(net, values)
        spent = costs.spent(costs.unit_cost, after.force) + costs.travel + np.vdot(costs.per_move, values[changes.move])
        spent += self._moment_price * np.abs(values[changes.moment]).sum() + costs.per_slide @ values[changes.joint]
        spent += price_of_netting(loads)
        if links:
            after = after.adding(links.ends, links.sign * values[added])
            spent += costs.spent(links.cost, links.sign * values[added])
        after = tidied(evened(after, net.xy, site.mirrors), site, _MELTED if melting else TOUCHING)
        if site.body.any() and len(after.xy) == len(net.xy):
            after = replace(after, body_shares=evened_shares(shares + values[changes.weight], net.xy, site.mirrors))
        return self._judged(after, float(spent), solution, reach) if len(after.force) else None

    def _judged(self, net: Net, spent: float, solution: ProgrammeSolution, reach: float) -> Shaped:
        paid = solution.paid
        faults = sum(price for name, price in _FAULT_PRICES.items() if paid.get(name, 0.0) > _FAULT_NOTICED)
        faults += _FORBIDDEN_PRICE * self.site.ties.forbids(net.tie_lines).sum()
        if self.site.has_storeys and len(self.site.concrete.corners):
            starts, nodes = ways_of(self.site.bearings, net)
            faults += _HIDDEN_PRICE * crossed_edges(self.site.concrete, starts, net.xy[nodes]).any(axis=1).sum()
        merit = spent + sum(paid.values()) + faults + price_of_form(self.site, net)
        broken = paid[EXACT] if paid[EXACT] > _FAULT_NOTICED else 0.0
        return Shaped(net, float(merit), broken, bool(faults), reach < _SETTLED)

    def _changes(self, programme: Programme, net: Net, reach: float, costs: Costs, shares: Floats) -> Changes:
        """A node moves no more than half its shortest member, or the step would be far from linear."""
        pieces, joints, body = net.pieces, net.pieces.joints, float(lengths(self.site.body))
        limit = np.full(len(net.xy), reach)
        np.minimum.at(limit, net.ends.ravel(), np.maximum(0.5 * net.length, _SETTLED).repeat(2))
        slides = min(_LONGEST_SLIDE, 2 * reach) * np.minimum(pieces.share[joints], pieces.share[joints + 1])
        shares = shares if body else shares[:0]
        size = np.abs(net.force)
        may_lose = np.maximum(size - IDLE * size.max(), 0) if self.site.keeps_members else size
        return Changes(
            programme.variables(costs.per_move, -limit[:, None], limit[:, None], _FRICTION),
            programme.variables(costs.per_force, -may_lose, _LARGEST_FORCE),
            programme.variables(costs.per_slide, -slides, slides, _FRICTION),
            programme.variables(np.zeros(len(shares)), -shares / 2, shares / 2, _WEIGHT_PRICE * body / self.yardstick),
            programme.variables(np.zeros(1), -1.0, 1.0, self._moment_price),
        )

    def _offer(
        self, programme: Programme, net: Net, links: Links | None, costs: Costs
    ) -> tuple[Indices, list[Term], list[Term]]:
        """Variables for the forces in members that may be added, their pulls on the nodes, and what they cover."""
        if links is None:
            return np.zeros(0, np.int64), [], []
        charges = costs.charge * (1 + 2 * links.clashes(self.site, net).sum(axis=1))
        added = programme.variables(links.cost / self.yardstick + charges / WEAK_FORCE, 0.0, _LARGEST_FORCE)
        pulls = balance.joint_matrix(links.ends, links.direction, len(net.xy)) * links.sign
        crossed = self.site.to_cover.crossed(*net.xy[links.ends[links.is_tie].T])
        return added, [(added, pulls)], [(added[links.is_tie], crossed.T)]
