"""What the terminal shows when a command is done."""

import shutil
import sys
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import typer

from ..model.design import Design
from ..model.outcome import Outcome
from ..model.summary import check_figures, check_named, utilisation_text
from ..names import listed
from ..units import reworded, shown

_LABEL_WIDTH = 11
_MOST_LISTED = 5
_COLOURS = {"PASS": "green", "FAIL": "red", "ERROR": "red"}


def print_design(design: Design, written: Sequence[Path]) -> None:
    """The verdict, what governs, the steel, what was assumed, and the files."""
    system, notes = design.problem.output.units, design.notes
    typer.echo(f"{_verdict(design.verdict)}  {design.problem.name}")
    _show("Why", [reworded(design.failure, system)] if design.failure else [])
    if design.assessment:
        _show("Capacity", [reworded(design.assessment.text, system)])
    to_mind = [reworded(note.text, system) for note in notes if note.prominent]
    if design.passes:
        _show("Governing", _worst_checks(design))
        _show("Mind", to_mind)
    else:
        # The cause and the cure of a failure are among these, and say more than its many checks.
        _show("Mind", to_mind)
        _show("Fails", _worst_checks(design))
    _show("Proof", _least_proof(design))
    if design.edited_file:
        _show("Changed", _few([reworded(change, system) for change in design.changes]) or ["nothing"])
    _show("Design", _contents(design))
    for label, kind in (("Warnings", "warning"), ("Assumed", "assumption")):
        _show(label, _few([reworded(note.text, system) for note in notes if note.kind == kind and not note.prominent]))
    if design.edited_file and not (design.passes or design.assessment):
        new_bars = "" if design.problem.bars is None else "--new-bars chooses the bars again. "
        _show("Next", [f"{new_bars}`stm-bridge design` on this file makes a new model and new bars."])
    folder = written[0].parent
    names = dict.fromkeys(path.relative_to(folder).parts[0] for path in written)
    _show("Written", [f"{folder}: {', '.join(names)}"])


def print_inspection(found: dict[str, Any]) -> None:
    """The regions that were read, and the warnings."""
    for region in found["regions"]:
        typer.secho(region["name"], bold=True)
        thick = f"{region['thickness']:g} mm thick" if region["thickness"] else "thickness not known"
        if zones := sorted({zone["thickness"] for zone in region["zones"]}):
            thick += f" with zones of {', '.join(f'{size:g} mm' for size in zones)}"
        size = f"{region['width']:.0f} x {region['height']:.0f} mm, {thick}, {region['area'] / 1e6:.4g} m2"
        _show("Size", [f"{size}, {_counted(region['openings'], 'opening')}"])
        _show("Select by", [f"{key}: {', '.join(values)}" for key, values in region["labels"].items() if values])
        _show("Concrete", filter(None, [region["concrete"]]))
        cases = [f"{case} (not factored)" if case in region["unfactored_cases"] else case for case in region["cases"]]
        _show("Cases", [", ".join(cases) or "none"])
        stresses = region.get("stress_at", {}).items()
        _show("Stress", (f"{case}: sxx {s[0]:.3f}, syy {s[1]:.3f}, sxy {s[2]:.3f} MPa" for case, s in stresses))
        _show("Forces", _forces(region))
    _show("Warnings", found["warnings"])
    _show("Notes", found["notes"])


def print_batch(outcomes: Sequence[Outcome], folder: Path) -> None:
    """The regions that did not pass, what to mind in those that did, and the count of each verdict."""
    to_mind: dict[str, list[str]] = {}
    for outcome in outcomes:
        if outcome.verdict != "PASS":
            typer.echo(f"{_verdict(outcome.verdict)}  {outcome.name}: {outcome.governing or outcome.message}")
        elif outcome.message:
            to_mind.setdefault(outcome.message, []).append(outcome.name)
    _show("Mind", _few([f"{listed(names, _MOST_LISTED)}: {message}" for message, names in to_mind.items()]))
    verdicts = Counter(outcome.verdict for outcome in outcomes)
    reused = sum(outcome.reused for outcome in outcomes)
    typer.echo(
        f"{_counted(len(outcomes), 'region')}: {verdicts['PASS']} pass, {verdicts['FAIL']} fail, "
        f"{verdicts['ERROR']} could not be designed; {reused} unchanged since the last run."
    )
    typer.echo(f"Each one's assumptions are in its report. Open {folder / 'index.html'}")


def _verdict(verdict: str) -> str:
    return typer.style(verdict, fg=_COLOURS[verdict], bold=True)


def _show(label: str, lines: Iterable[str]) -> None:
    # Redirected text is left unwrapped, so that it can be searched.
    width = shutil.get_terminal_size().columns - _LABEL_WIDTH - 3 if sys.stdout.isatty() else sys.maxsize
    for line in lines:
        for number, part in enumerate(textwrap.wrap(line, max(width, 40), break_on_hyphens=False)):
            typer.echo(f"  {label:<{_LABEL_WIDTH}}{'  ' if number else ''}{part}")
            label = ""


def _few(lines: list[str]) -> list[str]:
    more = len(lines) - _MOST_LISTED
    return lines if more <= 1 else [*lines[:_MOST_LISTED], f"and {more} more, in the report"]


def _counted(count: int, thing: str) -> str:
    return f"1 {thing}" if count == 1 else f"{count} {thing}s"


def _worst_checks(design: Design) -> Iterator[str]:
    """The failing checks, each remedy once; or else the governing one."""
    system, remedies = design.problem.output.units, {""}
    failing = design.failing_checks
    for case, check in failing[:_MOST_LISTED] or filter(None, [design.governing]):
        utilisation = utilisation_text(check.utilisation, infinite=">999")  # A console's code page may lack the sign.
        yield f"{utilisation}  {check_named(case, check)}: {check_figures(check, system)}"
        if failing and check.remedy not in remedies:
            remedies.add(check.remedy)
            yield f"  -> {reworded(check.remedy, system)}"
    if len(failing) > _MOST_LISTED:
        yield f"and {len(failing) - _MOST_LISTED} more, in the report"


def _least_proof(design: Design) -> Iterator[str]:
    """What the stress field shows, in the case that it carries least."""
    covered = [proof for proof in design.proofs if proof.is_covered and proof.outcome != "not run"]
    if covered and not design.assessment:
        least = min(covered, key=lambda proof: proof.load_factor)
        is_plain = least.outcome == "carried" and not least.is_collapse
        cases = "" if len(covered) == 1 else f"All {len(covered)} cases: " if is_plain else f"{least.case}: "
        yield cases + reworded(least.text, design.problem.output.units)


def _contents(design: Design) -> Iterator[str]:
    problem = design.problem
    yield f"{design.code_title}; {problem.concrete.name}, {problem.steel.name}"
    if design.cases:
        members = max(len(case.truss.members) for case in design.cases)
        mass, unit = shown(design.mass, "kg", problem.output.units)
        within = f"{len(design.plates) + 1} plates" if design.plates else _counted(len(design.cage.schedule), "mark")
        yield (
            f"{mass:.0f} {unit} of steel in {within}; "
            f"{_counted(len(design.cases), 'load case')}, {_counted(members, 'member')}, "
            f"{len(design.all_checks)} checks"
        )


def _forces(region: dict[str, Any]) -> Iterator[str]:
    for case, actions in region.get("actions", {}).items():
        for action in actions:
            force, start, end = (", ".join(f"{v:.0f}" for v in action[key]) for key in ("force", "from", "to"))
            yield f"{case}: {action['kind']} {action['name']} ({force}) kN from ({start}) to ({end}) mm"
        if any(body := region["body_forces"][case]):
            yield f"{case}: body force ({body[0]:.1f}, {body[1]:.1f}) kN/m3"
    yield from region.get("load_notes", ())
