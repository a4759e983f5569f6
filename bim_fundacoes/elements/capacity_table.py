"""One pile size against depth: every method in every borehole, and where the design would stop the pile."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from bim_fundacoes.elements.piling import Bearing, Piling
from bim_fundacoes.methods.soil.capacity import resistance
from bim_fundacoes.methods.soil.coefficients import AUTHORS
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_settings import Method
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Borehole, Reading, Site

Flag = Literal["too_shallow", "no_bearing", "log_short", "weak_below", "beyond_rig", "below_water", "in_rock"]
"""Each is worded by the message `capacity_flag_<flag>`. Only `weak_below` leaves a tip free to be chosen."""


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
    piling = Piling(Site("", (), tuple(boreholes), ground_level_m, None, settings))
    tables, rules = [], settings.piles
    for borehole, log in zip(boreholes, piling.logs, strict=True):
        top_m, rows = log.depth_m(cutoff_m), []
        for reading in log.readings:
            where = {"diameter_m": size.diameter_m, "top_m": top_m, "tip_m": reading.depth_m}
            found = [resistance(log, method=each, pile_type=size.type, rules=rules, **where) for each in AUTHORS]
            keys = MethodLoads.__dataclass_fields__
            loads = tuple(MethodLoads(**{key: getattr(each, key) for key in keys}) for each in found if each)
            kn = min((each.allowable_kn for each in loads if each.method in rules.methods), default=None)
            length_m = reading.depth_m - top_m
            rows.append(Row(reading=reading, length_m=length_m, methods=loads, allowable_kn=kn, drag_kn=0.0, flags=()))
        tables.append(BoreholeTable(borehole, tuple(rows)))
    bearing, catalogue_kn = piling.propose(size, cutoff_m), piling.catalogue_kn(size)
    return CapacityTable(
        size=size,
        cutoff_m=cutoff_m,
        chosen_methods=rules.methods,
        catalogue_kn=catalogue_kn,
        boreholes=tuple(tables),
        options=(),
        bearing=bearing,
        why=message("pile_stops_at_load", kn=catalogue_kn) if bearing else piling.why_none(size, cutoff_m),
    )
