"""Whether a table's cases are single actions, and which; or else extremes, an envelope or plain combinations."""

from collections import Counter
from dataclasses import replace

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.cells import is_total_name
from bim_fundacoes.read.findings import Findings, listed, quoted, suggestion
from bim_fundacoes.read.loads.case_names import action_of, code_of, is_extreme, is_ultimate, is_whole_sum
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.records import COMPONENTS, GRAVITY, MAX, MIN, Bounds, LoadTable
from bim_fundacoes.read.names import case_key, squeezed

_SYMBOLS = {"G+Q": "GQ", "removable": "E", "out_of_plumb": "D", "temperature": "T"}
_NO_ACTION = ("combination", "ignore")
_LIGHT = 0.5  # of the gravity load: a wind that presses harder holds the weight too (project rule)


def with_actions(table: LoadTable, wholes: set[str], wide: bool, keys: Loads | None, found: Findings) -> LoadTable:
    """`wholes` are cases known to be combinations. A `wide` table names its cases in its headings."""
    declared = _declared(table, keys, found)
    table = _without(table, [case for case, action in declared.items() if action == "ignore"], found)
    vendor = table.layout not in ("plain", "model")
    named: dict[str, str] = {
        case: action for case in table.cases if case not in wholes and (action := action_of(case, coded=wide or vendor))
    }
    given = {case: action for case, action in (table.actions | declared).items() if action not in _NO_ACTION}
    if table.bounds or not (given or (named and vendor) or _seem_single(table, named, wholes, wide)):
        table = replace(table, bounds=table.bounds or _bounds(table))
        if (wide or _may_be_parts(table, named, declared)) and not table.bounds and len(table.cases) > 1:
            cases = listed([*map(quoted, table.cases)])
            found.warnings.append(message("loads_taken_whole", file=table.file, cases=cases))
        return table
    wholes = wholes | {case for case, action in declared.items() if action == "combination"}
    known = named | given
    actions = {case: known[case] for case in table.cases if case not in wholes and case in known}
    strange = [case for case in table.cases if case not in actions and case not in wholes and _is_strange(table, case)]
    questions = [_ask(table, strange)] if strange else []
    actions = _without_repeats(table, actions, questions)
    table = replace(table, actions=actions, questions=(*table.questions, *questions))
    if actions.keys() <= given.keys():
        return table
    table = replace(table, symbols=_symbols(table))
    legend = "; ".join(f"{table.symbols[case]} = {quoted(case)} ({action})" for case, action in actions.items())
    found.warnings.append(message("loads_actions_by_name", file=table.file, legend=legend))
    return table


def is_nil(table: LoadTable, case: str) -> bool:
    """Whether the case loads no column at all."""
    loads = (entry.cases[case] for entry in table.entries if case in entry.cases)
    return not any(getattr(load, component) for load in loads for component in COMPONENTS)


def _declared(table: LoadTable, keys: Loads | None, found: Findings) -> dict[str, str]:
    """`loads.actions`, by the name of the case in the table."""
    cases = {case_key(case): case for case in table.cases}
    declared: dict[str, str] = {}
    for name, action in keys.actions.items() if keys else ():
        if case := cases.get(case_key(name)):
            declared[case] = action
        else:
            near = suggestion(name, table.cases, case_key)
            found.problems.append(
                message("loads_case_unknown", key="loads.actions", case=quoted(name), file=table.file, suggestion=near)
            )
    return declared


def _without(table: LoadTable, ignored: list[str], found: Findings) -> LoadTable:
    if not ignored:
        return table
    found.not_checked.append(message("loads_cases_ignored", file=table.file, cases=listed([*map(quoted, ignored)])))
    entries = [
        replace(entry, cases={case: load for case, load in entry.cases.items() if case not in ignored})
        for entry in table.entries
    ]
    if bare := [entry.name for entry in entries if not entry.cases]:
        found.problems.append(message("loads_all_ignored", file=table.file, names=listed(bare)))
    actions = {case: action for case, action in table.actions.items() if case not in ignored}
    return replace(table, entries=tuple(entries), actions=actions)


def _seem_single(table: LoadTable, named: dict[str, str], wholes: set[str], wide: bool) -> bool:
    """Names of a gravity load and of something to add to it, which weighs little unless it is a live load."""
    totals = table.totals_kn()
    gravity_kn = abs(sum(totals[case] for case, action in named.items() if action in GRAVITY))  # in the table's sign
    added = [case for case, action in named.items() if action not in (*GRAVITY, "Gmin")]
    light = all(named[case] == "Q" or abs(totals[case]) < _LIGHT * gravity_kn for case in added)
    strange = [case for case in totals if case not in named and case not in wholes and _is_strange(table, case)]
    too_light = any(abs(totals[case]) < gravity_kn for case in strange)  # to hold the gravity load as well
    parts = added or strange or [*named.values()].count("G") > 1
    return gravity_kn > 0 and bool(parts) and light and (wide or not strange or too_light)


def _may_be_parts(table: LoadTable, named: dict[str, str], declared: dict[str, str]) -> bool:
    """Whether a permanent load stands beside a case that does not show that it holds that load too."""
    others = (case for case in table.cases if case not in declared and named.get(case) not in (*GRAVITY, "Gmin"))
    return "G" in named.values() and any(_is_strange(table, case) for case in others)


def _is_strange(table: LoadTable, case: str) -> bool:
    """Whether a case of no known action loads something, and is not plainly a combination."""
    summed = not code_of(case) and (is_whole_sum(case) or is_total_name(case))
    return not (summed or is_extreme(case) or is_ultimate(case) or is_nil(table, case))


def _ask(table: LoadTable, cases: list[str]) -> Message:
    return message("loads_case_strange", file=table.file, cases=listed([*map(quoted, cases)]), first=quoted(cases[0]))


def _without_repeats(table: LoadTable, actions: dict[str, str], questions: list[Message]) -> dict[str, str]:
    """A sum G+Q is never added to its own parts. With both it is a combination; with G alone, that is its Gmin."""
    totals = table.totals_kn()
    g_kn, q_kn, sum_kn = (sum(totals[case] for case in actions if actions[case] == each) for each in ("G", "Q", "G+Q"))
    kinds = Counter(actions.values())
    if not kinds["G+Q"] or (kinds["G+Q"] == 1 and not kinds["G"] and not kinds["Q"]):
        return actions
    if kinds["G"] and abs(g_kn + q_kn - sum_kn) <= 0.01 * abs(sum_kn):
        return {case: action for case, action in actions.items() if action != "G+Q"}
    if kinds["G+Q"] == 1 and not kinds["Q"] and not kinds["Gmin"]:
        return {case: "Gmin" if action == "G" else action for case, action in actions.items()}
    cases = [quoted(case) for case, action in actions.items() if action in (*GRAVITY, "Q")]
    questions.append(message("loads_gravity_twice", file=table.file, cases=listed(cases)))
    return actions


def _symbols(table: LoadTable) -> dict[str, str]:
    """Short names for the combinations: the file's own codes, or else G1, G2, Q, W1 and so on."""
    counts, seen = Counter(table.actions.values()), Counter[str]()
    numbered = {}
    for case, action in table.actions.items():
        seen[action] += 1
        numbered[case] = _SYMBOLS.get(action, action) + (str(seen[action]) if counts[action] > 1 else "")
    own = {case: code_of(case) or (case if case.isidentifier() and len(case) <= 4 else "") for case in table.actions}
    return own if all(own.values()) and len({*own.values()}) == len(own) else numbered


def _bounds(table: LoadTable) -> Bounds | None:
    """Two rows named max and min are an envelope if the first holds the larger of every component."""
    if any(map(is_extreme, table.cases)):
        return "extremes"
    by_bound = {squeezed(case)[:3]: case for case in table.cases}
    if len(table.cases) != 2 or by_bound.keys() != {MAX, MIN} or any(len(entry.cases) != 2 for entry in table.entries):
        return None
    spreads = [
        getattr(entry.cases[by_bound[MAX]], component) - getattr(entry.cases[by_bound[MIN]], component)
        for entry in table.entries
        for component in COMPONENTS[1:]
    ]
    return "envelope" if min(spreads) >= 0 and any(spreads) else None
