"""Exports that could lose a load case, or be read as something else, with no word of it."""

import meshio
import numpy as np
import pytest

from stm_bridge.errors import InputError
from stm_bridge.files.results import factored_by_name
from stm_bridge.model.imported import Obstacle
from tests.importers.fe import solver_writers as solvers
from tests.importers.fe import table_writers as tables
from tests.importers.fe.solver_writers import write
from tests.importers.fe.table_writers import plain, save, save_text
from tests.importers.fe.test_plain_tables import STRESSES, at_points
from tests.importers.fe.test_solvers import grid
from tests.importers.fe.walls import FLAT, MM_N, STANDING, assert_exact, assert_is_wall, exact, only, read, said

XY = ["x [mm]", "y [mm]"]
AT_NODES = np.array([FLAT.six(point) for point in FLAT.nodes.values()])


def cases(found):
    return [field.case for field in found.parts[0].fields]


def prominent(holder):
    return " ".join(note.text for note in holder.notes if note.prominent)


def with_cases(*names):
    rows = (
        [name, *point, *exact(point) * count] for count, name in enumerate(names, 1) for point in FLAT.nodes.values()
    )
    return {"points": [["Case", *XY, *STRESSES], *rows]}


@pytest.mark.parametrize(
    ("factored", "names"),
    [
        (True, ["ULS", "STR-2", "COMB1", "1.35G+1.5Q", "0.9D - 1.0W", "1,35*G + Q", "1.4D", "Strength I"]),
        (False, ["DEAD", "Dead + Live", "DL+LL", "G", "Q2", "Self-weight"]),
        (None, ["Wind +X", "EQ X+", "Stress", "Strip load", "Structure", "Live 2.5 kPa", "1.1 Roof", "WIND-L"]),
    ],
)
def test_a_name_is_factored_only_where_it_is_plainly_so(factored, names):
    assert {name: factored_by_name(name) for name in names} == dict.fromkeys(names, factored)


@pytest.mark.parametrize(("other", "factored"), [("DEAD", [False, False]), ("ULS", [False, True])])
def test_service_combinations_are_not_design_values(tmp_path, other, factored):
    kind = "LinStatic" if other == "DEAD" else "Combination"
    sheets = tables.sap(cases=[("SLS1", "Combination", "", "", 1), (other, kind, "", "", 1)])
    assert [field.factored for field in only(save(tmp_path, sheets)).fields] == factored


def test_a_lone_file_named_for_a_bare_case_is_one(tmp_path):
    (field,) = only(*save_text(tmp_path, {"Dead": at_points([*XY, *STRESSES])["points"]})).fields
    assert (field.case, field.factored) == ("Dead", False)


def test_a_blank_case_type_is_not_that_of_the_case_above(tmp_path):
    sheets = tables.sap(cases=[("A", "Combination", "", "", 1), ("B", "", "", "", 1)])
    assert [field.factored for field in only(save(tmp_path, sheets)).fields] == [True, None]


@pytest.mark.parametrize("name", ["ENV1", "ULS Max", "Umhüllende"])
def test_a_case_named_like_an_envelope_is_warned_of(tmp_path, name):
    assert "may be an envelope" in prominent(read(*save_text(tmp_path, with_cases(name))))


def test_a_case_named_total_is_no_line_of_totals(tmp_path):
    sheets = with_cases("Wind", "Total")
    sheets["points"].append(["Sum", "", "", 1.0, 2.0, 3.0])
    assert cases(read(*save_text(tmp_path, sheets))) == ["Wind", "Total"]


def test_the_min_rows_of_an_envelope_are_no_lines_of_totals(tmp_path):
    rows = [[*XY, "", *STRESSES]]
    for point in FLAT.nodes.values():
        rows += [[*point, "Max", *exact(point)], ["", "", "Min", *exact(point) - 1]]
    with pytest.raises(InputError, match="envelope"):
        read(*save_text(tmp_path, {"points": rows}))


def test_decimal_commas_between_commas_do_not_shift_the_columns(tmp_path):
    with pytest.raises(InputError, match=r"row \d+: the row has \d cells and its header 5"):
        read(*save_text(tmp_path, at_points([*XY, *STRESSES]), ",", ","))


@pytest.mark.parametrize(("header", "case"), [("Case", "ULS 1"), ("Load Case", "ULS")])
def test_a_space_in_a_cell_does_not_shift_columns_of_spaces(tmp_path, header, case):
    sheets = at_points([*XY, header, *STRESSES, "Mises"], lambda point: [case, *exact(point), 1.0])
    with pytest.raises(InputError, match="Spaces part the cells"):
        read(*save_text(tmp_path, sheets, "  "))


def test_a_file_or_sheet_of_results_that_is_not_understood_is_named(tmp_path):
    rows = at_points([*XY, *STRESSES])["points"]
    sheets = {"A": rows, "B": [[*XY, *STRESSES[:2], "shear"], *rows[1:]]}
    assert "from B.csv" in prominent(read(*save_text(tmp_path, sheets)))
    found = read(save(tmp_path, sheets | {"Notes": [["Made by", "AB"]]}))
    assert [note.text[:35] for note in found.notes] == ['Nothing is read from the sheet "B",']


def test_workbooks_whose_sheets_have_one_name_are_separate_cases(tmp_path):
    paths = [
        save(tmp_path, at_points([*XY, *STRESSES], lambda point, by=by: exact(point) * by), f"C{by}.xlsx")
        for by in (1, 2)
    ]
    assert cases(read(*paths)) == ["C1 points", "C2 points"]


def test_a_thickness_beside_the_stresses_is_read_and_two_are_refused(tmp_path):
    sheets = at_points([*XY, *STRESSES, "Thickness [mm]"], lambda point: [*exact(point), 400])
    assert only(*save_text(tmp_path, sheets), thickness=250).thickness == 400
    sheets["points"][9][-1] = 300
    with pytest.raises(InputError, match="row 10: the table has two thicknesses, 400 mm and 300 mm"):
        read(*save_text(tmp_path, sheets))


def test_angles_that_may_be_radians_need_a_unit(tmp_path):
    def pulled(header, angle):
        return save_text(tmp_path, at_points([*XY, "s1 [MPa]", "s2 [MPa]", header], lambda point: [2.0, 0.0, angle]))

    for header, angle in (("angle", 45.0), ("angle [gon]", 50.0)):
        assert only(*pulled(header, angle)).fields[0].values[0] == pytest.approx([1, 1, 1])
    with pytest.raises(InputError, match="degrees or radians"):
        read(*pulled("angle", 0.785))


def test_six_local_components_are_not_taken_for_global_ones_in_silence(tmp_path):
    header = [*XY, "z [mm]", *(f"s{name} [MPa]" for name in ("xx", "yy", "zz", "xy", "yz", "zx"))]
    rows = ([*STANDING.at(node), *FLAT.six(point)] for node, point in STANDING.nodes.items())
    assert "not in local ones" in prominent(only(*save_text(tmp_path, {"points": [header, *rows]})))


def test_elements_lost_under_nodal_stresses_are_warned_of(tmp_path):
    sheets = plain() | {"Stresses": [["Node", *STRESSES], *([n, *exact(point)] for n, point in FLAT.nodes.items())]}
    del sheets["Elements"][-12:]
    assert "13 nodes have stresses but are in no element" in prominent(only(*save_text(tmp_path, sheets)))


def test_a_blank_node_in_a_new_element_is_its_centre(tmp_path):
    rows = [["Element", "Node", *STRESSES]]
    for cell, nodes in FLAT.cells.items():
        rows += [[cell, "", *exact(FLAT.centre(cell))], *([cell, n, *exact(FLAT.nodes[n])] for n in nodes)]
    assert_is_wall(only(*save_text(tmp_path, plain() | {"Stresses": rows})), None)


def test_a_csi_area_with_no_rows_is_no_opening(tmp_path):
    sheets = tables.sap()
    sheets["Element Forces - Area Shells"] = [row for row in sheets["Element Forces - Area Shells"] if row[0] != "25"]
    assert "have no results" in only(save(tmp_path, sheets)).fault


def test_sorted_csi_rows_do_not_give_the_local_axes(tmp_path):
    sheets = tables.sap()
    del sheets["Connectivity - Area"]
    forces = sheets["Element Forces - Area Shells"]
    forces[3:] = sorted(forces[3:], key=lambda row: int(row[2]))
    with pytest.raises(InputError, match="sorted table"):
        read(save(tmp_path, sheets))


def test_a_s2k_file_that_is_cut_short_repeats_a_table_or_has_other_units(tmp_path):
    one, other = (tables.s2k(tables.sap(cases=[(name, "Combination", "", "", 1)])) for name in "AB")
    with pytest.raises(InputError, match="cut short"):
        read(*write(tmp_path, {"wall.s2k": one.replace("END TABLE DATA", "")}))
    assert cases(read(*write(tmp_path, {"wall.s2k": one + other}))) == ["A", "B"]
    with pytest.raises(InputError, match="different units"):
        read(*write(tmp_path, {"a.s2k": one, "b.s2k": other.replace("KN, m", "N, m")}), units=MM_N)


@pytest.mark.parametrize(("encoding", "is_warned"), [("cp1251", True), ("utf-8", False), ("utf-16", False)])
def test_names_in_an_assumed_code_page_are_warned_of(tmp_path, encoding, is_warned):
    assert ("code page" in said(read(*save_text(tmp_path, with_cases("Ветер"), encoding=encoding)))) is is_warned


def test_a_lone_part_is_named_for_its_file_and_still_has_its_number(tmp_path):
    part = only(save(tmp_path, plain(), "north wall.xlsx"))
    assert (part.name, part.labels["name"]) == ("north wall", ("north wall", "Part 1"))


def test_abaqus_load_cases_of_one_name_in_two_steps(tmp_path):
    first, second = (solvers.rpt(frame="Load Case: A", factor=factor)["wall.rpt"] for factor in (1, 2))
    files = solvers.inp() | {"wall.rpt": first + second.replace("Step: ULS", "Step: Fire")}
    found = read(*write(tmp_path, files), units=MM_N)
    assert cases(found) == ["ULS A", "Fire A"]
    assert_exact(found.parts[0].fields[1], 2)


def test_abaqus_keyword_lines_may_go_on_and_nodes_must_be_rectangular(tmp_path):
    deck = solvers.inp()["wall.inp"]
    wrapped = deck.replace("Section, elset", "Section,\n elset")
    assert_is_wall(only(*write(tmp_path, {"wall.inp": wrapped} | solvers.rpt()), units=MM_N))
    with pytest.raises(InputError, match="not rectangular"):
        read(*write(tmp_path, {"wall.inp": deck.replace("*Node", "*Node, system=C")} | solvers.rpt()), units=MM_N)


def test_an_axisymmetric_calculix_model_is_no_wall(tmp_path):
    with pytest.raises(InputError, match="no plane or shell elements"):
        read(*write(tmp_path, solvers.frd() | solvers.inp(kind="CAX4")), units=MM_N)


@pytest.mark.parametrize(("deck", "results"), [(solvers.inp, solvers.rpt), (solvers.bdf, solvers.f06)])
def test_the_decks_of_two_models_are_not_mixed(tmp_path, deck, results):
    (same,), (other,) = deck().values(), deck(STANDING).values()
    assert_is_wall(only(*write(tmp_path, deck() | results() | {"again.txt": same}), units=MM_N))
    with pytest.raises(InputError, match="listed before"):
        read(*write(tmp_path, deck() | results() | {"again.txt": other}), units=MM_N)


@pytest.mark.parametrize(
    ("files", "empty"),
    [
        (solvers.inp() | solvers.rpt(), "Field Output Report\n"),
        (solvers.bdf() | solvers.f06(), "1    JOB    MSC.NASTRAN   PAGE    1\n"),
        (solvers.ansys(), " PRINT S    NODAL SOLUTION\n"),
    ],
)
def test_a_solver_file_with_no_stresses_is_named(tmp_path, files, empty):
    assert "from wind.txt" in prominent(read(*write(tmp_path, files | {"wind.txt": empty}), units=MM_N))


def test_nastran_subcases_that_the_results_lack_or_that_are_of_two_runs(tmp_path):
    deck = {"wall.bdf": solvers.bdf()["wall.bdf"].replace("CEND", "CEND\nSUBCASE 1\n  subcase 2")}
    other = {"wind.f06": solvers.f06()["wall.f06"].replace("ULS", "WIND")}
    paths = write(tmp_path, deck | solvers.f06() | other)
    found = read(*paths, units=MM_N)
    assert cases(found) == ["ULS", "WIND"]
    (obstacle,) = (note for note in found.notes if isinstance(note, Obstacle))
    assert "subcase 2 has no shell stresses" in obstacle.text
    named = read(*paths, units=MM_N, cases=("ULS",))
    assert "subcase 2 has no shell stresses" in prominent(named)
    assert not any(isinstance(note, Obstacle) for note in named.notes)


def test_a_nastran_system_on_one_long_line_or_with_a_point_lost(tmp_path):
    deck = solvers.bdf()["wall.bdf"]
    assert_is_wall(only(*write(tmp_path, {"wall.bdf": deck.replace("+A\n+A,", "")} | solvers.f06()), units=MM_N))
    with pytest.raises(InputError, match="lacks a point"):
        read(*write(tmp_path, {"wall.bdf": deck.replace("+A,100.,0.,1.\n", "")} | solvers.f06()), units=MM_N)


def test_two_ansys_listings_of_one_step_are_not_averaged_as_faces(tmp_path):
    files, larger = solvers.ansys(), solvers.ansys(faces=(1,))["stress.lis"]
    with pytest.raises(InputError, match="two cases of one name"):
        read(*write(tmp_path, files | {"stress.lis": files["stress.lis"] + larger}), units=MM_N)


def test_an_ansys_node_may_be_listed_under_each_material(tmp_path):
    one, other = (solvers.ansys(faces=(n,), banner=[f" NODAL RESULTS ARE FOR MATERIAL {n + 2}"]) for n in (-1, 1))
    files = one | {"stress.lis": one["stress.lis"] + other["stress.lis"]}
    assert_is_wall(only(*write(tmp_path, files), units=MM_N), None)


def test_ansys_listings_are_not_dropped_beside_workbench_files(tmp_path):
    with pytest.raises(InputError, match="both Workbench and a listing"):
        read(*write(tmp_path, solvers.ansys(STANDING) | solvers.workbench(STANDING)), units=MM_N)


def test_vtu_arrays_are_read_or_named(tmp_path):
    arrays = {"stress_nominal": AT_NODES, "stress_terrace": AT_NODES, "principal stress": AT_NODES[:, :3]}
    arrays |= {f"s{name}_wind": AT_NODES[:, at] for at, name in ((0, "xx"), (1, "yy"), (3, "xy"))}
    arrays |= {"sigma_xx": AT_NODES[:, 0], "thickness": np.full(len(AT_NODES), 250.0)}
    grid(FLAT, point_data=arrays).write(tmp_path / "wall.vtu")
    found = read(tmp_path / "wall.vtu", units=MM_N)
    assert cases(found) == ["stress_nominal", "stress_terrace", "s_wind"]
    assert_is_wall(found.parts[0])
    assert 'the arrays "sigma"' in prominent(found)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('NumberOfPoints="', 'NumberOfPoints="1', "cannot be read"),
        ('NumberOfPoints="', 'NumberOfPoints="99999999', "limit"),
        ('Name="Stress"', 'Name="Stress" ComponentName0="Max"', "no stress results"),
    ],
)
def test_what_the_vtu_library_would_pass_over_is_refused(tmp_path, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(*write(tmp_path, {"wall.vtu": solvers.vtu(FLAT)["wall.vtu"].replace(old, new)}), units=MM_N)


def test_vtu_cells_of_other_types_are_named(tmp_path):
    mesh = grid(FLAT, point_data={"stress": AT_NODES})
    mesh.cells.append(meshio.CellBlock("polygon", [[0, 1, 2, 3, 4]]))
    mesh.write(tmp_path / "wall.vtu")
    assert "polygon" in prominent(read(tmp_path / "wall.vtu", units=MM_N))


def test_a_title_with_a_remark_beside_it_still_tells_the_face(tmp_path):
    rows = tables.fem_design(titles=["Shells, Stresses, top - Load comb.: C"])["lists"]
    rows = [[*row, "checked"] if row and "top" in str(row[0]) else row for row in rows]
    with pytest.raises(InputError, match="one face"):
        read(*save_text(tmp_path, {"lists": rows}, "\t"))
