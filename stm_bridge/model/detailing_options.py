"""The engineer's say in the bars: the project file's `[detailing]`."""

from dataclasses import dataclass
from typing import Annotated

from annotated_types import MaxLen

from .. import limits
from .quantities import Size


@dataclass(frozen=True)
class DetailingOptions:
    """What the bars that are chosen may be."""

    sizes: Annotated[tuple[str | float, ...], MaxLen(limits.STATED_SIZES)] = ()
    """The only sizes to choose from, such as `[12, 16, 25]` or `["#4", "#8"]`. Left out, 8 to 40 mm of the steel's
    own series.
    """
    heads: bool = False
    """A tie's bars may have heads, where a straight end is too short."""
    stock_length: Size = 12_000.0
    """Longer bars are lapped."""
    aggregate: Size = 20.0
    """The largest stone, which sets the gap between bars."""
    welded_bars: bool = False
    """A tie's bars may end in a welded cross bar of their own size, as at the front of a corbel."""
