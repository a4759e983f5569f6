"""What a steel fixer needs of a detail: true spacings, places for every band and lap, and texts that can be read."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
import shapely

from bim_fundacoes import design as designed
from bim_fundacoes.elements.shapes import BarList
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.write.drawings.arrangement import Extra, arranged
from bim_fundacoes.write.drawings.detail_view import DetailView
from bim_fundacoes.write.drawings.sketch import Box, Dimension, Layer, Sketch, Text
from tests.support import on_footings
from tests.support.drawn import details, number
from tests.support.sites import PILES, column, site
from tests.support.small_design import small_design

SPACED = re.compile(r"\d+ (N\d+) ø[\d.]+ c/([\d,]+) C=")
WIDEST = re.compile(r"vão máx\. ([\d,]+) no desvio")


def promised_m(texts):
    """By mark: its c/, and the widest gap that its call-out admits to."""
    found, pictured = {}, []
    for text in texts:
        if called := SPACED.match(text):
            found[called[1]] = (number(called[2]) / 100,) * 2
            pictured.append(called[1])
        elif widest := WIDEST.fullmatch(text):
            found |= {mark: (found[mark][0], number(widest[1]) / 100) for mark in pictured}
        elif not text.startswith("("):
            pictured = []
    return found


def real_gaps_m(bar, bars):
    """From each copy to the next like it on either side, square to the plane that it is bent in."""
    flat = any(y for _, y, _ in bar.points_m)
    alike = [x for x in bars if (x.role, x.diameter_mm, x.spacing_m) == (bar.role, bar.diameter_mm, bar.spacing_m)]
    others = np.array([(p.x_m, p.y_m, p.z_m, p.angle_rad) for x in ([bar] if flat else alike) for p in x.places])
    for place in bar.places:
        steps, turns = others[:, :3] - (place.x_m, place.y_m, place.z_m), others[:, 3] - place.angle_rad
        if flat:
            along = steps[np.hypot(*steps[:, :2].T) < 0.005, 2]
        else:
            parallel = np.cos(turns) > 0.9999 if bar.role == "suspension" else abs(np.sin(turns)) < 0.01
            along = steps[parallel] @ (-math.sin(place.angle_rad), math.cos(place.angle_rad), 0)
        apart_m = 2.2 * bar.diameter_mm / 1000
        yield from (min(side[side > apart_m], default=math.inf) for side in (along, -along))


def broken_promises(design, file):
    """Marks with a gap in a run that is over 5 mm wider than their call-out says; and how many marks were tried."""
    elements, broken, tried = {element.name: element for element in design.elements}, [], 0
    for name, _, texts in details(file):
        cage = name.startswith("GAIOLA")
        bars = design.piles[0].bars if cage else elements[name.split("=")[0]].bars
        promises = promised_m(texts)
        for bar in (bar for bar in bars if bar.spacing_m and (not cage or name == "GAIOLA G1")):
            spacing_m, most_m = promises[bar.mark]
            break_m = math.inf if any(y for _, y, _ in bar.points_m) else 1.9 * spacing_m
            gaps_m = [gap_m for gap_m in real_gaps_m(bar, bars) if gap_m < break_m]
            broken += [(name, bar.mark, max(gaps_m))] if max(gaps_m, default=0) > most_m + 0.0051 else []
            tried += 1
    return broken, tried


def crossed(file):
    """The texts of the details that a line runs through."""
    entities = [*file.space.query('LINE LWPOLYLINE[layer!="FUN-TABELA"]')]
    entities += [x for each in file.space.query("DIMENSION") for x in each.get_geometry_block().query("LWPOLYLINE")]
    lines = [
        shapely.LineString([x.dxf.start.vec2, x.dxf.end.vec2])
        if x.dxftype() == "LINE"
        else (shapely.LinearRing if x.closed else shapely.LineString)(x.get_points("xy"))
        for x in entities
    ]
    hit, _ = shapely.STRtree(lines).query([label.box for label in file.labels], "intersects")
    return [file.contents[at] for at in sorted(set(hit.tolist()))]


@pytest.fixture(scope="module")
def triangle(draw):
    design = designed(site([column("P1", 0, 0, 1300, (0.5, 0.3))], piles=PILES[:1], caps=Caps(layouts=("3",))))
    return design, draw(design, ["armacao"])[0]


def texts_of(file, name):
    return next(texts for title, _, texts in details(file) if title == name)


def test_no_gap_is_wider_than_its_call_out_says(drawn):
    broken, tried = broken_promises(drawn[1], drawn[3])
    assert broken == []
    assert tried > 20


def test_a_bar_slid_aside_has_its_gap_written_under_its_call_out(draw):
    design, bars = small_design(), BarList(30.0)
    for x_m in (1.2, 1.4, 1.643, 1.8, 2.0, 3.0, 3.2):
        bars.legged_stirrups(6.3, (0.22, 0.52), 2, Frame(x_m, 0, -0.04, math.pi / 2), 0.2)
    [file] = draw(replace(design, beams=(replace(design.beams[0], bars=bars.bars()),)), ["armacao"])
    assert promised_m(texts_of(file, "VE1")) == {"N1": (0.2, 0.245)}


def test_the_spacing_of_a_footings_bars_is_never_under_their_pitch():
    columns = [column(f"P{k}", 8 * k, 0, 500 + 170 * k) for k in range(4)]
    mats = [bar for x in designed(on_footings.footed(columns, allowable_kpa=300)).footings for bar in x.bars]
    for bar in (bar for bar in mats if bar.role == "bottom"):
        assert 0 <= bar.spacing_m - min(real_gaps_m(bar, [bar])) + 2e-4 < 0.0055
    assert len(mats) >= 8


def test_no_line_runs_through_a_text(drawn, triangle):
    assert crossed(drawn[3]) == crossed(triangle[1]) == []


def test_a_figure_is_moved_off_a_line_but_not_off_its_own_stretch():
    view = DetailView(25)
    view.line([(0.5, -0.5), (0.5, 0.5)], Layer.CAP)
    view.measure((0, 0), (1, 0), 5)
    view.tidy()
    [room] = [Box.around(item.text.corners) for item, _ in view.items() if isinstance(item, Dimension)]
    assert 0 < room.left < room.right <= 20 or 20 <= room.left < room.right < 40


def test_skew_ties_are_drawn_true_to_length_with_their_hooks(triangle):
    """The plan shows them as lines, and a section along the cap's axes shows only those of one band."""
    design, file = triangle
    texts, (cap,) = texts_of(file, "B1"), design.caps
    ties = [bar for bar in cap.bars if bar.role == "tie"]
    assert any(text.startswith("AO LONGO DE F") for text in texts)
    lines = [np.array(x.get_points("xy")) for x in file.on_layer("LWPOLYLINE", "FUN-ARM-PRINCIPAL")]
    shapes_m = [np.ptp(line, axis=0) * 0.025 / file.m_per_mm for line in lines]
    skew = [bar for bar in ties if any(abs(math.sin(2 * place.angle_rad)) > 0.5 for place in bar.places)]
    assert skew
    for bar in skew:
        assert any(np.allclose(shape_m, np.ptp(bar.points_m, axis=0)[::2], atol=2e-3) for shape_m in shapes_m)
    assert sum(text.endswith("eixo das estacas") for text in texts) == 3


def cap_with(draw, bars, **changes):
    design = small_design()
    cap = replace(design.caps[1], bars=bars.bars(), **changes)
    return texts_of(draw(replace(design, caps=(design.caps[0], cap)), ["armacao"])[0], "B2")


def test_a_lapped_bar_has_the_start_of_each_piece_and_its_lap_dimensioned(draw):
    """In a cap of 14 m, a piece from 10 to 860 cm and another from 745 to 1390 cm: they lap 115 cm."""
    bars, cap = BarList(30.0), small_design().caps[1]
    for y_m in (-0.1, 0.1):
        bars.run("tie", 16.0, Frame(0, y_m, -0.72), (-6.9, 1.6), (0.2, 0))
        bars.run("tie", 16.0, Frame(0, y_m, -0.704), (0.45, 6.9), (0, 0.2))
    outline_m = tuple(map(tuple, cap.frame.outward(Box(-7, -0.4, 7, 0.4).corners)))
    texts = cap_with(draw, bars, outline_m=outline_m)
    assert {"EMENDAS DE N1, N2", "2 N1", "2 N2", "10", "735", "115", "530", "745"} <= set(texts)


def test_bars_in_two_layers_are_not_taken_for_a_lap_and_their_band_is_placed_from_the_faces(draw):
    bars, cap = BarList(30.0), small_design().caps[1]
    for y_m in (-0.13, -0.02, 0.09):
        bars.run("tie", 16.0, Frame(0, y_m, -0.72), (-5, 4))
        bars.run("tie", 16.0, Frame(0, y_m, -0.68), (-4, 5))
    texts = cap_with(draw, bars, outline_m=tuple(map(tuple, cap.frame.outward(Box(-7, -0.4, 7, 0.4).corners))))
    assert not any(text.startswith("EMENDAS") for text in texts)
    assert {"27", "22", "31"} <= set(texts)


def block(name, left, bottom, right, top):
    sketch = Sketch()
    sketch.path(Box(left, bottom, right, top).corners, Layer.CAP)
    sketch.text(Text(name, (0, 0), height_mm=0.1))
    return sketch


def test_views_stay_in_projection_and_the_other_parts_fill_the_gaps_without_touching():
    plan, first, second = block("p", -40, -50, 30, 30), block("a", -60, -40, 35, 20), block("b", -20, -45, 25, 10)
    bars = [block(f"n{k}", -10 - k, -12, 10, 10) for k in range(6)]
    whole = arranged(block("h", -1, -20, 90, 1), [[[plan], [first, second]]], [Extra(bar, plan) for bar in bars])
    at = {item.content: origin for item, origin in whole.items() if isinstance(item, Text)}
    shapes = [shapely.Polygon(item.points + origin) for item, origin in whole.items() if not isinstance(item, Text)]
    assert (at["p"][0], at["b"][1]) == pytest.approx(at["a"])
    assert len(shapes) == 10
    assert min(a.distance(b) for k, a in enumerate(shapes) for b in shapes[:k]) > 5
    assert sum(shape.area for shape in shapes) > 0.6 * whole.box.width * whole.box.height
