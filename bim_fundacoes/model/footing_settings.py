"""The engineer's choices for the kind of foundation, and for spread footings."""

from typing import Literal

from pydantic import Field

from bim_fundacoes.model.table import Table


class Foundation(Table):
    """What to design."""

    kinds: tuple[Literal["piles", "footings"], ...] = Field(default=("piles",), min_length=1)
    """Kinds of foundation. With both, the site is designed whole on each and the better design is kept."""


class Footings(Table):
    """Spread footings (sapatas)."""

    allowable_kpa: float | None = Field(default=None, ge=20, le=3000)
    """The engineer's allowable stress (tensão admissível); 1 kgf/cm² is 100 kPa. Absent: it comes from the SPT logs."""
    wind_increase: float = Field(default=0.0, ge=0, le=0.3)
    """Rise of the allowable stress where wind is the main action: up to 0.15, or 0.30 for sheds and towers."""
    depth_m: float = Field(default=1.5, ge=0.3, le=10)
    """Least depth of a footing's base below the ground level and the mouths of its boreholes."""
    divisa_depth_m: float = Field(default=1.5, ge=0.3, le=10)
    """The same, for a footing within 1 m of a side that faces no street. NBR 6122 asks for 1.5 m, except on rock."""
    max_stub_m: float = Field(default=3.0, ge=0, le=10)
    """Tallest stub (toco) between a column's base and its footing."""
    soil_cover_m: float | None = Field(default=None, ge=0, le=20)
    """Backfill above the columns' bases. Absent: up to the ground level; give 0 under a basement."""
    friction_deg: float | None = Field(default=None, ge=0, le=40)
    """Friction angle δ between the base and the ground. Absent: 2φ'/3 on sandy soil, and none on clayey soil."""
    adhesion_kpa: float | None = Field(default=None, ge=0, le=500)
    """Adhesion on the part of the base in contact. On clayey soil, sliding is checked only with this or δ."""
    level_angle_deg: float = Field(default=60.0, ge=30, le=80)
    """Least angle from the vertical of the line between two bases: 60 in weak soil, 45 in firm soil, 30 in rock."""
    neighbours: Literal["advisory", "required"] = "advisory"
    """Whether the settlement that footings cause in one another only warns, or counts in the checks and the sizes."""
    max_side_ratio: float = Field(default=2.5, ge=1, le=5)
    """Largest L/B that the design may propose, unless the columns on the footing ask for more."""
    max_side_m: float = Field(default=10.0, ge=1, le=20)
    """Longest side that the design may propose."""
    sloped: bool = True
    """Slope the top of a footing under one column. If false, all footings are of one height throughout."""
    max_height_m: float = Field(default=3.0, ge=0.3, le=6)
    """Thickest footing that the design may propose."""
    min_height_m: float = Field(default=0.3, ge=0.2, le=6)
    """Thinnest footing that the design may propose. Rigidity and the starters' anchorage usually ask for more."""
    blinding_m: float = Field(default=0.05, ge=0.05, le=0.2)
    """Thickness of the blinding (lastro) under footings."""
    steel_stress_divisor: float = Field(default=1.0, ge=1.0, le=1.5)
    """The bending steel works at fyd over this. Machado 1985 takes 1.1, against cracking."""
    least_steel: Literal["slab", "machado"] = "slab"
    """Least bending steel: 0.67·ρmin of width × h, as in a two-way slab, or Machado's 0.10 % of width × d."""
    machado_shear: Literal["advisory", "required"] = "advisory"
    """Whether Machado's shear limit only warns, or is a check that the height must meet."""
