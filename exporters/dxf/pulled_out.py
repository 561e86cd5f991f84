"""A beam's bars called up clear of its elevation: rows of links above it, and each long bar drawn again below it.

Both keep their place along the beam, and are dimensioned from its nearest face. Sizes are in mm on paper.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from stm_bridge.model.design import Design
from stm_bridge.model.quantities import Floats
from stm_bridge.units import UnitSystem

from . import chains
from .bars import DrawnBar, draw_bar_line
from .call_outs import call_out, stretch_text
from .chains import Chain, draw_figures, fixed_text
from .concrete import stations
from .laps import laps_among
from .pen import Pen
from .runs import WINDING, CalledUpRun, outline_of
from .styles import CALL_OUTS, RULES, TEXT, bar_layer
from .words import text_width

# The room for a call-out over its line, from a bar down to its dimensions, and round each lane.
_OVER, _UNDER, _CLEAR = TEXT + 2.0, 2.5, 2.0
# A loop that is seen edge-on is opened out by this much, and a link's place is marked by a stroke this long.
_OPENED, _STROKE = 3.0, 2.4
# In mm: a bar this near a face or its line needs no dimension from it.
_ON_A_FACE = 5.0


@dataclass(frozen=True, eq=False)
class Lane:
    """A run's call-out, with its dimensions: first those from the `face` at that x, and then any laps.

    `shape` is its bar as it is seen, or None for a row of plumb bars; `bulges` are as for a polyline.
    """

    run: CalledUpRun
    text: str
    face: float
    chains: tuple[Chain, ...]
    shape: Floats | None = None
    bulges: Sequence[float] = ()
    opening: Floats | float = 0.0

    def points(self, scale: float) -> Floats:
        """On paper, with the highest at y = 0."""
        points = (self.run.legs[:, 0] * (1, 0) if self.shape is None else self.shape) / scale
        points[:, 1] += self.opening
        return np.asarray(points - (0, points[:, 1].max()), float)

    def box(self, scale: float) -> tuple[float, float, float]:
        """Its left, its right and its height."""
        points, half = self.points(scale), text_width(self.text, TEXT) / 2
        middle = (points[:, 0].min() + points[:, 0].max()) / 2
        ends = [*points[:, 0], middle - half, middle + half, *(x for chain in self.chains for x in chain.reach(scale))]
        rows = max(self.rows(scale), default=-1) + 1
        height = _OVER + np.ptp(points[:, 1]) + rows * chains.DEPTH + _UNDER * (self.shape is not None) + _CLEAR
        return min(ends) - _CLEAR, max(ends) + _CLEAR, float(height)

    def rows(self, scale: float) -> list[int]:
        """For each chain, how many lie over it."""
        return [round(top) for top in _stacked([(*chain.reach(scale), 1.0) for chain in self.chains])]


def lanes_of(runs: Sequence[CalledUpRun], design: Design) -> tuple[list[Lane], list[Lane]]:
    """Those above the elevation, from the nearest up; and those below it, from the highest bar down.

    A sloping bar stands out in the elevation, and has none.
    """
    faces, system = stations(design.problem.region, 0), design.problem.output.units
    plumb = [run for run in runs if run.is_square and run.axis]
    level = sorted((run for run in runs if run.is_square and not run.axis), key=lambda run: -run.legs[..., 1].max())
    laps = list(laps_among([(run, run.seen[0]) for run in level]))
    above, below = [], []
    for run in sorted(plumb, key=lambda run: (run.bar.role != "link", -len(run.seen))):
        above.append(Lane(run, call_out([run], design), *_row(run, faces, system)))
    for run in level:
        points, bulges = outline_of(run.seen[0].bars)
        points, opening = points + run.seen[0].shift, np.zeros(len(points))
        corners = np.array(run.seen[0].bars.corners, float)
        if np.ptp(corners[:, 2]) > run.bar.size.diameter and np.ptp(corners[:, 1]) <= WINDING * run.bar.size.diameter:
            points, bulges = np.column_stack([corners[:, 0] + run.seen[0].shift[0], np.zeros(len(corners))]), []
            opening = _OPENED * (corners[:, 2] - corners[:, 2].min()) / np.ptp(corners[:, 2])
        face, tip = _nearest_face(points[:, 0], faces)
        own = [(np.sort([face, tip]), "")] * (abs(face - tip) > _ON_A_FACE)
        own += [(np.sort(lap.ends[:, 0]), " LAP") for lap in laps if lap.run is run]
        dimensions = tuple(Chain(ends, (fixed_text(ends[1] - ends[0], system) + words,)) for ends, words in own)
        below.append(Lane(run, call_out([run], design), face, dimensions, points, bulges, opening))
    return above, below


def _nearest_face(places: Floats, faces: Floats) -> tuple[float, float]:
    """The face that is nearest to the first place or to the last, and that place."""
    pairs = ((float(face), float(end)) for end in (places.min(), places.max()) for face in faces)
    return min(pairs, key=lambda pair: round(abs(pair[0] - pair[1])))


def _row(run: CalledUpRun, faces: Floats, system: UnitSystem) -> tuple[float, tuple[Chain, ...]]:
    """From a face outside the row to its nearer end, and then each stretch and each gap, or its whole length."""
    places = run.legs[:, 0, 0]
    outside = faces[(faces <= places.min() + _ON_A_FACE) | (faces >= places.max() - _ON_A_FACE)]
    face, end = _nearest_face(places, outside if len(outside) else faces)
    words = {places[row[0]]: stretch_text(run, row, system) for row in run.stretches if 1 < len(row) < len(places)}
    ends = [places[number] for row in run.stretches for number in (row[0], row[-1])]
    marks = np.unique([*ends, *[face] * (abs(face - end) > _ON_A_FACE)])
    figures = (words.get(x) or fixed_text(gap, system) for x, gap in zip(marks, np.diff(marks), strict=False))
    return face, (Chain(marks, tuple(figures)),) * (len(marks) > 1)


def _stacked(boxes: Sequence[tuple[float, float, float]]) -> list[float]:
    """How far out each of some boxes starts, past all the earlier ones that it would touch."""
    starts: list[float] = []
    for left, right, _ in boxes:
        touched = (
            start + box[2] for start, box in zip(starts, boxes, strict=False) if box[0] < right and left < box[1]
        )
        starts.append(max(touched, default=0.0))
    return starts


def depth_of(lanes: Sequence[Lane], scale: float) -> float:
    """The room that they take."""
    boxes = [lane.box(scale) for lane in lanes]
    return max((start + box[2] for start, box in zip(_stacked(boxes), boxes, strict=True)), default=0.0)


def draw_lanes(pen: Pen, lanes: Sequence[Lane], edge: float, way: int) -> list[DrawnBar]:
    """From the level `edge`, upwards if `way` is 1 and downwards if it is -1, with the pen at the region's origin."""
    boxes, first, drawn = [lane.box(pen.scale) for lane in lanes], len(pen.strokes), []
    furthest: dict[float, float] = {}
    for lane, start, (_, _, height) in zip(lanes, _stacked(boxes), boxes, strict=True):
        top = edge + way * start + height * (way > 0) - _OVER
        points = lane.points(pen.scale) + np.array([0, top])
        if lane.shape is None:
            for x, y in points:
                pen.line(bar_layer(lane.run.bar.role, in_section=True), (x, y), (x, y + _STROKE / 2))
        else:
            drawn.append(DrawnBar(draw_bar_line(pen, lane.run.seen[0].bars, points, lane.bulges), lane.run.numbers))
        pen.text(CALL_OUTS, lane.text, _text_place(lane, points), align="centre")
        line = points[:, 1].min() - _UNDER * (lane.shape is not None)
        for chain, row in zip(lane.chains, lane.rows(pen.scale), strict=True):
            draw_figures(pen, chain, 0, line - row * chains.DEPTH, edge=None if lane.shape is None else line + _UNDER)
        furthest[lane.face] = way * max(way * line, way * furthest.get(lane.face, edge))
    lettered = [pen.on_paper(stroke.box) for stroke in pen.strokes[first:] if stroke.box is not None]
    for face, end in furthest.items():
        x = float(pen.paper(face))
        for low, high in _clear_of(lettered, x, *sorted((edge, end))):
            pen.line(RULES, (x, low), (x, high))
    return drawn


def _text_place(lane: Lane, points: Floats) -> tuple[float, float]:
    """Over the bar's longest piece, if that is level and has room; or else over the whole."""
    lengths = np.abs(np.diff(points, axis=0))
    longest = int(lengths[:, 0].argmax()) if lane.shape is not None and len(lengths) else None
    if longest is not None and not np.any(lane.opening):
        along, up = lengths[longest]
        if up < 1 and along > text_width(lane.text, TEXT):
            points = points[longest : longest + 2]
    return (points[:, 0].min() + points[:, 0].max()) / 2, points[:, 1].max() + _OVER - TEXT / 2 - 0.3


def _clear_of(boxes: Sequence[Floats], x: float, low: float, high: float) -> Iterator[tuple[float, float]]:
    """The pieces of a plumb line that pass through no lettering."""
    for bottom, top in sorted(tuple(box[:, 1]) for box in boxes if box[0, 0] < x < box[1, 0]):
        if min(bottom, high) - low > 1:
            yield low, min(bottom - 0.5, high)
        low = max(low, top + 0.5)
    if high > low:
        yield low, high
