"""The layout programme: the cheapest truss on a grid of nodes, made simpler and cleaner round by round."""

from dataclasses import dataclass

import highspy
import numpy as np

from ..geometry.plane import lengths
from ..model.quantities import Floats, Indices
from ..progress import heartbeat
from ..truss.statics.section_forces import nearest_for_weight
from .balance import body_shares
from .clashes import Clashes
from .links import Links
from .merit import WEAK_FORCE
from .net import Net, Pieces
from .node_loads import NodeLoads
from .programme import NEGLIGIBLE, quiet_solver
from .site import SearchSite
from .tidy import LEAST_FORCE, tidied, twins
from .zones import PRICES

_IMBALANCE_PRICE = 2000.0
# What a loose layout may leave over at a node: a share of its loads, and of all the loads; and the price of that.
_SLACK, _LEAST_SLACK, _SLACK_PRICE = 0.08, 0.01, 1.0
_JOINT_COST = 0.05
_ROUNDS = 4
# The sine of the angle by which a tie between two grid nodes may be off its direction.
_TIE_TOLERANCE = 0.03
_PRIMAL_SIMPLEX = 4
_PRICING_ROUNDS, _COLUMNS_A_ROUND = 12, 300
_LONGEST_LINK = 1.3
# At first each node has links to this many of its nearest; another is added where it is worth this times its cost.
_FIRST_NEIGHBOURS, _PAYING = 8, 1.03
# Bare tension is priced by the zones' own force times length, at least this much, and by a factor that was tuned.
_LEAST_TENSION, _COVER_PRICE, _TENSION_WEIGHT = 0.1, 0.7, 1.5
# Links within this factor of one length are as long, so that a regular grid stays symmetric.
_AS_LONG = 1.01
# Of the loads: a grid that leaves less over balances them.
_BALANCED = 10 * LEAST_FORCE
# The sine of the angle to the nearer axis past which a link is a diagonal.
_DIAGONAL = 0.6
# Pairs of slices for a weight as great as the loads; and the share of the loads under which a weight is slight.
_SLICES, _SLIGHT_WEIGHT = 5, 0.15
# Of the loads: the force that an unused link is judged for. And the share of its room that a link may do with.
_LIKELY_FORCE, _ENOUGH_ROOM = 0.2, 0.8


@dataclass(frozen=True)
class Taste:
    """What a layout favours.

    `charge` is the price of a member, as a share of the least cost, `alignment` the added price of a strut's angle to
    the field, and `forks` that of a second strut at a bearing. `cover` and `inclined` scale the prices of bare tension
    and of diagonal ties, and `stray` adds to that of a tie where the field has no tension. A `strict` layout goes on
    for more rounds, with ever higher fines for clashes. A `loose` one may leave a little of each gathered load over,
    for the sliding of its pieces to make up.
    """

    charge: float = 0.02
    alignment: float = 0.0
    cover: float = 1.0
    inclined: float = 1.0
    stray: float = 0.0
    forks: float = 0.1
    strict: bool = False
    loose: bool = False


class Ground:
    """Only the links that pay are in the solver; the rest are priced against its duals, and each solve starts warm."""

    def __init__(self, site: SearchSite, xy: Floats, pieces: Pieces) -> None:
        self.site, self.xy, self.pieces = site, xy, pieces
        pairs = np.argwhere(np.triu(lengths(xy[:, None] - xy) < _LONGEST_LINK, 1))
        self.links = links = Links.between(site, xy, pairs, _TIE_TOLERANCE, 0.0)
        self._ties = np.flatnonzero(links.is_tie)
        self._crossed = site.to_cover.crossed(*xy[links.ends[self._ties]].transpose(1, 0, 2))
        self._held = np.zeros(0, np.int64)
        zones = site.to_cover
        self._cover_price = (
            _COVER_PRICE * PRICES * max(_TENSION_WEIGHT * float(zones.width @ zones.force), _LEAST_TENSION)
        )
        loads = NodeLoads.of(site.bearings, Net(xy, np.zeros((0, 2), np.int64), np.zeros(0), pieces))
        self._slack = np.tile((_SLACK * loads.size[loads.gathers] + _LEAST_SLACK).repeat(2), 2)
        self._solver = self._empty_programme(loads)
        self._first_link = self._solver.getNumCol()
        cost = links.cost + _JOINT_COST
        shortest = np.sort(lengths(xy[:, None] - xy), axis=1)[:, min(_FIRST_NEIGHBOURS, len(xy) - 1)]
        self._hold(np.flatnonzero(links.length <= _AS_LONG * shortest[links.ends].max(axis=1)), cost)
        self.force, left_over = self._solve(cost, _PRICING_ROUNDS)
        self.balances = left_over < _BALANCED
        self.least_cost = float(links.cost @ self.force)

    def layout(self, taste: Taste) -> Net:
        """The truss after a few rounds. Weak members grow dear, and so do those that cross or lie too flat to a tie."""
        links, charge = self.links, taste.charge * self.least_cost * self.site.member_weight
        plain = links.cost + taste.alignment * links.askew
        inclined = links.is_tie & (np.abs(links.direction).min(axis=1) > _DIAGONAL)
        plain[inclined] *= taste.inclined
        plain += taste.stray * np.maximum(links.cost - links.length, 0) * (links.is_tie & ~inclined)
        shortfalls = np.arange(self._first_link - len(PRICES), self._first_link, dtype=np.int32)
        self._solver.changeColsCost(len(PRICES), shortfalls, self._cover_price * (taste.cover, taste.cover, 1, 3))
        if len(self._slack):
            numbers = np.arange(
                self._first_link - len(PRICES) - len(self._slack), self._first_link - len(PRICES), dtype=np.int32
            )
            self._solver.changeColsBounds(len(numbers), numbers, 0 * self._slack, self._slack * taste.loose)
        clashes = Clashes(self.xy, links, self.pieces.node, self.site.least_angle, taste.forks)
        self.force, _ = self._solve(plain + charge / (3 * WEAK_FORCE), 3)
        for turn in range(1, (3 * _ROUNDS if taste.strict else _ROUNDS) + 1):
            fixed = charge / (self.force + 2 * WEAK_FORCE)
            fines = (turn / 2 if taste.strict else min(1.0, turn / 2)) * clashes.fines(self.force)
            self.force, _ = self._solve(plain * self._crowding() + fixed + fines, 1)
        used = self.force > LEAST_FORCE
        net = Net(self.xy, self.links.ends[used], (self.links.sign * self.force)[used], self.pieces).compacted(0.0)
        return tidied(net, self.site)

    def _empty_programme(self, loads: NodeLoads) -> highspy.Highs:
        """Rows for balance and for each tension zone; columns for what may be left over or made up."""
        zones, solver = self.site.to_cover, quiet_solver()
        outer = (loads.force + self._weights()).ravel()
        low = np.concatenate([-outer, np.zeros(len(zones.force)), self.site.tension_wanted])
        high = np.concatenate([-outer, np.full(len(zones.force) + len(PRICES), np.inf)])
        solver.addRows(len(low), low, high, 0, np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0))
        rows = np.eye(len(low))
        give = loads.give.ravel() @ rows[: len(outer)]
        slack = rows[: len(outer)][loads.gathers.repeat(2)]
        covering = zones.weights.T @ rows[-len(PRICES) :] - rows[len(outer) : -len(PRICES)]
        for columns, cost, most in (
            (np.vstack([rows[: len(outer)], -rows[: len(outer)]]), _IMBALANCE_PRICE, np.inf),
            (np.vstack([give, -give]), 1.0, np.inf),
            (covering, 0.0, zones.force),
            (np.vstack([slack, -slack]), _SLACK_PRICE, 0.0),
            (rows[-len(PRICES) :], self._cover_price, np.inf),
        ):
            _add_columns(solver, columns, cost, most)
        return solver

    def _weights(self) -> Floats:
        """The body force in a few slices, each on the nearest node; a slight one is put on loaded nodes."""
        forces, body, points = np.zeros(self.xy.shape), self.site.body, self.site.stresses.points
        if self.site.is_light:
            return body_shares(self.site, self.xy, self.pieces)[:, None] * body
        if body.any():
            slices = 2 * int(
                np.clip(np.round(_SLICES * lengths(body) * max(1.0, self.site.concrete.half_extent.max())), 1, 4)
            )
            takers = self.pieces.node if lengths(body) < _SLIGHT_WEIGHT else np.arange(len(self.xy))
            along = int(np.abs(body).argmin())
            for part in np.array_split(points[np.argsort(points[:, along], kind="stable")], slices):
                forces[takers[nearest_for_weight(part.mean(axis=0)[None], self.xy[takers], body)]] += body / slices
        return forces

    def _hold(self, chosen: Indices, cost: Floats) -> None:
        links, count = self.links, len(self.xy)
        columns, each = np.zeros((len(chosen), self._solver.getNumRow())), np.arange(len(chosen))[:, None]
        pull = links.direction[chosen] * links.sign[chosen, None]
        columns[each, 2 * links.ends[chosen, :1] + (0, 1)] = pull
        columns[each, 2 * links.ends[chosen, 1:] + (0, 1)] = -pull
        ties = links.is_tie[chosen]
        columns[ties, 2 * count : -len(PRICES)] = self._crossed[np.searchsorted(self._ties, chosen[ties])]
        _add_columns(self._solver, columns, cost[chosen], np.inf)
        self._held = np.concatenate([self._held, chosen])

    def _solve(self, cost: Floats, pricing_rounds: int) -> tuple[Floats, float]:
        """The force in each link, and the force that no link could take."""
        links, solver, count = self.links, self._solver, len(self.xy)
        numbers = np.arange(len(self._held), dtype=np.int32) + self._first_link
        solver.changeColsCost(len(numbers), numbers, cost[self._held])
        for left_to_do in range(pricing_rounds, -1, -1):
            heartbeat(self.site.progress)
            solver.run()
            # New costs and columns leave the last solution feasible, which suits the primal method.
            solver.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
            solution = solver.getSolution()
            duals = np.array(solution.row_dual)
            moves = duals[: 2 * count].reshape(-1, 2)[links.ends]
            worth = links.sign * ((moves[:, 0] - moves[:, 1]) * links.direction).sum(axis=1)
            worth[self._ties] += self._crossed @ duals[2 * count : -len(PRICES)]
            worth[self._held] = 0.0
            paying = np.flatnonzero(worth > _PAYING * cost)
            if not len(paying) or not left_to_do:
                break
            best_first = np.argsort(cost[paying] / worth[paying], kind="stable")
            self._hold(paying[best_first[:_COLUMNS_A_ROUND]], cost)
        values, force = np.array(solution.col_value), np.zeros(len(cost))
        force[self._held] = values[self._first_link :]
        return self._even(force), float(values[: 4 * count].sum())

    def _even(self, force: Floats) -> Floats:
        """The mean of a solution and its mirror image, which is as cheap."""
        links, count = self.links, len(self.xy)
        for mirror in self.site.mirrors:
            number = np.full((2, count, count), -1)
            number[links.is_tie.astype(int), *links.ends.T] = np.arange(len(force))
            twin = number[links.is_tie.astype(int), *np.sort(twins(self.xy, mirror)[links.ends], axis=1).T]
            force = np.where(twin < 0, force, (force + force[twin]) / 2)
        return force

    def _crowding(self) -> Floats:
        """A factor on the cost of links that pass a corner too closely for their force."""
        room = self.site.room
        force = np.maximum(self.force, _LIKELY_FORCE)
        needed = np.where(self.links.is_tie, room.least, np.maximum(room.at_neck * force, room.least))
        return np.maximum(_ENOUGH_ROOM * needed / self.links.room, 1.0) ** 2


def _add_columns(solver: highspy.Highs, columns: Floats, cost: Floats | float, most: Floats | float) -> None:
    column, row = np.nonzero(np.abs(columns) > NEGLIGIBLE)
    starts, zeros = np.searchsorted(column, np.arange(len(columns))).astype(np.int32), np.zeros(len(columns))
    solver.addCols(
        len(columns), zeros + cost, zeros, zeros + most, len(row), starts, row.astype(np.int32), columns[column, row]
    )
