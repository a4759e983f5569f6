"""The concrete that an element's bars must stay in."""

from dataclasses import dataclass

from bim_fundacoes.model.plane import Outline


@dataclass(frozen=True)
class Body:
    """In the element's frame, with its top at z = 0. A beam's includes the caps or footings that it is cast into.

    With a `plateau_m`, a rectangle inside a rectangular outline, the top slopes from there to `edge_height_m`.
    """

    outline_m: Outline
    height_m: float
    cover_m: float
    edge_height_m: float | None = None
    plateau_m: Outline | None = None
