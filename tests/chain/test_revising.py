import math
from dataclasses import fields, replace

import pytest

from bim_fundacoes import write_outputs
from bim_fundacoes.chain.revising.compare import as_previous, compare
from bim_fundacoes.chain.revising.history import next_code, revised
from bim_fundacoes.model.design import Cost
from bim_fundacoes.model.job import Job
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.model.site import Load
from bim_fundacoes.read.previous import read_previous
from bim_fundacoes.write.change_words import amount_rows, change_rows
from tests.support.footed_design import footed_design
from tests.support.project import codes
from tests.support.small_design import small_design, with_piles

FIRST = small_design()


def changes_to(design, old=FIRST):
    return compare(as_previous(old), as_previous(design))


def said(changes):
    listed = (*changes.columns, *changes.elements)
    assert all(codes(each.differences) == [f"change_{what}" for what in each.what] for each in listed)
    return {each.name: "; ".join(part.text() for part in each.differences) or each.state for each in listed}


def with_first(key, **values):
    first, *others = getattr(FIRST, key)
    return replace(FIRST, **{key: (replace(first, **values), *others)})


def with_column(**values):
    first, *others = FIRST.site.columns
    return replace(FIRST, site=replace(FIRST.site, columns=(replace(first, **values), *others)))


def after(old, new, **job):
    return revised(replace(new.site, previous=as_previous(old), job=Job(**job)), new)


@pytest.mark.parametrize(
    ("key", "values", "expected"),
    [
        ("piles", {"x_m": 0.83, "y_m": 0.04}, "moved by 0.05 m"),
        ("piles", {"x_m": 0.801}, "moved by 0.001 m"),
        ("piles", {"diameter_m": 0.5, "length_m": 12.0}, "diameter from 0.4 to 0.5 m; length from 10 to 12 m"),
        ("piles", {"type": "root", "cutoff_m": -1.0}, "type from cfa to root; cut-off level from -0.75 to -1 m"),
        ("piles", {"rake_rad": math.radians(10)}, "rake from 0 to 10°"),
        ("piles", {"name": "E9-1"}, "name from E1-1 to E9-1"),
        ("caps", {"height_m": 0.9, "top_m": -0.2}, "height from 0.8 to 0.9 m; top level from 0 to -0.2 m"),
        ("caps", {"fck_mpa": 35.0, "cover_m": 0.05}, "fck from 30 to 35 MPa; cover from 0.04 to 0.05 m"),
        ("caps", {"outline_m": ((0.3, -0.4), (1.3, -0.4), (1.3, 0.4), (0.3, 0.4))}, "plan from 0.7 x 0.7 to 1 x 0.8 m"),
        ("beams", {"end_m": (5.5, 0)}, "an end moved by 0.5 m; length from 5 to 5.5 m"),
        ("beams", {"bars": ()}, "other bars, from 24.7 to 0.0 kg"),  # 2 x 5 m at 2.466 kg/m
    ],
)
def test_each_change_of_an_element_is_told_with_its_numbers(key, values, expected):
    assert list(said(changes_to(with_first(key, **values))).values()) == [expected]


def test_a_columns_loads_are_compared_but_not_their_names():
    assert said(changes_to(with_column(loads=(Load("G+Q", 390.0),)))) == {"P1": "largest N from 300.0 to 390.0 kN"}
    assert changes_to(with_column(loads=(Load("G+Q", 300.0, 20.0),))).columns[0].what == ("combinations",)
    assert changes_to(with_column(design_loads=(Load("1.4(G+Q)", 450.0),))).columns[0].what == ("combinations",)
    assert not changes_to(with_column(loads=(Load("ELS 1", 300.001),))).differ


def test_rounding_new_guids_and_another_first_corner_are_no_change():
    noisy = small_design(Frame(2e-6, -1e-6, 1e-6, 1e-9))
    caps = tuple(replace(x, guid="new", outline_m=(*x.outline_m[1:], x.outline_m[0])) for x in noisy.caps)
    assert not changes_to(replace(noisy, caps=caps, cost=replace(noisy.cost, piles=3000.03))).differ


def test_a_tie_that_inherits_a_number_is_not_the_same_tie():
    tie = replace(FIRST.beams[0], name="VB1", guid="a", kind="tie", heads=())
    other = replace(tie, guid="b", supports=("B2", "B3"))
    changes = changes_to(replace(FIRST, beams=(other,)), replace(FIRST, beams=(tie,)))
    assert [(each.name, each.state) for each in changes.elements] == [("VB1", "added"), ("VB1", "removed")]


def test_a_tie_renumbered_in_place_of_a_removed_one_keeps_its_mark():
    first = replace(FIRST.beams[0], name="VB1", guid="a", kind="tie", heads=())
    second = replace(first, name="VB2", guid="b", supports=("B2", "B3"))
    design = after(replace(FIRST, beams=(first, second)), replace(FIRST, beams=(replace(second, name="VB1"),)))
    assert [(x.name, x.state) for x in design.revisions[-1].marks] == [("VB1", "changed"), ("VB1", "removed")]


def test_quantities_and_cost_are_given_before_and_after():
    changes = changes_to(replace(FIRST, piles=FIRST.piles[:2], cost=replace(FIRST.cost, piles=2000.0)))
    amounts = {x.name: (x.before, x.after) for x in changes.quantities if x.differs}
    assert said(changes) == {"E2-2": "removed"}
    assert (amounts["piles"], amounts["pile_length_m"]) == ((3, 2), (30, 20))
    assert amounts["concrete_m3"][0] - amounts["concrete_m3"][1] == pytest.approx(math.pi * 0.2**2 * 10, abs=1e-3)
    costs = [(x.name, x.before, x.after) for x in changes.cost if x.differs]
    assert costs == [("total", 13000, 12000), ("piles", 3000, 2000)]


@pytest.mark.parametrize(
    ("code", "following"),
    [("R00", "R01"), ("R09", "R10"), ("99", "100"), ("A", "B"), ("Rev. C", "Rev. D"), ("Final", "Final1"), ("", "R01")],
)
def test_the_next_code(code, following):
    assert next_code(code) == following


def test_the_history_grows_with_each_change_and_stands_still_without_one():
    second = after(FIRST, with_piles(FIRST, {"length_m": 12.0}), date="09/04/2026")
    again = after(second, second)
    third = after(again, replace(second, piles=second.piles[:2]), revision_description="Retirada de uma estaca")
    assert (again.revisions, again.site.job.revision, again.site.job.date) == (second.revisions, "R01", "09/04/2026")
    assert [(x.code, x.date, x.description) for x in third.revisions] == [
        ("R00", "", "Emissão inicial"),
        ("R01", "09/04/2026", "Alteração: E1-1."),
        ("R02", "", "Retirada de uma estaca"),
    ]
    assert [(mark.name, mark.state) for mark in third.revisions[-1].marks] == [("E2-2", "removed")]
    assert third.warnings == ()


def test_a_given_code_is_kept_and_gathers_its_changes_with_a_warning():
    second = after(FIRST, with_piles(FIRST, {"length_m": 12.0}), revision="B")
    third = after(second, with_piles(second, {}, {"length_m": 11.0}), revision="B")
    assert [(x.code, x.description) for x in third.revisions[1:]] == [("B", "Alteração: E1-1, E2-1.")]
    assert (codes(second.warnings), codes(third.warnings)) == ([], ["revision_reused"])


def test_a_change_from_piles_to_footings_is_worded_whole(tmp_path):
    footed = footed_design()
    write_outputs(footed, tmp_path, "result")
    assert not compare(read_previous(tmp_path), as_previous(footed)).differ
    changes = changes_to(replace(footed, cost=Cost(**{part.name: 7.0 for part in fields(Cost)})))
    assert ("B1, B2", "blocos", "exclusão") in change_rows(changes.elements, "pt")
    assert ("Custo das sapatas (R$)", "0,00", "7,00", "+7,00") in amount_rows(changes, "pt")
    first, *others = footed.footings
    thinner = replace(footed, footings=(replace(first, edge_height_m=first.edge_height_m - 0.05), *others))
    assert [each.what for each in changes_to(thinner, footed).elements] == [("edge",)]
