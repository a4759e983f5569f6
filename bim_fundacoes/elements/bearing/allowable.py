"""What the ground lets one pile carry, and the figures behind it."""

from dataclasses import dataclass, replace

import numpy as np

from bim_fundacoes.elements.bearing.formulas import WIND, soil_formula
from bim_fundacoes.elements.bearing.notes import method_warnings
from bim_fundacoes.elements.bearing.on_offer import Limit
from bim_fundacoes.methods.concrete.pile_section import Shedding
from bim_fundacoes.methods.settlement.transfer import Segment
from bim_fundacoes.methods.soil import drag, pile_factors, safety
from bim_fundacoes.methods.soil.capacity import Embedment, Resistance
from bim_fundacoes.methods.soil.length import Shaft, Trials
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_size import GivenPile
from bim_fundacoes.model.plane import round_down


@dataclass(frozen=True)
class Bearing:
    """A pile's length below the cut-off and its allowable service load. `borehole` is empty for a given pile.

    `values` are the numbers behind the load, and `reason` says why a pile has none. `shedding` is empty when the
    friction is not known in every borehole. `uplift_kn` is what the soil alone would hold, where it is known.
    `wind_kn` is the allowable load when wind is the main action, if that is more. Both loads are net of `drag_kn`,
    the negative friction that gathers down to `neutral_m` below the cut-off. The last `socket_m` are in rock.
    `checks` are the ground's own, such as the socket's; their `element` is left for the pile's name.
    `ultimate_kn` is the resistance by the SPT methods, in the weakest borehole; none `on_rock`.
    `preliminary`: the load rests on unit resistances of rock that the engineer has not confirmed.
    `formula` defines what the ground and the section allow, and `uplift_formula` what the ground holds, from `values`.
    `shown_in` is the borehole of those values, for a given pile too.
    """

    length_m: float
    allowable_kn: float
    borehole: str
    given: bool = False
    values: tuple[tuple[str, float], ...] = ()
    formula: str = ""
    uplift_formula: str = ""
    shown_in: str = ""
    shedding: tuple[Shedding, ...] = ()
    uplift_kn: float | None = None
    wind_kn: float | None = None
    drag_kn: float = 0.0
    neutral_m: float = 0.0
    socket_m: float = 0.0
    socket_diameter_m: float | None = None
    tip_counted: bool = False
    ultimate_kn: float | None = None
    on_rock: bool = False
    preliminary: bool = False
    checks: tuple[Check, ...] = ()
    reason: Message | None = None
    warnings: tuple[Message, ...] = ()
    not_checked: tuple[Message, ...] = ()

    @property
    def soil_kn(self) -> float | None:
        """What the ground alone allows, before negative friction, where that is known."""
        return dict(self.values).get("soil_allowable_kn")

    def load_formula(self, *, wind: bool) -> str:
        """Of the check of its service load."""
        if not (self.given or self.formula):
            return "Nk ≤ Padm"
        allowed, soil = ("Padm,v", "Pgeo,v") if wind else ("Padm", "Pgeo")
        gross = "Pinf" if self.given else f"min({soil}, Pcat, Pest)"
        net = f"max({gross} − Qn, 0)" if self.drag_kn else gross
        return "; ".join(filter(None, (f"Nk ≤ {allowed}", f"{allowed} = {net}", WIND * wind, self.formula)))


def dragged(shaft: Shaft, length_m: float) -> Bearing:
    """A pile that carries nothing yet, with the largest negative friction and the deepest neutral point of the logs."""
    drags = {log: shaft.drag(log, length_m) for log in shaft.logs if log.readings}
    drag_kn = max((float(each.force_kn[0]) for each in drags.values()), default=0.0)
    if not drag_kn:
        return Bearing(length_m, 0.0, "")
    neutral_m = round(max(float(each.neutral_m[0]) - shaft.top_m(log) for log, each in drags.items()), 6)
    values = numbers(drag_kn=drag_kn, neutral_m=neutral_m)
    return Bearing(length_m, 0.0, "", values=values, drag_kn=drag_kn, neutral_m=neutral_m)


def _net_kn(bearing: Bearing, soil_kn: float, limit_kn: float) -> float:
    return round_down(float(drag.working_kn(soil_kn=soil_kn, limit_kn=limit_kn, drag_kn=bearing.drag_kn)), 0.1)


def _why_nothing(bearing: Bearing, net_kn: float) -> Message | None:
    return message("pile_drag_takes_all", drag_kn=bearing.drag_kn) if bearing.drag_kn and not net_kn else None


def carrying(bearing: Bearing, soil_kn: float, limit: Limit) -> Bearing:
    """With the least of the ground's load, the catalogue's and the section's, less negative friction.

    The bearing's `formula` defines the ground's load.
    """
    net_kn = _net_kn(bearing, soil_kn, limit.kn)
    values = numbers(soil_allowable_kn=soil_kn, catalogue_kn=limit.offered_kn, structural_kn=limit.structural_kn)
    return replace(
        bearing,
        allowable_kn=net_kn,
        values=tuple(dict((*bearing.values, *values, *limit.values)).items()),
        formula="; ".join((bearing.formula, *limit.lines)),
        reason=_why_nothing(bearing, net_kn),
    )


def in_soil(bare: Bearing, shaft: Shaft, limit: Limit) -> Bearing:
    """A `dragged` pile by the SPT methods, in logs that all know its tip."""
    trials, rules = shaft.trials(bare.length_m), shaft.rules
    region = trials.weakest_region(0)
    (formula, by_method), borehole = soil_formula(region), region.weakest(0).pile.log.name
    bearing = replace(bare, values=(*numbers(**by_method), *bare.values), formula=formula, shown_in=borehole)
    bearing = carrying(bearing, float(trials.soil.allowable_kn[0]), limit)
    wind_kn = _net_kn(bearing, float(trials.soil.wind_kn[0]), limit.kn)
    shaft_kn = safety.in_weakest(trials.each(lambda one: one.shaft_kn), rules)
    tip_counted = bool(trials.each(lambda one: one.tip_used_kn).any())
    drilled = pile_factors.published(shaft.size).tip_rule != "full"
    values = numbers(uplift_shaft_kn=shaft_kn[0]) + (_wind_values(trials) if wind_kn > bearing.allowable_kn else ())
    return replace(
        bearing,
        borehole=borehole,
        uplift_formula=f"Tgeo = {safety.UPLIFT_SHARE}·Rl/{safety.GLOBAL_FACTOR:g}",
        values=(*bearing.values, *values),
        shedding=tuple(_shedding(each.pile, one) for each in trials.boreholes for one in each.resistances),
        uplift_kn=round_down(float(safety.uplift_kn(shaft_kn)[0]), 0.1),
        wind_kn=wind_kn if wind_kn > bearing.allowable_kn else None,
        tip_counted=tip_counted,
        ultimate_kn=float(safety.in_weakest(trials.each(lambda one: one.ultimate_kn), rules)[0]),
        warnings=tuple(method_warnings(shaft, trials)),
        not_checked=(message("pile_tip_contact"),) if tip_counted and drilled else (),
    )


def _wind_values(trials: Trials) -> tuple[tuple[str, float], ...]:
    """What the ground allows under wind: min((1 + k)·Pgeo, Rref/1.6)."""
    return numbers(
        wind_increase=trials.rules.wind_increase,
        wind_reference_kn=trials.wind_reference_kn[0],
        wind_soil_kn=trials.soil.wind_kn[0],
    )


def segments(pile: Embedment, found: Resistance) -> tuple[Segment, ...]:
    """The slices that give friction to a pile of one length."""
    tops_m = np.maximum(pile.log.tops_m, pile.from_m[0])
    rows = np.column_stack([tops_m, np.round(tops_m + pile.shaft_m[0], 6), found.friction_kn[0]])[pile.shaft_m[0] > 0]
    return tuple((from_m, to_m, force_kn) for from_m, to_m, force_kn in rows.tolist())


def _shedding(pile: Embedment, found: Resistance) -> Shedding:
    """Lengths below the cut-off, with the service load that friction has taken by then."""
    points = [(0.0, 0.0)]
    for from_m, to_m, force_kn in segments(pile, found):
        shed_kn = points[-1][1]
        points += [(from_m - pile.top_m, shed_kn), (to_m - pile.top_m, shed_kn + force_kn / safety.GLOBAL_FACTOR)]
    return tuple(points)


def given_name(pile: GivenPile) -> Message:
    return message(
        "pile_given_name", diameter_m=pile.diameter_m, length_m=pile.length_m, allowable_kn=pile.allowable_kn
    )


def as_given(computed: Bearing, pile: GivenPile, *, whole: bool) -> Bearing:
    """The engineer's loads in place of the computed ones, which come from the `whole` ground or from a part of it."""
    warnings, name, soil_kn = list(computed.warnings), given_name(pile), computed.soil_kn
    if soil_kn is not None and soil_kn < pile.allowable_kn:
        # In steps of a tenth, so that piles cut off a little apart share one warning. Each check has the figure.
        percent = 10 * int(10 * soil_kn / pile.allowable_kn)
        code = "pile_given_over_rock" if computed.on_rock else "pile_given_over_spt"
        warnings.append(message(code, pile=name, low=percent, high=percent + 10, borehole=computed.borehole))
    pull_kn = pile.allowable_tension_kn
    if pull_kn is None:
        pull_kn = computed.uplift_kn if whole else None
    elif computed.uplift_kn is not None and computed.uplift_kn < pull_kn:
        warnings.append(message("pile_given_over_uplift", pile=name, kn=pull_kn))
    net_kn = _net_kn(computed, pile.allowable_kn, pile.allowable_kn) if computed.drag_kn else pile.allowable_kn
    kept = (each for each in computed.values if not each[0].startswith(("catalogue_", "wind_")))
    return replace(
        computed,
        allowable_kn=net_kn,
        borehole="",
        given=True,
        values=(*numbers(given_kn=pile.allowable_kn), *kept),
        shedding=computed.shedding if whole else (),
        uplift_kn=pull_kn,
        uplift_formula=computed.uplift_formula if pile.allowable_tension_kn is None else "",
        wind_kn=None,
        tip_counted=computed.tip_counted and computed.on_rock,
        ultimate_kn=computed.ultimate_kn if whole else None,
        reason=_why_nothing(computed, net_kn),
        warnings=tuple(warnings),
        not_checked=computed.not_checked if computed.on_rock else (),
    )
