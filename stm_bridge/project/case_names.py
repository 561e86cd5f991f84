"""Typed cases are alternatives unless they are combined, which is easily overlooked."""

import re

from ..errors import InputError
from ..model.actions import DEFAULT_CASE
from ..model.notes import Note
from ..model.problem import Problem
from ..names import folded, listed

_SUFFIX = r"[\W_]*(loads?|weight)?[\W_]*\d*"
_PERMANENT = re.compile(rf"(dead|permanent|self|own|gk?|s?dl?|sw){_SUFFIX}", re.IGNORECASE)
_VARIABLE = re.compile(rf"(live|imposed|variable|snow|wind|qk?|ll?){_SUFFIX}", re.IGNORECASE)


def case_notes(problem: Problem) -> tuple[Note, ...]:
    """Refuse a dead and a live case that are not combined, and point out any others that are designed alone."""
    cases = problem.typed_cases
    if len(set(map(folded, cases))) < len(cases):
        raise InputError(
            f"two of the cases {listed(cases)} differ only in letter case or spaces",
            remedy="Spell a case the same way for all the loads that act together.",
        )
    if problem.loading.combinations or len(cases) < 2:
        return ()
    permanent, variable = ([c for c in cases if kind.fullmatch(c.strip())] for kind in (_PERMANENT, _VARIABLE))
    if permanent and variable and not problem.loading.factored:
        raise InputError(
            f'"{permanent[0]}" and "{variable[0]}" look like loads that act together, but each would be designed alone',
            remedy=f'Combine them: [combinations] ULS = {{ "{permanent[0]}" = 1.35, "{variable[0]}" = 1.5 }}. '
            "If each is a whole design case, give it another name.",
            key=("combinations",),
        )
    # A load whose case is left out falls into the default one, though it may have been meant for the others.
    is_doubtful = bool(permanent or variable) or DEFAULT_CASE in cases
    text = f"The cases {listed(cases)} are each designed alone; for loads that act together, give [combinations]."
    return (Note("assumption", text, prominent=is_doubtful),)
