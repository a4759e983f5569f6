import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Point, Polygon

from bim_fundacoes.model.messages import InputError
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.lot.file import read_lot_file
from tests.support.lots import (
    AREA_M2,
    CORNERS,
    SIDES,
    assert_is_the_lot,
    box,
    draw,
    lines,
    lot_problems,
    lot_site,
    outline,
)
from tests.support.project import codes

ON_LAYER = {"layer": "DIVISA"}
FRAME, SETBACK = outline(box(-40, -30, 60, 40), "FOLHA"), outline(box(-2, -2, 10, 3), "RECUO")


def mirrored(space):
    """As a CAD program's MIRROR can leave it: seen from below, with x the other way."""
    space.add_lwpolyline([(-x, y) for x, y in CORNERS], close=True, dxfattribs=ON_LAYER | {"extrusion": (0, 0, -1)})


def in_blocks(space):
    """Doubled in a block, then halved, mirrored and turned a quarter by two references."""
    inner = space.doc.blocks.new("INNER", base_point=(1, 1))
    inner.add_lwpolyline([(1 - 2 * (y - 4), 1 - 2 * (x - 3)) for x, y in CORNERS], close=True)
    space.doc.blocks.new("OUTER").add_blockref("INNER", (0, 0), dxfattribs={"xscale": -0.5, "yscale": 0.5})
    space.add_blockref("OUTER", (3, 4), dxfattribs=ON_LAYER | {"rotation": 90})


def overshooting(space):
    for (x0, y0), (x1, y1) in SIDES:
        dx, dy = 0.05 * (x1 - x0), 0.05 * (y1 - y0)
        space.add_line((x0 - dx, y0 - dy), (x1 + dx, y1 + dy), dxfattribs=ON_LAYER)


def on_paper(space):
    space.doc.paperspace().add_lwpolyline(box(0, 0, 841, 594), close=True, dxfattribs=ON_LAYER)


FORMS = {
    "closed": [outline()],
    "on layer 0": [outline(layer="0")],
    "ends meet": [outline([*CORNERS, CORNERS[0]], close=False)],
    "closed and repeated": [outline([*CORNERS, CORNERS[0]])],
    "loose lines": [lines([SIDES[0], SIDES[2][::-1], SIDES[3], SIDES[1][::-1]])],
    "lines drawn twice": [lines(), lines([SIDES[1][::-1]])],
    "lines over a polyline": [outline(), lines()],
    "lines that overshoot": [overshooting],
    "mirrored": [mirrored],
    "in blocks": [in_blocks],
    "old polyline": [lambda space: space.add_polyline2d(CORNERS, close=True, dxfattribs=ON_LAYER)],
    "3D polyline": [lambda space: space.add_polyline3d([(x, y, 700 + x) for x, y in CORNERS], close=True)],
    "frame and setback": [FRAME, SETBACK, outline(layer="01-Perímetro do Terreno"), on_paper],
    "setback named like a limit": [outline(box(-2, -2, 10, 3), "LIMITE DE RECUO"), outline(layer="lote")],
    "corner markers": [outline(), lambda space: [space.add_circle(each, 0.3, ON_LAYER) for each in CORNERS]],
    "neighbours' lots": [outline(box(-25, -5, -5, 5)), outline()],
}


@pytest.mark.parametrize("steps", FORMS.values(), ids=FORMS)
def test_every_way_of_drawing_it_gives_the_typed_boundary(tmp_path, steps):
    draw(tmp_path, *steps)
    site = lot_site(tmp_path)
    assert list(site.lot_m) == [pytest.approx(each, abs=1e-9) for each in CORNERS]
    assert codes(site.warnings) == ["lot_read"]
    assert f"{AREA_M2:.2f} m², with sides 1 (D1 to D2) 20.00 m; 2 (D2 to D3) 11.18 m" in site.warnings[0].text()


@pytest.mark.parametrize("saving", [{"fmt": "bin"}, {"version": "R2000"}, {"version": "R2018"}])
def test_versions(tmp_path, saving):
    draw(tmp_path, outline(layer="PERÍMETRO", scale=100), FRAME, units=5, **saving)
    assert_is_the_lot(lot_site(tmp_path).lot_m)


@pytest.mark.parametrize(
    ("scale", "saving", "keys", "warning"),
    [
        (1000, {"units": 4}, "", None),
        (1 / 0.3048, {"units": 2}, "area_m2 = 200", None),
        (100, {"units": 6}, 'unit = "cm"', None),
        (1, {"units": 0}, 'unit = "m"', None),
        (1, {"units": 0}, "", "lot_unit_unset"),
        (1, {"version": "R12"}, "", "lot_unit_unset"),
        (1, {"units": 4}, "", "lot_unit_wrong"),
        (1, {"units": 1}, "", "lot_unit_wrong"),
    ],
)
def test_units(tmp_path, scale, saving, keys, warning):
    draw(tmp_path, lines([[(x * scale, y * scale) for x, y in side] for side in SIDES]), **saving)
    site = lot_site(tmp_path, f'file = "lot.dxf"\n{keys}')
    assert_is_the_lot(site.lot_m)
    assert codes(site.warnings) == [*filter(None, [warning]), "lot_read"]


@pytest.mark.parametrize(("scale", "units"), [(100, 0), (100, 6), (1000, 0), (1000, 6)])
def test_a_lot_too_large_for_metres_is_not_given_a_unit(tmp_path, scale, units):
    draw(tmp_path, outline(scale=scale), units=units)
    (problem,) = lot_problems(tmp_path)
    assert problem.code == "lot_which_unit"
    assert f"200.00 m² in {'centi' if scale == 100 else 'milli'}metres" in problem.text()


def test_centimetres_under_a_templates_inches_do_not_enlarge_the_lot(tmp_path):
    draw(tmp_path, outline(scale=100), units=1)
    assert codes(lot_problems(tmp_path)) == ["lot_unit_imperial"]


def test_no_other_outline_stands_in_for_a_lot_that_is_a_hatch(tmp_path):
    def hatched(space):
        space.add_hatch(dxfattribs={"layer": "DIVISA"}).paths.add_polyline_path(CORNERS)

    draw(tmp_path, hatched, outline(layer="MEIO-FIO", scale=2))
    assert codes(lot_problems(tmp_path)) == ["lot_layer_unread"]


def bulged(space):
    corner = [(15, 2, math.tan(math.pi / 8)), (12, 5, 0)]
    space.add_lwpolyline([(-5, -5, 0), (15, -5, 0), *corner, (-5, 5, 0)], "xyb", close=True)


def with_arc(space):
    lines([((-5, -5), (15, -5)), ((15, -5), (15, 2)), ((12, 5), (-5, 5)), ((-5, 5), (-5, -5))], "0")(space)
    space.add_arc((-12, 2), 3, 90, 180, dxfattribs={"extrusion": (0, 0, -1)})


@pytest.mark.parametrize("step", [bulged, with_arc])
def test_a_rounded_corner_is_one_side_within_2_mm_of_its_arc(tmp_path, step):
    lot = read_lot_file(draw(tmp_path, step), Findings())
    assert list(lot.corners.values()) == [pytest.approx(x) for x in [(-5, -5), (15, -5), (15, 2), (12, 5), (-5, 5)]]
    assert lot.area_m2 == pytest.approx(200 - 9 * (1 - math.pi / 4), abs=0.01)
    assert 2.998 <= Polygon(lot.boundary_m).exterior.distance(Point(12, 2)) <= 3 + 1e-9
    assert "3 (D3 to D4) 4.71 m" in lot.summary().text()


def gapped(width_m, layer="DIVISA"):
    return lines([SIDES[0], ((15, -5 + width_m), CORNERS[2]), *SIDES[2:]], layer)


def test_a_small_gap_is_joined_and_reported(tmp_path):
    draw(tmp_path, gapped(0.01))
    site = lot_site(tmp_path)
    assert_is_the_lot(site.lot_m)
    assert "joined: 0.010 m at (15.00; -5.00)" in site.warnings[0].text()


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ([gapped(0.3)], ["lot_dxf_open"]),
        ([gapped(0.3), FRAME, SETBACK], ["lot_dxf_open"]),
        ([gapped(0.3, "A"), outline(box(-20, -15, 30, 20), "B")], ["lot_which_outline", "lot_also_open"]),
        ([gapped(0.3, "A"), outline(box(-2, -2, 10, 3), "B")], ["lot_which_outline", "lot_also_open"]),
        ([gapped(0.3), outline(box(-200, -150, 300, 200))], ["lot_which_outline", "lot_also_open"]),
    ],
)
def test_no_other_outline_stands_in_for_a_lot_that_does_not_close(tmp_path, steps, expected):
    draw(tmp_path, *steps)
    problems = lot_problems(tmp_path)
    assert codes(problems) == expected
    assert "0.300 m at (15.00; -" in problems[-1].text()


def test_several_outlines_are_listed_for_the_user_to_choose(tmp_path):
    draw(tmp_path, FRAME, SETBACK, outline(layer="T1"), outline(box(-3, -3, 11, 4), "T1"))
    listing = 'layer "FOLHA", 7000.00 m²; layer "T1", 200.00 m²; layer "T1", 98.00 m²; layer "RECUO", 60.00 m²'
    assert listing in lot_problems(tmp_path)[0].text()
    for keys, code in {'layer = "t1"': "lot_which_outline", 'layer = "T2"': "lot_layer_unknown"}.items():
        assert codes(lot_problems(tmp_path, f'file = "lot.dxf"\n{keys}')) == [code]
    assert codes(lot_problems(tmp_path, 'file = "lot.dxf"\narea_m2 = 210')) == ["lot_no_such_area"]
    assert_is_the_lot(lot_site(tmp_path, 'file = "lot.dxf"\narea_m2 = 201').lot_m)
    assert len(lot_site(tmp_path, 'file = "lot.dxf"\nlayer = "recuo"').lot_m) == 4


def test_two_lots_to_be_joined_are_offered_apart_and_together(tmp_path):
    draw(tmp_path, lines(), lines([((3, -5), (4, 5.5))]))
    assert codes(lot_problems(tmp_path))[0] == "lot_which_outline"
    assert Polygon(lot_site(tmp_path, 'file = "lot.dxf"\narea_m2 = 200').lot_m).area == pytest.approx(AREA_M2)


def nested_in_itself(space):
    space.doc.blocks.new("A").add_blockref("A", (0, 0))
    space.add_blockref("A", (0, 0))


BOW_TIE = [CORNERS[k] for k in (0, 2, 1, 3)]


@pytest.mark.parametrize(
    ("step", "code"),
    [
        (outline(BOW_TIE), "lot_crosses_itself"),
        (lines(list(zip(BOW_TIE, [*BOW_TIE[1:], BOW_TIE[0]], strict=True))), "lot_crosses_itself"),
        (outline([*CORNERS, (math.nan, 0)]), "lot_dxf_entity"),
        (outline([*CORNERS, (1e300, 0)]), "lot_dxf_entity"),
        (outline(box(0, 0, 1, 1)), "lot_dxf_no_outline"),
        (lambda space: space.add_text("LOTE 12"), "lot_dxf_no_lines"),
        (nested_in_itself, "lot_dxf_too_much"),
        (
            lambda space: [outline(each)(space) for each in (box(-9, -9, 99, 99), box(30, 30, 50, 60))],
            "lot_which_outline",
        ),
        (SETBACK, "lot_which_outline"),
        (outline(box(100, 100, 120, 130)), "lot_unplaced"),
        (outline(box(-5, -5, 3, 5)), "column_outside_lot"),
    ],
)
def test_drawings_that_hold_no_lot(tmp_path, step, code):
    draw(tmp_path, step)
    assert codes(lot_problems(tmp_path)) == [code]


def test_files_that_are_no_drawing(tmp_path):
    whole = draw(tmp_path, outline()).read_bytes()
    for data, code in {
        b"AC1032\0\0\0": "lot_dwg",
        b"a letter": "lot_dxf_damaged",
        whole[: len(whole) * 9 // 10]: "lot_dxf_damaged",
        whole.replace(b"13.0", b"1x3.0"): "lot_dxf_damaged",
    }.items():
        (tmp_path / "lot.dxf").write_bytes(data)
        assert codes(lot_problems(tmp_path)) == [code]


SMALL = """0 SECTION 2 ENTITIES 0 LINE 8 A 10 0 20 0 11 20 21 0 0 ARC 8 A 10 10 20 0 40 10 50 0 51 180
0 LWPOLYLINE 100 AcDbEntity 8 A 100 AcDbPolyline 90 3 70 1 10 0 20 0 42 0.5 10 9 20 0 10 9 20 9
0 ELLIPSE 100 AcDbEntity 8 B 100 AcDbEllipse 10 0 20 0 11 9 21 0 40 0.5 41 0 42 6.283 0 ENDSEC 0 EOF"""
ENTITIES = SMALL.split()
WORDS = st.sampled_from(["0", "1", "-1", "10", "42", "210", "1e9", "1e-300", "nan", "inf", "", "SPLINE", "INSERT", "x"])


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.dictionaries(st.integers(4, len(ENTITIES) - 5), WORDS, max_size=3))
def test_a_damaged_drawing_gives_a_lot_or_a_clear_error(tmp_path_factory, changes):
    path = tmp_path_factory.getbasetemp() / "damaged.dxf"
    path.write_text("\n".join(changes.get(k, word) for k, word in enumerate(ENTITIES)), encoding="utf-8")
    try:
        assert Polygon(read_lot_file(path, Findings()).boundary_m).is_valid
    except InputError as error:
        assert codes(error.problems)
