"""One choice of bars for a run, with its ends and its parts, fitted among the bars that are fixed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice

import numpy as np

from ...checks.bars.fit import keep_apart, keep_their_gaps
from ...model.cage import BarSet
from ...model.materials import STEEL_KG_PER_MM3
from ...rebar.tie_strength import centring_tolerance
from ...truss.sizing.tie_bands import row_pitch
from ..shapes import repeated
from ..site import THROUGH
from ..space import choose_lanes
from .anchors import EndChooser
from .runs import TieRun
from .tie_bars import Anchor, Bars
from .tie_laps import LappedPart, RunParts
from .tie_shapes import PartShapes

# In mm: the furthest that a loop is drawn back from what is in its way.
_FURTHEST_BACK = 75.0


class TieLayout:
    """One choice of bars for a run, with the ends that suit it; `plain` ends are straight, whether or not they hold."""

    def __init__(self, run: TieRun, bars: Bars, *, plain: bool = False) -> None:
        self.run, self.bars, self.site, self.size = run, bars, run.site, bars.size
        self.shapes = PartShapes(run, bars)
        first, last = (end.straight() if plain else end.best() for end in (EndChooser(run, bars, k) for k in (0, 1)))
        self.anchors = first, last
        # Other bars in the band may make up for these being a little further off its axis than the checks allow.
        off_axis = abs(sum(bars.offsets)) / len(bars.offsets)
        centred = off_axis <= centring_tolerance(run.half_band, bars.size) + 0.1 * run.half_band
        self.holds = centred and all(anchor.holds for anchor in self.anchors)
        self.bent = any(anchor.form == "bend" for anchor in self.anchors)
        headed = any(anchor.form == "head" for anchor in self.anchors)
        self.outermost = run.outermost(self.size, bent_in_plane=self.bent, headed=headed)

    @property
    def doubled(self) -> bool:
        return len(self.parts) > 1

    @cached_property
    def parts(self) -> list[LappedPart]:
        return RunParts(self.run, self.bars, self.anchors, self.outermost).parts()

    @cached_property
    def mass(self) -> float:
        """Near enough to compare layouts, in kg."""
        turn = self.site.thickness / 2
        lengths = (
            part.share * (part.tips(0)[1] - part.tips(0)[0] + sum(part.has("loop")) * turn + part.tails)
            for part in self.parts
        )
        carried = sum(float(np.linalg.norm(a.tail)) for a in self.anchors if a.tail is not None and a.carries)
        return (sum(lengths) - carried) * self.bars.area * STEEL_KG_PER_MM3

    def lanes(self, *, touching: bool = False) -> list[float] | None:
        """Where through the thickness the bars' legs are clear of all others, or at worst `touching` them."""
        site, rows = self.site, range(len(self.bars.offsets))
        plans = [self.shapes.plane_bar(self._short_of_turns(part), row) for part in self.parts for row in rows]
        gap, usual = site.gap(self.size), self.run.usual_lanes
        taken, pitch = site.space.taken_depths(plans, 0.0 if touching else gap), gap + self.size.diameter + 0.1
        return choose_lanes(
            taken, self.bars.lanes, thickness=site.thickness, outermost=self.outermost, pitch=pitch, usual=usual
        )

    def _short_of_turns(self, part: LappedPart) -> LappedPart:
        """A part without its loops, which can be pulled back from what is in their way."""
        start, end = (
            replace(end, tips=tuple(tip - 2.5 * self.size.diameter for tip in end.tips))
            if loop and isinstance(end, Anchor)
            else end
            for end, loop in zip(part.ends, part.has("loop"), strict=True)
        )
        return replace(part, ends=(start, end))

    def sets(self, lanes: Sequence[float], *, touching: bool = False, at_edges: bool = False) -> list[BarSet] | None:
        """The bars in those lanes, if they fit; those `touching` others must be proper laps.

        Loops are drawn back from what is in their way, unless they must turn `at_edges`.
        """
        chosen = []
        for part in self.parts:
            choices = islice(self._choices(part, lanes), 1 if at_edges else None)
            fitted = next((sets for sets in choices if self.site.fitting([sets], spaced=not touching)[0]), None)
            if fitted is None:
                return None
            chosen += fitted
        if (len(self.parts) > 1 or any(self.parts[0].has("loop"))) and not keep_apart(chosen, self.site.code):
            return None
        legs = self.site.placed.legs
        if touching and not keep_their_gaps(legs.with_sets(chosen), len(legs.starts), self.site.code):
            return None
        return [replace(bars, serves=self.run.serves) for bars in chosen]

    def _choices(self, part: LappedPart, lanes: Sequence[float]) -> Iterator[list[BarSet]]:
        """A part's bars; if they have loops, turned at the edge, then inside one link, then further back."""
        rows = range(len(self.bars.offsets))
        if not any(part.has("loop")):
            own = ((row, part.lanes_of(row, lanes)) for row in rows)
            yield [repeated(self.shapes.plane_bar(part, row), np.outer(zs, THROUGH)) for row, zs in own if zs]
            return
        pairs = list(zip(lanes[::2], lanes[1::2], strict=True))
        for back in (0.0, row_pitch(self.site.link, self.site.code), _FURTHEST_BACK):
            hoops = [self.shapes.hoop(part, row, pair, back) for row in rows for pair in pairs]
            if None not in hoops:
                yield [hoop for hoop in hoops if hoop]
