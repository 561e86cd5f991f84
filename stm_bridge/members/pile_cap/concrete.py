"""The checks of a truss in space that need no bars: bearings, nodes, struts, angles and positions."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import shapely

from ...checks.comparisons import area_check
from ...checks.concrete.layout import angle_check, idle_check
from ...checks.concrete.strengths import NodeState, has_thrust_on_its_back, node_limit, strut_limit
from ...codes.interface import Code, FaceKind, Rule, StrutState
from ...codes.sources import SOUND_MODEL
from ...model.actions import Action, LoadCase
from ...model.check_kinds import CheckKind
from ...model.checks import Check
from ...model.problem import Problem
from ...model.truss import Member, Truss
from .cap import SAME_MM
from .given import ON_LINE_MM
from .nodes import Arm, NodeBlock, blocks_of
from .patches import area_of, is_shear, sides_of

_REMEDY = (
    "Deepen the cap, enlarge the column or the piles, move the node further from the face, or use stronger concrete."
)


def concrete_checks(truss: Truss, case: LoadCase, problem: Problem, code: Code) -> list[Check]:
    """No bars cross a cap's struts, so they have the strength of concrete with no distributed steel."""
    blocks, code = blocks_of(truss, case, problem), code.for_pile_caps()
    return [
        *(check for block in blocks.values() for check in _position_checks(block)),
        *(check for block in blocks.values() for check in _node_checks(block, code)),
        *(check for strut in truss.struts for check in _strut_checks(strut, blocks, code)),
        *(_angle_check(block, code) for block in blocks.values() if block.struts and block.ties),
        *(idle_check(member.id) for member in truss.members if not member.force),
    ]


def _stress_check(
    subject: str, kind: CheckKind, title: str, force: float, area: float, limit: Rule, working: str
) -> Check:
    return area_check(subject, kind, title, force=force, area=area, working=working, limit=limit, remedy=_REMEDY)


def _position_checks(block: NodeBlock) -> Iterator[Check]:
    name, (x, y, z), region = block.node.id, block.node.position, block.problem.region
    outside = max(float(region.polygon.distance(shapely.Point(x, y))), -z, z - region.thickness, 0.0)
    yield Check(
        name, CheckKind.MEMBER_POSITION, "Node inside the concrete", SOUND_MODEL, outside, SAME_MM, "mm",
        f"it is {outside:.0f} mm outside", f"Move {name} into the cap.",
    )  # fmt: skip
    for action in block.actions:
        aside = math.dist(action.centre[:2], (x, y))
        if aside > SAME_MM and not is_shear(action):
            yield Check(
                name, CheckKind.LOAD_POSITION, f"Node on the line of {action.name}", SOUND_MODEL, aside, ON_LINE_MM,
                "mm", f"it is {aside:.0f} mm aside",
                f"Put a node at ({action.centre[0]:.0f}, {action.centre[1]:.0f}) mm.",
            )  # fmt: skip


def _state(block: NodeBlock) -> NodeState:
    return NodeState(block.node.id, block.kind, block.angle, block.spread if block.bearings else None)


def _at_least_triaxial(limit: Rule, face: FaceKind, block: NodeBlock, code: Code) -> Rule:
    """Under a column, struts that run out both ways press the node from all sides, and the ties hold their thrust."""
    raised = code.triaxial_stress(face, spread=block.spread, pressure=block.pressure) if block.pressure else None
    return raised if raised and raised.value > limit.value else limit


def _size_of(bearing: Action) -> str:
    return f"{bearing.length:.0f} mm " + ("round" if bearing.round else f"× {bearing.breadth:.0f} mm")


def _face_working(block: NodeBlock, strut: Arm) -> str:
    arm = block.as_checked(strut)
    sizes = f"θ = {arm.slope:.1f}°, b = {block.breadth(arm):.0f} mm, u = {block.height:.0f} mm"
    return f"its share of A sin θ + b u cos θ{'' if arm is strut else ' for the resultant'}, with {sizes}"


def _node_checks(block: NodeBlock, code: Code) -> Iterator[Check]:
    name, kind = block.node.id, block.kind

    def limit(face: FaceKind) -> Rule:
        return _at_least_triaxial(node_limit(_state(block), face, code), face, block, code)

    for bearing in block.bearings:
        title = f"Bearing {bearing.name} on a {kind} node"
        yield _stress_check(
            name, CheckKind.BEARING, title, abs(bearing.force[2]), area_of(bearing), limit("bearing"), _size_of(bearing)
        )
    for strut in block.struts:
        title, face = f"Face of a {kind} node to {strut.member.id}", block.face(strut)
        working = _face_working(block, strut)
        check = _stress_check(name, CheckKind.NODE, title, strut.force, face, limit("strut"), working)
        yield replace(check, member=strut.member.id)
    thrusts = [strut for strut in block.struts if block.breadth(strut)]
    if thrusts and (not block.ties or has_thrust_on_its_back(block.problem, code)):
        strut = max(thrusts, key=lambda arm: arm.force * arm.run / block.breadth(arm))
        title, size = (
            f"Vertical section through a {kind} node",
            f"{block.breadth(strut):.0f} mm × {block.height:.0f} mm",
        )
        area = block.breadth(strut) * block.height
        yield _stress_check(name, CheckKind.NODE, title, strut.force * strut.run, area, limit("back"), size)


def _strut_checks(strut: Member, blocks: Mapping[str, NodeBlock], code: Code) -> Iterator[Check]:
    """The concrete is uncracked only at a node with no tie.

    Half way along, a strut has the mean of its ends' sections; but the lesser where one is a node with no outer force,
    whose size is only nominal. A column that counts on its node being triaxial must not split the cap.
    """
    ends = [(blocks[end], next(a for a in blocks[end].struts if a.member is strut)) for end in (strut.start, strut.end)]
    slope = None if ends[0][1].is_level else ends[0][1].slope
    angle = min((block.angle for block, _ in ends if block.ties), default=slope)
    for block, arm in ends:
        limit = strut_limit(StrutState(block.kind != "CCC", angle=angle), _state(block), code).plain
        limit = _at_least_triaxial(limit, "strut", block, code)
        title = f"Strut at {block.node.id}"
        yield _stress_check(
            strut.id, CheckKind.STRUT, title, arm.force, block.face(arm), limit, _face_working(block, arm)
        )
    cracked = StrutState(cracked=True, angle=angle)
    limit = min((strut_limit(cracked, _state(block), code).plain for block, _ in ends), key=lambda rule: rule.value)
    faces, is_sized = [block.face(arm) for block, arm in ends], all(block.plumb for block, _ in ends)
    area, which = (sum(faces) / 2, "the mean") if is_sized else (min(faces), "the lesser")
    half_way = _stress_check(
        strut.id, CheckKind.STRUT, "Strut half way along", -strut.force, area, limit, f"{which} of its ends"
    )
    top = max((block for block, _ in ends), key=lambda block: block.pressure)
    splitting = _splitting_check(strut, top, code) if top.pressure else None
    if splitting is None:
        yield half_way
        return
    # A strut that runs straight to a pile has plain concrete all round it, and its splitting is what tests show.
    to_a_pile = all(block.bearings for block, _ in ends)
    if splitting.demand > code.node_stress(top.kind, "bearing", top.angle).value:
        yield from (splitting,) if to_a_pile else (splitting, half_way)
    else:
        yield min(half_way, splitting, key=lambda check: check.utilisation) if to_a_pile else half_way


def _splitting_check(strut: Member, block: NodeBlock, code: Code) -> Check | None:
    bearing = max(block.bearings, key=lambda action: abs(action.force[2]) / area_of(action))
    # The struts of a column are taken as one, twice as high as the truss.
    slenderness = 2 * block.least_drop / max(sides_of(bearing))
    limit = code.splitting_stress(spread=block.spread, slenderness=slenderness)
    if limit is None:
        return None
    title, force = f"Splitting, by the stress under {bearing.name}", abs(bearing.force[2])
    return _stress_check(strut.id, CheckKind.STRUT, title, force, area_of(bearing), limit, _size_of(bearing))


def _angle_check(block: NodeBlock, code: Code) -> Check:
    check = angle_check(block.node.id, block.angle, block.problem, code)
    return replace(check, remedy="Deepen the cap, or design it as a slab in bending and shear.")
