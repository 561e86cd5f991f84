"""The layer that a pair of bars takes: its own, or the next one in where a tie's bars have that."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from .face_bars import lay
from .lines import BarLine, lines_at
from .shapes import bar
from .site import CageSite, at
from .space import choose_lanes

# In mm: a pair moves this far aside to pass a bar on its line.
_ASIDES = (25.0, -25.0, 45.0, -45.0)
# In mm: a bar that meets an edge at a slant stops this much sooner, to clear the corners of the links there.
_CUT_BACKS = (150.0, 300.0, 450.0)
# In mm past the cover: a deeper bar is no longer its face's mesh.
_AT_THE_FACE = 90.0


def lay_lines(site: CageSite, lines: Sequence[BarLine], *, may_go_deeper: bool = True) -> list[BarLine]:
    """Returns the lines that have no room. They are left out, and the checks tell whether they are missed."""
    # A line whose own layer is taken is not worth trying there.
    is_free = {line: line.role == "mesh" or _has_its_layer(site, line) for line in lines}
    firsts = {_held(line) if _keeps_its_turns(site, line) else line: line for line in lines if is_free[line]}
    waiting = [*(firsts[line] for line in lay(site, list(firsts))), *(line for line in lines if not is_free[line])]
    return [
        line
        for line in waiting
        if all(lay(site, [other]) for other in _instead_of(site, line) if may_go_deeper or other.z == line.z)
    ]


def _keeps_its_turns(site: CageSite, line: BarLine) -> bool:
    """A link goes aside sooner than it is drawn back, which would leave the bars along that edge outside it."""
    return line.in_a_part and (any(line.sloping) or site.is_crowded)


def _held(line: BarLine) -> BarLine:
    return replace(line, may_draw_back=False)


def _has_its_layer(site: CageSite, line: BarLine) -> bool:
    z = free_depth(site, line, line.z)
    return z is not None and z < line.z + 0.5


def free_depth(site: CageSite, line: BarLine, outermost: float) -> float | None:
    """The least z, from `outermost` inwards, at which straight bars along a line are clear of all others."""
    straight = bar(line.size, line.role, [at(line.point_at(s)) for s in (line.start, line.end)])
    gap = site.gap(line.size)
    taken = site.space.taken_depths([straight], gap)
    lanes = choose_lanes(taken, 2, thickness=site.thickness, outermost=outermost, pitch=gap + line.size.diameter)
    return lanes[0] if lanes else None


def _instead_of(site: CageSite, line: BarLine) -> Iterator[BarLine]:
    """A wall's mesh keeps its spacing and goes a little further in; a link keeps its shape and goes aside."""
    glancing = [slopes and turn is None for slopes, turn in zip(line.sloping, line.turns, strict=True)]
    for back in (back for back in _CUT_BACKS if any(glancing) and line.length > 3 * max(back, _CUT_BACKS[1])):
        yield replace(line, start=line.start + back * glancing[0], end=line.end - back * glancing[1])
    z = free_depth(site, line, line.z)
    deeper = [replace(line, z=z)] if z is not None and z > line.z + 0.5 else []
    is_a_walls = line.role == "mesh" and not line.is_a_link and (z or 0.0) < site.problem.cover + _AT_THE_FACE
    yield from deeper if is_a_walls else ()
    if _keeps_its_turns(site, line):
        yield from (*map(_held, _beside(site, line)), line)
    yield from _beside(site, line)
    yield from () if is_a_walls else deeper


def _beside(site: CageSite, line: BarLine) -> Iterator[BarLine]:
    for aside in _ASIDES:
        for other in lines_at(site, line.direction, line.offset + aside, line.size, line.role):
            start, end = (
                its if turn is not None else own
                for its, own, turn in zip(other.span, line.span, line.turns, strict=True)
            )
            moved = replace(other.cut_to(start, end), u_size=line.u_size, z=line.z, stagger=line.stagger)
            moved = replace(moved, may_draw_back=line.may_draw_back)
            if other.start < sum(line.span) / 2 < other.end and (site.is_crowded or _has_its_layer(site, moved)):
                yield moved
