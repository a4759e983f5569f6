"""A large cap, or one under several columns or a core, taken as a beam: both sides of each column, both ways."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.caps.tie_forces import Tie
from bim_fundacoes.elements.seat import area_moments
from bim_fundacoes.methods.concrete import beam_cap, beam_section
from bim_fundacoes.methods.concrete.materials import steel_for_cm2
from bim_fundacoes.methods.loads.rigid_cap import moved
from bim_fundacoes.model.plane import Array, chords


@dataclass(frozen=True)
class Section:
    """The worst case at a section, `at_m` from the centroid of the piles and `b_m` wide.

    `force` is a moment or a shear: that of the piles beyond it, less that of the weight and of the other columns.
    """

    at_m: float
    b_m: float
    case: str
    force: float
    piles: float
    weight: float
    columns: float


@dataclass(frozen=True)
class Side:
    """One side of one of the cap's rectangles. `sign` is that of its outward direction along `axis`."""

    axis: int
    sign: int
    block: int
    bending: Section
    shear: Section
    hogs: bool


@dataclass(frozen=True)
class Bending:
    """The steel across the whole cap in one direction. `least_cm2` is ρmin·b·h with b = `widest_m`, or 0."""

    section: Section
    tie_kn: float
    least_cm2: float
    widest_m: float


@lru_cache(maxsize=64)
def sides(cap: LoadedCap, d_m: float) -> tuple[Side, ...]:
    """None across a row of piles."""
    area_m2, centroid_m, _ = area_moments(cap.outline_m)
    loads, found = _without_weight(cap, centroid_m), []
    for axis in (0,) if cap.in_line else (0, 1):
        for sign in (1, -1):
            outline_m = np.array(cap.outline_m)[:, [axis, 1 - axis]] * [sign, 1]
            columns_m = cap.blocks_m[:, [axis, axis + 2]] * [sign, 1]
            for block, (centre_m, side_m) in enumerate(columns_m.tolist()):
                span = beam_cap.Span(
                    outline_m=outline_m,
                    piles_m=sign * cap.piles_m[:, axis],
                    pile_m=cap.pile_m,
                    reactions_kn=cap.reactions_kn,
                    weight_kpa=cap.weight_kn / area_m2,
                    others_m=np.delete(columns_m, block, axis=0),
                    others=np.delete(loads[..., [0, axis + 1]] * [1, sign], block, axis=1),
                )
                x1_m, x2_m = (centre_m + each for each in beam_cap.sections_m(side_m=side_m, d_m=d_m))
                moments, shears = span.moment_knm(x1_m), span.shear_kn(x2_m)
                worst = int(np.abs(shears.net).round(3).argmax())
                bending = _section(cap, span, sign, x1_m, moments, int(moments.net.round(3).argmax()))
                shear = _section(cap, span, sign, x2_m, shears, worst)
                found.append(Side(axis, sign, block, bending, shear, hogs=bool(moments.net[worst] < -1e-3)))
    return tuple(found)


def _without_weight(cap: LoadedCap, centroid_m: Array) -> Array:
    """The strut models hang the cap's weight on its columns; a beam carries it where it is."""
    loads = cap.block_loads
    shares = np.abs(loads[..., 0]) + 1e-6
    shares /= shares.sum(axis=1, keepdims=True)
    weight = moved(np.pad(cap.weight_kn[:, None], ((0, 0), (0, 2))), centroid_m - shares @ cap.blocks_m[:, :2])
    return np.array(loads - shares[..., None] * weight[:, None])


def _section(cap: LoadedCap, span: beam_cap.Span, sign: int, x_m: float, acts: beam_cap.Beyond, case: int) -> Section:
    """Past the outer piles, the width is that over them."""
    cut_m = np.clip(x_m, span.piles_m.min(), span.piles_m.max())
    b_m = float(np.ptp(chords(span.outline_m[:, ::-1], [cut_m])))
    parts = (float(each[case]) for each in (acts.net, acts.piles, acts.weight, acts.columns))
    return Section(sign * x_m, b_m, cap.cases[case], *parts)


def bendings(cap: LoadedCap, d_m: float) -> dict[int, Bending]:
    """By axis; empty where the model does not apply. A core's cap on few piles needs no least steel."""
    if not cap.as_beam:
        return {}
    fck_mpa, found = cap.settings.concrete.fck_mpa, {}

    def tie_kn(section: Section) -> float:
        given = {"md_knm": max(section.force, 0.0), "b_m": section.b_m, "d_m": d_m, "fck_mpa": fck_mpa}
        return beam_section.bending_steel_cm2(**given) / steel_for_cm2(1.0)

    for axis in (0,) if cap.in_line else (0, 1):
        sections = [side.bending for side in sides(cap, d_m) if side.axis == axis]
        worst, widest_m = max(sections, key=lambda each: round(tie_kn(each), 3)), max(each.b_m for each in sections)
        least_cm2 = beam_section.min_bending_steel_cm2(b_m=widest_m, h_m=cap.height_m, fck_mpa=fck_mpa)
        found[axis] = Bending(worst, tie_kn(worst), least_cm2 * (cap.large or len(cap.seats) > 1), widest_m)
    return found


def beam_ties(cap: LoadedCap, ties: list[Tie], d_m: float) -> tuple[list[Tie], bool]:
    """The ties of the struts, raised to the beam's steel where that is more; and whether it is."""
    factors, least_cm2, governs = np.ones(len(ties)), np.zeros(len(ties)), False
    for axis, bending in bendings(cap, d_m).items():
        cosines = np.array([tie.crossing(axis) for tie in ties])
        held_kn = float(cosines @ [tie.force_kn for tie in ties])
        by_bending_cm2 = cap.steel_cm2(bending.tie_kn)
        governs |= max(by_bending_cm2, bending.least_cm2) > cap.steel_cm2(held_kn) + 1e-3
        if held_kn > 1.0:
            factors = np.maximum(factors, (cosines > 0) * bending.tie_kn / held_kn)
        if cosines.any():
            shared_cm2 = bending.least_cm2 if held_kn > 1.0 else max(bending.least_cm2, by_bending_cm2)
            least_cm2 = np.maximum(least_cm2, shared_cm2 * cosines / (cosines @ cosines))
    each = zip(ties, factors.tolist(), least_cm2.tolist(), strict=True)
    return [replace(tie.times("kv", "beam_factor", factor), least_cm2=cm2) for tie, factor, cm2 in each], governs
