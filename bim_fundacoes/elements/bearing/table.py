"""One pile size against depth: every method in every borehole, and where the design would stop the pile."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from bim_fundacoes.elements.bearing.on_offer import limit, section_problems
from bim_fundacoes.elements.member.material import why_no_section
from bim_fundacoes.elements.piling import Bearing, Piling
from bim_fundacoes.methods.soil.capacity import Resistance, resistance
from bim_fundacoes.methods.soil.coefficients import AUTHORS
from bim_fundacoes.methods.soil.drag import working_kn
from bim_fundacoes.methods.soil.length import Flag as Flag
from bim_fundacoes.methods.soil.length import Shaft
from bim_fundacoes.methods.soil.pile_factors import has_factors
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.methods.soil.safety import combined
from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.model.pile_settings import Method
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Borehole, Reading, Site


@dataclass(frozen=True, kw_only=True)
class MethodLoads:
    """`tip_kn` is the method's own; `tip_used_kn` is what the tip rule leaves, and enters `ultimate_kn`."""

    method: Method
    n_tip: float
    tip_kn: float
    tip_used_kn: float
    shaft_kn: float
    ultimate_kn: float
    allowable_kn: float
    uplift_kn: float


@dataclass(frozen=True, kw_only=True)
class Row:
    """A tip at one reading. `methods` has all five, or none where the log says nothing of such a tip.

    `allowable_kn` combines the chosen methods and is net of `drag_kn`, the negative friction.
    Each flag is worded by the message `capacity_flag_<flag>`.
    """

    reading: Reading
    length_m: float
    methods: tuple[MethodLoads, ...]
    allowable_kn: float | None
    drag_kn: float
    flags: tuple[Flag, ...]


@dataclass(frozen=True)
class BoreholeTable:
    """A row for each reading of a borehole."""

    borehole: Borehole
    rows: tuple[Row, ...]


@dataclass(frozen=True, kw_only=True)
class Option:
    """A pile that may be chosen: what the ground allows in all the boreholes, and that within the catalogue load."""

    length_m: float
    soil_kn: float
    allowable_kn: float
    borehole: str


@dataclass(frozen=True, kw_only=True)
class CapacityTable:
    """`bearing` is the chosen pile, with its warnings, and `why` says why it stops there or why there is none."""

    size: PileSize
    cutoff_m: float
    chosen_methods: tuple[Method, ...]
    catalogue_kn: float
    boreholes: tuple[BoreholeTable, ...]
    options: tuple[Option, ...]
    bearing: Bearing | None
    why: Message

    @property
    def tip_m(self) -> float | None:
        """The level of the chosen tip."""
        return self.cutoff_m - self.bearing.length_m if self.bearing else None


def capacity_table(
    boreholes: Sequence[Borehole], settings: Settings, size: PileSize, cutoff_m: float, *, ground_level_m: float = 0.0
) -> CapacityTable:
    """`cutoff_m` is a level, like the borehole mouths. Raises InputError for a size that the methods cannot take."""
    if not has_factors(size.type):
        raise InputError([message("pile_type_needs_given")])
    if problems := section_problems(size):
        raise InputError(problems)
    if not limit(size, settings).kn:
        raise InputError([why_no_section(size, settings)])
    site = Site("", (), tuple(boreholes), ground_level_m, None, settings)
    lengths = Piling(site).lengths(settings.piles.with_socket(size), cutoff_m)
    bearings = [lengths.bearing(length_m) for length_m in lengths.lengths_m]
    return CapacityTable(
        size=lengths.size,
        cutoff_m=cutoff_m,
        chosen_methods=tuple(dict.fromkeys(settings.piles.methods)),
        catalogue_kn=lengths.limit.kn,
        boreholes=tuple(
            BoreholeTable(borehole, rows_in(lengths.shaft, log) if log.readings else ())
            for borehole, log in zip(boreholes, lengths.shaft.logs, strict=True)
        ),
        options=tuple(
            Option(length_m=each.length_m, soil_kn=soil_kn, allowable_kn=each.allowable_kn, borehole=each.borehole)
            for each in bearings
            if (soil_kn := each.soil_kn) is not None
        ),
        bearing=lengths.propose(),
        why=lengths.why_stops(),
    )


def rows_in(shaft: Shaft, log: Profile) -> tuple[Row, ...]:
    """A tip at each reading of a log that has some."""
    lengths_m = np.round(log.depths_m - shaft.top_m(log), 6)
    found = shaft.in_borehole(log, lengths_m)
    every = [resistance(found.pile, method, shaft.rules) for method in AUTHORS]
    soil_kn = combined(np.array([each.allowable_kn for each in found.resistances]), shaft.rules)
    net_kn = working_kn(soil_kn=soil_kn, limit_kn=math.inf, drag_kn=found.drag.force_kn)
    return tuple(
        Row(
            reading=reading,
            length_m=float(lengths_m[index]),
            methods=tuple(method_loads(each, index) for each in every if found.pile.known[index]),
            allowable_kn=float(net_kn[index]) if found.pile.known[index] else None,
            drag_kn=float(found.drag.force_kn[index]),
            flags=tuple(flag for flag, raised in found.flags.items() if raised[index]),
        )
        for index, reading in enumerate(log.readings)
    )


def method_loads(found: Resistance, index: int) -> MethodLoads:
    """Of the pile of one length."""
    forces = {each.name: float(getattr(found, each.name)[index]) for each in fields(MethodLoads)[1:]}
    return MethodLoads(method=found.method, **forces)
