"""The bars that a run may have, counted straight from its force, and what each choice costs to buy and to fix."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ...model.materials import STEEL_KG_PER_MM3, BarSize
from ...rebar.development import LARGEST_OPEN_LINK
from ...truss.sizing.tie_bands import row_pitch
from ..site import MOST_SIZES
from .runs import TieRun
from .tie_layouts import TieLayout

# The areas that are listed, over the area that the force needs: more bars work at a lower stress, and anchor sooner.
_RESERVES = (1.0, 1.1, 1.3, 1.6, 2.2, 3.0)
# In mm: main bars are at least this large, and larger than 16 mm only up to the thickness over the second figure.
_LEAST_BAR, _THICKNESS_PER_BAR = 9.0, 9.5
# In mm: the stress that a crack limit allows was found for no larger bars.
_LARGEST_FOR_CRACKS = 26.0
# In mm: so thin a wall may have room only for one lane, between its two faces of mesh.
_THIN = 220.0
# In mm: the gap between lanes that lets a poker and a crossing bar through.
_POKER_GAP = 45.0
# In mm: bars are spread so that a row serves no more of a band than this, and a lane no more of the thickness.
_ROW_WIDTH, _LANE_WIDTH = 250.0, 400.0
# A row of up to so many bars is always full.
_SMALL_ROW = 4
# Fixing, as the mass of steel in kg that costs as much.
_EACH_BAR, _EACH_METRE, _EACH_BEND = 0.8, 0.35, 0.4
# Of a chord's cost, for each layer past the first: its spacers, and the concrete that must pass through it.
_EACH_LAYER = 0.05
# In marks: a size that is not yet in use, and a bent shape, which other bars can seldom share.
_NEW_SIZE, _BENT_SHAPE = 1.5, 0.5
# The factor on bars that no detailer would choose while others serve.
_AWKWARD = 1.4
# More bars than this are too many, if they are thinner than the second figure in mm.
_MANY, _STOUT = 20, 24.0


@dataclass(frozen=True)
class BarCount:
    """`rows` across a tie's band, each of `lanes` bars through the thickness."""

    size: BarSize
    lanes: int
    rows: int

    def strength(self, run: TieRun) -> float:
        """In kN, where they are fully anchored."""
        return self.lanes * self.rows * self.size.area * run.site.development.full_stress / 1000


def counts_for(run: TieRun) -> list[BarCount]:
    """For each size and reserve: in pairs, as links and loops are; in fours; and in as few rows as the width allows.

    None has more rows than the band holds, so the fullest of them may still be too few.
    """
    needed = 1000 * run.force / run.site.development.full_stress
    counts = (count for size in _sizes(run) for share in _RESERVES for count in _counts(run, size, share * needed))
    return list(dict.fromkeys(counts))


def most_rows(run: TieRun, size: BarSize) -> int:
    """That have their cover and their gaps within the band."""
    free = run.offsets_free(size)
    return math.floor((free[1] - free[0]) / row_pitch(size, run.site.code)) + 1 if free else 0


def _sizes(run: TieRun) -> list[BarSize]:
    site = run.site
    largest = max(16.0, site.thickness / _THICKNESS_PER_BAR)
    largest = min(largest, _LARGEST_FOR_CRACKS) if site.problem.checks.crack_width else largest
    return [size for size in site.sizes if _LEAST_BAR <= size.diameter <= largest] or [site.sizes[0]]


def _lanes_within(run: TieRun, size: BarSize, gap: float) -> int:
    return math.floor((run.site.thickness - 2 * run.outermost(size)) / (size.diameter + gap + 0.1)) + 1


def _counts(run: TieRun, size: BarSize, area: float) -> Iterator[BarCount]:
    number, room = math.ceil(area / size.area - 1e-9), most_rows(run, size)
    easy, most = (_lanes_within(run, size, gap) for gap in (_POKER_GAP, run.site.gap(size)))
    if most < 1 or not room:
        return
    # The more of a tie's force these bars carry, the more of its band they must fill.
    share = run.force / max(want.force for want in run.lacks)
    spread = max(1, round(share * 2 * run.half_band / _ROW_WIDTH))
    for widest in (1, 2, 3, 4, easy, (easy + most) // 2, most):
        if widest <= most and (widest > 1 or most < 2 or run.site.thickness <= _THIN):
            rows = min(max(math.ceil(number / widest), spread), room)
            yield BarCount(
                size, widest if widest <= _SMALL_ROW else min(widest, max(2, math.ceil(number / rows))), rows
            )


def price(run: TieRun, count: BarCount, layout: TieLayout | None = None) -> float:
    """In kg of steel. With no layout it is that of straight bars from node to node, and no layout costs less."""
    site, size, number = run.site, count.size, count.lanes * count.rows
    length, is_new = 2 * run.half_length, size not in run.sizes_in_use
    kg = (_EACH_BAR + _EACH_METRE * length / 1000) * number + _NEW_SIZE * is_new * site.plan.mark_price
    faults = [
        *[is_new and len(run.sizes_in_use) >= MOST_SIZES] * 2,
        count.lanes == 1,
        # A larger loop relies on its mandrel, which the bends of later bars beside it would spoil.
        any(run.nibs) and size.diameter > LARGEST_OPEN_LINK,
        number > _MANY and size.diameter < _STOUT,
        count.lanes * _LANE_WIDTH < site.thickness and not any(run.hangs),
        count.lanes > max(2, _lanes_within(run, size, _POKER_GAP)),
        run.along_an_edge and size.diameter < site.plan.corner_bar.diameter and not any(run.hangs + run.nibs),
    ]
    if layout is None:
        kg += length * number * size.area * STEEL_KG_PER_MM3
    else:
        bends = sum(anchor.form not in ("straight", "starter") for anchor in layout.anchors)
        laps = sum(part.share for part in layout.parts) - 1
        kg += layout.mass + number * (_EACH_BEND * bends + _EACH_BAR * laps)
        # Bends that lie one inside another give each row a mark of its own.
        kg += site.plan.mark_price * (laps + (count.rows - 1 + _BENT_SHAPE) * layout.bent)
        faults.append(
            any(at_a_nib and end.form == "straight" for at_a_nib, end in zip(run.nibs, layout.anchors, strict=True))
        )
        faults.append(any(hangs and end.form != "loop" for hangs, end in zip(run.hangs, layout.anchors, strict=True)))
    kg *= 1 + _EACH_LAYER * (count.rows - 1) * (run.enclosed and run.along_an_edge and not any(run.hangs + run.nibs))
    return round(float(kg * _AWKWARD ** sum(faults)), 3)
