"""How a design is tried again, and the record of each try."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .checks import SteelDemand


@dataclass(frozen=True)
class Effort:
    """What a try asks of the builder and the detailer, beyond the problem itself, which it never alters.

    `more_room` is in mm, between a tie and the nearest edge. `simplicity_share` is the part of the user's wish for few
    members that is heeded. `tie_factors` has, by case and tie, how many times its force the bars are chosen for.
    `mesh_factor` is on the least area of the mesh and its links, and `added_steel` is further distributed steel.
    """

    more_room: float = 0.0
    simplicity_share: float = 1.0
    sloping_ties: bool = True
    tie_factors: Mapping[tuple[str, str], float] = field(default_factory=dict)
    mesh_factor: float = 1.0
    added_steel: tuple[SteelDemand, ...] = ()


@dataclass(frozen=True)
class Attempt:
    """One try: what it changed, the fault that it answered, the fault that was left, and whether it is the result."""

    change: str
    reason: str
    fault: str
    kept: bool = False
