"""A pile cap, as a project file gives it."""

from dataclasses import replace

from ..errors import InputError
from ..model.pile_cap import CapLoad
from ..model.problem import Problem
from .schema import Project

_LEVEL = 0.999


def with_plan_round_piles(project: Project) -> Project:
    """The project with an outline, where it has piles and gives none."""
    if project.pile_cap is None or project.geometry.outline or project.geometry.file:
        return project
    geometry = project.geometry.model_copy(update={"outline": project.pile_cap.plan})
    return project.model_copy(update={"geometry": geometry})


def cases_on_cap(project: Project) -> list[str]:
    """Those of the columns' loads."""
    return [load.case for load in project.pile_cap.loads] if project.pile_cap else []


def with_pile_cap(project: Project, problem: Problem) -> Problem:
    """The problem with its piles and columns, and with `[self_weight]` turned to act along z."""
    cap, weight = project.pile_cap, project.self_weight
    if cap is None:
        return problem
    region = problem.region
    if region.host and region.host.format == "ifc" and region.frame.axes[2, 2] < _LEVEL:
        raise InputError("the element is not a level slab seen from above", remedy="Type the cap's outline instead.")
    if weight:
        cases = dict.fromkeys(load.case for load in cap.loads)
        if not project.combinations and (unknown := set(weight.case) - set(cases)):
            raise InputError(
                f'no column load is in the case "{min(unknown)}"',
                remedy="Name a case of the loads, or add [combinations].",
                place="[self_weight]",
            )
        added = (CapLoad(case=case, weight=weight.unit_weight * (weight.factor or 1)) for case in weight.case or cases)
        cap = replace(cap, loads=(*cap.loads, *added))
    return replace(problem, pile_cap=cap, loading=replace(problem.loading, body_forces={}))
