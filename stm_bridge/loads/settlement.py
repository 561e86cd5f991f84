"""Supports that sink: the design cases with their settlement, and what an unforeseen one would do."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np

from ..errors import InputError
from ..fe.restraints import Restraint
from ..model import wording
from ..model.actions import Support
from ..model.notes import Note
from ..model.problem import Problem
from ..model.quantities import Floats

# Each further support that may settle doubles the design cases.
_MOST_SETTLING = 3
# Of the greatest reaction: a change that is smaller is not worth a design case, or a warning.
_NEGLIGIBLE, _NOTABLE = 1e-6, 0.02


def require_sound_supports(problem: Problem) -> None:
    """Refuse a stiffness or a settlement that cannot be used."""
    for support in problem.loading.supports:
        if (support.stiffness is not None or support.settlement) and "y" not in support.fix:
            cause, remedy = "it has a stiffness or a settlement, but does not hold y", 'Give fix = "y" or "xy".'
        elif support.stiffness is not None and not support.stiffness > 0:
            cause, remedy = "its stiffness is not greater than zero", "Give it in kN/mm, or none for a rigid support."
        elif support.settlement and problem.tendons:
            cause, remedy = "a settlement cannot be designed for with [[tendons]]", "Give the reactions as loads."
        else:
            continue
        raise InputError(cause, remedy=remedy, place=f"support {support.name}", key=("supports", support.name))


def settling_groups(supports: Sequence[Support]) -> list[tuple[Support, ...]]:
    """Every set of supports that may have settled at one time."""
    settling = [support for support in supports if support.settlement]
    if len(settling) > _MOST_SETTLING:
        raise InputError(
            f"{len(settling)} supports have a settlement, and at most {_MOST_SETTLING} may",
            remedy="Only differences matter: give the settlement of those whose sinking is the worst.",
            place="[[supports]] settlement",
        )
    return [group for count in range(len(settling)) for group in combinations(settling, count + 1)]


def settled_name(case: str, group: Sequence[Support]) -> str:
    """That of a design case with these supports settled."""
    return f"{case}, {' and '.join(support.name for support in group)} settled"


def settled_reactions(held: Sequence[Restraint], per_mm: Floats, scale: float) -> Mapping[tuple[Support, ...], Floats]:
    """The change in every reaction, for each set of supports whose settling makes one of its own.

    `per_mm` has a row of changes for each restraint that sinks by 1 mm, and `scale` is the size of the loads.
    """
    rows = {each.support: row for each, row in zip(held, per_mm, strict=True) if each.axis == 1}
    found: dict[tuple[Support, ...], Floats] = {}
    for group in settling_groups(list(rows)):
        change = np.sum([support.settlement * rows[support] for support in group], axis=0)
        if all(np.abs(change - other).max() > _NEGLIGIBLE * scale for other in (0, *found.values())):
            found[group] = change
    return found


def settlement_notes(held: Sequence[Restraint], per_mm: Floats, reactions: Floats, modulus: float) -> Iterator[Note]:
    """How the `reactions` (a row for each case) were found, and the worst of a settlement that is not given."""
    yield Note(
        "assumption",
        f"The supports are statically indeterminate: reactions are those of uncracked concrete, E = {modulus:.0f} MPa.",
    )
    plumb = [k for k, each in enumerate(held) if each.axis == 1]
    if not plumb or any(each.support.settlement for each in held):
        return
    greatest = np.abs(reactions).max(axis=0)
    worst = max(plumb, key=lambda k: round(abs(float(per_mm[k, k])), 3))
    if abs(per_mm[worst, worst]) <= _NEGLIGIBLE * greatest.max():
        return
    changes = [
        f"{held[k].support.name} by {'+' if per_mm[worst, k] > 0 else ''}{wording.size(per_mm[worst, k])}"
        f" (of {wording.size(greatest[k])})"
        for k in sorted(plumb, key=lambda k: (k != worst, -round(abs(float(per_mm[worst, k])), 3)))
    ]
    text = (
        f"The reactions hold only if no support settles: 1 mm at {held[worst].support.name} would change"
        f" {wording.listed(changes)}, and the ties with them. Give the supports' stiffness or settlement."
    )
    yield Note("warning", text, prominent=bool(abs(per_mm[worst, worst]) > _NOTABLE * greatest[plumb].max()))
