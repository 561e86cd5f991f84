"""Which of many combinations govern: those that work the whole sections, and the bearings, hardest.

The stresses here are nominal ones from statics alone. They rank the cases, and size nothing.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np
import shapely

from ..geometry.plane import TINY, lengths
from ..model.actions import LoadCase
from ..model.problem import Problem
from ..model.quantities import Floats
from ..model.region import Region
from .whole_sections import WholeSections

Measure = Literal["tension", "compression", "shear", "bearing"]

# Up to this many cases all get a truss. Of more, the second number is picked at first, and at least the third.
HANDFUL, _MOST_PICKED, _FEWEST_PICKED = 5, 4, 2
# A case within this many times the picked ones everywhere adds nothing.
_ALIKE = 1.1
# In MPa: the tension or shear that a least mesh holds. Then in parts of f_ck: what no wall or bearing minds.
_SLIGHT = 0.4
_SLIGHT_COMPRESSION, _SLIGHT_BEARING = 0.08, 0.25
# Of a measure's greatest value: what is still worth a truss where all the stresses are slight.
_MAIN = 0.3
_EVEN_SECTIONS, _POINTS_ACROSS = 12, 200


@dataclass(frozen=True, eq=False)
class Severity:
    """For each measure, its `stresses` (cases, places) in MPa, and the `slight` stress that needs no model."""

    names: tuple[str, ...]
    stresses: dict[Measure, Floats]
    slight: dict[Measure, float]

    @classmethod
    def of(cls, cases: Sequence[LoadCase], problem: Problem) -> "Severity":
        stresses = _on_sections(cases, problem.region)
        stresses["bearing"] = _on_bearings(cases, problem.region)
        f_ck = problem.concrete.f_ck
        slight: dict[Measure, float] = {"tension": _SLIGHT, "shear": _SLIGHT}
        slight |= {"compression": _SLIGHT_COMPRESSION * f_ck, "bearing": _SLIGHT_BEARING * f_ck}
        return cls(tuple(case.name for case in cases), stresses, slight)

    def governing(self) -> tuple[str, ...]:
        """Each pick is the case that most exceeds the earlier ones. They are returned in their own order."""
        picked: list[int] = []
        main = {measure: _MAIN * float(own.max(initial=0)) for measure, own in self.stresses.items()}
        for floors, most in ((self.slight, _MOST_PICKED), (main, _FEWEST_PICKED)):
            while len(picked) < most and (gains := sum(self._gains(picked, floors), np.zeros(len(self.names)))).any():
                picked.append(int(gains.round(9).argmax()))
        return tuple(self.names[number] for number in sorted(picked or [0]))

    def _gains(self, picked: list[int], floors: dict[Measure, float]) -> Iterator[Floats]:
        for measure, own in self.stresses.items():
            met = np.maximum(own[picked].max(axis=0, initial=0), floors[measure])
            beyond = (own - met) * (own > _ALIKE * met) / max(float(own.max(initial=0)), TINY)
            yield beyond.max(axis=1, initial=0) + beyond.sum(axis=1) / max(own.shape[1], 1)

    def excess(self, measure: Measure, modelled: Collection[str], *, counts_slight: bool = False) -> dict[str, float]:
        """For each case: the most, anywhere, of its stress over that of the modelled cases.

        A slight one counts as 0, unless it `counts_slight`. Where the modelled cases have little stress, a slight one
        stands for it, but never more than they have anywhere.
        """
        own, slight = self.stresses[measure], self.slight[measure]
        met = own[np.isin(self.names, list(modelled))].max(axis=0)
        met = np.maximum(met, np.clip(met.max(initial=0), TINY, slight))
        counted = own if counts_slight else own * (own > slight)
        return dict(zip(self.names, (counted / met).max(axis=1, initial=0).tolist(), strict=True))


def _on_sections(cases: Sequence[LoadCase], region: Region) -> dict[Measure, Floats]:
    sections = _sections_of(region)
    forces, rows = sections.of_cases(cases), np.arange(len(sections.axes))
    low, high = np.reshape(region.polygon.bounds, (2, 2))[:, 1 - sections.axes]
    across = np.outer(high - low, (np.arange(_POINTS_ACROSS) + 0.5) / _POINTS_ACROSS - 0.5)
    points = sections.middles[:, None] + across[..., None] * np.eye(2)[1 - sections.axes][:, None]
    strips = region.thickness_at(points) * shapely.intersects_xy(region.polygon, points[..., 0], points[..., 1])
    strips = strips * ((high - low) / _POINTS_ACROSS)[:, None]
    area = np.maximum(strips.sum(axis=1), TINY)
    centroid = (strips * across).sum(axis=1) / area
    arms = (across - centroid[:, None]) * (strips > 0)
    inertia = np.maximum((strips * arms**2).sum(axis=1), TINY)
    normal, shear = 1e3 * forces[:, rows, sections.axes], 1e3 * forces[:, rows, 1 - sections.axes]
    bending = 1e6 * forces[..., 2] * np.where(sections.axes, 1, -1) - normal * centroid
    faces = np.hstack([normal / area + bending * arm / inertia for arm in (arms.min(axis=1), arms.max(axis=1))])
    # A limb that is too thin for the points to find has no say.
    faces, shear = faces * np.tile(inertia > 1, 2), shear / area * (inertia > 1)
    return {"tension": faces.clip(0), "compression": (-faces).clip(0), "shear": np.hstack([shear, -shear]).clip(0)}


def _sections_of(region: Region) -> WholeSections:
    """At even steps, in each storey, and through each opening and each step of the outline."""
    found = []
    for axis, corners in enumerate(shapely.get_coordinates(region.polygon.simplify(region.size / 100)).T):
        even = corners.min() + np.ptp(corners) * (np.arange(_EVEN_SECTIONS) + 0.5) / _EVEN_SECTIONS
        levels = np.unique(np.r_[corners, region.floors * axis].clip(corners.min(), corners.max()).round())
        found.append(np.union1d(even, [(low + high) / 2 for low, high in pairwise(levels)]))
    return WholeSections(region, np.repeat([0, 1], [len(each) for each in found]), np.concatenate(found))


def _on_bearings(cases: Sequence[LoadCase], region: Region) -> Floats:
    places = {
        name: n for n, name in enumerate(dict.fromkeys(a.name for c in cases for a in c.actions if not a.smeared))
    }
    pressures = np.zeros((len(cases), len(places)))
    for row, case in zip(pressures, cases, strict=True):
        for action in (each for each in case.actions if not each.smeared):
            breadth = min(action.breadth or np.inf, float(region.thickness_at(action.centre)))
            row[places[action.name]] = 1e3 * lengths(action.force) / (action.length * breadth)
    return pressures
