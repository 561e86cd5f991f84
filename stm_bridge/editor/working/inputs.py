"""All that one version of a project gives the stages: its tables, and the state of the files that it names."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ...model.problem import InputFile
from ..document.homes import every_name, named_files
from ..document.slots import Tables
from ..document.workspace import Workspace

Stamp = tuple[str, int, int]
# The keys of the truss and the bars, on which no load depends.
OWN_DESIGN = ("model", "models", "bars")


@dataclass(frozen=True)
class Inputs:
    """Two that are equal give the same design. `files` has None for a file that the user has not given.

    `generation` counts the times that a file which only another file names was seen to have changed.
    """

    text: str
    home: int
    stamps: tuple[Stamp, ...]
    generation: int
    tables: Tables = field(compare=False)
    files: Mapping[str, Path | None] = field(compare=False)
    readable: tuple[Path, ...] | None = field(compare=False)
    own_file: InputFile = field(compare=False)

    @classmethod
    def of(cls, workspace: Workspace, generation: int = 0) -> "Inputs":
        version, home = workspace.current, workspace.home
        files = {name: home.located(name) for name in every_name(version.tables)}
        stamps = tuple(stamp_of(name, home.located(name)) for name in (*files, *home.companions))
        own = InputFile(str(home.folder / home.name), hashlib.sha256(home.bytes_of(version.text)).hexdigest())
        return cls(version.text, version.home, stamps, generation, version.tables, files, home.readable, own)

    @property
    def located_tables(self) -> Tables:
        """With each file by its whole path."""
        tables = dict(self.tables)
        for (table, key), names in named_files(self.tables).items():
            if paths := [str(self.files[name]) for name in names]:
                tables[table] = tables[table] | {key: paths if isinstance(tables[table][key], list) else paths[0]}
        return tables


def stamp_of(name: str, path: Path | None) -> Stamp:
    """What tells that a file has changed."""
    try:
        return (name, (state := path.stat()).st_size, state.st_mtime_ns) if path else (name, -1, 0)
    except OSError:
        return name, -1, 0
