"""Piles of every type, their cages and what the contractor is told of them."""

from dataclasses import replace
from typing import get_args

import numpy as np
import pytest
from shapely import Point, Polygon, box

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.lateral_settings import Lateral
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import GivenPile, PileType
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.pile_notes import pile_notes
from bim_fundacoes.write.pile_body import reaches_tip
from tests.support.drawn import assert_tidy
from tests.support.small_design import SURVEY, caged, driven_design, small_design, socketed_design, with_piles


@pytest.fixture(scope="module")
def socketed(draw):
    return draw(socketed_design())


@pytest.fixture(scope="module")
def driven(draw):
    return draw(driven_design(SURVEY))


def notes(design):
    return " ".join(pile_notes(design))


def test_the_files_are_tidy(socketed, driven):
    assert_tidy(*socketed, *driven)


def test_the_table_gives_sockets_drag_tension_and_the_tip(socketed):
    root, pulled = (socketed[0].table_row(name, "Estaca") for name in ("E1-1", "E2-2"))
    assert [root[key] for key in ("Tipo", "Rocha", "Ø rocha", "Tração", "Região")] == [
        "raiz",
        "2,30",
        "30,5",
        "-",
        "Norte",
    ]
    assert [pulled[key] for key in ("Rocha", "Tração", "Atrito", "Adm. com")] == ["-", "85,0", "180,0", "575,0"]
    assert {"SIM", "não", "E2-2 (T)"} <= set(socketed[0].contents)
    assert "E2-1 (T)" not in socketed[0].contents


def test_the_notes_say_what_applies_and_nothing_else():
    topics = ("atrito negativo", "TRACIONADAS", "embutimento", "8.2.1.2", "57,3 kPa", "Estaca raiz", "ESTÁTICAS")
    assert all(topic in notes(socketed_design()) for topic in topics)
    assert not any(topic in notes(small_design()) for topic in topics)
    assert "2 ESTÁTICAS (ou 1 estática e 5 ensaios dinâmicos)" in notes(socketed_design())
    assert "estaca raiz: não obrigatórias" in notes(socketed_design())


@pytest.mark.parametrize("pile_type", get_args(PileType))
def test_each_type_has_its_own_note(pile_type):
    text = notes(with_piles(small_design(), *3 * [{"type": pile_type}]))
    assert ("hélice" in text) == (pile_type in ("cfa", "omega"))
    assert ("a nega" in text) == (pile_type in ("precast", "steel", "franki"))
    assert ("concreto são" in text) == (pile_type != "steel")


def test_a_given_piles_bulb_is_asked_for_and_nothing_is_claimed_of_its_tip():
    given = GivenPile(type="franki", diameter_m=0.4, tip_area_m2=0.38, length_m=10, allowable_kn=700)
    design = with_piles(small_design(), {"type": "franki"})
    assert "não conta com a resistência de ponta" in notes(design)
    text = notes(replace(design, site=replace(design.site, settings=Settings(piles=Piles(given=(given,))))))
    assert ("0,380 m²" in text, "resistência de ponta" in text) == (True, False)


def test_a_slab_that_the_design_relies_on_is_asked_for():
    design = small_design()
    held = replace(design.site, settings=Settings(lateral=Lateral(caps_held=True)))
    assert ("LAJE" in notes(design), "LAJE" in notes(replace(design, site=held))) == (False, True)


def test_a_borehole_is_on_the_plan_only_when_it_is_near_and_placed(socketed):
    file = socketed[0]
    (symbol,) = file.on_layer("LWPOLYLINE", "FUN-SONDAGEM")
    assert Polygon(symbol.get_points("xy")).centroid.distance(Point(3, 6)) < 1e-6
    rows = [file.table_row(name, "Sondagem") for name in ("SP01", "SP02", "SP03")]
    assert [(row["X modelo"], row["N.A."]) for row in rows] == [("3,000", "-2,20"), ("200,000", "seco"), ("-", "-")]
    assert "Sondagens sem posição informada: SP03." in file.prose


def test_a_square_pile_is_drawn_square_and_turned_with_a_centre_to_snap_to(driven):
    file = driven[0]
    squares = [Polygon(SURVEY.inward(line.get_points("xy"))) for line in file.on_layer("LWPOLYLINE", "FUN-ESTACA")]
    assert (len(squares), len(file.on_layer("CIRCLE", "FUN-ESTACA"))) == (2, 1)
    assert squares[0].symmetric_difference(box(4.25, -0.15, 4.55, 0.15)).area < 1e-5
    centres = SURVEY.inward([tuple(c.dxf.center)[:2] for c in file.space.query("CIRCLE")])
    assert np.hypot(*(centres - (4.4, 0)).T).min() < 1e-6


def test_driven_piles_have_no_cage_and_no_concrete_of_ours(driven):
    setting_out, reinforcement = driven
    assert "Gaiola" not in setting_out.contents
    assert setting_out.row("Total", 4) == ["Total", "3", "30,00", "-"]
    assert "GAIOLA" not in reinforcement.prose
    assert "Concreto C30: 2,08 m³" in reinforcement.contents  # two caps and the beam: 0.392 + 1.064 + 0.621
    assert reinforcement.prose.count("PARA A TRAÇÃO") == 1
    assert reinforcement.prose.count("cabeça da estaca maciça") == 2  # over the tube, and over the profile


def test_only_a_maker_is_given_the_design_moment(driven, socketed):
    assert driven[0].table_row("E2-1", "Estaca")["Md"] == "14,5"
    assert "Md" not in socketed[0].contents


def test_a_socketed_cage_shows_the_rock_and_its_spiral(socketed):
    """44 turns of 21.87 cm over 645 cm, and three closed ones."""
    contents = set(socketed[1].contents)
    assert {"topo da rocha", "230", "420", "30,5", "22,5", "N2 c/15 espiral", "1 N2 ø6.3 c/15 C=3298"} <= contents
    assert any(content.startswith("Argamassa fck 20 MPa: ") for content in contents)


def test_a_tension_cage_shows_its_hooks_its_lap_and_its_true_diameter(socketed):
    file = socketed[1]
    assert {"GANCHOS NO BLOCO", "transpasse 105", "1700", "32", "6 N1"} <= set(file.contents)
    assert "HÁ ESTACAS TRACIONADAS: as barras entram 55 cm no bloco." in file.prose
    assert "Barras das estacas acima da C.A.: 55 cm com gancho." in file.prose


def test_equal_cages_are_drawn_apart_when_only_one_reaches_the_tip_or_the_sockets_differ():
    cage = caged(0.4, 10.0)
    assert len(Index(with_piles(small_design(), cage, cage, cage)).cages) == 1
    assert len(Index(with_piles(small_design(), cage, cage | {"length_m": 14.0}, cage | {"socket_m": 2.0})).cages) == 3


def test_each_piece_of_a_lapped_bar_is_drawn_apart_at_its_own_depth(socketed):
    file = socketed[1]

    def paths(layer):
        straight = [np.array([line.dxf.start, line.dxf.end]) for line in file.on_layer("LINE", layer)]
        return straight + [np.array(line.get_points("xy")) for line in file.on_layer("LWPOLYLINE", layer)]

    lines, placed = paths("FUN-ARM"), paths("FUN-ARM-PRINCIPAL")
    ends = [(line[:, 1].min(), line[:, 1].max()) for line in placed]
    pieces = [line for line in lines if np.ptp(line[:, 1]) > 60 * file.m_per_mm]
    assert len(pieces) == 3  # the root pile's bar, and the two pieces
    for piece in pieces:
        assert np.abs(np.subtract(ends, (piece[:, 1].min(), piece[:, 1].max()))).max(axis=1).min() < 1e-3


@pytest.mark.parametrize(("cage_m", "expected"), [(10.0, True), (9.95, True), (9.9, False)])
def test_a_cage_rounded_down_to_5_cm_still_reaches_the_tip(cage_m, expected):
    assert reaches_tip(with_piles(small_design(), caged(0.4, cage_m) | {"cover_m": 0.03}).piles[0]) == expected


def test_piles_that_rest_on_unconfirmed_rock_say_so_on_every_sheet(draw, socketed):
    files = draw(with_piles(small_design(), {"on_rock": True, "preliminary": True}))
    assert_tidy(*files)
    assert all(file.prose.count("ROCHA NÃO CONFIRMADA") == len(file.sheets) for file in files)
    assert [files[0].table_row(name, "Estaca")["Rocha"] for name in ("E1-1", "E2-1")] == ["apoiada", "-"]
    assert "APOIADAS NA ROCHA" in files[0].prose
    assert not any(words in socketed[0].prose for words in ("NÃO CONFIRMADA", "APOIADAS", "A DETALHAR"))


def test_a_cast_pile_with_no_cage_is_not_left_to_pass_for_a_plain_one(draw, driven):
    thin = {"type": "root", "diameter_m": 0.16, "bars": (), "cage_length_m": 0.0, "moment_knm": 3.2}
    files = draw(with_piles(small_design(), thin))
    assert all("ARMADURA A DETALHAR - Estaca raiz ø16" in file.prose for file in files)
    assert files[0].table_row("E1-1", "Estaca")["Md"] == "3,2"
    assert not any("A DETALHAR" in file.prose for file in driven)


def test_a_pull_that_only_a_factored_combination_gives_reaches_the_maker():
    pulls = [
        Check("pile_tension", name, kn, 99, "kN", "", "") for name, kn in (("E1-1", 0), ("E2-1", 31), ("E2-2", 40))
    ]
    assert "com Td até 31,0 kN: E2-1." in notes(replace(driven_design(), checks=tuple(pulls)))  # E2-2 is marked (T)


def test_caps_that_only_beams_hold_against_thrust_say_so_on_every_sheet(draw):
    files = draw(replace(small_design(), warnings=(message("soil_thrust_tied"),)))
    assert all(file.prose.count("TRAVAMENTO NÃO CONFIRMADO") == len(file.sheets) for file in files)
