"""Footings, collars and raked piles in foundation.ifc, read back with ifcopenshell's own geometry and validation."""

import math
from dataclasses import replace

import ifcopenshell.util.element as query
import numpy as np
import pytest

from bim_fundacoes.write.ifc.foundation import write_ifc
from tests.support.footed_design import SLOPED_M3, footed_design, raked_design
from tests.support.modelled import extent, faults, mesh, named, written
from tests.support.small_design import SURVEY, on_model, with_model, with_piles

MODELS = [("IFC2X3", True), ("IFC4", False), ("IFC4X3_ADD2", True)]
SIN, COS = 1 / math.sqrt(17), 4 / math.sqrt(17)


def volume_m3(element):
    points, faces = mesh(element)
    return np.linalg.det(SURVEY.inward(points)[faces]).sum() / 6


def mixed_design():
    """No site has both, but one file then tries all the solids."""
    footed, raked = footed_design(SURVEY), raked_design(SURVEY)
    return replace(raked, footings=footed.footings, collars=(*raked.collars, *footed.collars))


@pytest.fixture(scope="module", params=MODELS, ids=lambda model: model[0])
def job(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("ifc")
    design = with_model(mixed_design(), folder, schema=request.param[0], millimetres=request.param[1])
    return design, written(design, folder)


def test_the_file_obeys_its_schema_and_its_rules(job):
    assert faults(job[1], express_rules=True) == []


def test_footings_and_collars_are_elements_of_their_own_with_their_bars(job):
    design, file = job
    for element in (*design.footings, *design.collars):
        found = file.by_guid(element.guid)
        kind = "PAD_FOOTING" if element in design.footings else "USERDEFINED"
        assert (found.is_a(), found.Name, found.PredefinedType) == ("IfcFooting", element.name, kind)
        assert [bar.Tag for bar in found.ReferencedBy[0].RelatedObjects] == [bar.mark for bar in element.bars]
    assert [named(file, name).ObjectType for name in ("C2", "T2")] == ["Colarinho", "Toco de pilar"]


@pytest.mark.parametrize(("name", "expected_m3"), [("S1", 1.308), ("S2", SLOPED_M3), ("S4+5", 3.24), ("T2", 0.072)])
def test_a_solid_has_the_volume_of_its_shape(job, name, expected_m3):
    element = named(job[1], name)
    (amounts,) = query.get_psets(element, qtos_only=True).values()
    assert (volume_m3(element), amounts["NetVolume"]) == pytest.approx((expected_m3, expected_m3), rel=1e-4)


def test_a_sloped_footing_rises_to_its_plateau_and_its_stub_stands_on_it(job):
    points = SURVEY.inward(mesh(named(job[1], "S2"))[0])
    for z_m, half_m in ((-1.5, (1, 0.8)), (-1.25, (1, 0.8)), (-0.9, (0.25, 0.15))):
        ring = points[abs(points[:, 2] - z_m) < 1e-5, :2]
        assert abs(ring - (5, 3)) == pytest.approx(np.tile(half_m, (4, 1)), abs=1e-5)
    assert extent(named(job[1], "T2"), SURVEY) == pytest.approx([4.8, 2.9, -0.9, 5.2, 3.1, 0], abs=1e-5)
    assert extent(named(job[1], "C2"), SURVEY) == pytest.approx([4.8, -0.25, -0.4, 5.2, 0.25, 0], abs=1e-5)


def test_a_raked_pile_runs_to_its_toe_from_a_level_head(job):
    pile = named(job[1], "E2-1")
    far = [4.2, -0.2 / COS, -1.15 - 10 * COS - 0.2 * SIN, 4.6, 10 * SIN + 0.2 * COS, -1.15]
    assert extent(pile, SURVEY) == pytest.approx(far, abs=0.004)
    assert volume_m3(pile) == pytest.approx(math.pi * 0.2**2 * 10, rel=0.015)  # the mesh is inscribed


def test_the_cage_of_a_raked_pile_leans_with_it(job):
    points = SURVEY.inward(mesh(named(job[1], "E2-2 N1"))[0]) - (5.6, 0, -1.15)
    along = points @ (SIN, 0, -COS)
    assert (along.min(), along.max()) == pytest.approx((-0.5, 4.0), abs=1e-4)
    assert np.sqrt((points**2).sum(axis=1) - along**2) == pytest.approx(0.13, abs=0.0065)


def test_the_property_sets_give_the_ground_and_the_rake(job):
    footing, stub, raked, upright = (
        query.get_pset(named(job[1], n), "BimFundacoes") for n in ("S2", "T2", "E2-2", "E1-1")
    )
    assert (footing["Kind"], footing["BaseLevel_m"], footing["EdgeHeight_m"]) == ("footing", -4.0, 0.25)
    assert (footing["AllowableStress_kPa"], footing["MaxPressure_kPa"], footing["Settlement_mm"]) == (300, 271.26, 8)
    assert (stub["Kind"], stub["Column"], stub["Support"]) == ("stub", "P2", "S2")
    assert (raked["Rake_deg"], raked["Azimuth_deg"], "Rake_deg" in upright) == (14.036, 34.377, False)
    assert (raked["ToeX_m"], raked["ToeY_m"]) == pytest.approx(SURVEY.outward((5.6 + 10 * SIN, 0)), abs=1e-3)


def test_a_raked_pile_keeps_its_narrower_socket(tmp_path):
    design = with_piles(raked_design(SURVEY), {}, {"socket_m": 2.0, "socket_diameter_m": 0.3})
    expected_m3 = math.pi * (0.2**2 * 8 + 0.15**2 * 2)
    assert volume_m3(named(written(design, tmp_path), "E2-1")) == pytest.approx(expected_m3, rel=0.015)


def test_a_second_run_on_our_own_output_leaves_nothing_of_the_first(job, tmp_path):
    design, _ = job
    fewer = replace(design, piles=design.piles[:1], footings=design.footings[2:], collars=design.collars[2:])
    write_ifc(design, tmp_path / "earlier.ifc")
    fresh, again = written(fewer, tmp_path), written(on_model(fewer, tmp_path / "earlier.ifc"), tmp_path)
    assert sorted(entity.is_a() for entity in again) == sorted(entity.is_a() for entity in fresh)
    assert {e.GlobalId for e in again.by_type("IfcRoot")} == {e.GlobalId for e in fresh.by_type("IfcRoot")}
