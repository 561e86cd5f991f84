"""Running the stages on the project as it is typed, and keeping what an edit leaves true. One thread uses it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path

from ... import api
from ...designing import stages
from ...designing.records import Loaded, Modelled
from ...errors import InputError, NoModelError, answered_by
from ...files.soundness import require_sound
from ...files.text import confined_to, noting_reads
from ...model.actions import LoadCase
from ...model.imported import Part
from ...model.problem import Problem
from ...model.truss import Sketch
from ...progress import Progress
from ...project.problems import only_problem
from ...project.request import Request, request_of
from ...project.survey import Survey, survey
from .inputs import OWN_DESIGN, Inputs, Stamp, stamp_of
from .mistakes import Mistake, material_mistakes, mistakes_in
from .standing import Standing

# Reading the files again takes seconds, and depends on no table but these, and on whether any load is typed.
_READ_FROM = ("name", "units", "geometry", "field", "plates", "pile_cap")


class Bench:
    """It holds the last files read, loads found and fields solved, each with what they came from."""

    def __init__(self) -> None:
        self._survey: tuple[object, Survey] | None = None
        self._included: tuple[Stamp, ...] = ()
        self._loaded: tuple[object, Loaded] | None = None
        self._solved: tuple[object, dict[str, LoadCase]] = None, {}

    def review(self, inputs: Inputs, progress: Progress) -> Standing:
        """All that is quick: the files, the loads, and the forces and checks of a given truss. It gives no verdict."""
        standing = Standing("mistaken", tuple(_missing_files(inputs)))
        if standing.mistakes:
            return standing
        try:
            with reading_for(inputs):
                for further in self._steps(inputs, progress):
                    standing = further
        except InputError as error:
            mistakes = tuple(dict.fromkeys((*standing.mistakes, *mistakes_in(error, standing.project))))
            parts = standing.parts or _sound_first(self._last_read(inputs))
            return replace(standing, stage="mistaken", mistakes=mistakes, parts=parts)
        except NoModelError as error:
            return replace(standing, stage="mistaken", mistakes=(Mistake(("models",), str(error)),))
        return standing

    def design(self, inputs: Inputs, reviewed: Standing, progress: Progress, *, collapse: bool) -> Standing:
        """Just as the command does."""
        if reviewed.problem is None or reviewed.mistakes:
            return reviewed
        try:
            with reading_for(inputs):
                design = api.design(reviewed.problem, collapse=collapse, progress=progress)
        except InputError as error:
            error.file = None
            return replace(reviewed, mistakes=mistakes_in(error, reviewed.project))
        return replace(reviewed, stage="proven", cases=design.cases, design=design)

    def with_fields(self, loaded: Loaded, names: Collection[str]) -> Loaded:
        """The named cases have their elastic fields, each solved once."""
        if self._solved[0] is not loaded.cases:
            self._solved = loaded.cases, {}
        known = self._solved[1]
        if missing := tuple(case for case in loaded.cases if case.name in names and case.name not in known):
            known |= {each.name: each for each in stages.solve_field(replace(loaded, cases=missing)).cases}
        return replace(loaded, cases=tuple(known.get(case.name, case) for case in loaded.cases))

    def moved(self, standing: Standing, case: str, places: Mapping[str, Sequence[float]]) -> Modelled:
        """One case's forces with some nodes elsewhere, while they are being dragged."""
        model = next((each for each in standing.cases if each.name == case), None)
        if model is None or standing.loaded is None:
            raise InputError("there is no truss to move")
        nodes = (replace(node, position=tuple(places.get(node.id, node.position))) for node in model.truss.nodes)
        sketch = Sketch(tuple(nodes), model.truss.members, case)
        return stages.solve_truss(replace(standing.loaded, cases=(model.load_case,)), [sketch])

    def rebalanced(self, standing: Standing, held: Collection[str]) -> Modelled:
        if standing.problem is None or standing.loaded is None or not standing.problem.sketches:
            raise InputError("there is no truss of your own to re-balance")
        return stages.solve_truss(standing.loaded, standing.problem.sketches, rebalance_around=held)

    def _steps(self, inputs: Inputs, progress: Progress) -> Iterator[Standing]:
        """Each further than the last, so that a refusal leaves all that was found before it to be shown."""
        request = _request(inputs)
        yield (standing := Standing("mistaken", tuple(material_mistakes(request.project)), request.project))
        found = self._surveyed(inputs, request, progress)
        yield (standing := replace(standing, parts=_sound_first(found), notes=found.notes, included=self._included))
        if sum(not part.fault for part in found.parts) > 1 and not request.project.plates:
            yield replace(standing, stage="choosing")
            return
        if standing.mistakes:
            return
        problem = only_problem(request, found)
        problem = replace(problem, inputs=(inputs.own_file, *problem.inputs))
        yield (standing := replace(standing, stage="ready", problem=problem))
        if problem.structure:
            return
        loaded = self._loads(inputs, problem, progress)
        yield (standing := replace(standing, loaded=loaded))
        if not problem.sketches:
            return
        drawn = [case.name for case in stages.with_sketches(loaded, problem.sketches).governing]
        loaded = self.with_fields(loaded, drawn)
        with answered_by(("models",)):
            modelled = stages.solve_truss(loaded, problem.sketches)
        yield (standing := replace(standing, stage="solved", cases=modelled.cases, residuals=modelled.residuals))
        if problem.bars is not None:
            design = stages.check_truss(modelled, stages.list_bars(modelled.loaded, problem.bars), progress)
            yield replace(standing, stage="checked", cases=design.cases, design=design)

    def _surveyed(self, inputs: Inputs, request: Request, progress: Progress) -> Survey:
        if self._survey is None or self._survey[0] != _reading_key(inputs):
            progress("Reading the input")
            with noting_reads() as read:
                self._survey = _reading_key(inputs), survey(request)
            self._included = tuple(stamp_of(str(path), path) for path in read - set(inputs.files.values()))
        return self._survey[1]

    def _last_read(self, inputs: Inputs) -> Survey:
        return self._survey[1] if self._survey and self._survey[0] == _reading_key(inputs) else Survey(())

    def _loads(self, inputs: Inputs, problem: Problem, progress: Progress) -> Loaded:
        key = _reading_key(inputs), repr([pair for pair in inputs.tables.items() if pair[0] not in OWN_DESIGN])
        if self._loaded is None or self._loaded[0] != key:
            self._loaded = key, stages.find_loads(problem, progress)
        require_sound(problem)
        loaded = self._loaded[1]
        own = replace(loaded.problem, sketches=problem.sketches, bars=problem.bars, inputs=problem.inputs)
        return replace(loaded, problem=own)


@contextmanager
def reading_for(inputs: Inputs) -> Iterator[None]:
    """Within it, no file is read that the user has not given."""
    with confined_to(inputs.readable) if inputs.readable else nullcontext():
        yield


def _request(inputs: Inputs) -> Request:
    request = request_of(inputs.located_tables, {})
    project = request.project
    if project.name or not (project.geometry.outline or project.plates):
        return request
    return replace(request, project=project.model_copy(update={"name": Path(inputs.own_file.path).stem}))


def _sound_first(found: Survey) -> tuple[Part, ...]:
    return tuple(sorted(found.parts, key=lambda part: bool(part.fault)))


def _reading_key(inputs: Inputs) -> object:
    tables = repr([inputs.tables.get(key) for key in _READ_FROM])
    return (
        inputs.home,
        inputs.stamps,
        inputs.generation,
        tuple(inputs.files.values()),
        tables,
        bool(inputs.tables.get("loads")),
    )


def _missing_files(inputs: Inputs) -> Iterator[Mistake]:
    for name in (name for name, path in inputs.files.items() if path is None):
        yield Mistake(("field", "files"), f"The project names {name}, which has not been opened. Drop it in here.")
