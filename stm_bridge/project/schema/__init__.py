"""The keys of a project file."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from ...model.beam_options import BeamOptions
from ...model.check_options import CheckOptions
from ...model.detailing_options import DetailingOptions
from ...model.layout_options import LayoutOptions
from ...model.pile_cap import PileCap
from ...model.problem import OutputOptions
from ...model.quantities import Size
from ...model.stated_cage import StatedCage
from ...model.tendons import Tendon
from .geometry import FieldTable, GeometryTable
from .loads import CutForcesTable, LoadTable, SelfWeightTable, SupportTable
from .own_design import BarsTable, CaseModelTable, ModelTable
from .plates import PlateTable, SectionTable
from .table import Factor, ProjectTable, lower_case

FORMAT = 1


class DesignTable(ProjectTable):
    """`[design]`: the code and the materials."""

    code: Annotated[str, BeforeValidator(lower_case)] | None = None
    """`ec2`, `ec2-uk`, `ec2-2023`, `aci318-19`, `aashto`, `csa` or `schlaich`. Left out, it is `ec2`."""
    concrete: str | None = None
    """A class or a cylinder strength: "C35/45", "35 MPa" or "5000 psi". Left out, it is read from the file."""
    steel: str | None = None
    """Such as "B500B", "Grade 60" or "400W", which also sets the series of bars. Left out, it is the code's usual
    one.
    """
    cover: Size | None = None
    """The cover to the outermost bars. Left out, it is 30 mm."""


class Project(ProjectTable):
    """A whole project file."""

    format: Annotated[int, Field(ge=1, le=FORMAT)] = FORMAT
    """The version of this format."""
    name: str | None = None
    """The member's name, for the report and the drawing."""
    units: str | None = None
    """The units of bare numbers and of the results, such as "in,kip"."""
    design: DesignTable = Field(default_factory=DesignTable)
    """The code and the materials."""
    geometry: GeometryTable = Field(default_factory=GeometryTable)
    """The shape: from a drawing or a model, or typed."""
    field: FieldTable = Field(default_factory=FieldTable)
    """The FE export."""
    supports: tuple[SupportTable, ...] = ()
    """Up to 100 supports. With an export they may be left out."""
    loads: tuple[LoadTable, ...] = ()
    """The loads, on an edge or inside the concrete. With an export they may be left out."""
    cut_forces: tuple[CutForcesTable, ...] = ()
    """What the rest of the member applies to a cut."""
    self_weight: SelfWeightTable | None = None
    """The member's own weight. Left out, there is none."""
    combinations: dict[str, dict[str, Factor]] = Field(default_factory=dict)
    """The factor on each case, such as `ULS = { G = 1.35, Q = 1.5 }`. Each combination is designed."""
    model: ModelTable | None = None
    """Your own truss, in place of a generated one."""
    models: tuple[CaseModelTable, ...] = ()
    """A truss for each design case, as the editor saves it. For its case, it takes the place of `[model]`."""
    bars: tuple[BarsTable, ...] = ()
    """Your own bars. If any are given, they are all the bars, so list the mesh too."""
    pile_cap: PileCap | None = None
    """A cap on piles. `[geometry] thickness` is its depth."""
    plates: tuple[PlateTable, ...] = ()
    """From 2 to 50 plates in space, such as webs and flanges."""
    sections: tuple[SectionTable, ...] = ()
    """What the rest of the structure applies to all the plates' cuts together."""
    tendons: tuple[Tendon, ...] = ()
    """Post-tensioned tendons."""
    beam: BeamOptions | None = None
    """Design the middle of a long member as a beam."""
    layout: LayoutOptions = Field(default_factory=LayoutOptions)
    """Steer the generated truss."""
    checks: CheckOptions = Field(default_factory=CheckOptions)
    """Options of the checks."""
    detailing: DetailingOptions = Field(default_factory=DetailingOptions)
    """Options of the bars."""
    cage: StatedCage = Field(default_factory=StatedCage)
    """Your own base cage."""
    output: OutputOptions = Field(default_factory=OutputOptions)
    """What is written."""
