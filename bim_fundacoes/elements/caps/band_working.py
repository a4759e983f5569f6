"""How the moment of a band of the general rule follows from the reactions of the piles, for its check."""

from dataclasses import dataclass

import numpy as np

from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.methods.concrete import strut_tie
from bim_fundacoes.model.check import numbers
from bim_fundacoes.model.plane import Array

_SLIGHT = 1e-3


@dataclass(frozen=True)
class MomentLines:
    """Lines of a formula that define Md, and their numbers. Empty where no pile's reaction gives it."""

    lines: tuple[str, ...] = ()
    values: tuple[tuple[str, float], ...] = ()


def row_working(
    along_m: Array, rows: Array, alike: Array, reactions_kn: Array, moments: tuple[Array, Array]
) -> MomentLines:
    """At the section that governs the rows marked in `alike`. The reactions and the moments are those of one case."""
    stations_m, first = np.unique(moments[0], return_index=True)
    whole_knm = moments[1][first]
    each_kn = np.tile(reactions_kn, (len(first), 1))
    by_station = strut_tie.row_moments_knm(along_m, rows, each_kn, stations_m, np.diag(whole_knm))
    shared_knm = (by_station * alike).max(axis=1)
    k = len(first) - 1 - int(shared_knm[::-1].round(4).argmax())
    arms_m = ((along_m - stations_m[k]) * (1 if stations_m[k] >= 0 else -1)).clip(0)
    piles_kn, piles_knm = reactions_kn @ (arms_m > 0), reactions_kn @ arms_m
    if min(abs(piles_kn), whole_knm[k]) < _SLIGHT:
        return MomentLines()
    values = numbers(
        row_share=shared_knm[k] / whole_knm[k],
        piles_kn=piles_kn,
        e_m=piles_knm / piles_kn,
        columns_knm=round(piles_knm - whole_knm[k], 6),
        x_m=stations_m[k],
    )
    return MomentLines(("Md = β·(ΣRd·e − MN)" if len(rows) > 1 else "Md = ΣRd·e − MN",), values)


def net_working(cap: LoadedCap, case: int, scale_kn: float) -> MomentLines:
    """All but the length of each tie, `net_m`. A cut may ask more of the net than the most pushed pile does."""
    radii_m, (arms_m, _) = np.hypot(*cap.piles_m.T).clip(0.01), strut_tie.strut_arms_m(cap.piles_m, cap.blocks_m)
    pushes_kn = cap.reactions_kn[case] * np.minimum(arms_m / radii_m, 1)
    k = int(pushes_kn.argmax())
    push = "Rd·min(r/re, 1)"
    line = f"{push} ≤ Req" if scale_kn > pushes_kn[k] + _SLIGHT else f"Req = {push}"
    values = numbers(req_kn=scale_kn, rd_kn=cap.reactions_kn[case, k], r_m=arms_m[k], re_m=radii_m[k])
    return MomentLines(("Md = Req·λ", line), values)
