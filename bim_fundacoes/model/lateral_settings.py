"""The `[lateral]` table: piles under horizontal force, soil thrust and buckling."""

from pydantic import Field

from bim_fundacoes.model.table import Table


class Lateral(Table):
    """Piles under horizontal force and soil thrust."""

    max_deflection_mm: float | None = Field(default=None, gt=0)
    """Largest sideways movement of a pile head in service. Absent: it is reported with no verdict."""
