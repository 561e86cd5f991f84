"""The load that a member carries with the bars that it has."""

import math
from dataclasses import replace

from ..checks import assessment
from ..codes import code_for
from ..errors import InputError
from ..members.choosing import kind_of
from ..model.check_kinds import CheckKind
from ..model.design import Capacity, Design
from ..model.notes import Note
from ..model.problem import Problem
from ..model.proof import Proof
from ..model.summary import load_factor_text
from ..progress import Progress
from . import pipeline, stages

_CHECK_INSTEAD = "Change the loads in the file, and run `stm-bridge check` on it."
_NO_TRUSS = Note(
    "warning",
    "No strut-and-tie model was given, so the strength rests on the stress field alone. The code's rules for "
    "struts, ties and nodes were not checked, but for the pressure on each bearing. Give a [model] to have both "
    "proofs.",
    prominent=True,
    lasting=False,
)


def assess(problem: Problem, progress: Progress) -> Design:
    """The design checked, with each case's collapse load, and the least factor that the proofs allow."""
    if problem.bars is None:
        remedy = "List the bars that are there, or assess the design.xlsx of a design."
        raise InputError("it holds no bars to assess", remedy=remedy)
    if problem.structure:
        raise InputError("no load factor can be found for several plates together", remedy=_CHECK_INSTEAD)
    design = _with_its_model(problem, progress) if problem.sketches else _from_its_bars(problem, progress)
    assert design.assessment
    return replace(design, notes=(Note("info", design.assessment.text), *design.notes))


def _with_its_model(problem: Problem, progress: Progress) -> Design:
    # The search scales every action and runs the plane checks alone, so it would overstate what these allow.
    if problem.tendons or problem.checks.cracked_sections or not kind_of(problem).can_be_assessed:
        cause = "no load factor can be found for a model with tendons, a pile cap, [beam] or cracked sections"
        raise InputError(cause, remedy=_CHECK_INSTEAD)
    design = pipeline.run(problem, progress, to_collapse=True)
    progress("Finding the load that the model carries")
    return _with_its_capacity(design, "The model")


def _with_its_capacity(design: Design, checked: str) -> Design:
    """The lesser of the stress field's factor, and that of what else was `checked`."""
    cases = [case for case in design.cases if case.name not in design.further_cases]
    by_checks = assessment.assess(cases, design.cage, design.problem, code_for(design.problem))
    covered = [proof for proof in design.proofs if proof.is_covered]
    if not covered:
        return replace(design, assessment=by_checks)
    by_field = _least_of(covered)
    if by_field.load_factor < by_checks.load_factor:
        besides = f" {checked} alone would allow {load_factor_text(by_checks.load_factor)}."
        text = by_field.text + besides * math.isfinite(by_checks.load_factor)
        return replace(design, assessment=replace(by_field, text=text))
    text = f"{by_checks.text} The stress field alone carries {load_factor_text(by_field.load_factor)}."
    return replace(design, assessment=replace(by_checks, text=text))


def _from_its_bars(problem: Problem, progress: Progress) -> Design:
    assert problem.bars is not None
    loaded = stages.solve_field(stages.find_loads(problem, progress), progress)
    checked = stages.check_bars(loaded, stages.list_bars(loaded, problem.bars), progress)
    design = stages.prove(replace(checked, notes=(_NO_TRUSS, *checked.notes)), progress, to_collapse=True)
    for proof in design.proofs:
        if not proof.is_covered:
            raise InputError(f"it cannot be assessed from its bars alone. {proof.text}", remedy="Give a [model] too.")
    return _with_its_capacity(design, "The checks of bearings, shear and buckling")


def _least_of(proofs: list[Proof]) -> Capacity:
    least = min(proofs, key=lambda proof: proof.load_factor)
    text = f"Load factor {load_factor_text(least.load_factor)}, in {least.case}. {least.text}"
    return Capacity(least.load_factor, text, CheckKind.STRESS_FIELD)
