"""The bars and their call-outs in a copy of the user's own drawing, in its coordinates and units."""

import hashlib
from contextlib import suppress
from pathlib import Path

import ezdxf
import numpy as np
import shapely
from ezdxf.document import Drawing
from ezdxf.math import Matrix44

from stm_bridge.errors import InputError
from stm_bridge.files.sources import host_file
from stm_bridge.files.text import read_bytes
from stm_bridge.model.design import Design
from stm_bridge.model.problem import Problem
from stm_bridge.model.region import Region

from ..common.findings import NOT_FOR_CONSTRUCTION
from ..common.view import extent
from .arrangement import good_scale
from .bars import draw_bars
from .elevations import BarsInView, Elevation
from .lettering import Lettering
from .pen import Pen
from .runs import numbered
from .scales import scale_to_fit
from .storeys import StoreyGroup
from .styles import FAILING, HEADING, NOTES, add_text_style
from .views import MARGINS

_APPLICATION = "STM_BRIDGE"
_FORMAT = 1
# DXF's group codes for an integer and for a point that moves with its entity.
_INTEGER, _POSITION = 1070, 1011


def write(design: Design, path: Path) -> None:
    """Write the copy. Bars that an earlier run put into the same concrete are replaced; those of other walls stay."""
    region = design.problem.region
    if region.host is None or region.host.format != "dxf":
        raise InputError("the geometry did not come from a DXF drawing", remedy="Leave dxf-copy out of the outputs.")
    drawing = _opened(host_file(design.problem), design.problem)
    unit = region.host.mm_per_unit
    _remove_earlier(drawing, region, unit)
    add_text_style(drawing)
    if _APPLICATION not in drawing.appids:
        drawing.appids.add(_APPLICATION)
    pen = _draw(drawing, design, unit)
    matrix = Matrix44.ucs(*(ezdxf.math.Vec3(row) for row in (*region.frame.axes, np.divide(region.frame.origin, unit))))
    inside = region.frame.to_source(region.polygon.representative_point().coords[0]) / unit
    for stroke in pen.strokes:
        stroke.entity.transform(matrix)
        # A point of the concrete says whose bars these are; CAD programs move it when they move the entity.
        stroke.entity.set_xdata(_APPLICATION, [(_INTEGER, _FORMAT), (_POSITION, inside.tolist())])
    drawing.saveas(path)


def _opened(host: Path, problem: Problem) -> Drawing:
    data = read_bytes(host)
    known = {file.checksum for file in problem.inputs if Path(file.path).name == host.name}
    if known and hashlib.sha256(data).hexdigest() not in known:
        raise InputError("the drawing has changed since the design read it", remedy="Design again from it.", file=host)
    with suppress(ezdxf.DXFError, OSError):  # type: ignore[attr-defined]
        drawing = ezdxf.readfile(host)  # type: ignore[attr-defined]
        if len(drawing.modelspace()):
            return drawing
    cause = "it is not as a CAD program writes it, so that a copy might lose something"
    raise InputError(cause, remedy="Open it in CAD, save it as DXF, and design again.", file=host)


def _remove_earlier(drawing: Drawing, region: Region, unit: float) -> None:
    space, outline = drawing.modelspace(), shapely.Polygon(region.outline)
    for entity in [entity for entity in space if entity.has_xdata(_APPLICATION)]:
        for code, value in entity.get_xdata(_APPLICATION):
            if code == _POSITION:
                x, y, off_plane = region.frame.from_source(np.array(tuple(value)) * unit)
                if abs(off_plane) < 1 and shapely.intersects_xy(outline, x, y):
                    space.delete_entity(entity)


def _draw(drawing: Drawing, design: Design, unit: float) -> Pen:
    whole, system = StoreyGroup(tuple(numbered(design.cage.sets))), design.problem.output.units
    scale = scale_to_fit(good_scale(Elevation(design.problem.region, whole, tuple(whole.runs))), 1, system)
    pen = Pen(drawing, scale, system, unit)
    limits = pen.paper(extent(design))
    lettering = Lettering(pen, limits + MARGINS * [[-1], [1]])
    draw_bars(lettering, BarsInView(whole.runs), design)
    verdict = "bars as scheduled in design.dxf" if design.passes else NOT_FOR_CONSTRUCTION
    at = (limits[:, 0].mean(), limits[0, 1] - MARGINS[0, 1] - HEADING)
    pen.text(NOTES if design.passes else FAILING, f"{design.problem.name}: {verdict}", at, HEADING, align="centre")
    return pen
