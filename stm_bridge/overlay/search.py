"""The search for one load case: several starts from the layout programme, each reshaped and simplified."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from ..geometry.plane import lengths
from ..model.quantities import Floats
from .gathering import Gathering
from .grid import Recipe, grid_of
from .ground import Ground, Taste
from .links import Links
from .merit import price_of_straying
from .moves import Move, moves_of
from .net import Net
from .shaping import Shaped, Shaper
from .site import SearchSite
from .tidy import exact_twins, tidied

_PLAIN, _LOAD_PATH = Taste(), Taste(alignment=1.0, inclined=1.5, forks=0.6)
_BOLD, _IN_TENSION = Taste(charge=0.06, cover=0.3), Taste(inclined=0.5, stray=4.0)
_STRICT = Taste(strict=True)
_STARTS = (
    (Recipe(0.17, 0.42), (_PLAIN, _LOAD_PATH, _IN_TENSION)),
    (Recipe(0.26, 0.6), (_PLAIN, _BOLD)),
    (Recipe(0.13, 0.15), (_BOLD,)),
)
_LOOSE = Taste(charge=0.06, loose=True)
_STARTS_IN_STOREYS = (
    (Recipe(0.3, 0.42, most_nodes=130, node_price=0.035), (_LOOSE, _BOLD)),
    (Recipe(0.45, 0.6, most_nodes=130, node_price=0.07), (_LOOSE,)),
)
_THROUGH_NODES = Recipe(0.3, 0.42)
_LAST_RESORTS = (Recipe(0.1, 0.15, inset=0.7, most_nodes=240), Recipe(0.07, 0.1, inset=0.3, most_nodes=400))
# How far nodes may move in each step, over the region's size.
_MELT = (0.06, 0.06, 0.04, 0.03)
_TRIAL = (0.1, 0.07, 0.045, 0.025, 0.012)
# A move that adds no member gets one long step first, unless that leaves it hopelessly out of balance.
_STRIDE, _PATIENCE, _HOPELESS = 0.15, 0.15, 5.0
# The least gain in merit that a move is taken for, and how near a move is to one of its kind that has been tried.
_GAIN, _TRIED_ALREADY = 0.003, 0.025
# Work is counted in members stepped; the budget grows with the size of the best net.
_WORK_A_MEMBER, _LEAST_WORK, _MOST_WORK = 800, 6000, 24_000
_WORK_A_GRID_NODE = 5
# For each phase, two shares of the budget: once the first is spent no further net is begun, and each gets the second.
_FROM_GRIDS, _FROM_FINER_GRID, _FROM_BEST_NODES = (0.45, 0.4), (0.0, 0.3), (0.5, 0.3)
# A wall with floors begins no further net once this share of those is spent: its many cases have little time each.
_SHARE_IN_STOREYS = 0.6
# In merit: a start that is this much worse than the best net seldom overtakes it, so it is tried only early on.
_HOPE, _LITTLE_WORK = 0.4, 3500
# A sound net with no more members, without and with floors, seldom gains from a grid through its nodes.
_PLAIN_ENOUGH = (13, 9)
_LEAST_YARDSTICK = 0.4
# In merit: the most that a first step gains, the most of its fines that it mends, and the gain for a unit of reach.
_FIRST_GAIN, _MOST_MENDED, _GAIN_A_REACH = 0.15, 3.0, 0.1


class Search:
    """`found` has the nets that no move improved, and `passed` those met on the way. Work, not time, bounds it."""

    def __init__(self, site: SearchSite, yardstick: float = 0.0) -> None:
        """With no `yardstick`, the first grid sets it."""
        self.site, self.shaper = site, Shaper(site, yardstick)
        self.found: list[Shaped] = []
        self.passed: list[Shaped] = []
        self._layouts: set[bytes] = set()

    @cached_property
    def _gathering(self) -> Gathering | None:
        return Gathering(self.site) if self.site.has_storeys else None

    @property
    def best(self) -> Shaped:
        return min(self.found or self.passed, key=lambda shaped: shaped.merit)

    @property
    def _is_wanting(self) -> bool:
        return bool(self.best.broken or self.best.faulty or price_of_straying(self.site, self.best.net))

    def afresh(self, thoroughness: float = 1.0) -> None:
        """From the field alone. Nothing is found where no truss on any grid balances the loads."""
        plan, share = (_STARTS_IN_STOREYS, _SHARE_IN_STOREYS) if self.site.has_storeys else (_STARTS, 1.0)
        starts = [start for recipe, tastes in plan for start in self._starts(recipe, tastes)]
        for recipe in _LAST_RESORTS:
            starts = starts or list(self._starts(recipe, (_PLAIN, _BOLD)))
        if not starts:
            return

        begun = self.shaper.work

        def limits(shares: tuple[float, float]) -> tuple[float, float]:
            budget = float(np.clip(_WORK_A_MEMBER * len(self.best.net.force), _LEAST_WORK, _MOST_WORK))
            return begun + share * shares[0] * thoroughness * budget, shares[1] * thoroughness * budget

        self._simplify_each(starts, *limits(_FROM_GRIDS))
        if self._is_wanting:
            finer = list(self._starts(_LAST_RESORTS[0], (_STRICT,)))
            self._simplify_each(finer, *limits(_FROM_FINER_GRID))
        if self._is_wanting or len(self.best.net.force) > _PLAIN_ENOUGH[self.site.has_storeys]:
            again = self._starts(_THROUGH_NODES, (_PLAIN, _LOAD_PATH), self.best.net.xy)
            self._simplify_each(again, *limits(_FROM_BEST_NODES))

    def refitting(self, model: Net, yardstick: float, work: float) -> None:
        """From another case's net, whose bearings are like these."""
        self.shaper.yardstick = yardstick
        if start := self._reshaped(model, Links.missing_from(self.site, model), np.inf):
            self.found.append(self._simplified(start, work))

    def adapting(self, model: Net) -> None:
        """From an earlier design's net: its nodes move, and it gains members only where it must."""
        costs = self.site.unit_costs(model.a, model.b, model.is_tie)[0]
        self.shaper.yardstick = max(float(costs @ np.abs(model.force)), _LEAST_YARDSTICK)
        start = self.shaper.settle(model, _TRIAL[-2:])
        if start is None or start.broken or start.faulty:
            start = self.shaper.settle(model, _TRIAL)
        if start is None or start.broken or start.faulty:
            start = self._reshaped(model, Links.missing_from(self.site, model), np.inf)
        self.found += [start] if start else []

    def through(self, nodes: Floats, work: float) -> None:
        """From one grid through another case's nodes."""
        self._simplify_each(self._starts(_THROUGH_NODES, (_PLAIN,), nodes), 0, work)

    def _starts(self, recipe: Recipe, tastes: tuple[Taste, ...], through: Floats | None = None) -> Iterator[Shaped]:
        ground = Ground(self.site, *grid_of(self.site, recipe, self._gathering, through))
        if not ground.balances:
            return
        self.shaper.yardstick = self.shaper.yardstick or max(ground.least_cost, _LEAST_YARDSTICK)
        for taste in tastes:
            if self.passed and not self.found and self.shaper.work > _MOST_WORK / 2:
                return
            net = ground.layout(taste)
            self.shaper.work += _WORK_A_GRID_NODE * len(ground.xy)
            if net.xy.tobytes() not in self._layouts:
                self._layouts.add(net.xy.tobytes())
                if taste.loose:
                    net = self._made_up(net)
                melted = self.shaper.settle(net, _MELT, melting=True)
                start = self.shaper.settle(melted.net, _TRIAL[2:]) if melted else None
                if start is None or start.broken > 1:
                    start = self.shaper.settle(net, _TRIAL[2:]) or start
                if start:
                    self.passed.append(start)
                    yield start

    def _made_up(self, net: Net) -> Net:
        """A loose layout after its pieces have slid, with new members for what is still left over."""
        slid = self.shaper.settle(net, _TRIAL[:2], melting=True)
        if slid and slid.broken:
            slid = self.shaper.step(slid.net, _TRIAL[1], Links.missing_from(self.site, slid.net), melting=True)
        return slid.net if slid else net

    def _simplify_each(self, starts: Iterable[Shaped], until: float, work: float) -> None:
        """The best start, and as many more as there is work for and as may still win."""
        for turn, start in enumerate(sorted(starts, key=lambda shaped: shaped.merit)):
            is_hopeless = self.found and start.merit > self.best.merit + _HOPE and self.shaper.work > _LITTLE_WORK
            if turn and (self.shaper.work >= until or is_hopeless):
                break
            if not self._is_known(start):
                self.found.append(self._simplified(start, work))

    def _is_known(self, shaped: Shaped) -> bool:
        return any(shaped.net.resembles(old.net) for old in self.found)

    def _simplified(self, best: Shaped, work: float) -> Shaped:
        """After taking each move that improves a net, until none does or the work is spent."""
        until = self.shaper.work + work
        tried: list[Move] = []
        moves = moves_of(self.site, best.net)
        while moves and self.shaper.work < until:
            move = moves.pop(0)
            if any(old.kind == move.kind and lengths(old.place - move.place) < _TRIED_ALREADY for old in tried):
                continue
            tried.append(move)
            shaped = self._trial(move, best)
            if shaped is None or shaped.broken > best.broken or self._is_known(shaped):
                continue
            if shaped.settled and shaped.merit < best.merit - _GAIN:
                self.passed.append(best)
                best, moves = shaped, moves_of(self.site, shaped.net)
        return best

    def _trial(self, move: Move, best: Shaped) -> Shaped | None:
        net = move.make()
        if net is best.net:
            return None
        net, barred = (net, best.net.ends) if move.leaves_spare_nodes else (tidied(net, self.site), None)
        if any(exact_twins(net.xy, mirror) is None for mirror in self.site.mirrors):
            return None
        if move.takes_new_members:
            return self._reshaped(net, Links.missing_from(self.site, net, barred), best.merit)
        moved = self.shaper.step(net, _STRIDE)
        return self._reshaped(moved.net, None, best.merit + _PATIENCE) if moved and moved.broken < _HOPELESS else None

    def _reshaped(self, net: Net, links: Links | None, to_beat: float) -> Shaped | None:
        """A changed net after its nodes have moved; left unsettled as soon as it is unlikely to be the better."""
        shaped = None
        for turn, reach in enumerate(_TRIAL):
            before, shaped = shaped, self.shaper.step(net, reach, links)
            if shaped is None:
                break
            # The next step is not expected to gain more than the last did, nor the first to mend more than this.
            gaining = before.merit - shaped.merit if before else _FIRST_GAIN + min(shaped.broken, _MOST_MENDED)
            if shaped.merit - to_beat > max(gaining, 0) + _GAIN_A_REACH * reach:
                break
            net = shaped.net
            links = Links.missing_from(self.site, net) if links and shaped.broken and not turn else None
        return shaped
