"""Where the rows lie: on a mesh that other tables or the rows themselves give, or at loose points."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from stm_bridge.errors import InputError
from stm_bridge.files.results import CaseRows, Numbering, corners_and_midsides, grouped
from stm_bridge.model.quantities import Floats, Indices
from stm_bridge.model.stress import four_corners
from stm_bridge.units import Units

from .blocks import ResultBlock
from .dialect import CORNERS, Dialect
from .table import ResultTable

_NODE_COUNTS = (3, 4, 6, 8, 9)
_SAME_POINT_MM = 1.0
# Starts the label of an element that stands for an object of that name.
WHOLE_OBJECT = "object "
Connectivity = dict[str, list[str]]
# Corners in an order that encloses less than this share of the most that they can run across the quad.
_TWISTED = 0.5


@dataclass(frozen=True, eq=False)
class TableGeometry:
    """Nodes, any cells, and each block's rows on them. `keys` has the labels by which cells, or points, are known."""

    nodes: Floats
    cells: Indices | None
    midside: Indices | None
    keys: dict[str, list[str]]
    placed: list[tuple[ResultBlock, CaseRows]]


def geometry_of(
    tables: Sequence[ResultTable], blocks: list[ResultBlock], dialect: Dialect, unstated: Units | None
) -> TableGeometry:
    """The mesh where one can be had, else the points."""
    roles = set.intersection(*(set(block.labels) for block in blocks))
    own_points = all(block.points is not None for block in blocks)
    if not own_points and not roles & {"node", "element"}:
        raise blocks[0].table.error(
            "the results name no element, node or coordinates",
            "Add such a column, or map it under [field.columns].",
            key=("field", "columns"),
        )
    listed = _declared(tables, "element") if roles & {"node", "element"} else {}
    if not listed and roles >= {"node", "element"}:
        listed = _from_rows(blocks, _declared(tables, "surface"))
    nodes = _nodes(tables, blocks, unstated) if listed or not own_points else {}
    if not listed:
        return _loose(blocks, nodes, dialect)
    return _meshed(blocks, nodes, listed, dialect)


def _key(table: ResultTable, role: str) -> str | None:
    """The column that numbers a table's nodes or elements: it may be headed only "No."."""
    return role if table.has(role) else "id" if table.has("id") and role != "surface" else None


def _declared(tables: Sequence[ResultTable], role: str) -> Connectivity:
    found: Connectivity = {}
    for table in tables:
        key = _key(table, role)
        if key and table.has(*CORNERS[:3]) and not table.holds_results:
            corners = zip(*(table.labels(corner) for corner in CORNERS if table.has(corner)), strict=True)
            for row, (name, nodes) in enumerate(zip(table.labels(key), corners, strict=True)):
                own = [node for node in nodes if node not in ("", "-", "None")]
                if name and found.setdefault(name, own) != own and role == "element":
                    raise table.error(f"element {name} is listed twice, with different nodes", "Give one model.", row)
    return found


def _from_rows(blocks: list[ResultBlock], objects: Connectivity) -> Connectivity:
    """Elements from the nodes that their rows name. An object that is one element gives the true order of its nodes.

    An object with no rows is kept as an element with no results, so that it cannot pass for an opening.
    """
    seen: dict[str, dict[str, None]] = {}
    surfaces: dict[str, str] = {}
    for block in blocks:
        surfaces.update(zip(block.labels["element"], block.column("surface"), strict=True))
        for element, node in dict.fromkeys(zip(block.labels["element"], block.labels["node"], strict=True)):
            seen.setdefault(element, {}).update({node: None} if node else {})
    found = {}
    for element, nodes in seen.items():
        whole = objects.get(surfaces[element], [])
        found[element] = whole if whole and set(whole) >= set(nodes) else list(nodes)
    with_rows = set(surfaces.values())
    if "" not in with_rows:
        found |= {WHOLE_OBJECT + name: nodes for name, nodes in objects.items() if name not in with_rows}
    return found


def _nodes(tables: Sequence[ResultTable], blocks: list[ResultBlock], unstated: Units | None) -> dict[str, list[float]]:
    """Each node's coordinates, from the rows, then the tables of nodes, then the spare ones."""
    from_rows, found, spare = (dict[str, list[float]]() for _ in range(3))
    for block in blocks:
        if block.points is not None and "node" in block.labels:
            _add_nodes(from_rows, block.labels["node"], block.points, block.table)
    for table in tables:
        key = _key(table, "node")
        if key and table.has_coordinates and not table.holds_results and not table.has(*CORNERS[:3]):
            _add_nodes(spare if table.layout.spare else found, table.labels(key), table.coordinates(unstated), table)
    return spare | found | from_rows


def _add_nodes(found: dict[str, list[float]], names: list[str], points: Floats, table: ResultTable) -> None:
    for name, point in zip(names, points.tolist(), strict=True):
        known = found.setdefault(name, point) if name else point
        if known != point and max(abs(one - other) for one, other in zip(known, point, strict=True)) > _SAME_POINT_MM:
            raise table.error(f"node {name} is listed twice, at different points", "Give the tables of one model.")


def _meshed(
    blocks: list[ResultBlock], nodes: dict[str, list[float]], listed: Connectivity, dialect: Dialect
) -> TableGeometry:
    padding = {"0", "-1"} - set(nodes)
    listed = {name: [node for node in own if node not in padding] for name, own in listed.items()}
    blocks = [_by_element(block, listed) for block in blocks]
    used = {name for block in blocks for name in block.labels.get("element", ())}
    odd = next((name for name in listed if name in used and len(listed[name]) not in _NODE_COUNTS), None)
    if odd is not None:
        raise InputError(
            f"element {odd} has {len(listed[odd])} node(s), so it is no triangle or quad", remedy=dialect.export
        )
    listed = {
        name: own
        for name, own in listed.items()
        if name in used or (len(own) in _NODE_COUNTS and (not used or all(node in nodes for node in own)))
    }
    if not listed:
        raise InputError("the mesh holds no triangles or quads", remedy=dialect.export)
    node_numbers, element_numbers = (
        Numbering(nodes, "node", dialect.export),
        Numbering(listed, "element", dialect.export),
    )
    points = np.array(list(nodes.values()), float).reshape(-1, 3)
    cells, midside = corners_and_midsides(node_numbers.of_each(list(listed.values())))
    ordered = _untwisted(points, cells)
    if dialect.axes and (ordered != cells).any():
        raise InputError(
            "some elements' nodes are not in order round them, as in a sorted table, so their local axes are not known",
            remedy=f"Leave the rows in the order of the export. {dialect.export}",
        )
    placed = [
        (block, _result(block, _positions(block, "element", element_numbers), _positions(block, "node", node_numbers)))
        for block in blocks
    ]
    return TableGeometry(points, ordered, midside, {"element": list(listed)}, placed)


def _positions(block: ResultBlock, role: str, numbering: Numbering) -> Indices | None:
    blank = None if role == "node" and "element" in block.labels else ""
    return numbering.of(name or blank for name in block.labels[role]) if role in block.labels else None


def _by_element(block: ResultBlock, listed: Connectivity) -> ResultBlock:
    """Nodal rows of several surfaces, handed to each surface's own elements: a node on a joint has a row for each."""
    if "element" in block.labels or len(set(block.column("surface"))) < 2:
        return block
    surfaces_at: dict[str, set[str]] = {}
    for surface, node in zip(block.labels["surface"], block.labels["node"], strict=True):
        surfaces_at.setdefault(node, set()).add(surface)
    rows_at = grouped(zip(block.labels["surface"], block.labels["node"], strict=True))
    pairs = [
        (row, element)
        for element, nodes in listed.items()
        if len(nodes) in _NODE_COUNTS
        for surface in sorted(set.intersection(*(surfaces_at.get(node, set()) for node in nodes)))[:1]
        for node in nodes
        for row in rows_at[surface, node].tolist()
    ]
    taken = block.taken([row for row, _ in pairs])
    return replace(taken, labels={**taken.labels, "element": [element for _, element in pairs]})


def _untwisted(nodes: Floats, cells: Indices) -> Indices:
    """Rows that were sorted by node give a quad's corners across it; of the three orders, the true one is largest."""
    orders = np.array([(0, 1, 2, 3), (0, 1, 3, 2), (0, 2, 1, 3)])
    corners = nodes[four_corners(cells)[:, orders]]
    area = np.linalg.norm(np.cross(corners[:, :, 2] - corners[:, :, 0], corners[:, :, 3] - corners[:, :, 1]), axis=-1)
    twisted = (cells[:, 3] >= 0) & (area[:, 0] < _TWISTED * area.max(axis=1))
    return np.take_along_axis(cells, orders[np.where(twisted, area.argmax(axis=1), 0)], axis=1)


def _loose(blocks: list[ResultBlock], nodes: dict[str, list[float]], dialect: Dialect) -> TableGeometry:
    """A point for each place that the rows name; surfaces that meet each keep their own."""
    numbering, listed = Numbering(nodes, "node", dialect.export), np.array(list(nodes.values())).reshape(-1, 3)
    places: dict[tuple[str, str, str, str, float, float, float], int] = {}
    placed = []
    for block in blocks:
        if block.points is None and "node" not in block.labels:
            raise block.table.error("the results are at elements, but no table lists their nodes", dialect.export)
        points = listed[numbering.of(block.labels["node"])] if block.points is None else block.points
        keys = zip(*map(block.column, ("surface", "element", "node", "point")), *points.T.tolist(), strict=True)
        positions = np.array([places.setdefault(key, len(places)) for key in keys], np.int64)
        placed.append((block, _result(block, None, positions)))
    keys_by_role = {"surface": [place[0] for place in places], "element": [place[1] for place in places]}
    return TableGeometry(np.array([place[4:] for place in places], float), None, None, keys_by_role, placed)


def _result(block: ResultBlock, element: Indices | None, node: Indices | None) -> CaseRows:
    point = np.unique(block.labels["point"], return_inverse=True)[1] if "point" in block.labels else None
    if point is None and node is None and block.points is not None:
        point = np.unique(block.points, axis=0, return_inverse=True)[1]
    return CaseRows(
        "", block.values, element, node, point, block.face, block.per_length, block.moments, shears=block.shears
    )
