"""Solving a model as it was drawn."""

import math
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ... import limits
from ...errors import InputError
from ...model.actions import LoadCase
from ...model.notes import Note
from ...model.problem import Problem
from ...model.quantities import ForceVector
from ...model.truss import Node, Sketch, Truss
from .joints import EXACT, Joints
from .outer_forces import node_forces
from .rebalancing import rebalanced
from .sharing import shared_out

# Typed coordinates are rounded, so a mechanism that balances within this many mm of them is taken as meant.
_ROUNDING_MM = 1.0
# An error names at most so many nodes, and only those with this share of the largest force left over.
_NODES_NAMED, _WORTH_NAMING = 6, 0.2


# By node, the force in kN that its members leave over.
Residuals = Mapping[str, ForceVector]
# A smaller move would be printed as 0.0 mm.
_SHOWN_MM = 0.05


@dataclass(frozen=True)
class Solved:
    """A truss with its forces, and what was assumed to get them. It is in equilibrium unless it has `residuals`."""

    truss: Truss
    notes: tuple[Note, ...] = ()
    residuals: Residuals = field(default_factory=dict)


def solve(
    sketch: Sketch, load_case: LoadCase, problem: Problem, *, rebalance_around: Collection[str] | None = None
) -> Solved:
    """As `nearest_solution`, but a model that cannot balance is refused."""
    solved = nearest_solution(sketch, load_case, problem, rebalance_around=rebalance_around)
    if solved.residuals:
        raise unbalanced(solved.residuals, load_case.name, tried_moving=rebalance_around is not None)
    return solved


def nearest_solution(
    sketch: Sketch, load_case: LoadCase, problem: Problem, *, rebalance_around: Collection[str] | None = None
) -> Solved:
    """The member forces of a determinate or indeterminate model, or those that come nearest to balancing a mechanism.

    Given `rebalance_around`, the ids of the nodes that must stay, the others move as far as balance needs.
    """
    nodes = _joined_nodes(sketch)
    if len(nodes[0].position) != (dimension := len(load_case.actions[0].force)):
        raise InputError(f"the loads have {dimension} components", remedy=f"Give each node {dimension} coordinates.")
    nodes = node_forces(shared_out(nodes, load_case, problem.region), load_case, problem)
    joints, earlier = Joints.of(nodes, sketch.members), np.array([member.force for member in sketch.members])
    forces, notes, residuals = joints.forces_nearest(earlier), [], {}
    if joints.imbalance(forces) > EXACT * joints.scale:
        moved = rebalanced(nodes, sketch.members, load_case, problem, rebalance_around or ())
        shifts = {a.id: math.dist(a.position, b.position) for a, b in zip(nodes, moved or nodes, strict=True)}
        if moved is None or (rebalance_around is None and max(shifts.values()) > _ROUNDING_MM):
            residuals = {a.id: tuple(b) for a, b in zip(nodes, joints.left_over(forces).tolist(), strict=True)}
        else:
            nodes, joints = moved, Joints.of(moved, sketch.members)
            forces = joints.forces_nearest(earlier)
            notes += _moves_made(shifts, load_case.name)
    if joints.redundancy and not np.allclose(forces, earlier, atol=1e-6 * joints.scale):
        text = f"The model is indeterminate (degree {joints.redundancy}): solved with equal axial stiffness throughout."
        notes.append(Note("assumption", text))
    forces[np.abs(forces) < EXACT * joints.scale] = 0.0
    members = tuple(
        replace(member, force=float(force), width=None if member.force * force < 0 else member.width)
        for member, force in zip(sketch.members, forces, strict=True)
    )
    return Solved(Truss(load_case.name, nodes, members), tuple(notes), residuals)


def _joined_nodes(sketch: Sketch) -> tuple[Node, ...]:
    """The nodes that members meet at, once the model is seen to be well formed."""
    if not sketch.members:
        raise InputError("the model has no members", remedy="Add members, or leave the model out to have one made.")
    limits.require_within(len(sketch.members), limits.MODEL_MEMBERS, "members", remedy="Draw a simpler model.")
    names = Counter([node.id for node in sketch.nodes] + [member.id for member in sketch.members])
    if repeated := [name for name, count in names.items() if count > 1]:
        raise InputError(f"the model uses the name {repeated[0]} twice", remedy="Give each node and member its own.")
    if len({len(node.position) for node in sketch.nodes}) > 1:
        raise InputError("some nodes have two coordinates and some three", remedy="Give every node the same number.")
    positions = {node.id: node.position for node in sketch.nodes}
    joined: dict[frozenset[str], str] = {}
    for member in sketch.members:
        if missing := [end for end in (member.start, member.end) if end not in positions]:
            raise InputError(
                f"member {member.id} ends at {missing[0]}, which is not a node", remedy="Add or rename it."
            )
        if math.dist(positions[member.start], positions[member.end]) < _ROUNDING_MM:
            raise InputError(f"member {member.id} has no length", remedy="Move one of its nodes, or remove it.")
        twin = joined.setdefault(frozenset((member.start, member.end)), member.id)
        if twin != member.id:
            raise InputError(f"members {twin} and {member.id} join the same nodes", remedy="Remove one of them.")
    used = set[str]().union(*joined)
    return tuple(node for node in sketch.nodes if node.id in used)


def _moves_made(shifts: dict[str, float], case: str) -> list[Note]:
    moves = ", ".join(f"{name} by {shift:.1f} mm" for name, shift in shifts.items() if shift >= _SHOWN_MM)
    note = Note(
        "assumption", f"To balance case {case}, nodes were moved: {moves}.", max(shifts.values()) > _ROUNDING_MM
    )
    return [note] if moves else []


def unbalanced(residuals: Residuals, case: str, *, tried_moving: bool) -> InputError:
    """The error that names the nodes which are furthest out of balance."""
    sizes = {name: math.hypot(*force) for name, force in residuals.items()}
    worst = sorted(sizes, key=lambda name: -sizes[name])[:_NODES_NAMED]
    places = ", ".join(
        f"node {name} ({sizes[name]:.1f} kN)" for name in worst if sizes[name] >= _WORTH_NAMING * sizes[worst[0]]
    )
    remedy = "Add a member at those nodes, or move them"
    remedy += ": moving the others does not do." if tried_moving else ", or let --rebalance move the other nodes."
    return InputError(
        f"the model cannot balance case {case}: force is left over at {places}", remedy=remedy, key=("models",)
    )
