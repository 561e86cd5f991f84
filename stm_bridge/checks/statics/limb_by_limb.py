"""That a plane truss has the true loads' forces and moment on every section, each limb judged by its own actions."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...codes.sources import STATICS
from ...geometry.limbs import Limb, limbs, stretches
from ...geometry.plane import Flags, lengths
from ...geometry.sections import StraightSections
from ...model.actions import LoadCase
from ...model.check_kinds import CheckKind
from ...model.checks import Check
from ...model.quantities import Floats, Indices
from ...model.region import Region
from ...model.truss import Truss
from ...truss.statics.outer_forces import lever_forces
from ...truss.statics.section_forces import SectionActions, section_actions

# The share of a limb's greatest action that a model may lack: the rounding of a hand calculation.
MATCH = 0.02
# Where a stress field proves the true loads, spread ones may be gathered. A cantilever's load at one node lacks 25 %.
_GATHERED = 0.3
# Or the bending stress left to it may be this much, in MPa: about what a base cage of 0.1 % in each face holds.
_LEFT_TO_THE_CAGE = 2.0
# A limb that is held at both ends yields there and in its span, and not as the cantilevers that statics alone shows.
_HELD_AT_BOTH_ENDS = 4.0
# In depths. An axial force counts as a moment at the edge of the kern, and any force does at this least arm.
_KERN, _LEAST_ARM = 1 / 6, 0.05
# In depths, from the middle: the centre of a stress block at the compressed face.
_BLOCK = 0.4
# Of the region's greatest force: a limb with less has only the rounding of the arithmetic.
_NOTHING = 1e-4
_BODY = -1
_MOVE = "Move the loaded nodes onto the lines of action of their forces, or add nodes there."


@dataclass(frozen=True, eq=False)
class _Measured:
    """The sections square to one axis, each with its `limb`: a place in `limbs`, or `_BODY` for all the rest."""

    actions: SectionActions
    limbs: Sequence[Limb]
    greatest_force: float

    @cached_property
    def limb(self) -> Indices:
        return _limbs_of(self.actions.sections, self.limbs)

    def greatest_in_limb(self, values: Floats) -> Floats:
        return np.asarray(np.where(self.limb[:, None] == self.limb, values, 0).max(axis=1), float)

    @cached_property
    def own_force(self) -> Floats:
        """For each section, the greatest force on its limb. The body has the region's, whichever way it is cut."""
        forces = np.maximum(lengths(self.actions.true), lengths(self.actions.model))
        return np.maximum(
            self.greatest_in_limb(forces), np.where(self.limb == _BODY, 1, _NOTHING) * self.greatest_force
        )

    @cached_property
    def own_moment(self) -> Floats:
        (normal, _, moment), depth = np.abs(self.actions.true.T), self.actions.sections.depth
        return np.maximum(self.greatest_in_limb(moment + _KERN * depth * normal), _LEAST_ARM * depth * self.own_force)

    def place(self, row: int) -> str:
        sections, index = self.actions.sections, self.limb[row]
        along, across = ("y", "x") if sections.axis else ("x", "y")
        line = f"{along} = {sections.position[row]:.0f} mm, {across} = {sections.low[row]:.0f} to"
        line += f" {sections.high[row]:.0f} mm"
        return f"at {line}" if index == _BODY else f"in the limb at {line}"


def limb_checks(truss: Truss, case: LoadCase, region: Region, *, with_field: bool) -> list[Check]:
    """The worst section for forces, for moments, and for bending and compression between the nodes.

    `with_field` says that a stress field will prove the true loads where they act. Without it the truss stands alone.
    """
    found, actions = limbs(region), [section_actions(truss, case, region, axis) for axis in (0, 1)]
    greatest = max(float(lengths(each.true).max()) for each in actions)
    levers = "".join(
        f"; moving its load to {near} is made up by {lengths(force):.1f} kN at {near} and at {far}, as a couple"
        for near, far, force in lever_forces(truss.nodes, case)
    )
    both = [_Measured(each, found, greatest) for each in actions] if greatest else []
    kinds: tuple[Iterable[Check], ...] = (
        map(_forces, both),
        (_moments(each, levers) for each in both),
        (c for each in both for c in _gathered(each, region, with_field)),
    )
    kinds += ((check for each in both for check in _compression(each, region, with_field)),)
    worst = (max(checks, key=lambda check: round(check.utilisation, 6), default=None) for checks in kinds)
    return [check for check in worst if check]


def bending_left_to_the_cage(sections: StraightSections, region: Region, found: Sequence[Limb]) -> Floats:
    """In kNm: what a model may leave out on each section, however small its limb's own moment.

    The concrete beside an opening is held at both ends, even where it is too stubby to be one of the limbs.
    """
    beside_an_opening = np.isfinite(sections.reach).any(axis=1)
    is_held = _are_held(sections, found) | (beside_an_opening & _are_held(sections, stretches(region, sections.axis)))
    stress = _LEFT_TO_THE_CAGE * np.where(is_held, _HELD_AT_BOTH_ENDS, 1)
    return np.asarray(stress * region.thickness_at(sections.in_own_axes(sections.middles)) * sections.depth**2 / 6e6)


def _are_held(sections: StraightSections, found: Sequence[Limb]) -> Flags:
    return np.isin(_limbs_of(sections, found), [i for i, limb in enumerate(found) if "free" not in limb.ends])


def _limbs_of(sections: StraightSections, found: Sequence[Limb]) -> Indices:
    numbers = np.full(len(sections.position), _BODY)
    for index, limb in enumerate(found):
        if limb.axis == sections.axis:
            (at, level), (stations, *sides) = sections.middles.T, np.transpose(limb.sections)
            low, high = (np.interp(at, stations, side) for side in sides)
            numbers[(limb.start < at) & (at < limb.end) & (low < level) & (level < high)] = index
    return numbers


def _forces(measured: _Measured) -> Check:
    lost = lengths(measured.actions.lost)
    row = _worst(lost, measured.own_force)
    own, title = float(measured.own_force[row]), "The model's forces on each section"
    formula = f"off by {lost[row]:.1f} kN {measured.place(row)}, against {100 * MATCH:g} % of {own:.1f} kN"
    return Check("model", CheckKind.LOAD_POSITION, title, STATICS, float(lost[row]), MATCH * own, "kN", formula, _MOVE)


def _moments(measured: _Measured, levers: str) -> Check:
    """More moment than the loads give is safe here, and is paid for on some other section if it is not."""
    model = measured.actions.model[:, 2] / 1e3
    wanted, own = model + measured.actions.lost[:, 2] / 1e3, measured.own_moment / 1e3
    short = np.maximum(np.abs(wanted) - np.maximum(np.sign(wanted) * model, 0), 0)
    row = _worst(short, own)
    formula = (
        f"the loads give {abs(wanted[row]):.1f} kNm {measured.place(row)}, and the model is short by"
        f" {short[row]:.1f} kNm, against {100 * MATCH:g} % of {own[row]:.1f} kNm{levers}"
    )
    values = float(short[row]), MATCH * float(own[row]), "kNm", formula, _MOVE
    return Check("model", CheckKind.LOAD_POSITION, "The model's moment on each section", STATICS, *values)


def _gathered(measured: _Measured, region: Region, with_field: bool) -> Iterator[Check]:
    """For each side, the moment about the other side's stress block: what ties must give, less what the model's do."""
    actions, depth, own = measured.actions, measured.actions.sections.depth, measured.own_moment / 1e3
    allowed, rule = MATCH * own, f"{100 * MATCH:g} % of {{own:.1f}} kNm, as no stress field covers it"
    if with_field:
        allowed = np.maximum(_GATHERED * own, bending_left_to_the_cage(actions.sections, region, measured.limbs))
        rule = "{allowed:.1f} kNm that may be left to the stress field"
    for sense, side in zip((1, -1), ("left", "right") if actions.sections.axis else ("bottom", "top"), strict=True):
        true, model = (
            np.maximum(sense * each[:, 2] + _BLOCK * depth * each[:, 0], 0) / 1e3
            for each in (actions.true, actions.model + actions.lost)
        )
        row = _worst(true - model, allowed)
        if (short := float(true[row] - model[row])) > _NOTHING * own[row]:
            what = f"{short:.1f} kNm with tension at the {side} {measured.place(row)}"
            formula = f"the model leaves out {what}, against {rule.format(own=own[row], allowed=allowed[row])}"
            remedy = f"The model leaves out {what}. Add nodes along the load there, and a tie."
            values = short, float(allowed[row]), "kNm", formula, remedy
            yield Check("model", CheckKind.GATHERED_LOADS, "Bending from loads between the nodes", STATICS, *values)


def _compression(measured: _Measured, region: Region, with_field: bool) -> Iterator[Check]:
    """A load that passes down a limb to its node shares the concrete with the struts there, which do not know of it."""
    actions, sections = measured.actions, measured.actions.sections
    model = measured.greatest_in_limb(-actions.model[:, 0])
    short = (actions.ahead - actions.model[:, 0] - model) * (measured.limb != _BODY) * (actions.model[:, 0] < 0)
    allowed, rule = MATCH * measured.own_force, "as no stress field covers it"
    if with_field:
        areas = sections.depth * region.thickness_at(sections.in_own_axes(sections.middles))
        allowed = np.maximum(_GATHERED * measured.own_force, _LEFT_TO_THE_CAGE * areas / 1e3)
        rule = "that may be left to the stress field"
    if short[row := _worst(short, allowed)] > _NOTHING * measured.own_force[row]:
        formula = (
            f"the model leaves out {short[row]:.1f} kN {measured.place(row)}, against {allowed[row]:.1f} kN {rule}"
        )
        values = float(short[row]), float(allowed[row]), "kN", formula, "Give the load a node nearer to where it acts."
        yield Check("model", CheckKind.GATHERED_LOADS, "Compression from loads between the nodes", STATICS, *values)


def _worst(amounts: Floats, scales: Floats) -> int:
    """Rounded, so that the first of equal sections is named."""
    return int(np.round(amounts / scales, 7).argmax())
