"""The `[piles]` table: which piles are on offer, and how their length and load are found."""

from typing import Literal

from pydantic import Field

from bim_fundacoes.model.pile_size import CataloguePile, Diameter, GivenPile, PileSize, PileType
from bim_fundacoes.model.table import Table, Text

Method = Literal["aoki_velloso", "decourt_quaresma", "laprovitera", "monteiro", "teixeira"]


class Piles(Table):
    """The piles on offer, and how their length and load are found."""

    types: tuple[PileType, ...] = Field(default=("cfa",), min_length=1)
    """Pile types; `cfa` is the continuous flight auger pile (hélice contínua)."""
    diameters_m: tuple[Diameter, ...] = Field(default=(0.4, 0.5, 0.6), min_length=1)
    """Diameters that the layout may use."""
    catalogues: tuple[Text, ...] = ()
    """Supplier tables to take the sizes from: the name of a shipped one, or a CSV file."""
    sections: tuple[CataloguePile, ...] = ()
    """Catalogue rows written in the project file. The rows of `catalogues` join them."""
    given: tuple[GivenPile, ...] = ()
    """The engineer's own piles, in place of `types` and `diameters_m`."""
    spacing_factor: float = Field(default=3.0, ge=2.5, le=10)
    """Least distance between pile axes, in diameters of the larger pile; never under 0.60 m."""
    min_divisa_m: float = Field(default=1.2, ge=0, le=5)
    """Least distance from a pile axis to the lot boundary; it depends on the rig."""
    cover_m: float = Field(default=0.05, ge=0.03, le=0.1)
    """Cover of the cage's hoops; raised to the exposure class's cover in contact with soil."""
    working_stress_mpa: float = Field(default=5.0, gt=0, le=12)
    """Service stress on the shaft that the length aims at (the catalogue load)."""
    methods: tuple[Method, ...] = Field(default=("aoki_velloso", "decourt_quaresma"), min_length=1)
    """Capacity methods that take part in the allowable load."""
    combine: Literal["min", "mean"] = "min"
    """How the methods are combined within one borehole. The weakest borehole always governs."""
    tip_rule: Literal["shaft", "quarter", "none"] = "shaft"
    """Limit on the tip resistance: the shaft's, a quarter of it, or no tip where contact is not assured."""
    reading_covers: Literal["below", "above"] = "below"
    """Whether an SPT reading stands for the metre below its depth or the metre above."""
    ignore_to_m: float = Field(default=0.0, ge=0, le=60)
    """Depth below the borehole mouths down to which no friction is counted. Fill and organic soil never give any."""
    length_rule: Literal["catalogue", "deepest", "stop_range"] = "catalogue"
    """The shortest pile that reaches the working stress, the deepest possible, or where the rig usually stops."""
    max_depth_m: float | None = Field(default=None, gt=0)
    """Deepest tip that the rig reaches, below the borehole mouths."""
    stop_n: float | None = Field(default=None, gt=0)
    """Blow count above which the `stop_range` rule ends a pile. Absent: 20 for CFA."""
    refusal_n: float | None = Field(default=None, gt=0)
    """Blow count above which the rig can rest on a layer but not cross it. Absent: 45 for CFA."""
    tip_factor: float = Field(default=1.0, ge=0, le=1)
    """Share of the tip resistance that is counted, before `tip_rule` limits it."""
    accidental_eccentricity: bool = False
    """Raise the design load on the pile's section by 1 + 6/D (D in cm; at least 1.1), as older practice does."""

    def size_of(self, pile_type: str, diameter_m: float, variant: str = "") -> PileSize:
        """The given pile or the catalogue row of this type, size and variant; else a plain circle."""
        for each in (*self.given, *self.sections):
            if (each.type, each.variant) == (pile_type, variant) and abs(each.diameter_m - diameter_m) < 0.001:
                return each
        return PileSize.model_validate({"type": pile_type, "diameter_m": float(diameter_m), "variant": variant})
