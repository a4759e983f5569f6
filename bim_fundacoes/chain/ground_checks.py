"""The checks on whole caps in the ground, which longer piles may mend: group capacity, settlement and distortion."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.bearing.group import group_checks
from bim_fundacoes.elements.loaded_piles import LoadedPiles
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.settlement.site import Settled, SettlingCap, settle
from bim_fundacoes.layout.cap_loads import CapLoads
from bim_fundacoes.layout.load_path import LoadPath
from bim_fundacoes.layout.plot import centre_of_load_m
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.messages import message

GROUND_CODES = ("pile_group", "pile_group_uplift", "cap_settlement", "cap_distortion")


def ground_checks(piling: Piling, service: LoadPath, factored: LoadPath, groups: Mapping[str, LoadedPiles]) -> Settled:
    """The site's settlement, with the checks of each group among its own."""
    settled = settle([_settling(cap) for cap in service.caps.values()], piling)
    checks, not_checked = [], []
    for name, cap in service.caps.items():
        bearing = piling.bearing(cap.piles[0], cap.zone)
        own, left = group_checks(
            groups[name],
            bearing,
            piles_m=cap.local_piles,
            vertical_kn=cap.vertical_kn(),
            design_kn=factored.caps[name].vertical_kn()[0],
            ignore_to_m=piling.rules.ignore_to_m,
        )
        checks += [*own, *_rock_checks(piling, cap)]
        not_checked += left
    return replace(settled, checks=(*checks, *settled.checks), not_checked=(*not_checked, *settled.not_checked))


def _rock_checks(piling: Piling, cap: CapLoads) -> list[Check]:
    """A failure when its columns stand over different rock heads: piles of one length cannot suit both."""
    rocks = (piling.zone([column]).rock for column in cap.cases.columns)
    if (count := len({rock and rock.head_depth_m for rock in rocks})) == 1:
        return []
    why = message("cap_over_two_rocks")
    return [Check("cap_one_rock", cap.plan.name, count, 1, "", "project rule", "n ≤ 1", reason=why)]


def _settling(cap: CapLoads) -> SettlingCap:
    """Under its heaviest service combination with no wind; of all, if each has wind."""
    loads_kn, calm = cap.vertical_kn()[1].round(3), np.array([each is None for each in cap.cases.wind])
    case = int(np.where(calm | ~calm.any(), loads_kn, -np.inf).argmax())
    return SettlingCap(
        plan=cap.plan,
        piles=cap.piles,
        zone=cap.zone,
        load_kn=max(float(loads_kn[case]), 0.0),
        combination=cap.cases.names[case],
        at_m=centre_of_load_m(cap.cases.columns),
    )
