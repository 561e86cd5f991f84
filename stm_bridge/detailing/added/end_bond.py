"""What the checks are likely to find at one end of a run's bars, before those are placed."""

import math
from collections.abc import Callable

from ...rebar.development import Anchorage, BondSetting
from ...rebar.endings import Ending, lead_share
from ...rebar.sections import BONDED
from ..shapes import round_down, round_up
from .runs import Pull, TieRun
from .tie_bars import Bars

# Ends are chosen for a little more than their stress, as the bars' real surroundings are not yet known.
_MARGIN = 1.03
# A straight end that has the room is made long enough for this many times its stress.
_AMPLE_MARGIN = 1.15
_MANDREL_STEP = 50.0
# In mm: some other bar is likely to lie this near.
_LIKELY_PITCH = 80.0


class EndBond:
    """At the start (`which` 0) or the end of a run. `rooms` are how far out each row has its cover."""

    def __init__(self, run: TieRun, bars: Bars, which: int) -> None:
        self.run, self.bars, self.size, self.site, self.pulls = run, bars, bars.size, run.site, run.pulls[which]
        self.sense, self.outward = 2 * which - 1, (2 * which - 1) * run.direction
        inside = self.site.inside_shell(bars.size)
        self.rooms = [inside.reach(run.point_at(0, offset), self.outward)[1] for offset in bars.offsets]

    def _stress(self, pull: Pull) -> float:
        if pull.end.in_full:
            return self.site.development.full_stress
        return min(self.site.development.full_stress, _MARGIN * 1000 * pull.force / self.bars.area)

    def _surroundings(self, pull: Pull) -> tuple[bool, float]:
        """The worst bond and side cover of the outer rows."""
        length = max(1.0, min((min(self.rooms) - pull.edge) / 2, BONDED * self.size.diameter))
        places = [
            self.site.placed.surroundings(self.run.point_at(self.sense * pull.edge, offset), self.outward, length)
            for offset in {self.bars.offsets[0], self.bars.offsets[-1]}
        ]
        return all(good for good, _ in places), min(distance for _, distance in places)

    def _setting(self, pull: Pull, ending: Ending, available: float, holds_bar: bool) -> BondSetting:
        """What the checks are likely to find, with the bars evenly spread through the thickness."""
        site, bars, diameter = self.site, self.bars, self.size.diameter
        good, to_edge = self._surroundings(pull)
        in_plane = ending.form == "bend" and not ending.across
        to_face = self.run.outermost(self.size, bent_in_plane=in_plane, headed=ending.form == "head")
        lane_pitch = (site.thickness - 2 * to_face) / (bars.lanes - 1) if bars.lanes > 1 else site.thickness
        pitch = (
            bars.offsets[1] - bars.offsets[0] if len(bars.offsets) > 1 else site.mesh_along(self.run.direction).spacing
        )
        half_spacing = (pitch if ending.across else lane_pitch) / 2
        gap = max(site.gap(self.size), min(pitch, lane_pitch, _LIKELY_PITCH) - diameter)
        # An end that must hold in full holds nothing if a later bar comes closer than was thought.
        gap = site.gap(self.size) if pull.end.in_full and ending.form == "straight" else gap
        cover, side_cover = min(to_edge, to_face) - diameter / 2, (to_edge if ending.across else to_face) - diameter / 2
        pressure = pull.end.pressure * min(1.0, pull.end.bearing / max(available, 1.0))
        nested = len(bars.offsets) if in_plane else 1
        covers = to_edge - diameter / 2, to_face - diameter / 2
        unlinked = site.code.cage_rules.hook_link_spacing(self.size, covers) is not None
        flags = holds_bar, pull.end.cut, bool(pull.end.in_full), unlinked
        return BondSetting(good, cover, side_cover, gap, half_spacing, pressure, nested, *flags)

    def anchorages(self, ending: Ending, straight_to: float, holds_bar: bool = False) -> list[Anchorage]:
        """For each pull, with the straight part ending at a distance."""
        return [
            self.site.development.anchorage(
                ending,
                straight_to - pull.edge,
                self._setting(pull, ending, straight_to - pull.edge + ending.beyond, holds_bar),
                self._stress(pull),
            )
            for pull in self.pulls
        ]

    def safe_length(self, pull: Pull) -> float:
        """A straight anchorage that no bar added later can spoil."""
        development = self.site.development
        setting = self.site.placed.crowded(self.size, good_bond=self._surroundings(pull)[0], lapped=pull.end.cut)
        stress = min(development.full_stress, _AMPLE_MARGIN * self._stress(pull))
        return development.length(Ending(self.size), "straight", setting, stress).value + 5

    def least_mandrel(
        self, largest: float, needs: Callable[[float], list[Anchorage]], ample: float = 0.0
    ) -> tuple[float, bool]:
        """The least mandrel up to `largest` on which a bend holds, or the largest tried.

        Up to `ample`, it also bears the whole force, with the bends of the next tie's bars close beside it.
        """
        mandrel, half = self.site.mandrel(self.size), self.size.diameter / 2
        if ample:
            force, cover = self._stress(self.pulls[0]) * self.size.area / 1000, self.site.core(self.size) - half
            whole = self.site.code.mandrel_for_force(self.size, force, half_spacing=half, side_cover=cover).value
            mandrel = max(mandrel, min(round_up(whole, _MANDREL_STEP), round_down(min(largest, ample), _MANDREL_STEP)))
        while True:
            ways = needs(mandrel)
            if all(way.holds for way in ways):
                return mandrel, True
            needed = max((way.mandrel.value for way in ways if way.mandrel and not way.holds), default=0.0)
            larger = min(round_up(needed, _MANDREL_STEP), round_down(largest, 10))
            if larger <= mandrel:
                return mandrel, False
            mandrel = larger

    def largest_mandrel(self, corner: float, angle: float, *, in_plane: bool) -> float:
        """For a bend that leaves the bar running with the tie up to the edge of each nodal zone."""
        set_back = math.tan(angle / 2)
        past_lead = max(set_back - lead_share(angle), 1e-6)
        radii = (
            min(
                (corner - pull.straight_to(bent_in_plane=in_plane) - 2) / set_back, (corner - pull.edge - 3) / past_lead
            )
            for pull in self.pulls
        )
        return 2 * min(radii) - self.size.diameter
