"""The engineer's cage by zone, and parts that the engineer names."""

import tomllib

import numpy as np
import pytest
import shapely

import stm_bridge
from stm_bridge.designing import stages
from stm_bridge.errors import InputError
from stm_bridge.model.region import ThicknessZone
from stm_bridge.model.stated_cage import CageZone, StatedCage
from stm_bridge.rebar.endings import is_closed
from tests.detailing.beams import box
from tests.detailing.test_base_cage import PORTAL, unloaded
from tests.projects import TRIANGLE


def zoned(shape, thickness, *zones, thicker=(), **stated):
    return unloaded(shape, thickness, cage=StatedCage(zones=zones, **stated), zones=thicker)


def crossing(cage, axis, at, role):
    """The size, and the place across, of each bar that runs along an axis through a section."""
    paths = ((bars.size.name, path) for bars in cage.sets if bars.role == role for path in bars.paths)
    along = [(name, path) for name, path in paths if np.ptp(path[:, 1 - axis]) < 30]
    cut = {
        (name, round(path[:, 1 - axis].min())) for name, path in along if path[:, axis].min() < at < path[:, axis].max()
    }
    return {name for name, _ in cut}, sorted(place for _, place in cut)


def test_a_storey_has_the_mesh_that_is_stated_for_it_and_laps_with_the_next():
    job = zoned(shapely.box(0, 0, 4000, 6000), 250, CageZone(y=(0, 3000), mesh="H16-150"), mesh="H10-250")
    cage = job.cage()
    assert job.faults(cage) == []
    for level, size, spacing in ((1500, "H16", 150), (5000, "H10", 250)):
        sizes, places = crossing(cage, 1, level, "mesh")
        assert (sizes, set(np.diff(places))) == ({size}, {spacing})
    assert crossing(cage, 1, 3400, "mesh")[0] == {"H16", "H10"}


def test_a_lintel_and_a_post_have_their_own_links_and_bars():
    lintel = CageZone(x=(250, 2000), y=(2500, 2850), links="H10-125", bottom="3H20")
    job = zoned(PORTAL, 400, lintel, CageZone(x=(0, 250), y=(0, 2500), links="H8-100", column="2H25"))
    cage = job.cage()
    assert job.faults(cage) == []
    over = {
        (bars.size.name, path[len(path) // 2, 0])
        for bars in cage.sets
        if is_closed(bars)
        for path in bars.paths
        if path[:, 1].min() > 2500 and np.ptp(path[:, 0]) < 30 and 250 < path[0, 0] < 2000
    }
    assert {name for name, _ in over} == {"H10"}
    assert np.diff(sorted(x for _, x in over))[1:-1] == pytest.approx(125, abs=0.01)
    assert crossing(cage, 0, 120, "link")[0] >= {"H8"}
    counts = {
        bars.size.name: sum(b.count for b in cage.sets if b.role == "tie" and b.size == bars.size) for bars in cage.sets
    }
    assert (counts["H20"], counts["H25"]) == (3, 4)


def test_a_zone_round_a_pilaster_states_its_cage_and_leaves_the_wall_alone():
    wall, pilaster = shapely.box(0, 0, 4000, 3000), (ThicknessZone(box(500, 3000), 500),)
    job = zoned(wall, 200, CageZone(x=(0, 500), links="H12-125", column="3H25"), thicker=pilaster)
    cage = job.cage()
    assert job.faults(cage) == []
    assert {bars.size.name for bars in cage.sets if is_closed(bars)} == {"H12"}
    assert sum(bars.count for bars in cage.sets if bars.size.name == "H25") == 6


def test_a_wide_pier_is_a_column_where_the_engineer_says_so_and_a_post_may_be_wall():
    wall = shapely.box(0, 0, 6000, 3000) - shapely.box(1400, 0, 2400, 2100)
    as_a_wall, as_a_column = zoned(wall, 250), zoned(wall, 250, CageZone(x=(0, 1400), y=(0, 2100), part="column"))
    assert as_a_column.faults(as_a_column.cage()) == []
    assert "Spacing of links in a column" in {title for _, title, _ in as_a_column.faults(as_a_wall.cage())}
    post = zoned(PORTAL, 400, CageZone(part="wall"))
    assert not any("column" in check.title for check in post.checks(post.cage()))


@pytest.mark.parametrize(
    ("zone", "words"),
    [
        (CageZone(x=(5000, 6000), mesh="H12-200"), "number 1.*no concrete"),
        (CageZone(x=(0, 500), part="column"), "no limb that can be a column"),
        (CageZone(x=(100, 122), mesh="H10-200"), "narrower than its mesh"),
        (CageZone(mesh="H12"), "cage.zones.*mesh.*not a size at a spacing"),
    ],
)
def test_a_zone_that_cannot_be_used_is_refused(zone, words):
    job = zoned(shapely.box(0, 0, 4000, 3000), 250, zone)
    with pytest.raises(InputError, match=words):
        stages.find_loads(job.problem)


def test_a_stated_cage_comes_back_from_the_workbook(tmp_path):
    cage = {"mesh": "H12-200", "bottom": "3H25", "zones": [{"x": [0, "1.2 m"], "mesh": "H12-150", "part": "wall"}]}
    design = stm_bridge.design(tomllib.loads(TRIANGLE) | {"cage": cage})
    design.write(tmp_path)
    again = stm_bridge.check(tmp_path / "design.xlsx", new_bars=True)
    assert design.passes
    assert again.problem.cage == design.problem.cage
    assert again.cage.schedule == design.cage.schedule
    assert any("as wall" in note.text for note in again.notes)
