"""The outcome of a clause, and the distributed steel that a model calls for."""

import math
from dataclasses import dataclass

from .check_kinds import CheckKind, Concern
from .quantities import Ring

# Allows for rounding in the arithmetic, and no more.
PASSING_UTILISATION = 1 + 1e-9
# Stands for a demand with nothing to resist it, since JSON and spreadsheets have no infinity.
NO_RESISTANCE = 999.0


@dataclass(frozen=True)
class Check:
    """One clause applied to one node, member, bar mark or the region; it passes when demand <= limit.

    For a least value, the demand is what is required and the limit what is provided. `kind` is the sort of check,
    and `title` names this one. `formula` has the numbers put in, each followed by its unit. A check of
    stress also gives the `force` and `area` whose quotient is its demand. `verified` is False for a rule that has not
    been confirmed from a source, and `advice` is True where the limit is guidance, not the standard. `marks` are
    those of all the bars that a tie's check counts. A check of a node's face names the `member` that meets it.
    """

    subject: str
    kind: CheckKind
    title: str
    clause: str
    demand: float
    limit: float
    unit: str
    formula: str = ""
    remedy: str = ""
    force: float | None = None
    area: float | None = None
    verified: bool = True
    advice: bool = False
    marks: tuple[str, ...] = ()
    member: str = ""

    @property
    def utilisation(self) -> float:
        if math.isnan(self.demand) or math.isnan(self.limit):
            return NO_RESISTANCE
        if self.demand <= 0 <= self.limit:
            return 0.0
        return min(NO_RESISTANCE, float(self.demand / self.limit)) if self.limit > 0 else NO_RESISTANCE

    @property
    def concern(self) -> Concern:
        return self.kind.concern

    @property
    def is_of_strength(self) -> bool:
        """Whether it sets a force against a resistance, unlike a rule of detailing or a tolerance of the statics."""
        return self.concern is Concern.STRENGTH

    @property
    def passes(self) -> bool:
        return self.utilisation <= PASSING_UTILISATION


@dataclass(frozen=True)
class SteelDemand:
    """Distributed bars that a zone needs, for bursting, shear, suspension or a corbel's links.

    `area_per_metre` is in mm²/m, both faces together, measured across bars that run at `angle` degrees from x.
    """

    subject: str
    kind: CheckKind
    clause: str
    zone: Ring
    angle: float
    area_per_metre: float
    formula: str = ""
    closed_links: bool = False
    verified: bool = True
