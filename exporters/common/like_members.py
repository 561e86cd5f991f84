"""Designs that have the very same cage."""

from collections.abc import Iterator, Sequence

from stm_bridge.model.design import Design


def distinct_cages(designs: Sequence[Design]) -> Iterator[tuple[list[str], Design]]:
    """Each design that has bars, once, with the names of all that share it. A batch loads them one at a time."""
    groups: dict[int, tuple[int, list[str]]] = {}
    for number, design in enumerate(designs):
        if design.cage.sets:
            problem = design.problem
            likeness = design.cage.sets, problem.region.outline, problem.concrete, design.load_cases, design.verdict
            groups.setdefault(hash(repr(likeness)), (number, []))[1].append(problem.name)
    return ((names, designs[number]) for number, names in groups.values())
