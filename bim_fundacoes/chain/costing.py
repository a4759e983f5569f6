"""The cost of a design, and what is doubtful in it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from bim_fundacoes.methods.cost import concrete_cost, pile_cost, priced_as, steel_cost
from bim_fundacoes.model.design import Beam, Cap, Collar, Cost, Element, Footing, LoadTests, Pile
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.settings import Prices

_PARTS = {Cap: "caps", Footing: "footings", Collar: "collars"}


def cost_of(elements: Sequence[Element], tests: Sequence[LoadTests], prices: Prices) -> Cost:
    """One rig comes for each type, and `tests` has an entry for each."""
    parts: dict[str, float] = defaultdict(float)
    for each in elements:
        if isinstance(each, Pile):
            part = "piles"
            cost = pile_cost(pile_type=each.type, diameter_m=each.diameter_m, length_m=each.length_m, prices=prices)
        else:
            part = f"{each.kind}_beams" if isinstance(each, Beam) else _PARTS[type(each)]
            cost = concrete_cost(each.quantities, prices)
        parts[part] += cost
        for bar in each.bars:
            parts["starters" if bar.role == "starter" else part] += steel_cost(bar.mass_kg, prices)
    return Cost(
        **{name: round(parts[name], 2) for name in ("piles", *_PARTS.values(), "strap_beams", "tie_beams", "starters")},
        mobilisation=len(tests) * prices.mobilisation,
        load_tests=sum(each.static for each in tests) * (prices.static_test or 0.0),
    )


def price_warnings(piles: Sequence[Pile], tests: Sequence[LoadTests], prices: Prices) -> Iterator[Message]:
    """Prices that were borrowed, and work that has none."""
    for kind in dict.fromkeys(pile.type for pile in piles):
        if (other := priced_as(kind, prices)) != kind:
            yield message("price_borrowed", type=kind, other=other)
    if prices.static_test is None and (count := sum(each.static for each in tests)):
        yield message("price_no_tests", count=count)
    if any(pile.fck_mpa and not pile.bars for pile in piles):
        yield message("price_no_cage")
    if any(pile.socket_m for pile in piles):
        yield message("price_no_rock")
