"""VTK files as solvers and ParaView write them, and plane members that are meshed with solids."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import permutations, product

import meshio
import numpy as np
import pytest
import shapely
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridWriter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

import stm_bridge
from stm_bridge.errors import InputError
from tests.importers.fe import solver_writers as solvers
from tests.importers.fe.walls import FLAT, MM_N, SKEW, THICKNESS, Wall, assert_exact, assert_is_wall, only, read, said
from tests.shared import shared

QUAD, LAGRANGE_QUAD, TETRA10, BRICK, WEDGE = 9, 70, 24, 12, 13
COARSE = replace(SKEW, step=500)


def save(path, points, kind, cells, at_points=None, at_cells=None):
    grid, held = vtkUnstructuredGrid(), vtkPoints()
    held.SetData(numpy_to_vtk(np.array(points, float), deep=True))
    grid.SetPoints(held)
    for cell in cells:
        grid.InsertNextCell(kind, len(cell), [int(point) for point in cell])
    for data, arrays in ((grid.GetPointData(), at_points), (grid.GetCellData(), at_cells)):
        for name, values in (arrays or {}).items():
            array = numpy_to_vtk(np.array(values, float), deep=True)
            array.SetName(name)
            data.AddArray(array)
    writer = vtkXMLUnstructuredGridWriter() if path.suffix == ".vtu" else vtkUnstructuredGridWriter()
    if path.suffix == ".vtk":
        writer.SetFileTypeToBinary()
    writer.SetFileName(str(path))
    writer.SetInputData(grid)
    writer.Write()
    return path


def mesh_of(wall, kind=QUAD):
    return [wall.at(node) for node in wall.nodes], kind, np.array(list(wall.cells.values())) - 1


def at_nodes(wall):
    return np.array([wall.six(point) for point in wall.nodes.values()])


def test_a_binary_legacy_file_with_a_name_that_is_escaped(tmp_path):
    part = only(save(tmp_path / "wall é.vtk", *mesh_of(FLAT), {"Cauchy stress vector": at_nodes(FLAT)}), units=MM_N)
    assert_is_wall(part, None)
    assert part.fields[0].case == "Cauchy stress vector"


def test_a_later_version_of_the_format(tmp_path):
    (tmp_path / "wall.vtu").write_text(solvers.vtu(FLAT)["wall.vtu"].replace('"0.1"', '"2.2"'))
    assert_is_wall(only(tmp_path / "wall.vtu", units=MM_N), None)


def test_a_damaged_size_in_compressed_data_is_refused_and_no_crash(tmp_path):
    path = save(tmp_path / "w.vtu", *mesh_of(FLAT), {"stress": at_nodes(FLAT)})
    path.write_bytes(path.read_bytes().replace(b"_AQAAAA", b"_AQAAxy"))
    with pytest.raises(InputError, match="damaged"):
        read(path, units=MM_N)


@pytest.mark.parametrize("name", ["w.vtu", "w.vtk"])
def test_any_count_that_is_damaged_is_refused_or_harmless_and_no_crash(tmp_path, name):
    path = save(tmp_path / name, *mesh_of(COARSE), {"stress": at_nodes(COARSE)})
    whole, (part,) = path.read_bytes(), read(path, units=MM_N).parts
    for count, wrong in product(re.finditer(rb'(?<=[" ])\d+(?=[" \n])', whole), (b"-1", b"2000000000", b"9" * 30)):
        path.write_bytes(whole[: count.start()] + wrong + whole[count.end() :])
        with suppress(InputError):
            assert (only(path, units=MM_N).fields[0].values == part.fields[0].values).all()


def test_lagrange_cells(tmp_path):
    wall = replace(FLAT, quadratic=True, step=500)
    points, _, cells = mesh_of(wall)
    centres = [wall.centre(cell) for cell in wall.cells]
    cells = np.c_[cells, len(points) + np.arange(len(cells))]
    stress = np.vstack([at_nodes(wall), *map(wall.six, centres)])
    points += [(*centre, 0) for centre in centres]
    assert_is_wall(only(save(tmp_path / "w.vtu", points, LAGRANGE_QUAD, cells, {"S": stress}), units=MM_N), None)


def test_stresses_at_gauss_points_in_an_array_for_each_type_of_element(tmp_path):
    offsets = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * 20
    values = np.array([np.ravel([FLAT.local(FLAT.centre(cell) + one) for one in offsets]) for cell in FLAT.cells])
    odd = np.arange(len(values))[:, None] % 2
    arrays = {"FourNodeQuadstresses": values * odd, "EnhancedQuadstresses": values * (1 - odd)}
    part = only(save(tmp_path / "w.vtu", *mesh_of(FLAT), at_cells=arrays), units=MM_N)
    assert len(part.fields) == 1
    assert_is_wall(part, None)


def test_a_collection_of_steps_in_parts(tmp_path):
    points, _, cells = mesh_of(FLAT)
    entries = ""
    for step in (1, 2):
        for number, own in enumerate((cells[:60], cells[60:])):
            save(tmp_path / f"{step}-{number}.vtu", points, QUAD, own, {"stress": step * at_nodes(FLAT)})
            entries += f'<DataSet timestep="{step}" part="{number}" file="{step}-{number}.vtu"/>'
    (tmp_path / "w.pvd").write_text(f'<VTKFile type="Collection"><Collection>{entries}</Collection></VTKFile>')
    part = only(tmp_path / "w.pvd", units=MM_N)
    assert [field.case for field in part.fields] == ["Time 1 stress", "Time 2 stress"]
    assert_is_wall(part, None)
    assert_exact(part.fields[1], 2)


def test_freecads_arrays_are_in_pascals(tmp_path):
    names = [f"Stress {name} component" for name in ("xx", "yy", "zz", "xy", "yz", "xz")]
    arrays = dict(zip(names, 1e6 * at_nodes(FLAT).T, strict=True)) | {"Major Principal Stress": at_nodes(FLAT)[:, 0]}
    found = read(save(tmp_path / "w.vtu", *mesh_of(FLAT), arrays))
    assert_is_wall(found.parts[0], None)
    assert "read in Pa" in said(found)


def solid(wall, kind, layers=2, depth=lambda centre: 1):
    """Points as x, y and the share of the thickness from its middle; and cells."""
    points, cells = {}, []
    for cell, nodes in wall.cells.items():
        for layer in range(layers * depth(wall.centre(cell))):
            brick = [(*wall.nodes[node], (layer + side) / layers - 0.5) for side in (0, 1) for node in nodes]
            for own in tetrahedra(brick) if kind == TETRA10 else [brick]:
                cells.append([points.setdefault(tuple(point), len(points)) for point in own])
    return np.array(list(points)), cells


def tetrahedra(brick):
    low, size = np.min(brick, axis=0), np.ptp(brick, axis=0)
    for order in permutations(np.diag(size)):
        corners = low + np.cumsum([np.zeros(3), *order], axis=0)
        edges = ((0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3))
        yield [*corners, *((corners[one] + corners[other]) / 2 for one, other in edges)]


def in_space(wall, points):
    return wall.origin + points @ np.array([wall.x, wall.y, np.cross(wall.x, wall.y) * THICKNESS])


def saved_solid(folder, wall, kind, bending=0.1, **shape):
    points, cells = solid(wall, kind, **shape)
    stress = [wall.six(point[:2]) * (1 + 2 * bending * point[2]) for point in points]
    return save(folder / "w.vtu", in_space(wall, points), kind, cells, {"stress": stress})


@pytest.mark.parametrize(("wall", "kind"), [(SKEW, BRICK), (replace(SKEW, triangles=True), WEDGE), (COARSE, TETRA10)])
def test_a_solid_wall_is_reduced_through_its_thickness(tmp_path, wall, kind):
    part = only(saved_solid(tmp_path, wall, kind), units=MM_N)
    assert_is_wall(part, tolerance=0.04)
    assert part.frame.origin == pytest.approx(SKEW.origin, abs=0.01)
    assert "bending" not in said(part)


def test_the_bending_of_a_solid_is_warned_of(tmp_path):
    assert "Out-of-plane bending" in said(only(saved_solid(tmp_path, COARSE, BRICK, bending=0.5), units=MM_N))


def test_a_solid_with_its_stresses_in_the_cells(tmp_path):
    points, cells = solid(SKEW, BRICK)
    stress = [SKEW.six(points[cell, :2].mean(axis=0)) for cell in cells]
    assert_is_wall(
        only(save(tmp_path / "w.vtu", in_space(SKEW, points), BRICK, cells, None, {"S": stress}), units=MM_N)
    )


def test_a_beam_broader_than_it_is_deep_is_seen_from_the_side(tmp_path):
    wall = Wall(step=50, shape=shapely.box(0, 0, 1000, 200))
    part = only(saved_solid(tmp_path, wall, BRICK, bending=0), units=MM_N)
    assert (*np.ptp(part.outline, axis=0), part.thickness) == (1000, 200, THICKNESS)


def test_a_solid_with_a_flange_is_refused_with_its_remedy(tmp_path):
    path = saved_solid(tmp_path, COARSE, BRICK, depth=lambda centre: 3 if centre[0] < 500 else 1)
    with pytest.raises(InputError, match=r"not a plane member of one thickness.*each wall by itself"):
        read(path, units=MM_N)


def test_cells_that_would_leave_a_false_opening_stop_the_design(tmp_path):
    points, _, cells = mesh_of(FLAT)
    blocks = [("quad", cells), ("polygon", [[0, 1, 2, 3, 4]])]
    meshio.Mesh(points, blocks, point_data={"stress": at_nodes(FLAT)}).write(tmp_path / "w.vtu")
    with pytest.raises(InputError, match="polygon"):
        stm_bridge.load(tmp_path / "w.vtu", units="mm,N", thickness=250, concrete="C30/37")


def test_quadratic_triangles_raise_no_alarm_of_nodes_in_no_element(tmp_path):
    wall = replace(FLAT, triangles=True, quadratic=True, step=500)
    assert "no element" not in said(only(*solvers.write(tmp_path, solvers.frd(wall)), units=MM_N))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("freecad-plane.vtu", {}),
        ("freecad-solid.frd", {"units": "mm,N"}),
        ("kratos.vtk", {"units": "m,N", "thickness": 300}),
        ("opensees.vtu", {"units": "mm,N", "thickness": 300}),
        ("pynite.vtk", {"units": "mm,N", "thickness": 300}),
    ],
)
def test_solvers_own_files_give_the_load_that_was_applied_and_no_other(name, options):
    (region,) = stm_bridge.inspect(shared(f"faults/reading/{name}"), loads=True, **options)["regions"]
    (actions,) = region["actions"].values()
    (load,) = (action for action in actions if action["kind"] == "load")
    assert (region["area"], region["thickness"], len(actions)) == (17.99e6, 300, 3)
    assert load["force"] == pytest.approx([0, -1500], abs=10)
