"""The number that each symbol of a check's formula stands for."""

from bim_fundacoes.model.check import Check
from bim_fundacoes.write.worked.glossary import Entry, Glossary, spelt
from bim_fundacoes.write.worked.notation import Line, NotationError, evaluated
from bim_fundacoes.write.worked.quantities import UNITS, Quantity, unit_of


def quantities(check: Check, lines: tuple[Line, ...], glossary: Glossary) -> dict[str, Quantity]:
    """In the order of the formula, then the check's own symbols that have a value and that no line uses."""
    used = list(dict.fromkeys(symbol for line in lines for symbol in line.symbols))
    if unexplained := [symbol for symbol in used if symbol not in glossary.entries]:
        raise NotationError(f"no meaning for {' '.join(unexplained)}")
    known = _lone_sides(check, lines[0])
    values, taken = dict(check.values), dict[str, str]()
    for symbol in dict.fromkeys((*used, *glossary.own)):
        key, unit = _key(symbol, glossary.entries[symbol], values)
        if key in taken and symbol in used and symbol not in known:
            raise NotationError(f"{taken[key]} and {symbol} both read {key}: give one a key in the glossary")
        if key and key not in taken and symbol not in known:
            known[symbol], taken[key] = Quantity(values[key], unit), symbol
    for line in reversed(lines):
        if missing := [symbol for symbol in line.symbols[bool(line.defines) :] if symbol not in known]:
            raise NotationError(f"no value, and no later line, for {' '.join(missing)}")
        if line.defines and line.defines not in known:
            size = evaluated(line.right, {symbol: each.size for symbol, each in known.items()})
            known[line.defines] = Quantity(size, "").to(glossary.entries[line.defines].unit)
    return {symbol: known[symbol] for symbol in (*used, *known)}


def _lone_sides(check: Check, comparison: Line) -> dict[str, Quantity]:
    """A symbol that is a whole side of the comparison is the check's demand or capacity."""
    if check.unit not in UNITS:
        raise NotationError(f"unknown unit {check.unit}")
    tokens = comparison.tokens
    ends = ((tokens[0], tokens[1], check.demand), (tokens[-1], tokens[-2], check.capacity))
    return {
        end.text: Quantity(float(side), check.unit)
        for end, beside, side in ends
        if end.kind == "symbol" and beside.text == " ≤ "
    }


def _key(symbol: str, entry: Entry, values: dict[str, float]) -> tuple[str, str]:
    """The key of the symbol's value and its unit, or two empty strings."""
    if entry.key:
        return (entry.key, unit_of(entry.key)) if entry.key in values else ("", "")
    stem = spelt(symbol)
    found = [(stem + unit.suffix, name) for name, unit in UNITS.items() if stem + unit.suffix in values]
    if len(found) > 1:
        raise NotationError(f"{symbol} may be {found[0][0]} or {found[1][0]}: give it a key in the glossary")
    return found[0] if found else ("", "")
