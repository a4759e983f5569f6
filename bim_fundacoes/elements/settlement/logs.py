"""Which borehole stands for the ground of each zone when its settlements are computed."""

import math
from collections import defaultdict
from collections.abc import Sequence

from bim_fundacoes.elements.settlement.ground import Grounds
from bim_fundacoes.elements.settlement.limits import Limits, Point
from bim_fundacoes.elements.settlement.methods import Chosen, Figure, mean_parts, outcomes
from bim_fundacoes.elements.settlement.piles import LikePiles
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.plane import XY

_TRIALS = 1200  # of one cap in one log, to compare the logs of a whole site
_LEAST_TRIAL_CAPS = 10  # of each zone

Placed = tuple[XY, Sequence[LikePiles]]
"""Where a cap's columns stand, and its piles."""


def with_logs(caps: Sequence[Placed], grounds: Grounds) -> list[list[Chosen]]:
    """One log stands for all the caps of a zone, so that its choice adds no distortion between them (project rule).

    It is the worst of the zone's logs. Piles whose tip it does not know take the next worst.
    """
    zones: dict[tuple[Profile, ...], list[Placed]] = defaultdict(list)
    for at_m, own in caps:
        zones[own[0].zone.logs].append((at_m, own))
    count = max(_TRIALS // max(sum(map(len, zones)), 1), _LEAST_TRIAL_CAPS)
    ranked = {logs: _worst_first(logs, _core(own, count), grounds) for logs, own in zones.items()}
    return [
        [(piles, next((log for log in ranked[piles.zone.logs] if log in piles.friction), None)) for piles in own]
        for _, own in caps
    ]


def _core(caps: Sequence[Placed], count: int) -> list[Placed]:
    """The heaviest cap and those nearest to it: on any but a large site, all."""
    centre_m, _ = max(caps, key=lambda cap: round(sum(piles.load_kn * len(piles.xy_m) for piles in cap[1]), 3))
    return sorted(caps, key=lambda cap: round(math.dist(cap[0], centre_m), 3))[:count]


def _worst_first(logs: Sequence[Profile], caps: Sequence[Placed], grounds: Grounds) -> Sequence[Profile]:
    """By the limits that each makes these caps break, then by those that it warns of, then by their largest settlement.

    So no log hides a failure that another would show.
    """
    if len(logs) < 2:
        return logs

    def badness(log: Profile) -> tuple[int, int, float]:
        trial = [[(piles, log if log in piles.friction else None) for piles in own] for _, own in caps]
        found, points = outcomes(trial, grounds), []
        for at_m, own in caps:
            figures = {piles: each for piles in own if isinstance(each := found[piles], Figure)}
            if len(figures) == len(own):
                points.append(Point("", at_m, mean_parts(figures).settlement_mm))
        limits = Limits(points, grounds.rules)
        return limits.broken, len(list(limits.warnings())), round(limits.largest_mm, 4)

    return sorted(sorted(logs, key=lambda log: log.name), key=badness, reverse=True)
