"""From the parts of a member, and the ties and demands of every load case, to one cage."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..checks.bars.anchorage_links import anchorage_demands
from ..checks.bars.wording import place
from ..codes.interface import Code
from ..model.attempts import Effort
from ..model.cage import BarSet, Cage
from ..model.design import CaseModel
from ..model.notes import Note
from ..model.problem import Problem
from ..model.quantities import Floats
from ..progress import Progress, quiet
from ..rebar.parts import parts_of
from ..rebar.pieces import thicker_pieces, web_of
from .added.corner_bars import lay_corner_bars
from .added.distributed import meet_demands
from .added.runs import rises_from_a_joint
from .added.tie_steel import lay_hanger_links, reinforce_ties
from .bar_limit import require_few_enough_bars
from .base.corbel_links import lay_corbel_links
from .base.edge_bars import await_edge_bars, lay_diagonal_bars, lay_edge_bars, lay_tip_links
from .base.mesh import lay_mesh, lay_where_no_hanger_is
from .base.stated_bars import lay_stated_bars
from .column_sizes import wide_column_demands
from .layers import lay_lines
from .lines import LONGEST_LINK
from .marks import with_few_marks
from .needs import needs_of
from .placement import bench_axes
from .planner import CagePlanner
from .schedule import cage_of
from .setting_out import MeshLines, crowded_ties, set_out, set_out_between
from .shapes import in_rows, merged
from .site import CageSite
from .starters import find_joints, lay_starters
from .symmetry import mirror_of
from .wants import Demands, Want, chords_among, wants_and_demands

_FIRST_EFFORT = Effort()
_MOST_NOTES = 3
_SHORT_MESH = "The stated mesh is less than the code's least, so bars of its size were added between its own."
_IDLE_LEGS = "The stated legs are not used: no part of the member is a beam or a column with links."
# In mm.
_LONGEST_HANGER = 1500.0


@dataclass(frozen=True)
class Detailed:
    """A cage, and what the engineer should know of it. Where something did not fit, the cage's checks fail."""

    cage: Cage
    notes: tuple[Note, ...] = ()


@dataclass(frozen=True)
class _Fixed:
    """Bars, the places on edges that had no room for any, and whether a stated mesh had to be made up."""

    sets: list[BarSet]
    crowded: list[Floats]
    is_made_up: bool


def reinforce(
    cases: Sequence[CaseModel], problem: Problem, code: Code, effort: Effort = _FIRST_EFFORT, progress: Progress = quiet
) -> Detailed:
    """The base cage, with the chords as its main bars, and then what the other ties and the zones still lack."""
    require_few_enough_bars(problem, code)
    axes = bench_axes(problem, cases)
    effort = replace(effort, added_steel=tuple(map(axes.demand, effort.added_steel)))
    fixed = _fix([axes.case(case) for case in cases], axes.problem(problem), code, effort, progress)
    sets = [row for bars in merged(fixed.sets) for row in in_rows(axes.bars_outwards(bars))]
    places = (place(axes.outwards(at)) for at in fixed.crowded[:_MOST_NOTES])
    notes = [Note("warning", f"No room is left for the bars along the edge near {at}.") for at in places]
    of_stated = [_SHORT_MESH] * fixed.is_made_up + [_IDLE_LEGS] * _states_idle_legs(problem, cases)
    return Detailed(cage_of(sets, problem, code), (*(Note("warning", text, True) for text in of_stated), *notes))


def _states_idle_legs(problem: Problem, cases: Sequence[CaseModel]) -> bool:
    stated, loads = problem.cage, [case.load_case for case in cases]
    if not (stated.legs or any(zone.legs for zone in stated.zones)):
        return False
    regions = (even.problem.region for even in (web_of(problem), *thicker_pieces(problem)))
    return not any(part.needs_links for region in regions for part in parts_of(region, loads, stated.zones))


def _fix(cases: Sequence[CaseModel], whole: Problem, code: Code, effort: Effort, progress: Progress) -> _Fixed:
    """The cage lies in the web, which runs through the whole member. Each thicker piece gets a base cage round it."""
    web, loads = web_of(whole), [case.load_case for case in cases]
    problem = web.problem
    # A tendon is no part of a model's mirror image.
    mirror = None if problem.tendons else mirror_of(problem.region, loads)
    wants, demands = wants_and_demands(cases if problem.cage.additions else (), problem, code, effort, mirror)
    parts = parts_of(problem.region, loads, problem.cage.zones) if problem.cage.additions else ()
    demands = [*demands, *((demand, ()) for demand in wide_column_demands(parts, cases, problem, code))]
    areas = [(want.span, 1000 * want.force / code.tie_stress().value) for want in wants]
    needs = needs_of(areas, [demand for demand, _ in demands])
    pieces = [CagePlanner(piece, code, mesh_factor=effort.mesh_factor) for piece in thicker_pieces(whole)]
    site = CageSite(
        problem, code, CagePlanner(web, code, cases, needs, effort.mesh_factor).plan(pieces), mirror, progress
    )
    find_joints(site, loads)
    grids = set_out(site, [want.span for want in wants])

    crowded = _lay_base_cage(site, grids, wants, demands)
    _add_what_is_short(site, grids, wants, demands)
    sets = web.outwards(with_few_marks(site, wants))
    for planner in pieces:
        sets += planner.member.outwards(_cage_round(planner, planner.member.inwards(sets), site, grids))
    return _Fixed(sets, crowded, any(grid.infill for grid in grids))


def _cage_round(
    piece: CagePlanner, within: Sequence[BarSet], web: CageSite, grids: Sequence[MeshLines]
) -> list[BarSet]:
    """The base cage of a thicker piece, whose links pass between the bars `within` it."""
    plan = piece.plan(spacings=[grid.mesh.spacing for grid in grids[:2]])
    site = CageSite(piece.problem, piece.code, plan, None, web.progress)
    site.beyond = web.problem.region.polygon - piece.problem.region.polygon
    site.add(within)
    site.is_crowded, fixed = True, len(site.sets)
    lay_mesh(site, set_out_between(site, grids))
    lay_stated_bars(site)
    for of_columns in (True, False):
        lay_edge_bars(site, of_columns=of_columns)
    return site.sets[fixed:]


def _lay_base_cage(site: CageSite, grids: Sequence[MeshLines], wants: Sequence[Want], demands: Demands) -> list[Floats]:
    """In the order of fixing: mesh and links, a nib's loops, columns' bars, chords, and bars along the other edges.

    Returns the places on edges that have no room for bars.
    """
    tip_links = lay_tip_links(site)
    await_edge_bars(site, of_columns=True)
    chords = chords_among(wants, site)
    # A hanger beside a wall's opening is that edge's chord; one at the end of a beam is its links.
    hangers = [want for want in wants if want not in chords or _is_a_hanger(site, want)]
    crowding = crowded_ties(site, site.outer, [want.span for want in hangers])
    first = list(_with_least_choice(site, wants))
    held_back, at_slopes = lay_mesh(
        site, grids, [*tip_links, *lay_corbel_links(site, demands)], crowding, [want.span for want in first]
    )
    lay_stated_bars(site)
    lay_hanger_links(site, grids, hangers)
    reinforce_ties(site, grids, first, wants)
    lay_where_no_hanger_is(site, held_back)
    # Bars that rise from starters are there before any level one, and so have the first choice of lanes.
    rising = [
        want
        for want in wants
        if rises_from_a_joint(site, want) or (want in chords and site.runs_up_a_column(*want.ends))
    ]
    reinforce_ties(site, grids, rising, wants)
    crowded = lay_edge_bars(site, of_columns=True)
    await_edge_bars(site, of_columns=False)
    reinforce_ties(site, grids, [want for want in chords if want not in (*first, *rising)], wants)
    crowded += lay_edge_bars(site, of_columns=False)
    lay_lines(site, at_slopes)
    site.placed.awaited = None
    return crowded


def _is_a_hanger(site: CageSite, want: Want) -> bool:
    """Whether a tie is short, or a link could span the concrete along it."""
    rooms = site.room.whole.reach(want.ends.mean(axis=0), want.span.direction)
    return want.span.length < _LONGEST_HANGER or sum(rooms) <= LONGEST_LINK


def _with_least_choice(site: CageSite, wants: Sequence[Want]) -> Iterator[Want]:
    """The ties that end at the bearing of a corbel or a nib, whose loops need the room before other bars have it."""
    for want in wants:
        ends = zip(want.span.ends, want.ends, strict=True)
        if any(end.pressure and site.is_in_a_nib(at) for end, at in ends):
            yield want


def _add_what_is_short(site: CageSite, grids: Sequence[MeshLines], wants: Sequence[Want], demands: Demands) -> None:
    lay_starters(site)
    _fill_empty_turns(site, wants)
    no_room = reinforce_ties(site, grids, wants, wants)
    at_anchorages = anchorage_demands(site.placed, [want.span for want in wants])
    meet_demands(site, grids, [*demands, *((demand, ()) for demand in at_anchorages)])
    lay_diagonal_bars(site)
    _fill_empty_turns(site, wants)
    # The later bars have narrowed some gaps, which lengthens an anchorage.
    reinforce_ties(site, grids, [want for want in wants if want not in no_room], wants)


def _fill_empty_turns(site: CageSite, wants: Sequence[Want]) -> None:
    for want in wants:
        if want.lack(site.placed) > 0:
            lay_corner_bars(site, want)
