"""The piles on offer at a site: how long each is, and what it may carry, for any cut-off level and zone."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from bim_fundacoes.elements.bearing import on_offer
from bim_fundacoes.elements.bearing.allowable import Bearing
from bim_fundacoes.elements.bearing.lengths import Friction, Lengths
from bim_fundacoes.elements.bearing.obstacles import limiting_logs
from bim_fundacoes.elements.zones import Zone, Zones
from bim_fundacoes.methods.soil import clearance
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_size import SAME_M, GivenPile, PileSize, PileType
from bim_fundacoes.model.previous import Makeup
from bim_fundacoes.model.site import Column, Site

__all__ = ["Bearing", "Piling", "soil_problems"]

_SHALLOW_CUTOFF_M = 0.5  # below a column's base: about the highest cut-off that a cap allows
_MANY_PILES = 25  # under one column
_SHORT_LOGS = ("spt_log_too_short", "spt_log_ends_early", "pile_given_below_logs")


class Piling:
    """Answers for one site, each worked out once. `types` narrows the project's; with no zone, every log counts."""

    def __init__(self, site: Site, types: Sequence[PileType] | None = None) -> None:
        self.site = site
        self.rules = rules = site.settings.piles
        self.logs = tuple(Profile(borehole, rules.reading_covers) for borehole in site.boreholes)
        self._types = () if rules.given else sorted(set(types or rules.types))
        self._given = on_offer.given_sizes(rules)
        self._zones = Zones(site, self.logs)
        self._sizes: dict[tuple[str, float, str, float], PileSize] = {}
        self._catalogue_kn: dict[PileSize, float] = {}
        self._lengths: dict[tuple[PileSize, float, Zone], Lengths] = {}

    @cached_property
    def built(self) -> dict[str, Makeup]:
        """What each pile that `piles.built` stands for was made of, by its name."""
        if not (previous := self.site.previous):
            return {}
        made = {each.name: each for each in previous.makeups}
        return {pile.name: made[pile.name] for pile in previous.built(self.rules.built)}

    @cached_property
    def _offers(self) -> dict[PileType, tuple[PileSize, ...] | Message]:
        return {each: on_offer.offer(each, self.site.settings) for each in self._types}

    @cached_property
    def offered(self) -> tuple[PileSize, ...]:
        """The sizes that suit the site, before its logs are looked at."""
        return self._given or tuple(size for own in self._offers.values() if isinstance(own, tuple) for size in own)

    @cached_property
    def places(self) -> dict[tuple[float, Zone], float]:
        """The highest cut-off and the zone of every column, from the lowest up, each with its heaviest load."""
        heaviest_kn: dict[tuple[float, Zone], float] = {}
        for column in sorted(self.site.columns, key=lambda column: column.base_m):
            place = column.base_m - _SHALLOW_CUTOFF_M, self.zone([column])
            heaviest_kn[place] = max(heaviest_kn.get(place, 0.0), column.heaviest_kn)
        return heaviest_kn

    @cached_property
    def ruled_out(self) -> dict[PileType, Message]:
        """The types that do not suit the site, or that its ground allows under no column, each with the reason."""
        reasons, places = {}, list(self.places) if self.logs else []
        for pile_type, own in self._offers.items():
            if isinstance(own, Message):
                reasons[pile_type] = own
            elif places and not any(self.lengths(size, *place).choice for place in places for size in own):
                reasons[pile_type] = self.why_none(own[0], *places[-1])
        return reasons

    @cached_property
    def sizes(self) -> tuple[PileSize, ...]:
        """The given piles, or the sizes of the types that are not ruled out."""
        return tuple(size for size in self.offered if size.type not in self.ruled_out)

    def size_of(self, plan: PilePlan) -> PileSize:
        """The type and section of a planned pile: the given pile of its length, if there is one."""
        key = plan.type, plan.diameter_m, plan.variant, plan.depth_m
        if key not in self._sizes:
            alike = (each for each in self._given if isinstance(each, GivenPile) and each.is_size(*key[:3]))
            same = [each for each in alike if abs(each.length_m - plan.depth_m) < SAME_M]
            self._sizes[key] = min(same, key=lambda each: each.allowable_kn) if same else self.rules.size_of(*key[:3])
        return self._sizes[key]

    def zone(self, columns: Sequence[Column]) -> Zone:
        """The ground under a foundation that carries these columns."""
        return self._zones.under(columns)

    def spacing_m(self, size: PileSize) -> float:
        """Least distance between the axes of two piles of this size."""
        return clearance.spacing_m(size, self.rules)

    def divisa_m(self, size: PileSize) -> float:
        """Least distance from its axis to the lot boundary. Where none is known, a site with a lot is refused."""
        return clearance.divisa_m(size, self.rules) or 0.0

    def catalogue_kn(self, size: PileSize) -> float:
        """The most that this size is ever allowed: the given load, or the catalogue's within the section's."""
        if size not in self._catalogue_kn:
            most = on_offer.limit(size, self.site.settings)
            self._catalogue_kn[size] = most.offered_kn if isinstance(size, GivenPile) else most.kn
        return self._catalogue_kn[size]

    def lengths(self, size: PileSize, cutoff_m: float, zone: Zone | None = None) -> Lengths:
        """This size from this cut-off level down."""
        key = size, round(cutoff_m, 6), zone or self._zones.whole
        if (found := self._lengths.get(key)) is None:
            found = self._lengths[key] = Lengths(self.site, *key)
        return found

    def propose(
        self, size: PileSize, cutoff_m: float, zone: Zone | None = None, *, longer_than_m: float = 0.0
    ) -> Bearing | None:
        """The pile to drill from this level or, past a length, the shortest admissible one; None when there is none."""
        return self.lengths(size, cutoff_m, zone).propose(longer_than_m)

    def longer(self, size: PileSize, cutoff_m: float, zone: Zone, *, than_m: float = 0.0) -> Iterator[Bearing]:
        """What `propose` gives past a length, and then each longer pile in turn."""
        while (bearing := self.propose(size, cutoff_m, zone, longer_than_m=than_m)) and bearing.length_m > than_m:
            yield bearing
            than_m = bearing.length_m

    def bearing(self, plan: PilePlan, zone: Zone | None = None) -> Bearing:
        """What any pile may carry. One that the ground cannot vouch for, and that is not given, may carry nothing."""
        return self.lengths(self.size_of(plan), plan.cutoff_m, zone).bearing(plan.depth_m)

    def friction(self, plan: PilePlan, zone: Zone) -> Friction:
        """Aoki-Velloso's ultimate friction in each log that knows the tip: from and to what depth, and the force."""
        return self.lengths(self.size_of(plan), plan.cutoff_m, zone).friction(plan.depth_m)

    def why_none(self, size: PileSize, cutoff_m: float, zone: Zone | None = None) -> Message:
        """Why no pile of this size can start at this level."""
        return self.lengths(size, cutoff_m, zone).why_none()[0]


def soil_problems(site: Site) -> tuple[Message, ...]:
    """What in the ground and in the pile settings rules out a design, whatever the layout."""
    piling = Piling(site)
    problems = on_offer.offer_problems(site.settings, piling.offered)
    if site.lot_m:
        unknown = (size for size in piling.sizes if clearance.divisa_m(size, piling.rules) is None)
        thinnest = {size.type: size.diameter_m for size in reversed(list(unknown))}
        problems += [message("pile_divisa_unknown", type=kind, diameter_m=thinnest[kind]) for kind in sorted(thinnest)]
    if not piling.logs and not piling.rules.given:
        problems.append(message("pile_no_ground"))
    if not piling.offered or (not piling.sizes and len(piling.ruled_out) > 1):
        problems += [message("pile_type_ruled_out", type=kind, why=why) for kind, why in piling.ruled_out.items()]
    elif piling.logs:
        by_place = [_ground_problems(piling, *place, column_kn) for place, column_kn in piling.places.items()]
        # Ground that suits some columns leaves the others to fail in the design; a log that is too short is bad input.
        fatal = (own for own in by_place if all(by_place) or any(problem.code in _SHORT_LOGS for problem in own))
        problems += next(fatal, [])
    return tuple(dict.fromkeys(problems))


def _ground_problems(piling: Piling, cutoff_m: float, zone: Zone, column_kn: float) -> list[Message]:
    """Why no useful pile can start at this level, under a column of this load, if none can."""
    every = [piling.lengths(size, cutoff_m, zone) for size in piling.sizes or piling.offered]
    if piling.rules.given:
        below = [problem for lengths in every for problem in _below_logs(lengths)]
        carry = any((bearing := lengths.propose()) and bearing.allowable_kn > 0 for lengths in every)
        return below or ([] if carry else every[0].why_none())
    offers = [(lengths.choice.working_kn, lengths) for lengths in every if lengths.choice]
    if not offers:
        return every[0].why_none()
    best_kn, best = max(offers, key=lambda offer: offer[0])
    if zone.rock or best_kn > best.limit.kn / 2 or column_kn <= _MANY_PILES * best_kn:
        return []
    loads = {"allowable_kn": best_kn, "column_kn": column_kn, "count": _MANY_PILES}
    return [
        message("spt_log_ends_early", borehole=log.name, last_m=log.readings[-1].depth_m, **loads)
        for log in limiting_logs(best.shaft)
    ]


def _below_logs(lengths: Lengths) -> list[Message]:
    """A given pile whose tip no borehole has reached. One that reaches the rock is checked against the coring."""
    pile, shaft = lengths.size, lengths.shaft
    if not isinstance(pile, GivenPile) or not shaft.logs or lengths.bearing(pile.length_m).on_rock:
        return []
    deepest = min(shaft.logs, key=lambda log: log.mouth_m - log.bottom_m)
    tip_m = float(shaft.tips_m(deepest, pile.length_m)[0])
    sizes = {"diameter_m": pile.diameter_m, "length_m": pile.length_m, "tip_m": tip_m, "end_m": deepest.bottom_m}
    return [message("pile_given_below_logs", borehole=deepest.name, **sizes)] if tip_m > deepest.bottom_m else []
