"""One plane piece of a model, and each load case's stresses on it in the piece's own axes."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...model.notes import Note
from ...model.quantities import Floats, Indices
from ...model.region import Frame
from ...model.stress import Mesh, PlateForces, StressField, four_corners
from ...model.wording import place
from ...units import rounded
from ..meshes import anticlockwise, renumbered
from ..planes import fit_plane, frame_of_plane
from ..zones import scaled
from .analysis import Analysis
from .bending import on_cells
from .membrane import Membrane, means
from .pieces import SAME_THICKNESS
from .tensors import magnitude, turning

# Plane strain gives Poisson's ratio, about 0.2, times the stress in the plane.
_THROUGH_SHARE = 0.12
# Past this, neither plane strain nor a thick solid is a likely cause.
_THROUGH_TOO_MUCH = 0.45
# A global component is needed where it counts for more than this in the piece's own.
_NEEDED = 1e-3
# Stands in for a thickness that no file states, so that bending can be told of as a stress.
UNKNOWN_THICKNESS = 1.0
_COMPONENTS = ("xx", "yy", "zz", "xy", "yz", "zx")


@dataclass(frozen=True, eq=False)
class AnalysisPiece:
    """Some cells of an analysis, or some of its points."""

    analysis: Analysis
    members: Indices
    up: str | None

    @cached_property
    def _numbering(self) -> tuple[Indices, Indices | None]:
        cells = self.analysis.cells
        return (self.members, None) if cells is None else renumbered(cells[self.members])

    @property
    def nodes(self) -> Indices:
        """The analysis's nodes that the piece uses."""
        return self._numbering[0]

    @cached_property
    def thicknesses(self) -> Floats:
        """Of each member, NaN where not stated. Those that differ only by rounding are given the least of them."""
        values, which = np.unique(self.analysis.thicknesses[self.members], return_inverse=True)
        for index in range(1, len(values)):
            if values[index] < (1 + SAME_THICKNESS) * values[index - 1]:
                values[index] = values[index - 1]
        return np.array([float(f"{value:.5g}") for value in values])[which]

    @cached_property
    def relative_thicknesses(self) -> Floats:
        """Over the least: what makes stresses comparable, as forces, across a step."""
        return np.asarray(np.nan_to_num(self.thicknesses / self.thicknesses.min(), nan=1.0))

    @cached_property
    def frame(self) -> Frame:
        points = self.analysis.nodes[self.nodes]
        return frame_of_plane(fit_plane(points)[0], points, self.up)

    @cached_property
    def points(self) -> Floats:
        # Rounding clears noise such as 1e-320, on which the polygon library's simplifier never ends.
        return self.frame.from_source(self.analysis.nodes[self.nodes])[:, :2].round(6)

    @cached_property
    def _oriented(self) -> tuple[Mesh, Indices]:
        assert self._numbering[1] is not None
        return anticlockwise(self.points, self._numbering[1])

    @property
    def mesh(self) -> Mesh | None:
        return None if self.analysis.cells is None else self._oriented[0]

    def table(self, membrane: Membrane) -> Floats:
        """The rows of a membrane that belong to the piece, in the order of its mesh."""
        if membrane.location == "node":
            return membrane.table[self.nodes]
        if membrane.location == "cell":
            return membrane.table[self.members]
        return membrane.table[self.members[:, None], self._oriented[1]]

    def turned(self, values: Floats, location: str) -> Floats:
        """Local or global components in the piece's axes."""
        axes = self.frame.axes[:2]
        if values.shape[-1] == 6:
            return self._from_global(values, turning(axes))
        if self.analysis.axes is None or self.mesh is None:
            usual = frame_of_plane(self.frame.axes[2], [self.frame.origin]).axes[:2]
            return np.asarray(values @ turning(axes @ usual.T).T)
        matrices = turning(axes @ self.analysis.axes[self.members].transpose(0, 2, 1))
        if location == "node":
            cell_of = np.empty(len(values), np.int64)
            cell_of[four_corners(self.mesh.cells)] = np.arange(len(self.members))[:, None]
            matrices = matrices[cell_of]
        return np.asarray(np.einsum("mij,m...j->m...i", matrices, values))

    def _from_global(self, values: Floats, matrix: Floats) -> Floats:
        lacking = np.flatnonzero(np.isnan(values).reshape(-1, 6).any(axis=0) & (abs(matrix) > _NEEDED).any(axis=0))
        if len(lacking):
            names = ", ".join(_COMPONENTS[index] for index in lacking)
            raise InputError(
                f"its plane needs the stress component {names}, which is not given", remedy="Export all six."
            )
        return np.asarray(np.nan_to_num(values) @ matrix.T)


def gathered(piece: AnalysisPiece, membrane: Membrane, thickness: float | None) -> tuple[StressField, list[Note]]:
    """A case's field on a piece, and what must be said of the stresses that are left out of it."""
    result, table = membrane.result, piece.table(membrane)
    _require_complete(piece, membrane, table)
    values = piece.turned(table[..., :-1], membrane.location)
    plate = _plate_forces(piece, membrane, values, thickness or UNKNOWN_THICKNESS)
    if result.per_length:
        if thickness is None:
            raise InputError(
                "the results are forces per length, and the files do not state the thickness",
                remedy="Give `thickness` under [geometry], or --thickness.",
                key=("geometry", "thickness"),
            )
        values = values / thickness
    if piece.mesh is None:
        # Unaveraged results, and surfaces that meet, give one point several values.
        points, which = np.unique(piece.points, axis=0, return_inverse=True)
        field = StressField(result.case, "point", means(values, which, len(points)), points=points)
    else:
        field = StressField(result.case, membrane.location, values, piece.mesh)
    field = replace(field, factored=result.factored, source=piece.analysis.source, plate=plate)
    if result.per_length and thickness and piece.mesh is not None and np.ptp(piece.relative_thicknesses):
        return scaled(field, thickness / piece.thicknesses), []
    return field, _through_notes(piece, table[..., :-1], values)


def _require_complete(piece: AnalysisPiece, membrane: Membrane, table: Floats) -> None:
    missing = np.isnan(table[..., -1]).reshape(len(table), -1).any(axis=1)
    if not missing.any():
        return
    first, at_nodes = int(missing.argmax()), membrane.location == "node"
    point = piece.points[first if at_nodes or piece.mesh is None else piece.mesh.cells[first, 0]]
    raise InputError(
        f'load case "{membrane.result.case}" lacks stresses at {missing.sum()} of {len(table)} '
        f"{'nodes' if at_nodes else 'elements'}, the first near {place(point)}",
        remedy="Export the results of every element, not extremes, an envelope or a selection.",
    )


def _plate_forces(piece: AnalysisPiece, membrane: Membrane, values: Floats, thickness: float) -> PlateForces | None:
    """`values` are the membrane's own, in the piece's axes."""
    if membrane.bending is None:
        return None
    table = piece.table(replace(membrane, table=membrane.bending))
    forces = np.concatenate([values, piece.turned(table[..., :-2], membrane.location), table[..., -2:]], axis=-1)
    plate = PlateForces(piece.points, forces) if piece.mesh is None else on_cells(piece.mesh, membrane.location, forces)
    if membrane.result.per_length:
        return plate
    own = np.repeat(np.nan_to_num(piece.thicknesses, nan=thickness), 1 if piece.mesh is None else 4)
    # The section modulus is t²/6, and 1 kNm/m is 1000 Nmm/mm.
    return replace(plate, forces=plate.forces * np.column_stack([own] * 3 + [own**2 / 6e3] * 5))


def _through_notes(piece: AnalysisPiece, given: Floats, values: Floats) -> list[Note]:
    if given.shape[-1] != 6:
        return []
    through = abs(np.nan_to_num(given) @ turning(piece.frame.axes[[2, 2]])[0]).mean()
    in_plane = magnitude(values).mean()
    if through <= _THROUGH_SHARE * in_plane:
        return []
    if through > _THROUGH_TOO_MUCH * in_plane:
        text = (
            f"A mean stress of {rounded(through)} MPa through the thickness is left out, beside {rounded(in_plane)} "
            "MPa in the plane. Six components are read in global axes: check that they are not in local ones."
        )
        return [Note("warning", text, prominent=True)]
    return [Note("assumption", "The stress through the thickness (plane strain, or a solid) is left out.")]
