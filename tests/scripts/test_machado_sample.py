"""The sample against the figures that Machado 1985 prints, allowing for the differences that its README explains."""

import numpy as np
import pytest
from make_site import SAMPLES

from bim_fundacoes import design, read_site
from tests.support.buildable import bar_faults


@pytest.fixture(scope="module")
def caps():
    return design(read_site(SAMPLES / "machado"))


def checks_of(result, element):
    return {check.code: check for check in result.checks if check.element == element}


def test_the_cap_on_four_piles(caps):
    assert (caps.status, list(bar_faults(caps))) == ("ok", [])
    checks, heavier = checks_of(caps, "B1"), 1.05 / 1.03
    tie = dict(checks["cap_tie"].values)
    assert tie["d_m"] == pytest.approx(0.54, abs=0.015)
    assert checks["cap_column_strut"].demand == pytest.approx(19.447, rel=0.02)
    assert checks["cap_pile_strut"].demand / heavier == pytest.approx(10.621, rel=0.02)
    assert checks["cap_tie"].demand / heavier * tie["z_m"] / 0.54 == pytest.approx(6.40, rel=0.005)
    assert checks["cap_suspension"].demand / heavier == pytest.approx(9.51, rel=0.005)


def test_the_cap_on_two_piles_has_a_collar_as_high_as_the_mean_of_its_sides(caps):
    """Bare, the column would have 1,789 kN / 0.08 m² / sin² 55° = 33 MPa in its strut, against 19."""
    (collar,) = caps.collars
    assert (collar.column, len(caps.geometry.piles_by_cap()[collar.support])) == ("P2", 2)
    assert 0 <= collar.height_m - np.ptp(collar.outline_m, axis=0).mean() + 1e-6 < 0.05


def test_the_footing():
    result = design(read_site(SAMPLES / "machado" / "footing"))
    assert (result.status, list(bar_faults(result))) == ("ok", [])
    (footing,) = result.footings
    assert (*np.ptp(footing.outline_m, axis=0), footing.height_m) == pytest.approx((2.70, 2.15, 0.90))
    moments = [dict(checks_of(result, "S1")[f"footing_bottom_{axis}"].values)["md_knm"] for axis in "xy"]
    assert 1.1 * np.array(moments) == pytest.approx([431.1, 462.4], rel=0.002)
