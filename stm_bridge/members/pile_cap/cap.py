"""A problem's pile cap, and the refusal of all that cannot be designed with one."""

import math
from dataclasses import fields
from itertools import combinations

import shapely

from ...errors import InputError
from ...model.pile_cap import PileCap
from ...model.problem import Problem
from ...model.stated_cage import StatedCage

PLACE = "[pile_cap]"
# Points this close together are one, and a point this close to a line is on it.
SAME_MM = 1.0
_OPTIONS_TAKEN = {
    "checks": ("parameters", "confined_nodes", "reinforced_struts_at_node_limit"),
    "layout": ("least_angle",),
}


def cap_of(problem: Problem) -> PileCap:
    """The stages in space are only given problems that have one."""
    assert problem.pile_cap
    return problem.pile_cap


def bottom_cover(problem: Problem) -> float:
    """The cover to the underside, which is no less than to the other faces."""
    return max(cap_of(problem).bottom_cover or 0.0, problem.cover)


def require_sound(problem: Problem) -> None:
    """Refuse what belongs to plane regions, and piles or columns that do not fit the plan."""
    _require_nothing_ignored(problem)
    cap, plan = cap_of(problem), problem.region.polygon
    if problem.region.cuts or not plan.buffer(SAME_MM).covers(plan.convex_hull):
        raise InputError(
            "a pile cap's plan has an opening, a cut or a re-entrant corner",
            remedy="Give a convex outline that lies within the concrete.",
        )
    if len(cap.sections) < len(cap.piles) + len(cap.columns):
        raise InputError("a column has the name of another, or of a pile", remedy="Rename it.", place=PLACE)
    for name, section in cap.sections.items():
        room = cap.deviation if name in cap.named_piles else 0.0
        if not plan.buffer(SAME_MM).covers(section.buffer(room)):
            when = f" when it is {room:g} mm out of place" if room else ""
            raise InputError(
                f"{name} passes the edge of the cap{when}",
                remedy="Move it, or enlarge the outline or the overhang.",
                place=PLACE,
            )
    for group in (cap.named_piles, cap.named_columns):
        for one, other in combinations(group, 2):
            if shapely.intersection(cap.sections[one], cap.sections[other]).area > 1:
                raise InputError(f"{one} and {other} overlap", remedy="Check their places and units.", place=PLACE)
    if 4 * cap.deviation > min(math.dist(*pair) for pair in combinations(cap.piles, 2)):
        raise InputError("the deviation is over a quarter of the piles' spacing", remedy="Check it.", place=PLACE)
    if cap.tie_height and not bottom_cover(problem) < cap.tie_height < problem.region.thickness / 2:
        raise InputError(
            f"tie_height, {cap.tie_height:g} mm, is not between the bottom cover and half the depth",
            remedy="Give the height of the bottom bars' centre over the underside.",
            place=PLACE,
        )


def _require_nothing_ignored(problem: Problem) -> None:
    loading = problem.loading
    if problem.fields or loading.supports or loading.loads or loading.sections or loading.body_forces:
        raise InputError(
            "a pile cap takes no stress field, nor the supports, loads, cut forces or body forces of a plane region",
            remedy="Remove them, and give the piles, the columns and their loads.",
        )
    if problem.cage != StatedCage():
        raise InputError("a pile cap takes no [cage]", remedy="Take it out, or give the cap's bars under [[bars]].")
    plane_only: dict[str, object] = {
        "force_flow": problem.output.force_flow,
        "[beam]": problem.beam,
        "[[tendons]]": problem.tendons,
    }
    plane_only |= {"zones": problem.region.zones, "floors": problem.region.floors}
    if given := [name for name, value in plane_only.items() if value]:
        raise InputError(f"{given[0]} is not available for a pile cap", remedy="Remove it.")
    for table, taken in _OPTIONS_TAKEN.items():
        options = getattr(problem, table)
        for name in (field.name for field in fields(options) if field.name not in taken):
            if getattr(options, name) != getattr(type(options)(), name):
                raise InputError(f"{name} is not available for a pile cap", remedy="Remove it.", place=f"[{table}]")
