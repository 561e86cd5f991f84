"""What the report's templates are given."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from stm_bridge.errors import InputError
from stm_bridge.members.choosing import presentation_of
from stm_bridge.model.actions import LoadCase
from stm_bridge.model.check_kinds import Concern
from stm_bridge.model.checks import Check
from stm_bridge.model.design import CaseModel, Design
from stm_bridge.model.truss import Member, Node
from stm_bridge.project.edits.in_words import further_inputs
from stm_bridge_importers.workbook.format.settings import SETTINGS

from ..common.findings import CaseCheck, Group, grouped, shown_case
from ..common.view import SLENDER, View
from .overlay import Backdrop, Overlay, bar_labels, bar_shapes, box_round_bars, concrete_of, elevations_of, overlay_of
from .proof import proof_pictures
from .sketches import NodeSketch, node_sketch

# The pictures of a member up to this many times as long as it is deep stand two abreast.
_SIDE_BY_SIDE = 1.3
# So many checks fill about ten pages. Past that, a print shows those that decide, unless all are asked for.
_MOST_PRINTED = 150
_GOVERNING_SHOWN = 4


@dataclass(frozen=True)
class Subject:
    """A node, a member or anything else that is checked, with its checks in one case."""

    name: str
    checks: list[Check]
    node: Node | None = None
    node_kind: str = ""
    sketch: NodeSketch | None = None
    member: Member | None = None


@dataclass(frozen=True)
class CasePage:
    """One load case; `model` is None where it has none."""

    load_case: LoadCase
    model: CaseModel | None
    overlay: Overlay
    subjects: list[Subject]
    worst: Group | None


def report(design: Design) -> dict[str, object]:
    """The context of `report.html.j2`."""
    problem, checks = design.problem, design.all_checks
    length, depth = np.ptp(problem.region.outline, axis=0)
    # A long member is drawn wider, and so with smaller lettering, to give its labels room.
    concrete = _concrete(design, width=1250 if length > SLENDER * depth else 1000)
    small = _concrete(design, width=560, height=440, margin=45)
    cases = [_case_page(design, load_case, concrete.view) for load_case in design.drawn_cases]
    proof_backdrop = concrete if length > _SIDE_BY_SIDE * depth else small
    flagged = [(case, check) for case, check in checks if check.advice or not check.verified]
    kinds = grouped(checks, lambda check: check.kind)
    decisive = {(case, check.subject) for case, check in design.failing_checks}
    decisive |= {(group.case, group.worst.subject) for group in kinds if group.worst.concern is not Concern.MODEL}
    unchecked = {page.load_case.name for page in cases if page.model is None}
    return {
        "condensed": len(checks) > _MOST_PRINTED,
        "decisive": decisive,
        "decisive_cases": {case for case, _ in decisive} | unchecked | {shown_case(design)},
        "design": design,
        "problem": problem,
        "concrete": concrete,
        "small": small,
        "bars": bar_shapes(design.cage.sets, concrete.view),
        "bar_labels": bar_labels(design.cage.sets, concrete.view),
        "round_bars": box_round_bars(design, concrete.view),
        "cases": cases,
        "elevations": [
            list(elevations_of(page.model, page.load_case, problem)) if page.model else [] for page in cases
        ],
        "main_view": presentation_of(problem).main_view,
        "further_inputs": further_inputs(problem),
        "proof_backdrop": proof_backdrop,
        "proofs": [proof_pictures(proof, proof_backdrop.view, problem.output.units) for proof in design.proofs]
        if any(proof.is_covered or proof.concrete for proof in design.proofs)
        else [],
        "first": shown_case(design),
        "failures": design.failing_checks,
        "kinds": kinds,
        "strongest_used": [group for group in kinds if group.worst.is_of_strength][:_GOVERNING_SHOWN],
        "ties_of": _ties_by_mark(checks),
        "flagged": grouped(flagged, lambda check: (check.clause, check.verified, check.advice)),
        "common": [Subject(name, found) for name, found in _by_subject(design.checks).items()],
        "settings": [
            (setting, setting.value_in(problem))
            for setting in SETTINGS
            if not setting.path.startswith(("name", "output"))
        ],
        "alternatives": [
            [
                (truss.case, overlay_of(LoadCase(truss.case, ()), truss, (), problem, small.view))
                for truss in alternative.trusses
            ]
            for alternative in design.alternatives
        ],
    }


def picture(design: Design, case: str | None) -> dict[str, object]:
    """The context of `picture.svg.j2`."""
    concrete, names = _concrete(design), [load_case.name for load_case in design.load_cases]
    if case is not None and case not in names:
        raise InputError(f'there is no case "{case}"', remedy=f"Choose from {', '.join(names)}.")
    name = shown_case(design) if case is None else case
    load_case = design.load_cases[names.index(name)] if names else LoadCase("", ())
    return {"design": design, "concrete": concrete, "case": _case_page(design, load_case, concrete.view)}


def _concrete(design: Design, **size: int) -> Backdrop:
    problem = design.problem
    return concrete_of(problem.region, [case.truss for case in design.cases], problem.output.units, **size)


def _case_page(design: Design, load_case: LoadCase, view: View) -> CasePage:
    model = next((case for case in design.cases if case.name == load_case.name), None)
    if model is None:
        return CasePage(load_case, None, overlay_of(load_case, None, (), design.problem, view), [], None)
    overlay = overlay_of(load_case, model.truss, model.checks, design.problem, view)
    worst = replace(design, cases=(model,), checks=()).governing
    return CasePage(load_case, model, overlay, _subjects(model, design), worst and Group(*worst, model.checks))


def _subjects(model: CaseModel, design: Design) -> list[Subject]:
    truss, checks = model.truss, _by_subject(model.checks)
    zones = {zone.node: zone for zone in truss.zones}
    subjects = []
    for node in truss.nodes:
        subject = Subject(node.id, checks.pop(node.id, []), node)
        if zone := zones.get(node.id):
            kind = f"{zone.kind}, {'singular' if zone.singular else 'smeared'}"
            subject = replace(subject, node_kind=kind, sketch=node_sketch(zone, truss, design.problem))
        subjects.append(subject)
    subjects += [Subject(member.id, checks.pop(member.id, []), member=member) for member in truss.members]
    return subjects + [Subject(name, found) for name, found in checks.items()]


def _ties_by_mark(checks: Sequence[CaseCheck]) -> dict[str, list[tuple[str, str]]]:
    """For each mark, the case and the name of each tie that counts it."""
    found: dict[str, list[tuple[str, str]]] = {}
    for case, check in checks:
        for mark in check.marks:
            found.setdefault(mark, []).append((case, check.subject))
    return found


def _by_subject(checks: tuple[Check, ...]) -> dict[str, list[Check]]:
    found: dict[str, list[Check]] = {}
    for check in checks:
        found.setdefault(check.subject, []).append(check)
    return found
