"""The `[lateral]` table: piles under horizontal force, soil thrust and buckling."""

from typing import Literal

from pydantic import Field

from bim_fundacoes.model.table import Table


class Springs(Table):
    """Horizontal springs over a layer, in place of those from the logs: K = k + nh·z + m·z·D."""

    top_m: float = Field(ge=0, le=200)
    """Depth of the top of the layer below `soil.ground_level_m`."""
    thickness_m: float = Field(gt=0, le=200)
    """Thickness of the layer."""
    k_kpa: float = Field(default=0.0, ge=0, le=1e7)
    """Constant modulus, as for stiff clay: kN per metre of pile, per metre of movement."""
    nh_kn_m3: float = Field(default=0.0, ge=0, le=1e6)
    """Growth of the modulus with depth, as for sand."""
    m_kn_m4: float = Field(default=0.0, ge=0, le=1e6)
    """Growth of the modulus with depth, per metre of diameter, as for clay."""


class Lateral(Table):
    """Piles under horizontal force and soil thrust."""

    max_deflection_mm: float | None = Field(default=None, gt=0)
    """Largest sideways movement of a pile head in service. Absent: it is reported with no verdict."""
    safety_factor: float = Field(default=2.0, ge=1.5, le=5)
    """On Broms' ultimate horizontal force, and on the ground that holds a pile against soil thrust."""
    fixed_heads: bool = True
    """A cap with more than one row along the load keeps the pile heads from rotating. If false, they are free."""
    caps_held: bool = False
    """A slab keeps every cap from swaying under soil thrust and in buckling. Otherwise only beams do."""
    unlogged_n_spt: float = Field(default=3.0, ge=0, le=8)
    """Ground that no log describes is taken as clay with this blow count, or as the reading next to it if weaker."""
    springs: tuple[Springs, ...] = ()
    """The engineer's own springs. Where two layers overlap, the later one holds."""
    thrust_head: Literal["both", "pinned", "fixed"] = "both"
    """Whether the pile heads rotate under soil thrust. `both` designs for the worse."""
    fill_slope_deg: float | None = Field(default=None, gt=0, le=90)
    """De Beer-Wallays' α: the slope of a fill of 18 kN/m³ that gives the surcharge. Absent: from `fill_run_m`."""
    fill_run_m: float | None = Field(default=None, gt=0)
    """Horizontal run of the fill's slope. With neither this nor `fill_slope_deg`, the whole surcharge pushes."""
    thrust_phi_deg: float = Field(default=0.0, ge=0, le=45)
    """De Beer-Wallays' φ': the lower effective friction angle of the fill and the soft layer; 0 with no test."""
    limit_thrust_depth: bool = False
    """End De Beer-Wallays' pressure where the effective stress before filling equals the surcharge."""
    oteo_coefficient: float | None = Field(default=None, gt=0, le=10)
    """Read from Oteo's chart at the reported `d_over_le`. Absent: his method gives no moment."""
    ratton_coefficient: float | None = Field(default=None, gt=0, le=20)
    """Read from Ratton's chart at the reported `ratton_s` and `es_over_q`. Absent: his method gives no moment."""
