"""formas.dxf, read back."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
import shapely
from shapely import Polygon

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.plane import Frame, as_outline
from bim_fundacoes.write.drawings.forms.drawing import formwork_drawing
from bim_fundacoes.write.drawings.forms.profile import profile_of
from bim_fundacoes.write.drawings.groups import Index
from tests.support.drawn import HERE, assert_tidy, number, yard
from tests.support.footed_design import footed_design, raked_design
from tests.support.one_drawing import read_back, strokes, table_rows, texts_on_lines
from tests.support.small_design import small_design

TURNED = Frame(260_000.0, 7_590_000.0, 98.5, 0.6)
OUTLINES = ("outline_m", "plateau_m")


@pytest.fixture(scope="module")
def formwork(tmp_path_factory):
    return lambda design: read_back(formwork_drawing, design, tmp_path_factory.mktemp("forms"))


@pytest.fixture(scope="module", params=[HERE, TURNED], ids=["square", "turned"])
def piled(request, formwork):
    design = yard(request.param)
    return request.param, design, formwork(design)


@pytest.fixture(scope="module")
def footed(formwork):
    return formwork(footed_design(TURNED))


@pytest.fixture(scope="module")
def stepped(formwork):
    return formwork(raked_design())


def detail(file, name):
    """The texts in the border of the detail that has an element in its title."""
    [title] = [x for x in file.labels if re.match(r"F\d+: ", x.content) and name in re.split("[ ,]", x.content)]
    borders = (Polygon(each.coords) for each in strokes(file, "FUN-HACHURA") if each.is_ring)
    border = min((each for each in borders if each.contains(title.box)), key=lambda each: each.area)
    return [label for label in file.labels if border.contains(label.box)]


def figures(labels):
    return sorted(number(label.content) for label in labels if re.fullmatch(r"[\d,]+", label.content))


def corners_cm(labels):
    rows = {}
    for label in sorted(labels, key=lambda label: label.at):
        rows.setdefault(round(label.at[1], 5), []).append(label.content)
    lettered = sorted(row for row in rows.values() if len(row) == 4 and len(row[0]) == 1)
    return np.array([[number(cell) for cell in row[1:3]] for row in lettered])


class Section:
    """Reads a section's lines as coordinates and levels, from its first column's axis and its ground line."""

    def __init__(self, file, column, ground_m):
        head = next(label for label in file.labels if label.content == column)
        marks = (x for x in file.labels if x.content.startswith("Terreno ") and not file.in_column(x))
        mark = min((x for x in marks if x.at[1] < head.at[1]), key=lambda x: math.dist(x.at, head.at))
        self._file = file
        self._origin = np.array([head.at[0] - number(column.split("=")[1]), mark.at[1] - 0.075 - ground_m])

    def draws(self, layer, points_m):
        ink = shapely.union_all(strokes(self._file, layer)).buffer(1e-3)
        return ink.contains(shapely.LineString(self._origin + np.array(points_m)))


def test_it_is_tidy_and_has_no_bars(piled, footed, stepped):
    for file in (piled[2], footed, stepped):
        assert_tidy(file)
        assert texts_on_lines(file) == []
        assert strokes(file, "FUN-ARM", "FUN-ARM-VISTA", "FUN-ARM-PRINCIPAL") == []


def test_every_element_is_named_with_its_size_height_and_top(piled, footed, stepped):
    at, design, file = piled
    top = "+98,50" if at.z_m else "0,00"
    for words in ("B3 245x245 h=115", "B5 70x70 h=70", "VE7 30x80", "VB1 20x50", "VB4 20x70"):
        assert f"{words} ({top})" in file.contents
    assert any(re.fullmatch(r"B4 [\d,x]+ pol\. h=80 .*", content) for content in file.contents)
    assert {"S2 200x160 h=60/25 (+97,60)", "P4 sobre T4 40x20 h=90 (+98,50)"} <= set(footed.contents)
    assert {"B2 190x70 h=80 (-0,40)", "P2 sobre C2 40x50 h=40 (0,00)"} <= set(stepped.contents)
    dashed = [each.dxf.radius for each in file.on_layer("CIRCLE", "FUN-OCULTA") if each.dxf.radius > 0.15]
    assert sorted(dashed) == pytest.approx(sorted(pile.diameter_m / 2 for pile in design.piles))


def test_the_plan_dimensions_faces_from_the_axes_of_the_column(footed):
    [base] = [x for x in strokes(footed, "FUN-SAPATA")[:4] if x.length == pytest.approx(2 * (3.6 + 1.5))]
    left, bottom, *_ = base.bounds
    spans = set()
    for each in footed.space.query("DIMENSION"):
        if base.distance(shapely.Point(each.dxf.defpoint2.vec2)) < 1e-4:
            axis = round(each.dxf.angle / 90)
            ends = (at[axis] - (left, bottom)[axis] for at in (each.dxf.defpoint2, each.dxf.defpoint3))
            spans.add((axis, *(round(100 * end) for end in ends)))
    assert spans == {(0, 0, 80), (0, 80, 360), (1, 0, 75), (1, 75, 150)}


def test_a_detail_gives_the_faces_the_plateau_and_the_whole(footed):
    assert figures(detail(footed, "S4+5")) == [75, 75, 80, 150, 280, 360]
    assert figures(detail(footed, "S2")) == [30, 50, 65, 65, 75, 75, 80, 80, 100, 100, 160, 200]
    assert {"F2: S2, S3", "Eixos de P2, P3"} <= {label.content for label in detail(footed, "S3")}


@pytest.mark.parametrize(("name", "column"), [("B4", "P4"), ("VE7", "P7")])
def test_a_polygon_and_a_skew_head_can_be_set_out_from_their_tables(piled, name, column):
    at, design, file = piled
    element = next(each for each in design.elements if each.name == name)
    centre = next((each.x_m, each.y_m) for each in design.site.columns if each.name == column)
    true_cm = 100 * (at.inward(element.outline_m) - at.inward(centre))
    true_cm = true_cm[np.linalg.norm(true_cm, axis=1) < 300]
    labels = detail(file, name)
    read_cm = corners_cm(labels)
    assert len(read_cm) == len(true_cm) >= 6
    assert shapely.MultiPoint(read_cm).hausdorff_distance(shapely.MultiPoint(true_cm)) < 0.08
    sides = [m for label in labels if (m := re.fullmatch(r"(\w)-(\w): (.+)", label.content))]
    assert len(sides) >= len(read_cm) - 1
    for side in sides:
        ends_cm = (read_cm[ord(letter) - ord("a")] for letter in side.groups()[:2])
        assert number(side[3]) == pytest.approx(math.dist(*ends_cm), abs=0.2)


def test_a_turned_cap_has_its_sides_and_its_corners(formwork):
    design = small_design()
    cap = design.caps[1]
    frame = Frame(cap.x_m, cap.y_m, angle_rad=math.atan2(3, 4))
    outline_m = as_outline(frame.outward([(-1, -0.5), (1, -0.5), (1, 0.5), (-1, 0.5)]))
    file = formwork(
        replace(design, caps=(design.caps[0], replace(cap, outline_m=outline_m, angle_rad=frame.angle_rad)))
    )
    labels = detail(file, "B2")
    assert sorted(corners_cm(labels).tolist()) == [[-110, -20], [-50, -100], [50, 100], [110, 20]]
    assert {100, 200} <= set(figures(labels))
    assert table_rows(file, "BLOCOS")[3][3:5] == ["200x100", "36,9"]
    assert_tidy(file)


def test_a_section_shows_the_step_the_collar_and_the_embedment(stepped):
    assert {"CORTE A-A, EM y=4,000", "CORTE B-B, EM x=5,100"} <= set(stepped.contents)
    assert (stepped.contents.count("A"), stepped.contents.count("B")) == (2, 2)
    section = Section(stepped, "P1 x=0,100", 0.0)
    b1 = [(0.7, -0.75), (0.7, -0.8), (0.55, -0.8), (0.55, 0), (1.25, 0), (1.25, -0.8), (1.1, -0.8), (1.1, -0.75)]
    assert section.draws("FUN-BLOCO", b1)
    assert section.draws("FUN-BLOCO", [(4.15, -1.2), (4.15, -0.4), (6.05, -0.4), (6.05, -1.2)])
    assert section.draws("FUN-COLARINHO", [(4.9, -0.4), (4.9, 0), (5.3, 0), (5.3, -0.4)])
    assert section.draws("FUN-ESTACA-VISTA", [(0.7, -1.3), (0.7, -0.75), (1.1, -0.75), (1.1, -1.3)])
    assert section.draws("FUN-TERRENO", [(5.4, 0), (6.5, 0)])
    assert not section.draws("FUN-TERRENO", [(2, 0), (3, 0)])
    assert stepped.row("C.A. (m)", 3) == ["C.A. (m)", "-0,75", "-1,15"]
    assert stepped.row("Embut. (cm)", 3)[1:] == ["5", "5"]
    assert stepped.row("Faces: x (m)", 3)[1:] == ["0,550 a 1,250", "4,150 a 6,050"]


def test_a_section_follows_the_slope_of_a_footing_on_a_turned_site(footed):
    section = Section(footed, "P1 x=0,200", 98.5)
    s3 = [(8, 97), (8, 97.25), (8.75, 97.6), (9.25, 97.6), (10, 97.25), (10, 97), (8, 97)]
    assert section.draws("FUN-SAPATA", s3)


def test_a_plane_off_the_centre_cuts_the_slope_the_blinding_and_raked_piles_as_they_are():
    profile = profile_of(Index(footed_design()), Frame(0, 3.475))
    [shape] = [shape for element, shape in profile.concrete if element.name == "S3"]
    half_way = Polygon([(8, -1.5), (10, -1.5), (10, -1.25), (9.625, -1.075), (8.375, -1.075), (8, -1.25)])
    assert (shape ^ half_way).area < 1e-5
    assert profile.blinding.area == pytest.approx(0.05 * (1.2 + 2 + 2))

    piles = {pile.name: shape for pile, shape in profile_of(Index(raked_design()), Frame()).piles}
    across = [shapely.LineString([(0, level_m), (9, level_m)]) for level_m in (-1.15, -1.75)]
    head, foot = (piles["E2-2"].buffer(1e-6) & line for line in across)
    assert (foot.centroid.x - head.centroid.x, foot.length) == pytest.approx((0.15, 0.4 * 17**0.5 / 4), abs=1e-3)
    half_m = 0.2 * math.sqrt(1 - (0.15 / (0.2 * 17**0.5 / 4)) ** 2)
    assert (piles["E2-1"].buffer(1e-6) & across[1]).length == pytest.approx(2 * half_m, abs=0.02)


def test_a_long_section_is_split_between_supports(formwork):
    design = footed_design()
    footings, columns = [], []
    for at in range(15):
        shift, name = Frame(4.0 * at), f"P{at + 1}"
        for kept, model, more in (
            (footings, design.footings[1], {"name": f"S{at + 1}", "columns": (name,)}),
            (columns, design.site.columns[1], {"name": name}),
        ):
            outlines = {key: as_outline(shift.outward(value)) for key, value in vars(model).items() if key in OUTLINES}
            kept.append(replace(model, x_m=model.x_m + shift.x_m, **outlines, **more))
    site = replace(design.site, columns=tuple(columns), lot_m=None)
    file = formwork(replace(design, site=site, footings=tuple(footings), collars=(), beams=()))
    assert [x for x in file.contents if "TRECHO" in x] == [f"CORTE A-A, EM y=0,000 - TRECHO {n}/3" for n in (1, 2, 3)]
    for at in range(15):
        assert file.contents.count(f"{4 * at - 1},000 a {4 * at + 1},000") == 1
    assert_tidy(file)


def test_the_tables_give_the_levels_the_spans_and_the_quantities(piled):
    at, design, file = piled
    b3 = next(row for row in table_rows(file, "BLOCOS") if row[0] == "B3")
    assert [number(cell) for cell in b3[5:11]] == pytest.approx(
        [115, at.z_m, at.z_m - 1.15, 2.45**2 * 1.15, 4 * 2.45 * 1.15, 2.45**2 * 0.05], abs=0.0051
    )
    vb1 = next(row for row in table_rows(file, "VIGAS DE TRAVAMENTO") if row[0] == "VB1")
    assert vb1[1:8] == ["B1 - B2", "20x50", "430", "4,000", "3,000", "4,000", "8,000"]
    names = ("concrete_m3", "formwork_m2", "blinding_m3", "excavation_m3")
    sums = [sum(getattr(each.quantities, name) for each in (*design.caps, *design.beams)) for name in names]
    assert [number(cell) for cell in table_rows(file, "QUANTIDADES")[-1][1:]] == pytest.approx([12, *sums], abs=0.0051)


def test_what_failed_is_marked_and_what_is_missing_is_said(formwork):
    design = footed_design(checks=[Check("pile_load", "S3", math.nan, 1.0, "kN", "", "")])
    file = formwork(replace(design, footings=design.footings[:3], collars=design.collars[:2]))
    assert {"S3 200x160 h=60/25 (-0,90) *", "S3 *", "P4 SEM FUNDAÇÃO"} <= set(file.contents)
    assert "NÃO ATENDE - NÃO EXECUTAR: S3" in {label.content for label in detail(file, "S2")}
    assert "fora das quantidades: P4, P5." in file.prose
    empty = formwork(replace(design, footings=(), collars=(), beams=()))
    assert "Nenhuma fundação foi dimensionada." in empty.prose
    assert not any(content.startswith("CORTE") for content in empty.contents)
    assert_tidy(file, empty)
