"""Signs that a load table does not mean what its headings say. The thresholds are project rules."""

import re
from collections import Counter, defaultdict

from bim_fundacoes.methods.loads.combinations import Actions
from bim_fundacoes.model.messages import message
from bim_fundacoes.read.findings import Findings, listed, quoted
from bim_fundacoes.read.loads.records import LoadTable
from bim_fundacoes.read.names import folded

_VARIABLE_ACTION = re.compile(
    r"(q|sc|ll|[wv][xy]?)\d*[+-]?|(vento|wind|live|sobrecarga|(cargas? )?(acidenta|variave))[^+]*(\+ ?(\(\w+\))?)?"
)


def check_combinations(table: LoadTable, found: Findings) -> None:
    """Single cases passed off as combinations, reactions in place of loads, and cases that not all columns have."""
    totals = _totals_kn(table)
    if max(totals.values()) <= 0:
        found.problems.append(message("loads_no_compression", file=table.file))
        return
    light = [case for case, total_kn in totals.items() if total_kn < 0.6 * _heaviest_kn(table, case)]
    if lone := [quoted(case) for case in light if _VARIABLE_ACTION.fullmatch(folded(case))]:
        found.problems.append(message("loads_not_combinations", file=table.file, cases=listed(lone)))
    elif faint := [quoted(case) for case in light if totals[case] < 0.3 * _heaviest_kn(table, case)]:
        found.warnings.append(message("loads_light_cases", file=table.file, cases=listed(faint)))
    usual = Counter(frozenset(entry.cases) for entry in table.entries).most_common(1)[0][0]
    if odd := [entry.name for entry in table.entries if entry.cases.keys() != usual]:
        found.warnings.append(message("loads_cases_differ", file=table.file, names=listed(odd)))


def check_single_cases(table: LoadTable, actions: Actions, found: Findings) -> None:
    """Reactions in place of loads, a least permanent load above the whole, and wind cases that include gravity."""
    totals = _totals_kn(table)
    permanent_kn = sum(totals[case] for case in actions.permanent)
    if permanent_kn <= 0:
        found.problems.append(message("loads_no_compression", file=table.file))
        return
    if sum(totals[case] for case in actions.least_permanent) > permanent_kn * (1 + 1e-9):
        found.problems.append(message("loads_least_over_permanent", file=table.file))
    winds = dict.fromkeys(wind for _, wind in actions.winds)
    if heavy := [quoted(wind) for wind in winds if totals[wind] > 0.5 * permanent_kn]:
        found.warnings.append(message("loads_wind_has_weight", file=table.file, cases=listed(heavy)))


def check_axes(table: LoadTable, found: Findings) -> None:
    """A push towards +x from above comes with +My, and one towards +y with -Mx."""
    loads = [load for entry in table.entries for load in entry.cases.values()]
    paired = sum(abs(load.hx_kn * load.my_knm) + abs(load.hy_kn * load.mx_knm) for load in loads)
    swapped = sum(abs(load.hx_kn * load.mx_knm) + abs(load.hy_kn * load.my_knm) for load in loads)
    along_x = sum(load.hx_kn * load.my_knm for load in loads)
    along_y = -sum(load.hy_kn * load.mx_knm for load in loads)
    if swapped > 2 * paired:
        found.warnings.append(message("loads_axes_swapped", file=table.file))
    elif min(along_x, along_y) < -0.25 * paired:
        found.warnings.append(message("loads_moment_sign", file=table.file))


def _totals_kn(table: LoadTable) -> dict[str, float]:
    totals: dict[str, float] = defaultdict(float)
    for entry in table.entries:
        for case, load in entry.cases.items():
            totals[case] += load.n_kn
    return totals


def _heaviest_kn(table: LoadTable, case: str) -> float:
    """The sum of the largest loads of the columns that have this case."""
    return sum(max(load.n_kn for load in entry.cases.values()) for entry in table.entries if case in entry.cases)
