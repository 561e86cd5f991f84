"""Where to take sections through the thickness."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import shapely

from stm_bridge.members.choosing import presentation_of
from stm_bridge.model.design import Design
from stm_bridge.model.quantities import Floats
from stm_bridge.model.region import Region

from .concrete import stations
from .elevations import is_stocky
from .runs import CalledUpRun, main_mark
from .storeys import StoreyGroup

# I and O would be taken for figures.
_LETTERS = "ABCDEFGHJKLMNP"
_TRIALS, _MOST_DETAILS = 41, 6
# In mm: a section passes this far within a bar's ends, and keeps this far from corners.
_WELL_PAST, _CLEAR_OF_CORNERS = 60.0, 40.0
# In mm: a bar that lies along a section is shown within the first, or half way to its neighbour up to the second.
_LEAST_DEPTH_OF_VIEW, _MOST_DEPTH_OF_VIEW = 50.0, 320.0
# Concrete is enlarged whole if it is within so many thicknesses or mm long; or else so many thicknesses or mm of it.
_COMPACT, _COMPACT_MM, _PART, _PART_MM = 5.0, 1500.0, 2.0, 700.0
# What it is worth to show a bar of each role, a wall's other bars, and an opening or a thickness.
_WORTH, _OTHER_BARS, _A_FEATURE = {"tie": 2.0, "added": 1.0, "link": 1.0}, 0.15, 4.0
# A wall's bar, or one in each face, is told well enough by its call-out, and is worth only this.
_ONE_PAIR = 0.4
# In mm: links whose sides agree to this look the same in a section.
_LIKE_LINKS = 100.0
# Two sections are apart by this share of the member's length, so that their letters are; or else pay this price.
_APART, _BY_A_DETAIL = 0.05, 3.0
# A detail that is not apart is liked less by this share.
_LESS_IF_BESIDE = 0.3
# A whole section cuts at least this share of the concrete that any would.
_MOST_OF_IT = 0.45
# A detail is drawn if what it adds is worth this much. One of a part only counts for this share.
_WORTH_A_DETAIL, _ONLY_A_PART = 0.9, 0.6


@dataclass(frozen=True, eq=False)
class SectionPlane:
    """The plane where the coordinate `axis` is `position`, within a `window` along the other axis and a `group`.

    A detail is enlarged, and has its layers of bars dimensioned.
    """

    axis: int
    position: float
    window: tuple[float, float]
    group: StoreyGroup
    is_detail: bool = False
    letter: str = ""

    @property
    def name(self) -> str:
        return f"{self.letter}-{self.letter}"


def depth_of_view(run: CalledUpRun) -> Floats:
    """For each seen bar, how near a section along it must pass to show it."""
    gaps = np.linalg.norm(np.diff(run.shifts, axis=0), axis=1)
    halves = np.maximum(np.r_[0, gaps], np.r_[gaps, 0]) / 2 + 1
    return np.asarray(np.clip(halves, _LEAST_DEPTH_OF_VIEW, _MOST_DEPTH_OF_VIEW), float)


def choose_sections(design: Design, groups: Sequence[StoreyGroup]) -> list[SectionPlane]:
    """Details that between them show the main bars and links, and a whole section each way where none is whole."""
    region, typical = design.problem.region, max(groups, key=lambda group: group.times)
    if supports := presentation_of(design.problem).stands_on:
        # Ties are anchored over what the member stands on.
        bounds = _bounds(region, typical)
        found = [SectionPlane(k, supports[0].centre[k], tuple(bounds[:, 1 - k]), typical, True) for k in (0, 1)]
    else:
        trials = [plane for group, axis in product(groups, (0, 1)) for plane in _trials(region, group, axis)]
        details = _details(region, [plane for whole in trials for plane in _windows(region, whole)])
        found = sorted(details, key=lambda plane: (plane.axis, plane.position, plane.window))
        for axis in (1, 0):
            own = [plane for plane in trials if plane.axis == axis and plane.group is typical]
            if own and not _is_enlarged_whole(region, own[0]):
                whole = _overall(region, own, details)
                # A beam's plan is too narrow for two sections, and its lanes give what a detail of it would.
                is_needless = _is_beside(found, [whole], region) * is_stocky(region) if found else np.zeros(0)
                found = [whole, *(plane for plane, needless in zip(found, is_needless, strict=True) if not needless)]
    return [replace(plane, letter=letter) for letter, plane in zip(_LETTERS, found, strict=False)]


def runs_placed_by(sections: Sequence[SectionPlane], region: Region) -> set[CalledUpRun]:
    """Those that a detail dimensions from a face, and those of the same mark in the same layers."""
    placed = set()
    for plane in sections:
        along = 1 - plane.axis
        if plane.is_detail and any(np.abs(stations(region, along) - end).min() < 1 for end in plane.window):
            runs = [run for run in plane.group.runs if run.is_square and run.axis == plane.axis]
            cut = {_layers(run) for run in runs if _shown(run, [plane]).all()}
            placed |= {run for run in runs if _layers(run) in cut}
    return placed


def _layers(run: CalledUpRun) -> object:
    return main_mark(run.bar.mark), run.axis, run.legs[..., 1 - run.axis].mean(axis=1).round(-1).tobytes()


def _bounds(region: Region, group: StoreyGroup) -> Floats:
    bounds = np.reshape(region.polygon.bounds, (2, 2))
    bounds[:, 1] = np.clip(bounds[:, 1], *group.levels)
    return bounds


def _is_compact(region: Region, length: float) -> bool:
    return bool(length <= max(_COMPACT * region.thickness, _COMPACT_MM))


def _is_enlarged_whole(region: Region, whole: SectionPlane) -> bool:
    """A column's links are set out on its plumb section, however tall that is."""
    return _is_compact(region, np.ptp(whole.window)) or (is_stocky(region) and not whole.axis)


def _trials(region: Region, group: StoreyGroup, axis: int) -> list[SectionPlane]:
    """Whole sections, those furthest from a corner first."""
    bounds = _bounds(region, group)
    low, high = bounds[:, axis]
    corners = np.unique(np.clip(stations(region, axis, levels=group.levels), low, high))
    places = np.r_[(corners[:-1] + corners[1:]) / 2, low + (high - low) * (np.arange(_TRIALS) + 0.5) / _TRIALS]
    room = np.abs(places[:, None] - corners).min(axis=1).round()
    order = [k for k in np.argsort(-room, kind="stable") if room[k] >= min(_CLEAR_OF_CORNERS, room.max())]
    return [SectionPlane(axis, float(places[k]), tuple(bounds[:, 1 - axis].tolist()), group) for k in order]


def _windows(region: Region, whole: SectionPlane) -> Iterator[SectionPlane]:
    """Each piece of concrete that a section cuts; or, of a long one, its ends and where it has ties."""
    ends, along = np.reshape(region.polygon.bounds, (2, 2)), 1 - whole.axis
    ends[:, whole.axis] = whole.position
    if _is_enlarged_whole(region, whole):
        yield replace(whole, is_detail=True)
        return
    part = max(_PART * region.thickness, _PART_MM)
    ties = [run for run in whole.group.runs if run.bar.role == "tie" and run.axis == whole.axis and run.is_square]
    for low, high in shapely.bounds(shapely.get_parts(region.polygon & shapely.LineString(ends)))[:, along::2].tolist():
        windows = [(low, high)] * (high > low)
        if not _is_compact(region, high - low):
            middles = (float(run.legs[:, 0, along].mean()) for run in ties)
            windows = [(low, low + part), (high - part, high)]
            windows += [(at - part / 2, at + part / 2) for at in middles if low + part < at < high - part]
        for window in windows:
            if whole.window[0] <= window[0] < whole.window[1]:
                yield replace(whole, window=window, is_detail=True)


def _shown(run: CalledUpRun, planes: Sequence[SectionPlane]) -> Floats:
    """For each of some planes of one axis, 1 for each of the run's seen bars that it cuts or looks at."""
    axis, table = planes[0].axis, np.array([(plane.position, *plane.window) for plane in planes])[..., None]
    low, high = run.legs.min(axis=1), run.legs.max(axis=1)
    past = -_WELL_PAST if run.axis == axis else depth_of_view(run) * run.is_square
    is_near = (low[:, axis] - past < table[:, 0]) & (table[:, 0] < high[:, axis] + past)
    return np.asarray(is_near & (low[:, 1 - axis] < table[:, 2]) & (table[:, 1] < high[:, 1 - axis]), float)


def _worth(planes: Sequence[SectionPlane], region: Region) -> Floats:
    """For each plane, what it is worth as a view of each thing: a mark, or a layer of it that needs placing."""
    columns: dict[object, Floats] = {}
    kinds: dict[tuple[StoreyGroup, int], list[int]] = {}
    for number, plane in enumerate(planes):
        kinds.setdefault((plane.group, plane.axis), []).append(number)
    stocky = is_stocky(region)
    for (group, axis), numbers in kinds.items():
        own = [planes[number] for number in numbers]
        positions = np.array([plane.position for plane in own])
        for run in group.runs:
            role, is_cut = run.bar.role, run.axis == axis
            worth = _WORTH.get(role, 1.0 if stocky else _OTHER_BARS)
            if role != "link" and run.count <= 2 and not stocky:
                worth = min(worth, _ONE_PAIR)
            # A link wants to be seen whole, and any other bar cut. A beam's long bars are placed by its sections.
            is_placed_here = is_cut and stocky and run.is_square and not axis
            if is_cut == (role == "link") and not is_placed_here:
                worth = _OTHER_BARS / 2
            thing = _layers(run) if is_placed_here else (main_mark(run.bar.mark), role, is_cut)
            if role == "link" and not is_cut:
                thing = np.round(np.ptp(run.bar.corners, axis=0) / _LIKE_LINKS).tobytes(), len(run.bar.corners)
            column = columns.setdefault(thing, np.zeros(len(planes)))
            shown = _shown(run, own)
            if not is_cut:
                # It is not drawn on a section that has an opening in its place.
                points = np.broadcast_arrays(positions[:, None], run.legs[..., 1 - axis].mean(axis=1))
                shown *= shapely.contains_xy(region.polygon, *points[:: -1 if axis else 1])
            column[numbers] = np.maximum(column[numbers], worth * shown.max(axis=1))
    return np.array(list(columns.values())).reshape(len(columns), len(planes)).T


def _is_beside(planes: Sequence[SectionPlane], taken: Sequence[SectionPlane], region: Region) -> Floats:
    """1 for each plane whose letters would run into those of one that is taken."""
    own, other = (np.reshape([(p.axis, p.position, *p.window) for p in each], (-1, 4)).T for each in (planes, taken))
    axis, position, low, high = own[..., None]
    size = np.ptp(_bounds(region, planes[0].group), axis=0).max()
    is_near = (axis == other[0]) & (np.abs(position - other[1]) < _APART * size)
    return np.asarray((is_near & (low < other[3]) & (other[2] < high)).any(axis=1), float)


def _details(region: Region, planes: Sequence[SectionPlane]) -> list[SectionPlane]:
    """Each adds the most that is not yet shown. There is one each way, unless it would be a piece of a beam."""
    if not planes:
        return []
    worth, axes = _worth(planes, region), np.array([plane.axis for plane in planes])
    part = max(_PART * region.thickness, _PART_MM)
    share = np.array([_ONLY_A_PART if abs(p.window[1] - p.window[0] - part) < 1e-6 else 1.0 for p in planes])
    is_whole = [_is_compact(region, size) for size in np.ptp(region.outline, axis=0)[::-1]]
    taken: list[SectionPlane] = []
    for number in range(_MOST_DETAILS):
        gains = np.round(worth.sum(axis=1) * share, 6)
        liked = gains * (1 - _LESS_IF_BESIDE * _is_beside(planes, taken, region))
        is_first = number < 2 and (axes == number).any() and (is_whole[number] or not is_stocky(region))
        best = int(np.where(axes == number, liked, -1).argmax() if is_first else liked.argmax())
        if gains[best] >= _WORTH_A_DETAIL or is_first:
            taken.append(planes[best])
            worth = worth * (worth[best] == 0)
    return taken


def _overall(region: Region, planes: Sequence[SectionPlane], details: Sequence[SectionPlane]) -> SectionPlane:
    """The one that shows most marks, openings and thicknesses, and stands apart from the details."""
    axis, (low, high) = planes[0].axis, planes[0].window
    places, worth = np.array([plane.position for plane in planes]), _worth(planes, region).sum(axis=1)
    features = [shapely.bounds([shapely.Polygon(opening)]) for opening in region.openings]
    features += [shapely.bounds(shapely.get_parts(piece.shape)) for piece in region.pieces if region.zones]
    for boxes in features:
        within = (boxes[:, 1 - axis] < high) & (boxes[:, 3 - axis] > low)
        is_cut = within & (boxes[:, axis] < places[:, None]) & (places[:, None] < boxes[:, axis + 2])
        worth = worth + _A_FEATURE * is_cut.any(axis=1)
    lines = np.array([[(place, low), (place, high)] for place in places])[..., :: -1 if axis else 1]
    lengths = shapely.length(shapely.intersection(shapely.linestrings(lines), region.polygon))
    worth[lengths < lengths.max() * _MOST_OF_IT] = -np.inf
    worth -= _BY_A_DETAIL * _is_beside(planes, details, region)
    return planes[int(worth.round(6).argmax())]
