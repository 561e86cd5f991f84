"""Checks that a truss carries the real loads, where they really act."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ...codes.sources import STATICS
from ...geometry.surroundings import LEAST_WIDTH
from ...model.actions import LoadCase
from ...model.check_kinds import CheckKind
from ...model.checks import Check
from ...model.design import CaseModel
from ...model.problem import Problem
from ...model.truss import Truss
from ...truss.statics.joints import Joints
from ...truss.statics.load_lines import as_one, in_lines
from ...truss.statics.outer_forces import body_resultant, moment_about, pieces_on
from .limb_by_limb import MATCH, limb_checks

# Of the largest outer force: the rounding of the arithmetic.
_BALANCED = 1e-6


def load_checks(truss: Truss, case: LoadCase, problem: Problem) -> tuple[Check, ...]:
    """Balance at every node, every action taken whole and through concrete, and the true actions on every section.

    A stress field proves the true loads too, so spread ones may be gathered; but it cannot follow a concrete tie.
    """
    joints = Joints.of(truss.nodes, truss.members)
    imbalance = joints.imbalance(np.array([member.force for member in truss.members]))
    left_over = imbalance + _force_not_taken(truss, case, problem)
    balance = Check(
        "model",
        CheckKind.EQUILIBRIUM,
        "Every load taken, and every node in balance",
        STATICS,
        left_over,
        _BALANCED * joints.scale,
        "kN",
        f"{left_over:.6f} kN left over, against a millionth of {joints.scale:.1f} kN",
        "Add or move members.",
    )
    if joints.positions.shape[1] > 2:
        return balance, _moments_in_space(truss, case, problem)
    return (
        balance,
        *_blocked_loads(truss, case, problem),
        *limb_checks(truss, case, problem.region, with_field=not problem.checks.concrete_ties),
    )


def standing_alone(case: CaseModel, problem: Problem) -> CaseModel:
    """A checked case that no stress field covers after all, with no bending left to one."""
    if all(check.kind != CheckKind.GATHERED_LOADS for check in case.checks):
        return case
    alone = limb_checks(case.truss, case.load_case, problem.region, with_field=False)
    kept = (check for check in case.checks if check.kind != CheckKind.GATHERED_LOADS)
    return replace(case, checks=(*kept, *(check for check in alone if check.kind == CheckKind.GATHERED_LOADS)))


def _force_not_taken(truss: Truss, case: LoadCase, problem: Problem) -> float:
    missing = {action.name: 1.0 for action in case.actions}
    for share in (share for node in truss.nodes for share in node.shares):
        missing[share.action] -= share.end - share.start
    body = (1 - sum(node.body_share for node in truss.nodes)) * body_resultant(case, problem.region)
    return float(np.linalg.norm(body) + sum(abs(missing[a.name]) * np.linalg.norm(a.force) for a in case.actions))


def _blocked_loads(truss: Truss, case: LoadCase, problem: Problem) -> Iterator[Check]:
    concrete = problem.region.polygon.buffer(LEAST_WIDTH)
    for node in truss.nodes:
        for piece in map(as_one, in_lines(pieces_on(node, case))):
            outside = shapely.LineString([piece.centre, node.position]).difference(concrete).length
            if outside > LEAST_WIDTH:
                yield Check(
                    node.id,
                    CheckKind.LOAD_PATH,
                    f"{piece.name} reaches its node in concrete",
                    STATICS,
                    outside,
                    LEAST_WIDTH,
                    "mm",
                    f"{outside:.0f} mm of the way is outside the concrete",
                    f"Add a node beside {piece.name}.",
                )


def _moments_in_space(truss: Truss, case: LoadCase, problem: Problem) -> Check:
    """A block has no limbs: what moving all its actions to their nodes loses is measured against its whole self."""
    lost = sum(float(np.linalg.norm(moment_about(node, case))) for node in truss.nodes) / 1e3
    own = sum(float(np.linalg.norm(action.force)) for action in case.actions) / 2 * problem.region.thickness / 1e3
    formula = (
        f"Σ |force × offset| = {lost:.1f} kNm, against {100 * MATCH:g} % of the loads times the depth, {own:.1f} kNm"
    )
    remedy = "Move the loaded nodes onto the lines of action of their forces, or add nodes there."
    return Check(
        "model",
        CheckKind.LOAD_POSITION,
        "Nodes on the lines of action",
        STATICS,
        lost,
        MATCH * own,
        "kNm",
        formula,
        remedy,
    )
