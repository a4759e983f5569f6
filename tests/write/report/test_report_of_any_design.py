"""Footings, odd piles, failures, hostile names and nothing at all."""

from dataclasses import replace
from typing import get_args

import pytest

from bim_fundacoes import design, read_site
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Cost
from bim_fundacoes.model.job import Job
from bim_fundacoes.model.messages import catalogue, message
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.table import Table
from bim_fundacoes.read.ifc.keys import Columns
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.lot.keys import Lot
from bim_fundacoes.write.report import words
from bim_fundacoes.write.report.settings import annex, description
from bim_fundacoes.write.report.texts import entries
from tests.support.footed_design import footed_design, raked_design
from tests.support.ground import borehole
from tests.support.on_footings import SAND, footed
from tests.support.sites import column, logged
from tests.support.small_design import FAILED, SURVEY, driven_design, small_design, socketed_design
from tests.support.viewed import troubled_design

STAMP = "PRELIMINAR - NÃO LIBERADO PARA EXECUÇÃO"


def tables_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Table):
        yield annotation
        for field in annotation.model_fields.values():
            yield from tables_in(field.annotation)
    for inner in get_args(annotation):
        yield from tables_in(inner)


def test_every_setting_has_a_description_and_every_description_a_setting():
    kinds = {kind for whole in (Settings, Loads, Columns, Lot) for kind in tables_in(whole)}
    assert len(kinds) > 20
    assert all(description(kind, key) for kind in kinds for key in kind.model_fields)
    known = {
        (base.__name__, key) for kind in kinds for base in kind.__mro__ for key in getattr(base, "model_fields", ())
    }
    assert {(name, key) for name, keys in entries("settings").items() for key in keys if name != "Inputs"} <= known


def test_the_annex_has_the_tables_that_say_how_the_files_are_read(tmp_path):
    (tmp_path / "cargas.csv").write_text("column,x_m,y_m,bx_m,by_m,n_kn\nP1,0,0,0.3,0.3,500\n", encoding="utf-8")
    (tmp_path / "project.toml").write_text(
        'loads = { file = "cargas.csv", basis = "design" }\n'
        "lot.boundary = [[-5, -5], [5.5, -5], [0, 5]]\n"
        'foundation.kinds = ["footings"]\nfootings.allowable_kpa = 200\n',
        encoding="utf-8",
    )
    _, _, grid, *_ = annex(read_site(tmp_path))
    printed = {row[1]: (row[2], getattr(row[3], "text", row[3])) for row in grid.rows if len(row) > 1}
    assert printed["basis"] == ("design", "informado")
    assert printed["level_band_m"] == ("1,5", "padrão")
    assert printed["angles_deg"] == ("—", "padrão")
    assert printed["boundary"] == ("(−5; −5); (5,5; −5); (0; 5)", "informado")


def test_a_warning_names_the_type_of_pile_in_portuguese():
    assert "estacas hélice contínua;" in words.said(message("pile_borrowed_n_limit", type="cfa", n=50))


def test_footings_have_their_stress_and_no_word_of_piles(report):
    memorial = report(design(footed([column("P1", 0, 0, 900)], SAND)))
    assert "Sapata isolada: S1" in memorial.text
    assert "20·N méd." in memorial.text
    assert memorial.figures_after("S1 SP1")[0] == 20
    assert not any("estaca" in title.lower() for title in memorial.outline)
    assert not memorial.strays()


def test_negative_friction_has_its_chapter(report):
    log = borehole([2] * 5 + [25] * 20, ["argila"] * 5 + ["areia"] * 20)
    site = logged([column("P1", 0, 0, 1200)], log, soil={"surcharge_kpa": 10.0}, piles={"diameters_m": (0.5,)})
    found = design(site)
    memorial = report(found)
    pile, said = found.piles[0], memorial.between("Atrito negativo em cada estaca", "Quantidades")
    assert "exclui as leituras que entram em Np" in memorial.text
    assert pile.drag_kn > 0
    assert all(f"{kn:.1f}".replace(".", ",") in said for kn in (pile.drag_kn, pile.allowable_kn))


@pytest.mark.parametrize("made", [socketed_design, driven_design, raked_design, footed_design])
def test_other_elements_stay_on_the_page(report, made):
    found = made(SURVEY)
    memorial = report(found)
    assert all(each.name in memorial.text for each in (*found.caps, *found.footings, *found.beams, *found.collars))
    assert not memorial.strays()


def test_failures_stamp_every_page_and_are_given_in_full(report):
    found = troubled_design()
    memorial = report(found)
    assert all(STAMP in page for page in memorial.pages)
    assert "Verificações não atendidas (3)" in memorial.pages[0]
    assert "1 SEM FUNDAÇÃO" in memorial.pages[0]
    assert "nenhuma reprovada" not in memorial.text
    failures = memorial.between("2.1 Verificações não atendidas", "2.2 Avisos")
    assert failures.count("NÃO ATENDE") == 3
    assert "612,5 kN contra o limite de 500 kN" in failures
    assert "nan" not in memorial.text.split()
    assert not memorial.strays()


@pytest.mark.parametrize("name", ['#panic("x") $a^2$ *b* _c_ @d <e> [f] \\P {g} // =1+1', "</script>\x00\x1b ok"])
def test_names_stay_plain_text(report, name):
    found = small_design(name=name)
    memorial = report(replace(found, site=replace(found.site, job=Job(client=name, engineer=name))))
    shown = " ".join(name.replace("\x00\x1b", " ").split())
    assert f"Obra {shown}" in memorial.text
    assert f"{shown} CREA _" in memorial.text


def test_long_names_and_long_lists_keep_to_the_page_and_the_outcome_to_the_first(report):
    long = "W" * 200
    found = small_design(name=long, checks=[replace(FAILED, demand=501.0 + k, combination=long) for k in range(60)])
    plain = [code for code, texts in catalogue().items() if "{" not in texts["pt"] and len(texts["pt"]) > 90][:60]
    job = Job(**dict.fromkeys(("firm", "client", "address", "code", "engineer", "date", "revision"), long))
    notices = tuple(map(message, plain))
    memorial = report(replace(found, site=replace(found.site, job=job), warnings=notices, not_checked=notices))
    assert all(each in memorial.pages[0] for each in ("Avisos (60)", "Não verificado (60)", "ver a seção 2"))
    assert "Sumário" in memorial.pages[1]
    failures = memorial.between("2.1 Verificações não atendidas", "2.2 Avisos")
    assert all(f"{501 + k} " in failures for k in range(60))
    assert not memorial.strays()


def test_nothing_designed_is_said_so(report):
    found = small_design()
    checks = tuple(Check("column_founded", each.name, 1, 0, "", "", "") for each in found.site.columns)
    empty = replace(
        found,
        piles=(),
        caps=(),
        beams=(),
        checks=checks,
        load_tests=(),
        cost=Cost(**dict.fromkeys(("piles", "caps", "strap_beams", "tie_beams", "starters", "mobilisation"), 0.0)),
    )
    memorial = report(empty)
    assert "Nenhum elemento pôde ser dimensionado" in memorial.pages[0]
    assert "R$" not in memorial.pages[0]
    assert all(STAMP in page for page in memorial.pages)
