"""Shape codes, dimensions and cut lengths, against the formulas of BS 8666:2005."""

import math
from dataclasses import replace

import numpy as np
import pytest

from stm_bridge import codes
from stm_bridge.detailing import cage_of
from stm_bridge.detailing.schedule import schedule_row
from stm_bridge.detailing.shapes import bar, closed_link, in_rows, repeated
from stm_bridge.geometry.segments import segment_distances
from stm_bridge.model.region import Region
from tests.detailing.beams import beam, box, problem_of

PROBLEM = problem_of(Region(box(5000, 3000), 400))
CODE = codes.code_for(PROBLEM)
H10, H20 = (codes.bar_size_named(diameter, PROBLEM.steel) for diameter in (10, 20))
LINK = closed_link(
    H10, np.zeros(3), np.array([0, 890, 0]), np.array([0, 0, 290]), mandrel=40, hook=125, aside=np.array([1, 0, 0])
)


def flat(size, corners, mandrel):
    return bar(size, "tie", [(x, y, 0) for x, y in corners], [mandrel] * (len(corners) - 2))


@pytest.mark.parametrize(
    ("bars", "shape", "dimensions", "length"),
    [
        (flat(H20, [(0, 0), (3000, 0)], 0), "00", {"A": 3000}, 3000),
        (flat(H20, [(0, 490), (0, 0), (1990, 0)], 140), "11", {"A": 2000, "B": 500}, 2500 - 0.5 * 70 - 20),
        (flat(H20, [(0, 490), (0, 0), (1990, 0)], 300), "12", {"A": 2000, "B": 500, "R": 150}, 2500 - 0.43 * 150 - 24),
        (flat(H10, [(595, 0), (0, 0), (0, 290), (595, 290)], 40), "21", {"A": 600, "B": 300, "C": 600}, 1500 - 20 - 20),
        (flat(H10, [(-595, 0), (0, 0), (0, 290), (595, 290)], 40), "23", {"A": 600, "B": 300, "C": 600}, 1460),
        (flat(H10, [(595, 0), (0, 0), (0, 202), (595, 202)], 190), "13", {"A": 600, "B": 210, "C": 600}, 1304),
        (LINK, "51", {"A": 900, "B": 300, "C": 130, "D": 130}, 2 * (900 + 300 + 130) - 2.5 * 20 - 50),
    ],
)
def test_rows_agree_with_the_standards_formulas(bars, shape, dimensions, length):
    row = schedule_row(bars, CODE)
    assert (row.shape_code, dict(row.dimensions)) == (shape, dimensions)
    # The formulas round 0.43 to 0.5, and lengths go up to the next 5 mm.
    assert row.cut_length == pytest.approx(length, abs=15)
    assert 0 <= row.cut_length - bars.length + 0.5 <= 5


def test_a_crank_gives_its_rise():
    row = schedule_row(flat(H20, [(-1000 * math.sqrt(3), 1000), (0, 0), (800, 0)], 140), CODE)
    assert (row.shape_code, row.turns, row.dimensions) == ("15", (30,), (("A", 2005), ("B", 1005), ("C", 805)))


def test_a_bar_bent_in_two_planes_is_a_special():
    bars = bar(H10, "tie", [(0, 0, 0), (500, 0, 0), (500, 500, 0), (500, 500, 300)], (40, 40))
    assert schedule_row(bars, CODE).shape_code == "99"


def test_a_links_ends_pass_beside_one_another():
    path = LINK.path
    first, last = np.meshgrid(np.arange(8), np.arange(len(path) - 9, len(path) - 1))
    first, last = first.ravel(), last.ravel()
    assert segment_distances(path[first], path[first + 1], path[last], path[last + 1]).min() > 9.9


def test_mirror_images_share_a_mark_and_given_marks_are_kept():
    left, right = flat(H20, [(0, 490), (0, 0), (1990, 0)], 140), flat(H20, [(0, 0), (1990, 0), (1990, -490)], 140)
    (row,) = cage_of([left, right], PROBLEM, CODE).schedule
    assert (row.mark, row.count) == ("01", 2)
    given = [replace(left, mark="01"), replace(flat(H20, [(0, 0), (900, 0)], 0), mark="01"), LINK]
    assert [row.mark for row in cage_of(given, PROBLEM, CODE).schedule] == ["01", "01.2", "02"]


def test_sets_are_split_where_the_spacing_changes():
    bars = repeated(flat(H10, [(0, 0), (900, 0)], 0), [(0, y, z) for y in (0, 200, 400, 1500, 1650) for z in (40, 360)])
    rows = in_rows(bars)
    assert [row.count for row in rows] == [6, 4]
    assert np.allclose(np.vstack([row.paths for row in rows]), bars.paths)


def test_a_cages_schedule_agrees_with_its_bars_and_survives_a_round_trip():
    job = beam(hangers=True)
    cage = job.cage()
    assert cage_of(cage.sets, job.problem, job.code) == cage
    for row in cage.schedule:
        sets = [bars for bars in cage.sets if bars.mark == row.mark]
        assert sum(bars.count for bars in sets) == row.count
        assert all(abs(bars.length - row.cut_length) <= 5 for bars in sets)


def test_us_bars_are_scheduled_in_quarters_of_an_inch():
    number_5 = replace(H20, name="#5", diameter=15.875)
    assert schedule_row(flat(number_5, [(0, 0), (88 * 25.4, 0)], 0), CODE).cut_length == pytest.approx(88 * 25.4)
    bent = schedule_row(flat(number_5, [(0, 300), (0, 0), (1000, 0)], 95.25), CODE)
    assert np.array([*bent.legs, bent.cut_length]) / 25.4 == pytest.approx([39.75, 12, 50.25])
