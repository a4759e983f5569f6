"""The cost of a design, and what is doubtful in it."""

from collections.abc import Iterator, Sequence

from bim_fundacoes.methods.cost import priced_as
from bim_fundacoes.methods.cost_items import cost_items, part_cost
from bim_fundacoes.model.design import Cost, Element, LoadTests, Pile
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.settings import Prices


def cost_of(elements: Sequence[Element], tests: Sequence[LoadTests], prices: Prices) -> Cost:
    """The sum of the items that the bill of quantities lists."""
    return Cost(**{part: part_cost(items) for part, items in cost_items(elements, tests, prices).items()})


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
