"""The piles of one cap under given loads, for the tests of the pile as a member."""

from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.loaded_piles import HeadLoads, Hold, LoadedPiles
from bim_fundacoes.elements.pile import design_piles
from bim_fundacoes.elements.piling import Bearing, Piling
from tests.support.ground import borehole, codes, pile_plan, site_on
from tests.support.redo import redo_problems

SAND = borehole([20] * 30)


def with_settings(site, **tables):
    return replace(site, settings=site.settings.model_copy(update=tables))


def heads(n_kn, *, h_kn=0.0, m_knm=0.0, wind=False, names=("G+Q", "G+W")):
    """Two combinations, each with one axial load or one for each pile. The second has the force and the moment."""
    axial = np.array(n_kn, dtype=float).reshape(2, -1)
    shear, moment = (np.array([[0.0, 0.0], [each, 0.0]]) for each in (h_kn, m_knm))
    return HeadLoads(
        cases=names, wind=(False, wind), least_kn=axial, largest_kn=axial, shear_kn=shear, moment_knm=moment
    )


def loaded(
    piling,
    *,
    service=(600.0, 100.0),
    design=None,
    h_kn=0.0,
    m_knm=0.0,
    wind=False,
    cap_height_m=0.8,
    pile_type="cfa",
    variant="",
    **sizes,
):
    """Free heads under a tied cap. Design loads default to 1.4 times the first service load, and the second."""
    design = design or (1.4 * np.array(service[0]), service[1])
    in_service = heads(service, h_kn=h_kn, m_knm=m_knm, wind=wind)
    plan = replace(pile_plan(**sizes), type=pile_type, variant=variant)
    return LoadedPiles(
        plans=tuple(replace(plan, name=f"E1-{k + 1}") for k in range(in_service.least_kn.shape[1])),
        size=piling.size_of(plan),
        zone=piling.zone(piling.site.columns),
        angle_rad=0.3,
        cap_height_m=cap_height_m,
        holds=(Hold(None, tied=True), Hold(None, tied=True)),
        service=in_service,
        design=heads(design, h_kn=1.4 * h_kn, m_knm=1.4 * m_knm, wind=wind, names=("1.4(G+Q)", "G+1.4W")),
    )


class Borne(Piling):
    """Ground that gives every pile the same stated bearing."""

    def __init__(self, site, stated):
        super().__init__(site)
        self.stated = stated

    def bearing(self, plan, zone=None):
        return Bearing(length_m=plan.length_m, borehole="SP1", **self.stated)


def designed_all(site=None, *, bearing=None, **loads):
    """Every text of the result is worded too, so that a missing one shows, and every check is redone by hand."""
    site = site or site_on(SAND)
    piling = Borne(site, bearing) if bearing else Piling(site)
    results = design_piles(loaded(piling, **loads), piling)
    for each in results:
        assert all(check.title("en") != check.title("pt") for check in each.checks)
        assert {check.element for check in each.checks} == {each.element.name}
        codes([*each.warnings, *each.not_checked, *(check.reason for check in each.checks if check.reason)])
        assert redo_problems(each.checks) == []
    return results


def designed(site=None, **loads):
    (only,) = designed_all(site, **loads)
    return only


def failed(verified):
    return [check.code for check in verified.checks if not check.ok]


def check_of(verified, code):
    (check,) = (check for check in verified.checks if check.code == code)
    return check


def ring_of(verified):
    """The number of bars and their diameter."""
    bars = verified.element.bars[0]
    return bars.count, bars.diameter_mm
