"""The units of a model's forces and moments. ifcopenshell takes an undeclared unit for 1, which is a guess."""

import math
from dataclasses import dataclass

import ifcopenshell
import ifcopenshell.util.unit
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.read.names import squeezed
from bim_fundacoes.read.units import FORCE_KN, MOMENT_KNM

_LENGTH_POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}


@dataclass(frozen=True)
class Unit:
    """`size` is in kN, kN·m or metres."""

    name: str
    size: float

    def times(self, arm: "Unit") -> "Unit":
        return Unit(f"{self.name}·{arm.name}", self.size * arm.size)


@dataclass(frozen=True)
class ModelUnits:
    """`force` and `moment` are None when neither the model nor the user states them."""

    length: Unit
    force: Unit | None
    moment: Unit | None


def model_units(model: ifcopenshell.file, force_unit: str | None = None, moment_unit: str | None = None) -> ModelUnits:
    """The project's units. The user's stand in for missing ones; failing both, a moment is force times length."""
    assigned = {getattr(unit, "UnitType", None): unit for unit in model.by_type("IfcProject")[0].UnitsInContext.Units}
    length = Unit(_name(assigned["LENGTHUNIT"]), _size(assigned["LENGTHUNIT"]))
    force, moment = (
        (load_unit(assigned[kind]) if kind in assigned else None)
        or (Unit(name, sizes[squeezed(name)]) if name else None)
        for kind, name, sizes in (("FORCEUNIT", force_unit, FORCE_KN), ("TORQUEUNIT", moment_unit, MOMENT_KNM))
    )
    return ModelUnits(
        length, force, moment or (force.times(length) if force and "TORQUEUNIT" not in assigned else None)
    )


def load_unit(unit: Entity) -> Unit | None:
    """A unit of force or moment; None for one that the file names and does not define."""
    size_kn = _size(unit) / 1000
    return Unit(_name(unit), size_kn) if 0 < size_kn < math.inf else None


def _size(unit: Entity) -> float:
    """In metres, newtons, kilograms and seconds."""
    if unit.is_a("IfcDerivedUnit"):
        return math.prod(_size(each.Unit) ** int(each.Exponent) for each in unit.Elements)
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        return float(factor.ValueComponent.wrappedValue) * _size(factor.UnitComponent)
    if unit.is_a("IfcSIUnit"):
        size = float(ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix) ** _LENGTH_POWERS.get(unit.Name, 1))
        return size / 1000 if unit.Name == "GRAM" else size
    return math.nan


def _name(unit: Entity) -> str:
    if unit.is_a("IfcDerivedUnit"):
        parts = sorted(unit.Elements, key=lambda each: (each.Unit.UnitType != "FORCEUNIT", each.id()))
        return "·".join(_name(each.Unit) + ("" if each.Exponent == 1 else f"^{each.Exponent}") for each in parts)
    return str(ifcopenshell.util.unit.get_unit_symbol(unit) if unit.is_a("IfcSIUnit") else unit.Name)
