"""Results go to clients, so they name their inputs but not the user's folders. A host is found by its checksum."""

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from glob import escape
from pathlib import Path, PureWindowsPath

from ..errors import InputError
from ..model.design import Design
from ..model.problem import Problem
from .reading import checksummed

# A host is stored as sha256-0123456789abcdef/wall.ifc.
_DIGITS = 16
_STORED_HOST = re.compile(rf"sha256-([0-9a-f]{{{_DIGITS}}})/.+")
# How many folders up from the stored file, and then down again, a host is looked for: the results of a check lie in
# those of a design, and these beside a project that may keep its drawings in a folder.
_UP, _DOWN = 3, 2


def without_folders(design: Design) -> Design:
    """The design as it may be handed on."""
    problem, host = design.problem, design.problem.region.host
    if host and not _STORED_HOST.fullmatch(host.path):
        checksums = [f"sha256-{file.checksum[:_DIGITS]}/" for file in problem.inputs if file.path == host.path]
        host = replace(host, path="".join(checksums[:1]) + _name(host.path))
    inputs = tuple(replace(file, path=_name(file.path)) for file in problem.inputs)
    return replace(
        design,
        problem=replace(problem, inputs=inputs, region=replace(problem.region, host=host)),
        edited_file=_name(design.edited_file),
        plates={name: without_folders(plate) for name, plate in design.plates.items()},
    )


def told_without_folders(error: BaseException) -> str:
    """An error's message, with the files that it blames by their names alone."""
    if not isinstance(error, InputError) or not error.file:
        return str(error)
    names = ", ".join(map(_name, str(error.file).split(", ")))
    return str(InputError(error.cause, remedy=error.remedy, file=names, place=error.place))


def host_file(problem: Problem) -> Path:
    """The drawing or model that the geometry came from: where it was read, or else near the file that stored it."""
    assert problem.region.host is not None
    stored, name = problem.region.host.path, _name(problem.region.host.path)
    if Path(stored).is_absolute() and Path(stored).is_file():
        return Path(stored)
    folder = Path(problem.inputs[0].path).parent if problem.inputs else Path.cwd()
    if checksum := _STORED_HOST.fullmatch(stored):
        for path in _namesakes(name, [folder, *folder.parents[:_UP], Path.cwd()]):
            if checksummed(path).checksum.startswith(checksum[1]):
                return path
    # One that has been revised since is taken only from where the user would have put it.
    if beside := next((path for path in (folder / name, folder.parent / name) if path.is_file()), None):
        return beside
    raise InputError(f"{name}, which the geometry came from, is not found", remedy="Put a copy of it beside this file.")


def path_from(folder: Path, path: Path) -> str:
    """As a project file in the folder would name it."""
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # On another drive.
        return path.as_posix()


def _namesakes(name: str, folders: list[Path]) -> Iterator[Path]:
    for depth in range(_DOWN + 1):
        for folder in folders if not depth else (one for one in folders if one != one.parent):
            yield from filter(Path.is_file, folder.glob("*/" * depth + escape(name)))


def _name(path: str) -> str:
    """Whichever system wrote the path."""
    return PureWindowsPath(path).name
