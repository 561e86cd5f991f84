"""The scales that views are drawn to."""

import numpy as np
from numpy.typing import ArrayLike

from stm_bridge.units import MM_PER, UnitSystem

from .words import length_text

SCALES: dict[UnitSystem, tuple[float, ...]] = {
    "SI": (5, 10, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 250, 500, 1000),
    "US": (4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 240, 480, 960),
}


def scale_to_fit(real: ArrayLike, room: ArrayLike, system: UnitSystem) -> float:
    """The largest of the usual scales at which a real width and height fit the room, or else the smallest."""
    needed = np.divide(real, room).max() if np.min(room) > 0 else np.inf
    return next((scale for scale in SCALES[system] if needed <= scale), SCALES[system][-1])


def scale_text(scale: float, system: UnitSystem) -> str:
    """Such as 1:20, or 1/2" = 1'-0"."""
    imperial = system == "US" and 96 % round(scale) == 0
    return f"{length_text(MM_PER['ft'] / scale, system)} = 1'-0\"" if imperial else f"1:{scale:g}"
