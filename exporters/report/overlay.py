"""The model over the concrete, as the shapes that `drawing.j2` draws."""

import hashlib
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import shapely

from stm_bridge import units
from stm_bridge.model.actions import LoadCase
from stm_bridge.model.cage import BarSet
from stm_bridge.model.checks import Check
from stm_bridge.model.design import CaseModel, Design
from stm_bridge.model.notes import Mark
from stm_bridge.model.problem import Problem
from stm_bridge.model.quantities import Floats
from stm_bridge.model.region import Region
from stm_bridge.model.truss import Member, Truss
from stm_bridge.truss.fans import Fan
from stm_bridge.units import amount

from ..common.findings import member_kind
from ..common.plane_sections import section_labels, shown_b_regions, shown_fans
from ..common.region_lines import floor_lines, thickness_steps
from ..common.side_view import side_views
from ..common.view import LETTER_HEIGHT, Label, View, arrows, bearing, bearing_weight, extent, labels, place, rings_of
from .stress import StressLayers, stress_layers
from .svg import arrow_path, path, round_step

_UNLABELLED_ROLES = ("mesh", "edge")
_ALONG_A_LEG = (0.5, 0.35, 0.65, 0.2, 0.8)

# From a node to the tail and the tip of its resultant, which is drawn if over this share of the greatest member force.
_RESULTANT_PIXELS, _SLIGHT_RESULTANT = (40, 6), 0.02
_PLATE_PIXELS, _SIDE_VIEW_PIXELS = 5, 480


@dataclass(frozen=True)
class Backdrop:
    """What is the same in every picture of one size; `id` tells it from others on the page."""

    id: str
    view: View
    outline: str
    cuts: str
    steps: str
    floors: str
    scale_bar: tuple[float, str]


@dataclass(frozen=True)
class MemberShape:
    """A member's axis, the weight of its line, and the band of its width."""

    id: str
    kind: str
    axis: str
    weight: float
    band: str
    hint: str


@dataclass(frozen=True)
class FanShapes:
    """The concrete of all the fans, and their rays in compression and in tension."""

    areas: tuple[str, ...]
    pressed: str
    hung: str


@dataclass(frozen=True)
class Overlay:
    """One case's picture. `failing` holds the ids of what fails a check.

    `piles` are the outlines of the bearings that have checks of their own. `resultants` are the arrows of loads that
    were gathered at nodes. `behind` gives, for a node or member in a view from the side, all that it stands for.
    """

    members: tuple[MemberShape, ...]
    nodes: tuple[tuple[str, list[float]], ...]
    zones: str
    bearings: str
    bearing_weight: float
    arrows: str
    labels: tuple[Label, ...]
    failing: frozenset[str]
    stress: StressLayers | None
    piles: tuple[tuple[str, str], ...] = ()
    resultants: str = ""
    behind: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    fans: FanShapes | None = None
    b_regions: str = ""


def concrete_of(
    region: Region,
    trusses: Sequence[Truss],
    system: units.UnitSystem,
    *,
    width: int = 1000,
    height: int = 720,
    margin: int = 75,
) -> Backdrop:
    """The region in a view that also holds any node that lies outside it."""
    nodes = [node.position[:2] for truss in trusses for node in truss.nodes]
    view = View.around([*region.outline, *nodes], width=width, height=height, margin=margin)
    outline = path((view.at(ring) for ring in (region.outline, *region.openings)), closed=True)
    per_mm = units.shown(1.0, "mm", system)[0]
    length = round_step(70 / view.scale * per_mm) / per_mm
    return Backdrop(
        "stm" + hashlib.sha256(outline.encode()).hexdigest()[:8],
        view,
        outline,
        path(view.at(cut) for cut in region.cuts),
        path(map(view.at, thickness_steps(region))),
        path(map(view.at, floor_lines(region))),
        (round(length * view.scale, 1), amount(length, "mm", system)),
    )


def overlay_of(
    load_case: LoadCase,
    truss: Truss | None,
    checks: tuple[Check, ...],
    problem: Problem,
    view: View,
    region: Region | None = None,
) -> Overlay:
    """A load case with its field, and its model if it has one; `region` is for a view from the side."""
    system, concrete = problem.output.units, (region or problem.region).polygon
    actions = [(action, arrows(action, view, concrete)) for action in load_case.actions]
    failing = frozenset(check.subject for check in checks if not check.passes)
    checked = {check.subject for check in checks} - {node.id for node in (truss.nodes if truss else ())}
    plane_sections = shown_b_regions(load_case, problem) if truss and region is None else []
    placed = labels(truss, actions, view, concrete, system, section_labels(plane_sections, view, system))
    truss = truss or Truss(load_case.name, (), ())
    largest = max((abs(member.force) for member in truss.members), default=0.0) or 1.0
    return Overlay(
        tuple(_member_shape(member, truss, largest, view, system) for member in truss.members),
        tuple((node.id, view.at(node.position).round(1).tolist()) for node in truss.nodes),
        path((view.at(zone.outline) for zone in truss.zones if zone.outline and zone.singular), closed=True),
        path(view.at(bearing(action)) for action in load_case.actions),
        _PLATE_PIXELS * bearing_weight(load_case.actions),
        arrow_path(shaft for _, shafts in actions for shaft in shafts),
        tuple(_marked(label) if label.subject in failing else label for label in placed),
        failing,
        stress_layers(load_case.field, problem, view) if load_case.field else None,
        tuple(
            (action.name, path([view.at(bearing(action))], closed=True))
            for action in load_case.actions
            if action.name in checked and action.force[-1]
        ),
        arrow_path(_resultant_shafts(truss, largest, view)),
        fans=_fan_shapes(shown_fans(truss, load_case, problem) if region is None else [], view),
        b_regions="".join(_area(each.area, view) for each in plane_sections),
    )


def _fan_shapes(found: Sequence[Fan], view: View) -> FanShapes | None:
    pressed, hung = (path(view.at(ray) for fan in found for ray in fan.rays[fan.hangs == way]) for way in (False, True))
    return FanShapes(tuple(_area(fan.area, view) for fan in found), pressed, hung) if found else None


def _area(shape: shapely.Geometry, view: View) -> str:
    return path(rings_of(shape, view), closed=True)


def _resultant_shafts(truss: Truss, largest: float, view: View) -> Iterator[Floats]:
    """A node that takes one whole load has that load's own arrow."""
    for node in (node for node in truss.nodes if len(node.position) == 2 and len(node.shares) > 1):
        if (size := math.hypot(*node.force)) > _SLIGHT_RESULTANT * largest:
            along = np.array(node.force) * (1, -1) / size
            yield view.at(node.position) - np.outer(_RESULTANT_PIXELS, along)


def _marked(label: Label) -> Label:
    """What fails is named, however little room there is."""
    return replace(label, text=f"✘ {label.text}", crowded=False)


def elevations_of(model: CaseModel, load_case: LoadCase, problem: Problem) -> Iterator[tuple[str, Backdrop, Overlay]]:
    """The model's views from the side, each with its title. What shows there fails if anything behind it does."""
    for side in side_views(model.truss, load_case, problem):
        concrete = concrete_of(side.region, [side.truss], problem.output.units, height=_SIDE_VIEW_PIXELS)
        shown_as = {name: front for front, names in side.behind.items() for name in names}
        checks = tuple(replace(c, subject=shown_as[c.subject]) for c in model.checks if c.subject in shown_as)
        overlay = overlay_of(side.load_case, side.truss, checks, problem, concrete.view, side.region)
        yield side.title, concrete, replace(overlay, behind=side.behind)


def band_of(member: Member, truss: Truss) -> Floats:
    """The corners of the strip that a member takes up; none where it has no width, or no length in the plane."""
    start, end = np.array(truss.ends(member))[:, :2]
    length = np.linalg.norm(end - start)
    if not member.width or not length:
        return np.zeros((0, 2))
    side = (end - start)[::-1] * (-1, 1) * member.width / 2 / length
    return np.array([start + side, end + side, end - side, start - side])


def _member_shape(member: Member, truss: Truss, largest: float, view: View, system: units.UnitSystem) -> MemberShape:
    return MemberShape(
        member.id,
        member_kind(member),
        path([view.at(truss.ends(member))]),
        round(1.8 + 2.7 * abs(member.force) / largest, 1),
        path([view.at(band_of(member, truss))], closed=True),
        f"{member.id}: {amount(member.force, 'kN', system)}",
    )


def bar_shapes(sets: tuple[BarSet, ...], view: View) -> list[tuple[BarSet, str]]:
    """Each set, ties last, and its bars in elevation; those behind one another are drawn once."""
    shapes = []
    for bars in sorted(sets, key=lambda bars: bars.role == "tie"):
        offsets = np.unique(np.array(bars.offsets)[:, :2].round(), axis=0)
        shapes.append((bars, path(view.at(bars.path[:, :2] + offsets[:, None]))))
    return shapes


def _all_shown(choices: Iterable[list[Label]], view: View) -> list[Label]:
    """For a picture that cannot be zoomed."""
    return [replace(label, crowded=False) for label in place(choices, [], view)]


def box_round_bars(design: Design, view: View) -> list[int]:
    """The left, top, width and height of the view, grown to hold any bars that stand out through a cut."""
    pixels = view.at(extent(design))
    low = np.minimum(pixels.min(axis=0) - LETTER_HEIGHT, 0)
    high = np.maximum(pixels.max(axis=0) + LETTER_HEIGHT, (view.width, view.height))
    return [round(value) for value in (*low, *(high - low))]


def bar_labels(sets: tuple[BarSet, ...], view: View) -> list[Label]:
    """The mark of each main bar, once, on the longest leg of one of its bars."""
    choices = []
    for mark, bars in {bars.mark: bars for bars in sets if bars.role not in _UNLABELLED_ROLES}.items():
        corners = view.at(np.add(bars.corners, bars.offsets[bars.count // 2]))
        start, end = max(pairwise(corners), key=lambda leg: math.dist(*leg))
        choices.append([Label(mark, mark, *(start + along * (end - start))) for along in _ALONG_A_LEG])
    return _all_shown(choices, view)


def mark_labels(marks: tuple[Mark, ...], view: View, system: units.UnitSystem) -> list[Label]:
    """The labels of a topic's marks, each near its middle."""
    middles = [(units.reworded(mark.label, system), view.at(mark.points).mean(axis=0)) for mark in marks if mark.points]
    choices = ([Label(text, text, x, y + dy) for dy in (-10, 10, -26, 26)] for text, (x, y) in middles)
    return _all_shown(choices, view)
