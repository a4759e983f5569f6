"""A check's formula in symbols, and again with its numbers put in."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from bim_fundacoes.model.check import Check
from bim_fundacoes.write.worked.clauses import clause_pt
from bim_fundacoes.write.worked.glossary import glossaries
from bim_fundacoes.write.worked.notation import POWERS, Line, NotationError, Token, evaluated, parsed
from bim_fundacoes.write.worked.quantities import DIGITS, Quantity, digits_apart, figure, sides
from bim_fundacoes.write.worked.symbols import quantities

_PORTUGUESE = {"sin": "sen", "tan": "tg", "atan": "arctg", ", ": "; "}
_ROUNDING = 0.002
_NOISE = 1e-10
_MOST_DIGITS = 9


@dataclass(frozen=True)
class Symbol:
    """`value` carries its unit."""

    symbol: str
    meaning: str
    value: str


@dataclass(frozen=True)
class Worked:
    """`formula` and `substituted` are the same lines: the comparison, then definitions and conditions."""

    title: str
    clause: str
    formula: tuple[str, ...]
    substituted: tuple[str, ...]
    symbols: tuple[Symbol, ...]
    demand: str
    capacity: str
    unit: str
    ratio: str


def worked(check: Check) -> Worked:
    """Never raises: a check outside the notation keeps its sides and its verdict, with its formula as it is."""
    try:
        return worked_strictly(check)
    except NotationError:
        return _worked(check, (check.formula,), (), ())


def worked_strictly(check: Check) -> Worked:
    """Raises `NotationError` where `worked` would print the formula as it is."""
    if not (glossary := glossaries().get(check.code)):
        raise NotationError("no table in the glossary")
    lines = parsed(check.formula)
    known = quantities(check, lines, glossary)
    digits = _digits(check, lines, known)
    first, *rest = (_substituted(line, known, digits) for line in lines)
    return _worked(
        check,
        tuple("".join(map(_written, line.tokens)) for line in lines),
        (first.replace(" ≤ ", " > ") if check.demand > check.capacity else first, *rest),
        tuple(Symbol(symbol, glossary.entries[symbol].pt, each.text(digits)) for symbol, each in known.items()),
    )


def _worked(
    check: Check, formula: tuple[str, ...], substituted: tuple[str, ...], symbols: tuple[Symbol, ...]
) -> Worked:
    which = ", ".join(filter(None, (check.subject, _direction(check))))
    title = check.title("pt") + f" ({which})" * bool(which)
    return Worked(title, clause_pt(check.clause), formula, substituted, symbols, *sides(check))


def _direction(check: Check) -> str:
    """What tells apart a cap's checks of one code."""
    values = dict(check.values)
    if check.code == "cap_tie" and "direction_deg" in values:
        return f"a {Quantity(values['direction_deg'], '°').text()} de x"
    return f"direção {'y' if values['axis'] else 'x'}" if "axis" in values else ""


def _digits(check: Check, lines: tuple[Line, ...], known: Mapping[str, Quantity]) -> int:
    """Enough for the printed numbers to give every line's result, even a small difference of large numbers."""
    expressions = [side for line in lines for side in (line.left, line.right)]
    exact = {symbol: each.size for symbol, each in known.items()}
    results = [evaluated(side, exact) for side in expressions]
    least = digits_apart(check.demand, check.capacity, DIGITS)
    for digits in range(least, _MOST_DIGITS):
        printed = {symbol: each.rounded(digits).size for symbol, each in known.items()}
        redone = [evaluated(side, printed) for side in expressions]
        close = all(
            math.isnan(result) or math.isclose(again, result, rel_tol=_ROUNDING, abs_tol=_NOISE)
            for again, result in zip(redone, results, strict=True)
        )
        if close and (check.ok or (redone[0] > redone[1]) == (results[0] > results[1])):
            return digits
    return max(least, _MOST_DIGITS)


def _written(token: Token) -> str:
    if token.kind == "number":
        return token.text.replace(".", ",")
    return f"{token.text}[{token.counted_in}]" if token.counted_in else _PORTUGUESE.get(token.text, token.text)


def _substituted(line: Line, known: Mapping[str, Quantity], digits: int) -> str:
    texts = ["", *(token.text for token in line.tokens), ""]
    parts = [
        _number(token, known[token.text], digits, texts[k], texts[k + 2]) if token.kind == "symbol" else _written(token)
        for k, token in enumerate(line.tokens)
    ]
    if not line.defines:
        return "".join(parts)
    steps = (line.defines, "".join(parts[2:]), known[line.defines].text(digits))
    return " = ".join(dict.fromkeys(steps))


def _number(token: Token, quantity: Quantity, digits: int, before: str, after: str) -> str:
    """In brackets where its sign or its unit could be misread."""
    text = (
        figure(quantity.rounded(digits).to(token.counted_in).value, digits + 3)
        if token.counted_in
        else quantity.text(digits)
    )
    unit = "" if token.counted_in else quantity.unit
    raised = after == "^" or after in POWERS
    signed = text.startswith("−") and (raised or before in (" + ", " − ", "−", "·", "/", "^"))
    compound = ("/" in unit or "·" in unit) and (before == "/" or after in ("·", "/"))
    return f"({text})" if signed or compound or (unit and raised) else text
