"""Failures and notices in a few words, in one language."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import TypeVar

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.messages import Language, Message, message
from bim_fundacoes.write.figures import compared

_NAMES = 12  # in one list
_MEASURED = ("built_offset", "built_plumb", "built_cutoff")  # their demand is what the pile has, not what it needs
Item = TypeVar("Item")


def grouped(items: Iterable[Item], key: Callable[[Item], Hashable]) -> list[list[Item]]:
    """Items with equal keys together, in the order in which they first appear."""
    groups: dict[Hashable, list[Item]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())


def why_failed(check: Check, language: Language) -> str:
    """Its element, its numbers, its combination and its reason."""
    parts = []
    if check.unit or check.reason is None:
        demand, capacity = (_side(side, language) for side in compared(check.demand, check.capacity, digits=4))
        code = "as_built_exceeds" if check.code in _MEASURED else "cli_exceeds"
        parts.append(message(code, demand=demand, capacity=capacity, unit=f" {check.unit}".rstrip()))
    if check.combination:
        parts.append(message("cli_combination", name=check.combination))
    why = "; ".join(part.text(language) for part in filter(None, (*parts, check.reason)))
    return why if why.startswith(check.element) else f"{check.element}: {why}"


def _side(value: float, language: Language) -> str:
    text = repr(value).removesuffix(".0") if math.isfinite(value) else message("cli_no_value").text(language)
    return text.replace(".", ",") if language == "pt" else text


def merged(notices: list[Message], language: Language) -> str:
    """Notices that differ only in their element as one, which names them all."""
    first, text = notices[0], notices[0].text(language)
    if replace(first, element=f"{first.element}?").text(language) == text:  # it does not name its element
        names = few_names((notice.element for notice in notices), language)
        return f"{names}: {text}" if names else text
    others = few_names((notice.element for notice in notices if notice.element != first.element), language)
    return message("cli_likewise", text=text, names=others).text(language) if others else text


def few_names(names: Iterable[str], language: Language) -> str:
    """The first dozen, and how many more there are."""
    distinct = [name for name in dict.fromkeys(names) if name]
    listed, more = ", ".join(distinct[:_NAMES]), len(distinct) - _NAMES
    return message("cli_more_names", names=listed, count=more).text(language) if more > 0 else listed
