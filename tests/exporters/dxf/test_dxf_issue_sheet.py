"""What a fixer needs of the sheet: zones, floors and supports, rows called up once, laps, and room to read."""

from dataclasses import replace

import numpy as np
import pytest

from stm_bridge.errors import InputError
from stm_bridge.model.actions import Loading, Support
from stm_bridge.model.imported import ReadOptions
from stm_bridge.model.region import ThicknessZone
from stm_bridge_importers import dxf as reader
from tests.exporters.dxf.sheet_designs import MESH, corners, on, sheet_design, texts, written
from tests.exporters.ifc.hand_designs import WALL
from tests.exporters.reading_back import called_up, sheet_faults

PILASTER = ThicknessZone(((0, 0), (400, 0), (400, 2000), (0, 2000)), 500, -100)
SUPPORTS = (Support("R1", (100, 0), (400, 0), "xy"), Support("R2", (1600, 0), (1900, 0), "y", joint="bearing"))


def upright(mark, x, low, high, count=1, role="mesh"):
    offsets = tuple((200 * step, 0, 0) for step in range(count))
    return replace(MESH, mark=mark, role=role, corners=((x, low, 40), (x, high, 40)), offsets=offsets)


def in_region(design, **changes):
    problem = design.problem
    return replace(design, problem=replace(problem, region=replace(problem.region, **changes)))


def call_outs(drawing):
    return sorted(text for text in texts(drawing, "STM-CALL-OUTS") if "H" in text)


def figures_on_the_wall(drawing):
    places = ((text.dxf.text, text.get_placement()[1]) for text in on(drawing, "STM-SETTING-OUT", "TEXT"))
    return sorted(text for text, at in places if -200 < at.x < 3200 and -200 < at.y < 2200)


def test_zones_floors_and_supports_are_shown_and_come_back(tmp_path):
    design = in_region(sheet_design(), zones=(PILASTER,), floors=(1800,))
    design = replace(design, problem=replace(design.problem, loading=Loading(SUPPORTS)))
    drawing = written(design, tmp_path)
    assert {"500 THICK", "300 THICK", "FLOOR +1800", "R1, CAST JOINT", "R2, BEARING", "F1"} <= set(texts(drawing))
    # The level section has the pilaster's end, the step from it, and the wall's end.
    across = {round(abs(line.dxf.end.y - line.dxf.start.y)) for line in on(drawing, "STM-SECTIONS", "LINE")}
    scales = [int(text[2:].split(",")[0]) for text in texts(drawing) if text.endswith("NF BELOW")]
    assert {round(size * drawing.header["$LTSCALE"] / scales[0]) for size in (500, 200, 300)} <= across
    back = reader.read([tmp_path / "design.dxf"], ReadOptions())
    assert (back.notes, back.stored.edited.region) == ((), design.problem.region)
    on(drawing, "STM-FLOORS")[0].translate(0, 100, 0)
    drawing.saveas(tmp_path / "edited.dxf")
    with pytest.raises(InputError, match="layer STM-FLOORS"):
        reader.read([tmp_path / "edited.dxf"], ReadOptions())


def test_a_row_of_mesh_is_called_up_once_past_an_opening(tmp_path):
    sets = upright("03", 100, 40, 1960, 5), upright("03", 2050, 40, 1960, 5)
    assert call_outs(written(sheet_design(sets), tmp_path)) == ["10 H10-03-200 FF"]


def test_bars_that_recur_are_called_up_once_and_marked_elsewhere(tmp_path):
    sets = tuple(upright("05", x, 300, 1500, role="trim") for x in (300, 900, 1500, 2100))
    drawing = written(sheet_design(sets), tmp_path)
    assert call_outs(drawing) == ["4 H10-05 FF TYP. IN 4 PLACES"]
    assert len(on(drawing, "STM-BARS-TRIM")) == 4


def test_single_links_that_face_both_ways_are_one_row_set_out_by_its_stretches(tmp_path):
    def link(x, way):
        depths = (40, 40, 260, 260)[::way]
        corners = tuple((x, y, z) for y, z in zip((1960, 1440, 1440, 1960), depths, strict=True))
        return replace(MESH, role="link", corners=corners, mandrels=(40, 40), offsets=((0, 0, 0),))

    sets = tuple(link(x, (-1) ** k) for k, x in enumerate((300, 450, 600, 750, 2300, 2450, 2600)))
    drawing = written(sheet_design(sets), tmp_path)
    assert (call_outs(drawing), figures_on_the_wall(drawing)) == (["7 H10-03-150"], ["300", "400"])


def test_a_varying_mark_is_one_call_out_and_one_bar_to_delete(tmp_path):
    sets = tuple(upright(f"07{letter}", 2000 + 200 * k, 40, 1200 - 100 * k) for k, letter in enumerate("dcba"))
    drawing = written(sheet_design((*sets, upright("03", 100, 40, 1960, 5))), tmp_path)
    assert "4 H10-07(d to a)-200 FF" in call_outs(drawing)
    (drawn,) = (bar for bar in on(drawing, "STM-BARS-MESH") if corners(bar)[0, 0] > 1900)
    drawing.modelspace().delete_entity(drawn)
    drawing.saveas(tmp_path / "edited.dxf")
    assert [bars.mark for bars in reader.read([tmp_path / "edited.dxf"], ReadOptions()).stored.edited.bars] == ["03"]


def test_a_lap_is_dimensioned_and_a_tie_is_set_out_from_its_nearest_faces(tmp_path):
    sets = upright("03", 100, 40, 1300, 3), upright("04", 110, 800, 1960, 3), upright("01", 2650, 420, 1500, role="tie")
    drawing = written(sheet_design(sets), tmp_path)
    assert figures_on_the_wall(drawing) == ["420", "500 LAP"]
    # A section gives its distance from the end.
    assert "350" in texts(drawing, "STM-SETTING-OUT")


def test_a_busy_wall_has_its_mesh_on_a_second_sheet_and_both_are_read_back(tmp_path):
    sets = tuple(upright(f"{k + 10}", 50 + 70 * k, 40, 400 + 10 * k, role=("mesh", "added")[k % 2]) for k in range(40))
    drawing = written(sheet_design(sets), tmp_path)
    assert {"ELEVATION: MAIN BARS AND LINKS", "ELEVATION: MESH AND EDGE BARS"} <= set(texts(drawing))
    mesh, added = (np.vstack([corners(bar) for bar in on(drawing, f"STM-BARS-{role}")]) for role in ("MESH", "ADDED"))
    assert mesh[:, 1].max() < added[:, 1].min() - np.ptp(WALL.outline, axis=0)[1]
    drawing.modelspace().delete_entity(on(drawing, "STM-BARS-MESH")[0])
    drawing.saveas(tmp_path / "edited.dxf")
    assert len(reader.read([tmp_path / "edited.dxf"], ReadOptions()).stored.edited.bars) == 39


@pytest.mark.parametrize(("length", "width"), [(3000, 594), (12_000, 841), (40_000, 1189)])
def test_the_paper_is_the_smallest_that_shows_the_member_well(length, width, tmp_path):
    design = in_region(sheet_design(), outline=((0, 0), (length, 0), (length, 2000), (0, 2000)))
    assert written(design, tmp_path).layout("Sheet 1").dxf.paper_width == width


def level(mark, y, start, end, depths=(0,), role="tie"):
    offsets = tuple((0, 0, z) for z in depths)
    return replace(MESH, mark=mark, role=role, corners=((start, y, 60), (end, y, 60)), offsets=offsets)


def storeys(count, *more):
    """Each has lapped plumb bars, moved aside in turn; one set of level bars runs through them all."""
    plumb = [upright("03", 100 + 10 * (k % 2), 3000 * k, 3000 * k + 3500, 14) for k in range(count - 1)]
    plumb.append(upright("04", 100 + 10 * ((count - 1) % 2), 3000 * (count - 1), 3000 * count - 40, 14))
    rows = replace(level("05", 150, 40, 2960, role="mesh"), offsets=tuple((0, 300 * k, 0) for k in range(10 * count)))
    outline = ((0, 0), (3000, 0), (3000, 3000 * count), (0, 3000 * count))
    floors = tuple(range(3000, 3000 * count, 3000))
    return in_region(sheet_design((*plumb, rows, *more)), outline=outline, openings=(), floors=floors)


def test_like_storeys_are_drawn_once_and_one_that_differs_is_drawn_apart(tmp_path):
    design = storeys(8, level("01", 12_500, 40, 2960))
    drawing = written(design, tmp_path)
    assert {"STOREYS 1, 2, 3, 4, 6, 7", "STOREY 5", "STOREY 8", "KEY", "500 LAP"} <= set(texts(drawing))
    assert "6x14 H10-03-200 FF" in call_outs(drawing) and drawing.header["$LTSCALE"] <= 30
    assert called_up(drawing) == {("H10", row.mark): row.count for row in design.cage.schedule}
    assert sheet_faults(drawing) == []
    typical = next(bar for bar in on(drawing, "STM-BARS-MESH") if np.ptp(corners(bar)[:, 1]) == 3500)
    drawing.modelspace().delete_entity(typical)
    drawing.saveas(tmp_path / "edited.dxf")
    left = reader.read([tmp_path / "edited.dxf"], ReadOptions()).stored.edited.bars
    assert [bars.corners[0][1] for bars in left if bars.mark == "03"] == [12_000]


def test_a_beam_has_its_bars_pulled_out_and_its_layers_dimensioned(tmp_path):
    sets = (
        level("01", 60, 50, 3500, (0, 90, 180)),
        level("02", 70, 3000, 5950, (0, 90, 180)),
        level("05", 535, 900, 4000),
    )
    region = {"outline": ((0, 0), (6000, 0), (6000, 600), (0, 600)), "openings": ()}
    drawing = written(in_region(sheet_design(sets, cases=()), **region), tmp_path)
    assert {"50", "900", "500 LAP", "60", "475", "65"} <= set(texts(drawing, "STM-SETTING-OUT"))
    assert "01 (3)" in texts(drawing, "STM-CALL-OUTS") and sheet_faults(drawing) == []
    in_place, pulled_out = (bar for bar in on(drawing, "STM-BARS-TIE") if corners(bar)[0, 0] == pytest.approx(900))
    assert corners(pulled_out)[0, 1] < 0 < corners(in_place)[0, 1]
    drawing.modelspace().delete_entity(pulled_out)
    drawing.saveas(tmp_path / "edited.dxf")
    assert len(reader.read([tmp_path / "edited.dxf"], ReadOptions()).stored.edited.bars) == 2


def test_a_row_with_two_spacings_claims_neither_for_the_whole(tmp_path):
    close = replace(upright("03", 1300, 40, 1960), offsets=tuple((75 * k, 0, 0) for k in range(4)))
    drawing = written(sheet_design((upright("03", 100, 40, 1960, 6), close)), tmp_path)
    assert call_outs(drawing) == ["10 H10-03 FF"]
    assert {"7 @ 200", "3 @ 75"} <= set(texts(drawing, "STM-CALL-OUTS"))


def test_bars_between_those_of_a_mesh_are_a_row_of_their_own(tmp_path):
    between = replace(upright("03", 200, 40, 1960), offsets=tuple((400 * k, 0, 0) for k in range(7)))
    drawing = written(sheet_design((upright("03", 100, 40, 1960, 15), between)), tmp_path)
    assert call_outs(drawing) == ["15 H10-03-200 FF", "7 H10-03-400 FF"]


def test_a_bar_that_stands_far_out_is_broken_off_and_says_how_far(tmp_path):
    drawing = written(sheet_design((upright("03", 100, -3000, 1960),)), tmp_path)
    assert "3000 OUT" in texts(drawing) and corners(on(drawing, "STM-BARS-MESH")[0])[:, 1].min() > -1000


def test_the_faults_of_a_sheet_are_found(tmp_path):
    drawing = written(sheet_design((upright("01", 2650, 420, 1500, role="tie"),)), tmp_path)
    figure = next(text for text in on(drawing, "STM-SETTING-OUT", "TEXT") if text.dxf.text == "420")
    figure.dxf.text = "470"
    on(drawing, "STM-NOTES", "TEXT")[0].set_placement(figure.get_placement()[1])
    on(drawing, "STM-NOTES", "TEXT")[1].translate(1e6, 0, 0)
    assert all(words in " ".join(sheet_faults(drawing)) for words in ("figure 470", "lies over", "off the sheet"))


def test_a_row_that_skips_lengths_of_a_varying_mark_says_which_it_has(tmp_path):
    def row(x, letters):
        return [upright(f"07{each}", x + 200 * k, 40, ord(each) * 100 - 9000) for k, each in enumerate(letters)]

    design = sheet_design((*row(100, "acegi"), *row(4000, "hfdcb")))
    drawing = written(in_region(design, outline=((0, 0), (5000, 0), (5000, 2000), (0, 2000))), tmp_path)
    assert call_outs(drawing) == ["5 H10-07(a, c ... i)-200 FF", "5 H10-07(h, f, d to b)-200 FF"]


def test_a_window_in_a_larger_member_is_set_out_from_its_cuts(tmp_path):
    cuts = tuple(zip(WALL.outline, (*WALL.outline[1:], WALL.outline[0]), strict=True))
    design = in_region(sheet_design((upright("01", 2650, 420, 1500, role="tie"),)), openings=(), cuts=cuts)
    assert "420" in figures_on_the_wall(written(design, tmp_path))


def test_a_starter_has_its_lap_with_the_main_bar_dimensioned(tmp_path):
    sets = upright("01", 2650, 40, 1900, role="tie"), upright("06", 2660, -350, 840, role="starter")
    assert "800 LAP" in figures_on_the_wall(written(sheet_design(sets), tmp_path))


def test_staggered_laps_in_a_walls_chord_are_pulled_out_and_each_is_paired_with_its_own_bar(tmp_path):
    near = level("01", 60, 50, 1200), level("02", 70, 800, 2950)
    far = level("03", 60, 50, 2300, (180,)), level("04", 70, 1850, 2950, (180,))
    drawing = written(sheet_design((*near, *far)), tmp_path)
    assert sorted(text for text in texts(drawing) if text.endswith(" LAP")) == ["400 LAP", "450 LAP"]
    assert sum(corners(bar)[0, 1] < 0 for bar in on(drawing, "STM-BARS-TIE")) == 4 and sheet_faults(drawing) == []


def test_layers_of_different_numbers_are_not_called_up_as_alike(tmp_path):
    uneven = replace(
        level("01", 300, 50, 2950), offsets=((0, 0, 0), (0, 0, 180), *((0, 120, 60 * k) for k in range(4)))
    )
    assert call_outs(written(sheet_design((uneven,)), tmp_path)) == ["6 H10-01-120"]
