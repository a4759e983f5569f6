"""The bill of quantities, against sums by hand at the prices of Carvalho & Bezerra 2012."""

import math
from dataclasses import asdict, replace

import pytest

from bim_fundacoes.chain.costing import cost_of
from bim_fundacoes.model.settings import Prices, Settings
from bim_fundacoes.write.bill import NO_PRICE, bill_of
from tests.support.footed_design import footed_design
from tests.support.small_design import driven_design, small_design, socketed_design, with_piles


def lines_of(design):
    return {(each.part, line.description): line for each in bill_of(design).sections for line in each.lines}


def priced(design, **prices):
    return replace(design, site=replace(design.site, settings=Settings(prices=Prices(**prices))))


def test_three_piles_of_10_m_by_hand():
    lines = lines_of(small_design())
    rows = [lines["piles", f"Estaca hélice contínua ø40: {w}"] for w in ("perfuração", "concreto C30", "arrasamento")]
    assert [(row.unit, row.quantity, row.unit_price, row.amount, row.remark) for row in rows] == [
        ("m", 30, 35, 1050, ""),
        ("m", 30, 45.9, 1377, ""),
        ("un", 3, 17.3, 51.9, ""),
    ]


def test_steel_is_net_and_its_waste_is_a_line_of_its_own():
    lines = lines_of(priced(small_design(), steel_waste=0.075))
    net, waste = (lines["strap_beams", f"Aço CA-50, {what}"] for what in ("peso líquido", "perdas de 7,5 %"))
    assert (net.quantity, waste.quantity) == pytest.approx((10 * 2.466, 0.75 * 2.466), rel=1e-3)  # NBR 7480, ø20
    assert net.amount + waste.amount == pytest.approx(10 * 2.466 * 1.075 * 4.76, abs=0.02)
    assert not any("perdas" in description for _, description in lines_of(priced(small_design(), steel_waste=0)))


@pytest.mark.parametrize("make", [small_design, socketed_design, driven_design, footed_design])
def test_the_printed_amounts_add_up_to_the_cost_part_by_part(make):
    design = make()
    cost, bill = cost_of(design.elements, design.load_tests, design.site.settings.prices), bill_of(design)
    cents = {each.part: sum(round(100 * (line.amount or 0)) for line in each.lines) for each in bill.sections}
    assert {part: total for part, total in cents.items() if total} == {
        part: round(100 * amount) for part, amount in asdict(cost).items() if amount
    }
    assert bill.total == pytest.approx(cost.total, abs=1e-6)
    for line in lines_of(design).values():
        assert (line.amount or 0) == pytest.approx(line.quantity * (line.unit_price or 0), abs=0.01)


def test_work_without_a_price_is_listed_and_not_counted():
    design = with_piles(socketed_design(), {}, {"bars": ()})
    assert [(line.description, line.quantity, line.remark) for line in bill_of(design).unpriced] == [
        ("Estaca hélice contínua ø40: armadura não detalhada", 1, NO_PRICE),
        ("Estaca raiz ø41: acréscimo por perfuração em rocha", 2.3, NO_PRICE),
        ("Estaca hélice contínua: prova de carga estática", 2, NO_PRICE),
    ]
    assert bill_of(priced(design, static_test=15000)).total == pytest.approx(bill_of(design).total + 30000)


def test_driven_piles_are_supplied_and_spliced_and_are_not_cast_concrete():
    design = with_piles(driven_design(), {"fck_mpa": 0.0}, {"fck_mpa": 0.0, "length_m": 16.5}, {"fck_mpa": 0.0})
    lines, square = lines_of(design), "Estaca pré-moldada 30x30 (vibrada)"
    assert lines["piles", f"{square}: emenda"].amount == 2 * 50
    assert lines["piles", f"{square}: cravação"].unit_price == pytest.approx(35 + 10 * 7 / 9)
    assert lines["piles", f"{square}: fornecimento"].remark == "preço estimado de outros diâmetros"
    assert lines["piles", "Estaca metálica tubo ø35,6 (14 in): cravação"].remark == "preço de outro tipo: pré-moldada"
    assert bill_of(design).kinds[0].quantities.concrete_m3 == 0


def test_kinds_and_diameters_hold_the_same_steel():
    bill = bill_of(small_design())
    assert [(kind.title, kind.count) for kind in bill.kinds] == [
        ("Estacas", 3),
        ("Blocos", 2),
        ("Vigas de equilíbrio", 1),
    ]
    assert bill.all_kinds.quantities.concrete_m3 == pytest.approx(1.2 * math.pi + 2.6 * 0.56 + 3.45 * 0.18)
    assert [(each.diameter_mm, each.length_m) for each in bill.steel[1::2]] == [(12.5, 3 * 6 * 4.5), (20, 10)]
    assert sum(each.mass_kg for each in bill.steel) == pytest.approx(bill.all_kinds.steel_kg)


def test_a_design_with_nothing_says_which_columns_it_leaves_out():
    bill = bill_of(replace(small_design(), piles=(), caps=(), beams=()))
    assert (bill.sections, bill.kinds, bill.steel, bill.total) == ((), (), (), 0)
    assert bill.notes[0].endswith(": P1, P2.")


def test_the_notes_tell_example_prices_from_the_jobs_own():
    def notes(**prices):
        return " ".join(bill_of(priced(small_design(), **prices)).notes)

    assert "exemplo publicado" in notes() and "sem dar a fonte" in notes(steel_per_kg=9)
    assert "exemplo" not in notes(steel_per_kg=9, source="SINAPI 03/2026")
