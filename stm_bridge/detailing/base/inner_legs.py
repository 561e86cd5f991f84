"""The inner legs of a wide part's links: single legs, hooked round a bar at each end."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...geometry.plane import left
from ...model.cage import BarSet
from ...model.materials import BarSize
from ..lines import BarLine, lines_at
from ..plan import PartLinks
from ..shapes import link_hook, u_bar
from ..site import THROUGH, CageSite, at

# In mm: an inner leg is no larger, as it is there to hold the bars and to spread the links' force.
_LARGEST = 13.0
# In diameters of a leg: how much further from its link it may be set, to miss a hook.
_ASIDES = (0, 1, 2, 3)


@dataclass(frozen=True)
class InnerLeg:
    """A leg at `z`, whose hooks run for the signed length `hook` through the thickness."""

    size: BarSize
    z: float
    hook: float


def inner_legs(site: CageSite, links: PartLinks) -> list[InnerLeg]:
    """Evenly spaced between the links' own, of the largest size whose hooks fit; their hooks point inwards."""
    link = links.mesh.size
    outer, legs = site.problem.cover + link.diameter / 2, []
    gaps = math.ceil((site.thickness - 2 * outer) / links.across - 1e-9)
    depths = np.linspace(outer, site.thickness - outer, gaps + 1)[1:-1].round().tolist()
    for size in reversed(
        [size for size in site.sizes if size.diameter <= min(link.diameter, _LARGEST)] or site.sizes[:1]
    ):
        hook = link_hook(size, site.code)
        deepest = site.thickness - site.problem.cover - size.diameter / 2 - hook
        legs = [
            InnerLeg(size, min(z, deepest), hook)
            if z <= site.thickness / 2 + 1
            else InnerLeg(size, max(z, site.thickness - deepest), -hook)
            for z in depths
        ]
        if [leg.z for leg in legs] == depths:
            break
    return legs


def lay_inner_legs(site: CageSite, links: PartLinks, lines: Sequence[BarLine]) -> None:
    """Beside the first and last of a part's links, and beside as few between as keep the sets near enough."""
    # Counted from a cantilever's root, so that two arms are alike.
    limb = links.part.limb
    lines = sorted(lines, key=lambda line: line.point_at(0)[limb.axis], reverse=limb.ends == ("free", "joined"))
    stride = max(1, math.floor(links.along * links.division / links.mesh.spacing + 1e-9))
    chosen = list(dict.fromkeys([*lines[::stride], *lines[-1:]]))
    for leg in inner_legs(site, links):
        site.add_first_that_fit([_beside(site, line, leg) for line in chosen])


def _middle(site: CageSite, link: BarLine) -> float:
    """The offset of the member's middle, towards which the links have their loose ends."""
    offsets = site.room.concrete.starts @ left(link.direction)
    return float(offsets.min() + offsets.max()) / 2


def _beside(site: CageSite, link: BarLine, leg: InnerLeg) -> Iterator[list[BarSet]]:
    touching, middle = (link.size.diameter + leg.size.diameter) / 2, (link.start + link.end) / 2
    sides = (-1, 1) if _middle(site, link) > link.offset else (1, -1)
    for aside in (side * (touching + steps * leg.size.diameter) for steps in _ASIDES for side in sides):
        for line in lines_at(site, link.direction, link.offset + aside, leg.size, "link"):
            first, last = line.turns
            if first is not None and last is not None and first < middle < last:
                corner, length = at(line.point_at(first), leg.z), at((last - first) * line.direction)
                if last - first > site.mandrel(leg.size) + 2 * leg.size.diameter:
                    yield [u_bar(leg.size, "link", corner, leg.hook * THROUGH, length, site.mandrel(leg.size))]
