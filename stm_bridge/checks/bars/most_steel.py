"""The most steel that a section may hold, so that concrete can be placed round it."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ...geometry.limbs import Limb, stretches
from ...model.check_kinds import CheckKind
from ...model.checks import Check
from ...rebar.parts import MemberPart
from ...rebar.sections import PlacedBars
from .wording import place

# In mm: how far apart sections are, up to the most that a stretch has.
_SECTION_SPACING, _MOST_SECTIONS = 250.0, 12
# Bars whose centres are closer than this many times the sum of their radii are lapped.
_LAPPED = 1.5


def most_steel_checks(placed: PlacedBars, parts: Sequence[MemberPart]) -> Iterator[Check]:
    """The fullest section of any limb, along which the bars run; of two bars that lap, the larger counts."""
    beams, checks = [part.limb for part in parts if part.kind == "beam"], []
    columns = [part.limb for part in parts if part.kind == "column"]
    for limb in (limb for axis in (0, 1) for limb in stretches(placed.problem.region, axis)):
        rule = placed.code.cage_rules.most_steel(in_a_beam=limb.axis == 0)
        if rule is None or not (limb.is_long or limb in beams or limb in columns or limb.axis):
            continue
        count = min(int(limb.length // _SECTION_SPACING) + 1, _MOST_SECTIONS)
        places = limb.start + limb.length * (np.arange(count) + 0.5) / count
        share, along = max((steel_share(placed, limb, along), along) for along in places.tolist())
        where = place(limb.section_at(along).mean(axis=0))
        formula = f"{rule.formula}; the section near {where} has {100 * share:.2f} %"
        remedy = "Deepen or thicken the member there, or use fewer bars." if share > rule.value else ""
        values = 100 * share, 100 * rule.value, "%", formula, remedy
        checks.append(Check("Cage", CheckKind.MOST_STEEL, "Most steel", rule.clause, *values, verified=rule.verified))
    if checks:
        yield max(checks, key=lambda check: check.utilisation)


def steel_share(placed: PlacedBars, limb: Limb, along: float) -> float:
    """Of a section's concrete; in a level limb, for the steel of its fuller half. A tip counts as the mean depth."""
    half, middle = limb.depth_at(along) / 2, limb.section_at(along).mean(axis=0)
    found, offsets, depths = placed.legs.at(middle, limb.direction)
    legs = placed.legs.running(limb.direction).legs[found]
    inside = np.flatnonzero(np.abs(offsets) < half)
    inside = inside[np.argsort(-placed.legs.areas[legs[inside]], kind="stable")]
    offsets, depths, legs = offsets[inside], depths[inside], legs[inside]
    radii = placed.legs.diameters[legs] / 2
    # Of bars that touch, only the first counts. Those at one very place are known without comparing every pair.
    _, firsts = np.unique(np.column_stack([offsets, depths]).round(), axis=0, return_index=True)
    firsts.sort()
    offsets, depths, legs, radii = offsets[firsts], depths[firsts], legs[firsts], radii[firsts]
    centres = shapely.points(offsets, depths)
    later, earlier = shapely.STRtree(centres).query(
        centres, predicate="dwithin", distance=2 * _LAPPED * radii.max(initial=0)
    )
    apart = np.hypot(offsets[later] - offsets[earlier], depths[later] - depths[earlier])
    areas = placed.legs.areas[legs].copy()
    areas[later[(later > earlier) & (apart < _LAPPED * (radii[later] + radii[earlier]))]] = 0.0
    steel = areas.sum() if limb.axis else max(areas[offsets < 0].sum(), areas[offsets >= 0].sum())
    return float(steel / (max(2 * half, limb.mean_depth / 2) * placed.member.region.thickness_at(middle)))
