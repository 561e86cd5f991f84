"""The problem, or the many problems, that a request describes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ..errors import InputError
from ..files.reading import checksummed
from ..files.selection import named, only_part, slabs_among_walls
from ..model.imported import Obstacle, Part
from ..model.notes import Note
from ..model.problem import InputFile, Problem
from ..names import listed
from .assembly import problem_of
from .case_names import case_notes
from .earlier import with_earlier_models
from .reopening import to_design
from .request import Request, blamed_on
from .survey import Survey, survey
from .typed_plates import structure_of


def one_problem(request: Request) -> Problem:
    """The request's only region. Of a workbook or drawing of our own, it is the inputs, without model or bars."""
    with blamed_on(request.main_file):
        return only_problem(request, survey(request))


def every_problem(request: Request, walls: Sequence[str] = ()) -> Iterator[tuple[str, Problem | InputError]]:
    """Each region by name, with its problem or with what stops it. The files are read once.

    Given `walls`, only the regions of those names. Otherwise the slabs of an export that has walls are left out.
    """
    with blamed_on(request.main_file):
        found = survey(request)
        parts = named(found.parts, walls) if walls else found.parts
    if len(found.parts) <= 1 or request.project.plates:
        with blamed_on(request.main_file):
            problem = only_problem(request, found)
        yield problem.name, problem
        return
    inputs = tuple(map(checksummed, request.files))
    slabs = [] if walls else slabs_among_walls(parts)
    if slabs:
        text = f"The export's slabs are not designed: {listed(slab.name for slab in slabs)}. To design one, name it."
        found = replace(found, notes=(*found.notes, Note("info", text, prominent=True)))
    for part in (part for part in parts if not any(part is slab for slab in slabs)):
        try:
            yield part.name, _problem(request, found, only_part([part], ""), part.name, inputs)
        except InputError as error:
            yield part.name, error


def only_problem(request: Request, found: Survey) -> Problem:
    """As `one_problem`, from files that have been read already."""
    if found.stored:
        return to_design(request, found.stored, found.notes)
    project, inputs = request.project, tuple(map(checksummed, request.files))
    if project.plates:
        return _problem(request, found, found.parts[0], project.name or request.default_name, inputs)
    part = only_part(found.parts, ", ".join(map(str, request.files)))
    name = project.name or (request.default_name if project.geometry.outline else part.name)
    return _problem(request, found, part, name, inputs)


def _problem(request: Request, found: Survey, part: Part, name: str, inputs: tuple[InputFile, ...]) -> Problem:
    _require_no_obstacle((*found.notes, *part.notes))
    problem = replace(problem_of(request.project, part, name), structure=structure_of(request.project), inputs=inputs)
    problem = with_earlier_models(problem, request)
    return replace(problem, notes=tuple(dict.fromkeys((*problem.notes, *case_notes(problem), *found.notes))))


def _require_no_obstacle(notes: Iterable[Note]) -> None:
    if obstacles := [note for note in notes if isinstance(note, Obstacle)]:
        remedies = dict.fromkeys(obstacle.remedy for obstacle in obstacles)
        cause, key = " ".join(obstacle.text for obstacle in obstacles), max(obstacle.key for obstacle in obstacles)
        raise InputError(cause, remedy=" ".join(remedies), key=key)
