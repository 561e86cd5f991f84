"""The base cage of each kind of part meets the rules of detailing with no load on it at all."""

import re
from dataclasses import replace

import numpy as np
import pytest
import shapely

from stm_bridge import codes, detailing
from stm_bridge.errors import InputError
from stm_bridge.model.region import Region, ThicknessZone, rings
from stm_bridge.model.stated_cage import CageZone, StatedCage
from stm_bridge.rebar.endings import is_closed
from tests.detailing.beams import Job, beam, box, problem_of

PORTAL = shapely.box(0, 0, 3000, 2850) - shapely.box(250, 0, 2000, 2500)
CAP = shapely.Polygon(
    [(-600, 0), (600, 0), (600, 1500), (2600, 2100), (2600, 2900), (-2600, 2900), (-2600, 2100), (-600, 1500)]
)


def unloaded(shape, thickness, code="ec2", cage=None, **region):
    outline, openings = rings(shape)
    problem = problem_of(Region(outline, thickness, openings, **region), code=code)
    return Job(replace(problem, cage=cage or StatedCage()), ())


@pytest.mark.parametrize("code", codes.NAMES)
def test_a_post_and_a_lintel_have_closed_links_and_no_stubs(code):
    job = unloaded(PORTAL, 400, code)
    cage = job.cage()
    assert job.faults(cage) == []
    in_the_post = [path for bars in cage.sets if is_closed(bars) for path in bars.paths if path[:, 0].max() < 250]
    assert len(in_the_post) >= 2500 / 250
    assert all(bars.length >= 20 * bars.size.diameter for bars in cage.sets if not bars.mandrels)


def test_a_wide_cap_has_inner_legs_and_its_sloping_links_are_one_mark():
    job = unloaded(CAP, 1100)
    cage = job.cage()
    assert job.faults(cage) == []
    sloping = [row.mark for row in cage.schedule if row.shape_code == "51" and re.fullmatch(r"\d+[a-z]+", row.mark)]
    assert len(sloping) > 5
    assert len({mark.rstrip("abcdefghijklmnopqrstuvwxyz") for mark in sloping}) == 1
    assert any(400 < bars.path[1, 2] < 700 for bars in cage.sets if bars.role == "link" and not is_closed(bars))


def test_bars_rise_one_storey_and_regular_storeys_share_their_marks():
    def wall(storeys):
        job = unloaded(shapely.box(0, 0, 4000, 3000 * storeys), 250, floors=tuple(range(3000, 3000 * storeys, 3000)))
        cage = job.cage()
        assert job.faults(cage) == []
        assert max(np.ptp(bars.path[:, 1]) for bars in cage.sets) < 4000
        return len(cage.schedule)

    assert wall(5) == wall(3)


def test_level_laps_are_staggered():
    job = unloaded(shapely.box(0, 0, 16_000, 6000), 250)
    cage = job.cage()
    level = (path for bars in cage.sets if bars.role == "mesh" for path in bars.paths if np.ptp(path[:, 1]) < 1)
    ends = sorted({round(path[:, 0].max()) for path in level if path[:, 0].min() < 200})
    assert job.faults(cage) == []
    assert len(ends) == 2
    assert ends[1] - ends[0] > 600


def test_mirrored_cases_give_main_bars_that_are_their_own_image():
    job = beam(loads=(1500, 1500), shifts=(-900, 900), hangers=True, height=1600, thickness=400)
    cage = job.cage()
    ends = np.array([np.sort(path[[0, -1], 0]) for bars in cage.sets if bars.role == "tie" for path in bars.paths])
    assert job.faults(cage) == []
    assert np.sort(ends[:, 0]) == pytest.approx(np.sort(4500 - ends[:, 1]), abs=50)


def test_one_zone_over_the_whole_region_gives_what_that_thickness_gives():
    zoned = unloaded(PORTAL, 250, zones=(ThicknessZone(box(3000, 2850), 400),))
    cage, plain = zoned.cage(), unloaded(PORTAL, 400).cage()
    assert zoned.faults(cage) == []
    assert cage.schedule == plain.schedule
    assert min(bars.paths[..., 2].min() for bars in cage.sets) < -30


def test_a_pilaster_has_links_of_its_own_and_fails_without_them():
    wall = shapely.box(0, 0, 4000, 3000)
    job = unloaded(wall, 200, zones=(ThicknessZone(box(500, 3000), 500),))
    assert job.faults(job.cage()) == []
    assert "Spacing of links in a column, in the zone at (250, 1500) mm" in {
        title for _, title, _ in job.faults(unloaded(wall, 200).cage())
    }
    assert "Cover" in {title for _, title, _ in unloaded(wall, 200).faults(job.cage())}


def test_a_bar_that_leaves_a_pilaster_into_the_air_beside_the_web_has_no_cover():
    job = unloaded(shapely.box(0, 0, 4000, 3000), 200, zones=(ThicknessZone(box(500, 3000), 500),))
    sets = job.cage().sets
    outside = next(bars for bars in sets if not bars.mandrels and bars.paths[..., 2].min() < 0)
    moved = replace(outside, offsets=((600.0, 0.0, outside.offsets[0][2]),))
    assert "Cover" in {title for _, title, _ in job.faults([*sets, moved])}


@pytest.mark.parametrize(
    ("stated", "size", "spacing"), [("H12-200", "H12", 200), ("#5@10 in", "#5", 254), ("10 at 15 cm", "H10", 150)]
)
def test_a_stated_mesh_is_kept(stated, size, spacing):
    cage = unloaded(shapely.box(0, 0, 4000, 3000), 250, cage=StatedCage(mesh=stated)).cage()
    plumb = [bars for bars in cage.sets if bars.role == "mesh" and np.ptp(bars.path[:, 0]) < 1]
    assert {bars.size.name for bars in plumb} == {size}
    assert np.diff(np.unique(np.vstack([bars.paths[:, 0] for bars in plumb])[:, 0])) == pytest.approx(spacing, abs=0.01)


@pytest.mark.parametrize("stated", ["H12-200", "H10-250", "H20-400"])
def test_a_stated_mesh_that_is_short_is_made_up_with_a_warning(stated):
    job = unloaded(shapely.box(0, 0, 4100, 3000), 350, "ec2-uk", StatedCage(mesh=stated))
    detailed = detailing.reinforce((), job.problem, job.code)
    assert job.faults(detailed.cage) == []
    assert "stated mesh" in detailed.notes[0].text


def test_stated_bars_count_and_are_added_to_only_where_they_are_short():
    def tie_bars(stated, load, **more):
        job = beam(loads=(load,))
        job = replace(job, problem=replace(job.problem, cage=StatedCage(bottom=stated, **more)))
        cage = job.cage()
        return sum(bars.count for bars in cage.sets if bars.role == "tie"), job.faults(cage)

    assert tie_bars("3H25", 600) == (3, [])
    count, faults = tie_bars("2H16", 1500)
    assert count > 2
    assert faults == []
    count, faults = tie_bars("2H16", 1500, additions=False)
    assert count == 2
    assert "Tie bars" in {title for _, title, _ in faults}


def test_stated_links_and_legs_are_kept_and_checked():
    job = unloaded(shapely.box(0, 0, 4000, 400), 600, cage=StatedCage(links="H10-300", legs=4, additions=False))
    assert "Spacing of links in a beam" in {title for _, title, _ in job.faults(job.cage())}
    job = unloaded(shapely.box(0, 0, 4000, 400), 600, cage=StatedCage(links="H16-200", legs=4, top="4H16"))
    cage = job.cage()
    assert job.faults(cage) == []
    assert sum(bars.count for bars in cage.sets if bars.role == "link" and not is_closed(bars)) == 2 * 19


@pytest.mark.parametrize(
    ("stated", "words"),
    [
        ({"mesh": "H12"}, "mesh.*not a size at a spacing"),
        ({"mesh": "#5@12"}, "mesh.*40 mm to 1000 mm"),
        ({"top": "4H21"}, "top.*not a bar size"),
        ({"bottom": "60H32"}, "bottom.*do not fit"),
        ({"column": "4H20"}, "column.*no edge"),
        ({"top": "2H16", "zones": (CageZone(x=(0, 1000), top="4H25"),)}, "zones.. top.*no edge.*round the middle"),
    ],
)
def test_a_stated_cage_that_cannot_be_built_is_refused_by_its_key(stated, words):
    with pytest.raises(InputError, match=words):
        unloaded(shapely.box(0, 0, 4000, 3000), 250, cage=StatedCage(**stated)).cage()


def test_a_column_under_a_thinner_wall_has_one_set_of_links_and_its_bars_are_closed_at_the_step():
    shape = shapely.box(0, 0, 4000, 2500) | shapely.box(1700, -1500, 2300, 0)
    job = unloaded(shape, 250, zones=(ThicknessZone(box(600, 1500, 1700, -1500), 450),))
    cage = job.cage()
    assert job.faults(cage) == []
    below = [(bars, path) for bars in cage.sets for path in bars.paths if path[:, 1].max() < 0]
    assert {round(np.ptp(path[:, 2]), -2) for bars, path in below if bars.role == "link"} == {400}
    outside = [path for bars, path in below if len(path) == 2 and not 0 < path[0, 2] < 250]
    caps = [path for bars, path in below if len(bars.corners) == 4 and np.ptp(path[:, 2]) > 300]
    assert 2 * len(caps) == len(outside) >= 4
    assert all(path[:, 1].max() > -120 for path in caps)


def test_the_mesh_of_a_thick_cap_keeps_clear_of_the_corners_of_its_links():
    shape = shapely.box(-3800, 1500, 3800, 3200) | shapely.box(-800, 0, 800, 1500)
    job = unloaded(shape, 1050, "ec2-uk")
    assert job.faults(job.cage()) == []


def test_a_lone_columns_bars_are_of_one_size_and_evenly_spaced():
    cage = unloaded(shapely.box(0, 0, 700, 3000), 500).cage()
    rising = [(bars.size, path[0, 0]) for bars in cage.sets if len(bars.corners) == 2 for path in bars.paths]
    assert len({size for size, _ in rising}) == 1
    assert np.ptp(np.diff(np.unique([round(x) for _, x in rising]))) < 30


@pytest.mark.parametrize("height", [2300, 2400, 2500])
def test_a_columns_links_go_on_to_within_a_spacing_of_each_cut(height):
    cuts = tuple(((0, y), (400, y)) for y in (0, height))
    cage = unloaded(shapely.box(0, 0, 400, height), 450, "csa", cuts=cuts).cage()
    levels = np.sort([np.median(path[:, 1]) for bars in cage.sets if is_closed(bars) for path in bars.paths])
    assert min(levels[0], height - levels[-1]) > 0
    assert max(levels[0], height - levels[-1]) < np.diff(levels).max() - 25


@pytest.mark.parametrize(("depth", "is_told"), [(4000, True), (400, False)])
def test_stated_legs_that_no_links_can_have_are_told_of(depth, is_told):
    problem = unloaded(shapely.box(0, 0, 4000, depth), 300, cage=StatedCage(legs=3)).problem
    notes = detailing.reinforce([], problem, codes.code_for(problem)).notes
    assert any(note.prominent and "stated legs" in note.text for note in notes) == is_told
