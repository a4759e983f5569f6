"""Numbers, names and messages as the report writes them."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import get_args

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.messages import Message, catalogue
from bim_fundacoes.model.pile_size import PileType
from bim_fundacoes.write.drawings.lettering import decimal, natural_order
from bim_fundacoes.write.drawings.lettering import level as drawn_level
from bim_fundacoes.write.pile_kinds import kind_of
from bim_fundacoes.write.report.blocks import Cell, Toned
from bim_fundacoes.write.worked import sides

NOTHING = "—"


def number(value: float | None, places: int = 1) -> str:
    """A dash stands for what was not computed."""
    return NOTHING if value is None or not math.isfinite(value) else decimal(value, places).replace("-", "−")


def level(level_m: float) -> str:
    return drawn_level(level_m).replace("-", "−")


def bearing(angle_rad: float) -> str:
    """A direction in plan, from 0° to 360°."""
    return f"{number(round(math.degrees(angle_rad), 1) % 360)}°"


def grouped(value: float | None, places: int = 2) -> str:
    """With a point between thousands, as money is written."""
    return re.sub(r"(?<![,\d])\d{4,}", lambda whole: f"{int(whole[0]):,}".replace(",", "."), number(value, places))


def exact(value: float) -> str:
    """As the engineer would have typed it."""
    return f"{value:z.10g}".replace(".", ",").replace("-", "−")


def span(values: Iterable[float], places: int = 1) -> str:
    """As in "15,5 a 20,0", or one figure where all are the same."""
    ordered = sorted(values)
    return " a ".join(dict.fromkeys(number(each, places) for each in (ordered[0], ordered[-1]))) if ordered else NOTHING


def counted(count: int, one: str, many: str) -> str:
    return f"{grouped(count, 0)} {one if count == 1 else many}"


def names(every: Iterable[str], most: int = 10_000) -> str:
    """In natural order, and past `most` only counted."""
    ordered = sorted(set(every), key=natural_order)
    return ", ".join(ordered[:most]) + (f" e mais {len(ordered) - most}" if len(ordered) > most else "")


def said(message: Message) -> str:
    """The keys of the project file, which the terminal sets between grave accents, go between quotes."""
    return re.sub(r"`([^`]+)`", r"“\1”", _with_type_names(message).text("pt"))


def _with_type_names(message: Message) -> Message:
    """Where a text speaks of piles of a type, "cfa" becomes "hélice contínua"."""
    of_piles = re.search(r"[Ee]stacas? (do tipo )?\{type\}", catalogue()[message.code]["pt"])

    def named(key: str, value: str | float | Message) -> str | float | Message:
        if isinstance(value, Message):
            return _with_type_names(value)
        return kind_of(str(value)).name if of_piles and key == "type" and value in get_args(PileType) else value

    return replace(message, values=tuple((key, named(key, value)) for key, value in message.values))


def marked(text: str, *, failed: bool) -> Cell:
    """A failure shows in a grey print too."""
    return Toned(f"{text} *", "failed") if failed else text


def ratio(check: Check | None) -> Cell:
    return marked(sides(check)[3], failed=not check.ok) if check else NOTHING


def both_sides(check: Check | None) -> Cell:
    """As in "802 / 932 = 0,86". Empty where there is no such check."""
    if check is None:
        return ""
    demand, capacity, _, quotient = sides(check)
    return marked(f"{demand} / {capacity}" + (f" = {quotient}" if check.ratio is not None else ""), failed=not check.ok)
