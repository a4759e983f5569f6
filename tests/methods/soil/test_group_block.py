import pytest
from scipy.integrate import quad

from bim_fundacoes.methods.soil.group import Block, block_of, group_kn, sand_shear_kpa


def test_the_block_goes_round_the_outer_faces_with_its_short_side_first():
    piles_m = [(x, y) for x in (0, 1.5, 3) for y in (7, 8)]
    assert block_of(piles_m, diameter_m=0.5, length_m=9) == Block(1.5, 3.5, 9)


@pytest.mark.parametrize(
    ("block", "nc"), [(Block(2, 2, 0), 6), (Block(2, 2, 5), 9), (Block(2, 2, 50), 9), (Block(2, 1e9, 50), 7.5)]
)
def test_skemptons_factor_for_a_square_and_a_strip(block, nc):
    assert block.nc == pytest.approx(nc)


def test_a_block_in_clay_holds_by_its_sides_and_its_base_or_its_weight():
    block = Block(2, 2, 10)
    assert block.clay_kn(su_shaft_kpa=20, su_base_kpa=50) == pytest.approx(80 * 20 + 4 * 9 * 50)
    assert block.clay_uplift_kn(su_shaft_kpa=20, gamma_eff_kn_m3=6) == pytest.approx(80 * 20 + 40 * 6)


def test_a_block_in_sand_lifts_a_frustum_that_spreads_one_in_four_on_every_side():
    volume_m3, _ = quad(lambda up_m: (1.6 + 2 * up_m / 4) * (2.8 + 2 * up_m / 4), 0, 8)
    assert Block(1.6, 2.8, 8).sand_uplift_kn(gamma_eff_kn_m3=10) == pytest.approx(10 * volume_m3)


@pytest.mark.parametrize(("block_kn", "kn"), [(None, 400), (401, 400), (399, 399), (0, 0)])
def test_a_group_is_the_weaker_of_its_piles_and_its_block(block_kn, kn):
    assert group_kn(piles=4, single_kn=100, block_kn=block_kn) == kn


def test_sand_at_rest_shears_at_k0_times_its_friction():
    assert sand_shear_kpa(effective_kpa=100, phi_deg=30) == pytest.approx(50 / 3**0.5)
