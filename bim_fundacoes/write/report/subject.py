"""A design as the chapters look things up in it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from bim_fundacoes.elements.bearing.adopted import Adopted, adopted_piles
from bim_fundacoes.layout.statements import Statements
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Beam, Cap, Design, Element, Footing, Pile
from bim_fundacoes.model.site import Column
from bim_fundacoes.write.bill import bill_of
from bim_fundacoes.write.drawings.axes import Axes, site_axes
from bim_fundacoes.write.drawings.groups import Index, in_order, size_key
from bim_fundacoes.write.drawings.lettering import natural_order
from bim_fundacoes.write.footing_body import footing_title
from bim_fundacoes.write.pile_kinds import type_title
from bim_fundacoes.write.site_names import KIND_PLURALS
from bim_fundacoes.write.utilisation import checks_by_element, utilisations

CAP_METHODS = {
    "one_pile": "sobre uma estaca",
    "blevot": "pelo método de Blévot",
    "strut_and_tie": "por bielas e tirantes",
    "beam": "pelo modelo de viga",
}


@dataclass(frozen=True)
class Family:
    """The elements that are designed in the same way."""

    title: str
    members: tuple[Element, ...]


class Subject:
    def __init__(self, design: Design) -> None:
        self.design, self.site = design, design.site
        self.index = Index(design)
        self.checks = checks_by_element(design)
        self.used = utilisations(design)
        self.statements = Statements(design)
        self.bill = bill_of(design)
        self.columns = sorted(design.site.columns, key=lambda column: natural_order(column.name))
        self.supports: list[Cap | Footing] = in_order(self.index.supports.values())

    @cached_property
    def axes(self) -> Axes:
        return site_axes(self.design)

    @cached_property
    def adopted(self) -> list[Adopted]:
        """By size and length."""
        piles = sorted(in_order(self.design.piles), key=lambda pile: (size_key(pile), pile.depth_m, -pile.cutoff_m))
        return adopted_piles(self.site, ((pile, self.columns_on(pile)) for pile in piles))

    @cached_property
    def settled_mm(self) -> dict[str, float]:
        """Of the caps and footings that have a figure."""
        found = {each.name: each.settlement.settlement_mm for each in self.supports if each.settlement}
        return {name: mm for name, mm in found.items() if math.isfinite(mm)}

    @cached_property
    def families(self) -> list[Family]:
        design, found = self.design, dict[str, list[Element]]()
        caps = sorted(design.caps, key=lambda cap: list(CAP_METHODS).index(cap.method))
        beams = sorted(design.beams, key=lambda beam: beam.kind)
        elements: tuple[Element, ...] = (*design.piles, *caps, *design.footings, *beams, *design.collars)
        for element in elements:
            found.setdefault(_family_title(element), []).append(element)
        return [Family(title, tuple(in_order(members))) for title, members in found.items()]

    def columns_on(self, element: Element) -> list[Column]:
        """Those whose loads it takes first hand, or through a strap's head."""
        if isinstance(element, Pile):
            return self.columns_on(self.index.supports[element.cap])
        if isinstance(element, Cap | Footing):
            names = self.index.columns_over(element)
        elif isinstance(element, Beam):
            names = tuple(
                name for each in element.supports for name in self.index.columns_over(self.index.supports[each])
            )
        else:
            names = (element.column,)
        return [self.index.columns[name] for name in dict.fromkeys(names)]

    def worst(self, elements: Iterable[Element], code: str) -> Check | None:
        """Of these elements' checks of one code."""
        checks = (check for element in elements for check in self.checks[element.name] if check.code == code)
        return max(checks, key=severity, default=None)


def of_size(check: Check) -> bool:
    """Whether it concerns a length, an area of ground, an angle or a count, and no force or steel."""
    return check.unit in ("m", "m²", "°", "")


def severity(check: Check) -> tuple[bool, float]:
    """The sort key that puts failures last, and then the largest ratios."""
    return not check.ok, (0.0 if check.ok else math.inf) if check.ratio is None else check.ratio


def _family_title(element: Element) -> str:
    if isinstance(element, Pile):
        return type_title(element.type)
    if isinstance(element, Cap):
        return f"Blocos {CAP_METHODS[element.method]}"
    return footing_title(element) if isinstance(element, Footing) else KIND_PLURALS[element.kind]
