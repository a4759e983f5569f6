"""Tie beams (vigas de travamento) for the caps that need them: short ones, and as few as will do."""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterable

import numpy as np
import shapely
from shapely import Polygon, STRtree

from bim_fundacoes.elements.beams.loaded import LEAST_WIDTH_M
from bim_fundacoes.layout.conflicts import LEAST_ANGLE_RAD
from bim_fundacoes.layout.ground import Ground
from bim_fundacoes.layout.holding import LEAST_RESTRAINT, restraint
from bim_fundacoes.layout.kept import Keeping
from bim_fundacoes.layout.outlines import beam_shape
from bim_fundacoes.layout.proposal import Footprint, Scheme
from bim_fundacoes.model.geometry import BeamPlan
from bim_fundacoes.model.plane import axis_frame

Pair = tuple[Footprint, Footprint]
_AIMED_RESTRAINT = 0.7
_SHORT_M = 3.0  # a shorter tie saves little, and its end shear is large
_CLEAR_M = 0.1


def with_ties(ground: Ground, scheme: Scheme, banned: Collection[frozenset[Footprint]]) -> Scheme:
    """Takes the tie that holds most for its length, again and again; one crosses a beam only if it must.

    The ties of a previous design come first, and those between two kept caps all stay.
    """
    net = _Net(ground, scheme)
    pairs = [pair for pair in net.pairs() if frozenset(pair) not in banned]
    earlier = [pair for pair in old_ties(ground.keeping, net.caps) if frozenset(pair) not in banned]
    for pair in (each for each in earlier if net.may_stay(each)):
        net.add(pair)
    staying = [pair for pair in net.ties if pair[0].kept and pair[1].kept]
    pairs = [*net.ties, *(pair for pair in pairs if pair not in net.ties and pair[::-1] not in net.ties)]
    for aim, crossing in ((_AIMED_RESTRAINT, False), (LEAST_RESTRAINT + 0.02, True)):
        queue = [(price, k) for k, pair in enumerate(pairs) if (price := net.price(pair, aim)) < math.inf]
        heapq.heapify(queue)
        while queue:
            old, k = heapq.heappop(queue)
            price = net.price(pairs[k], aim)
            if old < price < math.inf:
                heapq.heappush(queue, (price, k))
            elif price < math.inf and net.fits(pairs[k], crossing=crossing):
                net.add(pairs[k])
    for pair in sorted(net.ties, key=lambda pair: -round(_length_m(pair), 3)):
        if pair not in staying:
            net.drop_if_idle(pair)
    return Scheme(scheme.candidates, tuple(pair for pair in pairs if pair in net.ties))


def old_ties(keeping: Keeping, caps: Iterable[Footprint]) -> dict[Pair, BeamPlan]:
    """Those of a previous design that joined the same columns as two of these caps."""
    under = {frozenset(column.name for column in cap.columns): cap for cap in caps}
    return {(under[x.ends[0]], under[x.ends[1]]): x.plan for x in keeping.ties if all(end in under for end in x.ends)}


def _length_m(pair: Pair) -> float:
    return math.dist(pair[0].centre_m, pair[1].centre_m)


def _ends(pair: Pair) -> list[tuple[Footprint, float]]:
    """Each cap, with the direction in which the tie leaves it."""
    angle_rad = axis_frame(pair[0].centre_m, pair[1].centre_m).angle_rad
    return [(pair[0], angle_rad), (pair[1], angle_rad + math.pi)]


class _Net:
    """The caps, and the beams that join them so far."""

    def __init__(self, ground: Ground, scheme: Scheme) -> None:
        self.ground = ground
        self.caps = [cap for each in scheme.candidates for cap in each.caps]
        self.tree = STRtree([cap.shape for cap in self.caps])
        self.leaving: dict[Footprint, list[float]] = defaultdict(list)
        self.ties: dict[Pair, Polygon] = {}
        self.straps: dict[Pair, Polygon] = {}
        for each, far in scheme.far_caps().items():
            if each.strap:
                angle_rad = axis_frame(each.strap.start_m, each.strap.end_m).angle_rad
                self.leaving[each.caps[0]].append(angle_rad)
                self.leaving[far].append(angle_rad + math.pi)
                self.straps[each.caps[0], far] = each.strap.shape

    def pairs(self) -> list[Pair]:
        if not self.caps:
            return []
        centres = shapely.points([cap.centre_m for cap in self.caps])
        near = STRtree(centres).query(centres, "dwithin", self.ground.settings.beams.max_span_m + 1e-4)
        pairs = [(self.caps[i], self.caps[j]) for i, j in sorted(near.T.tolist()) if i < j]
        pairs = [pair for pair in pairs if not any(cap.kept and cap.kept.spared for cap in pair)]
        return [(a, b) for a, b in pairs if (a.form.ties or b.form.ties) and self.ground.level(a.columns + b.columns)]

    def lack(self, cap: Footprint, leaving: list[float], aim: float) -> float:
        if not cap.form.ties:
            return 0.0
        angles = np.array(leaving) - cap.frame.angle_rad
        held = restraint(cap.form.to_tie, np.column_stack([np.cos(angles), np.sin(angles)]))
        return float(((min(aim, LEAST_RESTRAINT) if cap.kept else aim) - held).clip(0).sum())

    def price(self, pair: Pair, aim: float) -> float:
        """Length per restraint gained; a tie that is not square to what it holds, or has no spare load, costs more."""
        gain, length_m = 0.0, max(_length_m(pair), _SHORT_M)
        for cap, angle_rad in _ends(pair):
            if lack := self.lack(cap, self.leaving[cap], aim):
                share = lack - self.lack(cap, [*self.leaving[cap], angle_rad], aim)
                gain += share - 0.3 * share * self.lack(cap, [*self.leaving[cap], angle_rad], 1.0) / cap.form.ties
            elif cap.spare_kn < 20:
                length_m += 2
        return round(length_m / gain, 3) if gain > 0.005 else math.inf

    def fits(self, pair: Pair, *, crossing: bool) -> bool:
        shape = beam_shape(pair[0].centre_m, pair[1].centre_m, LEAST_WIDTH_M + _CLEAR_M, (), None)
        turns = (abs(math.remainder(a - other, math.tau)) for cap, a in _ends(pair) for other in self.leaving[cap])
        if min(turns, default=math.pi) < LEAST_ANGLE_RAD or (self.ground.lot and not self.ground.lot.contains(shape)):
            return False
        if not self.ground.avoids(pair[0].columns + pair[1].columns, shape):
            return False
        if any(self.caps[k] not in pair for k in self.tree.query(shape, "intersects")):
            return False
        others = [body for ends, body in (self.straps | self.ties).items() if not set(ends) & set(pair)]
        return crossing or not shapely.intersects(shape, others).any()

    def may_stay(self, pair: Pair) -> bool:
        """Of an old tie. Between kept caps, only a new cap in its way takes it out."""
        if not (pair[0].kept and pair[1].kept):
            return self.ground.level(pair[0].columns + pair[1].columns) and self.fits(pair, crossing=True)
        shape = beam_shape(pair[0].centre_m, pair[1].centre_m, LEAST_WIDTH_M, (), None)
        return all(self.caps[k].kept for k in self.tree.query(shape, "intersects"))

    def add(self, pair: Pair) -> None:
        self.ties[pair] = beam_shape(pair[0].centre_m, pair[1].centre_m, LEAST_WIDTH_M, (), None)
        for cap, angle_rad in _ends(pair):
            self.leaving[cap].append(angle_rad)

    def drop_if_idle(self, pair: Pair) -> None:
        """Later ties may have made it needless."""
        rest = {cap: [each for each in self.leaving[cap] if each != angle_rad] for cap, angle_rad in _ends(pair)}
        if not any(self.lack(cap, leaving, _AIMED_RESTRAINT) for cap, leaving in rest.items()):
            del self.ties[pair]
            self.leaving |= rest
