"""From the lines of a layer to closed loops, and from loops to outlines with openings."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from stm_bridge import limits
from stm_bridge.model.quantities import Floats, Point, Segment

from .drafting import lines_across, notch_of
from .figures import Figure
from .plane import Plane, first_near, point

DRAWN = ("line", "circle", "hatch")
_SNAP_OVER_SIZE, _MOST_SNAP_MM = 1e-3, 5.0
# Gaps below this are rounding, and not worth a note.
_ROUNDING_MM = 0.01
# A chain is meant as a loop if this little of its perimeter is missing: in one gap, or in several.
_ONE_GAP, _SEVERAL_GAPS = 0.45, 0.2
_SAME_AREA, _WHOLE = 0.01, 0.999
# A piece with less than this share of an area is a speck that rounding has left.
_SPECK = 1e-6
# Lines that run this little past a corner are only untrimmed.
_OVERSHOOT = 0.1
_SEGMENTS_AT_ONCE = 100
# Crossings are rounded to this, as the lines are, so that they meet exactly.
_GRID_MM = 1e-6


@dataclass(frozen=True)
class Loop:
    """A ring as an area. `gap` is where it is open, and `crossing` where it crosses itself.

    `divided` marks one that loose lines cut into several areas, which may or may not all be concrete. `notch`
    marks one that is closed only by the outline that it stands on.
    """

    area: shapely.Polygon
    gap: Segment | None = None
    crossing: Point | None = None
    divided: bool = False
    notch: bool = False


@dataclass(frozen=True)
class Loops:
    """The loops, each small gap that was closed, the lines that belong to no loop, and those of a grid."""

    loops: list[Loop]
    closed_gaps: list[Segment]
    strays: list[shapely.LineString]
    grid: list[shapely.LineString] = field(default_factory=list)


@dataclass
class Shape:
    """An outline, the loops that are cut out of it, and those of other shapes that overlap it."""

    outer: Loop
    holes: list[Loop] = field(default_factory=list)
    overlaps: list[Loop] = field(default_factory=list)

    @property
    def concrete(self) -> list[shapely.Polygon]:
        """One piece, unless the openings cut it in two."""
        left = self.outer.area.difference(shapely.union_all([hole.area for hole in self.holes]))
        pieces = [piece for piece in shapely.get_parts(left) if piece.area > _SPECK * self.outer.area.area]
        return [piece.simplify(_ROUNDING_MM / 10) for piece in pieces]


def find_loops(figures: Sequence[Figure], plane: Plane) -> Loops:
    """Join lines end to end; those that close no loop so are then joined where they cross."""
    if not figures:
        return Loops([], [], [])
    lines = [plane.flat(figure) for figure in figures]
    lines = [np.vstack([line, line[:1]]) if f.kind == "face" else line for f, line in zip(figures, lines, strict=True)]
    _require_untangled(lines, figures[0].layer, plane)
    tolerance = min(_MOST_SNAP_MM, _SNAP_OVER_SIZE * float(np.ptp(np.vstack(lines), axis=0).max()))
    # Rounding lets ends meet exactly, and keeps out the tiniest numbers, on which the library can hang.
    strings = [shapely.LineString(np.round(line, 6)) for line in lines]
    strings = [line for line in dict.fromkeys(shapely.normalize(strings)) if line.length > 0]
    rings = [line for line in strings if line.is_closed]
    chains = _merged([line for line in strings if not line.is_closed])
    chains, closed_gaps = _snapped(chains, tolerance)
    rings += [chain for chain in chains if chain.is_closed]
    loops = [loop for ring in rings if (loop := _loop(ring))]
    loose, outlines = [chain for chain in chains if not chain.is_closed], [loop.area for loop in loops]
    grid = lines_across(loose, outlines, tolerance)
    crossing_loops, strays = _areas_between(loose, grid)
    open_loops, strays = _open_loops([line for line in strays if line not in grid])
    open_loops = [_standing(loop, outlines, tolerance) for loop in open_loops]
    strays = [line for line in strays if line.length > 2 * tolerance]
    return Loops(loops + crossing_loops + open_loops, closed_gaps, strays, grid)


def _standing(loop: Loop, outlines: Sequence[shapely.Polygon], tolerance: float) -> Loop:
    notch = notch_of(loop.area, loop.gap, outlines, tolerance) if loop.gap and not loop.crossing else None
    return replace(loop, area=notch, gap=None, notch=True) if notch else loop


def nest(loops: Sequence[Loop]) -> list[Shape]:
    """Largest first. A loop that lies mostly in an outline is cut out of it; one inside an opening is an outline."""
    shapes: list[Shape] = []
    ordered = sorted(loops, key=lambda loop: (loop.gap is not None, -loop.area.area))
    tree = shapely.STRtree([loop.area for loop in ordered])
    owners: dict[int, Shape] = {}
    for index in sorted(_distinct(ordered, tree), key=lambda index: -ordered[index].area.area):
        loop = ordered[index]
        shared = {int(k): loop.area.intersection(ordered[k].area).area for k in tree.query(loop.area) if k in owners}
        outlines = [k for k in shared if owners[k].outer is ordered[k]]
        around = [k for k in outlines if shared[k] > loop.area.area / 2]
        parent = owners[min(around, key=lambda k: ordered[k].area.area)] if around else None
        holes = (ordered[k].area for k in shared if owners[k] is parent and k not in outlines)
        if parent and not any(hole.contains_properly(loop.area) for hole in holes):
            parent.holes.append(loop)
            owners[index] = parent
            continue
        owners[index] = Shape(loop)
        shapes.append(owners[index])
        for k in outlines:
            if k not in around and shared[k] > _SAME_AREA * loop.area.area:
                owners[k].overlaps.append(loop)
    return shapes


def _require_untangled(lines: Sequence[Floats], layer: str, plane: Plane) -> None:
    """Joining takes time and memory for each crossing, so they are counted first, and only up to the limit."""
    remedy = "Put the outline and its openings on a layer of their own, and name it with --layer."
    count = sum(len(line) - 1 for line in lines)
    limits.require_within(
        count,
        limits.LAYER_SEGMENTS,
        f"segments on layer {layer}",
        remedy=remedy,
        file=plane.path,
        key=("geometry", "layer"),
    )
    segments = shapely.linestrings(np.vstack([np.stack([line[:-1], line[1:]], axis=1) for line in lines]).round(6))
    tree, crossings = shapely.STRtree(segments), 0.0
    for start in range(0, count, _SEGMENTS_AT_ONCE):
        # Each crossing is found from both of its segments.
        crossings += tree.query(segments[start : start + _SEGMENTS_AT_ONCE], "crosses").shape[1] / 2
        what = f"or more crossings on layer {layer}"
        limits.require_within(
            crossings, limits.LAYER_CROSSINGS, what, remedy=remedy, file=plane.path, key=("geometry", "layer")
        )


def _distinct(loops: Sequence[Loop], tree: shapely.STRtree) -> list[int]:
    """Leaves out a loop that repeats an earlier one, as a hatch repeats its boundary."""

    def same(a: shapely.Polygon, b: shapely.Polygon) -> bool:
        slack = _SAME_AREA * a.area
        return bool(abs(a.area - b.area) < slack and a.symmetric_difference(b).area < slack)

    return [
        index
        for index, loop in enumerate(loops)
        if not any(k < index and same(loop.area, loops[k].area) for k in tree.query(loop.area))
    ]


def _merged(lines: Sequence[shapely.LineString]) -> list[shapely.LineString]:
    return list(shapely.get_parts(shapely.line_merge(shapely.MultiLineString(list(lines)))))


def _ends(chains: Sequence[shapely.LineString]) -> Floats:
    return np.array([shapely.get_coordinates(chain)[[0, -1]] for chain in chains], float).reshape(-1, 2)


def _snapped(chains: list[shapely.LineString], tolerance: float) -> tuple[list[shapely.LineString], list[Segment]]:
    """Move each end onto the first end that is within `tolerance` of it."""
    loose = [chain for chain in chains if not chain.is_closed]
    if not loose:
        return chains, []
    ends = _ends(loose)
    target = first_near(ends, tolerance)
    moved = []
    for chain, pair in zip(loose, ends[target].reshape(-1, 2, 2), strict=True):
        coordinates = shapely.get_coordinates(chain)
        coordinates[[0, -1]] = pair
        moved.append(shapely.LineString(coordinates))
    gaps = [(point(a), point(b)) for a, b in zip(ends, ends[target], strict=True) if np.hypot(*(a - b)) > _ROUNDING_MM]
    return [chain for chain in chains if chain.is_closed] + _merged(moved), gaps


def _loop(ring: shapely.LineString, gap: Segment | None = None) -> Loop | None:
    if len(ring.coords) < 4:
        return None
    drawn = shapely.Polygon(ring.coords)
    repaired = shapely.make_valid(drawn, method="structure", keep_collapsed=False)
    pieces = sorted(shapely.get_parts(repaired), key=lambda piece: -piece.area)
    if not pieces or pieces[0].is_empty:
        return None
    if len(pieces) > 1 and pieces[1].area > _SPECK * pieces[0].area:
        return Loop(drawn.convex_hull, gap, point(shapely.get_coordinates(shapely.shortest_line(*pieces[:2]))[0]))
    # What a ring goes round twice is filled by the repair, though a hatch would show it as an opening.
    if not drawn.is_valid and abs(pieces[0].area - shapely.make_valid(drawn).area) > _SPECK * pieces[0].area:
        corners = np.array(ring.coords)
        inmost = shapely.distance(pieces[0].boundary, shapely.points(corners)).argmax()
        return Loop(drawn.convex_hull, gap, point(corners[inmost]))
    return Loop(pieces[0], gap)


def _areas_between(
    chains: list[shapely.LineString], grid: list[shapely.LineString]
) -> tuple[list[Loop], list[shapely.LineString]]:
    """The outer ring of each group of areas that lines enclose where they cross or branch, and the lines left over."""
    noded = shapely.get_parts(shapely.union_all(chains, grid_size=_GRID_MM))
    faces, bridges, tails, _ = (list(shapely.get_parts(found)) for found in shapely.polygonize_full(noded))
    ruled = shapely.MultiLineString(grid).buffer(_ROUNDING_MM)
    faces = [face for face in faces if not ruled.covers(face.exterior)]
    if not faces:
        return [], chains
    groups = [group.exterior for group in shapely.get_parts(shapely.union_all(faces))]
    areas = [shapely.Polygon(ring) for ring in groups + [ring for face in faces for ring in face.interiors]]
    filled = [shapely.Polygon(face.exterior) for face in faces]
    tree = shapely.STRtree(filled)
    loops = [
        Loop(area, divided=not any(filled[k].area > _WHOLE * area.area for k in tree.query(area, "covers")))
        for area in areas
    ]
    overshoot = _OVERSHOOT * max(area.area for area in areas) ** 0.5
    return loops, [line for line in _merged(bridges + tails) if line.length > overshoot]


def _open_loops(chains: list[shapely.LineString]) -> tuple[list[Loop], list[shapely.LineString]]:
    """The loops that would be made by joining ends that are each other's nearest, and the lines left over."""
    if not chains:
        return [], []
    ends = _ends(chains)
    points = shapely.points(ends)
    sources, targets = shapely.STRtree(points).query_nearest(points, exclusive=True, all_matches=False)
    nearest = dict(zip(sources.tolist(), targets.tolist(), strict=True))
    bridges = [shapely.LineString(ends[[a, b]]) for a, b in nearest.items() if a < b and nearest.get(b) == a]
    tree, loops = shapely.STRtree(bridges), []
    for ring in _merged(chains + bridges):
        gaps = sorted((bridges[k] for k in tree.query(ring, "covers")), key=lambda gap: -gap.length)
        allowed = (_ONE_GAP if len(gaps) == 1 else _SEVERAL_GAPS) * ring.length
        meant = ring.is_closed and gaps and sum(gap.length for gap in gaps) <= allowed
        if meant and (loop := _loop(ring, (point(gaps[0].coords[0]), point(gaps[0].coords[1])))):
            loops.append(loop)
    edges = shapely.union_all([loop.area.boundary for loop in loops])
    return loops, [chain for chain in chains if not chain.covered_by(edges)]
