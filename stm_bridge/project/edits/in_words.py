"""Each input of a problem in words, by what it is called."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import fields
from itertools import pairwise

import numpy as np

from ...model.actions import Action, Loading, Support
from ...model.cage import BarSet
from ...model.problem import Problem
from ...model.region import ThicknessZone
from ...model.stated_cage import CageZone
from ...model.truss import Sketch
from ...model.wording import vector
from .pile_cap_words import pile_cap_in_words


def _path(points: Iterable[Iterable[float]]) -> str:
    return " – ".join(map(vector, points))


def _with(text: str, **details: object) -> str:
    """The text, then the name of each detail that holds."""
    return ", ".join([text, *(name.replace("_", " ") for name, holds in details.items() if holds)])


def _bearing(bearing: Action | Support) -> str:
    breadth = f", {bearing.breadth:g} mm broad" if bearing.breadth else ""
    is_round = isinstance(bearing, Action) and bearing.round
    return _with(_path((bearing.start, bearing.end)) + breadth, round=is_round, size_assumed=bearing.assumed)


def _shape(bars: BarSet) -> str:
    legs = " + ".join(f"{math.dist(a, b):.0f} mm" for a, b in pairwise(bars.corners))
    mandrels = "".join(f" on a {mandrel:g} mm mandrel" for mandrel in sorted(set(bars.mandrels)))
    cross_bars = "".join(f", with a {diameter:g} mm cross bar" for diameter in bars.cross_bars if diameter)
    text = f"{bars.size.name} ({bars.role}) of {legs}{mandrels}{cross_bars}"
    return _with(text, headed_at_its_start=bars.heads[0], headed_at_its_end=bars.heads[1])


def problem_in_words(problem: Problem) -> dict[str, str]:
    """All that can be edited in a workbook or drawing, but for the models."""
    region = problem.region
    options = {
        f"The option {field.name}": str(getattr(table, field.name))
        for table in (problem.checks, problem.detailing, problem.cage, problem.layout)
        for field in fields(table)
    }
    return {
        "The code": problem.code,
        "The concrete": problem.concrete.name,
        "The steel": problem.steel.name,
        "The cover": f"{problem.cover:g} mm",
        "The thickness": f"{region.thickness:g} mm",
        "The outline": _path(region.outline),
        **{f"Zone {number}": _zone(zone) for number, zone in enumerate(region.zones, 1)},
        **{f"Opening {number}": _path(ring) for number, ring in enumerate(region.openings, 1)},
        **{f"Cut {number}": _path(cut) for number, cut in enumerate(region.cuts, 1)},
        **({"The floors": vector(region.floors)} if region.floors else {}),
        **options,
        **_loading_described(problem.loading),
        **{name: words for inputs in further_inputs(problem).values() for name, words in inputs.items()},
        **_bars_described(problem.bars or ()),
    }


def _zone(zone: ThicknessZone) -> str:
    offset = f", offset by {zone.offset:g} mm" if zone.offset else ""
    return f"{zone.thickness:g} mm thick{offset}, within {_path(zone.outline)}"


def further_inputs(problem: Problem) -> dict[str, dict[str, str]]:
    """The inputs that only some members have, under their headings."""
    groups = {"Piles, columns and loads": pile_cap_in_words(problem)}
    groups["Zones of the stated cage"] = {
        f"Cage zone {number}": _cage_zone(zone) for number, zone in enumerate(problem.cage.zones, 1)
    }
    return {heading: inputs for heading, inputs in groups.items() if inputs}


def _cage_zone(zone: CageZone) -> str:
    given = ((field.name, getattr(zone, field.name)) for field in fields(zone))
    return ", ".join(f"{name} {vector(value) if name in ('x', 'y') else value}" for name, value in given if value)


def _support(support: Support) -> str:
    spring = f", of stiffness {support.stiffness:g} kN/mm" if support.stiffness else ""
    settling = f", settling by {support.settlement:g} mm" if support.settlement else ""
    held = _with(support.fix, clamped=support.clamped, only_a_bearing=support.joint == "bearing")
    return f"{held} on {_bearing(support)}{spring}{settling}"


def _loading_described(loading: Loading) -> dict[str, str]:
    described = {f"Support {s.name}": _support(s) for s in loading.supports}
    for load in loading.loads:
        action = load.action
        kind = "" if action.kind == "load" else f", as a {action.kind}"
        described[f"Load {action.name} in {load.case}"] = f"{vector(action.force, 'kN')} on {_bearing(action)}{kind}"
    for cut in loading.sections:
        forces = f"N = {cut.normal:g} kN, V = {cut.shear:g} kN, M = {cut.moment:g} kNm"
        described[f"The forces on the cut {_path((cut.start, cut.end))} in {cut.case}"] = forces
    for case, (along, up) in loading.body_forces.items():
        described[f"The body force in {case}"] = f"{along:g} kN/m³ along x and {up:g} kN/m³ along y"
    for name, factors in loading.combinations.items():
        described[f"Combination {name}"] = " + ".join(f"{factor:g} {case}" for case, factor in factors.items())
    return described


def _bars_described(sets: Iterable[BarSet]) -> dict[str, str]:
    by_mark: dict[str, list[BarSet]] = {}
    for bars in sets:
        by_mark.setdefault(bars.mark, []).append(bars)
    described = {}
    for mark, own in by_mark.items():
        counts: Counter[str] = Counter()
        for bars in own:
            counts[_shape(bars)] += bars.count
        middles = np.concatenate([bars.paths.mean(axis=1) for bars in own])
        kinds = " and ".join(f"{count} {kind}" for kind, count in counts.items())
        spread = f" and spread over {vector(np.ptp(middles, axis=0))}" if len(middles) > 1 else ""
        described[f"Bar mark {mark}"] = f"{kinds}, centred on {vector(middles.mean(axis=0))}{spread}"
    return described


def model_in_words(sketch: Sketch) -> dict[str, str]:
    """Its nodes and members."""
    nodes = {f"Node {node.id}": vector(node.position) for node in sketch.nodes}
    return nodes | {
        f"Member {m.id}": f"{m.start} to {m.end}" + (f", {m.width:.0f} mm wide" if m.width else "")
        for m in sketch.members
    }
