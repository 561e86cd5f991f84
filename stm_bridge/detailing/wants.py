"""What the models of all load cases want of a cage: a strength along each tie, and steel over each zone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..checks.bars.checks import steel_ties
from ..checks.bars.overlaps import with_overlaps
from ..codes.interface import Code
from ..geometry.room import Room
from ..model.attempts import Effort
from ..model.check_kinds import CheckKind
from ..model.checks import SteelDemand
from ..model.design import CaseModel
from ..model.problem import Problem
from ..model.quantities import Floats
from ..model.truss import Member, Truss
from ..rebar.legs import PARALLEL
from ..rebar.sections import PlacedBars
from ..rebar.tie_spans import TieEnd, TieSpan
from ..rebar.tie_strength import tie_strength
from ..truss.sizing.service import tie_stress
from .edges import FreeEdge
from .site import CageSite
from .symmetry import Mirror

# Each demand, with the ties of its load case.
Demands = Sequence[tuple[SteelDemand, Sequence[TieSpan]]]
# In mm: a tie this near to an edge has its bars in the corners of the links.
_BY_AN_EDGE = 150.0
# In mm: so has one up to this far in, if its band reaches the edge.
_DEEPEST_CHORD = 250.0
# Such ties are that edge's chord where they run along this share of it.
_CHORD_SHARE = 0.5
# The factor on a tie's force that outlasts rounding between here and the checks.
_IN_HAND = 1.0002
# A tie is its own mirror image, or another's, within this many mm and this share of its force.
_SAME_PLACE, _SAME_FORCE = 5.0, 0.01


@dataclass(frozen=True, eq=False)
class Turn:
    """Another tie that leaves a node where a tie's line ends, with the length of that line of ties."""

    direction: Floats
    length: float
    force: float


def turns_at(span: TieSpan, truss: Truss) -> tuple[Turn | None, Turn | None]:
    """At each end of a line of ties, the heaviest other that its bars could be carried round to."""

    def onward(node: str, direction: Floats, least: float, most: float) -> tuple[Member, str, Floats] | None:
        """The heaviest tie from a node at a cosine to `direction` in this range, its far node and its own direction."""
        found = []
        for tie in truss.members_at(node):
            far = tie.end if tie.start == node else tie.start
            away = (np.array(truss.node[far].position[:2]) - truss.node[node].position[:2]) / truss.length(tie)
            if tie.is_tie and least <= away @ direction <= most:
                found.append((tie, far, away))
        return max(found, key=lambda one: one[0].force, default=None)

    def turn(node: str, outward: Floats) -> Turn | None:
        if onward(node, outward, PARALLEL, 2) or (step := onward(node, outward, -0.1, PARALLEL)) is None:
            return None
        direction, force, length = step[2], step[0].force, 0.0
        while step:
            length, step = length + truss.length(step[0]), onward(step[1], direction, 0.9999, 2)
        return Turn(direction, length, force)

    return turn(span.member.start, -span.direction), turn(span.member.end, span.direction)


@dataclass(frozen=True, eq=False)
class Want:
    """A tie, by its case and id, and the strength in kN for its bars: more than its force where cracks govern.

    One that `is_image` is the named tie's mirror image, and is there only to make the cage symmetric.
    """

    name: tuple[str, str]
    span: TieSpan
    force: float
    turns: tuple[Turn | None, Turn | None]
    is_image: bool = False

    @property
    def ends(self) -> Floats:
        return np.array([self.span.origin, self.span.point_at(self.span.length)])

    def lapping_towards(self, point: Floats) -> "Want":
        """The same tie, with its end nearer to a point lapped with bars that are still to come."""
        ends, inner = list(self.span.ends), int(np.linalg.norm(self.ends - point, axis=1).argmin())
        ends[inner] = TieEnd(ends[inner].node, cut=True)
        return replace(self, span=replace(self.span, ends=(ends[0], ends[1]), splices=()))

    def lack(self, placed: PlacedBars) -> float:
        return self.force - tie_strength(placed, self.span, self.force)


def wants_and_demands(
    cases: Sequence[CaseModel], problem: Problem, code: Code, effort: Effort, mirror: Mirror | None
) -> tuple[list[Want], Demands]:
    """The heaviest tie first. A symmetric job also has the images of its models."""
    room, wants = Room(problem.region), list[Want]()
    demands: list[tuple[SteelDemand, Sequence[TieSpan]]] = [(demand, ()) for demand in effort.added_steel]
    images = [mirror.case(case) for case in cases] if mirror else []
    for number, case in enumerate([*cases, *images]):
        spans = steel_ties(case, room, problem, code)
        demands += [(demand, spans) for demand in with_overlaps(case.demands)]
        for span in spans:
            name = case.name, span.member.id
            # Where service governs, the bars work at a lower stress.
            ratio = code.tie_stress().value / tie_stress(span.member, case.truss, problem, code).value
            force = max(span.member.force * max(1.0, ratio), _least_force(span.member, case, code)) * _IN_HAND
            want = Want(name, span, force, turns_at(span, case.truss), number >= len(cases))
            if not (want.is_image and any(_stands_for(other, want) for other in wants)):
                wants.append(want)
    return sorted(wants, key=lambda want: (-round(want.force, 2), *want.ends.sum(axis=0).round().tolist())), demands


def _least_force(tie: Member, case: CaseModel, code: Code) -> float:
    """A corbel's main bars take all of its least steel, as others would have no room beside them."""
    asked = (one.area_per_metre for one in case.demands if one.kind is CheckKind.CORBEL_TIE and one.subject == tie.id)
    return max(asked, default=0.0) * (tie.width or 0.0) * code.tie_stress().value / 1e6


def _stands_for(want: Want, image: Want) -> bool:
    apart = min(np.abs(want.ends - ends).max() for ends in (image.ends, image.ends[::-1]))
    return bool(apart < _SAME_PLACE and want.force > (1 - _SAME_FORCE) * image.force)


def chords_among(wants: Sequence[Want], site: CageSite) -> list[Want]:
    """The ties whose bars are to be the bars along an edge, since they need more than those would give."""
    light = site.plan.corner_bar.area * site.development.full_stress / 1000
    heavy = [want for want in wants if want.force > light]
    chords = {want for edge in site.edges for want in chord_of(edge, heavy)}
    return [want for want in heavy if want in chords]


def chord_of(edge: FreeEdge, wants: Sequence[Want]) -> list[Want]:
    """The ties that run close beside an edge, if together they do so for much of it."""
    beside, covered, reached = [], 0.0, 0.0
    for want in (want for want in wants if abs(want.span.direction @ edge.direction) >= PARALLEL):
        along, depths = edge.place_of(want.ends)
        reach = min(max(_BY_AN_EDGE, want.span.half_band + 1), _DEEPEST_CHORD)
        if depths.min() > 0 and round(depths.max(), 3) < reach and along.max() > 0 and along.min() < edge.length:
            beside.append((float(along.min()), min(float(along.max()), edge.length), want))
    for start, end, _ in sorted(beside, key=lambda one: one[0]):
        covered, reached = covered + max(0.0, end - max(start, reached)), max(reached, end)
    return [want for _, _, want in beside] if not edge.diagonal and covered >= _CHORD_SHARE * edge.length else []
