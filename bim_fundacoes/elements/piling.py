"""The piles on offer at a site: how long each is, and what it may carry, for any cut-off level."""

from collections.abc import Sequence
from dataclasses import dataclass

from bim_fundacoes.elements.pile_cage import CageSection, choose_section
from bim_fundacoes.elements.pile_ground import (
    ground_not_checked,
    ground_warnings,
    limiting_logs,
    why_no_deeper,
    why_no_pile,
    why_silent,
)
from bim_fundacoes.elements.zones import Zone, Zones
from bim_fundacoes.methods.concrete.materials import cover_m
from bim_fundacoes.methods.concrete.pile_section import (
    PileSection,
    Shedding,
    eccentricity_factor,
    force_kn,
    pile_concrete,
)
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.methods.soil import clearance
from bim_fundacoes.methods.soil.length import Choice, Shaft, Trial
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_size import GivenPile, PileSize, PileType
from bim_fundacoes.model.plane import round_down
from bim_fundacoes.model.site import Column, Site

_SAME_M = 0.001
_SHALLOW_CUTOFF_M = 0.5  # below a column's base: about the highest cut-off that a cap allows
_MANY_PILES = 25  # under one column
_SHORT_LOGS = ("spt_log_too_short", "spt_log_ends_early", "pile_given_below_logs")


@dataclass(frozen=True)
class Bearing:
    """A pile's length below the cut-off and its allowable service load. `borehole` is empty for a given pile.

    `values` are the numbers behind the load, and `reason` says why a pile has none. `shedding` is empty when the
    friction is not known in every borehole. `uplift_kn` is what the soil alone would hold, where it is known.
    `wind_kn` is the allowable load when wind is the main action, if that is more. Both loads are net of `drag_kn`,
    the negative friction that gathers down to `neutral_m` below the cut-off. The last `socket_m` are in rock.
    `checks` are the ground's own, such as the socket's; their `element` is left for the pile's name.
    """

    length_m: float
    allowable_kn: float
    borehole: str
    given: bool = False
    values: tuple[tuple[str, float], ...] = ()
    shedding: tuple[Shedding, ...] = ()
    uplift_kn: float | None = None
    wind_kn: float | None = None
    drag_kn: float = 0.0
    neutral_m: float = 0.0
    socket_m: float = 0.0
    socket_diameter_m: float | None = None
    tip_counted: bool = False
    ultimate_kn: float | None = None
    shaft_kn: float | None = None
    checks: tuple[Check, ...] = ()
    reason: Message | None = None
    warnings: tuple[Message, ...] = ()
    not_checked: tuple[Message, ...] = ()


class Piling:
    """Answers for one site, each worked out once."""

    def __init__(self, site: Site, types: Sequence[PileType] | None = None) -> None:
        self.site = site
        self.ruled_out: dict[PileType, Message] = {}
        self.rules = rules = site.settings.piles
        self.cover_m = cover_m(chosen_m=rules.cover_m, exposure=site.settings.concrete.exposure)
        self.logs = tuple(Profile(borehole, rules.reading_covers) for borehole in site.boreholes)
        self._zones = Zones(site, self.logs)
        self.lowest_tip_m = None if rules.max_depth_m is None else site.ground_level_m - rules.max_depth_m
        given = sorted(
            set(rules.given), key=lambda pile: (pile.type, pile.diameter_m, pile.length_m, pile.allowable_kn)
        )
        self.sizes: tuple[PileSize, ...] = tuple(given) or tuple(
            rules.size_of(kind, diameter_m)
            for kind in sorted(set(types or rules.types))
            for diameter_m in sorted(set(rules.diameters_m))
        )
        self._choices: dict[tuple[PileSize, float], Choice | None] = {}
        self._bearings: dict[tuple[str, float, float, float], Bearing] = {}

    def size_of(self, plan: PilePlan) -> PileSize:
        """The type and section of a planned pile."""
        return self.rules.size_of(plan.type, plan.diameter_m, plan.variant)

    def zone(self, columns: Sequence[Column]) -> Zone:
        """The ground under a foundation that carries these columns."""
        return self._zones.under(columns)

    def spacing_m(self, size: PileSize) -> float:
        """Least distance between the axes of two piles of this size."""
        return clearance.spacing_m(size, self.rules)

    def divisa_m(self, size: PileSize) -> float:
        """Least distance from its axis to the lot boundary. Where none is known, a site with a lot is refused."""
        return clearance.divisa_m(size, self.rules) or 0.0

    def friction(self, plan: PilePlan, zone: Zone) -> list[tuple[Profile, tuple[tuple[float, float, float], ...]]]:
        """Aoki-Velloso's ultimate friction in each log that knows the tip: from and to what depth, and the force."""
        rules = self.rules.model_copy(update={"methods": ("aoki_velloso",)})
        shaft = Shaft(
            logs=zone.logs, rules=rules, pile_type=plan.type, diameter_m=plan.diameter_m, cutoff_m=plan.cutoff_m
        )
        return [
            (each.log, tuple((s.top_m, s.bottom_m, kn) for s, kn in zip(r.shaft, r.friction_kn, strict=True)))
            for each in shaft.trial(plan.length_m).found
            for r in each.resistances
        ]

    def why_none(self, size: PileSize, cutoff_m: float, zone: Zone | None = None) -> Message:
        """Why no pile of this size can start at this level."""
        return why_no_pile(self.shaft(size, cutoff_m))[0]

    def section(self, size: PileSize) -> PileSection:
        """Its shaft, in the concrete of the site's exposure class."""
        factor = eccentricity_factor(size.diameter_m) if self.rules.accidental_eccentricity else 1.0
        return PileSection(size.diameter_m, pile_concrete(size.type, self.site.settings.concrete.exposure), factor)

    def catalogue_kn(self, size: PileSize) -> float:
        """The most that this size is ever allowed: the given load, or the working stress on its section."""
        if isinstance(size, GivenPile):
            return size.allowable_kn
        return round_down(force_kn(stress_mpa=self.rules.working_stress_mpa, diameter_m=size.diameter_m), 0.1)

    def cage_section(self, size: PileSize, design_kn: float) -> CageSection | None:
        """The bars that this size needs under a design load; None when they do not fit in it."""
        section, aggregate_mm = self.section(size), self.site.settings.concrete.aggregate_mm
        steel_cm2 = section.steel_cm2(design_kn)
        return choose_section(section, steel_cm2=steel_cm2, cover_m=self.cover_m, aggregate_mm=aggregate_mm)

    def shaft(self, size: PileSize, cutoff_m: float) -> Shaft:
        """This size in the site's ground."""
        return Shaft(
            logs=self.logs, rules=self.rules, pile_type=size.type, diameter_m=size.diameter_m, cutoff_m=cutoff_m
        )

    def propose(
        self, size: PileSize, cutoff_m: float, zone: Zone | None = None, *, longer_than_m: float = 0.0
    ) -> Bearing | None:
        """The pile to drill from this cut-off level; None when the logs allow none."""
        if isinstance(size, GivenPile):
            return self._bearing(size, cutoff_m, size.length_m)
        choice = self._choice(size, cutoff_m)
        return self._bearing(size, cutoff_m, choice.trial.length_m) if choice else None

    def bearing(self, plan: PilePlan, zone: Zone | None = None) -> Bearing:
        """What any pile may carry. One that the logs cannot vouch for, and that is not given, may carry nothing."""
        return self._bearing(self.size_of(plan), plan.cutoff_m, plan.length_m)

    def _choice(self, size: PileSize, cutoff_m: float) -> Choice | None:
        key = (size, round(cutoff_m, 6))
        if self.logs and key not in self._choices:
            shaft = self.shaft(*key)
            self._choices[key] = shaft.choose(catalogue_kn=self.catalogue_kn(size), lowest_tip_m=self.lowest_tip_m)
        return self._choices.get(key)

    def _bearing(self, size: PileSize, cutoff_m: float, length_m: float) -> Bearing:
        key = (size.type, size.diameter_m, round(cutoff_m, 6), round(length_m, 6))
        if key not in self._bearings:
            shaft = self.shaft(size, key[2])
            trial = shaft.trial(key[3])
            given_kn = [
                pile.allowable_kn
                for pile in self.rules.given
                if pile.type == size.type
                and max(abs(pile.diameter_m - size.diameter_m), abs(pile.length_m - length_m)) < _SAME_M
            ]
            self._bearings[key] = self._given(shaft, trial, min(given_kn)) if given_kn else self._computed(shaft, trial)
        return self._bearings[key]

    def _computed(self, shaft: Shaft, trial: Trial) -> Bearing:
        if not self.logs:
            return Bearing(trial.length_m, 0.0, "", reason=message("pile_no_ground"))
        if trial.silent:
            log = trial.silent[0]
            return Bearing(trial.length_m, 0.0, log.name, reason=why_silent(shaft, log, trial.length_m))
        size = self.rules.size_of(shaft.pile_type, shaft.diameter_m)
        catalogue_kn, choice = self.catalogue_kn(size), self._choice(size, shaft.cutoff_m)
        warnings = ground_warnings(shaft, trial, self.lowest_tip_m)
        if choice and not choice.reached and abs(choice.trial.length_m - trial.length_m) < _SAME_M:
            why = why_no_deeper(shaft, self.lowest_tip_m)
            warnings.append(
                message("pile_under_catalogue", diameter_m=size.diameter_m, catalogue_kn=catalogue_kn, why=why)
                if self.rules.length_rule == "catalogue"
                else message("pile_above_stop_range", diameter_m=size.diameter_m, n=shaft.stop_n, why=why)
            )
        not_checked = ground_not_checked(shaft, trial)
        if any(each.tip_used_kn > 0 for each in trial.resistances):
            not_checked.append(message("pile_tip_contact"))
        return Bearing(
            trial.length_m,
            round_down(trial.working_kn(catalogue_kn), 0.1),
            trial.weakest.log.name,
            values=(*_soil_values(trial), *numbers(catalogue_kn=catalogue_kn)),
            shedding=tuple(shaft.shedding(trial)),
            uplift_kn=min(each.uplift_kn for each in trial.resistances),
            warnings=tuple(warnings),
            not_checked=tuple(not_checked),
        )

    def _given(self, shaft: Shaft, trial: Trial, given_kn: float) -> Bearing:
        pile = message("pile_given_name", diameter_m=shaft.diameter_m, length_m=trial.length_m, allowable_kn=given_kn)
        warnings, not_checked = ground_warnings(shaft, trial, self.lowest_tip_m), ground_not_checked(shaft, trial)
        if trial.found and trial.allowable_kn < given_kn:
            # In steps of a tenth, so that piles cut off a little apart share one warning. Each check has the figure.
            percent = 10 * int(10 * trial.allowable_kn / given_kn)
            borehole = trial.weakest.log.name
            warnings.append(
                message("pile_given_over_spt", pile=pile, low=percent, high=percent + 10, borehole=borehole)
            )
        not_checked += [
            message("pile_given_not_compared", pile=pile, why=why_silent(shaft, log, trial.length_m))
            for log in trial.silent
        ]
        if not self.logs:
            not_checked.append(message("pile_given_no_boreholes"))
        known = bool(trial.found) and not trial.silent
        return Bearing(
            trial.length_m,
            given_kn,
            "",
            given=True,
            values=(*numbers(given_kn=given_kn), *(_soil_values(trial) if trial.found else ())),
            shedding=tuple(shaft.shedding(trial)) if known else (),
            uplift_kn=min(each.uplift_kn for each in trial.resistances) if known else None,
            warnings=tuple(warnings),
            not_checked=tuple(not_checked),
        )


def _soil_values(trial: Trial) -> tuple[tuple[str, float], ...]:
    """Each method's tip, shaft and allowable load in the weakest borehole."""
    values = {}
    for each in trial.weakest.resistances:
        values[f"{each.method}_tip_kn"] = each.tip_used_kn
        values[f"{each.method}_shaft_kn"] = each.shaft_kn
        values[f"{each.method}_allowable_kn"] = each.allowable_kn
    return numbers(**values, soil_allowable_kn=trial.allowable_kn)


def soil_problems(site: Site) -> tuple[Message, ...]:
    """What in the logs and in the pile settings rules out a design, whatever the layout."""
    piling = Piling(site)
    problems = list(dict.fromkeys(problem for size in piling.sizes for problem in _size_problems(piling, size)))
    if not piling.logs:
        return tuple(problems if piling.rules.given else [*problems, message("pile_no_ground")])
    heaviest_kn: dict[float, float] = {}
    for column in site.columns:
        heaviest_kn[column.base_m] = max(heaviest_kn.get(column.base_m, 0), column.heaviest_kn)
    by_level = [_ground_problems(piling, base_m - _SHALLOW_CUTOFF_M, kn) for base_m, kn in sorted(heaviest_kn.items())]
    # Ground that suits some columns leaves the others to fail in the design; a log that is too short is bad input.
    for found in by_level:
        if found and (all(by_level) or any(problem.code in _SHORT_LOGS for problem in found)):
            return (*problems, *found)
    return tuple(problems)


def _size_problems(piling: Piling, size: PileSize) -> list[Message]:
    """A size whose section cannot carry its own catalogue load, or that is given twice with different loads."""
    load_kn, problems = piling.catalogue_kn(size), []
    if piling.cage_section(size, 0.0) is None:
        problems.append(message("pile_cage_no_room", diameter_m=size.diameter_m, cover_m=piling.cover_m))
    elif piling.cage_section(size, GAMMA_F * load_kn) is None:
        stress_mpa = piling.section(size).stress_mpa(load_kn)
        key = "piles.given.allowable_kn" if isinstance(size, GivenPile) else "piles.working_stress_mpa"
        problems.append(message("pile_overstressed", diameter_m=size.diameter_m, kn=load_kn, mpa=stress_mpa, key=key))
    if isinstance(size, GivenPile) and (weakest := piling.propose(size, 0.0)) and weakest.allowable_kn < load_kn:
        problems.append(message("pile_given_twice", diameter_m=size.diameter_m, length_m=size.length_m))
    return problems


def _ground_problems(piling: Piling, cutoff_m: float, column_kn: float) -> list[Message]:
    """Why no useful pile can start at this level, under a column of this load, if none can."""
    if piling.rules.given:
        return _given_below_logs(piling, cutoff_m)
    offers = {size: bearing for size in piling.sizes if (bearing := piling.propose(size, cutoff_m))}
    if not offers:
        return why_no_pile(piling.shaft(piling.sizes[0], cutoff_m))
    size, best = max(offers.items(), key=lambda offer: offer[1].allowable_kn)
    if best.allowable_kn > piling.catalogue_kn(size) / 2 or column_kn <= _MANY_PILES * best.allowable_kn:
        return []
    shaft = piling.shaft(size, cutoff_m)
    return [
        message(
            "spt_log_ends_early",
            borehole=log.name,
            last_m=log.readings[-1].depth_m,
            allowable_kn=best.allowable_kn,
            column_kn=column_kn,
            count=_MANY_PILES,
        )
        for log in limiting_logs(shaft, piling.lowest_tip_m)
    ]


def _given_below_logs(piling: Piling, cutoff_m: float) -> list[Message]:
    """The given piles whose tips no borehole has reached."""
    deepest = min(piling.logs, key=lambda log: log.mouth_m - log.bottom_m)
    return [
        message(
            "pile_given_below_logs",
            diameter_m=pile.diameter_m,
            length_m=pile.length_m,
            tip_m=deepest.depth_m(cutoff_m - pile.length_m),
            borehole=deepest.name,
            end_m=deepest.bottom_m,
        )
        for pile in dict.fromkeys(piling.rules.given)
        if deepest.depth_m(cutoff_m - pile.length_m) > deepest.bottom_m
    ]
