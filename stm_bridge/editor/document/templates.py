"""Projects to start from: the standard details, with their dimensions as a form has them."""

from collections.abc import Callable, Mapping
from inspect import signature
from typing import Any

from ... import codes
from ...errors import InputError
from ...project.detail_dimensions import is_in_range, kind_of_dimension
from ...project.details import DETAILS, Detail
from ...project.schema import FORMAT
from ...units import Units, UnitSystem
from .measures import Measures
from .patches import Patch, patched
from .rewriting import tables_in, text_of
from .slots import Slot, Tables

_MEASURES = {"SI": Measures(None), "US": Measures(Units("in", "kip"))}
_MATERIALS = {"SI": {"concrete": "C35/45", "steel": "B500B"}, "US": {"concrete": "5000 psi", "steel": "Grade 60"}}
_COVER_MM = {"SI": 30.0, "US": 38.1}
_CAP_COVER_MM = {"SI": 50.0, "US": 76.2}


def blank(thickness: float = 300) -> Detail:
    """Draw the outline, supports and loads yourself."""
    return Detail({"thickness": thickness})


TEMPLATES: dict[str, Callable[..., Detail]] = {**DETAILS, "blank": blank}


def title_of(name: str) -> str:
    """As a list of them shows it."""
    return name.replace("-", " ").capitalize()


def examples(name: str, system: UnitSystem) -> list[dict[str, Any]]:
    """Each dimension of a template with its unit, and an example in round numbers of that unit."""
    found = []
    for key, parameter in signature(TEMPLATES[name]).parameters.items():
        unit, size = _MEASURES[system].shown.get(_unit_of(key), ("", 1.0))
        found.append({"key": key, "unit": unit, "value": str(round(parameter.default / size))})
    return found


def project_text(name: str, typed: Mapping[str, str], system: UnitSystem) -> str:
    """A whole project, from dimensions as they were typed in the form. Those left out are the examples."""
    if name not in TEMPLATES:
        raise InputError(f'there is no template "{name}"')
    given = {each["key"]: typed.get(each["key"], each["value"]) for each in examples(name, system)}
    try:
        made = TEMPLATES[name](**{key: _dimension(key, text, system) for key, text in given.items()})
    except InputError as error:
        raise InputError(error.cause.replace("_", " "), place=error.place) from error
    member = made.tables
    if "cut_forces" in member:
        member["cut_forces"] = [{key.lower(): value for key, value in cut.items()} for cut in member["cut_forces"]]
    cover = (_CAP_COVER_MM if "pile_cap" in member else _COVER_MM)[system]
    design = {"code": codes.DEFAULT_NAMES[system], **_MATERIALS[system], "cover": cover}
    heading: Tables = {"format": FORMAT, "name": "Member" if name == "blank" else title_of(name)}
    heading |= {"units": "in,kip"} if system == "US" else {}
    return text_of(patched(heading, (Patch((key,), value) for key, value in {"design": design, **member}.items())))


def sketched(text: str) -> Tables:
    """A template's project in mm and kN, for its picture."""
    tables = tables_in(text)
    return Measures.of(tables).values(tables)


def _unit_of(key: str) -> str:
    return kind.unit if (kind := kind_of_dimension(key)) else ""


def _dimension(key: str, text: str, system: UnitSystem) -> float:
    slot, measures = Slot("number", _unit_of(key)), _MEASURES[system]
    value = measures.read(measures.written(text, slot), slot)
    if isinstance(value, str):
        raise InputError(f'"{text}" is not a number{" with a known unit" * bool(slot.unit)}', place=key)
    if not is_in_range(key, value):
        raise InputError("it must be more than 0", place=key)
    return float(value)
