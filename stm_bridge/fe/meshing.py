"""A graded Delaunay mesh that conforms to a polygon with openings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from ..errors import InputError
from ..geometry.edges import ring_points, turns
from ..geometry.plane import TINY, Flags, left, lengths, unit
from ..model.quantities import Floats, Indices, Point, Segment
from ..model.stress import Mesh
from .cells import triangle_mesh

Shapes = NDArray[np.object_]
SizeAt = Callable[[Floats], Floats]

# The least size anywhere, as a share of the general size.
_FINEST = 1 / 64
# An edge is halved where it is this many times the size wanted.
_TOO_LONG = 1.3
_MOST_MISSING_EDGES = 20_000
_SHARP = np.radians(20)
_PASSES = 24
_SAME_POINT_MM, _GRID_MM = 1.0, 1e-3
# A piece has this share of the triangles across it that a limb has.
_OF_A_LIMB = 1 / 3
# The lattice of equilateral triangles, and the steps to a point's six neighbours on it.
_LATTICE = np.array([[1.0, 0.0], [0.5, np.sqrt(0.75)]])
_NEIGHBOURS = np.array([[1, 0], [0, 1], [-1, 1], [-1, 0], [0, -1], [1, -1]])


@dataclass(frozen=True)
class Grading:
    """Where triangles are smaller, and the `growth` of their size with the distance from there.

    `across_a_limb` and `along_a_bearing` are counts of triangles. The rest are shares of the general size: the size at
    a re-entrant corner, the most at a bearing's ends, and the width under which a limb gets no smaller triangles.
    """

    growth: float = 0.35
    across_a_limb: float = 6
    along_a_bearing: float = 4
    at_a_notch: float = 0.2
    at_a_bearing: float = 0.3
    narrowest_limb: float = 1.0

    def finer(self, times: float) -> "Grading":
        """The grading that goes with a general size divided by `times`, so that every triangle is."""
        counts = times * self.across_a_limb, times * self.along_a_bearing
        return Grading(self.growth / times, *counts, self.at_a_notch, self.at_a_bearing, times * self.narrowest_limb)


_USUAL = Grading()


def mesh_polygon(
    polygon: shapely.Polygon,
    size: float,
    bearings: Sequence[Segment] = (),
    *,
    refined: bool = True,
    grading: Grading = _USUAL,
    pieces: Sequence[shapely.Geometry] = (),
    fine_at: Sequence[tuple[Point, float]] = (),
) -> Mesh:
    """Triangles of about `size`, and if `refined` smaller at bearings, re-entrant corners and narrow limbs.

    No triangle lies in two of the `pieces`, which divide the polygon. `fine_at` gives further places, each with its
    size. The points are laid out from the middle of the polygon, so they move and mirror with it.
    """
    middle = np.reshape(polygon.bounds, (2, 2)).mean(axis=0)
    polygon = shapely.transform(polygon, lambda points: np.round(points - middle, 6))
    shapely.prepare(polygon)
    ends = np.round(np.reshape(np.array(bearings, float), (-1, 2, 2)) - middle, 6)
    parts = shapely.get_parts(shapely.orient_polygons(pieces)) if len(pieces) > 1 else np.empty(0, object)
    parts = shapely.transform(parts, lambda points: np.round(points - middle, 6))
    divides = _divides(polygon, parts)
    edges = _edges(polygon, np.unique(np.vstack([ends, divides]).reshape(-1, 2), axis=0))
    further = np.round(np.reshape([(*point, wanted) for point, wanted in fine_at], (-1, 3)) - (*middle, 0), 6)
    seeds = np.vstack([_seeds(polygon, edges, ends, parts, size, grading), further]) if refined else np.empty((0, 3))
    size_at = _size_function(seeds, size, grading.growth)
    edges = np.vstack([edges, _joined(divides, edges.reshape(-1, 2))])
    lines = shapely.multilinestrings(edges) if len(divides) else polygon.boundary
    for _ in range(_PASSES):
        edges = _halved(edges, lengths(edges[:, 1] - edges[:, 0]) > _TOO_LONG * size_at(edges.mean(axis=1)))
    points, triangles = _conforming(edges, _inner_points(polygon, lines, size, size_at, grading.growth))
    triangles = triangles[shapely.contains_xy(polygon, points[triangles].mean(axis=1))]
    used, renumbered = np.unique(triangles, return_inverse=True)
    return triangle_mesh(points[used] + middle, renumbered.reshape(-1, 3))


def _edges(polygon: shapely.Polygon, breaks: Floats) -> Floats:
    """The polygon's edges (k, 2, 2), broken where a bearing ends on one."""
    pieces = []
    for ring in ring_points(polygon):
        for start, end in zip(ring, np.roll(ring, -1, axis=0), strict=True):
            length = float(lengths(end - start))
            along = (breaks - start) @ (end - start) / length
            off = lengths(start + np.outer(along / length, end - start) - breaks)
            along = np.sort(along[(off < _SAME_POINT_MM) & (along > 0) & (along < length - _SAME_POINT_MM)])
            along = along[np.diff(np.r_[0, along]) > _SAME_POINT_MM]
            stations = np.vstack([start, start + np.outer(along / length, end - start), end])
            pieces.append(np.stack([stations[:-1], stations[1:]], axis=1))
    return np.concatenate(pieces)


def _divides(polygon: shapely.Polygon, parts: Shapes) -> Floats:
    """The lines (k, 2, 2) between parts, each once, and broken where they meet."""
    lines = shapely.get_parts(shapely.union_all(shapely.boundary(parts), grid_size=_GRID_MM))
    runs = (shapely.get_coordinates(line) for line in lines)
    found = np.vstack([np.empty((0, 2, 2)), *(np.stack([run[:-1], run[1:]], axis=1) for run in runs)])
    return np.asarray(found[~shapely.dwithin(polygon.boundary, shapely.points(found.mean(axis=1)), _SAME_POINT_MM)])


def _joined(lines: Floats, corners: Floats) -> Floats:
    """Lines whose ends are moved onto any corner that they all but touch."""
    apart = lengths(lines[:, :, None] - corners)
    return np.where(apart.min(axis=2, keepdims=True) < 2 * _SAME_POINT_MM, corners[apart.argmin(axis=2)], lines)


def _halved(edges: Floats, which: Flags) -> Floats:
    split = edges[which]
    middles = split.mean(axis=1)
    halves = np.stack([split[:, 0], middles], axis=1), np.stack([middles, split[:, 1]], axis=1)
    return np.concatenate([edges[~which], *halves])


def _seeds(
    polygon: shapely.Polygon, edges: Floats, bearings: Floats, parts: Shapes, size: float, grading: Grading
) -> Floats:
    """The x and y of each place that needs small triangles, and their size there."""
    notches = np.concatenate([ring[turns(ring) < -_SHARP] for ring in ring_points(polygon)])
    limb_points, widths = _limb_widths(polygon, edges, size, grading)
    places = np.concatenate([notches, bearings.reshape(-1, 2), edges.mean(axis=1), limb_points])
    bearing_sizes = np.repeat(lengths(bearings[:, 1] - bearings[:, 0]), 2) / grading.along_a_bearing
    bearing_sizes = np.minimum(bearing_sizes, grading.at_a_bearing * size)
    edge_sizes = np.maximum(lengths(edges[:, 1] - edges[:, 0]), size / 16)
    notch_sizes = np.full(len(notches), grading.at_a_notch * size)
    wanted = np.r_[notch_sizes, bearing_sizes, edge_sizes, widths / grading.across_a_limb]
    for part in parts:
        part_points, widths = _limb_widths(part, _edges(part, np.empty((0, 2))), size, grading)
        places, wanted = np.vstack([places, part_points]), np.r_[wanted, widths / grading.across_a_limb / _OF_A_LIMB]
    return np.asarray(np.c_[places, wanted])


def _size_function(seeds: Floats, size: float, growth: float) -> SizeAt:
    """The size wanted at any point: it grows evenly away from the seeds."""
    from scipy.spatial import cKDTree

    places, wanted = seeds[:, :2], seeds[:, 2]
    # Places are pooled by size, so that the nearest of each pool decides.
    pools = np.round(2 * np.log2(np.maximum(wanted / size, _FINEST)))
    trees = [(size * 2 ** (pool / 2), cKDTree(places[pools == pool])) for pool in np.unique(pools[pools < 0])]

    def size_at(points: Floats) -> Floats:
        limits = [least + growth * tree.query(points)[0] for least, tree in trees]
        return np.asarray(np.min([np.full(len(points), size), *limits], axis=0))

    return size_at


def _limb_widths(polygon: shapely.Polygon, edges: Floats, size: float, grading: Grading) -> tuple[Floats, Floats]:
    """Points along the edges, and how far the concrete reaches straight in from each."""
    spans = edges[:, 1] - edges[:, 0]
    furthest, narrowest = grading.across_a_limb * size, grading.narrowest_limb * size
    counts = np.ceil(lengths(spans) / min(size, narrowest)).astype(int)
    fractions = np.concatenate([(np.arange(count) + 0.5) / count for count in counts])
    edge = np.repeat(np.arange(len(edges)), counts)
    points = edges[edge, 0] + fractions[:, None] * spans[edge]
    inward = left(unit(spans))[edge]
    rays = shapely.linestrings(np.stack([points + 1e-3 * inward, points + furthest * inward], axis=1))
    lines = shapely.linestrings(edges)
    ray, hit = shapely.STRtree(lines).query(rays, predicate="intersects")
    widths = np.full(len(points), furthest)
    reach = shapely.distance(shapely.points(points[ray]), shapely.intersection(rays[ray], lines[hit]))
    np.fmin.at(widths, ray, reach)
    widths = np.maximum(widths, narrowest)
    return points + inward * widths[:, None] / 2, widths


def _inner_points(
    polygon: shapely.Polygon, lines: shapely.Geometry, size: float, size_at: SizeAt, growth: float
) -> Floats:
    """Points of nested triangular lattices, each finer one only where it is wanted, clear of the edges."""
    width, height = polygon.bounds[2:]
    rows, columns = int(height / size / _LATTICE[1, 1]) + 2, int(width / size) + 2
    column, row = np.mgrid[-columns : columns + 1, -rows : rows + 1].reshape(2, -1)
    level, spacing = np.c_[column - row // 2, row], size
    found = [level @ _LATTICE * spacing]
    while len(level) and spacing > _FINEST * size:
        level = level[size_at(level @ _LATTICE * spacing) < (0.7 + growth / 2) * spacing]
        added = np.unique((2 * level[:, None] + _NEIGHBOURS).reshape(-1, 2), axis=0)
        spacing /= 2
        added = added[size_at(added @ _LATTICE * spacing) < 1.4 * spacing]
        found.append(added @ _LATTICE * spacing)
        level = np.vstack([2 * level, added])
    points = np.vstack(found)
    points = points[shapely.contains_xy(polygon, points)]
    shapely.prepare(lines)
    return np.asarray(points[~shapely.dwithin(lines, shapely.points(points), 0.5 * size_at(points))])


def _conforming(edges: Floats, inner: Floats) -> tuple[Floats, Indices]:
    """A Delaunay triangulation that holds every edge, halving those that it misses."""
    from scipy.spatial import Delaunay

    # A frame of far points keeps the straight rows of points on the outline off the hull, where they make slivers.
    frame = 3 * np.abs(edges).max() * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    for _ in range(_PASSES):
        outer, ends = np.unique(edges.reshape(-1, 2), axis=0, return_inverse=True)
        points = np.vstack([outer, inner, frame])
        triangles = Delaunay(warped(points)).simplices.astype(np.int64)
        sides = np.sort(np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=-1), axis=-1)
        missing = ~np.isin(np.sort(ends.reshape(-1, 2)) @ (len(points), 1), sides @ (len(points), 1))
        if not missing.any():
            return points, triangles
        if missing.sum() > _MOST_MISSING_EDGES:
            break
        edges = _halved(edges, missing)
    raise InputError(
        "the region cannot be meshed, because two of its edges all but touch",
        remedy="Remove slivers and hairline gaps from the outline and the openings.",
    )


def warped(points: Floats) -> Floats:
    """Points moved by a hair, alike in all four quadrants: of two equal diagonals, a mirror image gets the same."""
    x, y = np.abs(points).T / max(np.abs(points).max(), TINY)
    return np.asarray(points * (1 + 1e-5 * np.c_[0.7 * y + 0.3 * x, 1 + 0.2 * x - 0.9 * y]))
