"""Strength in the loop: nets are sized and checked, and given more room where they fail, until one passes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..checks.concrete.review import ConcreteReview
from ..checks.statics.load_checks import load_checks
from ..codes.interface import Code
from ..geometry.surroundings import Surroundings
from ..model.actions import LoadCase
from ..model.check_kinds import CheckKind
from ..model.checks import Check
from ..model.problem import Problem
from ..model.quantities import Floats
from ..model.truss import Truss
from ..truss.sizing.sized import Sized
from .finishing import exact_truss
from .search import Search
from .shaping import Shaped, Shaper
from .site import SearchSite

_POLISH = (0.02, 0.01, 0.004, 0.001)
_WIDENING = (0.04, 0.03, *_POLISH)
_WIDENINGS = 4
# The checks of a strut's concrete, and all those that more room round a node or a strut can mend.
_OF_STRUTS = (CheckKind.NODE, CheckKind.STRUT, CheckKind.STRUT_FIT)
_WANT_ROOM = (*_OF_STRUTS, CheckKind.TIE_POSITION)
_TOO_FEW_NODES = (CheckKind.LOAD_POSITION, CheckKind.GATHERED_LOADS, CheckKind.LOAD_PATH)
# For failing at all; for the worst check's excess over 1; and for every check's. Then the cap on an excess.
_FAILURE_FINE, _EXCESS_FINE, _FURTHER_FINE, _MOST_EXCESS = 1.0, 4.0, 0.2, 2.0
# The most by which widening is held to worsen a net's merit.
_WIDENING_COST = 0.1
# The room at a failure grows as this power of its utilisation, between two limits.
_GROWTH, _GROWTH_LIMITS = 1.5, (1.12, 1.6)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A sized truss in exact equilibrium, the net that it came from, and the checks that it fails, worst first."""

    truss: Truss
    shaped: Shaped
    failures: tuple[Check, ...]
    least_angle: float
    has_levers: bool

    @property
    def score(self) -> float:
        """Lower is better: any that passes is preferred to a somewhat better net that fails."""
        excess = [min(check.utilisation - 1, _MOST_EXCESS) for check in self.failures]
        fine = _FAILURE_FINE + _EXCESS_FINE * excess[0] + _FURTHER_FINE * sum(excess) if excess else 0.0
        return self.shaped.merit + fine

    @property
    def is_too_coarse(self) -> bool:
        """Whether it fails because loads were gathered onto too few nodes."""
        return any(check.kind in _TOO_FEW_NODES for check in self.failures)

    @property
    def is_crushed(self) -> bool:
        """Whether a strut or a node fails."""
        return any(check.kind in _OF_STRUTS for check in self.failures)

    @property
    def loses_moment(self) -> bool:
        """Whether it fails because nodes stand off their loads' lines of action."""
        return any(check.kind == CheckKind.LOAD_POSITION for check in self.failures)


@dataclass(frozen=True, eq=False)
class Mender:
    """Turns the nets of one case's search into trusses."""

    search: Search
    case: LoadCase
    problem: Problem
    code: Code

    @cached_property
    def space(self) -> Surroundings:
        return Surroundings(self.problem.region)

    def best(self, tries: int) -> Candidate | None:
        """The best of the first few nets that can be made exact; the rest are not tried once they cannot win."""
        best = None
        for shaped in self.nets():
            if best and (tries <= 0 or shaped.merit >= best.score):
                break
            if candidate := self.mended(shaped):
                best, tries = min(best or candidate, candidate, key=lambda each: each.score), tries - 1
        return best

    def nets(self) -> Iterator[Shaped]:
        """All that the search met, best first, and each once."""
        seen: list[Shaped] = []
        for shaped in sorted(self.search.found + self.search.passed, key=lambda shaped: shaped.merit):
            if not any(shaped.net.resembles(old.net) for old in seen):
                seen.append(shaped)
                yield shaped

    def mended(self, shaped: Shaped) -> Candidate | None:
        """A net as a truss, with levers if it needs them, and widened where it fails for as long as that helps."""
        site = self.search.site
        best = latest = self._candidate(site, shaped, _POLISH)
        if best and best.loses_moment and site.bearings.is_glancing.any():
            levered = replace(site, has_levers=True)
            if (kept := self._candidate(levered, best.shaped, _WIDENING)) and not kept.loses_moment:
                site, best, latest = levered, kept, kept
        for _ in range(_WIDENINGS):
            if best is None or latest is None or not len(spots := _tight_spots(site, latest)):
                break
            site = replace(site, room=site.room.widened(spots))
            latest = self._candidate(site, latest.shaped, _WIDENING)
            if latest:
                # The room added is a means of passing, so what it could not get is no fault.
                merit = min(latest.shaped.merit, shaped.merit + _WIDENING_COST)
                latest = replace(latest, shaped=replace(latest.shaped, merit=merit))
                best = min(best, latest, key=lambda each: each.score)
        return best

    def _candidate(self, site: SearchSite, shaped: Shaped, reaches: tuple[float, ...]) -> Candidate | None:
        shaper = Shaper(site, self.search.shaper.yardstick)
        polished = shaper.settle(shaped.net, reaches)
        self.search.shaper.work += shaper.work
        if polished is None or site.ties.forbids(polished.net.tie_lines).any():
            return None
        return self._exact(site, polished)

    def as_it_stands(self, shaped: Shaped, *, has_levers: bool) -> Candidate | None:
        """A net that is already shaped for these loads, with no more change than exact balance needs."""
        return self._exact(replace(self.search.site, has_levers=has_levers), shaped)

    def _exact(self, site: SearchSite, polished: Shaped) -> Candidate | None:
        truss = exact_truss(site, polished.net, self.case, self.problem)
        if truss is None:
            return None
        sized = Sized(truss, self.case, self.problem, self.code, self.space)
        checks = (*ConcreteReview(sized).checks(), *load_checks(truss, self.case, self.problem))
        failures = sorted((check for check in checks if not check.passes), key=lambda check: -check.utilisation)
        angle = min(joint.angle for joint in sized.model.joints.values())
        return Candidate(sized.truss(), polished, tuple(failures), angle, site.has_levers)


def place_of(subject: str, truss: Truss) -> Floats | None:
    """A node's position, or a member's middle; None for a check of the whole model."""
    if subject in truss.node:
        return np.array(truss.node[subject].position)
    return next((np.mean(truss.ends(member), axis=0) for member in truss.members if member.id == subject), None)


def _tight_spots(site: SearchSite, candidate: Candidate) -> Floats:
    """Rows (x, y, factor on the room) for the worst failure of each node and member that wants room."""
    spots = {}
    for check in reversed(candidate.failures):
        place = place_of(check.subject, candidate.truss)
        if check.kind in _WANT_ROOM and place is not None:
            factor = np.clip(check.utilisation**_GROWTH, *_GROWTH_LIMITS)
            spots[check.subject] = (*site.placement.inward(place), round(float(factor), 2))
    return np.reshape(list(spots.values()), (-1, 3))
