"""Standard details: the outline, supports and loads that a few dimensions give. The ordinary builder designs them."""

import math
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

from ..errors import InputError
from ..model.quantities import Point

Keys = dict[str, Any]
# In column widths: the stub below a corbel, long enough for its stresses to even out.
_BELOW_CORBEL = 1.4
# The same above it.
_ABOVE_CORBEL = 1.2
# In their own depths: how far a frame's members run past its corner.
_PAST_THE_KNEE = 1.75
# In pile spacings.
_PILE_PATTERNS = {
    2: [(-0.5, 0.0), (0.5, 0.0)],
    3: [(-0.5, -math.sqrt(3) / 6), (0.5, -math.sqrt(3) / 6), (0.0, math.sqrt(3) / 3)],
    4: [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)],
    6: [(x, y) for y in (-0.5, 0.5) for x in (-1.0, 0.0, 1.0)],
}
_MOST_GIRDERS = 12


@dataclass(frozen=True)
class Detail:
    """The keys of a project's `[geometry]`, and of each of its `[[supports]]`, `[[loads]]` and `[[cut_forces]]`.

    A cap on piles has those of `[pile_cap]` instead.
    """

    geometry: Keys
    supports: tuple[Keys, ...] = ()
    loads: tuple[Keys, ...] = ()
    cut_forces: tuple[Keys, ...] = ()
    pile_cap: Keys | None = None

    @property
    def tables(self) -> Keys:
        """Those that it has, by their names in a project file."""
        return {name: table for name, table in asdict(self).items() if table}


def _on(start: Point, end: Point, **keys: object) -> Keys:
    return {"from": start, "to": end, **keys}


def _level(centre: float, length: float, y: float, **keys: object) -> Keys:
    return _on((centre - length / 2, y), (centre + length / 2, y), **keys)


def _require(holds: bool, rule: str) -> None:
    if not holds:
        raise InputError(f"these dimensions do not fit together: {rule}", remedy="Change one with --set NAME=VALUE.")


def _box(left: float, bottom: float, right: float, top: float) -> list[tuple[float, float]]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def wall(
    length: float = 6000,
    height: float = 3000,
    thickness: float = 250,
    bearing: float = 500,
    opening_width: float = 1200,
    opening_height: float = 1000,
    opening_left: float = 2400,
    sill: float = 900,
    line_load: float = 200,
) -> Detail:
    """A wall that spans between two bearings, with a line load on top. An opening of no width is none."""
    _require(2 * bearing < length, "two bearings must be shorter than the length")
    geometry: Keys = {"outline": _box(0, 0, length, height), "thickness": thickness}
    if opening_width and opening_height:
        right, head = opening_left + opening_width, sill + opening_height
        _require(right < length and head < height, "the opening must lie inside the wall")
        geometry["openings"] = [_box(opening_left, sill, right, head)]
    supports = _level(bearing / 2, bearing, 0, fix="xy"), _level(length - bearing / 2, bearing, 0, fix="y")
    return Detail(geometry, supports, (_level(length / 2, length, height, per_length=(0, -line_load)),))


def deep_beam(
    span: float = 4000,
    depth: float = 2000,
    thickness: float = 350,
    bearing: float = 400,
    overhang: float = 150,
    plate: float = 500,
    position: float = 0,
    load: float = 1500,
) -> Detail:
    """One load, `position` from the left support's centre (0 for mid-span); `overhang` is past each bearing."""
    left, position = overhang + bearing / 2, position or span / 2
    _require(bearing < span, "bearing must be less than span")
    _require(plate / 2 < position < span - plate / 2, "position ± plate / 2 must lie between 0 and span")
    length = span + 2 * left
    return Detail(
        {"outline": [(0, 0), (length, 0), (length, depth), (0, depth)], "thickness": thickness},
        (_level(left, bearing, 0, fix="xy"), _level(left + span, bearing, 0, fix="y")),
        (_level(left + position, plate, depth, force=(0, -load)),),
    )


def corbel(
    column: float = 500,
    thickness: float = 500,
    depth: float = 500,
    tip: float = 300,
    projection: float = 450,
    arm: float = 200,
    plate: float = 150,
    load: float = 500,
    pull: float = 100,
) -> Detail:
    """`arm` runs from the column's face to the load, and `pull` acts outwards. The column's own load is left out."""
    _require(plate / 2 <= arm <= projection - plate / 2, "arm ± plate / 2 must lie between 0 and projection")
    _require(tip <= depth, "tip must not exceed depth")
    soffit, end = _BELOW_CORBEL * column, column + projection
    seat, top = soffit + depth, soffit + depth + _ABOVE_CORBEL * column
    outline = [
        (0, 0),
        (column, 0),
        (column, soffit),
        (end, seat - tip),
        (end, seat),
        (column, seat),
        (column, top),
        (0, top),
    ]
    foot, head = ((0, 0), (column, 0)), ((0, top), (column, top))
    return Detail(
        {"outline": outline, "thickness": thickness, "cuts": [foot, head]},
        (_on(*foot, fix="xy"), _on(*head, fix="x")),
        (_level(column + arm, plate, seat, force=(pull, -load)),),
    )


def dapped_end(
    depth: float = 1000,
    thickness: float = 400,
    nib_depth: float = 500,
    nib_length: float = 450,
    arm: float = 225,
    plate: float = 200,
    load: float = 300,
    pull: float = 60,
) -> Detail:
    """`load` is the reaction, `arm` from the re-entrant corner to it; `pull` acts outwards. The beam goes on."""
    _require(nib_depth < depth, "nib_depth must be less than depth")
    _require(plate / 2 <= arm <= nib_length - plate / 2, "arm ± plate / 2 must lie between 0 and nib_length")
    seat, end = depth - nib_depth, nib_length + 2 * depth
    cut = ((end, 0), (end, depth))
    moment = (load * (2 * depth + arm) - pull * (seat - depth / 2)) / 1000
    return Detail(
        {
            "outline": [(0, seat), (nib_length, seat), (nib_length, 0), *cut, (0, depth)],
            "thickness": thickness,
            "cuts": [cut],
        },
        loads=(_level(nib_length - arm, plate, seat, force=(-pull, load)),),
        cut_forces=(_on(*cut, N=pull, V=-load, M=moment),),
    )


def _frame_corner(column: float, beam: float, thickness: float, moment: float) -> Detail:
    soffit, end = _PAST_THE_KNEE * column, column + _PAST_THE_KNEE * beam
    foot, cut = ((0, 0), (column, 0)), ((end, soffit), (end, soffit + beam))
    return Detail(
        {"outline": [*foot, (column, soffit), *cut, (0, soffit + beam)], "thickness": thickness, "cuts": [foot, cut]},
        cut_forces=(_on(*foot, M=-moment), _on(*cut, M=moment)),
    )


def opening_corner(column: float = 800, beam: float = 800, thickness: float = 400, moment: float = 250) -> Detail:
    """The moment puts the inside of the corner in tension."""
    return _frame_corner(column, beam, thickness, moment)


def closing_corner(column: float = 800, beam: float = 800, thickness: float = 400, moment: float = 300) -> Detail:
    """The moment puts the outside of the corner in tension."""
    return _frame_corner(column, beam, thickness, -moment)


def anchorage_zone(
    width: float = 1200, thickness: float = 400, plate: float = 350, eccentricity: float = 0, load: float = 2000
) -> Detail:
    """A force on a plate at the end of a member, `eccentricity` to the right of its axis."""
    _require(eccentricity + plate / 2 <= width / 2, "eccentricity + plate / 2 must not exceed width / 2")
    cut = ((0, 0), (width, 0))
    return Detail(
        {"outline": [*cut, (width, 2 * width), (0, 2 * width)], "thickness": thickness, "cuts": [cut]},
        loads=(_level(width / 2 + eccentricity, plate, 2 * width, force=(0, -load)),),
        cut_forces=(_on(*cut, N=-load, M=load * eccentricity / 1000),),
    )


def pier_cap(
    length: float = 6000,
    depth: float = 1600,
    tip: float = 900,
    thickness: float = 900,
    column: float = 1600,
    girders: float = 4,
    spacing: float = 1600,
    plate: float = 450,
    load: float = 900,
) -> Detail:
    """A hammerhead on one column, which goes on below. `load` is that of each girder."""
    _require(girders in range(1, _MOST_GIRDERS + 1), f"girders must be a whole number up to {_MOST_GIRDERS}")
    _require((girders - 1) * spacing + plate <= length, "the girders must stand on the cap")
    _require(plate < spacing and column < length and tip <= depth, "plate, column or tip is too large")
    left, right, top = (length - column) / 2, (length + column) / 2, column + depth
    foot = [(left, 0), (right, 0)]
    outline = [*foot, (right, column), (length, top - tip), (length, top), (0, top), (0, top - tip), (left, column)]
    centres = (length / 2 + (number - (girders - 1) / 2) * spacing for number in range(int(girders)))
    return Detail(
        {"outline": outline, "thickness": thickness, "cuts": [foot]},
        (_on(*foot, fix="xy", clamped=True),),
        tuple(_level(x, plate, top, force=(0, -load)) for x in centres),
    )


def pile_cap(
    piles: float = 4,
    pile_size: float = 600,
    spacing: float = 1800,
    depth: float = 1200,
    column: float = 500,
    load: float = 2500,
) -> Detail:
    """A square column on 2, 3, 4 or 6 round piles. Add the cap's own weight to `load`, or as self-weight."""
    _require(piles in _PILE_PATTERNS, "there may be 2, 3, 4 or 6 piles; add others afterwards")
    _require(pile_size < spacing, "pile_size must be less than spacing")
    centres = [(round(x * spacing, 3), round(y * spacing, 3)) for x, y in _PILE_PATTERNS[int(piles)]]
    columns, loads = [{"size": (column, column)}], [{"force": (0, 0, -load)}]
    cap = {"piles": centres, "pile_size": pile_size, "columns": columns, "loads": loads}
    return Detail({"thickness": depth}, pile_cap=cap)


DETAILS: dict[str, Callable[..., Detail]] = {
    make.__name__.replace("_", "-"): make
    for make in (
        wall,
        deep_beam,
        corbel,
        dapped_end,
        opening_corner,
        closing_corner,
        anchorage_zone,
        pier_cap,
        pile_cap,
    )
}
