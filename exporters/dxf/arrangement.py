"""The paper, the scale, and where each view stands. Sizes are in mm on paper."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from stm_bridge.model.cage import ScheduleRow
from stm_bridge.model.design import Design
from stm_bridge.model.quantities import Floats

from . import schedule, title_block
from .elevations import Elevation
from .packing import loosened, packed
from .scales import SCALES
from .views import CageViews, SheetView

# A2, A1 and A0; and ARCH C, D and E.
_PAPERS = {
    "SI": ((594.0, 420.0), (841.0, 594.0), (1189.0, 841.0)),
    "US": ((609.6, 457.2), (914.4, 609.6), (1219.2, 914.4)),
}
# What a sheet of each size costs a reader: the largest is unwieldy on site. Each further sheet adds a little more.
_PRICES, _ANOTHER_SHEET = (1.0, 1.7, 6.0), 0.5
# Bars read well at this scale, if each run has this many mm2 of the view to itself: in place, or when pulled out.
_GOOD_SCALE, _AREA_OF_A_RUN = 30.0, {False: 1800.0, True: 1200.0}
# The cost of the sheets grows as this power of how much too small the view is.
_CRAMPED = 3
# Past this scale bars run together, however few they are.
_POOR_SCALE = 50.0
# A view is drawn no more than this many times larger than it need be; and so many smaller scales are tried.
_MOST_ENLARGED, _SCALES_PAST_GOOD = 2.5, 2
# Details take more room by the first of these factors that needs no more paper.
_LARGER_DETAILS = (2.0, 1.6, 1.3, 1.0)
# Whole sections are at the elevation's scale, or this much smaller if that lets the elevation be larger.
_WHOLE_SECTIONS = (1.0, 0.75)
BINDING, BORDER, _PADDING = 20.0, 10.0, 3.0


@dataclass(frozen=True)
class Arrangement:
    """`sheets` has each one's views, with their origins from its lower left corner. The first is the main elevation.

    `rows` are those of the schedule that stand over the notes.
    """

    paper: tuple[float, float]
    scale: float
    sheets: list[list[tuple[SheetView, Floats]]]
    rows: Sequence[ScheduleRow]


def good_scale(elevation: Elevation) -> float:
    """The smallest at which its bars and their call-outs have room."""
    area = elevation.group.area_in(elevation.region)
    return min(_GOOD_SCALE, math.sqrt(area / max(1, len(elevation.runs)) / _AREA_OF_A_RUN[elevation.pulled_out]))


def arrange(views: CageViews, notes_height: float) -> Arrangement:
    """The least paper that shows the member well, and on it the largest views."""
    design, system = views.design, views.design.problem.output.units
    good = max(SCALES[system][0], min(map(good_scale, views.elevations)))
    papers = [_Paper(size, design, notes_height) for size in _PAPERS[system]]
    options: list[tuple[float, float, float, int, _Paper]] = []
    past_good = 0
    for scale in (scale for scale in SCALES[system] if scale >= good / _MOST_ENLARGED):
        poorness = (max(1.0, scale / good) * max(1.0, scale / _POOR_SCALE)) ** _CRAMPED
        if options and (min(options, key=lambda option: option[0])[0] <= poorness or past_good > _SCALES_PAST_GOOD):
            break
        for wholes in _WHOLE_SECTIONS:
            drawn = views.at(scale, 1.0, wholes)
            for paper, price in zip(papers, _PRICES, strict=True):
                if sheets := paper.holding(drawn, len(views.elevations)):
                    cost = (len(sheets) * (price + _ANOTHER_SHEET) - _ANOTHER_SHEET) * poorness
                    options.append((round(cost, 6), scale, wholes, len(sheets), paper))
        past_good += bool(options) and scale > good
    if not options:
        return papers[-1].overfull(views.at(SCALES[system][-1]), SCALES[system][-1])
    _, scale, wholes, count, paper = min(options, key=lambda option: (*option[:2], -option[2]))
    tries = (paper.holding(views.at(scale, factor, wholes), len(views.elevations)) for factor in _LARGER_DETAILS)
    return paper.arrangement(next(sheets for sheets in tries if 0 < len(sheets) <= count), scale)


_Sheets = list[list[tuple[SheetView, Floats]]]


class _Paper:
    """Sheets of one size, with the title block on each, and the notes and the start of the schedule on the first."""

    def __init__(self, size: tuple[float, float], design: Design, notes_height: float) -> None:
        self.size, self.room = size, np.subtract(size, (BINDING + BORDER, 2 * BORDER)) - 2 * _PADDING
        column = self.room[1] - title_block.HEIGHT
        self.rows, *later = _tables(design.cage.schedule, column - notes_height, column)
        self.tables = [
            SheetView(
                np.array([(0, -schedule.height_of(rows)), (schedule.WIDTH + _PADDING, 0)]),
                partial(schedule.draw_schedule, rows=rows, cage=design.cage),
            )
            for rows in later
        ]
        heights = (title_block.HEIGHT + notes_height + schedule.height_of(self.rows), title_block.HEIGHT)
        first, other = (np.array([[*self.room - (schedule.WIDTH, height), *self.room]]) for height in heights)
        self.taken = first, other

    def holding(self, views: Sequence[SheetView], elevations: int) -> _Sheets:
        """With the upper left corner of each view; or none, if they do not fit.

        Sections follow the first elevation, unless it takes fewer sheets to place all the elevations first.
        """
        orders = [[views[0], *views[elevations:][:2], *views[1:elevations], *views[elevations:][2:]], list(views)]
        found = []
        for order in ([*order, *self.tables] for order in orders[: 1 + (elevations > 1)]):
            sizes, below = np.array([view.size for view in order]), [view.goes_below for view in order]
            if places := packed(sizes, below, self.room, self.taken):
                sheets: _Sheets = [[] for _ in range(1 + max(number for number, _ in places))]
                for view, (number, corner) in zip(order, places, strict=True):
                    sheets[number].append((view, corner))
                found.append(sheets)
        return min(found, key=len, default=[])

    def overfull(self, views: Sequence[SheetView], scale: float) -> Arrangement:
        """A sheet for each view, where no scale will do."""
        return self.arrangement([[(view, np.zeros(2))] for view in (*views, *self.tables)], scale)

    def arrangement(self, sheets: _Sheets, scale: float) -> Arrangement:
        return Arrangement(self.size, scale, [list(self._origins(*sheet)) for sheet in enumerate(sheets)], self.rows)

    def _origins(self, number: int, sheet: list[tuple[SheetView, Floats]]) -> Iterator[tuple[SheetView, Floats]]:
        corners, sizes = np.array([corner for _, corner in sheet]), np.array([view.size for view, _ in sheet])
        for (view, _), (x, y) in zip(sheet, loosened(corners, sizes, self.room, self.taken[number > 0]), strict=True):
            corner = np.array([BINDING + _PADDING + x, self.size[1] - BORDER - _PADDING - y])
            yield view, corner - (view.box[0, 0], view.box[1, 1])


def _tables(rows: Sequence[ScheduleRow], first: float, later: float) -> list[Sequence[ScheduleRow]]:
    """The schedule cut into tables of these heights."""
    tables: list[Sequence[ScheduleRow]] = []
    while rows or not tables:
        count = schedule.rows_that_fit(rows, later if tables else first)
        tables.append(rows[:count])
        rows = rows[count:]
    return tables
