"""A revision keeps every foundation that still passes, and piles that are built never change."""

import math
from dataclasses import fields, replace
from functools import cache

import pytest

from bim_fundacoes import InputError, design, verify
from bim_fundacoes.chain.revising.compare import as_previous
from bim_fundacoes.model.footing_settings import Footings, Foundation
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, CollarPlan, FootingPlan, PilePlan
from bim_fundacoes.model.override_settings import Override
from bim_fundacoes.model.site import Load
from bim_fundacoes.read.previous import read_previous
from bim_fundacoes.write.result import write_result
from tests.support.project import codes
from tests.support.redo import redo_problems
from tests.support.sites import PILES, column, site

COLUMNS = {
    "P1": (0.2, 0, 500),
    "P2": (4.5, 0, 1100),
    "P3": (9, 0, 500),
    "P4": (4.5, 4, 1100),
    "P5": (9, 4, 1100),
}
KINDS = {
    "piles": {},
    "footings": {"foundation": Foundation(kinds=("footings",)), "footings": Footings(allowable_kpa=300.0)},
}


def yard(kind="piles", built=(), overrides=(), **changed):
    """P1 is on the divisa. A column that is changed to None is removed."""
    columns = [column(name, *at) for name, at in (COLUMNS | changed).items() if at]
    own = site(columns, (0, -4, 18, 9), piles=PILES[:1], overrides=overrides, **KINDS[kind])
    piles = own.settings.piles.model_copy(update={"built": built})
    return replace(own, settings=own.settings.model_copy(update={"piles": piles}))


@cache
def first(kind="piles"):
    result = design(yard(kind))
    assert result.status == "ok"
    return result


def revise(changed, before=None):
    before = before or first(changed.settings.foundation.kinds[0])
    result = design(replace(changed, previous=as_previous(before)))
    again = verify(result.site, result.geometry)
    assert [(x.code, x.element, x.ok) for x in again.checks] == [(x.code, x.element, x.ok) for x in result.checks]
    assert len({each.guid for each in result.elements}) == len(result.elements)
    return result


def concrete(result):
    kinds = (PilePlan, CapPlan, FootingPlan, CollarPlan, BeamPlan)
    return {
        each.name: [getattr(each, x.name) for kind in kinds if isinstance(each, kind) for x in fields(kind)]
        for each in result.elements
    }


def changes(result, before=None):
    """The caps, footings and straps that differ, with those whose piles or stubs do."""
    old, new = concrete(before or first("footings" if result.footings else "piles")), concrete(result)
    names = {name for name in old.keys() | new.keys() if old.get(name) != new.get(name)}
    return {"P" + name.lstrip("BESTV").partition("-")[0] for name in names if not name.startswith("VB")}


@pytest.mark.parametrize("kind", KINDS)
def test_nothing_changes_while_everything_passes(kind):
    assert concrete(revise(yard(kind))) == concrete(first(kind))
    assert concrete(revise(yard(kind, P5=(9, 4, 500)))) == concrete(first(kind))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("name", "tied"), [("P5", set()), ("P1", {"P2"})])
def test_a_load_raised_by_30_percent_changes_that_foundation_and_at_most_its_partner(kind, name, tied):
    x_m, y_m, n_kn = COLUMNS[name]
    result = revise(yard(kind, **{name: (x_m, y_m, 1.3 * n_kn)}))
    assert result.status == "ok"
    assert {name} <= changes(result) <= {name} | tied


@pytest.mark.parametrize("kind", KINDS)
def test_columns_that_come_go_and_move(kind):
    result = revise(yard(kind, P3=None, P5=(9.3, 4, 1100), P6=(13, 4, 500)))
    assert (result.status, changes(result)) == ("ok", {"P3", "P5", "P6"})
    old = {x.name: set(x.supports) for x in first(kind).beams}
    assert all(old.get(x.name, set(x.supports)) == set(x.supports) for x in result.beams)
    assert all(x.name in old for x in result.beams if set(x.supports) in old.values())


def test_a_new_column_moves_the_cap_that_blocks_it_and_at_most_those_tied_to_that():
    result = revise(yard(P6=(9.5, 4.5, 300)))
    assert result.status == "ok"
    assert {"P5", "P5+6"} <= changes(result) <= {"P3", "P4", "P5", "P5+6"}


def test_a_new_override_is_met_and_one_that_is_met_changes_nothing():
    overrides = (Override(columns=("P5",), count=4), Override(columns=("P4",), layouts=("2",), diameter_m=0.4))
    result = revise(yard(overrides=overrides))
    assert (changes(result), sum(pile.cap == "B5" for pile in result.piles)) == ({"P5"}, 4)


def test_renumbered_columns_keep_their_foundations():
    result = revise(yard(P5=None, P9=COLUMNS["P5"], P4=None, P7=COLUMNS["P4"]))
    assert [(x.name, x.x_m, x.y_m) for x in result.piles] == [(x.name, x.x_m, x.y_m) for x in first().piles]
    assert next(cap.columns for cap in result.caps if cap.name == "B5") == ("P9",)


def piles_stay(result, cap):
    old, new = concrete(first()), concrete(result)
    return all(new.get(x.name) == old[x.name] for x in first().piles if x.cap == cap)


def test_built_piles_that_fail_stay_and_the_check_says_why():
    result = revise(yard(built=("E5-1",), P5=(9, 4, 1300)))
    assert (piles_stay(result, "B5"), changes(result)) == (True, set())
    failed = next(check for check in result.failures if (check.code, check.element) == ("pile_load", "E5-1"))
    assert "built" in failed.reason.text()
    assert "executadas" in failed.reason.text("pt")


def test_piles_are_added_round_built_ones_where_the_cap_is_deep_enough():
    deep = (Override(columns=("P5",), height_m=1.1),)
    before = design(yard(overrides=deep))
    result = revise(yard(built=("all",), P5=(9, 4, 1430)), before)
    old, new = concrete(before), concrete(result)
    assert (result.status, changes(result, before)) == ("ok", {"P5"})
    assert all(new[pile.name] == old[pile.name] for pile in before.piles)
    assert len(result.piles) == len(before.piles) + 2


def test_a_new_neighbour_is_not_tied_to_built_piles_that_have_no_load_to_spare():
    result = revise(yard(built=("all",), P6=(4.5, 8, 560)))
    assert (result.status, changes(result)) == ("ok", {"P6"})


def test_built_piles_stay_under_a_column_that_moved_and_a_strap_whose_partner_went():
    result = revise(yard(built=("B5", "B1"), P5=(9.04, 4, 1000), P2=None))
    assert piles_stay(result, "B5")
    assert piles_stay(result, "B1")
    assert not [check for check in result.failures if check.code in ("column_seated", "column_founded")]


def test_built_piles_whose_column_went_are_reported_and_kept_clear_of():
    result = revise(yard(built=("B3",), P3=None, P6=(10.4, 0, 1100)))
    assert "E3-1" in next(each for each in result.warnings if each.code == "built_abandoned").text()
    assert result.status == "ok"
    assert min(math.dist((9, 0), (x.x_m, x.y_m)) for x in result.piles) >= 2.5 * 0.4


def reread(result, folder):
    write_result(result, folder / "result.json")
    return read_previous(folder)


def test_built_piles_whose_column_went_are_kept_clear_of_for_as_long_as_they_are_marked(tmp_path):
    previous = reread(revise(yard(built=("B3",), P3=None)), tmp_path)
    result = design(replace(yard(built=("B3",), P3=(10.4, 0, 1100)), previous=previous))
    assert (result.status, "built_abandoned" in codes(result.warnings)) == ("ok", True)
    assert min(math.dist((9, 0), (x.x_m, x.y_m)) for x in result.piles) >= 2.5 * 0.4
    assert not {"B3", "E3-1"} & {each.name for each in result.elements}
    assert not design(replace(yard(P3=None), previous=previous)).site.keep_outs


def test_a_new_pile_is_not_taken_for_the_built_one_that_its_column_left():
    result = revise(yard(built=("B3",), P3=(11, 0, 500)))
    assert [each.state for each in result.changes.elements if each.name == "E3-1"] == ["removed"]


def pushed(h_kn, built=()):
    """With a horizontal force on P5."""
    own = yard(built=built)
    last = column("P5", 9, 4, 0, loads=[Load("G+Q", 900, hx_kn=h_kn)])
    return replace(own, columns=(*own.columns[:-1], last))


def cages(result):
    return {pile.name: (pile.bars, pile.fck_mpa, pile.cover_m) for pile in result.piles}


def test_a_tie_that_fails_between_kept_caps_has_them_designed_again():
    result = revise(pushed(50))
    assert result.status == "ok"
    assert changes(result) <= {"P4", "P5"}


def test_a_built_pile_is_checked_with_the_cage_that_it_has(tmp_path):
    previous = reread(first(), tmp_path)
    built = design(replace(pushed(50, ("all",)), previous=previous))
    assert cages(built) == cages(first())
    assert {"pile_bending", "cast_cage_length"} == {check.code for check in built.failures if check.element == "E5-1"}
    assert redo_problems([check for check in built.checks if check.code.startswith("cast_")]) == []


def test_a_built_pile_keeps_its_cage_under_another_concrete_in_the_caps():
    own = yard(built=("all",))
    concrete = own.settings.concrete.model_copy(update={"fck_mpa": 40.0})
    result = revise(replace(own, settings=own.settings.model_copy(update={"concrete": concrete})))
    assert (result.status, cages(result)) == ("ok", cages(first()))


def test_built_piles_need_a_previous_design_a_known_name_and_no_override_against_them():
    with pytest.raises(InputError) as error:
        design(yard(built=("all",)))
    assert codes(error.value.problems) == ["built_needs_previous"]
    with pytest.raises(InputError) as error:
        revise(yard(built=("B9", "B5"), overrides=(Override(columns=("P5",), count=4),)))
    assert sorted(codes(error.value.problems)) == ["built_overridden", "built_unknown"]
