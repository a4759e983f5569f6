"""Coordinate tables and deeds, and how a lot is placed on the model."""

import math
import re
import unicodedata
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Polygon

from bim_fundacoes.model.messages import InputError
from bim_fundacoes.model.site import Site
from bim_fundacoes.model.survey import Survey
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.lot.angles import cell_azimuth_deg
from bim_fundacoes.read.lot.file import read_lot_file
from bim_fundacoes.read.lot.site import with_lot
from bim_fundacoes.read.project import read_project
from tests.support.lots import CORNERS, NO_LOT, assert_is_the_lot, draw, lot_problems, lot_site, outline, surveyed
from tests.support.project import codes, rectangle

UTM = [surveyed(corner) for corner in CORNERS]
BY_CORNERS = 'common_points = [{corner = "v1", model_m = [-5, -5]}, {corner = "V3", model_m = [13, 6]}]'
MAP = Survey(333_100.0, 7_394_200.0, math.radians(30))


def brazilian(value):
    return f"{value:,.4f}".translate(str.maketrans(",.", ".,"))


def rows(template, points=UTM):
    return "".join(
        template.format(k=k, e=e, n=n, be=brazilian(e), bn=brazilian(n)) for k, (e, n) in enumerate(points, 1)
    )


# The sides are (20, 0), (-2, 11), (-18, -1) and (0, -10), on a map turned 30°: 90° - 30°, and so on.
AZIMUTHS = ("60°00'00\"", "319°41'43\"", "236°49'13\"", "150°00'00\"")
BEARINGS = ("60°00'00\" NE", "40°18'17\" NO", "S 56°49'13\" W", "SE 30°")
LENGTHS = ("20,000", "11,1803", "18,0278", "10,00")


def sides(template, directions=AZIMUTHS):
    return "".join(
        template.format(k=k + 1, to=(k + 1) % 4 + 1, a=a, d=d, be=brazilian(e), bn=brazilian(n))
        for k, (a, d, (e, n)) in enumerate(zip(directions, LENGTHS, [*UTM[1:], UTM[0]], strict=True))
    )


OPENING = "Área: 200,00 m². Perímetro: 59,21 m. Lote nº 12, do 1º Ofício. Inicia-se no vértice V1"
CLOSING = " Coordenadas referidas ao Meridiano Central 45°00' WGr, datum SIRGAS 2000."
START = f", de coordenadas N {brazilian(UTM[0][1])} m e E {brazilian(UTM[0][0])} m"
FILES = {
    "ours": "x_m,y_m,name\n" + rows("{e:.4f},{n:.4f},V{k}\n"),
    "N first": "Quadro de coordenadas\n\nVértice;Coord. N (Y);Coord. E (X);Cota\n" + rows("V{k};{bn};{be};712,3\n"),
    "closed again": "Ponto\tEste (m)\tNorte (m)\n" + rows("V{k}\t{be} m\t{bn} m\n") + rows("V1\t{be}\t{bn}", UTM[:1]),
    "azimuths": "De;Para;Azimute;Distância (m)\n" + sides("V{k};V{to};{a};{d}\n") + "Total;;;59,21",
    "bearings": "Lado;Rumo;Dist.\n" + sides("V{k}-V{to};{a};{d} m\n", BEARINGS),
    "deed": OPENING + START + sides("; deste, segue com azimute de {a} e\n{d} m até o vértice V{to}") + CLOSING,
    "old deed": OPENING + sides("; daí segue {d} metros no rumo {a}, até o ponto V{to}", BEARINGS),
    "deed with coordinates": OPENING + START + sides("; segue {a} e {d} m até o vértice V{to} (N={bn}, E={be})"),
}
FILES["coordinates of each side's end"] = "De;Para;Azimute;Distância;N;E\n" + sides("V{k};V{to};{a};{d};{bn};{be}\n")
FILES["stations"] = FILES["coordinates of each side's end"].replace("De;Para", "Estação;Vante")
FILES["coordinates of each side's start"] = "De;Para;Azimute;Distância;N;E\n" + "".join(
    side + point
    for side, point in zip(sides("V{k};V{to};{a};{d};\n").split(), rows("{bn};{be}\n").splitlines(True), strict=True)
)
FILES["a first row with only its corner"] = "Vértice;Azimute;Distância\nV1;;\n" + sides("V{to};{a};{d}\n")
FILES["sides in words"] = "Lado;Vértice;Azimute;Distância\n" + sides("Muro;V{k};{a};{d}\n")
FILES["minutes and seconds apart"] = "Vértice;Azimute (graus);Min;Seg;Distância\n" + re.sub(
    "[°'\"]", ";", sides("V{k};{a}{d}\n")
)
FILES["quadrants apart"] = "De;Rumo;Quadrante;Distância\n" + sides(
    "V{k};{a};{d}\n", ("60°;NE", "40°18'17\";NO", "56°49'13\";SO", "30°;SE")
)
FILES["area below"] = FILES["N first"] + "Área: 200,00 m²\nPerímetro;59,21"
FILES["deed in capitals"] = FILES["deed"].upper()
FILES["deed with accents apart"] = unicodedata.normalize("NFD", FILES["deed"])
FILES["deed that lacks a corner's coordinates"] = re.sub(r"V3 \(.*?\)", "V3", FILES["deed with coordinates"])
FILES["spaces in thousands"] = "Vértice;N;E\n" + rows("V{k};{bn};{be}\n").replace(".", " ")


def lot_of(folder, text, keys=BY_CORNERS, **files):
    (folder / "lot.txt").write_text(text, encoding="utf-8")
    return lot_site(folder, f'file = "lot.txt"\n{keys}', **files)


def refusal_of(folder, text, keys=BY_CORNERS):
    with pytest.raises(InputError) as refused:
        lot_of(folder, text, keys)
    assert len(codes(refused.value.problems)) == 1
    return refused.value.problems[0]


@pytest.mark.parametrize("text", FILES.values(), ids=FILES)
def test_every_form_gives_the_typed_boundary(tmp_path, text):
    site = lot_of(tmp_path, text)
    assert list(site.lot_m) == [pytest.approx(each, abs=2e-4) for each in CORNERS]
    assert codes(site.warnings)[-1] == "lot_read"
    assert "200.00 m², with sides 1 (V1 to V2) 20.00 m" in site.warnings[-1].text()
    assert "turned -30.000" in site.warnings[-1].text().replace("29.9999", "30.000")


@pytest.mark.parametrize(
    ("old", "new"), [("Inicia-se no vértice V1", "Inicia-se na rua"), ("Lote", "No marco V3, lote")]
)
def test_names_that_are_out_of_step_with_a_deeds_sides_are_not_used(tmp_path, old, new):
    (path := tmp_path / "lot.txt").write_text(FILES["deed"].replace(old, new), encoding="utf-8")
    assert list(read_lot_file(path, Findings()).corners) == ["D1", "D2", "D3", "D4"]


@pytest.mark.parametrize("form", ["stations", "deed with coordinates"])
def test_coordinates_that_their_sides_cannot_verify_are_pointed_out(tmp_path, form):
    (path := tmp_path / "lot.txt").write_text(FILES[form].replace("319°41", "319°71"), encoding="utf-8")
    assert read_lot_file(path, found := Findings()).area_m2 == pytest.approx(200, abs=0.01)
    assert codes(found.warnings) == ["lot_sides_unchecked"]


def test_a_space_between_thousands_settles_the_decimal_mark(tmp_path):
    site = lot_of(
        tmp_path, "E;N\n-1 005,000;-1 005,000\n1 015,000;-1 005,000\n1 015,000;1 005,000\n-1 005,000;1 005,000", ""
    )
    assert site.lot_m == ((-1005, -1005), (1015, -1005), (1015, 1005), (-1005, 1005))


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Vértice", "N", "E"), *((f"V{k}", n, e) for k, (e, n) in enumerate(UTM, 1))]:
        book.active.append(row)
    book.save(tmp_path / "lot.xlsx")
    assert_is_the_lot(lot_site(tmp_path, f'file = "lot.xlsx"\n{BY_CORNERS}').lot_m)


@pytest.mark.parametrize(
    ("cell", "degrees"),
    [
        *((cell, 123.7625) for cell in ("123°45'45\"", "123º 45’ 45”", "123d45'45''", "123 45 45", "123-45-45")),
        *((cell, 123.7625) for cell in ("123,7625°", "123°45,75'", "56°14'15\" SE", "S56°14'15\"E", "56 14 15 (SL)")),
        ("10° so", 190),
        ("N 10 W", 350),
        ("90", 90),
        *((cell, None) for cell in ("123.4545", "361°", "12°60'", "91° NE", "45° N", "-10°", "1234", "12,5°30'", "")),
    ],
)
def test_directions(cell, degrees):
    assert cell_azimuth_deg(cell, bearing=False, decimal=False) == (degrees and pytest.approx(degrees))


def test_a_closing_error_is_shared_by_length(tmp_path):
    (path := tmp_path / "lot.csv").write_text("azimuth,distance\n90,30.04\n0,20\n270,30\n180,20", encoding="utf-8")
    lot = read_lot_file(path, found := Findings())
    expected = [(0, 0), (30.04 - 0.012, 0), (30.04 - 0.020, 20), (0.04 - 0.032, 20)]
    assert list(lot.boundary_m) == [pytest.approx(each, abs=1e-4) for each in expected]
    assert "closing error is 0.040 m in 100.04 m" in found.warnings[0].text()


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        (FILES["azimuths"].replace("20,000", "20,300"), "lot_deed_open", "0.300 m from the start"),
        (FILES["azimuths"].replace("319°41", "319°71"), "lot_angle_bad", "line 3"),
        (FILES["azimuths"].replace("10,00", "-10,00"), "number_bad", "line 5"),
        (FILES["bearings"].replace(" NE", ""), "lot_angle_bad", "line 2"),
        (FILES["old deed"].replace(" NE", ""), "lot_angle_bad", "60°"),
        (FILES["deed"].replace("Lote", "A 50,00 m da esquina, lote"), "lot_deed_unpaired", ""),
        (FILES["deed"].replace("41'43\"", "41"), "lot_angle_bad", "319°41"),
        (FILES["deed"].replace("azimute", "deflexão"), "lot_deed_no_sides", "azimuth or bearing"),
        ("Terreno medindo 12,00 m de frente por 30,00 m da frente aos fundos.", "lot_deed_no_sides", "lot.boundary"),
        (FILES["deed with coordinates"].replace("11,1803", "11,8103"), "lot_side_disagrees", "side 2"),
        (FILES["stations"].replace("11,1803", "11,8103"), "lot_side_disagrees", "11.18 m apart"),
        ("Az;Dist;X;Y\n90;12;0;0\n0;30;0;12\n270;12;30;12\n180;30;30;0", "lot_side_disagrees", "exchanged"),
        ("De;Para;Az;Dist\nA;B;90;12\nD;A;180;30\nC;D;270;12\nB;C;0;30", "lot_sides_apart", "line 3"),
        ("Azimute (°');Distância\n60;12\n330;30\n240;12\n150,10;30", "lot_angle_bad", "150,10"),
        (FILES["deed"].replace("segue", "segue em curva", 1), "lot_curved", "em curva"),
        ("E;N;Raio\n" + rows("{be};{bn};9\n"), "lot_curved", "line 2"),
        ("N,E\n" + rows("{e},{n}\n"), "lot_axes_swapped", "six digits"),
        ("Vértice,Latitude,Longitude\nV1,-23.5501,-46.6333\n", "lot_geographic", "UTM"),
        ("x,y\n-46.6333,-23.5501\n-46.6331,-23.5501\n-46.6331,-23.5504\n", "lot_geographic", "UTM"),
        (rows("V{k},{e},{n}\n"), "lot_no_headings", "Vértice, E, N"),
        ("E,N\n" + rows("{e},{n}\n", [UTM[k] for k in (0, 2, 1, 3)]), "lot_crosses_itself", "lot.txt"),
        ("E,N\n" + rows("{e},{n}\n", [*UTM, (math.nan, 1)]), "number_bad", "line 6"),
        ("E,N\n" + rows("{e},{n}\n", [*UTM, (1e30, 1)]), "number_bad", "line 6"),
        ("E,N\n" + rows("{e},{n}\n", [*UTM[:2], (UTM[2][0], 739_421.2)]), "lot_absurd", "digit"),
        ("E,N\n" + rows("{e},{n}\n", UTM[:2]), "lot_no_area", "three corners"),
        (FILES["ours"].replace("V2", "V01"), "lot_corner_twice", "V01"),
    ],
)
def test_files_that_are_refused(tmp_path, text, code, words):
    problem = refusal_of(tmp_path, text)
    assert problem.code == code
    assert words in problem.text()


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ("", "lot_unplaced"),
        ('axes = "map"', "lot_no_map"),
        ('axes = "model"', "lot_elsewhere"),
        (BY_CORNERS.replace("[13, 6]", "[13.044, 6.027]"), "lot_points_disagree"),
        (BY_CORNERS.replace("V3", "V1").replace("13, 6", "-5, -5"), "lot_points_together"),
        (BY_CORNERS.replace("V3", "V9"), "lot_corner_unknown"),
        (BY_CORNERS.replace('corner = "V3", ', ""), "lot_point_which"),
        (BY_CORNERS + '\naxes = "map"', "lot_keys_both"),
        (BY_CORNERS + '\nunit = "cm"', "lot_key_of_drawing"),
        (BY_CORNERS + "\narea_m2 = 203", "lot_area_differs"),
        ("boundary = [[0, 0], [9, 0], [9, 9]]", "lot_keys_both"),
    ],
)
def test_a_lot_is_never_moved_to_fit_the_building(tmp_path, keys, code):
    assert refusal_of(tmp_path, FILES["ours"], keys).code == code


def test_a_deed_needs_common_points(tmp_path):
    assert refusal_of(tmp_path, FILES["azimuths"], "").code == "lot_deed_unplaced"


def test_points_that_differ_by_under_5_cm_share_the_difference(tmp_path):
    keys = 'common_points = [{corner = "D1", model_m = [-5, -5]}, {corner = "D2", model_m = [15.048, -5]}]'
    site = lot_site(tmp_path, f"boundary = [[0, 0], [20, 0], [20, 10], [0, 10]]\n{keys}")
    assert site.lot_m == ((-4.976, -5), (15.024, -5), (15.024, 5), (-4.976, 5))


def test_a_lot_typed_in_the_wrong_unit(tmp_path):
    assert codes(lot_problems(tmp_path, "boundary = [[-5000, -5000], [15000, -5000], [13000, 6000]]")) == ["lot_absurd"]
    site = lot_site(tmp_path, "boundary = [[-500, -500], [1500, -500], [1300, 600], [-500, 500]]")
    assert codes(site.warnings) == ["lot_very_large"]


def placed(folder, keys, survey=None):
    """Without reading a model: the site and what was found."""
    (folder / "project.toml").write_text(f"{NO_LOT}[lot]\n{keys}", encoding="utf-8")
    sections = [("P1", rectangle(0, 0)), ("P2", rectangle(6, 0))]
    site, found = Site("", (), (), 0.0, None, survey=survey), Findings()
    return with_lot(site, read_project(folder, found), sections, found), found


def test_the_map_conversion_places_a_survey(tmp_path):
    for points in (UTM, CORNERS):
        draw(tmp_path, outline(points), outline([(x + 40, y) for x, y in points]))
        site, found = placed(tmp_path, 'file = "lot.dxf"', MAP)
        assert_is_the_lot(site.lot_m)
        assert ("map conversion" in found.warnings[0].text()) == (points is UTM)


def test_a_map_near_the_models_origin_needs_the_key(tmp_path):
    draw(tmp_path, outline([(x + 1, y) for x, y in CORNERS]))
    assert codes(placed(tmp_path, 'file = "lot.dxf"', Survey(1, 0))[1].problems) == ["lot_which_axes"]
    assert_is_the_lot(placed(tmp_path, 'file = "lot.dxf"\naxes = "map"', Survey(1, 0))[0].lot_m)


def test_a_map_conversion_that_the_points_contradict_is_reported(tmp_path):
    (tmp_path / "lot.csv").write_text(FILES["ours"], encoding="utf-8")
    site, found = placed(tmp_path, f'file = "lot.csv"\n{BY_CORNERS}', replace(MAP, east_m=MAP.east_m + 45))
    assert_is_the_lot(site.lot_m, 2e-4)
    assert "up to 45.00 m apart" in found.warnings[0].text()


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.floats(-9e5, 9e5), st.floats(-1e7, 1e7), st.floats(-180, 180), st.booleans())
def test_moving_or_turning_the_survey_changes_nothing(tmp_path_factory, east_m, north_m, turn_deg, drawn):
    folder, where = tmp_path_factory.getbasetemp(), (east_m, north_m, turn_deg)
    points = [surveyed(each, *where) for each in CORNERS]
    draw(folder, outline(points)) if drawn else (folder / "lot.csv").write_text(
        "E,N\n" + rows("{e:.8f},{n:.8f}\n", points)
    )
    common = ", ".join(f"{{survey_m = {list(surveyed(x, *where))}, model_m = {x}}}" for x in ([0, 0], [12, 3]))
    site, found = placed(folder, f'file = "lot.{"dxf" if drawn else "csv"}"\ncommon_points = [{common}]')
    assert (site.lot_m, found.problems) == (tuple(CORNERS), [])


@pytest.mark.parametrize(
    ("origin", "keys", "expected"),
    [((), "", (3, 2)), ((2, 1, 0), "", (5, 3)), ((2, 1, 0), "boreholes_surveyed = true", (3, 2))],
)
def test_boreholes_in_the_surveys_axes(tmp_path, origin, keys, expected):
    text = "name,E,N\n" + rows("V{k},{e:.7f},{n:.7f}\n", [surveyed(each, *origin) for each in CORNERS])
    borehole = '[[soil.boreholes]]\nname = "SP1"\nx_m = {}\ny_m = {}'.format(*surveyed((3, 2), *origin))
    site = lot_of(tmp_path, text, f"{BY_CORNERS}\n{keys}\n{borehole}")
    assert site.boreholes[0].at_m == pytest.approx(expected, abs=1e-5)
    assert ("lot_boreholes_moved" in codes(site.warnings)) == (not origin)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.sampled_from(list(FILES.values())), st.data())
def test_a_damaged_table_or_deed_gives_a_lot_or_a_clear_error(tmp_path_factory, text, data):
    for _ in range(2):
        start, cut = data.draw(st.integers(0, len(text))), data.draw(st.sampled_from([0, 1, 3, 40, 400]))
        text = text[:start] + data.draw(st.text("019.,;°'\" \nNEm-", max_size=3)) + text[start + cut :]
    (path := tmp_path_factory.getbasetemp() / "damaged.txt").write_text(text, encoding="utf-8")
    try:
        assert Polygon(read_lot_file(path, Findings()).boundary_m).is_valid
    except InputError as error:
        assert codes(error.problems)
