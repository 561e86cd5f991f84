"""The elastic field on a raster: how a member lies to it."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..fe.sampling import Sampler
from ..geometry.plane import heading
from ..geometry.thickness import main_thickness
from ..model.quantities import Floats
from .outline import SearchOutline
from .placement import SearchFrame
from .zones import TensionZones

_CELL = 1 / 72
# In the search's unit of stress: the digits kept, and a stress too faint to have a direction.
_DIGITS, _FAINT = 3, 0.01
_ALONG = (np.arange(12) + 0.5) / 12
# Even a thin region has this many cells across it; and, in cells, how far short of the last one a look-up stops.
_FEWEST_CELLS, _SHORT_OF_LAST = 8, 1.001


@dataclass(frozen=True, eq=False)
class Intensity:
    """The search's unit of stress and the shear that a web's mesh bears, in MPa; and where forces bear.

    `chord_share` is the part of a beam's elastic tension that its chord is to have.
    """

    unit_stress: float
    web_stress: float
    concentrated: Floats
    chord_share: float


@dataclass(frozen=True, eq=False)
class StressMap:
    """`values` has, for each cell, the mean stress and the deviator's two parts, over the largest principal stress.

    Last comes that stress itself, over the usual peak of a main tension zone. Stresses are those that the
    same forces would give in the main thickness, and `thickness` is each cell's over that.
    """

    origin: Floats
    cell: Floats
    values: Floats
    points: Floats
    zones: TensionZones
    thickness: Floats

    @classmethod
    def of(
        cls, sampler: Sampler, outline: SearchOutline, placement: SearchFrame, mirrors: Floats, loading: Intensity
    ) -> "StressMap":
        counts = np.maximum(np.round(2 * outline.half_extent / _CELL), _FEWEST_CELLS).astype(int)
        cell = 2 * outline.half_extent / counts
        origin = cell / 2 - outline.half_extent
        points = origin + np.moveaxis(np.indices(counts.tolist()), 0, -1) * cell
        inside = shapely.contains_xy(outline.polygon, points[..., 0], points[..., 1])
        stress = np.zeros((*counts, 3))
        thickness = sampler.region.thickness_at(placement.outward(points)) / main_thickness(sampler.region)
        sampled = sampler.at(placement.outward(points[inside])) * thickness[inside, None]
        stress[inside] = sampled * (1, 1, placement.flip.prod()) / loading.unit_stress
        for mirror in mirrors:
            stress = (stress + np.flip(stress, int(mirror.argmin())) * (1, 1, -1)) / 2
        stress = np.asarray(np.round(stress, _DIGITS), float)
        xx, yy, xy = np.moveaxis(stress, -1, 0)
        largest = np.abs(xx + yy) / 2 + np.hypot((xx - yy) / 2, xy) + _FAINT
        web_stress = loading.web_stress / loading.unit_stress
        zones = TensionZones.of(stress, inside, cell, loading.concentrated, web_stress, loading.chord_share)
        values = np.array([*(np.array([(xx + yy) / 2, (xx - yy) / 2, xy]) / largest), largest / zones.typical_peak])
        return cls(origin, cell, values, points[inside], zones, thickness)

    def at(self, x: Floats, y: Floats) -> Floats:
        """`values`, interpolated, along the first axis."""
        _, columns, rows = self.values.shape
        across, up = (
            ((place - start) / step).clip(0, count - _SHORT_OF_LAST)
            for place, start, step, count in zip((x, y), self.origin, self.cell, (columns, rows), strict=True)
        )
        column, row = across.astype(np.int64), up.astype(np.int64)
        across, up, first, flat = across - column, up - row, column * rows + row, self.values.reshape(4, -1)
        near, far, above, beyond = (flat.take(first + step, axis=1) for step in (0, rows, 1, rows + 1))
        low, high = near + across * (far - near), above + across * (beyond - above)
        return np.asarray(low + up * (high - low))

    def least_thickness(self, a: Floats, b: Floats) -> Floats:
        """Along each member, over the main thickness."""
        points = a[:, None] + _ALONG[:, None] * (b - a)[:, None]
        cells = np.round((points - self.origin) / self.cell).astype(int).clip(0, np.subtract(self.thickness.shape, 1))
        return np.asarray(self.thickness[cells[..., 0], cells[..., 1]].min(axis=1))

    def along(self, a: Floats, b: Floats) -> tuple[Floats, Floats]:
        """At points of each member: its angle to the principal compression, and the stress along it, from -1 to 1.

        Tension comes to 1 only where it is as high as in a main zone.
        """
        span = b - a
        x, y = a[..., :1] + _ALONG * span[..., :1], a[..., 1:] + _ALONG * span[..., 1:]
        mean, difference, shear, peak = self.at(x, y)
        twice = 2 * heading(span)[..., None]
        cos, sin = np.cos(twice), np.sin(twice)
        with_it, across = difference * cos + shear * sin, shear * cos - difference * sin
        stress = mean + with_it
        stress = np.where(stress > 0, np.minimum(stress * peak, 1), stress)
        return np.abs(np.arctan2(across, -with_it)) / 2, stress
