"""Whether a cap gets collars, and which: the least that save its struts, if nothing else does or they cost less."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from shapely import Polygon

from bim_fundacoes.elements.caps.cap import cap_checks, sized_height_m
from bim_fundacoes.elements.caps.depth import HEIGHT_STEP_M
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.collars.joint import design_collared
from bim_fundacoes.elements.starters import COLUMNS_OWN
from bim_fundacoes.layout.assemble import Assembly
from bim_fundacoes.layout.cap_loads import CapLoads
from bim_fundacoes.layout.collars import CollarOption, collar_options, seats_on
from bim_fundacoes.layout.rules import UNDER_BEAM_M
from bim_fundacoes.methods.cost import concrete_cost, pile_cost, prism_quantities, steel_cost
from bim_fundacoes.model.design import Cap, Collar
from bim_fundacoes.model.settings import Prices

_UNDER_COLUMN = frozenset({"cap_bearing", "cap_column_strut", "cap_column_node", "cap_perimeter", "cap_ceb_shear"})
_MOST_TRIED = 4  # collars that pass, until one's bars clear the cap's
_WORTH = 0.01  # the least saving, on a cap and its piles, for which a cap that passes gets a collar (project rule)


def size_cap(assembly: Assembly, loads: CapLoads, least_m: float, *, first: bool) -> None:
    """Sets a cap's height, from `least_m` up, and its collars. After the `first` pass both only grow.

    A cap of fixed height is left as it is.
    """
    name, settings = loads.plan.name, assembly.ground.settings
    if name in assembly.fixed_m:
        return
    cap = loads.loaded(settings)
    height_m = sized_height_m(cap, max(least_m, 0.0 if first else assembly.heights_m[name]))
    assembly.heights_m[name], cap = height_m, replace(cap, height_m=height_m)
    if not loads.plan.columns or len(loads.piles) == 1:
        return
    failed, before = _failed(cap), assembly.collars.get(name)
    needed = bool(failed & _UNDER_COLUMN if failed else before and not _fits(assembly, loads, cap))
    saving = _saving(cap, least_m) if first and not failed and not before else 0.0
    options = _options(assembly, name) if needed or saving else []
    if not options or not (needed or options[0].cost(settings, Polygon(cap.outline_m).area) < saving):
        return
    limit = None if needed else _cost(assembly, loads, cap) * (1 - _WORTH)
    kept = before, height_m
    for rank, (lowered, trial) in enumerate(islice(_passing(assembly, loads, options, least_m), _MOST_TRIED)):
        if limit is not None and not (_bears_as_much(assembly, loads) and _cost(assembly, lowered, trial) < limit):
            break
        if _fits(assembly, lowered, trial):
            return
        if failed and not rank:
            kept = assembly.collars[name], trial.height_m
    assembly.set_collars(name, kept[0])
    assembly.heights_m[name] = kept[1]


def _passing(
    assembly: Assembly, loads: CapLoads, options: list[CollarOption], least_m: float
) -> Iterator[tuple[CapLoads, LoadedCap]]:
    """Sets each option in turn, with the height that suits it, and stops at those with which the cap passes."""
    name = loads.plan.name
    for option in options:
        assembly.set_collars(name, option)
        lowered = _lowered(assembly, loads)
        trial = lowered.loaded(assembly.ground.settings)
        assembly.heights_m[name] = height_m = sized_height_m(trial, least_m)
        if not _failed(trial := replace(trial, height_m=height_m)):
            yield lowered, trial


def _fits(assembly: Assembly, loads: CapLoads, cap: LoadedCap) -> bool:
    """Whether the bars of a cap and of its collars can be fixed together."""
    plan = assembly.cap(loads.plan.name)
    block, collars = design_collared(plan, cap, assembly.collar_plans(plan.name), loads.cases.columns)
    return all(check.ok or check.code == COLUMNS_OWN for each in (block, *collars) for check in each.checks)


def _failed(cap: LoadedCap) -> set[str]:
    return {check.code for check in cap_checks(cap) if not check.ok} - {COLUMNS_OWN}


def _saving(cap: LoadedCap, least_m: float) -> float:
    """The cost of the depth that a cap has only for the concrete under its columns."""
    height_m, shape = cap.height_m, Polygon(cap.outline_m)
    while (lower_m := round(height_m - HEIGHT_STEP_M, 3)) >= least_m:
        failed = _failed(replace(cap, height_m=lower_m))
        if not failed or not failed <= _UNDER_COLUMN:
            break
        height_m = lower_m
    return _slice_cost(shape, cap.height_m - height_m, cap.settings.prices)


def _slice_cost(shape: Polygon, height_m: float, prices: Prices) -> float:
    quantities = prism_quantities(area_m2=shape.area, sides_m=shape.length, height_m=height_m, blinding_m=0.0)
    return concrete_cost(quantities, prices)


def _options(assembly: Assembly, name: str) -> list[CollarOption]:
    """Those inside the lot that are larger than what the cap has."""
    ground, present = assembly.ground, assembly.collars.get(name)
    options = collar_options(ground.settings, assembly.caps[name].columns, assembly.caps[name].frame.angle_rad)
    larger = options[options.index(present) + 1 :] if present else options
    return [x for x in larger if ground.lot is None or all(ground.lot.covers(Polygon(c)) for c in x.corners_m)]


def _lowered(assembly: Assembly, loads: CapLoads) -> CapLoads:
    """The same loads on the cap as it stands in the assembly. Its weight and its beams follow in the next pass."""
    plan = assembly.cap(loads.plan.name)
    heads_m = loads.piles[0].cutoff_m + plan.top_m - loads.plan.top_m
    seats = seats_on(plan, loads.cases.columns, assembly.collar_plans(plan.name))
    return replace(loads, plan=plan, seats=seats, base=loads.cases.at_columns(plan.frame, heads_m))


def _bears_as_much(assembly: Assembly, before: CapLoads) -> bool:
    """Whether the piles lose no capacity by their lower cut-off."""
    piling, piles = assembly.ground.piling, assembly.piles(assembly.cap(before.plan.name))
    lowered_kn = piling.bearing(piles[0], before.zone).allowable_kn if piles else 0.0
    return lowered_kn >= piling.bearing(before.piles[0], before.zone).allowable_kn


def _price(element: Cap | Collar, prices: Prices) -> float:
    return concrete_cost(element.quantities, prices) + steel_cost(sum(bar.mass_kg for bar in element.bars), prices)


def _cost(assembly: Assembly, loads: CapLoads, cap: LoadedCap) -> float:
    """Of a cap, its collars and its piles, and of deepening the caps that its beams run to."""
    settings, plan = assembly.ground.settings, assembly.cap(loads.plan.name)
    block, collars = design_collared(plan, cap, assembly.collar_plans(plan.name), loads.cases.columns)
    prices = settings.prices
    cost = _price(block.element, prices) + sum(_price(each.element, prices) for each in collars)
    for pile in assembly.piles(plan):
        cost += pile_cost(pile_type=pile.type, diameter_m=pile.diameter_m, length_m=pile.length_m, prices=prices)
    for beam, link in assembly.links.items():
        names = [assembly.names[each] for each in link.caps]
        for other in (assembly.cap(each) for each in names if plan.name in names and each != plan.name):
            deeper_m = other.bottom_m - (min(plan.top_m, other.top_m) - assembly.heights_m[beam] - UNDER_BEAM_M)
            cost += _slice_cost(Polygon(other.outline_m), max(deeper_m, 0.0), prices)
            cost += _slice_cost(Polygon(other.outline_m), assembly.caps[other.name].frame.z_m - other.top_m, prices)
    return cost
