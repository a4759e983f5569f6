import sys

import pytest

from bim_fundacoes.write.drawings import drawings_of, write_dxfs
from tests.support.small_design import small_design


def test_a_window_of_a_sheet_is_rendered_with_ink_on_it(tmp_path, monkeypatch):
    image = pytest.importorskip("matplotlib.image", reason="rendering needs the dev extra")
    from render_dxf import main

    plan, *_ = write_dxfs(drawings_of(small_design()), tmp_path)
    target = tmp_path / "plan.png"
    options = ["--sheet", "1", "--window", "25", "15", "325", "215", "--pixels", "600"]
    monkeypatch.setattr(sys, "argv", ["render_dxf.py", str(plan), str(target), *options])
    main()
    pixels = image.imread(target)[..., :3]
    assert pixels.shape[:2] == (400, 600)
    assert 0.002 < 1 - pixels.mean() < 0.2
