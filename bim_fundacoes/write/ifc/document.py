"""An IFC file being added to: its schema, its units, and the signature on all that we put in it."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

import ifcopenshell
import ifcopenshell.util.unit
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.guid import stable_guid
from bim_fundacoes.write.product import PRODUCT, version

# The unit that a value is given in, as prefix and name, and its size in IFC's base unit (the gram, for mass).
_SI_UNITS = {
    "LENGTHUNIT": (None, "METRE", 1.0),
    "AREAUNIT": (None, "SQUARE_METRE", 1.0),
    "VOLUMEUNIT": (None, "CUBIC_METRE", 1.0),
    "MASSUNIT": ("KILO", "GRAM", 1000.0),
}


@dataclass
class Vacancies:
    """What earlier foundations left: emptied objects by GlobalId, and free entity numbers, the lowest last.

    Taking both up again keeps a file from growing. `filled` holds what has been written since, by GlobalId.
    """

    objects: dict[str, Entity] = field(default_factory=dict)
    numbers: list[int] = field(default_factory=list)
    filled: dict[str, Entity] = field(default_factory=dict)


class Document:
    """Creates entities directly: `ifcopenshell.api` is several times slower and credits them to the model's author."""

    def __init__(self, file: ifcopenshell.file, scope: str, vacancies: Vacancies | None = None) -> None:
        """`scope` sets the GlobalIds of this job apart from those of any other."""
        self.file = file
        self.is_2x3 = file.schema == "IFC2X3"
        self.project: Entity = file.by_type("IfcProject")[0]
        self._scope = scope
        self._vacancies = vacancies or Vacancies()
        self._guids = {entity.GlobalId for entity in file.by_type("IfcRoot")} - self._vacancies.objects.keys()
        schema = ifcopenshell.schema_by_name(file.schema_identifier)
        self._numbered = {entity.name() for entity in schema.entities()}
        self._shared: dict[Hashable, Entity] = {}
        self._units: dict[str, tuple[Entity, float]] = {}
        for unit in self.project.UnitsInContext.Units if self.project.UnitsInContext else ():
            if unit.is_a("IfcNamedUnit") and unit.UnitType in _SI_UNITS:
                self._units[unit.UnitType] = unit, _SI_UNITS[unit.UnitType][2] / _size(unit)

    def add(self, kind: str, *attributes: object, **named: object) -> Entity:
        """A new entity, or a value of a defined type."""
        if self._vacancies.numbers and kind in self._numbered:
            named["id"] = self._vacancies.numbers.pop()
        return self.file.create_entity(kind, *attributes, **named)

    def shared(self, kind: str, *attributes: Hashable) -> Entity:
        """One entity for all who ask for the same kind with the same attributes."""
        key = (kind, *attributes)
        if key not in self._shared:
            self._shared[key] = self.add(kind, *attributes)
        return self._shared[key]

    def rooted(self, kind: str, guid: str, **attributes: object) -> Entity:
        """An entity with a GlobalId, signed by us."""
        self._guids.add(guid)
        entity = self._vacancies.objects.pop(guid, None)
        if entity is None or entity.is_a() != kind:
            entity = self.add(kind, guid, self.history, **attributes)
        else:
            for name, value in {"OwnerHistory": self.history, **attributes}.items():
                setattr(entity, name, value)
        self._vacancies.filled[guid] = entity
        return entity

    def guid(self, *identity: str) -> str:
        """A GlobalId that is the same on every run, and that the file does not use yet."""
        guid = stable_guid(self._scope, *identity)
        while guid in self._guids:
            guid = stable_guid(guid)
        return guid

    def relate(self, kind: str, subject: str, **attributes: object) -> Entity:
        """A relationship; `subject` tells it from the others of its kind."""
        return self.rooted(kind, self.guid(kind, subject), **attributes)

    def measure(self, unit_type: str, value: float) -> float:
        """A value in m, m², m³ or kg, in the project's unit; unchanged where the project declares none."""
        return float(value) * (self._units[unit_type][1] if unit_type in self._units else 1.0)

    def unit(self, unit_type: str) -> Entity:
        """The unit that `measure` converts to."""
        if unit_type not in self._units:
            prefix, name, _ = _SI_UNITS[unit_type]
            self._units[unit_type] = self.add("IfcSIUnit", UnitType=unit_type, Prefix=prefix, Name=name), 1.0
        return self._units[unit_type][0]

    def length(self, metres: float) -> float:
        """A length in the file's unit, without the noise of the last binary digits."""
        return round(self.measure("LENGTHUNIT", metres), 7) + 0.0

    def point(self, metres: Iterable[float]) -> Entity:
        return self.shared("IfcCartesianPoint", tuple(map(self.length, metres)))

    def direction(self, ratios: Iterable[float]) -> Entity:
        return self.shared("IfcDirection", tuple(round(float(ratio), 12) + 0.0 for ratio in ratios))

    @cached_property
    def origin(self) -> Entity:
        return self.add("IfcAxis2Placement3D", self.point((0, 0, 0)))

    def own_origin(self) -> Entity:
        """For what stays in the model when our foundations are replaced, and so shares nothing with them."""
        return self.add("IfcAxis2Placement3D", self.add("IfcCartesianPoint", (0.0, 0.0, 0.0)))

    @cached_property
    def body_context(self) -> Entity:
        """The model's context for 3D bodies, added if it has none."""
        contexts = self.file.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
        model = next((context for context in contexts if (context.ContextType or "").lower() == "model"), None)
        if model is None:
            model = self.add("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.own_origin())
            self.project.RepresentationContexts = (*(self.project.RepresentationContexts or ()), model)
        body: Entity | None = next((sub for sub in model.HasSubContexts if sub.ContextIdentifier == "Body"), None)
        return body or self.add(
            "IfcGeometricRepresentationSubContext", "Body", "Model", ParentContext=model, TargetView="MODEL_VIEW"
        )

    @cached_property
    def history(self) -> Entity:
        """Its creation date is 0, so that the same input gives the same file."""
        for application in self.file.by_type("IfcApplication"):
            if application.ApplicationIdentifier == PRODUCT:  # the identifier must be unique in a file
                application.Version = version()
                break
        else:
            application = self.add(
                "IfcApplication", self.add("IfcOrganization", Name=PRODUCT), version(), PRODUCT, PRODUCT
            )
        for history in filter(is_our_history, self.file.by_type("IfcOwnerHistory")):
            if history.LastModifiedDate is None:
                return history
        user = self.add(
            "IfcPersonAndOrganization", self.add("IfcPerson", FamilyName=PRODUCT), application.ApplicationDeveloper
        )
        return self.add("IfcOwnerHistory", user, application, ChangeAction="NOCHANGE", CreationDate=0)


def scope_of(file: ifcopenshell.file) -> str:
    return file.by_type("IfcProject")[0].GlobalId or ""


def is_our_history(history: Entity | None) -> bool:
    """An editor that credits its work to the first application in the file gives it a real date."""
    application = getattr(history, "OwningApplication", None)
    return getattr(application, "ApplicationIdentifier", None) == PRODUCT and getattr(history, "CreationDate", 1) == 0


def _size(unit: Entity) -> float:
    """The size of a unit in m, m², m³ or grams."""
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        return float(factor.ValueComponent.wrappedValue) * _size(factor.UnitComponent)
    if unit.is_a("IfcSIUnit"):
        power = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1)
        return float(ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix) ** power)
    return 1.0
