"""Reading a request's files into parts, each with its geometry and the field that lies on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely

from .. import limits
from ..errors import InputError
from ..files.host_mesh import read_mesh
from ..files.laying import lay_field
from ..files.reading import read_files
from ..files.results import unit
from ..files.selection import selected
from ..files.soundness import require_simple, size_warnings
from ..model.actions import Loading
from ..model.imported import Imported, Part, ReadOptions, Stored
from ..model.notes import Note
from ..model.quantities import Ring
from ..model.region import Frame, Region, rings
from ..names import listed
from ..units import LENGTH, Units
from .request import Request
from .schema.geometry import FrameTable, RoundOpeningTable, Selecting
from .typed_plates import structure_of

_CIRCLE_SIDES = 24
_SAME_THICKNESS = 0.01
_SAME_PLACE_MM = 5.0
# The cosine between two axes that are square but for being typed to three decimals.
_SQUARE = 2e-3


@dataclass(frozen=True)
class Survey:
    """What the files hold. `stored` is there when one of them is a workbook or drawing of our own."""

    parts: tuple[Part, ...]
    notes: tuple[Note, ...] = ()
    stored: Stored | None = None


class OpeningOnEdgeError(InputError):
    """An opening along an edge may be a door or a slip. `outline` is the one that a door would give, in mm."""

    outline: Ring = ()


def survey(request: Request) -> Survey:
    """Every selected part. One that cannot be used has a `fault`, unless it is the only one: that is refused."""
    if structure := structure_of(request.project):
        if request.bare_files or request.mesh is not None:
            raise InputError("[[plates]] take no other file or mesh", remedy="Give the project file alone.")
        return Survey(tuple(part_of(plate.name, plate.region, plate.loading) for plate in structure.plates))
    geometry, field = request.project.geometry, request.project.field
    drawn = _read(request, request.geometry_files, geometry, geometry.labels, geometry.thickness)
    thickness = geometry.thickness or _common_thickness(drawn.parts)
    bare = _read(request, request.bare_files, field, geometry.labels | field.labels, thickness)
    exported = _exported(request, thickness)
    notes = tuple(dict.fromkeys(request.notes + drawn.notes + bare.notes + exported.notes))
    if drawn.stored or exported.stored:
        raise InputError(
            "it names a workbook or drawing of stm-bridge's, which holds a whole project",
            remedy="Give that file alone to `design` or `check`, or name your own drawing here.",
        )
    if bare.stored:
        return Survey((), notes, bare.stored)

    shapes = [*drawn.parts, *(part for part in bare.parts if not part.fields)]
    results = [*exported.parts, *(part for part in bare.parts if part.fields)]
    field_files = _names(request.field_files + request.bare_files)
    if request.field_files and not any(part.fields or part.fault for part in results):
        raise InputError("it holds no stresses", remedy="Export the results, or leave [field] out.", file=field_files)
    results = selected(results, field.labels, field_files) if results else []
    if geometry.outline:
        if shapes:
            raise InputError("[geometry] has both an outline and a file", remedy="Keep one of them.")
        shapes = [Part(request.project.name or "typed outline", _typed_frame(geometry.frame), geometry.outline)]
    elif geometry.frame:
        raise InputError(
            "it places a typed outline", remedy="Take it out: a file has its own.", place="[geometry] frame"
        )
    elif shapes:
        shapes = selected(shapes, geometry.labels, _names(request.geometry_files + request.bare_files))
    elif results:
        shapes, results = selected(results, geometry.labels, field_files), []
    else:
        remedy = "Give [geometry] an outline or a file, or [field] a mesh."
        raise InputError("there is no geometry", remedy=remedy, key=("geometry", "outline"))
    return Survey(tuple(_completed(shape, results, request, alone=len(shapes) == 1) for shape in shapes), notes)


def part_of(name: str, region: Region, loading: Loading) -> Part:
    """A region that is known already, as if it had been read."""
    shape = region.outline, region.openings, region.thickness
    return Part(name, region.frame, *shape, loading=loading, cuts=region.cuts, zones=region.zones, floors=region.floors)


def _names(paths: Sequence[Path]) -> str:
    return ", ".join(map(str, paths))


def _read(
    request: Request, paths: Sequence[Path], table: Selecting, labels: Mapping[str, str], thickness: float | None
) -> Imported:
    return read_files(paths, read_options(request, table, labels, thickness))


def _exported(request: Request, thickness: float | None) -> Imported:
    field = request.project.field
    if request.mesh is None:
        return _read(request, request.field_files, field, field.labels, thickness)
    if field.files:
        raise InputError("there is both a mesh and [field] files", remedy="Keep one of them.")
    return read_mesh(request.mesh, read_options(request, field, field.labels, thickness))


def _typed_frame(table: FrameTable | None) -> Frame:
    if table is None:
        return Frame()
    x_axis, y_axis = unit(np.array([table.x_axis, table.y_axis]))
    if abs(x_axis @ y_axis) > _SQUARE or not (x_axis.any() and y_axis.any()):
        remedy = "Give two directions at a right angle."
        raise InputError("x_axis and y_axis are not square to each other", remedy=remedy, place="[geometry] frame")
    y_axis = unit(y_axis - (x_axis @ y_axis) * x_axis)
    return Frame(table.origin, tuple(x_axis.tolist()), tuple(y_axis.tolist()))


def read_options(request: Request, table: Selecting, labels: Mapping[str, str], thickness: float | None) -> ReadOptions:
    """What the importers are told about the files of one table."""
    geometry, field = request.project.geometry, request.project.field
    units = table.units or field.units
    return ReadOptions(
        units=Units.parse(units) if units else None,
        thickness=thickness,
        select=labels,
        layer=geometry.layer,
        up=field.up and field.up.upper().rjust(2, "+"),
        scale=field.scale,
        columns=field.columns,
        layers=geometry.layers,
        cases=field.cases,
        bearing=field.bearing,
        drawing_unit=geometry.unit,
    )


def _common_thickness(parts: Sequence[Part]) -> float | None:
    thicknesses = {part.thickness for part in parts if not part.fault}
    return thicknesses.pop() if len(thicknesses) == 1 else None


def _completed(as_read: Part, results: Sequence[Part], request: Request, *, alone: bool) -> Part:
    if as_read.fault:
        return as_read
    try:
        shape = _with_typed_geometry(as_read, request)
        if results or shape.fields:
            shape = _with_field(shape, results or [as_read], request)
    except InputError as error:
        if alone:
            raise
        return replace(shape, fault=str(error), fault_key=error.key)
    return replace(shape, notes=tuple(dict.fromkeys(shape.notes + size_warnings(shape.outline, shape.thickness))))


def _with_typed_geometry(shape: Part, request: Request) -> Part:
    geometry = request.project.geometry
    if not shape.outline:
        raise InputError(
            "the export has points but no mesh, so it shows no outline",
            remedy="Give the outline too: a DXF or IFC file, or outline under [geometry].",
        )
    corners, remedy = _CIRCLE_SIDES * len(geometry.round_openings), "Leave out the smallest, such as sleeves."
    limits.require_within(
        corners, limits.OUTLINE_VERTICES, "corners of round openings", remedy=remedy, key=("geometry", "round_openings")
    )
    added = geometry.openings + tuple(map(_ring_round, geometry.round_openings))
    if geometry.outline or added:
        _refuse_doors(shape.outline, added, request)
        require_simple(shape.outline, shape.openings + added)
    thickness, notes = geometry.thickness or shape.thickness, shape.notes
    # Laying a field says the same of an FE model's thickness.
    if thickness and shape.thickness and abs(shape.thickness / thickness - 1) > _SAME_THICKNESS and not shape.fields:
        text = f"The file's thickness is {shape.thickness:g} mm, but {thickness:g} mm is designed."
        notes += (Note("warning", text, prominent=True),)
    return replace(
        shape,
        openings=shape.openings + added,
        cuts=shape.cuts + geometry.cuts,
        zones=shape.zones + geometry.zones,
        floors=geometry.floors or shape.floors,
        thickness=thickness,
        notes=notes,
    )


def _refuse_doors(outline: Ring, openings: Sequence[Ring], request: Request) -> None:
    require_simple(outline, ())
    concrete, bare = shapely.Polygon(outline), request.project.units
    mm_per_unit = Units.parse(bare).factor(LENGTH) if bare else 1.0
    for number, ring in enumerate(openings, 1):
        if len(set(ring)) < 3 or not (hole := shapely.Polygon(ring)).is_valid or not hole.intersects(concrete.exterior):
            continue
        notched = concrete - hole
        if isinstance(notched, shapely.Polygon) and not notched.interiors and 0 < notched.area < concrete.area:
            with_door = rings(notched)[0]
            corners = ", ".join(f"[{x / mm_per_unit:.10g}, {y / mm_per_unit:.10g}]" for x, y in with_door)
            error = OpeningOnEdgeError(
                f"opening {number} touches or passes the outline",
                remedy=f"If it is a door or a notch, take it from the openings and give outline = [{corners}]",
                key=("geometry", "openings", number - 1),
            )
            error.outline = with_door
            raise error


def _ring_round(circle: RoundOpeningTable) -> Ring:
    """A polygon whose sides touch the circle, so that the cover to the real opening is never less than shown."""
    angles = (np.arange(_CIRCLE_SIDES) + 0.5) * 2 * np.pi / _CIRCLE_SIDES
    radius = circle.diameter / 2 / np.cos(np.pi / _CIRCLE_SIDES)
    return tuple((float(x), float(y)) for x, y in circle.centre + radius * np.c_[np.cos(angles), np.sin(angles)])


def _with_field(shape: Part, results: Sequence[Part], request: Request) -> Part:
    """The shape with the stresses of the one exported part that matches it."""
    region = Region(shape.outline, shape.thickness or 1.0, shape.openings, shape.cuts, shape.frame, shape.host)
    geometry, origin = request.project.geometry, request.project.field.origin
    typed = bool(geometry.outline) and not geometry.frame
    candidates = [part for part in results if not typed and _in_same_place(part, region)] or results
    matches, errors = [], []
    for part in candidates:
        try:
            if part.fault:
                raise InputError(f"{part.name}: {part.fault}", key=part.fault_key)
            as_thick = replace(region, thickness=shape.thickness or part.thickness or 1.0, zones=shape.zones)
            matches.append(
                (part, lay_field(part, as_thick, origin=origin, typed=typed, loaded=bool(request.project.loads)))
            )
        except InputError as error:
            errors.append(error)
    if len(candidates) == 1 and errors:
        raise errors[0]
    if len(matches) != 1:
        names = listed([part.name for part in ([part for part, _ in matches] or candidates)])
        raise InputError(
            f"{'several' if matches else 'none'} of the export's regions match the outline: {names}",
            remedy='Choose one with element = "..." under [field].',
        )
    part, laid = matches[0]
    return replace(
        shape,
        fields=laid.fields,
        zones=laid.zones,
        floors=shape.floors or laid.floors,
        thickness=shape.thickness or part.thickness,
        concrete=shape.concrete or part.concrete,
        notes=shape.notes + part.notes + laid.notes,
    )


def _in_same_place(part: Part, region: Region) -> bool:
    if not part.outline:
        return False
    points = region.frame.from_source(part.frame.to_source(part.outline))
    in_plane = np.abs(points[:, 2]).max() <= region.thickness / 2 + _SAME_PLACE_MM
    overlap = shapely.MultiPoint(points[:, :2]).convex_hull.intersection(region.polygon).area
    return bool(in_plane and overlap > region.polygon.area / 2)
