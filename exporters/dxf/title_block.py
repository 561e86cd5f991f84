"""A sheet's notes and title block."""

import re
from collections.abc import Sequence

from stm_bridge import units
from stm_bridge.members.choosing import presentation_of
from stm_bridge.model.design import Design
from stm_bridge.units import amount

from ..common.findings import NOT_FOR_CONSTRUCTION, described
from .conventions import conventions_of
from .pen import Pen
from .runs import main_mark
from .scales import scale_text
from .schedule import WIDTH
from .storeys import StoreyGroup
from .styles import FAILING, FRAME, HEADING, NOTES, RULES, SMALL, SUBHEADING, TEXT
from .words import wrapped

HEIGHT = 64.0
# A sentence that says what to give in the project is of no use on site.
_FOR_THE_DESIGNER = re.compile(r"(?<=\. )(Give |[^.]*\bgive \[[a-z]+\])[^.]*\.")
_LINE = 1.6 * TEXT
_MOST_WARNINGS, _MOST_FAILURES, _MOST_LINES_EACH = 6, 4, 4
# In mm on paper. A note's number ends here and its text starts there; lines wrap well short of the border, as a CAD
# program that lacks Arial puts a wider font in its place.
_NUMBER_AT, _TEXT_AT, _NOTE_WIDTH = 7.0, 9.0, WIDTH - 16
# From the title block's lower left: the levels of its lines of text, of its rules, and within a cell.
_INSET, _VERDICT_AT, _GOVERNING_AT, _NAME_AT, _SUBJECT_AT = 3.0, 58.5, 51.5, 41.5, 33.0
_CELL, _UNDER_THE_VERDICT, _CELL_HEADING_AT, _CELL_VALUE_AT = 14, 48, 11.5, 5.0
# The width of each cell; a row fills the block.
_WIDTHS = {"Code": 130, "Scale": 55, "Sheet": 45}
_WIDTHS |= {"Drawing number": 70, "Revision": 20, "Designed": 40, "Checked": 55, "Date": 45}


def note_lines(design: Design, groups: Sequence[StoreyGroup]) -> list[tuple[str, str]]:
    """The notes, line by line, each line with the number that stands before it."""
    numbered = []
    for number, text in enumerate(_notes(design, groups), 1):
        first, *rest = wrapped(units.reworded(text, design.problem.output.units), TEXT, _NOTE_WIDTH)
        if len(rest) >= _MOST_LINES_EACH:
            rest[_MOST_LINES_EACH - 1 :] = ["... The rest is in the report."]
        numbered += [(f"{number}.", first), *(("", line) for line in rest)]
    return numbered


def _notes(design: Design, groups: Sequence[StoreyGroup]) -> list[str]:
    problem, system = design.problem, design.problem.output.units
    failing = [f"FAILS: {described(case, check)}." for case, check in design.failing_checks]
    if len(failing) > _MOST_FAILURES:
        failing[_MOST_FAILURES:] = [f"{len(failing) - _MOST_FAILURES} more checks fail: see the report."]
    warnings = [_FOR_THE_DESIGNER.sub("", note.text).strip() or note.text for note in design.notes if note.prominent]
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS:] = [f"{len(warnings) - _MOST_WARNINGS} more warnings are in the report."]
    faces, sets = conventions_of(problem).legend, design.cage.sets
    notes = [
        design.failure and f"FAILS: {design.failure}",
        *failing,
        f"Dimensions are in {'mm' if system == 'SI' else 'feet and inches'}. Concrete {problem.concrete.name}, "
        f"{amount(problem.region.thickness, 'mm', system)} thick{' except as shown' * bool(problem.region.zones)}; "
        f"steel {problem.steel.name}; "
        f"cover {amount(problem.cover, 'mm', system)} to the outermost bars.",
        f"Call-outs give the total number, size, mark and spacing. {faces}. Bars that recur are called up once, as "
        "TYP., and have only their mark elsewhere.",
        'Part of a row has its number of places and their spacing, as "5 @ 150" or "(5)". A dimension "4x150" is four '
        'gaps. In a section, "01 (5)" is five bars in that layer.',
        f"Dimensions to bars are to their centre lines{', to the nearest 5 mm' * (system == 'SI')}. Bars with none lie "
        "or start at the cover or at a floor, a row within half its spacing of a face or its line, and trimming bars "
        "evenly past each opening.",
        "A pour ends at each floor, and plumb bars lap above it." * bool(problem.region.floors),
        "18x24 is 24 bars in each of 18 storeys. Plumb bars stand a diameter aside where they lap."
        * any(group.times > 1 for group in groups),
        "A mark with letters, as 07(a to f), varies in length along its range, in that order."
        * any(main_mark(bars.mark) != bars.mark for bars in sets),
        "An oblique tick is the end of a bar. A U-bar that is seen edge-on is open at its tick.",
        "Shape codes follow BS 8666; dimensions are outside to outside. Bend on the mandrels scheduled, and do not "
        "move, cut or lap tie bars except as drawn.",
        "A block at a bar's end is an anchor head or a welded cross bar."
        * any(any(bars.heads) or any(bars.cross_bars) for bars in sets),
        *presentation_of(problem).notes,
        "Chain-dotted lines in the concrete are tendons. Ducts and anchors are not drawn." * bool(problem.tendons),
        "The member goes on past each edge with a zigzag, chain-dotted in sections. A bar that is broken off there "
        "stands OUT by the length given." * bool(problem.region.cuts),
        *warnings,
        "Read with the report, which lists every assumption and what was not checked.",
    ]
    return [str(note) for note in notes if note]


def notes_height(lines: list[tuple[str, str]]) -> float:
    """The room that the notes take."""
    return _LINE * (len(lines) + 3.5)


def draw_notes(pen: Pen, lines: list[tuple[str, str]]) -> None:
    """Upwards from the pen."""
    top = notes_height(lines)
    pen.text(NOTES, "NOTES", (2, top - 1.5 * _LINE), SUBHEADING)
    for index, (number, line) in enumerate(lines):
        y = top - _LINE * (index + 3)
        pen.text(NOTES, number, (_NUMBER_AT, y), align="right")
        pen.text(NOTES, line, (_TEXT_AT, y), within=WIDTH - _TEXT_AT - 1)


def draw_title_block(pen: Pen, design: Design, subject: str, sheet: str) -> None:
    """Upwards and to the right of the pen."""
    problem, output = design.problem, design.problem.output
    pen.box(FRAME, 0, 0, WIDTH, HEIGHT)
    verdict = "PASS - to be checked and signed before use" if design.passes else NOT_FOR_CONSTRUCTION
    pen.text(NOTES if design.passes else FAILING, verdict, (_INSET, _VERDICT_AT), HEADING, within=WIDTH - 2 * _INSET)
    if design.governing:
        text = f"Governing: {described(*design.governing)}"
        pen.text(NOTES, units.reworded(text, pen.system), (_INSET, _GOVERNING_AT), within=WIDTH - 2 * _INSET)
    pen.text(NOTES, problem.name, (_INSET, _NAME_AT), HEADING, within=WIDTH - 2 * _INSET)
    pen.text(NOTES, subject, (_INSET, _SUBJECT_AT), SUBHEADING, within=WIDTH - 2 * _INSET)
    signed = {"Designed": output.author, "Checked": "", "Date": ""}
    rows = {
        _CELL: {"Code": design.code_title, "Scale": scale_text(pen.scale, pen.system), "Sheet": sheet},
        0: {"Drawing number": output.drawing_number, "Revision": output.revision, **signed},
    }
    for y in (_CELL, 2 * _CELL, _UNDER_THE_VERDICT):
        pen.line(RULES, (0, y), (WIDTH, y))
    for y, cells in rows.items():
        x = 0
        for heading, value in cells.items():
            width = _WIDTHS[heading]
            pen.line(RULES, (x, y), (x, y + _CELL))
            pen.text(NOTES, heading, (x + 2, y + _CELL_HEADING_AT), SMALL)
            pen.text(NOTES, value, (x + 2, y + _CELL_VALUE_AT), SUBHEADING, within=width - 4)
            x += width
