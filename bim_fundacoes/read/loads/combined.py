"""From the rows of a load table to each column's service and design combinations."""

import itertools
from dataclasses import replace

import numpy as np

from bim_fundacoes.methods.loads import combinations as rules
from bim_fundacoes.methods.loads.combinations import Combination
from bim_fundacoes.methods.loads.factors import GAMMA_F, GAMMA_G_FAVOURABLE
from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.site import Load
from bim_fundacoes.read.findings import Findings, refusal
from bim_fundacoes.read.loads.axes import forces, oriented
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.plausibility import check_combinations, check_single_cases
from bim_fundacoes.read.loads.records import SYMBOLS, Combined, Entry, LoadTable
from bim_fundacoes.read.loads.single_cases import from_single_cases
from bim_fundacoes.read.loads.wind import with_winds

__all__ = ["Combined", "combine"]

_FILE_KEYS = {"position_unit", "section_unit", "turn_deg"}


def combine(table: LoadTable, section: Loads, found: Findings) -> dict[str, Combined]:
    """By the column's name in the table."""
    if table.layout == "model":  # a file was oriented as it was read
        _note_unused("loads_file_keys_unused", _FILE_KEYS, section, found)
        table = oriented(table, section.model_copy(update={"turn_deg": 0.0}), found)
    if table.questions:
        raise InputError(table.questions)
    _check_basis(table, section, found)
    if table.actions:
        _note_unused("loads_wind_keys_unused", {"wind_main", "wind_secondary"}, section, found)
        combined = from_single_cases(table, section, found)
        check_single_cases(table, found)
        return combined
    _note_unused("loads_keys_unused", {"use", "plain_sum", "gmin_share"}, section, found)
    check_combinations(table, found)
    if len(table.cases) == 1 and not section.wind_secondary:
        found.not_checked.append(message("loads_one_case", file=table.file))
    if table.bounds:
        found.warnings.append(message(f"loads_{table.bounds}", file=table.file))
        found.not_checked.append(message("loads_bounds_together", file=table.file))
    table = with_winds(_with_every_sign(table) if table.kind == "envelope" else table, section, found)
    if section.basis == "design":
        found.warnings.append(message("loads_design_basis", file=table.file, factor=GAMMA_F))
        return {entry.name: _from_design(entry) for entry in table.entries}
    found.not_checked.append(message("loads_uplift_unknown", file=table.file, factor=GAMMA_F))
    lifting = {case for entry in table.entries for case, load in entry.cases.items() if load.n_kn < 0}
    return {entry.name: _from_characteristic(entry, lifting) for entry in table.entries}


def _check_basis(table: LoadTable, section: Loads, found: Findings) -> None:
    """To take characteristic values for design ones is unsafe; the reverse only costs."""
    if section.basis == "design" and table.actions:
        raise refusal("loads_actions_factored", file=table.file)
    if section.basis == "design" and table.basis == "characteristic":
        raise refusal("loads_seem_characteristic", file=table.file)
    if section.basis == "design" and table.mixed:
        raise refusal("loads_bases_mixed", file=table.file)
    if section.basis == "characteristic" and (table.basis == "design" or table.mixed):
        found.warnings.append(message("loads_seem_design", file=table.file))


def _note_unused(code: str, keys: set[str], section: Loads, found: Findings) -> None:
    if unused := sorted(section.model_fields_set & keys):
        found.warnings.append(message(code, keys=", ".join(f"loads.{key}" for key in unused)))


def _with_every_sign(table: LoadTable) -> LoadTable:
    """The largest and the least N, each with every sign of the largest moments and shears (project rule)."""
    rows = [forces([*entry.cases.values()]) for entry in table.entries]
    given = [at for at in range(1, len(SYMBOLS)) if any(each[:, at].any() for each in rows)]
    bounds = {"Nmax": np.max, "Nmin": np.min} if any(np.ptp(each[:, 0]) for each in rows) else {"Nmax": np.max}
    entries = []
    for entry, own in zip(table.entries, rows, strict=True):
        cases = {}
        for (bound, pick), signs in itertools.product(bounds.items(), itertools.product((1, -1), repeat=len(given))):
            case = bound + "".join(
                f"{'+' if sign > 0 else '-'}{SYMBOLS[at]}" for sign, at in zip(signs, given, strict=True)
            )
            values = np.abs(own).max(axis=0)
            values[0] = pick(own[:, 0])
            values[given] *= signs
            cases[case] = Load(case, *(values + 0.0).tolist())
        entries.append(replace(entry, cases=cases))
    return replace(table, entries=tuple(entries))


def _from_characteristic(entry: Entry, lifting: set[str]) -> Combined:
    """Where a combination lifts a column, the foundation's weight is also tried as the favourable load it is."""
    design = [rules.factored(case) for case in entry.cases]
    design += [rules.factored(case, weight_factor=GAMMA_G_FAVOURABLE) for case in entry.cases if case in lifting]
    return Combined(tuple(entry.cases.values()), _applied(design, entry))


def _from_design(entry: Entry) -> Combined:
    """A row does not say how its permanent load was factored, so the foundation's weight is tried both ways."""
    design = [
        rules.as_designed(case, weight_factor=factor)
        for factor in (GAMMA_F, GAMMA_G_FAVOURABLE)
        for case in entry.cases
    ]
    return Combined(_applied([rules.unfactored(case) for case in entry.cases], entry), _applied(design, entry))


def _applied(combinations: list[Combination], entry: Entry) -> tuple[Load, ...]:
    return tuple(combination.of(entry.cases) for combination in combinations)
