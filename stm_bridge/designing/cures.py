"""What may be tried where a design fails: more steel on the same model, or another model."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..checks.bars import placed_bars
from ..checks.bars.demands import direction_of, provided, zone_of
from ..checks.bars.wording import place
from ..checks.cracks.check import cracked_sections
from ..codes import code_for
from ..geometry.plane import left, vector
from ..members.choosing import kind_of
from ..model.attempts import Effort
from ..model.check_kinds import CheckKind
from ..model.checks import SteelDemand
from ..model.design import Design
from ..model.proof import Shortfall
from ..rebar.sections import PlacedBars

# In mm: about one more row of bars, and then two.
_MORE_ROOM = (25.0, 60.0)
_FOR_WANT_OF_ROOM = {
    CheckKind.TIE,
    CheckKind.ANCHORAGE,
    CheckKind.MANDREL,
    CheckKind.LAP,
    CheckKind.HANGER,
    CheckKind.BURSTING,
    CheckKind.SHEAR,
    CheckKind.BAR_SPACING,
    CheckKind.MOST_STEEL,
    CheckKind.COLUMN_BARS,
    CheckKind.STRESS_FIELD,
    CheckKind.CORBEL_LINKS,
    # A tie that lies further in flattens a corbel's strut.
    CheckKind.CORBEL,
    CheckKind.CLEAR_GAP,
    CheckKind.CLASH,
}
OF_A_TIE = {CheckKind.TIE, CheckKind.ANCHORAGE, CheckKind.MANDREL, CheckKind.LAP}
_OF_THE_BASE_CAGE = {
    CheckKind.LEAST_MESH,
    CheckKind.MESH_SPACING,
    CheckKind.LINKS,
    CheckKind.LINK_LEGS,
    CheckKind.LEAST_STEEL,
    CheckKind.FLANGE,
}
OF_THE_CONCRETE = {CheckKind.BEARING, CheckKind.NODE, CheckKind.STRUT, CheckKind.STRUT_FIT, CheckKind.SHEAR_LIMIT}
_OF_THE_LAYOUT = {CheckKind.ANGLE, CheckKind.NODE, CheckKind.STRUT, CheckKind.STRUT_FIT}
# Another layout seldom gains more than this factor. The second figure is in mm.
_NEAR_MISS, _FURTHER_IN = 1.3, 40.0
# About one step in the mesh's size or spacing.
_HEAVIER_MESH = 1.3
# The field's shortfall is an estimate, so bars are added for this many times it, and at least the second share more.
_FIELD_MARGIN, _LEAST_GROWTH = 1.25, 0.3
# Mending the worst places of a case often relieves the rest.
_MOST_ZONES = 3
# In mm²/m: a demand so large that all the bars in its zone count in full.
_AMPLE = 1e5
# Half the wish for few members lets in the one or two that mend an angle.
_LESS_SIMPLE = 0.5
# In mm: a tie that leaves the level or the plumb by more than rounding does is sloping.
_SLOPING_BY = 1.0
# A tie's bars grow by its crack's utilisation and this margin, but at most double in one try.
_MARGIN, _MOST_GROWTH = 1.03, 2.0


@dataclass(frozen=True)
class Cure:
    """An effort, with words for how it differs from the last."""

    change: str
    effort: Effort


def other_models(design: Design) -> Iterator[Cure]:
    """Where the model fails for its cage, which the builder cannot foresee, or narrowly for an angle or a strut."""
    layout, failing = design.problem.layout, _failing(design)
    if failing == {CheckKind.ANGLE} and layout.simplicity:
        yield Cure("with more members", Effort(simplicity_share=_LESS_SIMPLE))
    if _is_past_mending(design):
        return
    if failing and failing <= _OF_THE_LAYOUT:
        # More members make the struts steeper, and ties that lie further in make them wider.
        if layout.simplicity:
            yield Cure("with as many members as help", Effort(simplicity_share=0.0))
        yield Cure(f"with its ties further in ({_FURTHER_IN:g} mm)", Effort(_FURTHER_IN))
    if not failing & _FOR_WANT_OF_ROOM:
        return
    may_slope, words = True, "with"
    if layout.inclined_bars and _has_a_sloping_tie(design):
        yield Cure("with no sloping tie", Effort(sloping_ties=False))
        may_slope, words = False, "with no sloping tie and"
    for more_room in _MORE_ROOM:
        yield Cure(f"{words} more room for bars ({more_room:g} mm)", Effort(more_room, sloping_ties=may_slope))
    if not may_slope:
        yield Cure(f"with more room for bars ({_MORE_ROOM[0]:g} mm)", Effort(_MORE_ROOM[0]))


def more_steel(design: Design, effort: Effort) -> Cure | None:
    """The simplest change to the cage that may mend a design. No steel mends a truss whose concrete is short."""
    failing = _failing(design)
    if not design.problem.cage.additions:
        return None
    if not kind_of(design.problem).has_a_base_cage:
        return _across_cracks(design, effort)
    if failing & OF_THE_CONCRETE:
        # Some codes allow a strut less where the mesh is short.
        return _across_cracks(design, effort) or _closer_mesh(design, effort)
    cheapest_first = _across_cracks, _closer_mesh, _where_the_field_is_short
    cures = (cure(design, effort) for cure in cheapest_first)
    return next(filter(None, cures), None)


def _closer_mesh(design: Design, effort: Effort) -> Cure | None:
    """Once: a mesh with steel to spare stays within the rules where other bars push it aside."""
    if effort.mesh_factor > 1 or not _failing(design) & _OF_THE_BASE_CAGE:
        return None
    return Cure("with a heavier base cage", replace(effort, mesh_factor=_HEAVIER_MESH))


def _where_the_field_is_short(design: Design, effort: Effort) -> Cure | None:
    """More bars over the worst zones of each case that the stress field cannot carry."""
    shortfalls = [
        one for proof in design.proofs for one in [x for x in proof.shortfalls if x.of != "concrete"][:_MOST_ZONES]
    ]
    if not shortfalls or design.passes or _failing(design) & OF_A_TIE:
        return None
    placed = placed_bars(design.cage, design.problem, code_for(design.problem))
    demands = tuple(_demand_for(shortfall, placed) for shortfall in shortfalls)
    change = f"with more bars near {place(vector(shortfalls[0].point))}, where the stress field is short"
    return Cure(change, replace(effort, added_steel=(*effort.added_steel, *demands)))


def _demand_for(shortfall: Shortfall, placed: PlacedBars) -> SteelDemand:
    """What the zone has now, and what it lacks; where that is not known, a share more."""
    demand = SteelDemand("stress field", CheckKind.STRESS_FIELD, "", shortfall.zone, shortfall.angle % 180, _AMPLE)
    now = provided(placed, demand, zone_of(placed, demand), ())
    width = max(float(np.ptp(np.array(shortfall.zone) @ left(direction_of(demand)))), 1.0)
    lacking = _FIELD_MARGIN * 1e6 * shortfall.force / (placed.development.full_stress * width)
    return replace(demand, area_per_metre=now + max(lacking, _LEAST_GROWTH * now))


def _across_cracks(design: Design, effort: Effort) -> Cure | None:
    """Heavier bars in the ties that cross the outer half of a cracked section that fails.

    Where a tie has too few bars as it is, there is no room for more.
    """
    if CheckKind.CRACKED_SECTION not in _failing(design) or CheckKind.TIE in _failing(design):
        return None
    sections = cracked_sections(design.cases, design.cage, design.problem, code_for(design.problem))
    failing, factors = [section for section in sections if not section.check.passes], dict(effort.tie_factors)
    for case in design.cases:
        halves = [
            (shapely.LineString([each.crack.corner, each.crack.point_at(each.crack.length / 2)]), each.check)
            for each in failing
            if each.case == case.name
        ]
        for tie in case.truss.ties:
            axis, reach = shapely.LineString(case.truss.ends(tie)), (tie.width or 0) / 2 + 1
            if short := [check.utilisation for half, check in halves if axis.dwithin(half, reach)]:
                growth = min(_MARGIN * max(short), _MOST_GROWTH)
                factors[case.name, tie.id] = factors.get((case.name, tie.id), 1.0) * growth
    if factors == effort.tie_factors:
        return None
    return Cure("with more steel across the cracked sections", replace(effort, tie_factors=factors))


def _failing(design: Design) -> set[CheckKind]:
    return {check.kind for _, check in design.all_checks if not check.passes}


def _is_past_mending(design: Design) -> bool:
    """Whether the concrete lacks more than another layout would gain. None mends a bearing."""
    short = (check for _, check in design.all_checks if check.kind in OF_THE_CONCRETE and not check.passes)
    return any(check.kind not in _OF_THE_LAYOUT or check.utilisation > _NEAR_MISS for check in short)


def _has_a_sloping_tie(design: Design) -> bool:
    ends = (case.truss.ends(tie) for case in design.cases for tie in case.truss.ties)
    return any(min(abs(a - b) for a, b in zip(*both, strict=True)) > _SLOPING_BY for both in ends)
