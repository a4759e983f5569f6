"""In sand of N = 20 a 0.40 m CFA pile L long has, by Décourt-Quaresma, a tip of 301.6 kN and a shaft of 96.34 L."""

from dataclasses import replace

import pytest

from bim_fundacoes.elements.bearing.table import capacity_table
from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.soil_settings import Rock, Soil
from tests.support.ground import borehole, codes

SAND, SIZE = borehole([20] * 15), PileSize(type="cfa", diameter_m=0.4)
ROCK = Rock(head_depth_m=8, cored_m=6, ucs_mpa=150, weathering="sound", rqd_percent=80)


def table(*logs, size=SIZE, soil=None, **piles):
    return capacity_table(logs, Settings(piles=Piles(**piles), soil=Soil(**soil or {})), size, -1.0)


def test_every_method_is_shown_and_only_the_chosen_ones_give_the_load():
    found = table(SAND, borehole([40] * 15, name="high", mouth_m=2.0))
    row = found.boreholes[0].rows[10]
    decourt = {each.method: each for each in row.methods}["decourt_quaresma"]
    assert (len(row.methods), row.length_m, found.boreholes[1].rows[10].length_m) == (5, 10, 8)
    assert (decourt.tip_kn, decourt.shaft_kn, row.allowable_kn) == pytest.approx((301.6, 963.4, 632.5), rel=1e-4)
    assert min(each.allowable_kn for each in row.methods) < row.allowable_kn
    assert (found.tip_m, codes([found.why])) == (-11, ["pile_stops_at_load"])
    assert [option.length_m for option in found.options] == [4, 5, 6, 7, 8, 9, 10, 11]
    assert (found.options[-1].soil_kn, found.options[-1].allowable_kn) == (pytest.approx(680.7, rel=1e-4), 628.3)


def test_each_depth_that_cannot_be_chosen_says_why():
    log = replace(borehole([20, 20, 20, 20, 9, 20, 30, 20, 20], ["areia"] * 5 + ["rocha"] + ["areia"] * 3), water_m=7.0)
    rows = table(log, size=PileSize(type="strauss", diameter_m=0.32), soil={"rock": ROCK}).boreholes[0].rows
    assert [row.flags for row in rows[2:]] == [
        ("too_shallow", "weak_below"),
        ("weak_below",),
        (),
        ("no_bearing",),
        (),
        ("beyond_rig", "below_water", "in_rock"),
        ("log_short", "beyond_rig", "below_water", "in_rock"),
    ]
    assert (rows[5].methods, rows[5].allowable_kn) == ((), None)
    assert codes([message(f"capacity_flag_{flag}") for row in rows for flag in row.flags])


def test_a_rows_load_is_net_of_negative_friction():
    log = replace(borehole([2] * 6 + [20] * 9, ["argila"] * 6 + ["areia"] * 9), water_m=0.0)
    row = table(log, soil={"surcharge_kpa": 40}).boreholes[0].rows[12]
    assert (row.drag_kn, row.allowable_kn) == pytest.approx((98.02, (301.6 + 96.34 * 6) / 2 - 98.02), rel=1e-4)


@pytest.mark.parametrize(
    ("found", "code"),
    [
        (table(SAND, length_rule="deepest"), "pile_stops_deepest"),
        (table(SAND, length_rule="stop_range", stop_n=10), "pile_stops_in_range"),
        (table(borehole([20] * 9)), "pile_under_catalogue"),
        (table(borehole([20] * 3)), "spt_log_too_short"),
        (
            table(SAND, size=PileSize(type="root", diameter_m=0.41, socket_diameter_m=0.305), soil={"rock": ROCK}),
            "pile_stops_in_rock",
        ),
    ],
)
def test_it_says_why_the_pile_stops(found, code):
    assert codes([found.why]) == [code]


@pytest.mark.parametrize(
    "size",
    [{"type": "caisson"}, {"type": "steel"}, {"type": "precast", "shape": "tri"}, {"type": "cfa", "diameter_m": 0.15}],
)
def test_a_size_that_cannot_be_computed_is_refused(size):
    with pytest.raises(InputError) as refusal:
        table(SAND, size=PileSize(**{"diameter_m": 0.4} | size))
    assert codes(refusal.value.problems)
