"""The tension across a force that spreads from a narrow end, and the concrete or the steel that carries it."""

from dataclasses import dataclass, replace
from functools import cached_property

from ...codes import sources
from ...codes.ec2_struts import effective_width
from ...codes.interface import Rule
from ...geometry.plane import (
    left,
    strip,
)
from ...model.check_kinds import CheckKind
from ...model.checks import Check, SteelDemand
from ...model.quantities import Floats
from ...truss.sizing.joints import Model
from ..cutting import thickness_along
from .steel import steel_demand

# The tension lies between these shares of the length that the force takes to spread.
_TENSION_FROM, _TENSION_TO = 0.4, 1.0


@dataclass(frozen=True, eq=False)
class Bottle:
    """`force` kN that enters over `width` at `origin`, near `node`, and goes `length` along `direction`."""

    subject: str
    node: str
    origin: Floats
    direction: Floats
    length: float
    force: float
    width: float
    model: Model

    @cached_property
    def _available(self) -> float:
        return max(self.model.space.rooms_along(self.origin, self.direction, self.length))

    @cached_property
    def _stretch(self) -> tuple[float, float]:
        spreading = min(self._available, self.length / 2)
        return _TENSION_FROM * spreading, _TENSION_TO * spreading

    @cached_property
    def tension(self) -> Rule | None:
        """None where there is none, or where the code's least mesh stands for it."""
        rule = self.model.code.bursting_force(
            self.force, width=self.width, available=self._available, length=self.length
        )
        if not (rule and rule.value > 0):
            return None
        start, end = self._stretch
        spread = f"min({self._available:.0f} mm, {self.length:.0f} mm / 2)"
        share = _TENSION_TO - _TENSION_FROM
        acts_over = f"it acts over {share:g} min(b, H/2) = {share:g} × {spread} = {end - start:.0f} mm"
        return replace(rule, formula=f"{rule.formula}; {acts_over}")

    def in_concrete(self) -> Check | None:
        """The check that the concrete does not split, where it passes: no more than the least mesh is then needed."""
        if self.tension is None:
            return None
        (start, end), strength, region = self._stretch, self.model.code.concrete_tension(), self.model.problem.region
        thickness = thickness_along(self.origin + start * self.direction, self.origin + end * self.direction, region)
        check = Check(
            self.subject,
            CheckKind.SPLITTING,
            f"Tension across the strut near {self.node}, below cracking",
            f"{self.tension.clause}; {sources.UNCRACKED_STRUT}",
            self.tension.value,
            (end - start) * thickness * strength.value / 1e3,
            "kN",
            f"{self.tension.formula}; the concrete takes {end - start:.0f} mm × {thickness:.0f} mm"
            f" × {strength.value:.2f} MPa, at f_ctd",
            verified=self.tension.verified,
            advice=True,
        )
        return check if check.passes else None

    def in_steel(self) -> SteelDemand | None:
        """Bars for all the tension. They tie together the bottle's two halves, whose axes are half its width apart."""
        if self.tension is None:
            return None
        start, end = self._stretch
        spread = min(self._available, effective_width(self.width, self.length))
        width = min(max(self.width, spread / 2), self.model.space.room(self.origin, self.direction, start, end))
        zone = strip(self.origin, self.direction, start, end, width)
        return steel_demand(
            self.subject, CheckKind.BURSTING, self.tension, zone, left(self.direction), end - start, self.model
        )
