"""The `[piles]` table: which piles are on offer, and how their length and load are found."""

from typing import Literal

from pydantic import Field

from bim_fundacoes.model.pile_size import DRILLS_ROCK, SAME_M, CataloguePile, Diameter, GivenPile, PileSize, PileType
from bim_fundacoes.model.table import Table, Text

Method = Literal["aoki_velloso", "decourt_quaresma", "laprovitera", "monteiro", "teixeira"]
AokiSet = Literal["aoki_velloso", "laprovitera", "monteiro"]
TipN = Literal["at_tip", "mean3", "monteiro"]
TipRule = Literal["full", "shaft", "quarter", "none"]


class AokiFactors(Table):
    """The engineer's F1 and F2 for one pile type, in one set of Aoki-Velloso's coefficients."""

    type: PileType
    """Pile type."""
    method: AokiSet = "aoki_velloso"
    """The set whose K and α they go with."""
    f1: float | None = Field(default=None, ge=1, le=10)
    """Divides the tip resistance. Absent: the table's."""
    f2: float | None = Field(default=None, ge=1, le=20)
    """Divides the friction. Absent: the table's."""


class DecourtFactors(Table):
    """The engineer's α and β of Décourt for one pile type, in every soil."""

    type: PileType
    """Pile type."""
    alpha: float | None = Field(default=None, ge=0, le=1)
    """Multiplies the tip resistance. Absent: the table's."""
    beta: float | None = Field(default=None, gt=0, le=3)
    """Multiplies the friction. Absent: the table's."""


class DragBeta(Table):
    """Negative friction over effective vertical stress. The defaults are the upper values of Long & Healy 1974."""

    clay: float = Field(default=0.25, ge=0.1, le=1)
    """In clay."""
    silt: float = Field(default=0.35, ge=0.1, le=1)
    """In silt."""
    sand: float = Field(default=0.5, ge=0.1, le=1)
    """In sand, and in ground with no class."""


class SocketSize(Table):
    """What the contractor drills in rock, for the root piles, micropiles and bored piles of one diameter."""

    diameter_m: Diameter
    """Nominal diameter in soil."""
    socket_diameter_m: Diameter
    """Diameter drilled in rock."""


class Piles(Table):
    """The piles on offer, and how their length and load are found."""

    types: tuple[PileType, ...] = Field(default=("cfa",), min_length=1)
    """Pile types; `cfa` is the continuous flight auger pile (hélice contínua)."""
    diameters_m: tuple[Diameter, ...] | None = Field(default=None, min_length=1)
    """Diameters that the layout may use. Absent: a type's catalogue rows, or its usual sizes (CFA: 0.4, 0.5, 0.6)."""
    catalogues: tuple[Text, ...] = ()
    """Supplier tables to take the sizes from: the name of a shipped one, or a CSV file."""
    sections: tuple[CataloguePile, ...] = ()
    """Catalogue rows written in the project file. The rows of `catalogues` join them."""
    given: tuple[GivenPile, ...] = ()
    """The engineer's own piles, in place of `types` and `diameters_m`."""
    built: tuple[Text, ...] = ()
    """Piles of the previous design that are in the ground and never change: names of piles or of caps, or `all`."""
    sockets: tuple[SocketSize, ...] = ()
    """Diameters drilled in rock. A size with none, here or in its own row, stops at the rock."""
    sensitive_neighbours: bool = False
    """Neighbours that vibration would harm, which rules out precast and Franki piles."""
    small_rigs_only: bool = False
    """Access or headroom that rules out all but root, micro, hollow auger, Strauss and hand auger piles."""
    spacing_factor: float | None = Field(default=None, ge=2.5, le=10)
    """Least distance between axes, in diameters; never under 0.60 m. Absent: 3 (driven: 2.5), or the supplier's."""
    min_divisa_m: float | None = Field(default=None, ge=0, le=5)
    """Least distance from a pile axis to the lot boundary. Absent: the supplier's, else the type's (CFA: 1.2)."""
    cover_m: float = Field(default=0.05, ge=0.03, le=0.1)
    """Cover of the cage's hoops; raised to the exposure class's cover in contact with soil."""
    working_stress_mpa: float | None = Field(default=None, gt=0, le=20)
    """Service stress that a concrete pile aims at. Absent: its catalogue load, else the type's stress (CFA: 5)."""
    methods: tuple[Method, ...] = Field(default=("aoki_velloso", "decourt_quaresma"), min_length=1)
    """Capacity methods that take part in the allowable load."""
    combine: Literal["min", "mean"] = "min"
    """How the methods are combined."""
    safety_route: Literal["global", "xi"] = "global"
    """How the boreholes are combined: half the weakest's resistance, or the ξ factors of NBR 6122."""
    complementary_tests: bool = False
    """Other tests complement the SPT, so the ξ factors are multiplied by 0.9."""
    wind_increase: float = Field(default=0.0, ge=0, le=0.3)
    """Rise of the soil's allowable load where wind is the main action: up to 0.15, or 0.30 for sheds and towers."""
    tip_rule: TipRule | None = None
    """Limit on the tip: `full` has no limit, `shaft` the friction, `quarter` a quarter of it. Absent: the type's."""
    tip_factor: float = Field(default=1.0, ge=0, le=1)
    """Share of the tip resistance that is counted, before `tip_rule` limits it."""
    tip_n: TipN | None = None
    """N at the tip in the Aoki-Velloso sets: one reading, three, or Monteiro's windows. Absent: each set's own."""
    shaft_n: Literal["above_tip", "all"] = "above_tip"
    """Whether Décourt's mean N along the shaft leaves out the readings that enter the tip's."""
    aoki_factors: tuple[AokiFactors, ...] = ()
    """F1 and F2 in place of the published ones."""
    decourt_factors: tuple[DecourtFactors, ...] = ()
    """α and β in place of the published ones."""
    drag_beta: DragBeta = DragBeta()
    """Coefficients of negative friction."""
    reading_covers: Literal["below", "above"] = "below"
    """Whether an SPT reading stands for the metre below its depth or the metre above."""
    ignore_to_m: float = Field(default=0.0, ge=0, le=60)
    """Depth below the borehole mouths down to which no friction is counted. Fill and organic soil never give any."""
    length_rule: Literal["catalogue", "deepest", "stop_range"] = "catalogue"
    """The shortest pile that reaches its catalogue load, the deepest possible, or where the rig usually stops."""
    max_depth_m: float | None = Field(default=None, gt=0)
    """Deepest tip that the rig reaches, below `soil.ground_level_m`."""
    stop_n: float | None = Field(default=None, gt=0)
    """Blow count above which the `stop_range` rule ends a pile. Absent: the type's (CFA: 20)."""
    refusal_n: float | None = Field(default=None, gt=0)
    """Blow count above which the rig can rest on a layer but not cross it. Absent: the type's (CFA: 45)."""
    accidental_eccentricity: bool = False
    """Raise the design load on the pile's section by 1 + 6/D (D in cm; at least 1.1), as older practice does."""

    def size_of(self, pile_type: str, diameter_m: float, variant: str = "") -> PileSize:
        """The given pile or the catalogue row of this type, size and variant; else a plain circle."""
        for each in (*self.given, *self.sections):
            if each.is_size(pile_type, diameter_m, variant):
                return self.with_socket(each)
        plain = {"type": pile_type, "diameter_m": float(diameter_m), "variant": variant}
        return self.with_socket(PileSize.model_validate(plain))

    def with_socket(self, size: PileSize) -> PileSize:
        """The size with its diameter in rock from `sockets`, if it has none of its own and its rig can drill rock."""
        for each in self.sockets if size.type in DRILLS_ROCK and not size.socket_diameter_m else ():
            if abs(each.diameter_m - size.diameter_m) < SAME_M:
                return size.model_copy(update={"socket_diameter_m": each.socket_diameter_m})
        return size
