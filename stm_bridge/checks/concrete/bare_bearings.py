"""The pressure under each plate of a member that has no truss. A stress field's cells would spread it too soon."""

from collections.abc import Iterator

from ...codes.interface import Code
from ...geometry.surroundings import Surroundings
from ...model.actions import LoadCase
from ...model.checks import Check
from ...model.problem import Problem
from ...truss.sizing.bearings import edge_bearings
from .strengths import NodeState, face_check

_REMEDY = "Lengthen the bearing, or use a thicker region or stronger concrete."


def bare_bearing_checks(case: LoadCase, problem: Problem, code: Code) -> Iterator[Check]:
    """With no truss the kind of each node is unknown, so each has the limit of one that anchors no tie."""
    for bearing in edge_bearings(case, Surroundings(problem.region)):
        if not (bearing.pulls or bearing.on_cut):
            node = NodeState("Region", "CCC", 90.0, bearing.spread if bearing.singular else None)
            force, title = bearing.intensity * bearing.length, f"Bearing {bearing.action.name}"
            yield face_check(
                node, "bearing", title, code, force=force, width=bearing.length, breadth=bearing.breadth, remedy=_REMEDY
            )
