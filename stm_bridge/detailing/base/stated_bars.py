"""The bars that the engineer states along the top, the bottom and the sides of columns."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...geometry.plane import FACING
from ...model.cage import BarSet
from ...truss.sizing.tie_bands import row_pitch
from ..edges import FreeEdge
from ..face_bars import lapped_bars
from ..shapes import bar
from ..site import CageSite, at
from ..space import choose_lanes
from ..stated import BarGroup, StatedBars
from .trims import Trim, is_of_a_column, line_along, set_backs, trims_of

# Bars go in no more rows than this.
_MOST_ROWS = 6
# In mm: a row that finds no room moves in by this much, for at most the second figure.
_STEP, _DEEPEST = 10.0, 400.0


def lay_stated_bars(site: CageSite) -> None:
    """For the whole length of each edge, in as few rows as hold them. Refuses bars that cannot fit."""
    stated, groups = site.plan.stated, [(trim, _stated_for(site, trim)) for trim in trims_of(site)]
    for each in (stated, *stated.zones):
        _require_edges(each, [(trim.edge, group) for trim, group in groups if group])
    for trim, group in groups:
        if group:
            _lay_group(site, replace(trim, size=group.size, role="tie"), group)


def _require_edges(stated: StatedBars, laid: Sequence[tuple[FreeEdge, BarGroup]]) -> None:
    """A zone's bars need an edge with its middle in that zone. Those of a later zone may take their place there."""
    zone = stated.bounds
    sides = {group.side for edge, group in laid if zone is None or zone.holds(*edge.point_at(edge.length / 2))}
    for group in (stated.top, stated.bottom, stated.column):
        if group and group.side not in sides:
            remedy = "Draw the zone round the middle of an edge, or take them out." if zone else "Take them out."
            raise InputError("there is no edge for these bars", remedy=remedy, place=group.key)


def _stated_for(site: CageSite, trim: Trim) -> BarGroup | None:
    edge = trim.edge
    middle = edge.point_at(edge.length / 2)
    stated = site.plan.stated.at(middle)
    if is_of_a_column(site, edge):
        return stated.column
    if abs(edge.direction[0]) < FACING:
        return None
    # The concrete lies to the left of an edge, so the bottom runs rightwards.
    whole, group = (each.bottom if edge.direction[0] > 0 else each.top for each in (site.plan.stated, stated))
    return group if group is not whole or _is_outermost(site, edge) else None


def _is_outermost(site: CageSite, edge: FreeEdge) -> bool:
    """Whether no concrete lies over a top edge, or under a bottom one; the foot of a column is neither."""
    middle, outwards = edge.point_at(edge.length / 2), np.array([0.0, -math.copysign(1, edge.direction[0])])
    return all(high < 1 for _, high in site.room.concrete.spans(middle, outwards))


def _lay_group(site: CageSite, trim: Trim, group: BarGroup) -> None:
    outermost = site.outermost(group.size, trim.edge.direction, enclosed=True)
    pitch = group.size.diameter + site.gap(group.size)
    in_a_row = max(1, math.floor((site.thickness - 2 * outermost) / pitch) + 1)
    waiting, set_back = group.count, next(set_backs(site, trim))
    if line_along(site, trim, set_back) is None:
        return
    while waiting and set_back < _DEEPEST and group.count <= _MOST_ROWS * in_a_row:
        laid = next(
            (n for n in range(min(waiting, in_a_row), 0, -1) if _lay_row(site, trim, set_back, n, outermost)), 0
        )
        waiting, set_back = waiting - laid, set_back + (row_pitch(group.size, site.code) if laid else _STEP)
    if waiting:
        cause = f"{group.count} {group.size.name} do not fit along an edge of a member {site.thickness:.0f} mm thick"
        raise InputError(cause, remedy="State fewer or smaller bars, or thicken it.", place=group.key)


def _lay_row(site: CageSite, trim: Trim, set_back: float, count: int, outermost: float) -> bool:
    if (line := line_along(site, trim, set_back)) is None:
        return False
    gap, plan = site.gap(trim.size), bar(trim.size, "", [at(line.point_at(s)) for s in (line.start, line.end)])
    taken = site.space.taken_depths([plan], gap)
    lanes = choose_lanes(taken, count, thickness=site.thickness, outermost=outermost, pitch=gap + trim.size.diameter)

    def row(side: int) -> list[BarSet]:
        pairs = (lapped_bars(site, replace(line, z=z), side=side) for z in lanes or ())
        return [replace(bars, offsets=bars.offsets[:1]) for pair in pairs for bars in pair]

    return bool(lanes) and not site.add_first_that_fit([map(row, (1, -1))])
