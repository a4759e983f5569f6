"""Our own foundations come back from their solids, also when nothing else of them is left."""

import math
from dataclasses import fields

import pytest
from shapely import Polygon

from bim_fundacoes.chain.judge import judge
from bim_fundacoes.read.drawn.drawn import read_drawn
from bim_fundacoes.write.ifc.foundation import write_ifc
from tests.support.checked import PROJECT, designed, failed, said, small_job
from tests.support.small_design import SURVEY, driven_design, socketed_design

HEAD = PROJECT.split("[piles]")[0]
SQUARE = PROJECT.replace('"cfa"', '"precast"\nshape = "square"\nmoment_knm = 150\ntension_kn = 100')
RAKED = (
    SQUARE.replace("[7, 0], [7, 26]", "[20, 0], [20, 26]")
    + '[[raked]]\ncolumns = ["P1"]\nrake_deg = 12\nalong_deg = 0\n'
)
FOOTINGS = HEAD + '[foundation]\nkinds = ["footings"]\n[footings]\nallowable_kpa = 300\n'


@pytest.fixture
def job(tmp_path_factory):
    return small_job(tmp_path_factory.getbasetemp())


def assert_same(geometry, design, *, but=()):
    found = {each.name: each for each in (*geometry.piles, *geometry.carriers, *geometry.collars)}
    assert found.keys() == {each.name for each in design.elements}
    for element in design.elements:
        for name in (field.name for field in fields(found[element.name]) if field.name not in but):
            written, read = getattr(element, name), getattr(found[element.name], name)
            if name in ("outline_m", "plateau_m"):
                assert Polygon(written).hausdorff_distance(Polygon(read)) < 1e-4, element.name
            elif name.endswith("_rad"):
                assert abs(math.remainder(read - written, math.tau)) < 1e-4, element.name
            else:
                assert read == (pytest.approx(written, abs=1e-4) if name.endswith("_m") else written), element.name


def assert_passes_whole(verdict, design):
    assert failed(verdict) == set()
    steel = {(x.code, x.element) for x in design.checks if x.unit.startswith("cm²") or x.code == "bars_fit"}
    assert steel <= {(x.code, x.element) for x in verdict.checks}
    assert [x for x in (*verdict.warnings, *verdict.not_checked) if x.code.startswith("drawn_")] == []


def test_straps_with_one_head_and_two_come_back_and_pass_with_their_bars(job):
    assert {len(beam.heads) for beam in job.design.beams} == {0, 1, 2}
    assert {len(piles) for piles in job.design.geometry.piles_by_cap().values()} == {1, 2, 3}
    verdict = job.verdict(job.edited())
    assert_same(verdict.geometry, job.design)
    assert_passes_whole(verdict, job.design)
    pile = job.design.piles[0]
    assert verdict.places[pile.name].guid == pile.guid
    assert verdict.places[pile.name].low_m == pytest.approx((pile.x_m - 0.2, pile.y_m - 0.2, pile.tip_m), abs=0.003)
    assert verdict.places["P5"].low_m == pytest.approx((3.9, 16.75, 0))


@pytest.mark.parametrize(
    "kinds", [(None, None), ("IfcColumn", "IfcFooting"), ("IfcBuildingElementProxy", "IfcBuildingElementProxy")]
)
def test_meshes_with_no_properties_give_the_same_foundation_under_any_class(job, kinds):
    drawn = job.drawn(job.edited(bars=False).remesh_all(*kinds))
    assert_same(drawn.geometry, job.design, but=("angle_rad",))
    assert failed(judge(drawn)) == set()


@pytest.mark.parametrize(
    ("columns", "project", "model"),
    [
        ({"P1": (10, 9, 900, 30, 0.4, 0.4)}, RAKED, {"schema": "IFC2X3", "metres_per_unit": 0.001}),
        ({"P1": (3.5, 9, 2000, 0, 0.25, 0.3)}, PROJECT, {"schema": "IFC4X3_ADD2", "metres_per_unit": 0.3048}),
        ({"P1": (0.1, 4, 300), "P2": (4, 4, 600), "P3": (4, 12, 1200)}, FOOTINGS, {"metres_per_unit": 0.01}),
    ],
    ids=["raked_square", "collar", "footings"],
)
def test_other_kinds_in_other_schemas_and_units(tmp_path, columns, project, model):
    own = designed(tmp_path, columns, project, **model)
    design = own.design
    sloped = any(each.edge_height_m < each.height_m for each in design.footings)
    assert any(x.rake_rad for x in design.piles) or (design.collars and (design.piles or (sloped and design.beams)))
    verdict = own.verdict(own.edited())
    assert_same(verdict.geometry, design)
    assert_passes_whole(verdict, design)
    meshed = own.drawn(own.edited(bars=False).remesh_all("IfcMember", "IfcBuildingElementProxy"))
    assert_same(meshed.geometry, design, but=("angle_rad",))


@pytest.mark.parametrize("design", [socketed_design(), driven_design(SURVEY)], ids=["socketed", "driven"])
def test_sockets_tubes_and_profiles_keep_their_size_far_from_the_origin(tmp_path, design):
    write_ifc(design, tmp_path / "foundation.ifc")
    drawn = read_drawn(tmp_path / "foundation.ifc")
    for read, written in zip(drawn.geometry.piles, design.piles, strict=True):
        assert (read.type, read.variant, read.cap) == (written.type, written.variant, written.cap)
        for name in ("diameter_m", "x_m", "y_m", "cutoff_m", "length_m", "rake_rad"):
            assert getattr(read, name) == pytest.approx(getattr(written, name), abs=6e-4)


def test_geometry_wins_over_a_stale_property_and_a_copy_gets_its_own_name(job):
    edited = job.edited(bars=False).resize("E1-1", diameter_m=0.5, length_m=12).copy("E5-1", 0, 5)
    drawn = job.drawn(edited)
    piles = {pile.name: pile for pile in drawn.geometry.piles}
    assert (piles["E1-1"].diameter_m, piles["E1-1"].length_m) == (0.5, 12)
    assert (piles["E5-1 (2)"].y_m - piles["E5-1"].y_m, piles["E5-1 (2)"].cap) == (pytest.approx(5), "")
    assert said(drawn.warnings, "drawn_stale") == {"E1-1", "E5-1 (2)"}
    assert "Length_m says 15, but the model's geometry gives 12" in " ".join(each.text() for each in drawn.warnings)


def test_a_model_of_the_foundations_alone_takes_the_projects_columns(job):
    edited = job.edited(bars=False)
    edited.delete(*edited.file.by_type("IfcColumn"))
    assert_same(job.drawn(edited).geometry, job.design)
    assert said(judge(read_drawn(job.folder / "edited.ifc")).not_checked, "drawn_no_columns") == {""}
