"""A design's work, item by item, at its unit prices. Its cost and its bill of quantities are both these items."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from bim_fundacoes.methods.cost import ConcreteWork, concrete_work, pile_rates, splices
from bim_fundacoes.model.design import Beam, Cap, Element, Footing, LoadTests, Pile, Quantities
from bim_fundacoes.model.settings import Prices

Part = Literal[
    "mobilisation", "piles", "load_tests", "caps", "footings", "collars", "strap_beams", "tie_beams", "starters"
]
"""The fields of `Cost`, in the order of the work."""

PileWork = Literal["mobilisation", "drilling", "pile_body", "splice", "trimming", "rock", "cage", "static_test"]
Work = ConcreteWork | PileWork | Literal["steel", "steel_waste"]


@dataclass(frozen=True)
class Item:
    """`unit_price` is None for work that the settings do not price. `like` is one of the elements that it is for."""

    work: Work
    quantity: float
    unit_price: float | None
    like: Element | None = None
    pile_type: str = ""

    @property
    def amount(self) -> float:
        return self.quantity * (self.unit_price or 0.0)


def part_of(element: Element) -> Part:
    """The part of the cost that an element is in, but for its starters."""
    if isinstance(element, Beam):
        return "strap_beams" if element.kind == "strap" else "tie_beams"
    if isinstance(element, Pile):
        return "piles"
    return "caps" if isinstance(element, Cap) else "footings" if isinstance(element, Footing) else "collars"


def part_cost(items: Iterable[Item]) -> float:
    """To the cent."""
    return round(float(sum(item.amount for item in items)), 2)


def summed(elements: Sequence[Element]) -> Quantities:
    own = [element.quantities for element in elements]
    return Quantities(
        concrete_m3=sum(each.concrete_m3 for each in own),
        formwork_m2=sum(each.formwork_m2 for each in own),
        blinding_m3=sum(each.blinding_m3 for each in own),
        excavation_m3=sum(each.excavation_m3 for each in own),
    )


def cost_items(elements: Sequence[Element], tests: Sequence[LoadTests], prices: Prices) -> dict[Part, list[Item]]:
    """Every part, with no item of no quantity. One rig comes for each type, and `tests` has an entry for each."""
    sections: dict[tuple[str, float, str, str, float], list[Pile]] = defaultdict(list)
    classes: dict[tuple[Part, float], list[Element]] = defaultdict(list)
    steel_kg: dict[Part, float] = defaultdict(float)
    for each in elements:
        part = part_of(each)
        if isinstance(each, Pile):
            sections[each.type, each.diameter_m, each.shape, each.variant, each.fck_mpa].append(each)
        else:
            classes[part, each.fck_mpa].append(each)
        for bar in each.bars:
            steel_kg["starters" if bar.role == "starter" else part] += bar.mass_kg
    items: dict[Part, list[Item]] = {part: [] for part in get_args(Part)}
    for own in tests:
        items["mobilisation"].append(Item("mobilisation", 1, prices.mobilisation, pile_type=own.type))
        items["load_tests"].append(Item("static_test", own.static, prices.static_test, pile_type=own.type))
    for section in sorted(sections):
        items["piles"] += _pile_items(sections[section], prices)
    for (part, _), members in sorted(classes.items()):
        items[part] += (Item(*work, like=members[0]) for work in concrete_work(summed(members), prices))
    for part, mass_kg in steel_kg.items():
        items[part].append(Item("steel", mass_kg, prices.steel_per_kg))
        items[part].append(Item("steel_waste", mass_kg * prices.steel_waste, prices.steel_per_kg))
    return {part: [item for item in own if item.quantity] for part, own in items.items()}


def _pile_items(piles: Sequence[Pile], prices: Prices) -> Iterator[Item]:
    """Of piles of one section."""
    like = piles[0]
    rates, length_m = pile_rates(like.type, like.diameter_m, prices), sum(pile.length_m for pile in piles)
    works: tuple[tuple[Work, float, float | None], ...] = (
        ("drilling", length_m, rates.drilling_per_m),
        ("rock", sum(pile.socket_m for pile in piles), None),
        ("pile_body", length_m, rates.concrete_per_m),
        ("cage", sum(bool(pile.fck_mpa and not pile.bars) for pile in piles), None),
        ("splice", sum(splices(pile.type, pile.length_m, prices) for pile in piles), prices.splice),
        ("trimming", len(piles), rates.trimming),
    )
    return (Item(*work, like=like, pile_type=like.type) for work in works)
