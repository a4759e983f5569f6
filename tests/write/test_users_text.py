"""Names that mean something to a spreadsheet, a browser, a CAD program or a typesetter stay text in every file."""

import csv
import json
from dataclasses import replace

import ifcopenshell
import openpyxl
import pypdfium2
import pytest

from bim_fundacoes import write_outputs
from tests.support.drawn import DrawnFile, yard
from tests.support.read_back import DRAWINGS, faults

PROJECT = r"=1+1 <script>alert(1)</script> \P {x} #y $z$"
COLUMNS = {1: "=A1+1", 2: "<script>", 3: r"\P{3}", 4: "#let", 5: "$5$"}


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    design, folder = yard(names=COLUMNS), tmp_path_factory.mktemp("named")
    write_outputs(replace(design, site=replace(design.site, name=PROJECT)), folder)
    return folder


def test_the_files_are_sound_and_agree(out):
    assert list(faults(out)) == []
    assert json.loads((out / "result.json").read_bytes())["name"] == PROJECT
    assert ifcopenshell.open(out / "foundation.ifc").by_type("IfcProject")[0].Name == PROJECT


@pytest.mark.parametrize("name", DRAWINGS)
def test_in_the_drawings(out, name):
    file = DrawnFile(out / name)
    assert {block["OBRA"] for block in file.blocks} == {PROJECT}
    assert not file.space.query("MTEXT")
    assert name == "armacao.dxf" or all(column in file.prose for column in COLUMNS.values())


@pytest.mark.parametrize("name", ["pranchas.pdf", "memorial.pdf"])
def test_in_the_pdfs(out, name):
    text = "".join("".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(out / name)).split())
    assert [each for each in (PROJECT, *COLUMNS.values()) if "".join(each.split()) not in text] == []


def test_in_the_tables(out):
    cells = [cell for sheet in openpyxl.load_workbook(out / "quantitativos.xlsx") for row in sheet for cell in row]
    assert not [cell.value for cell in cells if cell.data_type == "f"]
    assert any(PROJECT in str(cell.value) for cell in cells)
    for name, delimiter in (("estacas.csv", ","), ("molas.csv", ";")):
        rows = csv.reader((out / name).read_text(encoding="utf-8-sig").splitlines(), delimiter=delimiter)
        assert not [cell for row in rows for cell in row if cell.startswith("=")]


def test_in_the_viewer(out):
    assert "<script>alert" not in (out / "viewer.html").read_text(encoding="utf-8")
