"""The rows of every table of a design, with results as formulas that a checker can follow."""

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import count

import numpy as np

from stm_bridge import units
from stm_bridge.model.cage import ScheduleRow
from stm_bridge.model.checks import NO_RESISTANCE, PASSING_UTILISATION, Check
from stm_bridge.model.design import Design
from stm_bridge.model.materials import STEEL_KG_PER_MM3
from stm_bridge.model.problem import Problem
from stm_bridge.model.truss import Member, Node, Truss
from stm_bridge.units import amount
from stm_bridge_importers.workbook.format import layout
from stm_bridge_importers.workbook.format.inputs import input_rows, shapes_of
from stm_bridge_importers.workbook.format.settings import SETTINGS, THICKNESS, SettingRow
from stm_bridge_importers.workbook.format.table import Record, SheetTable, Value, along

from ..common.findings import member_kind, standing
from .book import Formula, Row

_THICKNESS_CELL = f"{{Project:value:{SETTINGS.index(THICKNESS)}}}"
_SAME_CASE = "EXACT({{{table}:case}},{{case}})"
# A share above this would be shown as 100 %.
_WHOLE = 0.995


def setting_rows(settings: Iterable[tuple[SettingRow, Value]], system: units.UnitSystem) -> list[Row]:
    """The rows of the sheet Project."""
    return [
        {
            "setting": setting.column.name,
            "value": value,
            "unit": units.shown(1.0, setting.column.unit, system)[1],
            "meaning": setting.column.help,
        }
        for setting, value in settings
    ]


def design_rows(design: Design) -> dict[SheetTable, list[Row]]:
    """Every table, in the order of the sheets: the empty ones last."""
    problem = design.as_problem()
    system, trusses = problem.output.units, [case.truss for case in design.cases]
    inputs = input_rows(problem)
    results = {
        layout.NODES: [_node_results(node, truss) for truss in trusses for node in truss.nodes],
        layout.MEMBERS: [_member_results(member, truss) for truss in trusses for member in truss.members],
        layout.BARS: list(_bar_results(inputs[layout.BARS], problem)),
    }
    tables = {layout.PROJECT: setting_rows(((s, s.value_in(problem)) for s in SETTINGS), system)}
    for table, rows in inputs.items():
        tables[table] = [{**row, **results[table][i]} if table in results else row for i, row in enumerate(rows)]
    tables[layout.CHECKS] = list(_check_rows(design))
    tables[layout.SCHEDULE] = [schedule_row(row, system) for row in design.cage.schedule]
    return dict(sorted(tables.items(), key=lambda item: not item[1]))


def _components(member: Member, truss: Truss) -> list[float]:
    start, end = truss.ends(member)
    return [member.force * (b - a) / truss.length(member) for a, b in zip(start, end, strict=True)]


def _node_results(node: Node, truss: Truss) -> Row:
    pulls = [np.multiply(_components(m, truss), 1 if m.start == node.id else -1) for m in truss.members_at(node.id)]
    sense = f"{_SAME_CASE.format(table='Members')}*(EXACT({{Members:from}},{{id}})-EXACT({{Members:to}},{{id}}))"
    # Rounded, so that noise does not show as -0.00.
    sums = {
        f"ΣF{axis}": Formula(f"ROUND({{F{axis}}}+SUMPRODUCT({sense},{{Members:F{axis}}}),3)", round(float(left), 3) + 0)
        for axis, left in zip("xyz", sum(pulls, np.array(node.force)), strict=False)
    }
    shares = (s.action + f" ({s.end - s.start:.0%})" * (s.end - s.start < _WHOLE) for s in node.shares)
    kind = next((zone.kind for zone in truss.zones if zone.node == node.id), None)
    return {"type": kind, "takes": ", ".join(shares), **along("F{}", node.force), **sums}


def _member_results(member: Member, truss: Truss) -> Row:
    start, end = truss.ends(member)
    axes = "xyz"[: len(start)]
    sense = f"{_SAME_CASE.format(table='Nodes')}*(EXACT({{Nodes:id}},{{to}})-EXACT({{Nodes:id}},{{from}}))"
    length = Formula(f"SQRT(SUMSQ({','.join(f'{{d{axis}}}' for axis in axes)}))", truss.length(member))
    row: dict[str, Value | Formula] = {"type": member_kind(member), "force": member.force, "length": length}
    for axis, a, b, pull in zip(axes, start, end, _components(member, truss), strict=True):
        row[f"d{axis}"] = Formula(f"SUMPRODUCT({sense},{{Nodes:{axis}}})", b - a)
        row[f"F{axis}"] = Formula(f"{{force}}*{{d{axis}}}/{{length}}", pull)
    return row | {"width": member.width}


def _bar_results(rows: list[Record], problem: Problem) -> Iterator[Row]:
    shapes = shapes_of(problem.bars or ())
    for row in rows:
        bars = shapes[str(row["shape"])]
        number, *spread = np.array([row["count"], *(row[f"spread {axis}"] for axis in "xyz")], float).tolist()
        spacing = "SQRT(SUMSQ({spread x},{spread y},{spread z}))/MAX(1,{count}-1)"
        yield {
            "spacing": Formula(spacing, math.hypot(*spread) / max(1, number - 1)),
            "length": bars.length,
            "for": ", ".join(bars.serves),
        }


def _check_rows(design: Design) -> Iterator[Row]:
    system, rows = design.problem.output.units, count()
    for case in design.cases:
        members = {member.id: (next(rows), member) for member in case.truss.members}
        for check in case.checks:
            yield {**_check_row(case.name, check, system), **_stress_cells(check, members, case.truss, design.problem)}
    yield from (_check_row("all", check, system) for check in design.checks)


def _check_row(case: str, check: Check, system: units.UnitSystem) -> Row:
    demand, unit = units.shown(check.demand, check.unit, system)
    is_quotient = check.demand >= 0 < check.limit and check.utilisation < NO_RESISTANCE
    return {
        "case": case,
        "subject": check.subject,
        "check": units.reworded(check.title, system),
        "demand": demand,
        "limit": units.shown(check.limit, check.unit, system)[0],
        "unit": unit,
        "utilisation": Formula("{demand}/{limit}", check.utilisation) if is_quotient else check.utilisation,
        "result": Formula(
            f'IF({{utilisation}}<={PASSING_UTILISATION},"PASS","FAIL")', "PASS" if check.passes else "FAIL"
        ),
        "clause": check.clause,
        "calculation": units.reworded(check.formula, system),
        "standing": standing(check),
        "remedy": None if check.passes else units.reworded(check.remedy, system),
    }


def _stress_cells(check: Check, members: Mapping[str, tuple[int, Member]], truss: Truss, problem: Problem) -> Row:
    """A stress as force over area, each linked to its source. `members` holds their rows on the sheet Members."""
    if check.force is None or not check.area or not _same(1000 * check.force / check.area, check.demand):
        return {}
    # kN over mm² is 1000 MPa, as a kip over in² is 1000 psi.
    demand = Formula("1000*{force}/{area}", units.shown(check.demand, check.unit, problem.output.units)[0])
    row: dict[str, float | Formula] = {"force": check.force, "area": check.area, "demand": demand}
    width = check.area / problem.region.thickness
    if any(_same(face.width, width) for zone in truss.zones for face in zone.faces):
        row["width"] = width
    for index, member in (members[name] for name in (check.subject, check.member) if name in members):
        if _same(abs(member.force), check.force):
            row["force"] = Formula(f"ABS({{Members:force:{index}}})", check.force)
        if _same(member.width or 0, width):
            row["width"] = Formula(f"{{Members:width:{index}}}", width)
    if "width" in row:
        row["area"] = Formula(f"{{width}}*{_THICKNESS_CELL}", check.area)
    return row


def _same(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=1e-10)


def schedule_row(row: ScheduleRow, system: units.UnitSystem) -> Row:
    """One mark, with its mass as a formula."""
    mass, area, length = (units.shown(1.0, unit, system)[0] for unit in ("kg", "mm²", "mm"))
    density = STEEL_KG_PER_MM3 * mass / area / length
    lettered = {column.name for column in layout.SCHEDULE.results}
    others = (f"{letter} {amount(value, 'mm', system)}" for letter, value in row.dimensions if letter not in lettered)
    return {
        **{letter: value for letter, value in row.dimensions if letter in lettered},
        "mark": row.mark,
        "size": row.size.name,
        "role": row.role,
        "count": row.count,
        "cut length": row.cut_length,
        "shape code": row.shape_code,
        "other dimensions": ", ".join(others),
        "mandrel": row.mandrel or None,
        "bar area": row.size.area,
        "mass": Formula(f"{{count}}*{{cut length}}*{{bar area}}*{density:.12f}", row.mass),
    }
