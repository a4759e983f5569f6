"""What is asked of a chord at its real depth: steel for bending, axial force and corbels, and narrow cracks."""

from dataclasses import dataclass

from bim_fundacoes.elements.beams.layers import Stack
from bim_fundacoes.elements.beams.loaded import Force, Gauge, LoadedBeam, LoadedHead
from bim_fundacoes.methods.concrete import beam_section
from bim_fundacoes.methods.concrete.materials import steel_for_cm2
from bim_fundacoes.methods.loads.factors import GAMMA_F

_ENVELOPE_DIAMETERS = 7.5  # NBR 6118:2023, 17.3.3.2


@dataclass(frozen=True)
class Crack:
    """In the frequent combination. `ratio` is ρr, of the concrete `envelope_m2` round the bars."""

    width_mm: float
    limit_mm: float
    moment: Force
    stress_mpa: float
    ratio: float
    envelope_m2: float


@dataclass(frozen=True)
class HeadTie:
    """The top steel that must pass under a head's columns: that of their inner face, once the diagram is shifted.

    A corbel's tie has one force from end to end, so all of it must: that is `corbel_cm2`, which is otherwise 0.
    """

    as_cm2: float
    md_knm: float
    face_m: float
    shift_m: float
    corbel_cm2: float


@dataclass(frozen=True, kw_only=True)
class Demand:
    """`as_cm2` is the largest that is asked. `opposite_cm2` is the compression steel asked of the other chord."""

    as_cm2: float
    d_m: float
    d2_m: float | None
    bending: beam_section.Bending
    corbel_cm2: float
    support_cm2: float
    shift_m: float
    compression_cm2: float
    crack: Crack
    ties: dict[int, HeadTie]

    @property
    def opposite_cm2(self) -> float:
        return self.bending.compression_cm2

    def used(self, bars: Stack) -> float:
        """Over 1 if these bars are too few."""
        return max(self.as_cm2 / bars.area_cm2, self.crack.width_mm / self.crack.limit_mm)


def corbel_cm2(head: LoadedHead, force: Force, d_m: float) -> float:
    """0 unless the overhang is within d."""
    if head.overhang_m > d_m:
        return 0.0
    return beam_section.corbel_steel_cm2(pd_kn=force.value, overhang_m=head.overhang_m, d_m=d_m)


def demand(beam: LoadedBeam, gauge: Gauge, bars: Stack, *, top: bool, least_cm2: float) -> Demand:
    """`least_cm2` is compression steel for the other chord's moment."""
    b_m, h_m, fck_mpa = beam.width_m, beam.height_m, beam.settings.concrete.fck_mpa
    d_m, pull_kn = max(h_m - bars.centroid_m, h_m / 4), beam.axial.value
    d2_m = gauge.d2_m if beam.settings.beams.compression_steel else None

    def bending(force: Force, depth_m: float) -> beam_section.Bending:
        return beam_section.bending(
            md_knm=force.value, b_m=b_m, d_m=depth_m, fck_mpa=fck_mpa, d2_m=d2_m, pull_kn=pull_kn
        )

    own = bending(beam.hogging if top else beam.sagging, d_m)
    if top and d2_m:
        least_cm2 = bending(beam.sagging, max(h_m - d2_m, h_m / 4)).compression_cm2
    corbels = [corbel_cm2(head, head.shear if top else head.pull, d_m) for head in beam.heads]
    corbel = max(corbels) + steel_for_cm2(pull_kn) if any(corbels) else 0.0
    shift_m = beam.shear_of(beam.shear.value, b_m, d_m).shift_m
    support = steel_for_cm2(shift_m / d_m * beam.shear.value + pull_kn) if top or not beam.heads else 0.0
    least = beam_section.min_bending_steel_cm2(b_m=b_m, h_m=h_m, fck_mpa=fck_mpa)
    as_cm2 = max(own.tension_cm2, least, corbel, support, least_cm2)
    return Demand(
        as_cm2=as_cm2,
        d_m=d_m,
        d2_m=d2_m,
        bending=own,
        corbel_cm2=corbel,
        support_cm2=support,
        shift_m=shift_m,
        compression_cm2=least_cm2,
        crack=_crack(beam, bars, d_m, top=top),
        ties={head.sign: _head_tie(beam, head, d_m, own) for head in beam.heads if top},
    )


def _head_tie(beam: LoadedBeam, head: LoadedHead, d_m: float, own: beam_section.Bending) -> HeadTie:
    shift_m = beam.shear_of(head.shear.value, head.width_m, d_m).shift_m
    face_m = head.face_m if head.sign > 0 else beam.length_m - head.face_m
    least_cm2 = corbel_cm2(head, head.shear, d_m)
    least_cm2 += steel_for_cm2(beam.axial.value) if least_cm2 else 0.0
    arm_m = head.overhang_m if least_cm2 else min(face_m + shift_m, head.overhang_m)
    md_knm = min(head.tip_knm + head.shear.value * arm_m, beam.hogging.value)
    as_cm2 = max(own.tension_cm2 * max(md_knm, 0.0) / max(beam.hogging.value, 1e-6), least_cm2)
    return HeadTie(as_cm2, md_knm, face_m, shift_m, as_cm2 if least_cm2 else 0.0)


def _crack(beam: LoadedBeam, bars: Stack, d_m: float, *, top: bool) -> Crack:
    """With no frequent moment given, the design one without its factor stands for it: that is never less."""
    design, concrete = beam.hogging if top else beam.sagging, beam.settings.concrete
    moment = Force(design.value / GAMMA_F, design.unfactored_case)
    if beam.frequent and beam.frequent[not top].value < moment.value:
        moment = beam.frequent[not top]
    stress_mpa = beam_section.cracked_stress_mpa(
        m_knm=moment.value, b_m=beam.width_m, d_m=d_m, as_cm2=bars.area_cm2, pull_kn=beam.axial.value / GAMMA_F
    )
    reach_m = _ENVELOPE_DIAMETERS * bars.bar_mm / 1000
    across_m = min(beam.width_m, 2 * reach_m * len(bars.lanes[0]))
    envelope_m2 = across_m * min(bars.inner_m - bars.bar_mm / 2000 + reach_m, beam.height_m)
    ratio = bars.area_cm2 / 1e4 / envelope_m2
    width_mm = beam_section.crack_width_mm(
        bar_mm=bars.bar_mm, stress_mpa=stress_mpa, ratio=ratio, fck_mpa=concrete.fck_mpa
    )
    return Crack(width_mm, beam_section.CRACK_LIMIT_MM[concrete.exposure], moment, stress_mpa, ratio, envelope_m2)
