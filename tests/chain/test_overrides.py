"""What the engineer imposes is built as asked: the search works round it, and an unsafe one fails by name."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from bim_fundacoes import InputError, design, verify
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.footing_settings import Footings, Foundation
from bim_fundacoes.model.override_settings import Override
from bim_fundacoes.model.rake_settings import Raked
from bim_fundacoes.write.result import write_result
from tests.support.project import PROJECT, codes, problems_of, site_of
from tests.support.sites import PILES, column, site

ON_FOOTINGS = {"foundation": Foundation(kinds=("footings",)), "footings": Footings(allowable_kpa=300.0)}


def on(*names, **keys):
    return Override(columns=names, **keys)


def pair(*overrides, gap_m=5.0, n_kn=1000.0, lot=None, **tables):
    columns = [column("P1", 0, 0, n_kn), column("P2", gap_m, 0, 1000.0)]
    return site(columns, lot, overrides=overrides, **{"beams": Beams(tie_caps=False)} | tables)


def at_divisa(*overrides, **tables):
    """P1 is flush with the divisa; P2 is the nearer of its two possible partners."""
    columns = [column("P1", 0.15, 0, 450.0, (0.3, 0.4)), column("P2", 4, 0, 1100.0), column("P3", 5, 3.5, 1100.0)]
    return site(columns, (0, -6, 12, 9), overrides=overrides, **{"beams": Beams(tie_caps=False)} | tables)


def piles_of(result, cap="B1"):
    return [pile for pile in result.piles if pile.cap == cap]


def failed(result):
    """As `verify` finds them for that concrete, too."""
    found = {(check.code, check.element) for check in result.failures}
    assert found == {(check.code, check.element) for check in verify(result.site, result.geometry).failures}
    assert "column_founded" not in dict(found)
    return found


def test_size_count_angle_and_height_are_built_as_asked():
    result = design(pair(on("P1", diameter_m=0.5, count=2, angle_deg=30.0), on("P1", height_m=1.1)))
    a, b = piles_of(result)
    assert (a.diameter_m, result.caps[0].height_m, failed(result)) == (0.5, 1.1, set())
    assert math.degrees(math.atan2(b.y_m - a.y_m, b.x_m - a.x_m)) % 180 == pytest.approx(30)


@pytest.mark.parametrize(
    "places",
    [
        ((-0.7, 0.0), (0.8, 0.0)),
        ((-1.1, 0.002), (0.0, 0.0), (1.2, -0.003)),
        ((-0.7, -0.5), (0.75, -0.45), (0.0, 0.9)),
        ((-0.6, -0.7), (0.7, -0.6), (0.6, 0.7), (-0.7, 0.6)),
    ],
)
def test_piles_stand_exactly_where_they_are_placed(places):
    result = design(pair(on("P1", piles_m=places)))
    assert np.array([(x.x_m, x.y_m) for x in piles_of(result)]) == pytest.approx(np.array(places), abs=1e-9)
    assert not failed(result)


def test_a_neighbour_gives_way_to_an_imposed_cap():
    free = design(pair(gap_m=2.0, piles=PILES[:1]))
    result = design(pair(on("P1", piles_m=((-0.7, 0.0), (0.7, 0.0))), gap_m=2.0, piles=PILES[:1]))
    assert not failed(free) | failed(result)
    assert min(math.dist((0.7, 0), (x.x_m, x.y_m)) for x in piles_of(result, "B2")) >= 2.5 * 0.4


def test_too_few_piles_are_built_and_fail():
    result = design(pair(on("P1", diameter_m=0.4, count=2), n_kn=1500.0))
    assert {("pile_load", "E1-1"), ("pile_load", "E1-2")} <= failed(result)
    assert all(element.startswith(("E1", "B1")) for _, element in failed(result))
    load = next(check for check in result.failures if check.code == "pile_load")
    assert (load.demand > 750, load.capacity) == (True, 600)
    assert all("[[overrides]]" in load.reason.text(x) and "count" in load.reason.text(x) for x in ("en", "pt"))


def test_piles_placed_too_close_or_past_the_divisa_are_built_and_fail():
    close = design(pair(on("P1", piles_m=((-0.4, 0.0), (0.4, 0.0)))))
    assert {("pile_spacing", "E1-1"), ("pile_spacing", "E1-2")} <= failed(close)
    past = design(pair(on("P1", piles_m=((-0.7, 0.0), (0.7, 0.0))), lot=(-0.5, -5, 9, 5)))
    assert ("pile_divisa", "E1-1") in failed(past)
    assert ("pile_divisa", "E1-2") not in failed(past)


def test_a_pile_placed_past_the_divisa_under_a_strap_is_built_and_fails():
    result = design(at_divisa(on("P1", piles_m=((-0.6, 0.0), (1.2, 0.0)), partner="P2")))
    assert ("pile_divisa", "E1-1") in failed(result)


def test_two_imposed_caps_that_clash_are_both_built_and_fail():
    result = design(pair(on("P1", "P2", count=2, angle_deg=0.0), gap_m=1.8, piles=PILES[:1]))
    assert {element[:2] for code, element in failed(result) if code == "pile_spacing"} == {"E1", "E2"}


def test_a_cap_too_shallow_is_built_and_fails():
    result = design(pair(on("P1", height_m=0.35), piles=PILES[:1]))
    assert result.caps[0].height_m == 0.35
    assert "B1" in {element for _, element in failed(result)}


def test_type_and_length_come_from_the_logs_and_too_short_a_pile_fails(tmp_path):
    tables = '[[overrides]]\ncolumns = ["p01"]\ntype = "root"\ndiameter_m = 0.31\nlength_m = 16\n'
    tables += '[[overrides]]\ncolumns = ["P2"]\ncount = 2\nlength_m = 4\n[beams]\ntie_caps = false\n'
    result = design(site_of(tmp_path, project=PROJECT + tables))
    assert {(x.type, x.diameter_m, x.length_m) for x in piles_of(result)} == {("root", 0.31, 16)}
    assert [(x.type, x.length_m) for x in piles_of(result, "B2")] == [("cfa", 4)] * 2
    assert {element for code, element in failed(result) if code == "pile_load"} == {"E2-1", "E2-2"}
    write_result(result, tmp_path / "result.json")
    written = json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))["overrides"]
    assert written == [
        {"columns": ["P1"], "type": "root", "diameter_m": 0.31, "length_m": 16},
        {"columns": ["P2"], "length_m": 4, "count": 2},
    ]


@pytest.mark.parametrize("kind", [{}, ON_FOOTINGS], ids=["piles", "footings"])
def test_the_partner_and_the_joined_columns_are_those_asked(kind):
    result = design(at_divisa(on("P1", "P2", partner="P3"), **kind))
    (strap,) = result.beams
    assert (strap.columns, strap.end_m, failed(result)) == (("P1",), (5, 3.5), set())
    assert [x.element for x in result.warnings if x.code == "override_no_strap"] == ["P2"]
    joined = design(pair(on("P1", "P2", join=True), gap_m=2.5, **kind))
    assert ([x.columns for x in joined.geometry.carriers], failed(joined)) == ([("P1", "P2")], set())


def test_piles_placed_inside_the_divisa_get_their_strap():
    result = design(at_divisa(on("P1", piles_m=((0.9, -0.6), (0.9, 0.6)))))
    assert ([beam.supports for beam in result.beams], failed(result)) == ([("B1", "B2")], set())


def test_too_few_piles_at_the_divisa_keep_their_strap_and_fail():
    result = design(at_divisa(on("P1", count=1, diameter_m=0.4, partner="P3"), piles=((0.4, 15.0, 400.0), PILES[1])))
    assert [beam.supports for beam in result.beams] == [("B1", "B3")]
    assert ("pile_load", "E1-1") in failed(result)


def test_a_footing_takes_its_height_and_says_that_pile_keys_do_nothing():
    result = design(pair(on("P1", height_m=0.9, count=4), on("P2", height_m=0.3), **ON_FOOTINGS))
    assert [x.height_m for x in result.footings] == [0.9, 0.3]
    assert {element for _, element in failed(result)} == {"S2"}
    assert any("overrides.count" in x.text() for x in result.warnings if x.code == "settings_idle")


@pytest.mark.parametrize(
    ("code", "tables"),
    [
        ("override_unknown", [on("P9", count=2)]),
        ("override_empty", [on("P1")]),
        ("override_join_one", [on("P1", join=True)]),
        ("override_twice", [on("P1", count=2), on("P1", count=3)]),
        ("override_twice", [on("P1", "P2", join=True), on("P1", height_m=1.0), on("P2", height_m=1.2)]),
        ("override_places_shared", [on("P1", "P2", piles_m=((0.0, 0.0),))]),
        ("override_with_places", [on("P1", count=2, piles_m=((0.0, 0.0),))]),
        ("override_place_twice", [on("P1", piles_m=((1.0, 0.0), (1.0, 0.0)))]),
        ("override_place_far", [on("P1", piles_m=((-60.0, 0.0), (60.0, 0.0)))]),
        ("override_no_pattern", [on("P1", count=3, layouts=("4",))]),
        ("override_partner_own", [on("P1", partner="P1")]),
        ("override_partner_misses", [on("P1", partner="P2", piles_m=((1.0, 2.0),))]),
        ("override_not_given", [on("P1", diameter_m=0.7)]),
        ("override_not_given", [on("P1", length_m=9.0)]),
        ("override_no_pile", [on("P1", type="steel")]),
    ],
)
def test_contradictory_or_impossible_overrides_are_refused(code, tables):
    with pytest.raises(InputError) as error:
        design(pair(*tables))
    (problem,) = error.value.problems
    assert dict(problem.values)["why"].code == code
    assert all("overrides" in problem.text(language) for language in ("en", "pt"))


def test_overrides_that_the_site_cannot_have_are_refused():
    stepped = pair(on("P1", "P2", join=True))
    stepped = replace(stepped, columns=(stepped.columns[0], replace(stepped.columns[1], base_m=3.0)))
    raked = pair(on("P1", angle_deg=0.0), raked=(Raked(columns=("P1",), rake_deg=10.0),))
    for asked, word in ((stepped, "joined"), (pair(on("P1", partner="P2"), gap_m=30.0), "30.00 m"), (raked, "raked")):
        with pytest.raises(InputError, match=word):
            design(asked)


def test_the_reader_names_the_table_and_reports_every_fault(tmp_path):
    (unknown,) = problems_of(tmp_path, project=PROJECT + '[[overrides]]\ncolumns = ["P1"]\npartner = "P22"\n')
    assert "overrides[1].partner" in unknown.text()
    both = '[[overrides]]\ncolumns = ["P1"]\n[[overrides]]\ncolumns = ["P2"]\ncount = 97\n'
    assert codes(problems_of(tmp_path, project=PROJECT + both)) == ["override_at"] * 2
