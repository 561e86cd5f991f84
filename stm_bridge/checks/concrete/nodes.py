"""The stress on each face of a nodal zone, and on a section through it."""

import math
from dataclasses import replace

from ...geometry.plane import component, heading
from ...geometry.surroundings import LEAST_WIDTH
from ...model.checks import Check
from ...truss.sizing.bearings import Bearing
from ...truss.sizing.joints import Joint
from ...truss.sizing.lines import MemberLine
from ...truss.sizing.node_kinds import IN_LINE
from ...truss.sizing.nodes import Zone
from .column_bars import ColumnBars
from .strengths import NodeState, face_check, has_thrust_on_its_back

# A section is listed only where it is this many times worse than every face, and not by rounding.
_NOTICEABLY = 1.001
_STRONGER = "or use a thicker region or stronger concrete."


def node_state(joint: Joint) -> NodeState:
    """What the code's limits at a joint depend on."""
    return NodeState(joint.id, joint.kind, joint.angle, min((plate.spread for plate in joint.plates), default=None))


def node_remedy(joint: Joint) -> str:
    """How to give a node more concrete."""
    longer = "lengthen the bearing, " if joint.plates else ""
    wider = "spread the tie's bars over a wider band, " if joint.ties else ""
    return f"Move {joint.id} further from the edge and from other nodes, {longer}{wider}{_STRONGER}"


def node_checks(zone: Zone, bars: ColumnBars) -> list[Check]:
    """Every bearing, every strut's face, and a section through the zone where that is worse than they are."""
    joint, node = zone.joint, node_state(zone.joint)
    checks = []
    for bearing in (each for each in joint.bearings if not each.pulls):
        check = _bearing_check(zone, node, bearing)
        checks.append(bars.credited(check, bearing.inward, joint) if bearing.on_cut else check)
    checks += [bars.credited(_strut_face_check(zone, node, strut), strut.direction, joint) for strut in joint.struts]
    sections = (bars.credited(_section_check(zone, node, k), zone.axes[k], joint) for k in (0, 1))
    section = max(sections, key=lambda check: check.utilisation)
    if all(section.utilisation > _NOTICEABLY * check.utilisation for check in checks):
        checks.append(section)
    return checks


def _bearing_check(zone: Zone, node: NodeState, bearing: Bearing) -> Check:
    length = zone.joint.centred_length(bearing)
    off_centre = "Centre the node on the bearing, lengthen" if length < bearing.length - LEAST_WIDTH else "Lengthen"
    return face_check(
        replace(node, spread=bearing.spread if bearing.singular else None),
        "bearing",
        f"{'Cut edge' if bearing.on_cut else 'Bearing'} {bearing.action.name} on a {node.kind} node",
        zone.model.code,
        force=bearing.intensity * bearing.length,
        width=length,
        breadth=bearing.breadth,
        remedy=f"{off_centre} the bearing, {_STRONGER}",
    )


def _strut_face_check(zone: Zone, node: NodeState, strut: MemberLine) -> Check:
    is_chord = any(abs(component(strut.direction, plate.inward)) < IN_LINE for plate in zone.joint.plates)
    check = face_check(
        node,
        "back" if is_chord else "strut",
        f"Face of a {node.kind} node to {strut.member.id}",
        zone.model.code,
        force=-strut.force,
        width=zone.strut_widths[strut.member.id],
        breadth=zone.breadth,
        remedy=node_remedy(zone.joint),
    )
    return replace(check, formula=f"{face_working(zone, strut)}; {check.formula}", member=strut.member.id)


def face_working(zone: Zone, strut: MemberLine) -> str:
    """How wide a strut is at a zone: of each of the zone's two sections, it has its share of the force across it."""
    width, face = zone.strut_widths[strut.member.id], zone.face_width(strut)
    slope = math.degrees(math.asin(min(1.0, abs(component(strut.direction, zone.axes[1])))))
    shares = zone.shares(strut.force * strut.direction)
    terms = [
        f"{abs(shares[k]):.3f} × {zone.extents[k]:.0f} mm × {function} {slope:.1f}°"
        for k, function in ((1, "sin"), (0, "cos"))
    ]
    narrowed = f", of which the edges leave {width:.0f} mm" if width < face - LEAST_WIDTH else ""
    return f"w = its shares of l sin θ + u cos θ = {' + '.join(terms)} = {face:.0f} mm{narrowed}"


def _section_check(zone: Zone, node: NodeState, k: int) -> Check:
    pushes, model = zone.pushes, zone.model
    if not has_thrust_on_its_back(model.problem, model.code):
        pushes = [push for push in pushes if not push.is_tie]
    return face_check(
        node,
        "back",
        f"Section through a {node.kind} node, normal to {math.degrees(heading(zone.axes[k])) % 180:.0f}°",
        model.code,
        force=min(zone.opposed(pushes, zone.axes[k])),
        width=zone.extents[k],
        breadth=zone.breadth,
        remedy=node_remedy(zone.joint),
    )
