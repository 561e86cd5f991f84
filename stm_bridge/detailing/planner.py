"""The choice of the base cage: the cheapest mesh each way, and the links that each part then needs."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..codes.interface import Code
from ..geometry.limbs import Limb
from ..geometry.room import Room
from ..model.design import CaseModel
from ..model.materials import STEEL_KG_PER_MM3, BarSize
from ..rebar.link_limits import governing_depth, link_limits
from ..rebar.parts import MemberPart, parts_of, sole_part
from ..rebar.pieces import EvenMember, is_sheathed
from ..truss.sizing.tie_bands import MeshChoice, choose_mesh, largest_link, mesh_rules, usable_sizes
from .column_sizes import column_sizes
from .least_mesh import least_mesh
from .needs import Need
from .plan import CagePlan, PartLinks
from .shapes import link_fits, round_down
from .stated import stated_bars

# In mm. A member whose mean width is under this, and under its height, is built as a column.
_WIDEST_COLUMN = 1600.0
# In mm: no mesh is wider or closer than these, and links are made larger rather than closer than the second.
_WIDEST_MESH, _CLOSEST_MESH = 305.0, 100.0
# In mm: a closer mesh is in the way of other bars, which is as much trouble as a mark.
_EASY_MESH = 150.0
# In mm: whatever the code allows, legs are no further apart than this, along a part or through it.
_WIDEST_LEGS = 600.0
# In mm: the least bar in a link's corner or beside an opening, the same in a thick member, and what is thick.
CORNER_BAR, _HEAVY_CORNER_BAR, _THICK = 12.0, 15.5, 300.0
# In mm: thinner links would not keep the cage of a beam or a column in shape.
_LEAST_LINK = 9.5
# What one more bar in each metre costs to fix, as an area of steel in mm².
_FIXING = 15.0
# In mm: laps and hooks add to a mesh about the share that its diameter is of this.
_LAPS_AND_HOOKS = 100.0
# A mark costs as much as this share of the least mesh's steel, and at least the second figure in kg.
_MARK_SHARE, _LEAST_MARK_PRICE = 0.03, 4.0
# Of its height: the most that a column is wide, so that a square panel stays a wall.
_UPRIGHT = 0.9
# Of its depth: the widest spacing of links in a column that is bent.
_LINKS_IN_BENDING = 0.8
# A thicker piece's links are threaded through the web's bars, and so are this many times the trouble.
_OF_A_PIECE = 3.0


def outer_axis(room: Room) -> int:
    """Of the bars of the outer layer: plumb ones, but level ones in a column, where they are its links."""
    # The mean height and width: the area over half of all that the edges run along x, and along y.
    sides = np.abs(room.concrete.ends - room.concrete.starts).sum(axis=0) / 2
    height, width = room.concrete.polygon.area / sides
    # Rounded, as round dimensions can meet the limit exactly, and where the region lies must not decide.
    return 0 if round(width - min(_UPRIGHT * height, _WIDEST_COLUMN), 3) < 0 else 1


def _shape_of(part: MemberPart) -> tuple[object, ...]:
    return part.kind, round(part.limb.length), round(part.limb.mean_depth)


class CagePlanner:
    """The cheapest mesh each way, counting what the parts and the `needs` would have to add to it, and their marks."""

    def __init__(
        self,
        member: EvenMember,
        code: Code,
        cases: Sequence[CaseModel] = (),
        needs: Sequence[Need] = (),
        mesh_factor: float = 1.0,
    ) -> None:
        self.member, self.problem, self.code, self.needs = member, (problem := member.problem), code, needs
        self.cases, self.sizes = cases, usable_sizes(problem)
        self.trusses, self.outer = [case.truss for case in cases], outer_axis(Room(problem.region))
        # A long corbel is a beam too, and then has a beam's links.
        parts = parts_of(problem.region, [case.load_case for case in cases], problem.cage.zones)
        self.parts = list({part.limb: part for part in sorted(parts, key=lambda part: part.needs_links)}.values())
        self.short, self.sole = {part.limb for part in parts if not part.needs_links}, sole_part(problem.region, parts)
        self.is_a_column = self.sole is not None and self.sole.kind == "column"
        self.stated = stated_bars(problem, self.parts, self.outer)
        self.corner_bar = self._size_from(_HEAVY_CORNER_BAR if problem.region.thickness >= _THICK else CORNER_BAR)
        self.least, self.factor = least_mesh(member, parts, self.corner_bar, code), mesh_factor
        self.step = 25.4 if problem.steel.series == "us" else 25.0
        # A heavier mesh is also closer, as are its links, which leaves room to move a bar aside.
        self.slack, widest = 2 * self.step * (mesh_factor > 1), min(self.least.widest, _WIDEST_MESH)
        self.widest = max(widest - self.slack, min(widest, _CLOSEST_MESH + self.step))
        largest = largest_link(problem, code)
        thinnest = 0.0 if self.least.is_of_a_wall else min(_LEAST_LINK, largest.diameter)
        self.choices = [size for size in self.sizes if thinnest <= size.diameter <= largest.diameter]
        most = max((need.density for need in needs if need.axis == self.outer), default=0.0)
        self.hanger = next((size for size in self.choices if size.area / _CLOSEST_MESH >= most), largest)
        mass = 4e-3 * mesh_rules(problem, code)[0].value * problem.region.polygon.area * STEEL_KG_PER_MM3
        self.mark_price = max(_LEAST_MARK_PRICE, _MARK_SHARE * mass)
        self._limits: dict[tuple[MemberPart, BarSize], tuple[float, float]] = {}

    def plan(self, pieces: Sequence["CagePlanner"] = (), spacings: Sequence[float] = ()) -> CagePlan:
        """The links of thicker `pieces` pass between the lines of the web, so each takes the web's `spacings`."""
        own_axis = 1 if self.is_a_column else 0 if self.sole or self.member.is_a_flange else None
        mesh = [self._mesh(axis, pieces, spacings[axis] if spacings and axis != own_axis else None) for axis in (0, 1)]
        corner_bar = self._size_from(max(self.corner_bar.diameter, *(one.size.diameter for one in mesh)))
        outer = (self.hanger, mesh[self.outer].size, *self.stated.zone_sizes(self.outer))
        linked = [part for part in self.parts if not self._is_sheathed(part, pieces)]
        parts = tuple(self.links(part, self.stated.links_of(part) or mesh[1 - part.limb.axis]) for part in linked)
        if self.is_a_column and not self.stated.mesh:
            mesh[1] = self._like_the_corners(replace(mesh[1], size=corner_bar))
        columns = column_sizes(self.parts, self.cases, mesh[1], self.problem, self.code)
        if self.is_a_column and not self.stated.mesh:
            columns = dict.fromkeys(columns, mesh[1].size)
        is_a_plain_beam = not (self.least.is_of_a_wall or self.short)
        return CagePlan(
            self.outer,
            (mesh[0], mesh[1]),
            max(outer, key=lambda size: size.diameter),
            corner_bar,
            parts,
            self.mark_price,
            self.stated,
            self.least,
            columns,
            own_axis if self.is_a_column or is_a_plain_beam or spacings else None,
            self.sole.limb.sections[0][1:] if self.sole and self.is_a_column else None,
            tuple(part.limb for part in self.parts if part not in linked),
        )

    def _is_sheathed(self, part: MemberPart, pieces: Sequence["CagePlanner"]) -> bool:
        """Links that the engineer states are kept."""
        return not self.stated.links_of(part) and is_sheathed(part, [piece.member for piece in pieces])

    def _like_the_corners(self, mesh: MeshChoice) -> MeshChoice:
        """A lone column's bars are all of one size: the least that asks for no larger ones in the corners."""
        for choice in (replace(mesh, size=size) for size in self.sizes if size.diameter >= mesh.size.diameter):
            corners = column_sizes(self.parts, self.cases, choice, self.problem, self.code).values()
            if all(size.diameter <= choice.size.diameter for size in corners):
                return choice
        return mesh

    def _size_from(self, diameter: float) -> BarSize:
        return next((size for size in self.sizes if size.diameter >= diameter), self.sizes[-1])

    def _mesh(self, axis: int, pieces: Sequence["CagePlanner"], beside: float | None) -> MeshChoice:
        if stated := (axis == self.outer and self.stated.links) or self.stated.mesh:
            return stated
        steps = range(round(_CLOSEST_MESH / self.step), math.floor(self.widest / self.step + 1e-9) + 1)
        spacings = [count * self.step for count in steps]
        spacings = [beside / k for k in (1, 2, 3) if beside / k <= self.widest] if beside else spacings
        density = self.factor * self.least.densities[axis]
        # The bars between a column's corners are like those in them.
        sizes = [self.corner_bar] if axis and self.is_a_column and not self.least.is_of_a_wall else self.choices
        options = [MeshChoice(size, at) for size in sizes for at in spacings if size.area / at >= density - 1e-9]
        closest = min(choose_mesh(self.problem, self.code).spacing, round_down(_CLOSEST_MESH + 2, self.step))
        return min(
            options,
            key=lambda mesh: round(self._cost(axis, mesh, pieces), 3),
            default=MeshChoice(self.choices[-1], closest),
        )

    def _per_area(self, mesh: MeshChoice) -> float:
        """In kg for each mm², of both faces."""
        with_laps = 1 + mesh.size.diameter / _LAPS_AND_HOOKS
        return 2 * (mesh.size.area + _FIXING) / mesh.spacing * STEEL_KG_PER_MM3 * with_laps

    def cost_of_links(self, axis: int, mesh: MeshChoice, pieces: Sequence["CagePlanner"] = ()) -> float:
        """In kg, of those that the parts need between the lines of a mesh."""
        cost, is_uneven = 0.0, False
        for part in (part for part in self.parts if part.limb.axis != axis and not self._is_sheathed(part, pieces)):
            division = self.links(part, mesh).division
            cost += (division - 1) * self._per_area(mesh) * part.limb.polygon.area
            # A spacing that is not round is as much trouble as a mark.
            is_uneven |= round(mesh.spacing / self.step) % division > 0
        return float(cost + is_uneven * self.mark_price)

    def _cost(self, axis: int, mesh: MeshChoice, pieces: Sequence["CagePlanner"]) -> float:
        cost = self._per_area(mesh) * self.problem.region.polygon.area
        cost += self.cost_of_links(axis, mesh, pieces)
        cost += _OF_A_PIECE * sum(piece.cost_of_links(axis, mesh) for piece in pieces)
        short = [(need, need.density - mesh.size.area / mesh.spacing) for need in self.needs if need.axis == axis]
        short = [(need, lack) for need, lack in short if lack > 0]
        least_added = (min(mesh.size.area, self.corner_bar.area) + _FIXING) / mesh.spacing
        cost += sum(2 * max(lack, least_added) * need.area * STEEL_KG_PER_MM3 for need, lack in short)
        # Added bars share marks, and hangers those of links of their size.
        marks = math.sqrt(len(short)) + (axis == self.outer and mesh.size.diameter < self.hanger.diameter)
        return float(cost + (marks + (mesh.spacing < _EASY_MESH)) * self.mark_price)

    def links(self, part: MemberPart, mesh: MeshChoice) -> PartLinks:
        """Of one part, were this the mesh across it."""
        size, stated, enclose = (
            self._fitting(part.limb, mesh.size),
            self.stated.at(part.middle),
            part.limb not in self.short,
        )
        if (part, size) not in self._limits:
            # Parts of one shape, as a cap's two arms, get the links of the one that needs most.
            alike = (other for other in self.parts if _shape_of(other) == _shape_of(part))
            along, across = np.min([self._largest_spacings(other, size) for other in alike], axis=0).tolist()
            self._limits[part, size] = along, across
        along, across = self._limits[part, size]
        if stated.legs and part.needs_links:
            across = (self.problem.region.thickness - 2 * self.problem.cover) / (stated.legs - 1)
        if not self.problem.cage.additions or mesh == stated.links:
            return PartLinks(part, mesh, 1, along, across, enclose)
        # Smaller links than the mesh lie closer, so as to give its least area.
        density = self.factor * self.least.densities[1 - part.limb.axis]
        spacing = min(along, size.area / density) if size != mesh.size and density else along
        spacing = max(spacing - self.slack, spacing / 2)
        most = math.floor(mesh.spacing / (2 * size.diameter + self.code.clear_gap(size).value))
        return PartLinks(
            part, mesh, max(1, min(math.ceil(mesh.spacing / spacing - 1e-9), most)), along, across, enclose
        )

    def _largest_spacings(self, part: MemberPart, link: BarSize) -> tuple[float, float]:
        """A column that is bent has a beam's need of links, so they are no further apart than 0.8 of its depth.

        Its ends and its laps are most of a column, so the closer links that they need go all the way.
        """
        if self.member.is_a_flange:
            return _WIDEST_LEGS, math.inf
        if not part.needs_links:
            return _WIDEST_LEGS, _WIDEST_LEGS
        stated = self.stated.at(part.middle).column
        bar = (stated.size if stated else self.corner_bar).diameter
        limits = link_limits(part, self.trusses, self.problem, self.code, bar=bar, link=link.diameter)
        along = min(
            (limits.at_ends or limits.along).value, _LINKS_IN_BENDING * governing_depth(part.limb), _WIDEST_LEGS
        )
        return along, min(limits.across.value if limits.across else math.inf, _WIDEST_LEGS)

    def _fitting(self, limb: Limb, size: BarSize) -> BarSize:
        """The largest link up to a size that can be closed in a limb, or else that size, as two U-bars."""
        shell = self.problem.cover + max(size.diameter, self.hanger.diameter)
        depth, width = governing_depth(limb) - 2 * shell, self.problem.region.thickness - 2 * shell
        # A link of the outer layer lies in the shell, and one of the second inside it.
        layer = 1 if limb.axis != self.outer else -1
        smaller = (other for other in reversed(self.sizes) if other.diameter <= size.diameter)
        return next(
            (x for x in smaller if link_fits(x, depth + x.diameter, width + layer * x.diameter, self.code)), size
        )
