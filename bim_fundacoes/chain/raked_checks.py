"""The checks and warnings of a cap on raked piles, besides those that any cap has."""

import math
from dataclasses import replace

import numpy as np
from shapely import Point, Polygon

from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.raking import raking_checks
from bim_fundacoes.layout.load_path import LoadPath
from bim_fundacoes.layout.raked_loads import RakedCapLoads
from bim_fundacoes.methods.loads.raked_group import MOST_AMPLIFICATION, MOST_VERTICAL_RESIDUAL
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.design import Pile
from bim_fundacoes.model.messages import Message, message

_SLIGHT_KN = 0.05


def raked_findings(piling: Piling, service: LoadPath, piles: tuple[Pile, ...]) -> tuple[list[Check], list[Message]]:
    """Of every such cap of a site."""
    checks, warnings = [], []
    for cap in (each for each in service.caps.values() if isinstance(each, RakedCapLoads)):
        name, raked = cap.plan.name, [pile for pile in piles if pile.cap == cap.plan.name and pile.rake_rad]
        checks += [*raking_checks(piling, cap.piles[0], cap.zone, name), *_group_checks(cap, raked)]
        rake_deg = round(math.degrees(max(pile.rake_rad for pile in raked)), 1)
        left_kn = float(np.hypot(*cap.left(np.eye(6)[:2]).T).max())
        warnings.append(message("raked_review", name, count=len(raked), rake_deg=rake_deg, left_kn=left_kn))
        if cap.raked.amplification > MOST_AMPLIFICATION:
            warnings.append(message("raked_near_mechanism", name, times=cap.raked.amplification))
        if np.abs(cap.applied).max() < _SLIGHT_KN:
            warnings.append(message("raked_unpushed", name))
    return checks, warnings


def _group_checks(cap: RakedCapLoads, raked: list[Pile]) -> list[Check]:
    checks, left = Checklist(cap.plan.name), cap.left(np.eye(6))
    loads_kn = np.abs(cap.vertical_kn()).max(axis=0)
    case = int((left[:, 2] / loads_kn.clip(1e-3)).round(6).argmax())
    hx_kn, hy_kn, _, mx_knm, my_knm, mz_knm = left.max(axis=0).round(3).tolist()
    checks.add(
        "raked_equilibrium",
        (left[case, 2].round(3), MOST_VERTICAL_RESIDUAL * loads_kn[case]),
        "kN",
        "Nökkentved; Schiel 1957; project rule",
        f"ΔV ≤ {MOST_VERTICAL_RESIDUAL}·ΣNk",
        cap.cases.names[case],
        n_kn=loads_kn[case],
        left_hx_kn=hx_kn,
        left_hy_kn=hy_kn,
        left_mx_knm=mx_knm,
        left_my_knm=my_knm,
        left_mz_knm=mz_knm,
        amplification=round(cap.raked.amplification, 3),
    )
    shape, room_m = Polygon(cap.plan.outline_m), []
    for pile in raked:
        back_m = pile.anchorage_m * math.sin(pile.rake_rad)
        end = Point(pile.x_m - back_m * math.cos(pile.azimuth_rad), pile.y_m - back_m * math.sin(pile.azimuth_rad))
        room_m.append(shape.exterior.distance(end) * shape.covers(end))
    formula = "D/2 ≤ a; Δ = lb·sin(α)"
    worst = raked[int(np.round(room_m, 4).argmin())]
    values = {"pile_m": cap.size.diameter_m, "bars_m": worst.anchorage_m, "rake_deg": math.degrees(worst.rake_rad)}
    checks.add("raked_bars_inside", (cap.size.diameter_m / 2, min(room_m)), "m", "project rule", formula, "", **values)
    return [*checks.checks[:-1], replace(checks.checks[-1], subject=worst.name)]
