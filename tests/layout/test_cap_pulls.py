"""The cases that a cap is designed for reach the largest pull that its piles are designed for."""

from dataclasses import replace

import numpy as np
import pytest

from bim_fundacoes import design
from bim_fundacoes.elements.caps.raked import RakedPiles
from bim_fundacoes.elements.caps.top_ties import top_ties
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.layout.load_path import load_path
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import GivenPile
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Load, Site
from tests.support.cap_statics import loaded_cap, pattern, section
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


def test_the_top_ties_over_raked_piles_hold_the_vertical_parts_of_their_pulls():
    cap = loaded_cap(1.2 * pattern("4"), [(section(0.4, 0.4), (-400, 0, 0))], height_m=1.0)
    axes = np.column_stack([-0.28 * np.sign(cap.piles_m[:, 0]), np.zeros(4), np.full(4, 0.96)])
    raked = replace(cap, raked=RakedPiles(cap.piles_m, axes, np.full((1, 4), -100 / 0.96)))
    forces_kn = [tie.force_kn for tie in top_ties(raked, (0.0, 0.0), 0.8)]
    assert forces_kn == pytest.approx([100 * (0.6 - 0.1) / 0.8] * 4, rel=0.1)
