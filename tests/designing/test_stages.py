"""Each stage called alone, as an editor would."""

from dataclasses import replace

import numpy as np
import pytest

import stm_bridge
from stm_bridge.designing import stages
from stm_bridge.fe import plane_stress
from stm_bridge.model.check_kinds import CheckKind
from tests.projects import NO_MODEL, SAMPLES, TRIANGLE_TIE, project_file


@pytest.fixture(scope="module")
def loaded():
    return stages.find_loads(stm_bridge.load(SAMPLES / "own-model" / "project.toml"))


@pytest.fixture(scope="module")
def bars(loaded):
    return stages.place_bars(stages.solve_truss(loaded, loaded.problem.sketches))


def moved(loaded, name, position):
    (sketch,) = loaded.problem.sketches
    nodes = tuple(replace(node, position=position) if node.id == name else node for node in sketch.nodes)
    return [replace(sketch, nodes=nodes)]


def test_the_stages_in_turn_give_what_the_whole_does(loaded, bars):
    whole = stm_bridge.design(SAMPLES / "own-model" / "project.toml")
    checked = stages.check_truss(stages.solve_truss(loaded, loaded.problem.sketches), bars)
    assert (checked.passes, stages.prove(checked).passes) == (False, True)
    assert checked.cage == whole.cage
    assert set(checked.all_checks) <= set(whole.all_checks)
    assert checked.cases[0].truss.ties[0].force == pytest.approx(TRIANGLE_TIE)


def test_the_field_is_a_stage_of_its_own(loaded):
    assert loaded.cases[0].field is None
    assert stages.solve_field(loaded).cases[0].field.values.any()


def test_an_edit_is_checked_again_with_no_mesh_and_no_fit(loaded, bars, monkeypatch):
    monkeypatch.delattr(plane_stress.PlaneStress, "__init__")
    monkeypatch.delattr(stages, "fit")
    lowered = stages.check_truss(stages.solve_truss(loaded, moved(loaded, "C", (2200, 1150))), bars)
    assert lowered.cases[0].truss.ties[0].force == pytest.approx(700 * 1800 / 1000)
    assert CheckKind.TIE in {check.kind for _, check in lowered.all_checks if not check.passes}


def test_a_truss_out_of_balance_comes_back_with_its_residuals_and_fails(loaded, bars):
    (sketch,) = loaded.problem.sketches
    no_tie = replace(sketch, members=tuple(each for each in sketch.members if "C" in (each.start, each.end)))
    modelled = stages.solve_truss(loaded, [no_tie])
    left_over = modelled.residuals["ULS"]
    assert left_over["A"][0] == pytest.approx(-left_over["B"][0])
    assert abs(left_over["A"][0]) > TRIANGLE_TIE / 2
    assert np.sum(list(left_over.values()), axis=0) == pytest.approx([0, 0], abs=1e-6)
    failing = {check.kind for _, check in stages.check_truss(modelled, bars).all_checks if not check.passes}
    assert CheckKind.EQUILIBRIUM in failing


@pytest.mark.parametrize(
    "during", ["Finding the elastic field", "Building the strut-and-tie model", "Placing the bars"]
)
def test_a_design_can_be_cancelled(during, tmp_path):
    steps = []

    def report(step):
        steps.append(step)
        if step == during:
            progress.cancel()

    progress = stm_bridge.Cancellable(report)
    with pytest.raises(stm_bridge.CancelledError):
        stm_bridge.design(project_file(tmp_path, NO_MODEL), progress=progress)
    assert steps[-1] == during


def test_a_model_for_a_case_that_does_not_exist_is_told_of(loaded):
    (sketch,) = loaded.problem.sketches
    assert not any(note.prominent for note in stages.solve_truss(loaded, [sketch]).notes)
    notes = stages.solve_truss(loaded, [sketch, replace(sketch, case="USL")]).notes
    assert any(note.prominent and '"USL" is not used' in note.text for note in notes)
