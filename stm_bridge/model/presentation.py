"""What a drawing, a picture or a building model needs to know of a member besides its region and its cage."""

from dataclasses import dataclass
from typing import Literal

import shapely

from .quantities import Point

MainView = Literal["elevation", "plan"]
Element = Literal["wall", "pile cap"]


@dataclass(frozen=True)
class AdjoiningSolid:
    """A prism that stands square on a face of the region, with its section in the region's plane."""

    name: str
    section: shapely.Polygon
    centre: Point


@dataclass(frozen=True)
class Presentation:
    """`main_view` is the one that shows the region's outline, and `element` what a building model calls the member.

    `side_views` has, for each further view that its model needs, the axis of the region that runs across that view.
    It `stands_on` solids at z = 0, and `carries` others on the far face. `notes` are for a drawing. Where
    it `shows_fields`, its pictures have the fans and B-regions that its truss stands for.
    """

    main_view: MainView = "elevation"
    element: Element = "wall"
    side_views: tuple[int, ...] = ()
    stands_on: tuple[AdjoiningSolid, ...] = ()
    carries: tuple[AdjoiningSolid, ...] = ()
    notes: tuple[str, ...] = ()
    shows_fields: bool = True

    @property
    def solids(self) -> tuple[AdjoiningSolid, ...]:
        return *self.stands_on, *self.carries
