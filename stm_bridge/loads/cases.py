"""The design load cases of a problem, from typed loads, from an export, or from both."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from ..codes import code_for
from ..errors import InputError
from ..fe import balance
from ..geometry.plane import pair
from ..model import wording
from ..model.actions import DEFAULT_CASE, Load, LoadCase, Loading
from ..model.notes import Note, Topic
from ..model.problem import Problem
from ..model.quantities import Segment
from ..model.stress import StressField
from ..progress import Progress, heartbeat, quiet
from .combining import Factors, combined_field, typed_case_names
from .joints import joint_notes
from .matching import matched
from .nodal import statements
from .nodal.choosing import exported_loads
from .nodal.wall_loads import WallLoads
from .placing import require_on_concrete
from .recovery import findings
from .recovery.actions import Recovered, recover
from .recovery.comparison import Comparison, compared, comparison_topic, disagreements
from .recovery.completing import completed
from .recovery.forces import FieldForces
from .remarks import remarks
from .settlement import require_sound_supports
from .tendons.soundness import require_sound
from .typed import ROUNDING, TypedLoads


@dataclass(frozen=True)
class Loads:
    """Balanced cases, and a `loading` that rebuilds them with no field.

    `cuts` are the region's own, and the edges past which the export's mesh goes on.
    """

    cases: tuple[LoadCase, ...]
    loading: Loading
    notes: tuple[Note, ...] = ()
    topics: tuple[Topic, ...] = ()
    cuts: tuple[Segment, ...] = ()


def with_elastic_fields(
    cases: Sequence[LoadCase], problem: Problem, progress: Progress = quiet
) -> tuple[LoadCase, ...]:
    """The cases, with a field solved for each that has none from an export."""
    typed, solved = TypedLoads(problem), []
    for case in cases:
        heartbeat(progress)
        solved.append(replace(case, field=case.field or typed.solver.field(case)))
    return tuple(solved)


def balanced_cases(problem: Problem) -> Loads:
    """Every design case with its reactions, and with the export's field where that can be used.

    Whatever is recovered from an export is first written as typed loads, so that all cases are built in one way.
    """
    given = problem.loading
    require_on_concrete(given, problem.region)
    require_sound_supports(problem)
    problem, fields, factors, notes = _to_be_designed(problem)
    whole = _wholly_typed(problem)
    if problem.tendons and fields.keys() - whole:
        raise InputError(
            "an export's loads may hold the prestress already, so [[tendons]] cannot be added to them",
            remedy="Type the loads and supports of every case as well, or leave the export out.",
        )
    needed = [field for name, field in fields.items() if name not in whole]
    recovered = exported_loads(needed, problem) if needed else []
    if isinstance(recovered, WallLoads):
        return _of_a_wall(recovered, problem, fields, notes)
    if recovered:
        problem, recovery_notes = _completed(problem, recovered, whole)
        notes += recovery_notes
    typed = TypedLoads(problem)
    cases, statics_notes = typed.cases(factors)

    exported, comparisons = _exported_fields(factors, fields), []
    # Smeared loads are the export's own nodal forces, so there is nothing to compare.
    if (given.supports or typed_case_names(given)) and not _is_built_in(given):
        comparisons = _comparisons(cases, exported, recovered, problem)
    if unseen := _not_compared(whole, factors, exported, fields):
        comparisons += _comparisons(typed.cases({name: {name: 1.0} for name in unseen})[0], fields, (), problem)
    for comparison in comparisons:
        if not comparison.field_is_usable:
            exported.pop(comparison.case, None)
    cases = [replace(case, field=exported.get(case.name)) for case in cases]

    notes += [
        *disagreements(comparisons),
        *statics_notes,
        *remarks(cases, problem.region, built_in=_is_built_in(given)),
    ]
    notes += joint_notes(cases, problem, code_for(problem))
    if fields and (solved := [case.name for case in cases if case.name not in exported]):
        notes.append(Note("info", f"The field of {wording.listed(solved)} is solved here, not taken from the export."))
    topics = findings.recovery_topics(recovered, cases, problem.loading) if recovered else []
    topics += [comparison_topic(comparisons)] if comparisons else []
    return Loads(tuple(cases), problem.loading, tuple(notes), tuple(topics), problem.region.cuts)


def _is_built_in(loading: Loading) -> bool:
    return not loading.supports and any(load.action.smeared for load in loading.loads)


def _to_be_designed(problem: Problem) -> tuple[Problem, dict[str, StressField], dict[str, Factors], list[Note]]:
    """The problem with its final combinations, the export's fields, each design case's factors, and notes."""
    given = problem.loading
    fields, factors, notes = matched(given, problem.fields)
    if problem.tendons:
        factors = factors or {DEFAULT_CASE: {DEFAULT_CASE: 1.0}}
        require_sound(problem, factors)
    if not factors:
        raise InputError(
            "there are no loads",
            remedy="Give [[loads]] and [[supports]], or an FE export under [field], in a project file, which "
            "`stm-bridge init FILE` starts for you; or draw them on the layer STM-LOADS.",
            key=("loads",),
        )
    if given.combinations and not typed_case_names(given):
        # The sum of the fields gives one clean set of actions, where each case would give its own.
        fields = _exported_fields(factors, fields)
        factors = {name: {name: 1.0} for name in factors}
        problem = replace(problem, loading=replace(given, combinations={}))
    elif given.combinations:
        problem = replace(problem, loading=replace(given, combinations=factors))
    return problem, fields, factors, notes


def _comparisons(
    cases: Sequence[LoadCase], exported: Mapping[str, StressField], recovered: Sequence[Recovered], problem: Problem
) -> list[Comparison]:
    known = {} if problem.loading.combinations else {found.case.name: found for found in recovered}
    return [
        compared(case, known.get(case.name) or recover(exported[case.name], problem), problem.loading)
        for case in cases
        if case.name in exported
    ]


def _not_compared(
    typed: Collection[str], factors: Mapping[str, Factors], exported: Collection[str], fields: Collection[str]
) -> list[str]:
    """The typed cases that the export has too, and that are used only where it has no field to compare with."""
    users = {case: {name for name, each in factors.items() if each.get(case)} for case in fields if case in typed}
    return [case for case, names in users.items() if names and names.isdisjoint(exported)]


def _wholly_typed(problem: Problem) -> set[str]:
    """The cases that need nothing from an export: they have typed loads, and supports or a balance of their own."""
    loading, typed = problem.loading, TypedLoads(problem)
    loaded = set(loading.loaded_cases)
    cases = (typed.applied(name, {name: 1.0}) for name in loaded)
    return {
        case.name
        for case in cases
        if loading.supports or balance.error(case.actions, case.body_force, problem.region) <= ROUNDING
    }


def _of_a_wall(found: WallLoads, problem: Problem, fields: Mapping[str, StressField], notes: Sequence[Note]) -> Loads:
    loads = tuple(Load(case.name, action) for case in found.cases for action in case.actions)
    body_forces = {case.name: pair(case.body_force) for case in found.cases if any(case.body_force)}
    loading = replace(problem.loading, loads=loads, body_forces=body_forces)
    problem = _with_loading(problem, loading, found.source)
    cases = tuple(replace(case, field=fields[case.name]) for case in found.cases)
    notes = (*notes, *statements.load_notes(found), *remarks(cases, problem.region, built_in=True))
    notes += tuple(joint_notes(cases, problem, code_for(problem)))
    return Loads(cases, loading, notes, tuple(statements.load_topics(found)), problem.region.cuts)


def _completed(problem: Problem, recovered: Sequence[Recovered], whole: set[str]) -> tuple[Problem, list[Note]]:
    """The problem with the recovered loads typed into it, and with a window's edges as cuts."""
    for found in recovered:
        findings.require_explained(found)
    notes = findings.recovery_notes(recovered)
    if whole:
        names = wording.listed(found.case.name for found in recovered)
        text = f"The export's {names} matches no typed case, and is designed as well, with recovered loads."
        notes.append(Note("warning", text, prominent=True))
    return _with_loading(problem, completed(recovered, problem, guess_supports=not whole), recovered[0].source), notes


def _with_loading(problem: Problem, loading: Loading, source: FieldForces) -> Problem:
    known = {frozenset(cut) for cut in problem.region.cuts}
    cuts = tuple(cut for cut in source.cuts if frozenset(cut) not in known)
    region = replace(problem.region, cuts=problem.region.cuts + cuts) if cuts else problem.region
    if source.region.openings != region.openings:
        require_on_concrete(loading, region)  # the export may have a load where the concrete has a hole
    return replace(problem, region=region, loading=loading)


def _exported_fields(factors: Mapping[str, Factors], fields: Mapping[str, StressField]) -> dict[str, StressField]:
    """The field of each design case that the export holds all of."""
    used = {name: {case: factor for case, factor in each.items() if factor} for name, each in factors.items()}
    return {name: combined_field(name, each, fields) for name, each in used.items() if each.keys() <= fields.keys()}
