"""Taking entities out of a file, with all that only they used, and leaving no reference that leads nowhere."""

from collections.abc import Iterable, Mapping

import ifcopenshell
from ifcopenshell import entity_instance as Entity

# These point at what they describe, and are no reason to keep it.
_DESCRIPTIONS = ("IfcStyledItem", "IfcPresentationLayerAssignment")
_STYLED = ("IfcSolidModel", "IfcBooleanResult", "IfcMappedItem", "IfcTessellatedItem")
# These mean something with nothing that refers to them.
_STANDING_ALONE = (
    "IfcObjectDefinition",
    "IfcRepresentationContext",
    "IfcExternalReference",
    "IfcClassification",
    "IfcDocumentInformation",
)


def is_any(entity: Entity, kinds: Iterable[str]) -> bool:
    return any(map(entity.is_a, kinds))


def users_of(file: ifcopenshell.file, entities: Iterable[Entity], kind: str) -> list[Entity]:
    """The entities of a kind that refer to any of these, each once."""
    users = {user.id(): user for entity in entities for user in file.get_inverse(entity)}
    return [user for _, user in sorted(users.items()) if user.is_a(kind)]


def substitute(relationship: Entity, successors: Mapping[int, Entity | None]) -> bool:
    """Put each successor, or nothing, in the place of the entity of that number. False if it then relates nothing."""
    whole = True
    for index, value in enumerate(tuple(relationship)):
        members = [item for item in (value if isinstance(value, tuple) else [value]) if isinstance(item, Entity)]
        if any(member.id() in successors for member in members):
            after = (successors.get(member.id(), member) for member in members)
            others = list({each.id(): each for each in after if each is not None}.values())
            if others:
                relationship[index] = others if isinstance(value, tuple) else others[0]
            whole &= bool(others)
    return whole


def remove(file: ifcopenshell.file, doomed: Iterable[Entity], loose: Iterable[Entity] = ()) -> set[int]:
    """Remove the doomed, and whatever is loose or under either and has no other use. Returns the freed numbers."""
    certain = {entity.id(): entity for entity in doomed}
    reached = _reach(file, [*certain.values(), *loose])
    needed = [
        entity
        for entity in map(file.by_id, reached - certain.keys())
        if any(user.id() not in reached and not is_any(user, _DESCRIPTIONS) for user in file.get_inverse(entity))
    ]
    freed = reached - _reach(file, needed)
    for number in sorted(freed, reverse=True):
        file.remove(file.by_id(number))
    return freed


def _reach(file: ifcopenshell.file, starts: list[Entity]) -> set[int]:
    """What the entities refer to, with the styles of their solids."""
    reached = {entity.id() for entity in starts}
    waiting = list(starts)
    while waiting:
        entity = waiting.pop()
        styles = entity.StyledByItem if is_any(entity, _STYLED) else ()
        for part in (*file.traverse(entity, max_levels=1), *styles):
            number = part.id()
            if number and number not in reached and not is_any(part, _STANDING_ALONE):
                reached.add(number)
                waiting.append(part)
    return reached
