"""The foundations alone, as a model of their own discipline that lies exactly on the model they were designed for."""

from collections.abc import Collection, Iterator

import ifcopenshell
import ifcopenshell.util.element
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.write.ifc.removal import substitute, users_of

_FRAME = ("IfcProject", "IfcSite", "IfcBuilding", "IfcBuildingStorey")


def foundations_alone(file: ifcopenshell.file, elements: Collection[Entity]) -> ifcopenshell.file:
    """A new file of the elements, in the project's bodiless tree of sites, buildings and storeys. Spoils `file`."""
    kept = _objects(file, elements)
    for number in kept.keys() - {element.id() for element in elements}:
        if kept[number].is_a("IfcProduct"):
            kept[number].Representation = None
    others = {each.id(): None for each in file.by_type("IfcObjectDefinition") if each.id() not in kept}
    relationships = [each for each in users_of(file, kept.values(), "IfcRelationship") if substitute(each, others)]
    conversions = () if file.schema == "IFC2X3" else file.by_type("IfcCoordinateOperation")
    alone = ifcopenshell.file(schema_version=file.schema_version)
    alone.assign_header_from(file)
    for entity in (*kept.values(), *conversions, *relationships, *_looks(file, elements)):
        alone.add(entity)
    return alone


def _objects(file: ifcopenshell.file, elements: Collection[Entity]) -> dict[int, Entity]:
    """The frame, the elements, their types, and all that any of these is a part of."""
    query, kept = ifcopenshell.util.element, {}
    types = filter(None, map(query.get_type, elements))
    for start in (*(each for kind in _FRAME for each in file.by_type(kind)), *elements, *types):
        entity: Entity | None = start
        while entity is not None and entity.id() not in kept:
            kept[entity.id()] = entity
            entity = query.get_aggregate(entity) or query.get_container(entity, should_get_direct=True)
    return kept


def _looks(file: ifcopenshell.file, elements: Collection[Entity]) -> Iterator[Entity]:
    """The styles and layers of the elements' shapes: these point at a shape, so a copy of it does not bring them."""
    shapes = [shape for each in elements if each.Representation for shape in each.Representation.Representations]
    items = {item.id(): item for shape in shapes for item in shape.Items}.values()
    maps = {item.MappingSource.id(): item.MappingSource for item in items if item.is_a("IfcMappedItem")}.values()
    for item in (*items, *(solid for source in maps for solid in source.MappedRepresentation.Items)):
        yield from item.StyledByItem
    numbers = {shape.id() for shape in shapes}
    for layer in users_of(file, shapes, "IfcPresentationLayerAssignment"):
        layer.AssignedItems = [item for item in layer.AssignedItems if item.id() in numbers]
        yield layer
