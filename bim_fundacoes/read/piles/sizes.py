"""Whether a pile's cross-section is complete, and can be what its numbers say. The limits are project rules."""

from collections.abc import Iterator, Sequence

from bim_fundacoes.elements.bearing.on_offer import section_problems
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import PileSize

_INCOMPLETE = "pile_section_incomplete"
_MOST_MPA = {"precast": 35.0, "steel": 350.0}  # in service, where nothing but the maker's word limits the load
_RANGES_MPA = {"modulus_mpa": (5_000.0, 250_000.0), "fy_mpa": (150.0, 700.0)}
_SIZE_KEYS = set(PileSize.model_fields)


def key_of(size: PileSize) -> tuple[str, str, float]:
    """What tells one size from another."""
    return size.type, size.variant, round(size.diameter_m, 3)


def name_of(size: PileSize) -> Message:
    """For a message."""
    return message("section_name", type=f"{size.type} {size.variant}".strip(), diameter_m=size.diameter_m)


def lacking(size: PileSize) -> list[str]:
    """The keys that this section needs and does not have. A steel pile is never taken as solid."""
    keys = ["area_m2"] if size.type == "steel" and size.area_m2 is None else []
    keys += [str(dict(each.values)["key"]) for each in section_problems(size) if each.code == _INCOMPLETE]
    return list(dict.fromkeys(keys))


def impossible(size: PileSize, at: Message | str) -> Iterator[Message]:
    """Numbers that do not fit its size, as when cm² are typed for m², and what the type cannot have."""
    for problem in section_problems(size):
        if problem.code != _INCOMPLETE:
            yield message("section_at_fault", at=at, problem=problem)
    d_m = size.diameter_m
    most = {
        "area_m2": 1.1 * d_m**2,
        "tip_area_m2": (4 * d_m) ** 2,  # a Franki bulb, or a caisson's bell
        "perimeter_m": (12 if size.type == "steel" else 6) * d_m,
        "steel_perimeter_m": 12 * d_m,
        "inertia_m4": d_m**4 / 8,
        "min_spacing_m": 20 * d_m,
        "min_divisa_m": 5.0,
    }
    for key, limit in most.items():
        if (value := getattr(size, key)) is not None and value > limit:
            yield message("section_too_large", at=at, key=key, value=value, diameter_m=d_m, most=limit)
    for key, (least_mpa, most_mpa) in _RANGES_MPA.items():
        if (value := getattr(size, key)) is not None and not least_mpa <= value <= most_mpa:
            yield message("section_not_mpa", at=at, key=key, value=value, least=least_mpa, most=most_mpa)
    yield from _too_strong(size, at)


def _too_strong(size: PileSize, at: Message | str) -> Iterator[Message]:
    """A maker's figure that no such section resists, as when kgf are typed for kN."""
    if size.type not in _MOST_MPA:
        return
    most_kn = 1000 * _MOST_MPA[size.type] * size.material_m2
    most = dict.fromkeys(("load_kn", "allowable_kn", "tension_kn"), most_kn) | {"moment_knm": most_kn * size.diameter_m}
    for key, limit in most.items():
        if (value := getattr(size, key, None)) is not None and value > limit:
            yield message("section_too_strong", at=at, key=key, value=value, area_m2=size.material_m2, most=limit)


def size_problems(piles: Piles, file: str) -> Iterator[Message]:
    """Of the sockets, the given piles and the sections that are written in the project file."""
    for place, each in enumerate(piles.sockets, 1):
        if each.socket_diameter_m > each.diameter_m:
            yield message("socket_too_wide", file=file, place=place, value=each.socket_diameter_m, most=each.diameter_m)
    lists: dict[str, Sequence[PileSize]] = {"given": piles.given, "sections": piles.sections}
    for name, sizes in lists.items():
        first: dict[tuple[str, str, float], PileSize] = {}
        for place, size in enumerate(sizes, 1):
            at = f"{file}, piles.{name}[{place}]"
            if keys := lacking(size):
                yield message("section_lacks", at=at, pile=name_of(size), keys=", ".join(keys))
            yield from impossible(size, at)
            earlier = first.setdefault(key_of(size), size)
            alike = earlier.model_dump(include=_SIZE_KEYS) == size.model_dump(include=_SIZE_KEYS)
            if earlier is not size and not (alike and name == "given"):  # given piles may differ in length
                yield message("section_twice", at=at, pile=name_of(size))
