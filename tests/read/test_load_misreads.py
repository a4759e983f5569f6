"""Load tables that look right when misread: each gives the right loads, or says why it cannot."""

import math
import re

import pytest

from bim_fundacoes.model.messages import InputError
from bim_fundacoes.read.loads.combined import combine
from bim_fundacoes.read.loads.keys import Loads
from tests.support.load_tables import TF, read, site_with
from tests.support.project import codes


def outcome(folder, content, basis="characteristic", **keys):
    """The first column's loads, if it has any, and the findings."""
    table, found = read(folder, content, **keys)
    loads = None
    with found.carrying_on():
        if table.sound:
            loads = combine(table, Loads(basis=basis, **keys), found)[table.entries[0].name]
    return loads, found


def range_kn(folder, content, **keys):
    loads, found = outcome(folder, content, **keys)
    assert not found.problems
    return min(load.n_kn for load in loads.loads), max(load.n_kn for load in loads.loads)


@pytest.mark.parametrize(
    ("table", "code"),
    [
        (";Sem vento;;Com vento;\nPilar;Nmáx;Nmín;Nmáx;Nmín\nP1;100;80;130;70", "loads_bound_in_case"),
        (";Sem vento;;Com vento;\nPilar;N;Mx máx;N;Mx máx\nP1;100;8;130;70", "loads_bound_in_case"),
        ("Pilar;Carga máx;Carga\nP1;140;100", "table_heading_twice"),
        ("Pilar;Peso próprio;Alvenaria e revestimento;Sobrecarga\nP1;100;60;30", "loads_case_strange"),
        ("Pilar;PP + laje;Permanente;Sobrecarga\nP1;100;60;30", "loads_case_strange"),
        (" Elem\tG+Q\tEmpuxo de terra e água\n \tFz\tFz\nP1\t100\t5", "loads_case_strange"),
        ("Pilar;G;Q;Alvenaria\nP1;100;10;30", "loads_case_strange"),
        ("Pilar;G (kN);Alvenaria;Q (kN)\nP1;100;10;30", "loads_case_strange"),
        ("Pilar;Caso;N\nP1;Peso próprio;100\nP1;Água;150", "loads_not_combinations"),
        ("Pilar;Caso;N\nP1;Peso próprio;100\nP1;Adicional;80\nP1;Alvenaria;80", "loads_case_strange"),
        *((f"Pilar;N;{other}\nP1;100;10", "loads_heading_unknown") for other in ("H", "Tração", "Vento X", "Mfx")),
        ("Pilar;Cargas (x1000 kgf);\n;N;Fx\nP1;100;3", "loads_bad_unit"),
        ("Pilar;Cargas x 10³ kgf;\n;N;Fx\nP1;100;3", "loads_bad_unit"),
        ("Pilar;N (kN)\n;tf\nP1;100", "loads_bad_unit"),
    ],
)
def test_no_load_is_dropped_or_scaled(tmp_path, table, code):
    assert code in codes(outcome(tmp_path, table, force_unit="kN")[1].problems)


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ("Pilar;Peso (kg)\nP1;750", "table_heading_missing"),
        ("Pilar;Carga\nkN\nP1;100\nPilar\nP2", "loads_not_recognised"),
    ],
)
def test_a_table_with_no_heading_of_loads(tmp_path, table, code):
    with pytest.raises(InputError) as error:
        read(tmp_path, table)
    assert codes(error.value.problems) == [code]


@pytest.mark.parametrize(
    "table",
    [
        "Pilar;Cargas características;\n;Nmáx (kN);Nmín (kN)\nP1;130;100",
        "Pilar;Caso;N (kN)\nP1;Permanente;100\n;Total;130\nP2;Permanente;100\n;Total;150\nTotal;;480",
        "Caso;Pilar;N (kN)\nC1;P1;100\nC1;P2;100\nTotal com vento;P1;130\nTotal com vento;P2;70",
        "Pilar;Caso;N (kN)\nP1;G;100\n;Q;30\nP2;G;100\n;Q;30\n;Total;260",
        "Pilar;Caso;N (kN)\nP1;G;100\nP1;Q;30\nP1;G + 0,5 Acidental;115",
        "Nº;Pilar;G (kN);Q (kN);Estacas\n1;P1;100;30;2\n;Carga total;100;30;2",
        "Pilar  G      Q      Obs\n       (kN)   (kN)\nP1     100    30     -",
    ],
)
def test_the_least_and_the_largest_load_are_both_kept(tmp_path, table):
    assert range_kn(tmp_path, table) == (100, 130)
    assert {entry.name for entry in read(tmp_path, table)[0].entries} <= {"P1", "P2"}


def test_single_cases_that_are_negative_in_compression_are_added(tmp_path):
    table = "Pilar;Caso;Fz (kN)\nP1;Peso próprio;-100\nP1;Adicional;-80"
    assert range_kn(tmp_path, table, components=("-N", "Mx", "My", "Hx", "Hy")) == (180, 180)


@pytest.mark.parametrize("title", ["Envoltória", "Esforços máximos"])
def test_a_title_of_maxima_makes_an_envelope(tmp_path, title):
    loads, _ = outcome(tmp_path, f"Pilar;{title};\n;N (kN);Mx (kN.m)\nP1;100;6")
    assert {(load.n_kn, load.mx_knm) for load in loads.loads} == {(100, 6), (100, -6)}


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ("Pilar;Nd (kN);Mxk (kN.m)\nP1;140;10", "loads_bases_mixed"),
        ("Pilar;Comb;N (kN)\nP1;ELU1;140\nP1;ELS1;110", "loads_bases_mixed"),
        ("Pilar;Cargas características;\n;N (kN);Mx (kN.m)\nP1;100;6", "loads_seem_characteristic"),
    ],
)
def test_no_characteristic_value_is_divided(tmp_path, table, code):
    assert codes(outcome(tmp_path, table, "design")[1].problems) == [code]


def test_the_service_rows_can_be_left_out(tmp_path):
    table = "Pilar;Comb;N (kN)\nP1;ELU1;140\nP1;ELS1;110"
    assert range_kn(tmp_path, table, basis="design", actions={"ELS1": "ignore"}) == (100, 100)


REACTIONS = "Pilar;Rz (kN);Cortante X (kN);My (kN.m)\nP1;100;-4;-12"


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ("Pilar;Caso;N (kN)\nP1;Peso próprio;100\nP1;Alvenaria;180", "loads_taken_whole"),
        ("Pilar;G (kN);Q (kN);Total (kN)\nP1;100;30;190", "loads_total_over_cases"),
        ("Pilar;Comb;N (kN)\nP1;ELU1;140\nP1;ELS1;110", "loads_seem_design"),
        (REACTIONS, "loads_seem_reactions"),
    ],
)
def test_what_may_mean_something_else_is_warned_of(tmp_path, table, code):
    assert code in codes(outcome(tmp_path, table)[1].warnings)


def test_support_reactions_keep_their_n(tmp_path):
    loads, found = outcome(tmp_path, REACTIONS, components=("N", "-Mx", "-My", "-Hx", "-Hy"))
    assert ([(load.n_kn, load.hx_kn, load.my_knm) for load in loads.loads], found.warnings) == ([(100, 4, 12)], [])


def test_a_plan_numbered_from_its_other_end(tmp_path):
    table = "Pilar;N (kN);X (m);Y (m)\nP4;100;0;-2\nP3;200;6;-2\nP2;300;0;2\nP1;400;6;2"
    assert codes(site_with(tmp_path, table).warnings) == ["loads_numbered_otherwise"]


@pytest.mark.parametrize(
    ("table", "area_m2", "doubts"),
    [
        ("Pilar;;;Sapata;\nNome;Seção (cm);N (kN);B (cm);H (cm)\nP1;20x50;10;120;150", 0.1, []),
        ("Pilar;Seção (cm);N (kN);b (m);h (m)\nP1;20x50;10;0,5;0,2", 0.1, []),
        ("Pilar;Seção (cm);N (kN);B (cm);H (cm)\nP1;20x50;10;120;150", None, ["loads_two_sections"]),
        ("Pilar;N (kN);Dimensões (cm);;;\n;;b;h;X;Y\nP1;10;20;50;6;4", 0.1, ["loads_no_length_unit"]),
    ],
)
def test_sizes_and_units_that_belong_to_something_else(tmp_path, table, area_m2, doubts):
    table, _ = read(tmp_path, table)
    (entry,) = table.entries
    assert (entry.area_m2, entry.position_m, codes(table.no_section)) == (pytest.approx(area_m2), None, doubts)


LISTING = """\
Referência Coord(P.Fixo) GI- GF Vinculação exterior Ang. Ponto fixo
P1 (100.00, 0.00) 0-3 Com vinculação exterior 22.5 Centro
Pilar Hipótese Esforços em arranques
N Mx My Qx Qy T
(t) (t·m) (t·m) (t) (t) (t·m)
P1 Peso próprio 10.00 0.00 0.00 1.00 0.00 0.00
Sobrecarga 3.25 0.00 0.00 0.00 0.00 0.00
"""


@pytest.mark.parametrize("mark", ".,")
def test_cypecad_pasted_as_text_with_either_decimal_mark(tmp_path, mark):
    loads, _ = outcome(tmp_path, re.sub(r"(?<=\d)\.(?=\d)", mark, LISTING))
    assert [load.n_kn for load in loads.loads] == pytest.approx([10 * TF, 13.25 * TF])
    assert loads.loads[0].hy_kn == pytest.approx(TF * math.sin(math.radians(22.5)))


def test_a_cypecad_row_with_a_number_too_many(tmp_path):
    with pytest.raises(InputError) as error:
        read(tmp_path, LISTING.replace("3.25", "3.25 0.00"))
    assert codes(error.value.problems) == ["loads_cypecad_row"]


def test_an_unknown_case_too_light_to_be_a_combination_stops_the_job(tmp_path):
    table = "Pilar;Caso;N (kN)\nP1;Peso próprio;100\nP1;Alvenaria;80"
    assert codes(outcome(tmp_path, table)[1].problems) == ["loads_case_strange"]
    assert range_kn(tmp_path, table, actions={"Alvenaria": "G"}) == (180, 180)


def test_a_comma_in_a_load_does_not_spill_into_the_remarks(tmp_path):
    with pytest.raises(InputError, match="line 2: a cell has no heading"):
        read(tmp_path, "Pilar,Carga (kN),Obs\nP1,1,250,\nP2,800,")
    assert range_kn(tmp_path, "Pilar,Carga (kN),Obs\nP1,1250,2\nP2,800,,") == (1250, 1250)
