"""Main bars as a detailer would choose them: a chord as a whole, with its laps staggered, and starters of its size."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from stm_bridge.detailing.laps import Lapping
from stm_bridge.model.actions import Action, Loading, Support
from stm_bridge.model.detailing_options import DetailingOptions
from stm_bridge.model.region import Region
from stm_bridge.rebar.endings import is_closed
from tests.detailing.beams import Job, beam, bearing, box, case_of, problem_of


def paths_of(cage, tie):
    return [(bars, path) for bars in cage.sets if tie in bars.serves for path in bars.paths]


def test_two_bars_lap_where_the_tension_is_least_and_clear_of_one_another():
    def tension(start, end):
        return 1.0 if (start > 3000 and end < 5000) or (start > 9000 and end < 11000) else 2.0

    even, odd = Lapping(1000, 12000, 50).staggered(0, 14000, tension)
    laps = sorted((second[0], first[1]) for first, second in (even, odd))
    assert [tension(*lap) for lap in laps] == [1.0, 1.0]
    assert all(end - start >= 1000 for start, end in laps)
    assert sorted(b - a for a, b in even) == sorted(b - a for a, b in odd)


@pytest.mark.parametrize(("span", "stock"), [(8000, 6000), (15000, 8000)])
def test_half_of_a_long_chords_bars_lap_at_any_section(span, stock):
    job = beam(span=span, height=0.6 * span, loads=(1200,), detailing=DetailingOptions(stock_length=stock))
    cage = job.cage()
    assert job.faults(cage) == []
    extents = np.array([(path[:, 0].min(), path[:, 0].max()) for _, path in paths_of(cage, "AB")])
    counts = [((extents[:, 0] < x) & (x < extents[:, 1])).sum() for x in range(500, span, 50)]
    assert min(counts) < max(counts) <= np.ceil(1.5 * min(counts))


def test_the_top_bars_of_a_cap_run_on_from_one_cantilever_to_the_other():
    problem = problem_of(Region(box(8000, 1200), 600))
    actions = [bearing(name, x, 1200, 400, (0, -400)) for name, x in (("A", 500), ("F", 7500))]
    actions += [bearing(name, x, 0, 500, (0, 400), "reaction") for name, x in (("B", 1700), ("E", 6300))]
    nodes = {"A": (500, 1110), "F": (7500, 1110), "B": (1700, 100), "E": (6300, 100)}
    case = case_of(problem, actions, nodes, "AB EF BE AF")
    # The same forces, but with a model that leaves the middle of the top edge without a tie.
    (tie,) = case.truss.ties
    first = case.truss.node["A"]
    inner = [replace(first, id=name, position=(x, 1110), shares=()) for name, x in (("C", 2700), ("D", 5300))]
    ties = replace(tie, id="AC", end="C"), replace(tie, id="DF", start="D")
    members = (*(member for member in case.truss.members if member is not tie), *ties)
    job = Job(problem, (replace(case, truss=replace(case.truss, nodes=(*case.truss.nodes, *inner), members=members)),))
    cage = job.cage()
    assert job.faults(cage) == []
    assert len({bars.mark for bars, _ in paths_of(cage, "AC")}) == 1
    assert all(np.ptp(path[:, 0]) > 7800 for _, path in paths_of(cage, "AC"))


def shear_wall(floors=()):
    """Its wind is held by a tie that ends just above a cast footing."""
    footing = Support("F", (0, 0), (2500, 0), "xy")
    problem = problem_of(Region(box(2500, 9000), 250, floors=floors), loading=Loading(supports=(footing,)))
    pull = 100 * 8800 / 2100
    actions = [
        Action("C", (0, 8800), (0, 9000), (100, 0)),
        bearing("A", 200, 0, 400, (0, -pull), "reaction"),
        bearing("B", 2300, 0, 400, (-100, pull), "reaction"),
    ]
    return Job(problem, (case_of(problem, actions, {"A": (200, 100), "B": (2300, 100), "C": (200, 8900)}, "AC CB"),))


def test_a_tie_on_a_cast_footing_laps_with_starters_of_its_size_and_rises_storey_by_storey():
    job = shear_wall(floors=(3000, 6000))
    cage = job.cage()
    assert job.faults(cage) == []
    starters = [path for bars, path in paths_of(cage, "AC") if bars.role == "starter"]
    lowest = [path for bars, path in paths_of(cage, "AC") if bars.role == "tie" and path[:, 1].min() < 500]
    assert len(starters) == len(lowest) >= 2
    assert len({bars.size for bars, _ in paths_of(cage, "AC")}) == 1
    assert all(len(path) == 2 and path[:, 1].max() < 4500 for path in lowest)
    without = [bars for bars in cage.sets if not (bars.role == "starter" and bars.serves)]
    assert "Anchorage at A" in {title for _, title, _ in job.faults(without)}


def test_like_storeys_have_their_level_bars_at_the_same_heights():
    cage = shear_wall(floors=(3010, 6020)).cage()
    paths = (path for bars in cage.sets if bars.role in ("mesh", "link") for path in bars.paths)
    levels = np.unique([np.median(path[:, 1]).round() for path in paths if np.ptp(path[:, 1]) < 50])
    lower, upper = (levels[(floor + 200 < levels) & (levels < floor + 2700)] - floor for floor in (3010, 6020))
    assert len(lower) > 5
    assert lower == pytest.approx(upper, abs=1)


def test_a_hanger_whose_node_lies_well_below_the_top_is_still_of_closed_links():
    job = beam(hangers=True, height=1800, thickness=500, span=6000, loads=(2200,))
    (case,) = job.cases
    actions = case.load_case.actions
    nodes = {node.id: node.position[:2] for node in case.truss.nodes}
    nodes |= {name: (nodes[name][0], 1150) for name in "EG"}
    job = Job(job.problem, (case_of(job.problem, actions, nodes, "AE ED DC EC AD DF FB CF CG GF GB"),))
    cage = job.cage()
    assert job.faults(cage) == []
    assert all(is_closed(bars) and np.ptp(path[:, 1]) > 1700 for bars, path in paths_of(cage, "ED"))
    assert paths_of(cage, "ED")


def test_with_us_bars_straight_lengths_are_whole_inches_and_no_two_are_twins():
    job = beam(code="aci318-19", steel="Grade 60", span=5000, height=3500, openings=(box(600, 500, 2450, 900),))
    straight = {(b.size, round(b.length, 1)) for b in job.cage().sets if len(b.corners) == 2 and b.role != "tie"}
    assert all(abs(length / 25.4 - round(length / 25.4)) < 0.01 for _, length in straight)
    assert all(abs(a - b) >= 50 for (one, a), (other, b) in combinations(straight, 2) if one == other)


def test_a_chord_that_needs_five_bars_has_three_and_two():
    # 629 kN needs 1447 mm². Four 25 mm bars have 1963, six of 20 mm have 1885, and five have 1571.
    job = beam(loads=(1350,), detailing=DetailingOptions(sizes=(10, 20, 25)))
    cage = job.cage()
    levels = [round(path[:, 1].min()) for bars in cage.sets if bars.role == "tie" for path in bars.paths]
    assert np.unique(levels, return_counts=True)[1].tolist() == [3, 2]
    assert job.faults(cage) == []
