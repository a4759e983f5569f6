"""Which types and sizes are on offer, their working loads, and their distances."""

from dataclasses import replace

import pytest

from bim_fundacoes.elements.piling import Piling, soil_problems
from bim_fundacoes.model.pile_size import CataloguePile, PileSize
from bim_fundacoes.model.settings import Concrete
from tests.support.ground import borehole, codes, given_pile, pile_plan, site_on, with_soil

SAND = borehole([8] * 25)
TYPES = ("bored_dry", "bored_fluid", "cfa", "franki", "precast", "root", "strauss")
LOT = ((-9.0, -9.0), (9.0, -9.0), (9.0, 9.0), (-9.0, 9.0))


def row(pile_type="precast", diameter_m=0.3, load_kn=400.0, **more):
    return CataloguePile(type=pile_type, diameter_m=diameter_m, load_kn=load_kn, **more)


def test_a_type_takes_its_catalogue_rows_or_else_its_usual_sizes():
    rows = (row(diameter_m=0.4), row(shape="square"), row(variant="spun"))
    sizes = Piling(site_on(SAND, types=("precast", "cfa"), sections=rows)).sizes
    assert [size.diameter_m for size in sizes[:3]] == [0.4, 0.5, 0.6]
    assert sizes[3:] == (rows[1], rows[2], rows[0])
    assert Piling(site_on(SAND, types=("precast",), sections=rows, diameters_m=(0.4,))).sizes == rows[:1]


@pytest.mark.parametrize(
    ("size", "rules", "load_kn"),
    [
        (PileSize(type="cfa", diameter_m=0.4), {}, 628.3),  # 5 MPa
        (PileSize(type="strauss", diameter_m=0.32), {}, 321.6),  # 4 MPa
        (PileSize(type="root", diameter_m=0.31), {}, 878.0),  # 15 MPa on a casing of 273 mm
        (PileSize(type="cfa", diameter_m=0.4), {"working_stress_mpa": 6.0}, 753.9),
        (row("cfa", 0.4, 784.5), {}, 784.5),
        (row("cfa", 0.4, 784.5), {"working_stress_mpa": 5.0}, 628.3),
        (row(shape="square"), {"working_stress_mpa": 4.0}, 360),
    ],
)
def test_the_catalogue_load_is_the_rows_or_a_stress_on_the_section(size, rules, load_kn):
    assert Piling(site_on(SAND, **rules)).catalogue_kn(size) == load_kn


def test_no_catalogue_takes_a_pile_past_its_section():
    """0.85·30/2.7 MPa on the concrete and 420 MPa on at most 4 % of steel, over 1.4."""
    size = row("cfa", 0.4, 9000.0)
    bearing = Piling(site_on(borehole([45] * 40), sections=(size,))).propose(size, -1.0)
    assert 847 < bearing.allowable_kn == dict(bearing.values)["structural_kn"] <= 2356


def test_peat_in_the_zone_corrodes_a_steel_pile_and_lowers_its_load():
    """100 cm² less 1 or 3 mm round 150 cm, at 250 MPa, over 1.1 and 1.4."""
    steel = {"area_m2": 0.01, "perimeter_m": 1.5, "steel_perimeter_m": 1.5, "fy_mpa": 250.0, "q_local": 1.0}
    size = row("steel", 0.25, 2000.0, shape="profile", **steel)
    for soil, area_cm2 in (("areia", 85), ("argila turfosa", 55)):
        site = site_on(borehole([30] * 30, ["areia", soil] + ["areia"] * 28), types=("steel",), sections=(size,))
        assert Piling(site).propose(size, -1.0).allowable_kn == pytest.approx(area_cm2 * 25 / 1.1 / 1.4, abs=0.1)


@pytest.mark.parametrize(
    ("site", "out", "code"),
    [
        (site_on(SAND, types=TYPES), set(), None),
        (site_on(SAND, types=TYPES, sensitive_neighbours=True), {"franki", "precast"}, "pile_type_vibration"),
        (site_on(SAND, types=TYPES, small_rigs_only=True), set(TYPES) - {"root", "strauss"}, "pile_type_access"),
        (site_on(replace(SAND, water_m=3.0), types=TYPES), {"bored_dry", "strauss"}, "pile_water_too_high"),
        (site_on(replace(SAND, water_m=4.0), types=TYPES), set(), None),
        (
            with_soil(site_on(SAND, types=TYPES), boulders="scattered"),
            {"bored_dry", "cfa", "precast", "strauss"},
            "pile_type_boulders",
        ),
        (with_soil(site_on(SAND, types=("franki", "root")), boulders="large"), {"franki"}, "pile_type_boulders"),
        (site_on(borehole([8, 30] + [8] * 20), types=TYPES), {"franki", "strauss"}, "spt_stops_rig"),
        (site_on(SAND, types=("cfa", "caisson")), {"caisson"}, "pile_type_needs_given"),
        (site_on(SAND, types=("cfa", "steel")), {"steel"}, "pile_type_needs_rows"),
        (site_on(SAND, types=TYPES, concrete=Concrete(exposure="III")), {"strauss"}, "pile_not_listed"),
    ],
)
def test_a_type_that_does_not_suit_the_site_is_ruled_out_with_the_reason(site, out, code):
    piling = Piling(site)
    assert set(piling.ruled_out) == out
    assert set(codes(piling.ruled_out.values())) <= {code}
    assert {size.type for size in piling.sizes} == set(site.settings.piles.types) - out
    assert soil_problems(site) == ()


def test_with_every_type_ruled_out_each_has_its_reason():
    site = site_on(replace(SAND, water_m=1.0), types=("precast", "strauss"), sensitive_neighbours=True)
    precast, strauss = (problem.text() for problem in soil_problems(site))
    assert "piles.sensitive_neighbours" in precast
    assert "water table, 1 m deep in borehole SP1" in strauss


def test_a_given_pile_is_kept_where_its_type_would_be_ruled_out():
    assert Piling(site_on(SAND, given=(given_pile(),), small_rigs_only=True)).sizes == (given_pile(),)


@pytest.mark.parametrize(("water_m", "verdicts", "unsaid"), [(11.0, [True], 0), (10.9, [False], 0), (None, [], 1)])
def test_a_dry_hole_is_checked_against_the_water(water_m, verdicts, unsaid):
    bearing = Piling(site_on(replace(SAND, water_m=water_m))).bearing(replace(pile_plan(), type="strauss"))
    assert [check.ok for check in bearing.checks if check.title()] == verdicts
    assert codes(bearing.not_checked).count("pile_water_unknown") == unsaid


@pytest.mark.parametrize(
    ("size", "rules", "spacing_m", "divisa_m"),
    [
        (PileSize(type="cfa", diameter_m=0.4), {}, 1.2, 1.2),
        (PileSize(type="precast", diameter_m=0.2), {}, 0.6, 0.3),
        (PileSize(type="precast", diameter_m=0.42), {}, 1.05, 0.4),
        (PileSize(type="strauss", diameter_m=0.38), {}, 1.14, 0.25),
        (row("cfa", 0.4, min_spacing_m=1.0, min_divisa_m=0.9), {}, 1.2, 0.9),
        (row(min_spacing_m=1.0), {}, 1.0, 0.35),
        (row(min_spacing_m=1.0, min_divisa_m=0.9), {"spacing_factor": 2.5, "min_divisa_m": 0.0}, 0.75, 0.0),
    ],
)
def test_distances_are_the_projects_then_the_suppliers_then_the_types(size, rules, spacing_m, divisa_m):
    piling = Piling(site_on(SAND, **rules))
    assert (piling.spacing_m(size), piling.divisa_m(size)) == pytest.approx((spacing_m, divisa_m))


def test_a_lot_needs_the_divisa_distance_of_every_type_that_may_be_used():
    def problems(**rules):
        return soil_problems(replace(site_on(SAND, types=("omega", "root"), **rules), lot_m=LOT))

    assert codes(problems()) == ["pile_divisa_unknown"]
    assert "omega" in problems()[0].text()
    assert "piles.min_divisa_m" in problems()[0].text()
    assert problems(min_divisa_m=1.0) == problems(small_rigs_only=True) == ()


@pytest.mark.parametrize(
    ("rules", "code"),
    [
        ({"types": ("precast",), "sections": (row(shape="tri", area_m2=0.03),)}, "pile_section_incomplete"),
        ({"sections": (row("cfa", shape="square"),)}, "pile_section_not_round"),
        ({"sections": (row("cfa", socket_diameter_m=0.25),)}, "pile_socket_wrong_type"),
        ({"types": ("root",), "sections": (row("root", socket_diameter_m=0.35),)}, "pile_section_too_wide"),
        ({"sections": (row("cfa"), row("cfa", load_kn=300.0))}, "pile_row_twice"),
        ({"sections": (row(),)}, "pile_rows_unused"),
        ({"sections": (row("cfa"),), "diameters_m": (0.3, 0.5)}, "pile_diameter_no_row"),
        ({"diameters_m": (0.15, 0.5)}, "pile_no_room_for_bars"),
        ({"sections": (row("cfa"),), "diameters_m": (0.5,)}, "pile_type_ruled_out"),
    ],
)
def test_settings_that_would_be_ignored_or_misread_are_refused(rules, code):
    assert codes(soil_problems(site_on(SAND, **rules))) == [code]
