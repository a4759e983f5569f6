import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from shapely import Point, Polygon

from bim_fundacoes import design
from bim_fundacoes.elements.footings.footing import estimated, sized_profile
from bim_fundacoes.elements.footings.loaded import Profile
from bim_fundacoes.elements.footings.solid import level_profile
from bim_fundacoes.elements.seat import Seat
from bim_fundacoes.methods.cost import concrete_cost, steel_cost
from bim_fundacoes.model.plane import as_outline, rounded_outline, turned
from tests.support.one_footing import KINDS, box, designed, loaded, seeded
from tests.support.sites import column, site

FYD = 43.478  # kN/cm²


def check(result, code):
    (found,) = (each for each in result.checks if each.code == f"footing_{code}")
    return found


def value(result, code, name):
    return dict(check(result, code).values)[name]


def failed(result):
    return {each.code for each in result.checks if not each.ok}


def machado(**rules):
    return loaded((2.7, 2.15), [box(0.75, 0.2)], [1967.8, 0, 0], concrete={"fck_mpa": 25}, footings=rules)


def test_machados_example_has_his_moments_steel_and_shear():
    """Machado 1985, 11.5.3. His d is 0.84 m both ways, and his rim is 0.10 m lower than a slope of 30° allows."""
    result = designed(
        machado(min_height_m=0.9, steel_stress_divisor=1.1, least_steel="machado", machado_shear="required")
    )
    assert (result.element.height_m, result.element.edge_height_m, failed(result)) == (0.9, 0.4, set())
    for code, md_knm, needed_cm2, least_cm2 in (("bottom_x", 431.1, 15.57, 18.06), ("bottom_y", 462.4, 16.69, 22.68)):
        assert value(result, code, "md_knm") == approx(md_knm, rel=0.001)
        assert value(result, code, "as_needed_cm2") == approx(needed_cm2, rel=0.04)
        assert check(result, code).demand == approx(least_cm2, rel=0.02)
    assert check(result, "diagonal").demand == approx(1.233, rel=0.01)
    assert value(result, "machado", "d2_m") == approx(0.854 - 0.5 * (0.427 - 0.05) / 0.925, abs=0.01)
    assert check(result, "machado").demand * value(result, "machado", "d2_m") == approx(0.461 * 0.58, rel=0.02)


def test_machados_example_comes_out_of_the_design():
    """His load for bending has 10 % more for the footing's weight, which bends nothing."""
    rules = {"allowable_kpa": 245.17, "min_height_m": 0.9, "depth_m": 0.9}
    columns = [column("P1", 0, 0, 1277.8, (0.75, 0.2))]
    result = design(site(columns, foundation={"kinds": ("footings",)}, footings=rules))
    (footing,) = result.footings
    assert (*np.ptp(footing.outline_m, axis=0), footing.height_m) == approx((2.7, 2.15, 0.9))
    assert sorted(value(result, f"bottom_{axis}", "md_knm") for axis in "xy") == approx(
        [431.1 / 1.1, 462.4 / 1.1], rel=0.001
    )
    assert result.status == "ok"


def test_the_least_rigid_height_and_its_slope():
    profile = sized_profile(machado(), 0.0)
    assert profile.plateau_m == box(0.85, 0.3)
    assert (profile.height_m, profile.edge_height_m) == (0.7, 0.25)  # lb = 0.60 m over the mesh; h/3
    assert sized_profile(machado(), 1.5).edge_height_m == 1.0  # 1.5 − 0.925·tan 30°
    assert sized_profile(machado(sloped=False), 0.0) == level_profile((2.7, 2.15), 0.7)
    assert sized_profile(replace(machado(), level=True), 0.0) == level_profile((2.7, 2.15), 0.7)
    assert sized_profile(loaded((4.0, 3.0), [box(0.4, 0.4)], [1500, 0, 0]), 0.0).height_m == 1.2  # (4 − 0.4)/3


def test_the_quantities_of_a_sloped_footing_are_those_of_its_slices():
    found = designed(machado(), Profile(0.9, 0.4, box(0.85, 0.3))).element.quantities
    up = (np.arange(1000) + 0.5) / 1000
    assert found.concrete_m3 == approx(2.7 * 2.15 * 0.4 + 0.5 * ((2.7 - 1.85 * up) * (2.15 - 1.85 * up)).mean())
    assert (found.formwork_m2, found.blinding_m3) == approx((9.7 * 0.4, 2.7 * 2.15 * 0.05))
    assert found.excavation_m3 == approx(1.2 * 2.7 * 2.15 * 0.9)


@pytest.mark.parametrize(
    ("profile", "code"),
    [
        (level_profile((2.7, 2.15), 0.6), "footing_rigid"),
        (level_profile((2.7, 2.15), 0.65), "starter_anchorage"),
        (Profile(0.9, 0.3, box(0.85, 0.3)), "footing_slope"),
        (Profile(0.8, 0.26, box(0.75, 0.2)), "footing_rim"),
        (Profile(0.9, 0.4, box(0.7, 0.3)), "footing_plateau"),
        (Profile(0.7, 0.18, box(0.85, 0.3)), "footing_hooks"),
    ],
)
def test_a_given_profile_that_breaks_a_rule_fails_its_check(profile, code):
    assert code in failed(designed(machado(), profile))


def test_a_footing_that_must_stay_flexible_fails_with_the_reason():
    result = designed(loaded((5, 5), [box(0.5, 0.5)], [3000, 0, 0], footings={"max_height_m": 1.0}))
    assert result.element.height_m == 1.0
    assert "footings.max_height_m" in check(result, "rigid").reason.text()


def test_a_base_that_lifts_off_is_bent_by_the_real_pressure_and_gets_top_steel():
    result = designed(loaded((2.8, 1.8), [box(0.6, 0.3)], [500, 480, 0], 150))
    # e = 480/650, so 3·(1.4 − e) is in contact; the section S1 is 1.19 m from each end.
    contact_m, weight_kn_m = 3 * (1.4 - 480 / 650), 150 / 2.8
    peak_kn_m = 2 * 650 / contact_m
    sagging_knm = peak_kn_m * (1.19**2 / 2 - 1.19**3 / (6 * contact_m)) - weight_kn_m * 1.19**2 / 2
    hogging_knm = weight_kn_m * 1.19**2 / 2 - peak_kn_m * (contact_m - 1.61) ** 3 / (6 * contact_m)
    assert value(result, "bottom_x", "md_knm") == approx(sagging_knm)
    assert value(result, "top_x", "md_knm") == approx(hogging_knm)
    assert not failed(result)


def test_slight_hogging_on_a_base_in_contact_is_left_to_the_concrete():
    result = designed(loaded((2.4, 2.0), [box(0.6, 0.3)], [300, 195, 0], 200))
    assert check(result, "plain_x").demand > 0
    assert not failed(result)
    assert "top" not in {bar.role for bar in result.element.bars}


def test_a_column_that_pulls_hangs_the_footing_from_top_steel():
    seat = Seat(box(0.4, 0.4), "P1", pull=(120.0, "C2"))
    result = designed(loaded((3, 3), [seat], [[800, 0, 0], [-120, 0, 0]], 300))
    assert result.element.edge_height_m == result.element.height_m
    assert value(result, "top_x", "md_knm") == approx(120 / 3 * 1.36**2 / 2)
    assert (check(result, "top_x").combination, failed(result)) == ("C2", set())


@pytest.mark.parametrize("load", [(-200, 0, 0), (100, 300, 0)])
def test_loads_that_no_pressure_balances_fail_with_the_reason(load):
    result = designed(loaded((2, 2), [box(0.4, 0.4)], [[500, 0, 0], load], 100))
    assert failed(result) == {"footing_equilibrium"}
    assert check(result, "equilibrium").combination == "C2"
    assert "S1" in check(result, "equilibrium").reason.text("pt")


def test_past_the_range_of_ceb_70_the_lever_arm_stops_growing():
    result = designed(loaded((1.0, 1.0), [box(0.3, 0.3)], [4000, 0, 0]), level_profile((1.0, 1.0), 1.2))
    assert value(result, "bottom_x", "as_needed_cm2") == approx(
        4000 * 0.395**2 / 2 / (0.85 * 1.5 * 0.395 * FYD), rel=1e-3
    )


@pytest.mark.parametrize(("column_m", "arm_m"), [(0.6, 1.29), (1.8, 0.87)])
def test_a_centred_footing_has_the_larger_steel_of_ceb_70_and_of_the_struts(column_m, arm_m):
    result = designed(loaded((3, 3), [box(column_m, column_m)], [9000, 0, 0]), level_profile((3, 3), 1.0))
    d_m = value(result, "bottom_x", "d_m")
    bending_cm2, struts_cm2 = 3000 * arm_m**2 / 2 / (0.85 * d_m * FYD), 9000 * (3 - column_m) / (8 * d_m * FYD)
    assert (struts_cm2 > bending_cm2) == (column_m > 1)
    assert check(result, "bottom_x").demand == approx(max(bending_cm2, struts_cm2), rel=1e-4)


def test_diagonal_compression_deepens_a_footing_under_a_small_column():
    result = designed(loaded((2, 2), [box(0.3, 0.3)], [5000, 0, 0]))
    assert result.element.height_m == 0.9  # d ≥ 5000/(1.2 x 5091) = 0.82
    assert check(result, "diagonal").demand == approx(5 / 1.2 / value(result, "diagonal", "d_m"))


@pytest.mark.parametrize(
    ("seat", "u0_m"),
    [
        (box(0.3, 0.6, angle_rad=0.5), 1.8),
        (as_outline(Point(0, 0).buffer(0.25, quad_segs=16)), math.pi * 0.5),
        (box(0.3, 0.6, x_m=0.35), 0.6 + 2 * 0.15),  # flush with a side
        (Seat(box(1.0, 0.4)), 2.0),  # a rib
        (((0, 0), (0.4, 0), (0.4, 0.2), (0.2, 0.2), (0.2, 0.4), (0, 0.4)), 1.2 + math.hypot(0.2, 0.2)),
    ],
)
def test_the_perimeter_that_takes_the_diagonal_compression(seat, u0_m):
    result = designed(loaded((1.0, 2.0), [seat], [400, 0, 0], 30))
    assert value(result, "diagonal", "u0_m") == approx(u0_m, abs=0.002)


def test_a_turned_column_takes_its_moment_along_its_own_sides():
    """The reference case with a moment: 2.2432 MPa at d = 0.74 m."""
    result = designed(loaded((3, 3), [box(0.7, 0.3, angle_rad=0.6)], [2000, *turned([300, -100], 0.6)]))
    assert check(result, "diagonal").demand * value(result, "diagonal", "d_m") == approx(2.2432 * 0.74, rel=1e-3)


def test_machados_shear_warns_unless_it_is_required():
    def footing(rule):
        return loaded((3.2, 3.2), [box(1.0, 1.0)], [11_000, 0, 0], footings={"machado_shear": rule})

    advised, required = designed(footing("advisory")), designed(footing("required"))
    assert [each.code for each in advised.warnings] == ["footing_machado_shear"]
    assert not failed(advised) | failed(required)
    assert check(required, "machado").ok and not required.warnings
    assert required.element.height_m > advised.element.height_m


def test_a_rib_bends_its_footing_only_along_the_line():
    result = designed(loaded((1.5, 3.0), [Seat(box(1.5, 0.4))], [1440, 0, 0], 100))
    assert value(result, "bottom_y", "md_knm") == approx(480 * 1.36**2 / 2)
    assert value(result, "bottom_x", "md_knm") == 0
    assert (result.element.height_m, result.element.edge_height_m) == (0.9, 0.9)
    assert {bar.role for bar in result.element.bars} == {"bottom"}


def combined():
    """Two columns 5 m apart on 6.4 x 1.6 m: 250 kN/m from the ground."""
    return loaded((6.4, 1.6), [box(0.4, 0.4, x) for x in (-2.5, 2.5)], [[800, 0, 0]] * 2, 200)


def test_a_combined_footing_hogs_and_shears_as_a_beam():
    result = designed(combined())
    assert not failed(result)
    assert result.element.height_m == result.element.edge_height_m == 0.8  # 4.6/6
    assert value(result, "top_x", "md_knm") == approx(800 * 2.5 - 250 * 3.2**2 / 2, rel=1e-3)
    assert check(result, "shear_x").demand == approx(250 * (2.3 - value(result, "shear_x", "d_m")))
    assert check(result, "punching").ok
    assert {"footing_bay", "footing_shear_x"} <= failed(designed(combined(), level_profile((6.4, 1.6), 0.5)))


def test_each_column_of_a_combined_footing_has_its_own_transverse_steel():
    seats = [box(0.5, 0.5, -2.0), box(0.5, 0.5, 2.0)]
    result = designed(loaded((7.6, 4.0), seats, [[5000, 0, 0]] * 2), level_profile((7.6, 4.0), 1.2))
    assert value(result, "bottom_y", "b_m") == approx(0.5 + 1.5 * 1.2)
    assert value(result, "bottom_y", "md_knm") == approx(5000 * (4.0 - 0.5) / 8)
    across = [
        (place.x_m, bar)
        for bar in result.element.bars
        if bar.role == "bottom"
        for place in bar.places
        if place.angle_rad
    ]
    under_cm2 = sum(math.pi * bar.diameter_mm**2 / 400 for x_m, bar in across if abs(x_m - 2.0) < 1.15)
    assert under_cm2 >= 5000 * 3.5 / 8 / (0.85 * 1.16 * FYD)


def test_columns_on_a_diagonal_hog_the_footing_though_no_square_cut_does():
    result = designed(loaded((4, 4), [box(0.3, 0.3, at, at) for at in (-1, 1)], [[1000, 0, 0]] * 2))
    # A cut leaves a triangle under 125 kPa, and a column √2 from the centre. Bars count on a square of 3.7 m.
    cuts_m = np.linspace(0, 1.2, 50)
    moments_knm = 1000 * (math.sqrt(2) - cuts_m) - 125 * (2 * math.sqrt(2) - cuts_m) ** 3 / 3
    md_knm = 3.7 * (moments_knm / (3.7 * math.sqrt(2) - 2 * cuts_m)).max()
    assert [value(result, code, "md_knm") for code in ("top_x", "top_y")] == approx([md_knm] * 2, rel=0.005)


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.integers(0, 10_000))
def test_a_quarter_turn_changes_neither_the_profile_nor_the_steel(seed):
    footing = seeded(seed)
    loads = np.concatenate([footing.loads[..., :1], turned(footing.loads[..., 1:], math.pi / 2)], axis=-1)
    seats = tuple(
        replace(seat, outline_m=rounded_outline(turned(seat.outline_m, math.pi / 2))) for seat in footing.seats
    )
    one, other = designed(footing), designed(replace(footing, size_m=footing.size_m[::-1], seats=seats, loads=loads))
    assert one.element.quantities.concrete_m3 == approx(other.element.quantities.concrete_m3)
    for a, b in ("xy", "yx"):
        assert value(one, f"bottom_{a}", "md_knm") == approx(value(other, f"bottom_{b}", "md_knm"), rel=1e-3, abs=0.01)


@pytest.mark.parametrize("seed", range(0, 10 * len(KINDS), len(KINDS)))
def test_the_estimate_is_near_the_price_of_the_design(seed):
    footing = seeded(seed)
    footing = replace(footing, loads=footing.loads[:1], weight_kn=footing.weight_kn[:1], cases=footing.cases[:1])
    element, prices = designed(footing).element, footing.settings.prices
    column_m = tuple(np.ptp(footing.seats[0].outline_m, axis=0))
    guess = estimated(size_m=footing.size_m, column_m=column_m, nd_kn=footing.loads[0, 0, 0], settings=footing.settings)
    mass_kg = sum(bar.mass_kg for bar in element.bars if bar.role != "starter")
    assert guess.cost == approx(concrete_cost(element.quantities, prices) + steel_cost(mass_kg, prices), rel=0.15)


def band_cm2(result, x_m, half_m):
    """The bottom bars along y within a band."""
    places = [(place, bar) for bar in result.element.bars if bar.role == "bottom" for place in bar.places]
    return sum(math.pi * bar.diameter_mm**2 / 400 for at, bar in places if at.angle_rad and abs(at.x_m - x_m) < half_m)


def test_a_light_column_has_transverse_steel_for_its_own_moment():
    """As if on a strip of its own, 3 m long: N/L and the linear pressure of M, on a cantilever of 1.15 m."""
    seats = [box(0.4, 1.0, -2.5), box(0.6, 0.6, 0.5)]
    result = designed(loaded((7, 3), seats, [[700, 0, 1500], [4200, 0, 0]], 400), level_profile((7, 3), 0.9))
    md_knm = 700 / 3 * 1.15**2 / 2 + 12 * 1500 / 3**3 * (1.5 * 1.15**2 / 2 - 1.15**3 / 6)
    assert band_cm2(result, -2.5, 1.0) >= md_knm / (0.85 * 0.85 * FYD)


def test_a_band_under_a_staggered_column_does_not_carry_the_far_side_alone():
    seats = [box(0.6, 0.6, at, at) for at in (-1.8, 1.8)]
    result = designed(loaded((7, 7), seats, [[5600, 0, 0]] * 2), level_profile((7, 7), 1.2))
    assert check(result, "bottom_x").ok and check(result, "bottom_y").ok
    assert band_cm2(result, 1.8, 1.2) < 5600 / 7 * 5.09**2 / 2 / (0.85 * 1.16 * FYD) / 2


def test_punching_at_an_edge_column_counts_the_reduced_perimeter():
    """NBR 6118, 19.5.2.3: the inner face, two quarter circles, and half of each side that runs to the edge."""
    seats = [box(0.6, 0.3, x_m) for x_m in (-2.7, 2.7)]
    result = designed(loaded((6, 5), seats, [[1500, 0, 0]] * 2), level_profile((6, 5), 0.9))
    d_m = value(result, "punching", "d_m")
    assert value(result, "punching", "u_m") == approx(0.3 + 2 * math.pi * d_m + 2 * 0.3, abs=0.01)


@pytest.mark.parametrize("seed", range(len(KINDS)))
def test_the_values_of_a_check_give_its_two_sides(seed):
    result = designed(seeded(seed))
    x = dict(check(result, "anchorage").values)
    lb_nec_m = max(x["alpha"] * x["lb_m"] * x["as_ratio"], 0.3 * x["lb_m"], x["bar_mm"] / 100, 0.1)
    sides = {"anchorage": (lb_nec_m, x["x_m"] - x["c_m"] + max(x["leg_m"] - x["hook_m"], 0))}
    x = dict(check(result, "hooks").values)
    sides["hooks"] = (max(x["level_m"] + x["leg_m"] + x["c_m"], x["meshes_m"]), result.element.edge_height_m)
    x = dict(check(result, "bottom_y").values)
    bending_cm2 = x["md_knm"] and 10 * x["md_knm"] / (0.85 * min(x["d_m"], 1.5 * x["xs_m"]) * x["sigma_s_mpa"])
    asked_cm2 = max(bending_cm2, x.get("as_lebelle_cm2", 0), x["as_min_cm2"])
    sides["bottom_y"] = (asked_cm2, x["count"] * math.pi * x["bar_mm"] ** 2 / 400)
    for code, both in sides.items():
        assert (check(result, code).demand, check(result, code).capacity) == approx(both, abs=0.002)


def test_a_column_at_the_edge_bears_with_no_gain_and_its_starters_take_the_rest():
    def on_edge(nd_kn):
        seats, loads = [box(0.3, 0.3, -1.35), box(0.5, 0.5, 0.9)], [[nd_kn, 0, 0], [1.5 * nd_kn, 0, 0]]
        return designed(loaded((3, 3), seats, loads), level_profile((3, 3), 1.6))

    result, asked_cm2 = on_edge(2400), (2400 - 0.09 * 30_000 / 1.4) / FYD
    assert check(result, "column_bearing").ok
    assert value(result, "column_bearing", "as_cm2") == approx(asked_cm2, abs=0.02)
    starters = (bar for bar in result.element.bars if bar.role == "starter" and not bar.spacing_m)
    assert sum(2.01 for bar in starters for place in bar.places if place.x_m < 0) >= asked_cm2
    assert "footing_column_bearing" in failed(on_edge(3600))


def test_the_top_bars_that_cross_a_skew_cut_hold_its_moment():
    """Cuts at 30°, with the bars as they lie. The ground pushes evenly."""
    result = designed(loaded((3, 3.6), [box(0.4, 0.4, k, 0.7 * k) for k in (-1.2, 1.2)], [[3000, 0, 0]] * 2))
    element, base, normal = result.element, Polygon(box(3, 3.6)), turned([1.0, 0.0], math.radians(30))
    for cut_m in np.linspace(0, 1.1, 12):
        beyond = base & Polygon(box(20, 20, *(normal * (10 + cut_m)), math.radians(30)))
        ground_knm = 6000 / base.area * beyond.area * (normal @ beyond.centroid.coords[0] - cut_m)
        held_knm = 0.0
        for bar in (bar for bar in element.bars if bar.role == "top"):
            for ends in (place.outward(bar.points_m[1:3]) for place in bar.places):
                (a_m, b_m), d_m = ends[:, :2] @ normal - cut_m, element.height_m + ends[0, 2]
                pull_kn = (a_m * b_m < 0) * FYD * math.pi * bar.diameter_mm**2 / 400
                held_knm += pull_kn * 0.85 * d_m * abs(b_m - a_m) / math.dist(*ends)
        assert 3000 * (normal @ [1.2, 0.84] - cut_m) - ground_knm <= held_knm
