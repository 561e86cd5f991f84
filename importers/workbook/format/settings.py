"""The rows of the sheet Project."""

from dataclasses import dataclass
from operator import attrgetter

from stm_bridge import codes
from stm_bridge.model.materials import Concrete, Steel
from stm_bridge.model.problem import OutputOptions, Problem
from stm_bridge.model.region import Region
from stm_bridge.units import MM_PER, UnitSystem

from .table import SheetColumn, Value, cell_text

_CONCRETES = ("C25/30", "C28/35", "C30/37", "C32/40", "C35/45", "C40/50", "C45/55", "C50/60", "4000 psi", "5000 psi")
_US_COVER_MM = 1.5 * MM_PER["in"]
_STEELS = ("B500A", "B500B", "B500C", "Grade 60", "Grade 80", "400W", "500W")


@dataclass(frozen=True)
class SettingRow:
    """A row, and the dotted path of its value in a `Problem`; or, for a file to be read, its key in a project file."""

    path: str
    column: SheetColumn

    def value_in(self, problem: Problem) -> Value:
        value = attrgetter(self.path)(problem)
        if isinstance(value, Concrete | Steel):
            value = value.name
        if isinstance(value, tuple):
            value = ", ".join(map(cell_text, value))
        return None if value == "" or (self.column.positive and not value) else value


def blank_problem(system: UnitSystem = "SI") -> Problem:
    """What a blank workbook shows. A name or size that is empty here has to be filled in."""
    code = codes.DEFAULT_NAMES[system]
    edition = codes.edition_named(code)
    steel, cover = edition.default_steel, _US_COVER_MM if system == "US" else edition.default_cover
    output = OutputOptions(units=system)
    return Problem("", Region((), 0.0), code, Concrete("", 0.0), codes.steel_named(steel), cover, output=output)


def _size(path: str, name: str, help: str, *, required: bool = False) -> SettingRow:
    return SettingRow(path, SheetColumn(name, "number", "mm", help, required, positive=True))


def _flag(path: str, name: str, help: str) -> SettingRow:
    return SettingRow(path, SheetColumn(name, "flag", help=help))


def _text(path: str, name: str, help: str, *choices: str) -> SettingRow:
    return SettingRow(path, SheetColumn(name, help=help, choices=choices))


THICKNESS = _size("region.thickness", "thickness", "Of the concrete.", required=True)
SETTINGS = (
    _text("name", "name", "The title of the report and the drawing."),
    SettingRow("code", SheetColumn("code", help="The design code.", required=True, choices=codes.NAMES)),
    SettingRow(
        "concrete",
        SheetColumn(
            "concrete", help="A class, or a cylinder strength with its unit.", required=True, suggestions=_CONCRETES
        ),
    ),
    SettingRow(
        "steel",
        SheetColumn("steel", help="A grade, or a yield strength with its unit.", required=True, suggestions=_STEELS),
    ),
    THICKNESS,
    _size("cover", "cover", "To the outermost bars.", required=True),
    _flag(
        "checks.reinforced_struts_at_node_limit",
        "reinforced struts at node limit",
        "A strut with bursting steel may work up to its node's limit. This is advice, not the standard.",
    ),
    _flag("checks.confined_nodes", "confined nodes", "Links through the thickness confine each bearing."),
    _flag("checks.cracked_sections", "cracked sections", "Also check the bars on cracks from re-entrant corners."),
    _flag("checks.steel_hardening", "steel hardening", "Eurocodes: bars harden past yield in the stress field."),
    _text(
        "checks.concrete_ties", "concrete ties", "Ties that have no bars, with commas between, if the code allows it."
    ),
    _text("region.floors", "floors", "Levels at which a slab holds the wall, in mm, with commas between."),
    _size("checks.effective_height", "effective height", "For the slenderness check."),
    _flag("checks.buckling_designed_elsewhere", "buckling designed elsewhere", "Lets a slender wall pass."),
    SettingRow(
        "checks.service_ratio", SheetColumn("service ratio", "number", help="The service load over the design load.")
    ),
    _size("checks.crack_width", "crack width", "The limit under the service load."),
    _size("checks.deflection", "deflection", "The limit under the service load."),
    _text("detailing.sizes", "bar sizes", "The only sizes to choose from, with commas between. Blank for any."),
    _flag("detailing.heads", "headed bars", "Bars may have heads."),
    _flag("detailing.welded_bars", "welded cross bars", "Bars may end in a welded cross bar."),
    _size("detailing.stock_length", "stock length", "Longer bars are lapped."),
    _size("detailing.aggregate", "aggregate", "The largest stone."),
    _text("cage.mesh", "stated mesh", "On each face, each way, such as H12-200. It is used when bars are chosen."),
    _text("cage.links", "stated links", "Such as H10-150."),
    SettingRow("cage.legs", SheetColumn("stated legs", "count", help="Of each link, through the thickness.")),
    _text("cage.top", "stated top bars", "Such as 4H20."),
    _text("cage.bottom", "stated bottom bars", "Such as 4H25."),
    _text("cage.column", "stated column bars", "Along each of a column's two sides."),
    _flag("cage.additions", "bars may be added", "To the stated cage, where it is short."),
    _flag("layout.inclined_bars", "inclined bars", "A model that is made for you may have inclined ties."),
    SettingRow(
        "layout.least_angle", SheetColumn("least angle", "number", help="Between a strut and a tie, in degrees.")
    ),
    SettingRow(
        "layout.simplicity", SheetColumn("simplicity", "number", help="From 0 (least steel) to 1 (fewest members).")
    ),
    SettingRow(
        "layout.alternatives", SheetColumn("alternatives", "count", help="How many other layouts to show, up to 5.")
    ),
    _text("output.units", "units of results", "Cells are always read in the unit that stands by them.", "SI", "US"),
    _text("output.drawing_number", "drawing number", "For the title block."),
    _text("output.revision", "revision", "For the title block."),
    _text("output.author", "author", "For the title block."),
    _text("output.ifc_schema", "IFC schema", "Of design.ifc.", "IFC2X3", "IFC4", "IFC4X3"),
    _text("output.extra", "extra outputs", "Such as pdf, with commas between."),
)
# Only a blank workbook has these: a result holds all that it needs.
FILE_SETTINGS = (
    _text("geometry.file", "geometry file", "A DXF or IFC file, in place of the sheet Region; relative to this file."),
    _text("geometry.layer", "layer", "The layer of the outline in a DXF file."),
    _text("geometry.element", "element", "The name of the wall, in a file that holds several."),
    _text("field.files", "FE export", "Its files, with semicolons between. Blank to have the region solved here."),
    _text("field.units", "units of the export", 'For files that state none: a length and a force, such as "mm,N".'),
    _flag("field.factored", "export is factored", "Its cases are design values, though it does not show it."),
)
