"""The shell stresses of Nastran's printed (.f06) and punched (.pch) output, in element axes at two fibres."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from stm_bridge.model.imported import SkippedCase
from stm_bridge.model.notes import Note
from stm_bridge.names import listed

from ..listings import MODES_NOTE, Listing, ListingLine, StressRow, case_names, last_steps_note, lines_of, unread_note

_TITLE = re.compile(r"(?:[A-Z] ){5}")
_SHELL_STRESSES = re.compile(r"STRESSESIN(QUADRILATERAL|TRIANGULAR)ELEMENTS")
_SUBCASE = re.compile(r"0(.*?) *\b(SUBCASE|SUBCOM) +(\d+)(?: +STEP +(\d+))?$")
_MODE = re.compile(r"\$? *(EIGENVALUE|CYCLES|FREQUENCY) *=")
_STEP = re.compile(r"\$? *(?:LOAD STEP|LOAD FACTOR|TIME) *= *(\S+)")
_PRINTED_ROW = re.compile(r" *(\d+ +)?(CEN/\d +|\d+ +)?([-+]?\d*\.\d.*)")
_FIBRE_VALUES = 8
_CENTRE_TYPES, _CORNER_TYPES = {"33", "74", "227", "228"}, {"144", "64", "70", "75", "82"}
# Two fibres are equally far from the middle within this share, which printing accounts for.
_SAME_FIBRE = 1e-3


@dataclass
class _Subcase:
    """What the page's heading says of the rows on it."""

    number: int = 1
    name: str = "Subcase 1"
    label: str = ""
    step: str = ""
    is_mode: bool = False


@dataclass
class Output:
    """The rows of each subcase, by its name and label and then by step; `numbers` are of all subcases with rows."""

    steps: dict[tuple[str, str], dict[str, list[StressRow]]] = field(default_factory=dict)
    numbers: set[int] = field(default_factory=set)
    notes: list[Note] = field(default_factory=list)

    def read(self, path: Path) -> None:
        lines = list(lines_of(path))
        numbers, has_modes = set(), False
        for subcase, rows in (_punched if lines and lines[0].text.startswith("$") else _printed)(lines):
            numbers.add(subcase.number)
            has_modes |= subcase.is_mode
            if not subcase.is_mode:
                self.steps.setdefault((subcase.name, subcase.label), {}).setdefault(subcase.step, []).extend(rows)
        self.numbers |= numbers
        self.notes += [MODES_NOTE] * has_modes + [unread_note(path.name)] * (not numbers)

    def fill(self, listing: Listing, asked: Sequence[int]) -> None:
        """Put each subcase into the listing, under its label where that tells it from the others.

        One that was `asked` for in the deck and has no rows, as where a file is cut short, stops the design.
        """
        cases = case_names([(label, f"{name} {label}".strip()) for name, label in self.steps])
        repeated = []
        for case, steps in zip(cases, self.steps.values(), strict=True):
            listing.cases[case] = list(steps.values())[-1]
            repeated += [case] * (len(steps) > 1)
        listing.notes += last_steps_note(repeated) + self.notes
        if self.numbers and (missing := [str(number) for number in asked if number not in self.numbers]):
            text = f"The deck's subcase {listed(missing)} has no shell stresses in the results, and is not designed."
            remedy = "Give its results too; or name the cases to design, with --cases or `cases`."
            listing.notes.append(SkippedCase("warning", text, remedy=remedy))


def _fibres(line: ListingLine, element: int | None, node: int | None, values: Sequence[float]) -> list[StressRow]:
    """The rows of two fibres, each its distance and then xx, yy and xy."""
    if element is None or len(values) != 2 * _FIBRE_VALUES:
        raise line.error("an element's stresses are incomplete")
    lower, upper = values[0], values[_FIBRE_VALUES]
    if lower and upper and not np.isclose(lower, -upper, rtol=_SAME_FIBRE):
        raise line.error("the two fibres are not opposite each other", "Leave Z1 and Z2 of the PSHELL blank.")
    return [
        StressRow(values[at + 1 : at + 4], element, node, face=int(np.sign(values[at]))) for at in (0, _FIBRE_VALUES)
    ]


def _printed(lines: list[ListingLine]) -> Iterator[tuple[_Subcase, list[StressRow]]]:
    subcase, in_table, by_corner = _Subcase(), False, False
    element, node, lower = None, None, list[float]()
    for line in lines:
        text = line.text[1:]  # The first column controls the printer.
        if line.text[0] == "1":
            in_table = False
        elif found := _SUBCASE.match(line.text):
            name = f"{found[2].title()} {found[3]}" + f" step {found[4]}" * bool(found[4])
            subcase = _Subcase(line.integer(found[3]), name, found[1].strip())
        elif in_table and (row := _PRINTED_ROW.fullmatch(text)):
            values = line.numbers(_FIBRE_VALUES, row[3])
            if row[1] or row[2]:
                first, second = (row[1] or "").strip(), (row[2] or "").strip()
                element = line.integer(first) if first and (second or not by_corner) else element
                place = second or (first if by_corner else "CEN")
                node, lower = None if place.startswith("CEN") else line.integer(place), values
            else:
                yield subcase, _fibres(line, element, node, lower + values)
                lower = []
        elif _MODE.match(text):
            subcase.is_mode = True
        elif found := _STEP.match(text):
            subcase.step = found[1]
        elif _TITLE.search(text):
            in_table, by_corner = bool(_SHELL_STRESSES.match(text.replace(" ", ""))), False
        elif in_table and "MATERIAL COORD" in text:
            raise line.error("the stresses are in material axes", "Solve again without PARAM,OMID.")
        elif "GRID-ID" in text:
            by_corner = True


def _punched(lines: list[ListingLine]) -> Iterator[tuple[_Subcase, list[StressRow]]]:
    subcase, wanted, kind = _Subcase(), False, ""
    for line, words in _records(lines):
        text = " ".join(words)
        if text.startswith("$TITLE"):
            subcase, wanted, kind = _Subcase(), False, ""
        elif text.startswith("$LABEL"):
            subcase.label = text.partition("=")[2].strip()
        elif text.startswith("$SUBCASE"):
            subcase.number = line.integer(text.partition("=")[2])
            subcase.name = f"Subcase {subcase.number}"
        elif text.startswith("$ELEMENT TYPE"):
            kind = [*text.partition("=")[2].split(), ""][0]
        elif text.startswith("$"):
            wanted |= text.startswith("$ELEMENT STRESSES")
            subcase.is_mode |= bool(_MODE.match(text))
            subcase.step = found[1] if (found := _STEP.match(text)) else subcase.step
        elif wanted and kind in _CENTRE_TYPES | _CORNER_TYPES and len(words) > 1:
            yield subcase, _punched_rows(line, words)


def _punched_rows(line: ListingLine, words: list[str]) -> list[StressRow]:
    element, size = line.integer(words[0]), 2 * _FIBRE_VALUES
    if not words[1].startswith("CEN"):
        return _fibres(line, element, None, line.numbers(size, " ".join(words[1:])))
    if len(words) <= size + 3:
        raise line.error("an element's corner stresses are missing")
    rows = []
    for start in range(2, len(words), size + 1):
        node, *values = line.numbers(size + 1, " ".join(words[start : start + size + 1]))
        rows += _fibres(line, element, int(node) if start > 2 else None, values)
    return rows


def _records(lines: list[ListingLine]) -> list[tuple[ListingLine, list[str]]]:
    """The words of each line and its continuations, without the line counter on the right."""
    records: list[tuple[ListingLine, list[str]]] = []
    for line in lines:
        if line.text.startswith("-CONT-") and records:
            records[-1][1].extend(line.text[6:72].split())
        else:
            records.append((line, line.text[:72].split()))
    return records
