"""From a project and one of its parts to the problem that the pipeline designs."""

from dataclasses import replace

from .. import codes
from ..errors import InputError
from ..model.imported import Part
from ..model.notes import Note
from ..model.problem import Problem
from ..model.region import Region
from .model_loads import require_design_loads
from .schema import Project
from .typed_design import bars_of, sketches_of
from .typed_loads import loading_of
from .typed_pile_cap import with_pile_cap


def problem_of(project: Project, part: Part, name: str) -> Problem:
    """What the project leaves out comes from the part, or is assumed and said so."""
    if not part.thickness:
        raise InputError(
            "the thickness is not known",
            remedy="Give --thickness, or thickness under [geometry].",
            key=("geometry", "thickness"),
        )
    design, concrete = project.design, project.design.concrete or part.concrete
    if not concrete:
        raise InputError(
            "the concrete is not known",
            remedy='Give --concrete C30/37, or concrete = "C30/37" under [design].',
            key=("design", "concrete"),
        )
    code = design.code or codes.DEFAULT_NAMES["SI"]
    edition = codes.edition_named(code)
    steel, cover = design.steel or edition.default_steel, design.cover or edition.default_cover
    loading, load_notes = loading_of(project, part)
    require_design_loads(project, part, loading)
    problem = Problem(
        name=name,
        region=Region(
            part.outline, part.thickness, part.openings, part.cuts, part.frame, part.host, part.floors, part.zones
        ),
        code=code,
        concrete=codes.concrete_named(concrete),
        steel=codes.steel_named(steel),
        cover=cover,
        loading=loading,
        fields=part.fields,
        sketches=sketches_of(project, part.sketch),
        tendons=project.tendons,
        beam=project.beam,
        layout=project.layout,
        checks=project.checks,
        detailing=project.detailing,
        cage=project.cage,
        output=project.output,
        notes=(*_assumed(project, code, concrete, steel, cover), *part.notes, *load_notes),
    )
    problem = with_pile_cap(project, problem)
    return replace(problem, bars=bars_of(project.bars, problem)) if project.bars else problem


def loads_problem(project: Project, part: Part) -> Problem:
    """A problem fit for finding the loads and no more: elastic forces do not depend on the concrete's class."""
    return problem_of(project, replace(part, concrete="C30/37"), part.name)


def _assumed(project: Project, code: str, concrete: str, steel: str, cover: float) -> list[Note]:
    taken = {
        "code": code,
        "concrete": f"{concrete} (from the file)",
        "steel": steel,
        "cover": f"{cover:g} mm",
    }
    missing = ", ".join(f"{key} {value}" for key, value in taken.items() if getattr(project.design, key) is None)
    return [Note("assumption", f"Not given, so taken as: {missing}.", prominent=True)] if missing else []
