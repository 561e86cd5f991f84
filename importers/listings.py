"""What the readers of solvers' decks and printed results share: numbers that touch, a mesh by labels, and rows."""

import math
import re
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from stm_bridge import limits, units
from stm_bridge.errors import InputError
from stm_bridge.files.results import (
    LARGEST_NUMBER,
    Analysis,
    CaseRows,
    Numbering,
    SolidElement,
    corners_and_midsides,
    factored_by_name,
    through_thickness,
)
from stm_bridge.files.text import EXPORT_LESS, decode, read_head, read_text
from stm_bridge.model.imported import ReadOptions, SkippedCase
from stm_bridge.model.notes import Note

# An exponent has up to three digits, and gives back the last where that starts the next number.
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[Ee][-+]?\d{1,3}(?!\.))?")
_INCLUDED_FILES = 1000
# A listing takes several lines for what a table holds in one row.
_LINES_PER_ROW = 4
# The most that a 64-bit integer is sure to hold.
_LABEL_DIGITS = 18
# What five printed digits may leave, as a share of the distance from the origin.
_SAME_POINT = 1e-4
_ONE_MODEL = "Give the files of one model."
_SOLIDS = "Mesh the member with shells or plane elements; or give its solids as a VTK file, or CalculiX's .frd file."


@dataclass(frozen=True)
class ListingLine:
    """A line of a file."""

    path: Path
    number: int
    text: str

    def error(self, cause: str, remedy: str = "Write the file again; it may be damaged or cut short.") -> InputError:
        return InputError(cause, remedy=remedy, file=self.path, place=f"line {self.number}")

    def numbers(self, count: int | None = None, text: str | None = None) -> list[float]:
        """The numbers of the line, or of some of its `text`, with or without spaces between them."""
        text = self.text if text is None else text
        try:
            found = [float(word) for word in text.split()]
        except ValueError:
            found = [] if _NUMBER.sub("", text).strip() else [float(word) for word in _NUMBER.findall(text)]
        if not found or count not in (None, len(found)) or not sum(map(abs, found)) < LARGEST_NUMBER:
            raise self.error(f'{count or "only"} numbers are expected, not "{" ".join(text.split())[:80]}"')
        return found

    def integer(self, text: str) -> int:
        """A label that is a whole number."""
        if not (text := text.strip()).isdecimal() or len(text) > _LABEL_DIGITS:
            raise self.error(f'a whole number is expected, not "{text[:40]}"')
        return int(text)


def lines_of(path: Path, include: str = "", seen: list[Path] | None = None) -> Iterator[ListingLine]:
    """A file's lines that are not blank. One that matches `include` gives way to the file that group 1 names."""
    seen = [] if seen is None else seen
    seen.append(path)
    whole = read_text(path).replace("\u00a0", " ")
    limits.require_within(whole.count("\n"), _LINES_PER_ROW * limits.TABLE_ROWS, "lines", remedy=EXPORT_LESS, file=path)
    including = re.compile(include or "(?!)", re.I)
    for number, text in enumerate(whole.split("\n"), 1):
        if named := including.match(text):
            other = path.parent / named[1].strip().replace("\\", "/")
            if seen.count(other) >= limits.BLOCK_NESTING or len(seen) > _INCLUDED_FILES:
                raise ListingLine(path, number, text).error("files include one another without end", "Remove the loop.")
            yield from lines_of(other, include, seen)
        elif text and not text.isspace():
            yield ListingLine(path, number, text.rstrip())


def head_holds(path: Path, pattern: str) -> bool:
    """Whether the start of a text, which tells what kind of file it is, holds `pattern`; ^ is any line's start."""
    return bool(re.search(pattern, decode(read_head(path)), re.M))


def given_units(options: ReadOptions) -> units.Units:
    """The user's units, for a format that has none."""
    if options.units is None:
        raise InputError(
            "this format states no units",
            remedy='Give those of the model, such as units = "mm,N" under [field], or --units mm,N.',
            key=("field", "units"),
        )
    return options.units


def last_steps_note(cases: Sequence[str]) -> list[Note]:
    """Says which cases came as several increments."""
    names = ", ".join(f'"{case}"' for case in dict.fromkeys(cases))
    return [Note("assumption", f"Only the last increment is read of {names}.")] if cases else []


def unread_note(what: str) -> Note:
    """Says that a file or sheet gave nothing, since a load case may be in it."""
    return SkippedCase(
        "warning",
        f"Nothing is read from {what}, which may hold a load case.",
        remedy="Check its columns and rows, or take it away; or name the cases to design, with --cases or `cases`.",
    )


def case_names(choices: Sequence[Sequence[str]]) -> list[str]:
    """Each case's first name that no other case could have, from its names that go from short to full."""
    counts = Counter(name for names in choices for name in set(names))
    return [next((name for name in names if name and counts[name] == 1), names[-1]) for names in choices]


MODES_NOTE = Note("warning", "Mode shapes are skipped: they are not states of stress.")


@dataclass(frozen=True)
class StressRow:
    """Stresses, as in a Result, at the element and the node of these labels."""

    values: Sequence[float]
    element: Hashable = None
    node: Hashable = None
    point: int = 0
    face: int = 0


@dataclass
class Listing:
    """A mesh and its results by label, in the file's units. An element's nodes are its corners, then its midsides.

    `others` are the elements that are not plane, whose rows are passed over. `solids` are those of them that are
    read where there is no plane element, each with its count of corners.
    """

    nodes: dict[Hashable, Sequence[float]] = field(default_factory=dict)
    elements: dict[Hashable, Sequence[Hashable]] = field(default_factory=dict)
    others: set[Hashable] = field(default_factory=set)
    solids: dict[Hashable, tuple[int, Sequence[Hashable]]] = field(default_factory=dict)
    thickness: dict[Hashable, float] = field(default_factory=dict)
    labels: dict[str, dict[str, list[Hashable]]] = field(default_factory=dict)
    cases: dict[str, list[StressRow]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)

    def add_node(self, label: Hashable, point: Sequence[float], line: ListingLine) -> None:
        """List a node. It may come again, as from a file that is both included and given, but only as it was."""
        known = self.nodes.setdefault(label, point)
        if known is not point and math.dist(known, point) > _SAME_POINT * math.hypot(*point):
            raise line.error("this node is listed before, at another point", _ONE_MODEL)

    def add_element(self, label: Hashable, nodes: Sequence[Hashable], line: ListingLine) -> None:
        """List an element. It may come again, but only as it was."""
        if self.elements.setdefault(label, nodes) != nodes:
            raise line.error("this element is listed before, with other nodes", _ONE_MODEL)

    def label(self, key: str, value: str, elements: Sequence[Hashable]) -> None:
        self.labels.setdefault(key, {}).setdefault(value, []).extend(elements)

    def analysis(self, paths: Sequence[Path], export: str, given: units.Units, *, loose: bool = False) -> Analysis:
        """The listing in the product's units; with `loose`, the nodes stand for a mesh that is absent."""
        if not self.elements and not self.solids and not loose:
            cause = "the mesh is solid, or of beams" if self.others else "the mesh is not among the files"
            raise InputError(
                f"there are no plane or shell elements: {cause}", remedy=_SOLIDS if self.others else export
            )
        nodes, elements = Numbering(self.nodes, "node", export), Numbering(self.elements, "element", export)
        length = given.factor(units.LENGTH)
        analysis = Analysis(
            ", ".join(path.name for path in paths),
            export,
            np.array(list(self.nodes.values()), float).reshape(-1, 3) * length,
            tuple(self._results(nodes, elements, given.factor(units.STRESS))),
            notes=tuple(dict.fromkeys(self.notes)),
            texts=tuple(paths),
        )
        if not self.elements:
            solids = [SolidElement(corners, nodes.of(own).tolist()) for corners, own in self.solids.values()]
            return through_thickness(analysis, solids) if solids else analysis
        cells, midside = corners_and_midsides(nodes.of_each(list(self.elements.values())))
        return replace(
            analysis,
            cells=cells,
            midside=midside,
            thickness=np.array([self.thickness.get(label, np.nan) for label in self.elements]) * length,
            labels={key: self._held(values, elements) for key, values in self.labels.items()},
        )

    @staticmethod
    def _held(values: Mapping[str, list[Hashable]], elements: Numbering) -> dict[str, np.ndarray]:
        return {value: elements.of(label for label in held if label in elements) for value, held in values.items()}

    def _results(self, nodes: Numbering, elements: Numbering, scale: float) -> Iterator[CaseRows]:
        for case, rows in self.cases.items():
            # Where a case is listed both by element and by node, the element's own values are the more exact.
            by_element = [row for row in rows if row.element is not None and row.element not in self.others]
            kept = (by_element if self.elements else []) or [row for row in rows if row.element is None]
            if kept:
                yield CaseRows(
                    case,
                    np.array([row.values for row in kept], float) * scale,
                    elements.of(row.element for row in kept) if kept[0].element is not None else None,
                    nodes.of(row.node for row in kept),
                    np.array([row.point for row in kept]),
                    np.array([row.face for row in kept]),
                    factored=factored_by_name(case),
                )
