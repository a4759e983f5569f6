import math
import re
from collections import Counter
from dataclasses import replace

import pytest

from bim_fundacoes.elements.member.cage import Cage, CageSection, cage_bars
from bim_fundacoes.elements.shapes import BarList
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.write.drawings.groups import Index
from tests.support.drawn import BAND, CALL_OUT, called_out, details, number, scheduled, yard
from tests.support.small_design import small_design


def members(design, name):
    if name.startswith("GAIOLA"):
        return [pile for pile in design.piles if pile.diameter_m == {"GAIOLA G1": 0.4, "GAIOLA G2": 0.5}[name]]
    return [element for element in design.elements if element.name in name.split("=")]


def test_each_element_is_detailed_once_with_every_bar_called_out_once(drawn):
    _, design, _, file = drawn
    seen = []
    for name, count, texts in details(file):
        called = called_out(texts)
        assert len(members(design, name)) == count
        for element in members(design, name):
            seen.append(element.name)
            bars = [(b.mark, b.count, b.diameter_mm, math.ceil(100 * b.length_m - 1e-4)) for b in element.bars]
            assert called == sorted(bars)
    assert sorted(seen) == sorted(element.name for element in design.elements)


def test_every_mark_is_also_shown_in_place(drawn):
    _, design, _, file = drawn
    for name, _, texts in details(file):
        labels = " ".join(text for text in texts if not CALL_OUT.match(text))
        shown = {int(mark) for mark in re.findall(r"N(\d+)", labels)}
        shown |= {n for a, b in re.findall(r"N(\d+) a N(\d+)", labels) for n in range(int(a), int(b))}
        assert {f"N{n}" for n in shown} == {bar.mark for bar in members(design, name)[0].bars}, name


def test_the_schedules_hold_every_bar_of_the_design_once(drawn):
    _, design, _, file = drawn
    wanted = Counter()
    for bar in (bar for element in design.elements for bar in element.bars):
        wanted[bar.diameter_mm, math.ceil(100 * bar.length_m - 1e-4)] += bar.count
    assert scheduled(file) == wanted


def test_the_sheets_masses_add_up_to_the_jobs(drawn):
    _, design, _, file = drawn
    totals = [number(file.after(label)[-1].content) for label in file.labels if label.content == "Total CA-50"]
    kg_per_m = {6.3: 0.245, 8: 0.395, 10: 0.617, 12.5: 0.963, 16: 1.578, 20: 2.466, 25: 3.853}  # NBR 7480
    mass_kg = sum(b.count * b.length_m * kg_per_m[b.diameter_mm] for element in design.elements for b in element.bars)
    assert len(totals) == len(file.sheets) + 1
    assert [max(totals), sum(totals) - max(totals)] == pytest.approx([mass_kg, mass_kg], rel=2e-3)


def test_the_stirrup_zones_of_a_beam_hold_all_its_stirrups(drawn):
    _, design, _, file = drawn
    for name, _, texts in (detail for detail in details(file) if detail[0].startswith("V")):
        zones = Counter()
        for found in filter(None, (re.fullmatch(r"(\d+) (N\d+) c/\d+", text) for text in texts)):
            zones[found[2]] += int(found[1])
        assert zones == {bar.mark: bar.count for bar in members(design, name)[0].bars if bar.role == "stirrup"}


def test_every_sheet_says_that_starters_are_assumed_and_a_strap_that_its_steel_is_on_top(drawn):
    file = drawn[3]
    assert sum("ARRANQUES DOS PILARES SÃO PRESUMIDOS" in content for content in file.contents) == len(file.sheets)
    assert [name for name, _, texts in details(file) if "A ARMADURA PRINCIPAL É A SUPERIOR." in texts] == ["VE7"]


def test_a_cap_says_which_way_it_faces_and_how_many_bars_go_over_each_row_of_piles(drawn):
    _, design, _, file = drawn
    texts = {name: texts for name, _, texts in details(file)}
    assert "B7 a 90,0°" in " ".join(texts["B7"])
    ties = {bar.mark: bar.count for bar in members(design, "B3")[0].bars if bar.role == "tie"}
    bands = [found for text in texts["B3"] if (found := BAND.fullmatch(text)) and found[2] in ties]
    assert len(bands) == 4
    assert {mark: sum(int(band[1]) for band in bands if band[2] == mark) for mark in ties} == ties


def test_equal_caps_are_drawn_together_wherever_they_stand(drawn):
    assert ("B1=B2", 2) in [detail[:2] for detail in details(drawn[3])]


@pytest.mark.parametrize(
    "change",
    [
        lambda cap: {"height_m": cap.height_m + 0.05},
        lambda cap: {"fck_mpa": 35.0},
        lambda cap: {"bars": (replace(cap.bars[0], diameter_mm=32.0), *cap.bars[1:])},
        lambda cap: {"bars": (replace(cap.bars[0], places=cap.bars[0].places[1:]), *cap.bars[1:])},
        lambda cap: {"outline_m": tuple((x + 0.01, y) for x, y in cap.outline_m)},
    ],
)
def test_caps_that_differ_in_anything_built_are_drawn_apart(change):
    design = yard()
    first, *others = design.caps
    changed = replace(design, caps=(replace(first, **change(first)), *others))
    assert {"B1", "B2"} <= {group.name for group in Index(changed).cap_groups()}


def test_a_cage_longer_than_the_stock_shows_both_pieces_and_their_lap(draw):
    section = CageSection(diameter_m=0.4, cover_m=0.05, count=6, bar_mm=16.0, hoop_mm=6.3)
    bars = cage_bars(Cage(section=section, length_m=17.0, anchorage_m=0.55, spacing_m=0.19, lap_m=1.05))
    design = small_design()
    piles = [replace(pile, length_m=20.0, cage_length_m=17.0, anchorage_m=0.55, bars=bars) for pile in design.piles]
    _, file = draw(replace(design, piles=tuple(piles)))
    texts = {name: texts for name, _, texts in details(file)}["GAIOLA G1"]
    assert {"6 N1 ø16 C=1200", "6 N2 ø16 C=660", "105", "55", "L=20,00 m"} <= set(texts)  # 1755 + 105 - 1200 = 660
    assert file.collisions() == []


def texts_in(file, name):
    return next(texts for title, _, texts in details(file) if title == name)


def test_a_beams_bars_are_placed_along_it_and_in_its_depth(draw):
    """The top bars of VE1 start on the axis of P1: 10 cm from the strap's end, and 115 cm from the face of B1."""
    design = small_design()
    strap = texts_in(draw(design)[1], "VE1")
    assert {"2 N1 ø20 C=500, a 10 da ponta (superior)", "2 N1 (6 do topo)", "PLANTA DA CABEÇA"} <= set(strap)
    tie = replace(design.beams[0], kind="tie", heads=())
    assert "2 N1 ø20 C=500, entra 115 no apoio (superior)" in texts_in(draw(replace(design, beams=(tie,)))[1], "VE1")


def test_a_stirrup_that_was_slid_aside_does_not_split_its_zone(draw):
    design, bars = small_design(), BarList(30.0)
    for x_m in (1.2, 1.4, 1.65, 1.8, 2.0, 3.0, 3.2, 3.4):
        bars.legged_stirrups(6.3, (0.22, 0.52), 2, Frame(x_m, 0, -0.04, math.pi / 2), 0.2)
    texts = texts_in(draw(replace(design, beams=(replace(design.beams[0], bars=bars.bars()),)))[1], "VE1")
    assert [text for text in texts if BAND.fullmatch(text)] == ["5 N1 c/20", "3 N1 c/20"]


def test_a_cap_counts_equal_bands_once_and_gives_the_depth_of_lowered_top_bars(draw):
    design, bars = small_design(), BarList(30.0)
    for x_m in (middle_m + step_m for middle_m in (-0.6, -0.2, 0.2, 0.6) for step_m in (-0.08, 0, 0.08)):
        bars.run("tie", 10.0, Frame(x_m, 0, -0.74, math.pi / 2), (-0.3, 0.3), (0.15, 0.15))
    for y_m in (-0.1, 0.1):
        bars.run("tie", 16.0, Frame(0, y_m, -0.72), (-0.9, 0.9), (0.2, 0.2))
        bars.run("tie", 16.0, Frame(0, y_m, -0.68), (-0.9, 0.9), (0.2, 0.2))
        bars.run("top", 10.0, Frame(0, y_m, -0.185), (-0.9, 0.9), spacing_m=0.2)
    texts = texts_in(draw(replace(design, caps=(design.caps[0], replace(design.caps[1], bars=bars.bars()))))[1], "B2")
    assert {"4 faixas de 3 N1 c/8 (1ª)", "2 N2 c/20 (2ª)", "18", "62"} <= set(texts)
    assert "Do fundo ao eixo de cada camada - 1ª: 6; 2ª: 8; 3ª: 12." in texts
    assert "A armadura superior fica 18 cm abaixo do topo." in texts
