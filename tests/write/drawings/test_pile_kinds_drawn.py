"""Piles of every type, their cages and what the contractor is told of them."""

from dataclasses import replace
from typing import get_args

import numpy as np
import pytest
from shapely import Point, Polygon, box

from bim_fundacoes.model.lateral_settings import Lateral
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import GivenPile, PileType
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.pile_notes import pile_notes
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
