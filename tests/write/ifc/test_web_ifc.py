"""A second reader, web-ifc, meshes every element and every bar as result.json describes it."""

import json
from dataclasses import replace

import pytest

from bim_fundacoes import write_outputs
from tests.support.footed_design import footed_design, raked_design
from tests.support.modelled import alone
from tests.support.second_reader import disagreements, meshed, needs_web_ifc
from tests.support.small_design import SURVEY, driven_design, socketed_design, with_model

pytestmark = needs_web_ifc
MODELS = {"IFC2X3": True, "IFC4": False, "IFC4X3_ADD2": True}  # whether in millimetres


def every_solid():
    """Round, square, hollow, socketed and raked piles; spirals and rings; sloped footings, stubs and a strap."""
    footed, raked = footed_design(SURVEY), raked_design(SURVEY)
    driven = driven_design(SURVEY)
    piles = (socketed_design(SURVEY).piles[0], *raked.piles[1:], *driven.piles)
    piles = tuple(replace(pile, name=f"E{k}", guid=f"{k:022}") for k, pile in enumerate(piles))
    collars = (*raked.collars, footed.collars[0])
    return replace(raked, site=driven.site, piles=piles, footings=footed.footings[1::2], collars=collars)


@pytest.fixture(scope="module")
def jobs(tmp_path_factory):
    """Far from the origin, and turned."""
    folders = {name: tmp_path_factory.mktemp("ifc") for name in (*MODELS, "alone")}
    for schema, millimetres in MODELS.items():
        design = with_model(every_solid(), folders[schema], schema=schema, millimetres=millimetres)
        write_outputs(design, folders[schema], "ifc")
    write_outputs(alone(design), folders["alone"], "ifc")
    return dict(zip(folders, zip(folders.values(), meshed(*folders.values()), strict=True), strict=True))


@pytest.mark.parametrize("name", [*MODELS, "alone"])
def test_every_solid_has_the_box_and_the_volume_of_the_result(jobs, name):
    folder, solids = jobs[name]
    assert list(disagreements(folder, solids)) == []
    assert len(solids) == 13 + len(json.loads((folder / "result.json").read_bytes())["bars"])


def test_a_tube_is_hollow(jobs):
    """355.6 x 9.5 mm and 10 m long: result.json does not give a wall."""
    for _, solids in jobs.values():
        assert [solid["volume_m3"] for solid in solids[f"{3:022}"]] == pytest.approx([10 * 0.01033], rel=0.01)


def test_a_solid_that_is_missing_moved_or_thin_is_noticed(jobs):
    folder, solids = jobs["IFC4"]
    first, second, third = (f"{k:022}" for k in range(3))
    moved = [solid | {"low_m": [value - 0.005 for value in solid["low_m"]]} for solid in solids[second]]
    thin = [solid | {"volume_m3": 0.97 * solid["volume_m3"]} for solid in solids[third]]
    found = disagreements(folder, solids | {first: [], second: moved, third: thin})
    assert [each.split()[:2] for each in found] == [["E0", "has"], ["E1", "is"], ["E2", "has"]]
