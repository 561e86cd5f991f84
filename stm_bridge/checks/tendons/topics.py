"""The report's parts on tendons: their loads, the force along them, and their share of the ties."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely

from ...codes import sources
from ...loads.tendons.actions import named, tendon_loads
from ...loads.tendons.course import Course
from ...model.notes import Curve, Mark, Topic
from ...model.problem import Problem
from ...model.tendons import Tendon
from .ties import Help, taken

_CHARTED_STATIONS = 24
_DRAWN_WITHIN_MM = 0.5


def topics(problem: Problem, helps_by_case: Mapping[str, Sequence[Help]]) -> tuple[Topic, ...]:
    """All of them, in the report's order."""
    tendons = named(problem)
    return _loads_topic(tendons, problem), _force_topic(tendons, list(helps_by_case)), *_ties_topic(helps_by_case)


def _loads_topic(tendons: Sequence[Tendon], problem: Problem) -> Topic:
    rows: tuple[tuple[str | float, ...], ...] = tuple(
        (load.action.name, load.source, *load.action.centre, load.action.length, *load.action.force)
        for tendon in tendons
        for load in tendon_loads(tendon, problem.region)
    )
    text = (
        f"Prestress is a load on the concrete ({sources.PRESTRESS_AS_A_LOAD}). These forces are those just after "
        "stressing, with no factor, and each tendon's balance one another. The anchorage zones are part of the model."
    )
    columns = ("Action", "From", "x [mm]", "y [mm]", "Length [mm]", "Fx [kN]", "Fy [kN]")
    lines = [shapely.get_coordinates(Course.of(tendon).line.simplify(_DRAWN_WITHIN_MM)).tolist() for tendon in tendons]
    marks = tuple(Mark(t.name, tuple((x, y) for x, y in line)) for t, line in zip(tendons, lines, strict=True))
    return Topic("Prestress as a load", text, columns, rows, marks)


def _force_topic(tendons: Sequence[Tendon], cases: Sequence[str]) -> Topic:
    curves, rows = [], []
    for tendon in tendons:
        course = Course.of(tendon)
        stations = np.c_[course.distances, course.forces][:: max(1, len(course.forces) // _CHARTED_STATIONS)]
        curves.append(Curve(tendon.name, tuple((at, force) for at, force in stations.tolist())))
        for case in cases:
            forces, bond = tendon.factor_in(case) * course.forces, "bonded" if tendon.is_bonded_in(case) else "unbonded"
            gamma = tendon.gamma_in(case)
            rows.append((tendon.name, case, bond, gamma, float(forces.max()), float(forces.min())))
    return Topic(
        "Force along the tendons",
        "The chart has the force after friction, P exp(−μ (θ + k s)). The table adds each case's factor and losses.",
        ("Tendon", "Case", "State", "γp", "Greatest [kN]", "Least [kN]"),
        tuple(rows),
        curves=tuple(curves),
        axes=("Distance from the first anchor [mm]", "Force [kN]"),
    )


def _ties_topic(found: Mapping[str, Sequence[Help]]) -> Iterator[Topic]:
    rows = tuple(
        (case, one.tie.id, one.tendon, one.tie.force, one.strength - one.prestress, one.usable, taken(one, each))
        for case, each in found.items()
        for one in each
    )
    text = (
        "A bonded tendon that lies in a tie's band takes part of its force, and the bars take the rest. What it has "
        "left is A_p f_py/γs − γp P; the usable part allows for strain, bond and its distance from the tie's axis."
    )
    columns = ("Case", "Tie", "Tendon", "Tie's force [kN]", "Left [kN]", "Usable [kN]", "Taken [kN]")
    if rows:
        yield Topic("Tendons as ties", text, columns, rows)
