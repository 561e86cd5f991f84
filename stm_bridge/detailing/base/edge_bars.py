"""Bars along every free edge, in the corners of the links and U-bars, and anchored past re-entrant corners."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from ...codes.interface import Rule
from ...geometry.plane import FACING, left
from ...model.quantities import Floats
from ...rebar.legs import PARALLEL
from ..edges import FreeEdge
from ..face_bars import lapped_bars, lay
from ..laps import Span
from ..layers import free_depth
from ..least_mesh import WIDEST_ACROSS
from ..lines import BarLine, lines_at
from ..planner import CORNER_BAR
from ..site import CageSite, forwards
from .inner_legs import inner_legs
from .trims import Trim, is_of_a_column, line_along, set_backs, trims_of

# In mm: bars serve an edge within this distance of its links, and a tie serves a corner within the second.
_ALONG_THE_EDGE, _AT_THE_CORNER = 75.0, 400.0
# In mm: the first figure where the spacing of those bars is limited, which it is ever more as they lie further in.
_IN_THE_OUTER_ROW = 45.0
# In mm: a bar this near to an inner leg lies in its hook.
_IN_A_HOOK = 90.0
# In mm: a shorter stretch with no bars needs none.
_SHORTEST_GAP = 300.0
# In mm: how far a bar across a wide edge may be moved to miss another.
_ASIDES = (0.0, 20.0, -20.0, 45.0, -45.0)
# Of a short edge: a gap this long is filled, though under the shortest.
_MOSTLY_BARE = 0.6


def lay_edge_bars(site: CageSite, *, of_columns: bool) -> list[Floats]:
    """Two bars along each edge of the columns, or each other edge, wherever a tie has not put them.

    Returns the places that have no room for them.
    """
    trims = [trim for trim in trims_of(site) if is_of_a_column(site, trim.edge) == of_columns]
    # Layer by layer inwards, with sloping bars last.
    trims.sort(key=lambda trim: (not site.is_second(trim.edge.direction), not site.is_outer(trim.edge.direction)))
    crowded = []
    for trim in trims:
        lap = site.safe_length(trim.size, good_bond=False, lapped=True)
        for start, end in _joined(_bare_parts(site, trim), 2 * lap):
            lapped = max(start - lap, trim.stretch[0]), min(end + lap, trim.stretch[1])
            if not any(_lay_along(site, replace(trim, stretch=part)) for part in (lapped, (start + 50, end - 50))):
                crowded.append(trim.edge.point_at((start + end) / 2))
        _lay_between_corners(site, trim)
    return crowded


def await_edge_bars(site: CageSite, *, of_columns: bool) -> None:
    """Let links count on the bars that are still to be laid along edges, with or without the columns'."""
    trims = (trim for trim in trims_of(site) if of_columns or not is_of_a_column(site, trim.edge))
    lines = [[trim.edge.point_at(s) for s in trim.stretch] for trim in trims]
    site.placed.awaited = shapely.MultiLineString(lines)


def lay_tip_links(site: CageSite) -> list[BarLine]:
    """At a tip that is too short for straight bars, as a corbel's may be, loops turn round a link instead."""
    laid = []
    for trim in trims_of(site):
        edge, direction = trim.edge, forwards(trim.edge.direction)
        if not any(edge.re_entrant) and np.abs(direction).max() > PARALLEL and not line_along(site, trim, 0.0):
            size, middle = site.link_along(direction), edge.point_at(edge.length / 2)
            inside = middle + (site.inset(size) + next(set_backs(site, replace(trim, size=size)))) * left(
                edge.direction
            )
            for line in lines_at(site, direction, float(inside @ left(direction)), size, "link"):
                if line.start < middle @ direction < line.end and None not in line.turns:
                    link = replace(line, z=site.outermost(size, direction, enclosed=True), in_a_part=True)
                    laid += [] if lay(site, [link]) else [link]
    return laid


def lay_diagonal_bars(site: CageSite) -> None:
    """Where cracks matter: two bars across each re-entrant corner, if they may slope and there is room for them."""
    options, size = site.problem.checks, site.plan.corner_bar
    if not (site.problem.layout.inclined_bars and (options.crack_width or options.cracked_sections)):
        return
    anchorage = site.safe_length(size, good_bond=True)
    for edge in (edge for edge in site.edges if edge.diagonal):
        if not site.placed.legs.crossing(edge.point_at(edge.length / 2), edge.direction, 0.0, _AT_THE_CORNER):
            _lay_along(site, Trim(edge, size, "trim", (-anchorage, edge.length + anchorage)))


def _joined(parts: list[Span], gap: float) -> list[Span]:
    """Stretches in order, made one where they are no more than `gap` apart."""
    joined: list[Span] = []
    for start, end in parts:
        if joined and start - joined[-1][1] <= gap:
            joined[-1] = joined[-1][0], end
        else:
            joined.append((start, end))
    return joined


def _crack_spacing(site: CageSite, edge: FreeEdge, cover: float) -> Rule | None:
    """Where the code limits that of the bars next to a stretched face."""
    return site.code.chord_bar_spacing(cover) if abs(edge.direction[0]) > FACING else None


def _bars_beside(site: CageSite, edge: FreeEdge) -> tuple[Floats, Floats, Floats]:
    """The spans along an edge, the z and the diameters of the bars close beside it, other than the mesh's."""
    legs = site.placed.legs
    reach = _IN_THE_OUTER_ROW if _crack_spacing(site, edge, site.shell) else _ALONG_THE_EDGE
    running = legs.running(edge.direction)
    depths = running.across - edge.start @ left(edge.direction)
    near = (depths.min(axis=1) > 0) & (depths.max(axis=1) <= site.shell + reach) & ~legs.hooks[running.legs]
    near &= np.array([bars.role not in ("mesh", "link") for bars, _ in legs.shapes], bool)[legs.shape_of[running.legs]]
    return running.extents[near] - edge.start @ edge.direction, running.z[near, 0], legs.diameters[running.legs[near]]


def _bare_parts(site: CageSite, trim: Trim) -> list[Span]:
    """The parts of a stretch that lack as much steel as its own bars would give; in a part, a bar in each corner."""
    if (line := line_along(site, trim, 0.0)) is None:
        return []
    ends = np.array([line.point_at(line.start), line.point_at(line.end)])
    stretch, (spans, depths, diameters) = np.sort(trim.edge.place_of(ends)[0]), _bars_beside(site, trim.edge)
    shares = (depths <= site.thickness / 2) * (diameters / trim.size.diameter) ** 2
    if site.runs_along_a_part(*ends):
        in_a_corner = (site.shell < depths) & (depths <= site.shell + _ALONG_THE_EDGE)
        shares = (in_a_corner & (diameters >= min(trim.size.diameter, CORNER_BAR))).astype(float)
    stops = np.unique(np.concatenate([stretch, spans.clip(*stretch).ravel()])).tolist()
    bare = [(a, b) for a, b in pairwise(stops) if shares[(spans[:, 0] <= a) & (b <= spans[:, 1])].sum() < 1 - 1e-6]
    return [
        (start, end)
        for start, end in _joined(bare, 0.0)
        if end - start > min(_SHORTEST_GAP, _MOSTLY_BARE * line.length)
    ]


def _lay_along(site: CageSite, trim: Trim) -> bool:
    """Fix two bars as near to the corners of an edge as there is room."""
    outermost, options = site.outermost(trim.size, trim.edge.direction, enclosed=True), []
    for set_back in set_backs(site, trim):
        line = line_along(site, trim, set_back)
        if line and (z := free_depth(site, line, outermost)) is not None:
            options.append((round(z + set_back / 2), replace(line, z=z)))
    return any(not lay(site, [line]) for _, line in sorted(options, key=lambda option: option[0]))


def _lay_between_corners(site: CageSite, trim: Trim) -> None:
    """Across a wide edge: a bar in the hook of each inner leg, and then enough to keep the bars close."""
    edge, anchorage = trim.edge, site.safe_length(trim.size, good_bond=False)
    for links in site.plan.parts:
        limb = links.part.limb
        along, depths = edge.place_of(np.vstack([limb.section_at(at) for at, _, _ in limb.sections]))
        along = along[np.abs(depths) < 1]
        if len(along) > 1 and abs(edge.direction @ limb.direction) > FACING:
            stretch = max(along.min() - anchorage, trim.stretch[0]), min(along.max() + anchorage, trim.stretch[1])
            spans, lanes, _ = _bars_beside(site, edge)
            lanes = lanes[(spans[:, 0] < along.min() + _SHORTEST_GAP) & (spans[:, 1] > along.max() - _SHORTEST_GAP)]
            # A chord's bars are in the hooks already.
            for leg in (leg for leg in inner_legs(site, links) if not (np.abs(lanes - leg.z) < _IN_A_HOOK).any()):
                in_hook = np.sign(leg.hook) * (site.mandrel(leg.size) + leg.size.diameter) / 2
                _lay_one(site, replace(trim, stretch=stretch), [leg.z + in_hook])
    rule = _crack_spacing(site, edge, site.shell + _IN_THE_OUTER_ROW / 2)
    widest = min(WIDEST_ACROSS, rule.value if rule else math.inf)
    spans, depths, _ = _bars_beside(site, edge)
    whole = np.unique(depths[(spans[:, 0] < _SHORTEST_GAP) & (spans[:, 1] > edge.length - _SHORTEST_GAP)])
    for low, high in pairwise(whole.tolist()):
        for z in np.linspace(low, high, math.ceil((high - low) / widest) + 1)[1:-1].round().tolist():
            _lay_one(site, trim, [z + aside for aside in _ASIDES])


def _lay_one(site: CageSite, trim: Trim, depths: Sequence[float]) -> None:
    """A single bar, level with those in the corners if it can be, at the first of some depths that is free."""
    lines = [line for back in (next(set_backs(site, trim)), 0.0) if (line := line_along(site, trim, back))]
    if lines:
        pairs = (lapped_bars(site, replace(line, z=z)) for line in lines for z in depths)
        site.add_first_that_fit([([replace(bars, offsets=bars.offsets[:1]) for bars in pair] for pair in pairs)])
