"""The design cases of a pile cap: the columns' forces, and the reactions of equal piles under a rigid cap."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ... import limits
from ...codes.ec2_slabs import MOST_SPREAD
from ...codes.interface import Code
from ...errors import InputError
from ...loads.cases import Loads
from ...loads.combining import design_cases
from ...model.actions import Action, LoadCase
from ...model.notes import Note, Topic
from ...model.pile_cap import CapLoad, Column, PileCap
from ...model.problem import Problem
from ...model.quantities import Floats
from ...truss.statics.outer_forces import body_resultant
from .cap import PLACE, SAME_MM, cap_of, require_sound
from .column_section import StarterNeed, starter_need
from .columns import column_actions, divided, first_moment_of
from .deviation import diagonal_shifts, line_of, pile_patterns
from .patches import patch

# The share of a node's strength that a column's compression may take before its bars are called on.
_BLOCK_STRESS = 0.98
_ROUNDING = 1e-9


def load_cases(problem: Problem, code: Code) -> Loads:
    """Each design case with the piles as drawn, and with each pattern of deviation."""
    require_sound(problem)
    cap, patterns = cap_of(problem), pile_patterns(cap_of(problem))
    names = list(dict.fromkeys(load.case for load in cap.loads))
    if not names:
        raise InputError("there are no loads", remedy="Add [[pile_cap.loads]] with force = [0, 0, -1000].", place=PLACE)
    combined = design_cases(problem.loading.combinations, names)
    remedy = "Keep only the combinations that can govern."
    limits.require_within(len(combined) * len(patterns), limits.LOAD_CASES, "cases with deviations", remedy=remedy)
    cases, needs = [], dict[str, dict[str, StarterNeed]]()
    for name, factors in combined.items():
        applied, needs[name] = _applied(name, factors, problem, code)
        for words, piles in (patterns | _worst_for_one_pile(applied, problem)).items():
            case = replace(applied, name=name + words)
            actions = (*_as_modelled(case, problem), *_reactions(case, piles, problem))
            cases.append(replace(case, actions=actions))
    if len({case.name for case in cases}) < len(cases):
        raise InputError('a case has a name such as "ULS, piles +x", which is kept for deviations', remedy="Rename it.")
    return Loads(tuple(cases), problem.loading, tuple(_notes(cap)), (_pile_forces(cases, cap), _starters(needs, cap)))


def _worst_for_one_pile(case: LoadCase, problem: Problem) -> dict[str, Floats]:
    """The diagonal shift that presses a pile most, and the one that pulls a pile most, if any does."""
    shifts, worst = diagonal_shifts(cap_of(problem)), {}
    forces = [[round(action.force[2], 6) for action in _reactions(case, piles, problem)] for piles in shifts]
    for words, sign in ((", most on a pile", 1), (", most pull on a pile", -1)):
        extremes = [max(sign * force for force in own) for own in forces]
        if max(extremes, default=0.0) > 0:
            worst[words] = shifts[int(np.argmax(extremes))]
    return worst


def _applied(
    name: str, factors: Mapping[str, float], problem: Problem, code: Code
) -> tuple[LoadCase, dict[str, StarterNeed]]:
    """The case before its reactions, and what each column's section needs in it."""
    cap, actions, needs = cap_of(problem), list[Action](), {}
    for column_name, column in cap.named_columns.items():
        total = np.zeros(5)
        for load in cap.loads:
            if any((*load.force, *load.moment)) and _column_of(load, cap) == column_name:
                total += factors.get(load.case, 0.0) * np.array([*load.force, *load.moment])
        need = starter_need(
            -total[2], first_moment_of(total), np.array(column.sides), code.stress_block(), problem.steel.e_s
        )
        needs[column_name], limit = need, _block_limit(column, problem, code)
        actions += column_actions(
            column_name, column, total, problem.region.thickness, least_pull=need.pull, limit=limit
        )
    if not actions:
        raise InputError(f"no column is loaded in case {name}", remedy="Give it a force, or remove it.", place=PLACE)
    weight = sum(factors.get(load.case, 0.0) * load.weight for load in cap.loads)
    return LoadCase(name, tuple(actions), (0.0, 0.0, 0.0 - weight)), needs


def _block_limit(column: Column, problem: Problem, code: Code) -> float:
    """About what the cap will bear under a column, before there is a truss to check."""
    region, code = problem.region, code.for_pile_caps()
    margin = min(region.polygon.exterior.distance(column.section), region.thickness / 2)
    spread = min(MOST_SPREAD, 1 + 2 * margin / max(column.sides))
    limits = [code.confined(code.node_stress("CCC", "bearing", 90.0), "bearing", spread)]
    bearing = code.triaxial_stress("bearing", spread=spread, pressure=0.0)
    splitting = code.splitting_stress(spread=spread, slenderness=2 * region.thickness / max(column.sides))
    if bearing and splitting and line_of(np.array(cap_of(problem).piles)) is None:
        limits.append(min(bearing, splitting, key=lambda limit: limit.value))
    return _BLOCK_STRESS * max(limit.value for limit in limits)


def _column_of(load: CapLoad, cap: PileCap) -> str:
    names = list(cap.named_columns)
    if load.column not in names and (load.column or len(names) > 1):
        cause = f'there is no column "{load.column}"' if load.column else "a load does not name its column"
        raise InputError(cause, remedy=f"Give column = one of {', '.join(names)}.", place=PLACE)
    return load.column or names[0]


def _as_modelled(case: LoadCase, problem: Problem) -> Iterator[Action]:
    """A given model may take a column's compression at several nodes."""
    sketches, columns = {sketch.case: sketch for sketch in problem.sketches}, cap_of(problem).named_columns
    sketch = sketches.get(case.name) or sketches.get(None)
    nodes = sketch.nodes if sketch else ()
    upper = [node for node in nodes if len(node.position) == 3 and node.position[2] > problem.region.thickness / 2]
    whole = {share.action for node in nodes for share in node.shares}
    for action in case.actions:
        if action.name in columns and action.name not in whole:
            column = columns[action.name]
            under = [n for n in upper if (2 * np.abs(np.subtract(n.position[:2], column.at)) < column.sides).all()]
            yield from divided(action, column, under)
        else:
            yield action


def _reactions(case: LoadCase, piles: Floats, problem: Problem) -> Iterator[Action]:
    """The least forces that balance are those of equal springs under a rigid cap."""
    cap, region, centre = cap_of(problem), problem.region, np.array([*piles.mean(axis=0), 0.0])
    points = [*(a.centre for a in case.actions), (*shapely.get_coordinates(region.polygon.centroid)[0], 0.0)]
    forces = np.array([*(action.force for action in case.actions), body_resultant(case, region)])
    applied = np.r_[forces.sum(axis=0), np.cross((points - centre) / region.size, forces).sum(axis=0)]
    arms = (np.c_[piles, np.zeros(len(piles))] - centre) / region.size
    effects = np.array([[*axis, *np.cross(arm, axis)] for arm in arms for axis in np.eye(3)]).T
    found = np.linalg.lstsq(effects, -applied, rcond=SAME_MM / region.size)[0]
    unheld, scale = float(np.linalg.norm(effects @ found + applied)) * region.size, np.abs(forces).sum()
    if unheld > SAME_MM * scale:
        raise InputError(
            f"the piles stand in one line, and case {case.name} has a moment of {unheld / 1e3:.1f} kNm about it",
            remedy="Add a pile, or give the moment to ground beams and leave it out.",
            place=PLACE,
        )
    found[np.abs(found) < _ROUNDING * scale] = 0.0
    sides, is_round = (cap.pile_size, cap.pile_size), cap.pile_shape == "round"
    for name, place, force in zip(cap.named_piles, piles, found.reshape(-1, 3), strict=True):
        if force[2] < 0 and not cap.tension_capacity:
            raise InputError(
                f"pile {name} is pulled by {-force[2]:.1f} kN in case {case.name}",
                remedy="Give tension_capacity if it can take that; else spread the piles. Downwards is a negative z.",
                place=PLACE,
            )
        yield patch(name, (*place, 0), sides, (0, 0, force[2]), "reaction", is_round=is_round)
        if force[:2].any():
            yield patch(f"{name} shear", (*place, 0), sides, (*force[:2], 0), "reaction", is_round=is_round)


def _notes(cap: PileCap) -> Iterator[Note]:
    yield Note("assumption", "Loads are design values. The cap is rigid, on pinned piles of equal stiffness.")
    if not any(load.weight for load in cap.loads):
        yield Note("assumption", "The cap's own weight is not added: the loads must include it, or [self_weight].")
    if not cap.deviation:
        yield Note("assumption", "No deviation of the piles is allowed for.", prominent=True)
    elif line_of(np.array(cap.piles)) is None:
        yield Note("assumption", f"Each case is also checked with the piles {cap.deviation:g} mm out of place.")
    else:
        text = f"Piles may be {cap.deviation:g} mm out of place along their line. Across it, ground beams must act."
        yield Note("assumption", text, prominent=True)


def _pile_forces(cases: Sequence[LoadCase], cap: PileCap) -> Topic:
    rows = []
    for name, (x, y) in cap.named_piles.items():
        forces = {case.name: case.action(name).force[2] for case in cases}
        most, least = max(forces, key=lambda case: forces[case]), min(forces, key=lambda case: forces[case])
        rows.append((name, x, y, forces[most], most, forces[least], least))
    text = f"The piles are {cap.pile_shape}, {cap.pile_size:g} mm across. Compression is positive."
    columns = ("Pile", "x [mm]", "y [mm]", "Most [kN]", "In case", "Least [kN]", "In case")
    return Topic("Forces on the piles", text, columns, tuple(rows))


def _starters(needs: Mapping[str, Mapping[str, StarterNeed]], cap: PileCap) -> Topic:
    rows = []
    for name, column in cap.named_columns.items():
        case = max(needs, key=lambda case: needs[case][name].area)
        area = needs[case][name].area
        rows.append((name, area, 100 * area / math.prod(column.sides), case if area else "none"))
    text = (
        "What each column's section needs at the cap for its force and moments, if it is of the cap's concrete and has "
        "eight like bars. Its least steel, its slenderness and its laps are left to the column's own design. "
        "The model asks for more pull than the section does where the cap could not otherwise bear the compression."
    )
    return Topic("Starter bars", text, ("Column", "Area [mm²]", "Of the section [%]", "In case"), tuple(rows))
