"""Load tables as people save them, and their way to service and design combinations."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.model.site import Load
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.loads.table import read_load_table
from bim_fundacoes.read.names import name_key
from tests.support.project import PROJECT, codes, problems_of, site_of

HEADER = "column,case,n_kn,mx_knm,my_knm,hx_kn,hy_kn\n"
SINGLE = (
    "column,case,action,n_kn,my_knm\n"
    "P1,G1,G,300,0\nP1,G2,G,100,0\nP1,Q,Q,100,0\nP1,WX,W,-50,20\n"
    "P2,G1,G,500,0\nP2,G2,G,200,0\nP2,Q,Q,200,0\nP2,WX,W,50,30\n"
)
RESIDENTIAL = PROJECT.replace("[soil]", 'use = "residential"\n[soil]')


@pytest.mark.parametrize(
    "table",
    [
        "column,case,n_kn,mx_knm\nP1,Máx,1234.5,-2\nP2,Máx,800,0",
        "\ufeffsep=;\r\nPilar;Caso;N (kN);Mx (kN·m);;\r\nP01;Máx;1.234,50;−2,00;;\r\n;;;\r\np 2;MÁX;800;-0,00\r\n",
        'column,case,n_kn,mx_knm\nP1,Máx,"1234,5" ,-2\n# checked, by me\nP-2,Máx,800,0\n',
        'Cargas, rev. 2\n\nMx [kNm], Column, "N\n[kN]", Case\n-2, P1, "1,234.5", Máx\n0, P2, 8e2, Máx\n',
        "column\tcase\tn_kn\tmx_knm\thy_kn\nP1\tMáx\t1 234,5\t-2\t\nP2\tMáx\t800\t0\t-\n".encode("utf-16"),
        "column;case;n_kn;mx_kncm\rP1;Máx;1234.5;-200\rP2;Máx;800;0\r".encode("cp1252"),
    ],
)
def test_the_same_table_saved_another_way(tmp_path, table):
    site = site_of(tmp_path, loads=table)
    assert [column.loads for column in site.columns] == [(Load("Máx", 1234.5, -2),), (Load("Máx", 800),)]
    assert not site.warnings


def test_each_heading_has_its_own_unit(tmp_path):
    site = site_of(tmp_path, loads="Pilar;Carga (tf);My (kgf.m);Fx (t)\nP1;100;1000;2\nP2;50;0;0\n")
    (load,) = site.columns[0].loads
    assert (load.n_kn, load.my_knm, load.hx_kn) == pytest.approx((980.665, 9.80665, 19.6133))


def test_cases_keep_the_order_of_the_file_and_merged_cells_continue(tmp_path):
    site = site_of(tmp_path, loads="column,case,n_kn\nP2,Z,800\n,A,700\nP1,Z,500\n,A,400\nTotal,,2400\n")
    assert [(column.name, column.loads) for column in site.columns] == [
        ("P1", (Load("Z", 500), Load("A", 400))),
        ("P2", (Load("Z", 800), Load("A", 700))),
    ]
    assert codes(site.warnings) == ["table_rows_skipped"]


@pytest.mark.parametrize(
    ("table", "code", "words"),
    [
        ("column;n_kn\nP1;1.234\nP2;800", "number_ambiguous", 'line 2: in "1.234"'),
        ("column;n_kn\nP1;1.5\nP2;800,5", "number_marks_mixed", "line 3"),
        ("column,n_kn\nP1,500,5\nP2,800", "table_row_too_long", "line 2"),
        ("column,n_kn\nP1,nan\nP2,800", "number_bad", '"nan"'),
        ("column,n_kn\nP1,1e300\nP2,800", "number_bad", '"1e300"'),
        ("column,n_kn\nP1,5_0\nP2,800", "number_bad", '"5_0"'),
        ("column,n_kn,mx_knm\nP1,500,-\nP2,800,3", "loads_value_blank", '"mx_knm"'),
        ("column,n_kn\nP1,500\nP2,800\nP01,20", "loads_row_twice", "line 4: column P1"),
        ("column,n_kn\nP1,500\nP2,800\n,20", "table_cell_blank", "line 4"),
        ("column,n_kn\nP1,500\nP2,800\n#REF!,20", "table_cell_error", "#REF!"),
        ('column,n_kn\nP1,"500\nP2,800', "table_bad_quotes", "line 2"),
        ("column,N\nP1,500\nP2,800", "loads_no_unit", '"N"'),
        ("column,n_kn,my_kn\nP1,500,1\nP2,800,1", "loads_bad_unit", "my_knm"),
        ("column,n_kn,myy_knm\nP1,500,1\nP2,800,1", "loads_heading_misspelt", "my_knm?"),
        ("column,n_kn,Vento (tf)\nP1,500,1\nP2,800,1", "loads_heading_unknown", "Vento"),
        ("column,n_kn,N (tf)\nP1,500,1\nP2,800,1", "table_heading_twice", "N (tf)"),
        ("P1,500\nP2,800", "table_heading_missing", "column, n_kn"),
        ("column,n_kn\n", "table_no_rows", "loads.csv"),
        ("column,n_kn\nP1,-500\nP2,-800", "loads_no_compression", "positive in compression"),
        ("column,case,n_kn\nP1,C1,500\nP1,Q,90\nP2,C1,800\nP2,Q,150", "loads_not_combinations", '"Q"'),
        (SINGLE.replace("P2,Q,Q,200,0\n", ""), "loads_case_missing", 'P2 has no row for "Q"'),
        (SINGLE.replace("P2,Q,Q", "P2,Q,T"), "loads_bad_action", '"T"'),
        (SINGLE.replace("P2,Q,Q", "P2,Q,G"), "loads_two_actions", "line 8"),
        (SINGLE.replace(",G,", ",Q,"), "loads_no_permanent", "action G"),
        (SINGLE.replace("G1,G,", "G1,Gmin,"), "loads_least_over_permanent", "Gmin"),
    ],
)
def test_what_is_refused(tmp_path, table, code, words):
    problems = problems_of(tmp_path, loads=table)
    assert codes(problems) == [code]
    assert words in problems[0].text()


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (HEADER + "P1,A,500,-9,20,10,4\nP2,A,800,0,0,0,0", []),
        (HEADER + "P1,A,500,20,0,10,0\nP2,A,800,0,0,0,0", ["loads_axes_swapped"]),
        (HEADER + "P1,A,500,20,20,10,10\nP2,A,800,0,0,0,0", ["loads_moment_sign"]),
        ("column,case,n_kn\nP1,A,500\nP1,B,450\nP2,A,800", ["loads_cases_differ"]),
        ("column,case,n_kn\nP1,1,500\nP1,2,-40\nP2,1,800\nP2,2,40", ["loads_light_cases"]),
        ("column,case,n_kn\nP1,G,500\nP1,Vento X,450\nP2,G,800\nP2,Vento X,850", ["loads_taken_whole"]),
        ("column,n_kn,b (cm),h (cm),obs\nP1,500,20,50,ok\nP2,800,20,50,", ["table_headings_ignored"]),
        ("column,n_kn\nP1,50000\nP2,80000", ["columns_crushed"]),
        ("column,n_kn\nP1,0\nP2,800", ["columns_not_compressed"]),
        (SINGLE, ["loads_use_assumed"]),
        (SINGLE.replace("W,50", "W,900"), ["loads_use_assumed", "loads_wind_has_weight"]),
    ],
)
def test_what_is_doubted(tmp_path, table, expected):
    assert codes(site_of(tmp_path, loads=table).warnings) == expected


def test_torsion_is_listed_as_not_checked(tmp_path):
    assert "loads_torsion" in codes(site_of(tmp_path, loads="column,n_kn,mz_knm\nP1,500,9\nP2,800,9").not_checked)


def test_single_cases_are_combined(tmp_path):
    first, second = site_of(tmp_path, loads=SINGLE, project=RESIDENTIAL).columns
    assert (first.permanent_kn, second.permanent_kn) == (400, 700)
    assert Load("G1+G2+Q-0.6WX", 530, my_knm=-12, wind="secondary") in first.loads
    assert Load("1.4(G1+G2)+0.7Q+1.4WX", 1190, my_knm=42, weight_factor=1.4, wind="main") in second.design_loads
    assert Load("G1+G2+1.4WX", 330, my_knm=28, weight_factor=1.0, wind="main") in first.design_loads
    assert [load.case for load in first.design_loads] == [load.case for load in second.design_loads]


def test_a_wind_listed_with_its_reverse_is_not_reversed_again(tmp_path):
    one_way = site_of(tmp_path, loads=SINGLE).columns[0].loads
    both_ways = site_of(tmp_path, loads=SINGLE + "P1,WR,W,50,-20\nP2,WR,W,-50,-30\n").columns[0].loads
    assert [(load.n_kn, load.my_knm) for load in both_ways] == [(load.n_kn, load.my_knm) for load in one_way]


def test_design_loads_are_not_factored_twice(tmp_path):
    project = PROJECT.replace("characteristic", "design")
    site = site_of(tmp_path, loads="column,case,n_kn,mx_knm\nP1,ELU,700,14\nP2,ELU,980,0", project=project)
    first = site.columns[0]
    assert first.loads == (Load("(ELU)/1.4", 500, 10),)
    assert [(load.n_kn, load.weight_factor) for load in first.design_loads] == [(700, 1.4), (700, 1.0)]
    assert codes(site.warnings) == ["loads_design_basis"]
    assert codes(problems_of(tmp_path, loads=SINGLE, project=project)) == ["loads_actions_factored"]


def test_the_foundations_weight_is_not_factored_against_a_pull(tmp_path):
    site = site_of(tmp_path, loads="column,case,n_kn\nP1,A,500\nP1,B,-50\nP2,A,800\nP2,B,1350")
    first, second = site.columns
    assert [(load.n_kn, load.weight_factor) for load in first.design_loads] == [(700, 1.4), (-70, 1.4), (-70, 1.0)]
    assert [load.case for load in first.design_loads] == [load.case for load in second.design_loads]


def test_names_that_differ_stay_apart():
    names = ["P1", "P1A", "P1.1", "P1.01", "P1-1", "P11", "P10", "P100", "P101", "PA1"]
    assert len({name_key(name) for name in names}) == len(names)


@settings(derandomize=True, deadline=None, max_examples=80)
@given(
    st.lists(st.integers(-99_999_999, 99_999_999), min_size=1, max_size=5),
    st.sampled_from([",", ";", "\t"]),
    st.booleans(),
    st.booleans(),
)
def test_numbers_survive_any_locale(tmp_path_factory, hundredths, separator, comma, grouped):
    cells = [format(each / 100, ",.2f" if grouped else ".2f") for each in hundredths]
    cells = [cell.translate(str.maketrans(",.", ".,")) if comma else cell for cell in cells]
    path = tmp_path_factory.mktemp("table") / "loads.csv"
    rows = "".join(f'P{number}{separator}"{cell}"\n' for number, cell in enumerate(cells))
    path.write_text(f"column{separator}n_kn\n{rows}", encoding="utf-8")
    table = read_load_table(path, Findings())
    assert [entry.cases["max"].n_kn for entry in table.entries] == [each / 100 for each in hundredths]


READY_MADE = "column,case,n_kn\n" + "".join(
    f"{name},{case},{n_kn}\n" for name in ("P1", "P2") for case, n_kn in (("G+Q", 500), ("G+Vento", 560), ("C3", 540))
)


def with_keys(keys, project=PROJECT):
    return project.replace("[soil]", f"{keys}\n[soil]")


def test_a_name_is_never_taken_as_a_sign_of_wind(tmp_path):
    assert {load.wind for column in site_of(tmp_path, loads=READY_MADE).columns for load in column.loads} == {None}


@pytest.mark.parametrize("basis", ["characteristic", "design"])
def test_the_project_names_the_combinations_that_hold_wind(tmp_path, basis):
    project = with_keys('wind_main = ["g + vento"]\nwind_secondary = ["C3"]', PROJECT.replace("characteristic", basis))
    for column in site_of(tmp_path, loads=READY_MADE, project=project).columns:
        assert [load.wind for load in column.loads] == [None, "main", "secondary"]
        assert all((load.wind == "main") == ("Vento" in load.case) for load in column.design_loads)


@pytest.mark.parametrize(
    ("keys", "code", "words"),
    [
        ('wind_main = ["G+Vneto"]', "loads_wind_case_unknown", "Did you mean G+Vento?"),
        ('wind_main = ["C3"]\nwind_secondary = ["c3"]', "loads_wind_both", '"C3"'),
        ('wind_main = ["G+Q", "G+Vento", "C3"]', "loads_wind_everywhere", "P1, P2"),
    ],
)
def test_faults_in_the_wind_keys(tmp_path, keys, code, words):
    problems = problems_of(tmp_path, loads=READY_MADE, project=with_keys(keys))
    assert codes(problems) == [code]
    assert words in problems[0].text()


@pytest.mark.parametrize(("keys", "expected"), [("", ["loads_wind_increase_unused"]), ('wind_main = ["C3"]', [])])
def test_a_wind_allowance_that_nothing_uses_is_warned_of(tmp_path, keys, expected):
    project = with_keys(keys) + "[piles]\nwind_increase = 0.15"
    assert codes(site_of(tmp_path, loads=READY_MADE, project=project).warnings) == expected


def test_single_cases_need_no_wind_keys(tmp_path):
    site = site_of(tmp_path, loads=SINGLE, project=with_keys('wind_main = ["WX"]', RESIDENTIAL))
    assert codes(site.warnings) == ["loads_wind_keys_unused"]
