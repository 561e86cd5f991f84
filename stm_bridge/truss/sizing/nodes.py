"""Nodal zones, and the width of each of their faces.

A zone is in one state of stress, with principal axes along and across its bearing, or else its main tie. Its length
and depth come from the bearings and tie bands, or, where those leave them free, from the concrete and the neighbouring
nodes. Each force takes a face in proportion to its components, with ties acting from behind. For three forces this is
the usual `l sin θ + u cos θ`; for more, it splits the bearing between the struts and combines those on one side.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import compress

from ...geometry.plane import (
    ORIGIN,
    RIGHT,
    across,
    component,
    heading,
    left,
    magnitude,
    pair,
    total,
)
from ...geometry.surroundings import JUST_INSIDE, LEAST_WIDTH
from ...model.quantities import Floats
from ...model.truss import Face, NodalZone
from .bearings import Bearing
from .joints import Joint, Model
from .lines import MemberLine
from .node_kinds import IN_LINE

# A band or a zone that would leave only a sliver of concrete beside it takes all that there is.
FILLS = 1.5
_NEGLIGIBLE = 1e-6
# A bearing or a tie sets the size of each section that it faces within this angle.
_FACING = math.cos(math.radians(60))
# A neighbour is in a zone's way within this angle of an axis: just over 45°, so that none escapes both.
_IN_THE_WAY = 46.0
# A zone that reaches into thinner concrete is sized again for that breadth, at most this often in all.
_SIZINGS = 3
# Of a strut's length, at each end.
_MOST_IN_A_ZONE = 0.2


@dataclass(frozen=True, eq=False)
class ZoneForce:
    """A force on a zone. A bearing or a tie fixes its `intensity`, in kN/mm, on a face with that `normal`."""

    of: str
    force: Floats
    intensity: float = 0.0
    normal: Floats | None = None
    is_tie: bool = False


class Zone:
    """One node's concrete. `extents[k]` is the size of the section that carries the forces along `axes[k]`."""

    def __init__(self, joint: Joint, model: Model, tie_widths: Mapping[str, float]) -> None:
        self.joint, self.model, self.tie_widths = joint, model, tie_widths
        self._inside = _off_the_edge(joint)
        first = _first_axis(joint)
        self.axes = (first, left(first))
        self.pushes = [*self._struts(), *self._bearings(), *self._anchored()]
        self.totals = [max(self.opposed(self.pushes, axis)) for axis in self.axes]
        at_node = model.space.breadth(self._inside, first, JUST_INSIDE)
        self.breadth = min([at_node, *(plate.breadth for plate in joint.plates)])
        for _ in range(_SIZINGS):
            self.extents = [self._extent(axis, force) for axis, force in zip(self.axes, self.totals, strict=True)]
            self.strut_widths = {strut.member.id: self._strut_width(strut) for strut in joint.struts}
            if (breadth := self._least_breadth()) > self.breadth - _NEGLIGIBLE:
                break
            self.breadth = breadth

    def _least_breadth(self) -> float:
        """Of the sections through the zone; a strut that runs on into thinner concrete has a neck there."""
        sections = zip(self.axes, self.extents, strict=True)
        return min(self.model.space.breadth(self._inside, axis, extent) for axis, extent in sections)

    def _struts(self) -> Iterator[ZoneForce]:
        for strut in self.joint.struts:
            force = -strut.thrust(self.joint.id)
            if plates := [plate for stub, plate in self.joint.stubs if stub is strut]:
                yield ZoneForce(
                    strut.member.id, force, max(self._intensity(plate) for plate in plates), plates[0].inward
                )
            else:
                yield ZoneForce(strut.member.id, force)

    def _bearings(self) -> Iterator[ZoneForce]:
        for bearing in self.joint.bearings:
            if not bearing.pulls:
                yield ZoneForce(bearing.action.name, bearing.force, self._intensity(bearing), bearing.inward)

    def _intensity(self, bearing: Bearing) -> float:
        intensity = bearing.intensity * bearing.length / self.joint.centred_length(bearing)
        # On a bearing that is mostly sheared, the normal force still has the whole length.
        return intensity * max(bearing.pressing, 0.0) / max(bearing.pressing, bearing.shear)

    def _anchored(self) -> Iterator[ZoneForce]:
        """Of ties and pulls in one line, only the difference is anchored in the node."""
        pulls = [
            (tie.member.id, tie.force * tie.leaving(self.joint.id), self.tie_widths[tie.member.id])
            for tie in self.joint.ties
        ]
        pulls += [(b.action.name, b.force, b.length) for b in self.joint.bearings if b.pulls]
        pulls.sort(key=lambda pull: -magnitude(pull[1]))
        while pulls:
            name, largest, width = pulls[0]
            direction = largest / magnitude(largest)
            in_line = [across(force, direction) <= IN_LINE * magnitude(force) for _, force, _ in pulls]
            force = total(force for _, force, _ in compress(pulls, in_line))
            pulls = [pull for pull, taken in zip(pulls, in_line, strict=True) if not taken]
            if magnitude(force) > _NEGLIGIBLE * magnitude(largest):
                yield ZoneForce(name, force, magnitude(force) / width, direction, is_tie=True)

    @staticmethod
    def opposed(pushes: list[ZoneForce], axis: Floats) -> tuple[float, float]:
        """The forces along an axis, and those against it."""
        components = [component(push.force, axis) for push in pushes]
        return sum(c for c in components if c > 0), -sum(c for c in components if c < 0)

    def _extent(self, axis: Floats, carried: float) -> float:
        """What the bearings and ties on either side give, with the rest of the force at an easy stress."""
        room = self.model.space.room(self._inside, axis)
        clear = self.model.clear_of_nodes(self.joint, left(axis), _IN_THE_WAY)
        per_force = 1e3 / (self.model.easy_stress[self.joint.id] * self.breadth)
        fixed = [
            p for p in self.pushes if p.normal is not None and p.intensity and abs(component(p.normal, axis)) > _FACING
        ]
        bounds = []
        for side in (axis, -axis):
            if pushes := [push for push in fixed if component(push.force, side) > _NEGLIGIBLE * carried]:
                force = sum(component(push.force, side) for push in pushes)
                intensity = max((push.intensity for push in pushes if not push.is_tie), default=0.0)
                given = force / (intensity + sum(push.intensity for push in pushes if push.is_tie))
                bounds.append(min(given + (carried - force) * per_force, max(given, clear)))
        if not bounds:
            wanted = carried * per_force
            bounds.append(min(room if room <= FILLS * wanted else wanted, clear))
        return max(LEAST_WIDTH, min(room, *bounds))

    def shares(self, force: Floats) -> list[float]:
        """A force's share of each of the two sections, with its sense."""
        parts = zip(self.axes, self.totals, strict=True)
        return [component(force, axis) / whole if whole > 0 else 0.0 for axis, whole in parts]

    def _face(self, force: Floats) -> Floats:
        """The normal of a force's face, as long as the face."""
        parts = zip(self.axes, self.extents, self.shares(force), strict=True)
        return total(axis * (extent * share) for axis, extent, share in parts)

    def face_width(self, strut: MemberLine) -> float:
        """Square to a strut, before any edge narrows it."""
        return abs(component(self._face(strut.force * strut.direction), strut.direction))

    def span(self, direction: Floats) -> float:
        """The whole zone's width across a line."""
        return sum(
            extent * abs(component(direction, axis)) for axis, extent in zip(self.axes, self.extents, strict=True)
        )

    def clear_from(self, strut: MemberLine) -> float:
        """How far along a strut it has left the zone, where the bearing no longer counts as an edge in its way."""
        return min(max(self.span(left(strut.direction)) / 2, JUST_INSIDE), _MOST_IN_A_ZONE * strut.length)

    def _strut_width(self, strut: MemberLine) -> float:
        direction = strut.leaving(self.joint.id)
        face, start = self.face_width(strut), self.clear_from(strut)
        # Within the zone, the edge that a bearing stands on is not in the way, but a corner that juts into it is.
        space = self.model.space
        return min(
            face, space.room(self._inside, direction, start, start), space.past_corners(self._inside, direction, start)
        )

    def record(self) -> NodalZone:
        """The polygon of faces, centred on the node."""
        normals = sorted(
            ((push.of, self._face(push.force)) for push in self.pushes), key=lambda f: float(heading(f[1]))
        )
        corners = [ORIGIN]
        for _, normal in normals:
            corners.append(corners[-1] - left(normal))
        along = [[component(corner, axis) for corner in corners] for axis in self.axes]
        middle = total(axis * (min(s) + max(s)) / 2 for axis, s in zip(self.axes, along, strict=True))
        points = [pair(self.joint.at + corner - middle) for corner in corners]
        widths = {b.action.name: b.length for b in self.joint.bearings} | dict(self.tie_widths) | self.strut_widths
        faces = tuple(Face(name, widths[name], points[i], points[i + 1]) for i, (name, _) in enumerate(normals))
        return NodalZone(
            self.joint.id, self.joint.kind, bool(self.joint.plates), faces, tuple(points[: len(faces) or 1])
        )


def _off_the_edge(joint: Joint) -> Floats:
    """Where the room round a node is measured: at the node, unless it lies on the very face of a bearing."""
    on_face = (b for b in joint.bearings if not b.on_cut and abs(b.depth_of(joint.at)) < LEAST_WIDTH)
    return next((joint.at + (LEAST_WIDTH / 2 - b.depth_of(joint.at)) * b.inward for b in on_face), joint.at)


def _first_axis(joint: Joint) -> Floats:
    if joint.plates:
        return joint.plates[0].along
    if joint.bearings:
        return max(joint.bearings, key=lambda bearing: magnitude(bearing.force)).along
    main = max(joint.ties or joint.struts, key=lambda line: abs(line.force), default=None)
    return main.direction if main else RIGHT
