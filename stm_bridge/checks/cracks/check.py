"""The moment on each cracked section against the bars that cross it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...codes import sources
from ...codes.interface import Code
from ...model.cage import Cage
from ...model.check_kinds import CheckKind
from ...model.checks import Check
from ...model.design import CaseModel
from ...model.problem import Problem
from ...rebar.sections import PlacedBars
from ...truss.statics.free_body import Forces
from ..cutting import thickness_along
from .paths import Crack, cracks_in, opening_forces
from .resistance import CrossingBars, bars_across, resisting_moment

# The depths of the compression zone that are tried, as shares of the crack's length.
_DEPTHS = np.linspace(0, 1, 401)


@dataclass(frozen=True)
class CrackedSection:
    """One crack in one load case. Its forces are `by_statics`, or else those of the model's members."""

    case: str
    crack: Crack
    by_statics: bool
    check: Check


@dataclass(frozen=True)
class Balance:
    """A section whose compression zone is `depth` deep: moments in kNm about that zone's middle, and its force."""

    depth: float
    moment: float
    resistance: float
    compression: float
    lines_of_bars: int


def cracked_sections(cases: Sequence[CaseModel], cage: Cage, problem: Problem, code: Code) -> list[CrackedSection]:
    """Check the bars as placed on every crack of every case."""
    placed = PlacedBars(problem, code).with_sets(cage.sets)
    cracks = [(case, crack) for case in cases for crack in cracks_in(case, problem.region)]
    return [_section(f"K{number}", crack, case, placed) for number, (case, crack) in enumerate(cracks, 1)]


def balanced(crack: Crack, outer: Forces, bars: Sequence[CrossingBars], kn_per_mm: float) -> Balance:
    """With the shallowest compression zone that bears its force; where none does, the bars resist nothing."""
    for depth in (crack.length * _DEPTHS).tolist():
        found = _balance_at(depth, crack, outer, bars)
        if found.compression <= kn_per_mm * depth:
            break
    return found


def _balance_at(depth: float, crack: Crack, outer: Forces, bars: Sequence[CrossingBars]) -> Balance:
    pivot = crack.length - depth / 2
    in_tension = [bar for bar in bars if bar.distance < crack.length - depth]
    # A moment that closes the crack asks nothing of the bars.
    moment = max(0.0, -outer.moment_about(crack.point_at(pivot)))
    resistance = resisting_moment(in_tension, pivot)
    used = min(1.0, moment / resistance) if resistance else 0.0
    compression = used * sum(bar.normal_force for bar in in_tension) - float(outer.total @ crack.normal)
    return Balance(depth, moment, resistance, compression, len(in_tension))


def _section(name: str, crack: Crack, case: CaseModel, placed: PlacedBars) -> CrackedSection:
    region, (x, y) = placed.problem.region, crack.corner
    outer, by_statics = opening_forces(crack, case, region)
    thickness = thickness_along(crack.corner, crack.point_at(crack.length), region)
    kn_per_mm = placed.code.node_stress("CCC", "strut", 90).value * thickness / 1e3
    found = balanced(crack, outer, list(bars_across(crack, placed)), kn_per_mm)
    check = Check(
        name,
        CheckKind.CRACKED_SECTION,
        f"Crack from the corner at ({x:.0f}, {y:.0f}) mm",
        sources.CRACKED_SECTION,
        found.moment,
        found.resistance,
        "kNm",
        f"Σ A_s σ_sd Ψ z = {found.resistance:.1f} kNm, over {found.lines_of_bars} lines of bars; the crack slopes at "
        f"{crack.slope:.0f}°, and {found.depth:.0f} mm of its {crack.length:.0f} mm is in compression",
        "Add bars across the corner; those square to the crack count most.",
    )
    return CrackedSection(case.name, crack, by_statics, check)
