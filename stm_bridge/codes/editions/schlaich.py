"""Schlaich, Schäfer and Jennewein 1987, section 4. The paper leaves bars to a code: here EN 1992-1-1:2004."""

from dataclasses import replace
from typing import ClassVar

from ...model.truss import NodeKind
from .. import grob_webs
from ..interface import ANGLE_ROUNDING, FaceKind, Rule, ShortSpan, StrutState, WebAngles
from ..member_rules import degrees_of
from ..parameters import Parameter, Parameters, amended
from ..sources import SCHLAICH
from .ec2 import STRENGTH_PARAMETERS, Ec2

# The paper gives no angle below which cracks are extraordinarily wide; this is where the later codes stop.
_WIDE_CRACKS_BELOW = 25.0


def _has_wide_cracks(strut: StrutState) -> bool:
    return strut.angle is not None and strut.angle + ANGLE_ROUNDING < _WIDE_CRACKS_BELOW


class Schlaich(Ec2):
    """`compression_node` may be raised to the 1.2 of the paper's example, for reliable biaxial compression."""

    title = "Schlaich, Schäfer and Jennewein 1987"
    open_parameters: ClassVar[Parameters] = {
        **amended(Ec2.open_parameters, without=STRENGTH_PARAMETERS, alpha_cc=0.85),
        "compression_node": Parameter(1.0, 0.3, 1.2),
        "parallel_cracks": Parameter(0.8, 0.3, 1.0),
        "skew_cracks": Parameter(0.6, 0.2, 0.8),
        "wide_cracks": Parameter(0.4, 0.2, 0.6),
    }
    is_en_2004 = False
    remarks = ("The 1987 strengths are a paper's, not a code's; bars and mesh follow EN 1992-1-1:2004.",)

    def _share(self, factor: float, state: str) -> Rule:
        formula = f"{factor:g} f_cd = {factor:g} × {self.f_cd:.2f} MPa = {factor * self.f_cd:.2f} MPa, {state}"
        return Rule(factor * self.f_cd, f"{SCHLAICH}, 4.1", formula)

    def tie_stress(self) -> Rule:
        return replace(super().tie_stress(), clause=f"{SCHLAICH}, 4.6")

    def node_stress(self, kind: NodeKind, face: FaceKind, angle: float) -> Rule:
        if kind == "CCC":
            return self._share(self.parameters["compression_node"], "in compression alone")
        return self._share(self.parameters["parallel_cracks"], "with anchored bars")

    def strut_stress(self, strut: StrutState) -> Rule:
        if not strut.cracked:
            return self._share(1.0, "undisturbed")
        if _has_wide_cracks(strut):
            return self._share(self.parameters["wide_cracks"], "with wide skew cracks")
        return self._share(self.parameters["skew_cracks"], "with skew cracks or no designed cross bars")

    def reinforced_strut_stress(self, strut: StrutState, node_limit: Rule) -> Rule | None:
        if _has_wide_cracks(strut):
            return None
        parallel = self._share(self.parameters["parallel_cracks"], "with cracks along the strut, held by bars")
        return min(parallel, node_limit, key=lambda rule: rule.value)

    def confined(self, limit: Rule, face: FaceKind, spread: float) -> Rule:
        return limit

    def concrete_tie_stress(self) -> Rule:
        """The paper leaves the usable share of the tensile strength to the engineer, who sets it by `alpha_ct`."""
        return replace(self.concrete_tension(), clause=f"{SCHLAICH}, 4.5")

    def plain_shear(self, span: ShortSpan) -> Rule:
        return replace(super().plain_shear(span), advice=True)

    def triaxial_stress(self, face: FaceKind, *, spread: float, pressure: float) -> Rule | None:
        return None

    def web_angles(self) -> WebAngles:
        steepest, flattest = map(degrees_of, grob_webs.DESIGN_COT)
        return WebAngles(flattest, steepest, f"{grob_webs.PAPER} (19)")

    def shear_limit(self, span: ShortSpan) -> Rule | None:
        return None

    def shear_links(self, span: ShortSpan) -> Rule | None:
        return None
