"""An export's bending and shear out of the plane: the mesh that they call for, and their checks on the bars as placed.

Only places where they matter are looked at, since the truss and the stress field answer for the rest. What does not
hold along a whole line fails. A peak that does not is a limit on the verdict, with its figures, as it may spread out.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ..codes import ec2_shells
from ..codes.interface import Code
from ..geometry.plane import TINY
from ..model import wording
from ..model.actions import LoadCase
from ..model.check_kinds import CheckKind
from ..model.checks import Check, SteelDemand
from ..model.design import Design
from ..model.notes import BendingLimit, Note
from ..model.problem import Problem
from ..model.quantities import Floats
from ..units import amount
from .cutting import CageBars, LimbCut, cuts_through

# In mm from the cover to the middle of a face's two layers of bars, and the least lever in parts of the thickness.
_TO_THE_BARS, _LEAST_LEVER = 12.0, 0.4
# Bending matters where it adds this many mm²/m on a face, and this share to what the membrane forces alone need.
_ADDS, _ADDS_A_SHARE = 40.0, 0.1
# The even mesh serves places that need up to this many times the need at this percentile, and has this to spare.
_PEAK, _PERCENTILE, _TO_SPARE = 1.6, 90, 1.08
# In mm: bars serve a place in less and less measure up to this far from it, and places this close are one.
_REACH, _ONE_PLACE = 800.0, 250.0
# In a line's mean, no place counts as used more than this, or one with no strength at all would decide it.
_MOST_OF_ONE_PLACE = 3.0
_REMEDY = "Thicken the wall, or give it a heavier mesh under [cage]."
_WAYS = ("horizontal", "vertical")
_INTO_THE_SLABS = "The bars that bring the moments of slabs and cross walls into the wall, across their joints."


@dataclass(frozen=True, eq=False)
class Bending:
    """The plate `forces` (cases, k, 8) at `points` on the concrete."""

    names: tuple[str, ...]
    points: Floats
    forces: Floats
    problem: Problem
    code: Code

    @classmethod
    def of(cls, cases: Sequence[LoadCase], problem: Problem, code: Code) -> "Bending | None":
        """None unless every case has them. Where cases have other points, each has no force at those of the rest."""
        plates = [case.field.plate for case in cases if case.field and case.field.plate]
        if not plates or len(plates) < len(cases):
            return None
        grids = {each.points.tobytes(): each.points for each in plates}
        starts = dict(zip(grids, np.cumsum([0, *map(len, grids.values())]).tolist(), strict=False))
        points = np.vstack(list(grids.values()))
        forces = np.zeros((len(plates), len(points), 8))
        for own, plate in zip(forces, plates, strict=True):
            own[starts[plate.points.tobytes()] :][: len(plate.points)] = plate.forces
        within = shapely.intersects_xy(problem.region.polygon, points)
        return cls(tuple(case.name for case in cases), points[within], forces[:, within], problem, code)

    @cached_property
    def thickness(self) -> Floats:
        return self.problem.region.thickness_at(self.points)[:, None]

    @cached_property
    def lever(self) -> Floats:
        return np.maximum(self.thickness - 2 * (self.problem.cover + _TO_THE_BARS), _LEAST_LEVER * self.thickness)

    @cached_property
    def areas(self) -> Floats:
        """(cases, k, 2): the mm²/m that each face needs each way, or 0 where bending does not matter."""
        membrane, moments = self.forces[..., :3], self.forces[..., 3:6]
        bent, flat = (
            1e3 * ec2_shells.layer_tension(membrane, share * moments, self.lever) / self.code.transverse_stress().value
            for share in (1, 0)
        )
        flat = flat.max(axis=0)
        return np.asarray(bent * (bent > flat + np.maximum(_ADDS, _ADDS_A_SHARE * flat)))

    def worst_line(self, values: Floats, axes: Sequence[int]) -> float:
        """The greatest mean of values (cases, k) along a line through the whole wall, square to one of some axes."""
        means = []
        for axis in axes:
            line = np.unique((self.points[:, axis] / _ONE_PLACE).round(), return_inverse=True)[1]
            means += [float((np.bincount(line, own) / np.bincount(line)).max()) for own in values]
        return max(means)


@dataclass(frozen=True)
class WorstPlace:
    """Its check, and whether the rest of its line has the strength that it lacks."""

    check: Check
    is_a_peak: bool


def mesh_demands(cases: Sequence[LoadCase], problem: Problem, code: Code) -> Iterator[SteelDemand]:
    """One even mesh each way, for all but the peaks."""
    bending = Bending.of(cases, problem, code)
    if bending is None:
        return
    for axis, areas in enumerate(bending.areas.max(axis=0).T):
        if areas.any():
            usual = areas[areas <= _PEAK * np.percentile(areas[areas > 0], _PERCENTILE)].max()
            most = max(usual, bending.worst_line(bending.areas[..., axis], [axis]))
            area, zone = 2 * _TO_SPARE * float(most), problem.region.outline
            yield SteelDemand("Region", CheckKind.OUT_OF_PLANE, ec2_shells.SANDWICH, zone, 90.0 * axis, area)


def reviewed(design: Design, code: Code) -> Design:
    """The design with its checks, and with a limit on any peak that does not hold, in place of that on all bending."""
    bending = Bending.of(design.load_cases, design.problem, code)
    if bending is None or not (len(bending.points) and design.cage.sets):
        return design
    found = [*_of_the_bars(bending, CageBars(design.cage, design.problem, code)), *_of_the_concrete(bending)]
    notes = [note for note in design.notes if not isinstance(note, BendingLimit)]
    if short := [each.check for each in found if each.is_a_peak]:
        figures = ". ".join(
            f"{c.title}: {amount(c.demand, c.unit, 'SI')} against {amount(c.limit, c.unit, 'SI')}" for c in short
        )
        text = f"The verdict does not cover these peaks, which you must design for ({ec2_shells.SANDWICH}). {figures}."
        notes.append(Note("warning", text, prominent=True, lasting=False))
    unknown = ("Shear out of the plane, which the export does not give.",) * bool(np.isnan(bending.forces).any())
    return replace(
        design,
        checks=(*design.checks, *(each.check for each in found if not each.is_a_peak)),
        notes=tuple(notes),
        not_checked=(_INTO_THE_SLABS, *unknown, *design.not_checked),
    )


def _of_the_bars(bending: Bending, bars: CageBars) -> Iterator[WorstPlace]:
    for axis, way in enumerate(_WAYS):
        needs = bending.areas[..., axis]
        order = np.argsort(-needs.max(axis=0), kind="stable")[: np.count_nonzero(needs.max(axis=0))]
        if len(order):
            rounded = (bending.points[order] / _ONE_PLACE).round()
            _, first, place_of = np.unique(rounded, axis=0, return_index=True, return_inverse=True)
            at_places = np.array([_on_the_lighter_face(bars, point, axis) for point in bending.points[order[first]]])
            given = np.zeros(len(bending.points))
            given[order] = at_places[place_of.ravel()]
            formula = "on each face, annex F on n/2 ± m/z, over the bars' strength"
            yield _worst(bending, f"Bending out of plane, {way} bars", needs, given, "mm²/m", formula, [axis])


def _on_the_lighter_face(bars: CageBars, point: Floats, axis: int) -> float:
    """In mm²/m, of the bars along an axis: the least on three sections, clear of the edges, so no lap counts twice."""
    along, across = float(point[axis]), float(point[1 - axis])
    run = _nearest(cuts_through(bars.problem.region.polygon, 1 - axis, across), along)
    low, high = min(run.low + _REACH / 2, run.middle), max(run.high - _REACH / 2, run.middle)
    stations = np.unique(np.clip(np.clip(along, low, high) + np.array([-1, 0, 1]) * _REACH, low, high))
    return min(_on_a_section(bars, axis, at, across) for at in stations.tolist())


def _nearest(cuts: Sequence[LimbCut], place: float) -> LimbCut:
    return min(cuts, key=lambda each: max(each.low - place, place - each.high))


def _on_a_section(bars: CageBars, axis: int, at: float, across: float) -> float:
    cut = _nearest(cuts_through(bars.problem.region.polygon, axis, at), across)
    steel = bars.across(cut)
    areas = steel.areas * np.maximum(1 - np.abs(cut.middle + steel.in_plane - across) / _REACH, 0)
    sides = np.clip([across - cut.low, cut.high - across], 0, _REACH)
    width = float((sides - sides**2 / (2 * _REACH)).sum())
    return 1e3 * min(float(areas[sense * steel.through > 0].sum()) for sense in (1, -1)) / width


def _of_the_concrete(bending: Bending) -> Iterator[WorstPlace]:
    membrane, moments, f_ck = bending.forces[..., :3], bending.forces[..., 3:6], bending.problem.concrete.f_ck
    bent, flat = (
        ec2_shells.layer_compression(membrane, share * moments, bending.lever, bending.thickness) for share in (1, 0)
    )
    for state, own, alone, limit in zip(("", ", cracked"), bent, flat, ec2_shells.layer_strengths(f_ck), strict=True):
        if (matters := own * (own > (1 + _ADDS_A_SHARE) * alone.max(axis=0))).any():
            title, formula = f"Bending out of plane, concrete{state}", "n/t ± m/(z (t − z)) in an outer layer"
            yield _worst(bending, title, matters, np.full(own.shape[1], limit), "MPa", formula)
    shear = np.nan_to_num(np.hypot(bending.forces[..., 6], bending.forces[..., 7]))
    if shear.any():
        thickness, tension = bending.thickness[:, 0], membrane[..., :2].max(axis=-1) / bending.thickness[:, 0]
        limits = ec2_shells.core_shear_strength(f_ck, (thickness + bending.lever[:, 0]) / 2, tension)
        # Where the membrane's tension has used up the concrete's share, a trace of shear is no finding.
        shear *= (shear > _ADDS_A_SHARE * limits.max()) | (limits > limits.max() / 2)
        if shear.any():
            worst = _worst(
                bending, "Shear out of plane", shear, limits, "kN/m", "against (v_min − k_1 σ) d, with no links"
            )
            yield replace(worst, check=replace(worst.check, clause=ec2_shells.CORE_SHEAR, verified=False))


def _worst(
    bending: Bending, title: str, demands: Floats, limits: Floats, unit: str, formula: str, axes: Sequence[int] = (0, 1)
) -> WorstPlace:
    limits = np.broadcast_to(limits, demands.shape)
    used = demands / np.maximum(limits, TINY)
    case, place = np.unravel_index(used.argmax(), demands.shape)
    values = float(demands[case, place]), float(limits[case, place]), unit, formula
    title = f"{title}, at {wording.place(bending.points[place])} in {bending.names[case]}"
    is_borrowed = not bending.problem.code.startswith("ec2")
    check = Check("Region", CheckKind.OUT_OF_PLANE, title, ec2_shells.SANDWICH, *values, _REMEDY, advice=is_borrowed)
    return WorstPlace(check, not check.passes and bending.worst_line(np.minimum(used, _MOST_OF_ONE_PLACE), axes) <= 1)
