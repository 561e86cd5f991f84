"""The mesh of both faces, cut round the openings and closed at the edges. In a beam or a column it is the links."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import shapely

from ...geometry.plane import left
from ...model.materials import BarSize
from ...rebar.tie_spans import TieSpan
from ..layers import lay_lines
from ..lines import SAME_DIRECTION, BarLine, lines_at, opened
from ..plan import PartLinks
from ..setting_out import BESIDE_A_BAND, MeshLines
from ..site import CageSite
from .inner_legs import lay_inner_legs

# A wall's U-bars only close its edges: they are no smaller than this share of the mesh's diameter, or this in mm.
_U_SHARE, _LEAST_U = 0.6, 9.5
# The share of a line that counts as most of it, and that of a link which a hanger's own would take whole.
_MOST, _SOME = 0.6, 0.2
# In mm: a bar that lies no further inside the links can stand for one of the mesh.
_NEXT_TO_THE_LINKS = 30.0
# In mm: a link this near to an edge is the last.
_BY_AN_EDGE = 150.0


def lay_mesh(
    site: CageSite,
    grids: Sequence[MeshLines],
    laid: Sequence[BarLine] = (),
    hangers: Sequence[TieSpan] = (),
    loops: Sequence[TieSpan] = (),
) -> tuple[list[BarLine], list[BarLine]]:
    """Every line but those for which links already `laid` stand, and then the inner legs of wide parts.

    Lines in the narrow band of a hanger, or of a nib's `loops`, are returned instead, as those need all the room.
    So, apart, are a nib's links that have no room at its slope, which must wait for the bars along that.
    """
    by_grid = [
        [
            line
            for whole in (*_on_the_grid(site, grid), *_between(site, grid))
            for line in _in_its_zone(site, whole, grid, grids[number + 1 :])
            if not (line.lies_among(laid, grid.mesh.spacing) or _is_past(site, line, laid))
        ]
        for number, grid in enumerate(grids)
    ]
    lines = [line for own in by_grid for line in own]
    held_back = [
        line
        for line in lines
        if any(_is_in_the_band(line, span, _SOME if line.is_a_link else _MOST) for span in hangers)
        or any(_is_in_the_band(line, span, 0.0) for span in loops)
    ]
    # A zone's bars keep their lines, and those that lap with them give way.
    at_slopes = []
    for own in (*reversed(by_grid[2:]), [*by_grid[0], *by_grid[1]]):
        due = (_kept_at_its_slope(site, line) for line in own if line not in held_back)
        at_slopes += [
            replace(line, may_draw_back=True) for line in lay_lines(site, list(due)) if not line.may_draw_back
        ]
    for links in site.plan.parts:
        lay_inner_legs(site, links, [line for line in (*lines, *laid) if _is_link_of(site, line, links)])
    return held_back, at_slopes


def _kept_at_its_slope(site: CageSite, line: BarLine) -> BarLine:
    is_a_nibs = line.in_a_part and any(line.sloping) and site.is_in_a_nib(line.point_at(sum(line.span) / 2))
    return replace(line, may_draw_back=False) if is_a_nibs else line


def lay_where_no_hanger_is(site: CageSite, lines: Sequence[BarLine]) -> None:
    """Lines that were held back, unless a hanger's links have taken their place; and more in any gap that is left."""
    for line in lines:
        reach = site.mesh_along(line.direction).spacing / 2
        before, after = _gap_round(site, line)
        if max(-before, after) > reach and min(-before, after) > 1:
            lay_lines(site, [line])
    for line, aside in product(lines, (-BESIDE_A_BAND, BESIDE_A_BAND)):
        links = site.links_across(line.point_at(line.start), line.point_at(line.end))
        before, after = _gap_round(site, replace(line, offset=line.offset + aside))
        if min(links.along if links else math.inf, site.plan.least.widest) < after - before < math.inf:
            others = lines_at(site, line.direction, line.offset + aside + (before + after) / 2, line.size, line.role)
            lay_lines(site, [like_the_mesh(site, one) for one in others if one.start < sum(line.span) / 2 < one.end])


def _gap_round(site: CageSite, line: BarLine) -> tuple[float, float]:
    """From a line to the nearest bars at the face, of much its length, on its right and on its left."""
    reach, middle = 2 * site.mesh_along(line.direction).spacing, line.point_at(sum(line.span) / 2)
    beside = site.placed.legs.crossing(middle, line.direction, -reach, reach)
    depth = site.shell if site.is_outer(line.direction) else site.shell + _NEXT_TO_THE_LINKS
    offsets = [bar.offset for bar in beside if bar.z < depth and sum(bar.straight) > line.length - _BY_AN_EDGE]
    return max((y for y in offsets if y <= 0), default=-math.inf), min((y for y in offsets if y > 0), default=math.inf)


def _is_past(site: CageSite, line: BarLine, laid: Sequence[BarLine]) -> bool:
    """Whether a line lies on one of the links, or between it and an edge close by."""
    for link in (link for link in laid if link.direction @ line.direction > SAME_DIRECTION):
        behind, ahead = site.room.whole.reach(link.point_at((link.start + link.end) / 2), left(link.direction))
        low, high = (room if room < _BY_AN_EDGE else link.size.diameter for room in (behind, ahead))
        if (
            -low <= line.offset - link.offset <= high
            and min(line.end, link.end) - max(line.start, link.start) > _MOST * line.length
        ):
            return True
    return False


def _is_in_the_band(line: BarLine, span: TieSpan, share: float) -> bool:
    """Whether a tie's band holds more than a share of a line, or comes within a gap of it."""
    if abs(line.direction @ span.direction) < SAME_DIRECTION:
        return False
    first, last = sorted(float(span.point_at(s) @ line.direction) for s in (0, span.length))
    beside = abs(span.origin @ left(line.direction) - line.offset) < span.half_band + BESIDE_A_BAND
    return bool(beside and min(last, line.end) - max(first, line.start) > share * line.length)


def _on_the_grid(site: CageSite, grid: MeshLines) -> Iterator[BarLine]:
    infill, gaps = grid.infill, list(pairwise(grid.rows))
    # Counted from the middle, so that a symmetric mesh stays so.
    chosen = [gap for k, gap in enumerate(gaps) if infill >= 1 or math.floor(abs(k - (len(gaps) - 1) / 2)) % 2 == 0]
    roomy = (gap for gap in chosen if gap[1] - gap[0] > _MOST * grid.mesh.spacing)
    further = [y for gap in roomy for y in np.linspace(*gap, math.ceil(infill) + 2)[1:-1].tolist()]
    for number, offset in enumerate([*grid.lines, *further]):
        for line in lines_at(site, grid.direction, offset, grid.mesh.size, "mesh"):
            if not (_is_a_corbels_spare_link(site, line) or _is_sheathed(site, line) or _is_a_cut_side_bar(site, line)):
                yield replace(like_the_mesh(site, line), stagger=1 - 2 * (number % 2))


def _is_a_corbels_spare_link(site: CageSite, line: BarLine) -> bool:
    """Where a column needs no mesh, its corbels have only the links that their forces ask for, unless beams too."""
    if not (line.in_a_part and line.direction[1] and site.plan.open_ended == 1) or site.plan.least.is_of_a_wall:
        return False
    beams = [links.part.limb.polygon for links in site.plan.parts if links.part.kind == "beam"]
    return not shapely.contains_xy(beams, *line.point_at(sum(line.span) / 2)).any()


def _is_sheathed(site: CageSite, line: BarLine) -> bool:
    """Whether a line crosses a column that has a thicker piece's links round it."""
    shapes = [limb.polygon for limb in site.plan.sheathed]
    return bool(shapes and line.direction[0] and shapely.contains_xy(shapes, *line.point_at(sum(line.span) / 2)).any())


def _is_a_cut_side_bar(site: CageSite, line: BarLine) -> bool:
    """A beam that needs no mesh has no side bars level with an opening, whose trimming bars lie above and below."""
    if site.plan.open_ended != 0 or site.plan.stated.mesh or line.direction[1] or not site.problem.region.openings:
        return False
    levels = (np.array(opening)[:, 1] for opening in site.problem.region.openings)
    return any(level.min() - site.shell < line.offset < level.max() + site.shell for level in levels)


def like_the_mesh(site: CageSite, line: BarLine) -> BarLine:
    """A line with its ends closed as those of the mesh are."""
    if line.in_a_part:
        return line
    is_open = int(abs(line.direction[1])) == site.plan.open_ended
    return opened(site, line) if is_open else replace(line, u_size=_u_size(site, line.size))


def _in_its_zone(site: CageSite, line: BarLine, grid: MeshLines, later: Sequence[MeshLines]) -> list[BarLine]:
    """A link belongs to the zone that has its middle. Other bars stop at a later zone, whose own lap past its side."""
    middle = line.point_at(sum(line.span) / 2)
    later = [
        other
        for other in later
        if other.direction @ grid.direction and other.edges[0] + 1 < line.offset < other.edges[1] - 1
    ]
    if line.is_a_link:
        is_own = grid.within[0] <= sum(line.span) / 2 <= grid.within[1] and not any(
            other.holds(middle) for other in later
        )
        return [line] if is_own else []
    if math.isinf(grid.within[0]) and not later:
        return [line]
    if line.end < grid.within[0] or line.start > grid.within[1]:
        return []
    size = max(line.size, site.mesh_along(line.direction).size, key=lambda size: size.diameter)
    lap = site.safe_length(size, good_bond=bool(line.direction[1]), lapped=True) + site.step
    parts = [line.cut_to(grid.within[0] - lap, grid.within[1] + lap)]
    for other in later:
        pairs = ((part.cut_to(-math.inf, other.within[0]), part.cut_to(other.within[1], math.inf)) for part in parts)
        parts = [part for pair in pairs for part in pair if part.length > lap]
    return parts


def _between(site: CageSite, grid: MeshLines) -> Iterator[BarLine]:
    """The further links of the parts that need them closer than the mesh."""
    spacing, sideways = grid.mesh.spacing, left(grid.direction)
    for links in (links for links in site.plan.parts if links.part.limb.across @ grid.direction):
        limb, gaps = links.part.limb, pairwise([grid.lines[0] - spacing, *grid.lines, grid.lines[-1] + spacing])
        steps = (np.linspace(a, b, math.ceil((b - a) * links.division / spacing - 1e-6) + 1)[1:-1] for a, b in gaps)
        for offset in np.concatenate(list(steps)).tolist():
            if limb.start < offset * sideways[limb.axis] < limb.end:
                lines = lines_at(site, grid.direction, offset, grid.mesh.size, "mesh")
                yield from (line for line in lines if _is_link_of(site, line, links))


def _is_link_of(site: CageSite, line: BarLine, links: PartLinks) -> bool:
    return line.in_a_part and site.links_across(line.point_at(line.start), line.point_at(line.end)) is links


def _u_size(site: CageSite, mesh: BarSize) -> BarSize:
    least = min(mesh.diameter, max(_LEAST_U, _U_SHARE * mesh.diameter))
    return next(size for size in site.sizes if size.diameter >= least)
