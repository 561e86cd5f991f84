"""Every check of a pile cap, with what was assumed and what was left out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...checks import statements
from ...checks.bars.fit import fit_checks
from ...checks.verdict import Verdict
from ...codes import sources
from ...codes.interface import Code
from ...geometry.room import Room
from ...model.cage import BarSet, Cage
from ...model.check_kinds import CheckKind
from ...model.checks import Check
from ...model.design import CaseModel
from ...model.notes import Note
from ...model.problem import Problem
from ...rebar.legs import Legs
from .cap import bottom_cover, cap_of
from .concrete import concrete_checks
from .least_steel import sections
from .patches import is_shear, on_top, pulls
from .punching import punching_checks
from .shear import shear_checks
from .slab import Slab
from .spans import own_weight_checks, why_a_slab
from .ties import TieChecker

_BY_LEVER = (CheckKind.NODE, CheckKind.STRUT, CheckKind.ANGLE)
_AS_A_SLAB = (CheckKind.CAP_SHEAR, CheckKind.PUNCHING)
_SPREAD = Note(
    "warning",
    "A pile's reaction is spread at 45° to find a tie's bars and where their anchorage starts. Confirm "
    f"{sources.PILE_REACTION_SPREAD} in your copy of the code, as no source has.",
)


def verify(cases: Sequence[CaseModel], cage: Cage, problem: Problem, code: Code) -> Verdict:
    """Check the concrete, the piles' capacities where they are given, and the bars as placed."""
    sets = [bars for bars in cage.sets if bars.count]
    ties = TieChecker(sets, problem, code)
    checked, reasons = zip(*(_checked(case, ties) for case in cases), strict=True)
    common = (
        *(section.check(ties.legs) for section in sections(cases, problem, code)),
        *own_weight_checks(cases, problem, code),
        *_fit_checks(sets, ties.legs, problem, code),
    )
    checks = [*common, *(check for case in checked for check in case.checks)]
    notes = [*_pull_notes(cases), *code.notes, *statements.notes(checks, problem), _SPREAD]
    reason = next(filter(None, reasons), "")
    as_slab = any(check.kind in _AS_A_SLAB for check in checks)
    if reason and not as_slab:
        text = f"{reason}. This code lets struts and ties stand for shear and punching, but consider checking them."
        notes.append(Note("warning", text, prominent=True))
    return Verdict(checked, common, tuple(_not_checked(cases, problem, as_slab=as_slab)), tuple(notes), ())


def _checked(case: CaseModel, checker: TieChecker) -> tuple[CaseModel, str]:
    """The case with its checks, and why it is checked as a slab too, if it is."""
    problem, code, ties = checker.problem, checker.code, checker.checked(case)
    slab = Slab(ties.lever.flattened(case.truss), case.load_case, problem)
    concrete = concrete_checks(slab.truss, case.load_case, problem, code)
    if ties.lever.lost:
        words = f"; as the bars lie, with {ties.lever.lost:.0f} mm less lever arm than the model"
        concrete = [replace(c, formula=c.formula + words) if c.kind in _BY_LEVER else c for c in concrete]
    reason = why_a_slab(slab, code)
    as_slab = (*shear_checks(slab, code), *punching_checks(slab, code)) if reason else ()
    return replace(case, checks=(*concrete, *as_slab, *_pile_checks(case, problem), *ties.checks)), reason


def _fit_checks(sets: Sequence[BarSet], legs: Legs, problem: Problem, code: Code) -> Iterator[Check]:
    if not sets:
        return
    yield from fit_checks(sets, legs, problem, Room(problem.region), code)
    if (wanted := bottom_cover(problem)) > problem.cover:
        least, mark = min((round(float(b.paths[..., 2].min()) - b.size.diameter / 2, 1), b.mark) for b in sets)
        values = wanted, least, "mm", f"Mark {mark} has {least:.0f} mm", f"Raise mark {mark}."
        yield Check("Cage", CheckKind.COVER, "Bottom cover", "The project's cover", *values)


def _pile_checks(case: CaseModel, problem: Problem) -> Iterator[Check]:
    cap = cap_of(problem)
    for name in cap.named_piles:
        upwards = case.load_case.action(name).force[2]
        sense, capacity = ("compression", cap.capacity) if upwards >= 0 else ("tension", cap.tension_capacity)
        if capacity is not None:
            force = abs(upwards)
            yield Check(
                name, CheckKind.PILE, f"Pile in {sense}", "The project's capacity", force, capacity, "kN",
                f"{force:.1f} kN against {capacity:g} kN", "Add piles, or spread them.", force,
            )  # fmt: skip


def _pull_notes(cases: Sequence[CaseModel]) -> Iterator[Note]:
    """The model counts on bars that are not the cap's own: for the most force, and as far in, as any case asks."""
    pulled = [
        (action, node.position[2])
        for case in cases
        for node in case.truss.nodes
        for action in filter(pulls, (case.load_case.action(share.action) for share in node.shares))
    ]
    for from_above, whose, furthest in (
        (True, "Column starter bars", min),
        (False, "The bars of piles in tension", max),
    ):
        if own := [(action, z) for action, z in pulled if on_top(action) == from_above]:
            force, level = max(abs(action.force[2]) for action, _ in own), furthest(z for _, z in own)
            names = ", ".join(sorted({action.name for action, _ in own}))
            text = f"{whose} must carry up to {force:.0f} kN to {level:.0f} mm above the underside, and be anchored"
            yield Note("warning", f"{text} there ({names}). They are not in the cage.", prominent=True)


def _not_checked(cases: Sequence[CaseModel], problem: Problem, *, as_slab: bool) -> Iterator[str]:
    if not as_slab:
        yield "Punching round columns and piles, and shear on sections: the struts and ties stand for them."
    if cap_of(problem).capacity is None:
        yield "The force that a pile can carry: give [pile_cap] capacity."
    yield "The piles and columns themselves, their starter bars and those bars' room in the cage, and settlement."
    if any(is_shear(action) for case in cases for action in case.load_case.actions):
        yield "The transfer of horizontal forces into the cap and the piles, and the piles' bending under them."
    yield "Splitting and overlap of struts, other than by the stress limits of concrete with no bars across it."
    yield "Crack widths, steel stress in service and early thermal cracking: side and top steel is nominal or none."
    yield "Fire, fatigue, earthquake detailing, and whether the cover suits the ground."
