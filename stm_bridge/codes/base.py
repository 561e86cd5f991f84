"""What every edition shares: its parameters, its range of materials, and the rules that most editions lack."""

import copy
import math
from typing import ClassVar, Self

from ..errors import InputError
from ..model.notes import Note
from ..model.problem import Problem
from . import ec2_cracks, ec2_prestress
from .aci318_bars import head_length
from .cage_rules import CageRules
from .columns import SlenderSection
from .ec2_bars import mean_tensile_strength
from .interface import BarEnd, CorbelRules, FaceKind, Rule, ShortSpan, StrutState
from .member_rules import MemberRules
from .parameters import Parameters, overridden
from .stress_fields import CANADIAN_SOFTENING, USUAL_PEAK_STRAIN, StressFieldRules, steel_strain_limit

# Bars at 45° or more to the horizontal are always in good bond; this allows for rounding.
STEEP_BAR = 45 - 1e-6
# Of the squash load. Limits on slenderness grow without bound as the load falls, and no wall is quite unloaded.
LEAST_AXIAL_LOAD = 0.01
_MATERIALS = "The concrete is taken to be of normal weight, and the bars to be ribbed and uncoated."


class Edition(MemberRules):
    """A code bound to a problem. `open_parameters` may be overridden; `safety_factors` are among them."""

    title: ClassVar[str]
    open_parameters: ClassVar[Parameters]
    safety_factors: ClassVar[tuple[str, ...]]
    concrete_range: ClassVar[tuple[float, float]]
    yield_range: ClassVar[tuple[float, float]]
    default_steel: ClassVar[str]
    default_cover: ClassVar[float] = 30.0
    remarks: ClassVar[tuple[str, ...]] = ()
    checks_anchor_face: ClassVar[bool] = False
    lets_bars_harden: ClassVar[bool] = False
    rules_for_cages: ClassVar[type[CageRules]] = CageRules

    def __init__(self, problem: Problem) -> None:
        self.options = problem.checks
        self.parameters = overridden(self.open_parameters, self.options.parameters, self.title)
        self.f_ck = problem.concrete.f_ck
        self.steel = problem.steel
        self.f_yk = min(problem.steel.f_yk, self.yield_range[1])
        self.aggregate = problem.detailing.aggregate
        self.has_grid = True
        self.cage_rules = self.rules_for_cages(self.f_ck, self.steel.f_yk)
        self._require_covered()

    def _require_covered(self) -> None:
        """A yield strength over the code's highest is capped. One under its lowest may be that of plain bars."""
        if self.options.steel_hardening and not self.lets_bars_harden:
            cause = f"{self.title} does not count on the hardening of bars"
            raise InputError(cause, remedy="Take the key out.", place="[checks] steel_hardening")
        weakest, strongest = self.concrete_range
        if not weakest <= self.f_ck <= strongest:
            raise InputError(
                f"{self.title} covers concrete from {weakest:g} MPa to {strongest:.4g} MPa, not {self.f_ck:.1f} MPa",
                remedy="Give a concrete in that range, or choose another code.",
            )
        if not self.f_yk >= self.yield_range[0]:
            raise InputError(
                f"{self.title} covers ribbed bars of {self.yield_range[0]:g} MPa or more, not {self.f_yk:.0f} MPa",
                remedy="Give a steel in that range, or choose another code. Plain bars are not covered.",
            )
        if self.options.concrete_ties and self.concrete_tie_stress() is None:
            raise InputError(
                f"{self.title} does not let concrete carry a tie",
                remedy='Take out concrete_ties, or set code = "schlaich".',
                place="[checks] concrete_ties",
            )

    @property
    def notes(self) -> tuple[Note, ...]:
        notes = [Note("assumption", remark) for remark in (_MATERIALS, *self.remarks)]
        changed = [
            f"{name} = {value:g} (for {self.open_parameters[name].default:g})"
            for name, value in self.parameters.items()
            if value != self.open_parameters[name].default
        ]
        if changed:
            notes.append(Note("assumption", f"The code's parameters are overridden: {', '.join(changed)}.", True))
        if self.f_yk < self.steel.f_yk:
            notes.append(Note("assumption", f"The yield strength is taken as {self.f_yk:.0f} MPa, the code's highest."))
        if self.steel.name.endswith("0A"):
            text = f"{self.steel.name} is of low ductility. A strut-and-tie model relies on yielding: use class B or C."
            notes.append(Note("warning", text, True))
        return tuple(notes)

    def f_ctm(self, f_ck: float) -> float:
        return mean_tensile_strength(f_ck)

    def tie_stress(self) -> Rule:
        raise NotImplementedError

    def transverse_stress(self) -> Rule:
        return self.tie_stress()

    def without_grid(self) -> Self:
        bare = copy.copy(self)
        bare.has_grid = False
        return bare

    def for_pile_caps(self) -> Self:
        return self.without_grid()

    def shorter_by_head(self, by_bond: Rule, end: BarEnd) -> Rule:
        """A headed bar's length. ACI 318's rule serves every code, as the others leave heads to product approvals."""
        by_head = head_length(end, f_c=self.f_ck, f_y=self.f_yk) if end.form == "head" else None
        return by_head if by_head and by_head.value < by_bond.value else by_bond

    def stress_field(self) -> StressFieldRules:
        """For a code with a resistance factor φ and no rule for the method: the modified compression field theory."""
        borrowed = (
            f"{self.title} gives no rule for a nonlinear stress field. It is run with that code's φ and anchorages,"
            f" the softening of {CANADIAN_SOFTENING.clause} and the steel's strain limit of EN 1992-1-1."
        )
        strength, clause = self.parameters["phi"] * self.f_ck, CANADIAN_SOFTENING.clause
        limits = USUAL_PEAK_STRAIN, steel_strain_limit(self.steel), self.f_ctm(self.f_ck)
        return StressFieldRules(strength, "φ f'c", CANADIAN_SOFTENING, clause, *limits, borrowed=borrowed)

    def reinforced_strut_stress(self, strut: StrutState, node_limit: Rule) -> Rule | None:
        return None

    def confined(self, limit: Rule, face: FaceKind, spread: float) -> Rule:
        return limit

    def confined_strut(self, limit: Rule, spread: float) -> Rule:
        return limit

    def bursting_force(self, force: float, *, width: float, available: float, length: float) -> Rule | None:
        return None

    def concrete_tie_stress(self) -> Rule | None:
        return None

    def largest_second_order_moment(self, section: SlenderSection) -> Rule | None:
        return None

    def service_concrete_stress(self) -> Rule | None:
        return None

    def least_chord_steel(self, needed: float, *, thickness: float, depth: float) -> Rule | None:
        return None

    def chord_bar_spacing(self, cover: float, stress: float | None = None) -> Rule | None:
        return None

    def least_crack_steel(self, concrete: float, thickness: float) -> Rule:
        return ec2_cracks.least_area(concrete, thickness=thickness, f_ctm=self.f_ctm(self.f_ck), f_yk=self.f_yk)

    def shear_limit(self, span: ShortSpan) -> Rule | None:
        return None

    def shear_links(self, span: ShortSpan) -> Rule | None:
        return None

    def corbel_reach(self, height: float, depth: float) -> float:
        return height

    def corbel(self, span: ShortSpan) -> CorbelRules:
        return CorbelRules()

    def jack_stress(self, strength: float) -> Rule:
        return ec2_prestress.jack_stress(strength)

    def anchor_zone_factor(self) -> Rule:
        return ec2_prestress.anchor_zone_factor()


def raised(limit: Rule, factor: float, symbol: str, clause: str) -> Rule:
    """A stress limit multiplied by a further clause's factor."""
    if factor <= 1:
        return limit
    value = factor * limit.value
    formula = f"{limit.formula}; × {symbol} {factor:.2f} = {value:.2f} MPa"
    return Rule(value, f"{limit.clause}, {clause}", formula, limit.verified, limit.advice)


def cot_squared(degrees: float) -> float:
    """Of an angle between a strut and a tie, which is kept off zero."""
    return 1 / math.tan(math.radians(max(degrees, 1.0))) ** 2
