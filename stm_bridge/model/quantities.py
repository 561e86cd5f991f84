"""Types of values. Those with a dimension may be typed with a unit (`"12 in"`) wherever a record is validated."""

import re
import sys
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from annotated_types import Gt
from numpy.typing import NDArray

from .. import limits, units

_LARGEST = 1e13
_TYPED = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)


@dataclass(frozen=True)
class Measured:
    """Marks a number's dimension. Bare numbers are in the `units.Units` given as the validation context, if any."""

    dimension: units.Dimension

    def read(self, value: object, bare: units.Units | None = None) -> float:
        """The value in the product's unit; raises ValueError with the reason."""
        if isinstance(value, int) and abs(value) > sys.float_info.max:
            raise ValueError("it is not a number of a plausible size")
        if isinstance(value, str) and len(value) > limits.TEXT_LETTERS:
            raise ValueError(f"{len(value):,} letters are too many for a number")
        typed = _TYPED.fullmatch(value.strip()) if isinstance(value, str) else None
        if typed:
            number, unit = float(typed[1]), typed[2]
        elif isinstance(value, int | float) and not isinstance(value, bool):
            number, unit = float(value), ""
        else:
            raise ValueError(f"{value!r} is not a number")
        scale = units.factor(unit, self.dimension) if unit else bare.factor(self.dimension) if bare else 1.0
        if scale is None:
            raise ValueError(f"{value!r} is not a {self.dimension.name}, such as '12.5 {self.dimension.unit}'")
        if not abs(number * scale) < _LARGEST:
            raise ValueError(f"{value!r} is not a finite number of a plausible size")
        return number * scale

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        from pydantic_core import core_schema

        return core_schema.with_info_before_validator_function(
            lambda value, info: self.read(value, info.context), handler(source)
        )


Length = Annotated[float, Measured(units.LENGTH)]
Size = Annotated[float, Gt(0), Measured(units.LENGTH)]
Area = Annotated[float, Gt(0), Measured(units.AREA)]
Force = Annotated[float, Measured(units.FORCE)]
Moment = Annotated[float, Measured(units.MOMENT)]
LineLoad = Annotated[float, Measured(units.LINE_LOAD)]
Stiffness = Annotated[float, Measured(units.STIFFNESS)]
Stress = Annotated[float, Measured(units.STRESS)]
UnitWeight = Annotated[float, Measured(units.UNIT_WEIGHT)]

Point = tuple[Length, Length]
Point3 = tuple[Length, Length, Length]
Direction3 = tuple[float, float, float]
Segment = tuple[Point, Point]
Ring = tuple[Point, ...]
# Two components in a plane model, three in a model in space.
Position = tuple[Length, ...]
ForceVector = tuple[Force, ...]

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
