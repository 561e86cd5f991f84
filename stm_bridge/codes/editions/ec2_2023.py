"""EN 1992-1-1:2023, from public transcriptions of its final draft. Corbel and buckling rules are 2004's."""

import math
from dataclasses import replace
from typing import ClassVar

from ...model.materials import BarSize
from ...model.truss import NodeKind
from .. import ec2_cracks, ec2_slabs
from ..base import STEEP_BAR, cot_squared
from ..cage_rules import CageRulesOf2023
from ..interface import BarEnd, CrackedTie, FaceKind, Rule, ShortSpan, StrutState, WebAngles
from ..member_rules import degrees_of
from ..parameters import Parameter, Parameters, amended
from ..stress_fields import EUROPEAN_SOFTENING, USUAL_PEAK_STRAIN, StressFieldRules
from .ec2 import STRENGTH_PARAMETERS, Ec2

EN23 = "EN 1992-1-1:2023"
_REPLACED = (*STRENGTH_PARAMETERS, "alpha_cc", "crack_k3", "crack_k4")
# In bar diameters: what each end takes off the length of a straight bar, 11.4.4 to 11.4.6.
_RELIEF, _WELDED_RELIEF = {"bend": 15, "loop": 20}, 15


class Ec2Of2023(Ec2):
    """The recommended values, with k_tc for early loading. `alpha_ct` stands for k_tt."""

    title = f"{EN23}, recommended values"
    open_parameters: ClassVar[Parameters] = {
        **amended(Ec2.open_parameters, without=_REPLACED, alpha_ct=0.7),
        "gamma_v": Parameter(1.4, 1.0, 3.0),
        "k_tc": Parameter(0.85, 0.5, 1.0),
        "f_ck_ref": Parameter(40.0, 20.0, 60.0),
        "k_lb": Parameter(50.0, 35.0, 100.0),
        "mesh_k": Parameter(0.25, 0.1, 1.0),
        "k_w": Parameter(1.7, 1.0, 3.0),
    }
    safety_factors = (*Ec2.safety_factors, "gamma_v")
    concrete_range = (12.0, 100.0)
    rules_for_cages = CageRulesOf2023
    yield_range = (400.0, 700.0)
    is_en_2004 = False
    remarks = (
        f"{EN23} is applied from transcriptions of its final draft; corbel and buckling rules are those of 2004.",
    )

    @property
    def f_cd(self) -> float:
        brittleness = min(1.0, math.cbrt(self.parameters["f_ck_ref"] / self.f_ck))
        return brittleness * self.parameters["k_tc"] * self.f_ck / self.parameters["gamma_c"]

    def f_ctm(self, f_ck: float) -> float:
        """Table 5.1."""
        return super().f_ctm(f_ck) if f_ck <= 50 else 1.1 * math.cbrt(f_ck)

    def least_mesh(self, thickness: float, depth: float) -> Rule:
        """No source has confirmed that the table's amount is for each face. That of 2004 stays as a floor."""
        share, strength = self.parameters["mesh_k"], self.f_ctm(self.f_ck)
        working = f"{share:g} × {thickness:.0f} mm × {strength:.2f} MPa / {self.f_yk:.0f} MPa"
        formula = f"{share:g} t f_ctm/f_yk = {working} on each face"
        own = Rule(share * thickness * 1e3 * strength / self.f_yk, f"{EN23} table 12.4", formula, verified=False)
        return max(own, super().least_mesh(thickness, depth), key=lambda rule: rule.value)

    def tie_stress(self) -> Rule:
        return replace(super().tie_stress(), clause=f"{EN23} (8.122)")

    def _field(self, angle: float | None) -> Rule:
        if angle is None:
            return Rule(self.f_cd, f"{EN23} (8.120)", f"ν f_cd = 1 × {self.f_cd:.2f} MPa")
        nu = 1 / (1.11 + 0.22 * cot_squared(angle))
        formula = f"f_cd/(1.11 + 0.22 cot² {angle:.1f}°) = {nu:.3f} × {self.f_cd:.2f} MPa = {nu * self.f_cd:.2f} MPa"
        return Rule(nu * self.f_cd, f"{EN23} (8.119)", formula)

    def node_stress(self, kind: NodeKind, face: FaceKind, angle: float) -> Rule:
        # A bearing or a chord is not the inclined field that the tie strains: it meets the tie square.
        rule = self._field(None if kind == "CCC" else angle if face == "strut" else 90.0)
        return replace(rule, clause=f"{EN23} 8.5.4", verified=False)

    def strut_stress(self, strut: StrutState) -> Rule:
        return self._field((90.0 if strut.angle is None else strut.angle) if strut.cracked else None)

    def reinforced_strut_stress(self, strut: StrutState, node_limit: Rule) -> Rule | None:
        return None

    def confined(self, limit: Rule, face: FaceKind, spread: float) -> Rule:
        if not (self.options.confined_nodes and face == "bearing" and spread > 1):
            return limit
        return ec2_slabs.partially_loaded(self.f_cd, spread, f"{EN23} (8.126)")

    def triaxial_stress(self, face: FaceKind, *, spread: float, pressure: float) -> Rule:
        """8.1.4 is for the pressure of links: its use at a node is unconfirmed, and held to a bearing's most."""
        f_cd = self.f_cd
        gain = 4 * pressure if pressure <= 0.6 * f_cd else 3.5 * math.pow(pressure**3 * f_cd, 0.25)
        value = min(f_cd + gain * min(1.0, self._roughness / 32), ec2_slabs.MOST_SPREAD * f_cd)
        formula = f"f_cd + Δf_cd, at most 3 f_cd = {value:.2f} MPa, for σ_c2d = {pressure:.2f} MPa"
        rules = [Rule(value, f"{EN23} 8.1.4", formula, verified=False)]
        if face == "bearing":
            rules.append(ec2_slabs.partially_loaded(f_cd, spread, f"{EN23} (8.126)"))
        return max(rules, key=lambda rule: rule.value)

    def bursting_force(self, force: float, *, width: float, available: float, length: float) -> Rule | None:
        slope = max(0.0, 1 - width / available) / 2 if available <= width + length / 2 else 0.5
        formula = f"F_td = (F_d/2) tan θ_cf = {force:.1f} kN / 2 × {slope:.3f} = {force * slope / 2:.1f} kN"
        return Rule(force * slope / 2, f"{EN23} (8.123)", formula)

    def concrete_tension(self) -> Rule:
        return replace(super().concrete_tension(), clause=f"{EN23} (5.5)")

    @property
    def _roughness(self) -> float:
        """d_dg, in mm."""
        return min(16 + self.aggregate * min(1.0, (60 / self.f_ck) ** 2), 40.0)

    def plain_shear(self, span: ShortSpan) -> Rule:
        """With no more tension steel than the tie needs, and z = 0.9 d. No source has confirmed γ_V."""
        gamma, size = self.parameters["gamma_v"], self._roughness / span.depth
        ratio = span.tie * 1e3 / self.f_yd / (span.thickness * span.depth)
        by_bars = 0.66 / gamma * math.cbrt(100 * ratio * self.f_ck * size)
        least = 11 / gamma * math.sqrt(self.f_ck / self.f_yd * size)
        value = max(by_bars, least) * span.thickness * 0.9 * span.depth / 1e3
        formula = (
            f"τ_Rd,c b z = max((0.66/γ_V) (100 ρ f_ck d_dg/d)^(1/3), τ_Rdc,min) b 0.9 d = max({by_bars:.3f} MPa, "
            f"{least:.3f} MPa) × {span.thickness:.0f} mm × 0.9 × {span.depth:.0f} mm = {value:.1f} kN, with "
            f"d_dg = {self._roughness:.0f} mm, ρ = {ratio:.4f}"
        )
        return Rule(value, f"{EN23} (8.27), (8.20)", formula, verified=False)

    def punching_strength(self, strip: ShortSpan) -> Rule:
        """The perimeters are those of 2004, so the strength is no more than that edition gives on them."""
        plain = min(self.plain_shear(strip), super().plain_shear(strip), key=lambda rule: rule.value)
        return replace(ec2_slabs.punching_strength(plain, strip), advice=True)

    def near_load_share(self, clear: float, depth: float) -> Rule:
        share = min(1.0, max(0.5, clear / (2 * depth)))
        return Rule(share, f"{EN23} 8.2.2", "β = a_q/(2 d) from 0.5 to 1", verified=False)

    def web_angles(self) -> WebAngles:
        return WebAngles(degrees_of(2.5), 45.0, f"{EN23} 8.2.3(4)", verified=False)

    def stress_field(self) -> StressFieldRules:
        return replace(
            super().stress_field(),
            strength=self.f_cd,
            symbols="f_cd",
            softening=EUROPEAN_SOFTENING,
            clause=f"{EN23} 8.5",
            peak_strain=USUAL_PEAK_STRAIN,
            borrowed="",
        )

    def least_angle(self) -> Rule:
        return Rule(20.0, f"{EN23} (8.115)")

    def shear_limit(self, span: ShortSpan) -> Rule | None:
        return None

    def shear_links(self, span: ShortSpan) -> Rule | None:
        return None

    def concrete_modulus(self) -> float:
        return 9500 * math.cbrt(self.f_ck + 8)

    def crack_width(self, tie: CrackedTie) -> Rule:
        # k_b is that of poor bond, as the tie's place in the pour is not asked.
        spacing = self.parameters["k_w"] * (1.5 * tie.cover + 1.2 / 7.2 * tie.diameter / tie.ratio)
        rule = ec2_cracks.crack_width(
            tie, spacing, f_ctm=self.f_ctm(self.f_ck), e_s=self.steel.e_s, e_c=self.concrete_modulus()
        )
        return replace(rule, clause=f"{EN23} (9.8)", verified=False)

    def clear_gap(self, size: BarSize) -> Rule:
        return replace(super().clear_gap(size), clause=f"{EN23} 11.2")

    def least_mandrel(self, size: BarSize) -> Rule:
        return replace(super().least_mandrel(size), clause=f"{EN23} 11.3")

    def good_bond(self, *, slope: float, concrete_below: float, concrete_above: float) -> bool:
        return slope >= STEEP_BAR or concrete_below <= 300 or concrete_above >= 300

    def _straight_length(self, end: BarEnd) -> tuple[float, str]:
        diameter = end.size.diameter
        c_d = max(1.0, min(end.gap / 2, end.cover, end.side_cover, 3.75 * diameter))
        c_d = min(c_d + 12 * end.pressure / math.sqrt(self.f_ck) * diameter, 6 * diameter)  # (11.4)
        factors = (
            self.parameters["k_lb"] * (1.0 if end.good_bond else 1.2),
            math.pow(end.stress / 435, 1.5),
            math.sqrt(max(25 / self.f_ck, 0.3)),
            math.cbrt(max(diameter / 20, 0.6)),
            math.sqrt(1.5 * diameter / c_d),
        )
        length = diameter * math.prod(factors)
        working = " × ".join(f"{factor:.3g}" for factor in factors)
        return length, (
            "k_lb k_cp (σ_sd/435)^1.5 (25/f_ck)^0.5 (φ/20)^(1/3) (1.5φ/c_d)^0.5 φ"
            f" = {working} × {diameter:g} mm = {length:.0f} mm"
        )

    def anchorage_length(self, end: BarEnd) -> Rule:
        diameter, (length, working) = end.size.diameter, self._straight_length(end)
        ways = [(_RELIEF.get(end.form, 0), 10)]
        if end.cross_bar >= 0.6 * diameter:
            ways.append((_WELDED_RELIEF, 5))
        relief, least = min(ways, key=lambda way: max(length / diameter - way[0], way[1]))
        formula = f"l_bd = {working}{f', less {relief}φ' if relief else ''}, at least {least}φ"
        rule = Rule(max(length - relief * diameter, least * diameter), f"{EN23} (11.3)", formula)
        return self.shorter_by_head(rule, end)

    def lap_length(self, end: BarEnd) -> Rule:
        length, working = self._straight_length(end)
        value = max(1.2 * length, 15 * end.size.diameter)
        return Rule(value, f"{EN23} table 11.3", f"l_sd = 1.2 l_bd, at least 15φ; l_bd = {working}")

    def mandrel_for_force(
        self, size: BarSize, force: float, *, half_spacing: float, side_cover: float, turn: float = 90.0
    ) -> Rule:
        """The clause's limit on the bar's stress, solved for the mandrel. Of f_cd and f_ck/γC, the lesser is taken."""
        diameter, gamma, k_bend = size.diameter, self.parameters["gamma_c"], 32 * 45 / turn
        stress, c_d = force * 1e3 / size.area, max(0.0, min(side_cover, half_spacing - diameter / 2))
        wedge = math.sqrt(self.f_ck) / gamma * math.cbrt(self._roughness / diameter) * (c_d / diameter + 0.5)
        value = max(0.0, (stress - k_bend * wedge) / (0.65 * self.f_cd + 0.7 * wedge)) * diameter
        formula = f"φ_m = {value:.0f} mm bears σ_sd = {stress:.1f} MPa, with c_d = {c_d:.0f} mm, k_bend = {k_bend:.3g}"
        return Rule(value, f"{EN23} 11.3", formula, verified=False)
