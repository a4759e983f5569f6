"""Models as they arrive: zipped, damaged, laid out as each exporter does, with columns on beams and on footings."""

import io
import re
import zipfile

import ifcopenshell
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Polygon

from bim_fundacoes.elements.seat import is_thin
from bim_fundacoes.model.messages import InputError
from bim_fundacoes.read import limits
from bim_fundacoes.write.ifc.source import open_source
from tests.support.exported import add_conversion, add_set, add_site, listing_of, model_of
from tests.support.project import TWO_COLUMNS, Prism, codes, guid_of, model_text, problems_of, rectangle

TEXT = model_text()


def outcomes(model):
    return [(each.name, each.reason and each.reason.code.removeprefix("column_why_")) for each in model.listing]


def founded(model):
    return [(each.mark, each.x_m, each.y_m, each.base_m) for each in model.founded]


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


ZIPPED = zipped({"a.ifc": TEXT})


@pytest.mark.parametrize(
    "content",
    [
        ZIPPED,
        zipped({"Fundação/A.IFC": TEXT.encode("utf-8-sig"), "__MACOSX/Fundação/._A.IFC": "x", "brick.png": "x"}),
        TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
        TEXT.encode("utf-16"),
    ],
    ids=["zip", "zipped folder", "bom", "utf-16"],
)
def test_the_reader_and_the_writer_see_the_plain_model(tmp_path, content):
    assert listing_of(tmp_path, content)[0].listing[1].x_m == 6
    assert open_source(tmp_path / "model.ifc").to_string() == TEXT


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (zipped({"a.ifcxml": "<xml/>"}), "ifc_zip_empty"),
        (zipped({}), "ifc_zip_empty"),
        (zipped({"a.ifc": TEXT, "b.ifc": TEXT}), "ifc_zip_several"),
        (zipped({"a.ifc": TEXT[:-40]}), "ifc_truncated"),
        (ZIPPED[:-40], "ifc_zip_damaged"),
        (ZIPPED[:200] + b"\0" * 9 + ZIPPED[209:], "ifc_zip_damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_zip_that_is_not_one_whole_model(tmp_path, content, code):
    assert codes(problems_of(tmp_path, model=content)) == [code]


def test_the_size_limit_holds_before_and_after_unzipping(tmp_path, monkeypatch):
    assert limits.MODEL_BYTES > 500e6
    monkeypatch.setattr(limits, "MODEL_BYTES", len(TEXT) - 1)
    assert codes(problems_of(tmp_path, model=TEXT)) == ["file_too_large"]
    assert codes(problems_of(tmp_path, model=ZIPPED)) == ["file_too_large_unzipped"]


def test_a_model_laid_out_as_eberick_is_described_to(tmp_path):
    """In cm, with no Body; a name repeats on every storey, and each column starts on its own footing."""
    prisms = [Prism("P1", rectangle(0, 0), 0), Prism("P2", rectangle(6, 0), 1.8), Prism("P3", rectangle(3, 0), 0)]
    prisms += [Prism("P1", rectangle(0, 0), -1.2, 1.2), Prism("P2", rectangle(6, 0), -0.8, 2.6)]
    prisms += [Prism("IfcBeam", rectangle(3, 0, 6, 0.14), -0.4, 0.4), Prism("P4", rectangle(12, 0), 3.5)]
    prisms += [Prism("IfcFooting", rectangle(x, 0, 1, 1), z - 0.5, 0.5) for x, z in ((0, -1.2), (6, -0.8), (12, 3.5))]
    model = model_of(prisms, metres_per_unit=0.01)
    for shape in model.by_type("IfcShapeRepresentation"):
        shape.RepresentationIdentifier, shape.RepresentationType = None, "SolidModel"
    for column in model.by_type("IfcColumn"):
        add_set(model, column, "AltoQi_Eberick_Elemento", Elemento="Pilar", Seção_b=20.0, Seção_h=50.0)
    read, found = listing_of(tmp_path, model)
    assert founded(read) == [("P1", 0, 0, -1.2), ("P2", 6, 0, -0.8), ("P4", 12, 0, 3.5)]
    assert outcomes(read)[:3] == [("P1", "stacked"), ("P2", "stacked"), ("P3", "on_beam")]
    assert codes(found.warnings) == ["ifc_has_foundations", "ifc_on_beams"]


def test_a_model_laid_out_as_tqs_is_described_to(tmp_path):
    """IFC2X3 in cm. The sides given for a polygon mean nothing."""
    core = [(0, 0), (2, 0), (2, 2), (1.8, 2), (1.8, 0.2), (0.2, 0.2), (0.2, 2), (0, 2)]
    model = model_of([Prism("Pilar", core, z) for z in (3, 0, -3)], schema="IFC2X3", metres_per_unit=0.01)
    for column in model.by_type("IfcColumn"):
        add_set(model, column, "TQS_Padrao", Titulo="P11", Numero=11.0, Tipo="Pilares")
        add_set(model, column, "TQS_Geometria", Secao="P", Dimensao_b1=30.0, Dimensao_h1=30.0)
    read, _ = listing_of(tmp_path, model)
    assert founded(read) == [("P11", 1, pytest.approx((0.4 * 0.1 + 0.72 * 1.1) / 1.12, abs=1e-6), -3)]
    assert set(read.founded[0].outline_m) == set(core)


@pytest.mark.parametrize(
    ("name", "tag", "marca", "rules", "mark"),
    [
        ("KOLOM", "C12", "", {}, "C12"),
        ("P3", "", "Gerdau", {}, "P3"),
        ("Pilar:20x50:4667", "4667", "PA", {}, "PA"),
        ("W200", "", "12", {}, "12"),
        ("W200", "M/907", "P9", {"mark_property": "Tag"}, "M/907"),
    ],
)
def test_where_the_mark_is_taken_from(tmp_path, name, tag, marca, rules, mark):
    model = model_of([Prism(name, rectangle(0, 0), properties={"Dados de identidade.Marca": marca})])
    model.by_type("IfcColumn")[0].Tag = tag
    assert listing_of(tmp_path, model, **rules)[0].listing[0].name == mark


BASEMENT = [Prism(f"P{n}", rectangle(x, y), -3, 6) for n, (x, y) in enumerate([(0, 0), (8, 0), (8, 8), (0, 8)], 1)]
SLAB = Prism("IfcSlab", rectangle(8, 4, 20, 10), -0.2, 0.2)


@pytest.mark.parametrize(
    ("x_m", "under", "reason"),
    [
        (4, [SLAB], "on_beam"),
        (4, [Prism("IfcBeam", rectangle(4, 4, 3, 0.3), -0.6, 0.6)], "on_beam"),
        (12, [SLAB], None),
        (4, [], None),
        (4, [SLAB, Prism("IfcFooting", rectangle(4, 4, 1, 1), -0.6, 0.6)], None),
    ],
    ids=["slab over the basement", "secondary beam", "slab on the ground", "nothing drawn", "its own footing"],
)
def test_a_column_that_starts_at_ground_level_near_a_basement(tmp_path, x_m, under, reason):
    model = model_of([*BASEMENT, Prism("P5", rectangle(x_m, 4)), *under])
    assert outcomes(listing_of(tmp_path, model, 0.0)[0])[-1] == ("P5", reason)
    assert len(listing_of(tmp_path, model, 0.0, include=("p05",))[0].founded) == 5


def test_a_ground_beam_or_slab_that_meets_a_shallow_column_does_not_carry_it(tmp_path):
    deep = [Prism(each.name, each.outline_m, -1.2) for each in BASEMENT]
    beam = Prism("IfcBeam", rectangle(2, 4, 4, 0.2), -0.4, 0.4)
    assert len(listing_of(tmp_path, model_of([*deep, Prism("P5", rectangle(4, 4)), beam, SLAB]), 0.0)[0].founded) == 5


def test_included_columns_are_founded_whatever_their_level_and_shape(tmp_path):
    odd = [Prism("P3", rectangle(9, 0), 4), Prism("P3", rectangle(9, 0), 7)]
    odd += [Prism("P4", rectangle(12, 0), 0, 0.2), Prism("Chapa", rectangle(15, 0, 0.02))]
    model = model_of([*TWO_COLUMNS, *odd])
    assert [why for _, why in outcomes(listing_of(tmp_path, model)[0])[2:]] == ["high", "stacked", "shape", "shape"]
    read, found = listing_of(tmp_path, model, include=("P3", "P4", guid_of(5)))
    assert founded(read)[2:] == [("P3", 9, 0, 4), ("P4", 12, 0, 0), ("Chapa", 15, 0, 0)]
    assert found.problems + found.warnings == []


@pytest.mark.parametrize(
    ("rules", "code"),
    [
        ({"include": ("P9",)}, "ifc_include_unknown"),
        ({"include": ("P1",), "exclude": (guid_of(0),)}, "ifc_included_and_excluded"),
        ({"include": ("P3",)}, "ifc_included_stacked"),
    ],
)
def test_what_cannot_be_included(tmp_path, rules, code):
    model = model_of([*TWO_COLUMNS, Prism("P3", rectangle(6, 0), 3)])
    assert codes(listing_of(tmp_path, model, **rules)[1].problems) == [code]


def test_the_listing_has_every_column_even_when_none_is_founded(tmp_path):
    model = model_of([*TWO_COLUMNS, TWO_COLUMNS[0]])
    assert outcomes(listing_of(tmp_path, model)[0]) == [("P1", None), ("P2", None), ("P1", "part")]
    model.by_type("IfcColumn")[1].Representation = None
    read, _ = listing_of(tmp_path, model, exclude=("P1",))
    assert outcomes(read) == [("P1", "excluded"), ("P2", "no_body"), ("P1", "excluded")]
    assert [each.x_m for each in read.listing] == [0, None, 0]


def test_centimetres_declared_as_metres(tmp_path):
    text = model_text(metres_per_unit=0.01).replace(".CENTI.", "$")
    assert "ifc_absurd" in codes(problems_of(tmp_path, model=text))


def test_a_steel_tube_is_not_taken_for_solid_concrete(tmp_path):
    tube = Prism("P1", rectangle(2, 1, 0.3, 0.3), hole_m=rectangle(2, 1, 0.28, 0.28))
    read, found = listing_of(tmp_path, model_of([tube]))
    shape = Polygon(read.founded[0].outline_m)
    assert (founded(read), found.warnings) == ([("P1", 2, 1, 0)], [])
    assert (shape.area, shape.convex_hull.area) == pytest.approx((0.3**2 - 0.28**2, 0.3**2), rel=0.001)
    assert is_thin(read.founded[0].outline_m)


def test_a_leaning_column_is_founded_at_its_foot(tmp_path):
    model = model_of([Prism("P1", rectangle(2, 1), height_m=5)])
    model.by_type("IfcExtrudedAreaSolid")[0].ExtrudedDirection.DirectionRatios = (0.6, 0.0, 0.8)
    read, found = listing_of(tmp_path, model)
    assert (founded(read), codes(found.warnings)) == ([("P1", 2, 1, 0)], ["ifc_leaning"])
    assert "its head is 3.00 m from its foot" in found.warnings[0].text()


def test_load_bearing_walls_are_named_as_not_founded(tmp_path):
    model = model_of([*TWO_COLUMNS, *[Prism("IfcWall", rectangle(3, y, 4, 0.2)) for y in (1, 2, 3)]])
    first, second, third = sorted(model.by_type("IfcWall"), key=ifcopenshell.entity_instance.id)
    first.Name, third.Name, third.PredefinedType = "Cortina 1", "PAR3", "SHEAR"
    add_set(model, first, "Pset_WallCommon", LoadBearing=True)
    add_set(model, second, "Pset_WallCommon", LoadBearing=False)
    (notice,) = listing_of(tmp_path, model)[1].not_checked
    assert notice.text().endswith("has 2, and only columns are founded: Cortina 1, PAR3.")


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (r"IFCPOLYLINE\(.*", "IFCPOLYLINE(());"),
        (r"(#\d+)=IFCEXTRUDEDAREASOLID.*", r"\1=IFCTRIANGULATEDFACESET(\1,$,$,((1,2,3)),$);"),
        (r"(#\d+)=IFCLOCALPLACEMENT\(\$", r"\1=IFCLOCALPLACEMENT(\1"),
        (r"\(5\.9,", "(5.9E300,"),
    ],
)
def test_geometry_that_cannot_be_meshed_safely(tmp_path, pattern, replacement):
    assert "ifc_no_body" in codes(problems_of(tmp_path, model=re.sub(pattern, replacement, TEXT)))


def whole_model():
    beam = Prism("IfcBeam", rectangle(3, 0, 6, 0.2), 0.6, 0.4)
    model = model_of([*TWO_COLUMNS, Prism("P3", rectangle(3, 0), 1, properties={"A.Mark": "P3"}), beam])
    add_site(model, rectangle(0, 0, 30, 30))
    return add_conversion(model, 333_000, 7_394_000, 0, 0.8, 0.6, 1).to_string()


TOKENS = re.split(r"([(),;=])", whole_model())
VALUES = ["", "$", "*", "0.", "-1.", "1.E300", "7", "'x'", "'", "()", "(1.)", ".T.", "#2", "#6", "#20", "#999"]


def assert_read_or_refused(folder, content):
    try:
        read, found = listing_of(folder, content)
    except InputError as error:
        assert codes(error.problems)
    else:
        codes([*found.problems, *found.warnings, *(each.reason for each in read.left_out)])
        assert len(read.founded) + len(read.left_out) == len(read.listing)
        assert all(Polygon(each.outline_m).area > 0 for each in read.founded)


@settings(derandomize=True, deadline=None, max_examples=80)
@given(st.lists(st.tuples(st.integers(0, len(TOKENS) // 2), st.sampled_from(VALUES)), min_size=1, max_size=3))
def test_a_model_with_wrong_values_is_read_or_refused(tmp_path_factory, changes):
    tokens = list(TOKENS)
    for place, value in changes:
        tokens[2 * place] = value
    assert_read_or_refused(tmp_path_factory.mktemp("model"), "".join(tokens))


@settings(derandomize=True, deadline=None, max_examples=80)
@given(st.sampled_from([ZIPPED, TEXT.encode()]), st.floats(0, 1), st.integers(0, 60), st.binary(max_size=4))
def test_a_file_with_lost_or_garbled_bytes_is_read_or_refused(tmp_path_factory, content, where, lost, put):
    at = int(where * len(content))
    assert_read_or_refused(tmp_path_factory.mktemp("model"), content[:at] + put + content[at + lost :])
