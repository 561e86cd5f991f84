"""The editor's state, with no browser: verdicts, edits to a design, and mistakes."""

import json
import os
import shutil
import threading
import zipfile
from dataclasses import replace

import pytest

import stm_bridge
from stm_bridge import api
from stm_bridge.editor.document.patches import Patch
from stm_bridge.editor.working import bench, design_actions, project_actions, questions
from stm_bridge.editor.working.state import fixed_facts, state_of
from stm_bridge.errors import InputError
from stm_bridge.files.text import read_text
from stm_bridge.model.remedies import ProjectChange, Remedy
from stm_bridge.project.survey import survey
from tests.editor.sessions import change, designed, drop, idle, mistakes, opened
from tests.projects import NO_MODEL, SAMPLES, TRIANGLE, TRIANGLE_TIE, project_file


@pytest.fixture(scope="module")
def passing(tmp_path_factory):
    return stm_bridge.design(project_file(tmp_path_factory.mktemp("triangle")))


@pytest.fixture
def session(tmp_path, passing, monkeypatch):
    """Its runs all give the triangle's design at once."""
    monkeypatch.setattr(api, "design", lambda *_, **__: passing)
    with opened(tmp_path, project_file(tmp_path)) as session:
        yield session


def truss_of(state):
    return state["scene"]["members"][0]["cases"][0]["truss"]


def checks_of(design):
    """The worst of each kind."""
    checks = sorted((check for _, check in design.all_checks), key=lambda check: check.utilisation)
    return {check.kind: check.utilisation for check in checks}


def test_a_given_truss_has_its_forces_at_once_but_no_verdict(session):
    state = idle(session)
    assert (state["stage"], state["verdict"]) == ("solved", None)
    assert truss_of(state)["members"]["A-B"]["force"] == pytest.approx(TRIANGLE_TIE)
    json.dumps([state, fixed_facts()], allow_nan=False)


def test_an_edit_withdraws_the_verdict_at_once_and_undo_brings_it_back(session):
    assert designed(session)["verdict"] == "PASS"
    with session.changed:
        change(session, "loads", 0, "force", 1, to="-1401")
        assert (state_of(session)["stage"], state_of(session)["verdict"]) == ("stale", None)
    assert idle(session)["verdict"] is None
    with pytest.raises(InputError, match="no verdict"):
        questions.output(session, "json")
    project_actions.undo(session)
    assert idle(session)["verdict"] == "PASS"
    project_actions.redo(session)
    assert idle(session)["verdict"] is None


@pytest.mark.parametrize("interruption", [design_actions.cancel, lambda session: change(session, "name", to="W2")])
def test_a_run_that_was_overtaken_is_never_shown(session, passing, monkeypatch, interruption):
    started, may_end = threading.Event(), threading.Event()
    monkeypatch.setattr(api, "design", lambda *_, **__: (started.set(), may_end.wait(60), passing)[-1])
    session.design()
    assert started.wait(60)
    assert state_of(session)["designing"]
    interruption(session)
    may_end.set()
    state = idle(session)
    assert (state["stage"], state["verdict"], state["designing"]) == ("solved", None, None)


def test_a_change_to_an_input_file_withdraws_the_verdict(tmp_path, session):
    folder = shutil.copytree(SAMPLES / "drawn-wall", tmp_path / "wall")
    with opened(tmp_path, folder / "project.toml") as drawn:
        assert designed(drawn)["verdict"] == "PASS"
        os.utime(folder / "wall.dxf", ns=(0, 10**18))
        assert idle(drawn)["verdict"] is None


def test_a_change_to_a_file_that_an_input_includes_withdraws_the_verdict(tmp_path, session, monkeypatch):
    included, reads = tmp_path / "mesh.inp", []
    included.write_text("first")
    monkeypatch.setattr(bench, "survey", lambda request: (reads.append(read_text(included)), survey(request))[-1])
    change(session, "name", to="W2")
    assert designed(session)["verdict"] == "PASS"
    included.write_text("solved again")
    assert (idle(session)["verdict"], reads[-1]) == (None, "solved again")


def test_a_fault_in_a_stage_gives_no_verdict(session, monkeypatch):
    monkeypatch.setattr(api, "design", lambda *_, **__: 1 / 0)
    assert designed(session)["verdict"] is None
    assert "nothing is verified" in mistakes(session)[()]


def test_a_remedy_is_applied_to_the_project(session, passing, monkeypatch):
    remedy = Remedy("a thickness of 400 mm", (ProjectChange(("geometry", "thickness"), "400 mm"),), 300.0)
    failing = replace(passing, failure="It is too thin.", remedies=(remedy,))
    monkeypatch.setattr(api, "design", lambda problem, **_: passing if problem.region.thickness == 400 else failing)
    assert designed(session)["scene"]["remedies"] == [{"text": remedy.text, "mass": "300 kg", "can_be_applied": True}]
    design_actions.apply_remedy(session, 0)
    assert idle(session)["verdict"] == "PASS"
    with pytest.raises(InputError, match="earlier design"):
        design_actions.apply_remedy(session, 0)


def test_forces_follow_a_drag_without_changing_the_project(session):
    assert designed(session)["verdict"] == "PASS"
    moved = questions.forces(session, "ULS", {"C": [2200, 1650]})
    assert moved["members"]["A-B"]["force"] == pytest.approx(700 * 1800 / 1500)
    assert (idle(session)["verdict"], session.workspace.current.text) == ("PASS", TRIANGLE)


def test_an_edited_design_is_checked_but_never_passes_unproven(session):
    designed(session)
    design_actions.move_nodes(session, "ULS", {"C": [2200, 2060]})
    state = idle(session)
    assert (state["stage"], state["verdict"]) == ("checked", None)
    assert all(check["passes"] for check in state["scene"]["members"][0]["checks"])
    design_actions.move_nodes(session, "ULS", {"C": [2200, 1200]})
    failing = [check for check in idle(session)["scene"]["members"][0]["checks"] if not check["passes"]]
    assert "A-B" in {check["subject"] for check in failing}
    assert session.workspace.current.text.startswith(TRIANGLE.replace("2050", "1200"))


def test_a_truss_out_of_balance_is_shown_so_and_can_be_rebalanced(session):
    design_actions.add_node(session, "ULS", [1300, 1100], "A-C")
    design_actions.move_nodes(session, "ULS", {"N1": [1300, 1400]})
    assert not truss_of(idle(session))["balances"]
    assert "had to move" in design_actions.rebalance(session, ["N1", "A", "B", "C"])
    assert truss_of(idle(session))["balances"]


def test_the_command_gives_the_design_that_was_edited_and_saved(tmp_path):
    file = project_file(tmp_path, NO_MODEL, ("cover = 30", 'cover = "30 mm"  # exposure XC3'))
    with opened(tmp_path, file) as session:
        project_actions.change_units(session, "in,kip")
        state = designed(session)
        generated, top = session.current.design, max(truss_of(state)["nodes"].items(), key=lambda n: n[1]["at"][1])
        design_actions.edit_bars(session, [Patch(("bars", 0, "role"), "main")])
        idle(session)
        frozen = checks_of(session.current.design)
        assert frozen == pytest.approx({key: checks_of(generated)[key] for key in frozen}, abs=0.01)
        design_actions.move_nodes(session, "ULS", {top[0]: [top[1]["at"][0], top[1]["at"][1] - 20]})
        design_actions.rebalance(session, [top[0]])
        assert designed(session)["verdict"]
        project_actions.save(session)
        with zipfile.ZipFile(questions.output(session, "all")) as archive:
            downloaded = json.loads(archive.read("design.json"))
            (tmp_path / "design.xlsx").write_bytes(archive.read("design.xlsx"))
        drop(session, ("design.xlsx", (tmp_path / "design.xlsx").read_bytes()))
        reopened = idle(session)["stage"], checks_of(session.current.design)
        drop(session, ("design.xlsx", (tmp_path / "design.xlsx").read_bytes()), is_new=False)
        assert idle(session)["project"]["values"]["layout"] == {"start_from": "design.xlsx"}
        assert session.current.problem.earlier
    again = stm_bridge.design(file)
    assert "# exposure XC3" in file.read_text(encoding="utf-8")
    assert {bars.role for bars in again.cage.sets} >= {"main"}
    stm_bridge.files.plugins.exporters()["json"].write(again, tmp_path / "design.json")
    assert json.loads((tmp_path / "design.json").read_text(encoding="utf-8")) == downloaded
    assert reopened == ("checked", pytest.approx({key: checks_of(again)[key] for key in reopened[1]}, abs=0.01))


@pytest.mark.parametrize(
    ("path", "typed", "beside", "words"),
    [
        (("geometry", "thickness"), "thick", None, "not a number"),
        (("geometry", "thickness"), "-5", None, "greater than 0"),
        (("geometry", "thickness"), None, None, "Type it in"),
        (("geometry", "thickness"), "0.3", None, "cannot be concrete"),
        (("geometry", "outline"), None, None, "Draw the outline"),
        (("design", "concrete"), "C30", None, "cube or a cylinder"),
        (("design", "steel"), "mild", None, "not a known steel"),
        (("design", "cover"), "3", None, "less than any code"),
        (("supports", 1, "fix"), None, None, "needed"),
        (("loads", 0, "force"), None, None, "total force or a line load"),
        (("loads", 0, "to"), [2450, 2600], ("loads", 0), "off the concrete"),
        (("supports", 1, "to"), [5000, 0], ("supports", 1), "off the concrete"),
        (("geometry", "openings", 0), [[5000, 5], [6000, 5], [6000, 900]], None, "Opening 1"),
        (("geometry", "floors"), ["9000"], None, "off the member"),
        (("combinations", "ULS1"), {"G": "1.35"}, ("combinations",), "not a load case"),
        (("self_weight",), {}, ("self_weight", "factor"), "load factor"),
        (("cage", "zones", 0), {"x": [9000, 9500]}, None, "no concrete"),
        (("layout", "keep_out", 0), [[0, 0], [5, 5]], ("layout", "keep_out"), "three corners"),
        (("checks", "parameters", "gamma"), "1", ("checks", "parameters"), "not a parameter"),
        (("supports", 0, "stiffness"), "-1", ("supports", 0), "not greater than zero"),
        (("bars", 0), {"size": "H17", "corners": [[0, 0, 0], [9, 0, 0]]}, ("bars", 0, "size"), "not a bar size"),
        (("bars", 0), {"size": "H16", "corners": [[0, 0, 0], [0, 0, 0]]}, None, "repeat a point"),
        (("model",), {"nodes": {"A": [0, 0]}, "members": [["A", "B"]]}, ("models",), "discard it"),
        (("cage", "mesh"), "lots", None, "size at a spacing"),
        (("design", "colour"), "grey", None, "unknown"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_mistake_stands_beside_its_field(tmp_path, path, typed, beside, words):
    with opened(tmp_path, project_file(tmp_path, NO_MODEL)) as session:
        change(session, *path, to=typed)
        ((place, text),) = mistakes(session).items()
        assert place == (beside or path)
        assert words in text
        assert "--" not in text
        assert designed(session)["verdict"] is None


def test_an_opening_on_an_edge_can_be_made_a_door(tmp_path):
    with opened(tmp_path, project_file(tmp_path, NO_MODEL)) as session:
        change(session, "geometry", "openings", 0, to=[[1000, 0], [1900, 0], [1900, 900], [1000, 900]])
        (mistake,) = idle(session)["scene"]["mistakes"]
        project_actions.patch(session, [Patch(**each) for each in mistake["patches"]])
        assert mistakes(session) == {}
        assert session.current.problem.region.polygon.area == 4400 * 2200 - 900 * 900
