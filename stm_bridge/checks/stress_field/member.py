"""A region and its cage as the nonlinear solver takes them. It knows nothing of the truss."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ...codes.ec2_prestress import bundle_diameter
from ...codes.interface import Code, Rule
from ...codes.stress_fields import STRAND_STRAIN
from ...fe.meshing import Grading, mesh_polygon
from ...fe.nonlinear import (
    BarLaw,
    ConcreteLaw,
    ConcretePlate,
    EmbeddedBar,
    Embedding,
    Fibres,
    LoadedPlate,
    QuadraticCells,
)
from ...geometry.plane import pair
from ...loads.tendons.actions import named
from ...loads.tendons.course import Course
from ...model.actions import Action, LoadCase
from ...model.cage import Cage
from ...model.problem import Problem
from ...model.quantities import Floats, Indices, Segment
from .cover import cover_ties
from .fixings import N_PER_KN, EdgeLoad, fixing_ties, tearing_places
from .placed_cage import PlacedCage

# The number of cells that the region would have with no grading.
CELLS = 400
GRADING = Grading(
    growth=0.5, at_a_notch=1 / 4, across_a_limb=6, narrowest_limb=1 / 2, along_a_bearing=3, at_a_bearing=1
)
# In mm. Softening was measured on strains over several cracks, so the strain is averaged over about one spacing.
AVERAGING_RADIUS = 100.0
# In MPa: the weight of 200 mm of concrete, which hangs from the nearest bar. The true strength is 300 times as much.
OWN_TENSION = 0.005
_N_PER_MM3 = 1e-6
_TENDON_CHORDS = 24
_FAIR_SHARE = 0.15


@dataclass(frozen=True, eq=False)
class LoadedMember:
    """One case. The cage's fibres come first among the model's, and `steel` is the strength of each of its lines."""

    model: LoadedPlate
    laws: list[BarLaw]
    steel: Floats
    prestress: Floats
    imbalance: float


def _line_of(action: Action) -> Segment:
    return pair(action.start), pair(action.end)


def _bearings(problem: Problem, actions: Sequence[Action]) -> list[Segment]:
    """The supports, or with none the lines of the reactions, but for those on a cut."""
    lines = {(support.start, support.end) for support in problem.loading.supports}
    lines = lines or {_line_of(action) for action in actions if action.kind == "reaction"}
    cuts = shapely.MultiLineString(problem.region.cuts).buffer(1.0)
    return sorted(line for line in lines if not cuts.covers(shapely.LineString(line)))


class ReinforcedMember:
    """What all the cases share: the mesh, and the bars embedded in it. `fineness` divides the size of the cells."""

    def __init__(
        self, problem: Problem, cases: Sequence[LoadCase], cage: Cage, code: Code, fineness: float = 1.0
    ) -> None:
        self.problem, self.code, self.rules = problem, code, code.stress_field()
        region, actions = problem.region, [action for case in cases for action in case.actions]
        size = math.sqrt(region.polygon.area / CELLS * 4 / math.sqrt(3))
        lines = sorted({_line_of(action) for action in actions if action.length > 0} | set(region.cuts))
        pieces = [piece.shape for piece in region.pieces]
        fine_at = [(point, wanted / fineness) for point, wanted in tearing_places(actions, problem)]
        grading = GRADING.finer(fineness)
        mesh = mesh_polygon(region.polygon, size / fineness, lines, grading=grading, pieces=pieces, fine_at=fine_at)
        triangles = mesh.cells[:, :3]
        thickness = self._thickness(mesh.nodes[triangles], actions)
        self.cage = PlacedCage(cage, problem, code, _bearings(problem, actions))
        straight = [np.array(line, float) for line in (*region.cuts, *self.cage.joints)]
        self.cells = QuadraticCells(mesh.nodes, triangles, thickness, straight)
        self.embedding = Embedding(self.cells, self.cage.lines)
        modulus = self.rules.strength / self.rules.peak_strain
        law = ConcreteLaw(modulus, self.rules.strength, OWN_TENSION, self.rules.softening, AVERAGING_RADIUS)
        self.plate = ConcretePlate(self.cells, law)
        self._cover = cover_ties(self.cells, problem, self.rules.cracking, code.concrete_modulus())

    def _thickness(self, corners: Floats, actions: Sequence[Action]) -> Floats:
        """Under a narrow bearing, the breadth that the code lets bear, and then a spread of 1 in 2 to each side."""
        region = self.problem.region
        thickness = region.thickness_at(corners.mean(axis=1))
        for start, end, breadth, is_round in {(a.start, a.end, a.breadth, a.round) for a in actions}:
            breadth = math.dist(start, end) * math.pi / 4 if is_round else breadth
            whole = float(region.thickness_at(np.add(start, end) / 2))
            if breadth and breadth < whole:
                plain = Rule(self.rules.strength, "")
                gain = self.code.confined(plain, "bearing", whole / breadth).value / plain.value
                bearing = shapely.LineString([start, end])
                bears = shapely.dwithin(bearing, shapely.points(corners), 1.0).sum(axis=1) > 1
                distances = shapely.distance(bearing, shapely.points(corners.mean(axis=1))) * ~bears
                # Further off than the bearing's own concrete is thick, a thicker zone keeps its thickness.
                spread = breadth * gain + distances
                thickness = np.where(spread < whole, np.minimum(thickness, spread), thickness)
        return thickness

    @cached_property
    def _crept(self) -> ConcretePlate:
        modulus = self.code.concrete_modulus() / (1 + self.rules.creep)
        return ConcretePlate(
            self.cells, ConcreteLaw(modulus, self.problem.concrete.f_ck, OWN_TENSION, averaging=AVERAGING_RADIUS)
        )

    def marks_at(self, fibres: Indices, weights: Floats | None = None) -> tuple[str, ...]:
        """The marks that have a fair share in some fibres, by area times each fibre's weight, greatest first."""
        own = np.isin(self.embedding.fibre, fibres)
        sets, areas = self.cage.set_of[self.embedding.bar[own]], np.array([bars.size.area for bars in self.cage.sets])
        shares = np.bincount(sets, areas[sets] * (1 if weights is None else weights[self.embedding.fibre[own]]))
        ranked = (k for k in np.argsort(-shares, kind="stable") if shares[k] >= _FAIR_SHARE * shares.max())
        return tuple(dict.fromkeys(self.cage.sets[k].mark for k in ranked))

    def loaded(self, case: LoadCase, *, in_service: bool = False) -> LoadedMember:
        """The member under a case, at its design strengths or in service at its characteristic ones."""
        plate = self._crept if in_service else self.plate
        steel = np.full(len(self.cage.lines), self.problem.steel.f_yk) if in_service else self.cage.strength
        loads = [EdgeLoad.of(action, self.problem.region) for action in case.actions if action.length > 0]
        modulus, limit = self.problem.steel.e_s, self.rules.steel_strain
        areas = [bars.size.area for bars in self.cage.sets]
        laws = [
            BarLaw(areas[number], modulus, strength, stations, tension, compression, limit)
            for number, strength, (stations, tension, compression) in zip(
                self.cage.set_of, steel, self.cage.shares(loads), strict=True
            )
        ]
        bars = self._bars(laws, 1.0 if in_service else self.rules.hardening)
        fibres = bars.joined(self._tendons(case)).joined(self._fixings(loads)).joined(self._cover)
        forces, imbalance = plate.balanced(self._nodal(case.actions, case.body_force))
        prestress = plate.balanced(self._nodal([a for a in case.actions if a.kind == "prestress"], (0.0, 0.0)))[0]
        return LoadedMember(LoadedPlate(plate, fibres, forces), laws, steel, prestress, imbalance)

    def loads_of(self, case: LoadCase) -> Floats:
        """On each freedom, as `loaded` has them."""
        return self.plate.balanced(self._nodal(case.actions, case.body_force))[0].ravel()

    def _nodal(self, actions: Sequence[Action], body_force: Sequence[float]) -> Floats:
        lines = np.reshape([(action.start, action.end) for action in actions], (-1, 2, 2)).astype(float)
        forces = N_PER_KN * np.reshape([action.force for action in actions], (-1, 2))
        return self.plate.nodal_forces(lines, forces, _N_PER_MM3 * np.array(body_force))

    def _bars(self, laws: Sequence[BarLaw], hardening: float) -> Fibres:
        if hardening == 1 or not laws:
            return self.embedding.fibres(laws)
        yielding, elastic = zip(*(law.hardened(hardening) for law in laws), strict=True)
        return self.embedding.fibres(yielding).joined(self.embedding.fibres(elastic, hardening=True))

    def _fixings(self, loads: Sequence[EdgeLoad]) -> Fibres:
        ties, steel, ones = list(fixing_ties(loads, self.problem)), self.problem.steel, np.ones(2)
        laws = [BarLaw(force / steel.f_yk, steel.e_s, steel.f_yk, np.arange(2.0), ones, 0 * ones) for _, force in ties]
        return Embedding(self.cells, [EmbeddedBar(ends, np.arange(2.0)) for ends, _ in ties]).fibres(laws, fixings=True)

    def _tendons(self, case: LoadCase) -> Fibres:
        """Prestress is among the actions, so a bonded tendon is a bar of the strength that it has left."""
        problem, lines, laws = self.problem, [], []
        margin = self.code.tie_stress().value / problem.steel.f_yk
        for tendon in named(problem):
            if not (tendon.is_bonded_in(case.name) and tendon.factor_in(case.name)):
                continue
            course, strength = Course.of(tendon), tendon.strength * margin
            stations = np.linspace(0, course.distances[-1], _TENDON_CHORDS + 1)
            prestress = N_PER_KN * tendon.factor_in(case.name) * np.interp(stations, course.distances, course.forces)
            bond = math.pi * bundle_diameter(tendon.area) * self.code.concrete_tension().value
            spare = np.minimum(strength * tendon.area - prestress, bond * np.minimum(stations, stations[::-1]))
            shares = np.maximum(spare, 0) / (strength * tendon.area)
            kept = slice(None, None, max(1, (len(course.points) - 1) // _TENDON_CHORDS) if tendon.curved else 1)
            lines.append(EmbeddedBar(course.points[kept], course.distances[kept]))
            laws.append(BarLaw(tendon.area, problem.steel.e_s, strength, stations, shares, 0 * shares, STRAND_STRAIN))
        return Embedding(self.cells, lines).fibres(laws)
