"""A member with zones as members of even thickness: the web that runs through it all, and each thicker piece."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..model.cage import BarSet
from ..model.problem import Problem
from ..model.region import EvenPiece, Region, rings
from ..model.stated_cage import CageZone, StatedCage
from .parts import MemberPart

# In mm: a piece is thicker where a face stands out by more than this, and a cut is its own within the same.
_STANDS_OUT = 1.0
# A piece is a flange where it is more than this many times as broad as it is deep.
_FLANGE = 2.0
# A zone of the cage is a piece's own while it is no more than this many times as wide.
_ROUND_A_PIECE = 1.5


@dataclass(frozen=True)
class EvenMember:
    """A `problem` with no zones, whose z = 0 lies at `near` in the whole member.

    A piece that `is_a_flange` leaves its shear to the web, so its links are only its transverse bars.
    """

    problem: Problem
    near: float
    is_a_flange: bool = False

    def inwards(self, sets: Sequence[BarSet]) -> list[BarSet]:
        """The whole member's bars in this one's z."""
        return _moved(sets, -self.near)

    def outwards(self, sets: Sequence[BarSet]) -> list[BarSet]:
        """This one's bars in the whole member's z."""
        return _moved(sets, self.near)


def _moved(sets: Sequence[BarSet], shift: float) -> list[BarSet]:
    return [
        replace(bars, offsets=tuple((x, y, round(z + shift, 3)) for x, y, z in bars.offsets)) if shift else bars
        for bars in sets
    ]


def web_of(problem: Problem) -> EvenMember:
    """The whole outline, between the faces that all of it has."""
    region = problem.region
    if not region.zones:
        return EvenMember(problem, 0.0)
    near, far = max(piece.near for piece in region.pieces), min(piece.far for piece in region.pieces)
    web = replace(region, thickness=max(far - near, _STANDS_OUT), zones=())
    shapes = [shape for _, shape in _standing_out(problem, web.thickness)]
    zones = tuple(zone for zone in problem.cage.zones if not any(_is_of(zone, shape) for shape in shapes))
    return EvenMember(replace(problem, region=web, cage=replace(problem.cage, zones=zones)), near)


def thicker_pieces(problem: Problem) -> Iterator[EvenMember]:
    """Pilasters, columns, flanges and ledges, the thinnest first, each with what a zone of the cage states for it."""
    region = problem.region
    for piece, shape in _standing_out(problem, web_of(problem).problem.region.thickness):
        cage = StatedCage(additions=problem.cage.additions)
        for zone in (zone for zone in problem.cage.zones if _is_of(zone, shape)):
            stated = zone.mesh, zone.links, zone.legs, zone.top, zone.bottom, zone.column
            cage = StatedCage(*stated, cage.additions, (CageZone(part=zone.part),) if zone.part else ())
        is_a_flange = _FLANGE * (shape.bounds[3] - shape.bounds[1]) < piece.thickness
        whole = _through_joints(shape, piece, region)
        (outline, openings), near_it = rings(whole), whole.buffer(_STANDS_OUT)
        cuts = tuple(cut for cut in region.cuts if near_it.covers(shapely.LineString(cut)))
        own = Region(outline, piece.thickness, openings, cuts, floors=region.floors)
        yield EvenMember(replace(problem, region=own, cage=cage), piece.near, is_a_flange)


def is_sheathed(part: MemberPart, pieces: Iterable[EvenMember]) -> bool:
    """Whether a column of the web lies wholly in a thicker piece, whose own links then enclose it."""
    shapes = (piece.problem.region.polygon for piece in pieces if not piece.is_a_flange)
    return part.kind == "column" and any(shape.buffer(_STANDS_OUT).covers(part.limb.polygon) for shape in shapes)


def _standing_out(problem: Problem, web: float) -> list[tuple[EvenPiece, shapely.Polygon]]:
    """The shapes that are thicker than the web by more than their cover."""
    pieces = sorted(problem.region.pieces, key=lambda piece: piece.thickness)
    thicker = (piece for piece in pieces if piece.thickness > web + 2 * problem.cover)
    return [(piece, shape) for piece in thicker for shape in shapely.get_parts(piece.shape.simplify(_STANDS_OUT / 2))]


def _is_of(zone: CageZone, shape: shapely.Polygon) -> bool:
    """Whether a zone of the cage is drawn round a thicker piece, and little else."""
    (left, right), (bottom, top) = zone.bounds
    is_narrow = min(right - left, top - bottom) <= _ROUND_A_PIECE * min(
        np.ptp(np.reshape(shape.bounds, (2, 2)), axis=0)
    )
    return bool(is_narrow) and zone.holds(*shape.centroid.coords[0])


def _through_joints(shape: shapely.Polygon, piece: EvenPiece, region: Region) -> shapely.Polygon:
    """A straight piece's cage runs on through any thicker one that it meets, as a column's does through a slab."""
    bounds = np.reshape(shape.bounds, (2, 2))
    axis = int(np.ptp(bounds, axis=0).argmax())
    if shape.area < shapely.box(*shape.bounds).area - shape.length:
        return shape
    bounds[:, axis] = region.polygon.bounds[axis::2]
    round_it = shapely.union_all([p.shape for p in region.pieces if p.near <= piece.near and p.far >= piece.far])
    parts = shapely.get_parts((round_it & shapely.box(*bounds.ravel())).buffer(0).simplify(_STANDS_OUT / 2))
    whole = next((part for part in parts if part.covers(shape.representative_point())), shape)
    # Where another piece like it lies beyond the joint, each keeps to its own side.
    return whole if (whole & piece.shape).area < shape.area + shape.length else shape
