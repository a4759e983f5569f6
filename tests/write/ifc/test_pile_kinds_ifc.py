"""Piles of every type and section in foundation.ifc."""

import math
from typing import get_args

import ifcopenshell.util.element as query
import numpy as np
import pytest

from bim_fundacoes.model.pile_size import PileType
from tests.support.modelled import extent, faults, mesh, named, written
from tests.support.small_design import SURVEY, driven_design, small_design, socketed_design, with_model, with_piles

DRIVEN = {"precast": "PRECAST_CONCRETE", "steel": "PREFAB_STEEL", "franki": "CAST_IN_PLACE"}


@pytest.fixture(scope="module", params=["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def files(request, tmp_path_factory):
    """The socketed design and the driven one, far from the origin and in millimetres."""

    def file(design):
        folder = tmp_path_factory.mktemp("ifc")
        return written(with_model(design, folder, schema=request.param, millimetres=True), folder)

    return file(socketed_design(SURVEY)), file(driven_design(SURVEY))


def volume_m3(element):
    points, faces = mesh(element)
    return np.linalg.det(SURVEY.inward(points)[faces]).sum() / 6


def test_they_obey_the_schema_and_its_rules(files):
    assert [faults(file, express_rules=True) for file in files] == [[], []]


@pytest.mark.parametrize("pile_type", get_args(PileType))
def test_every_type_says_how_it_is_installed_and_made(tmp_path, pile_type):
    file = written(with_piles(small_design(), {"type": pile_type}), tmp_path)
    pile = named(file, "E1-1")
    assert query.get_predefined_type(pile) == ("DRIVEN" if pile_type in DRIVEN else "BORED")
    assert query.get_pset(pile, "BimFundacoes")["ConstructionType"] == DRIVEN.get(pile_type, "CAST_IN_PLACE")


def test_ifc2x3_tells_a_pile_on_rock_from_a_friction_pile(tmp_path):
    file = written(with_model(socketed_design(), tmp_path, schema="IFC2X3"), tmp_path)
    kinds = [(pile.PredefinedType, pile.ConstructionType) for pile in file.by_type("IfcPile")[:2]]
    assert kinds == [("SUPPORT", "CAST_IN_PLACE"), ("FRICTION", "CAST_IN_PLACE")]


def test_a_socket_is_narrower_than_its_shaft(files):
    pile = named(files[0], "E1-1")
    points = SURVEY.inward(mesh(pile)[0])
    assert np.hypot(*(points[points[:, 2] < -7.2, :2] - (0.8, 0)).T).max() == pytest.approx(0.305 / 2, abs=1e-4)
    assert volume_m3(pile) == pytest.approx(math.pi / 4 * (0.41**2 * 4.2 + 0.305**2 * 2.3), rel=0.015)
    assert query.get_material(pile).Name == "Argamassa fck 20 MPa"


def test_a_square_pile_turns_with_its_cap(files):
    assert extent(named(files[1], "E2-1"), SURVEY) == pytest.approx([4.25, -0.15, -10.75, 4.55, 0.15, -0.75], abs=1e-5)


def test_a_tube_is_hollow_and_a_profile_says_that_it_is_an_envelope(files):
    tube, profile = named(files[1], "E1-1"), named(files[1], "E2-2")
    assert tube.Representation.Representations[0].Items[0].SweptArea.WallThickness == pytest.approx(9.5, abs=0.01)
    assert volume_m3(tube) == pytest.approx(10 * math.pi * 0.3461 * 0.0095, rel=0.015)
    assert [query.get_pset(pile, "BimFundacoes")["BodyIsEnvelope"] for pile in (tube, profile)] == [False, True]
    assert "Fck_MPa" not in query.get_pset(profile, "BimFundacoes")
    assert query.get_material(profile).Name == "Aço estrutural"


def test_a_spiral_is_one_bar_whose_turns_meet_end_to_end(files):
    bar = named(files[0], "E1-1 N2")
    ours, (body,) = query.get_pset(bar, "BimFundacoes"), bar.Representation.Representations
    assert (bar.ObjectType, ours["Count"], ours["Turns"]) == ("Espiral ø6.3", 1, len(body.Items))
    path = body.Items[0].MappingSource.MappedRepresentation.Items[0].Directrix
    points = path.Points.CoordList if path.is_a("IfcIndexedPolyCurve") else [p.Coordinates for p in path.Points]
    first, second = (np.array(item.MappingTarget.LocalOrigin.Coordinates) for item in body.Items[:2])
    assert first + points[-1] == pytest.approx(second + points[0], abs=0.01)


def test_drag_forces_and_springs_are_properties(files):
    pile, cap = (query.get_pset(named(files[0], name), "BimFundacoes") for name in ("E2-2", "B2"))
    assert (pile["NegativeFriction_kN"], pile["DesignMoment_kNm"], pile["TipCounted"]) == (180, 63.5, True)
    assert (cap["Settlement_mm"], cap["SpringZ_kN_m"], cap["SpringRY_kNm_rad"]) == (4, 200_000, 72_000)
    assert "Settlement_mm" not in query.get_pset(named(files[0], "B1"), "BimFundacoes")


def test_a_pile_on_rock_says_whether_the_rock_is_confirmed(tmp_path):
    file = written(with_piles(small_design(), {"on_rock": True, "preliminary": True}, {"on_rock": True}), tmp_path)
    sets = [query.get_pset(named(file, name), "BimFundacoes") for name in ("E1-1", "E2-1", "E2-2")]
    assert [(each["OnRock"], each.get("RockConfirmed")) for each in sets] == [
        (True, False),
        (True, True),
        (False, None),
    ]
