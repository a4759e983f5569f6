"""The size of a text on paper, and numbers as a Brazilian drawing writes them."""

import itertools
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

SMALL_MM, NAME_MM, TITLE_MM = 2.5, 3.5, 5.0  # heights of capitals
LINE_PITCH = 1.7  # between base lines, in heights

# Advance widths in thousandths of an em, shared by Arial and Liberation Sans. A table, and not the fonts of
# the machine, so that a drawing is laid out the same everywhere.
_ADVANCES = {
    222: "'ijl",
    278: " !,./:;I[\\]ft·|",
    334: "()-`r³²{}",
    400: '"ºª*°',
    500: "^Jcksvxyz",
    556: "#$0123456789?L_abdeghnopqu–",
    584: "+<=>~×",
    611: "FTZø",
    667: "&ABEKPSVXY",
    722: "CDHNRUw",
    778: "GOQØ",
    833: "Mm",
}
_ADVANCE = {letter: advance for advance, letters in _ADVANCES.items() for letter in letters}
_BREAK = re.compile(r"(?= )(?! \(\d+x\))|=(?=[^-+0-9])")  # a count of repeats stays with its last name
_WIDEST = 1015
_CAPITAL_HEIGHT = 688


@lru_cache(maxsize=8192)
def width_mm(text: str, height_mm: float = SMALL_MM) -> float:
    """Width of one line of text."""
    letters = (letter for letter in unicodedata.normalize("NFD", text) if not unicodedata.combining(letter))
    return sum(_ADVANCE.get(letter, _WIDEST) for letter in letters) * em_mm(height_mm) / 1000


def em_mm(height_mm: float) -> float:
    """The size of the font whose capitals have that height."""
    return 1000 * height_mm / _CAPITAL_HEIGHT


def one_line(text: str) -> str:
    """With a space for each line break or control character."""
    return "".join(
        " " if unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") else letter
        for letter in unicodedata.normalize("NFC", text)
    )


def shortened(text: str, limit_mm: float, height_mm: float = SMALL_MM) -> str:
    """The text, cut short with dots if it is wider than the limit."""
    if width_mm(text, height_mm) <= limit_mm:
        return text
    return text[: _fitting(text, limit_mm - width_mm("...", height_mm), height_mm)].rstrip() + "..."


def wrapped(text: str, limit_mm: float, height_mm: float = SMALL_MM) -> list[str]:
    """The text as lines no wider than the limit, broken at a space, or after an "=" between names."""
    lines, rest = [], " ".join(text.split())
    while (count := _fitting(rest, limit_mm, height_mm)) < len(rest):
        cut = max((found.end() for found in _BREAK.finditer(rest) if found.end() <= count), default=0)
        cut = cut if cut > 0 else max(count, 1)
        lines.append(rest[:cut])
        rest = rest[cut:].lstrip()
    return [*lines, rest]


def _fitting(text: str, limit_mm: float, height_mm: float) -> int:
    """How many leading characters fit."""
    for count, letter in enumerate(text):
        limit_mm -= width_mm(letter, height_mm)
        if limit_mm < 0:
            return count
    return len(text)


def decimal(value: float, places: int = 0) -> str:
    """A number with a decimal comma, and no minus sign on a zero."""
    return f"{value:z.{places}f}".replace(".", ",")


def cm(length_m: float) -> str:
    """A length in centimetres, to the millimetre where it is not whole."""
    return decimal(100 * length_m, 1).removesuffix(",0")


def level(level_m: float) -> str:
    """A level in metres, with its sign."""
    return f"{level_m:+z.2f}".replace(".", ",").replace("+0,00", "0,00")


def natural_order(name: str) -> list[tuple[str, int]]:
    """The sort key that puts B2 before B10."""
    return [(word, int(digits or -1)) for word, digits in re.findall(r"([^0-9]*)([0-9]{0,18})", name)]


def listed(names: Iterable[str], separator: str = ", ") -> str:
    """Names in natural order."""
    return separator.join(sorted(names, key=natural_order))


def bar_size(diameter_mm: float) -> str:
    """A bar's diameter, which by custom keeps its decimal point."""
    return f"{diameter_mm:g}"


def mark_range(marks: Iterable[str]) -> str:
    """Bar marks in order, with each run of three or more as "N4 a N9"."""
    ordered = sorted(set(marks), key=natural_order)
    runs = itertools.groupby(enumerate(ordered), lambda pair: natural_order(pair[1])[0][1] - pair[0])
    names = ([mark for _, mark in run] for _, run in runs)
    return ", ".join(f"{run[0]} a {run[-1]}" if len(run) > 2 else ", ".join(run) for run in names)
