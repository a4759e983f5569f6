"""Where the foundations go in the model's tree of sites, buildings and storeys."""

from collections.abc import Collection
from dataclasses import dataclass, field

import ifcopenshell.util.element
import ifcopenshell.util.placement
import numpy as np
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.plane import Array, Frame, turned
from bim_fundacoes.write.ifc.document import Document


@dataclass
class Container:
    """A storey, building or site. `matrix` takes its coordinates to the world's, in file units."""

    entity: Entity
    placement: Entity | None
    matrix: Array
    contents: list[Entity] = field(default_factory=list)


class Spatial:
    """Elements go into the storey nearest to their level, in the building that holds the columns."""

    def __init__(self, document: Document, column_guids: Collection[str]) -> None:
        self._document = document
        self._containers = [_container(entity) for entity in _candidates(document, column_guids)]

    def container_at(self, level_m: float) -> Container:
        level = self._document.length(level_m)
        return min(self._containers, key=lambda container: abs(container.matrix[2, 3] - level))

    def place(self, frame: Frame, container: Container, lean: Array | None = None) -> Entity:
        """A placement at the world's `frame`, relative to the container's. The matrix `lean` tilts it."""
        document, to_local = self._document, container.matrix[:3, :3].T
        offset_m = (frame.x_m, frame.y_m, frame.z_m) - container.matrix[:3, 3] / document.measure("LENGTHUNIT", 1)
        turn = to_local if lean is None else to_local @ lean
        z, x = (document.direction(turn @ axis) for axis in turned([(0, 0, 1), (1, 0, 0)], frame.angle_rad))
        axes = document.add("IfcAxis2Placement3D", document.point(to_local @ offset_m), z, x)
        return document.add("IfcLocalPlacement", container.placement, axes)

    def close(self) -> None:
        """One relationship for each container that got elements. What the user put in an assembly stays there."""
        for container in self._containers:
            if contents := [element for element in container.contents if not element.Decomposes]:
                self._document.relate(
                    "IfcRelContainedInSpatialStructure",
                    container.entity.GlobalId,
                    RelatedElements=contents,
                    RelatingStructure=container.entity,
                )


def _candidates(document: Document, column_guids: Collection[str]) -> list[Entity]:
    file, parent_of = document.file, ifcopenshell.util.element.get_aggregate
    columns = [element for element in file.by_type("IfcElement") if element.GlobalId in column_guids]
    homes = [home for home in map(ifcopenshell.util.element.get_container, columns) if home]
    buildings = [parent_of(home) if home.is_a("IfcBuildingStorey") else home for home in homes]
    storeys = sorted(file.by_type("IfcBuildingStorey"), key=lambda storey: (storey.Elevation or 0.0, storey.id()))
    return (
        [storey for storey in storeys if parent_of(storey) in buildings]
        or homes[:1]
        or storeys
        or [*file.by_type("IfcBuilding"), *file.by_type("IfcSite")][:1]
        or [_new_site(document)]
    )


def _new_site(document: Document) -> Entity:
    placement = document.add("IfcLocalPlacement", None, document.own_origin())
    site = document.rooted(
        "IfcSite", document.guid("site"), Name="Terreno", ObjectPlacement=placement, CompositionType="ELEMENT"
    )
    document.relate("IfcRelAggregates", "site", RelatingObject=document.project, RelatedObjects=[site])
    return site


def _container(entity: Entity) -> Container:
    """A container placed on a grid or along an alignment lends its elements no placement: theirs are absolute."""
    matrix, placement = np.eye(4), entity.ObjectPlacement
    while placement is not None:
        if not placement.is_a("IfcLocalPlacement"):
            return Container(entity, None, np.eye(4))
        step = ifcopenshell.util.placement.get_axis2placement(placement.RelativePlacement)
        step[:3, 0] = np.cross(step[:3, 1], step[:3, 2])  # a file's x need not be square to its z
        matrix, placement = step @ matrix, placement.PlacementRelTo
    return Container(entity, entity.ObjectPlacement, matrix)
