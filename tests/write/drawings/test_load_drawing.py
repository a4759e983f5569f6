"""cargas.dxf, read back."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from shapely import Point

from bim_fundacoes.model.job import Job, Source
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import Frame, as_outline, turned
from bim_fundacoes.model.site import Load
from bim_fundacoes.write.drawings.loads.drawing import load_drawing
from bim_fundacoes.write.drawings.plan_figure import figure_of
from tests.support.drawn import assert_tidy, number
from tests.support.footed_design import footed_design
from tests.support.one_drawing import read_back, strokes, table_rows, texts_on_lines

TURNED = Frame(260_000.0, 7_590_000.0, 98.5, math.radians(30))
LOADS = "CARGAS DE SERVIÇO POR"


def loaded(design, **loads):
    columns = tuple(replace(each, loads=tuple(loads.get(each.name, each.loads))) for each in design.site.columns)
    return on_site(design, columns=columns)


def on_site(design, **changes):
    return replace(design, site=replace(design.site, **changes))


@pytest.fixture(scope="module")
def turned_file(tmp_path_factory):
    """P2 is pushed 2 m above its base: by 10 kN towards P3, which is along x, and then along the model's Y."""
    along = Load("W", 500.0, mx_knm=-20 * 0.5, my_knm=20 * 0.75**0.5, hx_kn=10 * 0.75**0.5, hy_kn=10 * 0.5)
    north = Load("WN", -49.0, mx_knm=-20.0, hy_kn=10.0)
    design = loaded(footed_design(TURNED), P2=[Load("G+Q", 700.0), along, north])
    sources = (
        Source("model", "torre.ifc", "f" * 64, Path()),
        Source("loads", "cargas R03.csv", "0123456789ab" + "c" * 52, Path()),
    )
    design = on_site(design, sources=sources, job=Job(revision="R07"))
    return read_back(load_drawing, design, tmp_path_factory.mktemp("loads"))


def test_it_is_tidy(turned_file):
    assert_tidy(turned_file)
    assert texts_on_lines(turned_file) == []


def test_a_turned_site_has_its_loads_along_the_axes_of_the_plan(turned_file):
    rows = {row[2]: row[3:9] for row in table_rows(turned_file, LOADS) if row[0] == "P2"}
    assert rows["W"] == ["500,0", "51,0", "0,0", "20,0", "10,0", "0,0"]
    assert rows["WN"] == ["-49,0", "-5,0", "-17,3", "10,0", "5,0", "8,7"]
    assert "Hx = 0,8660 HX +0,5000 HY; Hy = -0,5000 HX +0,8660 HY" in turned_file.prose

    p1, p2, p3, *_ = (line.centroid for line in strokes(turned_file, "FUN-PILAR"))
    assert (p3.x - p2.x, p3.y - p2.y, p2.x - p1.x) == pytest.approx((4, 0, 4.8), abs=1e-5)


def test_the_sketch_points_as_the_plan_does_and_turns_as_the_notes_say(turned_file):
    lines = [np.array(each.coords) for each in strokes(turned_file, "FUN-TEXTO")]

    def arrows(name):
        """From left to right, the shaft nearest each label; its head is at its last point."""
        labels = sorted(
            (x for x in turned_file.labels if x.content == name and turned_file.in_column(x)), key=lambda x: x.at
        )
        return [min(lines, key=lambda line: math.dist(line.mean(axis=0), label.at)) for label in labels[-2:]]

    def heading(line):
        return tuple(np.sign((line[-1] - line[0]).round(6)))

    assert [heading(each) for each in arrows("Hx")] == [(1, 0), (1, 0)]
    assert [heading(each) for each in arrows("Hy")] == [(0, 1), (1, 0)]
    (mx_vector, mx_arc), (my_vector, my_arc) = arrows("Mx"), arrows("My")
    assert (heading(mx_vector), heading(my_vector)) == ((1, 0), (0, 1))
    # Seen with z up, y points into the paper when x is to the right, and x out of it when y is.
    for arc, over_the_top in ((my_arc, (1, 0)), (mx_arc, (-1, 0))):
        assert arc[len(arc) // 2, 1] > arc[0, 1]
        assert heading(arc) == over_the_top
    assert {"+My comprime o lado +x", "+Mx comprime o lado -y"} <= set(turned_file.contents)


def test_columns_totals_tension_and_the_source_are_given(turned_file):
    columns = {row[0]: row[1:] for row in table_rows(turned_file, "PILARES")}
    assert columns["P2"] == ["40x20", "0,0", "5,000", "3,000", "+98,50", "700,0", "71,4", "-49,0", "980,0", "(T)", "S2"]
    assert table_rows(turned_file, "TOTAIS")[2:4] == [
        ["1", "G+Q", "3500,0", "356,9", "0,0", "0,0", "-"],
        ["2", "W", "500,0", "51,0", "10,0", "0,0", "1 de 5 pilares"],
    ]
    assert {"P2 40x20 N=700 kN (T)", "P3 40x20 N=700 kN"} <= set(turned_file.contents)
    for said in (
        "PILAR TRACIONADO EM SERVIÇO: P2.",
        "no nível +98,50",
        "NÃO estão incluídos",
        "cargas R03.csv (SHA-256 0123456789ab)",
        "projeto: R07",
        "tomados como concomitantes",
    ):
        assert said in turned_file.prose
    assert not any(word in turned_file.prose for word in ("torre.ifc", "RESUMO", "ENVOLTÓRIA"))


def test_hundreds_of_combinations_are_cut_to_whole_governing_rows(tmp_path):
    loads = [Load(f"C{at}", 500.0 + at % 7, 1.0, 1.0, 1.0, 1.0) for at in range(300)]
    loads[40], loads[90] = Load("C40", 900.0, 2.0, 3.0, 0.5, 0.0), Load("C90", 100.0, 0.0, 0.0, 0.0, -30.0)
    loads[200] = Load("C200", 450.0, -80.0, 60.0, 9.0, 0.0)
    file = read_back(load_drawing, loaded(footed_design(), **{f"P{n}": loads for n in range(1, 6)}), tmp_path)
    assert [row[2:] for row in table_rows(file, "CARGAS DE SERVIÇO - ") if row[0] == "P4"] == [
        ["C40", "900,0", "91,8", "2,0", "3,0", "0,5", "0,0", "Nmáx"],
        ["C90", "100,0", "10,2", "0,0", "0,0", "0,0", "-30,0", "Nmín Hy"],
        ["C200", "450,0", "45,9", "-80,0", "60,0", "9,0", "0,0", "Mx My Hx"],
    ]
    totals = {row[1]: number(row[2]) for row in table_rows(file, "TOTAIS") if row[0].isdigit()}
    assert totals == {load.case: 5 * load.n_kn for load in loads}
    assert "A TABELA É UM RESUMO de até 300 combinações" in file.prose
    assert_tidy(file)


def test_loads_that_are_not_what_they_seem_are_said_to_be_so(tmp_path):
    design = loaded(footed_design(), P1=[Load("{\\P}=1+1 " + "x" * 300, 700.0)])
    lifted = replace(design.site.columns[2], design_loads=(Load("1.0G+1.4W", -20.0),))
    warnings = (message("loads_envelope", file="a.csv"), message("loads_design_basis", file="a.csv", factor=1.4))
    design = on_site(
        design,
        columns=(*design.site.columns[:2], lifted),
        warnings=warnings,
        not_checked=(message("loads_one_case", file="a.csv"),),
    )
    file = read_back(load_drawing, replace(design, footings=(), beams=(), collars=()), tmp_path)
    for said in ("NÃO são concomitantes", "dividindo por 1,4", "COMBINAÇÃO DE CÁLCULO: P3.", "a.csv traz uma só carga"):
        assert said in file.prose
    assert not any(word in file.prose for word in ("(características)", "tomados como concomitantes"))
    assert "P3 40x20 N=700 kN (Td) SEM FUNDAÇÃO" in file.contents
    assert any(content.startswith("{\\P}=1+1 xx") for content in file.contents)
    assert_tidy(file)


@pytest.mark.parametrize(
    ("outline_m", "size", "angle"),
    [
        (turned([(0, 0), (0.6, 0), (0.6, 0.2), (0, 0.2)], math.radians(20)), "60x20", "20,0"),
        (turned([(0, 0), (0.6, 0), (0.6, 0.2), (0, 0.2)], math.radians(70)), "20x60", "-20,0"),
        (as_outline(Point(3, 4).buffer(0.2, quad_segs=6)), "ø40", "0,0"),
        ([(0, 0), (0.8, 0), (0.8, 0.2), (0.2, 0.2), (0.2, 0.5), (0, 0.5)], "80x50 pol.", "0,0"),
    ],
)
def test_a_section_is_named_by_its_sides_and_the_angle_of_the_first(outline_m, size, angle):
    figure = figure_of(outline_m)
    assert (figure.size, figure.angle) == (size, angle)
