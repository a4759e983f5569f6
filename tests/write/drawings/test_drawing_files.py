"""What holds for both files, whatever they show."""

import math
from dataclasses import replace

import pytest

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.job import Job
from bim_fundacoes.write.drawings import drawings_of, write_dxfs
from bim_fundacoes.write.product import PRODUCT
from tests.support.drawn import assert_tidy, yard
from tests.support.small_design import SURVEY, small_design

FORMATS = {(420, 594): "A2", (594, 841): "A1", (841, 1189): "A0"}
STAMP = "PRELIMINAR - NÃO LIBERADO PARA EXECUÇÃO"


def test_four_files_are_written_and_signed(tmp_path):
    paths = write_dxfs(drawings_of(small_design()), tmp_path)
    assert [path.name for path in paths] == ["locacao.dxf", "cargas.dxf", "formas.dxf", "armacao.dxf"]
    assert sorted(tmp_path.iterdir()) == sorted(paths)
    assert all(PRODUCT in path.read_text(encoding="utf-8") for path in paths)


def test_files_are_sound_and_no_text_collides_or_leaves_its_frame(drawn):
    assert all(len(file.space.query("DIMENSION")) > 8 for file in drawn[2:])
    assert_tidy(*drawn[2:])


def test_sheets_are_standard_numbered_and_left_for_the_engineer_to_sign(drawn):
    for file in drawn[2:]:
        blocks = file.blocks
        assert [block["FOLHA"] for block in blocks] == [f"{n + 1}/{len(blocks)}" for n in range(len(file.sheets))]
        assert {(block["OBRA"], block["RESPONSAVEL"], block["CREA"], block["ART"]) for block in blocks} == {
            ("Pátio", "", "", "")
        }
        for sheet, m_per_mm, block in zip(file.sheets, file.scales, blocks, strict=True):
            left, bottom, right, top = sheet.bounds
            sides_mm = tuple(sorted(round(side / m_per_mm) for side in (right - left, top - bottom)))
            assert block["FORMATO"] == f"{FORMATS[sides_mm]} em 1:{round(1000 * m_per_mm)}"
        assert STAMP not in file.contents


def test_the_title_block_and_the_notes_take_the_jobs_particulars(draw):
    design = small_design()
    job = Job(
        client="Construtora", crea="123/D", code="2041", revision="R02", datum="prego no meio-fio", north_deg=90.0
    )
    [file] = draw(replace(design, site=replace(design.site, job=job)), ["locacao"])
    block = file.blocks[0]
    assert [block[tag] for tag in ("CLIENTE", "CREA", "CODIGO", "REVISAO")] == [
        "Construtora",
        "123/D",
        "2041-LOC-01",
        "R02",
    ]
    assert "RN: prego no meio-fio." in file.prose
    [north] = (label for label in file.labels if label.content == "N")
    rose = min(file.on_layer("CIRCLE", "FUN-TEXTO"), key=lambda circle: math.dist(circle.dxf.center.vec2, north.at))
    assert (north.at[0] < rose.dxf.center.x, north.at[1]) == (True, pytest.approx(rose.dxf.center.y))  # to the west


def test_a_failed_design_is_stamped_on_every_sheet_and_names_what_failed(draw):
    design = yard(heavy_kn=2900.0)
    assert "E3-1" in {check.element for check in design.failures}
    setting_out, reinforcement = files = draw(design)
    for file in files:
        stamps = [label for label in file.labels if label.content == STAMP]
        assert all(any(sheet.contains(stamp.box) for stamp in stamps) for sheet in file.sheets)
        assert any(content.startswith("VERIFICAÇÃO NÃO ATENDIDA") for content in file.contents)
    assert "E3-1 *" in setting_out.contents
    assert "E1-1 *" not in setting_out.contents
    assert "NÃO ATENDE - NÃO EXECUTAR: E3-1, E3-2, E3-3, E3-4" in reinforcement.contents
    assert_tidy(*files)


def test_a_design_with_no_foundation_still_shows_its_columns(draw):
    failure = Check("pile_load", "P1", 2.0, 1.0, "kN", "", "")
    setting_out, reinforcement = draw(replace(small_design(checks=[failure]), piles=(), caps=(), beams=()))
    assert {"P1 SEM FUNDAÇÃO", "P2 SEM FUNDAÇÃO", STAMP} <= set(setting_out.contents)
    assert {"SEM ARMAÇÃO", STAMP} <= set(reinforcement.contents)
    assert_tidy(setting_out, reinforcement)


def test_a_pile_without_a_cage_and_a_cap_without_bars_are_drawn(draw):
    design = small_design(SURVEY)
    bare = replace(design.piles[0], bars=(), cage_length_m=0.0, anchorage_m=0.0)
    setting_out, reinforcement = draw(replace(design, piles=(bare, *design.piles[1:])))
    assert {"GAIOLA G1 (2x)", "B1 (1x)"} <= set(reinforcement.contents)
    assert "G1" not in setting_out.row("E1-1", 15)
    assert "G1" in setting_out.row("E2-1", 15)
    assert_tidy(setting_out, reinforcement)


def test_users_text_stays_text(draw):
    names = {1: r"P%%c1", 2: r"{\P}ç", 3: "P3 de nome comprido demais para caber na planta", 4: "P\n4"}
    design = yard(names=names)
    setting_out, reinforcement = draw(replace(design, site=replace(design.site, name="C:\\Projetos\\" + "x" * 300)))
    shown = {content.replace("\u200c", "") for content in setting_out.contents}
    assert {names[1], names[2], names[3], "P 4"} <= shown
    assert setting_out.space.query("INSERT")[0].get_attrib_text("OBRA").startswith("C:\\Projetos\\xx")
    assert_tidy(setting_out, reinforcement)


def test_a_huge_lot_is_cut_off_and_the_origin_moves_to_a_column(draw):
    design = small_design()
    lot = tuple((900 * math.cos(k), 900 * math.sin(k)) for k in range(6))
    setting_out, _ = draw(replace(design, site=replace(design.site, lot_m=lot)))
    assert setting_out.m_per_mm == 0.05
    assert "centro do pilar P1" in " ".join(setting_out.contents)
    assert_tidy(setting_out)


def test_a_missing_lot_is_said(draw):
    design = small_design()
    setting_out, _ = draw(replace(design, site=replace(design.site, lot_m=None)))
    assert any("O lote não foi informado" in content for content in setting_out.contents)
    assert not any(content.startswith("DIVISA") for content in setting_out.contents)
