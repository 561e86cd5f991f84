"""Balanced load cases from typed loads and supports."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..codes import code_for
from ..errors import InputError
from ..fe import balance, restraints
from ..fe.plane_stress import PlaneStress
from ..geometry.edges import outward_normal
from ..geometry.plane import M_PER_MM, pair, unit
from ..model import wording
from ..model.actions import Action, LoadCase, SectionForces, Support
from ..model.notes import Note
from ..model.problem import Problem
from ..model.quantities import Floats, Point, Segment
from ..units import rounded
from .combining import Factors
from .sections import section_actions
from .settlement import settled_name, settled_reactions, settlement_notes
from .tendons.actions import anchor_plates, prestress_actions

# Typed forces that are meant to balance one another are rounded; this share of all forces is put right.
ROUNDING = 0.005
_NEGLIGIBLE = 1e-9
# In parts of the region's size: a support this long is more often a footing than a bearing.
_LONG_SUPPORT = 0.25


class TypedLoads:
    """A problem's typed loads, combined and given their reactions. The region is meshed only if that is needed."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.region, self.loading = problem, problem.region, problem.loading
        self.restraints = restraints.restraints_of(self.loading.supports)
        self._rank = restraints.rank(self.restraints, self.region)

    @cached_property
    def solver(self) -> PlaneStress:
        loading = self.loading
        lines: list[Support | SectionForces] = [*loading.supports, *loading.sections]
        bearings: list[Segment] = [(line.start, line.end) for line in lines]
        actions = [*(load.action for load in loading.loads), *anchor_plates(self.problem)]
        bearings += [(pair(action.start), pair(action.end)) for action in actions]
        return PlaneStress(self.region, bearings)

    def applied(self, name: str, factors: Factors) -> LoadCase:
        """A design case's loads, with no reactions yet."""
        actions = [
            action.scaled(factors[case]) if factors[case] != 1 else action
            for case, action in self._named_loads
            if factors.get(case) and any(action.force)
        ]
        actions = _summed_on_each_bearing(actions) + self._section_actions(name, factors)
        actions += prestress_actions(self.problem, name)
        body = np.zeros(2)
        for case, force in self.loading.body_forces.items():
            body += factors.get(case, 0) * np.array(force)
        return LoadCase(name, tuple(actions), pair(body))

    def cases(self, factors: Mapping[str, Factors]) -> tuple[list[LoadCase], list[Note]]:
        """The design cases in exact balance, with no fields. Each comes again with each settlement that changes it."""
        notes: list[Note] = []
        loaded = [self._supportable(self.applied(name, each), notes) for name, each in factors.items()]
        wrenches = np.array([balance.left_over(case.actions, case.body_force, self.region) for case in loaded])
        if len(self.restraints) > self._rank:
            modulus = code_for(self.problem).concrete_modulus()
            reactions, per_mm = self.solver.reactions(self.restraints, loaded, wrenches, modulus)
            notes += settlement_notes(self.restraints, per_mm, reactions, modulus)
            changes = settled_reactions(self.restraints, per_mm, float(np.abs(reactions).max()))
            loaded += [replace(case, name=settled_name(case.name, sunk)) for sunk in changes for case in loaded]
            reactions = np.vstack([reactions, *(reactions + change for change in changes.values())])
        else:
            reactions = np.array([restraints.by_statics(self.restraints, each, self.region)[0] for each in wrenches])
        notes += self._support_notes()
        return [self._with_reactions(case, row) for case, row in zip(loaded, reactions, strict=True)], notes

    def _support_notes(self) -> Iterator[Note]:
        long = [
            each.name
            for each in self.loading.supports
            if each.fix == "xy" and not each.clamped
            if math.dist(each.start, each.end) > _LONG_SUPPORT * self.region.size
        ]
        if 0 < self._rank < 3:
            movement = restraints.free_movement(self.restraints)
            remedy = " A built-in support needs clamped = true." if movement == "turn" else ""
            yield Note("warning", f"The supports leave the region free to {movement}; no given load does so.{remedy}")
        elif long:
            text = f"The long support {wording.listed(long)} turns freely; if it is built in, set clamped = true."
            yield Note("assumption", text)

    @cached_property
    def _named_loads(self) -> list[tuple[str, Action]]:
        """Each load under a name that is its own in every design case that holds it."""
        supports = {support.name + end for support in self.loading.supports for end in ("", "a", "b")}
        taken: dict[str, set[str]] = {}
        named = []
        for number, load in enumerate(self.loading.loads, 1):
            names = taken.setdefault("" if self.loading.combinations else load.case, set(supports))
            named.append(
                (load.case, replace(load.action, name=wording.unused(load.action.name or f"F{number}", names)))
            )
        return named

    def _section_actions(self, name: str, factors: Factors) -> list[Action]:
        """Section forces are summed on each edge first, so that a combination has one pair of chords."""
        sums: dict[tuple[Point, ...], Floats] = {}
        for section in self.loading.sections:
            ends = (section.start, section.end)
            reversed_ = ends[::-1] in sums
            forces = np.array([section.normal, -section.shear if reversed_ else section.shear, section.moment])
            edge = ends[::-1] if reversed_ else ends
            sums[edge] = sums.get(edge, 0) + factors.get(section.case, 0) * forces
        taken = {action.name for _, action in self._named_loads} | {each.name for each in self.loading.supports}
        return [
            replace(action, name=wording.unused(action.name, taken))
            for number, ((start, end), forces) in enumerate(sums.items(), 1)
            if forces.any()
            for section in [SectionForces(name, start, end, *forces.tolist())]
            for action in section_actions(section, f"C{number}", "cut", self.problem)
        ]

    def _supportable(self, case: LoadCase, notes: list[Note]) -> LoadCase:
        """The case, with any rounding that the supports cannot take put right; refuses more than rounding."""
        total = balance.total_force(case.actions, case.body_force, self.region)
        if not total > 0:
            raise InputError(
                f"load case {case.name} has no load", remedy="Give it a force, or remove it.", key=("loads",)
            )
        wrench = balance.left_over(case.actions, case.body_force, self.region)
        left = restraints.by_statics(self.restraints, wrench, self.region)[1]
        share = float(np.linalg.norm(left)) / total
        if share < balance.EXACT:
            return case
        if not self.restraints and (
            changed := balance.balanced_by_reactions(case.actions, case.body_force, self.region)
        ):
            text = (
                f"The forces of {case.name} were {wording.percent(share)} out of balance. With no supports, the given "
                "reactions take the difference, each in proportion to its size."
            )
            notes.append(Note("assumption", text, prominent=share > ROUNDING))
            return replace(case, actions=changed)
        if share <= ROUNDING and case.actions:
            held = restraints.effects(self.restraints, self.region)
            actions = balance.balanced(case.actions, case.body_force, self.region, held)
            wrench = balance.left_over(actions, case.body_force, self.region)
            if np.linalg.norm(restraints.by_statics(self.restraints, wrench, self.region)[1]) < balance.EXACT * total:
                text = f"The forces of {case.name} were {wording.percent(share)} out of balance, and were adjusted."
                notes.append(Note("assumption", text))
                return replace(case, actions=actions)
        raise self._unbalanced(case.name, left)

    def _unbalanced(self, case: str, left: Floats) -> InputError:
        if self.restraints:
            movement = restraints.free_movement(self.restraints)
            return InputError(
                f"the supports form a mechanism: case {case} makes the region {movement}",
                remedy='Add a support, set fix = "xy" on one, or clamp one.',
                key=("supports",),
            )
        moment = rounded(round(float(left[2]) * self.region.size * M_PER_MM, 2))
        return InputError(
            f"there are no supports, and the forces of case {case} do not balance: {wording.force(left.tolist())} "
            f"and {moment} kNm about the centroid are left over",
            remedy="Add supports, or give the reactions as loads too.",
            key=("supports",),
        )

    def _with_reactions(self, case: LoadCase, reactions: Floats) -> LoadCase:
        negligible = _NEGLIGIBLE * balance.total_force(case.actions, case.body_force, self.region)
        forces = {support: np.zeros(3) for support in self.loading.supports}
        for restraint, reaction in zip(self.restraints, reactions, strict=True):
            forces[restraint.support][restraint.axis] = reaction if abs(reaction) > negligible else 0
        found = [action for support, force in forces.items() for action in self._reaction(support, force)]
        return replace(case, actions=balance.balanced([*case.actions, *found], case.body_force, self.region))

    def _reaction(self, support: Support, force: Floats) -> Sequence[Action]:
        if not force.any():
            return []
        whole = Action(
            support.name, support.start, support.end, pair(force), "reaction", support.breadth, assumed=support.assumed
        )
        if not force[2]:
            return [whole]
        along = unit(np.subtract(support.end, support.start, dtype=float))
        normal = force[:2] @ outward_normal(support.start, support.end, self.region)
        moment = force[2] * self.region.size * M_PER_MM
        section = SectionForces("", support.start, support.end, float(normal), float(force[:2] @ along), float(moment))
        chords = section_actions(section, support.name, "reaction", self.problem)
        return [replace(chord, breadth=whole.breadth, assumed=whole.assumed) for chord in chords]


def _summed_on_each_bearing(actions: Sequence[Action]) -> list[Action]:
    """Loads on one and the same bearing as one, since it is their sum that the bearing must be checked for."""
    groups: dict[tuple[object, ...], list[Action]] = {}
    for action in actions:
        key = (frozenset((action.start, action.end)), action.kind, action.breadth, action.round)
        groups.setdefault(key, []).append(action)
    summed = [
        replace(
            group[0],
            name="+".join(action.name for action in group),
            force=pair(np.sum([action.force for action in group], axis=0)),
            assumed=any(action.assumed for action in group),
        )
        for group in groups.values()
    ]
    return [action for action in summed if any(action.force)]
