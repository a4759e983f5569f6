"""Pile settings that match nothing in the project, and so would be ignored in silence."""

from collections.abc import Iterator

from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_size import DRILLS_ROCK, SAME_M
from bim_fundacoes.model.site import Site


def unused_settings(site: Site, file: str) -> Iterator[Message]:
    """Sockets for a size, and factors for a type or a method, that is not on offer."""
    piles = site.settings.piles
    for place, socket in enumerate(piles.sockets, 1):
        drilled = (size for size in Piling(site).offered if size.type in DRILLS_ROCK)
        if not any(abs(size.diameter_m - socket.diameter_m) < SAME_M for size in drilled):
            yield message("socket_unused", file=file, place=place, diameter_m=socket.diameter_m)
    types = {pile.type for pile in piles.given} or set(piles.types)
    factors: dict[str, list[tuple[str, str]]] = {
        "aoki_factors": [(each.type, each.method) for each in piles.aoki_factors],
        "decourt_factors": [(each.type, "decourt_quaresma") for each in piles.decourt_factors],
    }
    for key, rows in factors.items():
        for place, (kind, method) in enumerate(rows, 1):
            if kind not in types or method not in piles.methods:
                yield message("factors_unused", file=file, key=key, place=place, type=kind, method=method)
