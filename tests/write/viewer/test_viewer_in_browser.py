"""The written file, opened from disk in headless Chromium."""

import io
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pytest
from browser import chromium, chromium_path, visit
from matplotlib.image import imread

from bim_fundacoes.write import utilisation
from bim_fundacoes.write.viewer import write_viewer
from tests.support.footed_design import footed_design
from tests.support.small_design import SURVEY, small_design
from tests.support.viewed import HOSTILE, troubled_design

pytestmark = pytest.mark.skipif(not chromium_path(), reason="Chromium is not on PATH")

TABLET = (1024, 700)
NO_WEBGL = """
const real = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind) { return kind === "2d" ? real.call(this, kind) : null; };
"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def opened(browser, tmp_path):
    """Whatever a test does, the page must ask for nothing but itself and report no error."""

    @contextmanager
    def open_(design, size=TABLET, **options):
        path = tmp_path / "viewer.html"
        write_viewer(design, path)
        with visit(browser, path, size, **options) as seen:
            yield seen
            assert (seen.requests, seen.errors) == ([path.as_uri()], [])

    return open_


def pixels_of(seen, view, is_wanted):
    """Where the screen shows a colour, as (x, y) on the page."""
    seen.settle()
    box = seen.page.locator(view).bounding_box()
    red, green, blue = (255 * imread(io.BytesIO(seen.page.screenshot(clip=box)))).transpose(2, 0, 1)[:3]
    return np.argwhere(is_wanted(red, green, blue))[:, ::-1] + (box["x"], box["y"])


def is_teal(red, green, blue):
    """The band of 0.70 to 0.85, in light or in shade."""
    return (green > 1.7 * red) & (blue > green) & (blue < 1.15 * green)


def is_red(red, green, blue):
    return (red > 2.2 * green) & (red > 2.2 * blue) & (red > 60)


def click_middle(seen, pixels):
    seen.page.mouse.click(*np.median(pixels, axis=0).tolist())


def test_a_click_in_either_view_on_the_pile_that_is_coloured_shows_its_check(opened):
    """Only E2-1 has a check, at 412.3 / 500, so only it is teal."""
    assert utilisation.BANDS[2].colour == "#4db4c2"
    with opened(small_design(SURVEY)) as seen:
        details = seen.page.locator("#details")
        for label, view in (("3D", "#model"), ("Planta", "#plan")):
            seen.page.keyboard.press("Escape")
            seen.press(label)
            pile = pixels_of(seen, view, is_teal)
            assert len(pile) > 200
            assert not details.is_visible()
            click_middle(seen, pile)
            assert details.is_visible()
            assert details.locator("h2").text_content() == "E2-1"
        assert "412,3 kN ≤ 500 kN: atende" in details.text_content()
        details.locator(".check summary").click()
        assert details.locator(".formula").first.text_content() == "R ≤ Padm"
        assert "NBR 6122" in details.text_content()


def test_bars_are_drawn_only_on_demand_and_a_layer_can_be_hidden(opened):
    with opened(small_design(SURVEY)) as seen:
        seen.find("b2")
        assert len(pixels_of(seen, "#model", is_red)) == 0
        seen.press("Ver armadura")
        assert len(pixels_of(seen, "#model", is_red)) > 1000
        seen.press("Armaduras")
        seen.page.click("#layers summary")
        seen.page.get_by_label("Estacas").uncheck()
        seen.page.click("#layers summary")
        assert len(pixels_of(seen, "#model", lambda *rgb: is_red(*rgb) | is_teal(*rgb))) == 0


def test_a_failed_design_says_so_and_its_names_stay_text(opened):
    with opened(troubled_design(), size=(768, 1024)) as seen:
        page = seen.page
        assert page.inner_text("#banner").startswith("PRELIMINAR")
        assert page.text_content("h1") == HOSTILE
        assert len(pixels_of(seen, "#model", is_red)) > 500
        failures = page.locator("#summary .list").first
        assert failures.locator("b").all_text_contents() == ["B1", "E2-2", HOSTILE]
        failures.locator("button").last.click()
        assert page.text_content("#details h2") == HOSTILE
        assert "NÃO ATENDE" in page.text_content("#details")
        seen.find("B2")
        assert "Nenhuma verificação foi feita" in page.text_content("#details")
        assert page.locator("img").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") == 768


def test_the_plan_pans_zooms_and_picks_without_webgl(opened):
    with opened(small_design(), before=NO_WEBGL) as seen:
        mouse = seen.page.mouse
        assert seen.page.is_visible("#no-webgl")
        before = pixels_of(seen, "#plan", is_teal)
        x, y = np.median(before, axis=0).tolist()
        mouse.move(x, y)
        mouse.down()
        mouse.move(x - 100, y + 50)
        mouse.up()
        assert not seen.page.is_visible("#details")
        mouse.wheel(0, -400)
        seen.settle()
        after = pixels_of(seen, "#plan", is_teal)
        assert np.median(after, axis=0) == pytest.approx((x - 100, y + 50), abs=4)
        assert len(after) > 2 * len(before)
        names = []
        for _ in range(3):
            click_middle(seen, after)
            names.append(seen.page.text_content("#details h2"))
        assert names == ["E2-1", "VE1", "B2"]


def test_footings_and_a_design_with_nothing_in_it_open(opened):
    with opened(footed_design(SURVEY)) as seen:
        seen.page.select_option("#colouring", "Tipo")
        assert "Sapata isolada" in seen.page.text_content("#legend")
    empty = replace(small_design(checks=()), piles=(), caps=(), beams=())
    with opened(replace(empty, site=replace(empty.site, lot_m=None))) as seen:
        seen.press("Ambas")
        assert "Nenhuma verificação foi feita" in seen.page.text_content("#summary")
