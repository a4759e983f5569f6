"""One pile in every borehole of a region, and the choice of its length in soil. Cintra & Aoki 2010.

Positions are model levels, since the borehole mouths are not all at one. Arrays have a value for each length.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.methods.soil import drag, rigs, safety
from bim_fundacoes.methods.soil.capacity import Embedment, Resistance, resistance
from bim_fundacoes.methods.soil.profile import Mask, Profile
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import Array, round_down, round_up
from bim_fundacoes.model.site import Reading

LENGTH_STEP_M = 0.05

Flag = Literal["too_shallow", "no_bearing", "log_short", "weak_below", "beyond_rig", "below_water", "in_rock"]
"""Only `weak_below` leaves a tip free to be chosen."""


def least_depth_m(diameter_m: float) -> float:
    """Least length in the ground of a deep foundation, after the definition of NBR 6122:2019."""
    return max(3.0, 8 * diameter_m)


@dataclass(frozen=True, eq=False)
class Drag:
    """Negative friction in one borehole, and the depth of its neutral point: the pile's top where there is none."""

    force_kn: Array
    neutral_m: Array


@dataclass(frozen=True, eq=False)
class InBorehole:
    """Piles in one borehole: a resistance for each chosen method, from below the neutral point only."""

    pile: Embedment
    resistances: tuple[Resistance, ...]
    drag: Drag
    flags: dict[Flag, Mask]


@dataclass(frozen=True, eq=False)
class Trials:
    """Piles of several lengths in every borehole. `regions` are the logs of each, where there are several."""

    lengths_m: Array
    boreholes: tuple[InBorehole, ...]
    rules: Piles
    regions: tuple[tuple[Profile, ...], ...] = ()

    def each(self, value: Callable[[Resistance], Array]) -> Array:
        """By method, borehole and length."""
        return np.array([[value(one) for one in each.resistances] for each in self.boreholes]).swapaxes(0, 1)

    @cached_property
    def soil(self) -> safety.SoilLoad:
        """Before negative friction is taken off. The ξ factors hold within one region, so the least region counts."""
        if loads := [each.soil for each in self._by_region]:
            return safety.SoilLoad(
                np.min([each.allowable_kn for each in loads], axis=0), np.min([each.wind_kn for each in loads], axis=0)
            )
        ultimate_kn, by_author_kn = self.each(lambda one: one.ultimate_kn), self.each(lambda one: one.by_author_kn)
        return safety.soil_load(ultimate_kn, by_author_kn, self.rules)

    @cached_property
    def _by_region(self) -> list["Trials"]:
        parts = (tuple(each for each in self.boreholes if each.pile.log in logs) for logs in self.regions)
        return [Trials(self.lengths_m, part, self.rules) for part in parts if part]

    @property
    def wind_reference_kn(self) -> Array:
        """The least of the regions, which need not be the one that allows least without wind."""
        ultimates_kn = (each.each(lambda one: one.ultimate_kn) for each in self._by_region or [self])
        least_kn: Array = np.min([safety.wind_reference_kn(each, self.rules) for each in ultimates_kn], axis=0)
        return least_kn

    def weakest_region(self, index: int) -> "Trials":
        """The boreholes of the region that gives least to the pile of one length."""
        return min(self._by_region, key=lambda each: float(each.soil.allowable_kn[index]), default=self)

    @property
    def drag_kn(self) -> Array:
        """The largest of the boreholes, whichever of them gives the least resistance (project rule)."""
        largest_kn: Array = np.max([each.drag.force_kn for each in self.boreholes], axis=0)
        return largest_kn

    def working_kn(self, limit_kn: float) -> Array:
        """The load to work with: the soil's, up to the catalogue load, less negative friction."""
        return drag.working_kn(soil_kn=self.soil.allowable_kn, limit_kn=limit_kn, drag_kn=self.drag_kn)

    def weakest(self, index: int) -> InBorehole:
        """The borehole that gives least to the pile of one length."""
        by_borehole = safety.combined(self.each(lambda one: one.allowable_kn), self.rules)
        return self.boreholes[by_borehole[:, index].argmin()]

    def flagged(self, wanted: Callable[[Flag], bool]) -> Mask:
        """Where any borehole raises any of the wanted flags."""
        masks = [mask for each in self.boreholes for flag, mask in each.flags.items() if wanted(flag)]
        raised: Mask = np.logical_or.reduce(masks)
        return raised


@dataclass(frozen=True)
class Choice:
    """The chosen length, its working load, and whether it meets what the length rule aims at."""

    length_m: float
    working_kn: float
    reached: bool


@dataclass(frozen=True, kw_only=True)
class Shaft:
    """A pile whose length is still open, cut off at level `cutoff_m` in the ground that `logs` describe.

    `ground_m` is the level of the ground, from which the rig's reach is measured, and `rock_m` that of the rock head.
    `regions` are the logs of each region, under a cap that spans several.
    """

    logs: tuple[Profile, ...]
    rules: Piles
    size: PileSize
    cutoff_m: float
    regions: tuple[tuple[Profile, ...], ...] = ()
    ground_m: float = 0.0
    rock_m: float = -math.inf
    loading: drag.Loading = drag.Loading()  # noqa: RUF009 (it is frozen)

    @property
    def reach_m(self) -> float:
        """The lowest level that the rig reaches."""
        return self.ground_m - (self.rules.max_depth_m or math.inf)

    def top_m(self, log: Profile) -> float:
        return log.depth_m(self.cutoff_m)

    def tips_m(self, log: Profile, lengths_m: ArrayLike) -> Array:
        depths_m: Array = np.round(self.top_m(log) + np.atleast_1d(np.asarray(lengths_m, dtype=float)), 6)
        return depths_m

    def least_tip_m(self, log: Profile) -> float:
        """The least depth of the tip in one log. Length above its mouth does not count."""
        return round(max(self.top_m(log), 0) + least_depth_m(self.size.diameter_m), 6)

    def hard_layer(self, log: Profile) -> Reading | None:
        """The first reading under the cut-off that the rig cannot cross."""
        return rigs.hard_layer(self.size, log, self.rules, top_m=self.top_m(log))

    def crosses_hard_layer(self, log: Profile, lengths_m: ArrayLike) -> Mask:
        """A tip may rest anywhere in the metre of the reading that stops the rig."""
        hard, tips_m = self.hard_layer(log), self.tips_m(log, lengths_m)
        hard_m = hard.depth_m if hard else math.inf
        return tips_m >= round(hard_m + 1, 6) if log.covers == "below" else tips_m > hard_m

    def beyond_reach(self, lengths_m: ArrayLike) -> Mask:
        beyond: Mask = np.atleast_1d(lengths_m) > round(self.cutoff_m - self.reach_m, 6)
        return beyond

    def dry_to_m(self, log: Profile) -> float:
        """The depth at which water stops this type; infinite if it does not, or if the water table is not known."""
        return log.water_m if rigs.RIGS[self.size.type].dry and log.water_m is not None else math.inf

    def drag(self, log: Profile, lengths_m: ArrayLike) -> Drag:
        """Only the part of a pile that is in soil is dragged."""
        top_m, tips_m = self.top_m(log), np.minimum(self.tips_m(log, lengths_m), log.depth_m(self.rock_m))
        if not self.loading.acts_on(log):
            return Drag(np.zeros_like(tips_m), np.full_like(tips_m, top_m))
        neutral_m = drag.neutral_m(log, top_m=top_m, tips_m=tips_m)
        buried_m, perimeter_m = max(top_m, min(log.depth_m(self.ground_m), 0.0)), self.size.friction_perimeter_m
        betas = self.rules.drag_beta
        force_kn = self.loading.drag_kn(log, betas, perimeter_m=perimeter_m, top_m=buried_m, neutral_m=neutral_m)
        return Drag(force_kn, neutral_m)

    def in_borehole(self, log: Profile, lengths_m: ArrayLike) -> InBorehole:
        """Piles of these lengths in one log, which must have readings."""
        tips_m, dragged = self.tips_m(log, lengths_m), self.drag(log, lengths_m)
        ignore_to_m = np.maximum(dragged.neutral_m, self.rules.ignore_to_m)
        pile = Embedment(log, self.size, top_m=self.top_m(log), tips_m=tips_m, ignore_to_m=ignore_to_m)
        resistances = tuple(resistance(pile, method, self.rules) for method in dict.fromkeys(self.rules.methods))
        flags: dict[Flag, Mask] = {
            "too_shallow": tips_m < self.least_tip_m(log),
            "no_bearing": ~(pile.known & pile.natural[pile.tip]),
            "log_short": np.logical_or.reduce([each.log_short for each in resistances]),
            "weak_below": pile.weak_below,
            "beyond_rig": self.crosses_hard_layer(log, lengths_m) | self.beyond_reach(lengths_m),
            "below_water": tips_m > self.dry_to_m(log),
            "in_rock": tips_m >= log.depth_m(self.rock_m),
        }
        return InBorehole(pile, resistances, dragged, flags)

    def trials(self, lengths_m: ArrayLike) -> Trials:
        lengths_m = np.atleast_1d(np.asarray(lengths_m, dtype=float))
        return Trials(lengths_m, tuple(self.in_borehole(log, lengths_m) for log in self.logs), self.rules, self.regions)

    @cached_property
    def at_readings(self) -> Trials | None:
        """Piles with their tips at the readings of the lowest borehole; None if a log is empty, or there is none."""
        if not self.logs or not all(log.readings for log in self.logs):
            return None
        lowest = min(self.logs, key=lambda log: log.mouth_m)
        into_the_slice = round_up if lowest.covers == "below" else round_down
        return self.trials(
            [into_the_slice(at_m - self.top_m(lowest), LENGTH_STEP_M) for at_m in lowest.depths_m.tolist()]
        )

    def candidates(self, limit_kn: float = math.inf) -> list[int]:
        """Which of `at_readings` may be chosen, shortest first: no borehole bars them, and they carry something."""
        if (trials := self.at_readings) is None:
            return []
        barred = trials.flagged(lambda flag: flag != "weak_below")
        return [int(index) for index in np.flatnonzero(~barred & (trials.working_kn(limit_kn) > 0))]

    def choose(self, limit_kn: float) -> Choice | None:
        """The pile that the length rule picks, for a section that takes `limit_kn`; None when there is no candidate.

        Capacity does not always grow with depth, so the candidates are walked through and never bisected.
        """
        trials, candidates = self.at_readings, self.candidates(limit_kn)
        if trials is None or not candidates:
            return None
        working_kn, rule = trials.working_kn(limit_kn), self.rules.length_rule
        if rule == "catalogue":
            weak = trials.flagged(lambda flag: flag == "weak_below")
            meeting = sorted((k for k in candidates if trials.soil.allowable_kn[k] >= limit_kn), key=lambda k: weak[k])
        elif rule == "stop_range":
            stop_m = max(self._first_stop_length_m(log) for log in self.logs)
            meeting = [k for k in candidates if trials.lengths_m[k] >= stop_m]
        else:
            meeting = candidates[-1:]
        fallback = max(candidates, key=lambda k: working_kn[k]) if rule == "catalogue" else candidates[-1]
        index = meeting[0] if meeting else fallback
        return Choice(float(trials.lengths_m[index]), float(working_kn[index]), reached=bool(meeting))

    def _first_stop_length_m(self, log: Profile) -> float:
        top_m = self.top_m(log)
        return round(rigs.first_stop_m(self.size, log, self.rules, top_m=top_m) - top_m, 6)
