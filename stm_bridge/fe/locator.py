"""Finding the triangle that holds each of many points."""

from functools import cached_property
from typing import Any

import numpy as np

from ..model.quantities import Floats, Indices
from .cells import counted_off

_INSIDE = -1e-9
_NEIGHBOURS_TRIED = 8
# A design asks for about as many points whatever the mesh, so still finer buckets would not repay their sorting.
_BUCKETS_A_TRIANGLE, _MOST_BUCKETS = 2, 30_000


class Locator:
    """Triangles sorted into a grid of buckets."""

    def __init__(self, points: Floats, triangles: Indices) -> None:
        origin, second, third = points.take(triangles.T, axis=0)
        self._centres = (origin + second + third) / 3
        (ax, ay), (bx, by) = (second - origin).T, (third - origin).T
        self._maps = np.vstack([origin.T, np.array([by, -bx, -ay, ax]) / (ax * by - ay * bx)])
        lows, highs = np.minimum(np.minimum(origin, second), third), np.maximum(np.maximum(origin, second), third)
        self._low = np.array([axis.min() for axis in lows.T])
        extent = np.array([axis.max() for axis in highs.T]) - self._low
        self._step = np.sqrt(extent.prod() / min(_BUCKETS_A_TRIANGLE * len(triangles), _MOST_BUCKETS))
        self._shape = (extent // self._step).astype(np.int64) + 1
        (left, bottom), (right, top) = self._bucket(lows), self._bucket(highs)
        triangle, place = counted_off((right - left + 1) * (top - bottom + 1))
        across, up = np.divmod(place, (top - bottom + 1)[triangle])
        bucket = (left[triangle] + across) * self._shape[1] + bottom[triangle] + up
        self._members = triangle[np.argsort(bucket, kind="stable")]
        self._counts = np.bincount(bucket, minlength=self._shape.prod())
        self._starts = np.cumsum(self._counts) - self._counts

    def find(self, points: Floats) -> tuple[Indices, Floats]:
        """Each point's triangle and its weights on the three corners; off the mesh, those of a near triangle."""
        column, row = self._bucket(points)
        bucket = column * self._shape[1] + row
        point, place = counted_off(self._counts[bucket])
        tried = self._members[self._starts[bucket][point] + place]
        holds = self._weights(points[point], tried).min(axis=0) >= _INSIDE
        found = np.full(len(points), -1)
        found[point[holds]] = tried[holds]
        if (found < 0).any():
            found[found < 0] = self._nearest(points[found < 0])
        return found, self._weights(points, found).T

    def _bucket(self, points: Floats) -> Indices:
        """The column and the row (2, k) of each point's bucket."""
        scaled = (np.ascontiguousarray(points.T) - self._low[:, None]) / self._step
        return np.asarray(np.clip(scaled, 0, self._shape[:, None] - 1), np.int64)

    def _weights(self, points: Floats, triangles: Indices) -> Floats:
        x0, y0, a, b, c, d = self._maps.take(triangles, axis=1)
        x, y = points[:, 0] - x0, points[:, 1] - y0
        second, third = a * x + b * y, c * x + d * y
        return np.array([1 - second - third, second, third])

    @cached_property
    def _tree(self) -> Any:
        from scipy.spatial import cKDTree

        return cKDTree(self._centres)

    def _nearest(self, points: Floats) -> Indices:
        count = min(_NEIGHBOURS_TRIED, len(self._centres))
        near = self._tree.query(points, count)[1].reshape(len(points), count)
        least = self._weights(np.repeat(points, count, axis=0), near.ravel()).min(axis=0).reshape(near.shape)
        return np.asarray(near[np.arange(len(points)), least.argmax(axis=1)])
