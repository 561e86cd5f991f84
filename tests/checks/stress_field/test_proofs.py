"""The proof of a cage by a stress field, against hand calculations and invariants."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

import stm_bridge
from stm_bridge.codes.choosing import code_for
from stm_bridge.designing.assessing import assess
from stm_bridge.errors import CancelledError, InputError
from stm_bridge.loads.tendons.actions import prestress_actions
from stm_bridge.model.actions import Action
from stm_bridge.model.check_kinds import CheckKind
from stm_bridge.model.check_options import CheckOptions
from stm_bridge.model.region import ThicknessZone
from stm_bridge.model.tendons import Tendon
from stm_bridge.progress import Cancellable, quiet
from tests.benchmarks.awkward_members import awkward_member
from tests.checks.stress_field.members import F_YD, LINKS, MAIN, Member, area, bars, beam, box, links, tie

YIELD = 2 * area(16) * F_YD / 1e3
# The load that the beam carries in bending: its stress block is 35 mm deep, and the load is spread over 200 mm.
BENDING = YIELD * (540 - 17.5) / (2400 / 4 - 200 / 8)
THROUGH = bars("01", 16, (-2000, 100), (4000, 100))


class TestOutcomes:
    def test_a_carried_case_has_a_passing_check_and_its_pictures(self):
        member = beam(0.9 * BENDING)
        proof = member.proof()
        assert (proof.outcome, proof.load_factor, proof.is_collapse) == ("carried", 1.0, False)
        assert proof.bars.stress.max() == pytest.approx(0.9 * F_YD, rel=0.1)
        top = np.argmin(np.hypot(*(proof.concrete.triangles.mean(axis=1) - (1300, 590)).T))
        assert min(proof.concrete.angle[top], 180 - proof.concrete.angle[top]) < 25
        (check,) = member.findings().checks["ULS"]
        assert check.passes
        assert not check.is_of_strength

    def test_an_overloaded_beam_says_where_it_fails_and_what_would_cure_it(self):
        member = beam(1.5 * BENDING)
        proof = member.proof()
        assert (proof.outcome, proof.is_collapse) == ("collapses", True)
        assert proof.load_factor == pytest.approx(1 / 1.5, rel=0.03)
        assert proof.failure.mode in ("yield", "rupture")
        assert proof.failure.marks == ("main",)
        short = proof.shortfalls[0]
        assert (short.of, short.angle) == ("steel", 0)
        assert shapely.Polygon(short.zone).contains(shapely.Point(1500, 60))
        assert short.force == pytest.approx(0.5 * YIELD, rel=0.2)
        (check,) = member.findings().checks["ULS"]
        assert check.kind == CheckKind.STRESS_FIELD
        assert not check.passes
        assert "Add bars" in check.remedy

    def test_deleting_every_bar_is_no_way_out(self):
        proof = beam(20, ()).proof()
        assert (proof.outcome, proof.failure.mode) == ("collapses", "no bars")
        assert proof.load_factor < 0.05

    def test_declared_concrete_ties_rest_on_the_truss_and_that_is_prominent(self):
        found = beam(20, (), code="schlaich", checks=CheckOptions(concrete_ties=("T1",))).findings()
        assert not found.checks
        assert any(note.prominent and "rests on the truss" in note.text for note in found.notes)

    def test_loads_out_of_balance_are_not_proven(self):
        member = beam(50)
        assert replace(member, actions=member.actions[:2]).proof().outcome == "not converged"

    @pytest.mark.parametrize(("code", "borrows"), [("ec2", True), ("aci318-19", True), ("ec2-2023", False)])
    def test_a_code_with_no_rule_for_the_method_says_so(self, code, borrows):
        notes = tie(10, THROUGH, code=code).findings().notes
        assert any("gives no" in note.text for note in notes) == borrows

    def test_it_can_be_cancelled_within_a_case(self):
        progress = Cancellable(lambda step: progress.cancel())
        with pytest.raises(CancelledError):
            beam(50).proof(progress=progress)


class TestAnchorage:
    @pytest.mark.parametrize("code", ["ec2", "aci318-19", "csa"])
    def test_bars_that_run_well_past_the_cuts_yield(self, code):
        member = tie(100, THROUGH, code=code)
        exact = 2 * area(16) * code_for(member.problem).tie_stress().value / 100e3
        assert member.collapse().load_factor == pytest.approx(exact, rel=0.01)

    def test_bars_that_stop_half_a_lap_past_a_cut_take_half(self):
        # EN 1992-1-1:2004 (8.10) for C30, with 37 mm of cover: 1.5 α2 (φ/4) f_yd / f_bd.
        lap = 1.5 * (1 - 0.15 * (37 / 16 - 1)) * 4 * F_YD / (2.25 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5)
        proof = tie(YIELD, bars("01", 16, (-lap / 2, 100), (4000, 100))).proof()
        assert proof.load_factor == pytest.approx(0.5, abs=0.03)
        assert (proof.failure.mode, proof.shortfalls[0].of) == ("anchorage", "anchorage")

    @pytest.mark.parametrize(("lap", "share"), [(800, 1.0), (345, 0.5)])
    def test_a_lap_passes_on_force_in_proportion_to_its_length(self, lap, share):
        halves = bars("01", 16, (-2000, 100), (1000 + lap / 2, 100)), bars("02", 16, (1000 - lap / 2, 100), (4000, 100))
        assert tie(YIELD, *halves).collapse().load_factor == pytest.approx(share, abs=0.03)

    def test_a_hook_or_a_head_holds_where_a_straight_end_slips(self):
        def carried(*corners, **options):
            member = beam(100, (bars("main", 16, *corners, **options), LINKS))
            actions = (replace(member.actions[0], start=(500, 600), end=(2500, 600)), *member.actions[1:])
            return replace(member, actions=actions).collapse().load_factor

        straight = carried((380, 60), (2620, 60))
        assert carried((380, 60), (2620, 60), heads=(True, True)) > 1.1 * straight
        assert carried((300, 500), (300, 60), (2700, 60), (2700, 500)) > 1.1 * straight


class TestHardening:
    HARDENS = CheckOptions(steel_hardening=True)

    def test_a_tie_follows_the_inclined_branch_to_its_strain_limit(self):
        # Class B: from f_yd at 0.217 % to 1.08 f_yd at 5 %, and no further than 4.5 %.
        member = tie(YIELD, THROUGH, checks=self.HARDENS)
        assert member.collapse().load_factor == pytest.approx(1 + 0.08 * (4.5 - 0.217) / (5 - 0.217), abs=0.012)
        assert any("bars harden" in note.text for note in member.findings().notes)

    def test_a_short_lap_gains_nothing(self):
        halves = bars("01", 16, (-2000, 100), (1200, 100)), bars("02", 16, (800, 100), (4000, 100))
        plain = tie(YIELD, *halves).collapse().load_factor
        assert 0.9 * plain < tie(YIELD, *halves, checks=self.HARDENS).collapse().load_factor < 1.005 * plain

    def test_a_code_that_does_not_allow_it_refuses(self):
        with pytest.raises(InputError, match="steel_hardening"):
            tie(YIELD, THROUGH, checks=self.HARDENS, code="aci318-19").proof()


class TestLoads:
    def test_a_short_pull_on_a_large_wall_is_not_helped_by_bars_past_its_crack(self):
        # An independent limit analysis, with twice the code's bond, gives 0.64. Cells of the general size gave 0.81.
        assert 0.4 < assess(stm_bridge.load(awkward_member(9)), quiet).proofs[0].load_factor < 0.64

    def test_a_hung_load_needs_its_links(self):
        assert beam(0.5 * BENDING, level=0).proof().outcome == "carried"
        gap = links("links", 8, 35, 565, [*range(75, 700, 150), *range(2325, 3000, 150)])
        assert beam(0.5 * BENDING, (MAIN, gap), level=0).proof().outcome == "collapses"

    def test_its_own_weight_does_not_tear_off_the_cover(self):
        member = beam(0, (MAIN, LINKS, bars("top", 8, (30, 550), (2970, 550))), weight=34)
        assert member.proof(fineness=1.5).outcome == "carried"

    def test_a_narrow_bearing_crushes_what_lies_under_it(self):
        proof = beam(0.9 * BENDING, breadth=10).proof(fineness=1)
        assert (proof.outcome, proof.failure.mode) == ("collapses", "crushing")

    def test_a_bonded_tendon_adds_what_prestressing_has_left_and_its_prestress_stays(self):
        def moment(bonded):
            tendon = Tendon(((0, 200), (6000, 200)), 300, 300, 1600, 200, bonded)
            loads = [Action("F", (2900, 600), (3100, 600), (0, -20))]
            loads += [Action(f"R{x}", (x - 100, 0), (x + 100, 0), (0, 10), "reaction") for x in (300, 5700)]
            long_bars = [bars(f"{y}", 8, (30, y), (5970, y)) for y in (50, 550)]
            member = Member(box(6000, 600), loads, (*long_bars, links("L", 10, 35, 565, range(60, 6000, 120))))
            member = replace(member, tendons=(tendon,))
            member.actions = (*loads, *prestress_actions(member.problem, "ULS"))
            return member.collapse(fineness=1).load_factor * 20 * (5400 / 4 - 200 / 8)

        for bonded, force in ((False, 300), (True, 300 * 1600 / 1.15 / 1e3)):
            in_bars = 2 * area(8) * F_YD / 1e3
            block = (force + in_bars) * 1e3 / 250 / 20
            assert moment(bonded) == pytest.approx(force * (400 - block / 2) + in_bars * (550 - block / 2), rel=0.06)


def wall_with_a_nib(force, wall_load):
    """A cantilever 400 deep and 800 long on a wall of 8000 by 6000, which stands on its whole base."""
    outline = (0, 0), (8000, 0), (8000, 3000), (8800, 3000), (8800, 3400), (8000, 3400), (8000, 6000), (0, 6000)
    actions = (
        Action("F", (8550, 3400), (8650, 3400), (0, -force)),
        Action("W", (0, 6000), (8000, 6000), (0, -wall_load)),
        Action("R1", (0, 0), (4000, 0), (0, wall_load / 2 - 0.65 * force), "reaction"),
        Action("R2", (4000, 0), (8000, 0), (0, wall_load / 2 + 1.65 * force), "reaction"),
    )
    level = bars("h", 10, (30, 0), (7970, 0), offsets=[(0, y, z) for y in range(100, 6000, 200) for z in (30, 220)])
    plumb = bars("v", 10, (0, 30), (0, 5970), offsets=[(x, 0, z) for x in range(100, 8000, 200) for z in (40, 210)])
    top = bars("top", 12, (6500, 3350), (8760, 3350), (8760, 3040))
    return Member(outline, actions, (level, plumb, top, links("L", 8, 3035, 3365, range(8050, 8800, 100))))


class TestInvariants:
    @pytest.mark.parametrize("wall_load", [500, 15_000])
    def test_a_small_limb_is_judged_by_its_own_load(self, wall_load):
        by_hand = 2 * area(12) * F_YD / 1e3 * (350 - 10) / 600
        assert wall_with_a_nib(0.9 * by_hand, wall_load).proof(fineness=1).outcome == "carried"
        proof = wall_with_a_nib(1.2 * by_hand, wall_load).proof(fineness=1)
        assert proof.outcome == "collapses"
        assert proof.failure.marks[0] == "top"

    def test_mirroring_and_shifting_change_nothing(self):
        member = beam(BENDING)
        actions = (
            Action("F", (800, 600), (1000, 600), (0, -200)),
            *(
                action.scaled(2 * share * 200 / BENDING)
                for action, share in zip(member.actions[1:], (0.75, 0.25), strict=True)
            ),
        )
        member = replace(member, actions=actions)
        factor = member.collapse().load_factor
        assert member.collapse().load_factor == factor
        assert member.moved(-1, (123_456.7, -9876.5)).collapse().load_factor == pytest.approx(factor, rel=1e-3)

    def test_halving_the_cells_changes_little(self):
        coarse, fine = (beam(BENDING).collapse(fineness=fineness).load_factor for fineness in (0.6, 1.2))
        assert fine == pytest.approx(coarse, rel=0.03)


class TestAsBuilt:
    def test_a_flange_takes_the_compression_of_a_heavily_reinforced_beam(self):
        ends = ((0, 600), (0, 0)), ((1500, 0), (1500, 600))
        actions = [
            Action("C", (x, low), (x, low + 300), (side * sign * 1e5 / 300, 0), "cut")
            for x, side in ((0, -1), (1500, 1))
            for low, sign in ((0, 1), (300, -1))
        ]
        main = bars("main", 25, (-3000, 60), (4500, 60), offsets=[(0, y, z) for y in (0, 80) for z in (50, 200)])
        plain = Member(box(1500, 600), actions, (main, links("L", 8, 30, 570, range(50, 1500, 100))), ends)
        flanged = replace(plain, zones=(ThicknessZone(((0, 480), (1500, 480), (1500, 600), (0, 600)), 900),))
        force = 4 * area(25) * F_YD
        for member, breadth in ((plain, 250), (flanged, 900)):
            by_hand = force * (500 - force / (breadth * 20) / 2) / 1e8
            assert member.collapse(fineness=1).load_factor == pytest.approx(by_hand, rel=0.03)

    def test_one_zone_over_all_of_it_is_that_thickness(self):
        member = beam(BENDING, weight=34)
        zoned = replace(member, zones=(ThicknessZone(box(3000, 600), 250),))
        assert zoned.collapse().load_factor == pytest.approx(member.collapse().load_factor, rel=1e-9)

    @pytest.mark.parametrize(("pitch", "counted"), [(175, True), (400, False), (None, False)])
    def test_a_column_has_its_bars_in_compression_where_links_hold_them(self, pitch, counted):
        corners = [(0, y, z) for y in (50, 150) for z in (50, 200)]
        sets = [bars("01", 20, (-2000, 0), (4000, 0), offsets=corners)]
        sets += [links("L", 8, 30, 170, range(-400, 2401, pitch))] if pitch else []
        by_hand = (200 * 250 * 20 + counted * 4 * area(20) * (400 - 20)) / 1e6
        # The solver keeps concrete a few per cent inside its strength.
        assert 0.96 * by_hand < tie(-1000, *sets).collapse().load_factor <= by_hand

    def test_starters_take_a_pull_across_a_joint_by_their_anchorage(self):
        def carried(depth):
            top, base = ((300, 1500), (0, 1500)), ((0, 0), (300, 0))
            actions = Action("T", *top, (0, YIELD), "cut"), Action("R", *base, (0, -YIELD), "reaction")
            starters = bars("01", 16, (150, -depth), (150, 3000))
            return Member(box(300, 1500), actions, (starters,), (top,)).collapse().load_factor

        assert carried(700) == pytest.approx(1.0, rel=0.02)
        assert carried(-30) < 0.5


class TestService:
    OPTIONS = CheckOptions(service_ratio=0.6, crack_width=0.2, deflection=1)

    def test_a_tie_has_the_stress_and_the_cracks_of_the_code(self):
        state = tie(YIELD * 0.95, THROUGH, checks=self.OPTIONS).proof().service
        stress, f_ctm = 0.6 * 0.95 * F_YD, 0.3 * 30 ** (2 / 3)
        assert state.bar_stress.value == pytest.approx(stress, rel=0.01)
        # EN 1992-1-1:2004 (7.8) to (7.11), on no more concrete than the bars' force can crack.
        ratio = max(2 * area(16) / (200 * 2 * 2.5 * 45), f_ctm / stress)
        strain = max(stress - 0.4 * f_ctm / ratio * (1 + 200 / 32.8 * ratio), 0.6 * stress) / 200_000
        assert state.crack_width.value == pytest.approx((3.4 * 37 + 0.34 * 16 / ratio) * strain, rel=0.03)
        assert np.median(state.cracks.angle) == pytest.approx(90, abs=2)

    def test_a_slender_beam_deflects_as_its_cracked_and_uncracked_sections_give(self):
        actions = [Action("F", (200, 400), (6200, 400), (0, -120))]
        actions += [Action(f"R{x}", (x - 100, 0), (x + 100, 0), (0, 60), "reaction") for x in (200, 6200)]
        sets = bars("main", 25, (30, 50), (6370, 50), heads=(True, True)), links("L", 10, 30, 370, range(50, 6400, 100))
        proof = Member(box(6400, 400), actions, sets, checks=self.OPTIONS).proof(fineness=1)
        modulus, steel = 32_837 / 3, 2 * area(25) * 200_000 / (32_837 / 3)
        depth = steel / 250 * (np.sqrt(1 + 2 * 250 * 350 / steel) - 1)
        cracked, whole = 250 * depth**3 / 3 + steel * (350 - depth) ** 2, 250 * 400**3 / 12 + steel * 150**2 * 0.85
        moment = 0.6 * 120e3 * 6000 / 8
        stiffened = 0.5 * (2.9 * whole / 177 / moment) ** 2
        bending = 5 / 48 * moment * 6000**2 / modulus * ((1 - stiffened) / cracked + stiffened / whole)
        # Cracked webs strain in shear, which beam theory leaves out.
        assert bending < proof.service.deflection.value < 1.15 * bending

    def test_with_no_limit_the_cracks_are_shown_and_not_checked(self):
        member = beam(0.9 * BENDING)
        assert member.proof().service.share == 0.75
        assert [check.kind for check in member.findings().checks["ULS"]] == [CheckKind.FIELD_CARRIES]

    def test_a_member_with_no_supports_is_held_at_its_cut(self):
        cut = (0, 400), (0, 0)
        actions = Action("N", (2000, 0), (2000, 400), (-1000, 0)), Action("C", *cut, (1000, 0), "cut")
        member = Member(
            box(2000, 400), actions, (bars("01", 8, (-500, 200), (1970, 200)),), (cut,), checks=self.OPTIONS
        )
        shortening = 0.6 * 1e6 / (400 * 250) / (32_837 / 3) * 1970
        assert member.proof().service.deflection.value == pytest.approx(shortening, rel=0.03)

    def test_limits_that_are_passed_fail_and_say_where_bars_are_short(self):
        member = beam(0.95 * BENDING, checks=self.OPTIONS)
        failing = {check.kind for check in member.findings().checks["ULS"] if not check.passes}
        assert failing == {CheckKind.CRACK_WIDTH, CheckKind.DEFLECTION}
        short = member.proof().shortfalls[0]
        assert (short.of, short.angle, short.marks) == ("crack control", 0, ("main",))
