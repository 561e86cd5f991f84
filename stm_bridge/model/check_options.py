"""The engineer's say in the checks: the project file's `[checks]`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated

from annotated_types import Interval, Le

from .quantities import Size

# A little over 1 / 1.35, which is what a wholly permanent load gives.
ASSUMED_SERVICE_RATIO = 0.75


@dataclass(frozen=True)
class CheckOptions:
    """What may be assumed, and what is checked besides strength."""

    parameters: Mapping[str, float] = field(default_factory=dict)
    """Your values for the code's own, such as `{ alpha_cc = 0.85 }`."""
    reinforced_struts_at_node_limit: bool = True
    """To EN 1992-1-1:2004, a strut with designed bursting steel may work up to its node's limit. This is the
    Concrete Centre's advice and not the standard's, so a note names each strut that uses it.
    """
    effective_height: Size | None = None
    """The effective height out of plane. A wall with a free top needs it."""
    buckling_designed_elsewhere: bool = False
    """Buckling is not checked, and the verdict says so."""
    service_ratio: Annotated[float, Interval(gt=0, le=1)] | None = None
    """The service load over the design load. Left out, it is 0.75."""
    crack_width: Annotated[Size, Le(1)] | None = None
    """The widest crack allowed in service."""
    deflection: Size | None = None
    """The greatest long-term deflection allowed."""
    confined_nodes: bool = False
    """Declares that links through the thickness confine each bearing. Nodes gain from it; the links are not
    designed.
    """
    concrete_ties: tuple[str, ...] = ()
    """With `schlaich`, the ties that have no bars, such as `["2-3"]`."""
    cracked_sections: bool = False
    """Also check the cage on cracks from re-entrant corners."""
    steel_hardening: bool = False
    """To the Eurocodes, the stress field lets bars harden past yield, as far as their class of ductility allows."""

    @property
    def service_share(self) -> float | None:
        """The service load over the design load, given or assumed; None where nothing is checked in service."""
        is_needed = self.crack_width or self.deflection
        return self.service_ratio or (ASSUMED_SERVICE_RATIO if is_needed else None)
