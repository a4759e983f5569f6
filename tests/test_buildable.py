"""The general bar test on every element of every sample, and the first seeds of the sweep."""

import pytest
import sweep
from make_site import SAMPLES

from bim_fundacoes import design, read_site
from tests.support.buildable import bar_faults

# Taubaté's published logs found nothing, and its hypothesis stands for it.
PROJECTS = sorted({*SAMPLES.rglob("*.toml")} - {SAMPLES / "taubate" / "project.toml"})


@pytest.mark.parametrize("project", PROJECTS, ids=lambda path: path.relative_to(SAMPLES).as_posix())
def test_every_bar_of_a_sample_can_be_fixed_as_drawn(project):
    result = design(read_site(project))
    assert result.status == "ok"
    assert list(bar_faults(result)) == []
    for element in result.elements:
        assert len({bar.diameter_mm for bar in element.bars if bar.role != "starter"}) <= 4, element.name


@pytest.mark.parametrize("seed", range(14))
def test_a_single_foundation_passes_the_bar_test_or_fails_with_a_reason(seed):
    end, detail = sweep.ending(seed)
    assert end in ("passed", "failed"), detail
