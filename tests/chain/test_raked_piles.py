"""Raked piles through `design` and `verify`, against statics and Nökkentved's hand formula."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from shapely import Polygon, box

from bim_fundacoes import design, verify
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.layout.head_loads import head_loads
from bim_fundacoes.layout.load_path import load_path
from bim_fundacoes.model.geometry import CapPlan, Geometry, PilePlan
from bim_fundacoes.model.messages import InputError
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import GivenPile
from bim_fundacoes.model.plane import Frame, as_outline
from bim_fundacoes.model.rake_settings import Raked
from bim_fundacoes.model.site import Load
from tests.support.buildable import bar_faults
from tests.support.ground import borehole, codes
from tests.support.project import PROJECT, problems_of, site_of
from tests.support.redo import redo_problems
from tests.support.sites import column, logged, moved, site

RAKE = math.radians(12)
ASKED = (Raked(columns=("P1",), rake_deg=12),)
ALONG_X = (Load("G", 2000.0, my_knm=60.0, hx_kn=150.0),)


def raked(*others, loads=ALONG_X, lot=None, kind="root", **rule):
    asked = (ASKED[0].model_copy(update=rule),)
    plain = site([column("P1", 0, 0, 0, (0.5, 0.5), loads=loads), *others], lot, raked=asked)
    given = GivenPile(type=kind, diameter_m=0.41, length_m=12.0, allowable_kn=700.0)
    piles = Piles(given=(given,), min_divisa_m=0.5, spacing_factor=2.5)
    return replace(plain, settings=plain.settings.model_copy(update={"piles": piles}))


@cache
def pushed():
    return design(raked())


def drawn(rows, kind="root"):
    """A cap 1.5 m high at the origin, from rows (x, y, rake, azimuth) in degrees, with its tips at one level."""
    half_x, half_y = np.abs(np.array(rows)[:, :2]).max(axis=0) + 0.5
    place = {"x_m": 0.0, "y_m": 0.0, "angle_rad": 0.0, "top_m": 0.0, "height_m": 1.5}
    cap = CapPlan(
        name="B1", guid="b", columns=("P1",), outline_m=as_outline(box(-half_x, -half_y, half_x, half_y)), **place
    )
    same = {"guid": "e", "cap": "B1", "type": kind, "diameter_m": 0.41, "cutoff_m": -1.45}
    piles = (
        PilePlan(
            name=f"E{k}",
            x_m=x,
            y_m=y,
            length_m=12 / math.cos(math.radians(a)),
            rake_rad=math.radians(a),
            azimuth_rad=math.radians(w),
            **same,
        )
        for k, (x, y, a, w) in enumerate(rows)
    )
    return Geometry(tuple(piles), (cap,), ())


def light_kn(cap):
    return 25 * Polygon(cap.outline_m).area * cap.height_m


def failed(result):
    return {x.code for x in result.failures}


def test_pile_loads_follow_nokkentveds_formula():
    result = pushed()
    (cap,), piles = result.caps, result.piles
    assert result.status == "ok" and cap.method == "strut_and_tie" and not list(bar_faults(result))
    x = np.array([pile.x_m for pile in piles])
    signed = np.array([pile.rake_rad * math.cos(pile.azimuth_rad) for pile in piles])
    assert sorted(set(signed.round(9))) == pytest.approx([-RAKE, 0, RAKE]) and (signed * x >= 0).all()
    sin, cos = np.sin(signed), np.cos(signed)
    z0_m = (x * sin * cos).sum() / (sin**2).sum()
    p_m, m_knm = x * cos - z0_m * sin, 60 + 150 * (cap.height_m - 0.05 - z0_m)
    by_hand = (2000 + light_kn(cap)) * cos / (cos**2).sum() + 150 * sin / (sin**2).sum() + m_knm * p_m / (p_m**2).sum()
    assert [pile.min_load_kn for pile in piles] == pytest.approx(by_hand, abs=0.01)
    assert all(pile.shear_kn == 0 for pile in piles)
    assert "raked_review" in codes(result.warnings) and "raked_near_mechanism" not in codes(result.warnings)
    assert all(x.title("en") != x.title("pt") for x in result.checks)
    assert verify(result.site, result.geometry).checks == result.checks


def test_a_raked_pile_is_longer_for_the_same_tip_and_load():
    piles = pushed().piles
    vertical, leaning = min(piles, key=lambda x: x.rake_rad), max(piles, key=lambda x: x.rake_rad)
    assert (vertical.length_m, leaning.length_m) == pytest.approx((12, 12 / math.cos(RAKE)))
    assert (leaning.tip_m, leaning.allowable_kn) == pytest.approx((vertical.tip_m, 700))
    assert leaning.quantities.concrete_m3 == pytest.approx(vertical.quantities.concrete_m3 / math.cos(RAKE))
    assert leaning.cage_length_m >= leaning.length_m - 0.1


def test_capacity_from_the_logs_is_that_of_a_vertical_pile_to_the_same_depth():
    log = borehole([5 + z for z in range(30)])
    result = design(
        logged([column("P1", 0, 0, 0, (0.5, 0.5), loads=ALONG_X)], log, piles={"types": ("cfa", "root")}, raked=ASKED)
    )
    assert result.status == "ok" and {pile.type for pile in result.piles} == {"root"}
    upright = (replace(x, length_m=round(x.cutoff_m - x.tip_m, 6), rake_rad=0.0) for x in result.piles)
    plumb = verify(result.site, replace(result.geometry, piles=tuple(upright)))
    assert [x.allowable_kn for x in result.piles] == [x.allowable_kn for x in plumb.piles]
    assert result.cost.piles > 0 and any(pile.rake_rad for pile in result.piles)


def test_the_horizontal_part_is_added_to_the_ties_over_the_raked_piles():
    rows = [(x, y, 12 * (y == 0), 180 * (x < 0)) for x in (-0.6, 0.6) for y in (-1.2, 0, 1.2)]
    result = verify(raked(), drawn(rows))
    gains = [dict(x.values)["rake_kn"] for x in result.checks if "rake_kn" in dict(x.values)]
    most_kn = max(pile.max_load_kn for pile in result.piles if pile.rake_rad)
    assert gains and gains == pytest.approx([1.4 * most_kn * math.sin(RAKE)] * len(gains), rel=1e-3)


def test_forces_both_ways_get_pairs_both_ways_unless_one_is_asked():
    loads = (*ALONG_X, Load("WY", 2000.0, hy_kn=60.0))
    both, one = design(raked(loads=loads)), design(raked(loads=loads, directions=1, along_deg=0.0))
    assert both.status == one.status == "ok"
    assert len({round(x.azimuth_rad, 3) for x in both.piles if x.rake_rad}) == 4
    assert max(pile.shear_kn for pile in both.piles) == 0
    assert all(abs(math.sin(pile.azimuth_rad)) < 1e-9 for pile in one.piles)
    assert min(pile.shear_kn for pile in one.piles) >= 1.4 * 60 / len(one.piles) - 1e-3


def test_moving_and_turning_the_site_changes_no_load():
    turned = design(moved(raked(), Frame(500, -200, 7, 1.1)))
    assert turned.cost.total == pytest.approx(pushed().cost.total)
    assert sorted(x.max_load_kn for x in turned.piles) == pytest.approx(
        sorted(x.max_load_kn for x in pushed().piles), abs=0.01
    )


def test_what_axial_forces_leave_bends_the_piles():
    """The axes meet on a line z0 above the heads, so the moment about it is left: H'·z0 + |M'| = H·(z0 − h) − M."""
    rows = [(x, y, 10, 180 * (x < 0)) for x in (-0.7, 0.7) for y in (-0.6, 0.6)]
    heads = head_loads(load_path(Piling(raked()), drawn(rows), design=False).caps["B1"])
    (shear_kn, _), (moment_knm, _), z0_m = heads.shear_kn[0], heads.moment_knm[0], 0.7 / math.tan(math.radians(10))
    assert 4 * (shear_kn * z0_m + moment_knm) == pytest.approx(150 * (z0_m - 1.45) - 60, abs=0.05) and moment_knm > 1
    assert all(pile.shear_kn >= 1.4 * shear_kn - 0.01 for pile in verify(raked(), drawn(rows)).piles)


def test_verify_fails_parallel_piles_and_warns_of_a_near_mechanism():
    square = [(x, y) for x in (-0.7, 0.7) for y in (-0.7, 0.7)]
    assert "raked_equilibrium" in failed(verify(raked(), drawn([(x, y, 15, 0) for x, y in square])))
    slight = drawn([*((x, y, 0, 0) for x, y in square), (-1.8, 0, 2.5, 180), (1.8, 0, 2.5, 0)])
    assert "raked_near_mechanism" in codes(verify(raked(loads=(Load("G", 2000.0, hx_kn=5.0),)), slight).warnings)


def test_spacing_and_the_lot_are_checked_down_to_the_toes():
    crossing = verify(
        raked(), drawn([(x, y, 12 * (abs(x) < 1), 180 * (x < 0)) for x in (-1.8, -0.6, 0.6, 1.8) for y in (-0.6, 0.6)])
    )
    assert [x.capacity for x in crossing.checks if x.code == "pile_spacing"] == [0] * 8
    assert "pile_toe_inside" in failed(verify(raked(lot=(-2.5, -9, 9, 9)), pushed().geometry))
    (unfounded,) = design(raked(lot=(-2.5, -9, 9, 9))).failures
    assert codes([unfounded.reason]) == ["unfounded_toes"]


def test_a_neighbours_piles_keep_clear_of_the_raked_ones():
    result = design(raked(column("P2", 4.2, 0, 2400)))
    assert result.status == "ok"
    axes = np.array([np.linspace((x.x_m, x.y_m, x.cutoff_m), (*x.toe_m, x.tip_m), 40) for x in result.piles])
    gaps = np.linalg.norm(axes[:, None, :, None] - axes[None, :, None], axis=-1).min(axis=(2, 3))
    assert gaps[np.triu_indices(len(axes), 1)].min() >= 2.5 * 0.41 - 1e-3


@pytest.mark.parametrize(
    ("soil", "reasons"),
    [({"surcharge_kpa": 40.0}, {"raked_settling", "raked_pushed"}), ({"water_lowering_m": 2.0}, {"raked_settling"})],
)
def test_ground_that_moves_is_refused(soil, reasons):
    log = replace(borehole([1] * 6 + [20] * 24, ["argila"] * 6 + ["areia"] * 24), water_m=1.0)
    piles = {"types": ("root",), "diameters_m": (0.41,)}
    moving = logged([column("P1", 0, 0, 0, loads=ALONG_X)], log, soil=soil, piles=piles, raked=ASKED)
    (unfounded,) = design(moving).failures
    assert "would bend a raked one" in unfounded.reason.text() and codes([unfounded.reason])
    own = [x for x in verify(moving, pushed().geometry).checks if x.code.startswith("raked")]
    assert {x.code for x in own if not x.ok} == reasons
    assert redo_problems(own) == []


def test_cfa_piles_are_refused():
    with pytest.raises(InputError) as refused:
        design(raked(kind="cfa"))
    assert codes(refused.value.problems) == ["raked_only_cfa"]
    piles = tuple(replace(pile, type="cfa") for pile in pushed().piles)
    assert "raked_type" in failed(verify(raked(kind="cfa"), replace(pushed().geometry, piles=piles)))


@pytest.mark.parametrize(
    "rows",
    [
        [(0, 0, 10, 0)],
        [(-0.6, 0, 10, 90), (0.6, 0, 10, -90)],
        [(-0.6, 0, 40, 180), (0.6, 0, 40, 0)],
        [(-0.6, 0, -5, 0), (0.6, 0, 0, 0)],
    ],
)
def test_verify_refuses_what_it_does_not_model(rows):
    with pytest.raises(InputError) as refused:
        verify(raked(), drawn(rows))
    assert codes(refused.value.problems) == ["geometry_raked"]


def test_the_project_file_names_known_columns_once(tmp_path):
    def project(*names):
        tables = "".join(f'[[raked]]\ncolumns = ["{name}"]\nrake_deg = 10\n' for name in names)
        return f'{PROJECT}[piles]\ntypes = ["root"]\n{tables}'

    assert site_of(tmp_path, project=project("P1")).settings.raked[0].rake_deg == 10
    problems = problems_of(tmp_path, project=project("P1", "P7", "P1"))
    assert list(zip(codes(problems), (x.element for x in problems), strict=True)) == [
        ("raked_unknown_column", "P7"),
        ("raked_twice", "P1"),
    ]
