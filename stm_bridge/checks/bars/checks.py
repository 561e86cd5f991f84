"""The checks of a cage, in one load case and in none."""

from collections.abc import Sequence
from dataclasses import replace

from ...codes.interface import Code
from ...geometry.room import Room
from ...loads.joints import cast_edges
from ...model.cage import BarSet, Cage
from ...model.check_kinds import CheckKind
from ...model.checks import Check
from ...model.design import CaseModel
from ...model.problem import Problem
from ...model.truss import Truss
from ...rebar.legs import BarAtSection
from ...rebar.parts import parts_of
from ...rebar.pieces import EvenMember, is_sheathed, thicker_pieces, web_of
from ...rebar.sections import PlacedBars
from ...rebar.tie_ends import with_end_rules
from ...rebar.tie_spans import TieSpan, tie_spans
from ..tendons.ties import left_to_bars
from .anchorage_links import anchorage_demands
from .demands import demand_check
from .fit import fit_checks
from .inner_bends import inner_bend_checks
from .least_steel import beam_steel_checks, column_steel_checks, needing_no_mesh
from .links import link_checks
from .mesh import mesh_checks
from .most_steel import most_steel_checks
from .overlaps import with_overlaps
from .ties import tie_checks
from .wording import place

# The shares of a tie's length at which its bars are looked for.
_TIE_SECTIONS = (0.5, 0.25, 0.75)


def placed_bars(cage: Cage, problem: Problem, code: Code) -> PlacedBars:
    """A cage in its concrete. Make it once, as it keeps what it has worked out for every case."""
    return _placed_in(web_of(problem), [bars for bars in cage.sets if bars.count], problem, code)


def _placed_in(even: EvenMember, sets: Sequence[BarSet], member: Problem, code: Code) -> PlacedBars:
    placed = PlacedBars(even.problem, code).with_sets(even.inwards(sets))
    placed.member, placed.sets = member, tuple(sets)
    return placed


def steel_ties(case: CaseModel, room: Room, problem: Problem, code: Code) -> list[TieSpan]:
    """What the bars must carry: the ties, less what tendons take, but for any that the code lets the concrete carry."""
    barless = problem.checks.concrete_ties if code.concrete_tie_stress() else ()
    spans = tie_spans(left_to_bars(case.truss, problem, code), case.load_case, room, barless)
    parts = (
        parts_of(problem.region, [case.load_case], problem.cage.zones)
        if code.cage_rules.full_yield_in_a_corbel()
        else ()
    )
    return [with_end_rules(span, case.truss, case.load_case, parts, code) for span in spans]


def case_checks(case: CaseModel, placed: PlacedBars) -> tuple[Check, ...]:
    """Every tie with its anchorages, bends and laps, and every demand for distributed steel."""
    spans = steel_ties(case, placed.room, placed.problem, placed.code)
    demands = *with_overlaps(case.demands), *anchorage_demands(placed, spans)
    return (
        *(check for span in spans for check in tie_checks(placed, span)),
        *(demand_check(placed, demand, spans) for demand in demands),
    )


def cage_checks(placed: PlacedBars, cases: Sequence[CaseModel]) -> tuple[Check, ...]:
    """The least mesh and the most steel, links, cover, clashes, gaps, bends and lengths.

    The `cases` show where beams are supported, and their shear.
    """
    problem, code, sets = placed.member, placed.code, placed.sets
    if not sets:
        return tuple(mesh_checks(placed))
    joints = cast_edges([case.load_case for case in cases], problem)
    pieces = list(thicker_pieces(problem))
    return (
        *_form_checks(placed, cases, pieces),
        *(check for piece in pieces for check in _zone_checks(piece, placed)),
        *fit_checks(sets, placed.legs, problem, placed.room, code, joints),
        *inner_bend_checks(sets, placed.room),
    )


def _form_checks(placed: PlacedBars, cases: Sequence[CaseModel], pieces: Sequence[EvenMember] = ()) -> list[Check]:
    """Of one even thickness. An ordinary beam or a column has its own least steel in place of a wall's mesh."""
    problem, trusses = placed.problem, [case.truss for case in cases]
    parts = parts_of(problem.region, [case.load_case for case in cases], problem.cage.zones)
    sole = needing_no_mesh(problem, parts, placed.code)
    return [
        *(beam_steel_checks(placed, parts) if sole and sole.kind == "beam" else () if sole else mesh_checks(placed)),
        *column_steel_checks(placed, parts, trusses),
        *most_steel_checks(placed, parts),
        *link_checks(placed, [part for part in parts if not is_sheathed(part, pieces)], trusses),
    ]


def _zone_checks(piece: EvenMember, placed: PlacedBars) -> list[Check]:
    """A flange is a strip of slab, whose links are only its transverse bars."""
    own = _placed_in(piece, placed.sets, placed.member, placed.code)
    if piece.is_a_flange:
        checks = [check for check in mesh_checks(own, [1]) if check.kind == CheckKind.MESH_SPACING]
        checks += most_steel_checks(own, ())
    else:
        checks = _form_checks(own, ())
    where = place(piece.problem.region.polygon.centroid.coords[0])
    return [replace(check, title=f"{check.title}, in the zone at {where}") for check in checks]


def tie_bars(truss: Truss, placed: PlacedBars) -> dict[str, tuple[BarAtSection, ...]]:
    """By tie, the bars that serve it at whichever of three sections has least."""

    def serving(span: TieSpan) -> tuple[BarAtSection, ...]:
        points = (span.point_at(share * span.length) for share in _TIE_SECTIONS)
        sections = (span.own_bars(placed.legs.crossing(at, span.direction, *span.band), at) for at in points)
        return tuple(min(sections, key=lambda bars: round(sum(bar.area for bar in bars), 3)))

    return {span.member.id: serving(span) for span in tie_spans(truss, None, placed.room)}
