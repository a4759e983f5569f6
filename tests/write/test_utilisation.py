import math
from dataclasses import replace

import pytest

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.messages import catalogue
from bim_fundacoes.write import utilisation as module
from bim_fundacoes.write.utilisation import (
    BANDS,
    FAILED,
    NOT_COMPUTED,
    Utilisation,
    colour,
    column_utilisations,
    utilisations,
)
from tests.support.small_design import small_design


def check(code, demand, capacity, unit, element="E2-1"):
    return Check(code, element, demand, capacity, unit, "", "")


LOAD = check("pile_load", 300, 500, "kN")


def of(*checks, name="E2-1"):
    return utilisations(small_design(checks=checks))[name]


def test_sizes_and_steel_at_their_limit_do_not_count():
    limits = check("pile_spacing", 1.2, 1.2, "m"), check("pile_lap_steel", 9.9, 10, "cm²")
    assert of(LOAD, *limits) == Utilisation(0.6, LOAD, failed=False)


def test_the_section_governs_when_it_is_used_more_than_the_ground():
    bending = check("pile_bending", 45, 50, "kN·m")
    assert of(LOAD, bending) == Utilisation(0.9, bending, failed=False)


def test_the_node_that_is_sized_to_its_limit_does_not_count():
    strut = check("cap_pile_strut", 10, 20, "MPa", "B2")
    assert of(check("cap_column_node", 16, 16, "MPa", "B2"), strut, name="B2").ratio == 0.5


def test_a_failed_detail_marks_a_lightly_loaded_element():
    found = of(LOAD, check("pile_spacing", 1.2, 1.0, "m"))
    assert (found.ratio, colour(found)) == (0.6, FAILED.colour)


@pytest.mark.parametrize(("demand", "capacity"), [(math.nan, 5), (math.inf, 5), (10, 0)])
def test_a_failed_resistance_with_no_ratio_is_not_hidden_by_one_that_passes(demand, capacity):
    found = of(LOAD, check("pile_tension", demand, capacity, "kN"))
    assert (found.ratio, found.check.code, found.failed) == (None, "pile_tension", True)


def test_no_pull_against_no_resistance_is_ignored():
    assert of(check("pile_tension", 0, 0, "kN"), LOAD).check == LOAD


def test_what_was_not_checked_is_grey():
    assert colour(of(LOAD, name="B1")) == NOT_COMPUTED.colour


def test_a_column_does_not_fail_the_element_of_its_name():
    design = small_design(checks=[check("column_founded", 1, 0, "", "B2"), check("cap_shear", 1, 4, "kN", "B2")])
    columns = (replace(design.site.columns[0], name="B2"),)
    design = replace(design, site=replace(design.site, columns=columns))
    assert (utilisations(design)["B2"].failed, utilisations(design)["B2"].ratio) == (False, 0.25)
    assert column_utilisations(design) == {"B2": Utilisation(None, None, failed=True)}


def test_a_type_that_is_ruled_out_fails_its_piles():
    found = utilisations(small_design(checks=[check("pile_type", 3, 0, "", "cfa")]))
    assert [name for name, each in found.items() if each.failed] == ["E1-1", "E2-1", "E2-2"]


@pytest.mark.parametrize(("ratio", "index"), [(0, 0), (0.5, 0), (0.501, 1), (0.85, 2), (0.95, 3), (0.951, 4), (1, 4)])
def test_bands_include_their_upper_limit(ratio, index):
    assert colour(Utilisation(ratio, None, failed=False)) == BANDS[index].colour


def test_the_codes_that_the_rule_names_exist():
    codes = (*module._ALSO_RESISTANCE, *module._NOT_RESISTANCE, *module._OF_COLUMNS, module._OF_PILE_TYPES)
    assert [code for code in codes if f"check_{code}" not in catalogue()] == []
