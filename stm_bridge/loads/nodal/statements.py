"""What the engineer is told of loads that were taken from the nodal forces."""

from collections.abc import Iterator

import numpy as np

from ...errors import InputError
from ...model import wording
from ...model.notes import Curve, Note, Topic
from ..recovery.forces import FieldForces
from .lines import MeshLine
from .sections import greatest
from .wall_loads import WallLoads, is_joined

# Errors in the section forces: past the first the engineer is warned, and past the second there is no design.
CLOSE, _USABLE = 0.04, 0.1
# Stresses that were averaged, or given at centres only, lose some of the bending in a wall of so few inner nodes.
_FEW_INNER_NODES = 100
# The share of the free nodes that may be loaded, without known floors and with them; and a number that always may.
_MOST_STRAY, _MOST_STRAY_WITH_FLOORS, _FEW_STRAY = 0.55, 0.3, 4
# Elements that resist drilling can leave this share of the force through their nodes, all over a wall.
_OF_ELEMENTS = 0.04


def is_sharp(found: WallLoads) -> bool:
    """Whether the export has each element's own stresses at its corners, which give the nodal forces exactly."""
    return not found.source.blurred and found.source.field.location == "corner"


def is_scattered(found: WallLoads) -> bool:
    """Whether forces are left all over the wall, as they are by an envelope, wrong axes, or averaging."""
    share = _MOST_STRAY_WITH_FLOORS if found.source.region.floors else _MOST_STRAY
    return found.strays.loaded > max(share * found.strays.free, _FEW_STRAY)


def require_close(found: WallLoads) -> None:
    """Refuse loads that do not give the export's section forces, and stresses that no loads explain."""
    if is_scattered(found) and found.strays.share > _OF_ELEMENTS and (is_sharp(found) or found.source.blurred):
        raise InputError(
            f"the stresses leave forces on {found.strays.loaded} of the {found.strays.free} inner nodes where nothing "
            "is known to join the wall, so its loads cannot be found",
            remedy="Export each combination by itself, not an envelope, with the forces at each element's corners and "
            "no averaging. Check the local axes. If the export lacks the slabs, give [geometry] floors.",
        )
    worst = int(found.errors.max(axis=1).argmax())
    if found.errors[worst].max() > _USABLE:
        raise InputError(
            f"the loads found in case {found.cases[worst].name} miss the export's section forces by "
            f"{wording.percent(found.errors[worst].max())}",
            remedy="Mesh the wall with at least three elements across it, and export its forces element by element.",
        )


def load_notes(found: WallLoads) -> Iterator[Note]:
    """Where the loads come from, and how closely they follow the export."""
    (force, moment), source = found.errors.max(axis=0), found.source
    text = (
        f"The loads are the export's nodal forces, on {len(found.lines)} lines. They give its section forces within "
        f"{wording.percent(force)}, and its moments within {wording.percent(moment)}."
    )
    if max(force, moment) > CLOSE:
        yield Note("warning", f"{text} A finer mesh would bring them closer.", prominent=True)
    else:
        yield Note("info", text)
    if is_scattered(found):
        text = (
            "The export leaves forces on many of the nodes between the floors, and they are designed for as loads. If "
            "nothing joins the wall there, check that each case is one combination, and the elements' local axes."
        )
        yield Note("warning", text, prominent=True)
    if source.cuts:
        yield Note("assumption", f"The region is a window in the export: {len(source.cuts)} of its edges are cuts.")
    if not is_sharp(found) and source.cells.inner.sum() < _FEW_INNER_NODES:
        text = (
            "The export's mesh is coarse, and its stresses are averaged or at element centres only, so its own section "
            "forces may be a tenth or more from the model's. Export the forces at the corners, with no averaging."
        )
        yield Note("warning", text, prominent=True)


def load_topics(found: WallLoads) -> list[Topic]:
    """The loaded lines, and the section forces of the export against those of the design loads."""
    return [_lines_topic(found), _sections_topic(found)]


def _lines_topic(found: WallLoads) -> Topic:
    rows = []
    for name, line in found.lines.items():
        own = [[each for each in case.actions if each.name.partition(".")[0] == name] for case in found.cases]
        sums = np.array([np.sum([each.force for each in actions], axis=0) for actions in own]).round(1)
        where = f"{wording.place(own[0][0].start)} to {wording.place(own[0][-1].end)}"
        ranges = np.column_stack([sums.min(axis=0), sums.max(axis=0)]).ravel().tolist()
        rows.append((name, _what_joins(line, {each.kind for each in own[0]}, found.source), where, *ranges))
    weights = [-case.body_force[1] for case in found.cases]
    text = (
        "The element forces, summed at each node of the export's mesh, leave what the rest of the building puts there. "
        "Each is spread along its line, in stretches named after it (L2.1, L2.2), and keeps its lever. The table has "
        "each line's resultant, as the least and the most over all cases. "
    ) + (f"The wall's own weight is {min(weights):.1f} to {max(weights):.1f} kN/m³." * any(weights))
    columns = ("Line", "Taken for", "Where", "Least Fx [kN]", "Most Fx [kN]", "Least Fy [kN]", "Most Fy [kN]")
    return Topic("Loads from the export", text.strip(), columns, tuple(rows))


def _what_joins(line: MeshLine, kinds: set[str], source: FieldForces) -> str:
    if "cut" in kinds:
        return "the rest of the wall"
    if line.first == line.last:
        return "a beam or a column"
    if line.is_at(source.region.floors):
        return "a slab"
    if "reaction" in kinds:
        return "a footing, or columns"
    return (
        "a floor"
        if line.is_level
        else "a cross wall"
        if is_joined(line.points[line.first : line.last + 1], source).all()
        else "a line load"
    )


def _sections_topic(found: WallLoads) -> Topic:
    cases, sections = found.cases, found.sections
    designed = sections.of_cases(cases)
    peaks = np.stack([greatest(found.exported), greatest(designed), greatest(designed - found.exported)], axis=-1)
    rows = tuple((case.name, *own.round(1).ravel().tolist()) for case, own in zip(cases, peaks, strict=True))
    shown = int(peaks[:, 1, 0].argmax())
    axis = sections.axes[np.abs(found.exported[shown, :, 2]).argmax()]
    along = sections.axes == axis
    curves = tuple(
        Curve(label, tuple(map(tuple, np.c_[sections.positions, forces[shown, :, 2]][along].round(1).tolist())))
        for label, forces in (("Export", found.exported), ("Design", designed))
    )
    text = (
        f"On {len(sections.axes)} level and plumb sections through the whole wall, between the rows of the mesh: the "
        "greatest force and moment of the export and of the design loads, and the most that they differ on any one "
        "section. The export's shear includes what its elements carry by drilling, where the free nodes show that. "
        f"The chart has the moments of {cases[shown].name} on the {('plumb', 'level')[axis]} sections."
    )
    sources = ("export", "design", "most apart")
    columns = (
        "Case",
        *(f"{what}, {of} [{unit}]" for what, unit in (("Force", "kN"), ("Moment", "kNm")) for of in sources),
    )
    axes = (f"{'xy'[axis]} [mm]", "Moment [kNm]")
    return Topic("Section forces of the export and of the design", text, columns, rows, curves=curves, axes=axes)
