import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import shapely
from ezdxf import path as curves
from PIL import Image

import stm_bridge
from stm_bridge.model.actions import LoadCase
from stm_bridge.model.cage import Cage
from stm_bridge.model.imported import Part, ReadOptions
from stm_bridge.model.pile_cap import Column, PileCap
from stm_bridge.model.region import Frame, Host
from stm_bridge.model.stress import StressField
from stm_bridge_exporters import dxf, picture
from stm_bridge_exporters.common.shape_sketch import shape_sketch
from stm_bridge_exporters.dxf import pdf
from stm_bridge_exporters.dxf.spacing import even_stretches, spread
from stm_bridge_exporters.dxf.words import length_text
from stm_bridge_importers import dxf as reader
from tests.exporters.dxf.sheet_designs import MESH, corners, on, sheet_design, texts, written
from tests.exporters.ifc.hand_designs import ROWS, U_BARS, WALL
from tests.exporters.reading_back import sheet_faults
from tests.projects import SAMPLES

CROWD = tuple(
    replace(
        MESH,
        mark=f"{k + 10}",
        corners=((x, y, 40), (x + 800 * (k % 2), y + 800 * (1 - k % 2), 40)),
        offsets=((0, 0, 0),),
    )
    for k in range(120)
    for x, y in [(60 + 17 * k, 60 + 9 * k)]
)


@pytest.fixture(scope="module")
def drawing(tmp_path_factory):
    return written(sheet_design(), tmp_path_factory.mktemp("sheet"))


@pytest.fixture(scope="module")
def real():
    return stm_bridge.design(SAMPLES / "own-model" / "project.toml")


def test_the_file_is_sound_and_in_millimetres(drawing):
    report = drawing.audit()
    assert (report.errors, report.fixes, drawing.units) == ([], [], 4)
    assert all(layer.dxf.name.isascii() for layer in drawing.layers)
    assert all(entity.dxf.extrusion == (0, 0, 1) and entity.dxf.layer != "0" for entity in drawing.modelspace())


def test_dimensions_read_their_true_length_in_text_that_can_be_read(drawing):
    scale, figures = drawing.header["$LTSCALE"], set()
    for dimension in on(drawing, ".*", "DIMENSION"):
        (text,) = dimension.get_geometry_block().query("MTEXT")
        assert float(text.text) == round(dimension.get_measurement() * dimension.override()["dimlfac"])
        assert text.dxf.char_height == 2.5 * scale
        figures.add(text.text)
    assert {"3000", "2000", "1200", "600", "900", "500", "300"} <= figures


def test_dashes_can_be_seen_on_a_wall(drawing):
    dashed = drawing.linetypes.get(drawing.layers.get("STM-MODEL-1-ULS-STRUTS").dxf.linetype)
    assert 20 < dashed.simplified_line_pattern()[0] * drawing.header["$LTSCALE"] < 200


def test_a_bar_is_a_centre_line_with_true_arcs(drawing):
    (bar,) = on(drawing, "STM-BARS-TIE")
    line = shapely.LineString([point.xyz[:2] for point in curves.make_path(bar).flattening(0.01)])
    assert len(bar) == 6 and line.length == pytest.approx(U_BARS.length, rel=1e-4)
    assert line.hausdorff_distance(shapely.LineString(U_BARS.path[:, :2])) < 1


def test_a_set_is_one_bar_with_its_range_and_call_out(drawing):
    assert len(on(drawing, "STM-BARS-MESH")) == 3
    assert {"10 H10-03-200 (5 EF)", "3 H20-01 (3 across)"} <= set(texts(drawing, "STM-CALL-OUTS"))
    spans = [corners(line)[:, 0] for line in on(drawing, "STM-CALL-OUTS", "LWPOLYLINE")]
    assert any((span.min(), span.max()) == pytest.approx((2000, 2800)) for span in spans)


def test_sections_show_each_bar_that_is_cut_where_it_lies(drawing):
    dots = [corners(dot).mean(axis=0) for dot in on(drawing, "STM-SECTION-TIE") if dot.closed]
    assert any(
        np.allclose(np.diff(dots[k : k + 3], axis=0), (30, 0)) and dots[k][1] == 60 for k in range(len(dots) - 2)
    )


@pytest.mark.parametrize("which", ["real", "crowded"])
def test_call_outs_and_schedule_agree_with_the_cage_and_no_lettering_overlaps(which, real, tmp_path):
    design = real if which == "real" else sheet_design(CROWD)
    drawing, called = written(design, tmp_path), Counter()
    for count, mark in re.findall(r"^(\d+) H\d+-(\d+)", "\n".join(texts(drawing, "STM-CALL-OUTS")), re.M):
        called[mark] += int(count)
    assert called == {row.mark: row.count for row in design.cage.schedule}
    cells = "|".join(texts(drawing, "STM-SCHEDULE"))
    for row in design.cage.schedule:
        assert f"|{row.mark}|{row.size.name}|{row.count}|{row.cut_length:.0f}|{row.shape_code}|" in cells
    assert sheet_faults(drawing) == []


def test_each_layout_looks_at_its_sheet_to_scale(drawing):
    borders = [shapely.Polygon(corners(frame)) for frame in on(drawing, "STM-FRAME")[::2]]
    for number, border in enumerate(borders, 1):
        layout = drawing.layout(f"Sheet {number}")
        viewport = layout.viewports()[-1]
        assert (layout.dxf.paper_width, layout.dxf.paper_height) == (594, 420)
        assert f"1:{viewport.dxf.view_height / viewport.dxf.height:g}" in texts(drawing)
        assert shapely.box(*viewport.get_modelspace_limits()).contains(border)


def test_the_elevation_is_where_the_source_drawing_has_it(tmp_path):
    design = sheet_design(host=Host("dxf", "wall.dxf", "0", 1000), frame=Frame((52_000, -8000, 0)))
    outline = on(written(design, tmp_path), "STM-CONCRETE")[0]
    assert corners(outline) == pytest.approx(np.add(WALL.outline, (52_000, -8000)))


def test_us_units(tmp_path):
    drawing = written(sheet_design(units="US"), tmp_path)
    assert drawing.units == 1 and not drawing.audit().has_errors
    assert corners(on(drawing, "STM-CONCRETE")[0]) == pytest.approx(np.divide(WALL.outline, 25.4))
    assert "9'-10 1/8\"" in [dimension.dxf.text for dimension in on(drawing, ".*", "DIMENSION")]
    assert not [text for text in texts(drawing) if re.search(r"\b(mm|kg|kN)\b", text)]
    lengths = [length_text(mm, "US") for mm in (12.7, 304.7, 317.5, 38.1)]
    assert lengths == ['1/2"', "1'-0\"", "1'-0 1/2\"", '1 1/2"']


@pytest.mark.parametrize("name", ["=1+1", "<b>W1</b>", "A@B", "Wand Süd 壁", r"C:\P{a};^J", "50% $x$"])
def test_names_stay_text(tmp_path, name):
    drawing = written(sheet_design(name=name, cases=(name,)), tmp_path)
    assert name in texts(drawing) and not drawing.audit().has_errors


def test_failing_designs_are_marked_even_with_no_bars_or_model(tmp_path):
    bare = replace(sheet_design(), cases=(), cage=Cage(), failure="No model fits.")
    for design in (sheet_design(utilisation=1.2), bare, replace(bare, load_cases=())):
        lettered = " ".join(texts(written(design, tmp_path)))
        assert "FAIL - NOT FOR CONSTRUCTION" in lettered and "FAILS: " in lettered and "PASS" not in lettered
    picture.write(bare, tmp_path / "a.png")


def test_dimensions_need_neither_their_style_nor_their_own_scale_factor(drawing):
    """LibreCAD reads neither."""
    assert drawing.header["$DIMSCALE"] == drawing.dimstyles.get("STM").dxf.dimscale > 1
    enlarged = [each for each in on(drawing, ".*", "DIMENSION") if each.override()["dimlfac"] != 1]
    assert enlarged
    for dimension in enlarged:
        assert int(dimension.dxf.text) == round(dimension.get_measurement() * dimension.override()["dimlfac"])


def test_a_region_seen_from_above_is_a_plan(tmp_path):
    design = sheet_design()
    case = design.cases[0]
    actions = tuple(
        replace(a, start=(*a.start, 0), end=(*a.end, 0), force=(0, 0, a.force[1])) for a in case.load_case.actions
    )
    nodes = tuple(replace(node, position=(*node.position, 50), force=(0, 0, 1)) for node in case.truss.nodes)
    case = replace(case, load_case=LoadCase("ULS", actions), truss=replace(case.truss, nodes=nodes))
    problem = replace(design.problem, pile_cap=PileCap(((300, 300), (2700, 300)), 200, (Column((200,), (1500, 300)),)))
    lettered = texts(written(replace(design, problem=problem, load_cases=(case.load_case,), cases=(case,)), tmp_path))
    assert {"PLAN", "10 H10-03-200 T&B z=40, 260", "3 H20-01 z=60 to 120"} <= set(lettered)


def test_the_field_has_layers_of_its_own_and_the_same_design_gives_the_same_file(real, tmp_path):
    drawing = written(real, tmp_path)
    assert on(drawing, "STM-FIELD-TENSION") and on(drawing, "STM-FIELD-COMPRESSION")
    dxf.write(real, tmp_path / "again.dxf")
    assert (tmp_path / "again.dxf").read_bytes() == (tmp_path / "design.dxf").read_bytes()


def test_the_pdf_has_a_full_size_page_for_each_sheet(tmp_path):
    pdf.write(sheet_design((U_BARS,)), tmp_path / "a.pdf")
    pages = re.findall(rb"/MediaBox \[ 0 0 ([\d.]+) ([\d.]+) \]", (tmp_path / "a.pdf").read_bytes())
    assert np.array(pages, float) * 25.4 / 72 == pytest.approx(np.array([(594, 420)] * 2))


def share_of(path, colour):
    with Image.open(path) as image:
        return (np.abs(np.asarray(image.convert("RGB"), int) - colour).max(axis=2) < 25).mean(axis=0)


def test_the_picture_has_ties_on_both_sides_and_struts_on_the_left(real, tmp_path):
    picture.write(replace(real, problem=replace(real.problem, name=r"$\bad$ 壁")), tmp_path / "a.png")
    ties, struts = (np.array_split(share_of(tmp_path / "a.png", c), 2) for c in ((200, 50, 30), (31, 92, 158)))
    assert min(ties[0].mean(), ties[1].mean(), struts[0].mean()) > 1e-3 > 10 * struts[1].mean()


def test_the_picture_of_what_was_read(real, tmp_path):
    points = np.array([(x, y) for x in range(0, 900, 100) for y in range(0, 600, 100)], float)
    loose = Part("grid", fields=(StressField("ULS", "point", np.tile([2.0, 0, 0], (len(points), 1)), points=points),))
    drawn = Part(
        "W1", outline=real.problem.region.outline, loading=real.problem.loading, sketch=real.problem.sketches[0]
    )
    picture.write_parts([drawn, loose, Part("curved", fault="it is curved")], tmp_path / "a.png")
    supports, tension = (np.array_split(share_of(tmp_path / "a.png", c), 2) for c in ((46, 139, 87), (243, 177, 133)))
    assert supports[0].any() and tension[1].mean() > 0.2


def test_labels_are_spread_as_little_as_may_be():
    assert spread([10, 0, 10, 30], 4) == pytest.approx([8, 0, 12, 30])
    assert spread([0, 0], [2, 6]) == pytest.approx([-2, 2])


def test_a_row_is_cut_where_its_spacing_changes_but_not_for_a_bar_that_passes_another():
    places = np.array([0, 100, 200, 500, 800, 1094, 1394, 2500.0])
    assert even_stretches(places) == [range(2), range(2, 7), range(7, 8)]
    assert len(even_stretches(np.cumsum([136] * 8 + [140] * 8))) == 2


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.shape_code)
def test_a_shape_sketch_fits_its_box_and_turns_as_the_bar_does(row):
    sketch = shape_sketch(row, 40, 10)
    assert shapely.box(0, 0, 40, 10).buffer(1e-6).contains(shapely.LineString(sketch.points))
    assert {label.length for label in sketch.labels} == set(row.legs)
    legs = np.diff(sketch.points, axis=0) @ (1, 1j)
    assert np.degrees(np.angle(legs[1:] / legs[:-1])) == pytest.approx(
        row.turns, abs=25 * (row.shape_code == "51") + 1e-6
    )


def test_a_long_member_has_level_call_outs_and_its_links_set_out_from_a_face(tmp_path):
    corners = ((700, 40, 40), (700, 560, 40), (700, 560, 260), (700, 40, 260))
    links = replace(
        MESH, role="link", corners=corners, mandrels=(40, 40), offsets=tuple((150 * k, 0, 0) for k in range(40))
    )
    design = sheet_design((links, U_BARS))
    region = replace(WALL, outline=((0, 0), (9000, 0), (9000, 2000), (0, 2000)), openings=())
    drawing = written(replace(design, problem=replace(design.problem, region=region)), tmp_path)
    turns = {text.dxf.text: text.dxf.rotation for text in on(drawing, "STM-CALL-OUTS", "TEXT") if "H" in text.dxf.text}
    assert turns == {"40 H10-03-150": 0, "3 H20-01 (3 across)": 0}
    assert "700" in texts(drawing, "STM-SETTING-OUT")
    untouched = reader.read([tmp_path / "design.dxf"], ReadOptions())
    assert (untouched.notes, untouched.stored.edited.notes) == ((), ())


def test_a_u_bar_seen_edge_on_has_a_tick_at_its_open_end(tmp_path):
    hairpin = ((300, 900, 40), (300, 40, 40), (300, 40, 260), (300, 900, 260))
    bars = replace(MESH, corners=hairpin, mandrels=(40, 40), offsets=((0, 0, 0),))
    ticks = on(written(sheet_design((bars,)), tmp_path), "STM-CALL-OUTS", "LINE")
    assert {tick.dxf.start.xyz[:2] for tick in ticks} == {(300, 900)}
