"""The checks of a stretch of a beam's stirrups, and of the struts between them."""

from bim_fundacoes.elements.beams.loaded import LoadedBeam
from bim_fundacoes.elements.beams.stirrups import Need, Stirrups
from bim_fundacoes.elements.working import Working, down_to_fck
from bim_fundacoes.methods.concrete.materials import FYD_MPA, FYK_MPA
from bim_fundacoes.model.check import Checklist


def check_stirrups(beam: LoadedBeam, stirrups: Stirrups, checks: Checklist) -> None:
    need, theta_deg, legs = stirrups.need, beam.settings.beams.theta_deg, stirrups.legs
    prefix, case, inclined = "head" if need.head else "beam", need.force.case, theta_deg is not None
    clause = f"NBR 6118:2023, {'17.4.2.3' if inclined else '17.4.2.2'}"
    td_knm = need.head.torsion.value if need.head else 0.0
    values = {"vd_kn": need.force.value, "b_m": need.b_m, "d_m": need.d_m, "theta_deg": theta_deg or 45}
    values["fck_mpa"] = beam.settings.concrete.fck_mpa
    if td_knm:
        values |= {"td_knm": td_knm, "ae_m2": need.torsion.core_m2, "he_m": need.torsion.wall_m}
    crushing = f"VRd2 = {'0.54·αv2·fcd·b·d·sin(θ)·cos(θ)' if inclined else '0.27·αv2·fcd·b·d'}"
    twisted = "Vd ≤ VRd2·(1 − Td/TRd2); TRd2 = 0.5·αv2·fcd·Ae·he·sin(2·θ)"
    checks.add(
        f"{prefix}_strut",
        (need.force.value, need.shear.vrd2_kn * (1 - td_knm / need.torsion.trd2_knm)),
        "kN",
        f"{clause} and 17.7.2.2" if td_knm else clause,
        down_to_fck(twisted if td_knm else "Vd ≤ VRd2", crushing),
        case,
        **values,
    )
    lines, more = _asked(need, inclined=inclined, twisted=bool(td_knm))
    checks.add(
        f"{prefix}_stirrups",
        (need.leg_cm2_m(legs) * legs, stirrups.each.cm2_m * legs),
        "cm²/m",
        f"{clause}, 17.4.1.1.1 and 9.5.2.4.1" if need.least_leg_cm2_m else f"{clause} and 17.4.1.1.1",
        down_to_fck("Asw,calc ≤ Asw,ef", lines, "Asw,ef = n·π·φt²/(4·s)"),
        case,
        n=legs,
        bar_mm=stirrups.each.bar_mm,
        s_m=stirrups.each.spacing_m,
        smax_m=need.max_spacing_m,
        **values | more,
    )
    light = need.force.value <= 0.2 * need.shear.vrd2_kn
    checks.add(
        "beam_stirrup_legs",
        (stirrups.leg_gap_m, need.shear.max_leg_gap_m),
        "m",
        "NBR 6118:2023, 18.3.3.2",
        "st ≤ min(d, 0.8 m); Vd ≤ 0.2·VRd2" if light else "st ≤ min(0.6·d, 0.35 m); 0.2·VRd2 < Vd",
        case,
        n=legs,
        d_m=need.d_m,
        vd_kn=need.force.value,
        vrd2_kn=need.shear.vrd2_kn,
    )


def _asked(need: Need, *, inclined: bool, twisted: bool) -> Working:
    """The steel of all legs, per metre. The struts are `inclined` in model II."""
    values = {"fywd_mpa": FYD_MPA, "fywk_mpa": FYK_MPA, "vc_kn": need.shear.vc_kn}
    total, tan = "max(Asw,V, Asw,min)", "·tan(θ)" if inclined else ""
    lines = [f"Asw,V = max(Vd − Vc, 0){tan}/(0.9·d·fywd)", "Asw,min = 0.2·b·fctm/fywk"]
    if need.hung_kn:
        total = "max(Asw,V, Asw,min, Asw,susp)"
        lines.append("Asw,susp = Fd/(ls·fywd)")
        values |= {"fd_kn": need.hung_kn, "ls_m": need.hung_over_m}
    if twisted:
        total += " + n·A90"
        lines.append(f"A90 = Td{tan}/(2·Ae·fywd)")
    if need.least_leg_cm2_m:
        total, values["ast_cm2_m"] = f"max({total}, n·Ast)", need.least_leg_cm2_m
    if inclined:
        lines.append("Vc = Vc0·min(1, max(0, (VRd2 − Vd)/(VRd2 − Vc0))); Vc0 = 0.6·fctd·b·d")
        values["vrd2_kn"] = need.shear.vrd2_kn
    else:
        lines.append("Vc = 0.6·fctd·b·d")
    return "; ".join([f"Asw,calc = {total}", *lines]), values
