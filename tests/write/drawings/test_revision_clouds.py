from dataclasses import replace

import pypdfium2
import pytest
import shapely

from bim_fundacoes import verify, write_outputs
from bim_fundacoes.chain.revising.compare import as_previous
from bim_fundacoes.model.job import Job
from bim_fundacoes.write.report.revisions import section
from tests.support.drawn import DrawnFile, assert_tidy, yard
from tests.support.revised import revised_geometry, revised_site

LAYER = "FUN-REVISAO"
LONG = "Cargas da revisão 4 da estrutura, \\P {a} %%c " * 4


@pytest.fixture(scope="module")
def design():
    first = yard()
    site = replace(first.site, previous=as_previous(first), job=Job(date="09/04/2026", revision_description=LONG))
    return verify(revised_site(site), revised_geometry(first.geometry))


@pytest.fixture(scope="module")
def folder(design, tmp_path_factory):
    return write_outputs(design, tmp_path_factory.mktemp("revised"), "dxf,pdf")[0].parent


@pytest.fixture(scope="module")
def files(folder):
    return {path.stem: DrawnFile(path) for path in folder.glob("*.dxf")}


def test_the_sheets_stay_tidy_and_each_has_both_revisions(files):
    assert_tidy(*files.values())
    for file in files.values():
        assert {block["REVISAO"] for block in file.blocks} == {"R01"}
        assert [file.contents.count(x) for x in ("R00", "Emissão inicial", "R01", "09/04/2026")] == [
            len(file.sheets)
        ] * 4


def test_the_setting_out_plan_clouds_what_moved_or_went_and_nothing_else(design, files):
    lines = [shapely.LineString(x.get_points("xy")) for x in files["locacao"].on_layer("LWPOLYLINE", LAYER)]
    pieces = shapely.get_parts(shapely.union_all(shapely.buffer(lines, 0.3)))
    clouded = shapely.union_all(shapely.convex_hull(pieces)).buffer(-0.3)
    inside = {pile.name for pile in design.piles if shapely.contains_xy(clouded, pile.x_m, pile.y_m)}
    assert inside == {"E3-1", "E3-2", "E3-3", "E3-4", "E4-3"}
    assert shapely.contains_xy(clouded, 4, 8)  # where B2 was


def test_what_was_removed_is_named_on_the_plans_that_showed_it(files):
    said = {name: {x.content for x in file.labels if x.layer == LAYER} for name, file in files.items()}
    assert said["locacao"] == {"1", "B2 EXCLUÍDO"}
    assert said["formas"] == {"1", "B2 EXCLUÍDO", "VB1 EXCLUÍDA"}
    assert said["cargas"] == {"1", "P2 EXCLUÍDO"}


def test_changed_rows_and_details_are_marked(files):
    assert {"E4-3 Δ", "E4-2", "B3 Δ", "B5"} <= set(files["locacao"].contents)
    assert {"P3 Δ", "P4"} <= set(files["cargas"].contents)
    notes = [x.content for x in files["armacao"].labels if x.layer == LAYER and ":" in x.content]
    clouded = {note.rpartition(": ")[2] for note in notes}
    assert "B3" in clouded
    assert not clouded & {"B5", "B6", "B7", "VE7", "E4-3"}
    assert "B3 (1x) Δ" in files["armacao"].contents


def test_the_pdf_and_the_report_tell_of_it(design, folder):
    text = pypdfium2.PdfDocument(folder / "pranchas.pdf")[0].get_textpage().get_text_range()
    assert "B2 EXCLUÍDO" in text
    assert "Emissão inicial" in text
    rows = [list(row) for block in section(design) for row in getattr(block, "rows", ())]
    assert ["E4-3", "estaca", "deslocamento de 0,05 m"] in rows
    assert ["Estacas", "17", "15", "-2"] in rows
    assert list(section(replace(design, changes=None))) == []
