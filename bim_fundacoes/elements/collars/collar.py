"""One collar under its column: its checks and its cage."""

import math
from dataclasses import fields

import numpy as np
from shapely import Polygon

from bim_fundacoes.elements.bar_choice import sizes_mm, spaced
from bim_fundacoes.elements.collars.sizes import BEYOND_COVER_M, collar_bearing_kn, least_ledge_m, spans_m
from bim_fundacoes.elements.seat import rectangles
from bim_fundacoes.elements.shapes import BarList, spread
from bim_fundacoes.elements.starters import least_column_steel_cm2
from bim_fundacoes.elements.verified import Verified
from bim_fundacoes.elements.working import bond_values, down_to_fck
from bim_fundacoes.methods.concrete import cap_rules
from bim_fundacoes.methods.concrete.detailing import basic_anchorage_m, bend_radius_m, link_spacing_m
from bim_fundacoes.methods.concrete.materials import FYD_MPA, element_cover_m, fcd_mpa, steel_for_cm2
from bim_fundacoes.methods.cost import EXCAVATION_FACTOR
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.design import Collar, Quantities
from bim_fundacoes.model.geometry import CapPlan, CollarPlan
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import XY, Array, Frame, Outline, inset, round_down, round_up, rounded_outline
from bim_fundacoes.model.settings import Concrete
from bim_fundacoes.model.site import Column

_LEAST_BAR_MM, _LARGEST_BAR_MM = 10.0, 12.5
_HOOPS_MM = (10.0, 12.5, 16.0)  # thin and close if they can be: a thick hoop's hooks reach the starters
_WIDEST_GAP_M = 0.3  # between its vertical bars (project rule)
_END_HOOP_M = 0.03  # from the cap, and from the top of the vertical bars


def collar_quantities(sides_m: XY, height_m: float, cap_m2: float) -> Quantities:
    """Its excavation is that of lowering a cap of this area by its height."""
    return Quantities(
        concrete_m3=math.prod(sides_m) * height_m,
        formwork_m2=2 * sum(sides_m) * height_m,
        excavation_m3=EXCAVATION_FACTOR * cap_m2 * height_m,
    )


def design_collar(plan: CollarPlan, column: Column, cap: CapPlan, concrete: Concrete) -> Verified[Collar]:
    """Reinforces and checks a rectangular collar, centred on its column. Its bars are not yet fitted to the cap's."""
    outline, section = (rounded_outline(plan.frame.inward(each.outline_m)) for each in (plan, column))
    sides_m, checks, cover_m = spans_m(outline), Checklist(plan.name), element_cover_m(concrete)
    nd_kn, case = max((max(load.n_kn, 0.0), load.case) for load in column.design_loads)
    _check_size(checks, section, sides_m, plan.height_m, (nd_kn, case), concrete)

    sides = zip(rectangles(section)[0][0, 2:].tolist(), sides_m, strict=True)
    splitting_kn, a_m, b_m = max((cap_rules.splitting_kn(nd_kn=nd_kn, side_m=a, pile_m=b), a, b) for a, b in sides)
    needed_cm2 = max(steel_for_cm2(splitting_kn), cap_rules.least_band_cm2(pile_m=max(sides_m), h_m=plan.height_m))
    lowest_m, highest_m = _END_HOOP_M - plan.height_m, -cover_m - _END_HOOP_M
    widest_m = link_spacing_m(bar_mm=_LEAST_BAR_MM, least_side_m=min(sides_m))
    cm2_m = needed_cm2 / 2 / max(highest_m - lowest_m, 0.1)
    choices = [spaced(cm2_m, max_spacing_m=widest_m, largest_mm=size) for size in _HOOPS_MM]
    hoops = next((each for each in choices if each.cm2_m >= cm2_m), choices[-1])
    levels_m = spread(lowest_m, highest_m, hoops.spacing_m).tolist()
    checks.add(
        "collar_splitting",
        (needed_cm2, 2 * len(levels_m) * bar_area_cm2(hoops.bar_mm)),
        "cm²",
        "NBR 6118:2023, 21.2.2; Langendonck",
        "max(T/fyd, As,min) ≤ As,ef; T = 0.28·Nd·(1 − min(a, b)/max(a, b)); As,min = 0.0015·0.85·bmax·h; "
        "As,ef = nr·π·φ²/4",
        case,
        nd_kn=nd_kn,
        a_m=a_m,
        b_m=b_m,
        t_kn=splitting_kn,
        fyd_mpa=FYD_MPA,
        bmax_m=max(sides_m),
        h_m=plan.height_m,
        legs=2 * len(levels_m),
        bar_mm=hoops.bar_mm,
    )

    bars, core_m = BarList(concrete.fck_mpa), inset(outline, cover_m)
    ring_cm2 = least_column_steel_cm2(area_m2=math.prod(sides_m) - Polygon(section).area, nd_kn=0.0)
    bar_mm, places_m = _verticals(np.ptp(core_m, axis=0), hoops.bar_mm, ring_cm2)
    lb_m = basic_anchorage_m(bar_mm=bar_mm, fck_mpa=concrete.fck_mpa)
    below_m = cover_m + bar_mm / 1000
    length_m = round_up(plan.height_m - below_m + lb_m, 0.05)
    bars.add("longitudinal", bar_mm, [(0, 0, 0), (0, 0, -length_m)], [Frame(x, y, -below_m) for x, y in places_m])
    bars.hoops("hoop", hoops.bar_mm, core_m, levels_m, hoops.spacing_m)
    room = (length_m + below_m - plan.height_m, cap.height_m - cover_m)
    values = bond_values(bar_mm=bar_mm, fck_mpa=concrete.fck_mpa, good_bond=True)
    values |= {"lb_m": lb_m, "h_m": cap.height_m, "c_m": cover_m}
    checks.add("collar_anchorage", room, "m", "NBR 6118:2023, 9.4.2.4", down_to_fck("l ≤ h − c; lb ≤ l"), "", **values)

    element = Collar(
        **{field.name: getattr(plan, field.name) for field in fields(CollarPlan)},
        fck_mpa=concrete.fck_mpa,
        cover_m=cover_m,
        bars=bars.bars(),
        quantities=collar_quantities(sides_m, plan.height_m, Polygon(cap.outline_m).area / len(cap.columns)),
    )
    warning = message("collar_added", plan.name, column=column.name, cap=cap.name, height_m=plan.height_m)
    return Verified(element, tuple(checks.checks), (warning,))


def _check_size(
    checks: Checklist, section_m: Outline, sides_m: XY, height_m: float, load: tuple[float, str], concrete: Concrete
) -> None:
    (nd_kn, case), (ax_m, ay_m), (bx_m, by_m) = load, spans_m(section_m), sides_m
    sizes = {"ax_m": ax_m, "ay_m": ay_m, "bx_m": bx_m, "by_m": by_m}
    area_m2, bearing_kn = Polygon(section_m).area, collar_bearing_kn(section_m, sides_m, concrete.fck_mpa)
    kappa = bearing_kn / (1000 * area_m2 * fcd_mpa(concrete.fck_mpa))
    spreads = f"κ = min(bx/ax, by/ay, {cap_rules.MOST_BEARING_GAIN})" if kappa > 1.001 else ""
    checks.add(
        "collar_bearing",
        (nd_kn, bearing_kn),
        "kN",
        "NBR 6118:2023, 21.2.1",
        down_to_fck("Nd ≤ Ap·fcd·κ", spreads),
        case,
        ap_m2=area_m2,
        kappa=kappa,
        fck_mpa=concrete.fck_mpa,
        **sizes,
    )
    gains_m = bx_m - ax_m, by_m - ay_m
    least_m, formula = max(sum(sides_m) / 2, *gains_m), "max((bx + by)/2, bx − ax, by − ay) ≤ h"
    checks.add("collar_height", (least_m, height_m), "m", "Machado 1985; NBR 6118:2023, 21.2.1", formula, "", **sizes)
    ledges_m = (least_ledge_m(concrete), min(gains_m) / 2)
    formula = f"c + {BEYOND_COVER_M} m ≤ min(bx − ax, by − ay)/2"
    checks.add("collar_ledge", ledges_m, "m", "project rule", formula, "", **sizes, c_m=element_cover_m(concrete))


def _verticals(core_m: Array, hoop_mm: float, steel_cm2: float) -> tuple[float, list[XY]]:
    """A bar in each bend of a hoop of this outside size, and more along its sides: the thinnest that give the area."""
    inside_m = np.array([round_down(side_m, 0.01) for side_m in core_m.tolist()]) / 2 - hoop_mm / 1000
    nx, ny = np.ceil((2 * inside_m / _WIDEST_GAP_M).round(3)).clip(1).astype(int).tolist()
    sizes = sizes_mm(_LEAST_BAR_MM, _LARGEST_BAR_MM)
    while not (enough := [size for size in sizes if 2 * (nx + ny) * bar_area_cm2(size) >= steel_cm2]):
        nx, ny = nx + 1, ny + 1
    half_m = inside_m - enough[0] / 2000
    in_bend_m = max(bend_radius_m(hoop_mm, stirrup=True) - (hoop_mm + enough[0]) / 2000, 0.0) * (1 - math.sqrt(0.5))
    grid = [(i, j) for i in range(nx + 1) for j in range(ny + 1) if i in (0, nx) or j in (0, ny)]
    corner = np.array([[i in (0, nx) and j in (0, ny)] for i, j in grid])
    points = (2 * np.array(grid) / [nx, ny] - 1) * (half_m - corner * in_bend_m)
    return enough[0], [(x, y) for x, y in points.tolist()]
