"""Which combinations the load table lists, with their components along the axes of the setting-out."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.model.site import Column
from bim_fundacoes.write.drawings.legend import PULLED
from bim_fundacoes.write.drawings.lettering import natural_order

MOST_ROWS = 1000
"""Of a table that lists every combination of every column."""
PULLED_FACTORED = "(Td)"
COMPONENTS = ("N", "Mx", "My", "Hx", "Hy")
_PRINTED_ZERO = 0.05


@dataclass(frozen=True)
class Listed:
    """One combination of one column. `forces` are its `COMPONENTS`, and `governs` the extremes that it gives."""

    column: Column
    case: str
    forces: Array
    governs: tuple[str, ...]


@dataclass(frozen=True)
class Total:
    """The sum of one combination over the `columns` that have it."""

    case: str
    columns: int
    n_kn: float
    hx_kn: float
    hy_kn: float


@dataclass(frozen=True)
class Listing:
    """Unless `complete`, `rows` are only the combinations that give some extreme of their column."""

    columns: tuple[Column, ...]
    rows: tuple[Listed, ...]
    totals: tuple[Total, ...]
    complete: bool


def listing_of(columns: Sequence[Column], angle_rad: float) -> Listing:
    """The service loads, on axes that are turned `angle_rad` from the model's."""
    ordered = tuple(sorted(columns, key=lambda column: natural_order(column.name)))
    complete = sum(len(column.loads) for column in ordered) <= max(MOST_ROWS, len(ordered))
    rows: list[Listed] = []
    acting: dict[str, list[Array]] = defaultdict(list)
    for column in ordered:
        forces = _on_axes(column, angle_rad)
        extremes = _extremes(forces)
        for at, load in enumerate(column.loads):
            acting[load.case].append(forces[at])
            if complete or at in extremes:
                rows.append(Listed(column, load.case, forces[at], tuple(extremes.get(at, ()))))
    cited = {row.case for row in rows}
    totals = tuple(
        Total(case, len(own), *np.sum(own, axis=0)[[0, 3, 4]].tolist())
        for case, own in acting.items()
        if case in cited or len(own) == len(ordered)
    )
    return Listing(ordered, tuple(rows), totals, complete)


def tension_mark(column: Column) -> str:
    """Whether it pulls in service, or only in a factored combination. Empty if it never does."""
    if any(load.n_kn < 0 for load in column.loads):
        return PULLED
    return PULLED_FACTORED * any(load.n_kn < 0 for load in column.design_loads)


def _on_axes(column: Column, angle_rad: float) -> Array:
    """A moment is a vector, so it turns as a force does."""
    world = np.array([(each.n_kn, each.mx_knm, each.my_knm, each.hx_kn, each.hy_kn) for each in column.loads])
    return np.column_stack([world[:, 0], turned(world[:, 1:3], -angle_rad), turned(world[:, 3:], -angle_rad)])


def _extremes(forces: Array) -> dict[int, list[str]]:
    """The rows with the largest and the least N, and the largest size of each other component. N settles a tie."""
    if len(forces) == 1:
        return {0: []}
    sizes = {"Nmáx": forces[:, 0], "Nmín": -forces[:, 0]}
    others = zip(COMPONENTS[1:], abs(forces[:, 1:]).T, strict=True)
    sizes |= {name: size for name, size in others if size.max() >= _PRINTED_ZERO}
    found: dict[int, list[str]] = defaultdict(list)
    for name, size in sizes.items():
        found[int(np.lexsort((-forces[:, 0], -size.round(6)))[0])].append(name)
    return found
