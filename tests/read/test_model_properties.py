"""Loads in the columns' property sets."""

import pytest

from tests.support.analysis import Model, project_with
from tests.support.project import Prism, codes, problems_of, rectangle, site_of

OURS = "BimFundacoes_Cargas"


def described(first, second, title=OURS, **options):
    model = Model(**options)
    for column, values in enumerate((first, second)):
        if values:
            model.describe(column, title, values)
    return model


def read(folder, model, keys=""):
    return site_of(folder, model=model.text(), loads=None, project=project_with(keys))


def heaviest(site):
    return [round(each.heaviest_kn, 6) for each in site.columns]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_our_set_holds_single_cases_in_our_signs(tmp_path, schema):
    model = Model(schema=schema)
    for column in (0, 1):
        for case, action, n_kn, my_knm in (("G", "G", 400, 0), ("SC", "Q", 100, 0), ("Vento X", "W", 0, 30)):
            model.describe(column, f"{OURS}_{case}", {"action": action, "n_kn": n_kn + column, "my_knm": my_knm})
    site = read(tmp_path, model)
    assert [(each.name, each.permanent_kn) for each in site.columns] == [("P1", 400), ("P2", 401)]
    assert heaviest(site)[0] == 500
    assert max(load.my_knm for load in site.columns[0].design_loads) == pytest.approx(42)


def test_one_set_can_hold_several_cases_by_the_names_of_its_properties(tmp_path):
    model = described({"N_G (kN)": 400, "N_Q (kN)": 100}, {"N_G (kN)": 600, "N_Q (kN)": 200})
    assert [(each.permanent_kn, each.heaviest_kn) for each in read(tmp_path, model).columns] == [(400, 500), (600, 800)]


@pytest.mark.parametrize(
    ("name", "values", "keys"),
    [
        ("Carga (tf)", (50, 80), ""),
        ("Carga (tf)", ("50,0", " 80 "), ""),
        ("N", (50, 80), 'force_unit = "tf"'),
        ("Fz", (("IfcForceMeasure", 490332.5), ("IfcForceMeasure", 784532)), ""),
        ("Reação de apoio (tf)", (50, 80), 'n_property = "reacao de apoio (tf)"'),
    ],
)
def test_a_set_that_the_user_names_is_read_in_its_own_unit(tmp_path, name, values, keys):
    model = described(*({name: value, "Comentários": "ok"} for value in values), "Fundação", force=None)
    site = read(tmp_path, model, f'property_set = "FUNDACAO"\n{keys}')
    assert heaviest(site) == [490.3325, 784.532]
    assert "properties_ignored" in codes(site.warnings)


def test_the_load_is_that_of_the_lowest_piece_and_unmarked_columns_keep_theirs(tmp_path):
    prisms = [Prism("", rectangle(6, 0)), Prism("", rectangle(0, 0)), Prism("", rectangle(0, 0), base_m=3)]
    model = described({"n_kn": 800}, {"n_kn": 500}, prisms=prisms)
    model.describe(2, OURS, {"n_kn": 250})
    assert [(each.x_m, each.heaviest_kn) for each in read(tmp_path, model).columns] == [(0, 500), (6, 800)]


@pytest.mark.parametrize(
    ("first", "second", "keys", "code"),
    [
        ({"n_kn": 500}, {}, "", "properties_missing"),
        ({"n_kn": 500}, {"n_kn": ""}, "", "properties_missing"),
        ({"n_kn": 500}, {"n_kn": 0}, "", "properties_zero"),
        ({"n_kn": 500}, {"n_kn": "Não calculado"}, "", "number_bad"),
        ({"n_kn": 500, "mx_knm": 5}, {"n_kn": 800}, "", "loads_value_blank"),
        ({"N": 500}, {"N": 800}, "", "loads_no_unit"),
        ({"n_kn": 500}, {"n_tf": 80}, "", "properties_disagree"),
        ({"n_kn": 500, "Fz (kN)": 400}, {"n_kn": 800}, "", "properties_disagree"),
        ({"n_tf": ("IfcForceMeasure", 50)}, {"n_tf": 80}, "", "properties_two_units"),
        ({"n_kn": ("IfcLengthMeasure", 500)}, {"n_kn": 800}, "", "properties_not_force"),
        ({"n_kn": 500, "mxx_knm": 5}, {"n_kn": 800}, "", "loads_heading_misspelt"),
        ({"Volume": 500}, {"Volume": 800}, "", "properties_no_n"),
        ({"n_kn": -500}, {"n_kn": -800}, "", "loads_no_compression"),
        ({"n_kn": 500}, {"n_kn": 800}, 'property_set = "Cargas"', "properties_no_set"),
    ],
)
def test_a_load_or_a_unit_that_is_missing_or_doubtful_is_refused(tmp_path, first, second, keys, code):
    assert codes(problems_of(tmp_path, model=described(first, second).text(), project=project_with(keys))) == [code]


def test_a_load_on_each_piece_of_one_column_is_refused(tmp_path):
    prisms = [Prism("P1", rectangle(0, 0)), Prism("P1", rectangle(0.2, 0))]
    model = described({"n_kn": 500}, {"n_kn": 500}, prisms=prisms)
    assert codes(problems_of(tmp_path, model=model.text(), project=project_with())) == ["properties_on_part"]


def test_our_set_wins_over_reactions_unless_they_are_named(tmp_path):
    model = described({"n_kn": 500}, {"n_kn": 800})
    model.results(model.case("Total"), (model.node("A", (0, 0, 0)), 100), (model.node("B", (6, 0, 0)), 200))
    site = read(tmp_path, model)
    assert (heaviest(site), "properties_over_reactions" in codes(site.warnings)) == ([500, 800], True)
    assert heaviest(read(tmp_path, model, 'result_groups = ["Total"]')) == [100, 200]
