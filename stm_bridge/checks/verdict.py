"""Every check of a design, with what was assumed and what was left out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..codes.interface import Code
from ..errors import InputError
from ..model.cage import Cage
from ..model.check_kinds import CheckKind
from ..model.checks import Check
from ..model.design import CaseModel
from ..model.notes import Note, Topic
from ..model.problem import Problem
from ..rebar.sections import PlacedBars
from . import bars, chords, flanges, joints, service, statements
from .bands import sized_on_bars
from .buckling import review as buckling
from .concrete.bare_bearings import bare_bearing_checks
from .concrete.review import ConcreteReview
from .cutting import CageBars

_MESH_KINDS = (CheckKind.LEAST_MESH, CheckKind.MESH_SPACING)


@dataclass(frozen=True)
class Verdict:
    """The cases with their checks, and the checks that belong to no one case."""

    cases: tuple[CaseModel, ...]
    checks: tuple[Check, ...]
    not_checked: tuple[str, ...]
    notes: tuple[Note, ...]
    topics: tuple[Topic, ...]


def verify(cases: Sequence[CaseModel], cage: Cage, problem: Problem, code: Code) -> Verdict:
    """Check the concrete, the bars as placed, buckling and, where asked, the behaviour in service."""
    _require_known_ties(cases, problem)
    placed = bars.placed_bars(cage, problem, code)
    cage_checks = bars.cage_checks(placed, cases)
    code = as_reinforced(code, cage_checks)
    checked = tuple(checked_case(case, placed, problem, code) for case in cases)
    checks = [*cage_checks, *(check for case in checked for check in case.checks)]
    return Verdict(
        checked,
        cage_checks,
        statements.not_checked(checked, cage, problem),
        (*buckling.notes(checked, problem), *code.notes, *statements.notes(checks, problem)),
        service.topics(checked, placed, problem, code),
    )


def as_reinforced(code: Code, cage_checks: Sequence[Check]) -> Code:
    """The code, without the strengths that depend on a least mesh if the cage lacks it."""
    has_grid = all(check.passes for check in cage_checks if check.kind in _MESH_KINDS)
    return code if has_grid else code.without_grid()


def checked_case(case: CaseModel, placed: PlacedBars, problem: Problem, code: Code) -> CaseModel:
    """The case with its checks. Its demands are found afresh, as the concrete's limits rest on them."""
    cage = Cage(placed.sets)
    sized, crossing = sized_on_bars(case, placed, problem, code), CageBars(cage, problem, code)
    concrete = ConcreteReview(sized)
    case = replace(case, demands=concrete.demands())
    on_bars = bars.case_checks(case, placed)
    case = replace(
        case,
        checks=(
            *concrete.checks(),
            *concrete.section_checks(case.load_case),
            *(() if case.truss.members else bare_bearing_checks(case.load_case, problem, code)),
            *joints.bearing_checks(case.load_case, problem),
            *joints.starter_checks(case.load_case, cage, problem, code),
            *on_bars,
        ),
    )
    further = (
        *flanges.checks(sized, crossing),
        *chords.checks(case, crossing),
        *buckling.checks(case, cage, problem, code),
        *service.checks(case, placed, problem, code),
    )
    return replace(case, checks=(*case.checks, *further))


def _require_known_ties(cases: Sequence[CaseModel], problem: Problem) -> None:
    ties = sorted({tie.id for case in cases for tie in case.truss.ties})
    for name in problem.checks.concrete_ties:
        if name not in ties:
            remedy = f"The ties are {', '.join(ties) or 'none'}."
            raise InputError(f'"{name}" is not a tie of the model', remedy=remedy, place="[checks] concrete_ties")
