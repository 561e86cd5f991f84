"""How a cap is shown: in plan, with its piles and columns, and its model from the side too."""

import numpy as np

from ...model.presentation import AdjoiningSolid, Presentation
from ...model.problem import Problem
from ...units import amount
from .cap import bottom_cover, cap_of

_OWN_BARS = "Piles (P) and columns are dashed. Their own bars are not shown, and must be fitted among these."


def presentation(problem: Problem) -> Presentation:
    """The side view is along the plan's longer side."""
    cap = cap_of(problem)
    sections, sides = cap.sections, np.ptp(np.reshape(problem.region.polygon.bounds, (2, 2)), axis=0)
    underside = f"Cover to the underside {amount(bottom_cover(problem), 'mm', problem.output.units)}."
    return Presentation(
        main_view="plan",
        element="pile cap",
        side_views=(int(sides.round().argmax()),),
        stands_on=tuple(AdjoiningSolid(name, sections[name], centre) for name, centre in cap.named_piles.items()),
        carries=tuple(AdjoiningSolid(name, sections[name], column.at) for name, column in cap.named_columns.items()),
        notes=(underside, _OWN_BARS) if cap.bottom_cover else (_OWN_BARS,),
        shows_fields=False,
    )
