"""A group of piles under loads on their heads, for the tests of lateral load."""

from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.loaded_piles import HeadLoads, Hold, LoadedPiles
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.model.lateral_settings import Lateral
from bim_fundacoes.model.pile_size import GivenPile
from bim_fundacoes.model.soil_settings import Soil
from tests.support.ground import pile_plan, site_on

ALONE, TIED, ROWS = Hold(None, False), Hold(None, True), Hold(8.0, False)


def loaded(
    *logs,
    n_kn=0.0,
    h_kn=(0, 0),
    m_knm=(0, 0),
    holds=(ALONE, ALONE),
    diameter_m=0.5,
    length_m=16.0,
    cutoff_m=-1.0,
    surcharge_kpa=0.0,
    rock=None,
    size=None,
    **lateral,
):
    """One given pile with these service loads, and 1.4 times them; and its site's piling. Forces may have rows."""
    pile = GivenPile(**{"type": "cfa"} | (size or {}), diameter_m=diameter_m, length_m=length_m, allowable_kn=500.0)
    site = site_on(*logs, given=(pile,))
    tables = {"soil": Soil(surcharge_kpa=surcharge_kpa, rock=rock), "lateral": Lateral(**lateral)}
    piling = Piling(replace(site, settings=site.settings.model_copy(update=tables)))
    forces, moments = np.broadcast_arrays(np.array(h_kn, float, ndmin=2), np.array(m_knm, float, ndmin=2))
    axial = np.broadcast_to(np.reshape(n_kn, (-1, 1)), (len(forces), 1))

    def times(factor):
        return HeadLoads(
            cases=tuple(f"C{k}" for k in range(len(forces))),
            wind=(False,) * len(forces),
            least_kn=factor * axial,
            largest_kn=factor * axial,
            shear_kn=factor * forces,
            moment_knm=factor * moments,
        )

    group = LoadedPiles(
        plans=(replace(pile_plan(diameter_m, length_m, cutoff_m), type=pile.type),),
        size=pile,
        zone=piling.zone(site.columns),
        angle_rad=0.0,
        cap_height_m=1.0,
        holds=holds,
        service=times(1.0),
        design=times(1.4),
    )
    return group, piling
