"""The report of a small design on piles, against the design and against sums done by hand."""

import math
import re
from dataclasses import replace
from pathlib import Path

import pytest

from bim_fundacoes import design
from bim_fundacoes.model.job import Job, Source
from bim_fundacoes.model.site import Load
from bim_fundacoes.model.soil_settings import Region
from bim_fundacoes.write.drawings.paper import A1
from bim_fundacoes.write.drawings.sheet import Drawing, Sheet
from bim_fundacoes.write.drawings.sketch import Sketch
from bim_fundacoes.write.report.subject import Subject
from bim_fundacoes.write.worked import sides, worked
from tests.support.ground import borehole
from tests.support.redo import redo_problems
from tests.support.sites import column, logged

SHA = "0123456789abcdef" * 4


@pytest.fixture(scope="module")
def designed():
    """Sand with N = 10 under P1 and P2, and with N = 20 under P3."""
    windy = [Load("G+Q", 1500.0), Load("G+W", 1300.0, my_knm=60.0, hx_kn=25.0)]
    columns = [column("P1", 0, 0, 0, loads=windy), column("P2", 5, 0, 300), column("P3", 0, 5, 1000)]
    logs = [
        replace(borehole([10] * 30, name="SP1"), at_m=(2.0, -2.0), water_m=3.5),
        replace(borehole([20] * 30, name="SP2"), at_m=(2.0, 7.0)),
    ]
    site = logged(
        columns,
        *logs,
        soil={"regions": (Region(name="Norte", boreholes=("SP2",), columns=("P3",)),)},
        piles={"diameters_m": (0.4,), "methods": ("aoki_velloso",), "cover_m": 0.05},
    )
    job = Job(client="Construtora Alfa", crea="123456", revision="R02")
    return design(replace(site, job=job, sources=(Source("loads", "cargas.csv", SHA, Path("cargas.csv")),)))


@pytest.fixture(scope="module")
def memorial(report, designed):
    return report(designed, [Drawing("locacao.dxf", (Sheet("LOC-01", "Locação das estacas", A1, 50, Sketch()),))])


def test_pages_are_a4_numbered_and_hold_their_text(memorial):
    count = len(memorial.pages)
    assert {tuple(round(side * 25.4 / 72) for side in page.get_size()) for page in memorial.pdf} == {(210, 297)}
    assert all(f"Página {k} de {count}" in page and "bim_fundacoes" in page for k, page in enumerate(memorial.pages, 1))
    assert not memorial.strays()


def test_the_contents_and_the_outline_point_at_their_chapters(memorial):
    for title in ("Subsolo", "Cargas", "Capacidade de carga das estacas", "Recalques e distorções", "Pranchas"):
        ((marked, page),) = [(mark, page) for mark, page in memorial.outline.items() if mark.endswith(f" {title}")]
        assert marked in memorial.pages[page]
        assert re.search(rf"{title}[ .]+{page + 1}\b", memorial.pages[1])


def test_the_chapters_that_the_text_cites_by_number_have_those_numbers(memorial):
    assert {"2 Pendências, avisos e limites da verificação", "3 Normas, métodos e hipóteses"} <= set(memorial.outline)


def test_the_first_page_gives_the_outcome(memorial, designed):
    first = memorial.pages[0]
    assert designed.status == "ok"
    assert f"{len(designed.checks)} verificações feitas, nenhuma reprovada" in first
    assert f"{len(designed.piles)} × hélice contínua ø40" in first
    assert "somam 2.800 kN" in first
    assert "R$ " + f"{designed.cost.total:,.2f}".translate(str.maketrans(",.", ".,")) in first
    assert f"Avisos ({len(designed.warnings)})" in first
    assert all(each.text("pt")[:18] in first for each in designed.not_checked)
    assert "PRELIMINAR" not in memorial.text


def test_the_job_its_files_and_its_drawings_are_named(memorial):
    assert all(each in memorial.text for each in ("Construtora Alfa", "CREA 123456", "ART ____", "R02"))
    assert f"cargas.csv {SHA[:32]} {SHA[32:]}" in memorial.text
    assert "LOC-01 Locação das estacas locacao.dxf A1 1:50" in memorial.text


def test_only_the_methods_that_were_used_are_described(memorial):
    assert "Aoki-Velloso (1975)" in memorial.text
    assert "citados de memória" in memorial.text
    assert not any(
        each in memorial.text for each in ("Décourt-Quaresma (1978", "Sapatas, no solo", "Estacas em rocha.")
    )


def test_totals_are_the_sums_of_the_loads(memorial):
    assert memorial.figures_after("G+Q 3") == [1.0, 2800.0, 0.0, 0.0]
    assert memorial.figures_after("1.4(G+W) 1") == [1.4, 1820.0, 35.0, 0.0]


def test_each_foundation_has_the_weakest_borehole_of_its_region(memorial):
    assert "SP1 SPT B1, B2 SP2 Norte SPT B3" in memorial.text
    assert "N.A. a 3,50 m" in memorial.text


def test_the_capacity_at_the_adopted_tip_is_aoki_vellosos(memorial, designed):
    """In sand K = 1000 kPa and α = 1.4 %; a CFA pile has F1 = 2 and F2 = 4, and a tip of no more than its friction."""
    name = next(line.split()[1] for line in memorial.lines if line.startswith("SP1 E"))
    pile = next(each for each in designed.piles if each.name == name)
    shaft_kn = math.pi * 0.4 * 0.014 * 1000 * 10 / 4 * (min(pile.cutoff_m, -1.0) - pile.tip_m)
    tip_kn = 1000 * 10 / 2 * math.pi * 0.2**2
    allowed_kn = (min(tip_kn, shaft_kn) + shaft_kn) / 2
    expected = [-pile.tip_m, 10, tip_kn, min(tip_kn, shaft_kn), shaft_kn, allowed_kn, allowed_kn]
    assert memorial.figures_after(f"SP1 {name}") == pytest.approx(expected, abs=0.051)


def test_the_curves_come_from_the_piles_own_cut_off_and_logs(designed):
    subject = Subject(designed)
    assert sum(len(each.piles) for each in subject.adopted) == len(designed.piles)
    for each in subject.adopted:
        for pile in each.piles:
            (check,) = (x for x in designed.checks if (x.code, x.element) == ("pile_load", pile.name))
            assert (each.bearing.allowable_kn, each.weakest) == (check.capacity, pile.borehole)
            (log,) = (log for log in each.logs if log.name == pile.borehole)
            (row,) = (row for row in each.curve(log) if row.length_m == pytest.approx(pile.length_m))
            assert row.allowable_kn == pytest.approx(each.at_tip(log).soil_kn) == pytest.approx(each.bearing.soil_kn)


def test_one_element_of_each_kind_has_every_check_in_full(memorial, designed):
    examples = memorial.between("De cada família", "Recalques e distorções").replace(" ", "")
    names = [title.rpartition(": ")[2] for title in memorial.outline if re.match(r"9\.\d", title)]
    kinds = {(type(each), getattr(each, "method", "")) for each in designed.elements if each.name in names}
    assert kinds == {(type(each), getattr(each, "method", "")) for each in designed.elements}
    for check in (check for check in designed.checks if check.element in names):
        said = worked(check)
        numbers = (said.demand, said.capacity, *(each.value for each in said.symbols))
        for part in (said.title, said.clause, *(numbers if check.demand or check.capacity else ())):
            assert part.replace(" ", "") in examples, (check.code, part)


def test_a_check_of_nothing_against_nothing_is_named_and_not_worked(memorial):
    assert "Tração na estaca (NBR 6122" in memorial.between("sem conta a refazer:", "Tabela")
    assert "0 kN ≤ 0 kN" not in memorial.text


def test_every_check_of_the_design_is_redone_by_hand(designed):
    assert redo_problems(designed.checks) == []


def test_the_layers_of_the_worked_pile_add_up_to_its_friction(memorial, designed):
    """A metre of sand gives α·K·N = 14·N kN/m, and Rl = U·Σ/4. No reading stands for the first metre."""
    name, log = re.search(r"(E[\d-]+): atrito lateral em (SP\d)", memorial.text).groups()
    pile = next(each for each in designed.piles if each.name == name)
    length_m = min(pile.cutoff_m, -1.0) - pile.tip_m
    terms = 14 * {"SP1": 10, "SP2": 20}[log] * length_m
    printed = memorial.between("camada a camada", "As profundidades").partition("Soma")[2].replace(",", ".").split()
    assert log == pile.borehole
    assert list(map(float, printed)) == pytest.approx([length_m, terms, terms * math.pi * 0.4 / 4], abs=0.051)


def test_every_check_of_the_caps_and_beams_is_tabulated(memorial, designed):
    annex = memorial.text[memorial.text.rindex("Anexo C") :]
    for check in designed.checks:
        if check.element in {each.name for each in (*designed.caps, *designed.beams)}:
            demand, capacity, *_ = sides(check)
            assert f"{demand} / {capacity}" in annex or f"{demand} {capacity}" in annex, check


def test_a_setting_is_given_if_the_project_has_it_even_at_its_default(memorial):
    assert "cover_m 0,05 informado" in memorial.text
    assert "tip_factor 1 padrão" in memorial.text
    assert "Norte SP2 P3" in memorial.text


def test_the_same_design_gives_the_same_bytes(report, designed):
    first, second = report(designed), report(designed)
    assert first.path.read_bytes() == second.path.read_bytes()
    assert not first.pdf.get_metadata_dict().get("CreationDate")
