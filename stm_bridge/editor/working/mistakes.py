"""Putting each refusal beside the field that can answer it, in words for a form."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PureWindowsPath

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ... import codes
from ...errors import InputError, ProjectKey
from ...project.schema import Project
from ...project.survey import OpeningOnEdgeError
from ..document.patches import Patch
from ..document.slots import slot_at

# The remedy as a form says it, by the key that answers a refusal, less any number.
_FORM_REMEDIES: dict[ProjectKey, str] = {
    ("design", "concrete"): 'Type a class, such as C30/37, or a strength, such as "5000 psi".',
    ("geometry", "outline"): "Draw the outline, type its corners in order, or drop in a file.",
    ("geometry", "thickness"): "Type it in, with its unit if that is not the one shown.",
    ("geometry", "unit"): "Choose the drawing's unit.",
    ("geometry", "layer"): "Name the layer that holds the outline.",
    ("field", "units"): "Choose the units that the file is in.",
    ("field", "up"): "Choose the direction that is up.",
    ("field", "cases"): "Export them again, or choose the cases to design.",
    ("field", "columns"): "Export the results too, or name the table's headers.",
    ("field", "factored"): "Combine them; or, under Files, choose other cases or declare them factored.",
    ("loads", "force"): "Type a total force or a line load, but not both. Downwards is negative.",
    ("self_weight", "case"): "Name the load case that it belongs to, such as G.",
    ("self_weight", "factor"): "Type it in, or add combinations.",
    ("models",): "Re-balance or mend the truss, or discard it and design afresh.",
}
# Where the page has the better answer under another key.
_SHOWN_AT: dict[ProjectKey, ProjectKey] = {("field", "factored"): ("combinations",)}
# What a project's items are called where they have no name of their own, by their number.
_UNNAMED = {"supports": ("name", "R{}"), "loads": ("name", "F{}"), "bars": ("mark", "{:02}")}
# A place in a project file, as a refusal gives it: "[[loads]] number 2", or "[cage] mesh".
_TYPED_PLACE = re.compile(r"\[+([\w.]+)\]+(?: number (\d+))?(?: (\w+))?.*")
_ON_OPTIONS = re.compile(r" \([^()]*--[^()]*\)|(?<=\.) [^.]*--[a-z][^.]*\.")
_IN_A_FORM = {
    "missing": "This is needed.",
    "extra_forbidden": "This key is unknown.",
    "unexpected_keyword_argument": "This key is unknown.",
    "float_type": "This is not a number.",
    "float_parsing": "This is not a number.",
    "int_parsing": "This is not a whole number.",
}
# Where the command tells how to type a key, the form shows it.
_HOW_TO_TYPE = re.compile(r"\w = |\[\w+\]")


@dataclass(frozen=True)
class Mistake:
    """`path` is a place in the project, or empty. The `patches` may be what was meant, and `cure` says what they do."""

    path: ProjectKey
    text: str
    cure: str = ""
    patches: tuple[Patch, ...] = ()


def mistakes_in(error: InputError, project: Project | None = None) -> tuple[Mistake, ...]:
    """Each once."""
    if isinstance(error.__cause__, ValidationError):
        return tuple(dict.fromkeys(Mistake(detail["loc"], _in_words(detail)) for detail in error.__cause__.errors()))
    cause, is_of_a_file = (
        sentence(_ON_OPTIONS.sub("", error.cause)),
        bool(error.file) and not str(error.file).endswith(".toml"),
    )
    if is_of_a_file:
        names = ", ".join(PureWindowsPath(name).name for name in str(error.file).split(", "))
        cause = f"{', '.join(filter(None, (names, error.place)))}: {cause}"
    path = _numbered(error.key, project) or _key_at(error.place) or (("field", "files") if is_of_a_file else ())
    is_typed = project and project.geometry.outline and path[-1:] and path[-1] in range(len(project.geometry.openings))
    if isinstance(error, OpeningOnEdgeError) and is_typed:
        text, patches = (
            f"{cause} Move it, unless it is a door or a notch.",
            (Patch(("geometry", "outline"), error.outline), Patch(path)),
        )
        return (Mistake(path, text, "Cut it from the outline", patches),)
    remedy = "" if path and _HOW_TO_TYPE.search(error.remedy) and path[0] != "geometry" else error.remedy
    remedy = _FORM_REMEDIES.get(tuple(part for part in path if isinstance(part, str)), remedy)
    return (Mistake(_SHOWN_AT.get(path, path), f"{cause} {remedy}".strip()),)


def material_mistakes(project: Project) -> Iterator[Mistake]:
    """These are read one by one, so that each is told beside its own field, and all at once."""
    for key, read in (("code", codes.edition_named), ("concrete", codes.concrete_named), ("steel", codes.steel_named)):
        try:
            if typed := getattr(project.design, key):
                read(typed)
        except InputError as error:
            yield Mistake(("design", key), f"{sentence(error.cause)} {error.remedy}")


def sentence(words: str) -> str:
    """With a capital and a full stop, unless it starts with a file's name."""
    first = words[:1] if re.match(r"\S+\.\w", words) else words[:1].upper()
    return first + words[1:] + ("" if words.endswith((".", "?")) else ".")


def _in_words(detail: ErrorDetails) -> str:
    if detail["type"] == "value_error":
        return sentence(detail["msg"].removeprefix("Value error, ").replace("'", '"'))
    if detail["type"] in ("too_short", "too_long"):
        limit = detail["ctx"].get("min_length") or detail["ctx"].get("max_length")
        return f"This takes at {'least' if detail['type'] == 'too_short' else 'most'} {limit}."
    if detail["type"] in ("tuple_type", "model_type", "dict_type", "dataclass_type"):
        return "The project file has the wrong brackets here. Enter it anew, or mend it under Text."
    return _IN_A_FORM.get(detail["type"]) or sentence(detail["msg"].replace("Input should", "It should"))


def _numbered(key: ProjectKey, project: Project | None) -> ProjectKey:
    """With an item's number in place of its name. One that a file gave has none."""
    if len(key) != 2 or key[0] not in _UNNAMED or not isinstance(key[1], str):
        return key
    attribute, unnamed = _UNNAMED[str(key[0])]
    tables = getattr(project, str(key[0]), ())
    names = [getattr(table, attribute) or unnamed.format(number) for number, table in enumerate(tables, 1)]
    return (key[0], names.index(key[1])) if key[1] in names else key[:1]


def _key_at(place: str) -> ProjectKey:
    if not (typed := _TYPED_PLACE.fullmatch(place)):
        return ()
    path = (*typed[1].split("."), *([int(typed[2]) - 1] if typed[2] else []), *([typed[3]] if typed[3] else []))
    return path if slot_at(path) else path[:1]
