"""Which of an export's cases are designed, and which typed case each goes with."""

from collections.abc import Sequence
from dataclasses import replace

from ..errors import InputError
from ..model.actions import Loading
from ..model.notes import Note
from ..model.stress import StressField
from ..model.wording import listed
from ..names import folded
from .combining import Factors, design_cases, typed_case_names


def matched(
    loading: Loading, exported: Sequence[StressField]
) -> tuple[dict[str, StressField], dict[str, Factors], list[Note]]:
    """The fields by the names that the loading uses, the factors of each design case, and notes on both."""
    notes: list[Note] = []
    typed = typed_case_names(loading)
    combined = list(dict.fromkeys(case for factors in loading.combinations.values() for case in factors))
    fields = _renamed(exported, [*typed, *combined])
    if any(field.factored for field in fields.values()) and not loading.factored:
        spare = [name for name, field in fields.items() if field.factored is False and name not in (*typed, *combined)]
        if spare:
            text = f"The export's design combinations are designed, not its unfactored cases {listed(spare)}."
            notes.append(Note("assumption", text, prominent=True))
        fields = {name: field for name, field in fields.items() if name not in spare}
    if len(fields) == len(typed) == 1 and not fields.keys() & {*typed, *combined}:
        (lone,) = fields.values()
        fields = {typed[0]: replace(lone, case=typed[0])}
    _require_weight_in_a_case(fields, loading)
    combinations = dict(loading.combinations)
    if combinations:
        whole = [name for name, field in fields.items() if field.factored and name not in (*combined, *combinations)]
        combinations |= {name: {name: 1.0} for name in whole}
    else:
        _require_factored(fields, loading)
    return fields, design_cases(combinations, list(dict.fromkeys([*typed, *fields]))), notes


def _renamed(exported: Sequence[StressField], names: Sequence[str]) -> dict[str, StressField]:
    """Fields under the loading's spelling of their names, where only letter case and spaces differ."""
    own = [field.case for field in exported]
    spelling = {folded(name): name for name in names if name not in own}
    fields: dict[str, StressField] = {}
    for field in exported:
        name = field.case if field.case in names else spelling.pop(folded(field.case), field.case)
        if name in fields:
            raise InputError(f"the export has two load cases named {name}", remedy="Export each case once.")
        fields[name] = field if name == field.case else replace(field, case=name)
    return fields


def _require_weight_in_a_case(fields: dict[str, StressField], loading: Loading) -> None:
    """Self-weight under a name that the export lacks would be designed alone, and left out of the export's cases."""
    stray = [name for name in loading.body_forces if name not in fields]
    if fields and stray and not (loading.loads or loading.sections or loading.combinations):
        raise InputError(
            f"self-weight is given for case {listed(stray)}, which the export does not have",
            remedy=f"Name its case under [self_weight]: the export has {listed(fields)}.",
        )


def _require_factored(fields: dict[str, StressField], loading: Loading) -> None:
    bare = [field.case for field in fields.values() if field.factored is False]
    if bare and not loading.factored:
        factors = ", ".join(f'"{name}" = 1.5' for name in bare[:3])
        raise InputError(
            f"the export shows {listed(bare)} to be unfactored: load cases or service combinations, not design ones",
            remedy="Export the design combinations, and name them with --cases if there are others; or combine the "
            "cases under [combinations], such as "
            f"ULS = {{{factors}}} with your own factors; or, if they are design values, declare them factored "
            "(factored = true under [field], or --factored).",
            key=("field", "factored"),
        )
