"""Where the lines of the mesh lie."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np

from ..geometry.plane import AXES, left
from ..model.quantities import Floats
from ..rebar.tie_spans import TieSpan
from ..truss.sizing.tie_bands import MeshChoice
from .lines import SAME_DIRECTION
from .shapes import round_up
from .site import CageSite
from .symmetry import has_mirrored_slopes

# In mm. The mesh keeps this far from an edge that it runs along, if it can, as that is the place of other bars.
_EDGE_ROOM = 140.0
# In mm: the least from the first line to the edge bars, the steps in which the mesh is moved, and its berth from a tie.
_NARROWEST_GAP, _SHIFT_STEP, BESIDE_A_BAND = 45.0, 5.0, 30.0
# The price of a line on the axis of a tie of this many kN is 1. Then those of a line by an edge, and of one more line.
_WEIGHTY_TIE, _BY_AN_EDGE, _ONE_MORE_LINE = 150.0, 0.8, 0.3

# In mm: a wider column is a pier, whose bars are set out as a wall's are.
_WIDEST_SHAFT = 1000.0
# The share of a wide band in which links can be counted on.
_FULL = 0.7


@dataclass(frozen=True, eq=False)
class MeshLines:
    """The offsets of the mesh's evenly spaced lines in one direction, and of the bars on either side of them.

    A zone's lines run only `within` two distances. Each gap of a stated mesh that is short has `infill` more bars.
    """

    direction: Floats
    mesh: MeshChoice
    lines: list[float]
    edges: tuple[float, float]
    infill: float = 0.0
    within: tuple[float, float] = (-math.inf, math.inf)

    @property
    def rows(self) -> list[float]:
        return [self.edges[0], *self.lines, self.edges[1]]

    def holds(self, point: Floats) -> bool:
        """Whether a point lies among its lines."""
        along, offset = float(point @ self.direction), float(point @ left(self.direction))
        return self.within[0] <= along <= self.within[1] and self.edges[0] + 1 < offset < self.edges[1] - 1


def set_out(site: CageSite, ties: Sequence[TieSpan]) -> list[MeshLines]:
    """The level lines and the plumb ones, and then those of the zones, of which a later overrides an earlier."""
    stated, grids = site.plan.stated, []
    for axis, direction in enumerate(AXES):
        offsets = site.room.concrete.starts @ left(direction)
        edges = float(offsets.min() + site.shell + 10), float(offsets.max() - site.shell - 10)
        grid = _grid(site, direction, site.plan.mesh[axis], edges, _busy_bands(site, direction, ties))
        if axis and site.plan.shaft and np.ptp(site.plan.shaft) <= _WIDEST_SHAFT and not stated.along(axis):
            grid = _of_a_column(site, grid, site.plan.shaft)
        elif not stated.along(axis):
            grid = _clear_of_edges(site, grid)
        grids.append(_made_up(site, grid) if stated.along(axis) else grid)
    for zone, axis in product(stated.zones, (0, 1)):
        if zone.bounds and (mesh := zone.along(axis)):
            low, high = sorted(np.array(zone.bounds.bounds[1 - axis]) * left(AXES[axis])[1 - axis])
            # It fills the gap from the last of the member's own lines on one side to the first on the other.
            rows = grids[axis].rows
            edges = (
                max((y for y in rows if y < low), default=rows[0]),
                min((y for y in rows if y > high), default=rows[-1]),
            )
            grid = _grid(site, AXES[axis], mesh, edges, _busy_bands(site, AXES[axis], ties))
            grids.append(_made_up(site, replace(grid, within=zone.bounds.bounds[axis])))
    return grids


def set_out_between(site: CageSite, webs: Sequence[MeshLines]) -> list[MeshLines]:
    """For a thicker piece: its links, and the lines between them, lie as far as they can from the web's."""
    grids = []
    for axis, (grid, web) in enumerate(zip(set_out(site, ()), webs[:2], strict=False)):
        spacing, (low, high) = grid.mesh.spacing, grid.edges
        if axis != site.plan.open_ended and not math.remainder(round(web.mesh.spacing / spacing, 6), 1):
            division = max((links.division for links in site.plan.parts if links.part.limb.axis != axis), default=1)
            first = low + (web.lines[0] + spacing / division / 2 - low) % spacing
            grid = replace(grid, lines=np.arange(first, high, spacing).tolist() or grid.lines)
        grids.append(grid)
    return grids


def _of_a_column(site: CageSite, grid: MeshLines, shaft: tuple[float, float]) -> MeshLines:
    """Evenly between the corner bars, and then at their spacing from each side out along any corbel."""
    (low, high), spacing, inset = sorted(-x for x in shaft), grid.mesh.spacing, site.inset(grid.mesh.size)
    gaps = max(2, math.ceil((high - low - 2 * inset) / spacing))
    between = np.linspace(low + inset, high - inset, gaps + 1)[1:-1].round()
    before = np.arange(low - inset, grid.edges[0] + _NARROWEST_GAP, -spacing)[::-1]
    after = np.arange(high + inset, grid.edges[1] - _NARROWEST_GAP, spacing)
    return replace(grid, lines=np.concatenate([before, between, after]).tolist())


def _clear_of_edges(site: CageSite, grid: MeshLines) -> MeshLines:
    """A gap is shortened where a line would run in an edge's cover, or in the place of the bars along that edge.

    Level lines rise from each floor, so that like storeys have like bars. Others go outwards from the middle.
    """
    (low, high), spacing, is_plumb = grid.edges, grid.mesh.spacing, bool(grid.direction[1])
    across, corner_bar = site.mesh_along(left(grid.direction)).size, site.plan.corner_bar
    in_corner = site.shell + max(site.mandrel(across), corner_bar.diameter) / 2
    width = in_corner + corner_bar.diameter + site.gap(corner_bar) + _SHIFT_STEP
    levels, inwards = _edges_along(site, grid.direction)
    strips, half = np.column_stack([levels - inwards, levels + inwards * width]), (len(grid.lines) - 1) // 2
    free = [y for y in grid.lines if ((y < strips.min(axis=1)) | (y > strips.max(axis=1))).all()]
    firsts = [grid.lines[half], grid.lines[-1 - half]]
    if not is_plumb and free:
        firsts = _over_each_floor(site, free) or [min(free, key=lambda y: round(abs(y - firsts[0]), 3))]
    # No bars run along a cut, so the lines go on towards it.
    beyond, to_the_cut = site.room.whole.starts @ left(grid.direction), site.shell + _NARROWEST_GAP
    low -= to_the_cut * (beyond.min() < low - 2 * to_the_cut)
    high += to_the_cut * (beyond.max() > high + 2 * to_the_cut)
    lines = [-y for y in _rising(-firsts[0], -low, -strips, spacing)]
    for first, limit in pairwise([*firsts, high]):
        lines += _rising(first, limit, strips, spacing)
    return replace(grid, lines=sorted(set(lines)))


def _over_each_floor(site: CageSite, lines: Sequence[float]) -> list[float]:
    """The level of one of the lines, and the same height over every other floor, the lowest storey's among them."""
    floors, (_, bottom, _, top) = sorted(site.floors), site.problem.region.polygon.bounds
    rise = next((y - floors[0] for y in lines if floors and y > floors[0] + _EDGE_ROOM), math.inf)
    if math.isinf(rise):
        return []
    lowest = 2 * floors[0] - (*floors, top)[1]
    return [floor + rise for floor in (lowest, *floors) if bottom + _EDGE_ROOM < floor + rise < top - _EDGE_ROOM]


def _rising(first: float, limit: float, strips: Floats, spacing: float) -> list[float]:
    """Lines from the `first` to within a spacing of a `limit`, none in a strip that there is room to stop short of."""
    lines = [first]
    while limit - lines[-1] > spacing + 1e-6:
        is_tight = limit - lines[-1] < spacing + _NARROWEST_GAP
        offset = lines[-1] + (round_up((limit - lines[-1]) / 2, _SHIFT_STEP) if is_tight else spacing)
        for near, far in sorted(np.sort(strips).tolist(), reverse=True):
            if near < offset < far and near >= lines[-1] + _NARROWEST_GAP:
                offset -= round_up(offset - near, _SHIFT_STEP)
        lines.append(offset)
    return lines


def _edges_along(site: CageSite, direction: Floats) -> tuple[Floats, Floats]:
    """The offsets of the free edges that run this way, and the side of each, 1 or -1, on which the concrete lies."""
    concrete, sideways = site.room.whole, left(direction)
    sides = concrete.ends - concrete.starts
    along = (np.abs(sides @ sideways) < 1) & (np.abs(sides @ direction) >= _EDGE_ROOM)
    return concrete.starts[along] @ sideways, np.sign(sides[along] @ direction)


def _made_up(site: CageSite, grid: MeshLines) -> MeshLines:
    infill = site.plan.least.infill(grid.mesh, int(grid.direction[1]))
    return replace(grid, infill=infill) if site.problem.cage.additions else grid


def crowded_ties(site: CageSite, direction: Floats, ties: Sequence[TieSpan]) -> list[TieSpan]:
    """Those of a direction that need more than a pair of mesh bars in a narrow band, or than a wide one holds."""
    mesh = site.mesh_along(direction)
    pair = 2 * mesh.size.area * site.development.full_stress / 1000
    along = (tie for tie in ties if abs(tie.direction @ direction) > SAME_DIRECTION)
    # With one link in each gap of the mesh, for each mm of a band.
    between = (pair + 2 * site.link.area * site.development.full_stress / 1000) / mesh.spacing
    return [
        tie
        for tie in along
        if tie.member.force > (pair if tie.half_band < mesh.spacing else _FULL * between * 2 * tie.half_band)
    ]


def _busy_bands(site: CageSite, direction: Floats, ties: Sequence[TieSpan]) -> Floats:
    """Rows of an offset, the distance that the mesh should keep from it, and a weight: narrow ties, and edges."""
    sideways, narrow = left(direction), crowded_ties(site, direction, ties)
    bands = [(tie.origin @ sideways, tie.half_band + BESIDE_A_BAND, tie.member.force / _WEIGHTY_TIE) for tie in narrow]
    levels, inwards = _edges_along(site, direction)
    middles = levels + inwards * _EDGE_ROOM / 3
    return np.array([*bands, *((middle, _EDGE_ROOM / 2, _BY_AN_EDGE) for middle in middles)], float).reshape(-1, 3)


def _grid(site: CageSite, direction: Floats, mesh: MeshChoice, edges: tuple[float, float], busy: Floats) -> MeshLines:
    """Centred, unless one more line, or in a job that is not symmetric a shift, keeps lines out of the busy bands."""
    low, high = edges
    fewest, options = max(1, math.ceil((high - low) / mesh.spacing - 1e-9) - 1), []
    is_held = direction[1] > 0 and (site.mirror is not None or has_mirrored_slopes(site.problem.region))
    for count in (fewest, fewest + 1):
        gap = (high - low - (count - 1) * mesh.spacing) / 2
        steps = math.floor(min(mesh.spacing - gap, gap - _NARROWEST_GAP) / _SHIFT_STEP)
        if steps < 0 and count > fewest:
            continue
        for shift in _SHIFT_STEP * np.arange(-steps, steps + 1) if steps > 0 and not is_held else (0.0,):
            lines = low + gap + shift + mesh.spacing * np.arange(count)
            inside = (1 - np.abs(lines[:, None] - busy[:, 0]) / busy[:, 1]).clip(0) ** 0.5
            cost = inside.sum(axis=0) @ busy[:, 2] + _ONE_MORE_LINE * (count - fewest) + abs(shift) / 1000
            options.append((round(float(cost), 6), lines.tolist()))
    return MeshLines(direction, mesh, min(options)[1], (low, high))
