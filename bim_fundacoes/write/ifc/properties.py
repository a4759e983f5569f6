"""Property sets, quantities, materials and types, each written once for all the elements that share it."""

import math
from collections import defaultdict
from collections.abc import Mapping

from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.guid import OUR_SET
from bim_fundacoes.write.ifc.document import Document

Value = bool | int | float | str

_PREDEFINED_MEASURES = {"ConcreteCover": "IfcPositiveLengthMeasure"}
_QUANTITIES = {
    "Length": ("IfcQuantityLength", "LENGTHUNIT"),
    "Width": ("IfcQuantityLength", "LENGTHUNIT"),
    "Height": ("IfcQuantityLength", "LENGTHUNIT"),
    "CrossSectionArea": ("IfcQuantityArea", "AREAUNIT"),
    "NetVolume": ("IfcQuantityVolume", "VOLUMEUNIT"),
    "Weight": ("IfcQuantityWeight", "MASSUNIT"),
}
_Key = tuple[str, tuple[tuple[str, Value], ...]]


def standard_sets(is_2x3: bool) -> tuple[str, ...]:
    """The names of the sets of properties and quantities that we write besides our own."""
    if is_2x3:
        return ("BaseQuantities",)
    common = ("Pset_PileCommon", "Pset_FootingCommon", "Pset_ConcreteElementGeneral")
    return (*common, *(f"Qto_{kind}BaseQuantities" for kind in ("Pile", "Footing", "ReinforcingElement")))


class Properties:
    """Collects first and writes in `close`, since a relationship that grows by one element at a time is slow."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._sets: dict[_Key, list[Entity]] = defaultdict(list)
        self._quantities: dict[_Key, list[Entity]] = defaultdict(list)
        self._types: dict[_Key, list[Entity]] = defaultdict(list)
        self._materials: dict[tuple[str, str], list[Entity]] = defaultdict(list)
        self._values: dict[tuple[str, Value], Entity] = {}

    def describe(self, element: Entity, name: str, values: Mapping[str, Value]) -> None:
        """Give a property set. An empty text, or a number that is not finite, is left out."""
        kept = tuple((key, value) for key, value in values.items() if _can_be_written(value))
        self._sets[name, kept].append(element)

    def quantify(self, element: Entity, name: str, values: Mapping[str, float]) -> None:
        """Give base quantities in m, m², m³ and kg; IFC2X3 has one name for every such set."""
        self._quantities["BaseQuantities" if self._document.is_2x3 else name, tuple(values.items())].append(element)

    def make_of(self, element: Entity, material: str, category: str) -> None:
        self._materials[material, category].append(element)

    def classify(self, element: Entity, **attributes: Value) -> None:
        """Give a type with these attributes. IFC2X3 has no types for piles, footings or bars."""
        if not self._document.is_2x3:
            self._types[f"{element.is_a()}Type", tuple(attributes.items())].append(element)

    def close(self) -> None:
        document = self._document
        for (name, values), elements in self._sets.items():
            properties = [self._property(*item) for item in values]
            self._define(elements, "IfcPropertySet", name, HasProperties=properties)
        for (name, values), elements in self._quantities.items():
            quantities = [self._quantity(key, float(value)) for key, value in values]
            self._define(elements, "IfcElementQuantity", name, Quantities=quantities)
        for (kind, attributes), elements in self._types.items():
            self._add_type(elements, kind, dict(attributes))
        for (name, category), elements in self._materials.items():
            material = document.add("IfcMaterial", name, **({} if document.is_2x3 else {"Category": category}))
            document.relate("IfcRelAssociatesMaterial", name, RelatedObjects=elements, RelatingMaterial=material)

    def _define(self, elements: list[Entity], kind: str, name: str, **attributes: object) -> None:
        document = self._document
        guid = document.guid(name, elements[0].GlobalId)
        definition = document.rooted(kind, guid, Name=name, **attributes)
        document.relate(
            "IfcRelDefinesByProperties", guid, RelatedObjects=elements, RelatingPropertyDefinition=definition
        )

    def _add_type(self, elements: list[Entity], kind: str, attributes: dict[str, Value]) -> None:
        """Our property set marks the type as ours."""
        document = self._document
        guid = document.guid(kind, str(attributes["Name"]))
        properties = [self._property("Type", attributes["Name"])]
        mark = document.rooted("IfcPropertySet", document.guid(OUR_SET, guid), Name=OUR_SET, HasProperties=properties)
        element_type = document.rooted(kind, guid, **attributes)
        element_type.HasPropertySets = [mark, *(element_type.HasPropertySets or ())]
        document.relate("IfcRelDefinesByType", guid, RelatedObjects=elements, RelatingType=element_type)

    def _property(self, name: str, value: Value) -> Entity:
        if (name, value) not in self._values:
            add = self._document.add
            wrapped = add(_PREDEFINED_MEASURES.get(name) or _value_type(value), value)
            self._values[name, value] = add("IfcPropertySingleValue", name, None, wrapped)
        return self._values[name, value]

    def _quantity(self, name: str, value: float) -> Entity:
        document = self._document
        if name == "Count":
            return document.shared("IfcQuantityCount", name, None, None, int(value))
        kind, unit_type = _QUANTITIES[name]
        amount = float(f"{document.measure(unit_type, value):.9g}")
        return document.shared(kind, name, None, document.unit(unit_type), amount)


def _can_be_written(value: Value) -> bool:
    return math.isfinite(value) if isinstance(value, float) else value != ""


def _value_type(value: Value) -> str:
    if isinstance(value, str):
        return "IfcLabel" if len(value) <= 255 else "IfcText"
    if isinstance(value, bool):
        return "IfcBoolean"
    return "IfcInteger" if isinstance(value, int) else "IfcReal"
