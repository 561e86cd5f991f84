"""Slips of units and signs that leave a problem well formed, but not the one that was meant."""

import math
from collections.abc import Iterator, Sequence

import shapely

from ..errors import InputError
from ..geometry.thickness import least_thickness
from ..model.actions import Action, LoadCase
from ..model.notes import Note
from ..model.problem import Problem
from ..model.region import Region
from ..model.wording import listed

_THINNEST_MM = 5.0
_CRUSHING_OVER_FCK = 10.0
_CONCRETE_KN_PER_MM3 = 25e-9
_LIGHTEST_OVER_WEIGHT = 0.1
_CHECK_FORCES = "Check the units: typed forces are in kN."


def require_plausible(problem: Problem) -> None:
    """Refuse a thickness that can only be in the wrong unit, since every check would fail for that one reason."""
    thickness = problem.region.thickness
    if thickness < _THINNEST_MM:
        raise InputError(
            f"a thickness of {thickness:g} mm cannot be concrete",
            remedy=f'Give it in mm, or with its unit, as in "{thickness:g} m".',
            key=("geometry", "thickness"),
        )


def load_warnings(cases: Sequence[LoadCase], problem: Problem) -> Iterator[Note]:
    """Loads that are far too large or small, are broader than the region, or lift it in every case."""
    actions, region = [action for case in cases for action in case.actions], problem.region
    if hardest := crushing_action(cases, problem):
        pressure = _pressure(hardest, region)
        times = pressure / problem.concrete.f_ck
        text = f"{hardest.name} bears with {pressure:.0f} MPa, {times:.0f} times the concrete's strength."
        yield Note("warning", f"{text} {_CHECK_FORCES}", prominent=True)
    largest = max(math.hypot(*action.force) for action in actions)
    weight = _CONCRETE_KN_PER_MM3 * region.volume
    if largest < _LIGHTEST_OVER_WEIGHT * weight:
        text = f"The largest force is {largest:.3g} kN, though the region itself weighs {weight:.0f} kN."
        yield Note("warning", f"{text} {_CHECK_FORCES}", prominent=True)
    yield from _breadth_warnings(actions, region)
    if not problem.fields and all(map(_is_lifted, cases)):
        text = "Every load acts upwards, and the supports hold the region down. A downward force is negative."
        yield Note("warning", text, prominent=True)


def crushing_action(cases: Sequence[LoadCase], problem: Problem) -> Action | None:
    """The hardest bearing, if it is so far past the concrete's strength that no model is worth looking for."""
    region = problem.region
    hardest = max((action for case in cases for action in case.actions), key=lambda each: _pressure(each, region))
    return hardest if _pressure(hardest, region) > _CRUSHING_OVER_FCK * problem.concrete.f_ck else None


def _breadth_warnings(actions: Sequence[Action], region: Region) -> Iterator[Note]:
    too_broad: dict[float, list[str]] = {}
    for action in actions:
        if len(action.force) == 2 and action.breadth and action.breadth > (under := _thickness_under(action, region)):
            too_broad.setdefault(under, []).append(f"{action.name} ({action.breadth:g} mm)")
    for under, names in too_broad.items():
        text = f"The breadth of {listed(names)} is more than the thickness, so only {under:g} mm is taken to bear."
        yield Note("warning", text, prominent=True)


def _thickness_under(action: Action, region: Region) -> float:
    return round(least_thickness(region, shapely.LineString([action.start, action.end])), 6)


def _pressure(action: Action, region: Region) -> float:
    """Of a bearing in the plane, in MPa; 0 for any other."""
    is_in_plane = len(action.force) == 2 and action.length > 0
    return 1e3 * math.hypot(*action.force) / (action.length * _thickness_under(action, region)) if is_in_plane else 0.0


def _is_lifted(case: LoadCase) -> bool:
    forces = [action.force for action in case.actions if action.kind == "load" and action.force[-1]]
    is_held = any(action.kind == "reaction" for action in case.actions)
    # A pull that is mostly sideways, as of a stay or a gate, may well lift a little.
    return is_held and bool(forces) and all(up > math.hypot(*sideways) for *sideways, up in forces)
