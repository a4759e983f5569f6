"""Every layout and arrangement can be had from `design`, and the engineer's restrictions hold."""

import math
from collections import Counter

import numpy as np
import pytest
from scipy.spatial.distance import pdist
from shapely import Point

from bim_fundacoes import design
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.override_settings import Override
from bim_fundacoes.model.plane import Frame
from tests.support.project import PROJECT, codes, problems_of, site_of
from tests.support.sites import PILES, column, moved, site


def lone(n_kn, size=None, **rules):
    side_m = round(math.sqrt(n_kn / 10_000), 2)
    columns = [column("P1", 0, 0, n_kn, size or (side_m, side_m))]
    return site(columns, piles=PILES[:1], caps=Caps(**rules), beams=Beams(tie_caps=False))


@pytest.mark.parametrize(
    ("name", "ties", "piles", "corners", "method"),
    [
        ("3", "sides+radial", 3, 6, "blevot"),
        ("3line", "sides", 3, 4, "strut_and_tie"),
        ("4", "sides+mesh", 4, 4, "blevot"),
        ("4+1", "sides+radial", 5, 4, "blevot"),
        ("4+1rect", "sides", 5, 4, "blevot"),
        ("5pent", "sides", 5, 5, "blevot"),
        ("5+1", "sides", 6, 5, "blevot"),
        ("6rect", "sides+radial", 6, 4, "blevot"),
        ("6hex", "sides+radial", 6, 6, "blevot"),
        ("6+1", "sides", 7, 6, "blevot"),
        ("grid", "sides", 16, 4, "beam"),
    ],
)
def test_a_named_layout_is_designed(name, ties, piles, corners, method):
    result = design(lone(540.0 * piles - 100, layouts=(name,), ties=ties))
    (cap,) = result.caps
    assert (len(result.piles), len(cap.outline_m), cap.method, result.failures) == (piles, corners, method, ())
    assert pdist([(pile.x_m, pile.y_m) for pile in result.piles]).min() == pytest.approx(1.0, abs=1e-4)
    assert ("cap_mesh_ties" in codes(result.warnings)) == (ties == "sides+mesh")


def test_a_forced_layout_binds_its_own_columns_even_if_fewer_piles_would_do():
    forced = (
        Override(columns=("P1",), layouts=("6hex",)),
        Override(columns=("P2",), layouts=("grid",), count=9),
    )
    columns = [column(f"P{k + 1}", 7.0 * k, 0, 700.0) for k in range(3)]
    result = design(site(columns, piles=PILES[:1], caps=Caps(layouts=("3",)), overrides=forced))
    counts = Counter(pile.cap for pile in result.piles)
    assert {cap.columns: counts[cap.name] for cap in result.caps} == {("P1",): 6, ("P2",): 9, ("P3",): 3}


def test_a_column_that_no_allowed_layout_carries_is_left_out_and_the_reason_names_the_setting():
    (failure,) = design(lone(2000.0, layouts=("1", "2"))).failures
    assert failure.code == "column_founded"
    assert all("`caps.layouts`" in failure.reason.text(language) for language in ("en", "pt"))


def test_a_large_cap_is_shallower_as_a_beam_than_with_struts_at_45_degrees():
    beam, struts = (design(lone(8400.0, layouts=("grid",), beam_model_above_piles=each)) for each in (12, 100))
    assert [each.caps[0].method for each in (beam, struts)] == ["beam", "strut_and_tie"]
    assert (beam.failures, struts.failures) == ((), ())
    assert beam.caps[0].height_m < struts.caps[0].height_m


def test_the_depth_rules_deepen_the_cap_in_turn():
    results = [design(lone(2000.0, (0.8, 0.8), layouts=("4+1",), depth_rule=x)) for x in ("least", "middle", "spacing")]
    depths_m = [next(x.demand for x in each.checks if x.code == "cap_strut_angle") for each in results]
    arm_m = 1 - 0.2 * math.sqrt(2)
    assert depths_m == pytest.approx([arm_m, 1.214 * arm_m, 1.0], abs=1e-3)
    assert all(not each.failures for each in results)
    assert np.diff([each.caps[0].height_m for each in results]).min() > 0


@pytest.mark.parametrize("name", ["5pent", "6hex"])
def test_moving_and_turning_a_polygon_changes_neither_its_size_nor_its_cost(name):
    here = lone(2500.0, (0.8, 0.35), layouts=(name,), ties="sides+radial")
    first, second = design(here), design(moved(here, Frame(310.0, -42.0, 3.0, 0.7)))
    assert first.caps[0].height_m == second.caps[0].height_m
    assert first.cost.total == pytest.approx(second.cost.total, rel=1e-3)


def test_forced_columns_are_matched_as_a_person_would_and_a_stranger_is_refused(tmp_path):
    table = '\n[[overrides]]\ncolumns = [{}]\nlayouts = ["4"]\n'
    read = site_of(tmp_path, project=PROJECT + table.format('"p01"'))
    assert read.settings.overrides == (Override(columns=("P1",), layouts=("4",)),)
    (unknown,) = problems_of(tmp_path, project=PROJECT + table.format('"P9"'))
    assert all(word in unknown.text() for word in ("project.toml", "overrides[1].columns", "P9"))
    (misspelt,) = problems_of(tmp_path, project=PROJECT + '\n[caps]\nlayouts = ["5pnt"]\n')
    assert "5pent" in misspelt.text()


@pytest.mark.parametrize("neighbour_is_round", [False, True])
def test_the_cap_of_a_round_column_follows_the_building(neighbour_is_round):
    disc = Point(0, 0).buffer(0.25, quad_segs=7)
    other = column("P2", 8 * math.cos(0.35), 8 * math.sin(0.35), 900, (0.6, 0.3), angle=math.degrees(0.35))
    other = column("P2", other.x_m, other.y_m, 900, shape=disc) if neighbour_is_round else other
    columns = [column("P1", 0, 0, 1500, shape=disc, angle=3), other]
    caps = design(site(columns, piles=PILES[:1], beams=Beams(tie_caps=False))).caps
    assert [math.remainder(cap.angle_rad - 0.35, math.pi / 2) for cap in caps] == pytest.approx([0, 0], abs=1e-4)
