"""An export's bending out of the plane is designed for, or limits the verdict."""

from dataclasses import replace

import numpy as np
import pytest

import stm_bridge
from stm_bridge import detailing
from stm_bridge.checks import out_of_plane
from stm_bridge.codes import code_for, ec2_shells
from stm_bridge.files.results.bending import on_cells
from stm_bridge.model.actions import LoadCase
from stm_bridge.model.design import CaseModel, Design
from stm_bridge.model.notes import BendingLimit
from stm_bridge.model.region import Region
from stm_bridge.model.truss import Truss
from tests.loads.exports import Export
from tests.loads.problems import box

WALL = Region(box(0, 0, 3000, 3000), 250)
EXPORT = Export(WALL, 1000, [((0, 3000), (3000, 3000), (0, -300))], [((0, 0), (3000, 0), "y"), ((0, 0), (0, 0), "x")])
LIMIT = BendingLimit("warning", "In the plane only.", prominent=True)
KEYS = {"design": {"concrete": "C30/37"}, "geometry": {"outline": WALL.outline, "thickness": 250}}


def bent(moment, within=3000):
    """Under 100 kN/m, and a moment that grows from nothing at the foot to `moment` kNm/m at the top.

    It acts `within` a distance of the left edge.
    """
    forces = np.zeros((len(EXPORT.nodes), 8))
    forces[:, 1], forces[:, 4], forces[:, 6:] = -100, moment * EXPORT.nodes[:, 1] / 3000, np.nan
    forces[:, 4] *= EXPORT.nodes[:, 0] <= within
    return LoadCase("ULS", (), field=replace(EXPORT.field(), plate=on_cells(EXPORT.mesh, "node", forces)))


def reviewed(case, mesh):
    problem = stm_bridge.load(KEYS | {"cage": {"mesh": mesh, "additions": False}})
    bare = CaseModel(LoadCase("ULS", ()), Truss("ULS", (), ()))
    cage = detailing.reinforce([bare], problem, code_for(problem)).cage
    return out_of_plane.reviewed(Design(problem, "", (case,), cage=cage, notes=(LIMIT,)), code_for(problem))


def test_a_layer_takes_half_the_force_and_the_moment_over_the_lever():
    membrane, moments = np.array([40.0, -100, 60]), np.array([0.0, 30, -3])
    # The shear is 30 + 20 kN/m. One face has -50 + 200 along y; on the other, -250 leaves 50²/250 to the x bars.
    assert ec2_shells.layer_tension(membrane, moments, np.array(150.0)) == pytest.approx((70, 200))


def test_the_mesh_is_asked_for_what_the_top_needs():
    problem = stm_bridge.load(KEYS)
    (demand,) = out_of_plane.mesh_demands([bent(30)], problem, code_for(problem))
    by_hand = (30e3 / (250 - 2 * 42) - 50) / 0.4348
    assert (demand.angle, demand.area_per_metre) == (90, pytest.approx(2 * 1.08 * by_hand, rel=1e-3))


def test_bars_that_hold_are_checked_and_the_limit_goes():
    design = reviewed(bent(30), "H12-200")
    bars, shear = (next(c for c in design.checks if word in c.title) for word in ("vertical bars", "Shear"))
    assert not design.notes and (bars.demand, bars.limit) == pytest.approx((300.7, 565), rel=0.08)
    # The shear is the moment's slope, and v_min is 0.035 k^1.5 √30 with d = 208 mm.
    assert (shear.demand, shear.limit) == pytest.approx((10, 111.1), rel=0.01)


def test_a_peak_that_the_bars_do_not_hold_limits_the_verdict_with_the_figures():
    design = reviewed(bent(90, within=0), "H12-200")
    (note,) = design.notes
    # The mean along the side of the top cell is 75 kNm/m: (75 / 0.166 - 50) / 0.4348 = 924 mm²/m.
    assert note.prominent and "does not cover" in note.text and "vertical bars" in note.text and "924" in note.text
    assert all(check.passes for check in design.checks)


def test_bars_that_are_short_along_the_whole_wall_fail():
    (failing,) = (check for check in reviewed(bent(90), "H12-200").checks if not check.passes)
    assert "vertical bars" in failing.title and failing.demand == pytest.approx(1132, abs=1)


def test_the_limit_stays_where_the_bending_is_not_at_hand():
    assert reviewed(replace(bent(30), field=None), "H12-200").notes == (LIMIT,)
