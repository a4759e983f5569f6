"""`bim-fundacoes inspect`."""

import json
import re
import zipfile

import ezdxf
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.analysis import Model
from tests.support.command import invoke, run
from tests.support.exported import PUBLIC, needs_public_models
from tests.support.project import LOADS, SPT, Prism, guid_of, model_text, rectangle

CORNERS = [[0, 0], [20, 0], [20, 35], [0, 35]]
STACKS = [Prism("P1", rectangle(1, 2)), Prism("P1", rectangle(1, 2), base_m=3), Prism("P2", rectangle(5, 2), base_m=3)]


def inspected(path, *options):
    done = invoke("inspect", path, "--json", *options)
    assert done.exit_code == 0, done.stderr
    return json.loads(done.stdout)


def refusal(*arguments):
    done = invoke("inspect", *arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    return re.findall(r"\[(\w+)\]$", done.stderr, re.MULTILINE)


def saved(folder, text, name="input.dat", encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


@needs_public_models
@pytest.mark.parametrize("truth", sorted(PUBLIC.glob("*.truth.json")), ids=lambda path: path.stem)
def test_the_columns_of_the_small_public_files_are_within_a_millimetre(truth):
    """The large ones go through the same listing in tests/read/test_read_exports.py."""
    expected = json.loads(truth.read_text(encoding="utf-8"))
    if (file := truth.with_name(expected["file"])).stat().st_size > 200_000:
        pytest.skip("large: its listing is tested with the reader")
    seen = inspected(file)
    assert seen["kind"] == "model"
    assert {each["guid"]: [each["x_m"], each["y_m"], each["base_m"]] for each in seen["columns"]} == {
        each["global_id"]: pytest.approx([each["x_m"], each["y_m"], each["z_bottom_m"]], abs=0.001)
        for each in expected["columns"]
    }


@needs_public_models
def test_the_portals_reactions_are_compression_in_a_process_of_its_own():
    done = run("inspect", PUBLIC / "bsi_portal_reactions.ifc", "--json", encoding="ascii")
    seen = json.loads(done.stdout)
    assert (done.returncode, seen["kind"], seen["columns"], len(seen["supports"])) == (0, "model", [], 2)
    assert [(each["column"], round(each["n_kn"], 3), round(each["my_knm"], 2)) for each in seen["loads"]] == [
        ("Point Connection #1", 10.135, -7.54),
        ("Point Connection #3", 32.568, 4.90),
    ]


@needs_public_models
def test_a_tqs_table_needs_its_unit_and_its_vertical_force():
    file = PUBLIC.parent / "loads" / "tqs_four_winds.TXT"
    loads = inspected(file, "--force-unit", "tf")["loads"]
    gravity = [each["n_kn"] / 9.80665 for each in loads if each["case"].startswith("Todas")]
    assert (len(gravity), gravity[0], sum(gravity)) == pytest.approx((110, 759.04, 22283.51), abs=1e-4)
    assert refusal(file) == ["loads_no_unit"]
    assert refusal(file.with_name("tqs_no_gravity_fz.TXT"), "--force-unit", "TF") == ["loads_case_no_n"]


def test_a_model_lists_every_column_with_the_reason_for_those_left_out(tmp_path):
    file = saved(tmp_path, model_text(STACKS), encoding="utf-16")
    first, upper, high = inspected(file)["columns"]
    assert {key: first[key] for key in ("guid", "name", "x_m", "y_m", "base_m", "founded", "reason")} == {
        **{"guid": guid_of(0), "name": "P1", "x_m": 1, "y_m": 2, "base_m": 0},
        **{"founded": True, "reason": None},
    }
    assert sorted(first["outline_m"]) == [[0.9, 1.75], [0.9, 2.25], [1.1, 1.75], [1.1, 2.25]]
    assert [(e["founded"], e["reason_code"]) for e in (upper, high)] == [
        (False, "column_why_stacked"),
        (False, "column_why_high"),
    ]
    text = invoke("inspect", file, lang="pt").stdout
    assert re.search(r"P1 +1,000 +2,000 +0,000 +20 x 50", text)
    assert "Elementos IfcColumn: 3" in text and f"P2 [{guid_of(2)}]: {high['reason_pt']}" in text


def test_a_models_loads_are_all_shown_with_what_a_design_would_ask(tmp_path):
    model = Model(force="none")
    nodes = [model.node(name, (x_m, 0, 0)) for name, x_m in (("A", 0), ("B", 6), ("C", 9))]
    for case in ("One", "Two"):
        model.results(model.case(case), *((node, 10) for node in nodes))
    file = saved(tmp_path, model.text())
    seen = inspected(file)
    assert (len(seen["columns"]), seen["loads"], seen["to_settle"][0]["code"]) == (2, [], "reactions_no_unit")
    seen = inspected(file, "--force-unit", "tf")
    assert [(each["column"], each["n_kn"]) for each in seen["loads"][::2]] == [(e, 98.0665) for e in ("P1", "P2", "C")]
    assert [each["code"] for each in seen["to_settle"]] == ["reactions_groups_unknown", "reaction_no_column"]


def test_reactions_that_cannot_be_read_are_an_error_where_there_is_nothing_else(tmp_path):
    model = Model(prisms=())
    model.member(node := model.node("A", (0, 0, 0)), sides_m=(0.2, 0.4))
    model.results(None, (node, 10), axes="LOCAL_COORDS")
    assert refusal(saved(tmp_path, model.text())) == ["reactions_local"]


def test_loads_and_logs_have_the_agreed_keys(tmp_path):
    (row,) = inspected(saved(tmp_path, "Pilar;Caso;Carga (tf);My (kgf.m)\nP1;Ação;10,5;1000"))["loads"]
    forces = {"n_kn": 102.969825, "mx_knm": 0, "my_knm": 9.80665, "hx_kn": 0, "hy_kn": 0}
    assert row == {"column": "P1", "case": "Ação", **forces}
    reading = inspected(saved(tmp_path, SPT))["readings"][0]
    assert [reading[key] for key in ("borehole", "depth_m", "n_spt", "description")] == ["SP1", 1, 7, "Areia siltosa"]


@pytest.mark.parametrize("lang", ["en", "pt"])
@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (LOADS, "loads"),
        ("Pilar;X (m);Y (m);N (kN)\nP1;0;0;100\nP2;20;0;100\nP3;20;35;100", "loads"),
        ("Pilar;E (m);N (m);Carga (tf)\nP1;0;0;100\nP2;20;0;100\nP3;20;35;100", None),
        (SPT, "spt"),
        ("Nome;E (m);N (m)\n" + "".join(f"M{k};{x};{y}\n" for k, (x, y) in enumerate(CORNERS)), "lot"),
        ("Azimute;Distância (m)\n90°;20\n0°;35\n270°;20\n180°;35", "lot"),
    ],
)
def test_the_kind_is_told_by_the_content(tmp_path, text, kind, lang):
    file = saved(tmp_path, text, "model.ifc" if kind == "loads" else "loads.csv", "cp1252")
    done = invoke("inspect", file, lang=lang)
    assert done.exit_code == (0 if kind else 2)
    if kind:
        seen = inspected(file)
        assert (seen["kind"], seen.get("boundary_m", CORNERS)) == (kind, CORNERS)
        assert done.stdout.startswith(file.name)


def test_archives_and_drawings_are_told_apart_whatever_their_names(tmp_path):
    with zipfile.ZipFile(tmp_path / "a", "w") as archive:
        archive.writestr("model.ifc", model_text())
    book = openpyxl.Workbook()
    for row in (("Pilar", "Carga (tf)"), ("P1", 12.345)):
        book.active.append(row)
    book.save(tmp_path / "b")
    drawing = ezdxf.new(units=6)
    drawing.modelspace().add_lwpolyline(CORNERS, close=True)
    drawing.saveas(tmp_path / "c")
    seen = [inspected(tmp_path / name) for name in "abc"]
    assert [each["kind"] for each in seen] == ["model", "loads", "lot"]
    assert sorted(seen[2]["boundary_m"]) == sorted(CORNERS)


@pytest.mark.parametrize(
    ("name", "text", "code"),
    [
        ("a.csv", "", "file_empty"),
        ("a.csv", "Fruta;Preço\nCaju;3", "inspect_unknown"),
        ("a.csv", "column,n_kn,x_m,y_m\nP1,,0,0\nP2,,9,0\nP3,,9,9", "loads_unfilled"),
        ("a.csv", "borehole,depth_m,n_spt,soil\n", "table_no_rows"),
        ("a.ifc", "hello", "ifc_not_ifc"),
        ("a.txt", model_text()[:900], "ifc_truncated"),
        ("project.toml", "format = 1", "inspect_project"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_input_ends_with_status_2(tmp_path, name, text, code):
    assert refusal(saved(tmp_path, text, name), "--json") == [code]


def test_a_missing_file_and_an_unknown_unit_are_named(tmp_path):
    assert refusal(tmp_path / "absent.csv") == ["file_missing"]
    assert refusal(saved(tmp_path, LOADS), "--force-unit", "lbf") == ["inspect_bad_unit"]


WORDS = [
    "Pilar",
    "Carga (tf)",
    "Furo",
    "Prof. (m)",
    "N",
    "Solo",
    "E",
    "Azimute",
    "P1",
    "1",
    "2,5",
    "1e999",
    "argila",
    '"',
    "GROUP",
    "SECTION",
    "0",
    "",
    "PK",
]


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(st.lists(st.lists(st.sampled_from(WORDS), max_size=5), max_size=5))
def test_any_table_is_shown_or_refused(tmp_path_factory, rows):
    file = saved(tmp_path_factory.mktemp("any"), "\n".join(map(";".join, rows)))
    assert invoke("inspect", file).exit_code in (0, 2)
