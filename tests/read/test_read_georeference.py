"""Map conversions, right and wrong, and the site's footprint. The turn is that of a 3-4-5 triangle."""

import json
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Polygon

from bim_fundacoes.model.survey import Survey
from bim_fundacoes.write.drawings import drawings_of, write_dxfs
from bim_fundacoes.write.result import write_result
from tests.support.drawn import DrawnFile, assert_tidy, number, yard
from tests.support.exported import add_conversion, add_set, add_site, listing_of, model_of
from tests.support.project import Prism, codes, rectangle, site_of

E, N = 333_000.0, 7_394_000.0
ON_THE_MAP = [Prism("P1", rectangle(E, N))]


def assert_turned_and_moved(survey, scale=1.0):
    assert survey.to_survey(10, 5) == pytest.approx((E + 5 * scale, N + 10 * scale), abs=1e-6, rel=0)


@pytest.mark.parametrize(
    ("unit_m", "numbers", "metres", "said"),
    [
        (1.0, (E, N, 760, 0.8, 0.6, None), True, []),
        (1.0, (E, N, 760, 4, 3, 1), False, []),
        (0.001, (E, N, 760, 0.8, 0.6, 0.001), True, []),
        (0.3048, (E, N, 760, 0.8, 0.6, 0.3048), True, []),
        (0.001, (1000 * E, 1000 * N, 760_000, 0.8, 0.6, None), False, []),
        (0.001, (E, N, 760, 0.8, 0.6, None), True, ["survey_units_read"]),
        (0.01, (E, N, 760, 0.8, 0.6, 1), False, ["survey_units_read"]),
        (0.001, (E, N, 760, 0.8, 0.6, 0.001), False, ["survey_units_read"]),
    ],
)
def test_a_conversion_in_any_units(tmp_path, unit_m, numbers, metres, said):
    site = site_of(
        tmp_path, model=add_conversion(model_of(metres_per_unit=unit_m), *numbers, metres=metres).to_string()
    )
    assert_turned_and_moved(site.survey)
    assert (site.survey.height_m, site.survey.crs, site.columns[1].x_m) == (pytest.approx(760), "EPSG:31983", 6)
    assert codes(site.warnings) == said


def test_the_maps_own_scale_factor(tmp_path):
    model = add_conversion(model_of(metres_per_unit=0.001), E, N, 0, 0.8, 0.6, 0.0009996)
    assert_turned_and_moved(listing_of(tmp_path, model)[0].survey, 0.9996)


@pytest.mark.parametrize("owner", ["IfcProject", "IfcSite"])
def test_the_property_sets_of_ifc2x3(tmp_path, owner):
    model = model_of(schema="IFC2X3", metres_per_unit=0.01)
    add_site(model)
    (holder,) = model.by_type(owner)
    add_set(model, holder, "ePSet_MapConversion", Eastings=E, Northings=N, XAxisAbscissa=0.8, XAxisOrdinate=0.6)
    add_set(model, holder, "EPset_ProjectedCRS", Name="SIRGAS 2000 / UTM 23S")
    assert_turned_and_moved(listing_of(tmp_path, model)[0].survey)


def with_site(**placement):
    model = model_of()
    add_site(model, **placement)
    return model


def with_moved_context():
    model = model_of()
    model.by_type("IfcGeometricRepresentationContext")[0].WorldCoordinateSystem.Location.Coordinates = (5.0, 0.0, 0.0)
    return model


@pytest.mark.parametrize(
    ("build", "numbers", "options", "why"),
    [
        (model_of, (1000 * E, 1000 * N, 0, 1, 0, None), {"crs": "EPSG:28992"}, "off_map"),
        (model_of, (N, E, 0, 1, 0, None), {}, "off_map"),
        (lambda: model_of(metres_per_unit=0.001), (5000, 9000, 0, 1, 0, 1), {"crs": "Obra", "metres": False}, "unit"),
        (model_of, (E, N, 0, 1, 0, 1000), {}, "scale"),
        (model_of, (E, N, 0, 1, 0, -1), {}, "scale"),
        (lambda: model_of(ON_THE_MAP), (E, N, 0, 1, 0, 1), {}, "twice"),
        (lambda: with_site(at=(20, 10)), (20, 10, 0, 1, 0, 1), {"crs": "Obra"}, "twice"),
        (lambda: with_site(along=(4, 3)), (E, N, 0, 0.8, 0.6, 1), {}, "twice"),
        (with_moved_context, (E, N, 0, 1, 0, 1), {}, "context"),
        (lambda: add_conversion(model_of(), E + 1, N, 0, 1, 0, 1), (E, N, 0, 1, 0, 1), {}, "several"),
        (model_of, (E, None, 0, 1, 0, 1), {}, "incomplete"),
        (model_of, (E, N, 0, None, 0.6, 1), {}, "incomplete"),
    ],
)
def test_a_doubtful_conversion_is_said_and_not_used(tmp_path, build, numbers, options, why):
    model, found = listing_of(tmp_path, add_conversion(build(), *numbers, **options))
    assert (model.survey, codes(found.warnings)) == (None, ["survey_doubtful"])
    assert dict(found.warnings[0].values)["reason"].code == f"survey_why_{why}"


def test_a_conversion_that_does_nothing_counts_only_for_a_model_drawn_on_the_map(tmp_path):
    model, found = listing_of(tmp_path, add_conversion(model_of(), 0, 0, 0, 1, 6.1e-17, None))
    assert (model.survey, found.warnings) == (None, [])
    model, _ = listing_of(tmp_path, add_conversion(model_of(ON_THE_MAP), 0, 0, 0, 1, 0, None))
    assert model.survey.to_survey(E, N) == (E, N)


@settings(derandomize=True, max_examples=30)
@given(st.floats(-7, 7), st.floats(0.995, 1.005), st.floats(-1e3, 1e3), st.floats(-1e3, 1e3))
def test_to_the_map_and_back(angle_rad, scale, x_m, y_m):
    survey = Survey(E, N, angle_rad, scale)
    assert survey.to_model(*survey.to_survey(x_m, y_m)) == pytest.approx((x_m, y_m), abs=1e-6)


def test_survey_coordinates_in_the_pile_table_and_the_result(tmp_path):
    survey = listing_of(tmp_path, add_conversion(model_of(), E, N, 0, 0.8, 0.6, 1))[0].survey
    design = yard()
    design = replace(design, site=replace(design.site, survey=survey))
    write_result(design, tmp_path / "result.json")
    result = json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))
    drawn = DrawnFile(write_dxfs(drawings_of(design), tmp_path)[0])
    assert (result["survey"]["crs"], result["survey"]["east_m"]) == ("EPSG:31983", E)
    for each in (*result["piles"], *result["caps"], *result["columns"]):
        wanted = E + 0.8 * each["x_m"] - 0.6 * each["y_m"], N + 0.6 * each["x_m"] + 0.8 * each["y_m"]
        assert (each["east_m"], each["north_m"]) == pytest.approx(wanted, abs=1e-5, rel=0)
        if "cap" in each:
            row = drawn.table_row(each["name"], "Estaca")
            assert (number(row["E"]), number(row["N"])) == pytest.approx(wanted, abs=5.2e-4, rel=0)
    assert "coordenadas topográficas (EPSG:31983)" in drawn.prose
    assert_tidy(drawn)


def test_the_footprint_follows_the_sites_placement_and_must_hold_the_columns(tmp_path):
    model = model_of(metres_per_unit=0.01)
    halves = [rectangle(0, y, 1000, 1000) for y in (-500, 500)]
    add_site(model, *halves, rectangle(9000, 0, 4000, 4000), at=(300, 0), along=(0, 1))
    (footprint,) = listing_of(tmp_path, model)[0].footprints
    assert Polygon(footprint).hausdorff_distance(Polygon(rectangle(3, 0, 20, 10))) < 1e-6
    assert len(footprint) == 4
