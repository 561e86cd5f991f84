"""The schedule as BVBS records for a bending machine: one line for each mark."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from stm_bridge.model.cage import BarSet, ScheduleRow
from stm_bridge.model.design import Design

from .common.findings import NOT_FOR_CONSTRUCTION

FORMAT = 1
_NAME_LETTERS = 100
# A link's ends pass each other out of its plane, and it is still bent flat.
_FLAT_DIAMETERS = 2.0

Field = tuple[str, str | float]


def write(design: Design, path: Path) -> None:
    """Write the records. A design with no bars gets one line of text that no machine takes for a bar."""
    lines = _records(design)
    lines = lines or [f"{'' if design.passes else f'{NOT_FOR_CONSTRUCTION}: '}no bars (stm-bridge format {FORMAT})"]
    path.write_bytes("".join(f"{line}\r\n" for line in lines).encode("ascii"))


def write_many(designs: Sequence[Design], path: Path) -> None:
    """Write the records of several designs. Each names its member, since marks start again in every one."""
    lines = [line for design in designs for line in _records(design)] or [f"no bars (stm-bridge format {FORMAT})"]
    path.write_bytes("".join(f"{line}\r\n" for line in lines).encode("ascii"))


def _records(design: Design) -> list[str]:
    shapes = {bars.mark: bars for bars in reversed(design.cage.sets)}
    return [_record(design, row, shapes[row.mark]) for row in design.cage.schedule]


def checksum(record: str) -> int:
    """The checksum of a record, from its start up to and including the C that opens the last block."""
    return 96 - sum(record.encode("ascii")) % 32


def _record(design: Design, row: ScheduleRow, bars: BarSet) -> str:
    problem = design.problem
    name = problem.name if design.passes else f"{NOT_FOR_CONSTRUCTION}: {problem.name}"
    kind, geometry = _geometry(row, bars)
    # Arcs carry their own radii. A bar in space has one mandrel for all, and a tighter one could crush the concrete.
    mandrel = max(bars.mandrels) if kind == "BF3D" else min(bars.mandrels, default=0.0)
    header: list[Field] = [
        ("j", name),
        ("r", problem.output.drawing_number),
        ("i", problem.output.revision),
        ("p", row.mark),
        ("l", _length(geometry, row)),
        ("n", row.count),
        ("e", round(row.mass / row.count, 3)),
        ("d", round(row.size.diameter, 1)),
        ("g", problem.steel.name),
        ("s", round(mandrel)),
        ("v", problem.output.author),
    ]
    record = f"{kind}@H{_fields(header)}G{_fields(geometry)}{_fittings(bars)}Pfstm-bridge {FORMAT}@C"
    return f"{record}{checksum(record)}@"


def _length(geometry: Sequence[Field], row: ScheduleRow) -> int:
    """As the guideline's examples have it: the sum of the outside legs, and of any arcs at their stated radii.

    It is not the cut length: a machine takes the bends off itself.
    """
    if "r" not in dict(geometry):
        return sum(map(round, row.legs))
    arcs = (
        float(radius) * abs(math.radians(float(turn))) for (key, radius), (_, turn) in pairwise(geometry) if key == "r"
    )
    return round(sum(float(length) for key, length in geometry if key == "l") + sum(arcs))


def _geometry(row: ScheduleRow, bars: BarSet) -> tuple[str, list[Field]]:
    corners = np.array(bars.corners, float)
    centred = corners - corners.mean(axis=0)
    normal = np.linalg.svd(centred)[2][2]
    if np.ptp(centred @ normal) > _FLAT_DIAMETERS * bars.size.diameter:
        legs = np.round(np.diff(corners, axis=0)).astype(int).tolist()
        return "BF3D", [field for leg in legs for field in zip("xyz", leg, strict=True)]
    if len(set(bars.mandrels)) > 1 or (bars.mandrels and len(set(_ends(bars))) > 1):
        legs = np.diff(corners, axis=0)
        return "BF2D", _with_arcs(bars, np.sign(np.cross(legs[:-1], legs[1:]) @ normal).tolist())
    pairs = zip(row.legs, (*row.turns, 0), strict=True)
    return "BF2D", [field for leg, turn in pairs for field in (("l", round(leg)), ("w", round(turn, 1)))]


def _with_arcs(bars: BarSet, senses: list[float]) -> list[Field]:
    """Straight lengths and arcs, from the bar's own start: for several mandrels, or ends that differ."""
    fields: list[Field] = []
    reached = np.array(bars.corners[0], float)
    for bend, mandrel, sense in zip(bars.bends, bars.mandrels, senses, strict=True):
        turn = round(math.degrees(bend.angle) * sense * senses[0], 1)
        fields += [("l", round(math.dist(reached, bend.start))), ("w", 0)]
        fields += [("r", round(mandrel / 2)), ("w", turn), ("w", 0)]
        reached = bend.end
    return [*fields, ("l", round(math.dist(reached, bars.corners[-1]))), ("w", 0)]


def _ends(bars: BarSet) -> list[str]:
    """What is fixed to the bar's start and to its end."""
    pairs = zip(bars.heads, bars.cross_bars, strict=True)
    return ["Head" if head else f"Welded cross bar {cross:g}" if cross else "" for head, cross in pairs]


def _fittings(bars: BarSet) -> str:
    """The format knows only couplers, and a head goes in their block so that the fabricator sees it."""
    start, end = _ends(bars)
    values = (start, "", "1" if start else "", end, "", "1" if end else "")
    return f"M{_fields(zip('abcnop', values, strict=True))}" if start or end else ""


def _fields(fields: Iterable[Field]) -> str:
    return "".join(f"{key}{_text(value) if isinstance(value, str) else f'{value + 0:g}'}@" for key, value in fields)


def _text(text: str) -> str:
    """Plain ASCII with no field separator: accents are dropped, and other letters given by their code."""
    plain = unicodedata.normalize("NFKD", " ".join(text.replace("ß", "ss").split()))
    letters = (letter.replace("@", "(at)") for letter in plain if not unicodedata.combining(letter))
    coded = (one if one.isascii() and one.isprintable() else f"U+{ord(one):04X}" for one in letters)
    return "".join(coded)[:_NAME_LETTERS]
