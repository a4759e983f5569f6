"""Hand-made load tables: their headings, sections, kinds of case, and their way to the model's columns."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Polygon

from bim_fundacoes.model.messages import InputError
from bim_fundacoes.read.loads.combined import combine
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.summary import describe
from tests.support import load_tables as tables
from tests.support.load_tables import TF, WINDS, clean, read, refused, same_loads, site_with, text, workbook
from tests.support.project import Prism, codes, problems_of, rectangle, site_of

GRAVITY = {"G": ("G", {"G1": 1, "G2": 1})}
WINDY = GRAVITY | {code: ("W", {code: 1}) for code in WINDS}


def combined(folder, content, **keys):
    table, found = read(folder, content, **keys)
    assert not found.problems
    return combine(table, Loads(basis="characteristic", **keys), found)["P1"], found


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        ("column,n_kn,x_m,y_m,b_m,h_m\nP1,98.0665,1.5,2,0.5,0.2", {}),
        ("Pilar;Carga (tf);b (cm);h (cm);X (m);Y (m);Ângulo (°)\nP1;10;20;50;1,5;2;90°", {}),
        ("PILAR;SEÇÃO (cm);X (cm);Y (cm);CARGA MÁX. (t)\nP1;50 x 20;150;200;10,0", {}),
        ("Pilar;Seção;Coord. X [m];Coord. Y [m];Carga no pilar em tf\nP1;50/20 cm;1,5;2;10", {}),
        ("Pilar;Dimensões (cm);;Coordenadas (m);;Nk\n;b;h;X;Y;(ton)\nP1;50;20;1,5;2;10", {}),
        (";Dimensões (mm);;Coordenadas (m);;Cargas (kgf)\nPilar;b;h;X;Y;Fz\nP1;500;200;1,5;2;10000", {}),
        ("Pilar;Carga;b;h;X;Y\nP1;10;50;20;1,5;2", {"force_unit": "tf", "section_unit": "cm", "position_unit": "m"}),
        (
            workbook(
                [["Obra"], [None, "Pilar", "P (tf)", "Seção (m)", "X (m)", "Y (m)"], [1, "P1", 10, "0,5x0,2", 1.5, 2]]
            ),
            {},
        ),
    ],
    ids=range(8),
)
def test_the_same_column_written_another_way(tmp_path, table, keys):
    (entry,) = read(tmp_path, table, **keys)[0].entries
    assert entry.cases["max"].n_kn == pytest.approx(10 * TF)
    assert entry.position_m == (1.5, 2)
    assert sorted(entry.section.outline_m) == [(1.25, 1.9), (1.25, 2.1), (1.75, 1.9), (1.75, 2.1)]


def test_a_round_column_and_its_level(tmp_path):
    (entry,) = read(tmp_path, "Pilar;Seção (cm);X (m);Y (m);Cota (m);N (kN)\nP1;Ø40;0;0;-1,500;10")[0].entries
    assert Polygon(entry.section.outline_m).area == pytest.approx(math.pi * 0.2**2, rel=0.01)
    assert entry.section.base_m == -1.5


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ("Pilar;Carga (tf);b;h;X (m);Y (m)\nP1;10;20;50;0;0", "loads_no_length_unit"),
        ("Pilar;Carga (tf);b (m);h (m);X (m);Y (m)\nP1;10;20;50;0;0", "loads_bad_section"),
        ("Pilar;Carga (tf);Seção (cm);X (m);Y (m)\nP1;10;L 30x30x15;0;0", "loads_bad_section"),
    ],
)
def test_a_section_that_cannot_be_read_is_not_guessed_and_spoils_no_load(tmp_path, table, code):
    table, _ = read(tmp_path, table)
    assert (table.sound, table.entries[0].section, codes(table.no_section)) == (True, None, [code])


@pytest.mark.parametrize(
    "table",
    [
        "Pilar;Caso;N (kN)\nP1;Permanente;100\n;Acidental;130\n;Vento X+;-10",
        "Pilar;Caso;Ação;N (kN)\nP1;1;permanente;100\nP1;2;Q;130\nP1;3;vento;-10",
        "Pilar;Ng (kN);Nq (kN);Nw (kN)\nP1;100;130;-10",
        "Pilar;Peso próprio (kN);Carga permanente (kN);Sobrecarga (kN);Vento (kN);Total (kN)\nP1;60;40;130;-10;230",
        "Pilar;G+Q (kN);G (kN);Q (kN);Vento (kN)\nP1;230;100;130;-10",
    ],
)
def test_single_cases_are_known_by_their_names(tmp_path, table):
    loads, _ = combined(tmp_path, table)
    assert max(load.n_kn for load in loads.loads) == 100 + 130 + 0.6 * 10
    assert min(load.n_kn for load in loads.design_loads) == 100 - 1.4 * 10
    assert loads.permanent_kn == 100


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ("Pilar;Peso próprio (tf);Alvenaria (tf)\nP1;10;9", "loads_case_strange"),
        ("Pilar;Acidental (tf)\nP1;10", "loads_not_combinations"),
        ("Pilar;Caso;N (tf)\nP1;G;10\nP1;Q;9\nP1;C3;11", "loads_not_combinations"),
        ("Pilar;G+Q (tf);Q (tf)\nP1;10;3", "loads_gravity_twice"),
        ("Pilar;G (tf);Q (tf);Mx (tf.m)\nP1;10;3;1", "loads_heading_no_case"),
        ("Pilar;Carga (tf);H (tf)\nP1;10;3", "loads_heading_unknown"),
        ("Pilar;Carga (tf);Negativa\nP1;10;-3", "loads_heading_unknown"),
        ("Pilar;Nmáx (tf);Nmín (tf)\nP1;10;12", "loads_min_over_max"),
        ("Pilar;Carga (tf);X (m);Y (m)\nP1;10;1;\nP2;10;2;2", "loads_value_blank"),
        ("Pilar;Caso;Carga (tf);X (m);Y (m)\nP1;A;10;1;1\nP1;B;10;2;1", "loads_two_positions"),
    ],
)
def test_what_could_be_misread_is_refused(tmp_path, table, code):
    assert code in codes(refused(tmp_path, table))


def test_characteristic_headings_are_never_divided(tmp_path):
    table, found = read(tmp_path, "Pilar;Nk (tf)\nP1;10")
    with pytest.raises(InputError) as error:
        combine(table, Loads(basis="design"), found)
    assert codes(error.value.problems) == ["loads_seem_characteristic"]


@pytest.mark.parametrize(
    ("table", "kind", "count"),
    [
        ("Pilar;Carga máx (tf);Mx (tfm)\nP1;10;2", "combinations", 1),
        ("Pilar;Carga máx (tf);Carga mín (tf)\nP1;10;2", "envelope", 2),
        ("Pilar;Carga máx (tf);Mx máx (tfm);Hy máx (tf)\nP1;10;2;1", "envelope", 4),
        ("Pilar;Caso;N (tf);Mx (tfm);My (tfm)\nP1;Máx;10;2;1\nP1;Mín;3;-1;0", "envelope", 8),
        ("Pilar;Caso;N (tf);Mx (tfm);My (tfm)\nP1;Máx;10;2;0\nP1;Mín;3;-1;1", "combinations", 2),
        ("Pilar;Caso;N (tf);Mx (tfm)\nP1;Fz máx;10;1\nP1;Mx máx;3;2", "extremes", 2),
        (";Fz máx;;Fz mín;\nPilar;Fz (tf);Mx (tfm);Fz (tf);Mx (tfm)\nP1;10;1;5;2", "extremes", 2),
    ],
)
def test_extremes_and_envelopes_are_told_apart(tmp_path, table, kind, count):
    assert read(tmp_path, table)[0].kind == kind
    assert len(combined(tmp_path, table)[0].loads) == count


SUMMED = "Pilar;G+Q (kN);Vento (kN)\nP1;100;-45\nP2;300;45"


def test_uplift_is_not_judged_silently_when_g_and_q_come_added(tmp_path):
    loads, found = combined(tmp_path, SUMMED)
    assert loads.permanent_kn is None
    assert "loads_least_unknown" in codes(found.not_checked)
    assert dict(found.warnings[-1].values)["names"] == "P1"


@pytest.mark.parametrize(
    ("table", "keys"),
    [(SUMMED, {"gmin_share": 0.6}), ("Pilar;G+Q (kN);G (kN);Vento (kN)\nP1;100;60;-45\nP2;300;200;45", {})],
)
def test_a_least_load_beside_the_sum_shows_the_uplift(tmp_path, table, keys):
    loads, found = combined(tmp_path, table, **keys)
    assert [round(pick(load.n_kn for load in loads.design_loads), 6) for pick in (min, max)] == [-3, 203]
    assert "loads_least_unknown" not in codes(found.not_checked)


def test_a_missing_column_shows_in_the_sum_of_the_wind(tmp_path):
    table = "".join(row for row in clean(WINDY).splitlines(keepends=True) if not row.startswith("P4"))
    assert codes(combined(tmp_path, table)[1].warnings) == ["loads_wind_unbalanced"]


def loads_at(names, places_m):
    rows = [[name, 100 * (at + 1), 5, *place] for at, (name, place) in enumerate(zip(names, places_m, strict=True))]
    return text([["Pilar", "N (kN)", "Mx (kN.m)", "X (m)", "Y (m)"], *rows])


MODELLED_M = [(0, -2), (6, -2), (0, 2), (6, 2)]


@pytest.mark.parametrize(
    ("names", "places_m", "warnings"),
    [
        (["B1", "B02", "S3", "4"], [(None, None)] * 4, ["loads_renamed"]),
        (["B4", "B3", "B2", "B1"], MODELLED_M, ["loads_renamed"]),
        (["A1", "B1", "A2", "B2"], MODELLED_M, ["loads_renamed"]),
        (["P1", "P2", "P3", "P4"], [(x_m + 100, y_m - 7) for x_m, y_m in MODELLED_M], []),
        (["P1", "P2", "P3", "P4"], [*MODELLED_M[:3], (7, 2)], ["loads_positions_differ"]),
    ],
)
def test_joining_by_number_or_by_position(tmp_path, names, places_m, warnings):
    site = site_with(tmp_path, loads_at(names, places_m))
    assert [(each.name, each.heaviest_kn) for each in site.columns] == [(f"P{n}", 100 * n) for n in (1, 2, 3, 4)]
    assert codes(site.warnings) == warnings


def test_a_foundation_of_two_columns_is_not_given_to_one(tmp_path):
    problems = problems_of(tmp_path, loads="Fundação;N (kN)\nB1-2;500")
    assert codes(problems) == ["column_no_load", "column_no_load", "load_no_column"]


def test_a_section_unlike_the_models_is_doubted(tmp_path):
    site = site_of(tmp_path, loads="Pilar;Seção (cm);N (kN)\nP1;50x20;500\nP2;30x50;500")
    assert [dict(each.values)["names"] for each in site.warnings] == ["P2"]


def test_a_table_whose_positions_are_turned_must_say_so(tmp_path):
    table = loads_at(tables.CASES, [(y_m + 9, -x_m) for x_m, y_m in MODELLED_M])
    (problem,) = refused(tmp_path, table)
    assert "loads.turn_deg = 90.0" in problem.text()
    load = site_with(tmp_path, table, "turn_deg = 90").columns[0].loads[0]
    assert (load.mx_knm, load.my_knm) == (0, 5)


def test_a_model_turned_from_the_table_shows_in_the_wind(tmp_path):
    model = [Prism(name, rectangle(4 - y_m, x_m - 3)) for name, (x_m, y_m) in tables.PLACES_M.items()]
    (warning,) = site_of(tmp_path, model=model, loads=clean(WINDY)).warnings
    assert (warning.code, dict(warning.values)["turn_deg"] > 60) == ("loads_wind_askew", True)
    site = site_of(tmp_path, model=model, loads=clean(WINDY), project=tables.project("turn_deg = 90"))
    assert not site.warnings


def test_local_axes_turn_by_the_tables_angles(tmp_path):
    table = "Pilar;N (kN);My (kN.m);Hx (kN);Ângulo\nP1;100;20;10;30"
    (load,) = combined(tmp_path, table, axes="local")[0].loads
    assert (load.mx_knm, load.my_knm, load.hx_kn, load.hy_kn) == pytest.approx((-10, 10 * 3**0.5, 5 * 3**0.5, 5))
    assert combined(tmp_path, table)[0].loads[0].my_knm == 20


def test_reactions_are_reversed_when_declared(tmp_path):
    reactions = clean({case: (action, dict.fromkeys(own, -1)) for case, (action, own) in WINDY.items()})
    assert "loads_no_compression" in codes(refused(tmp_path, reactions))
    site = site_with(tmp_path, reactions, 'components = ["-N", "-Mx", "-My", "-Hx", "-Hy"]')
    assert same_loads(site, site_with(tmp_path, clean(WINDY)))
    keys = 'components = ["N", "Mx", "Mx", "Hx", "Hy"]'
    assert codes(refused(tmp_path, reactions, keys)) == ["loads_bad_components"]


LAYOUTS = [
    tables.tqs(),
    tables.eberick_forces()[:45],
    tables.eberick_loads(),
    tables.eberick_drawing(),
    tables.cypecad(),
    [
        ["Pilar", "Caso", "Ação", "N (kN)", "Seção (cm)", "X (m)", "Y (m)", "Ângulo"],
        ["P1", "A", "G", 9, "20x50", 1, 2, 3],
    ],
]
ODD_CELLS = st.sampled_from(
    [
        None,
        "-",
        0,
        -1e6,
        "nan",
        "1e999",
        "1.234",
        "°",
        "x",
        "(tf)",
        "Total",
        "Legenda",
        "Qx",
        "Fz",
        "Mx máx",
        "Pilar",
        "G+Q",
    ]
) | st.text(max_size=6)


@settings(derandomize=True, deadline=None, max_examples=80)
@given(st.sampled_from(LAYOUTS), st.sampled_from(["\t", ";", "  "]), st.data())
def test_a_damaged_table_ends_in_loads_or_in_a_clear_error(tmp_path_factory, layout, separator, data):
    rows = [list(row) or [None] for row in layout]
    for _ in range(data.draw(st.integers(1, 3))):
        row = data.draw(st.sampled_from(rows))
        at = data.draw(st.integers(0, max(len(row) - 1, 0)))
        row[at : at + data.draw(st.sampled_from([0, 1, 1, 99]))] = data.draw(st.lists(ODD_CELLS, max_size=1))
    keys = {"force_unit": "tf", "axes": "global", "components": ("N", "Mx", "My", "Hx", "Hy")}
    try:
        table, found = read(tmp_path_factory.getbasetemp(), text(rows, separator).encode(errors="replace"), **keys)
        loads = combine(table, Loads(basis="characteristic", **keys), found) if table.sound else {}
    except InputError as error:
        assert codes(error.problems)
    else:
        assert codes([*describe(table), *found.problems, *found.warnings, *found.not_checked])
        assert table.sound or found.problems
        assert all(own.loads and all(math.isfinite(load.n_kn) for load in own.design_loads) for own in loads.values())


def test_one_load_for_each_column_says_what_it_leaves_out(tmp_path):
    site = site_of(tmp_path, loads="Pilar;Carga (tf);b;h\nP1;50;20;50\nP2;80;20;50")
    assert codes(site.not_checked) == ["loads_components_absent", "loads_one_case", "loads_uplift_unknown"]
