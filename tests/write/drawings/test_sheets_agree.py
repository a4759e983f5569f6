"""One element reads the same on every sheet, and nothing on a sheet reads as something else."""

import itertools
import re
from collections import Counter

import numpy as np
import pytest
import shapely

from bim_fundacoes import design as designed
from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.write.drawings.in_place import Copies
from bim_fundacoes.write.drawings.lettering import width_mm, wrapped
from bim_fundacoes.write.drawings.packing import Packing
from bim_fundacoes.write.drawings.sketch import Box, Dimension, Layer, Sketch
from bim_fundacoes.write.drawings.tables import long_table
from bim_fundacoes.write.drawings.view import View
from bim_fundacoes.write.drawings.zones import stirrup_zones
from tests.support.drawn import yard
from tests.support.sites import PILES, column, site


@pytest.mark.parametrize(("layout", "n_kn"), [("5pent", 2500), ("6+1", 3500)])
def test_a_polygon_has_one_size_on_all_three_drawings(draw, layout, n_kn):
    design = designed(site([column("P1", 0, 0, n_kn, (0.4, 0.9))], piles=PILES[:1], caps=Caps(layouts=(layout,))))
    *plans, bars = draw(design, ("locacao", "formas", "armacao"))
    [size], [again] = ({text for text in each.contents if re.fullmatch(r"[\d,x]+ pol\.", text)} for each in plans)
    assert size == again
    assert set(size.removesuffix(" pol.").split("x")) <= set(bars.contents)
    assert not [text for text in bars.contents if re.fullmatch(r"F\d+", text)]


def test_each_column_of_a_shared_cap_is_told_its_starters(draw):
    columns = [column("P1", 0, 0, 500, (0.2, 0.3)), column("P2", 0.75, 0, 900, (0.4, 0.9))]
    design = designed(site(columns, piles=PILES[:1]))
    (cap,), [bars] = design.caps, draw(design, ("armacao",))
    shares = dict(re.findall(r"Arranques de (P\d): (.+?)\.", bars.prose))
    told = Counter()
    for count, mark in re.findall(r"(\d+) (N\d+)", " ".join(shares.values())):
        told[mark] += int(count)
    assert told == {bar.mark: bar.count for bar in cap.bars if bar.role == "starter"}
    assert 4 <= int(shares["P1"].split()[0]) < int(shares["P2"].split()[0])


def test_no_strap_runs_through_a_name_on_the_setting_out(draw):
    [plan] = draw(yard(names={7: "P7 junto à divisa esquerda"}), ("locacao",))
    lines = [shapely.LineString(each.get_points("xy")) for each in plan.on_layer("LWPOLYLINE", "FUN-VIGA")]
    assert lines
    assert not [label.content for label in plan.labels if any(map(label.box.intersects, lines))]


def test_the_second_piece_of_a_table_goes_under_the_first_and_not_to_its_left():
    first, second = long_table("T", ("a",), [("1",)] * 20, height_mm=65)
    short = Sketch()
    short.path(Box(0, 0, first.box.width, 20).corners, Layer.CAP)
    packing = Packing(2 * first.box.width + 15)
    packing.add(short)
    (x1, y1), (x2, y2) = packing.add(first), packing.add(second)
    assert x2 == x1
    assert y2 < y1 - first.box.height


def test_a_head_is_a_zone_of_its_own_though_the_webs_stirrup_goes_on_inside_it():
    def run(mark, count):
        bar = Bar(mark, "stirrup", 6.3, ((0, 0, 0), (0, 0, 1)), 0.01, (), 0.12)
        return Copies(bar, np.zeros((2, 3)), np.outer(0.12 * np.arange(count), (1, 0, 0)), 0.0)

    zones = stirrup_zones([run("N3", 11), run("N4", 36)])
    assert [zone.lines() for zone in zones] == [["11 N3 c/12", "11 N4 c/12"], ["25 N4 c/12"]]


@pytest.mark.parametrize("stations_m", [(0, 0.13, 0.2, 1), (0, 0.8, 0.87, 1)])
def test_two_short_figures_of_a_chain_do_not_read_as_one(stations_m):
    view = View(25)
    view.line([(0, 0), (0, 1)], Layer.CAP)
    view.chains("left", 0, stations_m)
    texts = [item.text for item, _ in view.items() if isinstance(item, Dimension)]
    for a, b in itertools.pairwise(texts):
        between_mm = abs(a.at[1] - b.at[1]) - (width_mm(a.content) + width_mm(b.content)) / 2
        assert between_mm > 1.5 or abs(a.at[0] - b.at[0]) > a.height_mm


def test_a_line_breaks_between_equal_names_but_not_between_a_symbol_and_its_value():
    assert wrapped("h=90 (B1); h=115", width_mm("h=90 (B1); h=1")) == ["h=90 (B1);", "h=115"]
    assert wrapped("B1=B2=B3", width_mm("B1=B2=B") + 0.1) == ["B1=B2=", "B3"]
