"""What the engineer imposes on the foundations of some columns."""

from collections.abc import Iterable, Sequence
from typing import Any

from pydantic import Field

from bim_fundacoes.model.cap_settings import PatternNames
from bim_fundacoes.model.pile_size import Diameter, PileType
from bim_fundacoes.model.table import Table, Text, Vertex


class Override(Table):
    """What is imposed on the foundation of each of some columns. The search chooses the rest."""

    columns: tuple[Text, ...] = Field(min_length=1)
    """The columns."""
    join: bool = False
    """They share one cap or footing."""
    type: PileType | None = None
    """Pile type; it need not be in `piles.types`."""
    diameter_m: Diameter | None = None
    """Pile size; it need not be in `piles.diameters_m`."""
    length_m: float | None = Field(default=None, ge=2, le=80)
    """Pile length below the cut-off level; of raked piles, the depth."""
    count: int | None = Field(default=None, ge=1, le=100)
    """Number of piles in the cap."""
    layouts: PatternNames | None = None
    """The layouts that the cap may have, in place of `caps.layouts`; one forces it."""
    angle_deg: float | None = Field(default=None, ge=-360, le=360)
    """Plan direction of the layout's rows, counter-clockwise from the model's x."""
    piles_m: tuple[Vertex, ...] | None = Field(default=None, min_length=1, max_length=100)
    """The place `[x, y]` of each pile, in the model's coordinates."""
    height_m: float | None = Field(default=None, ge=0.3, le=8)
    """Height of the cap or footing."""
    partner: Text | None = None
    """The column that their strap beam runs to, if they need one."""


NOTHING_IMPOSED = Override(columns=("-",))
IMPOSED_KEYS = tuple(key for key in Override.model_fields if key not in ("columns", "join"))
PILE_KEYS = tuple(key for key in IMPOSED_KEYS if key not in ("height_m", "partner"))


def imposed_values(tables: Sequence[Override], names: Iterable[str]) -> dict[str, list[Any]]:
    """By key, the different values in the tables that name one of these columns. Two contradict one another."""
    wanted = set(names)
    own = [table for table in tables if wanted.intersection(table.columns)]
    found = {key: dict.fromkeys(getattr(table, key) for table in own) for key in IMPOSED_KEYS}
    return {key: said for key, values in found.items() if (said := [x for x in values if x is not None])}


def imposed_on(tables: Sequence[Override], names: Sequence[str]) -> Override | None:
    """All that is imposed on one foundation for these columns, as one table; None if it is contradictory."""
    values = imposed_values(tables, names)
    if any(len(each) > 1 for each in values.values()):
        return None
    return NOTHING_IMPOSED.model_copy(update={"columns": tuple(names)} | {key: x for key, (x,) in values.items()})
