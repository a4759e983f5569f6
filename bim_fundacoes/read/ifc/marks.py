"""A column's mark (P12), wherever its exporter put it."""

import re

import ifcopenshell.util.element
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.read.names import folded

_USUAL_PROPERTIES = ("TQS_Padrao.Titulo", "Mark", "Marca")


def looks_like_mark(text: str) -> bool:
    """A few letters and a number, such as P12, PA-3 or P2A."""
    return bool(re.fullmatch(r"[a-z]{1,5}[ ._-]?\d{1,4}[ ._-]?[a-z]{0,2}\d{0,2}", folded(text)))


def mark_of(element: Entity, mark_property: str | None) -> str:
    """The named property; else a usual one; else whichever of Name and Tag looks like a mark; else the Name."""
    properties = _properties(element)
    for wanted in (mark_property, *_USUAL_PROPERTIES):
        if wanted and (value := properties.get(folded(wanted))):
            return value
    name, tag = _text(element.Name), _text(element.Tag)
    return tag if looks_like_mark(tag) and not looks_like_mark(name) else name


def has_property(element: Entity, name: str) -> bool:
    """Whether it has a value under `Set.Property` or `Property`."""
    return folded(name) in _properties(element)


def _properties(element: Entity) -> dict[str, str]:
    """The element's own values; those of its type are shared, and so are no mark."""
    found: dict[str, str] = {}
    for group, values in ifcopenshell.util.element.get_psets(element, psets_only=True, should_inherit=False).items():
        for name, value in values.items():
            if name != "id" and (text := _text(value)):
                found[folded(f"{group}.{name}")] = text
                found.setdefault(folded(str(name)), text)
    return found


def _text(value: object) -> str:
    return " ".join(str(value).split()) if type(value) in (str, int) else ""
