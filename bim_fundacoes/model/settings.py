"""The engineer's choices and their defaults. Each class is a table of the project file."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

Exposure = Literal["I", "II", "III", "IV"]
PileType = Literal["cfa"]
Method = Literal["aoki_velloso", "decourt_quaresma", "laprovitera", "monteiro", "teixeira"]
Diameter = Annotated[float, Field(ge=0.25, le=1.5)]
Price = Annotated[float, Field(ge=0)]


class Table(BaseModel):
    """A table of the project file: an unknown key or a value of the wrong type is an error."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", strict=True, allow_inf_nan=False, use_attribute_docstrings=True
    )


class Concrete(Table):
    """Caps and beams. Piles take their concrete from NBR 6122, table 4."""

    fck_mpa: float = Field(default=30.0, ge=20, le=40)
    """Characteristic strength, C20 to C40, and at least the minimum of the exposure class."""
    exposure: Exposure = "II"
    """Exposure class (classe de agressividade ambiental), for the piles too."""
    cover_m: float = Field(default=0.04, ge=0.03, le=0.08)
    """Cover; raised to the exposure class's cover in contact with soil."""
    aggregate_mm: float = Field(default=19.0, ge=9, le=38)
    """Largest aggregate size, which sets the gap between bars."""
    starter_bar_mm: float = Field(default=16.0, ge=10, le=32)
    """Assumed diameter of the columns' bars, whose starters must anchor in the foundation."""


class GivenPile(Table):
    """One of the engineer's own piles. Its load is taken as it is."""

    type: PileType
    """Pile type."""
    diameter_m: Diameter
    """Diameter."""
    length_m: float = Field(ge=3, le=60)
    """Length below the cut-off level."""
    allowable_kn: float = Field(gt=0)
    """Allowable service load in compression."""


class Piles(Table):
    """The piles on offer, and how their length and load are found."""

    types: tuple[PileType, ...] = Field(default=("cfa",), min_length=1)
    """Pile types; `cfa` is the continuous flight auger pile (hélice contínua)."""
    diameters_m: tuple[Diameter, ...] = Field(default=(0.4, 0.5, 0.6), min_length=1)
    """Diameters that the layout may use."""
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


class Beams(Table):
    """Strap beams (vigas de equilíbrio) and tie beams (vigas de travamento)."""

    max_span_m: float = Field(default=10.0, ge=2, le=15)
    """Longest beam that the layout may propose, between axes."""
    max_height_m: float = Field(default=2.0, ge=0.4, le=4)
    """Deepest beam that the design may propose."""
    wall_kn_m: float = Field(default=0.0, ge=0, le=100)
    """Wall load on every beam."""
    max_level_step_m: float = Field(default=1.0, ge=0, le=3)
    """Largest difference of level between column bases joined by one beam or one cap."""


class PilePrice(Table):
    """Prices of one pile diameter. Other diameters are interpolated."""

    diameter_m: Diameter
    """Diameter."""
    drilling_per_m: Price
    """Drilling, per metre."""
    concrete_per_m: Price
    """Concrete, per metre."""
    trimming: Price
    """Trimming one head (arrasamento)."""


class Prices(Table):
    """Unit prices in R$. The defaults are those of Carvalho & Bezerra 2012: an example, not current prices."""

    source: str = "Carvalho & Bezerra 2012 (Campos-RJ, 2011-12)"
    """Where the prices come from, and their date."""
    concrete_per_m3: Price = 279.0
    """Concrete of caps and beams."""
    blinding_per_m3: Price = 249.5
    """Blinding."""
    steel_per_kg: Price = 4.76
    """Reinforcement, fixed."""
    steel_waste: float = Field(default=0.1, ge=0, le=1)
    """Share of steel bought and not used. It enters the cost, never a schedule's mass."""
    formwork_per_m2: Price = 48.6
    """Side formwork."""
    excavation_per_m3: Price = 18.27
    """Excavation, taken as 1.2 times the concrete."""
    mobilisation: Price = 8000.0
    """Bringing one rig to site, for each pile type."""
    piles: tuple[PilePrice, ...] = Field(
        default=(
            PilePrice(diameter_m=0.4, drilling_per_m=35.0, concrete_per_m=45.9, trimming=17.3),
            PilePrice(diameter_m=0.5, drilling_per_m=45.0, concrete_per_m=62.1, trimming=26.99),
            PilePrice(diameter_m=0.6, drilling_per_m=55.0, concrete_per_m=89.1, trimming=38.75),
        ),
        min_length=1,
    )
    """Pile prices by diameter."""


class Settings(Table):
    """Every setting that a calculation reads."""

    concrete: Concrete = Concrete()
    piles: Piles = Piles()
    caps: Caps = Caps()
    beams: Beams = Beams()
    prices: Prices = Prices()
