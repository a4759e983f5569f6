"""The grammar of a check's formula (docs/checks.md): its tokens, and the arithmetic that they stand for."""

import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from bim_fundacoes.write.worked.quantities import UNITS

Sizes = Mapping[str, float]
Expression = Callable[[Sizes], float]

_FUNCTIONS: dict[str, Callable[..., float]] = {
    "max": max,
    "min": min,
    "√": math.sqrt,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "atan": math.atan,
    "ln": math.log,
    "exp": math.exp,
}
_OPERATORS = {" + ": operator.add, " − ": operator.sub, "·": operator.mul, "/": operator.truediv}
POWERS = {"²": 2.0, "³": 3.0, "⁴": 4.0}
_UNIT = "|".join(re.escape(unit) for unit in sorted(UNITS, key=len, reverse=True) if unit)
_LETTER = "A-Za-zΑ-Ωα-ορ-ω"
_TOKEN = re.compile(
    rf"(?P<function>(?:{'|'.join(_FUNCTIONS)})(?=²?\())"
    rf"|(?P<symbol>[{_LETTER}][{_LETTER}0-9']*(?:,[{_LETTER}0-9']+)*)(?:\[(?P<counted_in>{_UNIT})\])?"
    r"|(?P<number>\d+(?:\.\d+)?)"
    rf"|(?P<unit>°| (?:{_UNIT})(?![{_LETTER}0-9]))"
    r"|(?P<sign> [+−≤<=] |, |[−·/^²³⁴()|π])"
)


class NotationError(ValueError):
    """A formula outside the grammar, or a symbol with no value or no meaning."""


class Token(NamedTuple):
    """`counted_in` is the unit of a symbol that enters an empirical formula as a bare number."""

    kind: str
    text: str
    counted_in: str = ""


@dataclass(frozen=True)
class Line:
    """A comparison, or the definition of the symbol `defines`."""

    tokens: tuple[Token, ...]
    left: Expression
    right: Expression
    defines: str

    @property
    def symbols(self) -> list[str]:
        return [token.text for token in self.tokens if token.kind == "symbol"]


@cache
def parsed(formula: str) -> tuple[Line, ...]:
    lines = tuple(_Parser(text).line() for text in formula.split("; "))
    if Token("sign", " ≤ ") not in lines[0].tokens:
        raise NotationError(f"the first line must be demand ≤ capacity: {formula}")
    return lines


def evaluated(expression: Expression, sizes: Sizes) -> float:
    """Not a number where the arithmetic has no answer, as in a check that failed for want of a section."""
    try:
        return expression(sizes)
    except (ArithmeticError, ValueError):
        return math.nan


def _tokens(text: str) -> tuple[Token, ...]:
    tokens, at = [], 0
    while at < len(text):
        if not (found := _TOKEN.match(text, at)):
            raise NotationError(f"cannot read {text[at:]!r} in {text!r}")
        kind = next(kind for kind, part in found.groupdict().items() if part)
        tokens.append(Token(kind, found[kind], found["counted_in"] or ""))
        at = found.end()
    return tuple(tokens)


def _applied(function: Callable[..., float], *arguments: Expression) -> Expression:
    return lambda sizes: function(*(argument(sizes) for argument in arguments))


def _constant(value: float) -> Expression:
    return lambda _: value


class _Parser:
    def __init__(self, text: str) -> None:
        self.text, self.tokens, self.at = text, _tokens(text), 0

    def line(self) -> Line:
        left = self._sum()
        defines = self.tokens[0].text if self.at == 1 and self.tokens[0].kind == "symbol" else ""
        relation = self._expect(" ≤ ", " < ", *([" = "] if defines else []))
        right = self._sum()
        self._expect("")
        return Line(self.tokens, left, right, defines if relation == " = " else "")

    def _next(self) -> Token:
        return self.tokens[self.at] if self.at < len(self.tokens) else Token("end", "")

    def _take(self, *texts: str) -> str:
        text = self._next().text
        if text not in texts:
            return ""
        self.at += 1
        return text

    def _expect(self, *texts: str) -> str:
        if self._next().text not in texts:
            raise NotationError(f"{self._next().text!r} where one of {texts} belongs, in {self.text!r}")
        return self._take(*texts)

    def _sum(self) -> Expression:
        total = _applied(operator.neg, self._product()) if self._take("−") else self._product()
        while sign := self._take(" + ", " − "):
            total = _applied(_OPERATORS[sign], total, self._product())
        return total

    def _product(self) -> Expression:
        total = self._power()
        while sign := self._take("·", "/"):
            total = _applied(_OPERATORS[sign], total, self._power())
        return total

    def _power(self) -> Expression:
        base = self._atom()
        return _applied(math.pow, base, self._atom()) if self._take("^") else self._raised(base, self._take(*POWERS))

    @staticmethod
    def _raised(base: Expression, power: str) -> Expression:
        return _applied(math.pow, base, _constant(POWERS[power])) if power else base

    def _atom(self) -> Expression:
        token = self._next()
        if token.kind in ("sign", "unit", "end"):
            return self._enclosed()
        self.at += 1
        if token.kind == "symbol":
            return lambda sizes: sizes[token.text] / UNITS[token.counted_in].size
        if token.kind == "number":
            return self._with_unit(_constant(float(token.text)))
        power = self._take("²")
        self._expect("(")
        arguments = [self._sum()]
        while self._expect(", ", ")") == ", ":
            arguments.append(self._sum())
        if (len(arguments) > 1) != (token.text in ("max", "min")):
            raise NotationError(f"{token.text} with {len(arguments)} arguments, in {self.text!r}")
        return self._raised(_applied(_FUNCTIONS[token.text], *arguments), power)

    def _enclosed(self) -> Expression:
        opening = self._expect("(", "|", "π")
        if opening == "π":
            return _constant(math.pi)
        inner = self._sum()
        self._expect(")" if opening == "(" else "|")
        return self._with_unit(inner) if opening == "(" else _applied(abs, inner)

    def _with_unit(self, number: Expression) -> Expression:
        if self._next().kind != "unit":
            return number
        unit = self._take(self._next().text).strip()
        return _applied(operator.mul, number, _constant(UNITS[unit].size))
