"""The draughting conventions that differ between an elevation and a plan."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from stm_bridge.members.choosing import presentation_of
from stm_bridge.model.design import Design
from stm_bridge.model.presentation import MainView
from stm_bridge.model.problem import Problem

from .runs import CalledUpRun, main_leg
from .styles import Layer, layers_in_space, model_layers
from .words import length_text

# A bar that keeps this share of the thickness clear of the mid-plane belongs to one face.
_OFF_CENTRE = 0.05


@dataclass(frozen=True)
class Conventions:
    """`depths` words where bars lie behind the view, as `legend` explains.

    `directions` name bars along x and along y. For a section across x and one across y: `looks` is the sense in which
    it is seen, `lengthwise` the axis on paper that its length follows, `flips` whether z runs backwards on paper, and
    `sides` says which face is where. `model_layers` gives those of a case's nodes, ties and struts, and `how_to_edit`
    finishes a sentence on that case's sheet. Where it `pulls_bars_out`, long bars are drawn again below the view; a
    plan's ties hide one another in layers, which its sections show instead.
    """

    depths: Callable[[CalledUpRun, Design], str]
    legend: str
    directions: tuple[str, str]
    looks: tuple[int, int]
    lengthwise: tuple[int, int]
    flips: tuple[bool, bool]
    sides: tuple[str, str]
    model_layers: Callable[[int, str], tuple[Layer, Layer, Layer]]
    how_to_edit: str
    pulls_bars_out: bool = False


def conventions_of(problem: Problem) -> Conventions:
    """Those of the member's main view."""
    return _BY_VIEW[presentation_of(problem).main_view]


def _faces(run: CalledUpRun, design: Design) -> str:
    """How the bars lie through the thickness."""
    across, (near, far) = run.count / len(run.shifts), design.problem.region.faces_at(run.seen[0].leg.mean(axis=0))
    depths = [(np.array(b.corners)[:, 2] + at[2] - near) / (far - near) - 0.5 for b in run.sets for at in b.offsets]
    sides = [int(z.min() > _OFF_CENTRE) - int(z.max() < -_OFF_CENTRE) for z in depths]
    middles = np.array([main_leg(bars).mean(axis=0) + at[:2] for bars in run.sets for at in bars.offsets])
    behind = np.bincount(np.linalg.norm(middles[:, None] - run.legs.mean(axis=1), axis=2).argmin(axis=1))
    if np.ptp(behind):
        return ""
    if across == 2 and sides.count(1) == sides.count(-1) == run.count / 2:
        return f"({run.count // 2} EF)"
    if across > 1 and across.is_integer():
        return f"({across:.0f} across)"
    return {1: "NF", -1: "FF"}.get(sides[0], "") if len(set(sides)) == 1 else ""


def _levels(run: CalledUpRun, design: Design) -> str:
    """The heights over the underside of the bars' main legs."""
    corners, system = np.array(run.bar.corners), design.problem.output.units
    main = int(np.linalg.norm(np.diff(corners[:, :2], axis=0), axis=1).argmax())
    levels = np.unique([round(bars.corners[main][2] + offset[2]) for bars in run.sets for offset in bars.offsets])
    heights = [length_text(level, system) for level in levels]
    if len(levels) > 2:
        return f"z={heights[0]} to {heights[-1]}"
    faces = {"T" if level > design.problem.region.thickness / 2 else "B" for level in levels}
    return f"{'&'.join(sorted(faces, reverse=True))} z={', '.join(heights)}"


_BY_VIEW: dict[MainView, Conventions] = {
    "elevation": Conventions(
        _faces,
        'NF near face, FF far face, EF each face; "4 across" is 4 side by side through the thickness',
        ("HORIZONTAL", "VERTICAL"),
        (1, -1),
        (1, 0),
        (False, True),
        ("NF TO THE RIGHT", "NF BELOW"),
        model_layers,
        "move a node's circle, or add, move or delete lines on this model's layers",
        pulls_bars_out=True,
    ),
    "plan": Conventions(
        _levels,
        "T top, B bottom, z over the underside",
        ("ALONG", "ACROSS"),
        (-1, 1),
        (0, 0),
        (False, False),
        ("", ""),
        layers_in_space,
        "use design.xlsx: a model in space cannot be edited here",
    ),
}
