from dataclasses import replace

import pytest

from stm_bridge_exporters import bvbs
from tests.exporters.ifc.hand_designs import U_BARS, hand_design
from tests.shared import shared


@pytest.fixture
def records(tmp_path):
    def write(design):
        bvbs.write(design, tmp_path / "design.abs")
        *lines, last = (tmp_path / "design.abs").read_bytes().decode("ascii").split("\r\n")
        assert last == ""
        return lines

    return write


def test_a_record_has_every_header_field_in_order_and_ends_its_geometry(records):
    lines = records(hand_design(drawing_number="S-101", revision="B"))
    body = "BF2D@HjW1@rS-101@iB@p01@l2120@n3@e4.994@d20@gB500B@s140@v@Gl300@w90@l1520@w90@l300@w0@Pfstm-bridge 1@C"
    assert lines[0] == f"{body}{96 - sum(map(ord, body)) % 32}@"
    assert len(lines) == 4
    assert "@p03@l1000@n2@" in lines[2]
    assert "@Gl1000@w0@" in lines[2]


@pytest.mark.parametrize("name", ["allplan_two_stirrups.abs", "allplan_crane_foundation.abs"])
def test_the_checksum_agrees_with_real_records(name):
    parts = [line.rpartition("C") for line in shared(f"real/bvbs/{name}").read_text("ascii").splitlines() if line]
    assert len(parts) >= 2
    assert [f"{bvbs.checksum(body + mark)}@" for body, mark, _ in parts] == [stated for *_, stated in parts]


@pytest.mark.parametrize(
    ("name", "shown"),
    [("A@B＠C", "A(at)B(at)C"), ("=1+1", "=1+1"), ("Wand Süd 壁", "Wand Sud U+58C1"), ("two\r\nlines", "two lines")],
)
def test_a_name_stays_in_its_field(records, name, shown):
    assert records(hand_design(name=name))[0].split("@")[1:3] == [f"Hj{shown}", "r"]


def test_a_failing_design_says_so_in_every_record(records):
    assert all("@HjFAIL - NOT FOR CONSTRUCTION: W1@" in line for line in records(hand_design(utilisation=1.2)))
    (line,) = records(hand_design(sets=(), utilisation=1.2))
    assert line.startswith("FAIL - NOT FOR CONSTRUCTION")


def test_a_bar_with_two_mandrels_is_given_as_arcs(records):
    (line,) = records(hand_design(sets=(replace(U_BARS, mandrels=(140, 300)),)))
    assert "@s140@v@Gl210@w0@r70@w90@w0@l1260@w0@r150@w90@w0@l130@w0@" in line
    # As in the guideline's example 4, each arc is measured at its stated radius: 1600 + π/2 × (70 + 150).
    assert "@l1946@n" in line


def test_a_bar_bent_in_two_planes_is_given_as_vectors(records):
    (line,) = records(hand_design(sets=(replace(U_BARS, corners=(*U_BARS.corners[:3], (1750, 60, 260))),)))
    assert line.startswith("BF3D@")
    assert "@Gx0@y-290@z0@x1500@y0@z0@x0@y0@z200@" in line


def test_a_bar_in_space_is_never_bent_tighter_than_designed(records):
    bar = replace(U_BARS, corners=(*U_BARS.corners[:3], (1750, 60, 260)), mandrels=(280, 140))
    assert "@s280@" in records(hand_design(sets=(bar,)))[0]


def test_a_head_is_named_at_its_own_end(records):
    (line,) = records(
        hand_design(sets=(replace(U_BARS, corners=U_BARS.corners[:3], mandrels=(140,), heads=(False, True)),))
    )
    assert "@Gl210@w0@r70@w90@w0@l1420@w0@Ma@b@c@nHead@o@p1@" in line
