"""Things along a line: keeping labels apart, and finding the evenly spaced parts of a row."""

import numpy as np
from numpy.typing import ArrayLike

from stm_bridge.model.quantities import Floats

# Gaps are equal within this share of them, and this many mm: a bar may be moved a little to pass another.
_SAME_SHARE, _SAME_GAP = 0.05, 10.0
# In mm: what each gap may add to that, from rounding.
_ROUNDING = 0.1
# In mm: two bars that are further apart than this have no spacing.
_WIDEST_PAIR = 600.0


def spread(wanted: ArrayLike, sizes: ArrayLike) -> Floats:
    """The middles of labels of these sizes, clear of one another, in the order wanted and as near to it as may be."""
    places = np.asarray(wanted, float)
    order = np.argsort(places, kind="stable")
    ordered = np.broadcast_to(np.asarray(sizes, float), places.shape)[order]
    steps = np.cumsum(ordered) - ordered / 2
    # With the steps taken off, this is the nearest rising sequence: neighbours out of order share their mean.
    # scipy.optimize has this as isotonic_regression, but takes longer to import than a sheet does to draw.
    runs: list[tuple[float, int]] = []
    for value in places[order] - steps:
        total, count = value, 1
        while runs and runs[-1][0] / runs[-1][1] > total / count:
            total, count = total + runs[-1][0], count + runs.pop()[1]
        runs.append((total, count))
    result = np.empty(len(places))
    result[order] = np.array([total / count for total, count in runs for _ in range(count)]) + steps
    return result


def is_same_gap(one: float, other: float) -> bool:
    """Whether a fixer would call them one spacing."""
    return abs(one - other) <= min(_SAME_GAP, _SAME_SHARE * one)


def even_stretches(places: Floats) -> list[range]:
    """The numbers of rising places in each evenly spaced part, some of them single. Longer parts choose first."""
    gaps, starts, drift = np.diff(places).tolist(), [0], 0.0
    for number, gap in enumerate(gaps):
        drift += gap - gaps[starts[-1]]
        if not is_same_gap(gaps[starts[-1]], gap) or abs(drift) > _SAME_GAP + (number - starts[-1]) * _ROUNDING:
            starts.append(number)
            drift = 0.0
    spans = [range(first, last + 1) for first, last in zip(starts, [*starts[1:], len(gaps)], strict=True) if gaps]
    free, found = set(range(len(places))), []
    for span in sorted(spans, key=lambda span: (-len(span), round(gaps[span[0]]))):
        left = [number for number in span if number in free]
        if len(left) > 2 or (len(left) == 2 and gaps[left[0]] <= _WIDEST_PAIR):
            found.append(range(left[0], left[-1] + 1))
            free -= set(left)
    return sorted([*found, *(range(number, number + 1) for number in free)], key=min)


def pitch_of(places: Floats) -> float:
    """Of one even stretch: its usual gap, unless that would not add up to its length."""
    gaps = np.sort(np.diff(places))
    usual = float(gaps[len(gaps) // 2])
    return usual if abs(usual * len(gaps) - gaps.sum()) <= _SAME_GAP else float(gaps.mean())
