"""The tension in the elastic field that ties should carry."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from ..geometry.plane import TINY, Flags, runs, unit
from ..model.quantities import Floats, Indices

_CUT_SPACING = 1 / 14
# A main tension zone has this share of the largest, and is not negligible beside the loads.
_MAIN_ZONE, _LEAST_ZONE = 0.27, 0.02
# A tie counts for a zone where the stress is this share of the peak, and up to about this far outside that.
_HEART, _FRINGE = 0.2, 0.03
# In depths of the member: a web is slender this far from every concentrated force, and one hanger serves this length.
_SLENDER, _PANEL = 1.25, 1.8
# The share of a section's stresses that may lie off a straight line, for it to bend as a beam's does.
_CURVED = 0.25
_MAIN, _WEB, _PRESCRIBED = range(3)
# Of each kind of zone, the share that is to be covered and the price of less; more main tension is worth a little.
_KINDS = np.array([_MAIN, _MAIN, _WEB, _PRESCRIBED])
_WANTED, PRICES = np.array([0.83, 0.95, 0.9, 1.0]), np.array([4.0, 1.0, 2.0, 4.0])
# Where the truss shows the main path alone, the base cage holds some of the tension.
_WANTED_OF_MAIN_PATH = np.array([0.5, 0.75, 0.9, 1.0])
_LEAST_ON_MAIN_PATH = 2 * _LEAST_ZONE
# A prescribed tie carries at least this share of the largest zone's force.
_PRESCRIBED_FORCE = 0.4
# Of the region's size: tension this near a prescribed level is at it; and half the length of its box.
_NEAR_LEVEL, _LEVEL_BOX = 0.1, 0.2

_Row = tuple[float, ...]
# A prescribed tie must cross this middle share of its box, and a hanger this share of its web.
_MIDDLE_OF_BOX, _MIDDLE_OF_WEB = 0.2, 0.4
# In fringes: a tie this far outside a zone no longer counts at all. And the cosine past which a tie is a link.
_FADED, _SQUARE = 1.25, 0.9
# In depths: a step in the section that disturbs a web, and the shortest web that needs a hanger.
_STEP, _SHORTEST_WEB = 0.3, 0.3


@dataclass(frozen=True, eq=False)
class TensionZones:
    """Stretches from `low` to `high` of cuts normal to `axis`: each stands for a strip of `width` about `position`.

    Most are main tension zones. Another `kind` is a panel of a slender web, whose shear needs a hanger: a flat arch
    would balance there, but cracks cut through it before it can form. The last is where the engineer wants a tie.
    """

    axis: Indices
    position: Floats
    width: Floats
    low: Floats
    high: Floats
    force: Floats
    centroid: Floats
    kind: Indices

    @classmethod
    def of(
        cls, stress: Floats, inside: Flags, cell: Floats, concentrated: Floats, web_stress: float, chord_share: float
    ) -> "TensionZones":
        """From a raster centred on the origin. Webs with a mean shear stress under `web_stress` need only the mesh.

        Where a section bends as a beam's does, its zone has `chord_share` of the elastic tension.
        """
        main = np.reshape(
            [row for axis in (0, 1) for row in _tension(stress, inside, cell, axis, chord_share)], (-1, 7)
        )
        main = main[main[:, 5] >= max(_MAIN_ZONE * main[:, 5].max(initial=0), _LEAST_ZONE)]
        panels = [row for axis in (0, 1) for row in _panels(stress, inside, cell, axis, concentrated, web_stress)]
        table = np.vstack([main, np.reshape(panels, (-1, 7))])
        axis, position, width, low, high, force, centroid = table.T
        kind = np.where(np.arange(len(table)) < len(main), _MAIN, _WEB)
        return cls(axis.astype(np.int64), position, width, low, high, force, centroid, kind)

    def with_prescribed(self, boxes: Floats, levels: Floats) -> "TensionZones":
        """With a tie wanted through the middle of each box (k, 2, 2), the long way, and one at each level."""
        boxes = np.concatenate([boxes, np.reshape([self._box_at(level) for level in levels], (-1, 2, 2))])
        each, middle, extent = np.arange(len(boxes)), boxes.mean(axis=1), np.ptp(boxes, axis=1)
        axis = extent.argmax(axis=1)
        level, half = middle[each, 1 - axis], np.maximum(extent[each, 1 - axis] / 2 - _FRINGE, 0)
        force = np.full(len(boxes), _PRESCRIBED_FORCE * self.force.max(initial=_LEAST_ZONE))
        strip = axis, middle[each, axis], _MIDDLE_OF_BOX * extent[each, axis], level - half, level + half
        added = (*strip, force, level, np.full(len(boxes), _PRESCRIBED))
        kept = (getattr(self, field.name) for field in fields(self))
        return TensionZones(*(np.concatenate(pair) for pair in zip(kept, added, strict=True)))

    def _box_at(self, level: float) -> Floats:
        """A flat box where the tension along a level is greatest: a tie is wanted there, and not from end to end."""
        pull = (self.axis == 0) * self.force / (np.abs(self.centroid - level) + _NEAR_LEVEL) ** 2
        middle = self.position[pull.argmax()] if pull.any() else 0.0
        return np.array([[middle - _LEVEL_BOX, level], [middle + _LEVEL_BOX, level]])

    @cached_property
    def weights(self) -> Floats:
        """For each share that is `wanted`, what a unit force carried across each zone adds to it."""
        widths = self.width * (self.kind == _KINDS[:, None])
        return np.asarray(widths / np.maximum(widths @ self.force, TINY)[:, None])

    @cached_property
    def prescribed(self) -> Flags:
        return np.asarray((self.kind == _PRESCRIBED) & (self.high > self.low))

    def wanted(self, *, main_path_only: bool) -> Floats:
        return np.asarray((_WANTED_OF_MAIN_PATH if main_path_only else _WANTED) * self.weights.any(axis=1))

    def beyond(self, stress: float) -> "TensionZones":
        """Without the main zones whose mean tension is less, or whose force is slight."""
        kept = (self.kind != _MAIN) | (self.force > np.maximum(stress * (self.high - self.low), _LEAST_ON_MAIN_PATH))
        return TensionZones(*(getattr(self, field.name)[kept] for field in fields(self)))

    @property
    def typical_peak(self) -> float:
        """The stress at the peak of a zone, were it a triangle; a mean over the main zones."""
        main = self.kind == _MAIN
        return float(2 * self.force[main].sum() / (self.high - self.low)[main].sum()) if main.any() else 1.0

    def crossed(self, a: Floats, b: Floats) -> Floats:
        """For each tie a-b and each zone, the share of the tie's force that crosses the zone."""
        first, last = a[..., self.axis], b[..., self.axis]
        inside = np.minimum(np.maximum(first, last), self.position + self.width / 2)
        inside = inside - np.maximum(np.minimum(first, last), self.position - self.width / 2)
        fraction = np.clip((self.position - first) / np.where(first == last, 1.0, last - first), 0, 1)
        level = a[..., 1 - self.axis] + fraction * (b - a)[..., 1 - self.axis]
        within = np.clip(_FADED - np.maximum(self.low - level, level - self.high) / _FRINGE, 0, 1)
        square = np.abs(unit(b - a))[..., self.axis]
        # A web is hung by links, so a diagonal tie does not count there.
        square = square * ((self.kind != _WEB) | (square > _SQUARE))
        return np.asarray(np.maximum(inside, 0) / self.width * within * square)


def _centres(count: int, step: float) -> Floats:
    return (np.arange(count) + 0.5 - count / 2) * step


def _tension(stress: Floats, inside: Flags, cell: Floats, axis: int, chord_share: float) -> list[_Row]:
    normal, step = np.moveaxis(stress[..., axis], axis, 0), cell[1 - axis]
    extent, levels = len(normal) * cell[axis], _centres(normal.shape[1], step)
    count = max(3, round(extent / _CUT_SPACING))
    rows: list[_Row] = []
    for middle in (np.arange(count) + 0.5) / count:
        column = middle * len(normal) - 0.5
        beside = [int(np.floor(column + 1e-9)), int(np.ceil(column - 1e-9))]
        cut, solid = normal[beside].mean(axis=0), runs(np.moveaxis(inside, axis, 0)[beside].any(axis=0))
        for i, j in runs(cut > 0):
            heart = levels[i:j][cut[i:j] >= _HEART * cut[i:j].max()]
            strip = axis, (middle - 0.5) * extent, extent / count, heart[0] - step / 2, heart[-1] + step / 2
            is_bent = any(low <= i < high and _is_bent(cut[low:high]) for low, high in solid)
            force = cut[i:j].sum() * step * (chord_share if is_bent else 1.0)
            rows.append((*strip, force, np.average(levels[i:j], weights=cut[i:j])))
    return rows


def _is_bent(stresses: Floats) -> bool:
    """Whether a section's stresses run nearly straight from tension at one face to compression at the other."""
    if stresses[0] * stresses[-1] >= 0:
        return False
    across = _centres(len(stresses), 1.0)
    straight = stresses.mean() + across * (across @ stresses) / (across @ across)
    return bool(np.abs(stresses - straight).sum() < _CURVED * np.abs(stresses).sum())


def _panels(
    stress: Floats, inside: Flags, cell: Floats, axis: int, concentrated: Floats, web_stress: float
) -> list[_Row]:
    """Along a member that runs along `axis`."""
    solid, step = np.moveaxis(inside, axis, 0), cell[1 - axis]
    places, levels = _centres(len(solid), cell[axis]), _centres(solid.shape[1], step)
    bottom, top = levels[solid.argmax(axis=1)], levels[::-1][solid[:, ::-1].argmax(axis=1)]
    depth, shear = top - bottom + step, np.abs(stress[..., 2].sum(axis=1 - axis)) * step
    disturbed = np.r_[concentrated[:, axis], places[[0, -1]], places[1:][np.abs(np.diff(depth)) > _STEP * depth[1:]]]
    slender = np.abs(places[:, None] - disturbed).min(axis=1) > _SLENDER * depth
    rows: list[_Row] = []
    for i, j in runs(slender & (shear > web_stress * depth)):
        length = (j - i) * cell[axis] / depth[i:j].mean()
        for panel in np.array_split(np.arange(i, j), int(np.ceil(length / _PANEL))) if length > _SHORTEST_WEB else ():
            middle, high = places[panel].mean(), depth[panel].mean()
            half = max(len(panel) * cell[axis], high) / 2
            strip = 1 - axis, (top + bottom)[panel].mean() / 2, _MIDDLE_OF_WEB * high, middle - half, middle + half
            rows.append((*strip, shear[panel].mean() * min(1.0, 2 * half / high), middle))
    return rows
