"""Refusing a region that needs too many bars, before time is spent on its model."""

import math

import numpy as np

from .. import limits
from ..codes.interface import Code
from ..errors import InputError
from ..geometry.edges import Outline
from ..geometry.plane import AXES, left
from ..model.problem import Problem
from ..rebar.pieces import web_of
from .laps import Lapping
from .lines import LONGEST_LINK
from .planner import CagePlanner
from .site import TOO_MANY_BARS

# No code allows a lap of fewer diameters.
_LEAST_LAP = 15


def require_few_enough_bars(problem: Problem, code: Code) -> None:
    """Refuse a plane region whose least mesh alone has more bars than the limit."""
    count = least_bar_count(problem, code)
    if count > limits.BARS:
        cause = f"the least mesh alone needs {count:,} bars or more, and the limit is {limits.BARS:,}"
        raise InputError(cause, remedy=TOO_MANY_BARS)


def least_bar_count(problem: Problem, code: Code) -> int:
    """Fewer than the unloaded base cage has: its mesh, with the shortest laps and no bars along or round the edges."""
    meshes, stock = CagePlanner(web_of(problem), code).plan().mesh, problem.detailing.stock_length
    # However the mesh is set out, it has lines at its spacing over all of this.
    inner = Outline(
        problem.region.solid.buffer(-problem.cover - max(mesh.spacing for mesh in meshes), join_style="mitre")
    )
    if not len(inner.starts):
        return 0
    count = 0
    for direction, mesh in zip(AXES, meshes, strict=True):
        lap = _LEAST_LAP * mesh.size.diameter
        offsets = inner.starts @ left(direction)
        lines = math.floor(np.ptp(offsets) / mesh.spacing)
        for offset in offsets.min() + (np.arange(lines) + 0.5) * mesh.spacing:
            for start, end in inner.spans(offset * left(direction), direction):
                # One link can serve both faces of a short line.
                count += 1 if end - start <= LONGEST_LINK else 2 * len(Lapping(lap, stock, 1.0).parts(start, end))
    return count
