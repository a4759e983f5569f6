"""The forces in a cap, against published examples and the statics of a cut through it."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import LineString, Polygon, affinity, box

from bim_fundacoes.elements.caps.forces import cap_forces
from bim_fundacoes.elements.caps.shear import check_as_beam
from bim_fundacoes.model.check import Checklist
from tests.support.cap_statics import cuts, loaded_cap, pattern, section, seeded_cap, tied_kn
from tests.support.project import codes

FCD_MPA = 30 / 1.4
SQUARE = 0.8 * pattern("4")
MACHADO = {"ties": "sides+mesh", "side_share": 0.8, "sustained_load_factor": 0.95, "steel_stress_mpa": 323.03}


def solved(cap, d_m=None, ties_cm2=(500.0, 500.0)):
    checks, d_m = Checklist(cap.name), d_m or cap.height_m - 0.1
    forces = cap_forces(cap, d_m, checks)
    check_as_beam(cap, d_m, ties_cm2, checks)
    assert all(check.title("en") != check.title("pt") for check in checks.checks)
    return forces, checks.checks


def only(checks, code, **values):
    (check,) = (x for x in checks if x.code == code and values.items() <= dict(x.values).items())
    return check


def centred(name, size=(0.6, 0.6), r_kn=500.0, height_m=1.2, **rules):
    piles = 1.2 * pattern(name)
    return loaded_cap(piles, [(section(*size), (r_kn * len(piles), 0, 0))], height_m=height_m, **rules)


@pytest.mark.parametrize(
    ("side", "theta_deg", "column_mpa", "bands_cm2", "mesh_cm2"),
    [("equivalent_square", 51.55, 19.447, [6.4] * 4, 4.0), ("real", 52.83, 18.78, [4.49, 4.49, 7.39, 7.39], 4.62)],
)
def test_the_four_piles_of_machado_1985(side, theta_deg, column_mpa, bands_cm2, mesh_cm2):
    """In C40 the top node needs no depth, so the ties are Blévot's own."""
    column = [(section(0.75, 0.2), (1842.6, 0, 0))]
    cap = loaded_cap(
        SQUARE, column, height_m=0.6, pile_m=0.3, weight_kn=53.7, fck_mpa=40.0, column_side=side, **MACHADO
    )
    forces, checks = solved(cap, 0.54)
    strut = only(checks, "cap_column_strut")
    assert (dict(strut.values)["theta_deg"], strut.demand) == pytest.approx((theta_deg, column_mpa), rel=1e-3)
    assert [cap.steel_cm2(tie.force_kn) for tie in forces.ties] == pytest.approx(bands_cm2, rel=2e-3)
    assert (cap.steel_cm2(forces.mesh_kn), cap.suspension_cm2(1842.6)) == pytest.approx((mesh_cm2, 9.51), rel=2e-3)
    assert "cap_mesh_ties" in codes(forces.warnings)


@pytest.mark.parametrize("size", [(0.6, 0.6), (1.0, 0.4), (0.4, 1.0)])
@pytest.mark.parametrize("ties", ["sides", "sides+radial"])
@pytest.mark.parametrize("name", ["3", "4", "4+1", "4+1rect", "5pent", "5+1", "6hex", "6+1"])
def test_the_ties_that_end_on_a_pile_hold_its_strut(name, ties, size):
    cap = centred(name, size, ties=ties)
    forces, checks = solved(cap)
    d_m = min(dict(only(checks, "cap_pile_strut").values)["d_m"], forces.z_m)
    assert forces.method == "blevot"
    assert any(tie.radial for tie in forces.ties) == (ties != "sides" and name not in ("5pent", "5+1"))
    for pile in (np.array(each) for each in cap.piles if any(each)):
        steps = [
            (pile - b, t)
            for t in forces.ties
            for a, b in ((t.start_m, t.end_m), (t.end_m, t.start_m))
            if a == tuple(pile)
        ]
        pull_kn = sum(tie.force_kn * step / np.hypot(*step) for step, tie in steps)
        if name[0] == "4":
            assert (np.abs(pull_kn) >= 500 * (np.abs(pile) - np.array(size) / 4) / d_m - 0.01).all()
        else:
            arm_m = np.hypot(*pile) - min(size) * (0.3 if name == "3" else 0.25)
            assert pull_kn == pytest.approx(500 * arm_m / d_m * pile / np.hypot(*pile), abs=0.05)


@pytest.mark.parametrize(("name", "thrusts"), [("3", 1.0), ("5pent", 1.618), ("5+1", 1.618), ("6hex", 2.0)])
@pytest.mark.parametrize("ties", ["sides", "sides+radial"])
def test_a_polygons_total_in_one_direction_is_machados(name, thrusts, ties):
    forces, _ = solved(centred(name, ties=ties))
    thrust_kn = dict(forces.ties[0].values)["thrust_kn"]
    assert max(forces.crossing_kn(0), forces.crossing_kn(1)) == pytest.approx(thrusts * thrust_kn, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "ties", "asked", "alpha", "warned"),
    [
        ("3", "sides+radial", None, 0.8, False),
        ("3", "sides+radial", 0.5, 2 / 3, True),
        ("4", "sides+radial", 0.67, 2 / 3, False),
        ("6+1", "sides+radial", 0.5, 0.5, False),
        ("6hex", "sides+radial", 0.8, 0.6, True),
        ("4+1", "sides+mesh", 0.5, 0.75, True),
        ("3", "sides+mesh", 0.8, 1.0, False),
        ("6rect", "sides+radial", 0.5, 1.0, False),
        ("2", "sides+mesh", None, 1.0, False),
    ],
)
def test_alpha_keeps_to_the_range_of_each_layout(name, ties, asked, alpha, warned):
    forces, _ = solved(centred(name, ties=ties, side_share=asked))
    assert dict(forces.ties[0].values)["alpha"] == pytest.approx(alpha)
    assert ("cap_side_share" in codes(forces.warnings)) is warned
    assert ("cap_mesh_ties" in codes(forces.warnings)) == bool(forces.mesh_kn) == (ties == "sides+mesh" and alpha < 1)


@pytest.mark.parametrize(
    ("name", "rules", "warning"),
    [
        ("4", {"sustained_load_factor": 0.95}, "cap_variant_kr"),
        ("4", {"sustained_load_factor": 0.85, "column_side": "smaller", "steel_stress_mpa": 329.0}, None),
        ("4", {"column_side": "equivalent_square"}, "cap_variant_square"),
        ("4+1", {"pile_strut_limit": "as_column"}, "cap_variant_pile_limit"),
        ("4", {"pile_strut_limit": "as_column", "two_pile_factor": 1.0}, None),
        ("2", {"pile_strut_limit": "0.85fcd", "depth_rule": "middle"}, None),
        ("2", {"two_pile_factor": 1.0}, "cap_variant_two_piles"),
        ("3line", {"two_pile_factor": 1.0}, "cap_variant_two_piles"),
    ],
)
def test_only_a_variant_less_safe_than_the_default_is_warned_of_and_the_nodes_stay(name, rules, warning):
    forces, checks = solved(centred(name, (0.8, 0.3), **rules))
    assert [code for code in codes(forces.warnings) if "variant" in code] == [warning] * bool(warning)
    usual = solved(centred(name, (0.8, 0.3)))[1]
    assert all(only(checks, code) == only(usual, code) for code in ("cap_column_node", "cap_pile_node"))


def test_the_two_piles_of_carvalho_and_bezerra_2012():
    rules = {
        "sustained_load_factor": 1.0,
        "two_pile_factor": 1.0,
        "pile_strut_limit": "0.85fcd",
        "depth_rule": "middle",
    }
    column = [(section(0.3, 0.6), (2314.4, 0, 0))]
    cap = loaded_cap(1.5 * pattern("2"), column, height_m=0.9, pile_m=0.6, fck_mpa=25.0, **rules)
    forces, checks = solved(cap)
    assert cap.steel_cm2(dict(forces.ties[0].values)["blevot_kn"]) == pytest.approx(22.5, rel=3e-3)
    assert only(checks, "cap_strut_angle").demand == pytest.approx((0.675 + 0.964) / 2, abs=1e-3)
    limits_mpa = [only(checks, code).capacity for code in ("cap_column_strut", "cap_pile_strut")]
    assert limits_mpa == pytest.approx([25.0, 0.85 * 25 / 1.4])


def test_the_depth_of_cordeiro_2021():
    column = [(section(0.25, 0.9), (2315.9, 0, 0))]
    cap = loaded_cap(1.23 * pattern("2"), column, height_m=0.97, pile_m=0.41, depth_rule="spacing")
    assert only(solved(cap)[1], "cap_strut_angle").demand == pytest.approx(0.87)


def test_the_centre_pile_of_a_pentagon_does_not_thin_its_suspension_steel():
    assert [centred(name).hanging_piles for name in ("5+1", "6rect", "6+1")] == [5, 6, 7]


def sixteen(height_m=1.9, **rules):
    """Carvalho & Bezerra 2012, 5.11: 16 piles at 1.5 m, each with 1282.7 kN, under 339.8 kN/m of cap."""
    column, outline = (
        [(section(1.03, 1.03), (16 * 1282.7, 0, 0))],
        np.array(box(-2.75, -2.75, 2.75, 2.75).exterior.coords),
    )
    given = {"pile_m": 0.6, "weight_kn": 339.8 * 5.5, "fck_mpa": 25.0, "outline_m": outline[:-1]}
    return loaded_cap(1.5 * pattern("grid", 16), column, height_m=height_m, **given, **rules)


def test_sixteen_piles_as_a_beam():
    forces, checks = solved(sixteen(), ties_cm2=(156.75, 156.0))
    along, across = (only(checks, "cap_beam_bending", axis=axis) for axis in (0, 1))
    assert dict(along.values)["md_knm"] == pytest.approx(4 * 1282.7 * 2.279 - 339.8 * 2.3895**2 / 2)
    assert (along.demand, along.ok, across.ok) == (pytest.approx(0.0015 * 550 * 190), True, False)
    shear = only(checks, "cap_shear", axis=0)
    assert (shear.demand, shear.capacity) == pytest.approx((4 * 1282.7 - 339.8 * 1.335, 4010), rel=1e-3)
    assert not shear.ok
    perimeter = only(checks, "cap_perimeter")
    assert (perimeter.demand, perimeter.capacity) == pytest.approx((20523.2, 4339.3 * 4.12 * 1.8), rel=1e-4)
    assert only(checks, "cap_ceb_shear").capacity == pytest.approx(564.29 * (1 - 1.735 / 9) * 2.83 * 1.8 * 5, rel=1e-4)
    assert only(checks, "cap_ceb_corner").demand == pytest.approx(1282.7)
    assert forces.method == "beam"
    assert sum(tie.least_cm2 * tie.crossing(0) for tie in forces.ties) == pytest.approx(156.75)
    assert forces.crossing_kn(0) == pytest.approx(4 * 1282.7 * (3 - 1.03 / 2) / forces.z_m, rel=1e-4)


def test_where_the_beam_model_applies():
    def found(cap):
        forces, checks = solved(cap)
        return forces.method, {check.code for check in checks}, codes(forces.warnings)

    method, checks, warnings = found(sixteen(beam_model_above_piles=16))
    assert (method, "cap_shear" in checks, "cap_flat_struts" in warnings) == ("strut_and_tie", False, True)
    method, checks, warnings = found(sixteen(1.6))
    assert (method, "cap_strut_angle" in checks, "cap_beam_alone" in warnings) == ("beam", False, True)
    assert {"cap_column_node", "cap_pile_node", "cap_ceb_shear"} <= checks
    method, checks, _ = found(sixteen(3.6))  # c0 < h/2
    assert {"cap_shear", "cap_strut_angle"} <= checks
    assert not {"cap_ceb_shear", "cap_ceb_corner"} & checks


@pytest.mark.parametrize("name", ["5pent", "5+1"])
def test_under_a_wall_the_ring_of_a_pentagon_takes_no_more_than_under_a_point_load(name):
    piles = 1.2 * pattern(name)
    forces, _ = solved(loaded_cap(piles, [(section(2.6, 0.2), (500 * len(piles), 0, 0))], height_m=1.4))
    by_point_knm = 500 * np.hypot(*piles.T).max() / (2 * math.sin(math.pi / 5))
    assert (forces.method, len(forces.ties)) == ("strut_and_tie", 5)
    assert all(by_point_knm / 2 < tie.force_kn * forces.z_m <= 1.001 * by_point_knm for tie in forces.ties)


def test_the_shear_between_unequal_columns_is_found_on_the_inner_side():
    """Piles at 0 and ±2.4 m in two rows, with 2400 and 1800 kN over the end ones."""
    columns = [(section(0.4, 0.4, -2.4), (2400, 0, 0)), (section(0.4, 0.4, 2.4), (1800, 0, 0))]
    cap = loaded_cap(pattern("6rect") * (2.4, 1.2), columns, height_m=1.1)
    forces, checks = solved(cap)
    end_kn = 4200 / 3 + 600 * 2.4 * 2.4 / (2 * 2.4**2)
    assert only(checks, "cap_shear", axis=0).demand == pytest.approx(2400 - end_kn)
    assert forces.hogging_kn[0] * forces.top_z_m >= (2400 - end_kn) * 2.4 - 0.01


def test_columns_on_a_diagonal_twist_the_cap_though_its_axes_have_no_moment():
    """Over two opposite piles of four, each hands half its load to the other two: M = R·l/√2 both ways."""
    columns = [(section(0.3, 0.3, at, at), (1000, 0, 0)) for at in (-1.0, 1.0)]
    forces, _ = solved(loaded_cap(2 * pattern("4"), columns, height_m=1.2))
    assert tied_kn(forces.ties, np.array([1, -1]) / math.sqrt(2), 0.1) * forces.z_m >= 500 * (math.sqrt(2) - 0.1)
    assert sum(forces.hogging_kn) / math.sqrt(2) * forces.top_z_m >= 500 * math.sqrt(2) - 0.01


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.integers(0, 10_000))
def test_the_ties_hold_the_moment_on_any_cut(seed):
    """Quarter points stand for a wall only roughly, so a cut may lack what 2 cm² of the least steel give it."""
    cap = seeded_cap(seed)
    forces, shape = solved(cap)[0], Polygon(cap.outline_m)
    for normal, offset, knm in cuts(cap, step_deg=11, count=12):
        if knm > 0:
            held_kn = tied_kn(forces.ties, normal, offset)
        else:
            ends = normal * offset + np.outer([-50, 50], normal[::-1] * [-1, 1])
            met = np.ptp(np.reshape((shape & LineString(ends)).bounds, (2, 2)), axis=0) / cap.size_m
            held_kn = np.abs(normal) * (met[::-1] if np.abs(normal).min() > 0.1 else 1) @ forces.hogging_kn
        assert abs(knm) <= 1.03 * (held_kn + 87) * forces.z_m


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.integers(0, 10_000), st.sampled_from([(-1, 0, 0, 1), (1, 0, 0, -1), (0, -1, 1, 0)]))
def test_mirroring_or_turning_a_cap_changes_none_of_its_checks(seed, terms):
    cap, matrix = seeded_cap(seed), np.reshape(terms, (2, 2))
    columns = [
        (affinity.affine_transform(Polygon(seat.outline_m), [*terms, 0, 0]), (n_kn, *matrix @ s_knm))
        for seat, (n_kn, *s_knm) in zip(cap.seats, cap.loads[0], strict=True)
    ]
    other = loaded_cap(cap.piles_m @ matrix.T, columns, height_m=cap.height_m)
    (first, checks), (second, others) = solved(cap), solved(other)
    for code in {check.code for check in checks} - {"cap_column_node"}:
        ours, theirs = (sorted(x.demand for x in each if x.code == code) for each in (checks, others))
        assert ours == pytest.approx(theirs, rel=0.03, abs=0.5), code
    assert sorted(first.hogging_kn) == pytest.approx(sorted(second.hogging_kn), rel=0.03, abs=1)


@pytest.mark.parametrize("seed", range(12))
def test_a_nodes_check_can_be_redone_from_its_values(seed):
    checks = solved(seeded_cap(seed))[1]
    column, pile = (only(checks, code) for code in ("cap_column_node", "cap_pile_node"))
    v = dict(column.values)
    peak_kn = v["nd_kn"] + 4 * v["myd_knm"] / v["ax_m"] + 4 * v["mxd_knm"] / v["ay_m"]
    assert column.demand == pytest.approx(peak_kn * (1 + (v["r_m"] / v["z_m"]) ** 2) / v["area_m2"] / 1000, abs=1e-5)
    assert v["area_m2"] <= (v["ax_m"] + 2 * v["y_m"]) * (v["ay_m"] + 2 * v["y_m"]) + 1e-9
    v = dict(pile.values)
    area_m2 = math.pi * (v["pile_m"] + 2 * v["s_m"]) ** 2 / 4
    assert pile.demand == pytest.approx(v["rd_kn"] * (1 + (v["r_m"] / v["z_m"]) ** 2) / area_m2 / 1000, abs=1e-5)
    assert (column.capacity, pile.capacity) == pytest.approx((0.85 * 0.88 * FCD_MPA, 0.72 * 0.88 * FCD_MPA))
