"""The bars that a tie needs beyond those in its band: the cheapest line of its table that is anchored and has room."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice

from ...model.cage import BarSet
from ..setting_out import MeshLines
from ..shapes import merged, shape_key
from ..site import CageSite
from ..wants import Want
from .runs import TieRun, run_through
from .tie_bars import Bars
from .tie_layouts import TieLayout
from .tie_rows import row_offsets
from .tie_table import BarCount, counts_for, most_rows, price

# So many ways to space a count's rows are looked at.
_SPACINGS = 4
# Past so many of the cheapest counts, the bars would be too many to fix.
_CHEAPEST = 40
# Where nothing suffices, so many of the counts nearest to the need are looked at for the one that does most good.
_NEAREST = 16
# Such bars are fixed only if they leave less than this share of the force lacking.
_SOME_GOOD = 0.9
# Bars that lack no more than this share of a run's force are better made up than replaced tie by tie.
_NEAR_MISS = 0.1


class _Lacks:
    """What each tie lacks in kN, worked out when asked for, and again once more bars are fixed."""

    def __init__(self, site: CageSite) -> None:
        self.site, self._known = site, dict[Want, float]()

    def of(self, want: Want) -> float:
        if want not in self._known:
            self._known[want] = round(want.lack(self.site.placed), 4)
        return self._known[want]

    def fix(self, sets: list[BarSet]) -> None:
        """In a symmetric cage, their mirror image is fixed too wherever it has room."""
        if sets:
            self.site.add(sets)
            if mirror := self.site.mirror:
                self.site.add_first_that_fit([iter([[mirror.bars(bars) for bars in sets]])])
            self._known = {want: lack for want, lack in self._known.items() if lack <= 0}


def lay_hanger_links(site: CageSite, grids: Sequence[MeshLines], wants: Sequence[Want]) -> None:
    """Links in the outer layer. They are in the way of no other bar, but others would be in theirs."""
    lacks = _Lacks(site)
    for want in wants:
        if site.is_outer(want.span.direction) and lacks.of(want) > 0:
            run = run_through(site, want, wants, lacks.of)
            if any(run.hangs):
                lacks.fix(_RunBars(run, grids, as_links=True).links())


def reinforce_ties(
    site: CageSite, grids: Sequence[MeshLines], due: Sequence[Want], wants: Sequence[Want]
) -> list[Want]:
    """Give each tie that is `due` what the bars in its band leave it short of; returns those that are still short.

    One set of bars serves all the ties along a line. Where none can be anchored, the ties at its ends get loops or
    bends of their own, which the rest then lap with. Failing that, each tie has its own bars.
    """
    lacks = _Lacks(site)

    def alone(want: Want) -> _RunBars:
        return _RunBars(TieRun(site, {want: lacks.of(want)}), grids)

    for want in due:
        if lacks.of(want) <= 0:
            continue
        run = run_through(site, want, wants, lacks.of)
        sets = _RunBars(run, grids).cheapest(_NEAR_MISS)
        if not sets and len(run.lacks) > 1:
            for outer in (outer for outer in run.outermost_ties if outer is not want):
                end = outer.lapping_towards(run.middle)
                lacks.fix(alone(end).cheapest() if lacks.of(end) > 0 else [])
            if lacks.of(want) <= 0:
                continue
            rest = run_through(site, want, wants, lacks.of)
            sets = _RunBars(rest, grids).cheapest() if 1 < len(rest.lacks) < len(run.lacks) else []
            sets = sets or alone(want).cheapest()
        lacks.fix(sets or alone(want).most_good())
        if 0 < lacks.of(want) < run.lacks[want]:
            lacks.fix(alone(want).cheapest())
    return [want for want in due if lacks.of(want) > 0]


class _RunBars:
    """A run's table, held against the bars that are fixed. `as_links` keeps to turns in the outer layer."""

    def __init__(self, run: TieRun, grids: Sequence[MeshLines], *, as_links: bool = False) -> None:
        self.run, self.site, self.as_links = run, run.site, as_links
        self.mesh_lines = sorted(
            sense * offset - float(run.middle @ run.sideways)
            for grid in grids[:2]
            if abs(sense := float(grid.direction @ run.direction)) > 0.9999
            for offset in grid.rows
        )
        self.counts = counts_for(run)
        self._known: dict[Bars, TieLayout] = {}
        self._marks = set(map(shape_key, self.site.sets))

    def cheapest(self, near_miss: float = 0.0) -> list[BarSet]:
        """That suffice, by the checks themselves; failing that, that lack no more than a share of the force."""
        least, best, misses = math.inf, list[BarSet](), []
        enough = (count for count in self.counts if count.strength(self.run) >= self.run.force)
        for count in sorted(enough, key=lambda count: price(self.run, count))[:_CHEAPEST]:
            if price(self.run, count) >= least:
                break
            for layout in self._layouts(count):
                if (cost := price(self.run, count, layout)) >= least:
                    break
                if layout.holds and (sets := self._placed(layout)):
                    cost += self.site.plan.mark_price * (not self._marks.issuperset(map(shape_key, sets)))
                    if cost < least and (lack := self._lack_with(sets)) <= near_miss * self.run.force:
                        least, best = (least, best) if lack > 0 else (cost, sets)
                        misses.append((cost, sets))
                    break
        return best or min(misses, key=lambda miss: miss[0], default=(0.0, best))[1]

    def links(self) -> list[BarSet]:
        """Enough of them, or else as many of the largest as there is room for."""
        link = self.site.link
        self.counts = [count for count in self.counts if count.lanes == 2 and count.size.diameter <= link.diameter]
        if sets := self.cheapest():
            return sets
        needed = math.ceil(500 * self.run.force / self.site.development.full_stress / link.area)
        self.counts = [BarCount(link, 2, rows) for rows in range(1, min(needed, most_rows(self.run, link)) + 1)]
        return self.most_good()

    def most_good(self) -> list[BarSet]:
        """Whether or not their ends seem to hold: other bars in the band may make up for them."""
        least, best = _SOME_GOOD * sum(self.run.lacks.values()), list[BarSet]()
        counts = sorted(self.counts, key=lambda count: abs(math.log(count.strength(self.run) / self.run.force)))
        placed = (next(filter(None, map(self._placed, self._any_layouts(count))), None) for count in counts[:_NEAREST])
        for sets in filter(None, placed):
            if (lack := self._lack_with(sets)) < least:
                least, best = _SOME_GOOD * lack, sets
        return best

    def _layouts(self, count: BarCount) -> Iterator[TieLayout]:
        """One for each way of spacing the rows. Bars that lap lie two abreast, and so need wider rows."""
        lines = self.mesh_lines if count.lanes == 2 else ()
        for doubled in (False, True):
            for offsets in islice(row_offsets(self.run, count.size, count.rows, lines, doubled=doubled), _SPACINGS):
                bars = Bars(count.size, count.lanes, offsets)
                layout = self._known[bars] = self._known.get(bars) or TieLayout(self.run, bars)
                if layout.doubled and not doubled:
                    break
                yield layout
            else:
                return

    def _any_layouts(self, count: BarCount) -> Iterator[TieLayout]:
        """Where loops and bends have no room, straight bars may still make up what a length of the tie lacks."""
        layouts = list(self._layouts(count))
        yield from layouts
        shaped = (one for one in layouts if any(anchor.form != "straight" for anchor in one.anchors))
        yield from (TieLayout(self.run, one.bars, plain=True) for one in shaped if not self.as_links)

    def _placed(self, layout: TieLayout) -> list[BarSet]:
        if self.as_links and not any(anchor.form == "loop" for anchor in layout.anchors):
            return []
        for touching in (False, True):
            lanes = layout.lanes(touching=touching)
            is_outermost = lanes and lanes[0] <= layout.outermost + 1
            if not lanes or (self.as_links and not is_outermost):
                continue
            # A link that turned further in would cross the chord's band.
            if sets := layout.sets(lanes, touching=touching, at_edges=self.as_links):
                return merged(sets)
        return []

    def _lack_with(self, sets: list[BarSet]) -> float:
        placed = self.site.placed.with_sets(sets)
        return round(sum(max(0.0, want.lack(placed)) for want in self.run.lacks), 4)
