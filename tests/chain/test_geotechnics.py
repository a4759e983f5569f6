"""Through `design`: each effect of the ground changes the piles, their lengths or their cages when it governs."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes import design, verify
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.lateral_settings import Lateral
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.model.settlement_settings import SettlementRules
from bim_fundacoes.model.site import Load
from bim_fundacoes.model.soil_settings import Region, Rock
from tests.support.buildable import bar_faults, bar_points
from tests.support.ground import borehole, codes
from tests.support.plans import checks, failed
from tests.support.redo import redo_problems
from tests.support.sites import column, logged, moved

FYD = 50 / 1.15  # kN/cm²
SAND = borehole([min(5 + 1.5 * z, 40) for z in range(28)])
SOFT = replace(
    borehole(
        [8, 8] + [3] * 6 + [min(14 + 2 * z, 40) for z in range(22)], ["areia"] * 2 + ["argila"] * 6 + ["areia"] * 22
    ),
    water_m=2.0,
)
CLAY = borehole([min(6 + 0.8 * z, 30) for z in range(40)], "argila siltosa")
ONE_SIZE = {"diameters_m": (0.6,)}


def sound(result):
    assert [(check.element, check.code, check.reason and check.reason.text("en")) for check in result.failures] == []
    assert list(bar_faults(result)) == []
    codes([*result.warnings, *result.not_checked])
    assert all(check.title("pt") != check.title("en") for check in result.checks)
    return result


def main_bars(pile):
    return [bar for bar in pile.bars if bar.role == "longitudinal"]


def cage_cm2(pile):
    """The steel that crosses the pile's head."""
    total = 0.0
    for bar in main_bars(pile):
        z = bar_points(bar)[..., 2]
        total += bar_area_cm2(bar.diameter_mm) * ((z.min(axis=1) < 0) & (z.max(axis=1) > 0)).sum()
    return total


@cache
def on_soft_clay(surcharge_kpa):
    return design(
        logged([column("P1", 0, 0, 3000, (0.6, 0.6))], SOFT, soil={"surcharge_kpa": surcharge_kpa}, piles=ONE_SIZE)
    )


def test_a_surcharge_over_soft_clay_lengthens_and_strengthens_the_cage_and_lowers_the_allowable_load():
    bare, filled = sound(on_soft_clay(0.0)).piles[0], sound(on_soft_clay(30.0)).piles[0]
    assert filled.cutoff_m - filled.cage_length_m < -9 < bare.cutoff_m - bare.cage_length_m  # the clay ends at 9 m
    assert cage_cm2(filled) > cage_cm2(bare)
    assert filled.allowable_kn < bare.allowable_kn
    # The clay alone, under 30 kPa and with none of its own weight, drags 0.25·30·6·π·0.6.
    assert bare.drag_kn == 0 < 84 < filled.drag_kn
    # Pinned at both ends of the clay alone, with Tschebotarioff's lighter pressure: 0.4·30·0.6·6²/12.
    assert bare.moment_knm < 1.4 * 21.6 < filled.moment_knm


def test_caps_that_would_sway_under_a_heavy_fill_are_tied_both_ways():
    columns = [column(f"P{i}{j}", 7 * i, 7 * j, 2500, (0.6, 0.6)) for i in (0, 1) for j in (0, 1)]
    place = logged(columns, SOFT, soil={"surcharge_kpa": 55.0}, piles=ONE_SIZE)
    result = sound(design(place))
    assert all(sum(cap.name in beam.supports for beam in result.beams) >= 2 for cap in result.caps)
    assert "soil_thrust_reaction" in codes(result.not_checked)
    slab = replace(place, settings=place.settings.model_copy(update={"lateral": Lateral(caps_held=True)}))
    assert (result.preliminary, verify(slab, result.geometry).preliminary) == (True, False)
    assert not on_soft_clay(30.0).preliminary
    assert "pile_bending" in failed(verify(place, replace(result.geometry, beams=())))
    (alone,) = design(replace(place, columns=place.columns[:1])).failures
    assert "surcharge" in alone.reason.text("en")


def test_precast_piles_under_soil_thrust_need_the_makers_moment():
    def on_precast(**data):
        row = {"type": "precast", "diameter_m": 0.5, "load_kn": 1500} | data
        piles = {"types": ("precast",), "sections": (row,)}
        return design(logged([column("P1", 0, 0, 2500, (0.6, 0.6))], SOFT, soil={"surcharge_kpa": 10}, piles=piles))

    assert "moment_knm" in on_precast().failures[0].reason.text("en")
    assert 0 < sound(on_precast(moment_knm=250)).piles[0].moment_knm <= 250


def test_soft_clay_with_no_surcharge_declared_is_not_checked():
    assert "soil_thrust_unknown" in codes(sound(on_soft_clay(None)).not_checked)
    assert "soil_thrust_unknown" not in codes([*on_soft_clay(0.0).not_checked, *on_soft_clay(30.0).not_checked])
    assert "soil_thrust_unknown" not in codes(design(logged([column("P1", 0, 0, 900)], SAND)).not_checked)


@cache
def lifted(pull_kn):
    loads = [Load("G", 600), Load("W", -pull_kn)]
    return sound(design(logged([column("P1", 0, 0, 0, (0.5, 0.5), loads=loads)], SAND)))


@pytest.mark.parametrize("pull_kn", [300, 1200])
def test_a_column_in_tension_gets_a_full_length_cage_anchored_in_the_cap(pull_kn):
    result = lifted(pull_kn)
    (cap,), count = result.caps, len(result.piles)
    design_kn = (1.4 * pull_kn - 1.4 * 25 * cap.quantities.concrete_m3) / count
    for pile in result.piles:
        assert -pile.allowable_tension_kn <= pile.min_load_kn < 0
        z = pile.cutoff_m + np.concatenate([bar_points(bar)[..., 2].ravel() for bar in main_bars(pile)])
        assert z.min() < pile.tip_m + 0.15
        assert cap.top_m - 0.2 < z.max() < cap.top_m - cap.cover_m
        assert cage_cm2(pile) >= design_kn / FYD
    assert all(0 < check.demand <= check.capacity for check in checks(result, "pile_anchorage"))
    assert checks(result, "pile_group_uplift")[0].demand == pytest.approx(
        1.4 * pull_kn - 25 * cap.quantities.concrete_m3
    )


def test_the_pull_passes_from_the_starters_to_the_piles():
    result = lifted(1200)
    (cap,) = result.caps
    starters = [bar for bar in cap.bars if bar.role == "starter" and bar.diameter_mm == 16]
    assert sum(len(bar.places) for bar in starters) * bar_area_cm2(16) >= 1.4 * 1200 / FYD
    assert min(bar_points(bar)[..., 2].max() for bar in starters) >= 2 * 33 * 0.016  # lb is 33 φ in C30
    # The top steel across the column's face holds the pulled piles beyond it, over the whole height at best.
    beyond_m = (cap.frame.inward([(pile.x_m, pile.y_m) for pile in result.piles])[:, 0] - 0.25).clip(0)
    moment_knm = -1.4 * np.dot([pile.min_load_kn for pile in result.piles], beyond_m)
    tops = [(bar, bar_points(bar)[..., 0]) for bar in cap.bars if bar.role == "top"]
    crossing = sum(bar_area_cm2(b.diameter_mm) * ((x.min(axis=1) < 0.2) & (x.max(axis=1) > 0.3)).sum() for b, x in tops)
    assert crossing >= moment_knm / cap.height_m / FYD > 0


def test_a_strap_may_lift_its_partner_onto_tension_piles_when_nothing_else_will_do():
    columns = [column("P1", 0.1, 5, 1800, (0.2, 0.8)), column("P2", 4.5, 5, 60, (0.3, 0.3))]
    place = replace(logged(columns, SAND), lot_m=((0, 0), (12, 0), (12, 10), (0, 10)))
    result = sound(design(place))
    far = [pile for pile in result.piles if pile.cap == "B2"]
    assert sum(pile.min_load_kn for pile in far) < 0
    assert all(pile.cage_length_m > pile.length_m - 0.15 for pile in far)


@cache
def pushed(h_kn, **lateral):
    loads = [Load("G", 1500), Load("W", 1500, hx_kn=h_kn)]
    return sound(design(logged([column("P1", 0, 0, 0, (0.5, 0.5), loads=loads)], SAND, lateral=Lateral(**lateral))))


def test_a_large_horizontal_force_changes_the_design():
    calm, windy = pushed(0), pushed(700)
    area_m2 = [sum(pile.diameter_m**2 for pile in each.piles) for each in (calm, windy)]
    assert area_m2[1] > area_m2[0]
    assert sum(map(cage_cm2, windy.piles)) > 2 * sum(map(cage_cm2, calm.piles))
    assert windy.piles[0].cage_length_m > calm.piles[0].cage_length_m
    assert sum(pile.shear_kn for pile in windy.piles) >= 1.4 * 700 * 0.999
    assert checks(windy, "pile_lateral_capacity")
    assert "pile_lateral_capacity" in failed(verify(windy.site, calm.geometry))


def test_a_limit_on_the_deflection_stiffens_the_piles():
    free = pushed(300).piles[0].deflection_mm
    assert pushed(300, max_deflection_mm=free / 2).piles[0].deflection_mm <= free / 2


def test_turning_a_site_with_horizontal_forces_changes_nothing():
    original = pushed(700)
    result = design(moved(original.site, Frame(500, -80, 0, 0.7)))
    assert result.cost.total == pytest.approx(original.cost.total, rel=1e-6)
    assert result.piles[0].moment_knm == pytest.approx(original.piles[0].moment_knm, rel=1e-3)


def test_untied_piles_take_the_execution_eccentricity_in_bending():
    place = logged([column("P1", 0, 0, 500, (0.3, 0.3))], SAND, beams=Beams(tie_caps=False))
    (pile,) = sound(design(place)).piles
    assert pile.moment_knm >= 1.4 * 500 * 0.05


@settings(derandomize=True, max_examples=12, deadline=None)
@given(
    st.lists(st.integers(2, 45), min_size=7, max_size=22),
    st.integers(0, 6),
    st.floats(-1.5, 1.5),
    st.sampled_from([0.0, -3.0]),
    st.sampled_from(["catalogue", "deepest", "stop_range"]),
    st.sampled_from(["areia", "argila siltosa"]),
)
def test_no_tip_ever_lies_below_the_log(counts, shorter, mouth_m, base_m, rule, soil):
    logs = borehole(sorted(counts), soil), borehole(counts[: len(counts) - shorter], soil, name="SP2", mouth_m=mouth_m)
    tight = SettlementRules(max_total_mm=2.0)  # so that the design tries its longest piles
    place = logged([column("P1", 0, 0, 800, base_m=base_m)], *logs, piles={"length_rule": rule}, settlement=tight)
    result = design(place)
    assert result.piles or result.failures[0].reason.text("en")
    assert all(pile.tip_m >= log.mouth_m - log.readings[-1].depth_m - 1e-6 for pile in result.piles for log in logs)


def test_each_region_takes_its_own_logs():
    weak = borehole([min(3 + 0.8 * z, 40) for z in range(34)], name="SP2")
    regions = (
        Region(name="north", boreholes=("SP1",), columns=("P1",)),
        Region(name="south", boreholes=("SP2",), columns=("P2",)),
    )
    columns = [column("P1", 0, 0, 3000), column("P2", 20, 0, 3000)]
    result = sound(design(logged(columns, SAND, weak, soil={"regions": regions}, piles=ONE_SIZE)))
    north, south = (next(pile for pile in result.piles if pile.cap == name) for name in ("B1", "B2"))
    assert (north.region, north.borehole, south.region, south.borehole) == ("north", "SP1", "south", "SP2")
    assert north.length_m < south.length_m


def test_a_column_in_a_pit_has_its_piles_cut_off_there():
    result = sound(
        design(logged([column("P1", 0, 0, 3000), column("P2", 9, 0, 3000, base_m=-4.0)], SAND, piles=ONE_SIZE))
    )
    high, low = (next(pile for pile in result.piles if pile.cap == name) for name in ("B1", "B2"))
    assert low.cutoff_m < -4 < high.cutoff_m
    assert low.length_m < high.length_m  # it starts in firmer sand


def tower(**rules):
    columns = [column("P1", 0, 0, 7000, (0.8, 0.8)), column("P2", 7, 0, 2000)]
    return design(
        logged(
            columns, CLAY, soil={"rigid_base_m": 36}, piles={"diameters_m": (0.4,)}, settlement=SettlementRules(**rules)
        )
    )


def test_a_cap_that_settles_too_much_gets_longer_piles():
    before = sound(tower(max_total_mm=500, max_distortion_inverse=50))
    limit_mm = 0.9 * before.caps[0].settlement.settlement_mm
    after = sound(tower(max_total_mm=limit_mm, max_distortion_inverse=50))
    assert after.caps[0].settlement.settlement_mm <= limit_mm
    assert after.piles[0].length_m > before.piles[0].length_m
    assert after.piles[-1].length_m == before.piles[-1].length_m


def test_a_settlement_that_nothing_mends_fails_and_leaves_the_columns_founded():
    result = tower(max_total_mm=0.5)
    assert failed(result) == {"cap_settlement"}
    assert len(checks(result, "cap_settlement")) == 2


def test_the_cheapest_type_is_kept_and_the_others_are_listed():
    wet = replace(SAND, water_m=1.0)
    result = sound(design(logged([column("P1", 0, 0, 2500)], wet, piles={"types": ("root", "cfa", "strauss")})))
    options = {each.type: each for each in result.type_options}
    assert {pile.type for pile in result.piles} == {"cfa"}
    assert [name for name, each in options.items() if each.chosen] == ["cfa"]
    assert options["root"].cost > options["cfa"].cost == pytest.approx(result.cost.total)
    assert "water" in options["strauss"].ruled_out.text("en")
    piles = tuple(replace(pile, type="strauss") for pile in result.piles)
    refused = verify(result.site, replace(result.geometry, piles=piles))
    assert "pile_type" in failed(refused)
    assert redo_problems(checks(refused, "pile_type") + checks(refused, "pile_above_water")) == []


@pytest.mark.parametrize(("keys", "warned"), [({}, True), ({"max_depth_m": 6.0}, False)])
def test_a_long_hand_augered_pile_is_warned_of(keys, warned):
    place = logged([column("P1", 0, 0, 150)], replace(SAND, water_m=math.inf), piles={"types": ("hand_auger",), **keys})
    result = sound(design(place))
    assert (result.piles[0].length_m > 6) == ("pile_too_deep_by_hand" in codes(result.warnings)) == warned


def test_root_piles_are_socketed_in_the_rock_that_was_cored():
    rock = Rock(head_depth_m=6, cored_m=5, ucs_mpa=80, weathering="sound", rqd_percent=80)
    piles = {
        "types": ("root",),
        "sections": ({"type": "root", "diameter_m": 0.41, "load_kn": 1000, "socket_diameter_m": 0.305},),
    }
    result = sound(
        design(logged([column("P1", 0, 0, 2500)], borehole([6, 7, 8, 9, 12]), soil={"rock": rock}, piles=piles))
    )
    confirmed = result.site.settings.soil.model_copy(update={"rock": rock.model_copy(update={"confirmed": True})})
    signed = replace(result.site, settings=result.site.settings.model_copy(update={"soil": confirmed}))
    assert (result.preliminary, verify(signed, result.geometry).preliminary) == (True, False)
    for pile in result.piles:
        assert pile.socket_m == pytest.approx(-6 - pile.tip_m)
        assert 3 * 0.305 <= pile.socket_m <= 5 - 2 * 0.305
        assert pile.allowable_kn <= 1000 * 0.1 * math.sqrt(20) * math.pi * 0.305 * pile.socket_m  # Horvath & Kenney
