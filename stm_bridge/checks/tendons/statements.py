"""What a design with tendons must say besides its checks."""

from collections.abc import Callable, Iterator, Sequence

import shapely

from ...codes.interface import Code
from ...loads.placing import ON_THE_EDGE_MM
from ...loads.tendons.actions import named
from ...loads.tendons.course import is_curved
from ...model.actions import LoadCase
from ...model.notes import Note
from ...model.problem import Problem
from ...model.tendons import Tendon


def notes(problem: Problem, cases: Sequence[LoadCase], code: Code) -> Iterator[Note]:
    """The tendons that the bars rely on, and each state of them that no case stands for."""
    tendons, at_an_anchor = named(problem), code.anchor_zone_factor().value

    def those(holds: Callable[[Tendon], object]) -> str:
        return ", ".join(tendon.name for tendon in tendons if holds(tendon))

    yield from map(_relied_on, tendons)
    if names := those(lambda t: not t.losses):
        yield Note("assumption", f"No losses are given for {names}: the whole force is taken to last.", prominent=True)
    if names := those(lambda t: not t.friction):
        yield Note("assumption", f"No friction is given for {names}: the force is the same all along.")
    if names := those(lambda t: not t.transfer):
        yield _warning(
            f"No case is named under transfer for {names}: stressing, with the full force, is not designed for."
        )
    if names := those(lambda t: t.transfer and max(t.factor_in(case.name) for case in cases) < at_an_anchor):
        yield _warning(
            f"The anchorage zones of {names} are designed for less than {at_an_anchor:g} times the force at the jack, "
            "which codes ask for: give the case of stressing that under factors."
        )
    if problem.checks.service_share and those(lambda t: t.bonded):
        yield Note("assumption", "With checks in service, bars carry the whole of each tie: tendons are a load alone.")


def _warning(text: str) -> Note:
    return Note("warning", text, prominent=True)


def _relied_on(tendon: Tendon) -> Note:
    points = ", ".join(f"({x:.0f}, {y:.0f}) mm" for x, y in tendon.profile)
    text = (
        f"The bars rely on the {'grouted' if tendon.bonded else 'unbonded'} tendon {tendon.name}, of "
        f"{tendon.area:.0f} mm² jacked to {tendon.force:.0f} kN, {'curved' if is_curved(tendon) else 'straight'} "
        f"through {points}."
    )
    return Note("info", text, prominent=True)


def not_checked(problem: Problem) -> Iterator[str]:
    """What the engineer has still to look at."""
    tendons = named(problem)
    yield "The size of the losses from draw-in, elastic shortening, creep, shrinkage and relaxation: it is as given."
    yield "The concrete's strength at stressing: every case has the full strength."
    yield "The spiral or links behind each anchor plate, which its maker's approval sets."
    if names := ", ".join(tendon.name for tendon in tendons if _is_anchored_within(tendon, problem)):
        yield f"Bars that tie back the anchors of {names} within the concrete, against cracking behind them."
    beside = "outside the webs of B-regions" if problem.beam else "in struts and nodes"
    yield f"The concrete that ducts take away {beside}, and clashes between ducts and bars."
    yield "The ducts' spacing and least radius, and the pressure of a duct on the concrete at a bend."
    yield "Decompression and concrete stresses in service, and the least bonded steel against brittle failure."
    if names := ", ".join(tendon.name for tendon in tendons if not tendon.duct):
        yield f"The ducts of {names}: give duct, for their cover and their share of the web."


def _is_anchored_within(tendon: Tendon, problem: Problem) -> bool:
    anchors = shapely.points([tendon.profile[0], tendon.profile[-1]])
    return bool((shapely.distance(anchors, problem.region.polygon.boundary) > ON_THE_EDGE_MM).any())
