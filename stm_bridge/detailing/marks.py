"""Few marks: bars are lengthened to the shape of others, where that costs less steel than a mark is worth."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..checks.bars.fit import clash_check, gap_checks
from ..model.cage import BarSet
from ..model.materials import STEEL_KG_PER_MM3
from ..model.quantities import Floats
from ..rebar.distances import BarChords
from ..rebar.endings import is_closed
from .face_bars import SHORTEST_STRAIGHT
from .laps import floors_passed
from .shapes import bar, merged, points, repeated, round_up, shape_key
from .site import CageSite
from .varying import varies
from .wants import Want

# In mm: a longer bar can lengthen the anchorage of another within this distance, by narrowing its gap.
_NEAR_A_TIE = 300.0
# In mm: the most by which a bar that stands out of a cut is lengthened there.
_PAST_A_CUT = 200.0
# In mm: bars that lap grow by no more, so that their laps stay staggered.
_LONGER_IN_A_LAP = 500.0
# In mm: straight bars that differ by less would be mistaken for one another.
_TWINS = 50.0
# Bars that are there for the ties may be shortened, as the ties are checked again here.
_MAY_SHORTEN = ("tie", "edge")
# The shares of a straight bar's extra length that may go to its start.
_AT_THE_START = (0.5, 0.0, 1.0)


@dataclass(frozen=True)
class _Shape:
    """Bars that differ only in their free `ends` have one `body`. A straight bar has one end, its whole length."""

    body: tuple[object, ...]
    ends: tuple[float, ...]


def with_few_marks(site: CageSite, wants: Sequence[Want]) -> list[BarSet]:
    """The site's bars, with the cheapest merges made first, and none that a tie or a gap would suffer from."""
    by_shape: dict[_Shape, list[BarSet]] = {}
    for bars in merged(site.sets):
        by_shape.setdefault(_shape_of(bars), []).append(bars)
    fixed = {shape for shape, sets in by_shape.items() if all(varies(bars, site.room) for bars in sets)}
    tried: set[tuple[_Shape, _Shape]] = set()
    while options := [one for one in _merges(by_shape, fixed, site) if one[1:] not in tried]:
        _, shape, target = min(options, key=lambda option: option[0])
        tried.add((shape, target))
        others = [bars for other, sets in by_shape.items() if other != shape for bars in sets]
        if longer := _lengthened(site, by_shape[shape], target, others, wants):
            del by_shape[shape]
            by_shape.setdefault(target, []).extend(longer)
    return merged(bars for sets in by_shape.values() for bars in sets)


def _legs(bars: BarSet) -> list[float]:
    return [round(float(leg), 1) for leg in np.linalg.norm(np.diff(np.array(bars.corners), axis=0), axis=1)]


def _shape_of(bars: BarSet) -> _Shape:
    legs, sides = _legs(bars), np.diff(np.array(bars.corners), axis=0)
    if is_closed(bars) or any(bars.heads) or any(bars.cross_bars) or len(legs) > 3:
        return _Shape((bars.size, bars.corners, bars.mandrels, bars.heads, bars.cross_bars), ())
    # The cosine between the end legs tells a U from a Z.
    form = round(float(sides[0] @ sides[-1]) / legs[0] / legs[-1], 2), *sorted(round(b.angle, 2) for b in bars.bends)
    ends = (legs[0],) if len(legs) == 1 else tuple(sorted((legs[0], legs[-1])))
    return _Shape((bars.size, tuple(sorted(bars.mandrels)), form, *(round(leg) for leg in legs[1:-1])), ends)


def _merges(
    by_shape: dict[_Shape, list[BarSet]], fixed: set[_Shape], site: CageSite
) -> Iterator[tuple[float, _Shape, _Shape]]:
    """The extra steel in kg, a shape, and a longer one. A stub, or a straight bar's near twin, is worth any steel."""
    price = site.plan.mark_price
    for shape, sets in by_shape.items():
        if not shape.ends or shape in fixed:
            continue
        size, is_straight = sets[0].size, len(shape.ends) == 1
        per_mm = sum(bars.count for bars in sets) * size.area * STEEL_KG_PER_MM3
        laps = any(bars.role == "mesh" or shape_key(bars) in site.lapping for bars in sets)
        most = min(price / per_mm, _LONGER_IN_A_LAP if laps else math.inf)
        for target in (other for other in by_shape if other.body == shape.body and other not in fixed):
            if _are_starters(sets) and not _are_starters(by_shape[target]):
                continue
            extras = np.subtract(target.ends, shape.ends)
            if target != shape and is_straight and abs(extras.sum()) < _TWINS:
                yield from ((cost, shape, other) for cost, other in _for_a_twin(sets, shape, target, site))
            elif target != shape and extras.min() >= 0 and extras.sum() <= most:
                yield round(per_mm * extras.sum(), 3), shape, target
        if is_straight and shape.ends[0] < SHORTEST_STRAIGHT * size.diameter:
            yield price, shape, replace(shape, ends=(round_up(SHORTEST_STRAIGHT * size.diameter, site.step),))


def _for_a_twin(sets: Sequence[BarSet], shape: _Shape, twin: _Shape, site: CageSite) -> Iterator[tuple[float, _Shape]]:
    """Straight bars take their twin's length, or failing that one that is a clear step from it."""
    price, way = site.plan.mark_price, math.copysign(1, shape.ends[0] - twin.ends[0])
    apart = replace(shape, ends=(round(twin.ends[0] + way * site.step, 1),))
    longer, shorter = (twin, apart) if way < 0 else (apart, twin)
    yield (0.0 if longer is twin else 2 * price), longer
    if all(bars.role in _MAY_SHORTEN for bars in sets) and shorter.ends[0] >= SHORTEST_STRAIGHT * sets[0].size.diameter:
        yield (price if shorter is twin else 2 * price), shorter


def _are_starters(sets: Sequence[BarSet]) -> bool:
    return any(bars.role == "starter" for bars in sets)


def _lengthened(
    site: CageSite, sets: Sequence[BarSet], target: _Shape, others: Sequence[BarSet], wants: Sequence[Want]
) -> list[BarSet]:
    """All the bars of a shape with the target's ends, or none."""
    longer, pieces = [], []
    for bars in sets:
        waiting = list(bars.offsets)
        for extras in _extras(bars, target):
            some = replace(bars, offsets=tuple(waiting))
            fits = _has_room(site, some, extras) if waiting else []
            if any(fits):
                some = replace(bars, offsets=tuple(at for at, holds in zip(waiting, fits, strict=True) if holds))
                longer.append(_with_extras(some, extras))
                pieces += [piece for piece in _pieces(some, extras) if piece]
                waiting = [at for at, holds in zip(waiting, fits, strict=True) if not holds]
        if waiting:
            return []
    placed = site.placed.with_only([*others, *longer])
    changed = shapely.multilinestrings([path[:, :2] for bars in pieces or sets for path in bars.paths])
    near = (w for w in wants if changed.dwithin(shapely.LineString(w.ends), w.span.half_band + _NEAR_A_TIE))
    if not all(
        check.passes for check in (clash_check(pieces, BarChords.of(pieces)), *gap_checks(placed.legs, site.code))
    ):
        return []
    if any((lack := want.lack(placed)) > 0 and lack > want.lack(site.placed) + 1e-6 for want in near):
        return []
    site.placed = placed
    for piece in pieces:
        site.space.add(piece, site.gap(piece.size))
    return longer


def _extras(bars: BarSet, target: _Shape) -> Iterator[tuple[float, float]]:
    """The ways to share the extra length between a bar's start and its end."""
    legs = _legs(bars)
    if len(legs) == 1:
        extra = target.ends[0] - legs[0]
        yield from ((share * extra, (1 - share) * extra) for share in _AT_THE_START)
    else:
        first, last = target.ends[:: 1 if legs[0] <= legs[-1] else -1]
        yield first - legs[0], last - legs[-1]


def _tips(bars: BarSet, extras: tuple[float, float]) -> Iterator[tuple[Floats, Floats]]:
    """The first bar's start and its end, each as it is and as it would be."""
    corners = np.array(bars.corners)
    for tip, before, extra in ((corners[0], corners[1], extras[0]), (corners[-1], corners[-2], extras[1])):
        yield tip, tip + extra * (tip - before) / np.linalg.norm(tip - before)


def _pieces(bars: BarSet, extras: tuple[float, float]) -> list[BarSet | None]:
    """The lengths that would be added."""
    ends = zip(_tips(bars, extras), extras, strict=True)
    return [repeated(bar(bars.size, "", tips), bars.offsets) if extra > 0.01 else None for tips, extra in ends]


def _with_extras(bars: BarSet, extras: tuple[float, float]) -> BarSet:
    (_, start), (_, end) = _tips(bars, extras)
    corners = np.array([start, *bars.corners[1:-1], end])
    return replace(bars, corners=points(corners - start), offsets=points(np.array(bars.offsets) + start))


def _has_room(site: CageSite, bars: BarSet, extras: tuple[float, float]) -> list[bool]:
    """For each bar: with its cover, clear of others, out through no further cut, and past no second floor."""
    fits, concrete = np.ones(bars.count, bool), site.room.concrete.polygon
    for piece in filter(None, _pieces(bars, extras)):
        inside = shapely.contains_xy(concrete, piece.paths[..., :2])
        fits &= np.array(site.has_cover(piece)) & (inside[:, 1] | ~inside[:, 0] & (piece.length <= _PAST_A_CUT))
        fits &= ~np.array(site.space.blocks_lengthening(piece, site.gap(piece.size)))
    levels = _with_extras(bars, extras).paths[..., 1]
    passed = np.array(
        [floors_passed(low, high, site.floors) for low, high in zip(levels.min(1), levels.max(1), strict=True)]
    )
    return [bool(holds) for holds in fits & (passed <= 1)]
