"""Pictures as PNG: a design's model over its stress field beside its cage, and what was read from the input."""

import math
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch, Polygon
from matplotlib.path import Path as Outline
from matplotlib.patheffects import withStroke

from stm_bridge import units
from stm_bridge.model.actions import Action
from stm_bridge.model.design import Design
from stm_bridge.model.imported import Part
from stm_bridge.model.region import Region
from stm_bridge.model.truss import Truss
from stm_bridge.truss.b_regions import BRegion
from stm_bridge.truss.fans import Fan

from .common import view
from .common.field_wash import draw_field, outline_of
from .common.findings import described, shown_case
from .common.plane_sections import section_labels, shown_b_regions, shown_fans
from .common.region_lines import floor_lines, thickness_steps
from .common.side_view import SideView, side_views

_PLATE_POINTS = 4.0
_INK, _GREY, _CONCRETE, _TIE, _STRUT = "#1d2733", "#66717e", "#f5f4f1", "#c8321e", "#1f5c9e"
_ROLES = {"mesh": "#8fa3b8", "edge": "#c9962b", "link": "#7b4fa6", "trim": "#2e8b57", "tie": _TIE}
_OTHER_ROLE, _PLANE = "#2a9aa8", "#6b3fa0"
# The opacity of a fan or a B-region, and the pen of a ray in points.
_TINT, _RAY = 0.09, 0.5
# Views are laid out in pixels at 100 to the inch, and saved finer.
_PIXELS, _DPI, _POINTS = 100, 160, 0.72
_PANEL, _HEAD, _FOOT, _MARGIN = 760, 64, 44, 70
_MOST_PARTS = 12
_HALO = [withStroke(linewidth=2.5, foreground="white")]
# In pixels: the most height of a design's view and of an input's; from the top to the title, and on to the subtitle;
# and from a bearing to its label.
_DESIGN_HEIGHT, _INPUT_HEIGHT, _TITLE_DROP, _LABEL_DROP = 680, 620, 26, 16
# The title's margin as a share of the width; and the letters that fit an inch of title, and a part's name.
_EDGE, _LETTERS_PER_INCH, _LONGEST_NAME = 0.02, 7.5, 40
# Lettering in points.
_VERDICT_TEXT, _TITLE_TEXT, _SUBTITLE_TEXT, _NOTE_TEXT = 15, 14, 10, 9
_LEGEND = {"frameon": False, "fontsize": 9.5, "labelcolor": _INK, "columnspacing": 1.1, "handlelength": 1.4}
# Pens in points. A member's grows with its force, and its dashes keep their length whatever the pen.
_THIN, _KEY, _CUT, _NODE, _SUPPORT = 1.3, 2.5, 1.6, 6, 6
_LEAST_MEMBER, _MEMBER_RANGE, _DASH, _DASH_GAP = 1.4, 3.2, 9, 4


def write(design: Design, path: Path) -> None:
    """The governing case's model over its field, beside the cage or, for a long member, above it."""
    problem, region, system = design.problem, design.problem.region, design.problem.output.units
    load_case = next((case for case in design.load_cases if case.name == shown_case(design)), None)
    length, depth = np.ptp(region.outline, axis=0)
    columns = 1 if length > view.SLENDER * depth else 2
    where = view.View.around(region.outline, width=2 * _PANEL // columns, height=_DESIGN_HEIGHT, margin=_MARGIN)
    truss = next((case.truss for case in design.cases if load_case and case.name == load_case.name), None)
    sides = side_views(truss, load_case, design.problem)
    figure, (model, cage, *from_side) = _panels(2 + 2 * len(sides), columns, where.height, where.width)
    for place, side in enumerate(sides):
        _draw_side(from_side[2 * place :][:2], side, design, where)
    # Bars may stand out through a cut.
    round_bars = view.View.around(view.extent(design), width=where.width, height=where.height, margin=_MARGIN)
    _draw_concrete(model, region, where)
    _draw_concrete(cage, region, round_bars)
    if load_case:
        if load_case.field:
            draw_field(model, load_case.field, region, where)
        plane_sections = shown_b_regions(load_case, problem) if truss else []
        spread = _draw_fans(model, shown_fans(truss, load_case, problem) if truss else [], where)
        spread += _draw_b_regions(model, plane_sections, where, system)
        _draw_model(model, truss, load_case.actions, region, where, system, plane_sections)
        keys = [Line2D([], [], color=_TIE, lw=_KEY, label=f"tie, {units.shown(1, 'kN', system)[1]}")]
        keys += [Line2D([], [], color=_STRUT, lw=_KEY, ls=(0, (_DASH / _KEY, _DASH_GAP / _KEY)), label="strut")]
        shades = [Patch(color="#f3b48c", label="elastic tension"), Patch(color="#b0cbe8", label="compression")]
        _legend(model, f"Case {load_case.name}", [*keys, *spread, *shades * bool(load_case.field)])
    _legend(
        cage, "{:.0f} {}".format(*units.shown(design.cage.mass, "kg", system)), _draw_cage(cage, design, round_bars)
    )
    governing = f"  ·  governing: {described(*design.governing)}" if design.governing else ""
    _heading(figure, problem.name, units.reworded(design.failure or design.code_title + governing, system))
    colour = "#1e7a45" if design.passes else _TIE
    top = 1 - _TITLE_DROP / (figure.get_figheight() * _PIXELS)
    figure.text(
        1 - _EDGE, top, design.verdict, ha="right", va="center", size=_VERDICT_TEXT, weight="bold", color=colour
    )
    _save(figure, path)


def _draw_side(panels: Sequence[Axes], side: SideView, design: Design, plan: view.View) -> None:
    """The model and the cage in elevation, below their plans and at a scale no larger."""
    (low, _), _, (high, depth), _ = side.region.outline
    scale = min(plan.scale, (plan.height - 2 * _MARGIN) / depth, (plan.width - 2 * _MARGIN) / (high - low))
    shift = plan.width / 2 - scale * (low + high) / 2, (plan.height + scale * depth) / 2
    where, (model, cage) = view.View(plan.width, plan.height, scale, shift), panels
    for axes in panels:
        _draw_concrete(axes, side.region, where)
        _legend(axes, side.title, [])
    _draw_model(model, side.truss, side.load_case.actions, side.region, where, design.problem.output.units)
    _draw_cage(cage, design, where, (side.axis, 2))


def write_parts(parts: Sequence[Part], path: Path) -> None:
    """Each part's outline, openings, first field, loads, supports, cuts and truss."""
    shown = [(part, region) for part in parts if (region := _region_of(part))][:_MOST_PARTS]
    views = [
        view.View.around(region.outline, width=_PANEL, height=_INPUT_HEIGHT, margin=_MARGIN) for _, region in shown
    ]
    figure, panels = _panels(len(shown), min(3, max(1, len(shown))), max((v.height for v in views), default=100))
    for (part, region), where, axes in zip(shown, views, panels, strict=True):
        _draw_concrete(axes, region, where)
        if part.fields:
            draw_field(axes, part.fields[0], region, where)
        _draw_bearings(axes, part, where)
        case = next((load.case for load in part.loading.loads), "")
        truss = Truss(case, part.sketch.nodes, part.sketch.members) if part.sketch else None
        _draw_model(axes, truss, [load.action for load in part.loading.loads if load.case == case], region, where, "SI")
        width, height = np.ptp(region.outline, axis=0)
        words = [
            f"{part.name[:_LONGEST_NAME]}: {width:.0f} × {height:.0f} mm",
            part.thickness and f"{part.thickness:g} mm thick",
        ]
        words += [
            f"field {part.fields[0].case}" if part.fields else "",
            case and f"loads {case}",
            part.fault and "NOT USABLE",
        ]
        _legend(axes, ", ".join(str(word) for word in words if word), [])
    _heading(figure, "What was read", f"{len(shown)} of {len(parts)} drawn; tension is orange and compression blue")
    _save(figure, path)


def _region_of(part: Part) -> Region | None:
    """A field at loose points is drawn within their hull."""
    if part.outline:
        return Region(part.outline, part.thickness or 1.0, part.openings, floors=part.floors, zones=part.zones)
    points = part.fields[0].points if part.fields else None
    hull = shapely.MultiPoint(() if points is None else points).convex_hull
    return Region(tuple(hull.exterior.coords[:-1]), 1.0) if hull.area else None


def _panels(count: int, columns: int, height: int, width: int = _PANEL) -> tuple[Figure, list[Axes]]:
    """Axes in the pixels of a view, each with room for a legend below it."""
    rows = max(1, math.ceil(count / columns))
    total = _HEAD + rows * (height + _FOOT)
    figure, panels = Figure(figsize=(columns * width / _PIXELS, total / _PIXELS), facecolor="white"), []
    for row, column in (divmod(index, columns) for index in range(count)):
        bottom = (rows - 1 - row) * (height + _FOOT) + _FOOT
        panels.append(figure.add_axes((column / columns, bottom / total, 1 / columns, height / total)))
        panels[-1].set(xlim=(0, width), ylim=(height, 0))
        panels[-1].set_axis_off()
    return figure, panels


def _plain(text: str) -> str:
    """Text between two dollar signs would be set as mathematics."""
    return " ".join(text.split()).replace("$", r"\$")


def _cut(text: str, letters: int) -> str:
    return text if len(text) <= letters else f"{text[: letters - 2]} …"


def _heading(figure: Figure, title: str, subtitle: str) -> None:
    height, letters = figure.get_figheight() * _PIXELS, int(figure.get_figwidth() * _LETTERS_PER_INCH)
    figure.text(
        _EDGE,
        1 - _TITLE_DROP / height,
        _plain(_cut(title, letters)),
        va="center",
        size=_TITLE_TEXT,
        weight="bold",
        color=_INK,
    )
    figure.text(
        _EDGE,
        1 - 2 * _TITLE_DROP / height,
        _plain(_cut(subtitle, letters * 8 // 5)),
        va="center",
        size=_SUBTITLE_TEXT,
        color=_GREY,
    )


def _legend(axes: Axes, title: str, keys: Sequence[Line2D | Patch]) -> None:
    handles = [Patch(visible=False, label=_plain(title)), *keys]
    legend = axes.legend(
        handles=handles, ncols=min(7, len(handles)), loc="upper center", bbox_to_anchor=(0.5, 0), **_LEGEND
    )
    legend.get_texts()[0].set_fontweight("bold")


def _save(figure: Figure, path: Path) -> None:
    with warnings.catch_warnings():
        # A letter that the font lacks is drawn as a box, which says as much.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(path, dpi=_DPI, format="png", metadata={"Software": None})


def _draw_concrete(axes: Axes, region: Region, where: view.View) -> None:
    axes.add_patch(PathPatch(outline_of(region, where), facecolor=_CONCRETE, lw=0, zorder=0))
    axes.add_patch(PathPatch(outline_of(region, where), fill=False, edgecolor=_INK, lw=_THIN, zorder=3))
    for lines, style in ((thickness_steps(region), "-"), (floor_lines(region), "-.")):
        for line in lines:
            axes.plot(*where.at(line).T, color=_INK, lw=_THIN / 2, ls=style, zorder=3)


def _draw_model(
    axes: Axes,
    truss: Truss | None,
    actions: Sequence[Action],
    region: Region,
    where: view.View,
    system: units.UnitSystem,
    plane_sections: Sequence[BRegion] = (),
) -> None:
    shafts = [(action, view.arrows(action, where, region.polygon)) for action in actions]
    for action, arrows in shafts:
        weight = _PLATE_POINTS * view.bearing_weight([action])
        axes.plot(*where.at(view.bearing(action)).T, color=_INK, lw=weight, solid_capstyle="butt", zorder=4)
        for tail, tip in arrows:
            axes.plot(*np.array([tail, tip + (tail - tip) / 5]).T, color=_INK, lw=_THIN, zorder=4)
            axes.add_patch(Polygon(view.arrow_head(tail, tip), color=_INK, lw=0, zorder=4))
    largest = max((abs(member.force) for member in truss.members), default=0.0) if truss else 0.0
    colours = {}
    if truss:
        for member in truss.members:
            colours[member.id] = _TIE if member.is_tie else _STRUT if member.force else _GREY
            width = _LEAST_MEMBER + _MEMBER_RANGE * abs(member.force) / (largest or 1)
            dashes = (0, (_DASH / width, _DASH_GAP / width)) if member.force < 0 else "solid"
            axes.plot(*where.at(truss.ends(member)).T, color=colours[member.id], lw=width, ls=dashes, zorder=5)
        axes.plot(*where.at([node.position for node in truss.nodes]).T, "o", ms=_NODE, mfc="white", mec=_INK, zorder=6)
    colours |= {each.name: _PLANE for each in plane_sections}
    others = section_labels(plane_sections, where, system)
    labels = view.labels(truss if largest else None, shafts, where, region.polygon, system, others)
    for label in (label for label in labels if not label.crowded):
        style = {"size": 11 * _POINTS, "color": colours.get(label.subject, _INK), "path_effects": _HALO, "zorder": 7}
        axes.text(label.x, label.y, _plain(label.text), style, ha="center", va="center", rotation=-label.angle)


def _draw_fans(axes: Axes, found: Sequence[Fan], where: view.View) -> list[Patch]:
    """Returns their key."""
    for fan in found:
        _draw_area(axes, fan.area, where, _STRUT, 0)
        colours = [_TIE if hangs else _STRUT for hangs in fan.hangs]
        axes.add_collection(LineCollection(list(where.at(fan.rays)), colors=colours, lw=_RAY, zorder=3))
    return [Patch(facecolor=(_STRUT, _TINT), edgecolor=_STRUT, lw=_RAY, hatch="|||", label="fan")] if found else []


def _draw_b_regions(axes: Axes, found: Sequence[BRegion], where: view.View, system: units.UnitSystem) -> list[Patch]:
    """Returns their key."""
    for each in found:
        _draw_area(axes, each.area, where, _PLANE, _CUT)
    label = f"B-region, M in {units.shown(1, 'kNm', system)[1]}"
    return [Patch(facecolor=(_PLANE, _TINT), edgecolor=_PLANE, lw=_CUT, label=label)] if found else []


def _draw_area(axes: Axes, area: shapely.Geometry, where: view.View, colour: str, pen: float) -> None:
    outline = Outline.make_compound_path(*(Outline(ring, closed=True) for ring in view.rings_of(area, where)))
    axes.add_patch(PathPatch(outline, facecolor=(colour, _TINT), edgecolor=colour, lw=pen, zorder=3))


def _draw_bearings(axes: Axes, part: Part, where: view.View) -> None:
    for support in part.loading.supports:
        ends = where.at([support.start, support.end])
        axes.plot(*ends.T, color=_ROLES["trim"], lw=_SUPPORT, solid_capstyle="butt", zorder=4)
        text = _plain(f"{support.name} ({support.fix}{', clamped' * support.clamped})")
        x, y = ends.mean(axis=0)
        axes.text(
            x,
            y + _LABEL_DROP,
            text,
            ha="center",
            va="center",
            size=_NOTE_TEXT,
            color=_ROLES["trim"],
            path_effects=_HALO,
            zorder=7,
        )
    for cut in part.cuts:
        axes.plot(*where.at(cut).T, color="white", lw=_CUT, ls=(0, (3, 3)), zorder=3.5)


def _draw_cage(axes: Axes, design: Design, where: view.View, seen: tuple[int, int] = (0, 1)) -> list[Line2D]:
    """Every bar by its two coordinates that are `seen`, the main ones on top. Returns a key for each role."""
    order = list(_ROLES)
    roles = sorted({bars.role for bars in design.cage.sets}, key=lambda r: (order.index(r) if r in order else 1, r))
    for bars in design.cage.sets:
        width = max(0.5, bars.size.diameter * where.scale * _POINTS) * (1.2 if bars.role == "tie" else 1)
        colour, level = _ROLES.get(bars.role, _OTHER_ROLE), 2 + roles.index(bars.role) / len(roles)
        axes.add_collection(
            LineCollection(
                list(where.at(bars.paths[..., list(seen)])), colors=colour, lw=width, zorder=level, capstyle="round"
            )
        )
    return [Line2D([], [], color=_ROLES.get(role, _OTHER_ROLE), lw=_KEY, label=_plain(role)) for role in roles[::-1]]
