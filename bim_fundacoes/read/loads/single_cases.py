"""Single load cases into service, design and frequent combinations, with any combinations that come beside them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from bim_fundacoes.methods.loads import combinations as rules
from bim_fundacoes.methods.loads.combinations import Actions, Combination, Part, Signed, Use, Wind
from bim_fundacoes.methods.loads.factors import GAMMA_F, GAMMA_G_FAVOURABLE
from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.plane import Array
from bim_fundacoes.model.site import Load
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal
from bim_fundacoes.read.loads.actions import is_nil
from bim_fundacoes.read.loads.axes import forces
from bim_fundacoes.read.loads.case_names import is_ultimate, terms_of
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.records import GRAVITY, Combined, Entry, LoadTable

_REVERSE = 0.005  # of a case's size: what rounding leaves of its sum with its reverse
_SAME_WAY = 0.5  # the least cosine between a wind and the out-of-plumb that goes with it
_MOST_REMOVABLE = 4
_AT_RISK = 0.5  # of G + Q: a usual building's Gmin is above it (project rule)


@dataclass(frozen=True)
class _Stated:
    """A combination that the table gives beside its single cases. `formula` rebuilds it from them, if its name can.

    `rest` is what that adds to the whole permanent load.
    """

    case: str
    name: str
    wind: Wind
    factored: bool
    formula: Combination | None = None
    rest: Part | None = None


def from_single_cases(table: LoadTable, section: Loads, found: Findings) -> dict[str, Combined]:
    """Our combinations of them; and the table's own as they stand, with design values rebuilt from the cases."""
    actions = _actions(table, section)
    summed = "G+Q" in table.actions.values()
    least_known = not summed or actions.least != (1.0, actions.permanent)
    use: Use = section.use or "storage"
    service = rules.service_combinations(actions, use, plain_sum=section.plain_sum)
    ours = rules.design_combinations(actions, use)
    frequent = rules.frequent_combinations(actions, use) if least_known else []
    stated = [*_stated(table, actions, {each.name for each in service})]
    service += [Combination(each.name, ((1.0, (_own(each),)),), wind=each.wind) for each in stated if not each.factored]
    design = ours + [combination for each in stated for combination in _ultimate(each, actions)]
    if section.use is None and actions.live and (actions.winds or actions.lone_out_of_plumb or actions.temperatures):
        found.warnings.append(message("loads_use_assumed", psi0=rules.PSI0_LIVE[use]))
    if section.gmin_share and actions.least_permanent:
        found.warnings.append(message("loads_share_unused", file=table.file))
    if not actions.winds:
        found.not_checked.append(message("loads_no_wind", file=table.file))
    if not least_known:
        _note_least_unknown(table, ours, found)
    combined = {}
    for entry in table.entries:
        cases = _by_symbol(table, entry)
        for each in stated:  # a combination that this column lacks adds nothing to its own
            cases[_own(each)] = entry.cases.get(each.case) or (each.formula or service[0]).of(cases)
        weights_kn = [cases[case].n_kn for case in actions.permanent]
        weights_kn += [max(cases[case].n_kn, 0.0) for case in actions.removable]
        combined[entry.name] = Combined(
            _applied(service, cases),
            _applied(design, cases),
            math.fsum(weights_kn) if least_known else None,
            _applied(frequent, cases),
        )
    return combined


def _applied(combinations: list[Combination], cases: dict[str, Load]) -> tuple[Load, ...]:
    """The first of each name."""
    named = {each.name: each for each in reversed(combinations)}
    return tuple(named[name].of(cases) for name in dict.fromkeys(each.name for each in combinations))


def _by_symbol(table: LoadTable, entry: Entry) -> dict[str, Load]:
    return {table.symbols.get(case, case): entry.cases[case] for case in table.actions}


def _own(stated: _Stated) -> str:
    """A key that no symbol has."""
    return f"\n{stated.case}"


def _actions(table: LoadTable, section: Loads) -> Actions:
    """By their symbols. Wind, out-of-plumb and temperature also act reversed, unless the table has the reverse."""
    problems = [
        message("loads_case_missing", entry.name, file=table.file, cases=listed([quoted(case) for case in missing]))
        for entry in table.entries
        if (missing := [case for case in table.actions if case not in entry.cases])
    ]
    if not set(GRAVITY) & set(table.actions.values()):
        problems.append(message("loads_no_permanent", file=table.file))
    if problems:
        raise InputError(problems)

    def of(*wanted: str) -> dict[str, Array]:
        return {
            table.symbols.get(case, case): forces([entry.cases[case] for entry in table.entries]).ravel()
            for case, action in table.actions.items()
            if action in wanted and (action in (*GRAVITY, "Gmin") or not is_nil(table, case))
        }

    if len(removable := of("removable")) > _MOST_REMOVABLE:
        raise refusal("loads_many_removable", file=table.file, count=len(removable), most=_MOST_REMOVABLE)
    winds, leans = _signed(of("W")), _signed(of("out_of_plumb"))
    pairs = {wind: lean for wind, values in winds.items() if (lean := _same_way(values, leans))}
    return Actions(
        permanent=tuple(of(*GRAVITY)),
        least_permanent=tuple(of("Gmin")),
        live=tuple(of("Q")),
        winds=tuple(winds),
        least_share=section.gmin_share or 1.0,
        removable=tuple(removable),
        out_of_plumb=pairs,
        lone_out_of_plumb=tuple(lean for lean in leans if lean not in pairs.values()),
        temperatures=tuple(_signed(of("temperature"))),
    )


def _signed(cases: dict[str, Array]) -> dict[Signed, Array]:
    def has_reverse(values: Array) -> bool:
        return any(np.linalg.norm(values + other) <= _REVERSE * np.linalg.norm(values) for other in cases.values())

    return {
        (sign, case): sign * values
        for case, values in cases.items()
        for sign in ((1,) if has_reverse(values) else (1, -1))
    }


def _same_way(wind: Array, leans: dict[Signed, Array]) -> Signed | None:
    cosines = {lean: values @ wind / np.linalg.norm(values) / np.linalg.norm(wind) for lean, values in leans.items()}
    return max((lean for lean in leans if cosines[lean] > _SAME_WAY), key=cosines.__getitem__, default=None)


def _stated(table: LoadTable, actions: Actions, ours: set[str]) -> Iterator[_Stated]:
    """One that is named as one of `ours`, but holds other values, is kept apart from it."""
    symbols = {table.symbols.get(case, case).lower(): table.symbols.get(case, case) for case in table.actions}
    winds = {name for _, name in actions.winds}
    by_symbol = [_by_symbol(table, entry) for entry in table.entries]
    for case in table.cases:
        if case in table.actions or is_nil(table, case):
            continue
        terms = terms_of(case) or {}
        factors = {symbols.get(code, ""): factor for code, factor in terms.items()}
        formula = Combination(case, tuple((factor, (name,)) for name, factor in factors.items()))
        factored = is_ultimate(case) or any(abs(factor) > 1 for factor in terms.values())
        if not factors or "" in factors or not _rebuilds(formula, table, by_symbol):
            yield _Stated(case, f"[{case}]" if case in ours else case, "secondary" if winds else None, factored)
            continue
        psi = max((abs(factors[name]) for name in winds & factors.keys()), default=0.0)
        leads = psi == 1 and all(factors.get(name, 0.0) < 1 for name in actions.live)
        wind: Wind = "main" if leads else "secondary" if psi else None
        if all(factors.get(name) == 1 for name in actions.permanent):
            rest = tuple(term for term in formula.terms if term[1][0] not in actions.permanent)
            yield _Stated(case, case, wind, factored, formula, rest)
        else:
            yield _Stated(case, case, wind, factored, formula)


def _rebuilds(formula: Combination, table: LoadTable, by_symbol: list[dict[str, Load]]) -> bool:
    """Whether the rows of that name are that sum, but for rounding."""
    pairs = [
        (entry.cases[formula.name], formula.of(cases))
        for entry, cases in zip(table.entries, by_symbol, strict=True)
        if formula.name in entry.cases
    ]
    given, rebuilt = (forces(loads) for loads in zip(*pairs, strict=True))
    return bool((np.abs(given - rebuilt) <= 0.5 + 0.02 * np.abs(given).max(axis=0)).all())


def _ultimate(stated: _Stated, actions: Actions) -> Iterator[Combination]:
    """1.4 times a whole row would factor the favourable weight too, so a formula is factored term by term."""
    if (rest := stated.rest) is not None and not stated.factored:
        yield from (rules.ultimate(actions, rest, stated.wind, favourable=each) for each in (False, True))
        return
    for weight_factor in (GAMMA_F, GAMMA_G_FAVOURABLE):
        whole = (rules.as_designed if stated.factored else rules.factored)(stated.name, weight_factor=weight_factor)
        yield replace(whole, terms=((whole.terms[0][0], (_own(stated),)),), wind=stated.wind)


def _note_least_unknown(table: LoadTable, design: list[Combination], found: Findings) -> None:
    """G + Q stands in for Gmin, which is unsafe: names the columns for which that may matter."""
    found.not_checked.append(message("loads_least_unknown", file=table.file))
    favourable = [each for each in design if each.weight_factor == GAMMA_G_FAVOURABLE]
    at_risk = []
    for entry in table.entries:
        cases = _by_symbol(table, entry)
        loads_kn = [each.of(cases).n_kn for each in favourable]
        if min(loads_kn) < (1 - _AT_RISK) * loads_kn[0]:
            at_risk.append(entry.name)
    if at_risk:
        found.warnings.append(message("loads_uplift_at_risk", file=table.file, names=listed(at_risk)))
