"""Two piers with like coupling beams, storey above storey, and the elastic shear in each beam."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..fe.sampling import Sampler
from ..geometry.limbs import stretches
from ..geometry.plane import KN_PER_N
from ..geometry.thickness import main_thickness
from ..model.actions import LoadCase
from ..model.problem import Problem
from ..model.quantities import Floats, Indices

# Of f_ck: where the mean shear stresses of all the beams add up to less, one or two can pass the shear of all.
_FOR_A_FEW = 0.1
_FEWEST_BEAMS = 4
# Of the span: the openings may differ this much in where they begin and end.
_ALIKE = 0.2
# A beam's shear is sounded at these shares of its depth, on these shares of its span.
_UP, _ALONG = (np.arange(8) + 0.5) / 8, np.array([0.35, 0.5, 0.65])


@dataclass(frozen=True, eq=False)
class CoupledPiers:
    """In mm and kN. `sides` has the outer and inner edge of the pier that is lifted, then the other's inner and outer.

    `beams` (k, 2) has each beam's bottom and top, upwards from the `foot`.
    """

    sides: Floats
    foot: float
    beams: Floats
    shear: Floats

    @classmethod
    def of(cls, case: LoadCase, problem: Problem) -> "CoupledPiers | None":
        """None for any other shape, and where the beams have too little shear to need a truss each."""
        region = problem.region
        left, foot, right, _ = region.polygon.bounds
        voids = shapely.bounds(shapely.get_parts(region.polygon.envelope - region.polygon))
        if case.field is None or len(voids) < _FEWEST_BEAMS:
            return None
        start, end = voids[:, 0].min(), voids[:, 2].max()
        if np.ptp(voids[:, ::2], axis=0).max() > _ALIKE * (end - start) or start <= left or end >= right:
            return None
        lintels = [each.polygon.bounds for each in stretches(region, 0) if each.ends == ("joined", "joined")]
        beams = np.reshape(sorted((low, high) for x0, low, x1, high in lintels if x0 < (start + end) / 2 < x1), (-1, 2))
        beams = beams[beams[:, 0] > foot]
        if len(beams) < _FEWEST_BEAMS:
            return None
        depths = np.ptp(beams, axis=1)
        x, y = np.broadcast_arrays(start + _ALONG[:, None, None] * (end - start), beams[:, :1] + _UP * depths[:, None])
        stress = Sampler(case.field, region).at(np.column_stack([x.ravel(), y.ravel()]))[:, 2]
        stress = stress.reshape(x.shape).mean(axis=(0, 2))
        if abs(stress.sum()) < _FOR_A_FEW * problem.concrete.f_ck:
            return None
        sense = int(np.sign(stress.sum()))
        shear = np.maximum(sense * stress, 0) * depths * main_thickness(region) * KN_PER_N
        return cls(np.array([left, start, end, right])[::sense], foot, beams, shear)

    @property
    def middle(self) -> float:
        """Of the beams' span."""
        return float(self.sides[1:3].mean())

    @property
    def sense(self) -> float:
        """1 where the pier on the left is lifted, as by wind to the right, and else -1."""
        return float(np.sign(self.sides[-1] - self.sides[0]))

    def pier_of(self, points: Floats) -> Indices:
        """0 for points on the side of the pier that is lifted, and 1 for the others."""
        return np.asarray(1 * (self.sense * (points[:, 0] - self.middle) > 0))
