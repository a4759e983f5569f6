"""The piles that the engineer asks to rake."""

from collections.abc import Iterable, Sequence
from typing import Literal

from pydantic import Field

from bim_fundacoes.model.table import Table, Text

STEEPEST_RAKE_DEG = 30


class Raked(Table):
    """Raked piles (estacas inclinadas) under some columns: opposite pairs that lean outwards, beside vertical piles."""

    columns: tuple[Text, ...] = Field(min_length=1)
    """The columns whose caps get them."""
    rake_deg: float = Field(ge=5, le=STEEPEST_RAKE_DEG)
    """Angle from the vertical. The piling contractor confirms it."""
    along_deg: float | None = Field(default=None, ge=-360, le=360)
    """Plan direction of the pairs, counter-clockwise from the model's x. Absent: the largest horizontal force's."""
    directions: Literal[1, 2] | None = None
    """With 2, other pairs lean at right angles to those. Absent: 2 if forces across reach a quarter of the largest."""


def rake_of(tables: Sequence[Raked], names: Iterable[str]) -> Raked | None:
    """The first table that names one of these columns."""
    wanted = set(names)
    return next((table for table in tables if wanted.intersection(table.columns)), None)
