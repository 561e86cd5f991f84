"""The loads and supports of a project file, joined to those that its geometry file gave."""

import math
from dataclasses import replace
from typing import Literal

from ..errors import InputError
from ..model.actions import DEFAULT_CASE, Action, Load, Loading, SectionForces, Support
from ..model.imported import Part
from ..model.notes import Note
from .model_loads import drawn_loading
from .schema import Project
from .schema.loads import LoadTable, SelfWeightTable, StretchTable, SupportTable

_SAME_POINT_MM = 1.0


def loading_of(project: Project, part: Part) -> tuple[Loading, tuple[Note, ...]]:
    """Typed supports take the place of a file's own; typed loads are added to the file's."""
    for kind, tables in (("supports", project.supports), ("loads", project.loads), ("cut_forces", project.cut_forces)):
        for number, table in enumerate(tables, 1):
            _require_length(table, f"[[{kind}]] number {number}")
    drawn, notes = drawn_loading(part)
    supports = tuple(_support(table, number) for number, table in enumerate(project.supports, 1))
    loads = tuple(_load(table, number, len(drawn.loads)) for number, table in enumerate(project.loads, 1))
    if supports and drawn.supports:
        notes.append(Note("warning", "The typed supports are used in place of those in the geometry file.", True))
    if loads and drawn.loads:
        notes.append(Note("warning", "The typed loads are added to those in the geometry file.", True))
    sections = tuple(SectionForces(t.case, t.start, t.end, t.normal, t.shear, t.moment) for t in project.cut_forces)
    loading = replace(
        drawn,
        supports=supports or drawn.supports,
        loads=drawn.loads + loads,
        sections=drawn.sections + sections,
        combinations=project.combinations or drawn.combinations,
        factored=project.field.factored or drawn.factored,
        point_bearing=project.field.bearing or drawn.point_bearing,
    )
    if project.self_weight:
        loading = _with_self_weight(loading, project.self_weight, part)
    return loading, tuple(notes)


def _support(table: SupportTable, number: int) -> Support:
    fix = _roller_direction(table, number) if table.fix == "roller" else table.fix
    support = Support(table.name or f"R{number}", table.start, table.end, fix, table.clamped, table.breadth)
    return replace(support, stiffness=table.stiffness, settlement=table.settlement, joint=table.joint)


def _roller_direction(table: StretchTable, number: int) -> Literal["x", "y"]:
    run, rise = (abs(end - start) for start, end in zip(table.start, table.end, strict=True))
    if min(run, rise) >= _SAME_POINT_MM:
        place = f"[[supports]] number {number}"
        raise InputError("a roller must be horizontal or vertical", remedy='Give fix = "x" or "y".', place=place)
    return "y" if run > rise else "x"


def _require_length(table: StretchTable, place: str) -> None:
    if math.dist(table.start, table.end) < _SAME_POINT_MM:
        raise InputError(
            "from and to are the same point", remedy="Give the two ends of the bearing, which is checked.", place=place
        )


def _load(table: LoadTable, number: int, drawn: int) -> Load:
    if table.force and not table.per_length:
        force = table.force
    elif table.per_length and not table.force:
        metres = math.dist(table.start, table.end) / 1000
        force = (table.per_length[0] * metres, table.per_length[1] * metres)
    else:
        raise InputError(
            "a load needs either force or per_length",
            remedy="Give force = [x, y] in kN, or per_length = [x, y] in kN/m.",
            place=f"[[loads]] number {number}",
            key=("loads", number - 1, "force"),
        )
    name = table.name or f"F{drawn + number}"
    return Load(table.case, Action(name, table.start, table.end, force, breadth=table.breadth))


def _with_self_weight(loading: Loading, table: SelfWeightTable, part: Part) -> Loading:
    cases = loading.loaded_cases
    if part.fields and not cases:
        raise InputError(
            "the loads come from the export, and so does its self-weight",
            remedy="Include self-weight in the FE model, or type the loads too.",
            place="[self_weight]",
        )
    if loading.combinations and not table.case:
        remedy = 'Add case = "G", and combine it.'
        raise InputError("the case is not named", remedy=remedy, place="[self_weight]", key=("self_weight", "case"))
    if not loading.combinations and table.factor is None:
        raise InputError(
            "loads are design values, so self-weight needs its load factor",
            remedy="Add factor = 1.35, or the value that your code asks for.",
            place="[self_weight]",
            key=("self_weight", "factor"),
        )
    if not loading.combinations and cases and (unknown := set(table.case) - set(cases)):
        raise InputError(
            f'no load is in the case "{min(unknown)}", so self-weight would be designed for alone',
            remedy="Name a case of the loads, or add [combinations].",
            place="[self_weight]",
        )
    weight = (0.0, -table.unit_weight * (table.factor or 1.0))
    added = dict.fromkeys(table.case or cases or [DEFAULT_CASE], weight)
    if twice := set(added) & set(loading.body_forces):
        raise InputError(
            f'the geometry file already puts self-weight in "{min(twice)}"', remedy="Remove it.", place="[self_weight]"
        )
    return replace(loading, body_forces={**loading.body_forces, **added})
