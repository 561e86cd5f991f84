"""Showing that a load is carried, and finding the load at which a plate collapses."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from .equilibrium import USUAL_GAP, PlateState, loosened, settled, unloaded
from .newton import LoadedPlate

Ending = Literal["carried", "peak", "plateau", "rupture", "not converged"]

_STEPS_TO_CARRY, _STEPS_A_STAGE, _MOST_STAGES = 40, 30, 40
# The displacement grows by this ratio from stage to stage, and by no less than the other near a peak.
_GROWTH, _LEAST_GROWTH = 1.6, 1.02
# Until the concrete is at its strength or a bar has this strain, the growth may be as great as this.
_YIELD_STRAIN, _GREATEST_GROWTH = 0.002, 4.0
# The collapse load is found to about this share.
_PRECISION = 0.005
# A load that grows this slowly with the displacement, on logarithmic scales, has all but reached its peak.
_FLAT = 0.05
# While the concrete goes on softening, a load that has fallen by this share will not recover.
_FALL = 0.02
# Concrete is kept a little under its strength, and has reached it from this use.
_CRUSHING = 0.98
# At this opening strain, any bar that has not broken is slipping or lies elsewhere.
_WIDE_OPEN = 0.5
# The first stage has the displacement at which an uncracked plate would use this share of its strength.
_FIRST_USE = 0.5


@dataclass(frozen=True, eq=False)
class Reached:
    """The greatest load `factor` that was proven, its `state` if any, and why the search ended.

    Where it collapses, `mechanism` has two states on the way, the second displaced further than the first.
    """

    factor: float
    ending: Ending
    state: PlateState | None = None
    mechanism: tuple[PlateState, PlateState] | None = None

    @property
    def is_collapse(self) -> bool:
        return self.ending not in ("carried", "not converged")


def _no_tick() -> None:
    """Tell nobody."""


def carry(model: LoadedPlate, progress: Callable[[], object] = _no_tick, *, gap: float = USUAL_GAP) -> Reached:
    """Show that the loads are carried; where they are not, find what is. `progress` is called at every step."""
    state = settled(unloaded(model), progress, steps=_STEPS_TO_CARRY, gap=gap)
    if state.proven >= 1 - 1e-9:
        return Reached(1.0, "carried", state)
    return _pushed(_first_stage(model, progress), progress, enough=1.0)


def carry_easily(model: LoadedPlate, factor: float, progress: Callable[[], object] = _no_tick) -> PlateState | None:
    """The state under `factor` times the loads, if one is found with no search."""
    state = settled(unloaded(model), progress, steps=_STEPS_TO_CARRY, factor=factor)
    return state if state.proven >= factor * (1 - 1e-9) else None


def collapse(model: LoadedPlate, progress: Callable[[], object] = _no_tick, start: PlateState | None = None) -> Reached:
    """Find the greatest factor on the loads, from a state of this model that is known to be carried, if any."""
    if start and model.held.any():
        # What is held may have displaced the plate against its loads.
        start = replace(start, origin=float(model.loads @ (start.iterate.displacement - model.elastic())))
    return _pushed(start or _first_stage(model, progress), progress, enough=math.inf)


def _first_stage(model: LoadedPlate, tick: Callable[[], object]) -> PlateState:
    elastic = model.elastic()
    points = model.sets[0]
    use = np.abs(points.strains(elastic) / points.compliance).sum(axis=0).max()
    return settled(unloaded(model), tick, steps=_STEPS_TO_CARRY, work=float(model.loads @ elastic * _FIRST_USE / use))


def _pushed(first: PlateState, tick: Callable[[], object], *, enough: float) -> Reached:
    """The displacement is raised in stages until the load falls; then stages are put in on both sides of the top."""
    if first.proven <= 0:
        return Reached(0.0, "not converged")
    stages, best = [first], first
    searched: set[PlateState] = set()
    for _ in range(_MOST_STAGES):
        if best.proven >= enough:
            return Reached(enough, "carried", best)
        top = next((k for k, (a, b) in enumerate(pairwise(stages)) if _ending(a, b)), len(stages) - 1)
        if top == len(stages) - 1:
            if top and _is_level(stages[top - 1], stages[top]):
                return Reached(best.proven, "plateau", best, (stages[top - 1], stages[top]))
            place, growth = top, _onwards(stages[top])
        else:
            place, gain = _most_to_gain(stages, top, searched)
            if gain < _PRECISION:
                return _concluded(stages, top, best)
            growth = math.sqrt(stages[place + 1].work / stages[place].work)
        start = stages[place]
        work, floor = growth * start.work, start.iterate.factor
        state = settled(
            loosened(start, growth), tick, steps=_STEPS_A_STAGE, work=work, give_up_under=(1 - _FALL) * floor
        )
        # A stage that did not converge is passed over, where the one after it did.
        if _is_settled(state) or place + 1 == len(stages) or not _is_settled(stages[place + 1]):
            stages.insert(place + 1, state)
        else:
            searched.add(start)
        best = max(best, state, key=lambda each: each.proven)
    return Reached(best.proven, "not converged", best)


def _concluded(stages: list[PlateState], top: int, best: PlateState) -> Reached:
    """It is a collapse if a stage past the top shows one, or if the load had all but stopped rising.

    So it is where the concrete is at its strength, and is overstressed by the least further displacement.
    """
    before = stages[max(top - 1, 0)]
    for later in stages[top + 1 :]:
        if (ending := _ending(stages[top], later)) in ("peak", "rupture"):
            return Reached(best.proven, ending, best, (before, later))
    if top and _slope(before, stages[top]) < _FLAT:
        return Reached(best.proven, "plateau", best, (before, stages[top]))
    is_next_to_it = stages[top + 1].work <= _LEAST_GROWTH * stages[top].work
    if top and is_next_to_it and stages[top].use.max() > _CRUSHING and stages[top + 1].use.max() > 1:
        return Reached(best.proven, "peak", best, (before, stages[top]))
    return Reached(best.proven, "not converged", best)


def _is_level(before: PlateState, after: PlateState) -> bool:
    """Whether the load will rise no further. Bars that harden raise it slowly at first, but until they break."""
    may_harden = after.model.fibres.is_hardening.any() and after.opening.max() < _WIDE_OPEN
    return not may_harden and _slope(before, after) * math.log(_GROWTH) < _PRECISION


def _is_settled(stage: PlateState) -> bool:
    return stage.is_balanced and bool(stage.use.max() <= 1)


def _onwards(stage: PlateState) -> float:
    use = max(
        stage.use.max(),
        (stage.fibre_strain * np.isfinite(stage.model.fibres.strain_limit)).max(initial=0) / _YIELD_STRAIN,
    )
    return float(np.clip(1 / use, _GROWTH, _GREATEST_GROWTH))


def _ending(before: PlateState, after: PlateState) -> Ending | None:
    """Why no stage can follow these two, if none can."""
    if after.is_near and after.iterate.factor < before.iterate.factor:
        return "peak"
    if not _is_settled(after):
        return "not converged"
    return "rupture" if after.rupture.max(initial=0) > 1 else None


def _slope(before: PlateState, after: PlateState) -> float:
    """Of the load against the displacement, both on logarithmic scales."""
    return math.log(max(after.iterate.factor / before.iterate.factor, 1e-9)) / math.log(after.work / before.work)


def _most_to_gain(stages: list[PlateState], top: int, searched: set[PlateState]) -> tuple[int, float]:
    """The stage after which the load may most exceed that at the `top`, and by what share.

    The curve is concave, so between two stages it lies under the chords that lead to them from either side.
    """
    gains = {}
    for place, (first, second) in enumerate(pairwise(stages[: top + 2])):
        width = math.log(second.work / first.work)
        rise = _slope(stages[place - 1], first) if place else 1.0
        fall = min((_slope(second, later) for later in stages[place + 2 :] if later.is_near), default=rise)
        if width <= math.log(_LEAST_GROWTH) or first in searched:
            gains[place] = 0.0
        elif _ending(first, second) == "not converged" and rise >= _FLAT:
            # Such a stage tells nothing of the curve, so a nearer one is tried until the curve is flat.
            gains[place] = 1.0
        else:
            meets = (_slope(first, second) - fall) / (rise - fall) if fall < rise and second.is_near else 1.0
            under = math.log(stages[top].iterate.factor / first.iterate.factor)
            gains[place] = rise * width * min(1.0, max(0.0, meets)) - under
    return max(gains.items(), key=lambda pair: pair[1])
