"""One size at one cut-off level in one zone: the lengths it may have, the one to drill, and what each carries."""

import math
from dataclasses import replace
from functools import cached_property

from bim_fundacoes.elements.bearing import notes
from bim_fundacoes.elements.bearing.allowable import Bearing, as_given, dragged, given_name, in_soil, segments
from bim_fundacoes.elements.bearing.obstacles import why_no_deeper, why_no_pile, why_silent
from bim_fundacoes.elements.bearing.on_offer import limit, type_warnings
from bim_fundacoes.elements.bearing.rock import OnRock
from bim_fundacoes.elements.member.material import why_no_section
from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.methods.concrete.pile_section import GROUTED
from bim_fundacoes.methods.settlement.transfer import Segment
from bim_fundacoes.methods.soil.drag import Loading
from bim_fundacoes.methods.soil.length import Choice, Shaft
from bim_fundacoes.methods.soil.pile_factors import has_factors
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.methods.soil.rock import LEAST_RQD_PERCENT, counts_as_rock
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_size import DRILLS_ROCK, SAME_M, GivenPile, PileSize
from bim_fundacoes.model.site import Site

Friction = list[tuple[Profile, tuple[Segment, ...]]]


class Lengths:
    """A given pile has one length. At any other it is computed, up to the given load."""

    def __init__(self, site: Site, size: PileSize, cutoff_m: float, zone: Zone) -> None:
        self.settings = settings = site.settings
        self.size, self.zone, soil = size, zone, settings.soil
        self.shaft = Shaft(
            logs=zone.logs,
            regions=zone.parts,
            rules=settings.piles,
            size=size,
            cutoff_m=cutoff_m,
            ground_m=site.ground_level_m,
            rock_m=site.ground_level_m - zone.rock.head_depth_m if zone.rock else -math.inf,
            loading=Loading(
                surcharge_kpa=zone.surcharge_kpa or 0.0,
                lowering_m=soil.water_lowering_m,
                fill_settles=soil.logged_fill in ("settling", "surcharge"),
                fill_is_surcharge=soil.logged_fill == "surcharge",
            ),
        )
        readings = tuple(each.reading for log in zone.logs for each in log.between(log.depth_m(cutoff_m), math.inf))
        self.limit = limit(size, settings, readings=readings)
        self.on_rock = OnRock(self.shaft, zone.rock, settings, readings) if zone.rock else None
        self._bearings: dict[float, Bearing] = {}
        self._frictions: dict[float, Friction] = {}

    @cached_property
    def lengths_m(self) -> list[float]:
        """Every length that may be chosen, shortest first."""
        if isinstance(self.size, GivenPile):
            return [self.size.length_m]
        trials = self.shaft.at_readings if self._in_soil else None
        in_soil_m = trials.lengths_m[self.shaft.candidates(self.limit.kn)].tolist() if trials else []
        return [*in_soil_m, *(each.length_m for each in self._in_rock)]

    @cached_property
    def _in_soil(self) -> Choice | None:
        return self.shaft.choose(self.limit.kn) if has_factors(self.size.type) else None

    @cached_property
    def _in_rock(self) -> list[Choice]:
        """One is `reached` when the rock gives all that its section takes."""
        rock, choices = self.on_rock, []
        if rock is None or not has_factors(self.size.type):
            return []
        for length_m in rock.lengths_m:
            bearing = rock.bearing(dragged(self.shaft, length_m))
            if bearing.allowable_kn > 0 and bearing.soil_kn:
                reached = round(bearing.soil_kn, 1) >= round(rock.limit(socketed=bearing.socket_m > 0).kn, 1)
                choices.append(Choice(length_m, bearing.allowable_kn, reached))
        return choices

    @cached_property
    def choice(self) -> Choice | None:
        """A pile goes to the rock when the soil above does not meet the length rule and the rock gives more."""
        if isinstance(self.size, GivenPile):
            return None
        soil, rule = self._in_soil, self.settings.piles.length_rule
        if not self._in_rock or (soil and soil.reached and rule != "deepest"):
            return soil
        rock = max(self._in_rock, key=lambda each: each.working_kn)
        return soil if soil and soil.working_kn > rock.working_kn else rock

    def propose(self, longer_than_m: float = 0.0) -> Bearing | None:
        """The chosen pile or, past a length, the shortest that may be chosen."""
        if longer_than_m <= 0 and not isinstance(self.size, GivenPile):
            return self.bearing(self.choice.length_m) if self.choice else None
        return next((self.bearing(each) for each in self.lengths_m if round(each - longer_than_m, 6) > 0), None)

    def bearing(self, length_m: float) -> Bearing:
        """What a pile of any length may carry, with all that must be said of it."""
        length_m = round(length_m, 6)
        if length_m not in self._bearings:
            size = self.size
            given = size if isinstance(size, GivenPile) and abs(size.length_m - length_m) < SAME_M else None
            self._bearings[length_m] = self._noted(self._given(given, length_m) if given else self._computed(length_m))
        return self._bearings[length_m]

    def _rock_at(self, length_m: float) -> OnRock | None:
        return self.on_rock if self.on_rock and length_m >= self.on_rock.above_m else None

    def _silent(self, length_m: float) -> dict[Profile, Message]:
        return {log: why for log in self.shaft.logs if (why := why_silent(self.shaft, log, length_m))}

    def _computed(self, length_m: float) -> Bearing:
        bare = dragged(self.shaft, length_m)
        if not has_factors(self.size.type):
            return replace(bare, reason=message("pile_type_needs_given"))
        if rock := self._rock_at(length_m):
            return rock.bearing(bare)
        if not self.shaft.logs:
            return replace(bare, reason=message("pile_no_ground"))
        for log, why in self._silent(length_m).items():
            return replace(bare, borehole=log.name, reason=why)
        return in_soil(bare, self.shaft, self.limit)

    def _given(self, pile: GivenPile, length_m: float) -> Bearing:
        bare = dragged(self.shaft, length_m)
        if rock := self._rock_at(length_m):
            return as_given(rock.bearing(bare), pile, whole=True)
        silent = self._silent(length_m)
        found = replace(self.shaft, logs=tuple(log for log in self.shaft.logs if log not in silent))
        bearing = as_given(in_soil(bare, found, self.limit) if found.logs else bare, pile, whole=not silent)
        unsaid = [message("pile_given_not_compared", pile=given_name(pile), why=why) for why in silent.values()]
        return replace(bearing, not_checked=tuple(unsaid) if self.shaft.logs else (message("pile_given_no_boreholes"),))

    def _noted(self, bearing: Bearing) -> Bearing:
        """Water fails a computed pile whose hole must be dry; of the engineer's own it is a warning."""
        shaft, length_m, soil = self.shaft, bearing.length_m, self.settings.soil
        water = notes.water_checks(shaft, length_m)
        broken = notes.broken_limits(shaft, length_m, given=bearing.given, on_rock=bearing.on_rock)
        drills_rock = bool(bearing.on_rock and self.on_rock and self.on_rock.drilled_m)
        warnings = [
            *type_warnings(self.size.type, self.settings),
            *notes.rig_warnings(shaft, length_m, drills_rock=drills_rock),
            *bearing.warnings,
            *notes.drag_warnings(shaft, length_m, soil),
        ]
        if bearing.given and not all(check.ok for check in water):
            warnings.append(message("pile_given_below_water", type=self.size.type))
        if any(rock and not counts_as_rock(rock) for rock in (soil.rock, *(each.rock for each in soil.regions))):
            warnings.append(message("rock_as_soil", percent=LEAST_RQD_PERCENT))
        if self.choice and not self.choice.reached and abs(self.choice.length_m - length_m) < SAME_M:
            warnings.append(self.why_stops())
            if self.on_rock and self.size.type in DRILLS_ROCK and not self.on_rock.lengths_m:
                warnings.append(self.on_rock.why_no_socket())
        not_checked = [
            *bearing.not_checked,
            *notes.water_not_checked(shaft),
            *notes.drag_not_checked(shaft, length_m, self.zone, soil),
        ]
        return replace(
            bearing,
            checks=(*bearing.checks, *(() if bearing.given else water), *(() if bearing.reason else broken)),
            warnings=tuple(dict.fromkeys(warnings)),
            not_checked=tuple(dict.fromkeys(not_checked)),
        )

    def friction(self, length_m: float) -> Friction:
        """Aoki-Velloso's ultimate friction in each log that knows the tip. A caisson has none."""
        length_m = round(length_m, 6)
        if length_m not in self._frictions:
            shaft = replace(self.shaft, rules=self.shaft.rules.model_copy(update={"methods": ("aoki_velloso",)}))
            found: Friction = []
            for log in shaft.logs:
                if not has_factors(self.size.type):
                    found += [(log, ())] if log.holding(shaft.tips_m(log, length_m)).any() else []
                elif not why_silent(shaft, log, length_m):
                    each = shaft.in_borehole(log, length_m)
                    found.append((log, segments(each.pile, each.resistances[0])))
            self._frictions[length_m] = found
        return self._frictions[length_m]

    def why_none(self) -> list[Message]:
        """Why no pile of this size carries anything from this level."""
        if isinstance(self.size, GivenPile) and (reason := self.bearing(self.size.length_m).reason):
            return [reason]
        if not has_factors(self.size.type):
            return [message("pile_type_needs_given")]
        if not self.limit.kn:
            return [why_no_section(self.size, self.settings)]
        rock = self.on_rock
        if rock and rock.lengths_m and (reason := self.bearing(rock.lengths_m[-1]).reason):
            return [reason]
        if rock and (rock.drilled_m or self.size.type in GROUTED):
            return [rock.why_no_socket()]
        return why_no_pile(self.shaft, self.limit.kn)

    def why_stops(self) -> Message:
        """Why the proposed pile has its length, or why there is none."""
        choice, rule, diameter_m = self.choice, self.settings.piles.length_rule, self.size.diameter_m
        if isinstance(self.size, GivenPile):
            return message("pile_stops_as_given")
        if choice is None:
            return self.why_none()[0]
        if rock := self._rock_at(choice.length_m):
            rests = rock.rests(choice.length_m)
            full_kn = rock.limit(socketed=not rests).kn
            why = message("pile_stops_on_rock") if rests else rock.why_no_socket()
            if choice.reached:
                return why if rests else message("pile_stops_in_rock", kn=full_kn)
            return message("pile_under_catalogue", diameter_m=diameter_m, catalogue_kn=full_kn, why=why)
        why = why_no_deeper(self.shaft)
        if rule == "deepest":
            return message("pile_stops_deepest", why=why)
        if rule == "stop_range" and choice.reached:
            return message("pile_stops_in_range")
        if rule == "stop_range":
            return message("pile_above_stop_range", diameter_m=diameter_m, why=why)
        if choice.reached:
            return message("pile_stops_at_load", kn=self.limit.kn)
        return message("pile_under_catalogue", diameter_m=diameter_m, catalogue_kn=self.limit.kn, why=why)
