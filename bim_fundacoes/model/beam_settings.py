"""The engineer's choices for strap beams and tie beams."""

from pydantic import Field

from bim_fundacoes.model.table import Table


class Beams(Table):
    """Strap beams (vigas de equilíbrio) and tie beams (vigas de travamento)."""

    tie_caps: bool = True
    """Tie the caps on one pile or one row. If false, piles of 0.30 m or more take those moments in bending."""
    max_span_m: float = Field(default=10.0, ge=2, le=15)
    """Longest beam that the layout may propose, between axes."""
    max_height_m: float = Field(default=2.0, ge=0.4, le=4)
    """Deepest beam that the design may propose."""
    wall_kn_m: float = Field(default=0.0, ge=0, le=100)
    """Wall load on every beam."""
    max_level_step_m: float = Field(default=1.0, ge=0, le=3)
    """Largest difference of level between column bases joined by one beam or one cap."""
