"""Bars embedded in the cells, as fibres that share the concrete's strain along them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Final

import numpy as np

from ...geometry.plane import Flags
from ...model.quantities import Floats, Indices
from ..cells import counted_off
from .cells import QuadraticCells

# A piece shorter than this share of its cell has one fibre; a longer one has two, so that its force can vary.
_SHORT_PIECE = 0.4
_GAUSS_OFFSET = 0.5 / np.sqrt(3)
_SAME_PLACE_DIGITS = 3
_SIDES: Final = "left", "right"


@dataclass(frozen=True, eq=False)
class EmbeddedBar:
    """A bar's centre line (k, 2) as seen in the plane, and the distance `along` the bar to each of its points."""

    path: Floats
    along: Floats


@dataclass(frozen=True, eq=False)
class BarLaw:
    """Elastic, then plastic at `strength` times a share: one for tension and one for compression at each station.

    The shares vary evenly between `stations`, which are distances along the bar. It breaks at `strain_limit`.
    """

    area: float
    modulus: float
    strength: float
    stations: Floats
    tension: Floats
    compression: Floats
    strain_limit: float = np.inf

    def hardened(self, ratio: float) -> tuple["BarLaw", "BarLaw"]:
        """Two bars that together harden evenly past yield, to `ratio` times this strength at the strain limit."""
        slope = (ratio - 1) * self.strength / (self.strain_limit - self.strength / self.modulus)
        yielding = replace(self, modulus=self.modulus - slope, strength=self.strength * (1 - slope / self.modulus))
        elastic = BarLaw(self.area, slope, slope * self.strain_limit, self.stations, self.tension, 0 * self.compression)
        return yielding, elastic


@dataclass(frozen=True, eq=False)
class Fibres:
    """Short lengths of bar. `rows` give their strains from the freedoms of their cells; forces are in N.

    `stiffness` is E A, and `strength` the force of fully anchored steel, of which `tension` and `compression` are
    what may be used. A fixing is part of a load, so its strength grows with the load. A hardening fibre is the part of
    a bar that stays elastic when the rest has yielded.
    """

    cell: Indices
    rows: Floats
    points: Floats
    direction: Floats
    length: Floats
    stiffness: Floats
    strength: Floats
    tension: Floats
    compression: Floats
    strain_limit: Floats
    is_fixing: Flags
    is_hardening: Flags

    def joined(self, other: "Fibres") -> "Fibres":
        """These, and then the others."""
        return Fibres(*(np.concatenate([getattr(self, f.name), getattr(other, f.name)]) for f in fields(self)))


class Embedding:
    """Where bars lie in the cells. Those that lie one behind another share their fibres.

    A *sample* is one bar's part in one fibre: `bar`, `along` and `fibre` are given for each. Bars are cut exactly at
    the cells' sides, or a steady force in one would leave loads on the nodes that cracked concrete cannot carry.
    """

    def __init__(self, cells: QuadraticCells, bars: Sequence[EmbeddedBar]) -> None:
        bar, lines, along = _straight_parts(bars)
        lines, line_of = np.unique(lines.reshape(-1, 4), axis=0, return_inverse=True)
        lines = lines.reshape(-1, 2, 2)
        pieces, runs = cells.cut(lines), lines[:, 1] - lines[:, 0]
        spans, shares = np.hypot(*runs.T), np.diff(pieces.fractions, axis=1)[:, 0]
        counts = np.where(shares * spans[pieces.line] < _SHORT_PIECE * cells.size[pieces.cell], 1, 2)
        piece, which = counted_off(counts)
        line, side = pieces.line[piece], (2 * which - 1) * (counts[piece] - 1)
        fraction = pieces.fractions.mean(axis=1)[piece] + side * _GAUSS_OFFSET * shares[piece]
        self.cell, self.direction = pieces.cell[piece], (runs / spans[:, None])[line]
        self.points: Floats = lines[line, 0] + fraction[:, None] * runs[line]
        self.length: Floats = (shares / counts)[piece] * spans[line]
        self.middles: Floats = self.points + (side * (0.5 - 2 * _GAUSS_OFFSET) * self.length)[:, None] * self.direction
        cos, sin = self.direction.T
        stretch = np.c_[np.full(len(cos), 0.5), (cos**2 - sin**2) / 2, cos * sin]
        self.rows: Floats = np.einsum("pi,pij->pj", stretch, cells.strain_rows(self.cell, self.points))
        self._line = line
        on_line = np.bincount(line, minlength=len(lines))
        part, place = counted_off(on_line[line_of.ravel()])
        self.fibre: Indices = (np.cumsum(on_line) - on_line)[line_of.ravel()][part] + place
        self.bar: Indices = bar[part]
        self.along: Floats = along[part, 0] + fraction[self.fibre] * (along[part, 1] - along[part, 0])

    def averaged(self, values: Floats, reach: float) -> Floats:
        """The mean of a value of each fibre within `reach` of it along its straight line."""
        ends = np.r_[0, np.cumsum(self.length)]
        first, past = (ends[np.searchsorted(self._line, self._line, side)] for side in _SIDES)
        middles, sums = ends[1:] - self.length / 2, np.r_[0, np.cumsum(values * self.length)]
        low, high = np.maximum(middles - reach, first), np.minimum(middles + reach, past)
        return np.asarray((np.interp(high, ends, sums) - np.interp(low, ends, sums)) / (high - low))

    def shares(self, laws: Sequence[BarLaw]) -> tuple[Floats, Floats]:
        """Of each sample's strength, the shares that it may use in tension and in compression."""
        if not laws:
            return np.empty(0), np.empty(0)
        # The bars are laid end to end on one axis, so that one interpolation serves them all.
        lows, highs = (np.array([law.stations[end] for law in laws]) for end in (0, -1))
        shifts = np.cumsum(highs - lows + 1) - highs
        stations = np.concatenate([law.stations + shift for law, shift in zip(laws, shifts, strict=True)])
        at = np.clip(self.along, lows[self.bar], highs[self.bar]) + shifts[self.bar]
        tension = np.interp(at, stations, np.concatenate([law.tension for law in laws]))
        return tension, np.interp(at, stations, np.concatenate([law.compression for law in laws]))

    def fibres(self, laws: Sequence[BarLaw], *, fixings: bool = False, hardening: bool = False) -> Fibres:
        """The fibres of the bars, given a law for each."""
        table = np.reshape([(law.area, law.modulus, law.strength, law.strain_limit) for law in laws], (-1, 4))
        area, modulus, strength, limit = table[self.bar].T
        parts = (modulus, strength, *(strength * share for share in self.shares(laws)))
        sums = (np.bincount(self.fibre, area * part, len(self.cell)).astype(float) for part in parts)
        stiffness, whole, tension, compression = sums
        least = np.full(len(self.cell), np.inf)
        np.minimum.at(least, self.fibre, limit)
        placed = self.cell, self.rows, self.points, self.direction, self.length
        kinds = np.full(len(least), fixings), np.full(len(least), hardening)
        return Fibres(*placed, stiffness, whole, tension, compression, least, *kinds)


def _straight_parts(bars: Sequence[EmbeddedBar]) -> tuple[Indices, Floats, Floats]:
    """Each part's bar, its ends (k, 2, 2) in an order that twins share, and their distances (k, 2) along the bar."""
    bar = np.repeat(np.arange(len(bars)), [len(each.path) for each in bars]).astype(np.int64)
    points = np.round(np.vstack([np.empty((0, 2)), *(each.path for each in bars)]), _SAME_PLACE_DIGITS) + 0.0
    along = np.concatenate([np.empty(0), *(each.along for each in bars)])
    runs = np.diff(points, axis=0)
    first = np.flatnonzero((np.diff(bar) == 0) & runs.any(axis=1))
    backwards = np.where(runs[first, 0] == 0, runs[first, 1], runs[first, 0]) < 0
    ends = np.c_[first + backwards, first + ~backwards]
    return bar[first], points[ends], along[ends]
