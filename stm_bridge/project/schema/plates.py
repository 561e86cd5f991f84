"""The tables of a structure of several plates."""

from pydantic import Field

from ...model.actions import DEFAULT_CASE
from ...model.quantities import (
    Direction3,
    Force,
    Moment,
    Point3,
    Ring,
    Segment,
    Size,
)
from ...model.structure import Axis
from .loads import LoadTable, SupportTable
from .table import ProjectTable


class PlateTable(ProjectTable):
    """One of `[[plates]]`, in its own axes."""

    name: str
    """Its name, and that of its folder of results."""
    origin: Point3
    """Its origin, on its mid-plane."""
    x_axis: Direction3
    """The global direction of its x axis."""
    y_axis: Direction3
    """The global direction of its y axis."""
    outline: Ring
    """Its corners, through to the far face of the plates that it meets."""
    thickness: Size
    """Its thickness."""
    openings: tuple[Ring, ...] = ()
    """The corners of each opening."""
    cuts: tuple[Segment, ...] = ()
    """Edges past which it goes on."""
    supports: tuple[SupportTable, ...] = ()
    """As `[[supports]]`, in its own axes."""
    loads: tuple[LoadTable, ...] = ()
    """As `[[loads]]`, in its own axes."""


class SectionTable(ProjectTable):
    """One of `[[sections]]`: the forces on all the plates' cuts together."""

    at: Point3
    """The point that the moments are about."""
    force: dict[Axis, Force] = Field(default_factory=dict)
    """By global axis, such as `{ z = -1200 }`. A component that is left out is whatever balances."""
    moment: dict[Axis, Moment] = Field(default_factory=dict)
    """By global axis, likewise."""
    case: str = DEFAULT_CASE
    """The load case that they belong to."""
