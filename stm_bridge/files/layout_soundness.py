"""Refusing wishes for a model that are no line or area, or lie nowhere near the member."""

import math
from collections.abc import Sequence

import numpy as np

from .. import limits
from ..errors import InputError
from ..model.layout_options import LayoutOptions
from ..model.quantities import Ring
from ..model.region import Region

_LINES, _AREAS = ("tie_lines", "forbidden_tie_lines"), ("tie_zones", "forbidden_tie_zones", "keep_out")
_SHORTEST_MM = 1.0


def require_sound_layout(layout: LayoutOptions, region: Region) -> None:
    """A tie that is wished just off the member is only reported as not met. One far from it is a slip of the unit."""
    shapes: dict[str, Sequence[Ring]] = {name: getattr(layout, name) for name in (*_LINES, *_AREAS)}
    left = region.polygon.bounds[0]
    shapes["tie_levels"] = [((left, level),) for level in layout.tie_levels]
    for name, own in shapes.items():
        key = ("layout", name)
        limits.require_within(len(own), limits.LAYOUT_WISHES, f"items of {name}", remedy="Give fewer.", key=key)
        what, remedy = f"vertices of {name}", "Simplify the curves."
        limits.require_within(sum(map(len, own)), limits.OUTLINE_VERTICES, what, remedy=remedy, key=key)
        for number, points in enumerate(own, 1):
            if fault := _fault_of(name, points, region):
                raise InputError(f"item {number} {fault[0]}", remedy=fault[1], place=f"[layout] {name}")


def _fault_of(name: str, points: Ring, region: Region) -> tuple[str, str] | None:
    if name in _AREAS and len(set(points)) < 3:
        return "has fewer than three corners", "List its corners in order, as [[x, y], ...]."
    if name in _LINES and math.dist(*points) < _SHORTEST_MM:
        return "has no length", "Give its two ends."
    low, high = np.reshape(region.polygon.bounds, (2, 2))
    beyond = np.maximum(low - np.array(points), np.array(points) - high).max()
    if beyond > limits.REGION_SIZE_MM or (name == "tie_levels" and beyond > (high - low).max()):
        return f"reaches {beyond:.0f} mm past the member", "Give it in mm, in the region's coordinates."
    return None
