"""The engineer's choices and their defaults. Each class is a table of the project file."""

from typing import Annotated, Literal

from pydantic import Field

from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.cage_settings import Cages
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.collar_settings import Collars
from bim_fundacoes.model.footing_settings import Footings, Foundation
from bim_fundacoes.model.lateral_settings import Lateral
from bim_fundacoes.model.override_settings import Override
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import Diameter, PileType
from bim_fundacoes.model.rake_settings import Raked
from bim_fundacoes.model.settlement_settings import SettlementRules
from bim_fundacoes.model.soil_settings import Soil
from bim_fundacoes.model.table import Table

Exposure = Literal["I", "II", "III", "IV"]
Price = Annotated[float, Field(ge=0)]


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


class PilePrice(Table):
    """Prices of one pile type and diameter. Other diameters are interpolated."""

    type: PileType = "cfa"
    """Pile type."""
    diameter_m: Diameter
    """Diameter."""
    drilling_per_m: Price
    """Drilling or driving, per metre."""
    concrete_per_m: Price
    """Concrete, or the supply of a precast or steel pile, per metre."""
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
    splice: Price = 50.0
    """One splice of a precast or steel pile."""
    piece_m: float = Field(default=8.0, ge=2, le=24)
    """Length of the pieces in which precast and steel piles come."""
    static_test: Price | None = None
    """One static load test. Absent: the tests are listed but not priced."""
    piles: tuple[PilePrice, ...] = Field(
        default=(
            PilePrice(diameter_m=0.4, drilling_per_m=35.0, concrete_per_m=45.9, trimming=17.3),
            PilePrice(diameter_m=0.5, drilling_per_m=45.0, concrete_per_m=62.1, trimming=26.99),
            PilePrice(diameter_m=0.6, drilling_per_m=55.0, concrete_per_m=89.1, trimming=38.75),
            PilePrice(type="root", diameter_m=0.25, drilling_per_m=125.0, concrete_per_m=15.6, trimming=17.3),
            PilePrice(type="root", diameter_m=0.31, drilling_per_m=180.0, concrete_per_m=24.95, trimming=17.3),
            PilePrice(type="root", diameter_m=0.4, drilling_per_m=205.0, concrete_per_m=43.14, trimming=17.3),
            PilePrice(type="precast", diameter_m=0.23, drilling_per_m=35.0, concrete_per_m=30.0, trimming=17.3),
            PilePrice(type="precast", diameter_m=0.32, drilling_per_m=45.0, concrete_per_m=60.0, trimming=17.3),
            PilePrice(type="precast", diameter_m=0.41, drilling_per_m=55.0, concrete_per_m=90.0, trimming=17.3),
        ),
        min_length=1,
    )
    """Pile prices by type and diameter. A type with none takes those of the most similar one, with a warning."""


class Settings(Table):
    """Every setting that a calculation reads."""

    foundation: Foundation = Foundation()
    soil: Soil = Soil()
    concrete: Concrete = Concrete()
    piles: Piles = Piles()
    raked: tuple[Raked, ...] = ()
    cages: Cages = Cages()
    lateral: Lateral = Lateral()
    settlement: SettlementRules = SettlementRules()
    caps: Caps = Caps()
    collars: Collars = Collars()
    footings: Footings = Footings()
    beams: Beams = Beams()
    overrides: tuple[Override, ...] = ()
    prices: Prices = Prices()
