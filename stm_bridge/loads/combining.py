"""Design cases as sums of factored load cases."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from .. import limits
from ..errors import InputError
from ..model.actions import Loading
from ..model.stress import StressField
from ..model.wording import listed

Factors = Mapping[str, float]

_SAME_PLACE_MM = 0.1


def typed_case_names(loading: Loading) -> list[str]:
    """The cases that have a typed load, section force or body force, in the order met."""
    return list(dict.fromkeys([*loading.loaded_cases, *loading.body_forces]))


def design_cases(combinations: Mapping[str, Factors], known: Sequence[str]) -> dict[str, Factors]:
    """The factors of each design case. Refuses an unknown case, and a case that would go undesigned."""
    limits.require_within(
        max(len(combinations), len(known)),
        limits.LOAD_CASES,
        "load cases",
        remedy="Keep only the combinations that can govern.",
    )
    if not combinations:
        return {name: {name: 1.0} for name in known}
    for name, factors in combinations.items():
        if unknown := [case for case in factors if case not in known]:
            raise InputError(
                f"combination {name} names {listed(unknown)}, which is not a load case",
                remedy=f"The load cases are {listed(known)}.",
                key=("combinations",),
            )
        if not any(factors.values()):
            raise InputError(
                f"combination {name} has no factors",
                remedy="Give a factor for each of its cases.",
                key=("combinations",),
            )
    if dropped := [case for case in known if not any(case in factors for factors in combinations.values())]:
        raise InputError(
            f"no combination uses load case {listed(dropped)}, so its loads would not be designed for",
            remedy="Add it to a combination; a factor of 0 leaves it out on purpose.",
            key=("combinations",),
        )
    return dict(combinations)


def combined_field(name: str, factors: Factors, fields: Mapping[str, StressField]) -> StressField:
    """The factored sum of an export's cases."""
    first = fields[next(iter(factors))]
    if unlike := [case for case in factors if not _same_places(fields[case], first)]:
        raise InputError(
            f"combination {name} cannot be formed: the stresses of {listed(unlike)} and of {first.case} "
            "are not at the same places",
            remedy="Export all cases from one model in one table, or export the combination itself.",
            key=("combinations",),
        )
    values = np.sum([factor * fields[case].values for case, factor in factors.items()], axis=0)
    plates = [(factor, plate) for case, factor in factors.items() if (plate := fields[case].plate) is not None]
    # A case with no bending has no plate forces, so a sum that holds one would lack its membrane forces.
    forces = np.sum([factor * plate.forces for factor, plate in plates], axis=0)
    plate = replace(plates[0][1], forces=forces) if len(plates) == len(factors) else None
    return replace(first, case=name, values=values, factored=True, plate=plate)


def _same_places(one: StressField, other: StressField) -> bool:
    if one.location != other.location or one.values.shape != other.values.shape:
        return False
    if one.mesh is None or other.mesh is None:
        return np.allclose(np.asarray(one.points), np.asarray(other.points), rtol=0, atol=_SAME_PLACE_MM)
    same_nodes = one.mesh.nodes.shape == other.mesh.nodes.shape and np.allclose(
        one.mesh.nodes, other.mesh.nodes, rtol=0, atol=_SAME_PLACE_MM
    )
    return same_nodes and np.array_equal(one.mesh.cells, other.mesh.cells)
