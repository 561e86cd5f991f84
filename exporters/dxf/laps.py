"""Where bars that are drawn lap one another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from stm_bridge.geometry.plane import left
from stm_bridge.model.quantities import Floats

from .runs import CalledUpRun, SeenBar

# Bars lap where they lie within so many diameters of one line, over a length between these many diameters.
_BESIDE, _SHORTEST_LAP, _LONGEST_LAP = 2.2, 15, 120
# The cosine within which bars are parallel.
_PARALLEL = 0.9999

DrawnRuns = Sequence[tuple[CalledUpRun, SeenBar]]


@dataclass(frozen=True, eq=False)
class DrawnLap:
    """The `ends` of the length that the drawn bar of a `run` shares with a bar of an `other`."""

    run: CalledUpRun
    other: CalledUpRun
    ends: Floats


def laps_among(drawn: DrawnRuns, beside: Sequence[CalledUpRun] = ()) -> Iterator[DrawnLap]:
    """One for each pair of runs that lap. Those `beside` the view are not drawn in it."""
    pairs = [[(*one, other[0]), (*other, one[0])] for one, other in combinations(drawn, 2)]
    for ways in (*pairs, *([(*one, other)] for one, other in product(drawn, beside))):
        for run, bar, other in ways:
            roles = {run.bar.role, other.bar.role}
            may_lap = run.axis == other.axis and (
                roles == {"starter", "tie"} or (len(roles) == 1 and roles != {"link"})
            )
            if may_lap and (ends := _lap(run, bar, other)) is not None:
                yield DrawnLap(run, other, ends)
                break


def _lap(run: CalledUpRun, bar: SeenBar, other: CalledUpRun) -> Floats | None:
    """The length that they share, where each goes on past it and they lie side by side."""
    is_a_u = [np.ptp(np.array(each.bar.corners)[:, 2]) > each.bar.size.diameter for each in (run, other)]
    if abs(run.direction @ other.direction) < _PARALLEL or all(is_a_u):
        return None
    diameter = max(run.bar.size.diameter, other.bar.size.diameter)
    asides = np.abs((other.legs[:, 0] - bar.leg[0]) @ left(run.direction))
    own, theirs = (
        np.array([bars.corners[0][2] + z for bars in each.sets for *_, z in bars.offsets]) for each in (run, other)
    )
    if max(asides.min(), np.abs(own[:, None] - theirs).min()) > _BESIDE * diameter:
        return None
    (start, end), (low, high) = (
        np.sort((leg - bar.leg[0]) @ run.direction) for leg in (bar.leg, other.legs[asides.argmin()])
    )
    shared, least = (max(start, low), min(end, high)), _SHORTEST_LAP * diameter
    goes_on = (low - start) * (high - end) > 0 and min(abs(low - start), abs(high - end)) > least
    is_lap = goes_on and least <= shared[1] - shared[0] <= _LONGEST_LAP * diameter
    return np.asarray(bar.leg[0] + np.outer(shared, run.direction), float) if is_lap else None
