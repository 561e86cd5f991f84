"""The first sheet: the verdict and the picture, or how to fill in a blank workbook."""

import io
from collections.abc import Iterator, Mapping, Sequence
from importlib.metadata import version

from openpyxl.drawing.image import Image
from openpyxl.formatting.formatting import ConditionalFormattingList

from stm_bridge import units
from stm_bridge.model.design import Design
from stm_bridge_importers.workbook.format import layout

from ..common.findings import described, standing
from .book import LINE_HEIGHT, Formula, OutputBook, lines_taken, used_cells
from .hidden import EDITS
from .placing import Placed, keep_aside
from .tables import colour_verdicts, resolved

SHEET = "Summary"
EDITED = "EDITED: the results are out of date"
_LAST_LABEL = "Written by"
_TEXT_WIDTH = 78
_TITLE_SCALE = 1.6
_MOST_FAILURES = 12
_PICTURE_COLUMN, _PICTURE_SCALE = 3, 0.4
Line = tuple[str, str | Formula]
# In letters: the column of labels.
_LABEL_WIDTH = 17


def design_lines(design: Design, tables: Mapping[str, Placed]) -> Iterator[Line]:
    """What the signer reads first. The verdict gives way to a warning as soon as any input is edited."""
    problem, system = design.problem, design.problem.output.units
    every = f'IF(COUNTIF({{Checks:result}},"PASS")={len(design.all_checks)},"PASS","FAIL")'
    verdict = resolved(every, tables) if design.passes else '"FAIL"'
    yield "Region", problem.name
    yield "Verdict", Formula(f'IF({EDITS}>0,"{EDITED}",{verdict})', design.verdict)
    if not design.passes:
        yield "", units.reworded(f"Not for construction. {design.failure}", system)
    if design.assessment:
        yield "Assessment", units.reworded(design.assessment.text, system)
    yield "Code", design.code_title
    if design.governing:
        yield "Governing", units.reworded(described(*design.governing), system)
    mass, unit = units.shown(design.cage.mass, "kg", system)
    yield f"Steel [{unit}]", Formula(resolved("SUM({Schedule:mass})", tables), mass)
    for label, text in _remarks(design):
        yield label, units.reworded(text, system)
    if problem.tendons:
        yield "Tendons", "They act in every check, but are not on these sheets. Change them in the project file."
    for file in problem.inputs:
        yield "Input", f"{file.path}\nSHA-256 {file.checksum}"
    yield (
        "To make changes",
        "Edit the yellow cells, and add or delete rows, on the sheets with yellow tabs. Save, then run "
        '"stm-bridge check" on this file. Forces, limits and the verdict are brought up to date only by that.',
    )


def _remarks(design: Design) -> Iterator[tuple[str, str]]:
    failing = design.failing_checks
    for case, check in failing[:_MOST_FAILURES]:
        yield "Fails", f"{described(case, check)}. {check.remedy}"
    if len(failing) > _MOST_FAILURES:
        yield "Fails", f"{len(failing) - _MOST_FAILURES} more, on the sheet Checks."
    yield from (("Changed", change) for change in design.changes)
    notes = sorted(design.notes, key=lambda note: not note.prominent)
    yield from ((note.kind.capitalize(), note.text) for note in notes)
    flagged = {f"{check.clause}: {standing(check)}." for _, check in design.all_checks if standing(check)}
    yield from (("Rule", text) for text in sorted(flagged))
    yield from (("Not checked", text) for text in design.not_checked)


def blank_lines() -> Iterator[Line]:
    """How to start a project."""
    yield "New project", "Strut-and-tie design"
    yield (
        "To start",
        "Fill in the yellow cells of Project, Region, Supports and Loads; the other sheets may stay empty. "
        'Save, then run "stm-bridge design" on this file.',
    )
    yield from ((table.name, table.help) for table in layout.INPUT_TABLES)


def write_front(book: OutputBook, lines: Sequence[Line], picture: bytes | None = None) -> None:
    """Fill the first two columns, and stand the picture beside them. The user's cells elsewhere stay."""
    sheet = book.sheet(SHEET)
    earlier = [cell for cell in used_cells(sheet) if cell.column <= 2]
    end = max((cell.row for cell in earlier if cell.value == _LAST_LABEL), default=0)
    keep_aside(book, [cell for cell in earlier if cell.row > end])
    lines = [*lines, (_LAST_LABEL, f"stm-bridge {version('stm-bridge')}")]
    alike = {row for row, (label, _) in enumerate(lines, 1) if sheet.cell(row, 1).value == label}
    keep_aside(book, [cell for cell in earlier if cell.row <= end and cell.row not in alike], values=False)
    for row, (label, content) in enumerate(lines, 1):
        is_heading = row == 1 or label == "Verdict"
        book.put(sheet.cell(row, 1), label, "label")
        style = "title" if is_heading else "figure" if isinstance(content, Formula) else "result prose"
        book.put(sheet.cell(row, 2), content, style)
        size = _TITLE_SCALE if is_heading else 1
        lines_needed = 1 if isinstance(content, Formula) else lines_taken(content, _TEXT_WIDTH / size)
        sheet.row_dimensions[row].height = lines_needed * LINE_HEIGHT * size
        if label == "Verdict":
            sheet.conditional_formatting = ConditionalFormattingList()
            colour_verdicts(sheet, f"B{row}")
    for letter, width in (("A", _LABEL_WIDTH), ("B", _TEXT_WIDTH), ("C", 2)):
        sheet.column_dimensions[letter].width = width
    sheet.sheet_view.showGridLines = False
    sheet._images = [image for image in sheet._images if not _is_our_picture(image)]
    if picture:
        image = Image(io.BytesIO(picture))
        image.width, image.height = image.width * _PICTURE_SCALE, image.height * _PICTURE_SCALE
        sheet.add_image(image, sheet.cell(1, _PICTURE_COLUMN + 1).coordinate)
    book.workbook.active = sheet
    for other in book.workbook.worksheets:
        other.sheet_view.tabSelected = other is sheet


def _is_our_picture(image: Image) -> bool:
    corner = getattr(image.anchor, "_from", None)
    return corner is not None and (corner.col, corner.row) == (_PICTURE_COLUMN, 0)
