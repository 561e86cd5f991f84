"""What the proofs add to a design: a check for each case, and what the signer must know of the method."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...codes.interface import Code, CrackedTie, Rule
from ...codes.sources import BARS_HARDEN, TENSION_STIFFENING
from ...errors import InputError
from ...model.check_kinds import CheckKind
from ...model.checks import Check
from ...model.findings import Findings
from ...model.notes import Note
from ...model.problem import Problem
from ...model.proof import Peak, Proof, Shortfall
from ...model.summary import load_factor_text
from .fixings import PAST_THE_COVER

SUBJECT = "stress field"
# Only to ask a code for its clause.
_ANY_TIE = CrackedTie(200.0, 16.0, 30.0, 0.02)


def findings(proofs: Sequence[Proof], problem: Problem, code: Code) -> Findings:
    """A case that is not covered has no check, and a prominent note in its place."""
    covered = [proof for proof in proofs if proof.is_covered and proof.outcome != "not run"]
    left = dict.fromkeys(proof.text for proof in proofs if not proof.is_covered)
    notes = [Note("assumption", text, prominent=True, lasting=False) for text in left]
    checks = {proof.case: (_strength_check(proof, code), *_service_checks(proof, problem, code)) for proof in covered}
    return Findings(checks, notes=(*notes, *(_assumptions(problem, code) if covered else ())))


def _strength_check(proof: Proof, code: Code) -> Check:
    rules = code.stress_field()
    formula = (
        f"{proof.text} Concrete at {rules.symbols} = {rules.strength:.2f} MPa times {rules.softening.formula};"
        f" bars at {code.tie_stress().value:.1f} MPa where anchored, up to a strain of {100 * rules.steel_strain:g} %"
        + (f", by which they harden to {rules.hardening:.3f} times that" if rules.hardening > 1 else "")
    )
    if proof.outcome == "not converged":
        title, remedy = (
            "Stress field: not converged",
            "Add bars where the stress field's pictures show them fully used.",
        )
    else:
        title, remedy = "Load factor of the stress field", " ".join(dict.fromkeys(map(_remedy, proof.shortfalls[:3])))
    remedy = (
        ""
        if proof.outcome == "carried"
        else remedy or f"It carries {load_factor_text(proof.load_factor)} of its loads."
    )
    kind = CheckKind.FIELD_CARRIES if proof.outcome == "carried" and not proof.is_collapse else CheckKind.STRESS_FIELD
    return Check(SUBJECT, kind, title, rules.clause, 1.0, proof.load_factor, "", formula, remedy)


def _service_checks(proof: Proof, problem: Problem, code: Code) -> Iterator[Check]:
    """A case that is not carried has failed already, and one with no bars has nothing to check."""
    options, state = problem.checks, proof.service
    if proof.outcome != "carried" or options.service_share is None or not (proof.bars and len(proof.bars.stress)):
        return
    if state is None:
        title, remedy = "Stress field in service: not converged", "Add bars, or check the member in service elsewhere."
        yield Check(SUBJECT, CheckKind.SERVICE_STRESS, title, code.service_stress().clause, 1.0, 0.0, "", "", remedy)
        return

    def check(kind: CheckKind, title: str, peak: Peak, limit: Rule, unit: str, remedy: str) -> Check:
        where = f"at ({peak.point[0]:.0f} mm, {peak.point[1]:.0f} mm){f' on bars {peak.mark}' if peak.mark else ''}"
        formula = f"{peak.value:.3g} {unit} {where}, under {state.share:g} of the design load; {limit.formula}"
        remedy = f"{remedy} {where}." if peak.value > limit.value else ""
        return Check(
            SUBJECT, kind, title, limit.clause, peak.value, limit.value, unit, formula, remedy, verified=limit.verified
        )

    limit = code.service_stress()
    yield check(
        CheckKind.SERVICE_STRESS, "Greatest steel stress in service", state.bar_stress, limit, "MPa", "Add bars"
    )
    if options.crack_width:
        rule = code.crack_width(_ANY_TIE)
        limit = replace(rule, value=options.crack_width, formula="w_k = s_r,max (ε_sm − ε_cm), from the bar's stress")
        remedy = "Use more bars, or smaller ones closer together,"
        yield check(CheckKind.CRACK_WIDTH, "Widest crack", state.crack_width, limit, "mm", remedy)
    if options.deflection:
        if state.deflection is None:
            raise InputError(
                f'no deflection can be found in the case "{proof.case}": it has neither a support nor a cut',
                remedy="Take out the limit, and check the deflection of the whole member.",
                place="[checks] deflection",
            )
        formula = (
            f"between the cracked and the uncracked member, with a creep coefficient of {code.stress_field().creep:g}"
        )
        limit, remedy = Rule(options.deflection, TENSION_STIFFENING, formula), "Add bars or depth: it moves most"
        yield check(CheckKind.DEFLECTION, "Long-term deflection", state.deflection, limit, "mm", remedy)


def _remedy(short: Shortfall) -> str:
    place = f"({short.point[0]:.0f} mm, {short.point[1]:.0f} mm)"
    if short.of == "concrete":
        return f"At {place}, use thicker or stronger concrete, a longer bearing, or more bars across the strut."
    bars = f"bars for about {short.force:.0f} kN at {short.angle:.0f}° through {place}"
    if short.of == "anchorage":
        return f"Lengthen or hook bars {', '.join(short.marks)}, or add anchored {bars}."
    return f"Add {bars}."


def _assumptions(problem: Problem, code: Code) -> Iterator[Note]:
    texts = (
        code.stress_field().borrowed,
        "In the stress field, bars take compression only where links hold them, reactions stay as they were found,"
        f" and a load that pulls or drags is fixed to the concrete {problem.cover + PAST_THE_COVER:.0f} mm deep.",
        problem.checks.steel_hardening
        and f"As [checks] asks, bars harden past yield in the stress field, by {BARS_HARDEN}.",
        problem.region.cuts
        and "In the stress field, a cut stays straight: the member beyond takes its forces wherever they cross it.",
    )
    return (Note("assumption", text, lasting=False) for text in texts if text)
