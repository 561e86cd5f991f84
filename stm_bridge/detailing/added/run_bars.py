"""The bars for one run: the cheapest line of its table that is anchored and has room."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress, islice

import shapely

from ...model.cage import BarSet
from ..setting_out import MeshLines
from ..shapes import merged, shape_key
from .runs import TieRun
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
# Bars with this many times the strength that a chord needs are worth a layer that is not full.
_FAR_TOO_MUCH = 1.3


class RunBars:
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
        self.near_misses: list[tuple[float, list[BarSet]]] = []
        self._marks = set(map(shape_key, self.site.sets))

    def cheapest(self) -> list[BarSet]:
        """That suffice, by the checks themselves. It notes the `near_misses`, each with its price."""
        least, best = math.inf, list[BarSet]()
        enough = (count for count in self.counts if count.strength(self.run) >= self.run.force)
        for count in sorted(enough, key=lambda count: price(self.run, count))[:_CHEAPEST]:
            if price(self.run, count) >= least:
                break
            for layout in self._layouts(count):
                if (cost := price(self.run, count, layout)) >= least:
                    break
                if layout.holds and (sets := self._placed(layout)):
                    cost += self.site.plan.mark_price * (not self._marks.issuperset(map(shape_key, sets)))
                    lack = self._lack_with(sets) if cost < least else math.inf
                    if lack <= 0:
                        least, best = cost, sets
                    elif lack <= _NEAR_MISS * self.run.force:
                        self.near_misses.append((cost, sets))
                    break
        return self._with_a_part_layer(best, least) or best

    def _with_a_part_layer(self, best: list[BarSet], to_beat: float) -> list[BarSet]:
        """Where full layers give a chord far too much, its inner layer keeps only its outer bars, as in 3 + 2."""
        run, stress = self.run, self.site.development.full_stress / 1000
        is_a_chord = run.along_an_edge and not any(run.hangs + run.nibs) and not self.as_links
        if not (
            is_a_chord and len(best) == 1 and best[0].count * best[0].size.area * stress > _FAR_TOO_MUCH * run.force
        ):
            return []
        for count in sorted((each for each in self.counts if each.rows == 2 < each.lanes), key=partial(price, run)):
            share = (count.lanes + 2) / (2 * count.lanes)
            for layout in self._layouts(count) if share * count.strength(run) >= run.force else ():
                if share * price(run, count, layout) >= to_beat or not layout.holds:
                    break
                sets = self._placed(layout)
                if len(sets) == 1 and self._lack_with(fewer := [self._thinned(sets[0])]) <= 0:
                    return fewer
        return []

    def _thinned(self, bars: BarSet) -> BarSet:
        middles = bars.paths.mean(axis=1)
        from_the_edge = shapely.distance(self.site.room.free_edges, shapely.points(middles[:, :2]))
        is_between = (middles[:, 2] > middles[:, 2].min() + 1) & (middles[:, 2] < middles[:, 2].max() - 1)
        kept = ~(is_between & (from_the_edge > from_the_edge.min() + 1))
        return replace(bars, offsets=tuple(compress(bars.offsets, kept)))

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
