"""The stretches of a region, level or plumb, in which plane sections stay plane, and the forces on their ends.

They lie more than one depth from every disturbance (Saint-Venant; Schlaich et al. 1987, 2).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
import shapely.ops

from ..geometry.limbs import Limb, limbs
from ..geometry.plane import lengths, runs
from ..model.actions import LoadCase
from ..model.quantities import Floats
from ..model.region import Region
from .fans import is_spread
from .statics.free_body import forces_on

# Of the depth: an opening that is no larger either way disturbs only the concrete round it.
_SMALL_OPENING = 0.2
# Of the greatest action: a smaller force disturbs nothing.
_SLIGHT = 0.05
# Of the depth: the shortest stretch that is named, and the step in which stretches are found.
_SHORTEST, _STEP = 0.5, 0.02
# In mm: a section reaches this far past the concrete, to be sure of parting it.
_PAST = 1.0


@dataclass(frozen=True, eq=False)
class EndForces:
    """On a `line` across the concrete: kN and kNm. N is a tension, and M stretches the bottom or the right side."""

    line: Floats
    normal: float
    shear: float
    moment: float


@dataclass(frozen=True, eq=False)
class BRegion:
    """It runs along an `axis` between its two `ends`, and covers `area`."""

    name: str
    axis: int
    area: shapely.Geometry
    ends: tuple[EndForces, ...]


def b_regions(case: LoadCase, region: Region) -> list[BRegion]:
    """Those of a plane case whose forces statics alone gives, and so none in a closed frame."""
    if not case.actions:
        return []
    depth = np.ptp(region.outline, axis=0).min()
    large = tuple(ring for ring in region.openings if np.ptp(ring, axis=0).max() > _SMALL_OPENING * depth)
    gross, found = replace(region, openings=large), list[BRegion]()
    for limb in limbs(gross):
        for span in _undisturbed(limb, case, region):
            if all(ends := [_forces_on(limb, at, case, region, gross) for at in span]):
                area = shapely.MultiPoint(np.vstack([limb.section_at(at) for at in span])).convex_hull
                found.append(BRegion(f"B{len(found) + 1}", limb.axis, area & region.polygon, tuple(filter(None, ends))))
    return found


def _undisturbed(limb: Limb, case: LoadCase, region: Region) -> Iterator[Sequence[float]]:
    """Line loads disturb nothing, and nor does a cut, past which the member goes on."""
    depth, least = limb.mean_depth, _SLIGHT * max(lengths(action.force) for action in case.actions)
    places = [at for at, end in zip((limb.start, limb.end), limb.ends, strict=True) if end != "cut"]
    places += [point[limb.axis] for zone in region.zones for point in zone.outline]
    for action in case.actions:
        is_on_it = limb.polygon.dwithin(shapely.Point(action.centre), _PAST)
        if is_on_it and action.kind != "cut" and not is_spread(action, region) and lengths(action.force) > least:
            places += [action.start[limb.axis], action.end[limb.axis]]
    inset = 2 * _PAST
    stations = np.linspace(limb.start + inset, limb.end - inset, int(limb.length / (_STEP * depth)) + 2)
    for first, past in runs(np.abs(stations[:, None] - places).min(axis=1, initial=np.inf) >= depth):
        if stations[past - 1] - stations[first] >= _SHORTEST * depth:
            yield stations[[first, past - 1]].tolist()


def _forces_on(limb: Limb, at: float, case: LoadCase, region: Region, gross: Region) -> EndForces | None:
    """From the free body before the section; None where that does not part the concrete."""
    line = limb.section_at(at)
    parts = shapely.ops.split(gross.polygon, shapely.LineString(line + np.outer((-_PAST, _PAST), limb.across))).geoms
    if len(parts) != 2:
        return None
    middle = line.mean(axis=0)
    before = min(parts, key=shapely.Point(middle - _PAST * limb.direction).distance)
    outer = forces_on(before & region.polygon, case, region)
    normal, shear = -outer.total[limb.axis], outer.total[1 - limb.axis]
    return EndForces(line, float(normal), float(shear), -outer.moment_about(middle))
