"""A sized truss for each load case: the case with the most tension leads, and the others follow its tie lines."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from ..codes.interface import Code, StrutState
from ..errors import NoModelError
from ..model.actions import LoadCase
from ..model.attempts import Effort
from ..model.design import Alternative, BuiltModels
from ..model.problem import Problem
from ..model.truss import Sketch, Truss
from ..progress import Progress, quiet
from ..truss.fit import fit
from .advice import earlier_note, no_model_reason, option_notes, shortfall_note
from .alternatives import other_layouts
from .earlier import net_of
from .mending import Candidate, Mender
from .mirroring import mirror_image
from .outline import SearchOutline
from .placement import SearchFrame
from .repeating import PATTERN_NOTE, repeated
from .search import Search
from .site import SearchSite

_TRIES, _TRIES_FOLLOWING = 8, 2
_FIRST_EFFORT = Effort()
# Steps within the one search, which alter nothing of the problem: how often it may take finer pieces of the loads.
_REFININGS = 2
# In degrees: struts that a code may soften for their angle to a tie, and those that are tried when they crush.
_FLAT, _STEEP = 25.0, 36.0
# The cases that follow share this many times the work of the one that leads; up to this many are searched in full.
_WORK_FOLLOWING, _SEARCHED_IN_FULL = 2.5, 3
_LEAST_WORK_LEADING = 3000
# Of the loads: a net of gathered loads is not worth refitting to loads that differ by more.
_MOST_UNLIKE = 0.4
# A net refitted to other loads is kept where it is no more than this much worse than it was.
_STILL_GOOD, _WORK_REFITTING = 0.25, 250


def build(
    load_cases: Sequence[LoadCase],
    problem: Problem,
    code: Code,
    effort: Effort = _FIRST_EFFORT,
    progress: Progress = quiet,
) -> BuiltModels:
    """The best model found for each case, whether or not it passes; NoModelError where none balances."""
    trusses = {case.name: truss for case in load_cases if (truss := repeated(case, problem, code, effort, progress))}
    others = [case for case in load_cases if case.name not in trusses]
    found = _searched(others, problem, code, effort, progress) if others else BuiltModels(())
    notes = (*found.notes, PATTERN_NOTE) if trusses else found.notes
    trusses |= {truss.case: truss for truss in found.trusses}
    return replace(found, trusses=tuple(trusses[case.name] for case in load_cases), notes=notes)


def _searched(
    load_cases: Sequence[LoadCase], problem: Problem, code: Code, effort: Effort, progress: Progress
) -> BuiltModels:
    """With the other layouts that are asked for."""
    builder = _Builder(load_cases, problem, code, effort, progress)
    layouts, number = [builder.with_followers(builder.leader)], problem.layout.choose
    notes = list(earlier_note(builder.kept, builder.changed, problem))
    layouts += sorted(map(builder.with_followers, other_layouts(builder.lead, builder.leader)), key=builder.energy_of)
    if number < len(layouts):
        layouts[0], layouts[number] = layouts[number], layouts[0]
    chosen, *others = layouts
    alternatives = tuple(Alternative(_trusses(each), builder.energy_of(each)) for each in others)
    worst = max(range(len(chosen)), key=lambda i: chosen[i].failures[0].utilisation if chosen[i].failures else 0)
    notes += [*shortfall_note(chosen[worst], load_cases[worst]), *option_notes(chosen, alternatives, problem)]
    return BuiltModels(_trusses(chosen), alternatives, tuple(notes))


class _Builder:
    """Holds what the cases share, and the search of the case that leads."""

    def __init__(
        self, cases: Sequence[LoadCase], problem: Problem, code: Code, effort: Effort, progress: Progress
    ) -> None:
        self.cases, self.problem, self.code, self.progress = cases, problem, code, progress
        self.thoroughness = min(1.0, _SEARCHED_IN_FULL / len(cases))
        placement = SearchFrame.of(problem.region, cases)
        outline = SearchOutline.of(problem.region, placement)
        self.sites = [SearchSite.of(case, problem, code, placement, outline, effort, progress) for case in cases]
        # To three digits, so that rounding does not choose between cases that mirror each other.
        self.order = sorted(range(len(cases)), key=lambda i: -float(f"{self.sites[i].tension:.3g}"))
        self.kept, self.changed = list[str](), list[str]()
        first = Mender(Search(self.sites[self.order[0]].leading()), cases[self.order[0]], problem, code)
        if as_before := self._as_before(first, self.problem.earlier[:1]):
            self.lead, self.leader = as_before
        else:
            first.search.afresh()
            self.lead, self.leader = self._refined(first, first.best(_TRIES))
        self.work = _WORK_FOLLOWING * max(self.lead.search.shaper.work, _LEAST_WORK_LEADING) / max(len(cases) - 1, 1)

    def _as_before(self, mender: Mender, otherwise: Sequence[Sketch] = ()) -> tuple[Mender, Candidate] | None:
        """The earlier design's model of this case, or else another, fitted to the loads; None unless that passes."""
        name, site = mender.case.name, mender.search.site.with_diagonals()
        sketch = next(chain((each for each in self.problem.earlier if each.case in (name, None)), otherwise), None)
        if sketch is None:
            return None
        if net := net_of(sketch, site):
            mender = replace(mender, search=Search(replace(site.sharing([net]), simplicity=0.0, keeps_members=True)))
            mender.search.adapting(net)
            if (best := mender.best(1)) and not best.failures:
                self.kept.append(name)
                return mender, best
        self.changed.append(name)
        return None

    def with_followers(self, leader: Candidate) -> list[Candidate]:
        """A model for every case, in the order of the cases."""
        done = {self.order[0]: leader}
        for index in self.order[1:]:
            self.progress(f"Building the model of case {self.cases[index].name} ({len(done) + 1} of {len(self.order)})")
            mender = Mender(Search(self.sites[index]), self.cases[index], self.problem, self.code)
            as_before = self._as_before(mender) if leader is self.leader else None
            done[index] = as_before[1] if as_before else self._mirrored(index, done) or self._follower(index, done)
        return [done[index] for index in range(len(done))]

    def _mirrored(self, index: int, done: dict[int, Candidate]) -> Candidate | None:
        """The mirror image of another case's model, where the loads mirror that case's and it is as sound."""
        site = self.sites[index].with_diagonals()
        mender = Mender(Search(site), self.cases[index], self.problem, self.code)
        for other, model in done.items():
            if not len(site.mirrors) and (net := mirror_image(model.shaped.net, self.sites[other], site)):
                image = mender.as_it_stands(replace(model.shaped, net=net), has_levers=model.has_levers)
                if image and len(image.failures) <= len(model.failures):
                    return image
        return None

    def _follower(self, index: int, done: dict[int, Candidate]) -> Candidate:
        """The cheapest way that gives a sound model: a like case's net refitted, one new start, or a full search."""
        site, leader = self.sites[index].sharing([each.shaped.net for each in done.values()]), done[self.order[0]]
        while site.refinings < self.lead.search.site.refinings:
            site = site.refined()
        mender = Mender(Search(site), self.cases[index], self.problem, self.code)
        is_one_of_many = len(self.cases) > _SEARCHED_IN_FULL and not site.has_storeys
        most_unlike = _MOST_UNLIKE if site.has_storeys else np.inf
        unlike = {other: site.bearings.difference(self.sites[other].bearings) for other in done}
        donor = done[min(unlike, key=lambda other: unlike[other])] if min(unlike.values()) < most_unlike else None
        best = None

        def is_sound(limit: float) -> bool:
            allowed = len(leader.failures)
            return bool(best and best.shaped.merit < limit and len(best.failures) <= allowed and not best.shaped.faulty)

        if donor:
            mender.search.refitting(
                donor.shaped.net, self.lead.search.shaper.yardstick, min(self.work / 4, _WORK_REFITTING)
            )
            best = mender.best(1)
        if not (donor and is_sound(donor.shaped.merit + _STILL_GOOD)):
            mender = replace(mender, search=Search(site))
            if is_one_of_many:
                mender.search.through(leader.shaped.net.xy, self.work)
                best = _better(best, mender.best(_TRIES_FOLLOWING))
            if not is_one_of_many or not is_sound(np.inf):
                mender.search.afresh(self.thoroughness)
                best = _better(best, mender.best(_TRIES))
        return self._refined(mender, best)[1]

    def _refined(self, mender: Mender, best: Candidate | None) -> tuple[Mender, Candidate]:
        """The best model and its search, after searching again for as long as the last resorts may help."""
        search = mender.search
        while site := _last_resort(search.site, best, self.code):
            search = Search(site, search.shaper.yardstick)
            search.afresh(self.thoroughness)
            finer = replace(mender, search=search)
            if (better := _better(best, finer.best(_TRIES))) is not best:
                mender, best = finer, better
        if best is None:
            raise NoModelError(no_model_reason(mender.search.site, mender.case, self.problem))
        return mender, best

    def energy_of(self, layout: Sequence[Candidate]) -> float:
        """The sum of force x length x strain, by which alternatives are ranked."""
        return sum(fit(*pair, self.problem).strain_energy for pair in zip(_trusses(layout), self.cases, strict=True))


def _last_resort(site: SearchSite, best: Candidate | None, code: Code) -> SearchSite | None:
    """More loaded nodes while they are too few; steeper struts where the code softens flat ones; or diagonal ties."""
    if (best is None or best.is_too_coarse) and site.refinings < _REFININGS:
        return site.refined()
    flat, steep = (code.strut_stress(StrutState(cracked=True, angle=angle)).value for angle in (_FLAT, _STEEP))
    if best and best.is_crushed and flat < steep and site.least_angle < np.radians(_STEEP):
        return replace(site, least_angle=float(np.radians(_STEEP)))
    is_stuck = best is None or (best.failures and (best.shaped.faulty or not best.is_crushed))
    return site.with_diagonals() if is_stuck and site.ties.spare_diagonals else None


def _trusses(layout: Sequence[Candidate]) -> tuple[Truss, ...]:
    return tuple(candidate.truss for candidate in layout)


def _better(first: Candidate | None, second: Candidate | None) -> Candidate | None:
    return min((each for each in (first, second) if each), key=lambda each: each.score, default=None)
