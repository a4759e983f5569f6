"""The engineer's choices for strap beams and tie beams."""

from typing import Literal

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
    shear_model: Literal[1, 2] = 1
    """Model I or II of NBR 6118, 17.4.2, for shear and torsion."""
    strut_angle_deg: float = Field(default=45.0, ge=30, le=45)
    """Angle of the struts in model II. Flatter ones need fewer stirrups and crush sooner. Model I always takes 45°."""
    compression_steel: bool = False
    """Where x/d would pass 0.45, add compression steel. If false, the beam is made larger."""
    vibrator_gap_m: float = Field(default=0.035, ge=0.02, le=0.1)
    """Least clear gap between top bars, for the vibrator."""
    tie_axial_share: float = Field(default=0.0, ge=0, le=0.2)
    """Least axial force of a tie beam, as a share of the heavier load on its two caps."""

    @property
    def theta_deg(self) -> float | None:
        """The struts' angle in model II; None in model I."""
        return self.strut_angle_deg if self.shear_model == 2 else None
