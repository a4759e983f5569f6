"""How the numbers and the messages of a design are written."""

import json
import math
from collections.abc import Iterable

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.messages import Message

Record = dict[str, object]

_SIGNIFICANT_DIGITS = 6


def compared(demand: float, capacity: float, digits: int = _SIGNIFICANT_DIGITS) -> tuple[float, float]:
    """Both sides to `digits` significant digits, or to as many more as it takes to show that the demand is larger."""
    while True:
        pair = significant(demand, digits), significant(capacity, digits)
        if (pair[0] > pair[1]) == (demand > capacity):
            return pair
        digits += 1


def significant(value: float, digits: int = _SIGNIFICANT_DIGITS) -> float:
    return float(f"{value:.{digits}g}")


def metres(value: float) -> float:
    return round(float(value), 6)


def radians(value: float) -> float:
    return round(float(value), 9)


def points(rows: Iterable[Iterable[float]]) -> list[list[float]]:
    return [[metres(value) for value in point] for point in rows]


def lengths(record: object, *names: str) -> Record:
    return rounded(record, names, 6)


def amounts(record: object, *names: str) -> Record:
    """Forces, moments, masses, areas and volumes, to three decimals."""
    return rounded(record, names, 3)


def rounded(record: object, names: Iterable[str], places: int) -> Record:
    """What was not computed stays None."""
    return {name: None if (value := getattr(record, name)) is None else round(float(value), places) for name in names}


def wording(key: str, text: Message | None) -> Record:
    return {key: text and text.text("en"), f"{key}_pt": text and text.text("pt")}


def notice_record(notice: Message) -> Record:
    return {"code": notice.code, "element": notice.element, **wording("message", notice)}


def check_record(check: Check) -> Record:
    demand, capacity = compared(check.demand, check.capacity)
    return {
        "code": check.code,
        "element": check.element,
        "ok": check.ok,
        "demand": demand,
        "capacity": capacity,
        "unit": check.unit,
        "clause": check.clause,
        "combination": check.combination,
        "subject": check.subject,
        "message": check.title("en"),
        "message_pt": check.title("pt"),
        "formula": check.formula,
        "values": {name: significant(value) for name, value in check.values},
        **wording("reason", check.reason),
    }


def json_text(document: Record, *, only_ascii: bool = False) -> str:
    """With one record a line, so that two documents compare line by line."""
    entries = []
    for key, value in document.items():
        if isinstance(value, list) and value:
            rows = ",\n".join(f"    {_json(row, only_ascii)}" for row in value)
            entries.append(f'  "{key}": [\n{rows}\n  ]')
        else:
            entries.append(f'  "{key}": {_json(value, only_ascii)}')
    return "{\n" + ",\n".join(entries) + "\n}\n"


def _json(value: object, only_ascii: bool) -> str:
    return json.dumps(_finite(value), ensure_ascii=only_ascii, allow_nan=False)


def _finite(value: object) -> object:
    """The same data with null for each number that JSON cannot hold, and no negative zero."""
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return value
