"""The picture of an IFC file."""

import pytest

from bim_fundacoes import write_outputs
from tests.support.small_design import small_design

image = pytest.importorskip("matplotlib.image", reason="matplotlib comes with the dev extra")


def test_a_plan_has_the_proportions_of_the_cap_and_shows_its_bars(tmp_path):
    import render_ifc

    _, model = write_outputs(small_design(), tmp_path, "ifc")
    png = tmp_path / "B2.png"
    render_ifc.main([str(model), str(png), "--bars", "B2", "--azimuth", "0", "--elevation", "90", "--size", "421"])
    pixels = image.imread(png)
    assert pixels.shape[:2] == pytest.approx((41 + 380 * 0.7 / 1.9, 421), abs=1)
    red = pixels[:, 210, 0] > 2 * pixels[:, 210, 1]
    assert (red[1:] & ~red[:-1]).sum() == 2
