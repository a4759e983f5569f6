"""Bars that can be told apart, started in the right place and bent round the right pin."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.write.drawings.in_place import copies_of
from bim_fundacoes.write.drawings.plan_marks import mark_plan
from bim_fundacoes.write.drawings.sketch import Dimension, Layer, Path, Text
from bim_fundacoes.write.drawings.view import View
from tests.support.drawn import assert_tidy
from tests.support.small_design import small_design, with_piles

_HOOKED = ((0, 0, -0.4), (0, 0, 0), (4.5, 0, 0))
_STIRRUP = ((0.1, 0, -0.5), (0.1, 0, 0), (-0.1, 0, 0), (-0.1, 0, -0.5), (0.1, 0, -0.5))


@pytest.fixture(scope="module")
def strap(draw):
    """Its end is at x=-0.1. The outside of a ø20 hook is 1 cm short of its axis, so x=0.01 is 10 cm from that end."""
    places = [(0.21, 0.08, -0.06), (0.01, -0.08, -0.06), (0.11, 0, -0.06), (0.26, 0.08, -0.1), (0.06, -0.08, -0.1)]
    bars = (
        Bar("N1", "top", 20.0, _HOOKED, 0.09, tuple(Frame(*place) for place in places)),
        Bar("N2", "stirrup", 8.0, _STIRRUP, 0.016, (Frame(2, 0, -0.04, math.pi / 2),)),
        Bar("N3", "stirrup", 8.0, _STIRRUP, 0.021, (Frame(3, 0, -0.04, math.pi / 2),)),
    )
    design = small_design()
    return draw(replace(design, beams=(replace(design.beams[0], bars=bars),)), ["armacao"])[0]


def test_each_staggered_bar_has_its_start_in_the_order_of_the_section(strap):
    assert strap.row("6 do topo", 2) == ["6 do topo", "N1: 10; 20; 30"]
    assert strap.row("10 do topo", 2) == ["10 do topo", "N1: 15; 35"]
    assert_tidy(strap)


def test_bars_that_start_together_need_no_table(draw):
    assert "INÍCIO DE CADA BARRA" not in draw(small_design(), ["armacao"])[0].contents


def test_the_elevation_shows_one_hook_of_each_layer(strap):
    lines = [shapely.LineString(each.get_points("xy")) for each in strap.on_layer("LWPOLYLINE", "FUN-ARM-PRINCIPAL")]
    assert sum(2.3 < line.length < 2.5 for line in lines) == 2  # 4.9 m, at 1:50 on a sheet at 1:25


def test_a_pin_is_in_the_note_or_under_its_own_bar(strap):
    """5ø, and 8ø from 20 mm; 3ø in thin stirrups. N3 has an axis of radius 21 mm, so a pin of 42 - 8."""
    assert "Barras - ø16: 8; ø20: 16. Estribos - ø8: 2,4." in strap.prose
    [at] = [at for at, text in enumerate(strap.contents) if text.startswith("pino de")]
    assert strap.contents[at] == "pino de 3,4"
    assert strap.contents[at - 2].startswith("1 N3 ")


@pytest.mark.parametrize(("scale", "lines", "spans_m"), [(25, 38, []), (50, 4, [(0, 0.76), (1.5, 2.26)])])
def test_a_band_too_dense_to_print_shows_its_first_and_last_bar(scale, lines, spans_m):
    places = tuple(Frame(0, band_m + 0.04 * k) for band_m in (0, 1.5) for k in range(20) if k != 9)
    view = View(scale)
    mark_plan(view, copies_of([Bar("N1", "tie", 12.5, ((0, 0, 0), (5.0, 0, 0)), 0.0, places)]))
    paths = [item for item, _ in view.items() if isinstance(item, Path)]
    assert sum(path.layer == Layer.BAR_IN_PLACE for path in paths) == lines
    across = [path.points[:, 1] / view.mm_per_m for path in paths if np.ptp(path.points[:, 0]) < 1e-9]
    assert [tuple(each.round(3)) for each in across] == spans_m
    texts = [item.content.partition(":")[0] for item, _ in view.items() if isinstance(item, Text)]
    assert texts == ["19 N1"] * 2 + ["FAIXAS DENSAS"] * bool(spans_m)


@pytest.mark.parametrize("lean_m", [-0.05, 0.0, 0.05])
def test_a_nearly_upright_figure_reads_from_the_right(lean_m):
    view = View(25)
    view.measure((0, 0), (lean_m, 0.8), 5)
    [angle_deg] = [item.text.angle_deg for item, _ in view.items() if isinstance(item, Dimension)]
    assert 85 < angle_deg < 95


def test_the_far_end_of_a_skew_dimension_is_inside_its_view():
    view = View(25)
    view.measure((0, 0), (-0.6, 0.8), 20)
    assert view.box.left == pytest.approx(-0.6 * 40 - 0.8 * 20)


def test_a_pile_barely_off_its_columns_axis_has_signed_offsets_and_a_sunken_top_bar_its_depth(draw):
    design = with_piles(small_design(), {"y_m": -0.02})
    sunken = Bar("N1", "top", 20.0, ((0, 0, -0.33), (5.0, 0, -0.33)), 0.0, (Frame(),))
    plan, bars = draw(replace(design, beams=(replace(design.beams[0], bars=(sunken,)),)))
    at = plan.contents.index("DESDE O PONTO")
    assert plan.contents[at + 4 : at + 7] == ["1", "80", "-2"]
    assert "1 N1 (33 do topo)" in bars.contents
