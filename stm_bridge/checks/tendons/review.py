"""The checks of the tendons themselves."""

from collections.abc import Iterator, Sequence

import shapely
from shapely.ops import substring

from ...codes import sources
from ...codes.interface import Code
from ...loads.tendons.actions import named
from ...loads.tendons.course import Course
from ...model.check_kinds import CheckKind
from ...model.checks import Check
from ...model.design import Design
from ...model.findings import Findings
from ...model.problem import Problem
from ...model.tendons import Tendon
from . import statements
from .ties import Help, helps, taken
from .topics import topics

# The share of a tendon's length, at each end, that is left out of the check of cover at the most.
_NEAR_AN_ANCHOR = 1 / 3


def review(design: Design, code: Code) -> Findings:
    """What a design with tendons has besides the checks of its models and bars."""
    problem, tendons = design.problem, named(design.problem)
    if not tendons:
        return Findings()
    found = {case.name: helps(case.truss, problem, code) for case in design.cases}
    checks = {case.name: tuple(_tie_checks(found[case.name])) for case in design.cases}
    checks[""] = tuple(
        check for tendon in tendons for check in (_jack_check(tendon, code), _cover_check(tendon, problem))
    )
    notes, unchecked = statements.notes(problem, design.load_cases, code), statements.not_checked(problem)
    return Findings(checks, topics(problem, found), tuple(notes), tuple(unchecked))


def _tie_checks(found: Sequence[Help]) -> Iterator[Check]:
    for one in found:
        force = taken(one, found)
        formula = (
            f"γp P + T_p = {one.prestress:.1f} kN + {force:.1f} kN of the tie's {one.tie.force:.1f} kN; "
            f"A_p f_py/γs = {one.strength:.1f} kN"
        )
        title, clause = f"Bonded tendon {one.tendon} as part of the tie", sources.TENDON_AS_A_TIE
        yield Check(one.tie.id, CheckKind.TENDON, title, clause, one.prestress + force, one.strength, "kN", formula)


def _jack_check(tendon: Tendon, code: Code) -> Check:
    stress, limit = 1e3 * tendon.force / tendon.area, code.jack_stress(tendon.strength)
    return Check(
        tendon.name, CheckKind.TENDON, "Stress at the jack", limit.clause, stress, limit.value, "MPa",
        f"{tendon.force:.1f} kN / {tendon.area:.0f} mm² = {stress:.1f} MPa; {limit.formula}",
        "Use more strands, or less force.", verified=limit.verified,
    )  # fmt: skip


def _cover_check(tendon: Tendon, problem: Problem) -> Check:
    """Clear of its anchors. Ducts that meet in the plane lie side by side across the thickness."""
    line, region, duct = Course.of(tendon).line, problem.region, tendon.duct or 0.0
    clear_of_anchors = min(tendon.plate + problem.cover + duct / 2, _NEAR_AN_ANCHOR * line.length)
    between = substring(line, clear_of_anchors, line.length - clear_of_anchors)
    abreast = sum(
        other.duct
        for other in problem.tendons
        if other.duct and between.distance(Course.of(other).line) < (duct + other.duct) / 2
    )
    thickness = float(region.thickness_at(shapely.get_coordinates(between.segmentize(problem.cover))).min())
    cover = min(float(shapely.distance(between, region.polygon.boundary)) - duct / 2, (thickness - abreast) / 2)
    return Check(
        tendon.name, CheckKind.COVER, "Cover to the duct", "[design] cover", problem.cover, cover, "mm",
        f"{cover:.0f} mm from the duct to the nearest face, with {abreast:.0f} mm of ducts across the thickness",
        "Move the tendon away from the edge, or from the other tendons.",
    )  # fmt: skip
