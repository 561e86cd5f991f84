"""What to tell the user whose files hold no result table that is known, or a table that is passed over."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from stm_bridge.errors import InputError
from stm_bridge.model.notes import Note

from ..listings import unread_note
from ..spreadsheet import Row, label, number
from .dialect import FORCES, STRESSES, TOP, name_and_unit
from .plain import PLAIN
from .table import ResultTable

Sheet = tuple[Path, str, list[Row]]
_ROWS_SEARCHED, _SHEETS_SHOWN, _COLUMNS_SHOWN, _HEADER_LENGTH = 40, 6, 30, 40
_TO_FILL = ("x", "y", "z", "case", *STRESSES)


def no_results(sheets: Sequence[Sheet], tables: Sequence[ResultTable], mapping: Mapping[str, str]) -> InputError:
    """Name the table to export where the program is known; else show the columns, and the mapping to fill in."""
    known = next((table.dialect for table in tables if table.layout.title), None)
    if known and not mapping:
        return InputError("it holds a model, but no results of shell elements", remedy=known.export)
    headed = [(path, name, headers) for path, name, rows in sheets if (headers := _headers(rows))]
    if not headed:
        return InputError("it holds no table of numbers, and is in no other format that is known", remedy=PLAIN.export)
    names = {name_and_unit(header)[0]: header for _, _, headers in headed for header in headers}
    lines = ["no table of stresses or membrane forces is recognised."]
    lines += [
        f"The columns of {name or path.name} are: {', '.join(headers)}"
        for path, name, headers in headed[:_SHEETS_SHOWN]
    ]
    lines += ["Export the results too, or fill in their headers in the project file:", "[field.columns]"]
    for role in _TO_FILL:
        guess = next((names[name] for name in PLAIN.layouts[0].headers[role] if name in names), "")
        lines.append(f'{role} = "{mapping.get(role, guess)}"')
    return InputError(
        "\n".join(lines) + "\n",
        remedy="Leave out what the table lacks. Use nxx, nyy and nxy for forces per length; s1, s2 and angle for "
        "principal values; and node or element where the coordinates are in another table.",
        key=("field", "columns"),
    )


def require_mapped(sheets: Sequence[Sheet], tables: Sequence[ResultTable], mapping: Mapping[str, str]) -> None:
    """Refuse a mapped header that no table has, since leaving it out would change the reading in silence."""
    for role, given in mapping.items():
        wanted = {name_and_unit(name.strip().removeprefix("-"))[0] for name in given.split("|")}
        if not any(
            role in table.columns and name_and_unit(table.columns[role].header)[0] in wanted for table in tables
        ):
            headers = [header for _, _, rows in sheets for header in _headers(rows)]
            if not wanted & {name_and_unit(header)[0] for header in headers}:
                raise InputError(
                    f'[field.columns] gives "{given}" for {role}, but no table has that header',
                    remedy=f"The headers are: {', '.join(headers[:_COLUMNS_SHOWN])}.",
                    key=("field", "columns"),
                )


def unread_notes(sheets: Sequence[Sheet], tables: Sequence[ResultTable]) -> list[Note]:
    """Warnings of each file that gave nothing, and each sheet that is headed like the results but gave none."""
    results = [table for table in tables if table.holds_results]
    read = {
        name_and_unit(column.header)[0]
        for table in results
        for role, column in table.columns.items()
        if role in (*FORCES, *STRESSES, *TOP)
    }
    notes = []
    for path, name, rows in sheets:
        if not any(table.path == path for table in tables):
            has_numbers = any(_has_numbers(row) for other, _, own in sheets if other == path for row in own)
            notes.append(unread_note(path.name) if has_numbers else Note("warning", f"{path.name} holds no table."))
        elif not any((table.path, table.sheet) == (path, name) for table in results):
            headers = ({name_and_unit(label(cell))[0] for cell in row} for row in rows[:_ROWS_SEARCHED])
            if any(len(read & own) >= 2 for own in headers):
                notes.append(unread_note(f'the sheet "{name}"' if name else path.name))
    return list(dict.fromkeys(notes))


def _has_numbers(row: Row) -> bool:
    return sum(number(cell) is not None for cell in row) >= 2


def _headers(rows: list[Row]) -> list[str]:
    """The fullest row of text above the first row of numbers."""
    best: list[str] = []
    for row in rows[:_ROWS_SEARCHED]:
        if _has_numbers(row):
            return [header[:_HEADER_LENGTH] for header in best[:_COLUMNS_SHOWN]]
        best = max(best, [label(cell) for cell in row if label(cell)], key=len)
    return []
