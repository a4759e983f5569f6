"""Public exports of real programs, against positions measured by other code."""

import math
from functools import cache

import pytest
from shapely import Polygon, affinity

from bim_fundacoes.model.messages import InputError
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.ifc.founded import list_columns, read_columns
from bim_fundacoes.read.ifc.keys import Columns
from bim_fundacoes.read.ifc.opening import open_model
from tests.support.exported import PUBLIC, needs_public_models, truth_of
from tests.support.project import codes

pytestmark = needs_public_models


def listing_of(name, **rules):
    found = Findings()
    return list_columns(open_model(PUBLIC / f"{name}.ifc", found), name, Columns(**rules), None, found), found


by_default = cache(listing_of)


@pytest.mark.parametrize("name", sorted(path.stem for path in PUBLIC.glob("*.ifc")))
def test_every_column_is_listed_within_a_millimetre(name):
    (model, found), truth = by_default(name), truth_of(name)
    assert not found.problems
    assert "ifc_incomplete" not in codes(found.warnings + found.not_checked)
    assert sorted(each.guid for each in model.listing) == sorted(truth)
    for each in model.listing:
        expected = truth[each.guid]
        corners = affinity.translate(Polygon(each.outline_m), -each.x_m, -each.y_m).oriented_envelope.exterior.coords
        sides = sorted([math.dist(corners[0], corners[1]), math.dist(corners[1], corners[2])])
        wanted = [expected[key] for key in ("x_m", "y_m", "z_bottom_m", "side_min_m", "side_max_m")]
        assert [each.x_m, each.y_m, each.base_m, *sides] == pytest.approx(wanted, abs=0.001, rel=0)
        assert expected["lowest_in_stack"] or not each.founded
    founded = [(each.guid, each.x_m, each.y_m, each.base_m, each.outline_m) for each in model.listing if each.founded]
    assert founded == [(each.guid, each.x_m, each.y_m, each.base_m, each.outline_m) for each in model.founded]


@pytest.mark.parametrize(
    ("name", "count", "warning"),
    [
        ("revit2021_mixed", 23, "ifc_columns_high"),
        ("revit_blenderbim_stacks", 18, "ifc_columns_high"),
        ("tekla18_steel", 5, "ifc_plates"),
        ("revit2019_feet_leaning", 12, "ifc_leaning"),
        ("revit2025_pt_rebar", 11, "ifc_has_foundations"),
        ("revit2020_georef", 15, "survey_doubtful"),
    ],
)
def test_what_the_defaults_found(name, count, warning):
    model, found = by_default(name)
    assert len(model.founded) == count
    assert warning in codes(found.warnings)
    assert model.survey is None


def test_the_stack_that_starts_upstairs_is_seen_to_stand_on_the_structure():
    name = "revit_blenderbim_stacks"
    (upstairs,) = [guid for guid, each in truth_of(name).items() if each["lowest_in_stack"] and each["z_bottom_m"] > 0]
    reasons = {each.guid: each.reason.code for each in listing_of(name, level_band_m=10)[0].left_out}
    assert reasons[upstairs] == "column_why_on_beam"
    assert len(listing_of(name, include=(upstairs,))[0].founded) == 19


def test_terrain_patches_are_one_footprint_with_no_hole():
    (footprint,) = by_default("archicad11_site")[0].footprints
    assert (len(footprint), Polygon(footprint).area) == (4, pytest.approx(58 * 38))


def test_an_analysis_model_has_nothing_to_design():
    found = Findings()
    with pytest.raises(InputError, match="has no IfcColumn"):
        read_columns(open_model(PUBLIC / "etabs17_analysis.ifc", found), "model", Columns(), None, found)
