"""Mirroring, shifting, changing units or renumbering a mesh changes the steel by 2 % at most, and never the verdict."""

from dataclasses import replace

import numpy as np
import pytest

import stm_bridge
from stm_bridge.detailing.planner import outer_axis
from stm_bridge.geometry.room import Room
from stm_bridge.model.actions import Loading
from stm_bridge.model.region import Region
from tests.benchmarks.generated_regions import generate
from tests.benchmarks.invariance import moved
from tests.projects import SAMPLES

OUTLINE = [(0, 0), (6000, 0), (6000, 3200), (0, 3200)]
OPENING = [(900, 700), (2000, 700), (2000, 1800), (900, 1800)]


def wall(folder, place, *, units="mm,kN", force=1.0, length=1.0):
    def points(*corners):
        return [[length * value for value in place(*corner)] for corner in corners]

    def stretch(start, end):
        return "from = {}\nto = {}".format(*points(start, end))

    path = folder / "wall.toml"
    path.write_text(
        f'units = "{units}"\n[design]\nconcrete = "C35/45"\ncover = {30 * length}\n'
        f"[geometry]\noutline = {points(*OUTLINE)}\nopenings = [{points(*OPENING)}]\nthickness = {300 * length}\n"
        f'[[supports]]\n{stretch((0, 0), (450, 0))}\nfix = "xy"\n'
        f'[[supports]]\n{stretch((5550, 0), (6000, 0))}\nfix = "y"\n'
        f"[[loads]]\n{stretch((3300, 3200), (3800, 3200))}\nforce = [0, {-1500 * force}]\n"
    )
    return stm_bridge.design(path)


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return wall(tmp_path_factory.mktemp("plain"), lambda x, y: (x, y))


def assert_alike(first, second):
    assert (first.verdict, second.verdict) == ("PASS", "PASS")
    assert second.cage.mass == pytest.approx(first.cage.mass, rel=0.02)


def test_mirroring(plain, tmp_path):
    assert_alike(plain, wall(tmp_path, lambda x, y: (-x, y)))


def test_mirroring_a_round_hole_whose_trimming_bars_compete_for_room():
    problem = generate(204)
    assert_alike(stm_bridge.design(problem), stm_bridge.design(moved(problem, -1, (0, 0))))


def test_survey_coordinates(plain, tmp_path):
    far = wall(tmp_path, lambda x, y: (x + 1e9, y - 5.5e8))
    assert_alike(plain, far)
    far.write(tmp_path / "out")
    assert stm_bridge.check(tmp_path / "out" / "design.xlsx").passes


def test_a_portal_exactly_as_wide_as_the_widest_column_is_a_wall_wherever_it_lies():
    portal = [(0, 0), (800, 0), (800, 2500), (3300, 2500), (3300, 0), (4100, 0), (4100, 4100), (0, 4100)]
    for shift in np.random.default_rng(0).uniform(-2e5, 2e5, (20, 2)):
        region = Region(tuple(map(tuple, (portal + shift) / 304.8 * 304.8)), 500)
        assert outer_axis(Room(region)) == 1


def test_feet_and_kips(plain, tmp_path):
    assert_alike(plain, wall(tmp_path, lambda x, y: (x, y), units="ft,kip", force=1 / 4.4482216, length=1 / 304.8))


def test_renumbering_the_mesh():
    problem = replace(stm_bridge.load(SAMPLES / "deep-beam-hole" / "project.toml"), loading=Loading())
    (field,) = problem.fields
    generator = np.random.default_rng(3)
    nodes, cells = generator.permutation(len(field.mesh.nodes)), generator.permutation(len(field.mesh.cells))
    corners = field.mesh.cells[cells]
    mesh = stm_bridge.Mesh(field.mesh.nodes[nodes], np.where(corners < 0, -1, np.argsort(nodes)[corners]))
    shuffled = replace(field, mesh=mesh, values=field.values[nodes if field.location == "node" else cells])
    assert_alike(stm_bridge.design(problem), stm_bridge.design(replace(problem, fields=(shuffled,))))
