"""A pulled 0.40 m CFA pile. Its minimum cage, 7 ø10, has 5.498 cm², which yield at 239.0 kN."""

import math
from itertools import combinations

import numpy as np
import pytest
import shapely

from bim_fundacoes.model.cage_settings import Cages
from bim_fundacoes.model.settings import Concrete
from tests.support.ground import codes, site_on
from tests.support.loaded import SAND, check_of, designed, failed, ring_of, with_settings

FIRM = {"allowable_kn": 600.0, "uplift_kn": 2000.0}


def pulled(service_kn, design_kn, site=None, bearing=FIRM, **more):
    return designed(site, bearing=bearing, service=(600.0, -service_kn), design=(840.0, -design_kn), **more)


@pytest.mark.parametrize(
    ("service_kn", "design_kn", "sides", "combination"),
    [(10.0, -5.0, (10, 170.7), "G+W"), (-20.0, 35.0, (35, 1.4 * 170.7), "G+1.4W")],
)
def test_any_pull_gives_a_full_length_cage_that_rises_to_the_top_of_the_cap(service_kn, design_kn, sides, combination):
    verified = pulled(service_kn, design_kn, cap_height_m=1.2)
    pile, check = verified.element, check_of(verified, "pile_tension")
    assert (ring_of(verified), pile.cage_length_m, pile.anchorage_m, failed(verified)) == ((7, 10), 9.95, 1.05, [])
    assert ((check.demand, check.capacity), check.combination) == (pytest.approx(sides), combination)
    assert pile.allowable_tension_kn == 170.7


@pytest.mark.parametrize(("design_kn", "ring"), [(238.9, (7, 10)), (239.2, (8, 10)), (380.0, (8, 12.5))])
def test_the_design_pull_sets_the_steel_though_weight_offsets_the_service_pull(design_kn, ring):
    verified = pulled(100.0, design_kn)
    assert (ring_of(verified), failed(verified)) == (ring, [])


def test_a_narrower_crack_asks_for_more_steel():
    """In class IV, C40 and wk = 0.2 mm: a 16 mm bar may take √(0.2 × 12.5 × 2.25 × 210000 × 3.509/48) = 293.9 MPa."""
    harsh = site_on(SAND, concrete=Concrete(exposure="IV", fck_mpa=40.0))
    mild, cracking = pulled(365.0, 511.0), pulled(365.0, 511.0, harsh)
    assert (ring_of(mild), ring_of(cracking)) == ((6, 16), (8, 16))
    assert cracking.element.allowable_tension_kn == pytest.approx(29.39 * 16.085, abs=0.2)


def test_the_sacrificial_rule_counts_each_bar_as_2_mm_thinner():
    """238 kN need 5.47 cm². Six of 10.5 mm have 5.20 and eight 6.93."""
    verified = pulled(170.0, 238.0, with_settings(site_on(SAND), cages=Cages(tension_rule="sacrificial")))
    assert ring_of(verified) == (8, 12.5)
    assert verified.element.allowable_tension_kn == pytest.approx(6.927 * 43.478 / 1.4, abs=0.1)


@pytest.mark.parametrize(
    ("uplift_kn", "service_kn", "design_kn", "allowable_kn", "reason"),
    [
        (80.0, 80.0, 112.0, 80, None),
        (80.0, 81.0, 100.0, 80, "pile_pulled_out"),
        (80.0, -10.0, 113.0, 80, "pile_pulled_out"),
        (None, 1.0, 1.4, 0, "pile_uplift_unknown"),
    ],
)
def test_the_soil_limits_the_pull(uplift_kn, service_kn, design_kn, allowable_kn, reason):
    verified = pulled(service_kn, design_kn, bearing={**FIRM, "uplift_kn": uplift_kn})
    check = check_of(verified, "pile_tension")
    assert (verified.element.allowable_tension_kn, check.ok) == (allowable_kn, reason is None)
    assert (check.reason and check.reason.code) == reason


def test_a_pull_that_no_cage_holds_fails():
    check = check_of(pulled(1900.0, 2660.0), "pile_tension")
    assert (check.ok, check.reason.code) == (False, "pile_pulled_apart")


def test_laps_are_twice_as_long_as_in_compression():
    """lb = 64.3 φ in the pile's concrete."""
    verified = pulled(50.0, 70.0, length_m=18.0)
    upper, lower, _ = verified.element.bars
    assert lower.points_m[0][2] - upper.points_m[-1][2] == pytest.approx(1.3)
    assert upper.length_m <= 12
    assert codes(verified.warnings) == ["pile_long_cage_pulled"]


def test_the_hooks_stay_inside_the_cap_and_clear_of_each_other():
    bars = pulled(300.0, 420.0).element.bars[0]
    assert len(bars.points_m) == 3
    hooks = [shapely.LineString(place.outward(bars.points_m[:2])[:, :2]) for place in bars.places]
    assert min(a.distance(b) for a, b in combinations(hooks, 2)) >= bars.diameter_mm / 1000
    assert max(np.hypot(*np.transpose(hook.coords)).max() for hook in hooks) <= 0.2 + 0.15 - 0.04


@pytest.mark.parametrize(
    ("height_m", "ring", "needed_m"),
    [(0.6, (6, 12.5), 0.4171), (0.45, (6, 12.5), 0.2847), (0.4, (9, 10), 0.2373)],
)
def test_in_a_shallow_cap_the_hook_counts_and_then_the_bars_change(height_m, ring, needed_m):
    """lb = 33.36 φ. The hook takes 0.7 of it for the 6.9 cm² pulled; the minimum 5.03 cm² anchor straight."""
    verified = pulled(100.0, 300.0, cap_height_m=height_m)
    assert (ring_of(verified), failed(verified)) == (ring, [])
    assert check_of(verified, "pile_anchorage").demand == pytest.approx(needed_m, abs=2e-4)


def test_a_cap_too_shallow_for_any_bars_fails():
    assert failed(pulled(100.0, 300.0, cap_height_m=0.2)) == ["pile_anchorage"]


def test_a_pulled_pile_has_at_least_the_minimum_stirrups():
    hoops = pulled(10.0, 14.0, diameter_m=0.6).element.bars[-1]
    assert 2 * math.pi * hoops.diameter_mm**2 / 400 / hoops.spacing_m >= 0.2 * 2.896 / 500 * 6000
