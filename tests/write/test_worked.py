"""A check as it is printed: a checker with a calculator must reach both of its sides."""

import math
import re
from dataclasses import replace
from importlib import resources

import pytest
from fontTools.ttLib import TTFont

from bim_fundacoes import verify
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.messages import catalogue
from bim_fundacoes.write.worked import clause_pt, sides, worked
from bim_fundacoes.write.worked.glossary import glossaries, spelt
from bim_fundacoes.write.worked.notation import NotationError, parsed
from tests.support.plans import beam, cap, geometry, square
from tests.support.redo import calculated, english_words, redo_problems
from tests.support.sites import column, site

# By hand: 1122.7 kN/(0.19635 m² · 0.59146) = 9.667 MPa, against 1.75 · 0.9 · 30/1.4 = 33.75 MPa.
STRUT = Check(
    "cap_pile_strut",
    "B1",
    9.667,
    33.75,
    "MPa",
    "project rule",
    "Rd/(Ae·sin²(θ)) ≤ Kp·kR·fcd; Ae = π·D²/4",
    values=numbers(rd_kn=1122.7, theta_deg=50.27, kp=1.75, kr=0.9, fcd_mpa=30 / 1.4, pile_m=0.5, n=4),
)
# By hand: k = 1.1 and ρ = 0.004, so VRd1 = 0.25 · 1448 kPa · 1.1 · 1.36 · 2 m · 0.5 m = 541.55 kN.
SHEAR = Check(
    "cap_shear",
    "B1",
    1.23,
    541.55,
    "kN",
    "project rule",
    "Vd ≤ VRd1; Vd = |ΣRd − Wd − ΣNd|; VRd1 = 0.25·fctd·k·(1.2 + 40·ρ)·b·d; k = max(1, 1.6 − d[m]); ρ = As/(b·d)",
    values=numbers(piles_kn=4000.04, weight_kn=5001.27, columns_kn=-1000, fctd_mpa=1.448, b_m=2, d_m=0.5, as_cm2=40),
)


def test_a_check_is_printed_with_its_numbers_and_their_units():
    printed = worked(STRUT)
    assert printed.formula == ("Rd/(Ae·sen²(θ)) ≤ Kp·kR·fcd", "Ae = π·D²/4")
    assert printed.substituted == (
        "1122,7 kN/(0,1963 m²·sen²(50,27°)) ≤ 1,75·0,9·21,43 MPa",
        "Ae = π·(0,5 m)²/4 = 0,1963 m²",
    )
    assert (printed.demand, printed.capacity, printed.unit, printed.ratio) == ("9,667", "33,75", "MPa", "0,29")
    assert [x.symbol for x in printed.symbols] == ["Rd", "Ae", "θ", "Kp", "kR", "fcd", "D", "n"]
    assert worked(replace(STRUT, subject="SP1")).title == f"{printed.title} (SP1)"


def test_a_small_difference_of_large_numbers_gets_the_digits_that_it_needs():
    lines = worked(SHEAR).substituted
    assert lines[1] == "Vd = |4000,04 kN − 5001,27 kN − (−1000 kN)| = 1,23 kN"
    assert lines[3] == "k = max(1; 1,6 − 0,5) = 1,1"
    assert redo_problems([STRUT, SHEAR]) == []


@pytest.mark.parametrize(
    ("check", "problem"),
    [
        (replace(STRUT, demand=9.75), "side differs"),
        (replace(STRUT, capacity=33.5), "side differs"),
        (replace(SHEAR, capacity=548.0), "definition differs"),
        (replace(STRUT, formula="Rd/sin²(θ) ≤ Kp·kR·fcd"), "dimensions differ"),
        (replace(SHEAR, formula=SHEAR.formula.replace("d[m]", "d")), "dimensions differ"),
        (replace(STRUT, formula=f"{STRUT.formula}; θ ≤ 45°"), "does not hold"),
        (replace(STRUT, values=STRUT.values[1:]), "no value, and no later line, for Rd"),
        (replace(STRUT, formula="Rd/Az ≤ fcd"), "no meaning for Az"),
        (replace(STRUT, clause="the piles"), "English: piles the"),
    ],
)
def test_the_checker_finds_what_is_wrong(check, problem):
    assert problem in " ".join(redo_problems([check]))


@pytest.mark.parametrize(
    ("text", "size"),
    [("|2 m − |1 m − 5 m||/50 cm", 4), ("(0,3·27^(2/3)) MPa·2 cm²", 540), ("−(3)² + √(16)", -5), ("8/2/(−2)", -2)],
)
def test_the_checkers_arithmetic(text, size):
    assert calculated(text).size == pytest.approx(size)


@pytest.mark.parametrize("formula", ["2d ≤ h", "reach past it ≤ 0", "a ≤ b ≤ c", "a = b", "a - b ≤ c", "max(a) ≤ b"])
def test_what_is_outside_the_notation_is_refused_and_printed_as_it_is(formula):
    with pytest.raises(NotationError):
        parsed(formula)
    printed = worked(replace(STRUT, formula=formula))
    assert (printed.formula, printed.substituted, printed.symbols, printed.demand) == ((formula,), (), (), "9,667")


@pytest.mark.parametrize(
    ("demand", "capacity", "printed"),
    [
        (500.004, 500.0, ("500,004", "500", "kN", "1,00001")),
        (499.996, 500.0, ("500", "500", "kN", "1,00")),
        (12345.67, 20000.0, ("12345,7", "20000", "kN", "0,62")),
        (1e-9, 0.0, ("0,000000001", "0", "kN", "—")),
        (math.inf, -2.5, ("∞", "−2,5", "kN", "—")),
        (math.nan, 1.0, ("—", "1", "kN", "—")),
    ],
)
def test_a_failure_never_prints_as_equal_sides(demand, capacity, printed):
    check = replace(SHEAR, demand=demand, capacity=capacity)
    assert sides(check) == printed
    left, right = worked(check).substituted[0].split(" > " if demand > capacity else " ≤ ")
    assert check.ok or left != right


def test_the_key_of_a_symbol():
    symbols = ["αv2", "As,calc", "ΣΔP", "As'", "λ", "VRd1", "Aφ"]
    assert list(map(spelt, symbols)) == ["alpha_v2", "as_calc", "sum_delta_p", "as_prime", "lambda", "vrd1", "a_phi"]


def test_a_clause_is_in_portuguese_and_keeps_its_points():
    clause = "NBR 6118:2023, 17.3.3.2 and table 13.4; project rule"
    assert clause_pt(clause) == "NBR 6118:2023, 17.3.3.2 e tabela 13.4; critério de projeto"


def test_the_glossary_is_of_real_checks_in_portuguese_and_in_the_glyphs_of_the_font():
    with (resources.files("bim_fundacoes.write.fonts") / "LiberationSans-Regular.ttf").open("rb") as file:
        glyphs = set(map(chr, TTFont(file).getBestCmap()))
    for code, glossary in glossaries().items():
        assert f"check_{code}" in catalogue()
        for symbol, entry in glossary.entries.items():
            assert set(symbol + entry.pt) <= glyphs, (code, symbol)
            assert entry.en and entry.pt and not re.search(r"\b0\.\d", entry.pt), (code, symbol)
    meanings = {f"{symbol} {x.pt}" for each in glossaries().values() for symbol, x in each.entries.items()}
    assert english_words(" ".join(meanings)) == []


def test_every_check_of_the_catalogue_has_a_table_in_the_glossary():
    assert {code.removeprefix("check_") for code in catalogue() if code.startswith("check_")} == set(glossaries())


def test_checks_of_one_code_are_told_apart_by_their_direction():
    assert worked(replace(SHEAR, values=(*SHEAR.values, ("axis", 1.0)))).title.endswith(" (direção y)")


def test_the_layout_of_a_site_is_redone_by_hand():
    """B2 stands too near the boundary, with its piles too close."""
    columns = [column("P1", 0, 0, 3000, (0.6, 0.4)), column("P2", 6, 0, 300), column("P3", 12, 0, 300)]
    caps = cap("B1", ["P1"], square(0, 0), 1.1), cap("B2", ["P2"], [(6, -0.5), (6, 0.5)], 0.8)
    tie = beam("V1", ("B1", "B2"), (0, 0), (6, 0), 0.2, 0.4)
    design = verify(site(columns, (-5, -0.7, 20, 10)), geometry(*caps, beams=[tie]))
    layout = "column_founded column_seated column_level pile_spacing pile_divisa pile_embedment inside_lot"
    codes = {*layout.split(), "cap_overlap", "cap_tied", "beam_in_cap", "beam_on_caps", "cap_pile_strut"}
    checks = [check for check in design.checks if check.code in codes]
    assert {check.code for check in checks} == codes
    assert {"pile_spacing", "pile_divisa", "inside_lot", "column_founded"} <= {x.code for x in checks if not x.ok}
    assert redo_problems(checks) == []
    assert english_words(" ".join(clause_pt(check.clause) for check in design.checks)) == []


@pytest.mark.parametrize(("rows_m", "resistance"), [((0.0,), "VRd2"), ((-0.75, 0.75), "VRd1")])
def test_the_shear_of_a_cap_under_two_columns_is_redone_by_hand(rows_m, resistance):
    columns = [column("P1", -1.2, 0, 900), column("P2", 1.2, 0, 600)]
    piles = [(x_m, y_m) for x_m in (-2.4, 0.0, 2.4) for y_m in rows_m]
    design = verify(site(columns), geometry(cap("B1", ["P1", "P2"], piles, 1.1)))
    checks = [check for check in design.checks if check.code == "cap_shear"]
    assert {worked(check).formula[0] for check in checks} == {f"Vd ≤ {resistance}"}
    assert redo_problems(checks) == []
