"""A structure of several plates, as a project file gives it."""

import numpy as np

from .. import limits
from ..errors import InputError
from ..files.soundness import require_designable
from ..model.imported import Part
from ..model.quantities import Direction3
from ..model.region import Frame, Region
from ..model.structure import Plate, SectionLoad, Structure
from .schema import Project
from .schema.plates import PlateTable
from .typed_loads import loading_of

_WITH_PLATES = {"format", "name", "units", "design", "plates", "sections", "layout", "checks", "detailing", "output"}


def structure_of(project: Project) -> Structure | None:
    """None for a project of one region. Keys that would be ignored beside `[[plates]]` are refused."""
    if not project.plates:
        if project.sections:
            raise InputError("[[sections]] belong to [[plates]]", remedy="For one region, use [[cut_forces]].")
        return None
    if ignored := project.model_fields_set - _WITH_PLATES:
        raise InputError(
            f"[{min(ignored)}] cannot be used with [[plates]]",
            remedy="Give each plate its own geometry, supports and design loads.",
        )
    limits.require_within(len(project.plates), limits.PLATES, "plates", remedy="Design the structure in parts.")
    if len({table.name.casefold() for table in project.plates}) < max(2, len(project.plates)):
        raise InputError("[[plates]] needs two plates or more, each with its own name", remedy="Add or rename one.")
    sections = tuple(SectionLoad(table.case, table.at, table.force, table.moment) for table in project.sections)
    return Structure(tuple(map(_plate, project.plates)), sections)


def _plate(table: PlateTable) -> Plate:
    try:
        x_axis, y_axis = _unit(table.x_axis), _unit(table.y_axis)
        if abs(np.dot(x_axis, y_axis)) > 1e-6:
            raise InputError("x_axis and y_axis are not square to each other", remedy="Give them more digits.")
        _require_plain_supports(table)
        region = Region(table.outline, table.thickness, table.openings, table.cuts, Frame(table.origin, x_axis, y_axis))
        require_designable(region)
        loading, _ = loading_of(Project(supports=table.supports, loads=table.loads), Part(table.name))
    except InputError as error:
        error.place = f'plate "{table.name}" {error.place}'.strip()
        raise
    return Plate(table.name, region, loading)


def _require_plain_supports(table: PlateTable) -> None:
    """Their reactions are found with the flows between the plates, which know a support only by what it holds."""
    for support in table.supports:
        if support.clamped or support.breadth:
            raise InputError("a plate's supports take neither clamped nor breadth", remedy="Give two supports instead.")
        if support.stiffness is not None or support.settlement or support.joint != "cast":
            cause = 'a plate\'s supports take no stiffness, no settlement and no joint = "bearing"'
            raise InputError(cause, remedy="Take that key out, or design the plate by itself under its own loads.")


def _unit(direction: Direction3) -> Direction3:
    length = float(np.linalg.norm(direction))
    if not length:
        raise InputError("an axis has no direction", remedy="Give it as, say, [1, 0, 0].")
    return direction[0] / length, direction[1] / length, direction[2] / length
