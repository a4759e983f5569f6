"""molas.csv, read back as a spreadsheet would read it."""

import csv
from dataclasses import replace

import pytest

from bim_fundacoes.write.tables.springs import write_springs
from tests.support.footed_design import footed_design
from tests.support.small_design import FAILED, socketed_design


@pytest.fixture
def rows_of(tmp_path):
    def read(design):
        write_springs(design, tmp_path / "molas.csv")
        with (tmp_path / "molas.csv").open(encoding="utf-8-sig", newline="") as stream:
            return list(csv.DictReader(stream, delimiter=";"))

    return read


def test_a_cap_has_its_spring_and_both_bounds(rows_of):
    row = rows_of(socketed_design())[1]
    assert (row["Bloco"], row["Pilares"], row["Carga (kN)"], row["Recalque (mm)"]) == ("B2", "P2", "800,0", "4,00")
    assert [row[f"{factor}kz (kN/m)"] for factor in ("", "0,5 ", "2 ")] == ["200000", "100000", "400000"]
    assert [value for title, value in row.items() if title.startswith("kr")] == ["0", "72000"]


def test_what_was_not_computed_is_empty_and_a_strapped_column_is_named(rows_of):
    row = rows_of(socketed_design())[0]
    assert (row["Pilares em viga de equilíbrio"], row["kz (kN/m)"], row["Método"]) == ("P1", "", "não calculado")


def test_a_method_without_springs_gives_only_the_settlement(rows_of):
    design = socketed_design()
    raft = replace(design.caps[1].settlement, kz_kn_m=None, krx_knm_rad=None, kry_knm_rad=None)
    (row,) = rows_of(replace(design, caps=(replace(design.caps[1], settlement=raft),)))
    assert (row["Recalque (mm)"], {value for title, value in row.items() if "kN/m" in title}) == ("4,00", {""})


def test_a_failed_design_is_marked_on_every_row(rows_of):
    assert {row["Situação"] for row in rows_of(replace(socketed_design(), checks=(FAILED,)))} == {"PRELIMINAR"}


@pytest.mark.parametrize("name", ["=A1+1", "+P1", "-3", "@x", "\t=1", "1E3", "007", "1/2", "MAR1", 'P;"1"\n2'])
def test_users_text_stays_text(rows_of, name):
    design = socketed_design()
    (row,) = rows_of(replace(design, caps=(replace(design.caps[1], columns=(name,)),)))
    assert row["Pilares"] == (name if name.startswith("P") else f"'{name}")


def test_a_footings_springs_act_at_its_base(rows_of):
    divisa, row, *_ = rows_of(footed_design())
    assert [row[key] for key in ("Sapata", "Lado y (m)", "Z da base (m)", "kz (kN/m)")] == [
        "S2",
        "1,60",
        "-1,500",
        "87500",
    ]
    assert divisa["Pilares em viga de equilíbrio"] == "P1"
    assert not any(word in title.lower() for title in row for word in ("bloco", "estaca"))
