"""Replacing our own foundations in a model, so that nothing is doubled and what others attached to them stays."""

from collections.abc import Collection, Iterator

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.guid import OUR_SET
from bim_fundacoes.write.ifc.document import Vacancies
from bim_fundacoes.write.ifc.properties import standard_sets
from bim_fundacoes.write.ifc.recognition import our_objects
from bim_fundacoes.write.ifc.removal import is_any, remove, substitute, users_of


class Earlier:
    """Empties our objects, for the writer to fill again those that keep their GlobalId; `close` removes the rest.

    Since the entities stay, so do the property sets, groups and classifications that others gave them.
    """

    def __init__(self, file: ifcopenshell.file, guids: Collection[str]) -> None:
        self._file, self._ours = file, our_objects(file, guids)
        self._layers = _Layers(file, self._ours)
        gone = dict.fromkeys(each.id() for each in self._ours)
        renewed = [each for each in users_of(file, self._ours, "IfcRelationship") if self._is_renewed(each, gone)]
        emptied = [each for each in renewed if not substitute(each, gone)]
        loose = [part for each in self._ours for part in _empty(each)]
        freed = remove(file, emptied, loose)
        self.vacancies = Vacancies({each.GlobalId: each for each in reversed(self._ours)}, sorted(freed, reverse=True))

    def close(self) -> None:
        """After the writing. An element whose class was changed hands its relationships to the new one."""
        file, filled = self._file, self.vacancies.filled
        left = [each for each in self._ours if filled.get(each.GlobalId) != each]
        successors = {each.id(): filled.get(each.GlobalId) for each in left}
        dependants = list(_dependants(file, [each for each in left if successors[each.id()] is None]))
        left += dependants
        successors |= dict.fromkeys(each.id() for each in dependants)
        emptied = [each for each in users_of(file, left, "IfcRelationship") if not substitute(each, successors)]
        remove(file, [*left, *emptied, *self._layers.restore(filled)])

    def _is_renewed(self, relationship: Entity, ours: Collection[int]) -> bool:
        """Whether it says what the writer will say again, whoever wrote it."""
        is_2x3 = self._file.schema == "IFC2X3"
        if relationship.is_a("IfcRelDefinesByProperties"):
            return getattr(relationship.RelatingPropertyDefinition, "Name", None) in (OUR_SET, *standard_sets(is_2x3))
        if relationship.is_a("IfcRelAssignsToProduct"):
            return all(each.id() in ours for each in (relationship.RelatingProduct, *relationship.RelatedObjects))
        if relationship.is_a("IfcRelDefinesByType"):
            return not is_2x3
        return is_any(relationship, ("IfcRelContainedInSpatialStructure", "IfcRelAssociatesMaterial"))


def _dependants(file: ifcopenshell.file, going: list[Entity]) -> Iterator[Entity]:
    """What the schema does not allow without these elements: their openings and, in IFC2X3, a group of them alone."""
    for element in going:
        yield from (voiding.RelatedOpeningElement for voiding in getattr(element, "HasOpenings", ()))
    numbers = {each.id() for each in going}
    for grouping in users_of(file, going, "IfcRelAssignsToGroup") if file.schema == "IFC2X3" else ():
        if grouping.RelatingGroup and all(each.id() in numbers for each in grouping.RelatedObjects):
            yield grouping.RelatingGroup


def _empty(entity: Entity) -> Iterator[Entity]:
    """Unset all but its GlobalId and the property sets of others, and yield what it referred to."""
    for index, value in list(enumerate(entity))[1:]:
        parts = [part for part in (value if isinstance(value, tuple) else [value]) if isinstance(part, Entity)]
        theirs = [part for part in parts if part.is_a("IfcPropertySetDefinition") and part.Name != OUR_SET]
        if value is not None:
            entity[index] = theirs or None
        yield from parts


class _Layers:
    """A layer lists shapes, and those are made anew: it is remembered by the GlobalIds of their elements."""

    def __init__(self, file: ifcopenshell.file, ours: list[Entity]) -> None:
        layers = file.by_type("IfcPresentationLayerAssignment")
        owners: dict[int, list[str]] = {}
        for element in ours if layers else ():
            for shape in _shapes(element):
                for part in (shape, *shape.Items):
                    owners.setdefault(part.id(), []).append(element.GlobalId)
        self._listed = [
            (layer, [(item.id(), owners.get(item.id(), [])) for item in layer.AssignedItems])
            for layer in layers
            if layer.AssignedItems
        ]

    def restore(self, filled: dict[str, Entity]) -> Iterator[Entity]:
        """List the new shapes where the old ones were, and yield the layers that have nothing left."""
        placed: set[int] = set()  # a shape may be on one layer only
        for layer, listed in self._listed:
            kept, items = {item.id(): item for item in layer.AssignedItems or ()}, []
            for number, guids in listed:
                items += [kept[number]] if number in kept else []
                for shape in (shape for guid in guids if guid in filled for shape in _shapes(filled[guid])):
                    items += [] if shape.id() in placed else [shape]
                    placed.add(shape.id())
            if not items:
                yield layer
            elif any(guids for _, guids in listed):
                layer.AssignedItems = items


def _shapes(element: Entity) -> tuple[Entity, ...]:
    whole = getattr(element, "Representation", None)
    return tuple(whole.Representations or ()) if whole else ()
