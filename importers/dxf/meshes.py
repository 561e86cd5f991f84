"""Outlines from 3DFACE entities and meshes: one for each plane, or for each pair of planes that bound a solid."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from stm_bridge.errors import InputError
from stm_bridge.files.planes import frame_of_plane
from stm_bridge.model.quantities import Floats
from stm_bridge.model.region import Frame

from .figures import Figure
from .plane import seen_in

_SAME_PLANE_MM = 1.0
_SAME_DIRECTION = 1 - 1e-5
_MOST_PLANES = 2000
_HAIRLINE_MM = 0.05
# A smaller face is a line or a point, and has no normal.
_NO_AREA_MM2 = 1e-6


@dataclass(frozen=True)
class JoinedFaces:
    """Faces of one plane, joined, in the axes of `frame`.

    A solid's panel is on its mid-plane and has a thickness, and `recesses` where it is hollow or thinner.
    """

    frame: Frame
    area: shapely.Polygon
    thickness: float | None = None
    recesses: tuple[shapely.Polygon, ...] = ()


def panels(faces: Sequence[Figure], mm_per_unit: float, up: str | None) -> list[JoinedFaces]:
    """Largest first. The narrow faces round a solid's edges are left out."""
    corners = [face.points * mm_per_unit for face in faces]
    normals = np.array([np.cross(ring - ring[0], np.roll(ring, -1, axis=0) - ring[0]).sum(axis=0) for ring in corners])
    areas = np.linalg.norm(normals, axis=1)
    normals /= np.maximum(areas, 1e-12)[:, None]
    centres = np.array([ring.mean(axis=0) for ring in corners])
    left, found = areas > _NO_AREA_MM2, list[JoinedFaces]()
    while left.any() and len(found) < _MOST_PLANES:
        first = int(np.argmax(areas * left))
        distances = np.abs((centres - centres[first]) @ normals[first])
        same = left & (np.abs(normals @ normals[first]) > _SAME_DIRECTION) & (distances < _SAME_PLANE_MM)
        left &= ~same
        found += _joined([corners[k] for k in np.flatnonzero(same)], normals[first], up)
    if left.any():
        cause = f"its faces lie in more than {_MOST_PLANES:,} planes"
        raise InputError(
            cause, remedy="Export the wall alone, or name its layer with --layer.", key=("geometry", "layer")
        )
    return _with_solids(sorted(found, key=lambda panel: -panel.area.area))


def _joined(faces: list[Floats], normal: Floats, up: str | None) -> list[JoinedFaces]:
    frame = frame_of_plane(normal, np.vstack(faces), up)
    flat = shapely.make_valid([shapely.Polygon(frame.from_source(face)[:, :2].round(6)) for face in faces])
    # Growing and shrinking closes the hairlines that rounded coordinates leave between faces.
    grown = shapely.union_all(shapely.buffer(flat, _HAIRLINE_MM, join_style="mitre"))
    joined = grown.buffer(-_HAIRLINE_MM, join_style="mitre")
    return [JoinedFaces(frame, piece.simplify(_HAIRLINE_MM)) for piece in shapely.get_parts(joined) if piece.area > 0]


def _with_solids(found: list[JoinedFaces]) -> list[JoinedFaces]:
    result = []
    while found:
        front = found.pop(0)
        seen = [front.frame.from_source(other.frame.to_source(other.area.exterior.coords)) for other in found]
        backs = [k for k, points in enumerate(seen) if _repeats(front, points)]
        depth = min((float(seen[k][0, 2]) for k in backs), key=abs, default=0.0)
        around = front.area.envelope.buffer(_SAME_PLANE_MM)
        of_solid = [
            k
            for k, points in enumerate(seen)
            if np.all(np.abs(points[:, 2] - depth / 2) <= abs(depth) / 2 + _SAME_PLANE_MM)
            and shapely.contains_xy(around, points[:, :2]).all()
        ]
        # Two like walls one behind the other have no faces between them, and stay two.
        if not depth or not set(of_solid) - set(backs):
            result.append(front)
            continue
        # The floor of a recess, or the side of a hollow, is a face that is parallel to the front and is not the back.
        floors = [k for k in of_solid if _is_behind(seen[k]) and abs(seen[k][0, 2] - depth) > _SAME_PLANE_MM]
        recesses = tuple(seen_in(found[k].area, found[k].frame, front.frame) for k in floors)
        found = [panel for k, panel in enumerate(found) if k not in of_solid]
        x, y, z = front.frame.to_source((0, 0, depth / 2)).tolist()
        result.append(JoinedFaces(replace(front.frame, origin=(x, y, z)), front.area, abs(depth), recesses))
    return result


def _is_behind(outline: Floats) -> bool:
    """Whether an outline, in the front's axes, is in another plane that is parallel to the front's."""
    return bool(np.ptp(outline[:, 2]) < _SAME_PLANE_MM < abs(outline[0, 2]))


def _repeats(front: JoinedFaces, outline: Floats) -> bool:
    """Whether an outline, in the front's axes, is the front's own moved along its normal."""
    flat = shapely.LineString(outline[:, :2])
    return _is_behind(outline) and bool(front.area.exterior.hausdorff_distance(flat) < _SAME_PLANE_MM)
