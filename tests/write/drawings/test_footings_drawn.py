"""Footings, collars, raked piles and polygonal caps, read back from the two drawings."""

import math
import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from shapely import Point, Polygon

from bim_fundacoes import design as designed
from bim_fundacoes.elements.shapes import BarList
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.footing_settings import Footings
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Borehole
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.in_place import copies_of
from bim_fundacoes.write.drawings.section_marks import hoop_levels
from tests.support import on_footings
from tests.support.drawn import assert_tidy, called_out, details, number, scheduled
from tests.support.footed_design import footed_design, raked_design
from tests.support.sites import PILES, column, site
from tests.support.small_design import ORIGIN, SURVEY


@pytest.fixture(scope="module", params=[ORIGIN, SURVEY], ids=["square", "surveyed"])
def footed(request, draw):
    design = footed_design(request.param)
    return request.param, design, *draw(design)


@pytest.fixture(scope="module")
def raked(draw):
    return draw(raked_design(SURVEY))


def texts_of(file):
    return {name: texts for name, _, texts in details(file)}


def test_the_sheets_are_tidy(footed, raked):
    assert_tidy(*footed[2:], *raked)


def test_a_site_on_footings_says_nothing_of_piles_or_caps(footed):
    for file in footed[2:]:
        assert not re.search(r"estaca|bloco|C\.A\.", file.prose, re.IGNORECASE)
    assert footed[2].blocks[-1]["TITULO"] == "LOCAÇÃO DAS SAPATAS"


def test_footings_overlay_the_model_on_their_own_layer_and_are_named(footed):
    _, design, file, _ = footed
    shapes = [Polygon(line.get_points("xy")) for line in file.on_layer("LWPOLYLINE", "FUN-SAPATA")]
    assert all(any(shape.equals_exact(Polygon(f.outline_m), 1e-6) for shape in shapes) for f in design.footings)
    (label,) = (label for label in file.labels if label.content.startswith("S2 200x160 "))
    nearest = min(shapes, key=label.box.distance)
    assert (nearest.area, label.box.distance(nearest) < 5 * file.m_per_mm) == (pytest.approx(2.0 * 1.6), True)


def test_the_tables_place_a_footing_by_its_centre_and_by_its_corners(footed):
    at, _, file, _ = footed
    rows = [[cell.content for cell in file.after(label)] for label in file.labels if label.content == "S1"]
    levels = [f"{at.z_m + z_m:.2f}".replace(".", ",") for z_m in (-0.9, -1.5)]
    assert any(row[:4] == ["S1", "P1", "0,600", "3,000"] for row in rows)
    assert " ".join(["120x240", "0,0", "60", "25", *levels, "1,50", "271", "280", "SP01", "8,0"]) in file.prose
    assert "S1 0,000 1,800 1,200 1,800 1,200 4,200 0,000 4,200" in file.prose


def test_the_notes_give_the_stress_and_ask_for_an_inspection_and_blinding(footed):
    prose = footed[2].prose
    assert all(words in prose for words in ("SOLO: 280 a 300 kPa", "inspecionar e liberar", "5 cm de concreto magro"))
    assert "REBAIXAMENTO" not in prose.upper()


def test_water_in_the_pits_and_a_footing_without_a_stress_are_pointed_out(draw):
    design = footed_design(checks=[Check("pile_load", "S1", 2.0, 1.0, "kN", "", "")])
    wet = replace(design.site, boreholes=(Borehole("SP01", 0.2, (), None, 1.4),))
    plan, bars = draw(
        replace(design, site=wet, footings=(replace(design.footings[0], contact=None), *design.footings[1:]))
    )
    assert "N.A. até -1,20" in plan.prose
    assert "SEM TENSÃO ADMISSÍVEL - NÃO EXECUTAR: S1." in plan.prose
    assert "NÃO ATENDE - NÃO EXECUTAR: S1" in bars.contents


def test_equal_footings_and_their_stubs_are_drawn_once_with_every_bar(footed):
    _, design, _, file = footed
    found = {name: (count, texts) for name, count, texts in details(file)}
    assert {name: count for name, (count, _) in found.items()} == {
        "S1": 1,
        "S2=S3": 2,
        "T2=T3": 2,
        "S4+5": 1,
        "T4=T5": 2,
        "VE1": 1,
    }
    for element in design.elements:
        (texts,) = (texts for name, (_, texts) in found.items() if element.name in name.split("="))
        assert called_out(texts) == sorted(
            (bar.mark, bar.count, bar.diameter_mm, math.ceil(100 * bar.length_m - 1e-4)) for bar in element.bars
        )


def test_the_schedule_holds_the_bars_of_footings_and_stubs_once(footed):
    _, design, _, file = footed
    wanted = Counter()
    for bar in (bar for element in design.elements for bar in element.bars):
        wanted[bar.diameter_mm, math.ceil(100 * bar.length_m - 1e-4)] += bar.count
    assert scheduled(file) == wanted


def test_a_stub_without_bars_takes_a_line_and_its_concrete_is_counted(draw):
    design = footed_design()
    _, file = draw(replace(design, collars=tuple(replace(stub, bars=()) for stub in design.collars)))
    assert "T2=T3: Toco de pilar 40x20, h=90, sob P2, P3." in " ".join(texts_of(file)["S2=S3"])
    assert "Concreto C30: 8,79 m³" in file.contents  # 1.308 + 2 x 1.2725 + 3.24 + 4 x 0.072 + 1.404


def test_a_stub_that_is_not_a_rectangle_is_not_given_two_sides(draw):
    design = footed_design()
    cut = replace(design.collars[0], outline_m=design.collars[0].outline_m[:3], bars=())
    plan, bars = draw(replace(design, collars=(cut, *design.collars[1:])))
    assert "T2 toco P2 S2 ver detalhe" in plan.prose
    assert "T2: Toco de pilar com a seção da planta" in bars.prose


def test_the_notes_follow_the_settings_of_the_footings(draw):
    design = footed_design()
    settings = Settings(footings=Footings(blinding_m=0.08, wind_increase=0.15))
    plan, bars = draw(replace(design, site=replace(design.site, settings=settings)))
    assert "com 8 cm de concreto magro" in plan.prose
    assert "tensão 15% maior" in plan.prose
    assert "lastro de 8 cm (5 cm nas vigas)" in bars.prose


def test_both_sections_show_the_slope(footed):
    file = footed[3]
    outlines = [Polygon(line.get_points("xy")) for line in file.on_layer("LWPOLYLINE", "FUN-SAPATA")]
    areas_m2 = [round(shape.area, 4) for shape in outlines if len(shape.exterior.coords) == 7]
    assert {2.0 * 0.25 + 1.25 * 0.35, round(1.6 * 0.25 + 0.95 * 0.35, 4)} <= set(areas_m2)
    assert {"25", "35", "60", "90", "75", "50", "65", "30", "200", "160"} <= set(texts_of(file)["S2=S3"])


def test_the_plan_counts_each_band_and_says_which_lies_lowest(footed):
    texts = texts_of(footed[3])
    assert {"12 N1 c/15 (1ª camada)", "11 N2 c/20 (2ª camada)"} <= set(texts["S2=S3"])
    assert texts["S4+5"].count("7 N2 c/20 (2ª camada)") == texts["S4+5"].count("120") == 2
    assert {"CORTE B-B", "CORTE C-C", "8 N3 c/20", "P4", "P5"} <= set(texts["S4+5"])


def test_bars_that_were_slid_aside_stay_in_their_band(draw):
    design = footed_design()
    first, *others = design.footings[1].bars
    places = [replace(at, y_m=at.y_m + 0.04 * (-1) ** k * (k in (4, 5))) for k, at in enumerate(first.places)]
    slid = [replace(each, bars=(replace(first, places=tuple(places)), *others)) for each in design.footings[1:3]]
    _, file = draw(replace(design, footings=(design.footings[0], *slid, design.footings[3])))
    assert "12 N1 c/15 (1ª camada)" in texts_of(file)["S2=S3"]


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        ("footings", lambda footing: {"edge_height_m": 0.3}),
        ("footings", lambda footing: {"plateau_m": tuple((x + 0.02, y) for x, y in footing.plateau_m)}),
        ("collars", lambda stub: {"height_m": 1.0}),
        ("collars", lambda stub: {"bars": ()}),
    ],
)
def test_footings_that_differ_in_their_top_or_their_stub_are_drawn_apart(kind, change):
    design = footed_design()
    changed = tuple(replace(each, **change(each)) if each.name[1:] == "3" else each for each in getattr(design, kind))
    assert {"S2", "S3"} <= {group.name for group in Index(replace(design, **{kind: changed})).footing_groups()}


def test_a_raked_pile_has_its_angle_its_direction_its_point_of_entry_and_its_toe(raked):
    file, reach_m = raked[0], 10 / math.sqrt(17)
    rows = ([cell.content for cell in file.after(label)] for label in file.labels if label.content == "E2-1")
    row = next(row for row in rows if "1:4,00" in row[:4])
    assert row[1:4] == ["14,0", "1:4,00", "90,0"]
    assert [number(cell) for cell in row[4:8]] == pytest.approx([4.5, 4 - 1.15 / 4, 4.5, 4 + reach_m], abs=6e-4)
    toes = [Point(circle.dxf.center.vec2) for circle in file.on_layer("CIRCLE", "FUN-OCULTA")]
    assert min(Point(SURVEY.outward((4.4, reach_m))).distance(toe) for toe in toes) < 1e-5
    assert "E2-1 14°" in file.contents


def test_a_collar_is_detailed_inside_its_cap_and_listed_on_the_plan(raked):
    texts = texts_of(raked[1])
    assert "C2" in texts["B2"]
    assert texts["C2"][1].startswith("Colarinho 40x50, h=40, sob P2.")
    assert "C2 colarinho P2 B2 40x50" in raked[0].prose


@pytest.mark.parametrize(("layout", "n_kn", "bands"), [("5pent", 2500, 5), ("6+1", 3500, 9)])
def test_a_polygon_has_its_sides_dimensioned_and_every_band_counted_with_its_layer(draw, layout, n_kn, bands):
    caps = Caps(layouts=(layout,), ties="sides+radial")
    design = designed(site([column("P1", 0, 0, n_kn, (0.6, 0.6))], piles=PILES[:1], caps=caps))
    (cap,), files = design.caps, draw(design)
    assert_tidy(*files)
    texts, ties = texts_of(files[1])["B1"], {bar.mark: bar.count for bar in cap.bars if bar.role == "tie"}
    on_plan, found, name = Counter(text for text in texts if re.fullmatch(r"FX\d+", text)), Counter(), ""
    for text in texts:
        name = text.split()[0] if text.endswith("eixo das estacas") else name
        if re.fullmatch(r"\d+ N\d+( \+ \d+ N\d+)*( c/[\d,]+)? \(\d+ª\)", text):
            for count, mark in re.findall(r"(\d+) (N\d+)", text):
                found[mark] += int(count) * on_plan[name]
    assert on_plan.total() >= bands
    assert {mark: found[mark] for mark in ties} == ties
    figures = [number(text) for text in texts if re.fullmatch(r"[\d,]+", text)]
    for start, end in zip(cap.outline_m, (*cap.outline_m[1:], cap.outline_m[0]), strict=True):
        assert min(abs(figure - 100 * math.dist(start, end)) for figure in figures) < 0.11


def test_an_inner_footing_shows_its_strap_and_the_sheet_owns_up_to_the_neighbours(draw):
    columns = [column("P1", 0.1, 5, 900, (0.2, 0.5)), column("P2", 4, 5, 4000, (0.6, 0.6)), column("P3", 8, 5, 4000)]
    setting_out, reinforcement = draw(designed(on_footings.footed(columns, on_footings.CLAY, lot=(0, 0, 20, 20))))
    assert "VE1" in texts_of(reinforcement)["S2"]
    assert "VE1" not in texts_of(reinforcement)["S3"]
    assert "COM O EFEITO DAS VIZINHAS" in setting_out.prose


def test_hoops_have_their_levels_written():
    def said(*depths_m):
        bars = BarList(30.0)
        bars.hoops("hoop", 8.0, np.array([(0, 0), (0.6, 0), (0.6, 0.6), (0, 0.6)]), [-z for z in depths_m], 0.2)
        return list(hoop_levels(copies_of(bars.bars())))

    assert said(0.04, 0.23, 0.41, 0.51) == ["Níveis de N1, do topo ao eixo: 4; 23; 41; 51."]
    assert said(0.08, 0.22, 0.37, 0.51) == ["Níveis de N1, do topo ao eixo: 8; 22; 37; 51."]
