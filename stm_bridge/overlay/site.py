"""Everything that the search knows of one load case, in the search's own units."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely

from ..codes.interface import Code
from ..fe.sampling import Sampler
from ..geometry.plane import KN_PER_N, Flags, lengths
from ..geometry.thickness import main_thickness
from ..model.actions import LoadCase
from ..model.attempts import Effort
from ..model.problem import Problem
from ..model.quantities import Floats, Indices
from ..progress import Progress, heartbeat
from ..truss.statics.outer_forces import body_resultant
from .bearings import Bearings, body_force
from .breaks import Breaks
from .necks import Necks
from .net import Net, Pieces
from .outline import SearchOutline
from .parcels import Parcels
from .placement import SearchFrame
from .room import RoomNeeded
from .stress_map import Intensity, StressMap
from .tie_plan import TiePlan
from .zones import TensionZones

MIRRORS = np.array([[-1.0, 1.0], [1.0, -1.0]])
# A shape this near to its mirror image is symmetric.
_SYMMETRIC = 0.004
# A strut's own length costs this share of a tie's; the rest of its cost is for lying across the field.
_STRUT_COST = 0.1
# A tie costs this much more where the field has no tension along it, and twice that more in full compression.
_OUT_OF_PLACE = 0.45
# Times the root of f_ck: a web with less mean shear stress than this is left to its mesh.
_WEB_STRESS = 0.025
# A beam's chord at the edge has a lever arm of 0.8 depths, against the elastic 0.67, and so this share of the tension.
_CRACKED_CHORD = 0.85
# The factor on how far loads may be moved to reach a node, for each refining.
_REFINING = 0.6
# The factor on the price of a member in a wall with floors, where each load would otherwise get a path of its own.
_MEMBERS_IN_STOREYS = 1.6
# In MPa: the mean over a zone whose peak is the 0.9 MPa that a mesh of 0.1 % in each face holds.
_HELD_BY_MESH = 0.55
# Of the loads: a greater weight is a main load.
_HEAVY = 0.75


@dataclass(frozen=True, eq=False)
class SearchSite:
    """Lengths are over the region's size, and forces over `scale` kN. `mirrors` are the symmetries, as axis factors.

    Members lie within `outline`, which is the `concrete` less the areas to keep out of. `unit_stress` is the unit of
    stress in MPa, and `refinings` counts the times that it was `refined`. With `has_levers`, nodes keep the moment of
    every glancing force, and not only that of a sheared plate. With `keeps_members`, no step lets a member die out.
    """

    placement: SearchFrame
    scale: float
    concrete: SearchOutline
    outline: SearchOutline
    bearings: Bearings
    parcels: Parcels
    necks: Necks | None
    body: Floats
    stresses: StressMap
    ties: TiePlan
    room: RoomNeeded
    mirrors: Floats
    least_angle: float
    simplicity: float
    unit_stress: float
    progress: Progress
    refinings: int = 0
    has_levers: bool = False
    keeps_members: bool = False
    breaks: Breaks = field(default_factory=Breaks)

    @classmethod
    def of(
        cls,
        case: LoadCase,
        problem: Problem,
        code: Code,
        placement: SearchFrame,
        concrete: SearchOutline,
        effort: Effort,
        progress: Progress,
    ) -> "SearchSite":
        if case.field is None:
            raise ValueError(f"case {case.name} has no stress field to guide a model")
        heartbeat(progress)
        region, options = problem.region, problem.layout
        outline = SearchOutline.of(region, placement, options.keep_out) if options.keep_out else concrete
        forces = [tuple(body_resultant(case, region)), *(action.force for action in case.actions)]
        scale = sum(math.hypot(*force) for force in forces) / 2
        body = body_force(case, problem, placement, scale)
        bearings = Bearings.of(case, problem, concrete, placement, scale)
        ties = TiePlan.of(problem, outline, placement, effort, diagonals=not bearings.has_gathered)
        kept = []
        for mirror in MIRRORS:
            even = bearings.mirrored(mirror)
            if even and not body[mirror < 0].any() and is_symmetric(outline, ties, mirror):
                bearings = even
                kept.append(mirror)
        mirrors = np.reshape(kept, (-1, 2))
        unit_stress = scale / KN_PER_N / (region.size * main_thickness(region))
        concentrated = ((bearings.start + bearings.end) / 2)[bearings.length < bearings.longest]
        # Weight that is lumped at nodes bends a beam too little, which the full tension guards against.
        chord_share = 1.0 if bearings.has_gathered else float(np.interp(lengths(body), (0, 1), (_CRACKED_CHORD, 1)))
        loading = Intensity(unit_stress, _WEB_STRESS * problem.concrete.f_ck**0.5, concentrated, chord_share)
        stresses = StressMap.of(Sampler(case.field, region), concrete, placement, mirrors, loading)
        angle = float(np.radians(max(options.least_angle, code.least_angle().value)))
        room = RoomNeeded.of(problem, code, scale, effort.more_room, stresses)
        parcels = Parcels.of(bearings, stresses.points, body)
        return cls(
            placement,
            scale,
            concrete,
            outline,
            bearings,
            parcels,
            Necks.of(parcels, stresses.points, body, region, placement, scale) if bearings.has_gathered else None,
            body,
            stresses,
            ties,
            room,
            mirrors,
            angle,
            options.simplicity * effort.simplicity_share,
            unit_stress,
            progress,
        )

    @property
    def member_weight(self) -> float:
        """The factor on the price of a member: from a quarter to four, as `simplicity` runs from 0 to 1."""
        return float(4 ** (2 * self.simplicity - 1)) * (_MEMBERS_IN_STOREYS if self.has_storeys else 1)

    @property
    def coarseness(self) -> float:
        """The factor on how far weight and small loads may be moved to reach a node."""
        return _REFINING**self.refinings

    @property
    def has_storeys(self) -> bool:
        """Whether floors or joints load it. Its loads are then gathered, and its truss shows the main load path."""
        return self.bearings.has_gathered

    def weight_takers(self, pieces: Pieces, count: int) -> Indices:
        """Which of `count` nodes take the weight."""
        return np.unique(pieces.node) if self.is_light else np.arange(count)

    @property
    def is_light(self) -> bool:
        """Whether its weight goes to the nodes that have other loads, so that it needs no members of its own."""
        return self.has_storeys and float(lengths(self.body)) < _HEAVY

    @cached_property
    def to_cover(self) -> TensionZones:
        """The tension that ties must cross. A main load path leaves to the mesh what that can hold."""
        zones = self.stresses.zones
        return zones.beyond(_HELD_BY_MESH / self.unit_stress) if self.has_storeys else zones

    @property
    def tension_wanted(self) -> Floats:
        """For each kind of tension zone, the share that ties should cover."""
        return self.to_cover.wanted(main_path_only=self.has_storeys)

    @property
    def tension(self) -> float:
        """The main tension zones' force times length, in kN over the region's size."""
        return float(self.stresses.zones.force @ self.stresses.zones.width) * self.scale

    def leading(self) -> "SearchSite":
        """As the case that leads, which must use the ties that the engineer prescribes; others only prefer them."""
        zones = self.stresses.zones.with_prescribed(self.ties.prescribed_boxes, self.ties.levels)
        return replace(self, stresses=replace(self.stresses, zones=zones))

    def refined(self) -> "SearchSite":
        """With loads moved less far to their nodes: line loads are first broken over lintels, and then shortened."""
        bearings, breaks = self.bearings, Breaks.of(self.bearings, self.outline, self.unit_stress)
        if self.refinings or not len(breaks.place):
            shorter = _REFINING * np.minimum(bearings.longest, bearings.length)
            bearings = replace(bearings, longest=np.where(bearings.is_spread, shorter, bearings.longest))
        return replace(self, bearings=bearings, breaks=breaks, refinings=self.refinings + 1)

    def with_diagonals(self) -> "SearchSite":
        return replace(self, ties=self.ties.with_diagonals())

    def sharing(self, nets: list[Net]) -> "SearchSite":
        """With the ties of other cases wanted, and their mirror images where this case is symmetric."""
        lines = np.concatenate([net.tie_lines for net in nets])
        for mirror in self.mirrors:
            lines = np.concatenate([lines, lines * mirror])
        return replace(self, ties=self.ties.sharing(lines))

    def unit_costs(self, a: Floats, b: Floats, is_tie: Flags) -> tuple[Floats, Floats]:
        """For a unit force in each member a-b: its cost, and a strut's length times its mean angle to the field."""
        angles, stress = self.stresses.along(a, b)
        cost = _STRUT_COST + (np.sin(angles) ** 2).mean(axis=-1)
        out_of_place = _OUT_OF_PLACE * (1 - stress[..., is_tie, :].mean(axis=-1))
        cost[..., is_tie] = (1 + out_of_place) * self.ties.cost(a[..., is_tie, :], b[..., is_tie, :])
        length = lengths(b - a)
        return cost * length, angles.mean(axis=-1) * length * ~is_tie


def is_symmetric(outline: SearchOutline, ties: TiePlan, mirror: Floats) -> bool:
    """Whether the concrete and the limits on ties are their own mirror image."""
    edges = np.stack([outline.start, outline.end], axis=1)
    lines = (shapely.MultiLineString(list(each)) for each in (edges[outline.is_cut], ties.lines, ties.forbidden_lines))
    return all(
        shape.is_empty
        or shapely.hausdorff_distance(shape, shapely.transform(shape, lambda xy: xy * mirror)) < _SYMMETRIC
        for shape in (outline.polygon, *outline.pieces, ties.zones, ties.forbidden_zones, *lines)
    )
