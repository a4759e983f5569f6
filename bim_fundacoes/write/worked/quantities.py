"""The numbers of a check with their units, and how they are printed."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from bim_fundacoes.model.check import Check

DIGITS = 4
NO_NUMBER = "—"


class Unit(NamedTuple):
    """`suffix` ends the key of a value. `size` is in kN, m and radians."""

    suffix: str
    size: float


UNITS = {
    "": Unit("", 1.0),
    "%": Unit("_pct", 0.01),
    "°": Unit("_deg", math.pi / 180),
    "m": Unit("_m", 1.0),
    "cm": Unit("_cm", 1e-2),
    "mm": Unit("_mm", 1e-3),
    "1/m": Unit("_per_m", 1.0),
    "mm/m": Unit("_mm_m", 1e-3),
    "m²": Unit("_m2", 1.0),
    "cm²": Unit("_cm2", 1e-4),
    "cm²/m": Unit("_cm2_m", 1e-4),
    "m³": Unit("_m3", 1.0),
    "cm³": Unit("_cm3", 1e-6),
    "m⁴": Unit("_m4", 1.0),
    "cm⁴": Unit("_cm4", 1e-8),
    "kN": Unit("_kn", 1.0),
    "MN": Unit("_mn", 1e3),
    "kN·m": Unit("_knm", 1.0),
    "kN·m²": Unit("_knm2", 1.0),
    "kN·m/m": Unit("_knm_m", 1.0),
    "kN/m": Unit("_kn_m", 1.0),
    "kN/m³": Unit("_kn_m3", 1.0),
    "MN/m³": Unit("_mn_m3", 1e3),
    "kPa": Unit("_kpa", 1.0),
    "MPa": Unit("_mpa", 1e3),
    "GPa": Unit("_gpa", 1e6),
}


def unit_of(key: str) -> str:
    """The unit that ends the key of a value."""
    return max((unit for unit in UNITS if key.endswith(UNITS[unit].suffix)), key=lambda unit: len(UNITS[unit].suffix))


@dataclass(frozen=True)
class Quantity:
    value: float
    unit: str

    @property
    def size(self) -> float:
        """In kN, m and radians."""
        return self.value * UNITS[self.unit].size

    def to(self, unit: str) -> "Quantity":
        return Quantity(self.size / UNITS[unit].size, unit)

    def rounded(self, digits: int) -> "Quantity":
        return Quantity(_rounded(self.value, digits, self.unit), self.unit)

    def text(self, digits: int = DIGITS) -> str:
        gap = "" if self.unit in ("", "°") else " "
        return f"{figure(self.value, digits, self.unit)}{gap}{self.unit}"


def _places(value: float, digits: int, unit: str) -> int:
    """`digits` significant digits, a decimal at least, metres to the millimetre, and none of a solver's noise."""
    least = 3 if unit == "m" else 1
    return min(max(digits - 1 - math.floor(math.log10(abs(value))), least), digits + 3)


def _rounded(value: float, digits: int, unit: str) -> float:
    return round(value, _places(value, digits, unit)) if value and math.isfinite(value) else value


def figure(value: float, digits: int = DIGITS, unit: str = "") -> str:
    """With a decimal comma, no exponent and no trailing zeros."""
    if math.isnan(value):
        return NO_NUMBER
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if not _rounded(value, digits, unit):
        return "0"
    return f"{value:.{_places(value, digits, unit)}f}".rstrip("0").rstrip(".").replace(".", ",").replace("-", "−")


def digits_apart(demand: float, capacity: float, digits: int = DIGITS) -> int:
    """The digits that it takes to show a failure."""
    while demand > capacity and figure(demand, digits) == figure(capacity, digits):
        digits += 1
    return digits


def sides(check: Check) -> tuple[str, str, str, str]:
    """Demand, capacity, unit and ratio. A failure never shows equal sides, nor a ratio of 1,00."""
    digits = digits_apart(check.demand, check.capacity)
    demand, capacity = (figure(side, digits, check.unit) for side in (check.demand, check.capacity))
    return demand, capacity, check.unit, _ratio(check.ratio)


def _ratio(ratio: float | None) -> str:
    if ratio is None:
        return NO_NUMBER
    places = digits_apart(ratio, 1.0, 3) - 1
    return f"{round(ratio, places) + 0.0:.{places}f}".replace(".", ",").replace("-", "−")
