"""The bars in a main view: one bar of each run, its range, the dimensions that set it out, and its call-out."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from stm_bridge.geometry.plane import left
from stm_bridge.model.cage import BarSet
from stm_bridge.model.design import Design
from stm_bridge.model.quantities import Floats

from .call_outs import call_out, repeats_among, stretch_text
from .chains import fixed_text
from .elevations import BarsInView
from .lettering import Lettering
from .pen import Pen, Stroke
from .runs import CalledUpRun, SeenBar, is_link_seen_edge_on, main_mark, outline_of
from .setting_out import draw_setting_out
from .styles import CALL_OUTS, LEADERS, SETTING_OUT, bar_layer

# In mm on paper: half of a tick, the pen for a head or a cross bar, and the dot where a range crosses its bar.
_STUB, _HEAD_WEIGHT, _DOT = 1.5, 0.7, 1.2
# In mm on paper: the most for the head of a range's arrow, and the room wanted on each side of a bar or a range.
_ARROW_HEAD, _ELBOW_ROOM = 2.0, 3.0
# The slope of the tick at a bar's end, and in mm on paper the zigzag where a bar is broken off.
_TICK_SLOPE, _BROKEN = 0.6, np.array([(-2.0, 0.0), (-0.6, 0.0), (-0.3, 1.0), (0.3, -1.0), (0.6, 0.0), (2.0, 0.0)])
# In hundredths of a mm: the pen for a beam's links and side bars, of which all are drawn.
_FINE = 13
# Places along a leg, from its middle outwards; and the most bars of a run that are tried as the one to draw.
_FRACTIONS, _MOST_TRIED = 0.5 + np.array([0, *(sign * step * 0.07 for step in range(1, 7) for sign in (1, -1))]), 9
# In mm on paper.
_NEAR_ITS_BAR = 60.0
# A stretch of more bars than this, evenly spaced, has only its first and last marked.
_MOST_TICKED = 4
# The roles whose first bar is drawn, as it is the one that is set out.
_FIRST_DRAWN = ("tie",)


@dataclass(frozen=True)
class DrawnBar:
    """A line that stands for some of the cage's sets."""

    stroke: Stroke
    numbers: tuple[int, ...]


def draw_bars(lettering: Lettering, view: BarsInView, design: Design) -> list[DrawnBar]:
    """With the pen at the region's origin. All the lines come first, so that the lettering can keep clear of them."""
    pen, drawn, typical = lettering.pen, [], {}
    # Those with least choice go first.
    runs = sorted(view.runs, key=lambda run: (run.bar.role not in _FIRST_DRAWN, len(run.shifts), run.bar.mark))
    for run in runs:
        number = typical[run] = _typical(lettering, run)
        for bar in run.seen if view.has_every_bar else [run.seen[number]]:
            is_fine = bar is not run.seen[number] and run.bar.role not in _FIRST_DRAWN
            drawn.append(DrawnBar(_draw_bar(pen, bar, view.levels, is_fine=is_fine), run.numbers))
    spots = {run: _spots(pen, run, typical[run], view.levels) for run in runs}
    ranges = {run: _draw_range(lettering, run, typical[run], spots[run]) for run in runs if run not in view.pulled_out}
    shown = [(run, run.seen[typical[run]]) for run in runs]
    draw_setting_out(lettering, shown, view, design)
    for text, near in (note for _, bar in shown for note in _broken_ends(pen, bar, view.levels, design)):
        lettering.label(SETTING_OUT, text, near)
    # A plumb row is told by the lane that stands over it.
    for run in (run for run in runs if run in view.pulled_out and not (run.axis and len(run.seen) > 1)):
        lettering.call_out(CALL_OUTS, main_mark(run.bar.mark), spots[run][::3])
    repeats = repeats_among(list(ranges))
    for run, places in ranges.items():
        is_a_chord = run.bar.role in _FIRST_DRAWN
        for row in (
            row for row in run.stretches if 1 < len(row) < len(run.seen) and not (is_a_chord and run in view.placed)
        ):
            text = f"({len(row)})" if run.spacing else stretch_text(run, row, pen.system)
            lettering.label(CALL_OUTS, text, places[[row[0], row[-1]]].mean(axis=0))
    for run, places in ranges.items():
        # The end of a long range is too far from its bar to be read as the same thing.
        ends = [end for end in places[[0, -1]] if math.dist(end, places[typical[run]]) < _NEAR_ITS_BAR]
        anchors = np.array([places[typical[run]], *ends, *spots[run][-2:]]) if run.has_range else spots[run][::3]
        alike = repeats.get(run, [run])
        if run is alike[0]:
            lettering.call_out(CALL_OUTS, call_out(alike, design, view.times), anchors)
        else:
            lettering.label(CALL_OUTS, main_mark(run.bar.mark), places[typical[run]])
    return drawn


def _crowding(lettering: Lettering, ends: Floats, aside: Floats) -> Floats:
    """For each of some lines, (k, 2, 2)."""
    beside = ends[:, None] + np.linspace(-_ELBOW_ROOM, _ELBOW_ROOM, 7)[:, None, None] * aside
    return np.asarray(lettering.crowding(beside.reshape(-1, 2, 2)).reshape(len(ends), -1).sum(axis=1), float)


def _typical(lettering: Lettering, run: CalledUpRun) -> int:
    """Which bar to draw: a tie's first, or else one in the longest stretch that does not hide another run's."""
    if run.bar.role in _FIRST_DRAWN or len(run.seen) == 1:
        return 0
    longest = max(run.stretches, key=len)
    tried = sorted(range(len(run.seen)), key=lambda number: abs(number - (longest[0] + longest[-1]) / 2))[:_MOST_TRIED]
    return tried[_crowding(lettering, lettering.pen.paper(run.legs[tried]), left(run.direction)).argmin()]


def _draw_bar(pen: Pen, bar: SeenBar, levels: tuple[float, float], *, is_fine: bool) -> Stroke:
    points, bulges = outline_of(bar.bars)
    points = points + bar.shift
    is_broken = np.abs(np.clip(points[[0, -1], 1], *levels) - points[[0, -1], 1]) > 1
    points[:, 1] = np.clip(points[:, 1], *levels)
    for end in pen.paper(points[[0, -1]][is_broken]):
        pen.polyline(LEADERS, end + _BROKEN)
    stroke = draw_bar_line(pen, bar.bars, pen.paper(points), bulges, ticked=(~is_broken & (not is_fine)).tolist())
    if is_fine:
        stroke.entity.dxf.lineweight = _FINE
    return stroke


def _broken_ends(pen: Pen, bar: SeenBar, levels: tuple[float, float], design: Design) -> Iterator[tuple[str, Floats]]:
    """How far a bar that is broken off stands out of the concrete."""
    _, bottom, _, top = design.problem.region.polygon.bounds
    for x, y in np.array(bar.bars.corners)[[0, -1], :2] + bar.shift:
        if not levels[0] - 1 <= y <= levels[1] + 1:
            yield f"{fixed_text(max(bottom - y, y - top), pen.system)} OUT", pen.paper((x, np.clip(y, *levels)))


def draw_bar_line(
    pen: Pen, bars: BarSet, points: Floats, bulges: Sequence[float], *, ticked: Sequence[bool] = (True, True)
) -> Stroke:
    """A bar through points on paper, with what shows its ends."""
    layer = bar_layer(bars.role)
    if len(points) == 1:
        return pen.dot(layer, points[0], max(1.0, float(pen.paper(bars.size.diameter))))
    ends = zip(points[[0, -1]], points[[1, -2]], bars.heads, bars.cross_bars, ticked, strict=True)
    for end, neighbour, head, cross_bar, is_ticked in ends:
        inward = (neighbour - end) / max(1e-9, math.dist(neighbour, end))
        if head or cross_bar:
            pen.polyline(CALL_OUTS, [end - _STUB * left(inward), end + _STUB * left(inward)], width=_HEAD_WEIGHT)
        elif is_ticked and not is_link_seen_edge_on(bars):
            # An oblique tick shows where a bar stops, which a lap would hide, and which way a U-bar is open.
            pen.line(CALL_OUTS, end, end + _STUB * (inward + _TICK_SLOPE * left(inward)))
    return pen.polyline(layer, points, bulges=bulges)


def _spots(pen: Pen, run: CalledUpRun, typical: int, levels: tuple[float, float]) -> Floats:
    """Along the drawn bar's main leg: all of it, or the part that bars of varying length all run beside."""
    leg = run.legs[typical]
    if len(run.marks) > 1:
        reaches = np.sort((run.legs - leg[0]) @ run.direction, axis=1)
        leg = leg[0] + np.outer([reaches[:, 0].max(), reaches[:, 1].min()], run.direction)
    start, end = pen.paper(np.column_stack([leg[:, 0], np.clip(leg[:, 1], *levels)]))
    return np.asarray(start + _FRACTIONS[:, None] * (end - start), float)


def _draw_range(lettering: Lettering, run: CalledUpRun, typical: int, spots: Floats) -> Floats:
    """A dot on the drawn bar, ticks for others, and the range line. Returns where it crosses each bar."""
    pen, along = lettering.pen, run.direction
    shifts = pen.paper(run.shifts - run.shifts[typical])
    if len(shifts) == 1:
        return spots[:1]
    spot = spots[_crowding(lettering, spots[:, None] + shifts[[0, -1]], along).argmin()]
    places, ticked = spot + shifts, set(range(len(shifts)))
    pen.dot(CALL_OUTS, spot, _DOT)
    for stretch in run.stretches:
        first, last = places[stretch[0]], places[stretch[-1]]
        if len(stretch) > 1:
            pen.arrow(CALL_OUTS, first, last, min(_ARROW_HEAD, math.dist(first, last) / 4), both=True)
        if stretch[0]:
            pen.line(LEADERS, places[stretch[0] - 1], first)
        if len(stretch) > _MOST_TICKED:
            ticked -= set(stretch[1:-1])
    for number in sorted(ticked - {typical}):
        pen.line(CALL_OUTS, places[number] - _STUB * along, places[number] + _STUB * along)
    return np.asarray(places, float)
