"""The sections of a model at which buckling is judged, each with its force and its effective length."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ...codes.columns import SlenderSection
from ...errors import InputError
from ...geometry.limbs import Limb
from ...geometry.surroundings import Surroundings
from ...model.design import CaseModel
from ...model.problem import Problem
from ...model.region import Region
from ..cutting import ElasticForces, InnerForces, LimbCut, MemberForces, Thrusts, cuts_through, even_parts
from .effective_lengths import EffectiveLength, Framing

# A section no wider than this many thicknesses is a column's, as the codes have it, and bends both ways at once.
_COLUMN_WIDTH = 4.0
# Shares of a length at which it is cut: more than one, so that no lap is taken for the bars all along.
_STATIONS = (0.25, 0.5, 0.75)
# Of the effective height. From a pinned top or bottom, the deflection is taken to grow to its greatest within this:
# twice as fast as a sine does.
_NEAR_A_PIN = 0.15
# A long strut spreads over this share of its length, besides its own width.
_SPREAD = 0.5
# Of f_ck: in the plane, a limb with less mean compression is a beam.
_LEAST_STRESS = 0.01
# In mm: a joint's section lies this far inside the limb, and levels that are closer are one.
_JUST_WITHIN = 1.0


@dataclass(frozen=True, eq=False)
class BucklingPlace:
    """A section of the pier, limb or storey of wall that reaches along its axis over `extent`.

    `section.moment` is of the first order, positive where it compresses the high side. Out of the plane, a column has
    its bending `in_plane` as well; a wall's force is that of its struts, and its ties use up some of its bars.
    """

    cut: LimbCut
    extent: tuple[float, float]
    thrusts: Thrusts
    section: SlenderSection
    restraint: str
    is_out_of_plane: bool
    in_plane: SlenderSection | None = None

    @property
    def thickness(self) -> float:
        return self.section.depth if self.is_out_of_plane else self.section.width


def restraint_levels(problem: Problem) -> list[float]:
    """The bottom, the floors and the top."""
    _, bottom, _, top = problem.region.polygon.bounds
    return sorted({bottom, *(level for level in problem.region.floors if bottom < level < top), top})


def places_in(case: CaseModel, problem: Problem) -> list[BucklingPlace]:
    """Those out of the plane, and then those in it. With no truss, the forces are those of the elastic field."""
    members: InnerForces = MemberForces(case.truss)
    if not case.truss.members:
        assert case.load_case.field, "a case is checked with a truss or with its field"
        members = ElasticForces(case.load_case.field, problem.region)
    framing = Framing(problem, case.load_case, members)
    in_plane = list(_in_plane(framing, problem))
    return [*(_with_own_limb(place, in_plane) for place in _out_of_plane(members, problem)), *in_plane]


def _with_own_limb(place: BucklingPlace, in_plane: list[BucklingPlace]) -> BucklingPlace:
    """A column's bending in the plane, with its limb's effective length that way."""
    cut, bent = place.cut, place.in_plane
    for limb in (each for each in in_plane if each.cut.axis and each.extent[0] < cut.at < each.extent[1]):
        if bent and cut.low < limb.cut.middle < cut.high:
            lengths = limb.section.length, limb.section.effective_length
            return replace(place, in_plane=replace(bent, length=lengths[0], effective_length=lengths[1]))
    return place


def _given_height(problem: Problem) -> float | None:
    height, thickness = problem.checks.effective_height, problem.region.thickness
    if height is not None and height < thickness:
        raise InputError(
            f"an effective height of {height:g} mm is less than the thickness, {thickness:g} mm",
            remedy='Give it in mm, or with its unit: "3.2 m".',
            place="[checks] effective_height",
        )
    return height


def _out_of_plane(members: InnerForces, problem: Problem) -> Iterator[BucklingPlace]:
    """In each band between floors, openings, zones and steps. Each thickness stands by itself, as a pier."""
    region, held = problem.region, restraint_levels(problem)
    steps = [float(corner[1]) for corner in Surroundings(region).inner_corners]
    rings = (*region.openings, *(zone.outline for zone in region.zones))
    steps += [extreme(y for _, y in ring) for ring in rings for extreme in (min, max)]
    for floor, ceiling in pairwise(held):
        bands = pairwise(sorted({floor, ceiling, *(level for level in steps if floor < level < ceiling)}))
        for band in (band for band in bands if np.ptp(band) > _JUST_WITHIN):
            for level in (band[0] + share * (band[1] - band[0]) for share in _STATIONS):
                height = _height_at(min(level - held[0], held[-1] - level), ceiling - floor, problem)
                for cut in cuts_through(region.polygon, 1, level):
                    yield from _across(cut, band, height, members, region)


def _height_at(to_a_pin: float, storey: float, problem: Problem) -> EffectiveLength:
    """The deflection goes with the square of the effective height, so near a pin a shorter one stands for it."""
    given = _given_height(problem)
    height, words = given or storey, "as given" if given else "between the levels at which it is taken to be held"
    share = min(1.0, to_a_pin / (_NEAR_A_PIN * min(height, storey)))
    return EffectiveLength(height * share**0.5, height, words + ", and less for lying near one end" * (share < 1))


def _across(
    cut: LimbCut, band: tuple[float, float], height: EffectiveLength, members: InnerForces, region: Region
) -> Iterator[BucklingPlace]:
    for part, thickness in even_parts(cut, region):
        section = SlenderSection(thickness, part.width, 0.0, 0.0, height.length, height.value)
        place = BucklingPlace(part, band, members.across(part), section, height.words, is_out_of_plane=True)
        is_column = part.width > cut.width - _JUST_WITHIN and cut.width <= _COLUMN_WIDTH * thickness
        yield from _as_a_column(place) if is_column else _about_each_strut(place, members)


def _as_a_column(place: BucklingPlace) -> Iterator[BucklingPlace]:
    section, force, moment = place.section, place.thrusts.total, place.thrusts.moment_about(place.cut.middle)
    if force > 0:
        in_plane = SlenderSection(section.width, section.depth, force, moment, section.length, 0.0)
        yield replace(place, section=replace(section, force=force), in_plane=in_plane)


def _about_each_strut(place: BucklingPlace, members: InnerForces) -> Iterator[BucklingPlace]:
    """The length of wall that bends with a strut: the effective height, or the strut's spread if that is more."""
    cut, thrusts = place.cut, place.thrusts
    reaches = np.maximum(place.section.length, _SPREAD * thrusts.lengths + thrusts.widths) / 2
    about_struts = zip(*(each[thrusts.forces > 0].tolist() for each in (thrusts.places, reaches)), strict=True)
    parts = (replace(cut, low=max(cut.low, at - reach), high=min(cut.high, at + reach)) for at, reach in about_struts)
    for part in dict.fromkeys(parts):
        within = members.across(part)
        section = replace(place.section, width=part.width, force=within.total + within.pull)
        yield replace(place, cut=part, thrusts=within, section=section)


def _in_plane(framing: Framing, problem: Problem) -> Iterator[BucklingPlace]:
    for limb in (limb for axis in (1, 0) for limb in framing.stretches[axis] if _may_buckle(limb, framing, problem)):
        thickness = framing.thickness_of(limb)
        joints = (limb.start + _JUST_WITHIN, limb.end - _JUST_WITHIN)
        stations = [limb.start + share * limb.length for share in _STATIONS]
        stations += [at for at, end in zip(joints, limb.ends, strict=True) if end == "joined"]
        cuts = [LimbCut(limb.axis, at, *limb.sides_at(at)) for at in stations]
        crossing = [framing.members.across(cut) for cut in cuts]
        force = max(thrusts.total for thrusts in crossing)
        if force * 1e3 < _LEAST_STRESS * problem.concrete.f_ck * limb.mean_depth * thickness:
            continue
        length = framing.effective_length(limb, force)
        for cut, thrusts in zip(cuts, crossing, strict=True):
            if thrusts.total > 0:
                actions = thrusts.total, thrusts.moment_about(cut.middle)
                section = SlenderSection(cut.width, thickness, *actions, length.length, length.value)
                yield BucklingPlace(cut, (limb.start, limb.end), thrusts, section, length.words, False)


def _may_buckle(limb: Limb, framing: Framing, problem: Problem) -> bool:
    """Not a whole wall, whose sway is the building's, nor a beam that its own tendons compress."""
    if not limb.is_long or (limb.axis == 0 and problem.tendons):
        return False
    return len(framing.abreast(limb)) > 1 or limb.mean_depth <= _COLUMN_WIDTH * framing.thickness_of(limb)
