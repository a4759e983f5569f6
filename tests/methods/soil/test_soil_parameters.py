"""Values on both sides of each limit of Godoy 1972 and 1983, Teixeira 1996 and Teixeira & Godoy 1996."""

import pytest

from bim_fundacoes.methods.soil.parameters import is_sandy, is_soft, parameters, shear_modulus_mpa
from bim_fundacoes.model.site import Reading


@pytest.mark.parametrize(("n_spt", "gamma", "nu"), [(8, 18, 0.2), (9, 19, 0.3), (18, 19, 0.3), (19, 20, 0.4)])
def test_sand_by_density_and_one_heavier_below_water(n_spt, gamma, nu):
    above, below = (parameters("areia", n_spt, below_water=wet) for wet in (False, True))
    assert (above.gamma_kn_m3, above.effective_kn_m3, above.nu, above.su_kpa) == (gamma, gamma, nu, 0)
    assert (below.gamma_kn_m3, below.effective_kn_m3) == (gamma + 1, gamma - 9)


@pytest.mark.parametrize(
    ("n_spt", "gamma"), [(2, 13), (3, 15), (5, 15), (6, 17), (10, 17), (11, 19), (19, 19), (20, 21)]
)
def test_clay_by_consistency(n_spt, gamma):
    clay = parameters("argila", n_spt, below_water=True)
    assert (clay.gamma_kn_m3, clay.su_kpa, clay.phi_deg, clay.nu) == (gamma, 10 * n_spt, 0, 0.45)


@pytest.mark.parametrize(("n_spt", "phi_deg"), [(0, 15), (5, 25), (20, 35), (25, 37.36), (29, 39.08), (45, 40)])
def test_the_friction_angle_is_the_lower_correlation_up_to_40_degrees(n_spt, phi_deg):
    assert parameters("areia", n_spt, below_water=False).phi_deg == pytest.approx(phi_deg, abs=0.01)


@pytest.mark.parametrize(
    ("soil", "n_spt", "e_mpa"),
    [("areia", 10, 27), ("areia", 80, 135), ("silte", 10, 17.5), ("argila_arenosa", 10, 21), ("unknown", 0, 1.4)],
)
def test_the_modulus(soil, n_spt, e_mpa):
    assert parameters(soil, n_spt, below_water=False).e_mpa == pytest.approx(e_mpa)


def test_the_shear_modulus():
    assert shear_modulus_mpa(e_mpa=26, nu=0.3) == pytest.approx(10)


@pytest.mark.parametrize(
    ("soil", "sandy", "soft"),
    [
        ("areia_argilosa", True, False),
        ("silte_areno_argiloso", True, False),
        ("silte_argilo_arenoso", False, True),
        ("argila_arenosa", False, True),
        ("unknown", False, True),
    ],
)
def test_which_ground_is_drained_and_which_can_be_soft(soil, sandy, soft):
    assert (is_sandy(soil), is_soft(Reading(1, 5, soil)), is_soft(Reading(1, 6, soil))) == (sandy, soft, False)
