"""Sizes that no bars could save. Ruling them out costs far less than laying out a cage."""

from bim_fundacoes.elements.beams.checks import bearing_kn, neck_kn, node_area_m2
from bim_fundacoes.elements.beams.chords import MOST_LAYERS
from bim_fundacoes.elements.beams.layers import free_depth_m
from bim_fundacoes.elements.beams.loaded import LoadedBeam, LoadedHead
from bim_fundacoes.elements.starters import starter_depth_m
from bim_fundacoes.methods.concrete import beam_section
from bim_fundacoes.methods.concrete.materials import element_cover_m, steel_for_cm2
from bim_fundacoes.methods.concrete.strut_tie import node_limits_mpa
from bim_fundacoes.model.bar import bar_area_cm2

_STIRRUPS_M, _BARS_M = (0.0063, 0.0125), (0.01, 0.025)  # the thinnest and the thickest
_ROUNDING = 1.001  # checks compare rounded numbers


def hopeless(beam: LoadedBeam) -> bool:
    """True only if a check would fail wherever the bars lay, and whatever their size."""
    concrete, cover_m = beam.settings.concrete, element_cover_m(beam.settings.concrete)
    least_m, most_m = _top_centroids_m(beam)
    d_m, bottom_d_m = beam.height_m - least_m, beam.height_m - cover_m - _STIRRUPS_M[0] - _BARS_M[0] / 2
    if d_m <= 0 or (beam.heads and bottom_d_m < starter_depth_m(concrete)):
        return True
    return (
        _overbent(beam, beam.hogging.value, d_m)
        or _overbent(beam, beam.sagging.value, bottom_d_m)
        or beam.shear.value > _ROUNDING * beam.shear_of(beam.shear.value, beam.width_m, d_m).vrd2_kn
        or any(head.reaction.value > _ROUNDING * neck_kn(beam) for head in beam.heads)
        or any(_crushed(beam, head, d_m, most_m) for head in beam.heads)
    )


def overloaded_seat(beam: LoadedBeam) -> bool:
    """Whether a column crushes the concrete under its own section, which no size of the beam mends."""
    seats = (each for head in beam.heads for each in zip(head.seats, head.seat_kn, strict=True))
    return any(nd_kn > _ROUNDING * bearing_kn(beam, seat) for seat, nd_kn in seats)


def _top_centroids_m(beam: LoadedBeam) -> tuple[float, float]:
    """The least depth of the top bars' centroid; and the most, of lapped bars whose layers spread all they may."""
    cover_m = element_cover_m(beam.settings.concrete)
    least_m = free_depth_m(cover_m + _STIRRUPS_M[0], _BARS_M[0], beam.taken_m) + _BARS_M[0] / 2
    first_m = free_depth_m(cover_m + _STIRRUPS_M[1], 2 * _BARS_M[1], beam.taken_m)
    return least_m, first_m + 1.5 * _BARS_M[1] + 0.1 * beam.height_m + 0.001


def _overbent(beam: LoadedBeam, md_knm: float, d_m: float) -> bool:
    """Past the ductility limit, or asking for more steel than the layers hold, of the thickest bars at the closest."""
    rules = beam.settings.beams
    limit_knm = beam_section.limit_moment_knm(b_m=beam.width_m, d_m=d_m, fck_mpa=beam.settings.concrete.fck_mpa)
    if md_knm > _ROUNDING * limit_knm and not rules.compression_steel:
        return True
    core_m = beam.width_m - 2 * (element_cover_m(beam.settings.concrete) + _STIRRUPS_M[0]) - _BARS_M[1]
    lanes = max(core_m / (_BARS_M[1] + rules.vibrator_gap_m) + 1, 2)
    most_cm2 = MOST_LAYERS * lanes * bar_area_cm2(1000 * _BARS_M[1])
    return steel_for_cm2(md_knm / d_m) > most_cm2


def _crushed(beam: LoadedBeam, head: LoadedHead, d_m: float, most_m: float) -> bool:
    """In its struts, in its node, or as a corbel. `d_m` is the largest d, and `most_m` the deepest centroid."""
    concrete, vd_kn = beam.settings.concrete, beam.head_shear(head).value
    share = head.torsion.value / beam.torsion_of(head, element_cover_m(concrete)).trd2_knm
    if vd_kn > _ROUNDING * beam.shear_of(vd_kn, head.width_m, d_m).vrd2_kn * (1 - share):
        return True
    if d_m / 2 < head.overhang_m <= beam.height_m - most_m:
        limit_mpa = beam_section.corbel_strut_mpa(
            overhang_m=head.overhang_m, d_m=d_m, as_ratio=0.0, fck_mpa=concrete.fck_mpa
        )
        if head.shear.value > _ROUNDING * 1000 * limit_mpa * head.width_m * d_m:
            return True
    return sum(head.seat_kn) > _ROUNDING * 1000 * node_limits_mpa(concrete.fck_mpa)[2] * node_area_m2(head, most_m)
