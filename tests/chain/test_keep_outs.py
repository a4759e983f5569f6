"""Keep-outs and street sides, from the search to the checks."""

from dataclasses import replace

import pytest
from shapely import LineString, Polygon, box

from bim_fundacoes import design, verify
from bim_fundacoes.model.lot import KeepOut, Street
from bim_fundacoes.model.plane import Frame, as_outline
from bim_fundacoes.model.rake_settings import Raked
from bim_fundacoes.model.site import Load
from tests.support.on_footings import SAND, audit, check_of, footed
from tests.support.plans import cap, checks, geometry, square
from tests.support.sites import column, moved, site

PAIR = (column("P1", 0, 0, 700), column("P2", 5, 0, 1500))


def sewer(x_m, clearance_m):
    return KeepOut("Esgoto", ((x_m, -20), (x_m, 20)), False, clearance_m)


def area(*bounds, clearance_m=0.0):
    return KeepOut("Bloco antigo", as_outline(box(*bounds)), True, clearance_m)


def avoiding(original, *keep_outs):
    return replace(original, keep_outs=keep_outs)


def on_street(original, number, street):
    sides = list(original.sides)
    sides[number] = replace(sides[number], street=street)
    return replace(original, lot_sides=tuple(sides))


def assert_clear(result):
    assert not result.failures
    bodies = [Polygon(each.outline_m) for each in (*result.caps, *result.footings, *result.beams)]
    bodies += [LineString([(x.x_m, x.y_m), x.toe_m]).buffer(x.diameter_m / 2) for x in result.piles]
    for each in result.site.keep_outs:
        assert not any(each.shape.buffer(each.clearance_m - 1e-3).intersects(body) for body in bodies)


@pytest.mark.parametrize("make", [site, lambda columns: footed(columns, SAND)], ids=["piles", "footings"])
def test_a_strap_carries_a_column_beside_a_sewer_wherever_the_site_lies(make):
    given = avoiding(make(PAIR), sewer(-1.3, 1.0))
    result, other = design(given), design(moved(given, Frame(120, -45, 0, 0.7)))
    assert_clear(result)
    assert_clear(other)
    assert [beam.columns for beam in result.beams if beam.kind == "strap"] == [("P1",)]
    assert other.cost.total == pytest.approx(result.cost.total, rel=1e-3)
    if result.footings:
        audit(result)


@pytest.mark.parametrize(
    ("keep_out", "cap_m", "pile_m", "failing"),
    [
        (sewer(-2.25, 1.0), 1.0, 1.25, 0),
        (sewer(-2.24, 1.0), 0.99, 1.24, 1),
        (sewer(-1.9, 1.0), 0.65, 0.9, 3),
        (area(-3, -3, -1.25, 3), 0.0, 0.25, 0),
        (area(-3, -3, -1.24, 3), -0.01, 0.24, 1),
    ],
)
def test_verify_measures_from_the_face_of_the_concrete(keep_out, cap_m, pile_m, failing):
    """The cap's face is at x = -1.25, and the nearest piles' at -1.00."""
    result = verify(avoiding(site(PAIR[:1]), keep_out), geometry(cap("B1", ["P1"], square(0, 0), 1.0)))
    assert [checks(result, "keep_out", name)[0].capacity for name in ("B1", "B1-1")] == [cap_m, pile_m]
    reasons = [check.reason.text() for check in result.failures if check.code == "keep_out"]
    assert reasons == [f"It is too near the keep-out “{keep_out.name}”."] * failing


def test_a_footing_is_made_narrow_between_two_old_walls():
    result = design(avoiding(footed(PAIR[:1], SAND), area(-3, -5, -0.6, 5), area(0.6, -5, 3, 5)))
    assert_clear(result)
    assert Polygon(result.footings[0].outline_m).bounds[::2] == pytest.approx((-0.6, 0.6))


def test_a_tie_goes_round_an_old_foundation():
    columns = [column(f"P{i}{j}", 4 * i, 4 * j, 400) for i in range(3) for j in range(2)]
    beam = design(site(columns)).beams[0]
    x_m, y_m = LineString([beam.start_m, beam.end_m]).centroid.coords[0]
    assert_clear(design(avoiding(site(columns), area(x_m - 0.2, y_m - 0.2, x_m + 0.2, y_m + 0.2))))


def test_raked_piles_are_not_driven_under_a_sewer():
    loads = [Load("G", 1500), Load("W", 1500, hx_kn=150)]
    given = site([column("P1", 0, 0, 0, loads=loads)], raked=(Raked(columns=("P1",), rake_deg=10.0),))
    root = given.settings.piles.given[0].model_copy(update={"type": "root"})
    piles = given.settings.piles.model_copy(update={"given": (root,)})
    given = replace(given, settings=given.settings.model_copy(update={"piles": piles}))
    free = design(given)
    blocked = avoiding(given, sewer(max(pile.toe_m[0] for pile in free.piles), 0.5))
    failures = verify(blocked, free.geometry).failures
    assert failures
    assert {check.element for check in failures} <= {pile.name for pile in free.piles if pile.rake_rad}
    (failure,) = design(blocked).failures
    assert failure.code == "column_founded"
    assert "“Esgoto”" in failure.reason.text()


@pytest.mark.parametrize("make", [site, lambda columns: footed(columns, SAND)], ids=["piles", "footings"])
@pytest.mark.parametrize(
    ("keep_outs", "code"),
    [([sewer(-0.5, 1.0)], "unfounded_in_keep_out"), ([sewer(-0.8, 0.5), sewer(0.8, 0.5)], "unfounded_keep_out")],
)
def test_a_blocked_column_is_told_which_keep_out_blocked_it(make, keep_outs, code):
    (failure,) = design(avoiding(make([PAIR[0], column("P2", 5, 0, 2400)]), *keep_outs)).failures
    assert (failure.code, failure.element, failure.reason.code) == ("column_founded", "P1", code)
    assert "“Esgoto”" in failure.reason.text("pt")


def test_a_keep_out_that_is_in_nobodys_way_changes_nothing():
    assert design(avoiding(site(PAIR[1:]), sewer(-9, 1.0))).geometry == design(site(PAIR[1:])).geometry


def test_a_street_lets_piles_come_nearer_only_when_told_and_never_past_the_line():
    given = site([column("P1", 0.6, 5, 400), column("P2", 5, 5, 1500)], (0, 0, 10, 10), divisa_m=1.2)
    given = replace(
        given,
        settings=given.settings.model_copy(
            update={"beams": given.settings.beams.model_copy(update={"tie_caps": False})}
        ),
    )
    west = next(k for k, side in enumerate(given.sides) if all(x == 0 for x, _ in side.points_m))
    usual, near = design(on_street(given, west, Street())), design(on_street(given, west, Street("", 0.0)))
    assert not usual.failures
    assert not near.failures
    assert min(pile.x_m for pile in usual.piles) == pytest.approx(1.2, abs=1e-3)
    assert min(pile.x_m for pile in near.piles) == pytest.approx(0.6)
    assert all(box(0, 0, 10, 10).covers(Polygon(each.outline_m)) for each in near.caps)
    wrong_side = on_street(given, west - 1, Street("", 0.0))
    assert {check.code for check in verify(wrong_side, near.geometry).failures} == {"pile_divisa"}


def test_a_footing_on_a_street_need_not_go_as_deep_as_one_on_a_neighbour():
    given = footed([column("P1", 1.2, 5, 400)], SAND, lot=(0, 0, 10, 10), depth_m=1.0)
    west = next(k for k, side in enumerate(given.sides) if all(x == 0 for x, _ in side.points_m))
    results = [design(on_street(given, side, Street())) for side in (west, west - 1)]
    assert [check_of(each, "footing_depth").demand for each in results] == [1.0, 1.5]
    assert [each.footings[0].bottom_m for each in results] == pytest.approx([-1.0, -1.5])
