"""A site too large for one sheet."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.model.plane import Frame, as_outline
from bim_fundacoes.write.drawings.axes import site_axes
from bim_fundacoes.write.drawings.plan_parts import plan_parts
from tests.support.drawn import assert_tidy
from tests.support.small_design import small_design


def spread_out(places, at):
    """The first cap of the small design, with its column and piles, at each place of a frame."""
    design = small_design()
    cap, (column, *_), (pile, *_) = design.caps[0], design.site.columns, design.piles
    columns, caps, piles = [], [], []
    for number, place in enumerate(places, 1):
        x_m, y_m = at.outward(place).tolist()
        here = {"x_m": x_m, "y_m": y_m}
        square = [
            as_outline(at.outward(np.add(place, half * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]))))
            for half in (0.15, 0.5)
        ]
        columns.append(replace(column, name=f"P{number}", outline_m=square[0], **here))
        caps.append(
            replace(
                cap, name=f"B{number}", columns=(f"P{number}",), outline_m=square[1], angle_rad=at.angle_rad, **here
            )
        )
        piles.append(replace(pile, name=f"E{number}-1", cap=f"B{number}", **here))
    site = replace(design.site, columns=tuple(columns), lot_m=None, boreholes=())
    return replace(design, site=site, caps=tuple(caps), piles=tuple(piles), beams=())


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(st.lists(st.tuples(st.integers(0, 300), st.integers(0, 200)), min_size=1, max_size=30), st.floats(0, math.tau))
def test_every_cap_is_whole_in_some_part_and_every_part_fits_its_paper(places, angle_rad):
    design = spread_out(places, Frame(260_000.0, 7_590_000.0, angle_rad=angle_rad))
    parts = plan_parts(design, site_axes(design), 8)
    assert all(any(part.window.covers(shapely.Polygon(cap.outline_m)) for part in parts) for cap in design.caps)
    for part in parts:
        assert part.scale in (50, 100)
        assert part.paper.holds(*np.ptp(part.frame.inward(part.window.exterior.coords), axis=0) * 1000 / part.scale)


@pytest.mark.parametrize("at", [Frame(), Frame(5000.0, -300.0, angle_rad=-0.5)], ids=["square", "turned"])
def test_a_long_building_has_a_general_plan_and_parts_with_a_key_plan(draw, at):
    design = spread_out([(7.5 * i, 6.0 * j) for i in range(12) for j in range(2)], at)
    [file] = draw(design, ["locacao"])
    assert_tidy(file)
    titles = [block["TITULO"].partition(" - ")[2] for block in file.blocks]
    assert titles[:3] == ["PLANTA GERAL", "PARTE 1", "PARTE 2"]
    assert file.scales[1:3] == [0.05, 0.05]
    overlay = [circle.dxf.center.vec2 for circle in file.on_layer("CIRCLE", "FUN-ESTACA")]
    np.testing.assert_allclose(overlay, [(pile.x_m, pile.y_m) for pile in design.piles], rtol=0, atol=1e-6)
    centres = shapely.MultiPoint([circle.dxf.center.vec2 for circle in file.on_layer("CIRCLE", "FUN-ESTACA-VISTA")])
    named = {label.content for label in file.labels if label.box.distance(centres) < 0.6}
    assert {pile.name for pile in design.piles} <= named
    for number, sheet in enumerate(file.sheets[1:3], 1):
        own = [label.content for label in file.labels if sheet.contains(label.box)]
        assert {f"PLANTA-CHAVE: ESTA FOLHA É A PARTE {number}", f"LIMITE DA PARTE {number}"} <= set(own)
    assert {f"x={7.5 * i:.3f}".replace(".", ",") for i in range(12)} <= set(file.prose.split())


@pytest.mark.parametrize(("name", "code"), [("locacao", "T1"), ("formas", "F1")])
def test_a_part_without_a_detail_says_which_sheet_has_it(draw, name, code):
    [file] = draw(spread_out([(7.5 * i, 6.0 * j) for i in range(12) for j in range(2)], Frame()), [name])
    texts = {
        block["CODIGO"]: [label.content for label in file.labels if sheet.contains(label.box)]
        for block, sheet in zip(file.blocks, file.sheets, strict=True)
    }
    [holder] = [sheet for sheet, own in texts.items() if any(text.startswith(f"{code}: B1,") for text in own)]
    others = [own for sheet, own in texts.items() if sheet != holder and any("- PARTE" in text for text in own)]
    assert others
    assert all(f"{holder}: {code}" in own for own in others)
