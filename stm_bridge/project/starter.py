"""A first project file, written from what some files hold."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from .. import codes
from ..errors import InputError
from ..files.output import write_one
from ..files.plugins import exporters
from ..files.reading import read_files
from ..files.selection import only_part
from ..files.sources import path_from
from ..model.imported import Part
from ..model.notes import Note
from ..units import FORCE, LENGTH, LINE_LOAD, MOMENT, Dimension, Units
from .detail_dimensions import described, detail_of, dimensions_of
from .details import DETAILS, Keys
from .request import Request, blamed_on, is_project_file, request_for
from .schema import FORMAT, Project
from .survey import read_options, survey

_MOST_LISTED = 25
_OWN_UNITS = Units("mm", "kN")
_DIMENSION_OF_KEY = {"force": FORCE, "N": FORCE, "V": FORCE, "M": MOMENT, "per_length": LINE_LOAD}
_EXAMPLE = Part("Wall", outline=((0, 0), (6000, 0), (6000, 3000), (0, 3000)))


def write_starter(
    files: Sequence[Path], target: Path, options: Mapping[str, object], detail: str | None, given: Mapping[str, object]
) -> Path:
    """Write a project file for the files, for a standard detail, or to be filled in; or a blank workbook."""
    if (detail and files) or (given and not detail):
        raise InputError("--detail takes no files, and --set needs --detail", remedy="See `stm-bridge init --help`.")
    if target.exists():
        raise InputError("this file exists already", remedy="Give -o another name.", file=target)
    if target.suffix.lower() == ".xlsx" and not files and not detail:
        write_blank = exporters()["workbook"].write_blank
        assert write_blank is not None
        system = request_for([], options).project.output.units
        write_one(target, lambda path: write_blank(path, system))
        return target
    if not is_project_file(target) or any(map(is_project_file, files)):
        raise InputError(
            "init writes a .toml project from drawings and exports, or a blank .xlsx from no files",
            remedy="Give -o a name such as wall.toml.",
            file=target,
        )
    request = request_for(files, options)
    if detail:
        lines = _detail_lines(request.project, detail, given)
    else:
        lines = _lines(request, _parts(request), target.resolve().parent)
    output = ["", "[output]", 'units = "US"'] if request.project.output.units == "US" else []
    text = "\n".join([*lines, *output]) + "\n"
    write_one(target, lambda path: path.write_text(text, encoding="utf-8"))
    return target


def _parts(request: Request) -> list[Part]:
    if not request.files:
        return [_EXAMPLE]
    with blamed_on(request.main_file):
        parts = survey(request).parts
        return [part for part in parts if not part.fault] or [only_part(parts, "")]


def _value(value: object) -> str:
    """Strings, numbers and lists are written alike in JSON and TOML."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    return f"{value + 0:.12g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


def _key(key: str, value: object, example: object, comment: str) -> str:
    line = f"{key} = {_value(value)}" if value else f"# {key} = {_value(example)}"
    return f"{line:<32} # {comment}"


def _detail_lines(project: Project, name: str, given: Mapping[str, object]) -> Iterator[str]:
    thickness = {"thickness": project.geometry.thickness} if project.geometry.thickness else {}
    given = {**thickness, **given}
    dimensions = dimensions_of(name, given)
    detail = detail_of(name, dimensions)
    texts = [f"In mm and kN: {described(dimensions)}", DETAILS[name].__doc__ or ""]
    if examples := [key for key in dimensions if key not in given]:
        texts.append(f"Not given, so example values: {', '.join(examples)}. Loads are design (factored) values.")
    title = name.replace("-", " ").capitalize()
    units = Units("in", "kip") if project.output.units == "US" else _OWN_UNITS
    example = "5000 psi" if project.output.units == "US" else "C35/45"
    yield from _heading(
        project, Part(title, concrete=example, notes=tuple(Note("info", text) for text in texts)), units
    )
    for table, entries in detail.tables.items():
        yield from _table_lines(table, entries, units)


def _table_lines(name: str, entries: Keys | Sequence[Keys], units: Units) -> Iterator[str]:
    """One table, or a list of them; and after each, the lists of tables that it holds."""
    for keys in [entries] if isinstance(entries, dict) else entries:
        yield from ("", f"[{name}]" if isinstance(entries, dict) else f"[[{name}]]")
        inner = {key: value for key, value in keys.items() if isinstance(value, list) and isinstance(value[0], dict)}
        for key in (key for key in keys if key not in inner):
            yield f"{key} = {_value(_converted(keys[key], _DIMENSION_OF_KEY.get(key, LENGTH), units))}"
        for key, tables in inner.items():
            yield from _table_lines(f"{name}.{key}", tables, units)


def _converted(value: object, dimension: Dimension, units: Units) -> object:
    if units == _OWN_UNITS or isinstance(value, str | bool):
        return value
    if isinstance(value, int | float):
        return value / units.factor(dimension)
    assert isinstance(value, list | tuple)
    return [_converted(item, dimension, units) for item in value]


def _heading(project: Project, part: Part, units: Units = _OWN_UNITS) -> Iterator[str]:
    yield f"# A project for stm-bridge, in {units.length} and {units.force}, y up. A line that starts with # is off."
    yield from (f"# Note: {' '.join(note.text.split())}" for note in part.notes)
    yield f"format = {FORMAT}\nname = {_value(project.name or part.name)}"
    if units != _OWN_UNITS:
        yield f'units = "{units.length},{units.force}"'
    yield "\n[design]"
    yield _key("code", project.design.code, codes.DEFAULT_NAMES["SI"], ", ".join(codes.NAMES))
    yield _key("concrete", project.design.concrete or part.concrete, "C30/37", 'needed; or "35 MPa", "5000 psi"')
    yield _key("steel", project.design.steel, "B500B", 'or "Grade 60", "400W"')
    cover = project.design.cover and _converted(project.design.cover, LENGTH, units)
    yield _key("cover", cover, 30 if units == _OWN_UNITS else 1.5, "to the outermost bars")


def _lines(request: Request, parts: Sequence[Part], folder: Path) -> Iterator[str]:
    project, part = request.project, parts[0]
    yield from _heading(project, part)
    drawings, exports = _by_use(request, part, folder)
    yield from _geometry(project, parts, drawings, typed=not request.files)
    if exports:
        yield from _field(project, part, exports)
    yield from _loads(part)


def _by_use(request: Request, part: Part, folder: Path) -> tuple[list[str], list[str]]:
    """The files that give geometry alone, and the rest, as paths from the project's folder."""
    options = read_options(request, request.project.geometry, request.project.geometry.labels, part.thickness)
    hosts = [path for path in request.files if part.host and Path(part.host.path).resolve() == path.resolve()]
    drawings = hosts if part.fields else list(request.files)
    exports = [p for p in request.files if p not in drawings or any(x.fields for x in read_files([p], options).parts)]
    return [path_from(folder, path.resolve()) for path in drawings], [
        path_from(folder, path.resolve()) for path in exports
    ]


def _geometry(project: Project, parts: Sequence[Part], drawings: Sequence[str], *, typed: bool) -> Iterator[str]:
    geometry, part = project.geometry, parts[0]
    yield "\n[geometry]"
    if typed:
        yield _key("outline", part.outline, None, "an example: type your own corners")
        yield _key("openings", None, [[[2000, 1000], [3000, 1000], [3000, 2000], [2000, 2000]]], "one list for each")
    else:
        yield from map(_found, parts[:_MOST_LISTED])
    given = {"file": next(iter(drawings), None), "layer": geometry.layer, "unit": geometry.unit}
    given |= {key: getattr(geometry, key) for key in ("units", "element", "section", "storey", "pier", "plane")}
    yield from (f"{key} = {_value(value)}" for key, value in given.items() if value)
    if len(parts) > 1 and not geometry.element:
        yield _key("element", None, part.name, f"needed: choose one of the {len(parts)}, or use `stm-bridge batch`")
    yield _key("thickness", geometry.thickness or (part.thickness if len(parts) == 1 else None), 300, "of the concrete")
    yield _key("cuts", None, [part.outline[:2]], "only for an edge past which the member goes on")
    yield _key("floors", geometry.floors, [3000], "levels at which a slab holds the wall against buckling")


def _found(part: Part) -> str:
    width, height = np.ptp(part.outline, axis=0)
    name = " ".join(part.name.split())
    return f"# Found {name}: {width:.0f} wide and {height:.0f} high, with {len(part.openings)} opening(s)."


def _field(project: Project, part: Part, exports: Sequence[str]) -> Iterator[str]:
    field, cases = project.field, [one.case for one in part.fields]
    yield f"\n[field]\nfiles = {_value(exports)}"
    yield _key("units", field.units, "mm,N", "only for files that state none")
    yield _key("up", field.up, "+Z", "the global direction that is up")
    if field.scale:
        yield _key("scale", field.scale, None, "mm of line per MPa")
    yield _key("cases", field.cases, cases, "to read only some cases")
    yield _key("bearing", field.bearing, 300, "the bearing length of a force on a single mesh node")
    yield _key("factored", field.factored, True, "the cases are design values already")
    if unfactored := [one.case for one in part.fields if one.factored is False]:
        factors = ", ".join(f"{_value(case)} = 1.5" for case in unfactored)
        yield "\n# The export shows bare load cases. Combine them with your own factors, or set factored above."
        yield f"# [combinations]\n# ULS = {{ {factors} }}"


def _loads(part: Part) -> Iterator[str]:
    (left, right), (bottom, top) = ((round(min(v)), round(max(v))) for v in zip(*part.outline, strict=True))
    bearing, middle = round((right - left) / 15), round((left + right) / 2)
    if part.fields or part.loading.loads:
        yield f"\n# The loads and reactions come from the {'stresses' if part.fields else 'file'}, unless typed here."
    else:
        yield "\n# Type the supports and the design (factored) loads, and take the # from their lines."
    for start, fix in ((left, "xy"), (right - bearing, "y")):
        yield f'# [[supports]]\n# from = [{start}, {bottom}]\n# to = [{start + bearing}, {bottom}]\n# fix = "{fix}"\n'
    yield f"# [[loads]]\n# from = [{middle - bearing // 2}, {top}]\n# to = [{middle + bearing // 2}, {top}]"
    yield '# force = [0, -1000]\n# case = "ULS"'
