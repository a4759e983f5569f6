"""Geometries drawn by hand: the steel against hand calculations, and each rule against a geometry that breaks it."""

import math
from dataclasses import replace

import numpy as np
import pytest
from shapely import box

from bim_fundacoes import InputError, verify
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.plane import as_outline
from bim_fundacoes.model.site import Load
from tests.support.buildable import bar_faults, bar_points
from tests.support.plans import beam, cap, checks, failed, geometry, square
from tests.support.sites import column, site

FYD = 50 / 1.15  # kN/cm²
LOT = (-0.1, -10, 20, 10)


def crossing_cm2(element, role, axis, at_m=0.013):
    """The steel of a role that crosses a vertical plane, counted from the bars' own lines."""
    total = 0.0
    for bar in (bar for bar in element.bars if bar.role == role):
        along = bar_points(bar)[..., axis] - at_m
        total += bar_area_cm2(bar.diameter_mm) * (along[:, 1:] * along[:, :-1] < 0).sum()
    return total


def value(check, name):
    return dict(check.values)[name]


def test_a_four_pile_cap_has_blevots_ties():
    design = verify(site([column("P1", 0, 0, 3000, (0.6, 0.4))]), geometry(cap("B1", ["P1"], square(0, 0), 1.1)))
    assert (design.status, design.caps[0].method) == ("ok", "blevot")
    ties = checks(design, "cap_tie")
    reaction_kn, z_m = 1.4 * (3000 + 171.875) / 4, value(ties[0], "z_m")
    assert 0.85 < z_m <= value(ties[0], "d_m") <= 1.1 - 0.05 - 0.016 - 0.016
    one_bar_cm2 = max(bar_area_cm2(value(each, "bar_mm")) for each in ties)
    for axis, side_m in enumerate((0.6, 0.4)):
        needed = 2 * reaction_kn * (0.75 - side_m / 4) / z_m / FYD
        assert 0 <= crossing_cm2(design.caps[0], "tie", axis) - needed < 2 * one_bar_cm2  # rounding, in two bands
    sin2 = math.sin(math.atan(value(ties[0], "d_m") / math.hypot(0.6, 0.65))) ** 2
    assert checks(design, "cap_column_strut")[0].demand == pytest.approx(1.4 * 3000 / 0.24 / sin2 / 1000)
    assert checks(design, "cap_pile_strut")[0].demand == pytest.approx(reaction_kn / 0.19635 / sin2 / 1000, rel=1e-4)


def test_a_cap_on_25_piles_holds_the_moment_at_the_columns_quarter_point_and_the_least_steel_of_a_beam():
    piles = [(1.25 * i, 1.25 * j) for i in range(-2, 3) for j in range(-2, 3)]
    design = verify(site([column("P1", 0, 0, 19000, (1.2, 1.2))]), geometry(cap("B1", ["P1"], piles, 3.6)))
    assert (failed(design), design.caps[0].method) == (set(), "beam")
    reaction_kn = 1.4 * (19000 + 25 * 36 * 3.6) / 25
    needed = 5 * reaction_kn * (2.2 + 0.95) / value(checks(design, "cap_tie")[0], "z_m") / FYD
    needed = max(needed, 0.0015 * 600 * 360)
    assert all(needed <= crossing_cm2(design.caps[0], "tie", axis) <= 1.25 * needed for axis in (0, 1))
    assert not list(bar_faults(design))


def test_every_wall_of_a_core_is_carried_and_has_starters():
    core = column("P1", 0, 0, 4000, shape=box(-1.1, -1, 1.1, 1) - box(-0.9, -1.1, 0.9, 0.8))
    plan, piles = cap("B1", ["P1"], [(x, y) for x in (-1.3, 0, 1.3) for y in (-1.0, 1.0)], 1.3)
    design = verify(site([core]), geometry((plan, piles)))
    assert value(checks(design, "cap_suspension")[0], "nd_kn") == pytest.approx(
        1.4 * (4000 + 25 * 10.8 * 1.3), rel=0.003
    )
    feet = np.array(
        [
            (p.x_m, p.y_m)
            for bar in design.caps[0].bars
            if bar.diameter_mm == 16 and bar.role == "starter"
            for p in bar.places
        ]
    )
    assert np.linalg.norm(np.array(core.outline_m)[:, None] - feet, axis=2).min(axis=1).max() < 0.25


def strapped(n_kn=900, width_m=0.6, height_m=1.0, **tables):
    columns = [column("P1", 0, 0, n_kn, (0.2, 0.5)), column("P2", 6, 0, 2000)]
    caps = cap("B1", [], [(0.8, -0.65), (0.8, 0.65)], 1.2, angle_rad=math.pi / 2), cap("B2", ["P2"], square(6, 0), 1.2)
    strap = beam("VE1", ["B1", "B2"], (0, 0), (6, 0), width_m, height_m, carries=["P1"], behind_m=0.1)
    return site(columns, LOT, **tables), geometry(*caps, beams=[strap])


def test_a_strap_has_the_steel_that_statics_asks():
    design = verify(*strapped())
    assert failed(design) == set()
    strap, md_knm = design.beams[0], 1.4 * 900 * 0.8
    assert md_knm / 0.95 / FYD <= crossing_cm2(strap, "top", 0, 0.8) <= 1.3 * md_knm / 0.85 / FYD
    for bar in (bar for bar in strap.bars if bar.role == "top"):  # under the column, and down the end face
        tips = bar_points(bar)[:, 0]
        assert tips[:, 0].max() < 0.03
        assert tips[:, 2].max() < -0.8
    legs = sum(
        2 * bar_area_cm2(bar.diameter_mm) * sum(0.3 <= place.x_m <= 1.3 for place in bar.places)
        for bar in strap.bars
        if bar.role == "stirrup"
    )
    assert legs >= 1.4 * 900 * 6 / 5.2 / FYD  # they hang the whole reaction inside the cap
    assert not list(bar_faults(design))


def test_quantities_count_shared_concrete_once():
    design = verify(*strapped())
    assert design.beams[0].quantities.concrete_m3 == pytest.approx(0.6 * (0.4 + 3.45))
    assert design.beams[0].quantities.formwork_m2 == pytest.approx(2 * (0.4 + 3.45) + 0.6, abs=1e-3)
    assert design.caps[1].quantities.concrete_m3 == pytest.approx(2.5 * 2.5 * 1.2)
    steel_kg = sum(bar.mass_kg for pile in design.piles for bar in pile.bars)
    assert design.cost.piles == pytest.approx(6 * (18 * (45 + 62.1) + 26.99) + 1.1 * 4.76 * steel_kg, abs=0.01)


def first(drawn, kind, **changes):
    items = getattr(drawn, kind)
    return replace(drawn, **{kind: (replace(items[0], **changes), *items[1:])})


SPOILT = {
    "pile_spacing": lambda drawn: first(drawn, "piles", y_m=-0.55),
    "pile_divisa": lambda drawn: first(drawn, "piles", x_m=0.45),
    "pile_embedment": lambda drawn: first(drawn, "piles", cutoff_m=-1.3),
    "cap_edge": lambda drawn: first(drawn, "piles", y_m=-0.8),
    "inside_lot": lambda drawn: first(drawn, "caps", outline_m=as_outline(box(-0.12, -1.15, 1.3, 1.15))),
    "cap_overlap": lambda drawn: first(drawn, "caps", outline_m=as_outline(box(0.3, -1.15, 4.8, 1.15))),
    "cap_rigid": lambda drawn: first(drawn, "caps", outline_m=as_outline(box(0.3, -3, 1.3, 3))),
    "beam_in_cap": lambda drawn: first(drawn, "beams", height_m=1.15),
    "beam_on_caps": lambda drawn: first(drawn, "beams", end_m=(4.0, 0.0)),
    "column_seated": lambda drawn: first(drawn, "beams", outline_m=as_outline(box(-0.08, -0.3, 6, 0.3))),
    "column_level": lambda drawn: first(drawn, "beams", top_m=0.1),
    "beam_ductility": lambda drawn: first(drawn, "beams", height_m=0.6),
    "starter_anchorage": lambda drawn: first(drawn, "beams", height_m=0.55),
    "head_strut": lambda drawn: first(drawn, "beams", height_m=0.45),
    "head_bend": lambda drawn: first(drawn, "beams", width_m=0.25),
}


@pytest.mark.parametrize("code", SPOILT)
def test_a_rule_fails_where_it_is_broken(code):
    place, drawn = strapped()
    assert code in failed(verify(place, SPOILT[code](drawn)))


@pytest.mark.parametrize(
    ("n_kn", "height_m", "code"),
    [
        (4000, 1.1, "pile_load"),
        (3000, 0.9, "cap_strut_angle"),
        (3600, 1.05, "cap_column_strut"),
        (-400, 1.1, "pile_tension"),
    ],
)
def test_a_cap_fails_when_overloaded_or_too_shallow(n_kn, height_m, code):
    drawn = geometry(cap("B1", ["P1"], square(0, 0), height_m))
    assert code in failed(verify(site([column("P1", 0, 0, n_kn)]), drawn))


def test_a_wall_on_the_beams_needs_bottom_steel():
    bare, walled = (verify(*strapped(beams=Beams(wall_kn_m=kn_m))) for kn_m in (0.0, 100.0))
    moments = [value(checks(each, "beam_bottom_steel")[0], "md_knm") for each in (bare, walled)]
    assert moments[1] - moments[0] == pytest.approx(1.4 * 100 * 5.2**2 / 8)


def test_a_large_moment_cannot_pass_through_the_cap_of_one_pile():
    windy = column("P1", 0, 0, 0, (0.8, 0.4), loads=[Load("W", 500, my_knm=300)])
    (check,) = checks(verify(site([windy]), geometry(cap("B1", ["P1"], [(0, 0)], 0.8))), "cap_joint")
    assert (check.demand, check.capacity) == pytest.approx((420, (350 + 0.8 * 6.4 * FYD) * 0.8))
    windy = column("P1", 0, 0, 0, (0.8, 0.4), loads=[Load("W", 500, my_knm=900)])
    assert "cap_joint" in failed(verify(site([windy]), geometry(cap("B1", ["P1"], [(0, 0)], 0.8))))


def test_a_wall_that_overhangs_its_piles_has_top_steel():
    # 1.4·2000 kN over 5 m, reaching 1.75 m past the piles: M = 560·1.75²/2.
    plan, piles = cap("B1", ["P1"], square(0, 0), 1.0)
    plan = replace(plan, outline_m=as_outline(box(-2.55, -1.25, 2.55, 1.25)))
    design = verify(site([column("P1", 0, 0, 2000, (5, 0.2))]), geometry((plan, piles)))
    assert crossing_cm2(design.caps[0], "top", 0, 0.75) >= 560 * 1.75**2 / 2 / 0.9 / FYD


def test_a_strap_that_ends_under_no_column_is_held_down_by_stirrups():
    place, drawn = strapped()
    aside = replace(place, columns=(place.columns[0], column("P2", 6, 0.45, 2000)))
    for each, held in ((place, False), (aside, True)):
        stirrups = [bar for bar in verify(each, drawn).beams[0].bars if bar.role == "stirrup"]
        cm2 = sum(2 * bar_area_cm2(bar.diameter_mm) * sum(p.x_m > 4.75 for p in bar.places) for bar in stirrups)
        assert (cm2 >= 1.4 * 900 * 0.8 / 5.2 / FYD) == held


def test_an_untied_pile_and_a_column_left_out_fail():
    design = verify(
        site([column("P1", 0, 0, 500), column("P2", 5, 0, 500)]), geometry(cap("B1", ["P1"], [(0, 0)], 0.8))
    )
    assert {(check.code, check.element) for check in design.failures} == {("cap_tied", "B1"), ("column_founded", "P2")}
    assert design.preliminary


def test_reactions_follow_a_pile_that_was_moved():
    place, drawn = site([column("P1", 0, 0, 3000)]), geometry(cap("B1", ["P1"], square(0, 0), 1.3, edge_m=0.7))
    design = verify(place, first(drawn, "piles", x_m=-0.95))
    loads, points = np.array([p.max_load_kn for p in design.piles]), np.array([(p.x_m, p.y_m) for p in design.piles])
    assert [loads.sum(), *(loads @ points)] == pytest.approx([3000 + 25 * 2.9**2 * 1.3, 0, 0], abs=0.05)
    assert design.caps[0].method == "strut_and_tie"
    assert not list(bar_faults(design))


@pytest.mark.parametrize(
    ("kind", "changes", "code"),
    [
        ("piles", {"cap": "B9"}, "geometry_unknown"),
        ("piles", {"name": "B2"}, "geometry_name_twice"),
        ("piles", {"diameter_m": 0.6}, "geometry_piles"),
        ("piles", {"type": "root"}, "geometry_piles"),
        ("caps", {"columns": ("P2",)}, "geometry_carried_twice"),
        ("caps", {"outline_m": ((0, 0), (1, 1), (1, 0), (0, 1))}, "geometry_shape"),
        ("caps", {"height_m": math.nan}, "geometry_shape"),
        ("beams", {"heads": ()}, "geometry_cap_load"),
        ("beams", {"supports": ("B2", "B1")}, "geometry_beam"),
    ],
)
def test_parts_that_do_not_fit_together_are_refused(kind, changes, code):
    place, drawn = strapped()
    with pytest.raises(InputError) as error:
        verify(place, first(drawn, kind, **changes))
    assert code in {problem.code for problem in error.value.problems}
