"""What a host program gets back: enough to make its own bars and truss, in its own coordinates.

These records are the published format, and their docstrings are the words of its JSON Schema. Keys may be added. Any
other change raises `FORMAT`.
"""

import json
import math
from dataclasses import asdict, dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ..geometry.even_runs import even_runs
from ..model.cage import BarSet, ScheduleRow
from ..model.design import CaseModel, Design
from ..model.region import Region
from ..model.summary import check_figures, check_named, headline, utilisation_text
from ..units import reworded

FORMAT: Literal[1] = 1
_DECIMALS = 6
Xyz = tuple[float, float, float]


@dataclass(frozen=True)
class HostFrame:
    """The member's own axes in the host's coordinates. The origin lies on its mid-plane."""

    origin: Xyz
    x_axis: Xyz
    y_axis: Xyz


@dataclass(frozen=True)
class HostBars:
    """A row of equal bars, evenly spaced. Several rows may share a mark."""

    mark: str
    size: str
    """The size's name, such as H16 or #5."""
    diameter: float
    role: str
    """Such as tie, link, mesh or trim."""
    corners: list[Xyz]
    """The first bar's centre line, with sharp corners. It need not lie in one plane."""
    mandrels: list[float]
    """The mandrel's diameter at each corner between the ends. The centre line's radius is (mandrel + diameter) / 2."""
    count: int
    step: Xyz
    """From each bar to the next. It is zero for a single bar."""
    spacing: float
    """The length of the step."""
    length: float
    """Of one bar, along its centre line and round its bends."""
    heads: tuple[bool, bool]
    """Whether the start and the end have an anchor head."""
    cross_bars: tuple[float, float]
    """The diameter of a welded cross bar at the start and at the end, or 0."""


@dataclass(frozen=True)
class HostMark:
    """A line of the schedule."""

    mark: str
    size: str
    count: int
    shape_code: str
    """To BS 8666."""
    cut_length: float
    mass: float
    """Of all the mark's bars."""


@dataclass(frozen=True)
class HostMember:
    """A tie or a strut."""

    id: str
    start: Xyz
    end: Xyz
    force: float
    """Tension is positive."""
    width: float | None


@dataclass(frozen=True)
class HostAction:
    """A design load or a reaction, spread evenly from start to end."""

    name: str
    kind: str
    """Such as load or reaction."""
    start: Xyz
    end: Xyz
    force: Xyz


@dataclass(frozen=True)
class HostCase:
    """A load case's truss, and what acts on it."""

    name: str
    members: list[HostMember]
    """Empty for a case that does not govern, and is proven by the stress field alone."""
    actions: list[HostAction]


@dataclass(frozen=True)
class HostRegion:
    """One plane member. Only a structure of plates has more than one."""

    name: str
    frame: HostFrame
    thickness: float
    steel: str
    """The grade of the bars."""
    bars: list[HostBars]
    schedule: list[HostMark]
    cases: list[HostCase]
    """Empty where no model was found."""


@dataclass(frozen=True)
class HostResult:
    """A design by stm-bridge, in mm, kN and kg. Every point and direction is in the host's coordinates."""

    format: Literal[1]
    name: str
    verdict: Literal["PASS", "FAIL"]
    """A failing design may have bars too. Show the verdict with them."""
    headline: str
    """The verdict, the governing check and the steel, in one line."""
    utilisation: float | None
    """Of the governing check. It is null where there is none, or it is not finite."""
    failures: list[str]
    """What fails, the worst first, with remedies."""
    remedies: list[str]
    """Changes, such as "a thickness of 350 mm", any one of which was tried and makes a failing design pass."""
    to_mind: list[str]
    """Assumptions and warnings that the engineer must see beside the verdict."""
    mass: float
    """Of all the steel."""
    regions: list[HostRegion]


def host_result(design: Design) -> dict[str, Any]:
    """The design in the types that JSON has."""
    system, governing, plates = design.problem.output.units, design.governing, [design, *design.plates.values()]
    utilisation = float(governing[1].utilisation) if governing else math.nan
    result = HostResult(
        FORMAT,
        design.problem.name,
        "PASS" if design.passes else "FAIL",
        headline(design),
        utilisation if math.isfinite(utilisation) else None,
        list(dict.fromkeys(text for plate in plates for text in _failures(plate))),
        [reworded(remedy.text, system) for remedy in design.remedies],
        list(dict.fromkeys(reworded(note.text, system) for plate in plates for note in plate.notes if note.prominent)),
        design.mass,
        [_region(plate) for plate in plates],
    )
    return dict(json.loads(json.dumps(asdict(result))))


def host_result_schema() -> dict[str, Any]:
    """The JSON Schema of `host_result`."""
    from pydantic import ConfigDict, TypeAdapter

    schema = TypeAdapter(list[HostResult], config=ConfigDict(use_attribute_docstrings=True)).json_schema()
    records = schema["$defs"]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **records.pop("HostResult"), "$defs": records}


def _failures(design: Design) -> list[str]:
    system = design.problem.output.units
    texts = [
        f"{check_named(case, check)} at {utilisation_text(check.utilisation)}: {check_figures(check, system)}. "
        + reworded(check.remedy, system)
        for case, check in design.failing_checks
    ]
    return [text.strip() for text in (reworded(design.failure, system), *texts) if text]


def _region(design: Design) -> HostRegion:
    problem, region = design.problem, design.problem.region
    return HostRegion(
        problem.name,
        HostFrame(region.frame.origin, region.frame.x_axis, region.frame.y_axis),
        region.thickness,
        problem.steel.name,
        [row for bars in design.cage.sets for row in _rows(bars, region)],
        [_mark(row) for row in design.cage.schedule],
        [_case(case, region) for case in design.cases],
    )


def _rows(bars: BarSet, region: Region) -> list[HostBars]:
    rows = []
    for run in even_runs(np.array(bars.offsets, float)):
        step = (run[-1] - run[0]) / max(len(run) - 1, 1)
        rows.append(
            HostBars(
                bars.mark,
                bars.size.name,
                bars.size.diameter,
                bars.role,
                [_xyz(corner) for corner in region.to_source(np.add(bars.corners, run[0]))],
                list(bars.mandrels),
                len(run),
                _xyz(step @ region.frame.axes),
                round(math.hypot(*step), _DECIMALS),
                bars.length,
                (bool(bars.heads[0]), bool(bars.heads[1])),
                bars.cross_bars,
            )
        )
    return rows


def _mark(row: ScheduleRow) -> HostMark:
    return HostMark(row.mark, row.size.name, int(row.count), row.shape_code, row.cut_length, row.mass)


def _case(case: CaseModel, region: Region) -> HostCase:
    def placed(position: tuple[float, ...]) -> Xyz:
        return _xyz(region.to_source((*position, region.thickness / 2)[:3]))

    members = []
    for member in case.truss.members:
        start, end = case.truss.ends(member)
        members.append(HostMember(member.id, placed(start), placed(end), member.force, member.width))
    actions = [
        HostAction(
            own.name,
            own.kind,
            placed(own.start),
            placed(own.end),
            _xyz(own.force @ region.frame.axes[: len(own.force)]),
        )
        for own in case.load_case.actions
    ]
    return HostCase(case.name, members, actions)


def _xyz(values: ArrayLike) -> Xyz:
    x, y, z = (np.round(np.asarray(values, float), _DECIMALS) + 0.0).tolist()
    return x, y, z
