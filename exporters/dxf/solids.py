"""The solids that a member stands on and carries, in the main view and in section."""

import numpy as np
import shapely

from stm_bridge.members.choosing import presentation_of
from stm_bridge.model.problem import Problem

from .pen import Pen
from .styles import SOLIDS, TEXT

# In mm on paper: how much of a solid a section shows.
STUB = 8.0


def draw_solids(pen: Pen, problem: Problem) -> None:
    """Each one's section, with its name."""
    for solid in presentation_of(problem).solids:
        pen.polyline(SOLIDS, pen.paper(shapely.get_coordinates(solid.section)[:-1]), closed=True)
        left, _, right, top = pen.paper(solid.section.bounds)
        pen.text(SOLIDS, solid.name, ((left + right) / 2, top + TEXT), align="centre")


def draw_stubs(pen: Pen, problem: Problem, axis: int, position: float) -> bool:
    """The sides of those that a section cuts, with the pen as for it. Returns whether it stands on any."""
    shown, top = presentation_of(problem), float(pen.paper(problem.region.thickness))
    ends = np.reshape(problem.region.polygon.bounds, (2, 2))
    ends[:, axis] = position
    for solid in shown.solids:
        is_below = solid in shown.stands_on
        depths = (0.0, -STUB) if is_below else (top, top + STUB / 2)
        places = pen.paper(shapely.get_coordinates(solid.section.intersection(shapely.LineString(ends)))[:, 1 - axis])
        for place in places:
            pen.line(SOLIDS, (place, depths[0]), (place, depths[1]))
        # Bar marks leave no room for names above.
        if len(places) and is_below:
            pen.text(SOLIDS, solid.name, (places.mean(), -STUB / 2), align="centre")
    return bool(shown.stands_on)
