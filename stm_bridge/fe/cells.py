"""The cells of a mesh: their areas, centres, sides and neighbours."""

from typing import Any

import numpy as np

from ..geometry.plane import Flags, cross
from ..model.quantities import Floats, Indices
from ..model.stress import Mesh, four_corners


def sum_by(index: Indices, values: Floats, count: int) -> Floats:
    """The sums of the rows of `values` that share each of `count` indices."""
    columns = values.reshape(len(index), int(np.prod(values.shape[1:]))).T
    sums = np.stack([np.bincount(index, column, count) for column in columns], axis=-1)
    return np.asarray(sums, float).reshape(count, *values.shape[1:])


def counted_off(counts: Indices) -> tuple[Indices, Indices]:
    """For groups of the given sizes laid end to end, each item's group and its place in the group."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def touching(mesh: Mesh, nodes: Flags) -> Flags:
    """The cells that have a corner among the flagged nodes."""
    return np.asarray(nodes[four_corners(mesh.cells)].any(axis=1))


def cell_areas(mesh: Mesh) -> Floats:
    """The area of each cell."""
    first, second, third, fourth = mesh.nodes.take(four_corners(mesh.cells).T, axis=0)
    return cross(third - first, fourth - second) / 2


def cell_means(mesh: Mesh, at_corners: Floats) -> Floats:
    """The mean of values (m, 4, k) over each cell's three or four corners."""
    is_quad = mesh.cells[:, 3:] >= 0
    first, second, third, fourth = at_corners.swapaxes(0, 1)
    return np.asarray((first + second + third + is_quad * fourth) / (3 + is_quad))


def cell_centres(mesh: Mesh) -> Floats:
    """The mean of each cell's corners."""
    return cell_means(mesh, mesh.nodes.take(mesh.cells, axis=0))


def incidence(mesh: Mesh) -> Any:
    """A sparse matrix, nodes by cells, with 1 where a cell has a corner."""
    from scipy.sparse import csr_array

    cell, corner = np.nonzero(mesh.cells >= 0)
    return csr_array((np.ones(len(cell)), (mesh.cells[cell, corner], cell)), shape=(len(mesh.nodes), len(mesh.cells)))


def cell_sides(mesh: Mesh) -> tuple[Indices, Indices]:
    """The two nodes of every side of every cell, anticlockwise, and the cell that each belongs to."""
    nodes = four_corners(mesh.cells)
    sides = np.stack([nodes, np.roll(nodes, -1, axis=1)], axis=-1)
    real = sides[..., 0] != sides[..., 1]
    return sides[real], np.nonzero(real)[0]


def triangle_mesh(nodes: Floats, triangles: Indices) -> Mesh:
    """A mesh of triangles (m, 3), each put anticlockwise."""
    xy = nodes[triangles]
    clockwise = cross(xy[:, 1] - xy[:, 0], xy[:, 2] - xy[:, 0]) < 0
    ordered = np.where(clockwise[:, None], triangles[:, ::-1], triangles)
    return Mesh(nodes, np.c_[ordered, np.full(len(ordered), -1)].astype(np.int64))
