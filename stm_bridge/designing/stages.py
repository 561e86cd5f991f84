"""The stages of one region's design: loads, field, truss, cage, checks and proof.

Each takes records and returns one, and keeps nothing between calls. `project.problems` is the stage before them, and
`files.output` the stage after.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from .. import limits
from ..checks import further_cases, out_of_plane, statements, stress_field
from ..checks.skipped_cases import skipped_case_findings
from ..checks.statics.load_checks import load_checks, standing_alone
from ..codes import code_for
from ..detailing import Detailed, cage_of
from ..errors import InputError
from ..files.soundness import require_sound
from ..loads.governing import HANDFUL, Severity
from ..loads.plausibility import load_warnings, require_plausible
from ..members.choosing import kind_of
from ..model.actions import LoadCase
from ..model.attempts import Effort
from ..model.cage import BarSet
from ..model.design import CaseModel, Design
from ..model.findings import Findings
from ..model.notes import Note, distinct
from ..model.problem import Problem
from ..model.truss import Sketch, Truss
from ..names import listed
from ..progress import Progress, heartbeat, quiet
from ..truss.fit import fit
from ..truss.statics.force_flow import force_flow_topics
from ..truss.statics.solution import nearest_solution
from .records import Loaded, Modelled

FIRST_EFFORT = Effort()


def find_loads(problem: Problem, progress: Progress = quiet) -> Loaded:
    """Every design case in balance, typed or recovered. A case has a field only where an export gives it."""
    require_sound(problem)
    require_plausible(problem)
    code = code_for(problem)
    progress("Finding the loads")
    loads = kind_of(problem).load_cases(problem, code)
    most = max(len(case.actions) for case in loads.cases)
    limits.require_within(most, limits.LOADS_IN_A_CASE, "loads in one case", remedy="Join neighbours into line loads.")
    problem = replace(problem, loading=loads.loading, region=replace(problem.region, cuts=loads.cuts))
    notes = (*problem.notes, *loads.notes, *load_warnings(loads.cases, problem))
    return Loaded(problem, loads.cases, notes, loads.topics)


def choose_cases(loaded: Loaded, *, besides: Collection[str] = ()) -> Loaded:
    """Of more than a handful of cases, only those that govern, and those named `besides`, are to have a truss."""
    if not _may_have_further_cases(loaded):
        return loaded
    governing = {*Severity.of(loaded.cases, loaded.problem).governing(), *besides}
    return replace(loaded, further=frozenset(case.name for case in loaded.cases) - governing)


def solve_field(loaded: Loaded, progress: Progress = quiet) -> Loaded:
    """The same cases, each that is to have a truss with its elastic field."""
    progress("Finding the elastic field")
    solved = {
        case.name: case for case in kind_of(loaded.problem).with_fields(loaded.governing, loaded.problem, progress)
    }
    return replace(loaded, cases=tuple(solved.get(case.name, case) for case in loaded.cases))


def build_truss(loaded: Loaded, effort: Effort = FIRST_EFFORT, progress: Progress = quiet) -> Modelled:
    """A model for each case that governs, which needs its field. Raises NoModelError where none balances."""
    problem = loaded.problem
    built = kind_of(problem).build(loaded.governing, problem, code_for(problem), effort, progress)
    return Modelled(loaded, _case_models(built.trusses, loaded), built.alternatives, built.notes)


def with_sketches(loaded: Loaded, sketches: Sequence[Sketch]) -> Loaded:
    """Of more than a handful of cases, those that are given no model are the further ones."""
    loaded, drawn = (
        replace(loaded, problem=replace(loaded.problem, sketches=tuple(sketches))),
        {s.case for s in sketches},
    )
    bare = frozenset(case.name for case in loaded.cases if None not in drawn and case.name not in drawn)
    is_allowed = _may_have_further_cases(loaded) and len(bare) < len(loaded.cases)
    return replace(loaded, further=bare if is_allowed else frozenset())


def solve_truss(
    loaded: Loaded, sketches: Sequence[Sketch], *, rebalance_around: Collection[str] | None = None
) -> Modelled:
    """The forces of given models. One that cannot balance has the nearest forces, and its `residuals`.

    Given `rebalance_around`, the ids of the nodes that must stay, the others move as far as balance needs.
    """
    loaded = with_sketches(loaded, sketches)
    problem = loaded.problem
    kind, code = kind_of(problem), code_for(problem)
    trusses, notes, residuals = [], _unused_models(loaded, sketches), {}
    for case in loaded.governing:
        sketch = kind.loaded_sketch(_sketch_for(case, sketches), case, problem)
        solved = nearest_solution(sketch, case, problem, rebalance_around=rebalance_around)
        trusses.append(kind.size(solved.truss, case, problem, code))
        notes += solved.notes
        if solved.residuals:
            residuals[case.name] = solved.residuals
    return Modelled(loaded, _case_models(trusses, loaded), notes=tuple(notes), residuals=residuals)


def place_bars(modelled: Modelled, effort: Effort = FIRST_EFFORT, progress: Progress = quiet) -> Detailed:
    """One cage for all the cases. Where something does not fit, its checks will fail."""
    problem = modelled.loaded.problem
    progress("Placing the bars")
    kind, code = kind_of(problem), code_for(problem)
    with_demands = (
        kind.case_model(case.truss, case.load_case, problem, code) if case.truss.members else case
        for case in modelled.cases
    )
    cases = [_with_tie_factors(case, effort) for case in with_demands]
    return kind.reinforce(cases, problem, code, effort, progress)


def list_bars(loaded: Loaded, bars: Sequence[BarSet]) -> Detailed:
    """Given bars as a cage, with its schedule."""
    return Detailed(cage_of(bars, loaded.problem, code_for(loaded.problem)))


def check_truss(modelled: Modelled, detailed: Detailed, progress: Progress = quiet) -> Design:
    """Every check of the trusses and the bars. It meshes, solves and fits nothing, so it can follow each edit.

    The design does not pass until `prove` has been through it too.
    """
    design = _reviewed(modelled, detailed, progress)
    checked = {case.name: _with_statics(case, design.problem) for case in design.cases}
    design = replace(design, cases=tuple(checked.get(case.name, case) for case in modelled.cases))
    return _with_findings(
        design, further_cases.findings(design.cases, design.cage, design.problem, code_for(design.problem))
    )


def check_bars(loaded: Loaded, detailed: Detailed, progress: Progress = quiet) -> Design:
    """The checks that need no truss, for an existing member that has none."""
    cases = tuple(CaseModel(case, Truss(case.name, (), ())) for case in loaded.cases)
    return _reviewed(Modelled(replace(loaded, further=frozenset()), cases), detailed, progress)


def prove(design: Design, progress: Progress = quiet, *, to_collapse: bool = False) -> Design:
    """A checked design with its second proof, by a stress field; `to_collapse` goes on past the design loads."""
    problem, code = design.problem, code_for(design.problem)
    proofs = kind_of(problem).prove(design, code, to_collapse, progress)
    uncovered = {proof.case for proof in proofs if not proof.is_covered}
    cases = tuple(standing_alone(case, problem) if case.name in uncovered else case for case in design.cases)
    return _with_findings(replace(design, cases=cases, proofs=proofs), stress_field.findings(proofs, problem, code))


def measure_fit(design: Design, progress: Progress = quiet) -> Design:
    """The design, with how well each truss follows its case's elastic field. No verdict depends on that."""
    cases, further = [], design.further_cases
    for case in design.cases:
        heartbeat(progress)
        has_field = case.load_case.field is not None and case.name not in further
        cases.append(replace(case, fit=fit(case.truss, case.load_case, design.problem) if has_field else None))
    return replace(design, cases=tuple(cases))


def _reviewed(modelled: Modelled, detailed: Detailed, progress: Progress) -> Design:
    loaded, problem = modelled.loaded, modelled.loaded.problem
    kind, code = kind_of(problem), code_for(problem)
    progress("Checking")
    governing = [case for case in modelled.cases if case.name not in loaded.further]
    verdict = kind.verify(governing, detailed.cage, problem, code)
    design = Design(
        problem,
        code.title,
        loaded.cases,
        verdict.cases,
        detailed.cage,
        verdict.checks,
        verdict.not_checked,
        distinct([*loaded.notes, *modelled.notes, *detailed.notes, *verdict.notes]),
        (*loaded.topics, *verdict.topics, *force_flow_topics(governing, problem)),
        modelled.alternatives,
    )
    for found in (*kind.reviews(design, code), skipped_case_findings(problem)):
        design = _with_findings(design, found)
    return out_of_plane.reviewed(design, code)


def _with_findings(design: Design, found: Findings) -> Design:
    flagged = statements.notes([check for own in found.checks.values() for check in own], design.problem)
    return found.added_to(replace(design, notes=distinct([*design.notes, *flagged])))


def _case_models(trusses: Sequence[Truss], loaded: Loaded) -> tuple[CaseModel, ...]:
    own = {case.name: truss for case, truss in zip(loaded.governing, trusses, strict=True)}
    return tuple(CaseModel(case, own.get(case.name) or Truss(case.name, (), ())) for case in loaded.cases)


def _may_have_further_cases(loaded: Loaded) -> bool:
    return len(loaded.cases) > HANDFUL and not kind_of(loaded.problem).needs_every_truss(loaded.problem)


def _unused_models(loaded: Loaded, sketches: Sequence[Sketch]) -> list[Note]:
    """A slip in the name of a model's case would leave that model unchecked, and another in its place."""
    known = [case.name for case in loaded.cases]
    unused = [f'"{sketch.case}"' for sketch in sketches if sketch.case is not None and sketch.case not in known]
    text = f"The model for {listed(unused)} is not used: there is no such design case. There are: {listed(known)}."
    return [Note("warning", text, prominent=True)] if unused else []


def _sketch_for(case: LoadCase, sketches: Sequence[Sketch]) -> Sketch:
    by_case = {sketch.case: sketch for sketch in sketches}
    sketch = by_case.get(case.name) or by_case.get(None)
    if sketch is None:
        raise InputError(
            f'the case "{case.name}" has loads but no model',
            remedy="Give it nodes and members, or run `stm-bridge design` on the file to have new models made.",
        )
    return sketch


def _with_tie_factors(case: CaseModel, effort: Effort) -> CaseModel:
    """For the choice of bars alone: the checks see the true forces."""
    members = tuple(
        replace(member, force=member.force * effort.tie_factors.get((case.name, member.id), 1.0))
        for member in case.truss.members
    )
    return replace(case, truss=replace(case.truss, members=members)) if effort.tie_factors else case


def _with_statics(case: CaseModel, problem: Problem) -> CaseModel:
    return replace(case, checks=(*case.checks, *load_checks(case.truss, case.load_case, problem)))
