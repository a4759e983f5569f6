import math
from dataclasses import replace

import numpy as np
import pytest
from shapely import Point, Polygon

from bim_fundacoes.model.plane import Frame
from tests.support.drawn import number, yard


def test_piles_are_circles_at_the_models_coordinates(drawn):
    _, design, file, _ = drawn
    circles = [(*circle.dxf.center.vec2, 2 * circle.dxf.radius) for circle in file.on_layer("CIRCLE", "FUN-ESTACA")]
    wanted = [(pile.x_m, pile.y_m, pile.diameter_m) for pile in design.piles]
    np.testing.assert_allclose(circles, wanted, rtol=0, atol=1e-6)


def test_the_lot_and_the_caps_overlay_the_model(drawn):
    _, design, file, _ = drawn
    for layer, outlines in (("FUN-DIVISA", [design.site.lot_m]), ("FUN-BLOCO", [c.outline_m for c in design.caps])):
        shapes = [Polygon(line.get_points("xy")) for line in file.on_layer("LWPOLYLINE", layer)]
        assert all(any(shape.equals_exact(Polygon(outline), 1e-6) for shape in shapes) for outline in outlines)


def worked_from(file):
    """The piles' circles on the plan that the crew works from."""
    return file.on_layer("CIRCLE", "FUN-ESTACA-VISTA") or file.on_layer("CIRCLE", "FUN-ESTACA")


def test_the_crews_plan_is_square_to_the_paper_and_names_every_pile_next_to_it(drawn):
    at, design, file, _ = drawn
    centres = np.array([circle.dxf.center.vec2 for circle in worked_from(file)])
    wanted = at.inward([(pile.x_m, pile.y_m) for pile in design.piles])
    np.testing.assert_allclose(centres - centres[0], wanted - wanted[0], atol=1e-4)
    for pile, centre in zip(design.piles, centres, strict=True):
        gap_m = min(label.box.distance(Point(centre)) for label in file.labels if label.content == pile.name)
        assert pile.diameter_m / 2 < gap_m < pile.diameter_m / 2 + 8 * file.m_per_mm


def test_the_pile_table_gives_both_coordinates_and_the_levels(drawn):
    at, design, file, _ = drawn
    for pile in design.piles:
        model = [pile.x_m, pile.y_m] if at.x_m else []
        _, cap, *cells, cage, _ = file.row(pile.name, 13 + len(model))
        assert (cap, cage) == (pile.cap, "G1" if pile.diameter_m == 0.4 else "G2")
        *place, diameter, load, allowable, cutoff, tip, length, drilled = (number(cell.lstrip("ø")) for cell in cells)
        assert allowable == {40: 500, 50: 700}[diameter]
        assert place == pytest.approx([*at.inward((pile.x_m, pile.y_m)), *model], abs=5.2e-4)
        assert (diameter, length) == (100 * pile.diameter_m, 10)
        assert load == pytest.approx(pile.max_load_kn, abs=0.051)
        assert (cutoff, tip, drilled) == pytest.approx((pile.cutoff_m, cutoff - 10, at.z_m - tip), abs=1e-6)


def test_a_pile_near_the_divisa_has_its_distance(drawn):
    at, _, file, _ = drawn
    cells = 15 if at.x_m else 13
    assert (file.row("E7-1", cells)[-1], file.row("E2-2", cells)[-1]) == ("1,30", "-")


def test_cumulative_dimensions_run_from_the_lots_corner_along_the_building(drawn):
    found = {frozenset(content.split("  ")) for content in drawn[2].contents}
    wanted = [("x=0,100", "P7"), ("x=4,000", "P1, P2, P6"), ("x=9,000", "P3, P4, P5"), ("y=8,000", "P2, P4")]
    assert {frozenset(pair) for pair in wanted} <= found
    assert "vértice D1 da divisa" in " ".join(drawn[2].contents)


def test_equal_pile_groups_share_a_detail_measured_from_their_column(drawn):
    file = drawn[2]
    assert {"Ponto: centro de P3, P6", "Ponto: centro de P7"} <= set(file.contents)
    for first, second in (("B1", "B2"), ("B3", "B6")):
        [detail] = (
            row[3].content
            for label in file.labels
            if label.content == first and (row := file.after(label))[3:] and row[3].content[0] == "T"
        )
        assert f"{detail}: {first}, {second}" in file.contents
    figures = {
        text.dxf.text for each in file.space.query("DIMENSION") for text in each.get_geometry_block().query("TEXT")
    }
    assert {"60", "75", "120", "44,4"} <= figures  # half of two spacings, and E7-1 from P7


def test_a_slightly_turned_group_gets_a_table_of_offsets(draw):
    design, turn = yard(), Frame(9, 3, angle_rad=math.asin(0.04))

    def turned(pile):
        x_m, y_m = turn.outward((pile.x_m - 9, pile.y_m - 3)).tolist()
        return replace(pile, x_m=x_m, y_m=y_m) if pile.cap == "B3" else pile

    file, _ = draw(replace(design, piles=tuple(map(turned, design.piles))))
    rows = [[cell.content for cell in file.after(label)[:3]] for label in file.labels if label.content == "4"]
    assert ["4", "71,9", "77,9"] in rows  # 75 x (0.9992 -+ 0.04)


def test_the_summary_counts_piles_and_metres(drawn):
    # Nine of 40 cm and eight of 50 cm, 10 m each: 9 x 1.257 + 8 x 1.963 m³.
    assert drawn[2].row("Total", 4) == ["Total", "17", "170,00", "27,0"]
