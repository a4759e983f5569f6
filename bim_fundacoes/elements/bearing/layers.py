"""The friction of an adopted pile in one log, slice by slice."""

from dataclasses import dataclass
from typing import cast, get_args

from bim_fundacoes.elements.bearing.adopted import Adopted
from bim_fundacoes.methods.soil.pile_factors import f1_f2
from bim_fundacoes.methods.soil.profile import Profile, Slice
from bim_fundacoes.model.pile_settings import AokiSet, Method


@dataclass(frozen=True)
class Layer:
    """`terms_kn_m` is α·K·N·Δ, for the methods that have Aoki-Velloso's formula."""

    ground: Slice
    friction_kn: dict[Method, float]
    terms_kn_m: dict[Method, float]


def friction_layers(piles: Adopted, log: Profile) -> list[Layer]:
    """Those that give friction, from the top down."""
    shaft, size = piles.lengths.shaft, piles.lengths.size
    found, layers = shaft.in_borehole(log, piles.bearing.length_m), []
    for part in log.between(float(found.pile.from_m[0]), float(found.pile.tips_m[0])):
        if found.pile.shaft_m[0, index := log.readings.index(part.reading)]:
            friction_kn = {each.method: float(each.friction_kn[0, index]) for each in found.resistances}
            terms_kn_m = {
                method: kn * f1_f2(size, cast("AokiSet", method), shaft.rules)[1] / size.friction_perimeter_m
                for method, kn in friction_kn.items()
                if method in get_args(AokiSet)
            }
            layers.append(Layer(part, friction_kn, terms_kn_m))
    return layers
