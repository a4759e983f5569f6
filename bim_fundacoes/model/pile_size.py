"""A pile's type and cross-section: a plain size, a row of a supplier's catalogue, or the engineer's own pile."""

import math
from typing import Annotated, Literal

from pydantic import Field

from bim_fundacoes.model.table import Table

PileType = Literal[
    "cfa",
    "omega",
    "root",
    "micropile",
    "hollow_auger",
    "bored_fluid",
    "bored_dry",
    "strauss",
    "hand_auger",
    "franki",
    "precast",
    "steel",
    "caisson",
]
Shape = Literal["circle", "square", "tri", "tube", "profile"]
Diameter = Annotated[float, Field(ge=0.1, le=2.5)]

DRILLS_ROCK: tuple[PileType, ...] = ("root", "micropile", "bored_fluid", "bored_dry", "caisson")
"""The types that can be socketed; the bored ones need rock tools."""
SAME_M = 0.001
"""Sizes and lengths this close are the same."""


class PileSize(Table):
    """A type in one cross-section."""

    type: PileType
    """Pile type."""
    diameter_m: Diameter
    """Nominal diameter; the side of a square, or the depth of a steel profile."""
    variant: str = ""
    """A name that tells apart piles of one type and size, such as `spun` or `W 250 x 73`."""
    shape: Shape = "circle"
    """`tri` is a three-lobed precast section. Those other than `circle` and `square` need their areas and perimeter."""
    area_m2: float | None = Field(default=None, gt=0)
    """Area of the material, for a hollow, steel or special section."""
    tip_area_m2: float | None = Field(default=None, gt=0)
    """Area that bears on the soil, for a Franki bulb or a plugged section. Absent: that of the material."""
    perimeter_m: float | None = Field(default=None, gt=0)
    """Perimeter that gives friction."""
    casing_m: Diameter | None = None
    """Outside diameter of the casing, which is the structural diameter of a root, Strauss or Franki pile."""
    socket_diameter_m: Diameter | None = None
    """Diameter drilled in rock."""
    modulus_mpa: float | None = Field(default=None, gt=0)
    """The maker's modulus of a precast pile. Absent: 28 GPa."""
    moment_knm: float | None = Field(default=None, gt=0)
    """Design bending resistance of a pile with no cage (precast, steel or thin), at its worst axial force."""
    tension_kn: float | None = Field(default=None, ge=0)
    """The maker's service tension of a precast or steel pile, splices and the joint to the cap included."""
    fy_mpa: float | None = Field(default=None, gt=0)
    """Yield strength of a steel pile."""
    steel_perimeter_m: float | None = Field(default=None, gt=0)
    """Perimeter of a steel pile's faces that touch soil and corrode."""
    inertia_m4: float | None = Field(default=None, gt=0)
    """Second moment of area about the weak axis, for a hollow, steel or special section."""
    q_local: float | None = Field(default=None, gt=0, le=1)
    """Local buckling factor Q of a steel pile's corroded section."""
    min_spacing_m: float | None = Field(default=None, gt=0)
    """The supplier's least distance between axes."""
    min_divisa_m: float | None = Field(default=None, ge=0)
    """The supplier's least distance from the axis to the lot boundary."""

    def is_size(self, pile_type: str, diameter_m: float, variant: str) -> bool:
        return (self.type, self.variant) == (pile_type, variant) and abs(self.diameter_m - diameter_m) < SAME_M

    @property
    def gross_m2(self) -> float:
        """Area of the circle or the square of its size."""
        return self.diameter_m**2 * (1 if self.shape == "square" else math.pi / 4)

    @property
    def material_m2(self) -> float:
        return self.area_m2 or self.gross_m2

    @property
    def tip_m2(self) -> float:
        return self.tip_area_m2 or self.material_m2

    @property
    def friction_perimeter_m(self) -> float:
        return self.perimeter_m or self.diameter_m * (4 if self.shape == "square" else math.pi)


class CataloguePile(PileSize):
    """A pile that a supplier offers. The logs decide its length."""

    load_kn: float = Field(gt=0)
    """Structural service load (carga de catálogo)."""


class GivenPile(PileSize):
    """One of the engineer's own piles. Its load is taken as it is."""

    length_m: float = Field(ge=2, le=80)
    """Length below the cut-off level."""
    allowable_kn: float = Field(gt=0)
    """Allowable service load in compression. Negative friction is a load, and is taken off it."""
    allowable_tension_kn: float | None = Field(default=None, ge=0)
    """Allowable service pull on the soil. Absent: what the logs give, or none without them."""
