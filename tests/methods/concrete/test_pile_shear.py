"""A 0.50 m CFA pile with its bars on a radius of 0.1857 m: d = 0.3682 m, Vc = 82.95 kN and VRd2 = 486.0 kN."""

import pytest

from bim_fundacoes.methods.concrete.pile_section import PileSection, pile_concrete
from bim_fundacoes.methods.concrete.pile_shear import RoundShear

WEB = RoundShear(PileSection(0.5, pile_concrete("cfa", "II")), 0.1857)
LEAST_CM2_M = 5.793  # 0.2 × 2.896/500 × 50 cm × 100


@pytest.mark.parametrize(
    ("vd_kn", "nd_kn", "md_knm", "hoops_cm2_m"),
    [
        (82.9, 500, 0, 0),
        (83.0, 500, 0, LEAST_CM2_M),
        (10, 500, 56.0, 0),  # it cracks at (2.028 + 2.546 MPa) × 0.012272 m³ = 56.13 kN·m
        (10, 500, 56.3, LEAST_CM2_M),
        (0, -1, 0, LEAST_CM2_M),
        (200, 500, 0, (200 - 82.95) / 11.317),  # π/4 × 0.9 × 0.3682 × 43.48
        (200, -1, 0, 200 / 11.317),
    ],
)
def test_ties_suffice_only_in_an_uncracked_pressed_section_within_vc(vd_kn, nd_kn, md_knm, hoops_cm2_m):
    assert WEB.hoops_cm2_m(vd_kn=vd_kn, nd_kn=nd_kn, md_knm=md_knm) == pytest.approx(hoops_cm2_m, rel=5e-4)


@pytest.mark.parametrize(
    ("hoops_cm2_m", "vd_kn", "bar_mm", "spacing_m"),
    [(0, 0, 10, 0.12), (0, 0, 20, 0.2), (20, 325, 20, 0.1227), (20, 326, 20, 0.1105), (6, 100, 20, 0.2)],
)
def test_the_spacing_of_12_5_mm_hoops(hoops_cm2_m, vd_kn, bar_mm, spacing_m):
    """Above 0.67 VRd2 = 325.7 kN it is at most 0.3 d."""
    found_m = WEB.spacing_m(hoops_cm2_m=hoops_cm2_m, vd_kn=vd_kn, hoop_mm=12.5, bar_mm=bar_mm)
    assert found_m == pytest.approx(spacing_m, rel=5e-4)
