"""What each run's call-out says."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from stm_bridge.model.cage import ScheduleRow
from stm_bridge.model.design import Design
from stm_bridge.units import UnitSystem

from .conventions import conventions_of
from .runs import CalledUpRun, main_mark
from .words import length_text

# Bars that recur so often, as round each opening or in each storey, are called up once.
_TYPICAL = 3
# So many letters at equal strides are listed in full.
_MOST_LISTED = 3


def call_out(alike: Sequence[CalledUpRun], design: Design, times: int = 1) -> str:
    """Such as "24 H12-03-200 (12 EF)": the number, size, mark and spacing, and how they lie through the thickness.

    Runs that recur have their total, and how each lies: "48 H16-05 (1 EF) TYP. IN 24 PLACES". Those of a storey that
    is built several `times` start with that number: "18x24 H12-03-200".
    """
    run, system = alike[0], design.problem.output.units
    text = (
        f"{times}x" * (times > 1)
        + f"{sum(each.count for each in alike)} {run.bar.size.name}-{_marks(run, design.cage.schedule)}"
    )
    if run.spacing and not run.count % len(run.seen):
        text += ("-" if system == "SI" else " @ ") + length_text(run.spacing, system)
    places = f"TYP. IN {len(alike)} PLACES" if len(alike) > 1 else ""
    return " ".join(filter(None, [text, conventions_of(design.problem).depths(run, design), places]))


def stretch_text(run: CalledUpRun, stretch: range, system: UnitSystem) -> str:
    """Such as "5 @ 150": the places in an evenly spaced part of a row, and their spacing."""
    return f"{len(stretch)} @ {length_text(run.pitch_in(stretch), system)}"


def repeats_among(runs: Sequence[CalledUpRun]) -> dict[CalledUpRun, list[CalledUpRun]]:
    """Each run that recurs, with all that are like it from the lowest up. A bare mark stands for one such kind only."""
    marks: dict[tuple[str, ...], dict[object, list[CalledUpRun]]] = {}
    # The layers of a chord lie too close to be told by a mark alone.
    others = (run for run in runs if run.bar.role != "tie")
    for run in sorted(others, key=lambda run: run.legs[0].min(axis=0).round().tolist()[::-1]):
        depths = sorted(round(bars.corners[0][2] + offset[2], -2) for bars in run.sets for offset in bars.offsets)
        look = run.bar.role, len(run.shifts), round(run.spacing or 0.0), *depths
        marks.setdefault(tuple(run.marks), {}).setdefault(look, []).append(run)
    commonest = (max(kinds.values(), key=len) for kinds in marks.values())
    return {run: group for group in commonest if len(group) >= _TYPICAL for run in group}


def _marks(run: CalledUpRun, schedule: Sequence[ScheduleRow]) -> str:
    """A varying mark has its letters in their order along the range: 07(a to f to a), or 07(a, c to f) with a gap."""
    if len(run.marks) == 1:
        return run.bar.mark
    number = main_mark(run.bar.mark)
    family = sorted((row.mark for row in schedule if main_mark(row.mark) == number), key=lambda mark: (len(mark), mark))
    ranks = [rank for rank, _ in groupby(family.index(bar.bars.mark) for bar in run.seen)]
    text, at = family[ranks[0]].removeprefix(number), 0
    for step, own in groupby(after - before for before, after in pairwise(ranks)):
        count = len(list(own))
        letters = [family[rank].removeprefix(number) for rank in ranks[at + 1 : at + count + 1]]
        if abs(step) == 1:
            text += f" to {letters[-1]}"
        else:
            text += f", {letters[0]} ... {letters[-1]}" if count > _MOST_LISTED else f", {', '.join(letters)}"
        at += count
    return f"{number}({text})"
