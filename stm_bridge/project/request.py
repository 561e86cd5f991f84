"""What the user handed over: a project file or bare files, and the options that stand in for its keys."""

import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path, PurePath
from typing import Any

from .. import limits
from ..errors import InputError
from ..files.text import LEGACY_ENCODING, decode, encoding_of, read_bytes
from ..model.notes import Note
from ..model.problem import Problem
from .schema import Project
from .typed_pile_cap import with_plan_round_piles
from .validation import validated

# Each option and the keys that it sets.
OPTION_KEYS = {
    "name": ("name",),
    "code": ("design.code",),
    "concrete": ("design.concrete",),
    "steel": ("design.steel",),
    "cover": ("design.cover",),
    "thickness": ("geometry.thickness",),
    "layer": ("geometry.layer",),
    "element": ("geometry.element",),
    "section": ("geometry.section",),
    "storey": ("geometry.storey",),
    "pier": ("geometry.pier",),
    "plane": ("geometry.plane",),
    "units": ("field.units", "geometry.units"),
    "drawing_unit": ("geometry.unit",),
    "up": ("field.up",),
    "scale": ("field.scale",),
    "cases": ("field.cases",),
    "factored": ("field.factored",),
    "bearing": ("field.bearing",),
    "alternatives": ("layout.alternatives",),
    "choose": ("layout.choose",),
    "simplicity": ("layout.simplicity",),
    "start_from": ("layout.start_from",),
    "extra": ("output.extra",),
    "ifc_schema": ("output.ifc_schema",),
    "show_units": ("output.units",),
}
_OPTIONS_IN_MM = ("cover", "thickness", "bearing")
_BACKSLASHES = "Write a path with forward slashes, or put it in 'single quotes'; save the file as UTF-8."
_MISTYPED = {
    r"^\[(supports|loads|cut_forces|bars|tendons|plates|sections)\]": "Each one needs [[double brackets]] above it.",
    r"[“”„‘’]": "Use straight quotes, not a word processor's.",
    r'"[^"]*\\': _BACKSLASHES,
    r"=\s*-?\d+,\d": "Write numbers with a decimal point.",
    r"=\s*[-\d.]*\s*[^\W\d_]": 'Put text, and numbers with a unit, in "quotes"; true and false are in small letters.',
}


@dataclass(frozen=True)
class Request:
    """A project, the file that it came from, and files given bare, whose content decides what each is for.

    `mesh` is what a host gave under that key, as yet unread.
    """

    project: Project
    project_file: Path | None = None
    bare_files: tuple[Path, ...] = ()
    notes: tuple[Note, ...] = ()
    options: tuple[str, ...] = ()
    mesh: object = None

    @property
    def folder(self) -> Path:
        return self.project_file.parent if self.project_file else Path()

    @property
    def geometry_files(self) -> tuple[Path, ...]:
        return self.located([self.project.geometry.file] if self.project.geometry.file else [])

    @property
    def field_files(self) -> tuple[Path, ...]:
        return self.located(self.project.field.files)

    @property
    def files(self) -> tuple[Path, ...]:
        own = (self.project_file,) if self.project_file else ()
        return tuple(dict.fromkeys((*own, *self.geometry_files, *self.field_files, *self.bare_files)))

    @property
    def main_file(self) -> Path | None:
        return next(iter(self.files), None)

    @property
    def default_name(self) -> str:
        return self.files[0].stem if self.files else "Design"

    def keys_given(self, table: str) -> list[str]:
        """The keys of a table that options have set."""
        keys = (key for option in self.options for key in OPTION_KEYS[option])
        return [key.removeprefix(f"{table}.") for key in keys if key.startswith(f"{table}.")]

    def located(self, names: Sequence[str]) -> tuple[Path, ...]:
        for name in names:
            if not name.isprintable():
                raise InputError(
                    f"the path {name!r} has a \\ in double quotes", remedy=_BACKSLASHES, file=self.project_file
                )
        # A project written on Windows opens elsewhere too.
        return tuple(self.folder / name.replace("\\", "/") for name in names)


def is_project_file(path: Path) -> bool:
    """Notepad saves `wall.toml` as `wall.toml.txt` unless told otherwise."""
    return path.name.lower().endswith((".toml", ".toml.txt"))


def request_for(paths: Sequence[Path], options: Mapping[str, object]) -> Request:
    """Read the project file among the paths, if there is one, and let the options override its keys."""
    project_files = [path for path in paths if is_project_file(path)]
    if len(project_files) > 1:
        raise InputError("more than one project file was given", remedy="Use `stm-bridge batch` to design them all.")
    project_file = next(iter(project_files), None)
    with blamed_on(project_file):
        data = read_bytes(project_file, limit=limits.PROJECT_FILE_BYTES) if project_file else b""
        request = _with_options(tables_of(decode(data)), options, tuple(p for p in paths if p != project_file))
        return replace(request, project_file=project_file, notes=_encoding_notes(data))


def request_of(keys: Mapping[str, object], options: Mapping[str, object]) -> Request:
    """From a dictionary with the keys of a project file, which is left as it is. Paths start at the current folder."""
    tables = _plain({key: value for key, value in keys.items() if key != "mesh"})
    return replace(_with_options(tables, options, ()), mesh=keys.get("mesh"))


def _with_options(tables: dict[str, Any], options: Mapping[str, object], bare_files: tuple[Path, ...]) -> Request:
    given = {option: value for option, value in options.items() if value is not None or option not in OPTION_KEYS}
    for option, value in given.items():
        _override(tables, option, value)
    project = validated(tables)
    return Request(project if bare_files else with_plan_round_piles(project), None, bare_files, options=tuple(given))


def _plain(value: Any, depth: int = 0) -> Any:
    """A copy in the types that TOML has, from a program's tuples, arrays and paths. A key set to None is left out."""
    limits.require_within(depth, limits.PROJECT_NESTING, "levels of brackets", remedy="Check the brackets.")
    if isinstance(value, Mapping):
        return {str(key): _plain(item, depth + 1) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_plain(item, depth + 1) for item in value]
    if isinstance(value, PurePath):
        return value.as_posix()
    return value.tolist() if hasattr(value, "tolist") else value


@contextmanager
def blamed_on(file: Path | None) -> Iterator[None]:
    """Name `file` in any input error that names none."""
    try:
        yield
    except InputError as error:
        error.file = error.file or file
        raise


def _override(tables: dict[str, Any], option: str, value: object) -> None:
    if option not in OPTION_KEYS:
        raise InputError(f'there is no option "{option}"', remedy=f"The options are: {', '.join(OPTION_KEYS)}.")
    if option in _OPTIONS_IN_MM and re.fullmatch(r"[-+\d.eE ]+", str(value)):
        value = f"{value} mm"  # Not in the project's own `units`, as a bare number there would be.
    if option == "start_from":
        value = Path(str(value)).absolute().as_posix()  # Not from the project file's folder, as a path there would be.
    for dotted in OPTION_KEYS[option]:
        *parents, key = dotted.split(".")
        table = _table_named(tables, parents[0]) if parents else tables
        if isinstance(table, dict):
            table[_as_spelt(key, table)] = value


def _table_named(tables: dict[str, Any], name: str) -> object:
    return tables.setdefault(_as_spelt(name, tables), {})


def _as_spelt(key: str, table: Mapping[str, object]) -> str:
    """Keys may be typed in any letter case."""
    return next((typed for typed in table if typed.lower() == key), key)


def _encoding_notes(data: bytes) -> tuple[Note, ...]:
    text = f"The project file is read as {LEGACY_ENCODING}. If names look wrong, save it as UTF-8."
    return () if encoding_of(data).startswith("utf") else (Note("warning", text),)


def tables_of(text: str) -> dict[str, Any]:
    """A project file's keys, as they are typed."""
    try:
        return tomllib.loads(text.replace("\N{NO-BREAK SPACE}", " "))
    except RecursionError as error:
        raise InputError("its brackets are nested too deeply", remedy="Check the brackets.") from error
    except ValueError as error:
        number = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(number[1]) - 1].strip()[:120] if number else ""
        hints = (hint for pattern, hint in _MISTYPED.items() if re.search(pattern, line))
        raise InputError(
            f"this is not valid TOML ({str(error).split(' (at ')[0]}){line and ': '}{line}",
            remedy=next(hints, "Check the quotes, commas and brackets there and just above."),
            place=f"line {number[1]}" if number else "at its end",
        ) from error


def main_file(problem: Problem) -> Path | None:
    """The file that a problem came from, as the user is likely to have typed it."""
    if not problem.inputs:
        return None
    path = Path(problem.inputs[0].path)
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
