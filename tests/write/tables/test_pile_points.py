"""estacas.csv, read back as a surveyor's program would read it."""

import csv
import math
from dataclasses import replace

import pytest

from bim_fundacoes import write_outputs
from bim_fundacoes.model.survey import Survey
from bim_fundacoes.write.tables.pile_points import write_pile_points
from tests.support.drawn import DrawnFile
from tests.support.footed_design import footed_design
from tests.support.small_design import FAILED, SURVEY, small_design, with_piles


@pytest.fixture
def points_of(tmp_path):
    def read(design):
        write_pile_points(design, tmp_path / "estacas.csv")
        return list(csv.DictReader((tmp_path / "estacas.csv").read_text(encoding="utf-8").splitlines()))

    return read


def pair(row, first, second):
    return float(row[first]), float(row[second])


def test_the_name_and_the_setting_out_come_first(points_of):
    rows = points_of(small_design())
    assert list(rows[0])[:4] == ["estaca", "x_locacao_m", "y_locacao_m", "cota_arrasamento_m"]
    assert [list(row.values())[:4] for row in rows[::2]] == [  # from the lot's corner at (-0.1, -4)
        ["E1-1", "0.900", "4.000", "-0.750"],
        ["E2-2", "5.700", "4.000", "-0.750"],
    ]
    assert [rows[0][key] for key in ("x_modelo_m", "este_m", "cota_ponta_m")] == ["0.800", "", "-10.750"]


def test_a_turned_site_has_the_figures_of_the_drawing(points_of, tmp_path):
    design = small_design(SURVEY)
    design = replace(design, site=replace(design.site, survey=Survey(8e6, 100.0, math.pi / 2, crs="EPSG:31984")))
    row = points_of(design)[2]
    x_m, y_m = SURVEY.x_m + 5.6 * math.cos(0.6), SURVEY.y_m + 5.6 * math.sin(0.6)
    assert pair(row, "x_modelo_m", "y_modelo_m") == pytest.approx((x_m, y_m), abs=5e-4)
    assert pair(row, "este_m", "norte_m") == pytest.approx((8e6 - y_m, 100 + x_m), abs=5e-4)
    write_outputs(design, tmp_path, "dxf")
    drawn = DrawnFile(tmp_path / "locacao.dxf").table_row("E2-2", "Estaca")
    keys = ("x_locacao_m", "y_locacao_m", "x_modelo_m", "y_modelo_m", "este_m", "norte_m")
    assert [drawn[key] for key in ("x", "y", "X modelo", "Y modelo", "E", "N")] == [
        row[key].replace(".", ",") for key in keys
    ]


def test_the_rig_enters_the_ground_behind_a_raked_piles_head(points_of):
    raked, upright, _ = points_of(with_piles(small_design(), {"rake_rad": math.atan(0.2), "azimuth_rad": math.pi / 2}))
    assert pair(raked, "entrada_x_locacao_m", "entrada_y_locacao_m") == (0.9, 4 - 0.75 * 0.2)
    assert (pair(raked, "inclinacao_graus", "direcao_graus"), raked["observacao"][:9]) == ((11.3, 90), "INCLINADA")
    assert (pair(upright, "entrada_x_modelo_m", "entrada_y_modelo_m"), upright["observacao"]) == ((4.4, 0), "")


def test_a_failed_design_is_marked_on_every_row_and_its_pile_too(points_of):
    rows = points_of(small_design(checks=[FAILED]))
    assert {(row["situacao"], row["versao_bim_fundacoes"].split()[0]) for row in rows} == {
        ("PRELIMINAR", "bim_fundacoes")
    }
    assert [row["observacao"] for row in rows] == ["", "", "NÃO ATENDE"]


def test_on_footings_there_is_the_same_header_alone(points_of, tmp_path):
    header = ",".join(points_of(small_design())[0])
    assert points_of(footed_design()) == []
    assert (tmp_path / "estacas.csv").read_bytes() == f"{header}\r\n".encode("ascii")


@pytest.mark.parametrize(
    ("name", "written"),
    [("=1+1", "'=1+1"), ("\t@x", "' @x"), ('E,"1"\n2', 'E,"1" 2'), ("E;=1+1", "E;'=1+1"), ("E\ud800", "E\ufffd")],
)
def test_a_name_stays_text_on_one_line(points_of, name, written):
    assert written in [row["estaca"] for row in points_of(with_piles(small_design(), {"name": name}))]
