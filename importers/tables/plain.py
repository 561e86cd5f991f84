"""The plain Nodes, Elements and Stresses layout, and the user's own mapping of any other table's columns onto it."""

from collections.abc import Mapping
from dataclasses import replace
from difflib import get_close_matches

from stm_bridge.errors import InputError

from .dialect import BOTTOM, CORNERS, FORCES, IN_SPACE, MOMENTS, STRESSES, TOP, Dialect, TableLayout, named, numbered

MAPPED = "mapped"
PLACES = {
    "node": "Node|Node ID|Node No|Node Number|Node Label|Joint|Knoten|Knoop|Noeud|Nœud|Nodo|Węzeł|Wêze³",
    "element": "Element|Elem|Element ID|Element No|Element Number|Element Label|FE",
    "x": "x|Global X|X Coord|X Coordinate|X Location|Coord X",
    "y": "y|Global Y|Y Coord|Y Coordinate|Y Location|Coord Y",
    "z": "z|Global Z|Z Coord|Z Coordinate|Z Location|Coord Z",
    "case": "Case|Load Case|Output Case|Combination|Load Combination|Combo|LC|Lastfall",
}
_COLUMNS = (
    PLACES
    | {
        "id": "ID|No|Nr|Number|Label",
        "point": "Point|Gauss Point|Int Pt|Integration Point|GP|IP",
        "surface": "Surface|Wall|Panel",
        "storey": "Storey|Story|Level",
        "section": "Section|Property",
        "thickness": "Thickness|Thick|Dicke|Grubość|Gruboœæ|Épaisseur",
        "case_type": "Case Type",
        "step": "Step",
        "face": "Face|Layer",
        "szz": "szz|sz|s33",
        "syz": "syz|tyz|s23",
        "szx": "szx|sxz|tzx|txz|s13",
        "s1": "s1|smax",
        "s2": "s2|smin",
        "n1": "n1|nmax",
        "n2": "n2|nmin",
        "angle": "Angle|alpha|theta|θ",
    }
    | numbered(CORNERS, "Node", "N", "Joint")
    | named(STRESSES, "sxx syy sxy", "sx sy txy", "s11 s22 s12")
    | named(TOP, "sxxTop syyTop sxyTop")
    | named(BOTTOM, "sxxBottom syyBottom sxyBottom", "sxxBot syyBot sxyBot")
    | named(FORCES, "nxx nyy nxy", "nx ny nxy")
    | named(MOMENTS, "mxx myy mxy", "mx my mxy")
)
_VALUES = {*FORCES, *MOMENTS, *IN_SPACE, *TOP, *BOTTOM, "s1", "s2", "n1", "n2"}
PLAIN = Dialect(
    "plain",
    "Give tables of Nodes (Node, x, y), Elements (Element, Node 1, Node 2, ...) and Stresses (Element, Case, sxx, syy, "
    "sxy), with each unit in its header.",
    (TableLayout(_COLUMNS),),
    z_axis="any",
    shows_combinations=False,
)


def mapped(columns: Mapping[str, str]) -> Dialect:
    """The plain layout under the user's headers. A header may start with a minus, which reverses its values."""
    for role in columns:
        if role not in _COLUMNS:
            near = get_close_matches(role.lower(), _COLUMNS, 1)
            raise InputError(
                f'[field.columns] has no quantity "{role}"',
                remedy=f'Did you mean "{near[0]}"?' if near else f"The quantities are: {', '.join(_COLUMNS)}.",
                key=("field", "columns"),
            )
    own = TableLayout({role: header.strip().removeprefix("-") for role, header in columns.items()})
    taken = {name for names in own.headers.values() for name in names}
    headers = {
        role: "|".join(name for name in names if name not in taken)
        for role, names in PLAIN.layouts[0].headers.items()
        # A mapped stress is never outranked by another column that happens to have a plain name.
        if not (role in _VALUES and _VALUES & set(columns))
    }
    for role, header in own.columns.items():
        headers[role] = f"{header}|{headers[role]}" if headers.get(role) else header
    return replace(
        PLAIN, name=MAPPED, layouts=(TableLayout({role: names for role, names in headers.items() if names}),)
    )
