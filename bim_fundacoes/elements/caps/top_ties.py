"""The top ties of a cap. A pull or a hogging moment makes the same truss upside down (project rule)."""

from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.caps.forces import Tie
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.caps.tie_forces import general_ties
from bim_fundacoes.methods.concrete import strut_tie
from bim_fundacoes.model.check import numbers

_IN_ROW_M = 0.005


def top_ties(cap: LoadedCap, hogging_kn: tuple[float, float], lever_m: float) -> list[Tie]:
    """Each band along a row holds that row's pulled piles alone; together they hold the hogging each way."""
    if not cap.pulled and cap.in_line:
        ties = [as_one(cap, [Tie(cap.piles[0], cap.piles[-1], 0.0, "")])]
    else:
        ties = general_ties(cap.upside_down, lever_m)
        ties = [as_one(cap, ties)] if cap.in_line else ties
    for axis in (0, 1) if cap.pulled else ():
        case = cap.cases[int(cap.reactions_kn.min(axis=1).argmin())]
        for at_m, moment_knm in strut_tie.pulled_rows_knm(cap.piles_m, cap.reactions_kn, cap.blocks_m, axis):
            for k, tie in enumerate(ties):
                on_row = max(abs(end[1 - axis] - at_m) for end in (tie.start_m, tie.end_m)) < _IN_ROW_M
                if on_row and moment_knm / lever_m > tie.force_kn:
                    values = numbers(pulled_md_knm=moment_knm, z_m=lever_m)
                    ties[k] = Tie(tie.start_m, tie.end_m, moment_knm / lever_m, case, values=values, terms="Mt/z")
    for axis, force_kn in enumerate(hogging_kn):
        shares = np.array([tie.crossing(axis) for tie in ties])
        short_kn = force_kn - shares @ [tie.force_kn for tie in ties]
        if short_kn > 1e-6 and shares.any():
            more = (short_kn * shares / (shares @ shares)).tolist()
            x = "xy"[axis]
            ties = [tie.plus(f"Tn{x}", f"hogging_{x}_kn", each) for tie, each in zip(ties, more, strict=True)]
    return ties


def as_one(cap: LoadedCap, ties: list[Tie] | tuple[Tie, ...]) -> Tie:
    """The ties of a row as one band along its axis. They are several only if its piles stand a little out of line."""
    xs_m, most = cap.piles_m[:, 0].tolist(), max(ties, key=lambda tie: tie.force_kn)
    one = replace(most, start_m=(min(xs_m), 0.0), end_m=(max(xs_m), 0.0), least_cm2=sum(x.least_cm2 for x in ties))
    return one.plus("Tp", "other_ties_kn", sum(tie.force_kn for tie in ties if tie is not most))
