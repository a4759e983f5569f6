"""A comparison in words, for the terminal and the report."""

from collections.abc import Iterable, Iterator

from bim_fundacoes.model.messages import Language, message
from bim_fundacoes.model.revision import Amount, Change, Changes
from bim_fundacoes.write.drawings.lettering import natural_order

_PLACES = {"piles": 0, "steel_kg": 1}


def change_rows(changes: Iterable[Change], language: Language) -> list[tuple[str, str, str]]:
    """The names, their kind and what became of them. Those that changed alike share a row."""
    alike: dict[tuple[str, str], list[str]] = {}
    for each in changes:
        said = each.differences or (message(f"state_{each.state}"),)
        alike.setdefault((each.kind, "; ".join(part.text(language) for part in said)), []).append(each.name)
    return [
        (
            ", ".join(sorted(names, key=natural_order)),
            message(f"changed_{kind}{'s' * (len(names) > 1)}").text(language),
            what,
        )
        for (kind, what), names in alike.items()
    ]


def amount_rows(changes: Changes, language: Language) -> Iterator[tuple[str, str, str, str]]:
    """The title, both values and the difference of each amount that differs; the total cost ends them, always."""
    total, *parts = changes.cost
    yield from (_row("amount", x, _PLACES.get(x.name, 2), language) for x in changes.quantities if x.differs)
    yield from (_row("amount_cost", each, 2, language) for each in parts if each.differs)
    yield _row("amount_cost", total, 2, language)


def _row(prefix: str, amount: Amount, places: int, language: Language) -> tuple[str, str, str, str]:
    before, after = round(amount.before, places), round(amount.after, places)
    values = f"{before:,.{places}f}", f"{after:,.{places}f}", f"{after - before:+z,.{places}f}"
    marks = str.maketrans(",.", ".,") if language == "pt" else {}
    old, new, gain = (each.translate(marks) for each in values)
    return message(f"{prefix}_{amount.name}").text(language), old, new, gain
