"""Each vendor's layout gives what our own clean table gives, or says what it lacks."""

import unicodedata
from pathlib import Path

import pytest

from bim_fundacoes.read.loads.combined import combine
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.summary import describe
from tests.support import load_tables as tables
from tests.support.load_tables import TF, WINDS, clean, read, refused, same_loads, site_with, text, values, workbook
from tests.support.project import codes

IN_TF = 'force_unit = "tf"'
WIND_CASES = {code: ("W", {code: 1}) for code in WINDS}
PARTS = {"G1": ("G", {"G1": 1}), "G2": ("G", {"G2": 1}), "Q": ("Q", {"Q": 1})}
OURS = 'components = ["N", "Mx", "My", "Hx", "Hy"]'


def public(name):
    path = Path(__file__).parents[3] / "shared" / "loads" / name
    if not path.exists():
        pytest.skip("the public load tables are not in ../shared")
    return path.read_bytes()


def test_a_real_tqs_file(tmp_path):
    table, found = read(tmp_path, public("tqs_four_winds.TXT"), force_unit="tf")
    assert (table.layout, table.kind, len(table.entries)) == ("tqs", "single_cases", 110)
    assert list(table.actions.values()) == ["G+Q", "removable", "W", "W", "W", "W"]
    assert table.totals_kn()[table.cases[0]] == pytest.approx(22_283.51 * TF)
    assert "22283.51 tf" in " ".join(each.text() for each in describe(table))
    first = combine(table, Loads(basis="characteristic"), found)["P2A"]
    assert max(load.n_kn for load in first.loads) == pytest.approx((759.04 + 4.33 + 103.10) * TF)
    assert min(load.n_kn for load in first.design_loads) == pytest.approx((759.04 - 1.4 * 103.10) * TF)
    assert min(load.mx_knm for load in first.design_loads) == pytest.approx((2.87 - 1.4 * (50.57 + 35.76)) * TF)
    assert not found.problems
    assert codes(found.warnings) == ["loads_actions_by_name", "loads_uplift_at_risk"]


@pytest.mark.parametrize("keys", [{}, {"force_unit": "tf"}])
def test_a_real_tqs_file_with_no_gravity_fz(tmp_path, keys):
    table, found = read(tmp_path, public("tqs_no_gravity_fz.TXT"), **keys)
    assert not table.sound
    assert codes(found.problems) == ["loads_case_no_n", *([] if keys else ["loads_no_unit"])]
    assert '"Todas permanentes e acidentais dos pavimentos" has no Fz' in found.problems[0].text()


@pytest.mark.parametrize(
    "saved",
    [
        lambda rows: text(rows).encode("cp1252"),
        lambda rows: text(rows, ";").encode("utf-16"),
        lambda rows: text([["Planta de cargas"], [], *rows, ["Total", 260]], ",", "."),
        lambda rows: workbook(rows),
        lambda rows: workbook([[None if cell == "-" else cell for cell in row] for row in rows], ["A1:A2", "B1:D1"]),
    ],
)
def test_tqs(tmp_path, saved):
    rows = [row.split(",") for row in clean({"GQ": ("G+Q", {"G1": 1, "G2": 1, "Q": 1}), **WIND_CASES}).splitlines()]
    expected = site_with(tmp_path, text([[*row[:6], "0", "0"] if row[1] == "GQ" else row for row in rows], ","))
    site = site_with(tmp_path, saved(tables.tqs()), IN_TF)
    assert same_loads(site, expected)
    assert [load.case for load in site.columns[0].loads] == ["GQ", "GQ+W1", "GQ+W2", "GQ+W3", "GQ+W4"]
    assert {"loads_least_unknown", "loads_case_components_absent"} <= {*codes(site.not_checked)}


def test_tqs_has_no_units(tmp_path):
    assert codes(refused(tmp_path, text(tables.tqs()))) == ["loads_no_unit"]
    table, _ = read(tmp_path, text(tables.tqs()), force_unit="tf", moment_unit="kgf.m")
    load = table.entries[0].cases["Vento (1) 0°"]
    assert (load.hx_kn, load.my_knm) == pytest.approx((1.5 * TF, 0.003 * TF))


def test_an_unfamiliar_case_is_never_dropped(tmp_path):
    table = text(tables.tqs()).replace("Vento (4) 270°", "Sismo")
    (problem,) = refused(tmp_path, table, IN_TF)
    assert 'actions = { "Sismo" = "Q" }' in problem.text()
    site = site_with(tmp_path, table, IN_TF + '\nactions = { sismo = "ignore" }')
    assert "loads_cases_ignored" in codes(site.not_checked)
    assert codes(refused(tmp_path, table, IN_TF + '\nactions = { Sisno = "W" }')) == ["loads_case_unknown"]


EXTREMES = [
    ["Elem", "FZ MAX-ELU2-Verificações", *"-----", "FZ MIN-ELU2-Verificações", *"-----"],
    ["", *["Fz", "Fx", "Fy", "Mx", "My", "Mz"] * 2],
    ["", *["tf", "tf", "tf", "tfm", "tfm", "tfm"] * 2],
    *([name, 70, 1.4, 0, 0, 2.8, 0.1, 35, 0, 0.7, -1.4, 0, 0] for name in tables.CASES),
]


def test_tqs_extremes_in_design_values(tmp_path):
    table, found = read(tmp_path, text(EXTREMES))
    assert (table.kind, table.basis) == ("extremes", "design")
    assert "loads_torsion" in codes(found.not_checked)
    loads = combine(table, Loads(basis="design"), found)["P1"].loads
    assert [(each.n_kn / TF, each.my_knm / TF) for each in loads] == [pytest.approx((50, 2)), pytest.approx((25, 0))]
    assert codes(site_with(tmp_path, text(EXTREMES)).warnings) == ["loads_seem_design", "loads_extremes"]


def shifted(rows):
    return [[None, *row] for row in rows]


@pytest.mark.parametrize(
    "saved",
    [workbook, lambda rows: workbook(shifted(rows), ["B6:H6"]), lambda rows: text(rows, ";").encode("cp1252")],
)
def test_eberick_forces(tmp_path, saved):
    leaning = {code: ("W", {code: 1, f"D{code[1]}": 1}) for code in WINDS}
    expected = site_with(tmp_path, clean(PARTS | leaning), 'use = "residential"')
    assert same_loads(site_with(tmp_path, saved(tables.eberick_forces(sums={})), 'use = "residential"'), expected)
    site = site_with(tmp_path, saved(tables.eberick_forces()), 'use = "residential"')
    assert codes(site.warnings) == ["loads_actions_by_name", "loads_axes_by_wind", "loads_renamed"]
    assert values(site.columns[3].loads) > values(expected.columns[3].loads)
    service, design = (
        {load.case: load for load in each} for each in (site.columns[3].loads, site.columns[3].design_loads)
    )
    assert service["G1+G2+V4+0.56D4"].n_kn == pytest.approx((60 - 8 - 1.12) * TF)
    assert (service["G1+G2+V4+0.56D4"].wind, service["G1+G2+0.5Q+0.6V1+D1"].wind) == ("main", "secondary")
    assert design["G1+G2+1.4V4+0.784D4"].n_kn == pytest.approx((60 - 1.4 * 9.12) * TF)


def test_a_note_under_a_title_loses_no_foundation(tmp_path):
    rows = tables.eberick_forces()
    rows.insert(6, ["Pilar", "de divisa"])
    table, _ = read(tmp_path, unicodedata.normalize("NFD", text(rows)))
    assert ([entry.name for entry in table.entries], codes(table.skipped)) == (
        ["B1", "B2", "B3", "B4"],
        ["table_rows_skipped"],
    )


def test_a_combination_that_is_not_the_sum_it_names_is_kept(tmp_path):
    rows = tables.eberick_forces(sums={"G1+G2": {"G1": 2}})
    first = site_with(tmp_path, workbook(rows)).columns[0]
    assert [load.n_kn / TF for load in first.loads if load.case in ("G1+G2", "[G1+G2]")] == pytest.approx([50, 60])


def test_a_combination_that_one_foundation_lacks_is_rebuilt(tmp_path):
    rows = tables.eberick_forces()
    whole = site_with(tmp_path, workbook(rows))
    rows.remove(next(row for row in rows if row[:1] == ["G1+G2+V4+0.56D4"]))
    assert same_loads(site_with(tmp_path, workbook(rows)), whole)


@pytest.mark.parametrize(
    ("convert", "components"),
    [
        (lambda n, mx, my, hx, hy: (n, my, -mx, hx, hy), '["N", "-My", "Mx", "Hx", "Hy"]'),
        (lambda n, mx, my, hx, hy: (n, -mx, my, hx, hy), '["N", "-Mx", "My", "Hx", "Hy"]'),
        (lambda n, mx, my, hx, hy: (n, -mx, -my, -hx, -hy), '["N", "-Mx", "-My", "-Hx", "-Hy"]'),
        (lambda n, mx, my, hx, hy: (n, my, mx, -hx, hy), None),
    ],
)
def test_the_winds_reveal_another_convention(tmp_path, convert, components):
    expected = site_with(tmp_path, workbook(tables.eberick_forces()))
    table = workbook(tables.eberick_forces(lambda column, own: convert(*own)))
    problems = refused(tmp_path, table)
    if components:
        assert f"loads.components = {components}" in problems[0].text()
    keys = f"components = {components or ['N', 'My', 'Mx', '-Hx', 'Hy']}"
    assert same_loads(site_with(tmp_path, table, keys), expected)


def test_a_column_in_its_own_axes_shows_in_the_wind(tmp_path):
    expected = site_with(tmp_path, workbook(tables.eberick_forces()))
    rows = tables.eberick_forces(lambda column, v: (v[0], v[2], -v[1], v[4], -v[3]) if column == "P3" else v)
    (problem,) = refused(tmp_path, workbook(rows))
    assert (problem.code, dict(problem.values)["names"]) == ("loads_axes_askew", "B3")
    assert same_loads(site_with(tmp_path, workbook(rows), "angles_deg = { B3 = 90 }"), expected)
    assert "loads_shears_askew" in codes(site_with(tmp_path, workbook(rows), "angles_deg = { B3 = -90 }").warnings)


def test_with_no_wind_the_axes_must_be_declared(tmp_path):
    table = workbook(tables.eberick_forces(cases={"G1": "Peso próprio", "G2": "Adicional"}, sums={}))
    assert read(tmp_path, table)[0].sound
    assert codes(refused(tmp_path, table)) == ["loads_convention_unknown", "loads_axes_unknown"]
    assert site_with(tmp_path, table, OURS + '\naxes = "global"').columns[0].loads[0].n_kn == pytest.approx(50 * TF)


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("Acidental (Q);10,00", "Acidental (Q);", "loads_value_blank"),
        ("Fundação B3\r\n", "", "loads_row_twice"),
        ("Fundação B1\r\n", "", "loads_block_untitled"),
        ("Legenda", "Fundação B5\r\nLegenda", "loads_blocks_empty"),
        ('B2\r\nCombinação;"N\n(tf)', 'B2\r\nCombinação;"N\n(kN)', "loads_blocks_differ"),
        ("Acidental (Q);10,00;250,00;250,00;0,00;0,00;0,60\r\n", "", "loads_case_missing"),
    ],
)
def test_a_damaged_eberick_report(tmp_path, old, new, code):
    assert code in codes(refused(tmp_path, text(tables.eberick_forces(), ";").replace(old, new, 1)))


@pytest.mark.parametrize("saved", [lambda rows: workbook(rows, ["A2:A3", "B2:B3", "J2:K2"]), text])
def test_eberick_loads(tmp_path, saved):
    table, _ = read(tmp_path, saved(tables.eberick_loads()))
    assert (table.layout, table.kind) == ("eberick_loads", "single_cases")
    only_n = text([row.split(",")[:4] for row in clean(PARTS | WIND_CASES).splitlines()], ",")
    site, expected = site_with(tmp_path, saved(tables.eberick_loads())), site_with(tmp_path, only_n)
    assert values(site.columns[0].loads) - values(expected.columns[0].loads) == {
        (round(66 * TF, 4), 0, 0, 0, 0, 1, "secondary")
    }
    assert min(load.n_kn for load in site.columns[0].design_loads) == pytest.approx((50 - 1.4 * 8) * TF)


@pytest.mark.parametrize("saved", [lambda rows: workbook(rows, ["A1:A2", "E1:E2", "G1:H1", "I1:J1"]), text])
def test_eberick_drawing_is_an_envelope(tmp_path, saved):
    content = saved(tables.eberick_drawing())
    table, _ = read(tmp_path, content)
    assert (table.layout, table.kind, table.entries[1].position_m) == ("eberick_drawing", "envelope", (6, -2))
    assert codes(refused(tmp_path, content)) == ["loads_convention_unknown", "loads_axes_unknown"]
    site = site_with(tmp_path, content, OURS + '\naxes = "global"')
    assert codes(site.warnings) == ["loads_envelope"]
    assert {tuple(round(value / TF, 3) for value in each[:5]) for each in values(site.columns[1].loads)} == {
        (n, mx, my, hx, hy)
        for n in (76, 40.5)
        for mx in (2, -2)
        for my in (3, -3)
        for hx in (1.5, -1.5)
        for hy in (2, -2)
    }
    turned = site_with(tmp_path, content, OURS + "\nangles_deg = { P2 = 90 }").columns[1].loads[0]
    assert (turned.mx_knm, turned.my_knm) == pytest.approx((3 * TF, 2 * TF))


@pytest.mark.parametrize(
    "saved",
    [
        lambda rows: text(rows, "\t", "."),
        lambda rows: text(rows, ";", ","),
        lambda rows: text(rows, ",", "."),
        lambda rows: text(rows, "   ", "."),
        lambda rows: text([[cell for cell in row if cell is not None] for row in rows], " ", "."),
        lambda rows: text([[cell for cell in row if cell is not None] for row in rows], " ", ","),
        lambda rows: text([*rows[:22], ["Página 2"], *rows[9:11], *rows[22:]], "\t", "."),
        workbook,
    ],
)
def test_cypecad(tmp_path, saved):
    expected = site_with(tmp_path, clean(PARTS | WIND_CASES), 'use = "commercial"')
    site = site_with(tmp_path, saved(tables.cypecad((0, 90, 180, 270))), 'use = "commercial"')
    assert same_loads(site, expected)
    assert {*codes(site.warnings)} - {"table_rows_skipped"} == {"loads_actions_by_name"}


def test_cypecad_without_its_angles(tmp_path):
    expected = site_with(tmp_path, clean(PARTS | WIND_CASES))
    assert same_loads(site_with(tmp_path, text(tables.cypecad(geometry=False))), expected)
    turned = text(tables.cypecad((0, 90, 0, 0), geometry=False))
    assert codes(refused(tmp_path, turned)) == ["loads_axes_askew"]
    assert same_loads(site_with(tmp_path, turned, "angles_deg = { p02 = 90 }"), expected)
    assert codes(refused(tmp_path, text(tables.cypecad(geometry=False, winds=False)))) == ["loads_axes_unknown"]


@pytest.mark.parametrize(
    "header",
    [
        "Soporte;Planta;Hipótesis;N (kN);Mx (kN·m);My (kN·m);Qx (kN);Qy (kN);T (kN·m)",
        "Soporte;Hipótesis" + ";N (kN);Mx (kN·m);My (kN·m);Qx (kN);Qy (kN);T (kN·m)" * 2,
        "Pilar;Naturaleza;N (kN);Mxx (kN·m);Myy (kN·m);Qx (kN);Qy (kN)",
    ],
)
def test_cypecads_other_tables_are_refused(tmp_path, header):
    table = f"{header}\nP1;Peso propio" + ";1.5" * (header.count(";") - 1)
    assert codes(refused(tmp_path, table)) == ["loads_cypecad_other_table"]


def test_a_cypecad_row_that_lacks_a_number(tmp_path):
    rows = tables.cypecad()
    rows[12].pop()
    for separator in ("\t", " "):
        assert codes(refused(tmp_path, text(rows, separator, "."))) == ["loads_cypecad_row"]
