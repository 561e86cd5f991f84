"""The bars in each written file, and the faults of a sheet, read with none of the product's code."""

import json
import math
import re
from collections import Counter
from fractions import Fraction
from itertools import pairwise

import ezdxf
import ifcopenshell
import ifcopenshell.util.unit
import numpy as np
import openpyxl
import shapely
import shapely.affinity

INCHES = r"(?:(\d+)'-)?(\d+(?![\d/]))? ?(\d+/\d+)?\""
CALL_OUT = re.compile(r"(?:(\d+)x)?(\d+) ([^ -]+)-(\d+(?:\.\d+)?)")


def millimetres(text):
    """Of a length as it is lettered, or None if it is not one."""
    if match := re.fullmatch(INCHES, text):
        feet, inches, part = (Fraction(each or 0) for each in match.groups())
        return float(12 * feet + inches + part) * 25.4
    return float(text) if text.isdigit() else None


def lettered(drawing, layer):
    return list(drawing.modelspace().query(f'TEXT[layer ? "{layer}$"]'))


def called_up(drawing):
    """The number of bars of each size and main mark."""
    counts = Counter()
    for text in lettered(drawing, "STM-CALL-OUTS"):
        if match := CALL_OUT.match(text.plain_text()):
            times, count, size, mark = match.groups()
            counts[size, mark] += int(times or 1) * int(count)
    return counts


def in_the_drawing(drawing):
    """By mark: size, count and cut length."""
    cells, rows = [text.plain_text() for text in lettered(drawing, "STM-SCHEDULE")], {}
    for mark, size, count, length in zip(cells, cells[1:], cells[2:], cells[3:], strict=False):
        if re.fullmatch(r"\d+[a-z]*", mark) and re.fullmatch(r"[H#]\d+|\d+M", size) and count.isdigit():
            rows[mark] = size, int(count), millimetres(length)
    return rows


def in_the_workbook(path):
    book = openpyxl.load_workbook(path, read_only=True, data_only=True)
    rows = list(book["Schedule"].values)
    book.close()
    start = next(number for number, row in enumerate(rows) if "mark" in row)
    header = list(rows[start])
    length = next(name for name in header if str(name).startswith("cut length"))
    mark, size, count, cut = map(header.index, ("mark", "size", "count", length))
    unit = 25.4 if "[in]" in length else 1
    bars = (row for row in rows[start + 1 :] if len(row) > cut and row[size])
    return {row[mark]: (row[size], row[count], row[cut] * unit) for row in bars}


def in_the_model(path):
    """By mark: diameter, the number of solids, and cut length."""
    model, rows = ifcopenshell.open(path), {}
    unit = 1000 * ifcopenshell.util.unit.calculate_unit_scale(model)
    for bar in model.by_type("IfcReinforcingBar"):
        count = len(bar.Representation.Representations[0].Items) + rows.get(bar.Tag, (0, 0))[1]
        rows[bar.Tag] = bar.NominalDiameter * unit, count, bar.BarLength * unit
    return rows


def for_the_machine(path):
    """By mark: diameter, count, and the length of the centre line that a machine would bend."""
    rows = {}
    for line in path.read_bytes().decode("ascii").split("\r\n")[:-1]:
        kind, head, geometry, check = re.fullmatch(r"(BF[23]D)@H(.*?@)G(.*?@)(?:[MP].*@)?C(\d+)@", line).groups()
        assert int(check) == 96 - sum(line[: line.rindex("C") + 1].encode()) % 32
        header = {field[0]: field[1:] for field in head.split("@")[:-1]}
        assert "".join(header) == "jriplnedgsv"
        fields = [(field[0], float(field[1:])) for field in geometry.split("@")[:-1]]
        diameter, radius = float(header["d"]), float(header["s"]) / 2
        outside, centre = (_in_space if kind == "BF3D" else _in_a_plane)(fields, diameter, radius)
        assert outside is None or abs(outside - int(header["l"])) <= 2, line
        assert abs(float(header["e"]) / (7.85e-6 * math.pi * diameter**2 / 4 * centre) - 1) < 0.04, line
        rows[header["p"]] = diameter, int(header["n"]), centre
    return rows


def _in_a_plane(fields, diameter, radius):
    """Legs are outside dimensions, to the outside of a bend of more than a right angle. Arcs have inside radii."""
    assert fields[-1] == ("w", 0)
    outside = centre = 0
    for (key, value), (_, degrees) in pairwise(fields):
        turn = math.radians(abs(degrees))
        if key == "l":
            outside += value
            centre += value + turn * (radius + diameter / 2) - 2 * (radius + diameter) * min(1, math.tan(turn / 2))
        elif key == "r":
            outside, centre = outside + turn * value, centre + turn * (value + diameter / 2)
    return outside, centre


def _in_space(fields, diameter, radius):
    legs = np.array([value for _, value in fields]).reshape(-1, 3)
    lengths = np.linalg.norm(legs, axis=1)
    turns = np.arccos((legs[:-1] * legs[1:]).sum(axis=1) / lengths[:-1] / lengths[1:])
    return None, lengths.sum() - ((radius + diameter / 2) * (2 * np.tan(turns / 2) - turns)).sum()


def disagreements(folder):
    """Where a file's marks, counts, diameters or lengths are not those of the bars in design.json."""
    bars, drawing = {}, ezdxf.readfile(folder / "design.dxf")
    for bar in json.loads((folder / "design.json").read_text("utf-8"))["bars"]:
        bars.setdefault(bar["mark"], []).append((bar["diameter"], _length_of(bar["path"])))
    schedule, found = in_the_drawing(drawing), []
    files = {
        "drawing": schedule,
        "workbook": in_the_workbook(folder / "design.xlsx"),
        "IFC": in_the_model(folder / "design.ifc"),
        "BVBS": for_the_machine(folder / "design.abs"),
    }
    for name, rows in files.items():
        found += [f"{name}: mark {mark}" for mark in rows.keys() ^ bars.keys()]
        for mark in rows.keys() & bars.keys() & schedule.keys():
            (size, count, length), (diameters, lengths) = rows[mark], np.array(bars[mark]).T
            is_same = size == schedule[mark][0] if isinstance(size, str) else np.allclose(diameters, size, atol=0.05)
            # Each of up to six legs is rounded to 5 mm or a quarter of an inch, and so is the cut length, upwards.
            if (
                not is_same
                or count != len(lengths)
                or np.abs(lengths - length).max() > (6 * 6.35 / 2 if name == "BVBS" else 9)
            ):
                found.append(f"{name}: {mark} is {rows[mark]}, for {len(lengths)} of {bars[mark][0]}")
    totals = Counter()
    for mark, (size, count, _) in schedule.items():
        totals[size, mark.rstrip("abcdefghijklmnopqrstuvwxyz")] += count
    called = called_up(drawing)
    return found + [f"call-outs: {key} has {called[key]}" for key in totals | called if totals[key] != called[key]]


def _length_of(path):
    return float(np.linalg.norm(np.diff(path, axis=0), axis=1).sum())


def sheet_faults(drawing):
    """Lettering that overlaps or leaves the frame, and dimensions whose figure is not their length."""
    space, layers = drawing.modelspace(), "STM-(CALL-OUTS|SETTING-OUT|SCHEDULE|NOTES|SECTIONS|VERDICT|PILES)"
    figures = [text for each in space.query("DIMENSION") for text in each.get_geometry_block().query("MTEXT")]
    texts = [*lettered(drawing, layers), *figures]
    boxes = [_box_of(text) for text in texts]
    pairs = shapely.STRtree(boxes).query(boxes, "intersects").T
    found = [f"{texts[a].plain_text()} lies over {texts[b].plain_text()}" for a, b in pairs if a < b]
    frames = [shapely.Polygon(frame.get_points("xy")) for frame in space.query('LWPOLYLINE[layer=="STM-FRAME"]')]
    within = shapely.union_all(frames).buffer(1e-3)
    found += [
        f"{text.plain_text()} is off the sheet"
        for text, box in zip(texts, boxes, strict=True)
        if not within.contains(box)
    ]
    ends = [point.vec2 for line in space.query("LINE") for point in (line.dxf.start, line.dxf.end)]
    ends += [point for line in space.query("LWPOLYLINE") for point in line.vertices()]
    found += ["a line is off the sheet"] * (not shapely.contains_xy(within, *np.array(ends).T).all())
    return found + list(_false_figures(drawing))


def _box_of(text):
    """With Arial's mean letter, since the fonts at hand differ from machine to machine."""
    if text.dxftype() == "TEXT":
        (x, y, _), height, angle, share = (
            text.get_placement()[1],
            text.dxf.height,
            text.dxf.rotation,
            text.dxf.halign / 2,
        )
    else:
        (x, y, _), height, angle, share = text.dxf.insert, text.dxf.char_height, text.get_rotation(), 0.5
    width = height * sum(0.39 if letter in " .,:;'()/-fijlrtI\"" else 0.78 for letter in text.plain_text())
    box = shapely.box(x - share * width, y - height / 2, x + (1 - share) * width, y + height / 2)
    return shapely.affinity.rotate(box, angle, (x, y))


def _false_figures(drawing):
    unit, space = 25.4 if drawing.units == 1 else 1, drawing.modelspace()
    for dimension in space.query("DIMENSION"):
        (text,) = dimension.get_geometry_block().query("MTEXT")
        if (
            abs(millimetres(text.plain_text()) - dimension.get_measurement() * dimension.override()["dimlfac"] * unit)
            > 2
        ):
            yield f"dimension {text.plain_text()}"
    lines = [
        shapely.LineString([line.dxf.start.vec2, line.dxf.end.vec2])
        for line in space.query('LINE[layer=="STM-SETTING-OUT"]')
    ]
    # A view that is enlarged has its scale under it, and a sheet its own in the title block.
    named = (text.plain_text().split(",")[0] for text in lettered(drawing, "STM-NOTES"))
    scales = {
        float(name[2:]) if ":" in name else 304.8 / millimetres(name.split(" = ")[0])
        for name in named
        if re.fullmatch(r"1:\d+|.*\" = 1'-0\"", name)
    }
    for text in lettered(drawing, "STM-SETTING-OUT"):
        match = re.fullmatch(r"(?:(\d+)(x| @ ))?(.*?)( LAP| OUT)?", text.plain_text())
        if match[4] != " OUT":
            gaps, sheet = int(match[1] or 1) - (match[2] == " @ "), text.dxf.height * unit / 2.5
            near = shapely.distance(lines, shapely.Point(text.get_placement()[1].vec2)) * unit < 40 * sheet
            real = np.outer(shapely.length(lines)[near] * unit / sheet, list(scales))
            if np.abs(real - gaps * millimetres(match[3])).min(initial=np.inf) > (5 if gaps == 1 else 12 + 1.6 * gaps):
                yield f"figure {text.plain_text()}"
