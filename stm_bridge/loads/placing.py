"""Checks that typed loads and supports are on the concrete."""

import math
from collections.abc import Sequence

import shapely
from numpy.typing import ArrayLike

from ..errors import InputError, answered_by
from ..model.actions import Loading
from ..model.quantities import Segment
from ..model.region import Region
from ..model.wording import place

# Drawings and typed coordinates are rounded; a sloping edge is rarely hit exactly.
ON_THE_EDGE_MM = 2.0
_SHORTEST_MM = 1e-3


def on_an_edge(point: ArrayLike, region: Region) -> bool:
    """Whether a point is on the outline or on an opening."""
    return bool(region.polygon.boundary.distance(shapely.Point(point)) <= ON_THE_EDGE_MM)


def on_a_cut(point: ArrayLike, cuts: Sequence[Segment]) -> bool:
    """Whether a point is on any of the cuts."""
    return any(shapely.LineString(cut).distance(shapely.Point(point)) <= ON_THE_EDGE_MM for cut in cuts)


def require_on_concrete(loading: Loading, region: Region) -> None:
    """Refuse a load, support or section that has no length or leaves the concrete, and supports that overlap."""
    concrete = region.polygon.buffer(ON_THE_EDGE_MM)
    shapely.prepare(concrete)
    lines = [
        *(
            (f"support {support.name}", ("supports", support.name), support.start, support.end)
            for support in loading.supports
        ),
        *(
            (f"load {load.action.name}", ("loads", load.action.name), load.action.start, load.action.end)
            for load in loading.loads
        ),
        *(
            (f"the section of case {section.case}", ("cut_forces",), section.start, section.end)
            for section in loading.sections
        ),
    ]
    for what, key, start, end in lines:
        with answered_by(key):
            _require_line_within(what, start, end, concrete, region)
    for load in loading.loads:
        if len(load.action.force) != 2 or not all(map(math.isfinite, load.action.force)):
            raise InputError(f"load {load.action.name} needs two finite components", remedy="Give force = [Fx, Fy].")
    if loading.sections:
        _require_sections_on_edges(loading, region)
    with answered_by(("supports",)):
        _require_distinct_supports(loading)


def _require_line_within(
    what: str, start: Sequence[float], end: Sequence[float], concrete: shapely.Polygon, region: Region
) -> None:
    if len(start) != 2 or len(end) != 2:
        raise InputError(f"{what} needs two coordinates at each end", remedy="Give from = [x, y] and to = [x, y].")
    if not math.dist(start, end) >= _SHORTEST_MM:
        raise InputError(
            f"{what} at {place(start)} has no length, so its bearing cannot be checked",
            remedy="Give the two ends of its bearing as from and to.",
        )
    if not concrete.covers(shapely.LineString([start, end])):
        bounds = region.polygon.bounds
        raise InputError(
            f"{what}, from {place(start)} to {place(end)}, is off the concrete in whole or in part",
            remedy=f"Move it onto the region, which spans {place(bounds[:2])} to {place(bounds[2:])}, "
            "and clear of the openings.",
        )


def _require_sections_on_edges(loading: Loading, region: Region) -> None:
    edges = region.polygon.boundary.buffer(ON_THE_EDGE_MM)
    for section in loading.sections:
        if not edges.covers(shapely.LineString([section.start, section.end])):
            raise InputError(
                f"the section from {place(section.start)} to {place(section.end)} is not on an edge of the region",
                remedy="Give N, V and M on the edge where the member is cut.",
                key=("cut_forces",),
            )


def _require_distinct_supports(loading: Loading) -> None:
    for index, support in enumerate(loading.supports):
        for other in loading.supports[:index]:
            if support.name == other.name:
                raise InputError(f"two supports are named {support.name}", remedy="Give each its own name.")
            ends = sorted([support.start, support.end]), sorted([other.start, other.end])
            if max(map(math.dist, *ends)) < ON_THE_EDGE_MM and set(support.fix) & set(other.fix):
                raise InputError(
                    f"supports {other.name} and {support.name} are the same bearing", remedy="Remove one of them."
                )
