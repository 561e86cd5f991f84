"""Whether a field is a state of stress at all: the test for a misread export."""

import numpy as np
import shapely

from ..geometry.plane import lengths
from ..model.quantities import Floats
from ..model.region import Region
from ..model.stress import StressField
from .nodal_forces import Cells
from .sampling import mesh_of_points

# Sound fields lie well under this, and misread ones well over it.
IMBALANCE_LIMIT = 0.08
_PATCHES = 200
# A patch's radius is this part of the region's size, or this many steps of the mesh, where the edges allow.
_PATCH_RADIUS, _PATCH_STEPS = 0.25, 2.5
# One of fewer steps is used only if there is none wider.
_FEWEST_STEPS = 1.9
# Where no patch is wide enough, those within this share of the widest serve.
_NEARLY_WIDEST = 0.99


def imbalance(field: StressField, region: Region | shapely.Polygon | None = None) -> float:
    """The force left over in round patches inside the field, as a share of the force that passes through them.

    An even body force is allowed for, and units do not matter. With a region, only the patches in it count, and its
    zones do. A field too coarse to hold a patch gives 0.
    """
    polygon = region.polygon if isinstance(region, Region) else region
    cells = Cells(field.mesh or mesh_of_points(np.asarray(field.points), polygon, bridge_gaps=False))
    stresses = cells.stresses(field)
    if isinstance(region, Region) and region.zones:
        stresses = stresses * cells.thicknesses(region)[:, None, None]
    patches, radii = _patches(cells, polygon)
    if not len(radii):
        return 0.0
    # The mean slope of a patch's weight turns its integral of stress into a force.
    passing = patches @ cells.intensities(stresses) * 2 / radii
    if not passing.any():
        return 0.0
    left, areas = patches @ cells.forces(stresses), patches @ cells.node_areas
    even = np.median(left / areas[:, None], axis=0)
    least = min((lengths(left - np.outer(areas, body)) * radii / areas).sum() for body in (even, np.zeros(2)))
    return float(least / (passing * radii / areas).sum())


def _patches(cells: Cells, polygon: shapely.Polygon | None) -> tuple[Floats, Floats]:
    """Rows of nodal weights, each a smooth hump that is zero on every edge of the mesh, and their radii."""
    inner = cells.inner if polygon is None else cells.inner & shapely.contains_xy(polygon, cells.nodes)
    if not inner.any():
        return np.zeros((0, len(inner))), np.zeros(0)
    nodes, areas = cells.nodes[inner], cells.node_areas[inner]
    size = np.sqrt(areas.sum())
    # One patch in each square of a grid, so that a locally fine mesh does not outweigh the rest.
    chosen = np.unique((nodes - nodes.min(axis=0)) // (size / np.sqrt(_PATCHES)), axis=0, return_index=True)[1]
    (found, _), reach = cells.edges.query_nearest(
        shapely.points(nodes[chosen]), return_distance=True, all_matches=False
    )
    chosen = chosen[found]
    steps = np.sqrt(areas[chosen])
    radii = np.minimum(reach, np.maximum(_PATCH_RADIUS * size, _PATCH_STEPS * steps))
    wide = radii >= min(_FEWEST_STEPS, _NEARLY_WIDEST * (radii / steps).max()) * steps
    distances = np.array([lengths(cells.nodes - centre) for centre in nodes[chosen][wide]])
    return np.maximum(1 - (distances / radii[wide, None]) ** 2, 0) ** 2, radii[wide]
