"""The one table reader: however a table is saved it reads the same, or the message names the cause."""

import datetime
import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.model.messages import InputError
from bim_fundacoes.read import limits
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.names import squeezed
from bim_fundacoes.read.numbers import decimal_mark, number
from bim_fundacoes.read.sheets import read_sheets
from bim_fundacoes.read.table import read_table
from bim_fundacoes.read.text import read_bytes
from tests.support.project import PROJECT, codes, site_of
from tests.support.workbooks import patched, workbook

CLEAN = [("P1", 1234.5), ("Pórtico", 1.234), ("P3", -80)]
ROWS = [["Pilar", "Carga (tf)"], *map(list, CLEAN)]
TEXT = "Pilar;Carga (tf)\nP1;1.234,5\nPórtico;1,234\nP3;-80\n"
FORMULA = [*ROWS[:3], ["P3", "=-160/2"]]


def read(folder, content):
    (path := folder / "table").write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
    found, fields = Findings(), {"pilar": "name", "cargatf": "load"}
    with found.carrying_on():
        table = read_table(path, found, recognise=lambda text: fields.get(squeezed(text)), required=("name", "load"))
        mark = decimal_mark(table, ["load"])
        return [(row.cells["name"], number(row.cells["load"], mark)) for row in table.rows], codes(found.warnings)
    return codes(found.problems), found.problems[0].text()


def hiding(sheet):
    sheet.row_dimensions[3].hidden = sheet.column_dimensions["B"].hidden = True


def hide_old(sheet):
    sheet.sheet_state = "hidden" if sheet.title == "Old" else "visible"


def zipped(name):
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr(name, "text")
    return saved.getvalue()


FORMS = {
    **{each: (TEXT.encode(each), []) for each in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850")},
    "windows_lines": (TEXT.replace("\n", "\r\n"), []),
    "tabs": (TEXT.replace(";", "\t"), []),
    "commas": ('Pilar,Carga (tf)\nP1,"1,234.5"\nPórtico,1.234\nP3,-80', []),
    "aligned": (TEXT.replace(";", "    "), []),
    "declared": ("sep=;\n" + TEXT, []),
    "untidy": ("Obra Aurora, bloco 2\n\n;\n" + TEXT.replace(";", " ; ").replace("\n", ";\n\n").replace("-", "−"), []),
    "units_below": (TEXT.replace(" (tf)", "\n;(tf)"), []),
    "unit_said_twice": (TEXT.replace("(tf)", "(tf)\n;tf"), []),
    "total_and_note": (TEXT + "TOTAL GERAL:;1.155,73\nFonte: projeto estrutural", ["table_rows_skipped"]),
    "xlsx": (workbook({"A": ROWS}), []),
    "xlsx_of_text": (workbook({"A": [line.split(";") for line in TEXT.splitlines()]}), []),
    "xlsx_of_both": (workbook({"A": [ROWS[0], ["P1", "1.234,5"], *ROWS[2:]]}), []),
    "xlsx_indented": (workbook({"A": [["Cargas"], [], *([None, None, *row] for row in ROWS)]}, ["A1:D1"]), []),
    "xlsx_merged_across": (workbook({"A": [[name, None, load] for name, load in ROWS]}, ["A1:B1", "A2:B2"]), []),
    "xlsx_merged_down": (workbook({"A": [*ROWS[:2], [], *ROWS[2:]]}, ["A2:A3", "B2:B3"]), []),
    "xlsx_wrong_size": (patched(workbook({"A": ROWS}), 'ref="A1:B4"', 'ref="A1"'), []),
    "xlsx_formatted_to_the_end": (
        patched(workbook({"A": ROWS}), "</sheetData>", '<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'),
        [],
    ),
    "xlsx_formula": (patched(workbook({"A": FORMULA}), "<v ?/>|<v></v>", "<v>-80</v>"), []),
    "xlsx_unsaved_total": (workbook({"A": [*ROWS, ["Total", "=SUM(B2:B4)"]]}), ["table_rows_skipped"]),
    "xlsx_cover": (workbook({"Capa": [["Obra"]], "Vazia": [], "A": ROWS}), ["table_sheets_unread"]),
    "xlsx_two_sheets": (workbook({"A": ROWS[:2], "B": [ROWS[0], *ROWS[2:]]}), ["table_sheets_joined"]),
    "xlsx_hidden_sheet": (workbook({"A": ROWS, "Old": ROWS}, change=hide_old), ["workbook_hidden_sheets"]),
    "xlsx_hidden_cells": (workbook({"A": ROWS}, change=hiding), ["workbook_hidden_rows", "workbook_hidden_columns"]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_as_the_clean_table(tmp_path, form):
    content, warnings = FORMS[form]
    assert read(tmp_path, content) == (CLEAN, warnings)


REFUSED = {
    "formula": (workbook({"A": FORMULA}), "workbook_formula_unsaved", "B4"),
    "zero": (patched(workbook({"A": FORMULA}), "<v ?/>|<v></v>", "<v>0</v>"), "workbook_formula_unsaved", "B4"),
    "error": (workbook({"A": [*ROWS, ["P4", "#DIV/0!"]]}), "table_cell_error", 'sheet "A", row 5'),
    "error_as_text": (TEXT + "P4;#N/D", "table_cell_error", "line 5"),
    "unheaded": (workbook({"A": [*ROWS, ["P4", 5, 6]]}), "table_cell_unheaded", '"6"'),
    "grouped_text": (workbook({"A": [*ROWS, ["P4", "1.234"]]}), "number_ambiguous", "row 5"),
    "two_tables": (workbook({"A": ROWS, "B": [["PILAR", "carga tf"], ROWS[1]]}), "table_sheets_differ", '"B"'),
    "aligned_gap": ("Pilar   Carga (tf)\nP1   5\n     6\n", "table_row_too_short", "line 3"),
    "cut_short": (workbook({"A": ROWS})[:900], "workbook_damaged", "again"),
    "empty": (workbook({"A": []}), "file_empty", "empty"),
    "xls": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "table_is_xls", ".xlsx"),
    "ods": (zipped("content.xml"), "table_is_other_archive", ".ods"),
    "pdf": (b"%PDF-1.7", "table_is_pdf", "PDF"),
    "html": ("<html><table>", "table_is_markup", ".xlsx"),
}


@pytest.mark.parametrize("form", REFUSED)
def test_what_is_refused(tmp_path, form):
    content, code, words = REFUSED[form]
    problems, text = read(tmp_path, content)
    assert problems == [code]
    assert words in text


@pytest.mark.parametrize("cell", ["nan", "inf", "-Infinity", "1e999", "5%", True, datetime.date(2024, 1, 2)])
def test_what_is_no_number(tmp_path, cell):
    assert read(tmp_path, workbook({"A": [ROWS[0], ["P1", cell]]}))[0] == [("P1", None)]


@pytest.mark.parametrize(
    ("text", "separator"),
    [
        ("Obra, rua A,10\nP1;1,5\nP2;2,5\nP3;3,5", ";"),
        ('a,b\n1,"x; y"\n2,"z; w"', ","),
        ("a,b\n1,x; y\n2,z", ","),
        (" Elem\tVento, 90\n P1\t  210,40\n", "\t"),
        ("a ;\tb\n1 ;\t2", ";"),
        ("Pilar   N\nP1   1,5\nP2   2,5", " "),
    ],
)
def test_the_separator_with_no_headings_to_go_by(tmp_path, text, separator):
    (tmp_path / "table").write_text(text, encoding="utf-8")
    assert read_sheets(tmp_path / "table")[0].separator == separator


@pytest.mark.parametrize("content", [TEXT, workbook({"A": ROWS})], ids=["text", "xlsx"])
@pytest.mark.parametrize(("limit", "most"), [("ROWS", 4), ("COLUMNS", 2), ("CELLS", 8)])
def test_a_table_is_read_up_to_each_limit_and_no_further(tmp_path, monkeypatch, content, limit, most):
    monkeypatch.setattr(limits, limit, most)
    assert read(tmp_path, content) == (CLEAN, [])
    monkeypatch.setattr(limits, limit, most - 1)
    assert read(tmp_path, content)[0] == [f"table_too_many_{limit.lower()}"]


def test_sizes_are_refused_before_anything_is_read(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNZIPPED_TABLE_BYTES", 1000)
    assert read(tmp_path, workbook({"A": ROWS}))[0] == ["file_too_large_unzipped"]
    with pytest.raises(InputError) as refused:
        read_bytes(tmp_path / "table", 1000)
    assert codes(refused.value.problems) == ["file_too_large"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_project_file_in_any_encoding(tmp_path, encoding):
    project = f'name = "Edifício São João"\n{PROJECT}'.replace("\n", "\r\n")
    assert site_of(tmp_path, project=project.encode(encoding)).name == "Edifício São João"


def test_a_pile_catalogue_in_a_workbook(tmp_path):
    rows = "Tipo | size_m (m) | Carga (tf)\nHélice contínua | 0,4 | 60\n| 0,5 | 100"
    (tmp_path / "estacas.xlsx").write_bytes(workbook({"A": rows}, ["A2:A3"]))
    site = site_of(tmp_path, project=PROJECT + '[piles]\ntypes = ["cfa"]\ncatalogues = ["estacas.xlsx"]\n')
    sections = site.settings.piles.sections
    assert [(each.diameter_m, each.load_kn) for each in sections] == [(0.4, 588.399), (0.5, 980.665)]


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(st.binary(max_size=30) | st.text('P1;,.\t"\n\r #-e', max_size=40).map(str.encode), st.integers(0, len(TEXT)))
def test_any_text_ends_in_a_table_or_a_message(tmp_path_factory, junk, place):
    assert read(tmp_path_factory.getbasetemp(), TEXT.encode()[:place] + junk + TEXT.encode()[place:])[0]


PARTS = {"xl/worksheets/sheet1.xml": '<c |<row |<v>|</v>| t="| r="', "xl/workbook.xml": '="', "xl/styles.xml": '="'}


@settings(derandomize=True, deadline=None, max_examples=60, database=None)
@given(st.sampled_from(list(PARTS)), st.sampled_from(["", "-", "9" * 12, "x", "<", 's="99" ', "1e999"]), st.data())
def test_any_damage_to_a_workbook_ends_in_a_table_or_a_message(tmp_path_factory, part, junk, data):
    mark = data.draw(st.sampled_from(PARTS[part].split("|")))
    assert read(tmp_path_factory.getbasetemp(), patched(FORMS["xlsx"][0], mark, mark + junk, part))[0]
