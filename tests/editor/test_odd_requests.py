"""Whatever the page sends, the project stays a file that reads back, or the request is refused."""

import random

import pytest

from stm_bridge import InputError
from stm_bridge.editor.document.measures import Measures
from stm_bridge.editor.document.patches import Patch, patched
from stm_bridge.editor.document.rewriting import Rewriter, tables_in
from stm_bridge.editor.document.slots import project_slot
from stm_bridge.editor.document.templates import TEMPLATES, examples, project_text
from stm_bridge.editor.document.truss_edits import TrussEdit
from tests.projects import TRIANGLE

# As JSON has them.
VALUES = (None, 0, -1, 2.5, 1e300, 10**400, True, "", "x", "3 m", "1e99", "4'-6\"", "9" * 400 + "'", "# no", "a\nb")
VALUES += ([], {}, [[]], [1, 2], [[1, 2], None], {"from": [0, 0]}, {"": 1}, [{"size": "x"}], "'''", "\\")


def any_path(generator):
    """Mostly one that the schema has."""
    path, slot = [], project_slot()
    while slot and slot.container and (not path or generator.random() < 0.8):
        own = list(slot.keys) or ([0, 1, 2] if slot.container is list else ["A", "ULS"])
        path.append(generator.choice(own if generator.random() < 0.9 else [-1, 99, 0, "", "a.b", "Name"]))
        slot = slot.at(path[-1])
    return tuple(path)


@pytest.mark.parametrize("start", [TRIANGLE, project_text("pile-cap", {}, "US")], ids=["mm", "in"])
def test_any_patch_is_written_so_that_it_reads_back_or_is_refused(start):
    generator, rewriter, written = random.Random(1), Rewriter(), 0
    for _ in range(30):
        text = start
        for _ in range(8):
            tables = tables_in(text)
            try:
                wanted = patched(tables, [Patch(any_path(generator), generator.choice(VALUES))])
                text = rewriter.rewritten(text, tables, wanted)
            except InputError:
                continue
            written += 1
            assert tables_in(text) == wanted
            assert isinstance(Measures.of(wanted).values(wanted), dict)
    assert written > 100


def test_any_dimension_of_a_template_gives_a_project_or_is_refused():
    generator, made = random.Random(1), 0
    for name in list(TEMPLATES) * 10:
        key = generator.choice(examples(name, "SI"))["key"]
        try:
            made += "geometry" in tables_in(project_text(name, {key: str(generator.choice(VALUES))}, "SI"))
        except InputError:
            continue
    assert made


def test_any_edit_of_a_truss_leaves_its_members_on_nodes_or_is_refused():
    generator, start = random.Random(1), tables_in(TRIANGLE)

    def name():
        return generator.choice(["A", "B", "C", "N1", "A-B", "A-C", "B-A", ""])

    def spot():
        return [generator.choice((0.0, 400.0, -1e300))] * generator.choice((2, 3))

    edits = (
        lambda edit: edit.move({name(): spot()}),
        lambda edit: edit.add_node(spot(), name()),
        lambda edit: edit.add_member(name(), name()),
        lambda edit: edit.remove([name()], [name()]),
        lambda edit: edit.set_band(name(), generator.choice((None, "200", "x"))),
    )
    for _ in range(60):
        tables = start
        for _ in range(6):
            try:
                edit = TrussEdit(Measures.of(tables).values(tables), "ULS")
                generator.choice(edits)(edit)
                tables = patched(tables, edit.patches)
            except InputError:
                continue
            model = tables["model"]
            assert {end for member in model["members"] for end in member} <= model["nodes"].keys()
