"""The fans and B-regions that a model's picture shows, and their labels."""

from collections.abc import Iterator, Sequence

import numpy as np

from stm_bridge import units
from stm_bridge.members.choosing import presentation_of
from stm_bridge.model.actions import LoadCase
from stm_bridge.model.problem import Problem
from stm_bridge.model.truss import Truss
from stm_bridge.truss.b_regions import BRegion, EndForces, b_regions
from stm_bridge.truss.fans import Fan, fans

from .view import LETTER_HEIGHT, Label, View

# In pixels: half a letter's width, and the gap from the concrete to a label, which clears the arrows of a line load.
_HALF_LETTER, _GAPS = 3.6, (10, 40, 56)


def shown_fans(truss: Truss, case: LoadCase, problem: Problem) -> list[Fan]:
    """Of the spread loads that the truss takes as resultants."""
    return list(fans(truss, case, problem.region)) if presentation_of(problem).shows_fields else []


def shown_b_regions(case: LoadCase, problem: Problem) -> list[BRegion]:
    """A split beam has its own division into regions, and its own names for them."""
    return b_regions(case, problem.region) if presentation_of(problem).shows_fields and not problem.beam else []


def section_labels(regions: Sequence[BRegion], view: View, system: units.UnitSystem) -> Iterator[list[Label]]:
    """For the end of each region, the places beside the concrete where its forces may be written."""
    for region in regions:
        for end in region.ends:
            text = f"{region.name}: {_in_words(end, system)}"
            reach = LETTER_HEIGHT / 2 if region.axis == 0 else _HALF_LETTER * len(text)
            low, high = view.at(end.line)
            outwards = (high - low) / np.linalg.norm(high - low)
            places = (at + way * outwards * (reach + gap) for gap in _GAPS for at, way in ((low, -1), (high, 1)))
            yield [Label(region.name, text, x, y) for x, y in places]


def _in_words(forces: EndForces, system: units.UnitSystem) -> str:
    values = ("N", forces.normal, "kN"), ("V", abs(forces.shear), "kN"), ("M", forces.moment, "kNm")
    words = (f"{name} {round(units.shown(value, unit, system)[0])}" for name, value, unit in values)
    return ", ".join(words).replace("-", "−")
