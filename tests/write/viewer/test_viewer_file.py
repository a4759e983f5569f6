"""The small designs' lot has its lower left corner at (-0.1, -4), so the scene is their own axes moved by (0.1, 4)."""

import base64
import hashlib
import math
from dataclasses import replace
from itertools import pairwise
from typing import get_args

import numpy as np
import pytest

from bim_fundacoes.model.bar import Role
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.write.product import PRODUCT
from tests.support.drawn import yard
from tests.support.footed_design import footed_design, raked_design
from tests.support.small_design import PASSED, SURVEY, driven_design, small_design, socketed_design, with_piles
from tests.support.viewed import HOSTILE, ViewerFile, troubled_design

MM = 1e-3


@pytest.fixture
def view(tmp_path):
    return lambda design: ViewerFile(design, tmp_path / "viewer.html")


def bounds(points):
    flat = np.reshape(points, (-1, 3))
    return np.array([flat.min(axis=0), flat.max(axis=0)])


def near(expected):
    return pytest.approx(np.array(expected), abs=MM)


def test_a_turned_site_at_map_coordinates_is_square_and_near_the_origin(view):
    file = view(small_design(SURVEY))
    assert bounds(file.solids("B2")) == near([(4.15, 3.65, -3.3), (6.05, 4.35, -2.5)])
    assert bounds(file.solids("E2-2")) == near([(5.5, 3.8, -13.25), (5.9, 4.2, -3.25)])
    assert bounds(file.solids("P2")[0][0]) == near([(5.0, 3.85, -2.5), (5.2, 4.15, -2.5)])
    assert [bounds(part)[:, 0] for part in file.solids("VE1")] == near([(0, 0.55), (1.25, 4.15)])
    assert np.array(file.item("B2")["shape"]["outline"]) == near(
        [(4.15, 3.65), (6.05, 3.65), (6.05, 4.35), (4.15, 4.35)]
    )
    east, north = 260_000 + 5 * math.cos(0.6), 7_590_000 + 5 * math.sin(0.6)
    assert ["X; Y modelo", f"{east:.3f}; {north:.3f} m".replace(".", ",")] in file.tables(file.item("B2"))["Dados"]


def test_each_copy_of_a_bar_is_moved_and_turned_to_its_place(view):
    first, turned = view(small_design(SURVEY)).bars("B2")
    assert first[[0, -1]] == near([(4.25, 3.9, -2.8), (5.95, 3.9, -2.7)])
    assert turned[[0, -1]] == near([(5.95, 4.1, -2.8), (4.25, 4.1, -2.7)])


def test_a_raked_pile_is_level_at_its_head_and_leans_with_its_cage(view):
    file = view(raked_design(SURVEY))
    ((tip, head),), axis = file.solids("E2-1"), np.array([0, 1, -4]) / math.sqrt(17)
    assert head[:, 2] == near([-3.65] * len(head))
    assert tip.mean(axis=0) == near(np.array([4.5, 4, -3.65]) + 10 * axis)
    top, foot = file.bars("E2-1")[0]
    assert foot - top == near(4.5 * axis)
    assert np.array(file.item("E2-1")["shape"]["lines"]) == near([[(4.5, 4), (4.5, 4 + 10 * axis[1])]])


def test_a_socket_is_narrower_and_a_square_pile_is_square(view):
    shaft, socket = view(socketed_design()).solids("E1-1")
    assert [np.ptp(bounds(each), axis=0) for each in (shaft, socket)] == near([(0.41, 0.41, 4.2), (0.305, 0.305, 2.3)])
    ((_, head),) = view(driven_design(SURVEY)).solids("E2-1")
    assert head[:, :2] == near([(4.35, 3.85), (4.65, 3.85), (4.65, 4.15), (4.35, 4.15)])


def test_footings_have_their_volume(view):
    design = footed_design(SURVEY)
    file = view(design)
    assert any(footing.edge_height_m < footing.height_m for footing in design.footings)
    for footing in design.footings:
        (rings,) = file.solids(footing.name)
        sides = [np.ptp(ring[:, :2], axis=0) for ring in rings]
        areas = [(a.prod() + (a + b).prod() + b.prod()) / 6 for a, b in pairwise(sides)]
        assert np.diff(rings[:, 0, 2]) @ areas == pytest.approx(footing.quantities.concrete_m3, rel=1e-3)


def test_a_verified_design_has_all_its_checks_and_all_its_steel(view):
    design = yard(Frame(500.0, 300.0, 12.0, 0.3))
    file = view(design)
    assert sum(len(item["checks"]) for item in file.scene["items"]) == len(design.checks)
    for element in design.elements:
        shown_m = sum(np.linalg.norm(np.diff(line, axis=0), axis=1).sum() for line in file.bars(element.name))
        assert shown_m == pytest.approx(sum(bar.count * bar.length_m for bar in element.bars), rel=0.01)


def test_every_role_of_bar_can_be_shown(view):
    design = small_design()
    bars = tuple(replace(design.caps[1].bars[0], role=role) for role in get_args(Role))
    assert len(view(with_piles(design, {"bars": bars})).bars("E1-1")) == 2 * len(bars)


def test_a_cap_shows_its_columns_loads_and_its_piles(view):
    file = view(small_design())
    cap = file.item("B2")
    assert file.tables(cap)["Cargas de cálculo de P2"] == [["1.4(G+Q)", "1120,0", "0,0", "0,0", "0,0", "0,0"]]
    assert file.tables(cap)["Cargas de serviço nas estacas"][0] == ["E2-1", "380,0", "412,3", "500,0"]
    assert file.tables(cap)["Recalque"] == [["Recalque", "não calculado"]]
    assert {file.scene["items"][k]["name"] for k in cap["related"]} == {"E2-1", "E2-2", "VE1", "P2"}


def test_colours_tell_passed_failed_and_unchecked_apart(view):
    file = view(troubled_design())
    labels = [file.legend_label(file.item(name)) for name in ("E2-1", "E2-2", "B1", "B2", "P2", HOSTILE)]
    assert labels == ["0,70 a 0,85", "não atende", "não atende", "não calculado", "pilar", "não atende"]
    summary = file.scene["summary"]
    assert summary["verdict"] == "Verificações não atendidas: 3 de 4."
    assert summary["banner"].startswith("PRELIMINAR")


def test_a_pile_has_the_settlement_of_its_cap(view):
    file = view(socketed_design())
    labels = [file.legend_label(file.item(name), "Recalque") for name in ("B2", "E2-1", "B1")]
    assert labels == ["3,2 a 4,0 mm", "3,2 a 4,0 mm", "não calculado"]


def test_unconfirmed_rock_is_preliminary_though_all_checks_pass(view):
    assert view(small_design()).scene["summary"]["banner"] == ""
    summary = view(with_piles(small_design(), {"preliminary": True})).scene["summary"]
    assert (summary["status"], bool(summary["banner"])) == ("preliminary", True)
    assert "rocha" in summary["alerts"][0]
    assert "assinatura" not in summary["verdict"]


def test_a_failure_of_no_element_is_still_listed(view):
    file = view(small_design(checks=(PASSED, Check("keep_out", "adutora", 1, 0.5, "m", "", ""))))
    ((subject, outcome),) = file.scene["summary"]["strays"]
    assert (subject, file.shared[outcome][1:4]) == ("adutora", [False, "1", "0,5"])


def test_boreholes_keep_their_levels_and_one_with_no_position_is_only_listed(view):
    file = view(socketed_design(SURVEY))
    wet, dry, unplaced = (file.item(name) for name in ("SP01", "SP02", "SP03"))
    assert wet["shape"]["top"] == near((3.1, 10, -2.2))
    assert (wet["readings"][0], wet["water_m"], dry["water_m"]) == ([-3.2, 10, "10"], -4.7, None)
    assert unplaced["shape"] is None
    assert len(file.tables(unplaced)["Ensaios SPT"]) == 20


def test_users_text_adds_no_element_and_comes_back_whole(view):
    plain, hostile = view(small_design()), view(troubled_design())
    assert hostile.tags == plain.tags
    assert hostile.scene["name"] == HOSTILE
    assert hostile.tables(hostile.item(HOSTILE))[f"Cargas de serviço de {HOSTILE}"][0][0] == HOSTILE
    assert view(small_design(name="a\udc80b")).scene["name"] == "a\udc80b"


def test_the_policy_allows_the_files_own_code_and_nothing_else(view):
    file = view(small_design())
    (policy,) = (each["content"] for _, each in file.tags if each.get("http-equiv") == "Content-Security-Policy")
    code = [text for _, attributes, text in file.texts if not attributes]
    hashes = {f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'" for text in code}
    rules = {name: sources for name, *sources in map(str.split, policy.split(";"))}
    assert rules["default-src"] == ["'none'"]
    assert {source for sources in rules.values() for source in sources} == {"'none'", "data:", *hashes}
    assert "Permission is hereby granted" in code[1]


def test_the_same_design_gives_the_same_signed_bytes(view):
    first, second = (view(socketed_design()).path.read_bytes() for _ in range(2))
    assert first == second
    assert PRODUCT.encode() in first
