"""All the cases of a wall, from the forces that hold its exported stresses at the nodes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ... import limits
from ...fe import balance
from ...geometry.plane import KN_PER_N, TINY, Flags, lengths, pair
from ...geometry.thickness import main_thickness
from ...model.actions import LoadCase
from ...model.problem import Problem
from ...model.quantities import Floats
from ..placing import ON_THE_EDGE_MM
from ..recovery.forces import FieldForces
from ..sections import CHORD_STRESS
from .actions import as_actions
from .drilling import drilling_forces
from .levers import error_scales, with_levers_kept
from .lines import MeshLine, loaded_lines
from .sections import WallSections, greatest
from .stretches import EvenStretch, PeakBearing, on_lines, stretches_of, with_forces

# A force that may be moved to a neighbour: of the greatest section force, and in kN for each mm of thickness.
_TRIFLE, _TRIFLE_KN_PER_MM = 0.008, 0.08
# In kN/m³: a smaller body force, in every case, is what the elements leave at their nodes.
_LEAST_BODY_FORCE = 1.5
# A body force is this many times the scatter among the nodes, of which there are at least so many.
_AGREED, _FEWEST_NODES = 3.0, 4
# Of f_ck: the shear on a wall's end face that its U-bars and struts take with ease.
_DRAG_STRESS = 0.1
# Where the section forces are missed by more than this, the stretches are made so many times finer.
_WELL_WITHIN, _FINER = 0.02, 5.0


@dataclass(frozen=True)
class Strays:
    """Of the `free` inner nodes, where nothing is known to join, so many are `loaded`.

    `share` is the force that is left at them all, over that which passes through them.
    """

    share: float
    loaded: int
    free: int


@dataclass(frozen=True, eq=False)
class WallLoads:
    """Balanced `cases` with the same actions in each, and their `lines`, by name.

    `exported` (cases, sections, 3) are the forces on the `sections`, and `errors` (cases, 2) the worst in a force and
    in a moment, over the greatest.
    """

    cases: tuple[LoadCase, ...]
    lines: dict[str, MeshLine]
    sections: WallSections
    exported: Floats
    errors: Floats
    strays: Strays
    source: FieldForces


def wall_loads(sources: Sequence[FieldForces], problem: Problem) -> WallLoads | None:
    """None where the fields have no mesh of their own in common, or show no loaded line."""
    first = sources[0]
    cells, region = first.cells, first.region
    if any(each.resampled or not np.array_equal(each.cells.nodes, cells.nodes) for each in sources):
        return None
    forces, sections = np.array([each.forces for each in sources]), WallSections.between_nodes(cells, region)
    scales = greatest(sections.of_nodes(forces))[:, 0]
    passing = np.array([each.stress_scale for each in sources]) / np.sqrt(np.maximum(cells.node_areas, TINY))
    trifles = np.minimum(_TRIFLE * scales, _TRIFLE_KN_PER_MM * main_thickness(region))
    rough = _usual_body_forces(forces, first)
    less_weight = forces - rough[:, None] * first.volumes[:, None]
    lines = loaded_lines(cells, less_weight / trifles[:, None, None], passing / trifles[:, None], region.floors)
    if not lines:
        return None
    is_off = cells.node_areas > 0
    is_off[np.concatenate([line.loaded for line in lines])] = False
    bodies = forces[:, is_off].sum(axis=1) / max(first.volumes[is_off].sum(), TINY)
    bodies *= rough.any(axis=0)
    most_drag = _DRAG_STRESS * problem.concrete.f_ck * main_thickness(region) * KN_PER_N
    on_surface = forces - bodies[:, None] * first.volumes[:, None]
    on_each = on_lines(lines, cells.nodes, on_surface, most_drag)
    drilling = drilling_forces(cells, on_surface, is_off)
    line_forces = list(zip(lines, on_each, strict=True))
    between = cells.inner & _free_nodes(first)
    stray = (lengths(less_weight[:, between]).sum(axis=1) / np.maximum(passing[:, between].sum(axis=1), TINY)).max()
    strays = Strays(float(stray), int((between & ~is_off).sum()), int(between.sum()))

    def spread(fineness: float) -> WallLoads:
        stretches = _few_enough(line_forces, scales, trifles / fineness, problem, is_fine=fineness > 1)
        peaks = {each.peak: each.ends for each in stretches if each.peak is not None}
        clear = sections.clear_of(list(peaks), np.reshape(list(peaks.values()), (-1, 2, 2)))
        exported = clear.of_nodes(forces)
        # The nodes' own moments make up for the moment of these forces.
        exported[..., :2] += clear.of_nodes(drilling)[..., :2]
        kept = with_levers_kept(stretches, line_forces, clear, exported, bodies, region)
        named, actions = as_actions(with_forces(stretches, kept), scales, first, problem)
        cases = tuple(
            LoadCase(source.field.case, balance.balanced([each[number] for each in actions], body, region), pair(body))
            for number, (source, body) in enumerate(zip(sources, bodies, strict=True))
        )
        errors = greatest(clear.of_cases(cases) - exported) / error_scales(exported, region)
        return WallLoads(cases, named, clear, exported, errors, strays, first)

    found = spread(1.0)
    return found if found.errors.max() <= _WELL_WITHIN else min(found, spread(_FINER), key=lambda one: one.errors.max())


def is_joined(points: Floats, source: FieldForces) -> Flags:
    """Whether the export has other elements joined at each point."""
    joints = shapely.multipoints(np.empty((0, 2)) if source.field.joints is None else source.field.joints)
    shapely.prepare(joints)
    return np.asarray(shapely.dwithin(joints, shapely.points(points), ON_THE_EDGE_MM))


def _free_nodes(source: FieldForces) -> Flags:
    """Those between the floors, where nothing is known to join."""
    cells, levels = source.cells, np.array([*source.region.floors, source.region.polygon.bounds[1]])
    between = np.abs(cells.nodes[:, 1:] - levels).min(axis=1) > ON_THE_EDGE_MM
    return np.asarray((cells.node_areas > 0) & between & ~is_joined(cells.nodes, source))


def _usual_body_forces(forces: Floats, source: FieldForces) -> Floats:
    """(cases, 2): what most nodes between the floors agree on. A component that no case shows clearly is nil."""
    cells, between = source.cells, _free_nodes(source)
    used = between & cells.inner if (between & cells.inner).sum() >= _FEWEST_NODES else between
    if not used.any():
        return np.zeros((len(forces), 2))
    local = forces[:, used] / source.volumes[used, None]
    usual = np.median(local, axis=1)
    scatter = np.median(np.abs(local - usual[:, None]), axis=1)
    return np.asarray(usual * (np.abs(usual) > np.maximum(_AGREED * scatter, _LEAST_BODY_FORCE)).any(axis=0))


def _few_enough(
    line_forces: Sequence[tuple[MeshLine, Floats]], scales: Floats, movable: Floats, problem: Problem, *, is_fine: bool
) -> list[EvenStretch]:
    thickness = main_thickness(problem.region)
    strength = CHORD_STRESS * problem.concrete.f_ck * thickness * KN_PER_N
    bearing = PeakBearing(problem.loading.point_bearing, min(thickness, problem.region.size / 4), strength, is_fine)
    while True:
        found = [each for line, forces in line_forces for each in stretches_of(line, forces, scales, movable, bearing)]
        if len(found) <= limits.LOADS_IN_A_CASE or (movable > scales).all():
            return found
        movable = 2 * movable
