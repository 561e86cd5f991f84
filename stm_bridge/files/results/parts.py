"""From an analysis to its parts: each plane piece with its outline, thickness, labels and tested fields."""

from dataclasses import replace
from typing import Literal

import numpy as np
import shapely

from ...errors import InputError
from ...geometry.plane import Flags
from ...model.imported import Imported, Obstacle, Part, ReadOptions
from ...model.notes import Note
from ...model.quantities import Floats, Indices
from ...model.region import Region, rings
from ...model.stress import four_corners
from ...model.wording import place
from ..balance import balanced
from ..meshes import mesh_outline
from ..planes import plane_labels
from ..text import code_page_notes
from ..zones import scaled
from .analysis import Analysis
from .bending import bending_notes
from .choosing import Chosen, chosen_pieces
from .gathering import UNKNOWN_THICKNESS, AnalysisPiece, gathered
from .membrane import Membrane
from .pieces import is_flat
from .quadratic import quartered
from .soundness import require_sound
from .states import states_of
from .steps import main_thickness_of, with_zones
from .surface_axes import realigned
from .surroundings import continuations, floors, joined_nodes, neighbours, unmeshed_notes

# A member whose top is within this share of its height above the origin hangs below it.
_BELOW_ORIGIN = 0.01


def import_analysis(analysis: Analysis, options: ReadOptions) -> Imported:
    """Every plane piece that has results. One that cannot be designed is listed with its fault."""
    require_sound(analysis)
    membranes, notes = states_of(analysis, options.cases)
    notes += code_page_notes(analysis.texts, analysis.names)
    analysis, membranes = quartered(analysis, membranes)
    covered = np.logical_or.reduce([_covered(analysis, membrane) for membrane in membranes])
    pieces = chosen_pieces(analysis, covered, options.select)
    return Imported(tuple(_part(analysis, chosen, membranes, options) for chosen in pieces), tuple(notes))


def _covered(analysis: Analysis, membrane: Membrane) -> Flags:
    """Which cells, or points, the case has results for."""
    present = ~np.isnan(membrane.table[..., -1])
    if analysis.cells is not None and membrane.location == "node":
        return np.asarray(present[four_corners(analysis.cells)].all(axis=1))
    return np.asarray(present.reshape(len(present), -1).any(axis=1))


def _part(analysis: Analysis, chosen: Chosen, membranes: list[Membrane], options: ReadOptions) -> Part:
    piece = AnalysisPiece(analysis, chosen.members, options.up)
    stated = main_thickness_of(piece)
    part = Part(
        chosen.labels["name"][0],
        piece.frame,
        thickness=options.thickness if np.isnan(stated) else stated,
        labels=chosen.labels | {"plane": plane_labels(piece.frame)},
        up=_sureness_of_up(piece),
        stresses_alone=bool(np.isnan(stated)) and not any(own.result.per_length for own in membranes),
    )
    beside = neighbours(piece)
    try:
        part = with_zones(_outlined(part, piece, chosen.left_out), piece, membranes)
        part = _with_surroundings(part, piece, beside)
        part = _with_fields(part, piece, membranes)
        return _tested(part, piece, membranes, joined_nodes(piece, beside))
    except InputError as error:
        return replace(part, fields=(), fault=str(error), fault_key=error.key)


def _sureness_of_up(piece: AnalysisPiece) -> Literal["known", "usual", "doubtful"]:
    """A model that is built up from its base at the origin, along an axis that points down, lies below the origin."""
    up, z_axis = piece.frame.axes[1], piece.analysis.z_axis
    if piece.up or (z_axis == "up" and abs(up).argmax() == 2):
        return "known"
    heights = piece.analysis.nodes[piece.nodes] @ up
    is_below = z_axis != "up" and heights.max() < _BELOW_ORIGIN * np.ptp(heights)
    return "doubtful" if is_below or z_axis == "often down" else "usual"


def _outlined(part: Part, piece: AnalysisPiece, left_out: Indices) -> Part:
    if not is_flat(piece.analysis.nodes[piece.nodes]):
        raise InputError(
            "it is not plane: it is curved or solid, or holds several walls",
            remedy="Export one plane wall, or a table that names the surface of each row.",
        )
    if piece.mesh is None:
        if not shapely.multipoints(piece.points).convex_hull.area:
            raise InputError("its points lie on one line", remedy="Export results over the whole wall.")
        return part
    polygon, notes = mesh_outline(piece.mesh)
    if len(left_out):
        notes.append(_left_out_note(piece, polygon, left_out))
    outline, openings = rings(polygon)
    return replace(part, outline=outline, openings=openings, notes=tuple(notes))


def _with_surroundings(part: Part, piece: AnalysisPiece, beside: Indices) -> Part:
    if not len(beside):
        return part
    region = Region(part.outline, np.nan_to_num(main_thickness_of(piece)), part.openings, zones=part.zones)
    cuts, said = continuations(piece, beside, region)
    return replace(part, cuts=cuts, floors=floors(piece, beside, region.polygon), notes=(*part.notes, *said))


def _left_out_note(piece: AnalysisPiece, polygon: shapely.Polygon, left_out: Indices) -> Note:
    """Results for one end of a wall make a window; a gap in the middle must never pass for an opening."""
    assert piece.analysis.cells is not None
    corners = piece.analysis.nodes[four_corners(piece.analysis.cells[left_out])]
    centres = piece.frame.from_source(corners.mean(axis=1))[:, :2]
    enclosed = centres[shapely.contains_xy(shapely.Polygon(polygon.exterior), centres)]
    if len(enclosed):
        raise InputError(
            f"{len(enclosed)} of its elements have no results, the first at {place(enclosed[0])}",
            remedy="Export the results of every element.",
        )
    return Note("warning", f"{len(left_out)} elements have no results and are left out of the outline.", prominent=True)


def _with_fields(part: Part, piece: AnalysisPiece, membranes: list[Membrane]) -> Part:
    membranes, notes = realigned(piece, membranes)
    fields, notes, empty = [], [*part.notes, *notes], []
    for membrane in membranes:
        if np.isnan(piece.table(membrane)[..., -1]).all():
            notes.append(_absence_note(membrane, membranes))
            continue
        field, said = gathered(piece, membrane, part.thickness)
        notes += said
        if field.values.any():
            fields.append(field)
        else:
            empty.append(f'"{field.case}"')
    if not fields:
        raise InputError(
            "every membrane stress is zero",
            remedy="A slab in bending is no membrane; for a wall, export results along a direction in its plane.",
        )
    notes += bending_notes(fields, part.thickness or UNKNOWN_THICKNESS)
    if not part.thickness:
        fields = [replace(field, plate=None) for field in fields]
    if empty:
        notes.append(Note("warning", f"Skipped, as every membrane stress is zero: {', '.join(empty)}."))
    return replace(part, fields=tuple(fields), notes=tuple(dict.fromkeys(notes)))


def _absence_note(absent: Membrane, membranes: list[Membrane]) -> Note:
    text = f'"{absent.result.case}" has no results on this part.'
    if absent.result.factored is False and any(membrane.result.factored for membrane in membranes):
        return Note("warning", text)
    return Obstacle(
        "warning",
        text,
        remedy="Export them; or name the cases to design without it, with --cases.",
        key=("field", "cases"),
    )


def _tested(part: Part, piece: AnalysisPiece, membranes: list[Membrane], joints: Floats | None) -> Part:
    """Loose points have no outline yet: they are tested when they are laid on one."""
    if not part.outline:
        return part
    concrete = shapely.Polygon(part.outline, part.openings)
    # It is forces that balance across a step in the thickness.
    weights = piece.relative_thicknesses
    forces, notes = balanced(
        tuple(scaled(field, weights) for field in part.fields), concrete, joined=joints is not None
    )
    fields = tuple(replace(scaled(field, 1 / weights), joints=joints) for field in forces)
    return replace(part, fields=fields, notes=(*part.notes, *unmeshed_notes(piece, membranes, concrete), *notes))
