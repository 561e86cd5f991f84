"""The base cage in figures, before any bar is placed: the size and spacing of the mesh, and each part's links."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..geometry.limbs import Limb
from ..model.materials import BarSize
from ..rebar.parts import MemberPart
from ..truss.sizing.tie_bands import MeshChoice
from .least_mesh import LeastMesh
from .stated import StatedBars


@dataclass(frozen=True)
class PartLinks:
    """A part has links of the size of its `mesh`, and `division` of them to each spacing of that.

    Their legs are at most `across` apart through the thickness, in sets at most `along` apart. The links of a beam
    or a column `enclose` all the bars along it; a corbel's loops may lie outside its links.
    """

    part: MemberPart
    mesh: MeshChoice
    division: int
    along: float
    across: float
    enclose: bool


@dataclass(frozen=True)
class CagePlan:
    """`mesh` has the level bars and the plumb ones, of which those along the axis `outer` lie outermost.

    `link` is the largest bar of that layer, and `corner_bar` runs along parts and openings. `mark_price` is the
    steel in kg that is worth spending to save a mark. `column_bars` are the corner bars of columns that need more.
    Bars along the axis `open_ended` have no U-bars, as in a column. A lone column's `shaft` lies between two x. The
    `sheathed` limbs have the links of a thicker piece round them, and need none of their own.
    """

    outer: int
    mesh: tuple[MeshChoice, MeshChoice]
    link: BarSize
    corner_bar: BarSize
    parts: tuple[PartLinks, ...]
    mark_price: float
    stated: StatedBars
    least: LeastMesh
    column_bars: Mapping[Limb, BarSize]
    open_ended: int | None
    shaft: tuple[float, float] | None
    sheathed: tuple[Limb, ...]
