"""The engineer's `[cage]`, read as sizes, spacings and numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..codes.materials import bar_size_named
from ..errors import InputError
from ..model.materials import BarSize
from ..model.problem import Problem
from ..model.quantities import Floats
from ..model.stated_cage import CageZone, StatedCage
from ..rebar.parts import MemberPart, parts_of
from ..rebar.pieces import thicker_pieces, web_of
from ..truss.sizing.tie_bands import MeshChoice
from ..units import MM_PER

_SPACED = re.compile(r"(?P<size>.+?)\s*(?:-|@|/|\bat\b)\s*(?P<spacing>\d+(?:\.\d+)?)\s*(?P<unit>mm|cm|in|\")?")
_COUNTED = re.compile(r"(?P<count>\d+)\s*(?:[-x×]\s*|\s+|(?=[A-Za-z#Øø⌀]))(?P<size>.+)")
# In mm: a spacing outside these is a slip of the unit.
_SPACINGS = (40.0, 1000.0)
# More bars than this along one edge are a slip of the pen.
_MOST_BARS = 100
_KEYS = ("mesh", "links", "legs", "top", "bottom", "column")
# In mm: further than any member reaches.
_FAR = 1e10


@dataclass(frozen=True)
class BarGroup:
    """So many bars of a size, and the key that states them."""

    key: str
    count: int
    size: BarSize

    @property
    def side(self) -> str:
        """Top, bottom or column."""
        return self.key.split()[-1]


@dataclass(frozen=True)
class StatedBars:
    """As `StatedCage` or one of its zones, with None for what it leaves to the detailer.

    `links` are the bars along the axis `of_links`. A zone's `bounds` are its own, and the member's are None.
    """

    mesh: MeshChoice | None
    links: MeshChoice | None
    legs: int | None
    top: BarGroup | None
    bottom: BarGroup | None
    column: BarGroup | None
    of_links: int
    bounds: CageZone | None = None
    zones: tuple["StatedBars", ...] = ()

    def along(self, axis: int) -> MeshChoice | None:
        """The level (0) or plumb bars of each face."""
        return self.links if self.links and axis == self.of_links else self.mesh

    def zones_at(self, point: Floats) -> list["StatedBars"]:
        """Those that hold a point, the one that overrides the others first."""
        return [zone for zone in reversed(self.zones) if zone.bounds and zone.bounds.holds(*point)]

    def at(self, point: Floats) -> "StatedBars":
        """With what the zones state there in place of the member's own."""
        found = self
        for zone in reversed(self.zones_at(point)):
            found = replace(found, **{key: own for key in _KEYS if (own := getattr(zone, key))})
        return found

    def links_of(self, part: MemberPart) -> MeshChoice | None:
        """What a zone states across a part."""
        return next(filter(None, (zone.along(1 - part.limb.axis) for zone in self.zones_at(part.middle))), None)

    def zone_sizes(self, axis: int) -> list[BarSize]:
        """Of the zones' bars along an axis."""
        return [mesh.size for zone in self.zones if (mesh := zone.along(axis))]


def stated_bars(problem: Problem, parts: Sequence[MemberPart], outer: int) -> StatedBars:
    """A zone's links cross the longest part in it, or else lie in the `outer` layer. Refuses what cannot be read."""
    zones = []
    for zone in problem.cage.zones:
        limbs = [part.limb for part in parts if zone.holds(*part.middle)]
        axis = 1 - max(limbs, key=lambda limb: limb.length).axis if limbs else outer
        zones.append(replace(_read(zone, "[[cage.zones]]", problem, axis), bounds=zone))
    return replace(_read(problem.cage, "[cage]", problem, outer), zones=tuple(zones))


def require_usable_zones(problem: Problem) -> None:
    """Refuse a zone that holds no concrete, no limb that can be the part that it names, or too little for its mesh."""
    region = problem.region
    for number, zone in enumerate(problem.cage.zones, 1):
        (left, right), (bottom, top) = np.clip(zone.bounds, -_FAR, _FAR)
        place = f"[[cage.zones]] number {number}"
        if not (region.polygon & shapely.box(left, bottom, right, top)).area:
            raise InputError("it holds no concrete", remedy="Give x and y in the region's own axes.", place=place)
        mesh = _spaced("[[cage.zones]] mesh", zone.mesh, problem)
        if mesh and min(right - left, top - bottom) < mesh.spacing:
            raise InputError("it is narrower than its mesh's spacing", remedy="Widen it, or take it out.", place=place)
        regions = (even.problem.region for even in (web_of(problem), *thicker_pieces(problem)))
        parts = (part for each in regions for part in parts_of(each, (), [zone]) if zone.holds(*part.middle))
        if zone.part not in (None, "wall") and zone.part not in (part.kind for part in parts):
            remedy = "Draw it round the middle of a stretch between two free edges, or give it a thickness of its own."
            raise InputError(f"no limb that can be a {zone.part} has its middle in it", remedy=remedy, place=place)


def _read(cage: StatedCage | CageZone, table: str, problem: Problem, of_links: int) -> StatedBars:
    mesh, links = (_spaced(f"{table} {key}", getattr(cage, key), problem) for key in ("mesh", "links"))
    top, bottom, column = (_group(f"{table} {key}", getattr(cage, key), problem) for key in ("top", "bottom", "column"))
    return StatedBars(mesh, links, cage.legs, top, bottom, column, of_links)


def _spaced(key: str, text: str, problem: Problem) -> MeshChoice | None:
    if not text:
        return None
    found = _SPACED.fullmatch(text.strip())
    spacing = float(found["spacing"]) * MM_PER[(found["unit"] or "mm").replace('"', "in")] if found else 0.0
    if not (found and _SPACINGS[0] <= spacing <= _SPACINGS[1]):
        remedy = 'Write a size and a spacing of 40 mm to 1000 mm, as "H12-200" or "#5@12 in".'
        raise InputError(f'"{text}" is not a size at a spacing', remedy=remedy, place=key)
    return MeshChoice(_size(key, found["size"], problem), spacing)


def _group(key: str, text: str, problem: Problem) -> BarGroup | None:
    if not text:
        return None
    found = _COUNTED.fullmatch(text.strip())
    if not (found and 2 <= int(found["count"]) <= _MOST_BARS):
        remedy = f'Write 2 to {_MOST_BARS} bars and their size, as "4H20", "3#8" or "4-20M".'
        raise InputError(f'"{text}" is not a number of bars', remedy=remedy, place=key)
    return BarGroup(key, int(found["count"]), _size(key, found["size"], problem))


def _size(key: str, name: str, problem: Problem) -> BarSize:
    try:
        return bar_size_named(name, problem.steel)
    except InputError as error:
        raise InputError(error.cause, remedy=error.remedy, place=key) from error
