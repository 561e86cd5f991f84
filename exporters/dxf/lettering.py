"""Placing level text in the clearest space near what it names. Sizes are in mm on paper."""

import math

import numpy as np
import shapely

from stm_bridge.model.quantities import Floats

from .pen import Pen
from .styles import LEADERS, TEXT, Layer
from .words import text_width

# The view is a grid of 1 mm cells. Text keeps this far from other text, and a leader is at least this long.
_CLEAR, _LEAST_LEADER, _LEADER_HEAD = 0.8, 4.0, 1.6
# Prices in mm of leader: for each cell of line under a text, and each cell of line or of text that a leader crosses.
_OVER_A_LINE, _ACROSS_A_LINE, _ACROSS_TEXT = 9.0, 1.5, 25.0
# For a call-out that stands where it is to keep out of; and for a leader so near level or plumb as to pass for a bar.
_INSIDE, _LIKE_A_BAR, _LEAST_SLANT = 35.0, 6.0, 0.25
# And for one that points where another does.
_AT_ONE_TIP = 40.0
# Space is looked for this far round a call-out's anchor and a label's, and then anywhere.
_NEAR, _BESIDE = 45, 14
# So many of the best places have their leaders priced.
_PRICED = 40
# Where a view has no room left for a text, it is lettered smaller by these factors in turn.
_SMALLER = (1.0, 0.75, 0.5)


class Lettering:
    """The space between two corners of a view. It takes note of all that the pen draws from the stroke `first` on."""

    def __init__(self, pen: Pen, corners: Floats, first: int = 0) -> None:
        self.pen, self.low, self._seen = pen, np.floor(corners[0]), first
        self._lines, self._text = np.zeros((2, *np.ceil(corners[1] - self.low).astype(int)), np.int32)
        self._shunned: shapely.Geometry = shapely.Polygon()
        self._tips: list[Floats] = []

    def keep_out_of(self, shape: shapely.Geometry) -> None:
        """Let call-outs stand outside a shape, given on paper, where that is not far."""
        self._shunned = shape
        shapely.prepare(shape)

    def call_out(self, layer: Layer, text: str, anchors: Floats) -> None:
        """Text with a straight leader from one of its ends to whichever of the `anchors` suits."""
        height, width = TEXT, text_width(text, TEXT)
        # Every other cell is fine enough for a text on a leader.
        found = [self._free(width, height, anchor, _NEAR, step=2) for anchor in anchors]
        if not any(len(corners) for corners, _ in found):
            height, width, *anywhere = self._anywhere(text, height, anchors[0])
            found, anchors = [(anywhere[0], anywhere[1])], anchors[:1]
        corners, under = (np.concatenate(parts) for parts in zip(*found, strict=True))
        tips = np.repeat(anchors, [len(own) for own, _ in found], axis=0)
        is_left = tips[:, 0] > corners[:, 0] + width / 2
        ends = corners + np.column_stack([np.where(is_left, width + _CLEAR, -_CLEAR), np.full(len(tips), height / 2)])
        ways = tips - ends
        lengths = np.maximum(np.hypot(*ways.T), 1e-9)
        is_fit = ((ways[:, 0] >= 0) == is_left) & (lengths >= _LEAST_LEADER)
        costs = lengths + under + _NEAR * ~is_fit + _LIKE_A_BAR * (np.abs(ways).min(axis=1) < _LEAST_SLANT * lengths)
        is_taken = [any(math.dist(anchor, tip) < _LEAST_LEADER for tip in self._tips) for anchor in anchors]
        costs += _AT_ONE_TIP * np.repeat(is_taken, [len(own) for own, _ in found])
        if not self._shunned.is_empty:
            costs += _INSIDE * shapely.contains_xy(self._shunned, *(corners + np.array([width, height]) / 2).T)
        count = min(_PRICED, len(costs))
        best = np.flatnonzero(costs <= np.partition(costs, count - 1)[count - 1])
        place = best[(costs[best] + self.crowding(np.stack([ends[best], tips[best]], axis=1))).argmin()]
        self._tips.append(tips[place])
        self.pen.arrow(LEADERS, ends[place], tips[place], _LEADER_HEAD)
        # It hangs from its leader, so a narrower font leaves no gap.
        at = corners[place] + (width * is_left[place], height / 2)
        self.pen.text(layer, text, at, height, align="right" if is_left[place] else "left")

    def label(self, layer: Layer, text: str, near: Floats, height: float = TEXT) -> None:
        """Text beside a point, with a leader only if it has to stand away from it."""
        width = text_width(text, height)
        corners, under = self._free(width, height, near, _BESIDE)
        if not len(corners):
            height, width, corners, under = self._anywhere(text, height, near)
        half = np.array([width, height]) / 2
        gaps = np.hypot(*np.maximum(np.abs(corners + half - near) - half, 0).T)
        place = int((gaps + np.hypot(*(corners + half - near).T) / _OVER_A_LINE + under).argmin())
        if gaps[place] > _LEAST_LEADER:
            self.pen.line(LEADERS, near, np.clip(near, corners[place] - _CLEAR, corners[place] + 2 * half + _CLEAR))
        self.pen.text(layer, text, corners[place] + half, height, align="centre")

    def crowding(self, lines: Floats) -> Floats:
        """What each of some lines, (k, 2, 2), would cost for what it crosses or runs along."""
        self._take_note()
        owners, cells = self._along(lines)
        prices = _ACROSS_A_LINE * self._lines[cells] + _ACROSS_TEXT * self._text[cells]
        return np.asarray(np.bincount(owners, prices, len(lines)), float)

    def _free(self, width: float, height: float, near: Floats, reach: float, step: int = 1) -> tuple[Floats, Floats]:
        """The lower left corners at which a text would be clear of other text, and the price of the lines under it."""
        self._take_note()
        size = _cells(width, height)
        low, high = (np.clip(near - self.low + side * np.add(size, reach), 0, self._text.shape) for side in (-1, 1))
        window = tuple(slice(int(start), int(end)) for start, end in zip(low, high, strict=True))
        cells = step * np.argwhere(_sums(self._text[window], size)[::step, ::step] == 0)
        under = _OVER_A_LINE * _sums(self._lines[window], size)[tuple(cells.T)]
        return cells + np.floor(low) + self.low + _CLEAR, under

    def _anywhere(self, text: str, usual: float, near: Floats) -> tuple[float, float, Floats, Floats]:
        """The height and width at which a text finds room in the view, and the places for it as from `_free`."""
        for height in (usual * factor for factor in _SMALLER):
            width = text_width(text, height)
            corners, under = self._free(width, height, near, sum(self._text.shape))
            if len(corners):
                return height, width, corners, under
        return height, width, near[None] + _LEAST_LEADER, np.zeros(1)

    def _along(self, lines: Floats) -> tuple[np.ndarray, tuple[np.ndarray, ...]]:
        """The cells that some lines pass, each with the number of its line."""
        ways = lines[:, 1] - lines[:, 0]
        counts = 2 + np.hypot(*ways.T).astype(int)
        owners = np.repeat(np.arange(len(lines)), counts)
        shares = (np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]) / (counts - 1)[owners]
        cells = np.floor(lines[owners, 0] + shares[:, None] * ways[owners] - self.low).astype(int)
        is_inside = ((cells >= 0) & (cells < self._text.shape)).all(axis=1)
        return owners[is_inside], tuple(cells[is_inside].T)

    def _take_note(self) -> None:
        lines = []
        for stroke in self.pen.strokes[self._seen :]:
            if stroke.box is not None:
                low, high = np.maximum(self.pen.on_paper(stroke.box) - self.low, 0)
                self._text[int(low[0]) : math.ceil(high[0]), int(low[1]) : math.ceil(high[1])] = 1
            points = stroke.points if stroke.trace is None else stroke.trace
            lines.append(np.hstack([points[:-1], points[1:]]))
        if lines:
            self._lines[self._along(self.pen.on_paper(np.vstack(lines).reshape(-1, 2, 2)))[1]] = 1
        self._seen = len(self.pen.strokes)


def _cells(width: float, height: float) -> tuple[int, int]:
    return math.ceil(width + 2 * _CLEAR), math.ceil(height + 2 * _CLEAR)


def _sums(grid: Floats, size: tuple[int, int]) -> Floats:
    """Of the cells in a window of that size, for each place where it fits."""
    (across, up), totals = size, np.zeros(np.add(grid.shape, 1))
    totals[1:, 1:] = grid.cumsum(axis=0).cumsum(axis=1)
    return np.asarray(totals[across:, up:] - totals[:-across, up:] - totals[across:, :-up] + totals[:-across, :-up])
