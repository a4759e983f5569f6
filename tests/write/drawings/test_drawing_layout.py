"""Labels, packing and lettering, on random input."""

import itertools

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Point, Polygon

from bim_fundacoes.write.drawings.labels import Labeller, spread
from bim_fundacoes.write.drawings.lettering import cm, level, listed, mark_range, width_mm, wrapped
from bim_fundacoes.write.drawings.packing import packed
from bim_fundacoes.write.drawings.sketch import Box, Layer, Sketch, Text
from bim_fundacoes.write.drawings.view import View

quick = settings(max_examples=25, deadline=None, derandomize=True, database=None)
millimetres = st.integers(0, 60).map(float)


@quick
@given(st.lists(millimetres, min_size=1, max_size=30).map(sorted))
def test_spread_labels_keep_their_order_their_gap_and_their_centre(wanted):
    places = spread(wanted, 4.0)
    assert all(b - a > 4 - 1e-9 for a, b in itertools.pairwise(places))
    assert np.isclose(np.mean(places), np.mean(wanted))


@quick
@given(st.lists(st.tuples(millimetres, millimetres), min_size=1, max_size=15))
def test_names_never_cover_one_another_however_crowded(centres):
    sketch, subjects = Sketch(), [Point(centre).buffer(2) for centre in centres]
    labeller = Labeller(sketch, [(subject, 8.0) for subject in subjects])
    for number, subject in enumerate(subjects):
        labeller.name(Text(f"E12-{number}", (0, 0)), subject)
    boxes = [Polygon(item.corners) for item, _ in sketch.items() if isinstance(item, Text)]
    assert len(boxes) == len(subjects)
    assert all(a.intersection(b).area < 1e-9 for a, b in itertools.combinations(boxes, 2))


@quick
@given(st.lists(st.tuples(st.integers(1, 200), st.integers(1, 200)), min_size=1, max_size=12))
def test_packed_parts_stay_within_the_width_and_apart(sizes):
    parts = [Sketch() for _ in sizes]
    for part, (width, height) in zip(parts, sizes, strict=True):
        part.path(Box(3, 7, 3 + width, 7 + height).corners, Layer.CAP)
    whole = packed(parts, 300, gap_mm=5)
    shapes = [Polygon(item.points + origin) for item, origin in whole.items()]
    assert whole.box.width <= 300
    assert all(a.distance(b) > 5 - 1e-6 for a, b in itertools.combinations(shapes, 2))


@quick
@given(st.lists(st.floats(0, 3), max_size=8))
def test_a_chain_of_dimensions_adds_up_to_the_whole(stations_m):
    view = View(25)
    view.line([(0, 0), (3, 0)], Layer.CAP)
    view.chains("below", 0, [0, 3, *stations_m])
    figures = [item.text.content for item, _ in itertools.islice(view.items(), 1, None)]
    assert round(sum(float(figure.replace(",", ".")) for figure in figures), 6) == 300


@quick
@given(st.text("abW=ç ", max_size=120))
def test_wrapping_loses_no_letter(text):
    lines = wrapped(text, 30)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(width_mm(line) <= 30 + 1e-9 for line in lines)


def test_the_count_of_repeats_is_never_left_alone_on_a_line():
    assert wrapped("B1=B2=B3 (3x)", width_mm("B1=B2=B3 (")) == ["B1=B2=", "B3 (3x)"]


def test_numbers_and_names_are_written_as_in_brazil():
    assert (cm(0.475), cm(2.1), level(98.1), level(-1.15), level(-0.001)) == ("47,5", "210", "+98,10", "-1,15", "0,00")
    assert listed(["B10", "B2", "B7+8"], "=") == "B2=B7+8=B10"
    assert mark_range(["N10", "N2", "N8", "N9", "N3", "N5"]) == "N2, N3, N5, N8 a N10"
