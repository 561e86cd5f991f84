"""The tables that give a member's shape and its FE export."""

from typing import Annotated

from pydantic import AliasChoices, Field, StrictBool

from ...model.quantities import (
    Direction3,
    Length,
    Point,
    Point3,
    Ring,
    Segment,
    Size,
)
from ...model.region import ThicknessZone
from .table import Names, ProjectTable


class RoundOpeningTable(ProjectTable):
    """A round opening."""

    centre: Point = Field(validation_alias=AliasChoices("centre", "center"))
    """Its centre."""
    diameter: Size
    """Its diameter."""


class FrameTable(ProjectTable):
    """Where a typed outline stands in a building."""

    origin: Point3
    """Where the outline's point [0, 0] lies, on the mid-plane."""
    x_axis: Direction3
    """The direction of the outline's x."""
    y_axis: Direction3
    """The direction of the outline's y, which is taken as up."""


class Selecting(ProjectTable):
    """The keys that choose one part of a file that holds many."""

    element: str | None = None
    """The name of one wall in a file of many. `stm-bridge inspect` lists them."""
    section: str | None = None
    """Choose the wall by its section."""
    storey: str | None = None
    """Choose the wall by its storey."""
    pier: str | None = None
    """Choose the wall by its pier or spandrel label."""
    plane: str | None = None
    """Choose the wall by its plane."""
    units: str | None = None
    """The units of a file that states none, such as "mm,N" or "in,lb"."""

    @property
    def labels(self) -> dict[str, str]:
        given = {"name": self.element, "section": self.section, "storey": self.storey, "plane": self.plane}
        given["pier"] = self.pier
        return {key: value for key, value in given.items() if value}


class GeometryTable(Selecting):
    """`[geometry]`: a drawing or model, or a typed outline."""

    file: str | None = None
    """A DXF, IFC or SAF file. None is needed where the export has a mesh."""
    layer: str | None = None
    """The DXF layer that holds the outline."""
    unit: str | None = None
    """The length unit of a DXF whose own is wrong."""
    layers: dict[str, str] = Field(default_factory=dict)
    """The DXF layers of loads, supports and the like, where they have other names than ours."""
    outline: Ring = ()
    """The corners in order, in place of a file. A door is a notch in it."""
    frame: FrameTable | None = None
    """Where a typed outline stands, so that the IFC file and a host program get the bars in place."""
    openings: tuple[Ring, ...] = ()
    """The corners of each opening."""
    round_openings: tuple[RoundOpeningTable, ...] = ()
    """The round openings."""
    thickness: Size | None = None
    """The thickness. It overrides the file's, with a warning where they differ."""
    cuts: tuple[Segment, ...] = ()
    """Up to 500 edges past which the member goes on, each by its two ends. They have no cover, and bars run through."""
    floors: tuple[Length, ...] = ()
    """Up to 200 levels at which a slab holds the wall out of its plane, and a pour ends."""
    zones: tuple[ThicknessZone, ...] = ()
    """Up to 200 parts of another thickness, such as pilasters and flanges. A later zone overrides an earlier."""


class FieldTable(Selecting):
    """`[field]`: the FE export."""

    files: Names = ()
    """The files of the FE export. With none, stm-bridge solves the region itself."""
    up: Annotated[str, Field(pattern=r"^[-+]?[XYZxyz]$")] | None = None
    """The global direction that is up. Left out, it is "+Z", or "+Y" for a model in the XY plane."""
    origin: Point3 | None = None
    """The region's origin in the export's coordinates, where it cannot be found."""
    scale: Annotated[float, Field(gt=0)] | None = None
    """For stress crosses in a DXF: the mm of line for one MPa."""
    columns: dict[str, str] = Field(default_factory=dict)
    """The headers of a table in a layout that is not recognised."""
    cases: Names = ()
    """Read only these cases."""
    factored: StrictBool = False
    """Declares that cases which the export shows as unfactored are design values."""
    bearing: Size | None = None
    """The bearing length of a force that stands on one mesh node."""
