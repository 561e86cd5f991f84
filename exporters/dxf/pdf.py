"""The drawing's sheets as the pages of a PDF, at full paper size."""

import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ezdxf.addons.drawing.config import BackgroundPolicy, Configuration
from ezdxf.addons.drawing.frontend import Frontend
from ezdxf.addons.drawing.matplotlib import MatplotlibBackend
from ezdxf.addons.drawing.properties import BackendProperties, RenderContext
from ezdxf.entities.text import Text
from ezdxf.fonts import fonts
from ezdxf.math import Vec2, Vec3
from matplotlib import font_manager, rc_context
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from stm_bridge.model.design import Design
from stm_bridge.units import MM_PER

from .combined import draw_all
from .sheets import SheetSet, draw_sheets
from .styles import STYLE

# Arial, or the nearest to it in width.
_FONTS = ("arial.ttf", "LiberationSans-Regular.ttf", "DejaVuSansCondensed.ttf")
_FAMILIES = ("Arial", "Liberation Sans", "DejaVu Sans")
# The kind of font that a PDF keeps as text, and the height of capitals as a share of its size.
_TRUE_TYPE, _CAPITALS = 42, 0.716
# By a text's horizontal alignment in DXF.
_ALIGNMENTS = ("left", "center", "right")
_POINTS_PER_MM = 72 / MM_PER["in"]


def write(design: Design, path: Path) -> None:
    """Write design.pdf."""
    _write([draw_sheets(design)], design.problem.name, path)


def write_many(designs: Sequence[Design], path: Path) -> None:
    """Write the reinforcement sheets of several designs."""
    _write(draw_all(designs), "Reinforcement", path)


def _write(books: Sequence[SheetSet], title: str, path: Path) -> None:
    drawing, face = books[0].pen.drawing, next(filter(fonts.font_manager.has_font, _FONTS), None)
    drawing.styles.get(STYLE).dxf.font = face or _FONTS[0]
    # The backend takes line weights in mm for points.
    settings = Configuration(background_policy=BackgroundPolicy.WHITE, lineweight_scaling=_POINTS_PER_MM)
    context = RenderContext(drawing)
    context.set_current_layout(drawing.modelspace())
    context.current_layout_properties.set_colors("#ffffff")
    installed = {font.name for font in font_manager.fontManager.ttflist}
    style: dict[Any, Any] = {
        "pdf.fonttype": _TRUE_TYPE,
        "font.family": [name for name in _FAMILIES if name in installed],
    }
    with (
        rc_context(style),
        warnings.catch_warnings(),
        PdfPages(path, metadata={"Title": title, "CreationDate": None}) as pages,
    ):
        # A letter that no font has is shown as a box.
        warnings.filterwarnings("ignore", "Glyph")
        for paper, sheet in ((book.paper, sheet) for book in books for sheet in book.sheets):
            figure = Figure(figsize=(paper[0] / MM_PER["in"], paper[1] / MM_PER["in"]))
            axes = figure.add_axes((0, 0, 1, 1))
            backend = _GatheredLines(axes)
            Frontend(context, backend, settings).draw_entities(
                each for each in sheet.entities if each.dxftype() != "TEXT"
            )
            backend.draw_gathered()
            points_per_unit = paper[0] * _POINTS_PER_MM / float(sheet.corners[1, 0] - sheet.corners[0, 0])
            for text in (each for each in sheet.entities if each.dxftype() == "TEXT"):
                _letter(axes, text, context.resolve_all(text).color, points_per_unit)
            axes.set(xlim=sheet.corners[:, 0], ylim=sheet.corners[:, 1], aspect="auto")
            pages.savefig(figure)


def _letter(axes: Axes, text: Text, colour: str, points_per_unit: float) -> None:
    """As text that can be searched and copied, where the backend would draw outlines."""
    height, angle = text.dxf.height, text.dxf.rotation
    x, y, _ = text.get_placement()[1] + Vec3.from_deg_angle(angle - 90, height / 2)
    placing = {"ha": _ALIGNMENTS[text.dxf.halign], "va": "baseline", "rotation": angle, "rotation_mode": "anchor"}
    size = height * points_per_unit / _CAPITALS
    axes.text(x, y, text.plain_text(), placing, size=size, color=colour, parse_math=False, clip_on=False)


class _GatheredLines(MatplotlibBackend):
    """A sheet has thousands of lines, which are far quicker to draw together."""

    def __init__(self, axes: Axes) -> None:
        super().__init__(axes, adjust_figure=False)
        self._gathered: dict[tuple[str, float], list[list[tuple[float, float]]]] = {}
        axes.set_autoscale_on(False)

    def draw_line(self, start: Vec2, end: Vec2, properties: BackendProperties) -> None:
        self.draw_solid_lines([(start, end)], properties)

    def draw_solid_lines(self, lines: Iterable[tuple[Vec2, Vec2]], properties: BackendProperties) -> None:
        own = self._gathered.setdefault((properties.color, self.get_lineweight(properties)), [])
        own += ([(start.x, start.y), (end.x, end.y)] for start, end in lines)

    def draw_gathered(self) -> None:
        for (colour, weight), lines in self._gathered.items():
            self.ax.add_collection(LineCollection(lines, colors=colour, linewidths=weight, capstyle="round"))
