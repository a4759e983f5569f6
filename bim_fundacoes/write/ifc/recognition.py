"""Which elements of a model this program wrote, after other programs may have copied them or dropped their marks."""

from collections.abc import Collection

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.guid import OUR_SET, is_stable, stable_guid
from bim_fundacoes.write.ifc.document import is_our_history, scope_of
from bim_fundacoes.write.ifc.removal import is_any, users_of

_CLASSES = ("IfcPile", "IfcFooting", "IfcReinforcingBar")


def our_objects(file: ifcopenshell.file, guids: Collection[str]) -> list[Entity]:
    """The elements with our property set, our signature or one of `guids`; their bars; and the types of these alone."""
    marks = [each for each in file.by_type("IfcPropertySet") if each.Name == OUR_SET]
    marked = {each.id() for own in users_of(file, marks, "IfcRelDefinesByProperties") for each in own.RelatedObjects}
    marked -= {column.id() for column in file.by_type("IfcColumn")}  # never ours, whatever was pasted on them
    elements = [
        each
        for each in file.by_type("IfcElement")
        if each.id() in marked or each.GlobalId in guids or (is_any(each, _CLASSES) and _is_signed(each))
    ]
    elements += _unmarked_bars(file, elements, guids)
    numbers = {each.id() for each in elements}
    return elements + [
        kind
        for kind in file.by_type("IfcTypeObject")
        if (_is_signed(kind) or any(each.Name == OUR_SET for each in kind.HasPropertySets or ()))
        and all(
            each.id() in numbers for own in users_of(file, [kind], "IfcRelDefinesByType") for each in own.RelatedObjects
        )
    ]


def _is_signed(entity: Entity) -> bool:
    """A script may sign its own element with the history that it finds, but gives it a random GlobalId."""
    return is_our_history(entity.OwnerHistory) and is_stable(entity.GlobalId or "")


def _unmarked_bars(file: ifcopenshell.file, ours: list[Entity], guids: Collection[str]) -> list[Entity]:
    """A bar's GlobalId follows from its element's and from its mark."""
    numbers, scope = {each.id() for each in ours}, scope_of(file)
    bars = [
        bar for bar in file.by_type("IfcReinforcingBar") if bar.id() not in numbers and is_stable(bar.GlobalId or "")
    ]
    hosts = {*guids, *(each.GlobalId or "" for each in ours if not each.is_a("IfcReinforcingBar"))}
    expected = {stable_guid(scope, host, mark) for mark in {bar.Tag or "" for bar in bars} for host in hosts}
    return [bar for bar in bars if bar.GlobalId in expected]
