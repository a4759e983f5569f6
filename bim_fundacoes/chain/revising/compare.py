"""What differs between two designs: their columns, elements, quantities and cost."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import asdict

from shapely import Point

from bim_fundacoes.chain.revising.differences import PREFIX, Item, differences, makeup_differences
from bim_fundacoes.model.design import Cost, Design, Pile
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, FootingPlan, PilePlan
from bim_fundacoes.model.messages import Message
from bim_fundacoes.model.plane import as_outline
from bim_fundacoes.model.previous import BarRow, Makeup, Previous
from bim_fundacoes.model.revision import Amount, Change, Changes, Kind, State
from bim_fundacoes.model.site import Column

_NOISE = {"piles": 0.0, "pile_length_m": 0.005, "steel_kg": 0.5}
_USUAL_NOISE = 0.02  # m² or m³
_COST_NOISE = 1.0  # R$


def as_previous(design: Design) -> Previous:
    """What reading the design's result.json would give."""
    makeups = (
        Makeup(
            name=each.name,
            fck_mpa=each.fck_mpa or None,
            cover_m=each.cover_m or None,
            quantities=each.quantities,
            bars=tuple(map(BarRow.of, each.bars)),
            cage_length_m=each.cage_length_m if isinstance(each, Pile) else 0.0,
            anchorage_m=each.anchorage_m if isinstance(each, Pile) else 0.0,
        )
        for each in design.elements
    )
    return Previous(
        name=design.site.name,
        geometry=design.geometry,
        columns=design.site.columns,
        makeups=tuple(makeups),
        cost=design.cost,
        revisions=design.revisions,
        abandoned=tuple(each for each in design.site.keep_outs if each.cap),
    )


def compare(old: Previous, new: Previous) -> Changes:
    """Columns and elements are paired by GlobalId, or else by name."""
    made_before, made_after = ({each.name: each for each in design.makeups} for design in (old, new))

    def element_differences(before: Item, after: Item) -> Iterator[Message]:
        yield from differences(before, after)
        yield from makeup_differences(made_before[before.name], made_after[after.name])

    before, after = _quantities(old), _quantities(new)
    return Changes(
        since=old.revisions[-1].code,
        columns=tuple(_changes(old.columns, new.columns, differences)),
        elements=tuple(_changes(_elements(old), _elements(new), element_differences)),
        quantities=tuple(_amount(name, before[name], after[name], _NOISE.get(name, _USUAL_NOISE)) for name in before),
        cost=_costs(old.cost, new.cost),
    )


def _elements(design: Previous) -> tuple[Item, ...]:
    geometry = design.geometry
    return (*geometry.caps, *geometry.footings, *geometry.piles, *geometry.collars, *geometry.beams)


def _changes(
    old: Sequence[Item], new: Sequence[Item], differing: Callable[[Item, Item], Iterator[Message]]
) -> Iterator[Change]:
    earlier: dict[str, Item] = {}
    left = {each.name: each for each in old}
    for key in (_by_both, _by_guid, _by_name):
        known = {key(each): each for each in left.values()}
        for each in (each for each in new if each.name not in earlier):
            if key(each) and (twin := known.pop(key(each), None)):
                earlier[each.name] = left.pop(twin.name)
    for each in new:
        if each.name not in earlier:
            yield _change(each, "added")
        elif found := tuple(differing(earlier[each.name], each)):
            yield _change(each, "changed", found)
    yield from (_change(each, "removed") for each in left.values())


def _by_both(item: Item) -> Hashable:
    return item.guid and (_kind(item), item.guid, item.name)


def _by_guid(item: Item) -> Hashable:
    return item.guid and (_kind(item), item.guid)


def _by_name(item: Item) -> Hashable:
    """A tie beam's number is only its place in a list, so it is known by what it joins."""
    return _kind(item), frozenset(item.supports) if isinstance(item, BeamPlan) and item.kind == "tie" else item.name


def _kind(item: Item) -> Kind:
    match item:
        case Column():
            return "column"
        case PilePlan():
            return "pile"
        case CapPlan():
            return "cap"
        case FootingPlan():
            return "footing"
    return item.kind


def _change(item: Item, state: State, found: tuple[Message, ...] = ()) -> Change:
    if isinstance(item, PilePlan):
        outline_m = as_outline(Point(item.x_m, item.y_m).buffer(item.diameter_m / 2, quad_segs=3))
    else:
        outline_m = item.outline_m
    what = tuple(each.code.removeprefix(PREFIX) for each in found)
    return Change(
        kind=_kind(item), name=item.name, guid=item.guid, state=state, what=what, differences=found, outline_m=outline_m
    )


def _quantities(design: Previous) -> dict[str, float]:
    """Concrete is what is cast on site. Each term is rounded as result.json has it, so that no error builds up."""
    piles, cast = design.geometry.piles, [each.quantities for each in design.makeups if each.fck_mpa]
    terms = {
        "piles": [1.0] * len(piles),
        "pile_length_m": [pile.length_m for pile in piles],
        "concrete_m3": [each.concrete_m3 for each in cast],
        "steel_kg": [bar.mass_kg for each in design.makeups for bar in each.bars],
        "formwork_m2": [each.quantities.formwork_m2 for each in design.makeups],
        "blinding_m3": [each.quantities.blinding_m3 for each in design.makeups],
        "excavation_m3": [each.quantities.excavation_m3 for each in design.makeups],
    }
    return {name: round(math.fsum(round(float(each), 3) for each in own), 3) for name, own in terms.items()}


def _costs(old: Cost, new: Cost) -> tuple[Amount, ...]:
    before, after = ({name: round(float(part), 2) for name, part in asdict(cost).items()} for cost in (old, new))
    before, after = ({"total": round(sum(parts.values()), 2), **parts} for parts in (before, after))
    return tuple(_amount(name, before[name], after[name], _COST_NOISE) for name in before)


def _amount(name: str, before: float, after: float, noise: float) -> Amount:
    return Amount(name, before, after, differs=abs(after - before) > noise)
