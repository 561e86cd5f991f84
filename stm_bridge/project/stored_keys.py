"""The keys under which each record of a problem is stored.

They are part of the released formats, and never change. Where an attribute is renamed, its key stays, and is written
`key=attribute`. An attribute that is added needs a key here, a default, and a new format number.
"""

from ..model.actions import Action, Load, Loading, SectionForces, Support
from ..model.beam_options import BeamOptions
from ..model.cage import BarSet
from ..model.check_options import CheckOptions
from ..model.detailing_options import DetailingOptions
from ..model.layout_options import LayoutOptions
from ..model.materials import BarSize, Concrete, Steel
from ..model.notes import Note
from ..model.pile_cap import CapLoad, Column, PileCap
from ..model.problem import InputFile, OutputOptions, Problem
from ..model.region import Frame, Host, Region, ThicknessZone
from ..model.stated_cage import CageZone, StatedCage
from ..model.structure import Plate, SectionLoad, Structure
from ..model.tendons import Tendon
from ..model.truss import Member, Node, Share, Sketch

PROBLEM_KEYS: dict[type, str] = {
    Problem: "name region code concrete steel cover loading fields sketches bars layout checks detailing cage"
    " output inputs notes structure tendons beam pile_cap earlier",
    Region: "outline thickness openings cuts frame host floors zones",
    ThicknessZone: "outline thickness offset",
    Frame: "origin x_axis y_axis",
    Host: "format path element mm_per_unit thin_edges",
    Concrete: "name f_ck",
    Steel: "name f_yk series e_s",
    Loading: "supports loads sections body_forces combinations factored point_bearing",
    Support: "name start end fix clamped breadth assumed stiffness settlement joint",
    Load: "case action",
    Action: "name start end force kind breadth round assumed smeared",
    SectionForces: "case start end normal shear moment",
    Sketch: "nodes members case",
    Node: "id position force shares body_share lever",
    Share: "action start end",
    Member: "id start end force width",
    BarSet: "mark size role corners mandrels offsets serves heads cross_bars",
    BarSize: "name diameter area",
    LayoutOptions: "tie_lines forbidden_tie_lines tie_zones forbidden_tie_zones inclined_bars least_angle simplicity"
    " alternatives tie_levels keep_out choose start_from",
    CheckOptions: "parameters reinforced_struts_at_node_limit effective_height buckling_designed_elsewhere"
    " service_ratio crack_width deflection confined_nodes concrete_ties cracked_sections steel_hardening",
    DetailingOptions: "sizes heads stock_length aggregate welded_bars",
    StatedCage: "mesh links legs top bottom column additions zones",
    CageZone: "x y part mesh links legs top bottom column",
    OutputOptions: "units extra ifc_schema ifc_bars drawing_number revision author force_flow",
    InputFile: "path checksum",
    Note: "kind text prominent lasting",
    Structure: "plates sections",
    Plate: "name region loading",
    SectionLoad: "case at force moment",
    Tendon: "profile force area strength plate bonded name curved breadth duct jacked friction wobble losses factor"
    " factors transfer",
    BeamOptions: "angle price_ratio linear_within",
    PileCap: "piles pile_size columns loads pile_shape overhang tie_height bottom_cover deviation capacity"
    " tension_capacity",
    Column: "size at name",
    CapLoad: "force moment case column weight",
}
