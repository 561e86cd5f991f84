"""What all the tables of a project file share."""

from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from ... import limits

# Past this, a factor is a slip: even one on a unit load is less.
_LARGEST_FACTOR = 1e6


def lower_case(value: object) -> object:
    """For a word that may be typed in any letter case."""
    return value.strip().lower() if isinstance(value, str) else value


def _as_list(value: object) -> object:
    return [value] if isinstance(value, str) else value


Names = Annotated[tuple[str, ...], BeforeValidator(_as_list)]
Factor = Annotated[float, Field(strict=True, ge=-_LARGEST_FACTOR, le=_LARGEST_FACTOR)]


class ProjectTable(BaseModel):
    """A table of the project file, which takes no key that it does not know."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
        str_max_length=limits.TEXT_LETTERS,
    )
