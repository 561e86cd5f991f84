"""When the loads and supports of an analysis model (IFC's structural view, SAF) may be designed for."""

from ..errors import InputError
from ..model.actions import Loading
from ..model.imported import Part
from ..model.notes import Note
from ..names import listed
from .schema import Project


def drawn_loading(part: Part) -> tuple[Loading, list[Note]]:
    """The geometry file's own loading. Stresses take the place of a model's, since they hold all that acts."""
    if part.analysed is None:
        return part.loading, []
    if part.fields:
        return Loading(), [Note("info", "The analysis model gives the geometry alone: its loads are not used.")]
    notes = list(part.analysed.notes)
    if part.analysed.fault:
        notes.append(Note("warning", f"None of the file's loads is used, since {part.analysed.fault}.", True))
    return part.loading, notes


def require_design_loads(project: Project, part: Part, loading: Loading) -> None:
    """Refuse a model's loads where they are incomplete and none is typed, or are bare load cases."""
    if part.analysed is None or part.fields:
        return
    if part.analysed.fault and not (project.loads or project.cut_forces):
        raise InputError(
            f"the loads on {part.name} cannot be taken from the file, since {part.analysed.fault}",
            remedy="Give the FE results under [field], or type the loads.",
            key=("loads",),
        )
    cases = [*(load.case for load in part.loading.loads), *part.loading.body_forces]
    if cases and not loading.combinations and not loading.factored:
        raise InputError(
            f"the file's load cases ({listed(cases)}) are not factored, and it has no ultimate combination to use",
            remedy="Combine them under [combinations], or give --factored if they are design values already.",
            key=("field", "factored"),
        )
