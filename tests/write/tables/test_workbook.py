"""quantitativos.xlsx, read back with openpyxl."""

import json
import math
import zipfile
from collections import Counter
from dataclasses import replace

import openpyxl
import pytest

from bim_fundacoes import write_outputs
from bim_fundacoes.model.job import Job
from bim_fundacoes.model.settings import Prices, Settings
from bim_fundacoes.write.tables.workbook import write_workbook
from tests.support.drawn import DrawnFile, scheduled, yard
from tests.support.footed_design import footed_design
from tests.support.small_design import FAILED, driven_design, small_design, socketed_design, with_piles


@pytest.fixture
def book_of(tmp_path):
    def read(design):
        write_workbook(design, tmp_path / "q.xlsx")
        return openpyxl.load_workbook(tmp_path / "q.xlsx")

    return read


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """The yard's design, its workbook and its result.json."""
    design, folder = yard(), tmp_path_factory.mktemp("tables")
    write_outputs(design, folder, "tables")
    result = json.loads((folder / "result.json").read_bytes())
    return design, openpyxl.load_workbook(folder / "quantitativos.xlsx", data_only=True), result


def table(sheet):
    """The rows above the total, and the total."""
    header, *rows = sheet.iter_rows(min_row=4, values_only=True)
    rows = [dict(zip(header, row, strict=True)) for row in rows if row[0] is not None]
    last = next(at for at, row in enumerate(rows) if row[header[0]] in ("Total", "Custo total"))
    return rows[:last], rows[last]


def test_the_steel_is_that_of_result_json_on_every_sheet(written):
    _, book, result = written
    mass_kg = pytest.approx(sum(bar["mass_kg"] for bar in result["bars"]), abs=0.1)
    columns = {"Aço por barra": "Peso (kg)", "Aço por bitola": "Peso líquido (kg)", "Concreto por tipo": "Aço (kg)"}
    for name, title in columns.items():
        rows, total = table(book[name])
        assert (sum(row[title] for row in rows), total[title]) == (mass_kg, mass_kg)
    _, total = table(book["Concreto"])
    assert total["Aço sem arranques (kg)"] + total["Arranques (kg)"] == mass_kg
    assert table(book["Aço por bitola"])[1]["Peso com perdas (kg)"] / 1.1 == mass_kg


def test_the_bars_are_those_of_the_drawn_schedules(written, tmp_path):
    design, book, _ = written
    counts = Counter()
    for row in table(book["Aço por barra"])[0]:
        counts[row["Bitola (mm)"], row["C. unit. (cm)"]] += row["Quantidade"]
        assert row["C. total (m)"] == pytest.approx(row["Quantidade"] * row["C. unit. (cm)"] / 100)
    drawn = next(path for path in write_outputs(design, tmp_path, "dxf") if path.name == "armacao.dxf")
    assert counts == scheduled(DrawnFile(drawn))


def test_the_cost_adds_up_to_that_of_result_json(written):
    _, book, result = written
    (rows, total), cost = table(book["Custo"]), result["cost"]
    for title in ("Valor (R$)", "Subtotal (R$)"):
        assert sum(row[title] or 0 for row in rows) == pytest.approx(cost["total"], abs=1e-6) == total[title]
    assert {row["Descrição"]: row["Subtotal (R$)"] for row in rows}["Vigas de travamento"] == cost["tie_beams"]
    assert table(book["Resumo"])[1]["Valor"] == cost["total"]
    assert cost["source"] in book["Custo"]["A2"].value


def test_each_sheet_can_be_read_filtered_and_printed(written):
    _, book, _ = written
    for sheet in book:
        assert (sheet.freeze_panes[1:], sheet.print_title_rows, sheet.page_setup.paperSize) == ("5", "$3:$4", 9)
        assert sheet["A3"].value.startswith("PARA REVISÃO")
        numbers = [cell for row in sheet.iter_rows() for cell in row if isinstance(cell.value, int | float)]
        assert numbers and all(cell.number_format.startswith("#,##0") for cell in numbers)
    assert book["Estacas"].auto_filter.ref == f"A4:T{4 + len(written[0].piles)}"


def test_piles_and_caps_by_hand(book_of):
    book = book_of(small_design())
    pile, (kind,) = table(book["Estacas"])[0][0], table(book["Estacas por tipo"])[0]
    keys = ("Estaca", "x (m)", "y (m)", "C.A. (m)", "Cota da ponta (m)", "L (m)", "Prof. (m)")
    assert [pile[key] for key in keys] == ["E1-1", 0.9, 4, -0.75, -10.75, 10, 10.75]
    assert [kind[key] for key in ("Quantidade", "L total (m)", "Volume (m³)")] == pytest.approx([3, 30, 1.2 * math.pi])
    cap = table(book["Concreto"])[0][0]
    assert [cap[key] for key in ("Elemento", "Pilares", "Concreto (m³)")] == ["B1", "P1", 0.392]


def test_driven_piles_are_no_concrete_and_rock_is_measured(book_of):
    assert table(book_of(driven_design())["Estacas"])[1]["Volume (m³)"] == 0
    book = book_of(socketed_design())
    assert table(book["Estacas por tipo"])[1]["Em rocha (m)"] == 2.3
    tests = next(row for row in table(book["Custo"])[0] if "estática" in row["Descrição"])
    assert (tests["Quantidade"], tests["Valor (R$)"], tests["Observação"][:9]) == (2, None, "sem preço")


def test_the_summary_says_why_a_design_that_passes_is_preliminary(book_of):
    summary = book_of(with_piles(socketed_design(), {"preliminary": True}))["Resumo"]
    assert any(cell.value.startswith("Preliminar: as resistências da rocha") for cell in summary["A"])


def test_footings_have_no_sheets_of_piles(book_of):
    book = book_of(footed_design())
    assert not [name for name in book.sheetnames if "Estaca" in name]
    assert {"Sapatas", "Tocos de pilar"} <= {row["Tipo"] for row in table(book["Concreto por tipo"])[0]}


@pytest.mark.parametrize("changes", [{}, {"piles": (), "caps": (), "beams": ()}], ids=["failed", "nothing"])
def test_a_preliminary_design_says_so_on_every_sheet(book_of, changes):
    design = with_piles(small_design(checks=[FAILED]), {"max_load_kn": math.inf, "allowable_kn": math.nan})
    book = book_of(replace(design, **changes))
    assert {sheet["A3"].value.split(" | ")[0] for sheet in book} == {"PRELIMINAR - NÃO LIBERADO PARA EXECUÇÃO"}
    rows = [(row["Carga (kN)"] is None, row["Observação"]) for row in table(book["Estacas"])[0]]
    assert rows == ([] if changes else [(True, None), (False, None), (False, "NÃO ATENDE")])


@pytest.mark.parametrize(
    "name", ["=1+1", "+A1", "@SUM(1)", "#N/A", "007", "</script>&P{a}$", "a\x00\x1b\ud800b", "x" * 900]
)
def test_users_text_stays_text(book_of, name):
    design = with_piles(small_design(name=name), {"name": name, "borehole": name, "variant": name})
    job = Job.model_construct(client=name)
    site = replace(design.site, job=job, settings=Settings(prices=Prices.model_construct(source=name)))
    book, shown = book_of(replace(design, site=site)), name.replace("\x00\x1b\ud800", "  \ufffd")
    assert {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row} == {"s", "n"}
    assert shown in [row["Estaca"] for row in table(book["Estacas"])[0]]
    assert all(shown in book[sheet][at].value for sheet, at in (("Resumo", "A2"), ("Resumo", "A3"), ("Custo", "A2")))


def test_the_file_holds_no_date_of_its_writing_and_names_the_program(book_of, tmp_path):
    properties = book_of(small_design()).properties
    assert (properties.creator.split()[0], properties.created.year, properties.modified.year) == (
        "bim_fundacoes",
        1980,
        1980,
    )
    with zipfile.ZipFile(tmp_path / "q.xlsx") as archive:
        assert {member.date_time for member in archive.infolist()} == {(1980, 1, 1, 0, 0, 0)}
    write_workbook(small_design(), tmp_path / "again.xlsx")
    assert (tmp_path / "again.xlsx").read_bytes() == (tmp_path / "q.xlsx").read_bytes()


@pytest.mark.parametrize("make", [small_design, footed_design])
def test_the_tables_of_an_earlier_result_are_removed(tmp_path, make):
    write_outputs(make(), tmp_path, "tables")
    write_outputs(small_design(checks=[FAILED]), tmp_path, "result")
    assert {file.name for file in tmp_path.iterdir()} == {"result.json"}
