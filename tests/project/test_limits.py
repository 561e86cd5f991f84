"""Each input of a project at its limit and past it, and values that are no input at all."""

import math
import random
import tomllib
from copy import deepcopy
from functools import reduce

import pytest

import stm_bridge
from stm_bridge import InputError, limits
from stm_bridge.detailing.stated import stated_bars
from stm_bridge.editor.document.slots import project_slot
from stm_bridge.files.soundness import require_sound
from tests.projects import SAMPLES, TRIANGLE

BEAM = tomllib.loads(TRIANGLE)
DIAPHRAGM = tomllib.loads((SAMPLES / "box-girder-diaphragm" / "project.toml").read_text(encoding="utf-8"))


def with_value(tables, path, value):
    tables = deepcopy(tables)
    *parents, last = path
    reduce(lambda table, key: table[key] if isinstance(key, int) else table.setdefault(key, {}), parents, tables)[
        last
    ] = value
    return tables


def accepted(tables):
    problem = stm_bridge.load(tables)
    require_sound(problem)
    return problem


def circle(corners):
    turns = (2 * math.pi * corner / corners for corner in range(corners))
    return [[2200 + 900 * math.cos(turn), 1100 + 900 * math.sin(turn)] for turn in turns]


def strip(number):
    return [[20 * number, 0], [20 * number + 15, 0], [20 * number + 15, 2200], [20 * number, 2200]]


def each(make):
    return lambda count: [make(number) for number in range(count)]


def zigzag(corners):
    return [{"size": 12, "corners": [[50 + 20 * number, 50 + 100 * (number % 2), 50] for number in range(corners)]}]


@pytest.mark.parametrize(
    ("key", "most", "of_count"),
    [
        ("name", limits.TEXT_LETTERS, lambda count: "W" * count),
        ("cage.mesh", limits.TEXT_LETTERS, lambda count: "H12-200".ljust(count)),
        ("cage.zones", 200, each(lambda number: {"x": [number, number + 1]})),
        ("geometry.floors", limits.FLOORS, each(lambda number: 10 * number)),
        ("geometry.cuts", limits.CUTS, each(lambda number: [[0, 4 * number], [0, 4 * number + 3]])),
        ("geometry.zones", limits.THICKNESS_ZONES, each(lambda number: {"outline": strip(number), "thickness": 400})),
        ("geometry.zones", limits.OUTLINE_VERTICES, lambda count: [{"outline": circle(count), "thickness": 400}]),
        ("layout.keep_out", limits.LAYOUT_WISHES, each(strip)),
        ("layout.keep_out", limits.OUTLINE_VERTICES, lambda count: [circle(count)]),
        ("layout.tie_levels", limits.LAYOUT_WISHES, each(lambda number: 40 * number)),
        (
            "supports",
            limits.SUPPORTS,
            each(lambda number: {"from": [40 * number, 0], "to": [40 * number + 30, 0], "fix": "y"}),
        ),
        ("detailing.sizes", limits.STATED_SIZES, each(lambda number: 12)),
        ("bars", limits.BAR_CORNERS, zigzag),
    ],
    ids=lambda value: value if isinstance(value, str | int) else "",
)
def test_a_limit_is_reached_and_not_passed(key, most, of_count):
    accepted(with_value(BEAM, key.split("."), of_count(most)))
    with pytest.raises(InputError, match=f"{most + 1:,} .* more than the limit of {most:,}"):
        accepted(with_value(BEAM, key.split("."), of_count(most + 1)))


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("geometry.floors", [1.1, 2.2], "looks like a level in m"),
        ("geometry.round_openings", [{"centre": [900, 900], "diameter": 50}] * 300, "corners of round openings"),
        ("geometry.thickness", 10**400, "plausible size"),
        ("geometry.thickness", "1" * 3000 + " " * 3000 + "\nx\ny", "too many for a number"),
        ("design.concrete", f"C{'1' * 5000}/3", "letters are more"),
        ("layout.keep_out", [[[0, 0], [5, 5]]], r"keep_out: item 1 has fewer than three corners"),
        ("layout.tie_zones", [[]], "fewer than three corners"),
        ("layout.tie_lines", [[[5, 5], [5, 5]]], "has no length"),
        ("layout.tie_lines", [[[0, 1e9], [5, 1e9]]], "past the member"),
        ("layout.tie_levels", [300, 150_000], "item 2 reaches 147800 mm past the member"),
        ("combinations", {"ULS": {"ULS": 1e300}}, "less than or equal"),
        ("name", reduce(lambda inner, _: [inner], range(100), []), "levels of brackets"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_what_cannot_be_meant_is_refused(key, value, words):
    with pytest.raises(InputError, match=words):
        accepted(with_value(BEAM, key.split("."), value))


@pytest.mark.parametrize("more", [{"stiffness": 100}, {"settlement": 5}, {"joint": "bearing"}], ids=str)
def test_what_a_plates_support_would_ignore_is_refused(more):
    support = {"from": [0, 0], "to": [300, 0], "fix": "y"}
    with pytest.raises(InputError, match="a plate's supports take no"):
        stm_bridge.load(with_value(DIAPHRAGM, ("plates", 0, "supports"), [support | more]))


def test_too_many_plates_are_refused():
    plates = [DIAPHRAGM["plates"][0] | {"name": str(number)} for number in range(limits.PLATES + 1)]
    with pytest.raises(InputError, match="51 plates"):
        stm_bridge.load(DIAPHRAGM | {"plates": plates})


ODD_VALUES = (0, -1, 2, 1e-300, 1e12, 1e300, 10**400, math.nan, True, "", "x", "3 m", "\0", "9" * 999, [], {}, [[]])


def any_value(slot, generator):
    """Of a key's own shape as a rule, so that it reaches past the schema."""
    if generator.random() < 0.08 or not (slot.container or slot.choices):
        return generator.choice((*ODD_VALUES, *[generator.randrange(2200)] * 2 * len(ODD_VALUES)))
    if slot.kind == "table":
        keys = [key for key, own in slot.keys.items() if own.is_required or generator.random() < 0.2]
        return {key: any_value(slot.keys[key], generator) for key in keys}
    if slot.kind == "map":
        return {generator.choice(("ULS", "A", "")): any_value(slot.items[0], generator)}
    items = slot.items * generator.randrange(5) if slot.kind == "list" else slot.items
    return [any_value(item, generator) for item in items] if slot.container else generator.choice(slot.choices)


def test_any_value_under_any_key_is_read_or_refused():
    generator, tables = random.Random(1), project_slot().keys
    places = [((name,), slot) for name, slot in tables.items()]
    places += [((name, key), own) for name, slot in tables.items() for key, own in slot.keys.items()]
    refused = 0
    for path, slot in places * 8:
        try:
            accepted(with_value(BEAM, path, any_value(slot, generator)))
        except InputError:
            refused += 1
    assert len(places) < refused < 7 * len(places)


def test_bar_notation_is_refused_or_means_what_it_says():
    """However it is spaced and spelt, and with a stray letter too: the numbers that are read are those typed."""
    generator, read = random.Random(1), 0
    for _ in range(400):
        size, spacing, count = (
            generator.choice((10, 12, 16, 25)),
            generator.choice((100, 125, 200)),
            generator.randint(2, 12),
        )
        letter, stray = generator.choice(("H", "T", "Ø", "h", "B")), generator.choice(["", "", *"-@/x#,.\n\0é²"])
        mesh = [
            letter,
            str(size),
            generator.choice(("-", "@", "/", " at ")),
            str(spacing),
            generator.choice(("", "mm")),
        ]
        top = [str(count), generator.choice(("", "-", "x", "×")), letter, str(size)]
        for parts in (mesh, top):
            parts.insert(generator.randrange(len(parts) + 1), stray)
        for key, parts in (("mesh", mesh), ("top", top)):
            try:
                bars = stated_bars(
                    stm_bridge.load(BEAM | {"cage": {key: generator.choice(("", " ")).join(parts)}}), (), 0
                )
            except InputError as error:
                assert error.place == f"[cage] {key}"
                continue
            found = (
                (bars.mesh.size.diameter, bars.mesh.spacing) if bars.mesh else (bars.top.size.diameter, bars.top.count)
            )
            assert found == (size, spacing if bars.mesh else count), parts
            read += 1
    assert read > 100
