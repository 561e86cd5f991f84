"""The tables of the engineer's own truss and bars."""

from typing import Annotated

from pydantic import Field, StrictBool

from ...model.quantities import (
    Force,
    Length,
    Point3,
    Position,
    Size,
)
from .table import Names, ProjectTable


class ModelTable(ProjectTable):
    """`[model]`: the engineer's own truss."""

    nodes: dict[str, Annotated[Position, Field(min_length=2, max_length=3)]]
    """The x and y of each node, by its name. A pile cap's have a z too."""
    members: tuple[tuple[str, str], ...]
    """The two nodes of each member."""
    widths: dict[str, Size] = Field(default_factory=dict)
    """The band that a tie's bars are spread over, by its name, such as "A-B"."""


class CaseModelTable(ProjectTable):
    """One of `[[models]]`: the truss of one design case, whole, as the editor saves it."""

    case: str
    """The design case that it is for."""
    members: tuple[tuple[str, str, str], ...]
    """The two nodes of each member, and then its name."""
    nodes: dict[str, Annotated[Position, Field(min_length=2, max_length=3)]]
    """The x and y of each node, by its name. A pile cap's have a z too."""
    widths: dict[str, Size] = Field(default_factory=dict)
    """The band that a tie's bars are spread over, by its name."""
    forces: dict[str, Force] = Field(default_factory=dict)
    """Each member's force in an earlier solution. An indeterminate truss keeps as near to these as balance allows."""
    shares: dict[str, tuple[tuple[str, float, float], ...]] = Field(default_factory=dict)
    """For a node, each load or reaction that it takes, and the two fractions of its length between which it does."""
    weights: dict[str, float] = Field(default_factory=dict)
    """The share of the member's own weight that each node takes."""
    levers: dict[str, str] = Field(default_factory=dict)
    """For a node off its load's line of action, the node with which it takes the moment of moving that load."""


class BarsTable(ProjectTable):
    """One of `[[bars]]`: rows of like bars."""

    size: str
    """The bar's size, such as 20 or "#6"."""
    corners: Annotated[tuple[Point3, ...], Field(min_length=2)]
    """Up to 200 corners of its centre line, in x, y and z."""
    role: str = "tie"
    """One of "tie", "link", "mesh", "trim" or a word of your own."""
    mark: str | None = None
    """Its mark in the schedule."""
    mandrel: Size | None = None
    """The diameter that it is bent round. Left out, it is the code's least."""
    count: Annotated[int, Field(ge=1, le=10_000)] = 1
    """The number of bars in a row."""
    step: Point3 = (0.0, 0.0, 0.0)
    """From one bar of a row to the next."""
    rows: Annotated[int, Field(ge=1, le=100)] = 1
    """The number of rows."""
    row_step: Point3 = (0.0, 0.0, 0.0)
    """From one row to the next."""
    heads: tuple[StrictBool, StrictBool] = (False, False)
    """Whether each end has a head."""
    offsets: tuple[Point3, ...] = ()
    """For bars that are not evenly spaced: how far each is from the first. `count` and `rows` repeat them all."""
    mandrels: tuple[Size, ...] = ()
    """The mandrel of each bend, where they differ."""
    cross_bars: tuple[Length, Length] = (0.0, 0.0)
    """The diameter of a welded cross bar at each end, or 0 for none."""
    serves: Names = ()
    """The ties that the bars are labelled with. No check relies on it."""
