"""A checker with a calculator: redoes each check from its printed lines alone, with their units."""

import math
import re
from collections import Counter
from dataclasses import dataclass
from functools import cache

from bim_fundacoes.model.messages import catalogue
from bim_fundacoes.write.worked.lines import worked_strictly
from bim_fundacoes.write.worked.notation import NotationError

TOLERANCE = 0.005


@dataclass(frozen=True)
class Amount:
    """In newtons and metres, with the power of each. A plain zero fits any dimension."""

    size: float
    force: float = 0
    length: float = 0

    def like(self, other):
        """Whichever of the two carries their common dimension."""
        if Amount(0) in (self, other):
            return other if self == Amount(0) else self
        if abs(self.force - other.force) + abs(self.length - other.length) > 1e-9:
            raise ValueError(f"dimensions differ: {self} and {other}")
        return self

    def __add__(self, other):
        kind = self.like(other)
        return Amount(self.size + other.size, kind.force, kind.length)

    def __neg__(self):
        return Amount(-self.size, self.force, self.length)

    def __sub__(self, other):
        return self + -other

    def __mul__(self, other):
        return Amount(self.size * other.size, self.force + other.force, self.length + other.length)

    def __truediv__(self, other):
        inverse = 1 / other.size if other.size else math.inf
        return self * Amount(inverse, -other.force, -other.length)

    def __pow__(self, other):
        power = other.plain()
        return Amount(math.pow(self.size, power), self.force * power, self.length * power)

    def plain(self):
        self.like(Amount(1))
        return self.size


_BASE = {"m": Amount(1, 0, 1), "cm": Amount(0.01, 0, 1), "mm": Amount(0.001, 0, 1), "1": Amount(1)}
_BASE |= {"kN": Amount(1e3, 1), "MN": Amount(1e6, 1), "%": Amount(0.01), "°": Amount(math.pi / 180)}
_BASE |= {"kPa": Amount(1e3, 1, -2), "MPa": Amount(1e6, 1, -2), "GPa": Amount(1e9, 1, -2)}
_POWERS = {"": 1, "²": 2, "³": 3, "⁴": 4}
_NAME = r"(?:[kMG]Pa|[kM]N|[cm]?m(?![a-z])|%)[²³⁴]?"
_UNIT = rf"°| 1/m| {_NAME}(?:[·/]{_NAME})*"
_PART = re.compile(rf"(?P<number>\d+(?:,\d+)?|∞|\))(?P<unit>{_UNIT})?|(?P<name>[a-z]+²?|√)\(|.")
_SIGNS = {"·": "*", "/": "/", "+": "+", "−": "-", "^": "**", ";": ",", " ": "", "π": "Amount(pi)"}
_SIGNS |= {sign: f"**Amount({power})" for sign, power in _POWERS.items() if sign}


def _unit(text):
    amount = Amount(1)
    for sign, name, power in re.findall(r"([·/]?)([^·/²³⁴]+)([²³⁴]?)", text.strip()):
        amount *= _BASE[name] ** Amount(_POWERS[power] * (-1 if sign == "/" else 1))
    return amount


def _call(name, *amounts):
    first = amounts[0]
    if name in ("max", "min"):
        for amount in amounts:
            first = first.like(amount)
        return Amount({"max": max, "min": min}[name](x.size for x in amounts), first.force, first.length)
    if name == "√":
        return first ** Amount(0.5)
    if name == "|":
        return Amount(abs(first.size), first.force, first.length)
    functions = {"sen": math.sin, "cos": math.cos, "tg": math.tan, "arctg": math.atan, "ln": math.log, "exp": math.exp}
    return Amount(functions[name.rstrip("²")](first.plain()) ** (2 if name.endswith("²") else 1))


def calculated(text):
    """The amount of a printed expression. It is rewritten as Python, sign by sign, and anything else is refused."""
    python, opened = [], []
    for part in _PART.finditer(text):
        ends_a_term = text[: part.start()].rstrip()[-1:] not in ("", *"(·/+−^;") and python[-1] != "call('|',"
        unit = f"*unit({part['unit']!r})" if part["unit"] else ""
        if part[0] == "(" or part["name"] or (part[0] == "|" and not ends_a_term):
            opened.append(len(python))
            python.append("(" if part[0] == "(" else f"call({part['name'] or '|'!r},")
        elif part["number"] == ")" or part[0] == "|":
            python.insert(opened.pop(), "(")
            python.append(f"){unit})")
        elif part["number"]:
            python.append(f"(Amount(float({part['number'].replace(',', '.').replace('∞', 'inf')!r})){unit})")
        elif part[0] in _SIGNS:
            python.append(_SIGNS[part[0]])
        else:
            raise ValueError(f"cannot read {part[0]!r}")
    return eval("".join(python), {"Amount": Amount, "call": _call, "unit": _unit, "pi": math.pi})


def _agrees(found, expected, unit):
    """Within the rounding of the printed figures. The product compares lengths to the millimetre."""
    found.like(expected)
    slack = 0.00051 if unit == "m" else 1e-5 * _unit(unit).size
    return math.isclose(found.size, expected.size, rel_tol=TOLERANCE, abs_tol=slack)


def _comparison_problems(check, printed):
    lines = printed.substituted[0].split(" ≤ " if check.ok else " > ")
    for text, shown, side in zip(
        lines, (printed.demand, printed.capacity), (check.demand, check.capacity), strict=True
    ):
        expected = Amount(side) * _unit(check.unit)
        for found in (calculated(text), calculated(shown) * _unit(printed.unit)):
            if not _agrees(found, expected, check.unit):
                yield f"side differs: {text} is {found.size / _unit(check.unit).size:.6g}, not {side:.6g} {check.unit}"


def _line_problems(line):
    if " = " in line:
        *_, expression, result = line.split(" = ")
        unit = re.sub(r"^−?[\d,∞]+", "", result).strip()
        if line.count(" = ") > 1 and not _agrees(found := calculated(expression), calculated(result), unit):
            yield f"definition differs: {line} is {found.size / _unit(unit).size:.6g}"
        return
    left, right = map(calculated, re.split(" [≤<] ", line))
    if not _agrees(left, right, "") and left.size > right.size:
        yield f"condition does not hold: {line}"


@cache
def _english():
    """The words of the English catalogue that its Portuguese hardly uses, and then only to name a setting."""
    english, portuguese = (
        Counter(word for texts in catalogue().values() for word in _words(re.sub(r"{.*?}", "", texts[language])))
        for language in ("en", "pt")
    )
    words = {word for word, count in english.items() if count > 2 * portuguese[word]}
    return (words | {"project", "rule", "practice", "unconfirmed", "given", "annex", "soil", "hanger"}) - {"max", "min"}


def _words(text):
    return re.findall(r"(?<![^\W\d_])[a-z]{3,}(?![^\W\d_])", text)


def english_words(text):
    return sorted(_english().intersection(_words(text)))


def _problems(check):
    try:
        printed = worked_strictly(check)
    except NotationError as error:
        yield str(error)
        return
    texts = [printed.clause, *printed.formula, *(f"{x.symbol} {x.meaning}" for x in printed.symbols)]
    if words := english_words(" ".join(texts)):
        yield f"English: {' '.join(words)}"
    if not (math.isfinite(check.demand) and math.isfinite(check.capacity)):
        return
    try:
        yield from _comparison_problems(check, printed)
        for line in printed.substituted[1:]:
            yield from _line_problems(line)
    except (ValueError, OverflowError) as error:
        yield f"cannot be redone: {error}, in {'; '.join(printed.substituted)}"


def redo_problems(checks):
    """What a checker would stumble on. A check with a side that is not finite is only read, not redone."""
    return [f"{check.code}: {problem}" for check in checks for problem in _problems(check)]
