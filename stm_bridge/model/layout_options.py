"""The engineer's say in a generated model: the project file's `[layout]`."""

from dataclasses import dataclass
from typing import Annotated

from annotated_types import Interval, MaxLen

from .. import limits
from .quantities import Length, Ring, Segment

# Each line, level and zone adds rows to every step of the search.
_FEW = MaxLen(limits.LAYOUT_WISHES)


@dataclass(frozen=True)
class LayoutOptions:
    """Wishes for the model. One that no sound model meets is reported beside the verdict."""

    tie_lines: Annotated[tuple[Segment, ...], _FEW] = ()
    """Up to 50 lines, each given by its two ends. A tie passes through the middle of each."""
    forbidden_tie_lines: Annotated[tuple[Segment, ...], _FEW] = ()
    """Up to 50 lines that no tie runs along, as beside a joint. Ties may cross them."""
    tie_zones: Annotated[tuple[Ring, ...], _FEW] = ()
    """Up to 50 polygons. A tie passes through each, the long way."""
    forbidden_tie_zones: Annotated[tuple[Ring, ...], _FEW] = ()
    """Up to 50 polygons that no tie enters. Struts, mesh and anchorages still may."""
    inclined_bars: bool = True
    """With false, every tie is level, plumb, or parallel to one of your tie lines."""
    least_angle: Annotated[float, Interval(ge=10, le=45)] = 25.0
    """The least angle between a strut and a tie, in degrees."""
    simplicity: Annotated[float, Interval(ge=0, le=1)] = 0.5
    """Towards 0 the model is lighter in steel, and towards 1 it has fewer members."""
    alternatives: Annotated[int, Interval(ge=0, le=5)] = 0
    """How many other layouts the report shows."""
    tie_levels: Annotated[tuple[Length, ...], _FEW] = ()
    """Up to 50 heights. A level tie lies at each, as long as the loads need it."""
    keep_out: Annotated[tuple[Ring, ...], _FEW] = ()
    """Up to 50 polygons that no strut or tie enters, such as the place of a future opening."""
    choose: Annotated[int, Interval(ge=0, le=5)] = 0
    """The number of the alternative to design, with `alternatives` left as it was. 0 is the first model."""
    start_from: str = ""
    """The design.xlsx or design.dxf of an earlier design, whose models are fitted to the new loads."""

    def __post_init__(self) -> None:
        if self.choose > self.alternatives:
            raise ValueError(f"choose = {self.choose} needs the same `alternatives` as the run that showed it")
