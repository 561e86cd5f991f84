"""Bars between those of the mesh, where bursting, shear, a hung load or a corbel asks for more than it gives."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...checks.bars.demands import direction_of, provided, zone_of
from ...geometry.plane import left
from ...model.checks import SteelDemand
from ...model.materials import STEEL_KG_PER_MM3, BarSize
from ...model.quantities import Floats
from ...rebar.legs import PARALLEL
from ...rebar.tie_spans import TieSpan
from ...truss.sizing.tie_bands import MeshChoice
from ..base.mesh import like_the_mesh
from ..layers import lay_lines
from ..lines import LONGEST_LINK, BarLine, lines_at
from ..setting_out import MeshLines
from ..shapes import round_up
from ..site import CageSite
from ..wants import Demands

_ROUNDS, _MARGIN = 4, 1.05
# In mm²/m: bars that do a zone less good than this are taken out again.
_SOME_GOOD = 0.01
# The cosine squared of 38°: within it, bars in one direction serve a sloping demand well enough.
_NEARLY_ALONG = 0.62
_SHARED_PANEL, _SHORTEST, _NEAR_AN_EDGE = 700.0, 250.0, 200.0
# What a bar costs to fix, as an area of steel in mm², and the factor on the cost of a size not yet in use.
_FIXING, _NEW_SIZE = 60.0, 1.6


class _Zone:
    """A demand, with the ties of its load case."""

    def __init__(self, site: CageSite, demand: SteelDemand, ties: Sequence[TieSpan]) -> None:
        self.demand, self.ties, self.outline = demand, ties, zone_of(site.placed, demand)

    def lack(self, site: CageSite) -> float:
        return self.demand.area_per_metre - provided(site.placed, self.demand, self.outline, self.ties)

    @property
    def purpose(self) -> tuple[object, ...]:
        return self.demand.subject, self.demand.kind, round(self.demand.angle), id(self.ties)


def meet_demands(site: CageSite, grids: Sequence[MeshLines], demands: Demands) -> None:
    """Add bars for each demand, the largest first, until its zone has enough or no more will fit.

    A sloping demand gets bars along the nearer axis, or both ways. A strut's two ends share a panel if they are near.
    """
    zones = [_Zone(site, *pair) for pair in sorted(demands, key=lambda pair: -round(pair[0].area_per_metre, 3))]
    # A zone with no concrete in it can be given nothing, and its check says so.
    zones = [zone for zone in zones if len(zone.outline.starts)]
    for zone in zones:
        fellows = [other for other in zones if other.purpose == zone.purpose and other is not zone]
        near = [other for other in fellows if other.outline.polygon.distance(zone.outline.polygon) < _SHARED_PANEL]
        # Bars that go deeper than their layer have shapes of their own, and so are the last resort.
        if not _meet(site, grids, zone, near, may_go_deeper=False):
            _meet(site, grids, zone, near, may_go_deeper=True)


def _meet(
    site: CageSite, grids: Sequence[MeshLines], zone: _Zone, near: Sequence[_Zone], *, may_go_deeper: bool
) -> bool:
    """Returns whether the zone has enough."""
    middle = zone.outline.starts.mean(axis=0)
    here = {int(grid.direction[1]): grid for number, grid in enumerate(grids) if number < 2 or grid.holds(middle)}
    shares = {grid: float(grid.direction @ direction_of(zone.demand)) ** 2 for grid in here.values()}
    lacking = zone.lack(site)
    for number in range(_ROUNDS if lacking > 0 else 0):
        corners = np.vstack([zone.outline.starts, *(other.outline.starts for other in near if other.lack(site) > 0)])
        best, before = max(shares.values()), lacking
        one_way = best >= PARALLEL**2 or (best >= _NEARLY_ALONG and not number)
        area = _MARGIN * lacking / (best if one_way else 1)
        for grid in (grid for grid, share in shares.items() if share == best or not one_way):
            so_far, lines = site.so_far(), _panel(site, grid, corners, area, closed=zone.demand.closed_links)
            left_over = lay_lines(site, lines, may_go_deeper=may_go_deeper)
            if len(left_over) < len(lines) and (now := zone.lack(site)) < lacking - _SOME_GOOD:
                lacking = now
            else:
                site.go_back(so_far)
            if lacking <= 0:
                return True
        if lacking == before and (number or not one_way):
            break
    return lacking <= 0


def _panel(site: CageSite, grid: MeshLines, corners: Floats, area_per_metre: float, *, closed: bool) -> list[BarLine]:
    """Over the box round some corners: more of the mesh's own bars, or shorter ones if they save a mark's worth."""
    along, mesh = corners @ grid.direction, grid.mesh
    first, last = float(along.min()), float(along.max())
    lines = _between(site, grid, corners, *_choose(site, mesh, area_per_metre))
    good = all(
        site.good_bond(line.point_at(max(first, line.start)), line.point_at(min(last, line.end))) for line in lines
    )
    anchorage = max((site.safe_length(line.size, good_bond=good) for line in lines), default=0.0)
    half = round_up(last - first + 2 * anchorage, 4 * site.step) / 2
    lines = [_anchored(line, (first + last) / 2 - half, (first + last) / 2 + half, closed) for line in lines]
    if (in_a_gap := _needed(mesh.size, mesh, area_per_metre)) <= _room(site, mesh.size, mesh):
        like = [like_the_mesh(site, line) for line in _between(site, grid, corners, mesh.size, in_a_gap)]
        marks = len({(line.turns.count(None), round(line.length, -2)) for line in lines})
        is_too_stout = (
            mesh.size != site.link_along(grid.direction)
            and site.plan.open_ended == 1
            and any(line.in_a_part for line in like)
        )
        if not is_too_stout and _mass(site, like) <= _mass(site, lines) + marks * site.plan.mark_price:
            lines = like
    return lines


def _between(site: CageSite, grid: MeshLines, corners: Floats, size: BarSize, in_a_gap: int) -> list[BarLine]:
    """Whole lines, so many in each gap of the mesh, that pass through the box."""
    offsets, along = corners @ left(grid.direction), corners @ grid.direction
    low, high = float(offsets.min()), float(offsets.max())
    gaps = [(a, b) for a, b in pairwise(grid.rows) if b > low + 5 and a < high - 5] or [(low - 50, high + 50)]
    lines: list[BarLine] = []
    for a, b in gaps:
        count = max(1, min(in_a_gap, math.ceil(in_a_gap * (b - a) / grid.mesh.spacing - 0.2)))
        for offset in np.linspace(a, b, count + 2)[1:-1].tolist():
            if len(gaps) < 3 or low - (b - a) / 6 < offset < high + (b - a) / 6:
                lines += lines_at(site, grid.direction, offset, size, "added")
    return [
        line
        for line in lines
        if min(line.end, along.max()) - max(line.start, along.min()) > 1 and line.length > _SHORTEST
    ]


def _mass(site: CageSite, lines: Sequence[BarLine]) -> float:
    """In kg, of both faces and their turns."""
    lengths = (2 * line.length + (2 - line.turns.count(None)) * site.thickness for line in lines)
    return round(
        sum(length * line.size.area for length, line in zip(lengths, lines, strict=True)) * STEEL_KG_PER_MM3, 3
    )


def _needed(size: BarSize, mesh: MeshChoice, area_per_metre: float) -> int:
    """Pairs in each gap of the mesh."""
    return math.ceil(area_per_metre * mesh.spacing / 1000 / (2 * size.area))


def _room(site: CageSite, size: BarSize, mesh: MeshChoice) -> int:
    return max(1, math.floor(mesh.spacing / (site.link.diameter + size.diameter + site.gap(size) + 5)) - 1)


def _choose(site: CageSite, mesh: MeshChoice, area_per_metre: float) -> tuple[BarSize, int]:
    """The size, and the number in each gap of the mesh: few bars, no larger than the layer, of a size in use."""
    in_use = {bars.size for bars in site.sets}

    def cost(size: BarSize) -> tuple[bool, float, float]:
        lacking = max(0.0, area_per_metre - 2000 * _room(site, size, mesh) * size.area / mesh.spacing)
        steel = _needed(size, mesh, area_per_metre) * (size.area + _FIXING) * (1 if size in in_use else _NEW_SIZE)
        return size.diameter > max(site.link.diameter, mesh.size.diameter), lacking, steel

    size = min((size for size in site.sizes if size.diameter >= 0.6 * mesh.size.diameter), key=cost)
    return size, min(_needed(size, mesh, area_per_metre), _room(site, size, mesh))


def _anchored(line: BarLine, start: float, end: float, closed: bool) -> BarLine:
    """A line's part between two distances; if that stops just short of an edge, it may as well be closed round it."""
    length = line.end - line.start
    if line.in_a_part or (
        length <= LONGEST_LINK and (closed or min(end, line.end) - max(start, line.start) > 0.6 * length)
    ):
        return line
    start = line.start if start < line.start + _NEAR_AN_EDGE else start
    return line.cut_to(start, line.end if end > line.end - _NEAR_AN_EDGE else end)
