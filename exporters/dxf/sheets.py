"""The whole drawing: the sheets of the reinforcement and its schedule, and a sheet for each case's model."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import ezdxf
import numpy as np

from stm_bridge import units
from stm_bridge.model.actions import LoadCase
from stm_bridge.model.design import Design
from stm_bridge.model.quantities import Floats
from stm_bridge_importers.dxf.stored.record import WrittenModel

from ..common.side_view import side_views
from . import schedule, title_block
from .arrangement import BINDING, BORDER, arrange
from .bars import DrawnBar
from .conventions import conventions_of
from .models import draw_field, draw_model, draw_side
from .pen import Pen
from .record import store
from .scales import scale_to_fit
from .styles import FRAME, NOTES, VIEWPORTS, add_dimension_style, add_layer, add_text_style
from .views import CageViews

_SHEET_GAP = 40.0
_ROUND_A_MODEL = (160.0, 190.0)
_MOST_FIELDS = 4
_SIDE_GAP = 80.0
_HOW_TO_EDIT = (
    "Solid lines are ties and dashed lines struts; the figures are design forces in {force}, tension positive.",
    "To edit the model, {how}.",
    "To take bars out, delete the bar that is drawn for them in the reinforcement.",
    "Then save as DXF and run: stm-bridge check FILE.dxf",
)

# In mm on paper: the place, pitch and height of the lines on how to edit.
_HELP_AT, _HELP_PITCH, _HELP_TEXT = (BINDING + 6, BORDER + 24), 5.5, 3.0
# The drawing opens on this many times the first sheet's height, so that its border shows.
_OPENING_VIEW = 1.05


@dataclass(frozen=True)
class DrawingSheet:
    """A sheet's entities, and its lower left and upper right corners in model space."""

    entities: list[Any]
    corners: Floats


@dataclass(frozen=True)
class SheetSet:
    """`count` sheets of one size, each below the last in model space. `pen` is at the first one's corner."""

    design: Design
    pen: Pen
    paper: tuple[float, float]
    count: int
    sheets: list[DrawingSheet] = field(default_factory=list)

    @contextmanager
    def sheet(self, subject: str, scale: float) -> Iterator[Pen]:
        """Add a sheet with its border and title block, and give a pen at its corner."""
        pen, start = self.pen, len(self.pen.strokes)
        if self.sheets:
            left, above = self.sheets[-1].corners[0] * pen.mm_per_unit
            pen = replace(pen, scale=scale, origin=(left, above - (self.paper[1] + _SHEET_GAP) * scale))
        pen.box(FRAME, BINDING, BORDER, self.paper[0] - BORDER, self.paper[1] - BORDER)
        number = f"{len(self.sheets) + 1} of {self.count}"
        title_block.draw_title_block(self.right_column(pen, BORDER), self.design, subject, number)
        yield pen
        self.sheets.append(
            DrawingSheet([stroke.entity for stroke in pen.strokes[start:]], pen.placed([(0, 0), self.paper]))
        )

    def right_column(self, pen: Pen, y: float) -> Pen:
        return pen.moved(self.paper[0] - BORDER - schedule.WIDTH, y)


def draw_sheets(design: Design) -> SheetSet:
    """Everything is in model space at full size, and each sheet has a paper layout."""
    book, bars = draw_reinforcement(design, lambda own, scale, _: new_pen(own, scale), len(design.drawn_cases))
    models = [_add_model_sheet(book, index, case) for index, case in enumerate(design.drawn_cases)]
    store(book.pen, design, bars, [model for model in models if model])
    add_layouts([book])
    return book


def draw_reinforcement(
    design: Design, pen_for: Callable[[Design, float, Floats], Pen], more_sheets: int = 0
) -> tuple[SheetSet, list[DrawnBar]]:
    """The sheets, and the bars as drawn. `pen_for` is given the scale, and the region's origin on the sheet."""
    views = CageViews(design)
    notes = title_block.note_lines(design, views.groups)
    plan, bars = arrange(views, title_block.notes_height(notes)), list[DrawnBar]()
    origin = plan.sheets[0][0][1]
    book = SheetSet(
        design, pen_for(design, plan.scale, origin).moved(*-origin), plan.paper, len(plan.sheets) + more_sheets
    )
    for number, placed in enumerate(plan.sheets):
        subjects = "; ".join(view.subject for view, _ in placed if view.subject) or "continued" * bool(number)
        with book.sheet(": ".join(filter(None, ["Reinforcement", subjects])), plan.scale) as pen:
            for view, at in placed:
                bars += view.draw(pen.moved(*at)) or ()
            if not number:
                column = book.right_column(pen, BORDER + title_block.HEIGHT)
                title_block.draw_notes(column, notes)
                top = title_block.notes_height(notes) + schedule.height_of(plan.rows)
                schedule.draw_schedule(column.moved(0, top), plan.rows, design.cage)
    return book, bars


def new_pen(design: Design, scale: float) -> Pen:
    """A pen at the region's origin, which is where the source has it if that is a drawing with the same axes."""
    system, region = design.problem.output.units, design.problem.region
    inches = system == "US"
    drawing = ezdxf.new("R2013", units=ezdxf.units.IN if inches else ezdxf.units.MM)  # type: ignore[attr-defined]
    same_axes = region.host and region.host.format == "dxf" and np.allclose(region.frame.axes, np.eye(3))
    origin = region.frame.origin[:2] if same_axes else (0.0, 0.0)
    pen = Pen(drawing, scale, system, units.MM_PER["in" if inches else "mm"], origin)
    add_text_style(drawing)
    add_dimension_style(drawing, pen.units_per_mm, inches=inches)
    # Dashes are sized for the paper in model space and in the viewports alike.
    settings = {"$LTSCALE": pen.units_per_mm, "$PSLTSCALE": 0, "$LWDISPLAY": 1, "$MEASUREMENT": int(not inches)}
    for name, value in settings.items():
        drawing.header[name] = value
    return pen


def _add_model_sheet(book: SheetSet, index: int, load_case: LoadCase) -> WrittenModel | None:
    design = book.design
    limits = np.reshape(design.problem.region.polygon.bounds, (2, 2))
    truss = next((case.truss for case in design.cases if case.name == load_case.name), None)
    sides, size = side_views(truss, load_case, design.problem), limits[1] - limits[0]
    depth, beside = design.problem.region.thickness, [float(size[side.axis]) for side in sides]
    needed, gaps = np.array([size[0] + sum(beside), max([size[1], *(depth for _ in sides)])]), _SIDE_GAP * len(sides)
    scale = scale_to_fit(needed, np.subtract(book.paper, _ROUND_A_MODEL) - (gaps, 0), book.pen.system)
    with book.sheet(f"Strut-and-tie model, case {load_case.name}", scale) as sheet:
        pen = sheet.moved(*np.add(book.paper, (0, title_block.HEIGHT)) / 2 - sheet.paper(limits.mean(axis=0)))
        pen = pen.moved(-(float(sheet.paper(sum(beside))) + gaps) / 2, 0)
        for place, side in enumerate(sides):
            corner = limits[1, 0] + sum(beside[:place]) - limits[0, side.axis], limits[:, 1].mean() - depth / 2
            draw_side(pen.moved(*pen.paper(corner) + np.array([_SIDE_GAP * (place + 1), 0])), side)
        if index < _MOST_FIELDS:
            draw_field(pen, load_case, design.problem)
        force = units.shown(1, "kN", pen.system)[1]
        how = conventions_of(design.problem).how_to_edit
        for line, text in enumerate(_HOW_TO_EDIT):
            sheet.text(
                NOTES, text.format(force=force, how=how), (_HELP_AT[0], _HELP_AT[1] - _HELP_PITCH * line), _HELP_TEXT
            )
        return draw_model(pen, index + 1, load_case, truss, design.problem)


def add_layouts(books: Sequence[SheetSet]) -> None:
    """A paper layout for each sheet; the drawing opens in model space, on the first."""
    drawing, sheets = books[0].pen.drawing, [(book, sheet) for book in books for sheet in book.sheets]
    add_layer(drawing, VIEWPORTS)
    drawing.layers.get(VIEWPORTS.name).dxf.plot = 0
    for number, (book, sheet) in enumerate(sheets, 1):
        layout, size = drawing.layouts.new(f"Sheet {number}"), np.array(book.paper) / book.pen.mm_per_unit
        layout.page_setup(tuple(size.tolist()), (0, 0, 0, 0), "inch" if book.pen.system == "US" else "mm")
        centre, height = sheet.corners.mean(axis=0).tolist(), float(np.ptp(sheet.corners[:, 1]))
        layout.add_viewport((size / 2).tolist(), size.tolist(), centre, height, dxfattribs={"layer": VIEWPORTS.name})
    drawing.layouts.delete("Layout1")
    low, high = books[0].sheets[0].corners
    drawing.set_modelspace_vport(_OPENING_VIEW * (high[1] - low[1]), ((low + high) / 2).tolist())
    corners = np.vstack([sheet.corners for _, sheet in sheets])
    drawing.modelspace().reset_extents((*corners.min(axis=0), 0), (*corners.max(axis=0), 0))
