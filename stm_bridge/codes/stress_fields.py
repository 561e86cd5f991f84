"""What a nonlinear stress field takes from a code: design strengths, softening, strain limits and creep."""

from dataclasses import dataclass

import numpy as np

from ..model.materials import Steel
from ..model.quantities import Floats

# ε_uk and k = f_t/f_y of the ductility classes, EN 1992-1-1:2004 table C.1. A steel that names none is of class B.
_DUCTILITY = {"A": (0.025, 1.05), "B": (0.05, 1.08), "C": (0.075, 1.15)}
# ε_ud over ε_uk, EN 1992-1-1:2004 3.2.7(2).
_USABLE_ELONGATION = 0.9
# The strain at the concrete's strength in CSA A23.3-04 11.4.2.3, and in EN 1992-1-1:2023 (8.4).
USUAL_PEAK_STRAIN = 0.002
# fib Model Code 2010 (7.3-28): concrete stronger than this, in MPa, is too brittle to be used in full.
BRITTLE_FROM = 30.0
# What is left of a strand's ε_ud = 0.02 after stressing, EN 1992-1-1:2004 3.3.6(7).
STRAND_STRAIN = 0.014
# In mm: a bar further than this from a link's corner is not held, EN 1992-1-1:2004 9.5.3(6).
HELD_FROM_A_CORNER = 150.0
# The concrete that acts with a tie reaches this many times as deep as its bars' axis, EN 1992-1-1:2004 7.3.2(3).
EFFECTIVE_DEPTH = 2.5


@dataclass(frozen=True)
class Softening:
    """The share of its strength that concrete keeps with a tensile strain ε1 across it: 1/(base + rate ε1) <= most."""

    base: float
    rate: float
    most: float
    clause: str

    def __call__(self, strain: Floats) -> Floats:
        return np.minimum(self.most, 1 / (self.base + self.rate * strain))

    @property
    def formula(self) -> str:
        return f"1/({self.base:g} + {self.rate:g} ε1), at most {self.most:g}"


EUROPEAN_SOFTENING = Softening(1.0, 110.0, 1.0, "EN 1992-1-1:2023 (8.121)")
# For the Eurocodes that have no rule. It is the severer of the two wherever the strain passes 0.33 %.
PANEL_SOFTENING = Softening(0.8, 170.0, 1.0, "Vecchio and Collins (1986)")
CANADIAN_SOFTENING = Softening(0.8, 170.0, 0.85, "CSA A23.3-04 11.4.2.3")


@dataclass(frozen=True)
class StressFieldRules:
    """`strength` is the concrete's design strength before softening, and `symbols` its formula.

    The concrete reaches that strength at `peak_strain`. A bar breaks at `steel_strain`, and its stress is then
    `hardening` times that at yield. `borrowed` says what is taken from elsewhere, where the code has no rule for the
    method. `cracking` is the mean tensile strength, and `creep` the coefficient for lasting load.
    """

    strength: float
    symbols: str
    softening: Softening
    clause: str
    peak_strain: float
    steel_strain: float
    cracking: float
    hardening: float = 1.0
    creep: float = 2.0
    borrowed: str = ""


def uncracked_share(tension: float, cracking: float) -> float:
    """1 - ζ of EN 1992-1-1:2004 (7.19) for lasting load, in a member that cracks at some time, if only by restraint."""
    return 0.5 * (cracking / max(tension, cracking)) ** 2


def bilinear_peak_strain(f_ck: float) -> float:
    """ε_c3 of the bilinear diagram, EN 1992-1-1:2004 3.1.7(2) and table 3.1."""
    return (1.75 + 0.55 * min(max(f_ck - 50, 0.0), 40.0) / 40) / 1e3


def _ductility(steel: Steel) -> tuple[float, float]:
    return _DUCTILITY.get(steel.name[-1] if steel.name.startswith("B") else "B", _DUCTILITY["B"])


def steel_strain_limit(steel: Steel) -> float:
    """ε_ud = 0.9 ε_uk, EN 1992-1-1:2004 3.2.7(2)."""
    return _USABLE_ELONGATION * _ductility(steel)[0]


def hardening_at_the_limit(steel: Steel, f_yd: float) -> float:
    """The stress at ε_ud over f_yd, on the inclined top branch of EN 1992-1-1:2004 3.2.7(2)a."""
    (elongation, k), at_yield = _ductility(steel), f_yd / steel.e_s
    return 1 + (k - 1) * (steel_strain_limit(steel) - at_yield) / (elongation - at_yield)
