"""A surveyor's table. The setting-out's x is the model's y from (100, 200); the map is the model's, shifted."""

import csv
import math

import openpyxl
import pytest

from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.messages import InputError
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.model.survey import Survey
from bim_fundacoes.read.as_built.table import read_survey
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.write.drawings.axes import site_axes
from bim_fundacoes.write.tables.pile_points import write_pile_points
from tests.support.project import codes
from tests.support.small_design import small_design

SIZES = {"guid": "", "cap": "B1", "type": "cfa", "diameter_m": 0.4, "cutoff_m": -1.0, "length_m": 12.0}
PILES = [PilePlan(name=f"E1-{k}", x_m=x, y_m=y, **SIZES) for k, x, y in ((1, 97, 204), (2, 97, 206), (3, 91, 205))]
AXES, MAP = Frame(100, 200, angle_rad=math.pi / 2), Survey(500000, 7000000)
LOCAL = "E1-1,4.012,3.025\nE1-2,6.001,2.975\nE1-3,5.031,9.002\n"
EXPECTED = {"E1-1": (96.975, 204.012), "E1-2": (97.025, 206.001), "E1-3": (90.998, 205.031)}
IN_MODEL = "".join(f"{name},{x},{y}\n" for name, (x, y) in EXPECTED.items())


def read(folder, text, survey=MAP, encoding="utf-8"):
    (folder / "survey.csv").write_bytes(text.encode(encoding))
    return read_survey(folder / "survey.csv", PILES, AXES, survey, Findings())


def places(surveyed):
    return {each.name: (round(each.x_m, 4), round(each.y_m, 4)) for each in surveyed}


@pytest.mark.parametrize(
    "text",
    [
        "pile,x,y\n" + LOCAL,
        "Estaca,X modelo (m),Y modelo (m)\n" + IN_MODEL,
        "Levantamento de estacas\n\nEstaca;X executado (m);Y executado (m)\n"
        + LOCAL.replace(",", ";").replace(".", ","),
        "Nº da estaca\tCoord. X (cm)\tCoord. Y (cm)\ne01-01\t401,2\t302,5\nE 1-2\t600,1\t297,5\nE1-3\t503,1\t900,2\n",
        "Estaca,X projeto,Y projeto,X real,Y real\nE1-1,4,3,4.012,3.025\nE1-2,6,3,6.001,2.975\nE1-3,5,9,5.031,9.002\n",
        "Ponto;Norte;Este;Cota;Descrição\n1;7.000.204,012;500.096,975;3,1;E1-1\n2;7.000.206,001;500.097,025;3,1;E1-2\n"
        "3;7.000.205,031;500.090,998;3,2;E1-3\n",
    ],
)
def test_each_system_and_each_way_of_saving_gives_the_same_places(tmp_path, text):
    assert places(read(tmp_path, text, encoding="cp1252")) == EXPECTED


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Obra"],
        [],
        ["Estaca", "X modelo", "Y modelo"],
        ["", "m", "m"],
        *([k, *v] for k, v in EXPECTED.items()),
    ):
        book.active.append(row)
    book.save(tmp_path / "survey.xlsx")
    assert places(read_survey(tmp_path / "survey.xlsx", PILES, AXES, MAP, Findings())) == EXPECTED


@pytest.mark.parametrize(("heading", "shift_m"), [("x_locacao_m", (0.048, 0.014)), ("x_modelo_m", (0.05, 0))])
def test_estacas_csv_counts_in_the_system_that_was_edited(tmp_path, heading, shift_m):
    design, file, found = small_design(Frame(50, 80, 0, math.atan2(7, 24))), tmp_path / "estacas.csv", Findings()
    write_pile_points(design, file)
    rows = list(csv.DictReader(file.read_text(encoding="utf-8").splitlines()))
    rows[0][heading] = f"{float(rows[0][heading]) + 0.05:.3f}"
    with file.open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows([rows[0].keys(), *(row.values() for row in rows)])
    first, *_ = read_survey(file, design.piles, site_axes(design).frame, None, found)
    pile = design.piles[0]
    assert (first.x_m - pile.x_m, first.y_m - pile.y_m) == pytest.approx(shift_m, abs=0.001)
    assert (first.length_m, first.diameter_m, first.out_of_plumb) == (pile.length_m, pile.diameter_m, None)
    assert codes(found.warnings) == ["as_built_unchanged"]


def test_the_length_is_taken_from_the_designed_cut_off_and_slopes_in_any_form(tmp_path):
    head = "estaca;x;y;Cota de arrasamento (m);Comprimento (m);Diâmetro (cm);Desaprumo (%)\n"
    rows = "E1-1;4;3;-0,7;12;40;1/200\nE1-2;6;3;;11,5;;0,8\nE1-3;;;;;;\n"
    first, second = read(tmp_path, head + rows)
    assert (first.cutoff_m, first.length_m, first.diameter_m, first.out_of_plumb) == pytest.approx(
        (-0.7, 11.7, 0.4, 0.005)
    )
    assert (second.cutoff_m, second.length_m, second.diameter_m, second.out_of_plumb) == (None, 11.5, None, 0.008)


@pytest.mark.parametrize(
    ("text", "problems"),
    [
        ("pile,y,x\n" + LOCAL, ["swapped"]),
        ("pile,x,y\n" + IN_MODEL, ["other_system"]),
        ("pile,E,N\n" + LOCAL, ["other_system"]),
        ("pile,y,x\n" + IN_MODEL, ["other_system_swapped"]),
        ("pile,x,y\nE1-1,401,302\nE1-2,600,297\nE1-3,503,900\n", ["no_fit"]),
        ("pile,x,y\n" + LOCAL.replace("5.031,9.002", "9.002,5.031"), ["row_swapped"]),
        ("pile,x,y\n" + LOCAL.replace("5.031", "50.31"), ["row_far"]),
        ("pile,x,y\n" + LOCAL.replace("4.012", "6.012"), ["other_pile"]),
        ("pile,x,y\n" + LOCAL + "E1-4,1,1\nE01-2,6,3\n,2,2\n", ["unknown_pile", "pile_twice", "no_name"]),
        ("pile,x,y\nE1-1,4.01,\nE1-2,six,3\n", ["half_pair", "not_number"]),
        ("pile,x,y,model x,model y\nE1-1,4.02,3,97,204.04\n", ["disagree"]),
        ("pile,x,y,diameter,length\nE1-1,4,3,40,12\n", ["unit", "unit"]),
        ("pile,x,y,diameter (m),cutoff,desaprumo\nE1-1,4,3,40,712.5,0.8\n", ["level_far", "size_far", "plumb"]),
        ("pile,x,y\nE1-1,,\n", ["no_piles"]),
        ("pile,dx,dy\nE1-1,1,1\n", ["no_headings"]),
        ("x,y\n4,3\n", ["no_headings"]),
    ],
)
def test_a_table_that_could_be_misread_is_refused(tmp_path, text, problems):
    with pytest.raises(InputError) as refused:
        read(tmp_path, text)
    assert codes(refused.value.problems) == [f"as_built_{code}" for code in problems]


def test_map_coordinates_need_a_georeferenced_model(tmp_path):
    with pytest.raises(InputError, match="not georeferenced"):
        read(tmp_path, "pile,E,N\n" + LOCAL, survey=None)


def test_a_pile_that_really_is_far_off_is_read(tmp_path):
    assert places(read(tmp_path, "pile,x,y\nE1-3,5,10.4\n")) == {"E1-3": (89.6, 205.0)}
