"""Quantities and their cost, by the composition of Carvalho & Bezerra 2012."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bim_fundacoes.model.design import Quantities
from bim_fundacoes.model.settings import Prices

EXCAVATION_FACTOR = 1.2
_SIMILAR = {"micropile": "root", "steel": "precast", "franki": "precast"}
_IN_PIECES = ("precast", "steel")

ConcreteWork = Literal["concrete", "formwork", "blinding", "excavation"]


@dataclass(frozen=True)
class PileRates:
    """The unit prices of one type and diameter. They are `tabulated` if the settings have that very diameter."""

    drilling_per_m: float
    concrete_per_m: float
    trimming: float
    tabulated: bool


def prism_quantities(*, area_m2: float, sides_m: float, height_m: float, blinding_m: float) -> Quantities:
    """A cap or a beam cast on blinding, with `sides_m` of side forms."""
    return Quantities(
        concrete_m3=area_m2 * height_m,
        formwork_m2=sides_m * height_m,
        blinding_m3=area_m2 * blinding_m,
        excavation_m3=EXCAVATION_FACTOR * area_m2 * height_m,
    )


def steel_cost(mass_kg: float, prices: Prices) -> float:
    """Steel bought and fixed, waste included."""
    return mass_kg * (1 + prices.steel_waste) * prices.steel_per_kg


def concrete_work(quantities: Quantities, prices: Prices) -> tuple[tuple[ConcreteWork, float, float], ...]:
    """Each work that a cap or a beam takes but its steel, with its quantity and its unit price."""
    return (
        ("concrete", quantities.concrete_m3, prices.concrete_per_m3),
        ("formwork", quantities.formwork_m2, prices.formwork_per_m2),
        ("blinding", quantities.blinding_m3, prices.blinding_per_m3),
        ("excavation", quantities.excavation_m3, prices.excavation_per_m3),
    )


def concrete_cost(quantities: Quantities, prices: Prices) -> float:
    """A cap or a beam, without its steel."""
    cost = 0.0
    for _, quantity, price in concrete_work(quantities, prices):
        cost += quantity * price
    return cost


def priced_as(pile_type: str, prices: Prices) -> str:
    """The type whose prices serve for this one: itself, the most similar, or the first that has any."""
    listed = [row.type for row in prices.piles]
    return next((each for each in (pile_type, _SIMILAR.get(pile_type, "cfa")) if each in listed), listed[0])


def pile_rates(pile_type: str, diameter_m: float, prices: Prices) -> PileRates:
    """Outside the table, drilling goes with the diameter and the rest with the area."""
    listed = priced_as(pile_type, prices)
    rows = [row for row in prices.piles if row.type == listed]
    table = sorted((p.diameter_m, p.drilling_per_m, p.concrete_per_m, p.trimming) for p in rows)
    diameters, *columns = zip(*table, strict=True)
    drilling, concrete, trimming = (float(np.interp(diameter_m, diameters, column)) for column in columns)
    ratio: float = diameter_m / min(max(diameter_m, diameters[0]), diameters[-1])
    return PileRates(drilling * ratio, concrete * ratio**2, trimming * ratio**2, diameter_m in diameters)


def splices(pile_type: str, length_m: float, prices: Prices) -> int:
    """The joints (emendas) of one pile that comes in pieces."""
    return math.ceil(round(length_m / prices.piece_m, 6)) - 1 if pile_type in _IN_PIECES else 0


def pile_cost(*, diameter_m: float, length_m: float, prices: Prices, pile_type: str = "cfa") -> float:
    """One pile, without its cage."""
    rates = pile_rates(pile_type, diameter_m, prices)
    whole = length_m * (rates.drilling_per_m + rates.concrete_per_m) + rates.trimming
    return whole + splices(pile_type, length_m, prices) * prices.splice
