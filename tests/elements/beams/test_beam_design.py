"""One strap or tie, against statics and hand calculations. C30, with 40 mm of cover."""

import math

import numpy as np
import pytest
from shapely import affinity, box

from bim_fundacoes.elements.beams.bounds import hopeless
from bim_fundacoes.elements.beams.loaded import Force
from bim_fundacoes.elements.beams.steel import beam_steel
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.settings import Concrete
from bim_fundacoes.model.site import Load
from tests.support.buildable import bar_points, element_faults
from tests.support.one_beam import OneBeam, random_beam, strap, support, tie
from tests.support.sites import column

FYD, FCD, FCTM = 43.478, 21_429, 2.8965  # kN/cm², kPa, MPa


def check(found, code):
    return next(each for each in found.checks if each.code == code)


def failed(found):
    return {each.code for each in found.checks if not each.ok}


def lines(found, role):
    return [(bar, line) for bar in found.element.bars if bar.role == role for line in bar_points(bar)]


def chord(found, role, x_m):
    """The area of the bars that cross a section, and the depth of their centroid."""
    cut = [(bar, line) for bar, line in lines(found, role) if line[:, 0].min() < x_m < line[:, 0].max()]
    areas = [bar_area_cm2(bar.diameter_mm) for bar, _ in cut]
    depths = [-line[:, 2].max() if role == "top" else -line[:, 2].min() for _, line in cut]
    return sum(areas), np.average(depths, weights=areas)


def legs_cm2_m(found, low_m, high_m):
    inside = [bar for bar, line in lines(found, "stirrup") if low_m <= line[0, 0] < high_m]
    return sum(2 * bar_area_cm2(bar.diameter_mm) for bar in inside) / (high_m - low_m)


def resisted_knm(as_cm2, b_m, d_m):
    return as_cm2 * FYD * (d_m - as_cm2 * FYD / (0.85 * FCD * b_m) / 2)


@pytest.mark.parametrize("seed", [0, 2, 3, 7, 8, 20, 26])
def test_any_beam_that_is_sized_can_be_built(seed):
    case = random_beam(seed)
    found = case.designed()
    assert check(found, "bars_fit").ok
    assert list(element_faults(found.element, case.caps, (), case.settings.concrete.aggregate_mm)) == []
    assert len({bar.diameter_mm for bar in found.element.bars}) <= 4


def test_layers_below_other_beams_resist_the_moment_at_their_real_depth():
    case = strap(900)
    case.extras["taken_m"] = ((0.045, 0.14),)
    found = case.at(0.4, 1.1)
    as_cm2, depth_m = chord(found, "top", 0.9)
    assert failed(found) == set()
    assert max(line[:, 2].max() + bar.diameter_mm / 2000 for bar, line in lines(found, "top")) <= -0.1399
    assert min(line[:, 2].max() for _, line in lines(found, "stirrup")) > -0.06
    assert list(element_faults(found.element, case.caps)) == []
    assert dict(check(found, "beam_top_steel").values)["d_m"] == pytest.approx(1.1 - depth_m, abs=1e-3)
    assert 1.4 * 900 * 0.9 < resisted_knm(as_cm2, 0.4, 1.1 - depth_m) < 1.3 * 1.4 * 900 * 0.9


def test_the_vibrator_passes_between_the_top_bars():
    top = lines(strap(900, beams=Beams(vibrator_gap_m=0.06)).at(0.5, 1.0), "top")
    offsets = np.unique([line[0, 1].round(4) for _, line in top])
    assert np.diff(offsets).min() - top[0][0].diameter_mm / 1000 >= 0.0599


def test_flatter_struts_need_fewer_stirrups_and_crush_sooner():
    def head(**rules):
        case = strap(800, overhang_m=1.3, beams=Beams(**rules))
        case.supports[0] = support("B1", 1.3, 1)
        return case.at(0.5, 1.0)

    first, second = head(), head(shear_model=2, strut_angle_deg=30)
    for found, theta in ((first, None), (second, math.radians(30))):
        strut, stirrups = check(found, "head_strut"), check(found, "head_stirrups")
        bd, d_m = 0.6 * dict(strut.values)["d_m"], dict(strut.values)["d_m"]
        vrd2 = 0.88 * FCD * bd * (0.54 * math.sin(theta) * math.cos(theta) if theta else 0.27)
        vc = 300 * FCTM * bd
        vc *= (vrd2 - strut.demand) / (vrd2 - vc) if theta else 1
        asked = (strut.demand - vc) * math.tan(theta or math.pi / 4) / (0.9 * d_m * FYD)
        assert (strut.capacity, stirrups.demand) == pytest.approx((vrd2, asked), rel=2e-3)
        assert legs_cm2_m(found, 0.2, 1.3) >= 0.95 * asked
    assert legs_cm2_m(second, 0.2, 1.3) < legs_cm2_m(first, 0.2, 1.3)


def test_an_angle_given_to_model_one_is_said_to_be_unused():
    found = tie(40, beams=Beams(strut_angle_deg=30)).at(0.2, 0.45)
    assert dict(check(found, "beam_strut").values)["theta_deg"] == 45
    assert [each.code for each in found.warnings] == ["beam_angle_unused"]


def test_compression_steel_saves_a_section_that_would_be_deepened():
    def at(**rules):
        case = tie(330, beams=Beams(**rules))
        case.supports = [support(name, x_m, 1, 1.0) for name, x_m in (("B1", 0), ("B2", 5))]
        return case.at(0.3, 0.5)

    assert "beam_ductility" in failed(at())
    found = at(compression_steel=True)
    assert failed(found) == set()
    (as_cm2, d2_m), md_knm = chord(found, "top", 2.5), 330 + 1.4 * 3.75 * 25 / 8
    d_m = 0.5 - d2_m
    limit_knm = 0.251 * 0.3 * d_m**2 * FCD
    assert md_knm > limit_knm
    assert as_cm2 >= (limit_knm / (0.82 * d_m) + (md_knm - limit_knm) / (d_m - d2_m)) / FYD
    stations = np.unique([line[0, 0] for _, line in lines(found, "stirrup")])
    assert np.diff(stations).max() <= 12 * lines(found, "top")[0][0].diameter_mm / 1000
    assert "beam_max_steel" in failed(tie(600, beams=Beams(compression_steel=True)).at(0.3, 0.45))


def test_a_harsher_exposure_adds_steel_for_the_cracks():
    mild, harsh = (
        tie(240, concrete=Concrete(fck_mpa=40, cover_m=0.05, exposure=each)).at(0.2, 0.9) for each in ("II", "IV")
    )
    for found, limit_mm in ((mild, 0.3), (harsh, 0.2)):
        cracks = check(found, "beam_top_cracks")
        values, (as_cm2, depth_m) = dict(cracks.values), chord(found, "top", 2.5)
        lever_m = values["m_knm"] / as_cm2 / values["sigma_mpa"] * 10
        assert values["m_knm"] == pytest.approx(240 / 1.4 + 4.5 * 25 / 8, abs=1e-3)
        assert 0.85 < lever_m / (0.9 - depth_m) < 0.95
        assert cracks.demand <= cracks.capacity == limit_mm
    assert check(mild, "beam_top_cracks").demand > 0.2


def test_a_tie_shares_its_axial_force_between_its_faces():
    pulled = tie(60)
    pulled.extras["cap_pull"] = Force(200.0, "W")
    found = pulled.at(0.25, 0.5)
    for face in ("top", "bottom"):
        steel = check(found, f"beam_{face}_steel")
        moment_knm = resisted_knm(steel.demand - 100 / FYD, 0.25, dict(steel.values)["d_m"])
        assert moment_knm == pytest.approx(60 + 1.4 * 3.125 * 25 / 8, rel=1e-3)


@pytest.mark.parametrize(("n_kn", "holds"), [(900, True), (1600, False)])
def test_a_short_overhang_is_a_corbel(n_kn, holds):
    found = strap(n_kn, overhang_m=0.7).at(0.6, 1.0)
    as_cm2, depth_m = chord(found, "top", 0.7)
    d_m, strut = 1.0 - depth_m, check(found, "corbel_strut")
    tie_cm2 = (0.1 + 0.7 / d_m) * 1.4 * n_kn / FYD
    hoops = [bar for bar, line in lines(found, "hoop") if -line[0, 2] < depth_m + 2 * d_m / 3]
    assert as_cm2 >= tie_cm2
    assert sum(2 * bar_area_cm2(bar.diameter_mm) for bar in hoops) >= 0.4 * tie_cm2
    assert strut.capacity == pytest.approx(0.18 * 21.429 / math.sqrt(0.81 + (0.7 / d_m) ** 2), rel=2e-3)
    assert strut.ok == holds
    assert "beam_corbel" in [each.code for each in found.warnings]


def test_in_a_corner_only_bars_that_reach_the_column_count():
    head = column("P1", 0, 0, 500, (0.3, 0.3), angle=45)
    lot = affinity.rotate(box(-0.15, -40, 40, 0.15), 45, origin=(0, 0))
    case = OneBeam(7.0, [support("B1", 1.3, 1), support("B2", 7.0)], [head], lot)
    assert "head_tie" in failed(case.at(0.8, 0.8))
    found = case.designed()
    # The inner faces of the column lie on x = 0.212 − |y|.
    under = [bar for bar, line in lines(found, "top") if line[0, 0] < 0.212 - abs(line[0, 1])]
    d_m = found.element.height_m - chord(found, "top", 1.3)[1]
    assert sum(bar_area_cm2(bar.diameter_mm) for bar in under) >= 700 * (0.212 + d_m / 2) / (d_m * FYD)
    assert len({bar.mark for bar, _ in lines(found, "stirrup")}) <= 4


def test_a_long_strap_is_lapped_in_turns_by_its_far_cap():
    case = strap(900, length_m=14.0)
    found = case.at(0.4, 1.2)
    assert failed(found) == set()
    assert list(element_faults(found.element, case.caps)) == []
    top, laps = lines(found, "top"), []
    bar_m = top[0][0].diameter_mm / 1000
    for _, first in (each for each in top if each[1][:, 0].min() < 0.1):
        (other,) = (x for _, x in top if np.allclose(x[0, 1:], first[-1, 1:] - [0, bar_m], atol=1e-3) and x[0, 0] > 1)
        laps.append((other[0, 0], first[-1, 0]))
    starts, ends = np.array(laps).T
    assert (ends - starts).min() >= 2 * 47.6 * bar_m  # lb of C30 in poor bond is 47.6 φ
    assert starts.min() > 6
    assert max(((starts < x) & (ends > x)).sum() for x in starts + 0.1) <= math.ceil(len(laps) / 2)
    stations = np.unique([line[0, 0] for _, line in lines(found, "stirrup")])
    assert np.diff(stations[(stations > starts.min()) & (stations < ends.max())]).max() <= 0.1501


def test_a_lifted_column_anchors_the_bottom_bars_behind_its_face():
    case = strap(0, size_m=(0.4, 0.5), loads=[Load("G", 500), Load("W", -200)])
    found = case.at(0.5, 1.2)
    as_cm2, depth_m = chord(found, "bottom", 0.9)
    assert resisted_knm(as_cm2, 0.5, depth_m) >= 1.4 * 200 * 0.9
    assert all(line[0, 0] < 0.2 and line[0, 2] > -0.25 for _, line in lines(found, "bottom"))


@pytest.mark.parametrize(("my_knm", "role", "x_m"), [(-400, "top", 0.9), (400, "bottom", 0.5)])
def test_a_columns_own_moment_is_resisted_at_its_face(my_knm, role, x_m):
    found = strap(0, 0.9, size_m=(0.6, 0.5), loads=[Load("W", 300, my_knm=my_knm)]).at(0.5, 1.0)
    as_cm2, depth_m = chord(found, role, x_m)
    # About the support for hogging; for sagging, about the column's inner face, 0.3 m from its axis.
    moment_knm = 400 + 300 * 0.9 if role == "top" else 400 - 300 * 0.3
    assert resisted_knm(as_cm2, 0.5, 1.0 - depth_m if role == "top" else depth_m) >= 1.4 * moment_knm
    assert all(line[0, 0] < 0.3 and line[0, 2] > -0.25 for _, line in lines(found, "bottom")) or role == "top"


def test_a_lifted_column_can_hog_most_at_its_face():
    loaded = strap(0, 1.5, size_m=(0.6, 0.5), loads=[Load("W", -100, my_knm=-400)]).loads(0.5, 1.0).loaded()
    assert loaded.hogging.value == pytest.approx(1.4 * (400 - 100 * 0.3))


def test_the_whole_tie_of_a_corbel_passes_under_its_column():
    found = strap(900, overhang_m=0.7).at(0.6, 1.0)
    d_m = 1.0 - chord(found, "top", 0.7)[1]
    assert check(found, "head_tie").demand >= 0.999 * (0.1 + 0.7 / d_m) * 1.4 * 900 / FYD


def test_a_corbels_tie_also_takes_its_columns_horizontal_force():
    found = strap(900, overhang_m=0.7, loads=[Load("G", 900, hx_kn=150)]).at(0.6, 1.0)
    d_m = 1.0 - chord(found, "top", 0.7)[1]
    assert check(found, "head_tie").demand >= 0.999 * 1.4 * ((0.1 + 0.7 / d_m) * 900 + 150) / FYD


def test_a_head_takes_the_shear_of_a_short_span_where_that_is_the_larger():
    found = strap(300, overhang_m=2.4, length_m=4.2).at(0.5, 0.9)
    assert legs_cm2_m(found, 2.3, 2.8) >= (1.4 * 300 * 2.4 / 1.8 - 0.6 * 0.7 * FCTM / 1.4 * 1000 * 0.5 * 0.85) / (
        0.9 * 0.85 * FYD
    )
    assert dict(check(found, "head_stirrups").values)["vd_kn"] >= 1.4 * 300 * 2.4 / 1.8


@pytest.mark.parametrize("seed", range(12))
def test_a_size_that_is_ruled_out_unseen_would_have_failed(seed):
    case = random_beam(seed)
    sizes = (case.loads(b_m, h_m).loaded() for b_m in (0.2, 0.5) for h_m in (0.9, 0.7, 0.5, 0.4, 0.3))
    ruled_out = [beam for beam in sizes if hopeless(beam)]
    assert not [beam for beam in ruled_out[:4] if all(each.ok for each in beam_steel(beam).checks)]


def test_a_deep_beam_is_refused_and_a_slender_one_is_flagged():
    deep = check(strap(500, length_m=3.0).at(0.5, 1.1), "beam_not_deep")
    assert (deep.ok, deep.reason.code) == (False, "beam_deep")
    warned = [
        [each.code for each in tie(20, length_m).at(0.2, h_m).warnings] for length_m, h_m in ((5, 0.5), (5, 0.55))
    ]
    assert warned == [[], ["beam_slender"]]


def test_a_wide_head_does_not_end_in_a_thin_span():
    heavy = strap(2900, overhang_m=0.36, length_m=6.36, size_m=(0.3, 0.8))
    reaction_kn = 1.4 * (2900 + 25 * 0.9 * 1.4 * 6.36 / 2) * 6.36 / 6.0  # its weight is taken at the head's width
    (neck,) = [check for check in heavy.at(0.3, 1.4).checks if check.code == "head_neck"]
    assert (neck.demand, neck.capacity, neck.ok) == (pytest.approx(reaction_kn, abs=0.1), pytest.approx(3990), False)
    assert heavy.designed()
    assert 9500 * heavy.widths_m["V"] * heavy.heights_m["V"] >= 1.4 * 2900 * 6.36 / 6.0
