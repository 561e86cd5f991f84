"""The anchor, deviation and friction forces that tendons put on the concrete: Schlaich et al. 1987, 5.3.1.

Each stretch of a tendon is a free body. Its action is the difference of the forces at its two ends, on their common
line of action, so a tendon's actions balance one another exactly however few stretches there are.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np
import shapely

from ...model.actions import Action
from ...model.problem import Problem
from ...model.quantities import Floats
from ...model.region import Region
from ...model.tendons import Tendon
from ..placing import ON_THE_EDGE_MM
from .course import Course, is_curved

# A curve is loaded in straight stretches that leave it by no more than this share of the region's size.
_SAG = 0.01
_NEGLIGIBLE = 1e-12
# A stretch that is shortened to be centred on its line of action keeps this share of its length.
_SHORTEST = 0.1


@dataclass(frozen=True)
class TendonLoad:
    """One of a tendon's unfactored actions, and what makes it."""

    action: Action
    source: Literal["anchor", "kink", "curvature and friction"]


def named(problem: Problem) -> list[Tendon]:
    """The tendons, with P1, P2 and so on for those that have no name."""
    return [replace(tendon, name=tendon.name or f"P{number}") for number, tendon in enumerate(problem.tendons, 1)]


def prestress_actions(problem: Problem, case: str) -> list[Action]:
    """The actions of every tendon in a design case, with its factor and its losses."""
    return [
        load.action.scaled(tendon.factor_in(case))
        for tendon in named(problem)
        if tendon.factor_in(case)
        for load in tendon_loads(tendon, problem.region)
    ]


def anchor_plates(problem: Problem) -> list[Action]:
    """The unfactored action on each anchor."""
    loads = (load for tendon in named(problem) for load in tendon_loads(tendon, problem.region))
    return [load.action for load in loads if load.source == "anchor"]


def anchors_of_spread(problem: Problem) -> dict[str, list[str]]:
    """By name: each action that is spread along a tendon, and so disturbs no section, with that tendon's anchors."""
    found: dict[str, list[str]] = {}
    for tendon in named(problem):
        loads = list(tendon_loads(tendon, problem.region))
        anchors = [load.action.name for load in loads if load.source == "anchor"]
        found |= {load.action.name: anchors for load in loads if load.source == "curvature and friction"}
    return found


def tendon_loads(tendon: Tendon, region: Region) -> Iterator[TendonLoad]:
    """The anchors, and then each stretch or kink that has a force."""
    course = Course.of(tendon)
    for letter, station, sense in (("A", 0, 1), ("B", -1, -1)):
        point = course.points[station]
        span = tendon.plate * _plate_direction(point, course.tangents[station], region)
        plate = _action(f"{tendon.name}.{letter}", point, span, sense * course.pulls[station])
        yield TendonLoad(replace(plate, breadth=tendon.breadth), "anchor")
    bounds = _stretch_bounds(course, region) if is_curved(tendon) else range(len(course.points))
    loaded = [
        (first, last)
        for first, last in pairwise(bounds)
        if np.linalg.norm(course.pulls[last] - course.pulls[first]) > _NEGLIGIBLE * tendon.force
    ]
    for number, (first, last) in enumerate(loaded, 1):
        action = _stretch(f"{tendon.name}.{number}", course, first, last, tendon.plate)
        yield TendonLoad(
            action, "curvature and friction" if course.distances[last] > course.distances[first] else "kink"
        )


def _stretch(name: str, course: Course, first: int, last: int, saddle: float) -> Action:
    """What the tendon puts on the concrete between two stations; a kink bears over the length `saddle`."""
    force, middle = course.pulls[last] - course.pulls[first], course.points[first : last + 1].mean(axis=0)
    span = course.points[last] - course.points[first]
    if not span.any():
        span = course.tangents[first] + course.tangents[last]
        span = span * saddle / np.linalg.norm(span)
    arms, pulls = course.points[[first, last]] - middle, course.pulls[[first, last]]
    moment = float(np.diff(arms[:, 0] * pulls[:, 1] - arms[:, 1] * pulls[:, 0])[0])
    shift = moment * force[::-1] * (1, -1) / (force @ force)
    # Centred on its line of action, it is shortened so as not to reach past either station.
    kept = max(_SHORTEST, 1 - 2 * math.hypot(*shift) / math.hypot(*span))
    return _action(name, middle + shift, kept * span, force)


def _stretch_bounds(course: Course, region: Region) -> list[int]:
    """Stations that part a curve where its curvature or its friction changes sense, and then evenly."""
    turns = course.turns
    breaks = {0, len(turns), int(course.forces.argmin())}
    breaks.update((np.flatnonzero(np.diff(turns > _NEGLIGIBLE)) + 1).tolist())
    bounds = [0]
    for first, last in pairwise(sorted(breaks)):
        sag = abs(turns[first:last].sum()) * (course.distances[last] - course.distances[first]) / 8
        count = min(last - first, max(1, math.ceil(math.sqrt(sag / (_SAG * region.size)))))
        bounds += np.linspace(first, last, count + 1).round().astype(int).tolist()[1:]
    return bounds


def _plate_direction(point: Floats, tangent: Floats, region: Region) -> Floats:
    """Along the edge that an anchor lies on; within the concrete, square to the tendon."""
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(region.polygon)]
    edges = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    distances = shapely.distance(shapely.linestrings(edges), shapely.Point(point))
    if distances.min() > ON_THE_EDGE_MM:
        return np.asarray(tangent[::-1] * (-1, 1), float)
    start, end = edges[distances.argmin()]
    return np.asarray((end - start) / np.linalg.norm(end - start), float)


def _action(name: str, centre: Floats, span: Floats, force: Floats) -> Action:
    start, end = (tuple((centre + sense * span / 2).tolist()) for sense in (-1, 1))
    return Action(name, start, end, tuple(force.tolist()), "prestress")
