"""What an importer is asked for, and what it returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..errors import ProjectKey
from ..units import Units
from .actions import Loading
from .notes import Note
from .problem import Problem
from .quantities import Ring, Segment
from .region import Frame, Host, ThicknessZone
from .stress import StressField
from .truss import Sketch


@dataclass(frozen=True)
class ReadOptions:
    """What the user said about the files.

    `units` and `thickness` are for files that state none. `select` holds labels that a part must have (name, section,
    storey, plane); an importer may use it to save work. `up` is a global direction such as "-Z". `scale` is the mm of
    line per MPa of stress crosses. `columns` maps the quantities of an unknown table to its headers. `layers` names
    the drawing layers of loads, supports and the like. `cases` limits the load cases that are read.
    `drawing_unit` is a drawing's length unit, whatever its header says. `bearing` is the length over which a point
    load or support of an analysis model bears.
    """

    units: Units | None = None
    thickness: float | None = None
    select: Mapping[str, str] = field(default_factory=dict)
    layer: str | None = None
    up: str | None = None
    scale: float | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    layers: Mapping[str, str] = field(default_factory=dict)
    cases: tuple[str, ...] = ()
    drawing_unit: str | None = None
    bearing: float | None = None


@dataclass(frozen=True)
class Obstacle(Note):
    """A warning under which the files can be inspected, but not designed. `key` is as an InputError's."""

    prominent: bool = True
    remedy: str = ""
    key: ProjectKey = ()


@dataclass(frozen=True)
class SkippedCase(Obstacle):
    """Something that may be a design combination is not read. Naming the cases to design accepts that."""

    key: ProjectKey = ("field", "cases")


@dataclass(frozen=True)
class Analysed:
    """Marks a part's loading as an analysis model's, whose cases are not design values until they are combined.

    `fault` says why its loads were left out. `notes` hold only where its loading is used.
    """

    fault: str = ""
    notes: tuple[Note, ...] = ()


@dataclass(frozen=True)
class Part:
    """One plane piece of a file, in the axes of its `frame`, which start at the corner of its bounding box.

    A field at loose points has no `outline`. `labels` gives the values that select the part, under name (every name
    and id that it has), section, storey and plane. `fault` says why a part that is listed cannot be designed.
    `up` says how sure it is that the frame's y points up: "usual" holds unless the stresses show otherwise, and
    "doubtful" only where they or the outline bear it out. `floors` are the levels at which slabs join it.
    `stresses_alone` says that the files give stresses but no thickness, so that the forces are not known from them.
    `fault_key` is the part of a project that would answer the fault, if any.
    """

    name: str
    frame: Frame = field(default_factory=Frame)
    outline: Ring = ()
    openings: tuple[Ring, ...] = ()
    thickness: float | None = None
    fields: tuple[StressField, ...] = ()
    loading: Loading = field(default_factory=Loading)
    sketch: Sketch | None = None
    concrete: str | None = None
    host: Host | None = None
    labels: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    fault: str = ""
    cuts: tuple[Segment, ...] = ()
    analysed: Analysed | None = None
    zones: tuple[ThicknessZone, ...] = ()
    floors: tuple[float, ...] = ()
    up: Literal["known", "usual", "doubtful"] = "known"
    stresses_alone: bool = False
    fault_key: ProjectKey = ()


@dataclass(frozen=True)
class Stored:
    """A design of ours read back: as it was written (None for a blank workbook), and as the user has left it."""

    original: Problem | None
    edited: Problem


@dataclass(frozen=True)
class Imported:
    """All that was found in some files."""

    parts: tuple[Part, ...] = ()
    notes: tuple[Note, ...] = ()
    stored: Stored | None = None
