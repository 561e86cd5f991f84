import json

import pytest

import stm_bridge
from stm_bridge import InputError
from stm_bridge.project.details import DETAILS
from stm_bridge.project.storage import dump_problem
from tests.released.test_released_formats import leaves


@pytest.mark.parametrize("detail", DETAILS)
def test_every_standard_detail_designs(tmp_path, detail):
    result = stm_bridge.design(stm_bridge.init(to=tmp_path / "detail.toml", detail=detail))
    assert result.passes, result


def test_dimensions_may_carry_units(tmp_path):
    path = stm_bridge.init(to=tmp_path / "c.toml", detail="corbel", dimensions={"arm": "0.25 m", "load": "0.4 MN"})
    (load,) = stm_bridge.load(path).loading.loads
    assert (*load.action.centre, *load.action.force) == pytest.approx((750, 1200, 100, -400))


@pytest.mark.parametrize(
    ("detail", "dimensions", "words"),
    [
        ("arch", {}, "corbel"),
        ("corbel", {"span": 3}, "It has: column"),
        ("corbel", {"arm": 900}, "between 0 and projection"),
        ("corbel", {"load": "3 m"}, "not a force"),
        ("pile-cap", {"piles": "5"}, "2, 3, 4 or 6"),
        ("pier-cap", {"girders": "4 m"}, "not a whole number"),
        ("dapped-end", {"depth": -1}, "positive"),
    ],
)
def test_bad_dimensions_are_refused(tmp_path, detail, dimensions, words):
    with pytest.raises(InputError, match=words):
        stm_bridge.init(to=tmp_path / "detail.toml", detail=detail, dimensions=dimensions)


def test_a_detail_for_us_units_is_written_in_them_and_means_the_same(tmp_path):
    given = {"detail": "dapped-end", "dimensions": {"depth": "40 in", "load": "70 kip"}, "cover": "1.5 in"}
    in_inches = stm_bridge.init(to=tmp_path / "us.toml", show_units="US", **given)
    assert all(text in in_inches.read_text(encoding="utf-8") for text in (", 40]", ", 70]", "cover = 1.5"))
    us, si = stm_bridge.load(in_inches), stm_bridge.load(stm_bridge.init(to=tmp_path / "si.toml", **given))
    assert (us.cover, us.region.polygon.area) == pytest.approx((si.cover, si.region.polygon.area))
    assert us.loading.sections[0].moment == pytest.approx(si.loading.sections[0].moment)


@pytest.mark.parametrize("detail", ["wall", "pier-cap", "pile-cap"])
def test_line_loads_flags_and_piles_mean_the_same_in_us_units(tmp_path, detail):
    def numbers(system):
        problem = stm_bridge.load(stm_bridge.init(to=tmp_path / f"{system}.toml", detail=detail, show_units=system))
        stored = json.loads(dump_problem(problem))["problem"]
        return leaves([stored[key] for key in ("region", "loading", "pile_cap")])

    assert numbers("US") == pytest.approx(numbers("SI"), abs=1e-6)
