"""The checks of a beam's main bars: their area, their anchorage and laps, and their cracks."""

from bim_fundacoes.elements.beams.chords import Chord
from bim_fundacoes.elements.beams.demand import corbel_cm2
from bim_fundacoes.elements.beams.ends import bend_m
from bim_fundacoes.elements.beams.laps import Laps
from bim_fundacoes.elements.beams.loaded import Force, LoadedBeam, LoadedHead
from bim_fundacoes.elements.working import BARS, Working, bond_values, down_to_fck
from bim_fundacoes.methods.concrete import beam_section
from bim_fundacoes.methods.concrete.detailing import bend_radius_m, required_anchorage_m
from bim_fundacoes.methods.concrete.materials import ES_MPA, FYD_MPA, min_steel_ratio
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.check import Checklist

_LIMIT = "Md,lim = 0.68·ξ·(1 − 0.4·ξ)·b·d²·fcd"
_CORBEL = "(0.1 + e/d)·Pd/fyd"


def _section(beam: LoadedBeam, chord: Chord) -> dict[str, float]:
    fck_mpa = beam.settings.concrete.fck_mpa
    return {"b_m": beam.width_m, "d_m": chord.demand.d_m, "fck_mpa": fck_mpa, "fyd_mpa": FYD_MPA}


def _bars(chord: Chord) -> dict[str, float]:
    return {"n": chord.bars.count, "bar_mm": chord.bars.bar_mm}


def _past_limit(chord: Chord) -> dict[str, float]:
    return {"xi": beam_section.DUCTILITY_LIMIT, "d2_m": chord.demand.d2_m or 0.0}


def check_ductility(beam: LoadedBeam, top: Chord, bottom: Chord, checks: Checklist) -> None:
    """For the chord whose neutral axis is deeper."""
    chord, force = max((top, beam.hogging), (bottom, beam.sagging), key=lambda each: each[0].demand.bending.x_over_d)
    clause = "NBR 6118:2023, 14.6.4.3"
    if not chord.demand.opposite_cm2:
        section = {"b_m": beam.width_m, "d_m": chord.demand.d_m, "fck_mpa": beam.settings.concrete.fck_mpa}
        sides, formula = (force.value, beam_section.limit_moment_knm(**section)), down_to_fck("Md ≤ Md,lim", _LIMIT)
        section["xi"] = beam_section.DUCTILITY_LIMIT
        checks.add("beam_ductility", sides, "kN·m", clause, formula, force.case, **section)
    for pulled, pressed, force in ((top, bottom, beam.hogging), (bottom, top, beam.sagging)):
        if asked_cm2 := pulled.demand.opposite_cm2:
            checks.add(
                "beam_compression_steel",
                (asked_cm2, pressed.bars.area_cm2),
                "cm²",
                f"{clause} and 17.2.2",
                down_to_fck(
                    "As' ≤ As,ef; As' = (Md − Md,lim)/(σs'·(d − d')); σs' = min(fyd, 0.0035·Es·(1 − d'/(ξ·d)))",
                    _LIMIT,
                    BARS,
                ),
                force.case,
                md_knm=force.value,
                es_mpa=ES_MPA,
                **_section(beam, pulled) | _past_limit(pulled) | _bars(pressed),
            )


def check_chord(beam: LoadedBeam, chord: Chord, checks: Checklist, *, top: bool) -> None:
    code, force = ("beam_top", beam.hogging) if top else ("beam_bottom", beam.sagging)
    bars, asked = chord.bars, chord.demand
    formula, values = _steel_working(beam, chord, force, top=top)
    clause = "NBR 6118:2023, 17.2.2, 17.3.5.2.1 and 18.3.2.4"
    checks.add(f"{code}_steel", (asked.as_cm2, bars.area_cm2), "cm²", clause, formula, force.case, **values)
    checks.add(
        f"{code}_anchorage",
        (chord.anchorage_m, chord.ends.room_m),
        "m",
        "NBR 6118:2023, 9.4.2.5",
        _anchorage("As,calc", "lb,disp") if beam.heads else down_to_fck("lb ≤ lb,disp"),
        force.case,
        as_calc_cm2=asked.as_cm2,
        as_ef_cm2=bars.area_cm2,
        **bond_values(bar_mm=bars.bar_mm, fck_mpa=beam.settings.concrete.fck_mpa, good_bond=not top),
    )
    _check_cracks(beam, f"{code}_cracks", chord, checks)


def _anchorage(steel: str, room: str) -> str:
    return down_to_fck(f"lb,nec ≤ {room}; lb,nec = max(lb·{steel}/As,ef, 0.3·lb, 10·φ, 0.1 m)")


def _steel_working(beam: LoadedBeam, chord: Chord, force: Force, *, top: bool) -> Working:
    """Of the demands on a chord, those that apply to it."""
    asked, pull_kn = chord.demand, beam.axial.value
    values = _section(beam, chord) | _bars(chord) | {"md_knm": force.value, "nd_kn": pull_kn, "h_m": beam.height_m}
    values["rho_min"] = min_steel_ratio(beam.settings.concrete.fck_mpa)
    half, whole = (" + Nd/(2·fyd)", " + Nd/fyd") if pull_kn else ("", "")
    if asked.opposite_cm2:
        bending = f"As,M = Md,lim/(fyd·d·(1 − 0.4·ξ)) + (Md − Md,lim)/(fyd·(d − d')){half}; {_LIMIT}"
        values |= _past_limit(chord)
    else:
        root = "" if asked.bending.x_over_d > 1.25 - 1e-9 else "·(1 − √(1 − Md/(0.425·b·d²·fcd)))"
        bending = f"As,M = Md/(fyd·(d − 0.4·x)){half}; x = 1.25·d{root}"
    terms = {"As,M": bending, "As,min": "As,min = ρmin·b·h"}
    if asked.corbel_cm2:
        loads = ((head, head.shear if top else head.pull) for head in beam.heads)
        head, load = max(loads, key=lambda each: corbel_cm2(each[0], each[1], asked.d_m))
        terms["As,cons"] = f"As,cons = {_CORBEL}{whole}"
        values |= {"e_m": head.overhang_m, "pd_kn": load.value}
    if asked.support_cm2:
        terms["As,apoio"] = f"As,apoio = Vd·al/(d·fyd){whole}"
        values |= {"vd_kn": beam.shear.value, "al_m": asked.shift_m}
    if asked.compression_cm2:
        terms["As'"], values["as_prime_cm2"] = "", asked.compression_cm2
    return down_to_fck(f"As,calc ≤ As,ef; As,calc = max({', '.join(terms)})", *terms.values(), BARS), values


def _check_cracks(beam: LoadedBeam, code: str, chord: Chord, checks: Checklist) -> None:
    crack, pull_kn = chord.demand.crack, beam.axial.value / GAMMA_F
    checks.add(
        code,
        (crack.width_mm, crack.limit_mm),
        "mm",
        "NBR 6118:2023, 17.3.3.2 and table 13.4",
        down_to_fck(
            "wk ≤ wk,lim; wk = φ·σs/(12.5·2.25·Es)·min(3·σs/fctm, 4/ρr + 45)",
            f"σs = M/(As,ef·(d − xII/3)){' + N/(2·As,ef)' if pull_kn else ''}",
            "xII = d·(√((αe·ρ)² + 2·αe·ρ) − αe·ρ); ρ = As,ef/(b·d); ρr = As,ef/Acr",
            BARS,
        ),
        crack.moment.case,
        m_knm=crack.moment.value,
        pull_kn=pull_kn,
        sigma_mpa=crack.stress_mpa,
        rho_r=crack.ratio,
        acr_cm2=1e4 * crack.envelope_m2,
        alpha_e=beam_section.MODULAR_RATIO,
        es_mpa=ES_MPA,
        **_section(beam, chord) | _bars(chord),
    )


def check_laps(beam: LoadedBeam, laps: Laps, checks: Checklist, *, top: bool) -> None:
    """They lie in the span, among its stirrups."""
    first_m, last_m = laps.zones_m[0][0] - beam.faces_m[0], beam.faces_m[1] - laps.zones_m[-1][1]
    values = {"a1_m": first_m, "a2_m": last_m, "l0t_m": laps.length_m, "share_pct": 100 / len(laps.middles_m)}
    values |= bond_values(bar_mm=laps.bar_mm, fck_mpa=beam.settings.concrete.fck_mpa, good_bond=not top)
    sides, formula = (0.0, min(first_m, last_m)), down_to_fck("0 ≤ min(a1, a2); 2·lb ≤ l0t")
    checks.add("beam_laps", sides, "m", "NBR 6118:2023, 9.5.2", formula, "", **values)


def check_bend(top: Chord, checks: Checklist) -> None:
    bar_mm = top.bars.bar_mm
    values = {"r_m": bend_radius_m(bar_mm), "bar_mm": bar_mm, "layers": len(top.bars.lanes)}
    checks.add("head_bend", (bend_m(bar_mm), top.under_m), "m", "project rule", "r + φ/2 ≤ lp", "", **values)


def check_tie(beam: LoadedBeam, head: LoadedHead, top: Chord, checks: Checklist) -> None:
    tie, passing_cm2 = top.demand.ties[head.sign], top.passing_cm2(head.sign)
    share, arm = "As,M·Mf/Md", "e" if tie.corbel_cm2 else "min(xf + al, e)"
    moment = f"Mf = min(M0 + Pd·{arm}, Md)"
    if tie.md_knm <= 0:
        share, moment = "0", ""
    needed = f"max({share}, {_CORBEL}{' + Nd/fyd' * bool(beam.axial.value)})" if tie.corbel_cm2 else share
    checks.add(
        "head_tie",
        (tie.as_cm2, passing_cm2),
        "cm²",
        "NBR 6118:2023, 18.3.2.3.1",
        down_to_fck(f"As,calc ≤ As,ef; As,calc = {needed}", moment, BARS),
        head.shear.case,
        as_m_cm2=top.demand.bending.tension_cm2,
        md_knm=beam.hogging.value,
        m0_knm=head.tip_knm,
        pd_kn=head.shear.value,
        nd_kn=beam.axial.value,
        xf_m=tie.face_m,
        al_m=tie.shift_m,
        e_m=head.overhang_m,
        d_m=top.demand.d_m,
        fyd_mpa=FYD_MPA,
        n=passing_cm2 / bar_area_cm2(top.bars.bar_mm),
        bar_mm=top.bars.bar_mm,
    )


def check_pressed_bars(beam: LoadedBeam, head: LoadedHead, top: Chord, bottom: Chord, checks: Checklist) -> None:
    """Compression steel works hardest over the support, and its hooks do not count."""
    bars, asked_cm2, fck_mpa = bottom.bars, top.demand.opposite_cm2, beam.settings.concrete.fck_mpa
    ends_m = bottom.ends.xs_m[:, 0] if head.sign > 0 else beam.length_m - bottom.ends.xs_m[:, 1]
    needed_m = required_anchorage_m(bar_mm=bars.bar_mm, fck_mpa=fck_mpa, as_ratio=asked_cm2 / bars.area_cm2)
    checks.add(
        "beam_bottom_anchorage",
        (needed_m, head.overhang_m - float(ends_m.max())),
        "m",
        "NBR 6118:2023, 9.4.2.1 and 9.4.2.5",
        _anchorage("As'", "lb,reto"),
        beam.hogging.case,
        as_prime_cm2=asked_cm2,
        as_ef_cm2=bars.area_cm2,
        **bond_values(bar_mm=bars.bar_mm, fck_mpa=fck_mpa, good_bond=True),
    )
