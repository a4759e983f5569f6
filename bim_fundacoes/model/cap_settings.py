"""The engineer's choices for pile caps."""

from pydantic import Field

from bim_fundacoes.model.table import Table


class Caps(Table):
    """Pile caps (blocos)."""

    embedment_m: float = Field(default=0.05, ge=0.05, le=0.15)
    """How far a pile head enters its cap."""
    pile_edge_m: float = Field(default=0.15, ge=0.1, le=0.5)
    """Least distance from a pile's face to the cap's face."""
    blinding_m: float = Field(default=0.05, ge=0.05, le=0.2)
    """Thickness of the blinding (lastro) under caps and beams."""
    sustained_load_factor: float = Field(default=0.9, ge=0.85, le=1.0)
    """Rüsch factor kR on Blévot's strut limits."""
    strut_angle_deg: float = Field(default=45.0, ge=40, le=55)
    """Strut angle aimed at in caps outside Blévot's layouts."""
    max_height_m: float = Field(default=4.0, ge=0.6, le=8)
    """Deepest cap that the design may propose."""
    soil_cover_m: float | None = Field(default=None, ge=0, le=20)
    """Backfill on the caps. Absent: from each cap's top up to the ground level; give 0 under a basement."""
