"""Signs that a load table does not mean what its headings say. The thresholds are project rules."""

from collections import Counter

from bim_fundacoes.model.messages import message
from bim_fundacoes.read.findings import Findings, listed, quoted
from bim_fundacoes.read.loads.case_names import action_of, is_sum, is_ultimate
from bim_fundacoes.read.loads.records import GRAVITY, LoadTable

_WHOLE = (["Q"], ["V"])  # alone, these are also the usual symbols of a column's whole load
_BEYOND = 1.05  # times the sum of the single cases
_UNBALANCED = 0.1  # of a wind's N, all taken as positive


def check_combinations(table: LoadTable, found: Findings) -> None:
    """Single cases passed off as combinations, reactions in place of loads, and cases that not all columns have."""
    totals = table.totals_kn()
    if max(totals.values()) <= 0:
        found.problems.append(message("loads_no_compression", file=table.file))
        return
    if table.bounds:
        return
    light = [case for case, total_kn in totals.items() if total_kn < 0.6 * _heaviest_kn(table, case)]
    kinds = {case: action_of(case) for case in totals}
    unweighted = None not in kinds.values() and not {*GRAVITY, "Gmin"} & {*kinds.values()} and [*totals] not in _WHOLE
    permanent = [case for case in totals if kinds[case] == "G"]
    added = [case for case in totals if case in light or unweighted or (permanent and kinds[case] != "W")]
    parts = permanent if len(permanent) > 1 else []
    if lone := [quoted(case) for case in (*parts, *(e for e in added if kinds[e] not in (None, *GRAVITY, "Gmin")))]:
        found.problems.append(message("loads_not_combinations", file=table.file, cases=listed(lone)))
    elif faint := [quoted(case) for case in light if totals[case] < 0.3 * _heaviest_kn(table, case)]:
        found.warnings.append(message("loads_light_cases", file=table.file, cases=listed(faint)))
    usual = Counter(frozenset(entry.cases) for entry in table.entries).most_common(1)[0][0]
    if odd := [entry.name for entry in table.entries if entry.cases.keys() != usual]:
        found.warnings.append(message("loads_cases_differ", file=table.file, names=listed(odd)))


def check_single_cases(table: LoadTable, found: Findings) -> None:
    """Reactions in place of loads, a least permanent load above the whole, and winds whose N do not add up to zero."""
    totals = table.totals_kn()
    permanent_kn = sum(totals[case] for case, action in table.actions.items() if action in GRAVITY)
    if permanent_kn <= 0:
        found.problems.append(message("loads_no_compression", file=table.file))
        return
    if sum(totals[case] for case, action in table.actions.items() if action == "Gmin") > permanent_kn * (1 + 1e-9):
        found.problems.append(message("loads_least_over_permanent", file=table.file))
    winds = [case for case, action in table.actions.items() if action == "W"]
    sizes_kn = {wind: sum(abs(entry.cases[wind].n_kn) for entry in table.entries) for wind in winds}
    if heavy := [quoted(wind) for wind in winds if totals[wind] > 0.5 * permanent_kn]:
        found.warnings.append(message("loads_wind_has_weight", file=table.file, cases=listed(heavy)))
    elif odd := [wind for wind in winds if abs(totals[wind]) > _UNBALANCED * sizes_kn[wind] + 0.001 * permanent_kn]:
        cases = listed([quoted(wind) for wind in odd])
        found.warnings.append(message("loads_wind_unbalanced", file=table.file, cases=cases, total_kn=totals[odd[0]]))
    _check_totals(table, found)


def _check_totals(table: LoadTable, found: Findings) -> None:
    """A total that all the single cases together do not reach holds a load that they lack."""
    most_kn = sum(abs(entry.cases[case].n_kn) for entry in table.entries for case in table.actions)
    if over := [
        quoted(case)
        for case, total_kn in table.totals_kn().items()
        if total_kn > _BEYOND * most_kn and not (is_sum(case) or is_ultimate(case))
    ]:
        found.warnings.append(message("loads_total_over_cases", file=table.file, cases=listed(over)))


def _heaviest_kn(table: LoadTable, case: str) -> float:
    """The sum of the largest loads of the columns that have this case."""
    return sum(max(load.n_kn for load in entry.cases.values()) for entry in table.entries if case in entry.cases)
