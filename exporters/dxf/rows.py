"""Gathering a cage's sets into the runs that are called up."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

import numpy as np

from stm_bridge.model.cage import BarSet
from stm_bridge.model.quantities import Floats

from .runs import STAGGER, CalledUpRun, NumberedBars, main_leg, main_mark
from .spacing import even_stretches

_SAME_MM = 1.0
# Bars of these roles are called up once for a whole row, whatever breaks it.
_IN_ROWS = ("mesh", "edge", "starter")
# In mm: bars of varying length are in one row if they run side by side for this far.
_SIDE_BY_SIDE = 100.0
# In mm: a row is called up again after a gap wider than a large window; straight or U-shaped main bars, sooner.
_WIDEST_BREAK, _WIDEST_IN_A_BAND = 2500.0, (250.0, 600.0)
# Bars that start in more places than this follow a slope, and are not staggered.
_MOST_STAGGERS = 4
# A row with more stretches than the first may be two rows in one, which are called up apart if it saves the second.
_MOST_STRETCHES, _WORTH_A_CALL_OUT = 5, 3
# An even row is looked for from so many bars, with up to so many others between its own, each within so many mm.
_STARTS, _MOST_BETWEEN, _ON_A_GRID = 7, 3, 10.0


def runs_of(sets: Iterable[NumberedBars]) -> list[CalledUpRun]:
    """Sets are joined where they have one mark and look the same, or make one row."""
    found: dict[object, list[tuple[Floats, list[NumberedBars]]]] = {}
    for piece in (piece for whole in sets for piece in _unstaggered(whole)):
        key, reach = _likeness(piece.bars)
        for common, pieces in found.setdefault(key, []):
            if min(common[1], reach[1]) - max(common[0], reach[0]) >= _SIDE_BY_SIDE:
                common[:] = max(common[0], reach[0]), min(common[1], reach[1])
                pieces.append(piece)
                break
        else:
            found[key].append((reach, [piece]))
    whole = (row for rows in found.values() for _, pieces in rows for row in _unbroken(pieces))
    return [run for row in whole for run in _untangled(row)]


def _run_of(row: Sequence[NumberedBars]) -> CalledUpRun:
    return CalledUpRun(tuple(piece.bars for piece in row), tuple(sorted({k for piece in row for k in piece.numbers})))


def _untangled(row: Sequence[NumberedBars]) -> list[CalledUpRun]:
    """An uneven row as an even one and the bars between, where that has far fewer stretches."""
    run = _run_of(row)
    if len(run.stretches) <= _MOST_STRETCHES or not (run.is_square and run.has_range):
        return [run]
    places = run.legs[:, 0, 1 - run.axis]
    options = []
    for first, gaps in product(
        np.linspace(0, len(places) - _MOST_BETWEEN - 2, _STARTS).astype(int), range(_MOST_BETWEEN + 1)
    ):
        step = places[first + gaps + 1] - places[first]
        is_on = np.abs((places - places[first] + step / 2) % step - step / 2) <= _ON_A_GRID
        options.append((len(even_stretches(places[is_on])) + len(even_stretches(places[~is_on])), is_on))
    stretches, is_on = min(options, key=lambda option: option[0])
    if is_on.all() or stretches > len(run.stretches) - _WORTH_A_CALL_OUT:
        return [run]
    parts: tuple[list[NumberedBars], list[NumberedBars]] = [], []
    for piece in row:
        own = main_leg(piece.bars)[0, 1 - run.axis] + np.array(piece.bars.offsets)[:, 1 - run.axis]
        kept = is_on[np.abs(own[:, None] - places).argmin(axis=1)]
        for part, wanted in zip(parts, (kept, ~kept), strict=True):
            part += [piece.only(wanted)] if wanted.any() else []
    return [each for part in parts for each in _untangled(part)]


def _unstaggered(whole: NumberedBars) -> list[NumberedBars]:
    """A set's bars, by where they start along their length."""
    sizes = np.ptp(main_leg(whole.bars), axis=0)
    starts = np.array(whole.bars.offsets, float)[:, sizes.argmax()]
    ordered = np.sort(starts)
    groups = np.searchsorted(ordered[1:][np.diff(ordered) > STAGGER], starts, side="right")
    if sizes.min() > _SAME_MM or not 0 < groups.max() < _MOST_STAGGERS:
        return [whole]
    return [whole.only(groups == group) for group in range(groups.max() + 1)]


def _unbroken(pieces: Sequence[NumberedBars]) -> Iterator[list[NumberedBars]]:
    """The parts of a row that have no wide gap."""
    first = pieces[0].bars
    across = int(np.ptp(main_leg(first), axis=0).argmin())
    is_spread = first.role in ("mesh", "link", "starter") or main_mark(first.mark) != first.mark
    is_a_u = np.ptp(np.array(first.corners)[:, 2]) > first.size.diameter
    widest = _WIDEST_BREAK if is_spread or (is_a_u and first.role != "tie") else _WIDEST_IN_A_BAND[bool(is_a_u)]
    places = [piece.bars.corners[0][across] + np.array(piece.bars.offsets)[:, across] for piece in pieces]
    row, reached = list[NumberedBars](), -np.inf
    for piece, own in sorted(zip(pieces, places, strict=True), key=lambda pair: pair[1].min()):
        if row and own.min() - reached > widest:
            yield row
            row = []
        row.append(piece)
        reached = max(reached, own.max())
    yield row


def _likeness(bars: BarSet) -> tuple[object, Floats]:
    """What the sets of one run have in common, and from where to where a varying bar runs."""
    seen = (np.array(bars.corners, float)[None] + np.array(bars.offsets)[:, None])[..., :2]
    leg, anywhere = main_leg(bars), np.array([-np.inf, np.inf])
    axis = int(np.abs(leg[1] - leg[0]).argmax())
    is_square = abs(leg[1, 1 - axis] - leg[0, 1 - axis]) < _SAME_MM and np.ptp(seen[:, 0, axis]) <= STAGGER
    if is_square and main_mark(bars.mark) != bars.mark:
        return (main_mark(bars.mark), axis), np.array([seen[..., axis].min(), seen[..., axis].max()])
    if is_square and bars.role == "link":
        # Seen edge-on, links of one mark look alike whichever way round they are.
        return (bars.mark, axis, round(seen[..., axis].min()), round(seen[..., axis].max())), anywhere
    if is_square:
        shape = seen[0] - np.eye(2)[1 - axis] * seen[0, :, 1 - axis].min()
        # Main bars are one row only where they lie alike through the thickness.
        depths = () if bars.role in _IN_ROWS else sorted({round(bars.corners[0][2] + z) for *_, z in bars.offsets})
        return (bars.mark, bars.role, axis, (np.round(shape) + 0.0).tobytes(), *depths), anywhere
    return (bars.mark, bars.role, frozenset(map(tuple, np.round(seen.reshape(-1, 2)).tolist()))), anywhere
