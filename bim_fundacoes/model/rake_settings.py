"""The piles that the engineer asks to rake."""

from pydantic import Field

from bim_fundacoes.model.table import Table, Text


class Raked(Table):
    """Raked piles (estacas inclinadas) under some columns."""

    columns: tuple[Text, ...] = Field(min_length=1)
    """The columns whose caps get them."""
    rake_deg: float = Field(gt=0, le=30)
    """Angle from the vertical."""
