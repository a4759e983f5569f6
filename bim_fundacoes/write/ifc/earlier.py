"""Taking our own foundations out of a model, so that a new design replaces them and nothing is doubled."""

from collections.abc import Collection, Iterable

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.guid import OUR_SET

# These point at what they describe, and are no reason to keep it.
_DESCRIPTIONS = ("IfcStyledItem", "IfcPresentationLayerAssignment")


def remove_earlier(file: ifcopenshell.file, guids: Collection[str]) -> None:
    """Remove whatever has our property set or one of `guids`, with all that only those objects used."""
    ours = _ours(file, guids)
    emptied = _detach(file, ours)
    for number in sorted(_unused(file, [*ours, *emptied]), reverse=True):
        file.remove(file.by_id(number))


def _ours(file: ifcopenshell.file, guids: Collection[str]) -> list[Entity]:
    found = [element for element in file.by_type("IfcElement") if element.GlobalId in guids]
    for properties in file.by_type("IfcPropertySet"):
        if properties.Name == OUR_SET:
            for user in file.get_inverse(properties):
                if user.is_a("IfcRelDefinesByProperties"):
                    found += user.RelatedObjects
                elif user.is_a("IfcTypeObject"):
                    found.append(user)
    return found


def _detach(file: ifcopenshell.file, objects: Iterable[Entity]) -> list[Entity]:
    """Take the objects out of every relationship, and return the relationships that relate nothing without them."""
    numbers = {item.id() for item in objects}
    users = {user.id(): user for number in numbers for user in file.get_inverse(file.by_id(number))}
    emptied = []
    for relationship in (user for user in users.values() if user.is_a("IfcRelationship")):
        for index, value in enumerate(tuple(relationship)):
            members = [item for item in (value if isinstance(value, tuple) else [value]) if isinstance(item, Entity)]
            others = [member for member in members if member.id() not in numbers]
            if members and not others:
                emptied.append(relationship)
            elif len(others) < len(members):
                relationship[index] = others
    return emptied


def _unused(file: ifcopenshell.file, doomed: list[Entity]) -> set[int]:
    """The numbers of the doomed entities and of all that they lead to and nothing else needs."""
    reached = _reach(file, doomed)
    needed = [
        entity
        for entity in map(file.by_id, reached - {entity.id() for entity in doomed})
        if any(user.id() not in reached and not _describes(user) for user in file.get_inverse(entity))
    ]
    return reached - _reach(file, needed)


def _describes(entity: Entity) -> bool:
    return any(entity.is_a(kind) for kind in _DESCRIPTIONS)


def _reach(file: ifcopenshell.file, starts: list[Entity]) -> set[int]:
    """What the entities refer to, with the styles of their solids; other objects and contexts end the search."""
    reached = {entity.id() for entity in starts}
    waiting = list(starts)
    while waiting:
        entity = waiting.pop()
        styles = entity.StyledByItem if entity.is_a("IfcSolidModel") or entity.is_a("IfcBooleanResult") else ()
        for part in (*file.traverse(entity, max_levels=1), *styles):
            number = part.id()
            if number and number not in reached and not _stands_alone(part):
                reached.add(number)
                waiting.append(part)
    return reached


def _stands_alone(entity: Entity) -> bool:
    return bool(entity.is_a("IfcObjectDefinition") or entity.is_a("IfcRepresentationContext"))
