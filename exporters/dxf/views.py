"""The views of the reinforcement sheets, each with the room that it needs. Sizes are in mm on paper."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np
import shapely

from stm_bridge.members.choosing import presentation_of
from stm_bridge.model.design import Design
from stm_bridge.model.quantities import Floats

from ..common.findings import NOT_FOR_CONSTRUCTION
from .bars import DrawnBar, draw_bars
from .concrete import draw_dimensions, draw_outline, draw_tendons
from .conventions import conventions_of
from .elevations import BarsInView, Elevation, elevations_of, is_stocky
from .lettering import Lettering
from .pen import Pen
from .pulled_out import depth_of, draw_lanes, lanes_of
from .scales import scale_text, scale_to_fit
from .section_planes import choose_sections, runs_placed_by
from .sections import SectionView, draw_cutting_plane, draw_section, section_view
from .solids import STUB, draw_solids
from .storeys import StoreyGroup, storey_levels
from .styles import CLOSE_LINES, FAILING, FLOORS, HEADING, NOTES, SUBHEADING, TEXT, UNDER_A_HEADING
from .surroundings import draw_surroundings, level_text
from .words import text_width

# The room round a view for dimensions and call-outs: to the left and below, then to the right and above.
MARGINS = np.array([[48.0, 34.0], [42.0, 20.0]])
_ROUND_A_DETAIL = np.array([[38.0, 26.0], [24.0, 16.0]])
_ROUND_A_KEY = np.array([[26.0, 6.0], [30.0, 10.0]])
# Under a view, for its heading and scale.
_TITLE_ROOM, _WIDEST_SCALE = 20.0, '1 1/2" = 1\'-0"'
# The most that a detail's length and thickness take as a rule, and a key's width and height.
_DETAIL_SIZE, _KEY_SIZE = np.array([170.0, 70.0]), (90.0, 260.0)
# The depth of a limb that is narrow.
_NARROW = 110.0


@dataclass(frozen=True)
class SheetView:
    """`draw` takes a pen at the view's own origin. `box` is the lower left and upper right of its room, from there."""

    box: Floats
    draw: Callable[[Pen], Sequence[DrawnBar] | None]
    subject: str = ""
    goes_below: bool = False

    @property
    def size(self) -> Floats:
        return np.asarray(self.box[1] - self.box[0], float)


class CageViews:
    """All that is drawn of a cage, before a scale is chosen."""

    def __init__(self, design: Design) -> None:
        self.design, self.elevations = design, elevations_of(design)
        self.groups = list(dict.fromkeys(elevation.group for elevation in self.elevations))
        planes = choose_sections(design, self.groups)
        self.sections = [view for plane in planes if not (view := section_view(plane, design)).concrete.is_empty]
        self.placed = runs_placed_by(planes, design.problem.region)
        pulls_out = conventions_of(design.problem).pulls_bars_out
        self.lanes = {each: lanes_of(each.in_lanes if pulls_out else [], design) for each in self.elevations}

    def at(self, scale: float, for_details: float = 1.0, for_wholes: float = 1.0) -> list[SheetView]:
        """The elevations at a scale, and then the other views, with factors on the room for each kind of section."""
        views = []
        for elevation in self.elevations:
            limits = elevation.limits(scale) / scale
            lanes = np.array([(0, depth_of(own, scale)) for own in self.lanes[elevation][::-1]])
            box = _room(limits, MARGINS + lanes, self._heading(elevation))
            subject = ", ".join(filter(None, [elevation.group.name, elevation.subject])).lower()
            views.append(SheetView(box, partial(self._draw_elevation, elevation, box), subject, goes_below=True))
        views += [self._section(view, scale, for_details, for_wholes) for view in self.sections]
        return [*views, self._key()] if self.groups[0].storeys else views

    def _first_of(self, group: StoreyGroup) -> Elevation:
        """The one that shows where the group's sections are taken."""
        return next(elevation for elevation in self.elevations if elevation.group is group)

    def _heading(self, elevation: Elevation) -> str:
        name = elevation.group.name or presentation_of(self.design.problem).main_view.upper()
        return ": ".join(filter(None, [name, elevation.subject]))

    def _draw_elevation(self, elevation: Elevation, box: Floats, pen: Pen) -> list[DrawnBar]:
        design, region, group = self.design, elevation.region, elevation.group
        shown = elevation.limits(pen.scale)
        limits, levels = pen.paper(shown), (float(shown[0, 1]), float(shown[1, 1]))
        room = limits + MARGINS * [[-1], [1]]
        lettering = Lettering(pen, room, len(pen.strokes))
        # A narrow limb has no room for call-outs among its bars.
        concrete = shapely.transform(shapely.Polygon(region.outline), pen.paper)
        lettering.keep_out_of(concrete - concrete.buffer(-_NARROW / 2).buffer(_NARROW / 2, join_style="mitre"))
        draw_outline(pen, region, levels)
        draw_solids(pen, design.problem)
        draw_tendons(pen, design.problem.tendons, levels)
        is_first = self._first_of(group) is elevation
        labels = draw_surroundings(pen, design, levels, is_typical=group.times > 1, is_first=is_first)
        draw_dimensions(pen, design.problem, limits[0], group.levels)
        for view in (view for view in self.sections if is_first and view.plane.group is group):
            draw_cutting_plane(lettering, view, design)
        above = [run for run in group.runs_beside if run.legs[..., 1].min() > sum(group.levels) / 2]
        over, under = self.lanes[elevation]
        in_lanes = {lane.run for lane in (*over, *under)}
        has_every_bar = is_stocky(region) and not presentation_of(design.problem).solids
        in_view = BarsInView(elevation.runs, levels, group.times, above, self.placed, in_lanes, has_every_bar)
        bars = draw_bars(lettering, in_view, design)
        for text, near in labels:
            lettering.label(NOTES, text, near)
        bars += draw_lanes(pen, over, room[1, 1], 1) + draw_lanes(pen, under, room[0, 1], -1)
        repeats = f"{group.times} STOREYS THUS" * (group.times > 1)
        _draw_heading(pen, self._heading(elevation), limits, box, repeats)
        if not design.passes:
            at = (limits[:, 0].mean(), box[0, 1] + TEXT)
            pen.text(FAILING, NOT_FOR_CONSTRUCTION, at, SUBHEADING, align="centre")
        return bars

    def _section(self, view: SectionView, scale: float, for_details: float, for_wholes: float) -> SheetView:
        """One at the scale of its elevation has the same margins, so as to stand in line with it."""
        margins, own = _ROUND_A_DETAIL.copy(), scale
        margins[0, 1] += STUB * bool(presentation_of(self.design.problem).stands_on)
        if view.plane.is_detail:
            size = np.ptp(view.limits, axis=0)[[view.along, 1 - view.along]]
            own = min(scale, scale_to_fit(size, for_details * _DETAIL_SIZE, self.design.problem.output.units))
        elif for_wholes < 1:
            own = scale_to_fit(scale, for_wholes, self.design.problem.output.units)
        else:
            shown = self._first_of(view.plane.group).limits(scale)
            margins[0, 1 - view.along] /= 2
            if view.along:
                margins[1, 1] = MARGINS[1, 1] + (shown[1, 1] - view.limits[1, 1]) / scale
            else:
                margins[0, 0] = MARGINS[0, 0] + (view.limits[0, 0] - shown[0, 0]) / scale
        limits = view.limits / own
        remarks = conventions_of(self.design.problem).sides[view.plane.axis], view.plane.group.name
        box = _room(limits, margins, view.plane.name, *remarks)

        def draw(sheet: Pen) -> None:
            pen = replace(sheet, zoom=scale / own)
            draw_section(pen, view, self.design)
            _draw_heading(pen, view.plane.name, limits, box, *remarks)

        return SheetView(box, draw, goes_below=not view.plane.is_detail and not view.along)

    def _key(self) -> SheetView:
        bounds = np.reshape(self.design.problem.region.polygon.bounds, (2, 2))
        own = scale_to_fit(np.ptp(bounds, axis=0), _KEY_SIZE, self.design.problem.output.units)
        box = _room(bounds / own, _ROUND_A_KEY, "KEY")

        def draw(sheet: Pen) -> None:
            pen = replace(sheet, zoom=sheet.scale / own)
            _draw_key(pen, self.design)
            _draw_heading(pen, "KEY", bounds / own, box)

        return SheetView(box, draw)


def _draw_key(pen: Pen, design: Design) -> None:
    """The whole wall, with the number of each storey and the level of each floor, as far as there is room."""
    region = design.problem.region
    (left, _, right, _), levels, lettered = pen.paper(region.polygon.bounds), storey_levels(region), -np.inf
    draw_outline(pen, region)
    for number, (low, high) in enumerate(pairwise(levels), 1):
        bottom, top = pen.paper([low, high])
        pen.line(FLOORS, (left - 2, top), (right + 2, top))
        if top - lettered >= CLOSE_LINES:
            pen.text(NOTES, level_text(high, pen.system), (left - 3, top), align="right")
            pen.text(NOTES, f"STOREY {number}", (right + 3, top - min(top - bottom, top - lettered) / 2))
            lettered = top


def _room(limits: Floats, margins: Floats, heading: str, *remarks: str) -> Floats:
    under = text_width(", ".join([_WIDEST_SCALE, *remarks]), TEXT)
    box, half = limits + margins * [[-1], [1]], max(text_width(heading, HEADING), under) / 2
    box[0] = min(box[0, 0], limits[:, 0].mean() - half), box[0, 1] - _TITLE_ROOM
    box[1, 0] = max(box[1, 0], limits[:, 0].mean() + half)
    return np.asarray(box, float)


def _draw_heading(pen: Pen, text: str, limits: Floats, box: Floats, *remarks: str) -> None:
    x, y = limits[:, 0].mean(), box[0, 1] + _TITLE_ROOM - HEADING
    pen.text(NOTES, text, (x, y), HEADING, align="centre")
    under = ", ".join(filter(None, [scale_text(pen.scale / pen.zoom, pen.system), *remarks]))
    pen.text(NOTES, under, (x, y - UNDER_A_HEADING), align="centre")
