"""A building's walls take their loads from the export's nodal forces."""

import json
from dataclasses import replace

import numpy as np
import pytest
import shapely

from stm_bridge.errors import InputError
from stm_bridge.model.region import Region
from stm_bridge.project.problems import every_problem
from stm_bridge.project.request import request_for
from tests.benchmarks.building_models import Solved, building
from tests.load_cases import load_cases
from tests.loads.exports import Export
from tests.loads.problems import assert_balanced, box, problem, texts
from tests.shared import shared

WALL = Region(box(0, 0, 6000, 9000), 250, floors=(3000, 6000, 9000))
FLOORS = [((0, level), (6000, level), (40, -300)) for level in WALL.floors]
CROSS_WALL = ((0, 3000), (0, 9000), (0, -600))
FOOTING = [((0, 0), (6000, 0), "xy")]


def beyond(case, region, axis, position):
    """The force and the moment of all that lies past a section, by summing small pieces."""
    size = np.array(region.polygon.bounds[2:])
    grid = np.stack(np.meshgrid(*(np.arange(25, side, 50) for side in size)), -1).reshape(-1, 2)
    grid = grid[shapely.contains_xy(region.polygon, *grid.T)]
    along = (np.arange(200)[:, None] + 0.5) / 200
    points = np.vstack([grid, *(a.start + along * np.subtract(a.end, a.start) for a in case.actions)])
    weight = np.tile(case.body_force, (len(grid), 1)) * 2500e-9 * region.thickness
    forces = np.vstack([weight, *(np.tile(a.force, (200, 1)) / 200 for a in case.actions)])
    past = points[:, int(axis)] > position
    (x, y), (fx, fy) = (points[past] - np.where(np.arange(2) == axis, position, size / 2)).T, forces[past].T
    return fx.sum(), fy.sum(), (x @ fy - y @ fx) / 1e3


def loads_of(region, *exports):
    return load_cases(problem(region, [export.field(case=f"ULS{n}") for n, export in enumerate(exports, 1)]))


def on_line(case, axis, position):
    return np.sum([a.force for a in case.actions if a.start[axis] == a.end[axis] == position], axis=0)


@pytest.mark.parametrize("step", [500, 1500])
@pytest.mark.parametrize("floors", [WALL.floors, ()])
def test_floors_a_cross_wall_the_footing_and_the_weight_come_back(step, floors):
    region = replace(WALL, floors=floors)
    export = Export(region, step, [*FLOORS, CROSS_WALL], FOOTING, body=(0, -33.75))
    loads = load_cases(problem(region, [replace(export.field(), joints=export.nodes[export.nodes[:, 0] == 0])]))
    (case,) = loads.cases
    assert_balanced(case, region)
    assert case.body_force == pytest.approx((0, -33.75), abs=0.01)
    assert on_line(case, 0, 0)[1] == pytest.approx(-600, rel=0.13)
    assert on_line(case, 1, 6000) == pytest.approx((40, -300), abs=25)
    assert {a.kind for a in case.actions if a.centre[1] == 0} == {"reaction"}
    # By hand, just above the footing.
    height = step / 2
    weight, moment = 33.75 * 6 * 0.25 * (9 - height / 1e3), 600 * 3 - 40 * (18 - 3 * height / 1e3)
    assert beyond(case, region, 1, height) == pytest.approx((120, -1500 - weight, moment), rel=0.02, abs=15)
    assert [topic.title for topic in loads.topics][1] == "Section forces of the export and of the design"


def test_a_sum_of_cases_has_the_sum_of_their_loads():
    wind = [((0, level), (6000, level), (150, 0)) for level in WALL.floors]
    exports = (Export(WALL, 1000, loads, FOOTING) for loads in (FLOORS, wind, FLOORS + wind))
    one, other, both = (np.array([a.force for a in case.actions]) for case in loads_of(WALL, *exports).cases)
    assert one + other == pytest.approx(both, abs=1e-3)


def test_a_beam_between_the_floors_stays_where_it_is():
    beam = ((4000, 4500), (4000, 4500), (0, -200))
    (case,) = loads_of(WALL, Export(WALL, 500, [*FLOORS, beam], FOOTING)).cases
    (found,) = (a for a in case.actions if a.centre[1] == 4500)
    assert (*found.centre, found.force[1]) == pytest.approx((4000, 4500, -200), abs=4)


def test_columns_get_a_bearing_and_a_slab_hangs_between_them():
    region = replace(WALL, floors=(0, *WALL.floors))
    columns = [((1000, 0), (1000, 0), "xy"), ((5000, 0), (5000, 0), "y")]
    export = Export(region, 1000, [*FLOORS, ((0, 0), (6000, 0), (0, -300))], columns)
    loads = loads_of(region, export)
    reactions = [a for a in loads.cases[0].actions if a.kind == "reaction"]
    # The second needs more than the wall's thickness: 740 kN at 0.35 f_ck.
    assert [(a.centre, a.length, a.assumed) for a in reactions] == [((1000, 0), 250, True), ((5000, 0), 280, True)]
    assert "280 mm is assumed" in texts(loads, prominent=True)
    given = load_cases(problem(region, [export.field()], point_bearing=400)).cases[0]
    assert [(a.length, a.assumed) for a in given.actions if a.kind == "reaction"] == [(400, False)] * 2


def test_misread_stresses_and_an_envelope_that_is_not_marked_as_one_are_refused():
    left, right = (
        Export(WALL, 500, [((0, 9000), (6000, 9000), (wind, -300))], FOOTING).field() for wind in (900, -900)
    )
    for values in (left.values[..., [1, 0, 2]], np.maximum(left.values, right.values)):
        with pytest.raises(InputError, match="where nothing is known to join"):
            load_cases(problem(WALL, [replace(left, values=values)]))


def test_a_real_buildings_walls_have_their_true_section_forces():
    true = json.loads(shared("jobs/building-sections.json").read_text())
    for name, wall in every_problem(request_for([shared("jobs/building.xlsx")], {"concrete": "C30/37"})):
        for case in load_cases(wall).cases[3::7]:
            rows = np.array(true[name][case.name])
            errors = np.abs([beyond(case, wall.region, *row[:2]) - row[2:] for row in rows]).max(axis=0)
            scales = np.abs(rows[:, 2:]).max(axis=0)
            assert errors[:2].max() < 0.04 * scales[:2].max() and errors[2] < 0.04 * scales[2]


@pytest.mark.programs
@pytest.mark.parametrize(("seed", "name"), [(1006, "Flange"), (1007, "Return")])
def test_shear_that_elements_carry_by_drilling_is_found_again(tmp_path, seed, name):
    """Narrow walls on coarse meshes, whose listed stresses alone miss the solver's own shear by over 4 %."""
    pytest.importorskip("openseespy.opensees", reason="OpenSeesPy is not installed")
    solved = Solved(building(seed))
    solved.export(tmp_path / "building.xlsx")
    wall = dict(every_problem(request_for([tmp_path / "building.xlsx"], {})))[name]
    (case,) = (each for each in load_cases(wall).cases if each.name == "ULS2")
    true = solved.section_forces(next(each for each in solved.model.walls if each.name == name), "ULS2")
    found = np.array([beyond(case, wall.region, *row[:2]) for row in true])
    assert np.abs(found - true[:, 2:])[:, :2].max() < 0.02 * np.abs(true[:, 2:4]).max()
