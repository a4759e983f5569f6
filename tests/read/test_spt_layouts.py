"""Every layout of the same two boreholes gives the same readings as the clean table."""

import datetime
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.sheets import read_sheets
from bim_fundacoes.read.spt.summary import describe
from bim_fundacoes.read.spt.table import has_logs, read_logs
from tests.support.project import codes
from tests.support.workbooks import delimited, grid, workbook

CLEAN = [
    ("SP01", 1, 0, "argila", True),
    ("SP01", 2, 7, "areia_siltosa", False),
    ("SP01", 3, 13, "areia_siltosa", False),
    ("SP01", 4, 60, "silte_arenoso", False),
    ("SP02", 1, 5, "argila", True),
    ("SP02", 2, 9, "areia_siltosa", False),
    ("SP02", 3, 21, "areia_siltosa", False),
]
LONG = """
Furo | Prof. (m) | N     | Solo
SP01 | 1         | P/45  | Argila orgânica
SP01 | 2         | 7     | Areia siltosa
SP01 | 3         | 13    | Areia siltosa
SP01 | 4         | 30/15 | Silte arenoso
SP02 | 1         | 5     | Argila orgânica
SP02 | 2         | 9     | Areia siltosa
SP02 | 3         | 21    | Areia siltosa
"""
INCREMENTS = """
Sondagem | Profundidade | Golpes / 15 cm |   |    | SPT            |              | Descrição do solo
         | (m)          | 1º             | 2º| 3º | 30 cm iniciais | 30 cm finais |
SP01     | 1,00         | P/45           | - | -  | -              | 0            | Argila orgânica
         | 2,00         | 3              | 3 | 4  | 6              | 7            | Areia siltosa
         | 3,00         | 9              | 6 | 7  | 15             | 13           | Idem
         | 4,00         | 28             | 30|    | 58             | 30/15        | Silte arenoso
SP02     | 1,00         | 2              | 2 | 3  | 4              | 5            | Argila orgânica
         | 2,00         | 4              | 4 | 5  | 8              | 9            | Areia siltosa
         | 3,00         | 8              | 10| 11 | 18             | 21           | idem
"""
PRINTED = """
Geotecnia Exemplo Ltda. | | | | | Folha 1/3
Furo Nº SP01    Cota: -0,40 m (RN1)    Profundidade do Nível D'água: 2,90 metros em 05/03/21    Revestimento 6,00 m
Amostra | Prof. da camada | Golpes/15cm | 30cm iniciais | 30cm finais | Classificação do Material
0       | 0,60            |             |               |             | Aterro: argila com entulho
1 [PP]  |                 | P/45        |               |             | Argila com
        | 1,80            |             |               |             | matéria orgânica, preta.
2       |                 | 3  3  4     | 6             | 7           |
        |                 |             |               |             | Areia siltosa, fofa.
Eng. Fulano de Tal, CREA 1234
Geotecnia Exemplo Ltda. | | | | | Folha 2/3
Furo Nº SP01 cont. 1    Cota: -0,40 m (RN1)    Profundidade do Nível D'água: 2,80 metros em 08/03/21
Amostra | Prof. da camada | Golpes/15cm | 30cm iniciais | 30cm finais | Classificação do Material
3 [P]   | 3,70            | 9  6  7     | 15            | 13          | Idem, média.
4       | 4,15            | 30/15       |               | 30/15       | Silte arenoso
5       |                 |             |               |             | Impenetrável ao trépano
6       |                 |             |               |             |
Geotecnia Exemplo Ltda. | | | | | Folha 3/3
Furo: | SP02 | Cota: | 0,25 | N.A.: | seco
Amostra | Prof. da amostra | Golpes/15cm | 30cm iniciais | 30cm finais | Classificação do Material
0       |                 |             |               |             | Argila orgânica
1       | 1,50            | 2  2  3     | 4             | 5           |
2       |                 | 4  4  5     | 8             | 9           | Eng. Fulano de Tal
3       | 3,45            | 8  10  11   | 18            | 21          | Areia siltosa
Sondagem paralisada a pedido do cliente
"""
FORMS = {
    "long": LONG,
    "titles_and_totals": "Obra: Aurora\nSondagens SP01 e SP02\n|\n" + LONG + "Total | 16 | 55\nObs.: NBR 6484\n",
    "increments": INCREMENTS,
    "increments_numbered": INCREMENTS.replace("1º", "1").replace("2º", "2").replace("3º", "3"),
    "increments_of_15": INCREMENTS.replace("1º", "15").replace("2º", "15").replace("3º", "15"),
    "increments_to_45": INCREMENTS.replace("1º", "15").replace("2º", "30").replace("3º", "45"),
    "increments_unlabelled": INCREMENTS.replace("1º", "").replace("2º", "").replace("3º", ""),
    "sums_by_ordinals": INCREMENTS.replace("30 cm iniciais", "1ª+2ª").replace("30 cm finais", "2ª + 3ª"),
    "increments_to_45_cm": INCREMENTS.replace("1º", "15 cm").replace("2º", "30 cm").replace("3º", "45 cm"),
    "sums_by_depths": INCREMENTS.replace("30 cm iniciais", "Golpes (0-30 cm)").replace(
        "30 cm finais", "Golpes (15-45 cm)"
    ),
    "sums_by_numbers": INCREMENTS.replace("30 cm iniciais", "N1+N2").replace("30 cm finais", "N2+N3"),
    "sums_by_initials": INCREMENTS.replace("30 cm iniciais", "I").replace("30 cm finais", "F"),
    "sums_abbreviated": INCREMENTS.replace("30 cm iniciais", "Ini.").replace("30 cm finais", "Fin."),
    "blows_and_centimetres": """
Furo | De (m) | Até (m) | Golpes 1 | Pen. 1 (cm) | Golpes 2 | Pen. 2 (cm) | Golpes 3 | Pen. 3 (cm) | Material
SP01 | 1      | 1,45    | P        | 45          |          |             |          |             | Argila orgânica
SP01 | 2      | 2,45    | 3        | 15          | 3        | 15          | 4        | 15          | Areia siltosa
SP01 | 3      | 3,45    | 9        | 15          | 6        | 15          | 7        | 15          | Areia siltosa
SP01 | 4      | 4,20    | 25       | 15          | 10       | 5           |          |             | Silte arenoso
SP02 | 1      | 1,45    | 2        | 15          | 2        | 15          | 3        | 15          | Argila orgânica
SP02 | 2      | 2,45    | 4        | 15          | 4        | 16          | 5        | 14          | Areia siltosa
SP02 | 3      | 3,45    | 8        | 15          | 10       | 15          | 11       | 15          | Areia siltosa
""",
    "blows_over_a_length": LONG.replace("| N     |", "| Golpes | Penetração (cm) |")
    .replace("P/45", "P | 45")
    .replace("30/15", "30 | 15")
    .replace("    | Ar", " | 30 | Ar"),
    "unit_said_twice": LONG.replace("Solo\n", "Solo\n| m\n"),
    "a_column_each": """
Prof. (m) | SP01  | SP02 | Solo
Cota      | -0,4  | 0,25 |
1         | P/45  | 5    | Argila orgânica
2         | 7     | 9    | Areia siltosa
3         | 13    | 21   | Areia siltosa
4         | 30/15 |      | Silte arenoso
N.A.      | 2,8   | seco |
""",
    "a_column_each_with_its_soil": """
Prof. (m) | SP01  | Solo            | SP02 | Solo
1         | P/45  | Argila orgânica | 5    | Argila orgânica
2         | 7     | Areia siltosa   | 9    | Areia siltosa
3         | 13    | Areia siltosa   | 21   | Areia siltosa
4         | 30/15 | Silte arenoso   | IMP  |
""",
    "names_in_the_headings": """
Prof. | N SP01 | N SP02 | Solo (SP01)     | Solo (SP02)
1     | P/45   | 5      | Argila orgânica | Argila orgânica
2     | 7      | 9      | Areia siltosa   | Areia siltosa
3     | 13     | 21     | Areia siltosa   | Areia siltosa
4     | 30/15  | -      | Silte arenoso   | -
""",
    "names_over_the_headings": """
Prof. (m) | SP01  |                 | SP02 |
          | N     | Solo            | N    | Solo
1         | P/45  | Argila orgânica | 5    | Argila orgânica
2         | 7     | Areia siltosa   | 9    | Areia siltosa
3         | 13    | Areia siltosa   | 21   | Areia siltosa
4         | 30/15 | Silte arenoso   |      |
""",
    "side_by_side": """
SP01  |       |                 | | SP02
Prof. | N     | Solo            | | Prof. | N  | Solo
1     | P/45  | Argila orgânica | | 1     | 5  | Argila orgânica
2     | 7     | Areia siltosa   | | 2     | 9  | Areia siltosa
3     | 13    | Areia siltosa   | | 3     | 21 | Areia siltosa
4     | 30/15 | Silte arenoso
""",
    "names_between_the_rows": """
Prof. (m) | Nspt  | Solo
SP01
1         | P/45  | Argila orgânica
2         | 7     | Areia siltosa
3         | 13    | Areia siltosa
4         | 30/15 | Silte arenoso
Furo SP02
1         | 5     | Argila orgânica
2         | 9     | Areia siltosa
3         | 21    | Areia siltosa
""",
    "ends_of_the_tests": LONG.replace("         | ", ",45 | "),
    "printed": PRINTED,
}
SHEETS = {
    "Capa": "Relatório de sondagem\nCliente: | Aurora",
    "SP01": "Cota da boca (m) | -0,4\nNA (m) | 2,8\nProf. (m) | N | Solo\n"
    "1 | P/45 | Argila orgânica\n2 | 7 | Areia siltosa",
    "SP01 (cont.)": "Prof. (m) | N | Solo\n3 | 13 | Areia siltosa\n4 | 30/15 | Silte arenoso",
    "Planilha3": "| Sondagem | SP02\n| Prof. (m) | N | Solo\n"
    "| 1 | 5 | Argila orgânica\n| 2 | 9 | Areia siltosa\n| 3 | 21 | Areia siltosa\n| Cota: 0,25 m | N.A.: NFE",
}
AGS = """\
"GROUP","PROJ"
"HEADING","PROJ_ID"
"DATA","1"

"GROUP","LOCA"
"HEADING","LOCA_ID","LOCA_NATE","LOCA_NATN","LOCA_GL","LOCA_TERM"
"UNIT","","m","m","m",""
"TYPE","ID","2DP","2DP","2DP","X"
"DATA","SP01","260003.50","7590000.00","-0.40","Refusal"
"DATA","SP02","","","0.25",""
"DATA","TP1","","","",""

"GROUP","ISPT"
"HEADING","LOCA_ID","ISPT_TOP","ISPT_MAIN","ISPT_NVAL","ISPT_N60",\
"ISPT_INC3","ISPT_INC4","ISPT_INC5","ISPT_INC6","ISPT_PEN3","ISPT_PEN4","ISPT_ERAT"
"UNIT","","m","","","","","","","","mm","mm","%"
"DATA","SP01","1.00","0","0","0","","","","","","","72"
"DATA","SP01","2.00","7","7","8","1","2","2","2","","","72"
"DATA","SP01","3.00","13","13","16","","","","","","","72"
"DATA","SP01","4.00","30","","","14","16","","","75","75","72"
"DATA","SP02","1.00","","5","6","","","","","","","72"
"DATA","SP02","2.00","","9","11","","","","","","","72"
"DATA","SP02","3.00","","21","25","","","","","","","72"

"GROUP","GEOL"
"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC"
"UNIT","","m","m",""
"DATA","SP01","0.00","1.80","Very soft black organic CLAY"
"DATA","SP01","3.70","4.15","Very stiff sandy SILT"
"DATA","SP01","1.80","3.70","Loose, brown silty fine SAND"
"DATA","SP02","0.00","2.10","Argila orgânica"
"DATA","SP02","2.10","3.45","Areia siltosa"

"GROUP","WSTG"
"HEADING","LOCA_ID","WSTG_DPTH"
"DATA","SP01","3.50"

"GROUP","WSTD"
"HEADING","LOCA_ID","WSTG_DPTH","WSTD_NMIN","WSTD_POST"
"DATA","SP01","3.50","20","2.80"
"""


def read(folder, *contents, names=("spt.csv", "other.csv", "third.csv")):
    for name, content in zip(names, contents, strict=False):
        (folder / name).write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
    found = Findings()
    logs = read_logs([folder / name for name in names[: len(contents)]], found)
    codes([*found.problems, *found.warnings])
    assert (logs is None) == bool(found.problems)
    return logs, found


def readings(folder, *contents, **names):
    logs, found = read(folder, *contents, **names)
    assert [each.text() for each in found.problems] == []
    return [(log.facts.name, e.depth_m, e.n_spt, e.soil, e.no_friction) for log in logs for e in log.readings]


def facts(logs):
    return [(log.level_m, math.inf if log.facts.dry else log.facts.water_depth_m) for log in logs]


SAVED = {
    "semicolons": lambda text: delimited(text).encode("cp1252"),
    "commas": lambda text: delimited(text, ","),
    "unicode_text": lambda text: delimited(text, "\t").encode("utf-16"),
    "xlsx": lambda text: workbook({"Plan1": text}),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_readings(tmp_path, form, saved):
    assert readings(tmp_path, SAVED[saved](FORMS[form])) == CLEAN
    assert has_logs(read_sheets(tmp_path / "spt.csv"))


@pytest.mark.parametrize("saved", SAVED)
def test_the_facts_around_a_printed_log(tmp_path, saved):
    logs, found = read(tmp_path, SAVED[saved](PRINTED))
    assert facts(logs) == [(-0.4, 2.8), (0.25, math.inf)]
    assert [(log.datum, log.end) for log in logs] == [
        ("RN1", "Impenetrável ao trépano"),
        ("", "Sondagem paralisada a pedido do cliente"),
    ]
    assert [(each.count, each.description) for each in logs[0].readings[:3]] == [
        ("P/45", "Argila com matéria orgânica, preta."),
        ("3 3 4", "Areia siltosa, fofa."),
        ("9 6 7", "Areia siltosa, fofa, média."),
    ]
    assert {"spt_depth_by_sample", "spt_water_shallowest", "spt_lines_unread"} <= set(codes(found.warnings))
    assert "Water 2.80 m below the mouth." in " ".join(each.text() for each in describe(logs))
    codes(describe(logs))


def test_levels_and_water_across_a_column_to_each_borehole(tmp_path):
    logs, found = read(tmp_path, delimited(FORMS["a_column_each"]))
    assert facts(logs) == [(-0.4, 2.8), (0.25, math.inf)]
    assert "spt_soil_shared" in codes(found.warnings)


def test_a_borehole_to_a_sheet(tmp_path):
    assert readings(tmp_path, workbook(SHEETS)) == CLEAN
    logs, found = read(tmp_path, workbook(SHEETS))
    assert facts(logs) == [(-0.4, 2.8), (0.25, math.inf)]
    assert codes(found.warnings) == ["table_sheets_unread"]


def test_a_borehole_to_a_file(tmp_path):
    files = [delimited(SHEETS[name]) for name in ("SP01", "SP01 (cont.)", "Planilha3")]
    files[1] = "SP01 - continuação\n" + files[1]
    assert readings(tmp_path, *files, names=("SP01.csv", "b.csv", "c.csv")) == CLEAN


def test_merged_cells(tmp_path):
    merged = ["A1:A2", "C1:E1", "F1:G1", "H1:H2", "A3:A6", "A7:A9", "H4:H5", "H8:H9"]
    assert readings(tmp_path, workbook({"SPT": INCREMENTS}, merged)) == CLEAN


def test_tests_layers_and_boreholes_in_tables_of_their_own(tmp_path):
    sheets = {
        "SPT": [row[:3] for row in grid(LONG)],
        "Camadas": "Furo | De | Até | Solo\nSP01 | 0 | 1,8 | Argila orgânica\n| 1,8 | 3,7 | Areia siltosa\n"
        "| 3,7 | 4,15 | Silte arenoso\nSP02 | 0 | 2,1 | Argila orgânica\n| 2,1 | 3,45 | Areia siltosa",
        "Furos": "Furo | E | N | Cota | N.A.\nSP-01 | 260003,5 | 7590000 | -0,4 | 2,8\nSP-02 | | | 0,25 | seco",
    }
    assert readings(tmp_path, workbook(sheets)) == CLEAN
    logs, _ = read(tmp_path, workbook(sheets))
    assert (facts(logs), logs[0].map_m) == ([(-0.4, 2.8), (0.25, math.inf)], (260003.5, 7590000))


def test_ags4(tmp_path):
    assert readings(tmp_path, AGS.replace("\n", "\r\n")) == CLEAN
    logs, found = read(tmp_path, AGS)
    assert (facts(logs), logs[0].map_m, logs[0].end) == ([(-0.4, 2.8), (0.25, None)], (260003.5, 7590000), "Refusal")
    assert codes(found.warnings) == ["ags_untested", "ags_other_standard", "spt_water_shallowest"]


@pytest.mark.parametrize(
    "page",
    [
        "{name}\nCota: {level}\n{table}Limite da sondagem: 2,45\nN.A. = {water} m\n",
        "Cota: {level}\n{name}\n{table}N.A. = {water} m\n",
        "Cota: {level}\nN.A. = {water} m\n{name}\n{table}",
    ],
)
def test_logs_one_under_another_keep_their_own_facts_below_a_title(tmp_path, page):
    table = "Prof.;N;Solo\n1;4;Areia\n2;5;Areia\n"
    pages = [page.format(name=f"SP0{k}", level=100 + k, water=k, table=table) for k in (1, 2)]
    logs, _ = read(tmp_path, "Obra: Aurora\nCliente: Fulano\n" + "".join(pages))
    assert ([log.facts.name for log in logs], facts(logs)) == (["SP01", "SP02"], [(101, 1), (102, 2)])


def test_the_water_under_a_short_log_hides_no_test_of_the_one_beside_it(tmp_path):
    text = "SP01;;;SP02\nProf.;N;Solo;Prof.;N;Solo\n1;4;Areia;1;5;Areia\nN.A.;1,5;;2;9;Areia\n;;;N.A.;1,8\n"
    assert [each[:3] for each in readings(tmp_path, text)] == [("SP01", 1, 4), ("SP02", 1, 5), ("SP02", 2, 9)]
    assert facts(read(tmp_path, text)[0]) == [(None, 1.5), (None, 1.8)]


def test_water_and_the_end_in_a_column_of_remarks(tmp_path):
    logs, _ = read(tmp_path, "Prof.;N;Solo;Obs.\n1;4;Areia;N.A. = 1,30 m\n2;5;Areia;Impenetrável\n")
    assert (facts(logs), logs[0].end) == ([(None, 1.3)], "Impenetrável")


def test_a_surveyors_points_are_no_log(tmp_path):
    (path := tmp_path / "lot.csv").write_text("Ponto;N;E;Z\n1;7394200;333100;712\n", encoding="utf-8")
    assert not has_logs(read_sheets(path))


def test_the_level_of_each_test_gives_the_mouths(tmp_path):
    logs, _ = read(tmp_path, "Furo;Prof.;Cota;N;Solo\nA;1;99,3;4;Areia\nA;2;98,3;5;Areia\n")
    assert logs[0].level_m == 100.3


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ("Furo SP01 N.A. = 3,1 m Cota 100,25", (100.25, 3.1)),
        ("Furo SP01;Cota da boca do furo (m):;+1,5;Nível d’água (24 h);0", (1.5, 0)),
        ("Furo SP01;N.A. inicial: 4,00;N.A. final: 3,20", (None, 3.2)),
        ("Furo SP01;Nível de água: não encontrado", (None, math.inf)),
        ("Furo SP01;N.A.: 2,90 m;após 24 h: 2,10 m", (None, 2.1)),
        ("Furo SP01;N.A.: 2,90 m;Prof. final: 2,45 m", (None, 2.9)),
        ("Furo SP01;Cota: - 0,40\nRelatório de sondagem nº 1234", (-0.4, None)),
        ("Furo SP01;Cota - 100,00", (None, None)),
        ("Furo SP01 refeito na 2 tentativa", (None, None)),
        ("Furo SP01;Cota do N.A.: 97,10", (None, None)),  # a level, not a depth
        ("Furo SP01;N.A.:;05/03/21", (None, None)),
        ("Furo SP01;N.A.: 02-03-2024", (None, None)),
        ("Furo SP01;Cota: 3,50;Cota N.A.: 1,20", (3.5, None)),
        ("Furo SP01;Cota do furo: 100,50;Profundidade do furo: 3,45", (100.5, None)),
        ("Furo SP01;Data da sondagem: 10.03.24;Elevação: 7", (7, None)),
        ("Identificação do furo: SP01;Nível freático: 2,30", (None, 2.3)),
        ("Furo SP01;N.A. 10 min: 2,80;N.A. 24 hs: 2,30", (None, 2.3)),
        ("Furo SP01;NÍVEL DA ÁGUA;INICIAL: 3,10;12 h: 2,50;FINAL: 2,30", (None, 2.3)),
        ("Furo SP01;N.A.: 3,10 / 2,30", (None, 2.3)),
        ("Furo SP01;N.A.: 2,30 m (inicial) e 1,90 m (24 h)", (None, 1.9)),
        ("Furo SP01;N.A. encontrado a 2,30 m", (None, 2.3)),
    ],
)
def test_a_pages_heading(tmp_path, heading, expected):
    logs, _ = read(tmp_path, f"{heading}\nProf.;N;Solo\n1;4;Areia\n2;4;Areia\n3;4;Areia\n")
    assert (logs[0].facts.name, *facts(logs)) == ("SP01", expected)


@pytest.mark.parametrize(
    ("text", "old", "new", "code", "words"),
    [
        (INCREMENTS, "| 15             | 13 ", "| 13             | 15 ", "spt_last_sum", "line 5"),
        (INCREMENTS, "| 15             | 13 ", "| 14             | 13 ", "spt_first_sum", '"14"'),
        (INCREMENTS, "| 6 | 7 ", "|   | 7 ", "spt_bad_count", '"9 - 7"'),
        (INCREMENTS, "| 6 | 7 ", "|   |   ", "spt_bad_count", '"9"'),
        (INCREMENTS, "| 6 | 7 ", "| 6 |   ", "spt_bad_count", '"9 6"'),
        (INCREMENTS, "30 cm iniciais | 30 cm finais", "|", "spt_which_count", '"SPT"'),
        (LONG, "| N     | Solo", "| N | N", "spt_which_count", '"N"'),
        (LONG, "| 13 ", "| 85%", "spt_rock_core", "85%"),
        (LONG, "SP02", "SR-02", "spt_rock_core", "SR-02"),
        (LONG, "| N     |", "| RQD (%) |", "spt_rock_core", "RQD"),
        (LONG, "| N     |", "| N60 |", "table_heading_missing", "n_spt"),
        (LONG, "Prof. (m)", "Prof. (cm)", "table_heading_missing", "depth_m"),
        (LONG, "| Solo", "| Cor", "spt_no_descriptions", "SP01"),
        (LONG, "SP01 | 4 ", "SP01 | quatro ", "spt_bad_depth", "quatro"),
        (LONG, "| 13 ", "| 30/08/2024", "spt_bad_count", "date"),
        (LONG, "SP01 | 1 ", "SP01 | n/a ", "spt_bad_depth", "n/a"),
        (LONG, "| N     | Solo", "| Golpes | N", "spt_which_count", "Golpes"),
        (LONG, "| N     | Solo", "| N | Penetração (cm)", "spt_driven_unpaired", "Penetração"),
        (LONG, "| 13 ", "| 11/13", "spt_pair_unclear", '"11/13"'),
        (LONG, "Furo | Prof. (m) | N ", "N | Prof. (m) | SPT de campo", "spt_heading_unclear", "SPT de campo"),
        (FORMS["a_column_each"], "| SP02 |", "| SP02 (desl.) |", "spt_heading_unclear", "SP02 (desl.)"),
        ("Prof. | N | Solo | Cota\n1 | 4 | Areia\n2 | 5 | Areia | ?", "?", "98", "spt_level_unclear", "line 3"),
        ("Prof. | ? | Solo\n1 | 4 | 6 | Areia", "?", "Golpes | Golpes no trecho final", "spt_heading_unclear", "final"),
        ("Prof. | ? | Solo\n1 | 4 | 6 | Areia", "?", "SPT 29 | SPT 30", "spt_heading_unclear", "SPT 30"),
        ("Prof. | ? | Solo\n1 | 4 | 6 | 7 | Areia", "?", "Nspt 1 | Nspt 2 | Nspt 3", "spt_which_count", "Nspt 1"),
        (LONG, "| 13 ", "| nan", "spt_bad_count", "nan"),
        (LONG, "13    | Areia siltosa", "13 | #REF!", "spt_no_soil", "#REF!"),
        (LONG, "SP02 | 1 ", "| | | com turfa\nSP02 | 1 ", "spt_soil_no_depth", "turfa"),
        (PRINTED, "3 [P]   | 3,70", "3 [P]   | 1,70", "spt_bad_layer", "1,70"),
        (PRINTED, "| Areia siltosa, fofa.", "| Areia siltosa.\n||||| Argila mole", "spt_layer_described_twice", "mole"),
        (PRINTED, "21          | Areia siltosa", "21 |", "spt_layer_undescribed", "1.50"),
        (PRINTED, "3  3  4     | 6             | 7", "| |", "spt_bad_count", "line 7"),
        (PRINTED, "Amostra | Prof. da camada", "Amsotra | Porf.", "spt_test_above_header", "line 5"),
        (PRINTED, "3 [P]", "3b", "spt_bad_sample", "3b"),
        (PRINTED, "Furo: | SP02 | Cota: | 0,25 | N.A.: | seco", "Outro", "spt_depth_twice", "SP01"),
    ],
)
def test_what_is_refused(tmp_path, text, old, new, code, words):
    assert old in text
    _, found = read(tmp_path, delimited(text.replace(old, new)))
    assert codes(found.problems)[0] == code
    assert words in found.problems[0].text()


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ('"UNIT","","m","",', '"UNIT","","ft","",', "ags_bad_unit"),
        ('"7","7","8"', '"7","8","8"', "spt_last_sum"),
        ('"13","13","16"', '"","","16"', "spt_bad_count"),
        ('"SP02","1.00"', '"SP02","0.50"', "spt_not_every_metre"),
        ('"2.10","3.45"', '"2.10","2.60"', "spt_no_soil"),
        ('"GROUP","ISPT"', '"GROUP","IPRM"', "ags_no_tests"),
        ('"GROUP","PROJ"', '"**PROJ"', "ags_version_3"),
        ('"SP01","3.50"\n', '"SP01","3.50","1"\n', "ags_bad_line"),
    ],
)
def test_what_is_refused_in_ags(tmp_path, old, new, code):
    assert codes(read(tmp_path, AGS.replace(old, new))[1].problems) == [code]


@pytest.mark.parametrize(("value", "shown"), [(datetime.date(2024, 8, 30), "d-mmm"), (45534, "0"), (2, "# ?/?")])
def test_a_count_that_the_spreadsheet_converted_is_refused_by_its_cell(tmp_path, value, shown):
    def convert(sheet):
        sheet["C5"], sheet["C5"].number_format = value, shown

    _, found = read(tmp_path, workbook({"SPT": LONG}, change=convert))
    assert codes(found.problems) == ["spt_bad_count"]
    assert 'sheet "SPT", row 5' in found.problems[0].text()


def test_a_boreholes_sheet_is_not_left_out_for_a_misspelt_heading(tmp_path):
    _, found = read(tmp_path, workbook(SHEETS | {"SP03": "Porf. | N | Solo\n1 | 1 | Argila"}))
    assert codes(found.problems) == ["table_heading_missing"]
    assert "SP03" in found.problems[0].text()


def test_a_printed_log_may_start_below_an_augered_metre(tmp_path):
    text = "Amostra;Prof. da camada;N;Solo\n0;;;Aterro\n1;1,9;;\n2;2,45;5;Areia\n"
    assert readings(tmp_path, text) == [("spt", 2, 5, "areia", False)]


def test_peat_between_two_tests_is_pointed_out(tmp_path):
    text = "Prof.;Prof. da camada;N;Solo\n1;1,5;4;Areia\n;1,9;;Turfa\n2;2,45;5;Areia\n"
    assert codes(read(tmp_path, text)[1].warnings) == ["spt_layer_untested"]


WORDS = sorted({cell.strip() for text in FORMS.values() for cell in text.replace("\n", "|").split("|")})
CELLS = st.sampled_from(WORDS) | st.text(max_size=5)


@settings(derandomize=True, deadline=None, max_examples=250, database=None)
@given(
    st.sampled_from([*FORMS.values(), AGS.replace('","', "|").replace('"', "")]),
    st.lists(st.tuples(st.integers(0, 40), st.integers(0, 12), CELLS), max_size=5),
)
def test_any_change_ends_in_sound_logs_or_a_message(tmp_path_factory, text, changes):
    rows = [line.split("|") for line in text.strip().split("\n")]
    for row, place, cell in changes:
        cells = rows[row % len(rows)]
        cells[place % len(cells)] = cell
    logs, _ = read(tmp_path_factory.getbasetemp(), delimited("\n".join(map("|".join, rows))))
    for log in logs or ():
        first_m = log.readings[0].depth_m
        assert [each.depth_m - first_m for each in log.readings] == pytest.approx(range(len(log.readings)), abs=0.05)
        assert all(0 <= each.n_spt < math.inf for each in log.readings)
