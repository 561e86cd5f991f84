"""One choice of bars for a run, and how they end."""

from dataclasses import dataclass
from typing import Literal

from ...model.materials import BarSize
from ...model.quantities import Floats


@dataclass(frozen=True)
class Bars:
    """The bars of a run: `lanes` of them through the thickness in each row, at these offsets."""

    size: BarSize
    lanes: int
    offsets: tuple[float, ...]

    @property
    def area(self) -> float:
        return self.size.area * self.lanes * len(self.offsets)


@dataclass(frozen=True, eq=False)
class Anchor:
    """One end of a run's bars: how far out each row's tip, sharp corner or turn lies, and a bend's `tail` as a vector.

    A straight end could go `spare` further, or stop `slack` sooner. A tail that `carries` serves the next tie.
    Starters `lap` with the bars between two distances.
    """

    form: Literal["straight", "head", "weld", "bend", "loop", "starter"]
    tips: tuple[float, ...]
    holds: bool
    mandrel: float = 0.0
    tail: Floats | None = None
    spare: float = 0.0
    slack: float = 0.0
    carries: bool = False
    lap: tuple[float, float] = (0.0, 0.0)
