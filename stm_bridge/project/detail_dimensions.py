"""The dimensions of a standard detail, as a user gives them."""

from collections.abc import Mapping
from inspect import signature

from .. import units
from ..errors import InputError
from ..model.quantities import Measured
from .details import DETAILS, Detail

# All others are lengths, and None is for a count.
_KINDS = {
    "load": units.FORCE,
    "pull": units.FORCE,
    "moment": units.MOMENT,
    "line_load": units.LINE_LOAD,
    "girders": None,
    "piles": None,
}
_MAY_BE_ZERO = {"pull", "eccentricity", "overhang", "position", "opening_width", "opening_height"}


def kind_of_dimension(key: str) -> units.Dimension | None:
    """None for a count."""
    return _KINDS.get(key, units.LENGTH)


def is_in_range(key: str, value: float) -> bool:
    """Whether it is positive, or a zero that leaves something out."""
    return value > 0 or (value == 0 and key in _MAY_BE_ZERO)


def detail_of(name: str, dimensions: Mapping[str, float]) -> Detail:
    """The detail with these dimensions; a refusal lists them all, since some may be examples."""
    try:
        return DETAILS[name](**dimensions)
    except InputError as error:
        error.remedy += f" In mm and kN, they are now: {described(dimensions)}"
        raise


def described(dimensions: Mapping[str, float]) -> str:
    """As they would be given to `--set`."""
    return " ".join(f"{key}={value:g}" for key, value in dimensions.items())


def dimensions_of(name: str, given: Mapping[str, object]) -> dict[str, float]:
    """Every dimension of a detail: those given, with or without a unit, and examples for the rest."""
    if name not in DETAILS:
        raise InputError(f'there is no standard detail "{name}"', remedy=f"The details are: {', '.join(DETAILS)}.")
    values = {key: float(parameter.default) for key, parameter in signature(DETAILS[name]).parameters.items()}
    for key, value in given.items():
        if key not in values:
            raise InputError(f'{name} has no dimension "{key}"', remedy=f"It has: {', '.join(values)}.")
        try:
            values[key] = Measured(kind).read(value) if (kind := kind_of_dimension(key)) else _count(value)
        except ValueError as error:
            raise InputError(f"{key}: {error}", remedy="Give it in mm, kN or kNm, or with its unit.") from error
        if not is_in_range(key, values[key]):
            raise InputError(f"{key} must be positive", remedy="Change it with --set NAME=VALUE.")
    return values


def _count(value: object) -> float:
    if not str(value).strip().isdecimal():
        raise ValueError(f"{value!r} is not a whole number")
    return float(str(value))
