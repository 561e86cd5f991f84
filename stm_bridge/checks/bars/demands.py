"""Distributed steel: what the bars give over a zone, against what a `SteelDemand` asks for."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from ...geometry.edges import Outline
from ...geometry.plane import AXES, left
from ...model.check_kinds import CheckKind
from ...model.checks import Check, SteelDemand
from ...model.quantities import Floats
from ...model.wording import place
from ...rebar.legs import PARALLEL, BarAtSection
from ...rebar.sections import BarSection, PlacedBars
from ...rebar.tie_spans import TieSpan
from ...rebar.tie_strength import between_faces

# These forces come on top of those in the ties; other rules are met by the same bars as the ties.
_ADDED_TO_TIES = (CheckKind.JOINT, CheckKind.BURSTING, CheckKind.SUSPENSION, CheckKind.CORBEL_LINKS)
# These rules ask for an area in all, in a zone that holds only a few bars.
_COUNTED = (CheckKind.CORBEL_LINKS, CheckKind.CORBEL_TIE)
# Hangers must be developed where the load hangs on them, at the very end of their zone.
_SECTIONS, _HANGER_SECTIONS = (0.15, 0.5, 0.85), (0.01, 0.5, 0.99)
# Bars in one direction only must cross a strut at 40 degrees or more: Concrete Centre CCIP-057, 3.1.3.4.
_ACROSS_A_STRUT = math.sin(math.radians(40)) ** 2
# No bar is taken to serve concrete further from it than this.
_REACH = 200.0
# Links and their turns take this much inside the cover. A zone with less than this share clear of it is all edge.
_EDGE_STRIP, _CLEAR_SHARE = 65.0, 0.2
# Bars that lie this close together, as in a lap, are one row.
_ONE_ROW = 27.0
# A U-bar is looked for this far from the end of the bar that it closes.
_NEAR_THE_END = 100.0


def direction_of(demand: SteelDemand) -> Floats:
    """The way in which the demanded bars run."""
    return np.array([math.cos(math.radians(demand.angle)), math.sin(math.radians(demand.angle))]).round(12)


def zone_of(placed: PlacedBars, demand: SteelDemand) -> Outline:
    """The part of a demand's zone where bars can be, clear of the cover and the turns of links."""
    zone = shapely.make_valid(shapely.Polygon(demand.zone)) & placed.room.concrete.polygon
    if demand.kind in _COUNTED:
        return Outline(shapely.buffer(zone, 0))
    margin = placed.problem.cover + _EDGE_STRIP
    inside = placed.room.inset(margin).polygon
    # A zone that lies along an edge is served by the nearest bars.
    choices = (zone & inside, zone.buffer(margin, join_style="mitre") & inside, zone)
    return Outline(shapely.buffer(next(part for part in choices if part.area >= _CLEAR_SHARE * zone.area), 0))


def provided(placed: PlacedBars, demand: SteelDemand, zone: Outline, ties: Sequence[TieSpan]) -> float:
    """In mm²/m, across the demand's direction. Bars along the axes serve a sloping demand by the cosine squared."""
    direction = direction_of(demand)
    if not len(zone.starts):
        return 0.0
    own = _least_density(placed, demand, zone, direction, ties)
    if np.abs(direction).max() >= PARALLEL:
        return own
    shares = [float(axis @ direction) ** 2 for axis in AXES]
    areas = [_least_density(placed, demand, zone, axis, ties) for axis in AXES]
    if demand.kind == CheckKind.BURSTING and not all(areas):
        shares = [share if share >= _ACROSS_A_STRUT else 0.0 for share in shares]
    return own + float(np.dot(shares, areas))


def demand_check(placed: PlacedBars, demand: SteelDemand, ties: Sequence[TieSpan]) -> Check:
    """The check of one demand."""
    given, needed = provided(placed, demand, zone_of(placed, demand), ties), demand.area_per_metre
    way = {0: "horizontal", 90: "vertical"}.get(round(demand.angle) % 180, f"at {demand.angle:.0f}°")
    bars = "closed links" if demand.closed_links else "bars"
    spare = " beyond what the ties take" if demand.kind in _ADDED_TO_TIES and ties else ""
    remedy = f"Add {needed - given:.0f} mm²/m of {bars}, {way}, over the zone and anchored beyond it."
    if placed.problem.bars is None:
        remedy = f"No room was found for {needed - given:.0f} mm²/m more of {bars}. Deepen or thicken the region there."
    return Check(
        demand.subject,
        demand.kind,
        f"{demand.kind.capitalize()} steel, {way}, near {place(np.mean(demand.zone, axis=0))}",
        demand.clause,
        needed,
        given,
        "mm²/m",
        f"{demand.formula}; the {bars} give {given:.0f} mm²/m{spare}".removeprefix("; "),
        remedy if needed > given else "",
        verified=demand.verified,
    )


def _least_density(
    placed: PlacedBars, demand: SteelDemand, zone: Outline, direction: Floats, ties: Sequence[TieSpan]
) -> float:
    """The least, over some sections of the zone, of the mean area per metre of the anchored bars."""
    sideways = left(direction)
    rivals = [tie for tie in ties if demand.kind in _ADDED_TO_TIES and abs(tie.direction @ direction) >= PARALLEL]
    densities = []
    for position in _sections(placed, demand, zone, direction):
        point = position * direction
        spans = [(low, high) for low, high in zone.spans(point, sideways) if high > low + 1e-6]
        if spans:
            areas = [_area_over(placed, demand, point, direction, span, rivals) for span in spans]
            densities.append(1000 * sum(areas) / sum(high - low for low, high in spans))
    return min(densities, default=0.0)


def _sections(placed: PlacedBars, demand: SteelDemand, zone: Outline, direction: Floats) -> list[float]:
    """How far along they lie: three across the zone, and between those wherever a bar stops."""
    along, running = zone.starts @ direction, placed.legs.running(direction)
    fractions = _HANGER_SECTIONS if demand.kind in (CheckKind.SUSPENSION, CheckKind.HANGER) else _SECTIONS
    fixed = along.min() + np.array(fractions) * np.ptp(along)
    if demand.kind in _COUNTED:
        # A corbel's lower links end at its sloping edge, so they are counted where it is deepest.
        middle = np.mean(zone.starts @ left(direction)) * left(direction)
        depths = np.array([sum(placed.room.whole.reach(middle + at * direction, left(direction))) for at in fixed])
        return list(fixed[depths > depths.max() - 1])
    between = (fixed[0] < running.past_ends) & (running.past_ends < fixed[-1])
    stops, offsets = running.past_ends[between], running.across[between]
    points = np.outer(stops, direction) + np.outer(offsets, left(direction))
    return [*fixed.tolist(), *np.unique(stops[shapely.contains_xy(zone.polygon, points)].round(1)).tolist()]


def _area_over(
    placed: PlacedBars,
    demand: SteelDemand,
    point: Floats,
    direction: Floats,
    span: tuple[float, float],
    ties: Sequence[TieSpan],
) -> float:
    """The steel over a stretch of a section, less what the `ties` take."""
    sideways, (low, high) = left(direction), span
    middle = (low + high) / 2
    behind, ahead = placed.room.whole.reach(point + middle * sideways, sideways)
    edges = middle - behind, middle + ahead
    section = BarSection(placed, point, direction, max(low - 3 * _REACH, edges[0]), min(high + 3 * _REACH, edges[1]))
    bars = sorted(section.bars, key=lambda bar: bar.offset)
    if not bars:
        return 0.0
    anchored = [_anchored_area(section, bar) for bar in bars]
    if demand.closed_links:
        anchored = [min(area, _area_as_link(section, bar)) for bar, area in zip(bars, anchored, strict=True)]
    offsets = np.array([bar.offset for bar in bars])
    areas = np.array(between_faces(bars, anchored, placed.problem.region.thickness))
    if demand.closed_links:
        offsets, areas = offsets[areas > 0], areas[areas > 0]
    for tie in ties:
        axis = float((tie.origin - point) @ sideways)
        if 0 < (point - tie.origin) @ tie.direction + axis * (sideways @ tie.direction) < tie.length:
            band = np.abs(offsets - axis) <= tie.band[1]
            taken = 1000 * tie.member.force / placed.development.full_stress
            areas[band] *= max(0.0, 1 - taken / max(areas[band].sum(), 1e-9))
    if demand.kind in _COUNTED:
        return float(areas[(low <= offsets) & (offsets <= high)].sum())
    return _spread_area(offsets, areas, span, demand.area_per_metre / 1000) if len(offsets) else 0.0


def _spread_area(offsets: Floats, areas: Floats, span: tuple[float, float], needed: float) -> float:
    """With each row of bars spread half way to the next."""
    firsts = np.flatnonzero(np.diff(offsets, prepend=-np.inf) > _ONE_ROW)
    rows = np.add.reduceat(offsets, firsts) / np.diff(firsts, append=len(offsets))
    areas = np.add.reduceat(areas, firsts)
    halves = np.minimum(np.diff(rows) / 2, _REACH) if len(rows) > 1 else np.empty(0)
    outer = (halves[0], halves[-1]) if len(halves) else (_REACH / 2, _REACH / 2)
    lows, highs = rows - np.r_[outer[0], halves], rows + np.r_[halves, outer[1]]
    densities = areas / (highs - lows)
    widths = (np.minimum(highs, span[1]) - np.maximum(lows, span[0])).clip(0)
    # A heavy band in one place does not make up for too little elsewhere.
    spread = float(np.minimum(densities, 2 * needed) @ widths)
    if spread < needed * (span[1] - span[0]):
        return spread
    # There is enough, so the figure reported may show an even surplus in full.
    median = float(np.sort(densities)[(len(rows) - 1) // 2])
    return float(np.minimum(densities, 2 * max(needed, median)) @ widths)


def _area_as_link(section: BarSection, bar: BarAtSection) -> float:
    """All of a link or a U-bar; of any other bar, as much as the U-bars have that lap with it at both ends."""
    if any(_comes_back(bar, ahead) for ahead in (False, True)):
        return bar.area
    return min(bar.area, *(_closing_area(section, bar, ahead) for ahead in (False, True)))


def _comes_back(bar: BarAtSection, ahead: bool) -> bool:
    """Whether a bar crosses the thickness and returns as a second leg, which a hook does not."""
    return bar.endings[ahead].loops_back(sum(bar.straight) / 2)


def _closing_area(section: BarSection, bar: BarAtSection, ahead: bool) -> float:
    """That of the largest U-bar that laps with one end of a bar."""
    placed, reach = section.placed, 3 * bar.size.diameter
    to_point = max(0.0, bar.straight[ahead] - _NEAR_THE_END)
    point = section.point + (to_point if ahead else -to_point) * section.direction
    areas = [0.0]
    for u_bar in placed.legs.crossing(point, section.direction, bar.offset - reach, bar.offset + reach):
        if abs(u_bar.z - bar.z) < reach and _comes_back(u_bar, ahead):
            overlap = u_bar.straight[not ahead] + bar.straight[ahead] - to_point
            lap = placed.development.full_length(u_bar.size, placed.crowded(u_bar.size, good_bond=True, lapped=True))
            areas.append(u_bar.area * min(1.0, overlap / lap))
    return max(areas)


def _anchored_area(section: BarSection, bar: BarAtSection) -> float:
    """A bar's area, reduced where it is too near an end to be fully stressed."""
    return bar.area * min(_developed_share(section, bar, ahead) for ahead in (False, True))


def _developed_share(section: BarSection, bar: BarAtSection, ahead: bool) -> float:
    """Of full stress. Zones have many bars, so the worst cover and gaps stand in for each bar's own where they can."""
    placed, ending, straight = section.placed, bar.endings[ahead], bar.straight[ahead]
    development = placed.development
    if straight >= placed.ample_length(bar.size) or section.is_anchored_link(bar, ahead):
        return 1.0
    if ending.form == "straight":
        good, _ = placed.surroundings(section.point + bar.offset * left(section.direction), section.direction, 0.0)
        return min(1.0, straight / development.full_length(bar.size, placed.crowded(bar.size, good_bond=good)))
    return development.stress(ending, straight, section.setting(bar, ahead)) / development.full_stress
