"""The values that `[checks.parameters]` may take."""

from collections.abc import Mapping
from typing import NamedTuple

from ..errors import InputError

_PLACE, _KEY = "[checks.parameters]", ("checks", "parameters")


class Parameter(NamedTuple):
    """A value open to override. Its range suits a national annex and unit safety factors; past it lies a slip."""

    default: float
    low: float
    high: float


Parameters = Mapping[str, Parameter]


def amended(parameters: Parameters, *, without: tuple[str, ...] = (), **defaults: float) -> dict[str, Parameter]:
    """Another edition's parameters, less some, and with other defaults for others."""
    changed = {name: parameters[name]._replace(default=value) for name, value in defaults.items()}
    return {name: parameter for name, parameter in {**parameters, **changed}.items() if name not in without}


def overridden(parameters: Parameters, overrides: Mapping[str, float], title: str) -> dict[str, float]:
    """A code's values with the engineer's own; refuses an unknown name and a value out of range."""
    for name, value in overrides.items():
        if name not in parameters:
            known = ", ".join(f"{key} ({parameter.default:g})" for key, parameter in parameters.items())
            raise InputError(
                f'"{name}" is not a parameter of {title}', remedy=f"Its parameters are {known}.", place=_PLACE, key=_KEY
            )
        default, low, high = parameters[name]
        if not low <= value <= high:
            raise InputError(
                f"{name} = {value:g} is not plausible: the code's own value is {default:g}",
                remedy=f"Give a value from {low:g} to {high:g}.",
                place=_PLACE,
                key=_KEY,
            )
    return {name: overrides.get(name, parameter.default) for name, parameter in parameters.items()}
