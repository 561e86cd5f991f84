"""Where a long bar is lapped: above each floor, and within the stock length."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .shapes import round_down, round_up

# In mm: a bar that starts this near under a floor is that storey's own.
_KICKER = 300.0
# Of a lap: how far it lies from its even place when laps are staggered, so that neighbours clear by 0.3 of it.
_STAGGER = 0.65
# The place of a lap is chosen among every so many steps of length.
_PLACES_APART = 4
Span = tuple[float, float]


def floors_passed(low: float, high: float, floors: Sequence[float]) -> int:
    """By a bar between two levels."""
    return sum(low + _KICKER < floor < high - _KICKER for floor in floors)


@dataclass(frozen=True)
class Lapping:
    """In mm: bars of at most `longest`, in lengths of whole `step`s, that overlap by `lap` or more."""

    lap: float
    longest: float
    step: float

    def parts(self, start: float, end: float, stagger: int = 0) -> list[Span]:
        """Whole if laps cannot help. They are equal, unless a `stagger` of 1 or -1 moves the laps forwards or back."""
        lap, longest, step = self.lap, self.longest, self.step
        if end - start <= longest or longest < 2 * (lap + step):
            return [(start, end)]
        shift = round_up(_STAGGER * lap, step) * stagger if longest > 5 * lap else 0.0
        count = math.ceil((end - start - lap) / (round_down(longest, step) - abs(shift) - lap))
        length = round_up((end - start + (count - 1) * lap) / count, step)
        firsts = np.linspace(start, end - length, count).tolist()
        return [(at + shift * (k > 0), at + length + shift * (k < count - 1)) for k, at in enumerate(firsts)]

    def staggered(self, start: float, end: float, tension: Callable[[float, float], float]) -> list[list[Span]]:
        """The parts of the even bars and of the odd: if two will do, a short and a long one, and the other way round.

        Their laps go where the `tension` between two distances is least, and else nearest to the quarter points.
        """
        lap, step, both = self.lap, self.step, end - start + self.lap
        least, most = max(both - round_down(self.longest, step), 2 * lap), both / 2 - _STAGGER * lap
        shorts = np.arange(round_up(least, step), most, _PLACES_APART * step).tolist()
        if end - start <= self.longest or not shorts:
            return [self.parts(start, end, stagger) for stagger in (1, -1)]

        def spans(short: float) -> list[list[Span]]:
            long = round_up(both - short, step)
            return [[(start, start + a), (end - b, end)] for a, b in ((short, long), (long, short))]

        def cost(short: float) -> tuple[float, float]:
            tensions = (tension(second[0], first[1]) for first, second in spans(short))
            return max(tensions), abs(short - lap / 2 - (end - start) / 4)

        return spans(min(shorts, key=cost))

    def storeys(self, start: float, end: float, floors: Sequence[float], least_above: float) -> list[Span]:
        """A plumb length as bars that each rise from a floor to a lap above the next.

        There is no joint at a floor with less than `least_above` over it.
        """
        joints = [floor for floor in sorted(floors) if start + _KICKER < floor < end - least_above]
        lower = [(low, low + round_up(high + self.lap - low, self.step)) for low, high in pairwise([start, *joints])]
        return [*lower, (end - round_up(end - joints[-1], self.step), end) if joints else (start, end)]
