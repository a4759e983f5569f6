"""A ring of bars and its hoops against the forces along a shaft."""

from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.member.cage import CageSection, hoop_spacing_m
from bim_fundacoes.elements.member.forces import NO_FORCE, ShaftForces, Stretch
from bim_fundacoes.elements.member.material import CastShaft
from bim_fundacoes.elements.working import down_to_fck
from bim_fundacoes.methods.concrete.detailing import BAR_SIZES_MM
from bim_fundacoes.methods.concrete.materials import FYD_MPA
from bim_fundacoes.methods.concrete.pile_bending import resisting_moment_knm
from bim_fundacoes.methods.concrete.pile_section import PileSection
from bim_fundacoes.methods.concrete.pile_shear import RoundShear, aci_shear_stress_mpa
from bim_fundacoes.methods.concrete.pile_tension import SACRIFICED_MM
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import Array, round_down

_THICKEST_HOOP_MM = 16.0
_USUAL_SPACING_M = 0.10  # rather than closer hoops, thicker ones (project rule)
_CLOSEST_HOOPS_M = 0.06  # concrete must pass between them (project rule)

_FOR_CHARTS = "Md ≤ MRd; ν = Nd/(Ac·fcd); μ = MRd/(Ac·D·fcd); ω = As·fyd/(Ac·fcd); Ac = π·D²/4; fcd = fck/γc"


def ring_moment_knm(shaft: CastShaft, section: PileSection, ring: CageSection, nd_kn: Array) -> Array:
    """MRd. Under a pull the bars count as they do in the tension check."""

    def resisted(steel_cm2: float) -> Array:
        return resisting_moment_knm(
            section, ring_radius_m=ring.bar_radius_m, count=ring.count, steel_cm2=steel_cm2, nd_kn=nd_kn
        )

    counted = shaft.pulled(ring.bar_mm).counted
    whole_knm = resisted(ring.steel_cm2)
    return whole_knm if counted == 1 else np.where(nd_kn < 0, resisted(counted * ring.steel_cm2), whole_knm)


def yield_moment_knm(shaft: CastShaft, ring: CageSection, forces: ShaftForces) -> float:
    """MRd at the least favourable axial force on the head."""
    return float(ring_moment_knm(shaft, forces.stretches[0].section, ring, forces.head_kn).min())


def _use(demand: Array, capacity: Array) -> Array:
    return np.where(demand <= NO_FORCE, 0.0, demand / np.maximum(capacity, 1e-9))


def _worst(stretches: tuple[Stretch, ...], uses: list[Array]) -> tuple[int, tuple[int, ...]]:
    """The stretch, and the bound, combination and depth in it."""
    k = int(np.argmax([use.max() for use in uses]))
    return k, tuple(int(each) for each in np.unravel_index(uses[k].argmax(), stretches[k].nd_kn.shape))


def bending_check(shaft: CastShaft, ring: CageSection, forces: ShaftForces) -> Check:
    """At the worst depth and combination, with the least and with the largest axial force."""
    resisted = [ring_moment_knm(shaft, each.section, ring, each.nd_kn) for each in forces.stretches]
    k, at = _worst(forces.stretches, [_use(a.md_knm, b) for a, b in zip(forces.stretches, resisted, strict=True)])
    stretch = forces.stretches[k]
    thinned = stretch.nd_kn[at] < 0 and shaft.pulled(ring.bar_mm).counted != 1
    return Check(
        code="pile_bending",
        element="",
        demand=float(stretch.md_knm[at]),
        capacity=float(resisted[k][at]),
        unit="kN·m",
        clause="NBR 6118:2023, 17.2.2",
        formula=f"{_FOR_CHARTS}; As = n·π·{f'(φ − {SACRIFICED_MM:g} mm)' if thinned else 'φ'}²/4",
        combination=forces.cases[at[1]],
        values=numbers(
            depth_m=stretch.depths_m[at[2]],
            nd_kn=stretch.nd_kn[at],
            diameter_m=stretch.section.diameter_m,
            fck_mpa=stretch.section.concrete.fck_mpa,
            gamma_c=stretch.section.concrete.gamma_c,
            n=ring.count,
            bar_mm=ring.bar_mm,
            rs_m=ring.bar_radius_m,
            fyd_mpa=FYD_MPA,
        ),
    )


def _hoops_cm2_m(stretch: Stretch, ring: CageSection) -> Array:
    web = RoundShear(stretch.section, ring.bar_radius_m)
    return web.hoops_cm2_m(vd_kn=stretch.vd_kn, nd_kn=stretch.nd_kn, md_knm=stretch.md_knm)


def hooped(shaft: CastShaft, ring: CageSection, forces: ShaftForces) -> tuple[CageSection, float, float]:
    """The ring with the hoops that it needs, their spacing, and the depth to which ties alone would not do."""
    if not (forces.bent or forces.sheared or forces.pull_kn):
        return ring, hoop_spacing_m(ring), 0.0
    thicker = (replace(ring, hoop_mm=size) for size in BAR_SIZES_MM if ring.hoop_mm < size <= _THICKEST_HOOP_MM)
    best = (ring, *_spacing_and_depth_m(ring, forces))
    for other in thicker:
        if best[1] >= _USUAL_SPACING_M or not other.fits(shaft.aggregate_mm):
            break
        spacing_m, depth_m = _spacing_and_depth_m(other, forces)
        if spacing_m > best[1]:
            best = other, spacing_m, depth_m
    return best[0], max(_CLOSEST_HOOPS_M, best[1]), best[2]


def _spacing_and_depth_m(ring: CageSection, forces: ShaftForces) -> tuple[float, float]:
    spacings_m, depths_m = [hoop_spacing_m(ring)], []
    for stretch in forces.stretches:
        needed_cm2_m = _hoops_cm2_m(stretch, ring)
        depths_m.append(stretch.last_m(needed_cm2_m > 0))
        spacings_m.append(
            RoundShear(stretch.section, ring.bar_radius_m).spacing_m(
                hoops_cm2_m=float(needed_cm2_m.max()),
                vd_kn=float(stretch.vd_kn.max()),
                hoop_mm=ring.hoop_mm,
                bar_mm=ring.bar_mm,
            )
        )
    return round_down(min(spacings_m), 0.01), max(depths_m)


def _shear_formula(*, pulled: bool, stirrups: bool) -> str:
    lines = ["Vd ≤ min(VRd2, Vc + Vsw)", "VRd2 = 0.27·αv2·fck/γc·D·d"]
    lines += ["Vc = 0 kN", "Nd < 0"] if pulled else ["Vc = 0.6·fctd·D·d", "fctd = 0.7·fctm/γc"]
    lines += ["Vsw = π/4·asw·0.9·d·fywd", "asw = 2·π·φt²/(4·s)"] if stirrups else ["Vsw = 0 kN"]
    return down_to_fck(*lines, "d = D/2 + 2·rs/π")


def shear_check(ring: CageSection, spacing_m: float, forces: ShaftForces) -> Check:
    """Hoops count only if they have the least area and the spacing of stirrups. A section that needs such has to."""
    provided_cm2_m = 2 * bar_area_cm2(ring.hoop_mm) / spacing_m
    webs = [RoundShear(each.section, ring.bar_radius_m) for each in forces.stretches]
    resisted: list[Array] = []
    hoops_kn: list[float] = []
    for web, stretch in zip(webs, forces.stretches, strict=True):
        widest_m = web.spacing_m(
            hoops_cm2_m=web.least_cm2_m, vd_kn=float(stretch.vd_kn.max()), hoop_mm=ring.hoop_mm, bar_mm=ring.bar_mm
        )
        stirrups = round(spacing_m - widest_m, 5) <= 0
        hoops_kn.append(web.vsw_kn(provided_cm2_m) if stirrups else 0.0)
        both_kn = (web.vc_kn(stretch.nd_kn) + hoops_kn[-1]).clip(max=web.vrd2_kn)
        resisted.append(both_kn if stirrups else np.where(_hoops_cm2_m(stretch, ring) > 0, 0.0, both_kn))
    k, at = _worst(forces.stretches, [_use(a.vd_kn, b) for a, b in zip(forces.stretches, resisted, strict=True)])
    web, stretch = webs[k], forces.stretches[k]
    return Check(
        code="pile_shear",
        element="",
        demand=float(stretch.vd_kn[at]),
        capacity=float(resisted[k][at]),
        unit="kN",
        clause="NBR 6118:2023, 17.4.2.2",
        formula=_shear_formula(pulled=stretch.nd_kn[at] < 0, stirrups=bool(hoops_kn[k]))
        if resisted[k][at]
        else "Vd ≤ VRd",
        combination=forces.cases[at[1]],
        values=numbers(
            depth_m=stretch.depths_m[at[2]],
            nd_kn=stretch.nd_kn[at],
            diameter_m=stretch.section.diameter_m,
            fck_mpa=stretch.section.concrete.fck_mpa,
            gamma_c=stretch.section.concrete.gamma_c,
            fywd_mpa=FYD_MPA,
            rs_m=ring.bar_radius_m,
            hoop_mm=ring.hoop_mm,
            s_m=spacing_m,
            d_m=web.d_m,
            vrd2_kn=web.vrd2_kn,
            vc_kn=float(web.vc_kn(stretch.nd_kn[at])),
            vsw_kn=hoops_kn[k],
            asw_cm2_m=provided_cm2_m,
            tau_d_mpa=stretch.section.stress_mpa(stretch.vd_kn[at]),
            tau_aci_mpa=aci_shear_stress_mpa(stretch.section.concrete.fck_mpa),
        ),
        reason=None if resisted[k][at] else message("pile_hoops_too_close", spacing_m=_CLOSEST_HOOPS_M),
    )
