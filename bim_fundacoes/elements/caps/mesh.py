"""The meshes of a cap on two or more piles: the bottom one with its legs, and the top bars."""

import math
from functools import lru_cache

import numpy as np

from bim_fundacoes.elements.bar_choice import Spaced, sizes_mm
from bim_fundacoes.elements.caps.forces import CapForces
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.shapes import spread
from bim_fundacoes.methods.concrete import cap_rules, strut_tie
from bim_fundacoes.methods.concrete.detailing import required_anchorage_m
from bim_fundacoes.methods.concrete.materials import steel_for_cm2
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.plane import XY, Outline, inset, strip_chords

_MESHES = sorted(
    (Spaced(bar_mm, spacing_m) for bar_mm in sizes_mm(8, 20) for spacing_m in (0.2, 0.17, 0.15, 0.12, 0.1)),
    key=lambda mesh: mesh.cm2_m,
)
_SHORTEST_MESH_BAR_M = 0.45


@lru_cache(maxsize=2048)
def mesh_lines(
    outline_m: Outline, side_m: float, spacing_m: float, axis: int
) -> tuple[tuple[float, float, float], ...]:
    """(offset, start, end) of the bars parallel to an axis that cover a cap, `side_m` inside its faces."""
    core = inset(outline_m, side_m)[:, :: 1 - 2 * axis]
    offsets = spread(core[:, 1].min() + 0.04, core[:, 1].max() - 0.04, spacing_m)
    starts, stops = strip_chords(core, offsets, 0.01).T
    lines = np.column_stack([offsets, starts, stops])[stops - starts >= _SHORTEST_MESH_BAR_M]
    return tuple((offset, start, stop) for offset, start, stop in lines.tolist())


@lru_cache(maxsize=2048)
def _hanging_legs(outline_m: Outline, piles: tuple[XY, ...], pile_m: float, side_m: float, spacing_m: float) -> int:
    """How many legs of the bottom mesh stand between the piles, more than a diameter from any axis."""
    feet = [
        (end, offset)[:: 1 - 2 * axis]
        for axis in (0, 1)
        for offset, *ends in mesh_lines(outline_m, side_m, spacing_m, axis)
        for end in ends
    ]
    gaps = np.linalg.norm(np.reshape(feet, (-1, 1, 2)) - np.array(piles), axis=2)
    return int((gaps.min(axis=1, initial=np.inf) > pile_m).sum())


def bottom_mesh(cap: LoadedCap, ties_cm2: float, mesh_kn: float, side_m: float, checks: Checklist) -> Spaced:
    """The lightest bottom mesh that gives the distribution steel and, with its legs, the suspension steel."""
    needed = max(cap_rules.SECONDARY_SHARE * ties_cm2, cap.steel_cm2(mesh_kn))
    nd_kn = len(cap.piles) * float(np.abs(cap.reactions_kn).max())
    hanging_cm2 = cap.suspension_cm2(nd_kn)
    for mesh in _MESHES:
        area_cm2 = bar_area_cm2(mesh.bar_mm)
        given = [area_cm2 * len(mesh_lines(cap.outline_m, side_m, mesh.spacing_m, axis)) for axis in (0, 1)]
        legs_cm2 = area_cm2 * _hanging_legs(cap.outline_m, cap.piles, cap.pile_m, side_m, mesh.spacing_m)
        if min(given) >= needed and legs_cm2 >= hanging_cm2:
            break
    clause = "NBR 6118:2023, 22.7.4.1.2"
    checks.add("cap_mesh", (needed, min(given)), "cm²", clause, "0.2·As,ties ≤ As", ties_cm2=ties_cm2)
    checks.add(
        "cap_suspension",
        (hanging_cm2, legs_cm2),
        "cm²",
        "NBR 6118:2023, 22.7.4.1.3; Leonhardt & Mönnig 1978",
        "Nd/(1.5·n·fyd) ≤ As",
        cap.cases[int(np.abs(cap.reactions_kn).max(axis=1).argmax())],
        nd_kn=nd_kn,
        n=len(cap.piles),
    )
    return mesh


def top_mesh(
    cap: LoadedCap, forces: CapForces, ties_cm2: float, side_m: float, room_m: float, checks: Checklist
) -> tuple[Spaced, Spaced]:
    """Top bars along x and y; a row of piles uses only the first.

    Against hogging only the bars count that pass the outer piles on both sides: in a polygon, many do not.
    Against the pull of a row of piles, only those in the band over it. They then anchor like the ties, within `room_m`.
    """
    chosen, sides, anchorages, fck_mpa = [], [], [], cap.settings.concrete.fck_mpa
    band_m = math.inf if cap.in_line else cap_rules.BAND_DIAMETERS * cap.pile_m
    for axis in (0, 1):
        pulled = strut_tie.pulled_rows_knm(cap.piles_m, cap.reactions_kn, cap.blocks_m, axis) if cap.pulled else []
        least_cm2, hogging_cm2 = cap_rules.SECONDARY_SHARE * ties_cm2, steel_for_cm2(forces.hogging_kn[axis])
        first_m, last_m = cap.piles_m[:, axis].min(), cap.piles_m[:, axis].max()
        for top in _MESHES:
            lines, area_cm2 = (
                mesh_lines(cap.outline_m, top_side_m(side_m), top.spacing_m, axis),
                bar_area_cm2(top.bar_mm),
            )
            long_ones = min(sum(start < first_m for _, start, _ in lines), sum(end > last_m for _, _, end in lines))
            in_bands = [
                (
                    steel_for_cm2(knm / forces.top_z_m),
                    area_cm2 * sum(abs(line[0] - at_m) <= band_m / 2 for line in lines),
                )
                for at_m, knm in pulled
            ]
            stressed = min([(hogging_cm2, area_cm2 * long_ones), *in_bands], key=_margin)
            worst, used = min((least_cm2, area_cm2 * len(lines)), stressed, key=_margin), 1 / max(_margin(stressed), 1)
            needed_m = required_anchorage_m(
                bar_mm=top.bar_mm, fck_mpa=fck_mpa, good_bond=False, hook=True, as_ratio=used
            )
            if _margin(worst) >= 1 and (needed_m <= room_m or not cap.pulled):
                break
        anchorages.append((needed_m, top.bar_mm, used))
        chosen.append(top)
        sides.append(worst)
    checks.add(
        "cap_top_steel",
        min(sides[: 1 if cap.in_line else 2], key=_margin),
        "cm²",
        "NBR 6118:2023, 22.7.4.1.5",
        "max(0.2·As,ties, M⁻/(z·fyd)) ≤ As" + ("; Σ T·a/(z·fyd) ≤ As in the band over pulled piles" * cap.pulled),
        ties_cm2=ties_cm2,
        hogging_x_kn=forces.hogging_kn[0],
        hogging_y_kn=forces.hogging_kn[1],
    )
    if cap.pulled:
        needed_m, bar_mm, used = max(anchorages[: 1 if cap.in_line else 2])
        clause, formula = "NBR 6118:2023, 9.4.2.5", "lb,nec = 0.7·lb·As,calc/As,ef ≤ l, in poor bond"
        checks.add("cap_top_anchorage", (needed_m, room_m), "m", clause, formula, bar_mm=bar_mm, as_ratio=used)
    return chosen[0], chosen[1]


def _margin(sides: tuple[float, float]) -> float:
    return sides[1] / sides[0] if sides[0] > 1e-3 else math.inf


def top_side_m(side_m: float) -> float:
    """From a face to the legs of the top bars, which hang inside those that rise from the bottom."""
    return round(side_m + 0.025, 4)
