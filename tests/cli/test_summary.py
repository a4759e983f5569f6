"""The closing summary of designs put together without the chain."""

import math
from dataclasses import replace
from pathlib import Path

from bim_fundacoes.cli.summary import Summary
from bim_fundacoes.cli.terminal import Line, show
from bim_fundacoes.model.messages import catalogue, message
from tests.support.small_design import FAILED, PASSED, small_design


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
