"""Which types and sizes a site may use, and the most that each size works at, whatever the ground gives."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from bim_fundacoes.elements.member.material import cast_shaft, structural_diameter_m, structural_kn, why_no_section
from bim_fundacoes.elements.member.outcome import cast_formula, cast_values
from bim_fundacoes.methods.concrete.pile_section import CAST_IN_PLACE, force_kn
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.methods.soil import controls
from bim_fundacoes.methods.soil.pile_factors import has_factors
from bim_fundacoes.methods.soil.rigs import RIGS
from bim_fundacoes.model.check import numbers
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import DRILLS_ROCK, SAME_M, CataloguePile, GivenPile, PileSize, PileType
from bim_fundacoes.model.plane import round_down
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Reading

SizesOrWhy = tuple[PileSize, ...] | Message
_BOULDERS = ("none", "scattered", "large")


@dataclass(frozen=True)
class Limit:
    """The service loads that a size is offered at and that its section can take. Negative friction counts in both.

    `lines` define those that are not simply listed by a maker, from `values`.
    """

    offered_kn: float
    structural_kn: float
    lines: tuple[str, ...] = ()
    values: tuple[tuple[str, float], ...] = ()

    @property
    def kn(self) -> float:
        return min(self.offered_kn, self.structural_kn)


def limit(size: PileSize, settings: Settings, *, socket: bool = False, readings: Iterable[Reading] = ()) -> Limit:
    """With `socket`, the section in rock counts too. `readings` are the ground that corrodes a steel pile."""
    section_kn = structural_kn(size, settings, socket=socket, readings=readings)
    offered_kn, values = _offered_kn(size, settings.piles, socket)
    lines = ["Pcat = σtrab·Ac"] if values else []
    if size.type in CAST_IN_PLACE and section_kn:
        shaft = cast_shaft(size, settings, size.socket_diameter_m if socket else None)
        lines += [f"Pest = NRd/{GAMMA_F}", cast_formula(shaft.narrowest)]
        values += numbers(**cast_values(shaft.narrowest, shaft.largest_cm2))
    return Limit(offered_kn if math.isfinite(offered_kn) else section_kn, section_kn, tuple(lines), values)


def _offered_kn(size: PileSize, rules: Piles, socket: bool) -> tuple[float, tuple[tuple[str, float], ...]]:
    """With the stress and the area, where they give it.

    With no catalogue, a cast pile aims at the stress above which a load test is compulsory (project rule).
    """
    if isinstance(size, GivenPile):
        return size.allowable_kn, ()
    listed_kn, stress_mpa = size.load_kn if isinstance(size, CataloguePile) else math.inf, rules.working_stress_mpa
    if size.type == "precast" and stress_mpa:
        by_stress_kn, area_m2 = 1000 * stress_mpa * size.material_m2, size.material_m2
    elif size.type in CAST_IN_PLACE and (stress_mpa or not isinstance(size, CataloguePile)):
        diameter_m = min(structural_diameter_m(size), (socket and size.socket_diameter_m) or math.inf)
        stress_mpa, area_m2 = stress_mpa or controls.stress_a_mpa(size), math.pi * diameter_m**2 / 4
        by_stress_kn = force_kn(stress_mpa=stress_mpa, diameter_m=diameter_m)
    else:
        return listed_kn, ()
    if not by_stress_kn or listed_kn < round_down(by_stress_kn, 0.1):
        return listed_kn, ()
    return round_down(by_stress_kn, 0.1), numbers(working_stress_mpa=stress_mpa, ac_cm2=1e4 * area_m2)


def why_unsuited(pile_type: PileType, settings: Settings) -> Message | None:
    """What the neighbours, the access or the boulders have against a type."""
    rig, rules = RIGS[pile_type], settings.piles
    if rules.sensitive_neighbours and rig.vibration == "high":
        return message("pile_type_vibration")
    if rules.small_rigs_only and not rig.small:
        return message("pile_type_access")
    if rig.boulders and _BOULDERS.index(settings.soil.boulders) > _BOULDERS.index(rig.boulders):
        return message("pile_type_boulders")
    return None


def type_warnings(pile_type: PileType, settings: Settings) -> list[Message]:
    """For a type that is used although it does not suit the site, or may not."""
    rig, why = RIGS[pile_type], why_unsuited(pile_type, settings)
    warnings = [message("pile_type_unsuited", type=pile_type, why=why)] if why else []
    if settings.piles.sensitive_neighbours and rig.vibration == "driven":
        warnings.append(message("pile_type_driven"))
    if settings.soil.boulders != "none" and rig.boulders is None:
        warnings.append(message("pile_type_boulders_unknown", type=pile_type))
    return warnings


def offer(pile_type: PileType, settings: Settings) -> SizesOrWhy:
    """The sizes of a type that can be built, thinnest first, or why there is none. The logs play no part."""
    if why := why_unsuited(pile_type, settings):
        return why
    if not has_factors(pile_type):
        return message("pile_type_needs_given")
    sizes = _listed(pile_type, settings.piles)
    if not sizes:
        has_rows = any(row.type == pile_type for row in settings.piles.sections)
        return message("pile_type_no_such_row" if has_rows else "pile_type_needs_rows")
    return tuple(size for size in sizes if limit(size, settings).kn > 0) or why_no_section(sizes[0], settings)


def _listed(pile_type: PileType, rules: Piles) -> list[PileSize]:
    """A type's catalogue rows, of the project's diameters if it names any; with no rows, plain circles."""
    named_m = rules.diameters_m
    if rows := {(row.diameter_m, row.variant) for row in rules.sections if row.type == pile_type}:
        rows = {row for row in rows if named_m is None or any(abs(row[0] - each) < SAME_M for each in named_m)}
    else:
        rows = {(each, "") for each in named_m or RIGS[pile_type].diameters_m}
    return [rules.size_of(pile_type, *row) for row in sorted(rows)]


def given_sizes(rules: Piles) -> tuple[PileSize, ...]:
    """The engineer's own piles, each once and in a fixed order."""
    piles = sorted(
        dict.fromkeys(rules.given), key=lambda pile: (pile.type, pile.diameter_m, pile.length_m, pile.variant)
    )
    return tuple(rules.with_socket(pile) for pile in piles)


def section_problems(size: PileSize) -> list[Message]:
    """A section that lacks what the methods need, or that contradicts itself."""
    needed = {"tube": ("area_m2",), "tri": ("area_m2", "perimeter_m"), "profile": ("area_m2", "perimeter_m")}
    named: dict[str, str | float] = {"type": size.type, "diameter_m": size.diameter_m}
    missing = [key for key in needed.get(size.shape, ()) if getattr(size, key) is None]
    problems = [message("pile_section_incomplete", shape=size.shape, key=key, **named) for key in missing]
    if size.type in CAST_IN_PLACE and size.shape != "circle":
        problems.append(message("pile_section_not_round", shape=size.shape, **named))
    if size.socket_diameter_m and size.type not in DRILLS_ROCK:
        problems.append(message("pile_socket_wrong_type", **named))
    for key in ("socket_diameter_m", "casing_m"):
        if (inner_m := getattr(size, key) or 0.0) > size.diameter_m:
            problems.append(message("pile_section_too_wide", key=key, inner_m=inner_m, **named))
    return problems


def offer_problems(settings: Settings, sizes: Sequence[PileSize]) -> list[Message]:
    """Faults in the pile settings, given the sizes that they put on offer."""
    rules = settings.piles
    problems = [problem for size in sizes for problem in section_problems(size)]
    if rules.given:
        return problems + _given_problems(settings)
    rows = Counter((row.type, row.diameter_m, row.variant) for row in dict.fromkeys(rules.sections))
    problems += [
        message("pile_row_twice", type=pile_type, diameter_m=diameter_m)
        for (pile_type, diameter_m, variant), count in rows.items()
        if count > 1 and any(size.is_size(pile_type, diameter_m, variant) for size in sizes)
    ]
    types = {*rules.types, *(each.type for each in settings.overrides)}
    if rows and not any(pile_type in types for pile_type, _, _ in rows):
        problems.append(message("pile_rows_unused", types=", ".join(dict.fromkeys(row.type for row in rules.sections))))
    for diameter_m in dict.fromkeys(rules.diameters_m or ()) if sizes else ():
        if not any(abs(size.diameter_m - diameter_m) < SAME_M for size in sizes):
            problems += _why_not_offered(diameter_m, settings)
    return problems


def _why_not_offered(diameter_m: float, settings: Settings) -> list[Message]:
    """A diameter that only a type which does not suit the site would have used is no fault."""
    rules = settings.piles
    wanted = [
        size for each in rules.types for size in _listed(each, rules) if abs(size.diameter_m - diameter_m) < SAME_M
    ]
    if not wanted:
        return [message("pile_diameter_no_row", diameter_m=diameter_m)]
    return [] if any(limit(size, settings).kn > 0 for size in wanted) else [why_no_section(wanted[0], settings)]


def _given_problems(settings: Settings) -> list[Message]:
    """A pile that is given twice in different ways, or whose section cannot carry its load."""
    piles = dict.fromkeys(settings.piles.given)
    counts = Counter((pile.type, pile.variant, pile.diameter_m, pile.length_m) for pile in piles)
    problems = [message("pile_given_twice", diameter_m=key[2], length_m=key[3]) for key in counts if counts[key] > 1]
    for pile in piles:
        if not (most_kn := structural_kn(pile, settings)):
            problems.append(why_no_section(pile, settings))
        elif most_kn < pile.allowable_kn:
            problems.append(
                message("pile_overstressed", diameter_m=pile.diameter_m, kn=pile.allowable_kn, most_kn=most_kn)
            )
    return problems
