"""Dimensions to bars, end to end along a line. They are plain lines and text, which every CAD program shows alike."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from stm_bridge.model.quantities import Floats
from stm_bridge.units import UnitSystem

from .pen import Pen
from .spacing import even_stretches, pitch_of, spread
from .styles import CLOSE_LINES, LEADERS, SETTING_OUT, TEXT
from .words import length_text, text_width

# In mm: no fixer measures more finely.
_FIXED_TO = 5
# In mm on paper: half of a tick, the room round a figure, and from the line to a figure and to one that has a leader.
TICK, _ROUND_A_FIGURE, _BESIDE, _AWAY = 0.8, 2.2, 1.3, 3.3
# How far a level chain's figures may reach below its line.
DEPTH = _AWAY + TEXT
# So many places in a row, evenly spaced, have one figure.
_FEWEST_AS_ONE = 4


def fixed_text(length: float, system: UnitSystem) -> str:
    """A distance to a bar."""
    return length_text(_FIXED_TO * round(length / _FIXED_TO) if system == "SI" else length, system)


@dataclass(frozen=True, eq=False)
class Chain:
    """Rising `marks` at full size, and the figure between each and the next."""

    marks: Floats
    figures: tuple[str, ...]

    def sizes(self, axis: int) -> Floats:
        """The room that each figure takes along the line. Figures are level, whichever way the line runs."""
        return np.array([CLOSE_LINES if axis else text_width(text, TEXT) + _ROUND_A_FIGURE for text in self.figures])

    def places(self, scale: float, axis: int) -> Floats:
        return spread((self.marks[:-1] + self.marks[1:]) / 2 / scale, self.sizes(axis))

    def reach(self, scale: float) -> tuple[float, float]:
        """From where to where on paper a level one runs, with its figures."""
        places, half = self.places(scale, 0), self.sizes(0) / 2
        ends = np.r_[self.marks / scale, places - half, places + half]
        return float(ends.min()), float(ends.max())


def chain_through(places: Floats, system: UnitSystem) -> Chain:
    """With one figure, as 4x150, for the gaps of an even row. Each place is rounded, so that no error adds up."""
    rows = {row[0]: row[-1] for row in even_stretches(places) if len(row) >= _FEWEST_AS_ONE}
    numbers = [0]
    while numbers[-1] < len(places) - 1:
        numbers.append(rows.get(numbers[-1], numbers[-1] + 1))
    # From the nearer end, so that what is symmetric reads so.
    is_round = abs(math.remainder(places[-1] - places[0], _FIXED_TO)) < 0.1
    ends = np.where(is_round & (2 * places > places[0] + places[-1]), places[-1], places[0])
    rounded = ends + _FIXED_TO * np.round((places - ends) / _FIXED_TO) if system == "SI" else places
    figures = (
        f"{last - first}x{length_text(pitch_of(places[first : last + 1]), system)}"
        if last - first > 1
        else length_text(rounded[last] - rounded[first], system)
        for first, last in pairwise(numbers)
    )
    return Chain(places[numbers], tuple(figures))


def draw_tick(pen: Pen, at: ArrayLike) -> None:
    """The end of a dimension."""
    pen.line(SETTING_OUT, np.subtract(at, TICK), np.add(at, TICK))


def draw_figures(pen: Pen, chain: Chain, axis: int, line: float, *, edge: float | None = None) -> None:
    """A chain along an axis, with its figures below it or to its left, and extension lines from an `edge`."""

    def at(along: float, across: float) -> tuple[float, float]:
        return (across, along) if axis else (along, across)

    marks = pen.paper(chain.marks)
    for mark in marks:
        draw_tick(pen, at(mark, line))
        if edge is not None:
            pen.line(LEADERS, at(mark, edge), at(mark, line - TICK))
    places = chain.places(pen.scale / pen.zoom, axis)
    for (start, end), text, place in zip(pairwise(marks), chain.figures, places, strict=True):
        pen.line(SETTING_OUT, at(start, line), at(end, line))
        gap = _BESIDE if start <= place <= end else _AWAY
        if gap == _AWAY:
            pen.line(LEADERS, at((start + end) / 2, line), at(place, line - gap + _BESIDE / 2))
        pen.text(SETTING_OUT, text, at(place, line - gap - TEXT / 2 * (not axis)), align="right" if axis else "centre")
