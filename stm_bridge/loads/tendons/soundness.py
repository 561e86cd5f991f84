"""Refusing tendons that cannot be built, that name what is not there, or that no case sees at their weakest."""

from collections.abc import Collection, Mapping

import numpy as np
import shapely

from ...errors import InputError
from ...geometry.thickness import least_thickness
from ...model.problem import Problem
from ...model.region import Region
from ...model.tendons import Tendon
from ..placing import ON_THE_EDGE_MM
from .actions import named, tendon_loads
from .course import Course, is_curved, main_axis

_SHARPEST_KINK = np.radians(45)
# No prestressing steel lies outside this range of proof stress in MPa, so a value that does is in other units.
_STRENGTHS = (400.0, 2500.0)


def require_sound(problem: Problem, cases: Mapping[str, Mapping[str, float]]) -> None:
    """Raise an InputError for the first fault in any tendon, given the load factors of each design case."""
    taken = {load.action.name for load in problem.loading.loads} | {each.name for each in problem.loading.supports}
    loaded = {*problem.loading.loaded_cases, *problem.loading.body_forces}
    loads_of = {name: {case: by for case, by in each.items() if by and case in loaded} for name, each in cases.items()}
    for number, tendon in enumerate(named(problem), 1):
        place = f"[[tendons]] number {number}"
        fault = _profile_fault(tendon) or _position_fault(tendon, problem.region) or _value_fault(tendon, cases)
        if fault := fault or _flattering_fault(tendon, loads_of):
            raise InputError(fault[0], remedy=fault[1], place=place)
        names = {load.action.name for load in tendon_loads(tendon, problem.region)}
        if names & taken:
            raise InputError(f"the name {tendon.name} is in use", remedy="Give the tendon its own.", place=place)
        taken |= names


def _profile_fault(tendon: Tendon) -> tuple[str, str] | None:
    legs = np.diff(tendon.profile, axis=0)
    if np.linalg.norm(legs, axis=1).min() < 1:
        return "its profile has the same point twice", "Give each point once, from anchor to anchor."
    steps = legs[:, main_axis(tendon)]
    if is_curved(tendon) and not (np.all(steps > 0) or np.all(steps < 0)):
        return "its curved profile turns back on itself", "Give the points in order, from anchor to anchor."
    if np.abs(Course.of(tendon).turns).max() > _SHARPEST_KINK:
        return "its profile has a kink of more than 45°", "Give the points in order, with more of them round a bend."
    return None


def _position_fault(tendon: Tendon, region: Region) -> tuple[str, str] | None:
    concrete = region.polygon.buffer(ON_THE_EDGE_MM)
    if not concrete.covers(Course.of(tendon).line):
        return "it leaves the concrete", "Keep the whole profile inside the outline and clear of the openings."
    for action in (load.action for load in tendon_loads(tendon, region)):
        if not concrete.covers(shapely.LineString([action.start, action.end])):
            return (
                f"its bearing {action.name} is partly off the concrete",
                "Move the tendon in, or use a smaller plate.",
            )
    at_anchors = region.thickness_at([tendon.profile[0], tendon.profile[-1]]).min()
    if (tendon.breadth or 0) > at_anchors or (tendon.duct or 0) > least_thickness(region, Course.of(tendon).line):
        return "its plate or its duct is broader than the concrete", "Check breadth, duct and the thickness."
    return None


def _value_fault(tendon: Tendon, cases: Collection[str]) -> tuple[str, str] | None:
    if unknown := sorted({*tendon.factors, *tendon.transfer} - set(cases)):
        return f'"{unknown[0]}" is not a design case', f"The design cases are {', '.join(cases)}."
    if not _STRENGTHS[0] <= tendon.strength <= _STRENGTHS[1]:
        return f"{tendon.strength:g} MPa is no strength of prestressing steel", 'Give it as "1640 MPa" or "243 ksi".'
    return None


def _flattering_fault(tendon: Tendon, loads_of: Mapping[str, Mapping[str, float]]) -> tuple[str, str] | None:
    """Prestress may hold the other loads up, so these must meet it after its losses and with γp of 1 or less."""
    later = {name: loads for name, loads in loads_of.items() if loads and name not in tendon.transfer}
    if tendon.losses and not later and any(loads_of.values()):
        return (
            "every loaded case is named under transfer, so the loads are never designed for after the losses",
            "Leave the cases that come after stressing out of transfer, or add one under [combinations].",
        )
    weakest = [loads for name, loads in later.items() if tendon.gamma_in(name) <= 1]
    if flattered := [name for name, loads in later.items() if loads not in weakest]:
        return (
            f"its factor is over 1 in {flattered[0]}, which is unsafe wherever the prestress helps to carry the loads",
            "Under [combinations], have the same loads in a second case, and give that one 1 or less under factors.",
        )
    return None
