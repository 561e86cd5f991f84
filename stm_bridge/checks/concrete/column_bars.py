"""Bars in compression, which add to the struts and nodes of a column: its links hold them."""

import math
from dataclasses import replace
from functools import cached_property

import shapely

from ...geometry.limbs import Limb
from ...geometry.plane import UP, component
from ...model.check_kinds import CheckKind
from ...model.checks import Check, SteelDemand
from ...model.quantities import Floats
from ...model.region import rings
from ...rebar.parts import parts_of
from ...truss.sizing.joints import Joint, Model

# Plumb bars serve a force that leans from them by up to this.
_ALONG_THE_BARS = math.cos(math.radians(25))
# Shares of the section: the steel is counted in these steps, up to an amount that leaves room for laps.
_STEP, _MOST = 0.001, 0.03
_OF_STRESS = (CheckKind.STRUT, CheckKind.STRUT_FIT, CheckKind.NODE, CheckKind.BEARING)


class ColumnBars:
    """It raises the limits that concrete alone fails, and keeps the steel that each column then needs."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._needs: dict[Limb, tuple[float, Check]] = {}

    @cached_property
    def _columns(self) -> dict[Limb, shapely.Polygon]:
        """Each with where its bars are: they run on for its width into a joint that is as thick as it is."""
        region, found = self.model.problem.region, {}
        # One that the engineer names as something else has no links to hold them.
        as_named = parts_of(region, (), self.model.problem.cage.zones)
        for limb in (part.limb for part in parts_of(region) if part.kind == "column" and part in as_named):
            below, above = (limb.mean_depth * (end == "joined") for end in limb.ends)
            (_, left, right), (_, top_left, top_right) = limb.sections[0], limb.sections[-1]
            joints = [shapely.box(left, limb.start - below, right, limb.start)] * bool(below)
            joints += [shapely.box(top_left, limb.end, top_right, limb.end + above)] * bool(above)
            as_thick = [piece.shape for piece in region.pieces if piece.thickness >= self._thickness(limb)]
            found[limb] = shapely.union_all([limb.polygon, *joints]) & shapely.union_all(as_thick)
        return found

    def _thickness(self, limb: Limb) -> float:
        return float(self.model.problem.region.thickness_at(limb.polygon.centroid.coords[0]))

    def credited(self, check: Check, direction: Floats, *joints: Joint) -> Check:
        """The check of a stress along `direction`, at or between joints. Under a bearing, bars have no length."""
        cosine = abs(component(direction, UP))
        if check.passes or check.kind not in _OF_STRESS or cosine < _ALONG_THE_BARS or any(j.plates for j in joints):
            return check
        points = shapely.points([joint.at for joint in joints])
        holding = {limb: shapely.dwithin(shape, points, 1.0) for limb, shape in self._columns.items()}
        bars = self.model.code.compression_bar_stress()
        gain = bars.value * cosine**2 - check.limit
        ratio = _STEP * (1 + math.floor((check.demand - check.limit) / gain / _STEP))
        if ratio > _MOST or not all(any(holds[k] for holds in holding.values()) for k in range(len(joints))):
            return check
        limit = check.limit + ratio * gain
        formula = (
            f"{check.formula}; with {100 * ratio:.1f} % of column bars at {bars.value * cosine**2:.0f} MPa in place of"
            f" concrete, {limit:.2f} MPa"
        )
        for limb in (limb for limb, holds in holding.items() if holds.any()):
            self._needs[limb] = max(self._needs.get(limb, (0.0, check)), (ratio, check), key=lambda need: need[0])
        clause, verified = f"{check.clause}; {bars.clause}", check.verified and bars.verified
        return replace(check, clause=clause, limit=limit, formula=formula, remedy="", verified=verified, advice=True)

    def demands(self) -> list[SteelDemand]:
        """For all that has been credited, evenly over each column."""
        found, rule = [], self.model.code.compression_bar_stress()
        for limb, (ratio, check) in self._needs.items():
            thickness = self._thickness(limb)
            formula = f"{100 * ratio:.1f} % of {thickness:.0f} mm, for {check.subject}; {rule.formula}"
            zone, area = rings(limb.polygon)[0], ratio * thickness * 1e3
            found.append(SteelDemand(check.subject, CheckKind.COLUMN_BARS, rule.clause, zone, 90.0, area, formula))
        return found
