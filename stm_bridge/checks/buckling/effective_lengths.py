"""A limb's effective length in the plane, from the supports as given and the limbs that frame into it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ...codes import ec2_columns
from ...geometry.limbs import Limb, stretches
from ...model.actions import LoadCase
from ...model.problem import Problem
from ..cutting import InnerForces, LimbCut, cuts_through, thickness_along

# In mm: edges, ends and supports that are this close meet.
_MEETING = 2.0
# A beam resists turning with this times E I/l: half the value with its far end fixed, as it is cracked.
_CRACKED_BEAM = 2.0


@dataclass(frozen=True)
class EndRestraint:
    """Where a limb's length ends. `flexibility` is E I θ/M in mm, and it is `held` if it takes a force across it."""

    at: float
    flexibility: float
    held: bool


@dataclass(frozen=True)
class EffectiveLength:
    """With the clear length, and the restraint in words."""

    value: float
    length: float
    words: str


class Framing:
    """The limbs of a region under one load case, and what holds them."""

    def __init__(self, problem: Problem, case: LoadCase, members: InnerForces) -> None:
        self.region, self.supports, self.case, self.members = problem.region, problem.loading.supports, case, members

    @cached_property
    def stretches(self) -> tuple[list[Limb], list[Limb]]:
        return stretches(self.region, 0), stretches(self.region, 1)

    def abreast(self, limb: Limb) -> list[Limb]:
        """The limbs that a section through the middle of one cuts, itself included."""
        return [other for other in self.stretches[limb.axis] if other.start <= limb.start + limb.length / 2 < other.end]

    def effective_length(self, limb: Limb, force: float) -> EffectiveLength:
        """Limbs abreast sway together, so each has its share of their joint critical load, by its `force`."""
        ends = self._ends(limb)
        length = ends[1].at - ends[0].at
        relative = [end.flexibility / length for end in ends]
        braced, swaying = (length * ec2_columns.length_factor(*relative, braced=way) for way in (True, False))
        if not all(end.held for end in ends) and swaying < math.inf:
            return EffectiveLength(swaying, length, "with an end that is free to move sideways")
        if self._is_braced(limb):
            return EffectiveLength(braced, length, "held sideways at both ends")
        stiffness, load = np.sum([self._in_sway(other, limb) for other in self.abreast(limb)], axis=0)
        if not stiffness:
            return EffectiveLength(braced, length, "assumed to be held sideways at both ends, as nothing else stays it")
        shared = math.sqrt(self._inertia(limb) / force * max(load, force) / stiffness)
        if shared <= braced:
            return EffectiveLength(braced, length, "stayed by the limbs beside it")
        return EffectiveLength(shared, length, "free to sway")

    def _in_sway(self, limb: Limb, beside: Limb) -> tuple[float, float]:
        """Its I/l_0² and its compression. One with a loose end neither leans on the others nor stays them."""
        ends, at = self._ends(limb), beside.start + beside.length / 2
        if not all(end.held for end in ends):
            return 0.0, 0.0
        length = ends[1].at - ends[0].at
        swaying = length * ec2_columns.length_factor(*(end.flexibility / length for end in ends), braced=False)
        return self._inertia(limb) / swaying**2, max(
            0.0, self.members.across(LimbCut(limb.axis, at, *limb.sides_at(at))).total
        )

    def _is_braced(self, limb: Limb) -> bool:
        """Whether something outside holds the member across the limb on both sides of its middle."""
        places = [point[limb.axis] for line in self._holds(limb.axis) for point in line]
        return bool(places) and min(places) < limb.start + limb.length / 2 < max(places)

    def _holds(self, axis: int) -> list[tuple[tuple[float, ...], ...]]:
        """The supports and cuts that hold the member across an axis. With no supports, its reactions stand for them."""
        if not self.supports:
            return [*self.region.cuts, *((a.start, a.end) for a in self.case.actions if a.kind == "reaction")]
        return [*self.region.cuts, *((each.start, each.end) for each in self.supports if "yx"[axis] in each.fix)]

    def _ends(self, limb: Limb) -> tuple[EndRestraint, EndRestraint]:
        return self._end(limb, 0), self._end(limb, 1)

    def _end(self, limb: Limb, which: int) -> EndRestraint:
        """Where no beam frames into a joint, the limb's length runs on to the concrete's far edge."""
        at = (limb.start, limb.end)[which]
        if limb.ends[which] == "joined":
            if stiffness := sum(_CRACKED_BEAM * self._inertia(beam) / beam.length for beam in self._beams(limb, which)):
                return EndRestraint(at, self._inertia(limb) / stiffness, held=True)
            lines = cuts_through(self.region.polygon, 1 - limb.axis, sum(limb.sides_at(at)) / 2)
            line = min(lines, key=lambda line: max(line.low - at, at - line.high))
            at = (line.low, line.high)[which]
        edge = shapely.LineString([limb.point(at, side) for side in limb.sides_at(at)])

        def touches(line: tuple[tuple[float, ...], ...]) -> bool:
            return bool(edge.dwithin(shapely.LineString(line), _MEETING))

        clamped = any(each.clamped and touches((each.start, each.end)) for each in self.supports)
        flexibility = ec2_columns.LEAST_FLEXIBILITY * limb.length if clamped else math.inf
        return EndRestraint(at, flexibility, any(map(touches, self._holds(limb.axis))))

    def _beams(self, limb: Limb, which: int) -> list[Limb]:
        """Those beside the joint at one end, whose other end is held too."""
        corners = shapely.multipoints(limb.section_at((limb.start, limb.end)[which]))
        return [
            beam
            for beam in self.stretches[1 - limb.axis]
            if "free" not in beam.ends or self._is_propped(beam)
            if beam.polygon.dwithin(corners, _MEETING) and (beam.polygon & limb.polygon).area < _MEETING * limb.length
        ]

    def _is_propped(self, beam: Limb) -> bool:
        return any(beam.polygon.dwithin(shapely.LineString(line), _MEETING) for line in self._holds(beam.axis))

    def thickness_of(self, limb: Limb) -> float:
        """The least across its middle."""
        low, high = limb.section_at(limb.start + limb.length / 2)
        return thickness_along(low, high, self.region)

    def _inertia(self, limb: Limb) -> float:
        return self.thickness_of(limb) * limb.mean_depth**3 / 12
