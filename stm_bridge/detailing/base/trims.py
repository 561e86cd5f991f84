"""Where bars run along the free edges: their size, and their stretch with its anchorage past re-entrant corners."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ...geometry.plane import left
from ...model.materials import BarSize
from ...model.quantities import Floats
from ...rebar.endings import is_closed
from ..edges import FreeEdge
from ..face_bars import FURTHEST_DRAWN_BACK, SHORTEST_STRAIGHT
from ..laps import Span
from ..lines import BarLine, lines_at, opened
from ..shapes import round_up
from ..site import CageSite, forwards

# In mm: how far bars may be set back from the links, to miss others.
_SET_BACKS = (0.0, 25.0, 50.0, 80.0, 120.0)
# In mm: a bar lies at least this far inside the links along its edge, and the second figure past their bend.
_CLEAR, _PAST_THE_BEND = 1.0, 2.0
# A diagonal bar is left out where it would have less than this share of its length.
_WHOLE = 0.8
# The cosine of under 1°, within which two edges can share a straight bar.
_IN_LINE = 0.9999
# The sine of 45°: a steeper bar is cast in good bond.
_STEEP = 0.7


@dataclass(frozen=True, eq=False)
class Trim:
    """Bars of a size along an edge, over a stretch that includes their anchorage."""

    edge: FreeEdge
    size: BarSize
    role: str
    stretch: Span


def trims_of(site: CageSite) -> list[Trim]:
    """Edges in one line share their bars where these would meet."""
    trims: list[Trim] = []
    for trim in (_trim(site, edge) for edge in site.edges if not (edge.diagonal or _ends_a_part(site, edge))):
        for other in list(trims):
            along, depths = trim.edge.place_of(np.array([other.edge.point_at(s) for s in other.stretch]))
            in_line = trim.edge.direction @ other.edge.direction > _IN_LINE and np.abs(depths).max() < 1
            if in_line and along[0] < trim.stretch[1] and along[1] > trim.stretch[0]:
                trims.remove(other)
                trim = replace(trim, stretch=(min(along[0], trim.stretch[0]), max(along[1], trim.stretch[1])))
        trims.append(trim)
    return trims


def _ends_a_part(site: CageSite, edge: FreeEdge) -> bool:
    """Whether an edge is only the free end of a beam or a column, which its last link closes."""
    limbs = (links.part.limb for links in site.plan.parts if links.enclose)
    ends = (
        limb.section_at(at)
        for limb in limbs
        for at, end in zip((limb.start, limb.end), limb.ends, strict=True)
        if end == "free"
    )
    places = (edge.place_of(section) for section in ends)
    return not any(edge.re_entrant) and any(
        np.abs(depths).max() < 1 and np.ptp(along) > edge.length - 1 for along, depths in places
    )


def _just_inside(site: CageSite, edge: FreeEdge) -> list[Floats]:
    return [edge.point_at(distance) + site.shell * left(edge.direction) for distance in (0.0, edge.length)]


def _trim(site: CageSite, edge: FreeEdge) -> Trim:
    """The plain edge of a wall has bars of its mesh's size."""
    is_plain = not any(edge.re_entrant) and not site.runs_along_a_part(*_just_inside(site, edge))
    size = site.plan.corner_bar
    size = min(size, site.mesh_along(edge.direction).size, key=lambda each: each.diameter) if is_plain else size
    side = shapely.LineString(_just_inside(site, edge))
    of_columns = (own for limb, own in site.plan.column_bars.items() if (side & limb.polygon).length > limb.length / 2)
    size = max([size, *of_columns], key=lambda each: each.diameter)
    anchorage = site.safe_length(size, good_bond=abs(edge.direction[1]) > _STEEP)
    # Past a cut, the line itself ends after a lap.
    start, end = (anchorage * turns + 3 * anchorage * cut for turns, cut in zip(edge.re_entrant, edge.cut, strict=True))
    spare = (round_up(start + edge.length + end, 2 * site.step) - start - edge.length - end) / 2 * all(edge.re_entrant)
    return Trim(edge, size, "trim" if any(edge.re_entrant) else "edge", (-start - spare, edge.length + end + spare))


def line_along(site: CageSite, trim: Trim, set_back: float) -> BarLine | None:
    """None where the concrete leaves room for no more than a stub."""
    edge, direction = trim.edge, forwards(trim.edge.direction)
    sense = round(float(direction @ edge.direction))
    start, end = sorted(float(edge.start @ direction) + sense * distance for distance in trim.stretch)
    offset = float(edge.start @ left(direction)) + sense * (site.inset(trim.size) + max(set_back, _CLEAR))
    middle = float(edge.point_at(edge.length / 2) @ direction)
    lines = (line.cut_to(start, end) for line in lines_at(site, direction, offset, trim.size, trim.role))
    line = max(lines, key=lambda line: (line.start < middle < line.end, line.length), default=None)
    least = _WHOLE * (end - start) if edge.diagonal else SHORTEST_STRAIGHT * trim.size.diameter + site.step
    return replace(opened(site, line), in_a_part=False) if line and line.length >= least else None


def set_backs(site: CageSite, trim: Trim) -> Iterator[float]:
    """The first is just clear of the bend of a link. Those of a column under a cap are of the second layer."""
    is_in_a_stem = site.is_outer(trim.edge.direction) and is_of_a_column(site, trim.edge)
    link = site.mesh_along(left(trim.edge.direction)).size if is_in_a_stem else site.link
    in_corner = max(0.0, (site.mandrel(link) - trim.size.diameter) / 2 + _PAST_THE_BEND)
    least = _links_drawn_back(site, trim.edge) if site.is_crowded else 0.0
    yield from dict.fromkeys(least + set_back for set_back in (in_corner, *_SET_BACKS))


def _links_drawn_back(site: CageSite, edge: FreeEdge) -> float:
    """The most that any of a thicker piece's own links lies in from its place at an edge, to pass the web's bars."""
    backs = [0.0]
    for bars in site.sets:
        if is_closed(bars) and np.ptp(bars.path[:, 2]) > site.thickness - 2 * site.core(bars.size):
            along, depths = edge.place_of(bars.paths[..., :2])
            is_across = (
                (np.ptp(along, axis=1) < np.ptp(depths, axis=1)) & (along[:, 0] > 0) & (along[:, 0] < edge.length)
            )
            backs += (depths.min(axis=1)[is_across] - site.turn_inset(bars.size)).round(1).tolist()
    return max(back for back in backs if back <= FURTHEST_DRAWN_BACK)


def is_of_a_column(site: CageSite, edge: FreeEdge) -> bool:
    """Whether an edge is a column's side."""
    return site.runs_up_a_column(*_just_inside(site, edge))
