"""Where the rows of a run's bars lie across its band."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...model.materials import BarSize
from ...rebar.tie_strength import centring_tolerance
from ...truss.sizing.tie_bands import row_pitch
from ..shapes import round_down, round_up
from .runs import TieRun

# In mm.
_WIDEST_PITCH = 300.0


def row_offsets(
    run: TieRun, size: BarSize, rows: int, mesh_lines: Sequence[float], *, doubled: bool
) -> Iterator[tuple[float, ...]]:
    """Rows centred on the tie, best first. Those of a wide band go between the mesh's lines, given as offsets.

    Where bars are `doubled` in a lap, a row is two bars wide.
    """
    free = run.offsets_free(size)
    if free is None or rows < 1:
        return
    extra = size.diameter * doubled
    low, high, closest = free[0] + extra / 2, free[1] - extra / 2, row_pitch(size, run.site.code) + extra
    if high - low < (rows - 1) * closest:
        return
    yield from _between_mesh_lines(
        run, rows, [y for y in mesh_lines if low - _WIDEST_PITCH < y < high + _WIDEST_PITCH], low, high, closest
    )
    widest = min(2 * min(-low, high) / max(rows - 1, 1), 2 * run.half_band / rows, _WIDEST_PITCH)
    widest = round_down(widest, 25 if widest >= 100 else 5)
    pitches = [
        p for p in (widest, widest - 25, round_down(0.7 * widest, 25), round_down(widest / 2, 25)) if p > closest
    ]
    for pitch in dict.fromkeys([*pitches, round_up(closest, 5)] if rows > 1 else [0.0]):
        half = (rows - 1) * pitch / 2
        if 2 * half <= high - low:
            centre = min(max(0.0, low + half), high - half)
            yield tuple(centre - half + row * pitch for row in range(rows))
    # Within the tolerance of fixing, the rows may step aside from a bar of the mesh.
    half, aside = (rows - 1) * round_up(closest, 5) / 2, 0.9 * centring_tolerance(run.half_band, size)
    for centre in () if doubled else (aside, -aside):
        if low <= centre - half and centre + half <= high:
            yield tuple(centre - half + row * round_up(closest, 5) for row in range(rows))


def _between_mesh_lines(
    run: TieRun, rows: int, lines: Sequence[float], low: float, high: float, closest: float
) -> Iterator[tuple[float, ...]]:
    mesh = run.site.mesh_along(run.direction)
    spacing = mesh.spacing
    if run.half_band < spacing / 2 or len(lines) < 2:
        return
    for in_a_gap in range(1, math.floor(spacing / (closest + run.site.link.diameter / 2)))[:3]:
        steps = np.arange(1, in_a_gap + 1) / (in_a_gap + 1)
        slots = (np.array(lines[:-1])[:, None] + np.diff(lines)[:, None] * steps).ravel()
        slots = slots[(low <= slots) & (slots <= high)]
        choices = [slots[k::step][:rows] for step in (1, 2) for k in range(len(slots) - step * (rows - 1))]
        best = min(choices, key=lambda part: abs(part.mean()), default=None)
        centred = best is not None and abs(best.mean()) <= centring_tolerance(run.half_band, mesh.size)
        if best is not None and centred and np.diff(best).min(initial=closest) >= closest:
            yield tuple(best.tolist())
