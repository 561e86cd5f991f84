"""The checks of combinations that have no truss of their own. The stress field proves their strength.

What a stress field does not see is checked here: joints by statics, and the rest against the cases that have a truss.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..codes.interface import Code, Rule
from ..loads.governing import Measure, Severity
from ..loads.joints import greatest_starter_needs
from ..loads.whole_sections import WholeSections
from ..model import wording
from ..model.actions import LoadCase
from ..model.cage import Cage
from ..model.check_kinds import CheckKind
from ..model.checks import Check
from ..model.design import CaseModel
from ..model.findings import Findings
from ..model.notes import Note
from ..model.problem import Problem
from . import joints
from .buckling import review as buckling
from .comparisons import least_check
from .cutting import CageBars, cuts_through

# Each measure, and the checks of a truss that grow in proportion to it.
_COMPARED: tuple[tuple[Measure, CheckKind], ...] = (("shear", CheckKind.SHEAR_LIMIT), ("bearing", CheckKind.BEARING))
# In mm: a floor's joint lies this far above its level, clear of the floor's own loads.
_ABOVE = 1.0
_ROUNDING = 1e-6
_MODEL_IT = "Give this case a model of its own, or run `stm-bridge design` to have new models made."


def findings(cases: Sequence[CaseModel], cage: Cage, problem: Problem, code: Code) -> Findings:
    """For those of the cases that have no truss, beside others that have one and are checked."""
    modelled = [case for case in cases if case.truss.members]
    further = [case.load_case for case in cases if not case.truss.members]
    if not (modelled and further):
        return Findings()
    found = [(case.name, check) for case in further for check in joints.bearing_checks(case, problem)]
    names, every = {case.name for case in further}, [case.load_case for case in cases]
    needs = greatest_starter_needs(every, problem, code)
    found += [(case, joints.starter_check(need, cage, problem, code)) for case, need in needs if case in names]
    severity = Severity.of(every, problem)
    found += [*_floor_joints(further, cage, problem, code), *_compared(severity, modelled)]
    found += _buckling(severity, modelled, cage, problem, code)
    text = (
        f"Of {len(cases)} combinations, {wording.listed(case.name for case in modelled)} govern, and have a truss. The "
        f"other {len(further)} are proved by the stress field, with no truss."
    )
    return Findings(_by_case(found), notes=(Note("info", text, prominent=True, lasting=False),))


def _by_case(found: Sequence[tuple[str, Check]]) -> dict[str, tuple[Check, ...]]:
    """What fails stays with its case. Of the rest, the worst under each title stands for all, and names its case."""
    checks: dict[str, tuple[Check, ...]] = {}
    worst: dict[str, Check] = {}
    for case, check in sorted(found, key=lambda pair: pair[1].utilisation):
        if check.passes:
            worst[check.title] = replace(check, title=f"{check.title}, in {case}")
        else:
            checks[case] = (*checks.get(case, ()), check)
    return checks | {"": tuple(worst.values())}


def _compared(severity: Severity, modelled: Sequence[CaseModel]) -> Iterator[tuple[str, Check]]:
    for measure, kind in _COMPARED:
        alike = [check for case in modelled for check in case.checks if check.kind == kind]
        worst = max(alike, key=lambda check: check.utilisation, default=None)
        for name, excess in severity.excess(measure, [case.name for case in modelled]).items():
            if worst and worst.passes and excess > 1:
                formula = (
                    f"its {measure} is up to {excess:.2f} times that of the cases with a truss, whose worst utilisation"
                    f" is {worst.utilisation:.2f}: {excess:.2f} × {worst.utilisation:.2f}"
                )
                title, used = f"{kind.capitalize()}, by comparison", excess * worst.utilisation
                yield name, Check("Region", kind, title, worst.clause, used, 1.0, "", formula, _MODEL_IT)


def _buckling(
    severity: Severity, modelled: Sequence[CaseModel], cage: Cage, problem: Problem, code: Code
) -> Iterator[tuple[str, Check]]:
    """The trusses are checked again, raised to the most compressed case. A slender wall minds even a slight stress."""
    excesses = severity.excess("compression", [case.name for case in modelled], counts_slight=True)
    name, excess = max(excesses.items(), key=lambda pair: pair[1])
    if excess <= 1 + _ROUNDING:
        return
    raised = (check for case in modelled for check in buckling.checks(case.scaled(excess), cage, problem, code))
    if worst := max(
        raised, key=lambda check: (not check.passes, check.is_of_strength, check.utilisation), default=None
    ):
        formula = f"its compression is up to {excess:.2f} times that of the cases with a truss; {worst.formula}"
        yield name, replace(worst, title=f"{worst.kind.capitalize()}, by comparison", formula=formula, remedy=_MODEL_IT)


def _floor_joints(cases: Sequence[LoadCase], cage: Cage, problem: Problem, code: Code) -> Iterator[tuple[str, Check]]:
    """Sliding of the whole wall on each floor's joint, in the case that needs the most bars across it."""
    region, friction, stress = problem.region, code.joint_friction(), code.transverse_stress().value
    _, bottom, _, top = region.polygon.bounds
    levels = [level + _ABOVE for level in region.floors if bottom < level < top - _ABOVE]
    if not levels:
        return
    forces = WholeSections(region, np.ones(len(levels), int), np.array(levels)).of_cases(cases)
    bars = CageBars(cage, problem, code)
    shears, pressures = np.abs(forces[..., 0]), -forces[..., 1]
    clamping = shears / friction.coefficient - friction.pressure_share * pressures.clip(0) - pressures.clip(max=0)
    for place, (level, worst) in enumerate(zip(levels, clamping.argmax(axis=0), strict=True)):
        if clamping[worst, place] > 0:
            given = sum(float(bars.across(cut).areas.sum()) for cut in cuts_through(region.polygon, 1, level))
            formula = (
                f"(V/μ − N) / f = ({shears[worst, place]:.1f} kN / {friction.coefficient:g} −"
                f" {friction.pressure_share:g} × {pressures[worst, place]:.1f} kN) / {stress:.1f} MPa"
            )
            least = Rule(1e3 * float(clamping[worst, place]) / stress, friction.clause, formula)
            title = f"Bars across the floor at {level - _ABOVE:.0f} mm"
            yield cases[worst].name, least_check("Region", CheckKind.JOINT, title, least, given, "mm²", _MODEL_IT)
