"""The units of a model: each kind of quantity has its own."""

import math

import ifcopenshell.util.unit

from stm_bridge.errors import InputError
from stm_bridge.units import MM_PER, Units

from .files import Entity, Model, Opened


def in_si(model: Model, kind: str) -> float | None:
    """The size of the project's unit of `kind` (such as "AREAUNIT") in m, kg, N and radians; None if it has none."""
    assignment = model.by_type("IfcProject")[0].UnitsInContext
    units = assignment.Units if assignment else ()
    return next((_size(unit) for unit in units if getattr(unit, "UnitType", None) == kind), None)


def mm_per_unit(opened: Opened, given: Units | None) -> float:
    """The model's unit of length, or the user's where it states none."""
    metres = in_si(opened.model, "LENGTHUNIT")
    if metres:
        return metres * 1000
    if given is None:
        remedy = 'Give its units, such as --units "mm,N".'
        raise InputError("the model states no unit of length", remedy=remedy, file=opened.path, key=("field", "units"))
    return MM_PER[given.length]


def _size(unit: Entity) -> float:
    if unit.is_a("IfcDerivedUnit"):
        return float(math.prod(_size(element.Unit) ** element.Exponent for element in unit.Elements))
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        return float(factor.ValueComponent.wrappedValue * _size(factor.UnitComponent))
    if not unit.is_a("IfcSIUnit"):
        return 0.0
    power = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1)
    size = ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix) ** power
    return float(size / 1000 if unit.Name == "GRAM" else size)
