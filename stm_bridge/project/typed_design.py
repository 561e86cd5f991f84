"""The engineer's own truss and bars, as a project file gives them."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from .. import codes, limits
from ..errors import InputError
from ..model.cage import BarSet
from ..model.problem import Problem
from ..model.truss import Member, Node, Share, Sketch
from .schema import Project
from .schema.own_design import BarsTable, CaseModelTable, ModelTable


def sketches_of(project: Project, drawn: Sketch | None) -> tuple[Sketch, ...]:
    """The model for all cases, typed or else `drawn`, and those for single cases."""
    limits.require_within(len(project.models), limits.LOAD_CASES, "models", remedy="Give one for each design case.")
    cases = [table.case for table in project.models]
    if twice := [case for case in cases if cases.count(case) > 1]:
        raise InputError(f'the case "{twice[0]}" has two models', remedy="Remove one.", place="[[models]]")
    for_all = sketch_of(project.model) if project.model else drawn
    return (*([for_all] if for_all else []), *map(_case_sketch, project.models))


def sketch_of(table: ModelTable) -> Sketch:
    """Members are named by their nodes, as in "1-3"."""
    widths = dict(table.widths)
    members = tuple(
        Member(f"{a}-{b}", a, b, width=widths.pop(f"{a}-{b}", None) or widths.pop(f"{b}-{a}", None))
        for a, b in table.members
    )
    if widths:
        raise InputError(
            f'"{next(iter(widths))}" is not a member', remedy='Name it by its nodes: "1-3".', place="[model] widths"
        )
    return Sketch(tuple(Node(name, position) for name, position in table.nodes.items()), members)


def _case_sketch(table: CaseModelTable) -> Sketch:
    names = {name for _, _, name in table.members}
    strays = ({*table.widths, *table.forces} - names) | ({*table.shares, *table.weights} - table.nodes.keys())
    strays |= {*table.levers, *table.levers.values()} - table.nodes.keys()
    place = f"[[models]] {table.case}"
    if strays:
        raise InputError(f'"{min(strays)}" is no node or member', remedy="Add it, or take its entry out.", place=place)
    shares = {node: tuple(Share(*share) for share in own) for node, own in table.shares.items()}
    spans = [(share.start, share.end) for own in shares.values() for share in own]
    if not all(0 <= start <= end <= 1 for start, end in (*spans, *((0, part) for part in table.weights.values()))):
        raise InputError("a share is not between 0 and 1", remedy="Correct it, or leave the shares out.", place=place)
    nodes = (
        Node(
            name,
            at,
            shares=shares.get(name, ()),
            body_share=table.weights.get(name, 0),
            lever=table.levers.get(name, ""),
        )
        for name, at in table.nodes.items()
    )
    members = (Member(name, a, b, table.forces.get(name, 0), table.widths.get(name)) for a, b, name in table.members)
    return Sketch(tuple(nodes), tuple(members), table.case)


def bars_of(tables: Sequence[BarsTable], problem: Problem) -> tuple[BarSet, ...]:
    """Bends with no mandrel given get the code's least."""
    count = sum(table.count * table.rows * max(1, len(table.offsets)) for table in tables)
    limits.require_within(count, limits.BARS, "bars", remedy="Check their counts.")
    code, sets = codes.code_for(problem), []
    for number, table in enumerate(tables, 1):
        try:
            size = codes.bar_size_named(table.size, problem.steel)
        except InputError as error:
            error.place = f"[[bars]] number {number} size"
            raise
        mandrels = table.mandrels or (table.mandrel or code.least_mandrel(size).value,) * (len(table.corners) - 2)
        grid = np.array(list(product(range(table.count), range(table.rows)))) @ np.array([table.step, table.row_step])
        shifts = (grid[:, None] + np.array(table.offsets or [(0, 0, 0)])).reshape(-1, 3)
        offsets = tuple((float(x), float(y), float(z)) for x, y, z in shifts)
        mark = table.mark or f"{number:02}"
        ends = table.heads, table.cross_bars
        sets.append(BarSet(mark, size, table.role, table.corners, mandrels, offsets, table.serves, *ends))
    return tuple(sets)
