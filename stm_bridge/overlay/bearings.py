"""Where forces enter the concrete, and the line on which a node must stand to take each."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..errors import NoModelError
from ..geometry.plane import Flags, cross, dot, left, lengths, unit
from ..geometry.segments import from_segments
from ..model.actions import Action, LoadCase
from ..model.problem import Problem
from ..model.quantities import Floats, Indices
from ..truss.statics.load_lines import FLOOR_LENGTH, as_one, in_lines
from ..truss.statics.outer_forces import body_resultant
from .giving import couple_at, gives_of
from .outline import ON_EDGE, SearchOutline
from .placement import DIGITS, SearchFrame
from .unevenness import Unevenness

_AT_EDGE = 0.01
# A force within about 50 degrees of the normal leads into the concrete soon enough for its node to stand on its line.
_STEEP = 0.64
# And one within 3 degrees of the edge has no line of action across it.
_ALONG = 0.05
# How deep a tie is likely to lie behind a plate, and how far inside the cover its bars bend.
_TIE_DEPTH_MM, _BEND_MM = 100.0, 20.0
# One node takes a stretch of load no longer than this many times the depth of the concrete behind it.
_LONGEST_PIECE, _PIECE_LIMITS = 1.5, (0.15, 0.7)
_SPREAD = 0.25
# Bearings that differ by less, in place, length and force together, are alike.
_SAME = 0.01
# Of the loads: a force this slight is worth no member of its own.
_SLIGHT = 1e-3
# The fractions of a bearing's length at which the depth behind it is sounded.
_SOUNDINGS = np.linspace(0.05, 0.95, 10)
_QUARTERS = np.array([[0, 1], [1, 2], [2, 3], [3, 4]]) / 4


@dataclass(frozen=True, eq=False)
class Bearings:
    """One row for all the actions on each stretch; `actions` has their names, and the fractions where each one lies.

    A node stands on the line through the middle of its piece along `guide`, a force that is the true one wherever its
    line leads into the concrete. `inward` is zero inside the concrete. `give` is the change in each force that makes
    up for a unit moment left out by nodes that stand off their lines. `longest` is the longest piece for one node.

    In a wall with floors or joints, every line load `is_gathered`: a node may take pieces of many, and stands anywhere
    on the line of their resultant.
    """

    start: Floats
    end: Floats
    force: Floats
    guide: Floats
    inward: Floats
    give: Floats
    on_cut: Flags
    longest: Floats
    is_gathered: Flags
    actions: tuple[tuple[tuple[str, float, float], ...], ...]
    uneven: Unevenness | None

    @classmethod
    def of(
        cls, case: LoadCase, problem: Problem, outline: SearchOutline, placement: SearchFrame, scale: float
    ) -> "Bearings":
        """Stretches with next to no force are left out, and the largest force makes up for them and for rounding."""
        groups = _grouped(case, placement, _SLIGHT * scale)
        if not groups:
            raise NoModelError(f"The loads of case {case.name} stand on the supports: the concrete carries nothing.")
        start, end = placement.inward([(whole.start, whole.end) for whole, _ in groups]).transpose(1, 0, 2)
        amounts = [np.array([action.force for action in own]) * placement.flip / scale for _, own in groups]
        force = np.round([each.sum(axis=0) for each in amounts], placement.digits - 1) + 0.0
        force[lengths(force).argmax()] -= force.sum(axis=0) + body_force(case, problem, placement, scale)
        spans, uneven = [_spans_in(*group) for group in groups], None
        if any((np.ptp(span, axis=1) < 1).any() for span in spans):
            uneven = Unevenness.of(
                *([np.round(each, placement.digits + 2) for each in table] for table in (spans, amounts))
            )
        distances = lengths(from_segments((start + end) / 2, outline.start, outline.end)[1])
        edge, at_edge, length = distances.argmin(axis=0), distances.min(axis=0) < _AT_EDGE, lengths(end - start)
        is_long = length > min(_SPREAD, FLOOR_LENGTH / placement.size)
        gathered = np.array([whole.smeared for whole, _ in groups]) | (is_long & _is_inner(start, end, outline))
        gathered |= is_long & gathered.any()
        give = None if gathered.any() else gives_of([own for _, own in groups], case, problem, placement)
        give = couple_at((start + end) / 2) if give is None else give
        at_edge &= ~gathered
        inward, on_cut = outline.inward[edge] * at_edge[:, None], outline.is_cut[edge] & at_edge
        shallow = at_edge & ~on_cut & (np.abs(dot(unit(force), inward)) < _STEEP)
        steep = np.flatnonzero(at_edge & ~on_cut & ~shallow)
        room = np.array([_TIE_DEPTH_MM, problem.cover + _BEND_MM]) / placement.size
        shallow[steep] = _leans_into_cover((start + end)[steep] / 2, force[steep], inward[steep], outline, *room)
        guide = np.where(shallow[:, None], inward * lengths(force)[:, None], force)
        longest = np.array([_longest_piece(*row, outline) for row in zip(start, end, inward, strict=True)])
        names = tuple(
            tuple((action.name, first, last) for action, (first, last) in zip(own, span.tolist(), strict=True))
            for (_, own), span in zip(groups, spans, strict=True)
        )
        longest = np.where(gathered, length, longest)
        return cls(start, end, force, guide, inward, give, on_cut, longest, gathered, names, uneven)

    @cached_property
    def length(self) -> Floats:
        return lengths(self.end - self.start)

    @cached_property
    def is_glancing(self) -> Flags:
        """The forces that run along an edge, so that their nodes stand behind them and off their lines."""
        return np.asarray((self.guide != self.force).any(axis=1))

    @cached_property
    def is_sheared(self) -> Flags:
        """The plates with next to no force across them. Their nodes may stand anywhere along them."""
        return self.is_glancing & ~self.is_spread & (np.abs(dot(unit(self.force), self.inward)) < _ALONG)

    @property
    def is_spread(self) -> Flags:
        """The line loads that are not gathered, as against plates."""
        return (self.length > _SPREAD) & ~self.is_gathered

    @cached_property
    def has_gathered(self) -> bool:
        return bool(self.is_gathered.any())

    def point(self, bearing: Indices, fraction: Floats) -> Floats:
        return self.start[bearing] + fraction[..., None] * (self.end - self.start)[bearing]

    def between(self, bearing: Indices, span: Floats) -> tuple[Floats, Floats, Floats]:
        """Of the parts of bearings between two fractions: the force, the give, and the moment about their middles."""
        share = span[:, 1:] - span[:, :1]
        force, give = self.force[bearing] * share, self.give[bearing] * share
        if self.uneven is None:
            return force, give, np.zeros(len(bearing))
        _, excess, moment = self.uneven.at(bearing[:, None], span)
        excess, moment = excess[:, 1] - excess[:, 0], moment[:, 1] - moment[:, 0]
        moment -= excess * (span[:, :1] + share / 2)
        return force + excess, give, cross((self.end - self.start)[bearing], moment)

    def rate(self, bearing: Indices, fraction: Floats) -> Floats:
        """The force for a unit fraction of the length, at a point."""
        return self.force[bearing] + (0 if self.uneven is None else self.uneven.at(bearing, fraction)[0])

    @cached_property
    def _quarters(self) -> Floats:
        """The force on each quarter of each bearing."""
        each = np.arange(len(self.start))
        return self.between(each.repeat(4), np.tile(_QUARTERS, (len(each), 1)))[0].reshape(-1, 4, 2)

    def difference(self, other: "Bearings") -> float:
        """How unlike the forces and their places are; infinite where one's net cannot be refitted to the other."""
        if self.start.shape != other.start.shape or np.abs(self.length - other.length).max() > _SAME:
            return np.inf
        return float(lengths(self._quarters - other._quarters).sum() + lengths(self.start - other.start).sum())

    def twins_in(self, other: "Bearings", mirror: Floats) -> Indices | None:
        """For each bearing, the one of the others that is its mirror image; None unless all pair off."""
        apart = lengths((self.start + self.end)[:, None] - (other.start + other.end) * mirror) / 2
        backwards = dot((self.end - self.start)[:, None], (other.end - other.start) * mirror) < 0
        theirs = np.where(backwards[..., None, None], other._quarters[:, ::-1], other._quarters) * mirror
        apart += np.abs(self.length[:, None] - other.length) + lengths(self._quarters[:, None] - theirs).sum(axis=2)
        twin: Indices = apart.argmin(axis=1)
        pairs_off = len(set(twin.tolist())) == len(twin) == len(other.length)
        return twin if pairs_off and apart.min(axis=1).max() <= _SAME else None

    def mirrored(self, mirror: Floats) -> "Bearings | None":
        """These bearings made exactly symmetric, or None where they are not nearly so."""
        twin = self.twins_in(self, mirror)
        if twin is None or (twin[twin] != np.arange(len(twin))).any():
            return None
        start, end = self.start[twin] * mirror, self.end[twin] * mirror
        backwards = (dot(end - start, self.end - self.start) < 0)[:, None]
        return replace(
            self,
            start=(self.start + np.where(backwards, end, start)) / 2,
            end=(self.end + np.where(backwards, start, end)) / 2,
            force=(self.force + self.force[twin] * mirror) / 2,
            guide=(self.guide + self.guide[twin] * mirror) / 2,
            longest=np.minimum(self.longest, self.longest[twin]),
        )


def body_force(case: LoadCase, problem: Problem, placement: SearchFrame, scale: float) -> Floats:
    """The resultant, in the search's units."""
    resultant = body_resultant(case, problem.region)[:2]
    return np.asarray(np.round(resultant * placement.flip / scale, placement.digits - 1))


def _grouped(case: LoadCase, placement: SearchFrame, least_force: float) -> list[tuple[Action, list[Action]]]:
    """Each stretch from its lower end to its higher, in order, with the actions on it."""
    groups: dict[tuple[tuple[float, ...], ...], tuple[Action, list[Action]]] = {}
    for line in in_lines(case.actions):
        whole = as_one(line)
        first, last = (tuple(point) for point in np.round(placement.inward([whole.start, whole.end]), DIGITS))
        whole = replace(whole, start=whole.end, end=whole.start) if first > last else whole
        known, own = groups.get(place := (min(first, last), max(first, last)), (whole, []))
        groups[place] = whole if whole.smeared else known, own + line
    return [groups[place] for place in sorted(groups) if _size(*groups[place]) > least_force]


def _is_inner(start: Floats, end: Floats, outline: SearchOutline) -> Flags:
    """Whether most of each line lies within the concrete. A floor does, though its middle passes under a door."""
    points = start + _SOUNDINGS[:, None, None] * (end - start)
    gaps = lengths(from_segments(points.reshape(-1, 2), outline.start, outline.end)[1]).min(axis=0)
    return np.asarray(np.median(gaps.reshape(len(_SOUNDINGS), -1), axis=0) >= _AT_EDGE)


def _size(whole: Action, actions: list[Action]) -> float:
    """Forces side by side may make a couple; only those on one place cancel."""
    forces = np.array([action.force for action in actions])
    return float(lengths(forces if whole.smeared else forces.sum(axis=0)).sum())


def _spans_in(whole: Action, actions: list[Action]) -> Floats:
    """The fractions of a stretch at which each action starts and ends."""
    if not whole.length:
        return np.tile([0.0, 1.0], (len(actions), 1))
    ends = np.array([(action.start, action.end) for action in actions]) - whole.start
    fractions = ends @ np.subtract(whole.end, whole.start) / whole.length**2
    return np.asarray(np.round(fractions, 12 if whole.smeared else 0).clip(0, 1) + 0.0)


def _leans_into_cover(
    middle: Floats, force: Floats, inward: Floats, outline: SearchOutline, depth: float, least: float
) -> Flags:
    """Whether a node on each force's line would be too near an end face for bars to reach, as on a short nib."""
    on_line, behind = (
        lengths(from_segments(middle + depth * way, outline.start, outline.end)[1]).min(axis=0)
        for way in (force / dot(force, inward)[:, None], inward)
    )
    return np.asarray(on_line < np.minimum(least, behind - ON_EDGE))


def _longest_piece(start: Floats, end: Floats, inward: Floats, outline: SearchOutline) -> float:
    points = start + _SOUNDINGS[:, None] * (end - start)
    if inward.any():
        depths = outline.depth_behind(points, inward)
    else:
        across = left(unit(end - start))
        depths = outline.depth_behind(points, across) + outline.depth_behind(points, -across)
    return float(np.clip(_LONGEST_PIECE / np.mean(1 / depths), *_PIECE_LIMITS))
