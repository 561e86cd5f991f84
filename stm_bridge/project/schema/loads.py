"""The tables of supports and loads."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, StrictBool

from ...model.actions import DEFAULT_CASE, JointKind
from ...model.quantities import (
    Force,
    Length,
    LineLoad,
    Moment,
    Point,
    Size,
    Stiffness,
    UnitWeight,
)
from .table import Factor, Names, ProjectTable, lower_case


def _fix_named(value: object) -> object:
    name = lower_case(value)
    return "xy" if name in ("pin", "pinned") else name


class StretchTable(ProjectTable):
    """A length of edge, or a line inside the concrete."""

    start: Point = Field(alias="from")
    """One end of the length on which it bears."""
    end: Point = Field(alias="to")
    """The other end."""


class SupportTable(StretchTable):
    """One of `[[supports]]`."""

    fix: Annotated[Literal["x", "y", "xy", "roller"], BeforeValidator(_fix_named)]
    """What it holds: "x", "y", "xy" (or "pin"), or "roller". It turns freely."""
    clamped: StrictBool = False
    """It holds rotation too, as where a wall is built into a footing."""
    stiffness: Stiffness | None = None
    """Its stiffness along y. Left out, it is rigid."""
    settlement: Length = 0.0
    """Every case is designed with this settlement and without it."""
    joint: JointKind = "cast"
    """It is "cast", or "bearing", which takes only pressure and friction."""
    breadth: Size | None = None
    """Its size across the thickness, if that is less."""
    name: str | None = None
    """Its name in the results."""


class LoadTable(StretchTable):
    """One of `[[loads]]`."""

    force: tuple[Force, Force] | None = None
    """The whole force along x and y, spread evenly. Downwards is a negative y."""
    per_length: tuple[LineLoad, LineLoad] | None = None
    """A force for each metre, in place of `force`."""
    case: str = DEFAULT_CASE
    """The load case that it belongs to."""
    breadth: Size | None = None
    """Its size across the thickness, if that is less."""
    name: str | None = None
    """Its name in the results."""


class CutForcesTable(StretchTable):
    """One of `[[cut_forces]]`."""

    normal: Force = Field(0.0, alias="n")
    """The normal force that the rest of the member applies. Tension is positive."""
    shear: Force = Field(0.0, alias="v")
    """The shear, positive from `from` towards `to`."""
    moment: Moment = Field(0.0, alias="m")
    """The moment, positive anticlockwise."""
    case: str = DEFAULT_CASE
    """The load case that they belong to."""


class SelfWeightTable(ProjectTable):
    """`[self_weight]`."""

    case: Names = ()
    """The cases that it is added to. Left out with no combinations, it is added to all."""
    unit_weight: Annotated[UnitWeight, Field(gt=0)] = 25.0
    """The weight of the concrete."""
    factor: Annotated[Factor, Field(gt=0)] | None = None
    """The load factor, where there are no combinations."""
