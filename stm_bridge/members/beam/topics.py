"""The report's parts on a long member: its regions, the design of its webs, and bending with shear."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from ...checks.tendons.ties import helps
from ...codes.grob_webs import PAPER, Web, shear_strength
from ...codes.interface import Code
from ...codes.member_rules import degrees_of
from ...codes.sources import B_AND_D_REGIONS
from ...model.beam_options import BeamOptions
from ...model.check_kinds import CheckKind
from ...model.notes import Curve, Mark, Topic
from ...model.problem import Problem
from ...model.region import rings
from . import web_rules
from .angles import cot_of, flattest_angle
from .panels import WebPanel
from .regions import NOT_SOLID, Division
from .sections import area_at, between
from .web_rules import Interaction

_CURVE_POINTS = 25
_CHARTED_PERCENT = 30.0
# The stirrups' spacing for which the paper's usual limit on the shear is quoted.
_USUAL_SPACING = 300.0


def division_topics(division: Division, problem: Problem, options: BeamOptions) -> Iterator[Topic]:
    """The regions as a table and a drawing, and the chart that confirms them."""
    stretches, limit = division.stretches, 100 * options.linear_within
    rows = tuple((s.name, s.start, s.end, ", ".join(s.causes), _departure_in_words(s.departure)) for s in stretches)
    marks = tuple(Mark(s.name, rings(between(problem.region, s.start, s.end))[0], closed=True) for s in stretches)
    text = (
        f"A D-region reaches one depth past each discontinuity (Saint-Venant; {B_AND_D_REGIONS}). The rest is a "
        f"B-region where, in every case, the elastic stresses stay within {limit:g} % of a straight line."
    )
    columns = ("Region", "From x [mm]", "To x [mm]", "Disturbed by", "Departure from linear")
    yield Topic("B- and D-regions", text, columns, rows, marks)
    xs, percent = division.xs.tolist(), np.minimum(100 * division.departures, max(_CHARTED_PERCENT, limit)).tolist()
    if xs:
        yield Topic(
            "Departure from plane sections",
            "The root mean square of what σx has beyond a straight line, over the section's largest stress. Peaks "
            f"and openings are cut off at {max(_CHARTED_PERCENT, limit):g} %.",
            curves=(
                Curve("worst case", tuple(zip(xs, percent, strict=True))),
                Curve("limit for a B-region", ((xs[0], limit), (xs[-1], limit))),
            ),
            axes=("x [mm]", "Departure [%]"),
        )


def _departure_in_words(departure: float) -> str:
    return f"{100 * departure:.1f} %" if departure < NOT_SOLID else "not solid"


def web_topics(panels: Sequence[WebPanel], problem: Problem, options: BeamOptions, code: Code) -> Iterator[Topic]:
    """For each B-region and case, the panel whose stirrups work hardest."""
    worst = [max(group, key=_flow) for _, group in groupby(panels, lambda panel: (panel.region, panel.case.name))]
    if not worst:
        return
    limits, cheapest = code.web_angles(), degrees_of(web_rules.cheapest_cot(options.price_ratio))
    yield Topic(
        "Shear in the B-regions",
        "The web carries the shear of the loads less what sloping tendons and sloping chords take "
        f"({PAPER}, (31)). N and M include the prestress, and M is about the middle of the chords.",
        ("Region", "Case", "x [mm]", "N [kN]", "M [kNm]", "V of loads [kN]", "Tendons [kN]", "Chords [kN]", "Web [kN]"),
        tuple(map(_shear_row, worst)),
    )
    yield Topic(
        "Webs of the B-regions",
        f"The truss with a variable angle ({PAPER}). With stirrups at {options.price_ratio:g} times the price of main "
        f"bars the cheapest angle is {cheapest:.1f}°; {limits.clause} and the least angle at a node allow "
        f"{flattest_angle(problem, code):.1f}° to {limits.steepest:.1f}°. The stirrups carry all of the web's shear, "
        "and the chords' forces in the model include what it adds.",
        (
            "Region", "Case", "z [mm]", "θ [°]", "Stirrups [mm²/m]", "Added to each chord [kN]", "Web stress [MPa]",
            "Crack strain over yield strain",
        ),
        tuple(_truss_row(panel, code) for panel in worst),
    )  # fmt: skip
    yield Topic(
        "The concrete's share",
        f"By the rules of {PAPER}, (23) to (32), for comparison only: the design does not count on this share.",
        ("Region", "Case", "τ [MPa]", "τ_r [MPa]", "Concrete [kN]", "Stirrups with it [mm²/m]", "Largest shear [kN]"),
        tuple(_share_row(panel, problem, code) for panel in worst),
    )


def _flow(panel: WebPanel) -> float:
    return round(web_rules.stirrup_flow(panel.shear, panel.lever, panel.cot), 9)


def _shear_row(panel: WebPanel) -> tuple[str | float, ...]:
    state, by_tendons = panel.state, -panel.tendon_force[1]
    by_chords = sum(crossing.shear for crossing in panel.chords)
    shears = (panel.shear + by_tendons + by_chords, by_tendons, by_chords, panel.shear)
    return (panel.region, panel.case.name, *(round(v, 1) + 0.0 for v in (panel.x, state.normal, state.moment, *shears)))


def _truss_row(panel: WebPanel, code: Code) -> tuple[str | float, ...]:
    return (
        panel.region,
        panel.case.name,
        panel.lever,
        degrees_of(panel.cot),
        1e6 * _flow(panel) / code.tie_stress().value,
        web_rules.added_chord_force(panel.shear, panel.cot),
        web_rules.web_stress(panel.shear, panel.breadth, panel.lever, panel.cot),
        web_rules.crack_strain(panel.cot),
    )


def _share_row(panel: WebPanel, problem: Problem, code: Code) -> tuple[str | float, ...]:
    prestress = 1e3 * panel.tendon_force[0] / area_at(problem.region, panel.x)
    web = Web(panel.breadth, panel.lever, shear_strength(problem.concrete.f_ck), prestress)
    return (
        panel.region,
        panel.case.name,
        1e3 * abs(panel.shear) / (panel.breadth * panel.lever),
        web.strength,
        web.concrete_share(panel.shear),
        1e6 * web.stirrup_flow(panel.shear, panel.cot) / code.tie_stress().value,
        web.largest_shear(min(_USUAL_SPACING, panel.lever / 2)),
    )


def interaction_topics(panels: Sequence[WebPanel], problem: Problem, code: Code) -> Iterator[Topic]:
    """For each B-region, the diagram of the bars as placed, at the panel that comes nearest to it."""
    for name, group in groupby(panels, lambda panel: panel.region):
        drawn = [(panel, found) for panel in group if (found := _interaction(panel, problem, code))]
        if drawn:
            panel, strength = max(drawn, key=lambda pair: round(_nearness(*pair), 6))
            shears = np.linspace(0, strength.largest_shear, _CURVE_POINTS).tolist()
            edge = (*((strength.moment_at(shear), shear) for shear in shears), (0.0, shears[-1]))
            yield Topic(
                f"Bending with shear, {name}",
                f"At x = {panel.x:.0f} mm in {panel.case.name}, the chord can carry {strength.chord:.0f} kN and the "
                f"stirrups over one lever arm {strength.stirrups:.0f} kN. The curve is {PAPER}, (6), cut off at the "
                "code's limits on the angle. M is about the other chord. The web's stress is checked apart.",
                curves=(
                    Curve("strength", edge),
                    Curve("design forces", ((0.0, 0.0), (_moment(panel), abs(panel.shear)))),
                ),
                axes=("M [kNm]", "V [kN]"),
            )


def _moment(panel: WebPanel) -> float:
    """The moment about the other chord, which takes in the normal force."""
    return max(0.0, abs(panel.state.moment) + panel.state.normal * panel.lever / 2e3)


def _nearness(panel: WebPanel, strength: Interaction) -> float:
    return _moment(panel) / strength.pure_moment + (panel.shear / strength.pure_shear) ** 2


def _interaction(panel: WebPanel, problem: Problem, code: Code) -> Interaction | None:
    """None where the chord is not stretched, or it or the stirrups have no steel."""
    bars = {
        check.subject: (check.area or 0) * check.limit / 1e3
        for check in panel.case.checks
        if check.kind == CheckKind.TIE
    }
    chord, stirrups = panel.chord.member, panel.stirrups
    tendons = sum(found.usable for found in helps(panel.case.truss, problem, code) if found.tie is chord)
    if not (stirrups and stirrups.width and bars.get(stirrups.id) and bars.get(chord.id, 0) + tendons):
        return None
    limits = code.web_angles()
    cots = cot_of(limits.steepest), cot_of(limits.flattest)
    per_lever = bars[stirrups.id] * panel.lever / stirrups.width
    return Interaction(bars.get(chord.id, 0) + tendons, per_lever, panel.lever, cots)
