"""From the files that a user gives to a project's text."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path, PureWindowsPath

from ... import limits
from ...errors import InputError
from ...files.reading import importer_for, read_files
from ...files.sources import path_from
from ...files.text import confined_to, decode, read_bytes
from ...model.imported import ReadOptions, Stored
from ...project.request import blamed_on, is_project_file
from ...project.schema import FORMAT
from .homes import DRAWN, EARLIER, EXPORTED, FileKey, Home, every_name, named_files
from .patches import Patch, patched
from .rewriting import Rewriter, tables_in, text_of
from .stored_projects import text_of_stored

# Files of these formats are first taken for their shapes, and all others for their stresses. The form can change that.
_OF_SHAPES = {"dxf", "ifc", "saf"}
_OUR_WORKBOOK = "workbook"
_MAY_BE_OUR_OWN = {_OUR_WORKBOOK, "dxf"}
_OF_THE_LAST_SHAPE = ("outline", "frame", "element", "layer", "unit")


def opened(home: Home, paths: Sequence[Path]) -> str:
    """Files named to the command are used where they lie."""
    if project := _project_among(paths):
        home.name = project.name
        with blamed_on(project):
            text = home.read()
        return with_files(text, home, _by_name(home, [path for path in paths if path != project]))
    return _from_bare_files(home, _by_name(home, paths))


def uploaded(home: Home) -> str:
    """A new project from the files in the home's uploads. The paths in a project file are cut down to their names."""
    paths, home.has_uploads = sorted(home.uploads.iterdir()), True
    project = _project_among(paths)
    if project is None:
        return _from_bare_files(home, [path.name for path in paths])
    with blamed_on(Path(project.name)):
        text = decode(read_bytes(project, limit=limits.PROJECT_FILE_BYTES))
        tables = tables_in(text)
    project.unlink()
    named = {key: [PureWindowsPath(name).name for name in names] for key, names in named_files(tables).items()}
    if named != named_files(tables):
        text = Rewriter().rewritten(text, tables, patched(tables, _naming(named)))
    home.name = project.name
    home.companions = [path.name for path in paths if path != project and path.name not in every_name(tables_in(text))]
    return text


def with_files(text: str, home: Home, names: Sequence[str]) -> str:
    """The project with more files. One that it names already keeps its use, and a drawing takes the outline's place."""
    tables = tables_in(text)
    new = [name for name in names if name not in every_name(tables)]
    formats = _formats(home, new)
    home.companions += [name for name in new if name not in formats]
    drawn = [name for name, importer in formats.items() if importer in _OF_SHAPES][:1]
    earlier = [name for name, importer in formats.items() if importer == _OUR_WORKBOOK][:1]
    exported = [name for name in formats if name not in drawn + earlier]
    named = {DRAWN: drawn, EARLIER: earlier, EXPORTED: exported and named_files(tables)[EXPORTED] + exported}
    patches = _naming(named) + [Patch(("geometry", key)) for key in _OF_THE_LAST_SHAPE if drawn]
    return Rewriter().rewritten(text, tables, patched(tables, patches))


def _naming(named: Mapping[FileKey, Sequence[str]]) -> list[Patch]:
    return [Patch(key, names if key == EXPORTED else names[0]) for key, names in named.items() if names]


def _project_among(paths: Sequence[Path]) -> Path | None:
    projects = [path for path in paths if is_project_file(path)]
    if len(projects) > 1:
        raise InputError("more than one project file was given", remedy="Open one at a time.")
    return next(iter(projects), None)


def _by_name(home: Home, paths: Sequence[Path]) -> list[str]:
    named = {path_from(home.folder, path): path for path in paths}
    home.opened |= named
    return list(named)


def _formats(home: Home, names: Sequence[str]) -> dict[str, str]:
    """The importer of each file. One that none knows may be included by another, unless there is no other."""
    formats, faults = {}, []
    for name in names:
        path = home.located(name)
        assert path is not None
        try:
            formats[name] = importer_for(path)
        except InputError as error:
            faults.append(error)
    if faults and (not formats or not home.has_uploads):
        raise faults[0]
    return formats


def _from_bare_files(home: Home, names: Sequence[str]) -> str:
    path = home.located(names[0])
    assert path is not None
    home.name = f"{path.stem}.toml"
    if len(names) == 1 and (stored := _stored_in(path, home)):
        with blamed_on(path):
            text = text_of_stored(stored.edited)
        if home.has_uploads:
            path.unlink()
        return text
    return with_files(text_of({"format": FORMAT}), home, names)


def _stored_in(path: Path, home: Home) -> Stored | None:
    with confined_to(home.readable) if home.readable else nullcontext():
        importer = importer_for(path)
        try:
            return read_files([path], ReadOptions()).stored if importer in _MAY_BE_OUR_OWN else None
        except InputError:
            if importer in _OF_SHAPES:  # Somebody's drawing, whose questions the form will ask.
                return None
            raise
