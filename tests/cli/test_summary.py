"""The closing summary of designs put together without the chain."""

import math
from dataclasses import replace
from pathlib import Path

from bim_fundacoes.cli.summary import Summary
from bim_fundacoes.cli.terminal import Line, show
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import LoadTests, TypeOption
from bim_fundacoes.model.messages import catalogue, message
from tests.support.footed_design import footed_design, raked_design
from tests.support.small_design import FAILED, PASSED, driven_design, small_design, with_piles


def closing(design, language="en"):
    return "\n".join(line.text for line in Summary(design, language).closing([Path("out", "result.json")]))


def test_it_gives_the_quantities_and_the_cost():
    text = closing(small_design())
    assert "3, 30.0 m in all" in text
    assert "1 strap, 0 tie" in text
    assert "5.8 m³ (piles 3.8; caps 1.5; beams 0.6)" in text
    assert "caps 8; beams 25)" in text  # 2 x 2.56 m x 1.578 kg/m, and 2 x 5 m x 2.466 kg/m
    assert "R$ 13,000" in text
    assert text.splitlines()[-1].startswith("OK")


def test_the_types_that_were_compared_are_listed_with_the_chosen_one_first():
    options = (
        TypeOption(type="franki", ruled_out=message("output_read_only", file="x")),
        TypeOption(type="precast", cost=9_000, failures=2),
        TypeOption(type="cfa", chosen=True, cost=13_000, failures=0),
    )
    assert (
        "  Types       cfa: R$ 13,000; chosen\n"
        "              precast: R$ 9,000; failed checks: 2\n"
        "              franki: ruled out. x is read-only"
    ) in closing(replace(small_design(), type_options=options))
    assert "Types" not in closing(replace(small_design(), type_options=options[2:]))


def test_the_largest_settlement_and_distortion_are_shown_only_where_they_were_computed():
    checks = [Check("cap_settlement", cap, mm, 50.0, "mm", "", "") for cap, mm in (("B1", 4.0), ("B2", 12.26))]
    checks += [Check("cap_distortion", cap, mm_m, 10 / 3, "mm/m", "", "") for cap, mm_m in (("B1", 0.0), ("B2", 0.8))]
    text = closing(small_design(checks=checks))
    assert "up to 12.3 mm, at B2 (limit 50 mm)" in text
    assert "distortion up to 1/1,250, at B2 (limit 1/300)" in text
    assert "distortion" not in closing(small_design(checks=checks[:3]))
    assert "Settlement" not in closing(small_design())


def test_load_tests_are_given_for_each_type():
    common = {"piles": 1, "stress_mpa": 5.0, "why": message("cli_piles")}
    tests = (
        LoadTests(type="cfa", static=2, static_kept=1, dynamic=5, **common),
        LoadTests(type="precast", static=1, static_kept=0, dynamic=5, **common),
        LoadTests(type="root", static=0, static_kept=0, dynamic=0, **common),
    )
    text = closing(replace(small_design(), load_tests=tests))
    assert "Load tests  cfa: 2 static, or 1 static and 5 dynamic\n" in text
    assert "precast: 1 static, or 5 dynamic\n" in text
    assert "root: none compulsory\n" in text


def test_portuguese_has_its_own_separators():
    text = closing(small_design(checks=[FAILED]), "pt")
    assert "3, 30,0 m no total" in text
    assert "R$ 13.000" in text
    assert "E2-2: exige 612,5 kN, tem 500 kN; combinação G+Q" in text


def test_a_failure_is_named_with_both_sides_and_its_reason():
    check = replace(FAILED, reason=message("output_read_only", file="x"))
    text = closing(small_design(checks=[PASSED, check]))
    assert "[pile_load]: E2-2\n" in text
    assert "E2-2: needs 612.5 kN, has 500 kN; combination G+Q; x is read-only" in text
    assert text.splitlines()[-1].startswith("FAILED: 1 of 2 checks")


def test_a_narrow_failure_and_a_missing_number_still_read_as_failures():
    assert "needs 500.001 kN, has 500 kN" in closing(small_design(checks=[replace(FAILED, demand=500.001)]))
    assert "needs (no finite value)" in closing(small_design(checks=[replace(FAILED, demand=math.nan)]))


def test_many_failures_of_one_kind_show_the_worst_and_count_the_rest():
    text = closing(small_design(checks=[replace(FAILED, element=f"E{n}", demand=500.0 + n) for n in range(1, 21)]))
    assert "E11, E12 and 8 more" in text
    assert [line.split(":")[0].strip() for line in text.splitlines() if "needs" in line] == ["E20", "E19", "E18"]
    assert "17 more of this kind" in text


def test_what_was_not_checked_is_said_once_for_all_its_elements():
    notices = tuple(message("output_read_only", name, file="x") for name in ("B1", "B2"))
    assert "Not checked\n  - B1, B2: x is read-only" in closing(replace(small_design(), not_checked=notices))


def test_a_notice_that_names_its_element_keeps_its_grammar(monkeypatch):
    monkeypatch.setitem(catalogue(), "deep", {"en": "{element} is deep."})
    design = replace(small_design(), warnings=tuple(message("deep", name) for name in ("B1", "B2", "B3")))
    assert [line.text for line in Summary(design, "en").warnings([])] == ["warning: B1 is deep. The same for B2, B3."]


def test_only_a_terminal_gets_wrapped_lines(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "20")
    monkeypatch.setenv("TERM", "xterm")
    for terminal in "01":
        monkeypatch.setenv("TTY_COMPATIBLE", terminal)
        show([Line("  - one two three four five")])
    assert capsys.readouterr().out == "  - one two three four five\n  - one two three\n    four five\n"


def test_a_design_with_no_element_has_a_summary():
    assert "0, 0.0 m in all" in closing(replace(small_design(checks=[FAILED]), piles=(), caps=(), beams=()))


def test_a_users_text_is_neither_markup_nor_a_terminal_command(capsys):
    show([Line("[bold]P1[/red] :smile: \x1b[2J{x}")])
    assert capsys.readouterr().out == "[bold]P1[/red] :smile:  [2J{x}\n"


def test_unconfirmed_rock_is_not_closed_with_ok():
    rock = {"on_rock": True, "preliminary": True}
    last = closing(with_piles(small_design(), rock)).splitlines()[-1]
    assert (last.startswith("PRELIMINARY"), "confirmed = true" in last) == (True, True)
    *_, why, verdict = closing(with_piles(small_design(checks=[FAILED]), rock), "pt").splitlines()
    assert ("rocha não foram confirmadas" in why, verdict.startswith("FALHOU")) == (True, True)


def test_made_piles_are_named_in_portuguese_and_are_not_concrete_to_order():
    text = closing(driven_design(), "pt")
    assert "1 de 30 x 30 cm (pré-moldada vibrada)" in text
    assert "2,1 m³ (estacas 0,0; blocos 1,5; vigas 0,6)" in text
    assert "não entram no concreto nem no aço" in text


def test_caps_that_only_beams_hold_against_thrust_are_not_closed_with_ok():
    last = closing(replace(small_design(), warnings=(message("soil_thrust_tied"),))).splitlines()[-1]
    assert (last.startswith("PRELIMINARY"), "caps_held = true" in last) == (True, True)


def test_a_site_on_footings_is_summed_up_without_piles():
    english, portuguese = closing(footed_design()), closing(footed_design(), "pt")
    assert "Footings    4 (isolated 2; combined 1; under a strap 1)" in english
    assert "14.7 m² of base, 1.50 m below the ground" in english  # 2.88 + 2 x 3.2 + 5.4
    assert "8.8 m³ (footings 7.1; stubs 0.3; beams 1.4)" in english
    assert "tensão admissível 280 a 300 kPa" in portuguese
    assert not any(word in (english + portuguese).lower() for word in ("pile", "caps", "estaca", "bloco"))


def test_collars_and_raked_piles_are_counted():
    assert "2 raked, at 14.0° from the vertical" in closing(raked_design())
    assert "Colarinhos  1" in closing(raked_design(), "pt")
    assert "caps 1.5; collars 0.1; beams 0.6)" in closing(raked_design())


def test_the_largest_settlement_of_a_footing_is_shown():
    checks = [Check("footing_settlement", "S2", 17.14, 50.0, "mm", "", "")]
    assert "up to 17.1 mm, at S2 (limit 50 mm)" in closing(footed_design(checks=checks))
