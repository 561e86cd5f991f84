"""Where ties may lie, and where they are wanted: the engineer's lines and zones, and the ties of other cases."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..geometry.plane import Flags, cross, dot, heading, lengths, unit
from ..geometry.thickness import main_thickness
from ..model.attempts import Effort
from ..model.problem import Problem
from ..model.quantities import Floats, Indices
from .outline import SearchOutline
from .placement import SearchFrame

# Level and plumb bars are the cheapest to fix, and then bars that follow an edge within this distance.
_INCLINED_COST, _ALONG_EDGE_COST, _NEAR_EDGE = 2.3, 1.1, 0.15
# What is left of a tie's cost on a prescribed line, in a prescribed zone, and on another case's tie.
_PRESCRIBED_COST, _ZONE_COST, _SHARED_COST = 0.1, 0.4, 0.6
# A thinner region has no lane for diagonal bars between the level and plumb ones.
_THICKNESS_FOR_DIAGONALS, _DIAGONALS = 200.0, np.array([[1, 1], [-1, 1]]) / np.sqrt(2)
_FORBIDDEN_COST = 40.0
_PARALLEL = np.sin(np.radians(8))
# A tie this near to a wanted line is drawn onto it, and one this near to a forbidden line or zone is driven off.
_CATCH, KEEP_OFF = 0.06, 0.03
_ALONG = (np.arange(24) + 0.5) / 24
# Shares of a tie that run beside a line: it is that line, it is drawn onto it, or it touches it at all.
_COVERED, _DRAWN, _TOUCHING = 0.8, 0.2, 0.01
# As a sine, for each unit of cost: between two directions that are nearly as near, the cheaper is taken.
_CHEAPER_FIRST = 0.02
# Factors that make most of a tie beside an edge count as all of it, and a third of the catch as on the line.
_MOSTLY, _ON_LINE = 1.3, 1.5


@dataclass(frozen=True, eq=False)
class TiePlan:
    """Ties take one of `directions`, at its cost. `lines` (k, 2, 2) are wanted: `prescribed`, or another case's.

    The first of them run right across the region, at the `levels`. With `spare_diagonals`, ties at 45° may be added.
    """

    directions: Floats
    direction_costs: Floats
    slopes: Floats
    lines: Floats
    prescribed: Flags
    levels: Floats
    forbidden_lines: Floats
    zones: shapely.Geometry
    forbidden_zones: shapely.Geometry
    spare_diagonals: bool

    @classmethod
    def of(
        cls, problem: Problem, outline: SearchOutline, placement: SearchFrame, effort: Effort, *, diagonals: bool
    ) -> "TiePlan":
        """With `diagonals`, ties at 45° are kept as a last resort, where the concrete is thick enough."""
        options, (low, _, high, _) = problem.layout, problem.region.polygon.bounds
        across = [((low, level), (high, level)) for level in options.tie_levels]
        lines, forbidden = (
            placement.inward(np.reshape(segments, (-1, 2, 2)))
            for segments in ((*across, *options.tie_lines), options.forbidden_tie_lines)
        )
        costs = [(0.0, 1.0), (np.pi / 2, 1.0), *((angle, 1.0) for angle in heading(lines[:, 1] - lines[:, 0]))]
        if may_slope := options.inclined_bars and effort.sloping_ties:
            costs += [(angle, _INCLINED_COST) for angle in heading(outline.slopes[:, 1] - outline.slopes[:, 0])]
        spare = diagonals and may_slope and main_thickness(problem.region) >= _THICKNESS_FOR_DIAGONALS
        angles, prices = np.transpose(costs)
        zones, forbidden_zones = (
            placement.shape_inward(shapely.union_all([shapely.make_valid(shapely.Polygon(ring)) for ring in rings]))
            for rings in (options.tie_zones, options.forbidden_tie_zones)
        )
        directions = np.round(np.column_stack([np.cos(angles), np.sin(angles)]), 12)
        prescribed, levels = np.ones(len(lines), bool), lines[: len(across), 0, 1]
        limits = forbidden, zones, forbidden_zones
        return cls(directions, prices, outline.slopes, lines, prescribed, levels, *limits, spare)

    def with_diagonals(self) -> "TiePlan":
        """With ties at 45° too, if they may be had."""
        if not self.spare_diagonals:
            return self
        directions, costs = np.vstack([self.directions, _DIAGONALS]), np.r_[self.direction_costs, [_INCLINED_COST] * 2]
        return replace(self, directions=directions, direction_costs=costs, spare_diagonals=False)

    @property
    def prescribed_boxes(self) -> Floats:
        """Round each prescribed zone and line; a line's box is flat, and passes through its middle."""
        lines = self.lines[self.prescribed][len(self.levels) :]
        flat = np.where(
            np.eye(2, dtype=bool)[np.ptp(lines, axis=1).argmax(axis=1), None], lines, lines.mean(1)[:, None]
        )
        return np.concatenate([flat, shapely.bounds(shapely.get_parts(self.zones)).reshape(-1, 2, 2)])

    def forbidding(self, ties: Floats) -> "TiePlan":
        return replace(self, forbidden_lines=np.concatenate([self.forbidden_lines, ties]))

    def sharing(self, ties: Floats) -> "TiePlan":
        """With other cases' ties (k, 2, 2) wanted as well, where no wanted line runs already."""
        lines = self.lines
        for tie in ties:
            share, offset = _beside(tie[0], tie[1], lines)
            if share[offset < _CATCH / 2].sum() < _COVERED:
                lines = np.concatenate([lines, tie[None]])
        return replace(self, lines=lines, prescribed=np.arange(len(lines)) < self.prescribed.sum())

    def nearest_direction(self, span: Floats) -> tuple[Indices, Floats]:
        """For each span, the direction that a tie would take, and the sine of the angle to it."""
        off = np.abs(cross(unit(span)[..., None, :], self.directions))
        return (off + _CHEAPER_FIRST * (self.direction_costs - 1)).argmin(axis=-1), off.min(axis=-1)

    def diagonals(self, ties: Floats) -> int:
        """How many of the ties (k, 2, 2) are inclined, other than along an edge or a wanted line."""
        a, b = ties[:, 0], ties[:, 1]
        inclined = np.abs(unit(b - a)).min(axis=1) > _PARALLEL
        if not inclined.any():
            return 0
        share, offset = _beside(a[inclined], b[inclined], np.concatenate([self.slopes, self.lines]))
        return int(((share * (offset < _NEAR_EDGE)).sum(axis=1) < 0.5).sum())

    def caught(self, a: Floats, b: Floats) -> tuple[Indices, Indices]:
        """The ties that run beside a wanted line, and for each the nearest such line."""
        if not len(self.lines):
            return np.zeros(0, np.int64), np.zeros(0, np.int64)
        share, offset = _beside(a, b, self.lines)
        offset = np.where((share > _DRAWN) & (offset < _CATCH), offset - self.prescribed, np.inf)
        ties = np.flatnonzero(np.isfinite(offset).any(axis=-1))
        return ties, offset[ties].argmin(axis=-1)

    def cost(self, a: Floats, b: Floats) -> Floats:
        """The factor on the cost of ties a-b for where they lie."""
        factor = self.direction_costs[self.nearest_direction(b - a)[0]]
        if len(self.slopes):
            share, offset = _beside(a, b, self.slopes)
            along_edge = np.minimum(_MOSTLY * (share * (offset < _NEAR_EDGE)).sum(axis=-1), 1)
            factor = factor - along_edge * np.maximum(factor - _ALONG_EDGE_COST, 0)
        if len(self.lines):
            share, offset = _beside(a, b, self.lines)
            share = share * np.clip(_ON_LINE - _ON_LINE * offset / _CATCH, 0, 1)
            for kind, left_over in ((self.prescribed, _PRESCRIBED_COST), (~self.prescribed, _SHARED_COST)):
                factor = factor * (1 - (1 - left_over) * np.minimum(share[..., kind].sum(axis=-1), 1))
        if not self.zones.is_empty:
            factor = factor * (1 - (1 - _ZONE_COST) * np.clip(_depth_in(self.zones, a, b) / KEEP_OFF, 0, 1).mean(-1))
        if not self.forbidden_zones.is_empty:
            depth = np.maximum(1 + _depth_in(self.forbidden_zones, a, b) / KEEP_OFF, 0)
            factor = factor + _FORBIDDEN_COST * depth.mean(axis=-1)
        if len(self.forbidden_lines):
            share, offset = _beside(a, b, self.forbidden_lines)
            factor = factor + _FORBIDDEN_COST * (share * np.maximum(1 - offset / KEEP_OFF, 0)).sum(axis=-1)
        return np.asarray(factor)

    def forbids(self, ties: Floats) -> Flags:
        """Whether each tie (k, 2, 2) enters a forbidden zone, or runs along a forbidden line."""
        banned = np.zeros(len(ties), bool)
        if not self.forbidden_zones.is_empty and len(ties):
            banned |= shapely.intersects(self.forbidden_zones, shapely.linestrings(ties))
        if len(self.forbidden_lines):
            share, offset = _beside(ties[:, 0], ties[:, 1], self.forbidden_lines)
            banned |= ((share > _TOUCHING) & (offset < KEEP_OFF / 2)).any(axis=-1)
        return banned


def _beside(a: Floats, b: Floats, lines: Floats) -> tuple[Floats, Floats]:
    """For each tie and line: the share of the tie that runs beside the line, and how far from it."""
    span = lines[:, 1] - lines[:, 0]
    along, first, last = unit(span), a[..., None, :] - lines[:, 0], b[..., None, :] - lines[:, 0]
    overlap = np.abs(np.clip(dot(first, along), 0, lengths(span)) - np.clip(dot(last, along), 0, lengths(span)))
    parallel = np.abs(cross(unit(last - first), along)) < _PARALLEL
    return parallel * overlap / np.maximum(lengths(last - first), 1e-9), np.abs(cross(along, first + last)) / 2


def _depth_in(zones: shapely.Geometry, a: Floats, b: Floats) -> Floats:
    """How far inside the zones points along each tie are; negative outside."""
    points = a[..., None, :] + _ALONG[:, None] * (b - a)[..., None, :]
    distance = shapely.distance(zones.boundary, shapely.points(points))
    return np.asarray(np.where(shapely.contains_xy(zones, points[..., 0], points[..., 1]), distance, -distance))
