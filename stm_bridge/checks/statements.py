"""What a verdict must say besides its checks: where advice was used, and what was not checked."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from .. import names
from ..codes.ec2_struts import bursting_force
from ..geometry.surroundings import Surroundings
from ..model.actions import Action
from ..model.cage import Cage
from ..model.check_kinds import CheckKind
from ..model.checks import Check
from ..model.design import CaseModel
from ..model.notes import Note
from ..model.problem import Problem
from ..rebar.parts import parts_of
from ..truss.sizing.bearings import Bearing, bearings_of, breadth_of, edge_bearings
from .concrete.layout import ADVISED_ANGLE
from .joints import BEARING_FRICTION

_listed = partial(names.listed, most=6)
# A bearing is narrow under this share of the thickness, and a bar is large over this diameter.
_NARROW, _LARGE_BAR = 0.99, 32.5


def notes(checks: Sequence[Check], problem: Problem) -> Iterator[Note]:
    """Advice, unconfirmed rules and the user's own declarations."""
    options = problem.checks
    if advised := _listed(
        check.subject for check in checks if check.advice and check.kind in (CheckKind.STRUT, CheckKind.STRUT_FIT)
    ):
        yield Note(
            "assumption",
            f"With bursting steel, {advised} may work up to the node limit: Concrete Centre advice, not the standard."
            " Turn it off with [checks] reinforced_struts_at_node_limit = false.",
        )
    angles = [check for check in checks if check.kind == CheckKind.ANGLE and check.advice and check.passes]
    if (flattest := min(angles, key=lambda check: check.limit, default=None)) and flattest.limit < ADVISED_ANGLE:
        text = f"A strut meets a tie at only {flattest.limit:.1f}° at {flattest.subject}, by [layout] least_angle"
        yield Note("warning", f"{text}: under {ADVISED_ANGLE:g}°, expect wide cracks and little ductility.", True)
    if unconfirmed := _listed(check.clause for check in checks if not check.verified):
        yield Note("warning", f"Confirm these rules in your copy of the code, as no source has: {unconfirmed}.")
    if options.confined_nodes:
        yield Note("assumption", "Links through the thickness are declared to confine the concrete at bearings.", True)
    if named := _listed(f"zone {k} as {zone.part}" for k, zone in enumerate(problem.cage.zones, 1) if zone.part):
        yield Note(
            "assumption", f"Whatever their shape, the cage's limbs are detailed and checked as stated: {named}.", True
        )
    if options.concrete_ties:
        text = f"The concrete alone carries {_listed(options.concrete_ties)}: any restraint stress there comes on top."
        yield Note("assumption", text, True)
    if options.service_ratio is None and (ratio := options.service_share):
        yield Note("assumption", f"The service load is taken as {ratio:g} of the design load: [checks] service_ratio.")


def not_checked(cases: Sequence[CaseModel], cage: Cage, problem: Problem) -> tuple[str, ...]:
    """What the engineer has still to look at."""
    options, region = problem.checks, problem.region
    bearings = [b for case in cases for b in _bearings_in(case, Surroundings(region)) if not b.on_cut]
    sliding = _listed(b.action.name for b in bearings if b.shear > BEARING_FRICTION * abs(b.pressing))
    hung = _listed(b.action.name for b in bearings if b.pulls and b.action.kind != "reaction")
    narrow = _listed(
        _splitting(b.action, thickness)
        for b in bearings
        for thickness in [float(region.thickness_at(b.centre))]
        if b.singular and breadth_of(b.action, thickness) < _NARROW * thickness
    )
    out_of_plane = "Loads, eccentricities and bending out of plane"
    out_of_plane += " that the export does not show" * any(field.plate for field in problem.fields)
    items = (
        (options.buckling_designed_elsewhere, "Buckling: it is declared to be designed elsewhere."),
        (True, "The sway of the structure as a whole, and the strength of whatever holds the member against buckling."),
        (True, f"{out_of_plane}, and the lateral stability of compression chords."),
        (not options.crack_width, "Crack widths: give [checks] crack_width."),
        (options.service_share is None, "Steel stress in service: give [checks] service_ratio."),
        (not options.deflection, "Deflection: give [checks] deflection."),
        (sliding, f"The transfer of force along the bearing at {sliding}: friction, dowels or a shear key."),
        (hung, f"The fixings or starter bars that bring in the pull of {hung}."),
        (
            any(check.kind == CheckKind.CORBEL for case in cases for check in case.checks),
            "A horizontal force on a corbel from shrinkage or friction, beyond what is given or what the code sets.",
        ),
        (narrow, f"Splitting through the thickness under narrow bearings, which needs cross bars: {narrow}."),
        (
            (region.openings or Surroundings(region).inner_corners) and not options.cracked_sections,
            "Cracked sections at re-entrant corners: [checks] cracked_sections = true checks them.",
        ),
        (
            any(part.kind == "column" for part in parts_of(region, (), problem.cage.zones)),
            "In columns: the holding of bars that lie far from a link's corner.",
        ),
        (True, "Transverse bars at laps, the staggering of laps, and the plates of headed bars."),
        (
            any(bars.size.diameter > _LARGE_BAR for bars in cage.sets),
            "The further rules for bars over 32 mm: links at their anchorages, limits on laps, and surface bars.",
        ),
        (region.cuts, "The member beyond each cut edge."),
        (True, "The bearings and supports themselves, and whether the cover suits the exposure."),
        (True, "Fire, fatigue, earthquake detailing, creep, and restrained shrinkage or temperature."),
    )
    return tuple(text for applies, text in items if applies)


def _bearings_in(case: CaseModel, space: Surroundings) -> Iterable[Bearing]:
    if not case.truss.members:
        return edge_bearings(case.load_case, space)
    return (bearing for node in case.truss.nodes for bearing in bearings_of(node, case.load_case, space))


def _splitting(action: Action, thickness: float) -> str:
    """The action, and the tension across it as it spreads to the whole thickness."""
    breadth = breadth_of(action, thickness)
    tension = bursting_force(math.hypot(*action.force), width=breadth, available=thickness, length=math.inf)
    return f"{action.name} ({tension.value:.0f} kN)"
