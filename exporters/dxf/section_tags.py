"""The marks of the bars in a section: to the right of an upright one, and above any other. Sizes are in mm on paper."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stm_bridge.model.quantities import Floats

from .pen import Pen
from .runs import main_mark
from .spacing import even_stretches, spread
from .styles import CALL_OUTS, CLOSE_LINES, LEADERS, TEXT
from .words import text_width

# From the section to the bracket of a row and to its tags, and how far they may pass its ends.
_BRACKET, _GAP, OVERHANG = 1.6, 8.0, 12.0
# So many brackets stand one outside another, and a dot joins each to its tag.
_MOST_BRACKETS, _JOIN = 3, 0.8
# A leader that steps round a bar does so by this much.
_JOG = 2.6
# Bars this near to level are one layer, and lines of a mark this near are one bar.
_ONE_LAYER, _ONE_BAR = 0.6, 2.5
# Places along a bar that lies in the section at which it may be tagged.
_ALONG_A_BAR = np.linspace(0.1, 0.9, 9)


@dataclass(frozen=True, eq=False)
class CutBars:
    """A run in a section: the `dots` where it is cut, and the `lines` of its bars that lie along it."""

    mark: str
    dots: Floats
    lines: Sequence[Floats]


@dataclass(frozen=True, eq=False)
class _Tag:
    """`spots` are the bar that it names, or the first and last of a row."""

    mark: str
    spots: Floats
    count: int = 1

    @property
    def text(self) -> str:
        return self.mark + f" ({self.count})" * (self.count > 2)


def draw_tags(pen: Pen, found: Sequence[CutBars], along: int, limits: Floats, *, every_layer: bool) -> None:
    """Each layer or even row has the mark of its bars, as far as there is room; a layer of several has their number."""
    room, face = np.ptp(limits[:, along]) + OVERHANG, limits[1, 1 - along]
    tags = _with_line_tags(_cut_tags(found, along, pen.scale / pen.zoom, in_rows=not every_layer), found, along)
    if _sizes(tags, along).sum() > room:
        tags = _with_line_tags(_cut_tags(found, along, pen.scale / pen.zoom, in_rows=True), found, along)
    if _sizes(tags, along).sum() > room:
        tags = list({tag.mark: _Tag(tag.mark, tag.spots[:1]) for tag in tags}.values())
    dots = np.vstack([np.empty((0, 2)), *(bars.dots for bars in found)])
    jogs = [_jog(tag, dots, along) for tag in tags]
    middles = [np.mean((jog or tag.spots), axis=0)[along] for tag, jog in zip(tags, jogs, strict=True)]
    brackets: list[Floats] = []
    for tag, jog, middle, slot in zip(tags, jogs, middles, spread(middles, _sizes(tags, along)), strict=True):
        ends = tag.spots[[0, -1], along]
        within = sum(low < ends[1] and ends[0] < high for low, high in brackets) if len(tag.spots) > 1 else 0
        # A leader leaves the concrete square, and so shows its layer.
        outside = [(face + _BRACKET * (1 + within % _MOST_BRACKETS), place) for place in (*ends, middle)]
        steps = np.array([*outside, (face + _GAP, slot), (face + _GAP + (1 if along else TEXT), slot)])
        first, last, start, end, at = steps if along else steps[:, ::-1]
        if len(tag.spots) > 1:
            pen.polyline(LEADERS, [tag.spots[0], first, last, tag.spots[1]])
            pen.dot(LEADERS, start, _JOIN)
            brackets.append(ends)
        pen.polyline(LEADERS, [*tag.spots[: len(tag.spots) == 1], *jog, start, end])
        pen.text(CALL_OUTS, tag.text, at, align="left" if along else "centre")


def _jog(tag: _Tag, dots: Floats, along: int) -> list[Floats]:
    """The point by which a leader steps aside, if it would pass through another bar on its way out."""
    arms = dots - tag.spots[0]
    in_the_way = arms[(np.abs(arms[:, along]) < _JOG / 2) & (arms[:, 1 - along] > _JOG)]
    if len(tag.spots) > 1 or not len(in_the_way):
        return []
    return [tag.spots[0] + np.where(np.arange(2) == along, -np.copysign(_JOG, in_the_way[0, along]), _JOG)]


def _sizes(tags: Sequence[_Tag], along: int) -> Floats:
    return np.array([CLOSE_LINES if along else text_width(tag.text, TEXT) + 1.5 for tag in tags])


def _cut_tags(found: Sequence[CutBars], along: int, scale: float, *, in_rows: bool) -> list[_Tag]:
    tags = []
    for mark in dict.fromkeys(main_mark(bars.mark) for bars in found if len(bars.dots)):
        dots = np.vstack([bars.dots for bars in found if main_mark(bars.mark) == mark])
        dots = dots[np.argsort(dots[:, along], kind="stable")]
        layers = np.split(dots, np.flatnonzero(np.diff(dots[:, along]) > _ONE_LAYER) + 1)
        outer = np.array([layer[layer[:, 1 - along].argmax()] for layer in layers])
        for row in even_stretches(outer[:, along] * scale):
            if in_rows and len(row) > 2:
                tags.append(_Tag(mark, outer[[row[0], row[-1]]]))
            else:
                tags += [_Tag(mark, outer[[number]], len(layers[number])) for number in row]
    return tags


def _with_line_tags(tags: list[_Tag], found: Sequence[CutBars], along: int) -> list[_Tag]:
    """Bars along the section are tagged on their outermost leg, where other tags leave most room."""
    tags, done = list(tags), list[tuple[str, Floats]]()
    for bars in (bars for bars in found if bars.lines):
        pieces = np.vstack([np.stack([line[:-1], line[1:]], axis=1) for line in bars.lines])
        lengths = np.ptp(pieces[..., along], axis=1)
        long = pieces[lengths >= lengths.max() / 2]
        start, end = long[long[..., 1 - along].mean(axis=1).argmax()]
        spots = start + _ALONG_A_BAR[:, None] * (end - start)
        taken = np.array([place for tag in tags for place in (*tag.spots[:, along], tag.spots[:, along].mean())])
        spot = spots[np.abs(spots[:, along, None] - taken).min(axis=1, initial=np.inf).argmax()]
        mark, middle = main_mark(bars.mark), (start + end) / 2
        if not any(mark == other and np.abs(middle - place).max() < _ONE_BAR for other, place in done):
            done.append((mark, middle))
            tags.append(_Tag(mark, spot[None]))
    return tags
