"""What a job needs besides its concrete: load tests, enough boreholes, and pile types that suit the site."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from bim_fundacoes.chain.idle_settings import idle_keys
from bim_fundacoes.elements.member.material import structural_diameter_m
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.methods.soil import controls
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import LoadTests, Pile
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.site import Site

_BY_HAND_M = 6.0  # about as deep as a hand auger goes (project rule)
_IN_LINE_M = 1.0  # boreholes this near to one line tell nothing of the ground beside it (project rule)


def load_tests(piling: Piling, piles: Sequence[Pile]) -> tuple[LoadTests, ...]:
    """By type. The count B, that of its strictest size, is of the whole job. The stress includes negative friction."""
    by_type = defaultdict(list)
    for pile in piles:
        by_type[pile.type].append(pile)
    found = []
    for kind, own in by_type.items():
        sizes = [piling.size_of(pile) for pile in own]
        stresses = [
            (round((pile.max_load_kn + pile.drag_kn) / _stressed_m2(size, pile) / 1000, 3), controls.stress_a_mpa(size))
            for pile, size in zip(own, sizes, strict=True)
        ]
        stress_mpa, limit_mpa = max(stresses, key=lambda each: each[0] / each[1])
        threshold = min(map(controls.count_b, sizes))
        count = controls.load_test_count(
            piles=len(piles), threshold=threshold, overstressed=stress_mpa > limit_mpa, of_type=len(own)
        )
        rule = "many" if len(piles) >= threshold else "stress" if count.static else "none"
        why = message(f"load_tests_{rule}", piles=len(piles), threshold=threshold, mpa=stress_mpa, limit_mpa=limit_mpa)
        found.append(
            LoadTests(
                type=kind,
                piles=len(own),
                stress_mpa=stress_mpa,
                static=count.static,
                static_kept=count.static_kept,
                dynamic=count.dynamic,
                why=why,
            )
        )
    return tuple(found)


def _stressed_m2(size: PileSize, pile: Pile) -> float:
    """The section that the working stress acts on: within the casing or the socket, where there is one."""
    diameter_m = min(structural_diameter_m(size), pile.socket_diameter_m or size.diameter_m)
    return size.material_m2 * (diameter_m / size.diameter_m) ** 2


def type_checks(piling: Piling, piles: Sequence[Pile]) -> Iterator[Check]:
    """A failure for each type in use that the site rules out."""
    for kind, why in piling.ruled_out.items():
        if count := sum(pile.type == kind for pile in piles):
            yield Check("pile_type", kind, count, 0, "", "Carvalho & Bezerra 2012", "n ≤ 0", reason=why)


def site_warnings(site: Site, piles: Sequence[Pile]) -> Iterator[Message]:
    """On the boreholes, on settings that have no effect, and on piles that will not settle alike."""
    yield from _borehole_warnings(site)
    if idle := idle_keys(site):
        yield message("settings_idle", keys=", ".join(idle))
    if 0 < sum(pile.on_rock for pile in piles) < len(piles):
        yield message("piles_rock_and_soil")
    by_hand = any(pile.type == "hand_auger" and pile.length_m > _BY_HAND_M for pile in piles)
    if by_hand and site.settings.piles.max_depth_m is None:
        yield message("pile_too_deep_by_hand", limit_m=_BY_HAND_M)


def _borehole_warnings(site: Site) -> Iterator[Message]:
    """NBR 8036:1983, 4.1.1. A project with no logs at all is told so by its given piles."""
    if not site.boreholes:
        return
    hull = shapely.MultiPoint([corner for column in site.columns for corner in column.outline_m]).convex_hull
    area_m2 = round(site.settings.soil.building_area_m2 or hull.area, 1)
    if len(site.boreholes) < (least := controls.least_boreholes(area_m2)):
        yield message("boreholes_few", count=len(site.boreholes), least=least, area_m2=area_m2)
    if area_m2 > controls.LARGEST_PLANNED_M2:
        yield message("boreholes_need_plan", area_m2=area_m2, most_m2=controls.LARGEST_PLANNED_M2)
    places = np.array([each.at_m for each in site.boreholes if each.at_m])
    if len(places) == len(site.boreholes) > 3:
        offsets = places - places.mean(axis=0)
        if np.abs(offsets @ np.linalg.svd(offsets)[2][1]).max() < _IN_LINE_M:
            yield message("boreholes_in_line", count=len(places))
