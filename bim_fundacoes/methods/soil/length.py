"""One pile in every borehole of a site, and the choice of its length. Cintra & Aoki 2010.

Positions are model levels, since the borehole mouths are not all at one.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from statistics import fmean

from bim_fundacoes.methods.soil.capacity import GLOBAL_FACTOR, Resistance, resistance
from bim_fundacoes.methods.soil.coefficients import PILE_FACTORS
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.plane import round_down, round_up
from bim_fundacoes.model.site import Reading

LENGTH_STEP_M = 0.05


def least_depth_m(diameter_m: float) -> float:
    """Least length in the ground of a deep foundation, after the definition of NBR 6122:2019."""
    return max(3.0, 8 * diameter_m)


@dataclass(frozen=True)
class InBorehole:
    """A pile in one borehole: a resistance for each chosen method, and their combined allowable load."""

    log: Profile
    resistances: tuple[Resistance, ...]
    allowable_kn: float


@dataclass(frozen=True)
class Trial:
    """A pile of one length in the boreholes that say something of its tip; `silent` are the others."""

    length_m: float
    found: tuple[InBorehole, ...]
    silent: tuple[Profile, ...]

    @property
    def weakest(self) -> InBorehole:
        return min(self.found, key=lambda each: each.allowable_kn)

    @property
    def allowable_kn(self) -> float:
        return self.weakest.allowable_kn

    def working_kn(self, catalogue_kn: float) -> float:
        """The load to work with: the soil's, up to the catalogue load."""
        return min(self.allowable_kn, catalogue_kn)

    @property
    def resistances(self) -> list[Resistance]:
        return [one for each in self.found for one in each.resistances]

    @property
    def weak_below(self) -> bool:
        return any(each.weak_below for each in self.resistances)


@dataclass(frozen=True)
class Choice:
    """The chosen pile, and whether it meets what the length rule aims at."""

    trial: Trial
    reached: bool


@dataclass(frozen=True, kw_only=True)
class Shaft:
    """A pile whose length is still open, cut off at level `cutoff_m` in the ground that `logs` describe."""

    logs: tuple[Profile, ...]
    rules: Piles
    pile_type: str
    diameter_m: float
    cutoff_m: float

    @property
    def refusal_n(self) -> float:
        return self.rules.refusal_n or PILE_FACTORS[self.pile_type].refusal_n

    @property
    def stop_n(self) -> float:
        return self.rules.stop_n or PILE_FACTORS[self.pile_type].stop_n

    def hard_layer(self, log: Profile) -> Reading | None:
        """The first reading under the cut-off that the rig cannot cross."""
        return log.first_harder_than(self.refusal_n, from_m=log.depth_m(self.cutoff_m))

    def least_tip_m(self, log: Profile) -> float:
        """The least depth of the tip in one log. Length above its mouth does not count."""
        return round(max(log.depth_m(self.cutoff_m), 0) + least_depth_m(self.diameter_m), 6)

    def hard_layer_crossed(self, log: Profile, length_m: float) -> Reading | None:
        """The reading that stops the rig before it has drilled this length. A tip may rest on it."""
        hard = self.hard_layer(log)
        if hard is None:
            return None
        tip_m = log.depth_m(self.cutoff_m - length_m)
        crossed = tip_m >= round(hard.depth_m + 1, 6) if log.covers == "below" else tip_m > hard.depth_m
        return hard if crossed else None

    def trial(self, length_m: float) -> Trial:
        """The pile at this length. A borehole is silent where the pile is too shallow or a method refuses it."""
        combine = min if self.rules.combine == "min" else fmean
        found, silent = [], []
        for log in self.logs:
            top_m, tip_m = log.depth_m(self.cutoff_m), log.depth_m(self.cutoff_m - length_m)
            answers = [
                resistance(
                    log,
                    method=method,
                    pile_type=self.pile_type,
                    diameter_m=self.diameter_m,
                    top_m=top_m,
                    tip_m=tip_m,
                    rules=self.rules,
                )
                for method in dict.fromkeys(self.rules.methods)
            ]
            resistances = tuple(filter(None, answers))
            if len(resistances) == len(answers) and tip_m >= self.least_tip_m(log):
                found.append(InBorehole(log, resistances, combine([each.allowable_kn for each in resistances])))
            else:
                silent.append(log)
        return Trial(length_m, tuple(found), tuple(silent))

    def candidates(self, lowest_tip_m: float | None) -> Iterator[Trial]:
        """The piles that may be chosen, shortest first. Their tips are at the readings of the lowest borehole.

        Every log must reach past the tip and show natural soil there, and the rig must cross all that is above it.
        """
        lowest = min(self.logs, key=lambda log: log.mouth_m)
        into_the_slice = round_up if lowest.covers == "below" else round_down
        for reading in lowest.readings:
            length_m = into_the_slice(self.cutoff_m - lowest.mouth_m + reading.depth_m, LENGTH_STEP_M)
            if lowest_tip_m is not None and round(self.cutoff_m - length_m - lowest_tip_m, 6) < 0:
                return
            if any(self.hard_layer_crossed(log, length_m) for log in self.logs):
                return
            trial = self.trial(length_m)
            unfit = trial.silent or any(each.log_short or each.tip_reading.no_friction for each in trial.resistances)
            if not unfit and trial.allowable_kn > 0:
                yield trial

    def choose(self, *, catalogue_kn: float, lowest_tip_m: float | None = None) -> Choice | None:
        """The pile that the length rule picks; None when there is no candidate.

        Capacity does not always grow with depth, so the candidates are walked through and never bisected.
        """
        rule, passed = self.rules.length_rule, []
        for trial in self.candidates(lowest_tip_m):
            if rule == "catalogue" and trial.allowable_kn >= catalogue_kn and not trial.weak_below:
                return Choice(trial, reached=True)
            if rule == "stop_range" and self._in_stop_range(trial.length_m):
                return Choice(trial, reached=True)
            passed.append(trial)
        if not passed:
            return None
        if rule != "catalogue":
            return Choice(passed[-1], reached=rule == "deepest")
        if over_weak_ground := [trial for trial in passed if trial.allowable_kn >= catalogue_kn]:
            return Choice(over_weak_ground[0], reached=True)
        return Choice(max(passed, key=lambda trial: trial.allowable_kn), reached=False)

    def _in_stop_range(self, length_m: float) -> bool:
        """Whether, in every borehole, the tip is at or below the first reading where the rig may stop."""
        firsts = [(log, log.first_harder_than(self.stop_n, from_m=log.depth_m(self.cutoff_m))) for log in self.logs]
        return all(first and log.depth_m(self.cutoff_m - length_m) >= first.depth_m for log, first in firsts)

    def shedding(self, trial: Trial) -> list[tuple[tuple[float, float], ...]]:
        """For each borehole and method: lengths below the cut-off, with the service load that friction has taken."""
        curves = []
        for borehole in trial.found:
            top_m = borehole.log.depth_m(self.cutoff_m)
            for each in borehole.resistances:
                shed_kn = [0.0, *accumulate(force / GLOBAL_FACTOR for force in each.friction_kn)]
                points = [
                    point
                    for part, before_kn, after_kn in zip(each.shaft, shed_kn, shed_kn[1:], strict=False)
                    for point in ((part.top_m - top_m, before_kn), (part.bottom_m - top_m, after_kn))
                ]
                curves.append(((0.0, 0.0), *points))
        return curves
