"""The founded columns of models built here, whose geometry is known."""

import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Polygon, affinity

from tests.support.project import (
    PROJECT,
    TWO_COLUMNS,
    Prism,
    codes,
    guid_of,
    model_text,
    problems_of,
    rectangle,
    site_of,
)

NO_LOT = PROJECT.split("[lot]")[0]
ONE_LOAD = "column,n_kn\nP1,500\n"
L_SHAPE = [(0, 0), (1, 0), (1, 0.2), (0.2, 0.2), (0.2, 1), (0, 1)]
L_CENTROID_M = (0.2 * 0.5 + 0.16 * 0.1) / 0.36  # a leg of 0.20 m² and one of 0.16 m²


def places(site):
    return [(column.name, column.x_m, column.y_m, column.base_m) for column in site.columns]


@settings(derandomize=True, deadline=None, max_examples=30)
@given(
    st.sampled_from(["IFC2X3", "IFC4", "IFC4X3_ADD2"]),
    st.sampled_from([1.0, 0.01, 0.001, 0.3048]),
    st.floats(0, 360),
    st.sampled_from([(0, 0), (-35.2, 7.7), (833_123.456, 9_876_543.21)]),
)
def test_any_schema_unit_turn_and_origin(tmp_path_factory, schema, unit, degrees, origin):
    shape = affinity.translate(affinity.rotate(Polygon(L_SHAPE), degrees, origin=(0, 0)), *origin)
    outline = list(shape.exterior.coords)[:-1]
    model = model_text([Prism("P1", outline, 2.2), Prism("P1", outline, -0.8)], schema=schema, metres_per_unit=unit)
    (column,) = site_of(tmp_path_factory.mktemp("site"), model=model, loads=ONE_LOAD, project=NO_LOT).columns
    reach, bearing = L_CENTROID_M * math.sqrt(2), math.radians(degrees + 45)
    expected = (origin[0] + reach * math.cos(bearing), origin[1] + reach * math.sin(bearing), -0.8)
    assert (column.x_m, column.y_m, column.base_m) == pytest.approx(expected, abs=1e-5, rel=0)
    assert (column.guid, len(column.outline_m)) == (guid_of(1), 6)
    assert Polygon(column.outline_m).hausdorff_distance(shape) < 1e-5
    assert Polygon(column.outline_m).exterior.is_ccw


def test_stacks_go_by_overlap_not_by_name(tmp_path):
    model = [
        Prism("P7", rectangle(-0.05, 0.1, 0.2, 0.3), 0.35),
        Prism("P1", rectangle(0, 0), 0, 0.11),
        Prism("P2", rectangle(0.2, 0), 0.8),
        Prism("P2", rectangle(0.2, 0), 3.8),
    ]
    site = site_of(tmp_path, model=model)
    assert places(site) == [("P1", 0, 0, 0), ("P2", 0.2, 0, 0.8)]


def test_an_unmarked_stub_takes_the_mark_of_its_column(tmp_path):
    model = [*TWO_COLUMNS, Prism("Arranque", rectangle(0, 0), -0.6, 0.6)]
    assert places(site_of(tmp_path, model=model)) == [("P1", 0, 0, -0.6), ("P2", 6, 0, 0)]


def test_a_column_on_a_beam_is_left_out_unless_the_band_reaches_it(tmp_path):
    model = [TWO_COLUMNS[0], Prism("P2", rectangle(6, 0), 3.0), Prism("P2", rectangle(6, 0), 6.0)]
    assert codes(site_of(tmp_path, model=model, loads=ONE_LOAD).warnings) == ["ifc_columns_high"]
    (problem,) = problems_of(tmp_path, model=model)
    assert "starts at z = 3.00 m, and columns.level_band_m reaches only z = 1.50 m" in problem.text()
    assert places(site_of(tmp_path, model=model, project=PROJECT + "[columns]\nlevel_band_m = 3"))[1] == ("P2", 6, 0, 3)


def test_columns_at_ground_level_beside_a_basement_are_founded(tmp_path):
    site = site_of(tmp_path, model=[Prism("P1", rectangle(0, 0), -3.0), TWO_COLUMNS[1]])
    assert places(site) == [("P1", 0, 0, -3), ("P2", 6, 0, 0)]


def test_excluded_elements_are_as_good_as_absent(tmp_path):
    model = [*TWO_COLUMNS, Prism("Estaca", rectangle(0, 0), -12, 12), Prism("P03", rectangle(9, 0))]
    project = PROJECT + f'[columns]\nexclude = ["{guid_of(2)}", "P3"]'
    assert places(site_of(tmp_path, model=model, project=project)) == [("P1", 0, 0, 0), ("P2", 6, 0, 0)]
    assert codes(problems_of(tmp_path, project=PROJECT + '[columns]\nexclude = ["P3"]')) == ["ifc_exclude_unknown"]


@pytest.mark.parametrize(
    ("extra", "warning"),
    [
        (Prism("Chapa", rectangle(0, 0, 0.6, 0.6), -0.02, 0.02), "ifc_plates"),
        (Prism("Viga", rectangle(3, 2, 4, 0.2), 0, 0.5), "ifc_lying"),
        (Prism("P1", rectangle(0, 0)), "ifc_pieces_joined"),
    ],
)
def test_what_is_no_column_of_its_own(tmp_path, extra, warning):
    site = site_of(tmp_path, model=[*TWO_COLUMNS, extra])
    assert places(site) == [("P1", 0, 0, 0), ("P2", 6, 0, 0)]
    assert codes(site.warnings) == [warning]


def test_a_core_drawn_wall_by_wall_is_one_section(tmp_path):
    model = [Prism("P1", rectangle(0.5, 0.1, 1, 0.2)), Prism("P1", rectangle(0.1, 0.5, 0.2, 1))]
    (column,) = site_of(tmp_path, model=model, loads=ONE_LOAD).columns
    assert set(column.outline_m) == set(L_SHAPE)
    assert (column.x_m, column.y_m) == pytest.approx((L_CENTROID_M, L_CENTROID_M), abs=1e-6)


def test_a_hollow_section_keeps_its_true_centroid(tmp_path):
    model = [Prism("P1", rectangle(0, 0, 2, 2), hole_m=rectangle(0.3, 0, 1, 1))]
    site = site_of(tmp_path, model=model, loads=ONE_LOAD)
    assert places(site) == [("P1", -0.1, 0, 0)]
    assert "fills 75 %" in site.warnings[0].text()


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (Prism("P2", rectangle(0, 0)), ["ifc_same_place"]),
        (Prism("P1", rectangle(6, 0)), ["column_mark_shared", "load_no_column"]),
        (Prism("P2", rectangle(0, 0), 3.0), ["load_column_not_founded"]),
        (Prism("P22", rectangle(6, 0)), ["column_no_load", "load_no_column_near"]),
    ],
)
def test_columns_that_do_not_match_their_loads(tmp_path, second, expected):
    assert codes(problems_of(tmp_path, model=[TWO_COLUMNS[0], second])) == expected


@pytest.mark.parametrize(
    ("where", "more"),
    [
        ("TQS_Padrao.Titulo", ""),
        ("Dados de identidade.Marca", ""),
        ("Escritório.Código", '[columns]\nmark_property = "Escritório.Código"'),
    ],
)
def test_marks_kept_in_properties(tmp_path, where, more):
    model = [Prism("Pilar:20x50", each.outline_m, properties={where: each.name}) for each in TWO_COLUMNS]
    assert places(site_of(tmp_path, model=model, project=PROJECT + more)) == [("P1", 0, 0, 0), ("P2", 6, 0, 0)]


def test_a_mark_property_that_no_column_has(tmp_path):
    assert codes(problems_of(tmp_path, project=PROJECT + '[columns]\nmark_property = "X"')) == ["ifc_no_mark_property"]


def test_unmarked_columns_are_never_matched_by_guesswork(tmp_path):
    model = [Prism("Pilar", each.outline_m) for each in TWO_COLUMNS]
    assert codes(problems_of(tmp_path, model=model)) == ["column_unmarked_no_load"] * 2 + ["load_no_column"] * 2
    by_position = site_of(tmp_path, model=model, loads="column,x_m,y_m,n_kn\nP1,6.02,0,800\nP2,0,0,500")
    assert [(each.name, each.x_m, each.loads[0].n_kn) for each in by_position.columns] == [
        ("P1", 6, 800),
        ("P2", 0, 500),
    ]
    by_guid = site_of(tmp_path, model=model, loads=f"column,n_kn\n{guid_of(1)},800\n{guid_of(0)},500")
    assert [(each.name, each.x_m, each.loads[0].n_kn) for each in by_guid.columns] == [("P1", 0, 500), ("P2", 6, 800)]
    assert codes(by_guid.warnings) == ["columns_numbered"]


def test_positions_that_contradict_the_marks_are_warned_of(tmp_path):
    site = site_of(tmp_path, loads="column,x_m,y_m,n_kn\nP1,6,0,800\nP2,0,0,500")
    assert codes(site.warnings) == ["loads_numbered_otherwise", "loads_positions_differ"]


def test_one_column_under_two_names(tmp_path):
    loads = f"column,n_kn\nP1,500\nP2,800\n{guid_of(0)},90"
    assert codes(problems_of(tmp_path, loads=loads)) == ["column_loaded_twice"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_raw_accents_in_a_model(tmp_path, encoding):
    model = model_text().replace("'P1'", "'Pátio 1'").encode(encoding)
    site = site_of(tmp_path, model=model, loads="column,n_kn\nPátio 1,500\nP2,800")
    assert {column.name for column in site.columns} == {"Pátio 1", "P2"}


@pytest.mark.parametrize("kept", [0.05, 0.5, 0.95, 0.995])
def test_a_truncated_model(tmp_path, kept):
    text = model_text()
    assert codes(problems_of(tmp_path, model=text[: int(kept * len(text))])) == ["ifc_truncated"]


@pytest.mark.parametrize(
    ("pattern", "replacement", "code"),
    [
        ("^ISO-10303-21", "<?xml", "ifc_not_ifc"),
        ("'IFC4'", "'IFC2X_FINAL'", "ifc_schema"),
        ("HEADER;", "HEAD", "ifc_damaged"),
        (r"#\d+=IFCLOCALPLACEMENT.*", "", "ifc_damaged"),
        (r"\.LENGTHUNIT\.", ".AREAUNIT.", "ifc_no_unit"),
        (r"\(5\.9,-0\.25,0\.\)", "$", "ifc_no_body"),
        (r"('P2',\$,\$,#\d+),#\d+", r"\1,#1", "ifc_damaged"),
        ("IFCCOLUMN", "IFCBEAM", "ifc_no_columns"),
        (r"IFCCOLUMN(.*'P2')", r"IFCCOLUMNS\1", "ifc_damaged"),
        (r"#\d+(=IFCCOLUMN.*'P2')", r"#22\1", "ifc_damaged"),
        (r"('P2',\$,\$,#\d+),#\d+", r"\1,$", "ifc_no_body"),
        (r"('P2',\$,\$),#\d+", r"\1,$", "ifc_no_body"),
        (r"\$,\.METRE\.", ".MILLI.,.METRE.", "ifc_none_founded"),
    ],
)
def test_a_model_that_cannot_be_trusted(tmp_path, pattern, replacement, code):
    model = re.sub(pattern, replacement, model_text())
    assert code in codes(problems_of(tmp_path, model=model))


@pytest.mark.parametrize("broken", ["#900=IFCCARTESIANPOINT((0.,0.);", "#900=IFCCARTESIANPOINT((0.,'0.));"])
def test_an_unclosed_line_does_not_swallow_the_columns_after_it(tmp_path, broken):
    lines = model_text().splitlines()
    at = next(number for number, line in enumerate(lines, 1) if "IFCCOLUMN" in line)
    (problem,) = problems_of(tmp_path, model="\n".join([*lines[:at], broken, *lines[at:]]))
    assert f"cannot be parsed after line {at + 1})" in problem.text("en")


def test_a_class_that_the_schema_lacks_is_only_a_warning(tmp_path):
    site = site_of(tmp_path, model=model_text().replace("DATA;", "DATA;\n#900=IFCNOVELTY($);"))
    assert (len(site.columns), codes(site.warnings)) == (2, ["ifc_incomplete"])


def test_a_reference_lost_outside_the_columns_is_only_a_warning(tmp_path):
    model = model_text().replace("ENDSEC;\nEND", "#900=IFCPOLYLINE((#901,#902));\nENDSEC;\nEND")
    assert codes(site_of(tmp_path, model=model).warnings) == ["ifc_incomplete"]
