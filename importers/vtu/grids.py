"""VTK files as plain arrays, read by VTK's own library."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkIOLegacy import vtkDataSetReader
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader

from stm_bridge import limits
from stm_bridge.errors import InputError
from stm_bridge.files.text import read_bytes
from stm_bridge.model.quantities import Floats

from .compression import has_sound_sizes
from .counts import WRITE_AGAIN, require_sound_counts

Arrays = dict[str, Floats]
_MESSAGE_LETTERS = 160


@dataclass(frozen=True, eq=False)
class Grid:
    """Points (n, 3), and each cell's VTK type and points. An array has a row for each point or cell.

    `component_names` are those that the file gives an array's columns. `pieces` counts the meshes laid end to end.
    """

    points: Floats
    types: list[int]
    cells: list[list[int]]
    at_points: Arrays
    at_cells: Arrays
    component_names: dict[str, list[str]] = field(default_factory=dict)
    pieces: int = 1


def steps_of(path: Path) -> dict[str, Grid]:
    """The grid of a file under an empty name; or those of a collection (.pvd), each under its time."""
    data = read_bytes(path)
    if not re.search(rb'<VTKFile[^<>]*type="Collection"', data):
        return {"": _grid(path, data)}
    try:
        listed = list(ElementTree.fromstring(data).iter("DataSet"))
    except ElementTree.ParseError as error:
        raise InputError(f"it is damaged ({error})", remedy=WRITE_AGAIN, file=path) from error
    limits.require_within(len(listed), limits.LOAD_CASES, "files", remedy="Give the files of the steps to design.")
    steps: dict[str, list[Grid]] = {}
    for entry in listed:
        named = path.parent / entry.get("file", "").replace("\\", "/")
        steps.setdefault(f"Time {entry.get('timestep', '0')}", []).append(_grid(named, read_bytes(named)))
    if not steps:
        raise InputError("the collection lists no file", remedy=WRITE_AGAIN, file=path)
    return {time: _end_to_end(grids) for time, grids in steps.items()}


def _grid(path: Path, data: bytes) -> Grid:
    require_sound_counts(data, path)
    if not has_sound_sizes(data):
        raise InputError("its compressed data is damaged", remedy=WRITE_AGAIN, file=path)
    found = _data_set(path, is_legacy=data.startswith(b"# vtk"))
    if not found.GetNumberOfCells():
        return Grid(np.empty((0, 3)), [], [], {}, {})
    points = np.array(vtk_to_numpy(found.GetPoints().GetData()), float)
    offsets, used = (
        vtk_to_numpy(one) for one in (found.GetCells().GetOffsetsArray(), found.GetCells().GetConnectivityArray())
    )
    if len(used) and not 0 <= used.min() <= used.max() < len(points):
        raise InputError("a cell uses a point that is not listed", remedy=WRITE_AGAIN, file=path)
    flat, names = used.tolist(), dict[str, list[str]]()
    cells = [flat[start:end] for start, end in pairwise(offsets.tolist())]
    at_points = _arrays(found.GetPointData(), len(points), names, path)
    at_cells = _arrays(found.GetCellData(), len(cells), names, path)
    types = [found.GetCellType(index) for index in range(len(cells))]
    return Grid(points, types, cells, at_points, at_cells, names, len(re.findall(rb"<Piece\s", data)))


def _data_set(path: Path, *, is_legacy: bool) -> Any:
    """An unstructured grid, of which the library has passed over nothing: it reports a fault and carries on."""
    reader = vtkDataSetReader() if is_legacy else vtkXMLGenericDataObjectReader()
    reader.SetFileName(str(path))
    for kind in ("Scalars", "Vectors", "Tensors", "Fields") if is_legacy else ():
        getattr(reader, f"ReadAll{kind}On")()
    usual, messages = vtkOutputWindow.GetInstance(), vtkStringOutputWindow()
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    vtkOutputWindow.SetInstance(messages)
    try:
        reader.Update()
    finally:
        vtkOutputWindow.SetInstance(usual)
    found = reader.GetOutputDataObject(0)
    if messages.GetOutput() or found is None:
        said = re.sub(r"^.*?line \d+\s*(\w+ \(\w+\): )?", "", messages.GetOutput(), count=1, flags=re.S).split("\n")[0]
        raise InputError(f"some of it cannot be read ({said[:_MESSAGE_LETTERS]})", remedy=WRITE_AGAIN, file=path)
    if not found.IsA("vtkDataSet"):
        raise InputError("it holds several blocks", remedy="Join them in ParaView with Merge Blocks.", file=path)
    if found.IsA("vtkUnstructuredGrid"):
        return found
    converter = vtkAppendFilter()
    converter.AddInputData(found)
    converter.Update()
    return converter.GetOutput()


def _arrays(data: Any, count: int, component_names: dict[str, list[str]], path: Path) -> Arrays:
    arrays = {}
    for array in filter(None, map(data.GetArray, range(data.GetNumberOfArrays()))):
        name, columns = str(array.GetName()), range(array.GetNumberOfComponents())
        if array.GetNumberOfTuples() != count:
            raise InputError(f'the array "{name}" is not as long as the mesh', remedy=WRITE_AGAIN, file=path)
        arrays[name] = np.array(vtk_to_numpy(array), float).reshape(count, -1)
        component_names[name] = [str(array.GetComponentName(column) or "") for column in columns]
    return arrays


def _end_to_end(grids: Sequence[Grid]) -> Grid:
    """The parts of one step. An array that a part lacks is NaN there."""

    def joined(arrays: list[Arrays], counts: list[int]) -> Arrays:
        widths = {name: array.shape[1] for own in arrays for name, array in own.items()}
        pairs = list(zip(arrays, counts, strict=True))
        return {
            name: np.vstack([own.get(name, np.full((count, width), np.nan)) for own, count in pairs])
            for name, width in widths.items()
        }

    starts = np.cumsum([0, *(len(grid.points) for grid in grids)]).tolist()
    return Grid(
        np.vstack([grid.points for grid in grids]),
        [kind for grid in grids for kind in grid.types],
        [[start + point for point in cell] for grid, start in zip(grids, starts, strict=False) for cell in grid.cells],
        joined([grid.at_points for grid in grids], [len(grid.points) for grid in grids]),
        joined([grid.at_cells for grid in grids], [len(grid.cells) for grid in grids]),
        {name: columns for grid in grids for name, columns in grid.component_names.items()},
        sum(max(grid.pieces, 1) for grid in grids),
    )
