"""Starters: straight bars across each cast support that pulls, or whose shear is more than friction holds."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ..checks.joints import STARTER_REACH, starter_area, starter_lengths
from ..geometry.plane import cross, unit, vector
from ..loads.joints import StarterDemand, cast_edges, greatest_starter_needs
from ..model.actions import LoadCase
from ..model.cage import BarSet
from ..model.materials import BarSize
from ..model.quantities import Floats
from .shapes import bar, repeated, round_up
from .site import MOST_SIZES, THROUGH, CageSite, at
from .space import choose_lanes

# In mm, between rows along the joint: the most, the least that is liked, and the least that is tried.
_WIDEST, _EASY, _CLOSEST = 400.0, 140.0, 90.0
# In mm: how far a row may be moved along the joint to miss other bars, and the thickness that one more lane takes.
_SHIFTS, _LANE = (0, 20, -20, 40, -40, 65, -65, 90, -90), 150.0
_THINNEST, _PROBES = 11.0, 5
# So few needs on one joint are its two pulled ends and its whole length, and each has a row of its own.
_FEW_NEEDS = 3


def find_joints(site: CageSite, cases: Sequence[LoadCase]) -> None:
    """Tell the site its cast supports and what must cross them, the shortest lengths first."""
    needs = (need for _, need in greatest_starter_needs(cases, site.problem, site.code))
    site.joints = cast_edges(cases, site.problem)
    site.starter_needs = sorted(needs, key=lambda need: (round(_length(need)), -round(need.area, 3), need.start))


def starter_reaches(site: CageSite, size: BarSize) -> tuple[float, float]:
    """From the joint: into the member, to lap with bars that begin past its cover, and beyond it."""
    lap, anchorage = starter_lengths(size, site.problem, site.code)
    lap = max(lap, site.safe_length(size, good_bond=True, lapped=True) + site.inset(size))
    return round_up(lap, site.step), round_up(anchorage, site.step)


def has_room_on_a_joint(site: CageSite, point: Floats, along: Floats, size: BarSize) -> bool:
    """Whether a starter at a point has its cover from the ends of a joint that runs `along` a direction."""
    ends = [point + side * (site.inset(size) - 2) * along for side in (-1, 1)]
    return bool(shapely.MultiLineString(site.joints).buffer(1).covers(shapely.LineString(ends)))


def lay_starters(site: CageSite) -> None:
    """One even row along each joint, for what most of it needs. Then more for its pulled parts, and for the whole.

    What has no room is left to the check.
    """
    needs = site.starter_needs
    for need in (*_joints(needs), *needs):
        lacking = need.area - starter_area(need, site.sets, site.problem, site.code)
        best, most = list[BarSet](), 0.0
        for sets in _choices(site, need, lacking) if lacking > 0 else ():
            if (area := starter_area(need, sets, site.problem, site.code)) > most:
                best, most = sets, area
            if most >= lacking:
                break
        if best:
            site.add(best)


def _length(need: StarterDemand) -> float:
    return math.dist(need.start, need.end)


def _joints(needs: Sequence[StarterDemand]) -> Iterator[StarterDemand]:
    """Each line of needs that touch, with the area for the density that half of their length has or passes."""
    lines = shapely.linestrings(np.reshape([(need.start, need.end) for need in needs], (-1, 2, 2)))
    for inward in dict.fromkeys(need.inward for need in needs):
        own = [k for k, need in enumerate(needs) if need.inward == inward]
        for joint in shapely.get_parts(shapely.union_all(shapely.buffer(lines[own], STARTER_REACH))):
            within = sorted(
                (needs[k] for k in own if joint.covers(lines[k])), key=lambda need: need.area / _length(need)
            )
            reached = np.cumsum([_length(need) for need in within])
            usual, ends = (
                within[int(np.searchsorted(reached, reached[-1] / 2))],
                [end for need in within for end in (need.start, need.end)],
            )
            start, end = (pick(ends, key=lambda end: float(cross(end, inward))) for pick in (min, max))
            if len(within) > _FEW_NEEDS:
                yield replace(usual, start=start, end=end, area=usual.area / _length(usual) * math.dist(start, end))


def _choices(site: CageSite, need: StarterDemand, lacking: float) -> Iterator[list[BarSet]]:
    """The thinnest bars at an easy spacing, in pairs; then closer rows; then more bars to a row, or one."""
    in_use = {bars.size for bars in site.sets if bars.role == "starter" and not bars.serves}
    sizes = [size for size in site.sizes if size.diameter > _THINNEST] or site.sizes[-1:]
    if len(in_the_cage := site.sizes_in_use()) >= MOST_SIZES:
        in_use |= in_the_cage
    near, far = _faces(site, need)
    for lanes in (*range(2, max(2, int((far - near) / _LANE)) + 1), 1):
        for closest in (_EASY, _CLOSEST):
            for size in sorted(sizes, key=lambda size: size not in in_use):
                length = math.dist(*_stretch(site, need, size))
                fewest = max(math.ceil(lacking / lanes / size.area), math.ceil(length / _WIDEST), 1)
                most = max(0, int(length / closest)) + 1
                for rows in sorted({fewest, fewest + 1, most}) if fewest <= most else ():
                    yield _rows(site, need, size, min(rows, most), lanes)
    yield _rows(site, need, sizes[-1], int(math.dist(need.start, need.end) / _EASY) + 1, 2)


def _faces(site: CageSite, need: StarterDemand) -> tuple[float, float]:
    """Those that the concrete has all along the joint."""
    faces = site.problem.region.faces_at(np.linspace(need.start, need.end, _PROBES) + vector(need.inward))
    return float(faces[:, 0].max()), float(faces[:, 1].min())


def _stretch(site: CageSite, need: StarterDemand, size: BarSize) -> tuple[Floats, Floats]:
    """Where its rows may stand: up to the cover at the end of a support, and else to its own end."""
    start, end, inset = vector(need.start), vector(need.end), site.inset(size)
    along, joints = unit(end - start), shapely.MultiLineString(site.joints)
    first, last = (
        0.0 if joints.dwithin(shapely.Point(at), 1) else inset for at in (start - inset * along, end + inset * along)
    )
    share = min(1.0, _length(need) / max(first + last, 1.0))
    return start + share * first * along, end - share * last * along


def _rows(site: CageSite, need: StarterDemand, size: BarSize, count: int, lanes: int) -> list[BarSet]:
    """Evenly along the joint, each row where it first has room."""
    start, end = _stretch(site, need, size)
    along, half = unit(vector(need.end) - vector(need.start)), math.dist(start, end) / 2
    pitch = min(_WIDEST, 2 * half / max(count - 1, 1))
    sets: list[BarSet] = []
    last = -math.inf
    for place in (pitch * (np.arange(count) - (count - 1) / 2)).tolist():
        free = (place + shift for shift in _SHIFTS if last + size.diameter + site.gap(size) <= place + shift)
        rows = (
            (s, _row(site, need, size, (start + end) / 2 + s * along, lanes))
            for s in free
            if abs(s) <= max(half, _SHIFTS[-2]) + 1e-6
        )
        if found := next(((s, row) for s, row in rows if row), None):
            last = found[0]
            sets.append(found[1])
    return sets


def _row(site: CageSite, need: StarterDemand, size: BarSize, point: Floats, lanes: int) -> BarSet | None:
    """Lapped in the member as far as its concrete goes, and anchored beyond it."""
    inward, (near, far) = vector(need.inward), _faces(site, need)
    lap, anchorage = starter_reaches(site, size)
    inside = site.inside_shell(size)
    if not has_room_on_a_joint(site, point, unit(vector(need.end) - vector(need.start)), size):
        return None
    room = next((last for first, last in inside.spans(point, inward) if last > 0 and first < 2 * site.inset(size)), 0.0)
    if not (reach := min(lap, site.step * math.floor(room / site.step))):
        return None
    one = bar(size, "starter", [at(point - anchorage * inward), at(point + reach * inward)])
    taken = [(low - near, high - near) for low, high in site.space.taken_depths([one], site.gap(size))]
    pitch = size.diameter + site.gap(size)
    depths = choose_lanes(taken, lanes, thickness=far - near, outermost=site.inset(size), pitch=pitch)
    return repeated(one, np.outer(np.add(depths, near), THROUGH)) if depths else None
