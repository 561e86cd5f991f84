"""Choosing among the many parts of a file."""

from collections.abc import Mapping, Sequence

import shapely

from ..errors import InputError
from ..model.imported import Part
from ..names import folded, listed, matching_names
from ..units import rounded

# The cosine of the angle within which an axis is plumb.
_PLUMB = 0.95


def selected(parts: Sequence[Part], wanted: Mapping[str, str], file: str) -> list[Part]:
    """The parts that have every wanted label. Letter case counts only where it tells parts apart."""
    chosen = list(parts)
    for key, value in wanted.items():
        exact = [part for part in chosen if value in _labels(part, key)]
        matching = exact or [part for part in chosen if folded(value) in map(folded, _labels(part, key))]
        if not matching:
            known = [label for part in chosen for label in _labels(part, key)[:1]]
            remedy = f"It has: {listed(known)}." if known else f"It gives no {key} for its parts: leave that out."
            raise InputError(f'nothing in it has the {key} "{value}"', remedy=remedy, file=file)
        chosen = matching
    return chosen


def named(parts: Sequence[Part], names: Sequence[str]) -> list[Part]:
    """The parts that have any of the names, or of the labels, which may hold * and ?."""
    found = {name: [part for part in parts if matching_names(name, _labels(part, "name")[:1])] for name in names}
    for name in (name for name in names if not found[name]):
        found[name] = [part for part in parts if matching_names(name, _labels(part, "name"))]
        if not found[name]:
            raise InputError(f'no wall is named "{name}"', remedy=f"There are: {listed(part.name for part in parts)}.")
    return [part for part in parts if any(part is each for own in found.values() for each in own)]


def slabs_among_walls(parts: Sequence[Part]) -> list[Part]:
    """The level parts of an export that also has upright ones, and that is known to have Z up."""
    has_walls = any(part.fields and part.up == "known" and abs(part.frame.y_axis[2]) > _PLUMB for part in parts)
    return [part for part in parts if has_walls and abs(part.frame.axes[2, 2]) > _PLUMB and part.host is None]


def only_part(parts: Sequence[Part], file: str) -> Part:
    """The one part that can be designed."""
    sound = [part for part in parts if not part.fault]
    if len(sound) > 1:
        raise InputError(
            f"it holds {len(sound)} regions: {listed(map(_described, sound))}",
            remedy='Choose one with --element or --layer (element = "..." in a project file), '
            "or design them all with `stm-bridge batch`.",
            file=file,
        )
    if not sound:
        cause = f"{parts[0].name}: {parts[0].fault}" if parts else "it holds no region"
        # A fault that is a whole sentence ends in its own remedy.
        remedy = "" if cause.endswith(".") else "Give a plane wall, beam or slab, or type its outline."
        raise InputError(cause, remedy=remedy, file=file, key=parts[0].fault_key if parts else ())
    return sound[0]


def _described(part: Part) -> str:
    """A part's name, with what tells it from the others at a glance."""
    facts = []
    if part.outline:
        left, bottom, right, top = shapely.Polygon(part.outline).bounds
        facts.append(f"{rounded(right - left)} mm by {rounded(top - bottom)} mm")
    if part.host and part.host.format == "dxf" and part.host.element != part.name:
        facts.append(f"on the layer {part.host.element}")
    return f"{part.name} ({' '.join(facts)})" if facts else part.name


def _labels(part: Part, key: str) -> tuple[str, ...]:
    return (part.name,) * (key == "name") + part.labels.get(key, ())
