"""A cap in one of Blévot's layouts: the checks of its struts, and its ties in the arrangement of the settings."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from bim_fundacoes.elements.caps.blevot_lines import STEEPEST, arm_lines, tie_lines
from bim_fundacoes.elements.caps.loaded import CENTRED_M, LoadedCap
from bim_fundacoes.elements.caps.tie_forces import Tie, pile_rows, row_ends
from bim_fundacoes.elements.working import down_to_fck
from bim_fundacoes.methods.concrete import blevot
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.check import Checklist, numbers
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import XY

_SOURCE = "Blévot & Frémy 1967; Machado 1985"
_DEPTHS = {"least": "r ≤ d", "middle": f"(r + r·tan({STEEPEST}))/2 ≤ d", "spacing": "max(r, l/√(2)) ≤ d"}
_SHARE_DIGITS = 0.005  # a project file gives 2/3 as 0.67
_USUAL = Caps()


@dataclass(frozen=True)
class BlevotTies:
    """`mesh_kn` is what the bottom mesh takes each way as main steel."""

    ties: list[Tie]
    mesh_kn: float
    warnings: list[Message]


def blevot_ties(cap: LoadedCap, layout: blevot.Layout, d_m: float, z_m: float, checks: Checklist) -> BlevotTies:
    """Struts steeper than 55° are taken at 55°, and the ties grow with the depth of the top node."""
    rules, (ax_m, ay_m), fck_mpa = cap.settings.caps, cap.blocks_m[0, 2:].tolist(), cap.settings.concrete.fck_mpa
    arm_m = math.hypot(*layout.arms_m(ax_m=ax_m, ay_m=ay_m, side=rules.column_side))
    most_m = blevot.depth_range_m(arm_m)[1]
    totals_kn = layout.piles * cap.reactions_kn.max(axis=1)
    columns_kn = totals_kn - cap.weight_kn
    nd_kn, case, used_m = float(totals_kn.max()), cap.cases[int(totals_kn.argmax())], min(d_m, most_m)
    struts = blevot.struts(
        layout,
        nd_kn=nd_kn,
        column_kn=float(columns_kn.max()),
        column_m2=ax_m * ay_m,
        arms_m=layout.arms_m(ax_m=ax_m, ay_m=ay_m, side=rules.column_side),
        pile_m=cap.head.bearing_m,
        d_m=used_m,
        fck_mpa=fck_mpa,
        rules=rules,
    )
    arms, (rx_m, ry_m) = arm_lines(layout.name, rules.column_side), struts.arms_m
    plan = {"r_m": arm_m, "rx_m": rx_m, "ry_m": ry_m, "ax_m": ax_m, "ay_m": ay_m, "l_m": layout.spacing_m}
    plan |= {"re_m": layout.radius_m} if layout.ring else {"lx_m": layout.lx_m, "ly_m": layout.ly_m}
    sides = (blevot.least_depth_m(layout, arm_m, rules.depth_rule), d_m)
    formula = "; ".join((_DEPTHS[rules.depth_rule], f"θ = min(atan(d/r), {STEEPEST})", *arms))
    checks.add("cap_strut_angle", sides, "m", _SOURCE, formula, "", theta_deg=struts.angle_deg, **plan, d_m=d_m)
    slope = ("θ = atan(d/r)", *arms)
    both = plan | {"theta_deg": struts.angle_deg, "d_m": used_m, "n": layout.piles}
    both |= {"kr": rules.sustained_load_factor, "fck_mpa": fck_mpa}
    checks.add(
        "cap_column_strut",
        (struts.column_mpa, struts.column_limit_mpa),
        "MPa",
        _SOURCE,
        down_to_fck("Nd/(ax·ay·sin²(θ)) ≤ Kc·kR·fcd; Nd = n·Rd − Wd", *slope),
        cap.cases[int(columns_kn.argmax())],
        nd_kn=columns_kn.max(),
        rd_kn=cap.reactions_kn[columns_kn.argmax()].max(),
        wd_kn=cap.weight_kn[columns_kn.argmax()],
        kc=struts.kc,
        **both,
    )
    limit = "0.85·fcd" if rules.pile_strut_limit == "0.85fcd" else "Kp·kR·fcd"
    checks.add(
        "cap_pile_strut",
        (struts.pile_mpa, struts.pile_limit_mpa),
        "MPa",
        _SOURCE,
        down_to_fck(f"Rd/(Ae·sin²(θ)) ≤ {limit}; Ae = π·D²/4", *slope),
        case,
        rd_kn=nd_kn / layout.piles,
        pile_m=cap.head.bearing_m,
        kp=struts.kp,
        **both,
    )
    arrangement, alpha = layout.arranged(rules.ties, rules.side_share)
    bands = blevot.bands(layout, struts, arrangement, alpha)
    factor = max(1.0, used_m / z_m / (rules.two_pile_factor if layout.name == "2" else 1.0))
    given = numbers(rd_kn=nd_kn / layout.piles, strut_d_m=used_m, thrust_kn=struts.thrust_kn, alpha=alpha, **plan)
    given += numbers(node_factor=factor, z_m=z_m)
    node = "kz = max(db/(k2·z), 1)" if layout.name == "2" else "kz = max(db/z, 1)"
    ties = []
    for ends, force_kn, axis in _lines(cap, layout, bands):
        lines = (*tie_lines(layout, arrangement, axis), node, f"db = min(d, r·tan({STEEPEST}))", *arms)
        values = given + numbers(blevot_kn=force_kn)
        ties.append(Tie(*ends, force_kn * factor, case, axis is None, values=values, terms="kz·Tb", lines=lines))
    warnings = [message("cap_steep_struts", cap.name)] if d_m > most_m + 0.05 else []
    if arrangement == "sides+mesh":
        warnings.append(message("cap_mesh_ties", cap.name, alpha=alpha))
    if arrangement != "sides" and rules.side_share and abs(rules.side_share - alpha) > _SHARE_DIGITS:
        warnings.append(message("cap_side_share", layout=layout.name, asked=rules.side_share, alpha=alpha))
    return BlevotTies(ties, factor * bands.mesh_kn, [*warnings, *_less_safe(cap, layout, struts)])


def _lines(
    cap: LoadedCap, layout: blevot.Layout, bands: blevot.Bands
) -> Iterator[tuple[tuple[XY, XY], float, int | None]]:
    """The ends and the force of each band, and its axis, or None if radial. Opposite piles share one radial band."""
    outer = sorted((p for p in cap.piles if math.hypot(*p) > CENTRED_M), key=lambda p: math.atan2(p[1], p[0]))
    if layout.ring:
        yield from ((ends, bands.side_x_kn, 0) for ends in zip(outer, outer[1:] + outer[:1], strict=True))
    else:
        for axis, force_kn in enumerate((bands.side_x_kn, bands.side_y_kn)):
            yield from ((row_ends(cap, row, axis), force_kn, axis) for row in pile_rows(cap.piles_m, axis))
    if bands.radial_kn:
        far = [(0.0, 0.0)] * len(outer) if len(outer) % 2 else outer[len(outer) // 2 :]
        yield from ((ends, bands.radial_kn, None) for ends in zip(outer, far, strict=False))


def _less_safe(cap: LoadedCap, layout: blevot.Layout, struts: blevot.Struts) -> Iterator[Message]:
    """The published variants that ask less of this cap than the defaults would."""
    rules, (ax_m, ay_m) = cap.settings.caps, cap.blocks_m[0, 2:].tolist()
    if rules.sustained_load_factor > _USUAL.sustained_load_factor:
        yield message("cap_variant_kr", value=rules.sustained_load_factor, usual=_USUAL.sustained_load_factor)
    if struts.kp > layout.pile_factor:
        yield message("cap_variant_pile_limit", value=struts.kp, usual=layout.pile_factor, layout=layout.name)
    if any(ours < usual - 1e-3 for ours, usual in zip(struts.arms_m, layout.arms_m(ax_m=ax_m, ay_m=ay_m), strict=True)):
        yield message("cap_variant_square")
