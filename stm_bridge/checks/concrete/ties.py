"""That a tie lies where bars can, or that plain concrete carries it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ...codes import sources
from ...codes.interface import Rule
from ...geometry.surroundings import LEAST_WIDTH
from ...model.check_kinds import CheckKind
from ...model.checks import Check
from ...truss.sizing.joints import Model
from ...truss.sizing.lines import MemberLine
from ...truss.sizing.tie_bands import usable_sizes
from ...truss.sizing.ties import room_of
from ..comparisons import least_check, stress_check
from ..cutting import thickness_along


def tie_checks(model: Model, widths: Mapping[str, float]) -> Iterator[Check]:
    """That bars can lie on each tie's axis, or that the concrete can do without them."""
    problem = model.problem
    smallest = usable_sizes(problem)[0].diameter
    formula = f"the cover and half the smallest bar allowed, {problem.cover:.0f} mm + {smallest:g} mm / 2"
    least = Rule(problem.cover + smallest / 2, sources.TIE_IN_CONCRETE, formula)
    for tie in model.ties:
        if tie.member.id in problem.checks.concrete_ties:
            yield _concrete_tie_check(tie, widths[tie.member.id], model)
            continue
        title, remedy = "Tie's axis inside the cover", "Move the tie away from the edge, to the centroid of its bars."
        yield least_check(tie.member.id, CheckKind.TIE_POSITION, title, least, room_of(tie, model) / 2, "mm", remedy)


def _concrete_tie_check(tie: MemberLine, width: float, model: Model) -> Check:
    """Schlaich et al. 4.5: the section must hold with a failure zone of 4 d_g², and at least a tenth of it, lost."""
    limit = model.code.concrete_tie_stress()
    assert limit is not None, "a code with no concrete ties refuses the option"
    thickness = thickness_along(tie.start, tie.end, model.problem.region)
    lost = max(4 * model.problem.detailing.aggregate**2 / thickness, width / 10)
    crossing = [a if b is tie else b for a, b in model.meetings.crossing if tie in (a, b)]
    struts = [line for line in crossing if not line.member.is_tie]
    if struts:
        # With compression across it, the strength falls; the crossing strut may be at its limit, so half is taken.
        formula = f"{limit.formula}, halved as {struts[0].member.id} crosses it"
        limit = replace(limit, value=limit.value / 2, formula=formula, verified=False)
    return stress_check(
        tie.member.id,
        CheckKind.CONCRETE_TIE,
        "Concrete tie, less a failure zone",
        force=tie.force,
        width=max(width - lost, LEAST_WIDTH),
        breadth=thickness,
        limit=limit,
        remedy="Widen the tie, or take it out of concrete_ties so that it is given bars.",
    )
