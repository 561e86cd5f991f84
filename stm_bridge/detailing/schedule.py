"""Bar marks, and the schedule with its BS 8666 shape codes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from string import ascii_uppercase

import numpy as np

from ..codes.interface import Code
from ..geometry.room import Room
from ..model.cage import BarSet, Cage, ScheduleRow
from ..model.problem import Problem
from ..rebar.endings import is_closed, straight_lengths
from .shapes import round_up
from .varying import family_of, letters, varies

_ROLE_ORDER = ("tie", "link", "added", "trim", "mesh", "edge", "starter")
# In mm: dimensions and cut lengths are scheduled in these steps, and those of US bars in quarters of an inch.
_STEP, _US_STEP = 5.0, 6.35
# Shapes by their turns: r is a right angle, o less, a more; a capital turns the other way from the first.
_SHAPE_CODES = {"": "00", "r": "11", "a": "14", "o": "15", "rr": "21", "rR": "23", "oo": "25", "oO": "26", "rrr": "31"}
# The cosine of 14°: a bar's bends lie in one plane within it, as those of a link with a pitch do.
_COPLANAR = 0.97


def cage_of(sets: Sequence[BarSet], problem: Problem, code: Code) -> Cage:
    """Bars with their schedule.

    Marks are kept. Bars with none are numbered, like shapes alike; where bars of one mark differ in size or shape, the
    later ones get a suffix, since a mark is what is ordered.
    """
    sets = [bars for bars in sets if bars.count]
    taken = {bars.mark for bars in sets}
    if taken <= {""}:
        sets.sort(key=lambda bars: ((*_ROLE_ORDER, bars.role).index(bars.role), -bars.size.diameter))
    alike: dict[tuple[object, ...], list[BarSet]] = {}
    for bars in sets:
        row, ends = schedule_row(bars, code), tuple(sorted(zip(bars.heads, bars.cross_bars, strict=True)))
        # A link is the same whichever corner has its hooks.
        shape = (row.mark, row.size, row.dimensions) if row.shape_code == "51" else replace(row, count=0, role="")
        alike.setdefault((shape, frozenset(bars.mandrels), ends), []).append(bars)
    numbers = (mark for number in count(1) if (mark := f"{number:02d}") not in taken)
    rows: dict[str, ScheduleRow] = {}
    marked: list[BarSet] = []
    for family in _families(list(alike.values()), problem):
        given = family[0][0].mark
        suffixed = (mark for number in count(2) if (mark := f"{given}.{number}") not in taken | rows.keys())
        stem = next(suffixed) if given in rows else given or next(numbers)
        for group, letter in zip(family, letters() if len(family) > 1 else [""], strict=False):
            mark, total = stem + letter, sum(bars.count for bars in group)
            rows[mark] = replace(schedule_row(group[0], code), mark=mark, count=total)
            marked += [bars if bars.mark == mark else replace(bars, mark=mark) for bars in group]
    return Cage(tuple(marked), tuple(rows.values()))


def _families(groups: Sequence[list[BarSet]], problem: Problem) -> list[list[list[BarSet]]]:
    """Groups of like bars, each alone but for the unmarked ones that vary along a slope, which go shortest first."""
    room = Room(problem.region)
    families: dict[object, list[list[BarSet]]] = {}
    for number, group in enumerate(groups):
        is_varying = all(not bars.mark and varies(bars, room) for bars in group)
        families.setdefault(family_of(group[0]) if is_varying else number, []).append(group)
    return [sorted(family, key=lambda group: group[0].length) for family in families.values()]


def schedule_row(bars: BarSet, code: Code) -> ScheduleRow:
    """One set's row. The cut length is that of the centre line, which the shape codes' formulas approximate."""
    legs, (turns, plane) = _outside_legs(bars), _turns(bars)
    legs, turns = max((legs, _first_left(turns)), (legs[::-1], _first_left(turns[::-1])))
    mandrel = max(bars.mandrels, default=0.0)
    standard = mandrel <= round_up(code.least_mandrel(bars.size).value, _STEP) + 0.5
    shape, dimensions = "99", legs
    if plane and len(set(bars.mandrels)) <= 1:
        shape, dimensions = _shape(bars, legs, turns, standard)
    letters = [letter for letter in ascii_uppercase if letter != "R"]
    named = tuple(zip(letters, dimensions, strict=False))
    if mandrel and (not standard or shape == "99") and shape != "13":
        named += (("R", mandrel / 2),)
    cut_length = round(round_up(bars.length - 0.5, _step_of(bars)), 2)
    return ScheduleRow(bars.mark, bars.size, bars.role, bars.count, shape, named, cut_length, mandrel, legs, turns)


def _shape(
    bars: BarSet, legs: tuple[float, ...], turns: tuple[float, ...], standard: bool
) -> tuple[str, tuple[float, ...]]:
    """The shape code and its dimensions from A onwards."""
    kinds = ("r" if abs(turn) == 90 else "o" if abs(turn) < 90 else "a" for turn in turns)
    pattern = "".join(kind if turn > 0 else kind.upper() for kind, turn in zip(kinds, turns, strict=True))
    if pattern == "rr" and straight_lengths(bars)[1] < _STEP:
        return "13", legs
    if not standard:
        return ("12" if pattern == "r" else "99"), legs
    if (
        pattern == "rrrrr"
        and is_closed(bars)
        and abs(legs[1] - legs[3]) + abs(legs[2] - legs[4]) <= 2 * _step_of(bars) + 0.1
    ):
        return "51", (max(legs[1:3]), min(legs[1:3]), legs[0], legs[-1])
    shape = _SHAPE_CODES.get(pattern, "99")
    rises = [_stepped(bars, legs[0] * math.sin(math.radians(turn))) for turn in turns[:1]]
    if shape in ("14", "15"):
        return shape, (legs[0], *rises, legs[1])
    if shape == "25":
        return shape, (legs[0], legs[2], *rises, _stepped(bars, legs[2] * math.sin(math.radians(turns[1]))), legs[1])
    if shape == "26":
        offset = _stepped(bars, legs[1] * math.sin(math.radians(turns[0])))
        return (shape, (*legs, offset)) if turns[0] == -turns[1] else ("99", legs)
    return shape, legs


def _step_of(bars: BarSet) -> float:
    return _US_STEP if bars.size.name.startswith("#") else _STEP


def _stepped(bars: BarSet, length: float) -> float:
    return round(_step_of(bars) * math.floor(length / _step_of(bars) + 0.501), 2)


def _outside_legs(bars: BarSet) -> tuple[float, ...]:
    """To where the outer faces of the legs meet; past a right angle, to the outside of the bend."""
    outer = (bend.radius + bars.size.diameter / 2 for bend in bars.bends)
    extras = [0.0, *(r * min(1.0, math.tan(bend.angle / 2)) for r, bend in zip(outer, bars.bends, strict=True)), 0.0]
    return tuple(
        _stepped(bars, length + extras[leg] + extras[leg + 1]) for leg, length in enumerate(straight_lengths(bars))
    )


def _turns(bars: BarSet) -> tuple[tuple[float, ...], bool]:
    """The signed turns in degrees, and whether the bar is plane, but for the slight winding of a link."""
    if not bars.bends:
        return (), True
    sides = np.diff(np.array(bars.corners, float), axis=0)
    normals = np.cross(sides[:-1], sides[1:])
    senses = normals @ normals[0] / np.linalg.norm(normals, axis=1) / np.linalg.norm(normals[0])
    angles = (round(math.degrees(bend.angle), 1) for bend in bars.bends)
    turns = tuple(math.copysign(angle, sense) for angle, sense in zip(angles, senses, strict=True))
    return turns, bool(np.abs(senses).min() > _COPLANAR)


def _first_left(turns: tuple[float, ...]) -> tuple[float, ...]:
    """A bar can be turned over, so its first bend may as well be to the left."""
    return tuple(-turn for turn in turns) if turns and turns[0] < 0 else turns
