"""EN 1992-1-1:2004, with the recommended values."""

import math
from dataclasses import replace
from typing import ClassVar

from ...model.truss import NodeKind
from .. import ec2_columns, ec2_cracks, ec2_slabs, ec2_struts
from ..base import LEAST_AXIAL_LOAD, raised
from ..columns import JointFriction, SlenderSection, StressBlock
from ..ec2_bar_rules import Ec2BarRules
from ..ec2_bars import EN
from ..ec2_membranes import mean_modulus
from ..interface import CorbelRules, CrackedTie, FaceKind, Rule, ShortSpan, StrutState
from ..parameters import Parameter, Parameters
from ..stress_fields import (
    BRITTLE_FROM,
    PANEL_SOFTENING,
    StressFieldRules,
    bilinear_peak_strain,
    hardening_at_the_limit,
    steel_strain_limit,
)

# Those of the strengths of concrete, which other editions built on this one have no use for.
STRENGTH_PARAMETERS = ("nu_divisor", "strut_factor", "k1", "k2", "k3", "k4", "links_from")
_NODES = {"CCC": ("k1", "(6.60)"), "CCT": ("k2", "(6.61)"), "CTT": ("k3", "(6.62)"), "TTT": ("k3", "(6.62)")}


class Ec2(Ec2BarRules):
    """The recommended values."""

    title = f"{EN}, recommended values"
    open_parameters: ClassVar[Parameters] = {
        "gamma_c": Parameter(1.5, 1.0, 3.0),
        "gamma_s": Parameter(1.15, 1.0, 2.0),
        "alpha_cc": Parameter(1.0, 0.5, 1.0),
        "alpha_ct": Parameter(1.0, 0.2, 1.0),
        "nu_divisor": Parameter(250.0, 150.0, 1250.0),
        "strut_factor": Parameter(0.6, 0.2, 0.8),
        "k1": Parameter(1.0, 0.3, 1.4),
        "k2": Parameter(0.85, 0.3, 1.1),
        "k3": Parameter(0.75, 0.3, 1.0),
        "k4": Parameter(3.0, 1.0, 4.0),
        "mesh_ratio": Parameter(0.001, 0.0005, 0.015),
        "mesh_area": Parameter(150.0, 100.0, 750.0),
        "gap_k1": Parameter(1.0, 0.8, 5.0),
        "gap_k2": Parameter(5.0, 0.0, 25.0),
        "mandrel_small": Parameter(4.0, 3.0, 20.0),
        "mandrel_large": Parameter(7.0, 5.0, 35.0),
        "c_rdc": Parameter(0.18, 0.05, 0.2),
        "v_min": Parameter(0.035, 0.01, 0.06),
        "links_from": Parameter(1.5, 0.3, 2.0),
        "corbel_k1": Parameter(0.25, 0.2, 1.25),
        "corbel_k2": Parameter(0.5, 0.4, 1.25),
        "slenderness": Parameter(20.0, 10.0, 30.0),
        "phi_ef": Parameter(2.0, 0.0, 5.0),
        "service_k1": Parameter(0.6, 0.3, 1.0),
        "service_k3": Parameter(0.8, 0.2, 1.0),
        "crack_k3": Parameter(3.4, 0.0, 7.0),
        "crack_k4": Parameter(0.425, 0.2, 1.0),
    }
    safety_factors: ClassVar[tuple[str, ...]] = ("gamma_c", "gamma_s")
    concrete_range = (12.0, 90.0)
    yield_range = (400.0, 600.0)
    default_steel = "B500B"
    lets_bars_harden = True
    is_en_2004 = True
    # In MPa: the most of f_ck that counts in shear.
    strongest_in_shear: ClassVar[float] = math.inf

    @property
    def nu(self) -> float:
        """ν', (6.57N)."""
        return 1 - self.f_ck / self.parameters["nu_divisor"]

    @property
    def f_ck_in_shear(self) -> float:
        return min(self.f_ck, self.strongest_in_shear)

    def _in_shear(self, rule: Rule) -> Rule:
        capped = f"; f_ck counts as {self.f_ck_in_shear:g} MPa in shear, by the annex" * (
            self.f_ck_in_shear < self.f_ck
        )
        return replace(rule, formula=rule.formula + capped)

    @property
    def _web_strength(self) -> float:
        """ν f_cd of (6.6N). αcc is 1 for shear in the UK annex too."""
        f_ck = self.f_ck_in_shear
        return 0.6 * (1 - f_ck / self.parameters["nu_divisor"]) * f_ck / self.parameters["gamma_c"]

    def _softened(self, factor: float, symbol: str, equation: str) -> Rule:
        value = factor * self.nu * self.f_cd
        formula = f"{symbol} ν' f_cd = {factor:g} × {self.nu:.3f} × {self.f_cd:.2f} MPa = {value:.2f} MPa"
        return Rule(value, f"{EN} {equation}", formula)

    def tie_stress(self) -> Rule:
        formula = f"f_yd = f_yk/γs = {self.f_yk:.0f} MPa / {self.parameters['gamma_s']:g} = {self.f_yd:.1f} MPa"
        return Rule(self.f_yd, f"{EN} 6.5.3", formula)

    def compression_bar_stress(self) -> Rule:
        value = min(self.f_yd, 0.002 * self.steel.e_s)
        return Rule(value, f"{EN} 6.1(5)", f"min(f_yd, 0.002 E_s) = {value:.1f} MPa", verified=False)

    def node_stress(self, kind: NodeKind, face: FaceKind, angle: float) -> Rule:
        name, equation = _NODES[kind]
        return self._softened(self.parameters[name], name, equation)

    def strut_stress(self, strut: StrutState) -> Rule:
        if strut.cracked:
            return self._softened(self.parameters["strut_factor"], f"{self.parameters['strut_factor']:g}", "(6.56)")
        return Rule(self.f_cd, f"{EN} (6.55)", f"f_cd = {self.f_cd:.2f} MPa")

    def reinforced_strut_stress(self, strut: StrutState, node_limit: Rule) -> Rule | None:
        if not self.options.reinforced_struts_at_node_limit:
            return None
        return replace(node_limit, clause=f"Concrete Centre CCIP-057, with {node_limit.clause}", advice=True)

    def confined(self, limit: Rule, face: FaceKind, spread: float) -> Rule:
        if not self.options.confined_nodes:
            return limit
        local = ec2_slabs.partially_loaded(self.f_cd, min(spread, self.parameters["k4"] * self.nu), f"{EN} (6.63)")
        if face == "bearing" and spread > 1 and local.value > 1.1 * limit.value:
            return local
        return raised(limit, 1.1, "confinement", "6.5.4(5)")

    def triaxial_stress(self, face: FaceKind, *, spread: float, pressure: float) -> Rule | None:
        most = self.parameters["k4"] * self.nu * self.f_cd
        rules = [ec2_slabs.triaxial_node(self.node_stress("CCC", face, 90.0), pressure, f_ck=self.f_ck, most=most)]
        if face == "bearing":
            rules.append(ec2_slabs.partially_loaded(self.f_cd, min(spread, most / self.f_cd), f"{EN} (6.63)"))
        return max(rules, key=lambda rule: rule.value)

    def splitting_stress(self, *, spread: float, slenderness: float) -> Rule | None:
        return ec2_slabs.splitting_stress(spread=spread, slenderness=slenderness, f_ck=self.f_ck, f_cd=self.f_cd)

    def bursting_force(self, force: float, *, width: float, available: float, length: float) -> Rule | None:
        return ec2_struts.bursting_force(force, width=width, available=available, length=length)

    def concrete_tension(self) -> Rule:
        value = self._f_ctd(self.f_ck)
        return Rule(value, f"{EN} (3.16)", f"f_ctd = {value:.2f} MPa")

    def stress_field(self) -> StressFieldRules:
        borrowed = (
            f"{EN} allows a nonlinear analysis (5.7), and gives no softening for it. The stress field takes that of"
            f" {PANEL_SOFTENING.clause}, and the factor η_fc for brittleness of fib Model Code 2010."
        )
        strength = min(1.0, math.cbrt(BRITTLE_FROM / self.f_ck)) * self.f_cd
        limits = bilinear_peak_strain(self.f_ck), steel_strain_limit(self.steel), self.f_ctm(self.f_ck)
        hardening = hardening_at_the_limit(self.steel, self.tie_stress().value) if self.options.steel_hardening else 1.0
        return StressFieldRules(
            strength, "η_fc f_cd", PANEL_SOFTENING, f"{EN} 5.7", *limits, hardening=hardening, borrowed=borrowed
        )

    def least_angle(self) -> Rule:
        return Rule(0.0, f"{EN} 6.5")

    def least_mesh(self, thickness: float, depth: float) -> Rule:
        ratio, floor = self.parameters["mesh_ratio"], self.parameters["mesh_area"]
        formula = f"{100 * ratio:g} % of {thickness:.0f} mm on each face, at least {floor:g} mm²/m"
        return Rule(max(ratio * thickness * 1e3, floor), f"{EN} 9.7(1)", formula)

    def largest_mesh_spacing(self, thickness: float, depth: float) -> Rule:
        """No source has confirmed the limit of twice the thickness."""
        value, formula = min(2 * thickness, 300.0), f"min(2 × {thickness:.0f} mm, 300 mm)"
        return Rule(value, f"{EN} 9.7(2)", formula, verified=value == 300)

    def plain_shear(self, span: ShortSpan) -> Rule:
        """V_Rd,c, with no more tension steel than the tie needs."""
        section = span.thickness * span.depth
        size = min(2.0, 1 + math.sqrt(200 / span.depth))
        ratio = min(0.02, span.tie * 1e3 / self.f_yd / section)
        by_bars = (
            self.parameters["c_rdc"] / self.parameters["gamma_c"] * size * math.cbrt(100 * ratio * self.f_ck_in_shear)
        )
        least = self.parameters["v_min"] * math.sqrt(size**3 * self.f_ck_in_shear)
        value = max(by_bars, least) * section / 1e3
        formula = (
            f"V_Rd,c = max(C_Rd,c k (100 ρ f_ck)^(1/3), v_min) b d = max({by_bars:.3f} MPa, {least:.3f} MPa)"
            f" × {span.thickness:.0f} mm × {span.depth:.0f} mm = {value:.1f} kN, with k = {size:.2f}, ρ = {ratio:.4f}"
        )
        return self._in_shear(Rule(value, f"{EN} (6.2)", formula))

    def shear_limit(self, span: ShortSpan) -> Rule | None:
        strength = self._web_strength
        value = 0.5 * span.thickness * span.depth * strength / 1e3
        formula = f"0.5 b d ν f_cd = 0.5 × {span.thickness:.0f} mm × {span.depth:.0f} mm × {strength:.2f} MPa"
        return self._in_shear(Rule(value, f"{EN} (6.5)", f"{formula} = {value:.1f} kN"))

    def shear_links(self, span: ShortSpan) -> Rule | None:
        beta = self.near_load_share(span.clear, span.depth).value
        value = beta * span.shear
        if span.clear <= self.parameters["links_from"] * span.depth or value <= self.plain_shear(span).value:
            return None
        formula = f"β V_Ed = {beta:.3f} × {span.shear:.1f} kN = {value:.1f} kN, with a_v = {span.clear:.0f} mm"
        return Rule(value, f"{EN} (6.19)", formula)

    def corbel(self, span: ShortSpan) -> CorbelRules:
        steepest = Rule(2.5, f"{EN} J.3(1)")
        if span.clear <= 0.5 * span.height:
            share = self.parameters["corbel_k1"]
            formula = f"{share:g} × the main tie's {span.tie:.1f} kN, as a_c ≤ 0.5 h_c"
            return CorbelRules(Rule(share * span.tie, f"{EN} J.3(2)", formula), steepest=steepest)
        if span.shear <= self.plain_shear(span).value:
            return CorbelRules(steepest=steepest)
        share = self.parameters["corbel_k2"]
        formula = f"{share:g} F_Ed = {share:g} × {span.shear:.1f} kN, as a_c > 0.5 h_c"
        links = Rule(share * span.shear, f"{EN} J.3(3)", formula)
        return CorbelRules(across_tie=links, steepest=steepest)

    def slenderness_limit(self, stress: float) -> Rule:
        """With the values of A, B and C that the clause gives for when nothing more is known."""
        factor, load = self.parameters["slenderness"], max(stress / self.f_cd, LEAST_AXIAL_LOAD)
        value = factor * 0.7 * 1.1 * 0.7 / math.sqrt(load)
        formula = f"λ_lim = {factor:g} A B C/√n = {factor:g} × 0.7 × 1.1 × 0.7 / √{load:.3f} = {value:.1f}"
        return Rule(value, f"{EN} (5.13N)", formula)

    def stress_block(self) -> StressBlock:
        return ec2_columns.stress_block(f_ck=self.f_ck, f_cd=self.f_cd, f_yd=self.f_yd)

    def second_order_moment(self, section: SlenderSection) -> Rule:
        return ec2_columns.design_moment(
            section, f_ck=self.f_ck, f_cd=self.f_cd, f_yd=self.f_yd, e_s=self.steel.e_s, creep=self.parameters["phi_ef"]
        )

    def joint_friction(self) -> JointFriction:
        return JointFriction(0.6, 1.0, f"{EN} 6.2.5")

    def concrete_modulus(self) -> float:
        return mean_modulus(self.f_ck)

    def service_stress(self) -> Rule:
        factor = self.parameters["service_k3"]
        return Rule(factor * self.f_yk, f"{EN} 7.2(5)", f"k3 f_yk = {factor:g} × {self.f_yk:.0f} MPa")

    def service_concrete_stress(self) -> Rule:
        factor = self.parameters["service_k1"]
        return Rule(factor * self.f_ck, f"{EN} 7.2(2)", f"k1 f_ck = {factor:g} × {self.f_ck:.0f} MPa", verified=False)

    def crack_width(self, tie: CrackedTie) -> Rule:
        spacing = ec2_cracks.crack_spacing(tie, k3=self.parameters["crack_k3"], k4=self.parameters["crack_k4"])
        return ec2_cracks.crack_width(
            tie, spacing, f_ctm=self.f_ctm(self.f_ck), e_s=self.steel.e_s, e_c=self.concrete_modulus()
        )
