"""Nodal zones in space: a block on the bearing's patch, whose plan and height the struts share by their components."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ...codes.ec2_slabs import MOST_SPREAD
from ...codes.interface import Code
from ...geometry.plane import left, lengths, unit
from ...model.actions import Action, LoadCase
from ...model.problem import Problem
from ...model.quantities import Floats
from ...model.region import rings
from ...model.truss import Member, NodalZone, Node, NodeKind, Truss
from ...truss.sizing.node_kinds import angle_between, node_kind
from .cap import SAME_MM, cap_of
from .patches import area_of, is_shear, on_top, patch, pulls, shape_of, sides_of

# The sine of the slope below which a member counts as level at a node.
_LEVEL = math.sin(math.radians(5))
_UP = np.array([0.0, 0.0, 1.0])
# The normals of the plumb sections through a node that are tried, besides those along its struts: every 15°.
_EVERY_WAY = np.array([(math.cos(turn), math.sin(turn)) for turn in np.radians(np.arange(0, 180, 15))])
# A tie's bars lie in a few layers, however far its node is from the face.
_TALLEST_WITH_TIES = 300.0


@dataclass(frozen=True, eq=False)
class Arm:
    """A member as it leaves a node, with the size of its force."""

    member: Member
    direction: Floats

    @property
    def force(self) -> float:
        return abs(self.member.force)

    @property
    def run(self) -> float:
        """The cosine of its slope."""
        return math.hypot(*self.direction[:2])

    @property
    def slope(self) -> float:
        """In degrees."""
        return math.degrees(math.atan2(abs(self.direction[2]), self.run))

    @property
    def is_level(self) -> bool:
        return bool(abs(self.direction[2]) < _LEVEL)


class NodeBlock:
    """One node's concrete. `least_drop` is how far the shallowest of its sloping members goes down."""

    def __init__(self, node: Node, truss: Truss, case: LoadCase, problem: Problem) -> None:
        self.node, self.case, self.problem = node, case, problem
        arms, drops = [], []
        for member in truss.members_at(node.id):
            far = truss.node[member.end if member.start == node.id else member.start]
            run = np.subtract(far.position, node.position)
            arms.append(Arm(member, run / np.linalg.norm(run)))
            drops += [] if arms[-1].is_level else [-float(run[2])]
        self.least_drop = min(drops, default=0.0)
        self.struts, self.ties = [a for a in arms if a.member.force < 0], [a for a in arms if a.member.is_tie]
        self.actions = [case.action(share.action) for share in node.shares]
        self.plumb = [action for action in self.actions if not is_shear(action)]
        self.bearings = [action for action in self.plumb if not pulls(action)]

    @cached_property
    def patch(self) -> Action:
        """The largest force's; a node with none is as wide as a pile, within the concrete."""
        if self.plumb:
            return max(self.plumb, key=lambda action: abs(action.force[2]))
        room = 2 * self.problem.region.polygon.exterior.distance(shapely.Point(self.node.position[:2]))
        width = max(SAME_MM, min(cap_of(self.problem).pile_size, room))
        return patch("", self.node.position, (width, width), (0, 0, 0), "load", is_round=True)

    @cached_property
    def kind(self) -> NodeKind:
        """The bars of a column or pile in tension count as a tie."""
        directions = [tie.direction for tie in self.ties] + [_UP for action in self.plumb if pulls(action)]
        return node_kind(directions, is_pressed=bool(self.struts or self.bearings))

    @cached_property
    def height(self) -> float:
        """Twice the distance from the nearer face to the zone's centre, and no more than half the depth."""
        depth, z = self.problem.region.thickness, self.node.position[2]
        most = min(depth / 2, _TALLEST_WITH_TIES if self.ties else math.inf)
        return max(SAME_MM, min(2 * (min(z, depth - z) + self._centre_below_apex()), most))

    def _centre_below_apex(self) -> float:
        """Struts that fan out from under a column each take their part of it at some way from the point they aim at.

        The moment of those parts about that point is held by the struts' thrusts, which so lie this much lower.
        """
        all_run_down = all(strut.direction[2] <= -_LEVEL for strut in self.struts)
        if not (self.bearings and on_top(self.patch) and all_run_down) or self.ties:
            return 0.0
        # Half of the column has its centre a quarter of the side away; a part larger than half, less.
        quarter, moment = min(sides_of(self.patch)) / 4, 0.0
        for strut in self.struts:
            moment -= strut.force * strut.direction[2] * quarter * min(1.0, 2 * (1 - self._plan_share(strut)))
        return float(moment / max(sum(strut.force * strut.run for strut in self.struts), 1e-9))

    def _plan_share(self, strut: Arm) -> float:
        rises = np.array([other.force * other.direction[2] for other in self.struts]) * np.sign(strut.direction[2])
        return float(abs(strut.force * strut.direction[2]) / max(rises[rises > 0].sum(), 1e-12))

    def breadth(self, strut: Arm) -> float:
        """The strut's share of the zone's mean width across it: struts that push the same way divide it."""
        if strut.run < 1e-9:
            return 0.0
        heading = strut.direction[:2] / strut.run
        length = self.patch.length if self.patch.round else float(np.abs(heading) @ sides_of(self.patch))
        thrust = sum(other.force * max(0.0, float(other.direction[:2] @ heading)) for other in self.struts)
        return float(area_of(self.patch) / length * strut.force * strut.run / thrust)

    def as_checked(self, strut: Arm) -> Arm:
        """Where ties are anchored, a level strut is resolved into one with the sloping struts that push its way."""
        beside = [a for a in self.struts if not a.is_level and a.direction[:2] @ strut.direction[:2] > 0]
        if not (strut.is_level and self.ties and beside):
            return strut
        resultant = np.sum([arm.force * arm.direction for arm in (strut, *beside)], axis=0)
        force = float(np.linalg.norm(resultant))
        return Arm(replace(strut.member, force=-force), resultant / force)

    def face(self, strut: Arm) -> float:
        """A sin θ + b u cos θ, square to the strut, in mm²; of a resultant's face, the strut's share."""
        arm = self.as_checked(strut)
        plan = self._plan_share(arm) * area_of(self.patch)
        whole = plan * abs(arm.direction[2]) + self.breadth(arm) * self.height * arm.run
        return float(whole * strut.force / arm.force)

    @cached_property
    def angle(self) -> float:
        """The least between a tie and a sloping strut or the struts' resultant, in degrees; 90 with none."""
        sloping = [strut.direction for strut in self.struts if not strut.is_level]
        resultant = sum((strut.force * strut.direction for strut in self.struts), np.zeros(3))
        pushes = [*sloping, resultant / max(float(np.linalg.norm(resultant)), 1e-9)]
        angles = [angle_between(push, tie.direction) for push in pushes for tie in self.ties]
        if any(tie.is_level for tie in self.ties):
            angles += [strut.slope for strut in self.struts if not strut.is_level]
        return min(angles, default=90.0)

    @cached_property
    def pressure(self) -> float:
        """The least level stress in a column's node that has no tie, in MPa; 0 at any other node.

        On each plumb section, it is the thrust that the struts on both sides bring, over the section at its widest.
        """
        if self.kind != "CCC" or not self.struts or not on_top(self.patch) or not self.bearings:
            return 0.0
        thrusts = np.array([strut.force * strut.direction[:2] for strut in self.struts])
        normals = np.vstack([_EVERY_WAY, unit(left(thrusts[lengths(thrusts) > 0]))])
        across = normals @ thrusts.T
        both_sides = np.minimum(np.maximum(across, 0).sum(axis=1), np.maximum(-across, 0).sum(axis=1))
        widths = np.abs(left(normals)) @ sides_of(self.patch)
        return round(1e3 * float((both_sides / widths).min()) / self.height, 6)

    @cached_property
    def spread(self) -> float:
        """√(A2/A1), the least of its bearings'."""
        return min(map(self._spread_of, self.bearings))

    def _spread_of(self, bearing: Action) -> float:
        """How far the patch can grow before it meets an edge, a neighbour's share or the far face."""
        shape, region = shape_of(bearing), self.problem.region
        others = (a for a in self.case.actions if a is not bearing and on_top(a) == on_top(bearing))
        gaps = shapely.distance(shape, [shape_of(a) for a in others if not is_shear(a) and not pulls(a)]) / 2
        margin = min(region.polygon.exterior.distance(shape), region.thickness / 2, *gaps)
        return min(MOST_SPREAD, 1 + 2 * float(margin) / max(sides_of(bearing)))


def blocks_of(truss: Truss, case: LoadCase, problem: Problem) -> dict[str, NodeBlock]:
    """Each node's zone, by the node's id."""
    return {node.id: NodeBlock(node, truss, case, problem) for node in truss.nodes}


def size(truss: Truss, load_case: LoadCase, problem: Problem, code: Code) -> Truss:
    """A strut's width is the root of its least section. A tie's band is a pile's width, spread at 45° to its level."""
    blocks, widths = blocks_of(truss, load_case, problem), dict[str, float]()
    for block in blocks.values():
        for strut in block.struts:
            widths[strut.member.id] = min(widths.get(strut.member.id, math.inf), math.sqrt(block.face(strut)))
    for tie in truss.ties:
        widths[tie.id] = tie.width or cap_of(problem).pile_size + min(blocks[e].height for e in (tie.start, tie.end))
    zones = tuple(
        NodalZone(name, block.kind, bool(block.bearings), (), rings(shape_of(block.patch))[0])
        for name, block in blocks.items()
    )
    members = tuple(replace(member, width=widths.get(member.id)) for member in truss.members)
    return replace(truss, members=members, zones=zones)
