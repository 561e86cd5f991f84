"""That a truss is one that concrete can form: inside it, with no struts crossing and no small angles."""

from collections.abc import Iterator
from dataclasses import replace

from ...codes import sources
from ...codes.interface import ANGLE_ROUNDING, Code, Rule
from ...model.check_kinds import CheckKind
from ...model.checks import Check
from ...model.problem import Problem
from ...truss.sizing.joints import Model
from ..comparisons import least_check

ADVISED_ANGLE = 25.0


def layout_checks(model: Model) -> Iterator[Check]:
    """A failing check for each fault, or one that passes for each kind of fault that there is none of."""
    for title, kind, faults in (
        ("Members inside the concrete", CheckKind.MEMBER_POSITION, list(_outside(model))),
        ("Struts meet only at nodes, and no members overlap", CheckKind.CROSSING, list(_crossings(model))),
    ):
        for subject, fault, remedy in faults:
            yield Check(subject, kind, title, sources.SOUND_MODEL, 1, 0, "", fault, remedy)
        if not faults:
            yield Check(
                "model", kind, title, sources.SOUND_MODEL, 0, 0, "", f"none of {len(model.lines)} members is at fault"
            )
    yield from _angles(model)
    carrying = {line.member.id for line in model.lines}
    for member in model.truss.members:
        if member.id not in carrying:
            yield idle_check(member.id)


def idle_check(member: str) -> Check:
    """Stands for a member with no force, so that every member is the subject of a check."""
    return Check(
        member, CheckKind.IDLE_MEMBER, "Carries no force in this case", sources.SOUND_MODEL, 0, 0, "kN", "0 kN"
    )


def _outside(model: Model) -> Iterator[tuple[str, str, str]]:
    for member, length in model.outside.items():
        fault = f"{length:.0f} mm of {member} lies in an opening or outside the outline"
        yield member, fault, "Move its nodes, or lead the force round with more members."


def _crossings(model: Model) -> Iterator[tuple[str, str, str]]:
    for one, other in model.meetings.crossing:
        if not one.member.is_tie and not other.member.is_tie:
            yield one.member.id, f"{one.member.id} crosses {other.member.id}", "Put a node where they cross."
    for one, other in model.meetings.overlapping:
        fault = f"{one.member.id} and {other.member.id} lie on one another"
        yield one.member.id, fault, "Split the longer at the other's nodes, and keep one member on each stretch."


def _angles(model: Model) -> Iterator[Check]:
    """The least of all, and any other that fails."""
    joints = sorted((j for j in model.joints.values() if j.struts and j.ties), key=lambda joint: joint.angle)
    checks = [angle_check(joint.id, joint.angle, model.problem, model.code) for joint in joints]
    yield from checks[:1]
    yield from (check for check in checks[1:] if not check.passes)


def angle_check(node: str, angle: float, problem: Problem, code: Code) -> Check:
    """The least angle between a strut and a tie at a node: the code's, or else as advice."""
    least = code.least_angle()
    if not least.value:
        least = Rule(
            min(problem.layout.least_angle, ADVISED_ANGLE), "[layout] least_angle; the code sets none", advice=True
        )
    remedy = "Steepen the strut: deepen the truss, or add a panel with a hanger."
    check = least_check(
        node, CheckKind.ANGLE, "Least angle between a strut and a tie", least, angle + ANGLE_ROUNDING, "°", remedy
    )
    return replace(check, formula=f"{angle:.1f}° at {node}, at least {least.value:g}°")
