"""From the rows of a load table to each column's service and design combinations."""

import math
from dataclasses import dataclass

from bim_fundacoes.methods.loads import combinations as rules
from bim_fundacoes.methods.loads.combinations import Actions, Combination
from bim_fundacoes.methods.loads.factors import GAMMA_F, GAMMA_G_FAVOURABLE
from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.site import Load
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal
from bim_fundacoes.read.loads.headings import COMPONENTS
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.plausibility import check_axes, check_combinations, check_single_cases
from bim_fundacoes.read.loads.records import Entry, LoadTable
from bim_fundacoes.read.loads.wind import with_winds


@dataclass(frozen=True)
class Combined:
    """The loads of one column, as `Column` holds them."""

    loads: tuple[Load, ...]
    design_loads: tuple[Load, ...]
    permanent_kn: float | None = None
    frequent_loads: tuple[Load, ...] = ()


def combine(table: LoadTable, section: Loads, found: Findings) -> dict[str, Combined]:
    """By the column's name in the table."""
    check_axes(table, found)
    if table.actions:
        return _from_single_cases(table, section, found)
    check_combinations(table, found)
    table = with_winds(table, section, found)
    if unused := sorted(section.model_fields_set & {"use", "plain_sum"}):
        found.warnings.append(message("loads_keys_unused", keys=", ".join(f"loads.{key}" for key in unused)))
    if section.basis == "design":
        found.warnings.append(message("loads_design_basis", file=table.file, factor=GAMMA_F))
        return {entry.name: _from_design(entry) for entry in table.entries}
    found.not_checked.append(message("loads_uplift_unknown", file=table.file, factor=GAMMA_F))
    lifting = {case for entry in table.entries for case, load in entry.cases.items() if load.n_kn < 0}
    return {entry.name: _from_characteristic(entry, lifting) for entry in table.entries}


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


def _from_single_cases(table: LoadTable, section: Loads, found: Findings) -> dict[str, Combined]:
    if section.basis == "design":
        raise refusal("loads_actions_factored", file=table.file)
    if unused := sorted(section.model_fields_set & {"wind_main", "wind_secondary"}):
        found.warnings.append(message("loads_wind_keys_unused", keys=", ".join(f"loads.{key}" for key in unused)))
    actions = _actions(table)
    check_single_cases(table, actions, found)
    if section.use is None and actions.live and actions.winds:
        found.warnings.append(message("loads_use_assumed", psi0=rules.PSI0_LIVE["storage"]))
    if not actions.winds:
        found.not_checked.append(message("loads_no_wind", file=table.file))
    use = section.use or "storage"
    service = rules.service_combinations(actions, use, plain_sum=section.plain_sum)
    design = rules.design_combinations(actions, use)
    return {
        entry.name: Combined(
            _applied(service, entry),
            _applied(design, entry),
            math.fsum(entry.cases[case].n_kn for case in actions.permanent),
            _applied(rules.frequent_combinations(actions, use), entry),
        )
        for entry in table.entries
    }


def _actions(table: LoadTable) -> Actions:
    """The cases by action. Every wind also acts reversed, unless the table has its reverse as a case."""
    problems = [
        message("loads_case_missing", entry.name, file=table.file, cases=listed([quoted(case) for case in missing]))
        for entry in table.entries
        if (missing := [case for case in table.actions if case not in entry.cases])
    ]
    permanent, least, live, winds = (
        tuple(case for case, action in table.actions.items() if action == wanted) for wanted in ("G", "Gmin", "Q", "W")
    )
    if not permanent:
        problems.append(message("loads_no_permanent", file=table.file))
    if problems:
        raise InputError(problems)
    values = {
        wind: [getattr(entry.cases[wind], each) for entry in table.entries for each in COMPONENTS] for wind in winds
    }
    signed = [
        (sign, wind)
        for wind in winds
        for sign in ((1,) if [-value for value in values[wind]] in values.values() else (1, -1))
    ]
    return Actions(permanent, least, live, tuple(signed))


def _applied(combinations: list[Combination], entry: Entry) -> tuple[Load, ...]:
    return tuple(combination.of(entry.cases) for combination in combinations)
