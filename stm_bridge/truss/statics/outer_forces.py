"""The forces that a load case puts on the nodes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ...geometry.plane import M3_PER_MM3, left
from ...model.actions import Action, LoadCase
from ...model.problem import Problem
from ...model.quantities import Floats
from ...model.region import Region
from ...model.truss import Node

_BALANCED = 1e-11
_MOST_OVER_LEAST = 10.0


def in_space(vectors: ArrayLike) -> Floats:
    """Vectors with three components, the third zero where there are two."""
    given = np.asarray(vectors, float)
    return np.concatenate([given, np.zeros((*given.shape[:-1], 3 - given.shape[-1]))], axis=-1)


def body_resultant(case: LoadCase, region: Region) -> Floats:
    """The body force on the whole region, in kN; it acts at the centre of mass."""
    return in_space(case.body_force) * region.volume * M3_PER_MM3


def pieces_on(node: Node, case: LoadCase) -> list[Action]:
    """The parts of the case's actions that a node takes."""
    return [case.action(share.action).piece(share.start, share.end) for share in node.shares]


def moment_about(node: Node, case: LoadCase) -> Floats:
    """The moment of a node's shares about it, in kN·mm about three axes: what moving them there would lose."""
    pieces = pieces_on(node, case)
    if not pieces:
        return np.zeros(3)
    arms = np.subtract([piece.centre for piece in pieces], node.position)
    return np.asarray(np.cross(in_space(arms), in_space([piece.force for piece in pieces])).sum(axis=0))


def lever_forces(nodes: Sequence[Node], case: LoadCase) -> Iterator[tuple[str, str, Floats]]:
    """Each node that has a lever, that lever, and the force on the node; the lever has its opposite."""
    positions = {node.id: node.position for node in nodes}
    for node in nodes:
        if node.lever and node.lever in positions and (arm := np.subtract(node.position, positions[node.lever])).any():
            yield node.id, node.lever, moment_about(node, case)[2] * left(arm) / (arm @ arm)


def node_forces(nodes: Sequence[Node], load_case: LoadCase, problem: Problem) -> tuple[Node, ...]:
    """The nodes with the forces of their shares.

    A node off its force's line of action upsets the balance of moments, unless it has a lever. The least change to
    the reactions restores it.
    """
    body = body_resultant(load_case, problem.region)
    taken = np.zeros((len(load_case.actions), len(nodes)))
    index = {action.name: i for i, action in enumerate(load_case.actions)}
    for j, node in enumerate(nodes):
        for share in node.shares:
            taken[index[share.action], j] += share.end - share.start
    forces = taken.T @ in_space([action.force for action in load_case.actions])
    forces += np.outer([node.body_share for node in nodes], body)
    place = {node.id: j for j, node in enumerate(nodes)}
    for near, far, force in lever_forces(nodes, load_case):
        forces[[place[near], place[far]], :2] += force, -force
    positions = in_space([node.position for node in nodes])
    arms = (positions - positions.mean(axis=0)) / problem.region.size

    def resultant(on_nodes: Floats) -> Floats:
        return np.concatenate([on_nodes.sum(axis=0), np.cross(arms, on_nodes).sum(axis=0)])

    def correction(freedoms: list[tuple[int, Floats]]) -> Floats:
        shares, directions = taken[[i for i, _ in freedoms]], np.array([direction for _, direction in freedoms])
        effects = np.hstack([shares.sum(axis=1, keepdims=True) * directions, np.cross(shares @ arms, directions)])
        return np.asarray(shares.T * np.linalg.lstsq(effects.T, -resultant(forces), rcond=1e-6)[0] @ directions)

    def balances(on_nodes: Floats) -> bool:
        return bool(np.abs(resultant(on_nodes)).max() <= _BALANCED * np.abs(on_nodes).sum())

    if not balances(forces):
        *preferred, least = map(correction, _freedoms(load_case, problem))
        # Forces nearly in line could also be balanced by taking them all away.
        modest = (change for change in preferred if np.abs(change).sum() <= _MOST_OVER_LEAST * np.abs(least).sum())
        forces = forces + next((change for change in modest if balances(forces + change)), least)
    return tuple(
        replace(node, force=tuple(float(f) + 0.0 for f in force[: len(node.position)]))
        for node, force in zip(nodes, forces, strict=True)
    )


def _freedoms(case: LoadCase, problem: Problem) -> Iterator[list[tuple[int, Floats]]]:
    """Ever wider sets of (action, direction) that may change: what the supports hold, then cuts, then anything."""
    fixed = {support.name: support.fix for support in problem.loading.supports}
    axes = dict(zip("xyz"[: len(case.actions[0].force)], np.eye(3), strict=False))
    for kinds in (("reaction",), ("reaction", "cut")):
        freedoms = [
            (i, axes[axis])
            for i, action in enumerate(case.actions)
            if action.kind in kinds
            for axis in fixed.get(action.name) or [a for a, f in zip(axes, action.force, strict=True) if f]
        ]
        if freedoms:
            yield freedoms
    yield [(i, direction) for i in range(len(case.actions)) for direction in axes.values()]
