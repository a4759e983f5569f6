"""The `[cages]` table: how the pile is checked as a member, and how its cage is made."""

from typing import Literal

from pydantic import Field

from bim_fundacoes.model.table import Table

Corroding = Literal["natural", "organic_clay", "porous_unsaturated", "uncontrolled_fill", "peat", "contaminated"]


class Cages(Table):
    """The pile as a member, and its cage (gaiola)."""

    transverse: Literal["hoops", "spiral"] = "hoops"
    """Separate hoops or one spiral."""
    tension_rule: Literal["cracking", "sacrificial"] = "cracking"
    """In a pulled pile, check the crack width, or count each bar as 2 mm thinner (NBR 6122, 8.6.2)."""
    max_steel_ratio: float = Field(default=0.04, ge=0.01, le=0.04)
    """Most steel outside laps, as a share of the section."""
    least_bar_mm: float = Field(default=10.0, ge=10, le=25)
    """Thinnest longitudinal bar."""
    grouted_cover_m: float = Field(default=0.03, ge=0.03, le=0.1)
    """Cover of root piles and micropiles, inside the casing; raised to the exposure class's cover against soil."""
    length_step_m: float = Field(default=0.5, ge=0.05, le=6)
    """A cage that stops above the tip is a multiple of this length. A larger step gives fewer kinds of cage."""
    long_cage_m: float = Field(default=12.0, ge=2, le=40)
    """Length above which a cage that is pushed into fresh concrete gets a warning."""
    corrosion_ground: Corroding | None = None
    """The ground that corrodes steel piles. Absent: the worst that the logs show along the pile."""
    precast_stress_mpa: float = Field(default=5.0, gt=0, le=20)
    """Service stress assumed for a precast size with no catalogue row. Its section is then listed as not checked."""
