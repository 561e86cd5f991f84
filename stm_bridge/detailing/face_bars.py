"""The bars along a line, one on each face: a closed link, one or two U-bars, or straight bars with U-bars at edges."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from ..geometry.plane import left
from ..model.cage import BarSet
from ..model.materials import BarSize
from .laps import Lapping, Span
from .lines import LONGEST_LINK, BarLine
from .shapes import bar, closed_link, link_fits, link_hook, repeated, round_down, round_up, u_bar
from .site import THROUGH, CageSite, at

# In mm: longer than this, a U-bar is awkward to carry and to fix.
_LONGEST_U = 1500.0
# In diameters: a shorter straight bar would hold nothing.
SHORTEST_STRAIGHT = 20
# In mm: how far a turn may be drawn back from its edge, to miss another.
FURTHEST_DRAWN_BACK = 70.0
_PULL_BACKS = (0.0, 20.0, 45.0, FURTHEST_DRAWN_BACK)
# In diameters, from a bar to the U-bar that laps with it. Among other bars it may have to stand further off.
_SIDES = (1, 3)
# In mm: so short an edge bar is there to pass through the turns of loops, and is cut in finer steps to reach all.
_IN_THE_TURNS, _FINER = 600.0, 4
# The sine past which a bar is plumb, and so meets the floors.
_PLUMB = 0.999


def lay(site: CageSite, lines: Sequence[BarLine]) -> list[BarLine]:
    """Fix the simplest bars that fit along each line, and return the lines that have no room."""
    batches = _batches(site, lines)
    return [batch[k] for batch in batches for k in site.add_first_that_fit([_ways(site, line) for line in batch])]


def _batches(site: CageSite, lines: Sequence[BarLine]) -> list[list[BarLine]]:
    """Lines whose bars cannot be in one another's way, so that they can be tried together; outer layers first."""
    layers: dict[tuple[float, ...], list[list[BarLine]]] = {}
    for line in sorted(lines, key=lambda line: line.offset):
        batches = layers.setdefault((round(line.z), *line.direction.round(3).tolist()), [])
        apart = 3 * line.size.diameter + site.gap(line.size)
        batch = next((batch for batch in batches if not 0 < line.offset - batch[-1].offset < apart), None)
        if batch is None:
            batches.append([line])
        else:
            batch.append(line)
    return [batch for layer in sorted(layers) for batch in layers[layer]]


def _ways(site: CageSite, line: BarLine) -> Iterator[list[BarSet]]:
    """Best first, each with its turns drawn further and further back."""
    # The base cage's turns stay in the shell, clear of the ties, but for those that meet at a sloping edge.
    movable = (
        turn is not None and line.may_draw_back and (slopes or site.is_crowded or line.role == "added")
        for turn, slopes in zip(line.turns, line.sloping, strict=True)
    )
    backs = sorted(product(*(_PULL_BACKS if may_move else (0.0,) for may_move in movable)), key=sum)
    backs = [pair for pair in backs if site.is_crowded or not all(pair) or pair[0] == pair[1]]
    turns = sum(turn is not None for turn in line.turns)
    bendable = site.thickness - 2 * line.z > site.mandrel(line.size) + line.size.diameter + 1
    if turns == 2 and (link := _as_a_link(site, line)):
        yield from (sets for pair in backs for sets in _links(site, link, pair))
        return
    elif turns == 2 and bendable and line.length <= max(2 * _u_leg(site, line) + site.step, _LONGEST_U):
        yield from (sets for pair in backs for side in (1, -1) if (sets := _two_u_bars(site, line, pair, side)))
    elif turns == 1 and bendable and line.length <= max(_u_leg(site, line), _LONGEST_U):
        yield from (sets for pair in backs if (sets := _long_u_bar(site, line, pair)))
    if (line.length >= SHORTEST_STRAIGHT * line.size.diameter and not line.in_a_part) or line.length > LONGEST_LINK:
        for side, pair in product(_SIDES if site.is_crowded else _SIDES[:1], backs):
            yield from (lapped_bars(site, line, pair, sense * side) for sense in (1, -1))
        # Where one edge has no room for a U-bar, the other is still closed.
        for kept in dict.fromkeys([(line.turns[0], None), (None, line.turns[1]), (None, None)]) if turns else ():
            yield from (lapped_bars(site, replace(line, turns=kept), (0.0, 0.0), side) for side in (1, -1))


def _as_a_link(site: CageSite, line: BarLine) -> BarLine | None:
    """The line for a closed link, if that is not too long: of a smaller size where its own cannot be closed."""
    with_hooks = 2 * (line.length + site.thickness) + 30 * line.size.diameter
    if with_hooks > site.problem.detailing.stock_length or (line.length > LONGEST_LINK and not line.in_a_part):
        return None
    first, last = (turn or 0.0 for turn in line.turns)
    # A wall's mesh keeps its size wherever U-bars can lap.
    may_shrink = line.in_a_part or line.length < SHORTEST_STRAIGHT * line.size.diameter
    for size in (line.size, *(x for x in reversed(site.sizes) if may_shrink and x.diameter < line.size.diameter)):
        inset = site.turn_inset(size) - site.turn_inset(line.size)
        z = line.z + site.outermost(size, line.direction) - site.outermost(line.size, line.direction)
        if link_fits(size, last - first - 2 * inset, site.thickness - 2 * z, site.code):
            return replace(line, size=size, z=z, turns=(first + inset, last - inset))
    return None


def _turns(line: BarLine, backs: tuple[float, ...]) -> Span:
    return (line.turns[0] or 0.0) + backs[0], (line.turns[1] or 0.0) - backs[1]


def _links(site: CageSite, line: BarLine, backs: tuple[float, ...]) -> Iterator[list[BarSet]]:
    """With the loose end towards the middle of the member, and so away from any edge, and then the other way."""
    (first, last), size, width = _turns(line, backs), line.size, site.thickness - 2 * line.z
    # The hooks go at the top of a plumb link, out of the way of the bottom bars, but not at a sloping edge.
    hooked, other = (first, last) if line.sloping[1] else (last, first)
    corner, side = at(line.point_at(hooked), line.z), at((other - hooked) * line.direction)
    sideways = left(line.direction)
    behind, ahead = site.room.whole.reach(line.point_at((first + last) / 2), sideways)
    sideways = at(sideways if round(ahead - behind, 3) > 0 else -sideways)
    mandrel, hook = site.mandrel(size), link_hook(size, site.code)
    for aside in (sideways, -sideways) if link_fits(size, last - first, width, site.code) else ():
        yield [closed_link(size, corner, side, width * THROUGH, mandrel=mandrel, hook=hook, aside=aside)]


def _u_bar(site: CageSite, line: BarLine, size: BarSize, role: str, turn: float, leg: float, aside: float) -> BarSet:
    """Its legs run from the `turn` by the signed length `leg`, measured to the outside."""
    along = at((leg - math.copysign(size.diameter / 2, leg)) * line.direction)
    corner, across = at(line.point_at(turn, aside), line.z), (site.thickness - 2 * line.z) * THROUGH
    return u_bar(size, role, corner, along, across, site.mandrel(size))


def _two_u_bars(site: CageSite, line: BarLine, backs: tuple[float, ...], side: int) -> list[BarSet]:
    """They make a link in a member too thin for a link's hooks."""
    (first, last), size = _turns(line, backs), line.size
    lap = site.safe_length(size, good_bond=abs(line.direction[0]) < 0.5, lapped=True)
    leg = min(round_up((last - first + lap + size.diameter) / 2, site.step), round_down(last - first, 10))
    if leg < site.mandrel(size) + 5 * size.diameter:
        return []
    ends = (first, leg, 0.0), (last, -leg, side * size.diameter)
    return [_u_bar(site, line, size, line.role, *end) for end in ends]


def _long_u_bar(site: CageSite, line: BarLine, backs: tuple[float, ...]) -> list[BarSet]:
    at_start = line.turns[0] is not None
    turn, tip = _turns(line, backs)[not at_start], line.end if at_start else line.start
    rounded = round_down if line.sloping[at_start] else round_up
    leg = rounded(abs(tip - turn) + line.size.diameter / 2, site.step)
    if leg < site.mandrel(line.size) + 5 * line.size.diameter:
        return []
    return [_u_bar(site, line, line.size, line.role, turn, leg if at_start else -leg, 0.0)]


def _u_leg(site: CageSite, line: BarLine) -> float:
    """One length serves all the edges of a direction, so that the U-bars are of few marks."""
    lap = site.safe_length(line.u_size, good_bond=abs(line.direction[0]) < 0.5, lapped=True)
    return round_up(lap + 3 * line.size.diameter, site.step)


def lapped_bars(site: CageSite, line: BarLine, backs: tuple[float, ...] = (0.0, 0.0), side: int = 1) -> list[BarSet]:
    """Straight bars on each face, and a U-bar at each turn. Each lies beside the last, so that none can clash."""
    size, leg, spans = line.size, _u_leg(site, line), _spans(site, line)
    asides = [side * size.diameter * (k % 2) for k in range(len(spans))]
    faces = np.outer((0, site.thickness - 2 * line.z), THROUGH)
    sets = [
        repeated(bar(size, line.role, [at(line.point_at(s, aside), line.z) for s in span]), faces)
        for span, aside in zip(spans, asides, strict=True)
    ]
    if site.thickness - 2 * line.z <= site.mandrel(line.u_size) + line.u_size.diameter + 1:
        return sets
    role, beside = "edge" if line.role == "mesh" else line.role, side * (size.diameter + line.u_size.diameter) / 2
    inset, turns = site.turn_inset(line.u_size) - site.turn_inset(size), _turns(line, backs)
    # Where the U-bars from the two ends meet, they pass on opposite sides.
    asides[-1] += 2 * beside * (len(spans) == 1 and 2 * (leg + FURTHEST_DRAWN_BACK) > line.length)
    for end, inward, aside in ((0, 1, -beside), (1, -1, asides[-1] - beside)):
        if line.turns[end] is not None:
            sets.append(_u_bar(site, line, line.u_size, role, turns[end] + inward * inset, inward * leg, aside))
    return sets


def _spans(site: CageSite, line: BarLine) -> list[Span]:
    """A line shortened to a round length, at any sloping edge, and divided by storeys and by the stock length."""
    is_in_turns = line.role == "edge" and line.length < _IN_THE_TURNS
    excess = line.length - round_down(line.length, site.step / _FINER if is_in_turns else site.step)
    at_start = excess * (0.5 if line.sloping[0] == line.sloping[1] else line.sloping[0])
    spans, stock = [(line.start + at_start, line.end - excess + at_start)], site.problem.detailing.stock_length
    floors = site.floors if line.direction[1] > _PLUMB else ()
    if not floors and line.length <= stock:
        return spans
    stops = np.linspace(line.start + 1, line.end - 1, 4).tolist()
    good = all(site.good_bond(line.point_at(a), line.point_at(b)) for a, b in pairwise(stops))
    lap = site.safe_length(line.size, good_bond=good, lapped=True)
    lapping = Lapping(lap, stock, site.step)
    spans = lapping.storeys(*spans[0], floors, lap + _u_leg(site, line) + 2 * site.step)
    return [part for span in spans for part in lapping.parts(*span, line.stagger)]
