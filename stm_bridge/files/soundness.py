"""Refusing what cannot be a piece of concrete, or a bar in it."""

import re
from collections.abc import Sequence

import numpy as np
import shapely

from .. import limits
from ..errors import InputError, ProjectKey
from ..model.cage import BarSet
from ..model.notes import Note
from ..model.problem import Problem
from ..model.quantities import Point3, Ring
from ..model.region import Region, ThicknessZone
from ..units import MM_PER
from .layout_soundness import require_sound_layout

_TOUCHING_MM = 1.0
_LEAST_COVER_MM = 10.0
_LARGEST_CROSS_BAR_MM = 50.0
_PLAUSIBLE_SIZE_MM = (200.0, 100_000.0)
_PLAUSIBLE_THICKNESS_MM = (50.0, 5_000.0)
_OUTLINE, _UNITS = ("geometry", "outline"), ("field", "units")
_CHECK_UNITS = "Check the units (--units, or units in the project file)."


def require_simple(outline: Ring, openings: Sequence[Ring]) -> None:
    """Refuse an outline or opening that crosses itself, and openings that touch each other or the outline."""
    vertices = len(outline) + sum(map(len, openings))
    limits.require_within(vertices, limits.OUTLINE_VERTICES, "outline vertices", remedy="Simplify the curves.")
    concrete = _simple_polygon(outline, "the outline", _OUTLINE)
    holes = [_simple_polygon(ring, f"opening {at + 1}", _opening(at)) for at, ring in enumerate(openings)]
    for at, hole in enumerate(holes):
        if not concrete.contains(hole) or concrete.exterior.distance(hole) < _TOUCHING_MM:
            raise InputError(
                f"opening {at + 1} touches or passes the outline",
                remedy="Keep it inside, or draw it as a notch in the outline, as for a door.",
                key=_opening(at),
            )
    near = shapely.STRtree(holes).query(np.array(holes, object), "dwithin", _TOUCHING_MM)
    for first, second in sorted((near.T + 1).tolist()):
        if first < second and holes[first - 1].distance(holes[second - 1]) < _TOUCHING_MM:
            cause = f"openings {first} and {second} touch or overlap"
            raise InputError(cause, remedy="Draw them as one opening.", key=_opening(second - 1))


def _opening(index: int) -> ProjectKey:
    return "geometry", "openings", index


def _simple_polygon(ring: Ring, name: str, key: ProjectKey) -> shapely.Polygon:
    if len(set(ring)) < 3:
        raise InputError(
            f"{name} has fewer than three corners", remedy="List its corners in order, as [[x, y], ...].", key=key
        )
    polygon = shapely.Polygon(ring)
    if not polygon.is_valid:
        at = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(polygon))
        where = f" at ({float(at[1]):.0f}, {float(at[2]):.0f}) mm" if at else ""
        raise InputError(
            f"{name} crosses itself or has no area{where}", remedy="List its corners in order round it.", key=key
        )
    return polygon


def size_warnings(outline: Ring, thickness: float | None) -> tuple[Note, ...]:
    """A warning for each dimension that suggests wrong units."""
    left, bottom, right, top = shapely.Polygon(outline).bounds
    sizes = []
    if not _PLAUSIBLE_SIZE_MM[0] <= max(right - left, top - bottom) <= _PLAUSIBLE_SIZE_MM[1]:
        sizes.append(f"The region measures {right - left:.4g} mm by {top - bottom:.4g} mm")
    if thickness and not _PLAUSIBLE_THICKNESS_MM[0] <= thickness <= _PLAUSIBLE_THICKNESS_MM[1]:
        sizes.append(f"The region is {thickness:.4g} mm thick")
    return tuple(Note("warning", f"{size}, which is implausible for concrete. {_CHECK_UNITS}", True) for size in sizes)


def require_designable(region: Region) -> None:
    """Refuse a region that is not simple, is too large, or has a cut, a floor or a zone that is not on it."""
    require_simple(region.outline, region.openings)
    left, bottom, right, top = region.polygon.bounds
    span = max(right - left, top - bottom, region.thickness)
    limits.require_within(span, limits.REGION_SIZE_MM, "mm across the region", remedy=_CHECK_UNITS, key=_UNITS)
    if not region.thickness > 0:
        raise InputError("the thickness must be greater than zero", remedy="Give it in mm.")
    _require_cuts_on_edges(region)
    _require_floors_within(region)
    remedy, key = "Join those of one thickness, and simplify their curves.", ("geometry", "zones")
    limits.require_within(len(region.zones), limits.THICKNESS_ZONES, "zones", remedy=remedy, key=key)
    vertices = sum(len(zone.outline) for zone in region.zones)
    limits.require_within(vertices, limits.OUTLINE_VERTICES, "vertices of zones", remedy=remedy, key=key)
    for index, zone in enumerate(region.zones):
        _require_on_region(zone, f"zone {index + 1}", (*key, index), region)


def _require_cuts_on_edges(region: Region) -> None:
    key = ("geometry", "cuts")
    limits.require_within(len(region.cuts), limits.CUTS, "cuts", remedy="Give one for each straight edge.", key=key)
    edge = region.polygon.exterior.buffer(_TOUCHING_MM)
    for start, end in region.cuts:
        if start == end or not edge.covers(shapely.LineString([start, end])):
            raise InputError(
                f"the cut from ({start[0]:g}, {start[1]:g}) mm to ({end[0]:g}, {end[1]:g}) mm is not on the outline",
                remedy="Give the two ends of an edge, in the region's coordinates.",
                key=key,
            )


def _require_floors_within(region: Region) -> None:
    _, bottom, _, top = region.polygon.bounds
    remedy = "Give one level for each slab."
    limits.require_within(len(region.floors), limits.FLOORS, "floors", remedy=remedy, key=("geometry", "floors"))
    for level in region.floors:
        if not bottom - _TOUCHING_MM <= level <= top + _TOUCHING_MM:
            cause = f"the floor at {level:g} mm is off the member, which stands from {bottom:g} mm to {top:g} mm"
            raise InputError(cause, remedy="Give its level in the region's coordinates.", place="[geometry] floors")
        if level > _TOUCHING_MM and level * MM_PER["m"] <= top + _TOUCHING_MM:
            cause, remedy = f"the floor at {level:g} mm looks like a level in m", f'Give it in mm, or as "{level:g} m".'
            raise InputError(cause, remedy=remedy, place="[geometry] floors")


def _require_on_region(zone: ThicknessZone, name: str, key: ProjectKey, region: Region) -> None:
    def refusal(cause: str, remedy: str) -> InputError:
        return InputError(f"{name} {cause}", remedy=remedy, place="[geometry] zones", key=key)

    limits.require_within(zone.thickness, limits.REGION_SIZE_MM, f"mm through {name}", remedy=_CHECK_UNITS, key=key)
    shape = _simple_polygon(zone.outline, name, key)
    beyond = shape - shapely.Polygon(region.outline).buffer(_TOUCHING_MM, join_style="mitre")
    if not beyond.is_empty:
        x, y = beyond.representative_point().coords[0]
        raise refusal(f"lies outside the outline at ({x:.0f}, {y:.0f}) mm", "Keep it within, or enlarge the outline.")
    if not shape.buffer(-_TOUCHING_MM).intersects(region.polygon):
        raise refusal("covers no concrete", "Move it out of the opening.")
    if zone.thickness < _PLAUSIBLE_THICKNESS_MM[0]:
        raise refusal(f"is {zone.thickness:g} mm thick, which cannot hold bars", "Give its whole thickness, in mm.")
    # Forces that pass from one to the other off their common plane would bend the member out of it.
    if abs(zone.offset) > abs(zone.thickness - region.thickness) / 2 + _TOUCHING_MM:
        most = abs(zone.thickness - region.thickness) / 2
        raise refusal(
            f"has an offset of {zone.offset:g} mm, so that neither it nor the region lies within the other's faces",
            f"Give the distance between their mid-planes: at most {most:g} mm, which makes one face flush.",
        )


def require_sound(problem: Problem) -> None:
    """Refuse a problem whose region, cover, wishes or given bars cannot be built."""
    require_designable(problem.region)
    if problem.cover < _LEAST_COVER_MM:
        raise InputError(
            f"a cover of {problem.cover:g} mm is less than any code allows",
            remedy='Give it in mm, or as "1.5 in".',
            key=("design", "cover"),
        )
    remedy = "Give one support along the whole of each length that bears."
    limits.require_within(len(problem.loading.supports), limits.SUPPORTS, "supports", remedy=remedy, key=("supports",))
    require_sound_layout(problem.layout, problem.region)
    sets = problem.bars or ()
    limits.require_within(sum(bars.count for bars in sets), limits.BARS, "bars", remedy="Check their counts.")
    for bars in sets:
        _require_buildable(bars, heads_allowed=problem.detailing.heads)


def _require_buildable(bars: BarSet, *, heads_allowed: bool) -> None:
    if len(bars.corners) > limits.BAR_CORNERS:
        cause = f"{len(bars.corners):,} corners are more than the limit of {limits.BAR_CORNERS}"
        remedy = "List only the two ends and each real corner."
    elif not all(np.isfinite(numbers).all() for numbers in (bars.corners, bars.offsets, bars.mandrels)):
        cause, remedy = "a position or a mandrel is not a finite number", "Correct it."
    elif not is_bendable(bars.corners):
        cause = "its corners repeat a point, run straight on or double back"
        remedy = "List only the two ends and each real corner; a U-bar has two corners."
    elif len(bars.mandrels) != len(bars.corners) - 2:
        cause = f"it has {len(bars.corners) - 2} bend(s) and {len(bars.mandrels)} mandrel(s)"
        remedy = "Give one mandrel for each bend."
    elif not all(0 <= diameter <= _LARGEST_CROSS_BAR_MM for diameter in bars.cross_bars):
        cause = f"a welded cross bar's diameter is not between 0 mm and {_LARGEST_CROSS_BAR_MM:g} mm"
        remedy = "Give its diameter, or 0 for none."
    elif any(bars.heads) and not heads_allowed:
        cause = "it has a head, which the project does not allow"
        remedy = "Set heads = true under [detailing], or anchor it otherwise."
    else:
        return
    raise InputError(cause, remedy=remedy, place=f"bar mark {bars.mark}", key=("bars", bars.mark))


def is_bendable(corners: Sequence[Point3]) -> bool:
    """Whether every leg has a length, and every corner turns by less than 180 degrees."""
    legs = np.diff(np.array(corners, float), axis=0)
    lengths = np.linalg.norm(legs, axis=1)
    turns = np.linalg.norm(np.cross(legs[:-1], legs[1:]), axis=1)
    return bool(len(legs) and lengths.min() > 1e-3 and np.all(turns > 1e-6 * lengths[:-1] * lengths[1:]))
