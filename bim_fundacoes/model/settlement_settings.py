"""The `[settlement]` table: the method and the limits."""

from pydantic import Field

from bim_fundacoes.model.table import Table


class SettlementRules(Table):
    """Settlement (recalque) and distortion."""

    max_total_mm: float = Field(default=50.0, gt=0)
    """A cap that settles more than this fails."""
