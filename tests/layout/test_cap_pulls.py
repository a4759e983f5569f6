"""The cases that a cap is designed for reach the largest pull that its piles are designed for."""

import pytest

from bim_fundacoes import design
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.layout.load_path import load_path
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import GivenPile
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Load, Site
from tests.support.ground import borehole
from tests.support.sites import column


def test_the_least_weight_meets_the_moments_of_the_pile_heads():
    loads = [Load("G", 900.0), Load("W", -60.0, 20.0, 30.0, 25.0, -20.0)]
    pile = GivenPile(type="cfa", diameter_m=0.4, length_m=12, allowable_kn=600, allowable_tension_kn=200)
    settings = Settings(piles=Piles(given=(pile,)), caps=Caps(layouts=("4",)), beams=Beams(tie_caps=False))
    site = Site("Obra", (column("P1", 0, 0, 900, loads=loads),), (borehole([10] * 20, "areia"),), 0.0, None, settings)
    (cap,) = load_path(Piling(site), design(site).geometry, design=True).caps.values()
    least_kn = cap.envelope(cap.group.influence)[0].min(axis=0)
    pulled = least_kn < 0
    assert pulled.sum() >= 2
    assert cap.loaded(settings).reactions_kn.min(axis=0)[pulled] == pytest.approx(least_kn[pulled], abs=0.01)
