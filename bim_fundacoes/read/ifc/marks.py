"""A column's mark (P12), wherever its exporter put it."""

import re

import ifcopenshell.util.element
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.read.names import folded

_USUAL_PROPERTIES = ("TQS_Padrao.Titulo", "Mark", "Marca")
_ATTRIBUTES = ("Name", "Tag", "Description")


def looks_like_mark(text: str) -> bool:
    """A few letters and a number, such as P12, PA-3 or P2A."""
    return bool(re.fullmatch(r"[a-z]{1,5}[ ._-]?\d{1,4}[ ._-]?[a-z]{0,2}\d{0,2}", folded(text)))


def mark_of(element: Entity, mark_property: str | None) -> str:
    """The named property; else a usual one; else whichever of Name and Tag looks like a mark; else the Name."""
    properties = _properties(element)
    if mark_property and (value := properties.get(folded(mark_property))):
        return value
    usual = [value for wanted in _USUAL_PROPERTIES if (value := properties.get(folded(wanted)))]
    name, tag = _text(element.Name), _text(element.Tag)
    numbered = [value for value in usual if re.search(r"\d", value)]  # "Marca" is also Portuguese for a brand
    return next(iter([*numbered, *filter(looks_like_mark, (name, tag)), *usual]), name)


def has_property(element: Entity, name: str) -> bool:
    """Whether it has a value under `Set.Property` or `Property`, or in an attribute of that name."""
    return folded(name) in _properties(element)


def _properties(element: Entity) -> dict[str, str]:
    """The element's own values; those of its type are shared, and so are no mark."""
    found: dict[str, str] = {}
    for group, values in ifcopenshell.util.element.get_psets(element, psets_only=True, should_inherit=False).items():
        for name, value in values.items():
            if name != "id" and (text := _text(value)):
                found[folded(f"{group}.{name}")] = text
                found.setdefault(folded(str(name)), text)
    return found | {folded(name): text for name in _ATTRIBUTES if (text := _text(getattr(element, name)))}


def _text(value: object) -> str:
    return " ".join(str(value).split()) if type(value) in (str, int) else ""
