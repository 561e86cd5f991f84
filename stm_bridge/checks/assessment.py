"""The load at which given bars first fail a check. On a given model it is a lower bound, as another may carry more."""

import math
from collections.abc import Callable, Sequence

from ..codes.interface import Code
from ..model.cage import Cage
from ..model.check_kinds import CheckKind
from ..model.checks import Check
from ..model.design import Capacity, CaseModel
from ..model.problem import Problem
from . import bars
from .statics.load_checks import load_checks
from .verdict import as_reinforced, checked_case

_PRECISION = 1e-3
_JUST_SHORT, _LONGEST_STEP, _USUAL_TRIALS = 1 - _PRECISION / 4, 8.0, 6
_LEAST_FACTOR, _GREATEST_FACTOR = 1e-3, 1e3
# Rules that no change of load meets or breaks, and that leave the model able to carry load.
_OF_FORM = (CheckKind.ANGLE, CheckKind.CORBEL, CheckKind.LEAST_CHORD, CheckKind.BAR_SPACING, CheckKind.TIE_POSITION)
# These are not in proportion to the load, so their utilisation does not show how much more they allow.
_STEPPED = (
    CheckKind.ANCHORAGE,
    CheckKind.MANDREL,
    CheckKind.LAP,
    CheckKind.SLENDERNESS,
    CheckKind.BUCKLING,
    CheckKind.CRACK_WIDTH,
)

Found = list[tuple[str, Check]]


def assess(cases: Sequence[CaseModel], cage: Cage, problem: Problem, code: Code) -> Capacity:
    """The factor on all loads together at which the first check fails, to 0.1 % and on the safe side."""
    if not cases:
        return Capacity(0.0, "No load factor: there is no model.")
    placed = bars.placed_bars(cage, problem, code)
    cage_checks = bars.cage_checks(placed, cases)
    code = as_reinforced(code, cage_checks)
    unmet = {check.kind for check in cage_checks if not check.passes}

    def strength_at(factor: float) -> Found:
        checked = (checked_case(case.scaled(factor), placed, problem, code) for case in cases)
        found = [(case.name, check) for case in checked for check in case.checks]
        unmet.update(check.kind for _, check in found if check.kind in _OF_FORM and not check.passes)
        return [(name, check) for name, check in found if check.kind not in _OF_FORM]

    def statics_at(factor: float) -> Found:
        scaled = (case.scaled(factor) for case in cases if case.truss.members)
        return [(case.name, check) for case in scaled for check in load_checks(case.truss, case.load_case, problem)]

    if not strength_at(1.0):
        return Capacity(math.inf, "No check depends on the load.")
    factor, (name, check) = _first_failure(strength_at)
    if factor and not all(check.passes for _, check in statics_at(factor)):
        factor, (name, check) = _first_failure(statics_at)
    text = f"Load factor {math.floor(1000 * factor) / 1000:g}, governed by {check.subject} in {name}: {check.title}."
    if unmet:
        text += f" These rules are not met, whatever the load: {', '.join(sorted(unmet))}."
    return Capacity(factor, text, check.kind)


def _first_failure(checks_at: Callable[[float], Found]) -> tuple[float, tuple[str, Check]]:
    """Most checks grow with the load, so each trial aims just short of the next limit, and then just past it.

    Past the usual count, trials move by a stride that doubles, so a check that ignores the load cannot stall them.
    """
    passing, failing, factor, trials = 0.0, math.inf, 1.0, 0
    while True:
        trials += 1
        stride = min(1.0, _PRECISION / 2 * 2 ** max(0, trials - _USUAL_TRIALS))
        found = checks_at(factor)
        worst = max(found, key=lambda pair: pair[1].utilisation)
        if worst[1].passes:
            passing = factor
            used = max((check.utilisation for _, check in found if check.kind not in _STEPPED), default=0.0)
            step = max(_JUST_SHORT / max(used, 1 / _LONGEST_STEP), 1 + stride)
        else:
            failing, governing = factor, worst
            used = min(worst[1].utilisation, _LONGEST_STEP) if worst[1].kind not in _STEPPED else 2.0
            step = min(_JUST_SHORT / used, 1 / (1 + stride))
        if failing <= passing * (1 + _PRECISION) or failing < _LEAST_FACTOR:
            return passing, governing
        if passing > _GREATEST_FACTOR:
            return passing, worst
        factor = factor * step if passing < factor * step < failing else (passing + failing) / 2
