"""SPT tables, as drillers and engineers write them."""

import pytest

from bim_fundacoes.model.site import Borehole, Reading
from bim_fundacoes.model.soil_settings import Soil
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.spt.boreholes import boreholes_of
from bim_fundacoes.read.spt.table import read_logs
from tests.support.project import codes

HEADER = "borehole,depth_m,n_spt,soil\n"


def read(folder, table):
    (folder / "spt.csv").write_bytes(table.encode("utf-8") if isinstance(table, str) else table)
    found = Findings()
    with found.carrying_on():
        logs = read_logs(folder / "spt.csv", found)
        return logs and boreholes_of(logs, Soil(), 1.5), found
    return None, found


def test_a_drillers_log(tmp_path):
    boreholes, found = read(
        tmp_path,
        "Boletim de sondagem\n"
        "Furo;Prof. (m);30cm iniciais;30cm finais;Classificação do Material\n"
        "SP-01;0;;;Aterro\n"
        ";1,00 - 1,45;0;P/45;Argila orgânica, preta\n"
        ";2,00;9;4 6 7;Areia siltosa.\n"
        "SP01;3,00 m;40;30/15;Idem, compacta\n"
        ";3,45;;;Impenetrável à percussão\n",
    )
    readings = (
        Reading(1, 0, "argila", "Argila orgânica, preta", no_friction=True),
        Reading(2, 13, "areia_siltosa", "Areia siltosa."),
        Reading(3, 60, "areia_siltosa", "Areia siltosa, compacta"),
    )
    assert boreholes == (Borehole("SP-01", 1.5, readings, end="Impenetrável à percussão"),)
    assert [each.count for each in boreholes[0].readings] == ["P/45", "4 6 7", "30/15"]
    assert codes(found.warnings) == ["spt_rows_skipped"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "cp850", "mac_roman", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("soil", ["Argila orgânica", "ARGILA ORGÂNICA"])
def test_organic_soil_is_known_in_any_encoding(tmp_path, encoding, soil):
    (borehole,), _ = read(tmp_path, f"{HEADER}SP1,1,2,{soil}\n".encode(encoding))
    assert borehole.readings == (Reading(1, 2, "argila", soil, no_friction=True),)


def test_a_row_pasted_in_another_encoding_spoils_no_other(tmp_path):
    table = f"{HEADER}SP1,1,2,Argila orgânica\n".encode() + "SP1,2,9,Areia média\n".encode("cp1252")
    (borehole,), _ = read(tmp_path, table)
    assert [each.description for each in borehole.readings] == ["Argila orgânica", "Areia média"]


def test_rows_in_any_order_with_commas_left_unquoted(tmp_path):
    boreholes, _ = read(tmp_path, HEADER + "B,2,9,Argila, arenosa, cinza\nA,1,5,Areia\nB,1,7,Silte\n")
    assert [(each.name, [reading.soil for reading in each.readings]) for each in boreholes] == [
        ("B", ["silte", "argila_arenosa"]),
        ("A", ["areia"]),
    ]


def test_a_borehole_may_have_its_own_mouth(tmp_path):
    table = "borehole,mouth_m,depth_m,n_spt,soil\nA,-0.3,1,5,Areia\nA,,2,5,Areia\nB,,1,5,Areia\n"
    assert [each.mouth_m for each in read(tmp_path, table)[0]] == [-0.3, 1.5]
    assert codes(read(tmp_path, table.replace("A,,", "A,2,"))[1].problems) == ["spt_bad_mouth"]


def test_ground_with_no_class_is_kept_and_warned_of(tmp_path):
    (borehole,), found = read(tmp_path, HEADER + "SP1,1,50,Arenito\nSP1,2,>50,Arenito\n")
    assert [(each.soil, each.no_friction) for each in borehole.readings] == [("unknown", True)] * 2
    assert codes(found.warnings) == ["spt_soil_unknown"]


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("SP1,2,,Areia", "spt_bad_count"),
        ("SP1,2,30/ago,Areia", "spt_bad_count"),
        ("SP1,2,45534,Areia", "spt_bad_count"),
        ("SP1,2,-4,Areia", "spt_bad_count"),
        ("SP1,2,8,", "spt_no_soil"),
        ("SP1,2,8,Argila org\ufffdnica", "spt_no_soil"),
        ("SP1,-2,8,Areia", "spt_bad_depth"),
        ("SP1,1-2,8,Areia", "spt_bad_depth"),
        ("SP1,3,8,Areia", "spt_not_every_metre"),
        ("SP1,1.5,8,Areia", "spt_not_every_metre"),
        ("SP1,1,8,Areia", "spt_depth_twice"),
        ("SP1,2,00,8,Areia", "table_row_too_long"),
    ],
)
def test_a_bad_row_is_named(tmp_path, row, code):
    boreholes, found = read(tmp_path, f"{HEADER}SP1,1,5,Areia\n{row}\n")
    assert boreholes is None
    assert codes(found.problems) == [code]
    assert "spt.csv, line 3" in found.problems[0].text()


def test_a_log_does_not_go_on_past_a_missing_test(tmp_path):
    _, found = read(tmp_path, HEADER + "SP1,1,5,Areia\nSP1,2,IMP,Areia\nSP1,3,9,Areia\nSP2,1,,\n")
    assert codes(found.problems) == ["spt_bad_count", "spt_no_tests"]
