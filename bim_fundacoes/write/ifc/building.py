"""A building drawn from plain outlines: the columns of a job that came with no model."""

from collections.abc import Callable, Sequence

import shapely
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.plane import XY, Outline
from bim_fundacoes.model.site import Site
from bim_fundacoes.write.ifc.document import Document

_COLUMN_HEIGHT_M = 3.0
_COLUMN_NOTE = "Seção e posição tiradas da tabela de cargas. A altura é apenas ilustrativa."


def add_columns(document: Document, site: Site) -> None:
    """A site, a building and one storey at the lowest base, with each column under its own GlobalId."""
    builder, level_m = Builder(document, document.guid), min(column.base_m for column in site.columns)
    block = builder.part("IfcBuilding", builder.part("IfcSite", document.project, 0, Name="Terreno"), 0, Name=site.name)
    storey = builder.storey(block, level_m, "Fundação")
    columns = [
        builder.prism(
            "IfcColumn",
            storey,
            column.outline_m,
            (column.base_m - level_m, _COLUMN_HEIGHT_M),
            column.guid,
            Name=column.name,
            Tag=column.name,
            Description=_COLUMN_NOTE,
        )
        for column in site.columns
    ]
    builder.contain(storey, columns)


class Builder:
    """Spatial parts, one above the other, and prisms in them. `new_guid` gives the GlobalId of a named thing."""

    def __init__(self, document: Document, new_guid: Callable[[str], str]) -> None:
        self._document, self._new_guid = document, new_guid

    def part(self, kind: str, whole: Entity, z_m: float, **attributes: object) -> Entity:
        """A site, a building or a storey, `z_m` above the whole that it is a part of."""
        placement = self._placement(getattr(whole, "ObjectPlacement", None), (0, 0, z_m))
        part = self._rooted(kind, ObjectPlacement=placement, CompositionType="ELEMENT", **attributes)
        self._rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[part])
        return part

    def storey(self, building: Entity, z_m: float, name: str) -> Entity:
        return self.part("IfcBuildingStorey", building, z_m, Name=name, Elevation=self._document.length(z_m))

    def prism(
        self, kind: str, storey: Entity, plan_m: Outline, rise_m: XY, guid: str | None = None, **attributes: object
    ) -> Entity:
        """An element placed at its centroid. `rise_m` is its base above the storey, and its height."""
        document, (base_m, height_m) = self._document, rise_m
        x_m, y_m = shapely.Polygon(plan_m).centroid.coords[0]
        profile = document.add("IfcArbitraryClosedProfileDef", "AREA", None, self.ring(plan_m, (x_m, y_m)))
        up = document.direction((0, 0, 1))
        solid = document.add("IfcExtrudedAreaSolid", profile, document.origin, up, document.length(height_m))
        return document.rooted(
            kind,
            guid or self._new_guid(kind),
            ObjectPlacement=self._placement(storey.ObjectPlacement, (x_m, y_m, base_m)),
            Representation=self.shape("Body", "SweptSolid", solid),
            **attributes,
        )

    def contain(self, storey: Entity, elements: Sequence[Entity]) -> None:
        self._rooted("IfcRelContainedInSpatialStructure", RelatedElements=elements, RelatingStructure=storey)

    def ring(self, outline_m: Outline, origin_m: XY = (0.0, 0.0)) -> Entity:
        points = [self._document.point((x - origin_m[0], y - origin_m[1])) for x, y in outline_m]
        return self._document.add("IfcPolyline", [*points, points[0]])

    def shape(self, identifier: str, kind: str, item: Entity) -> Entity:
        body = self._document.body_context
        context = body if identifier == "Body" else body.ParentContext
        representation = self._document.add("IfcShapeRepresentation", context, identifier, kind, [item])
        return self._document.add("IfcProductDefinitionShape", None, None, [representation])

    def _placement(self, relative_to: Entity | None, at_m: Sequence[float]) -> Entity:
        axes = self._document.add("IfcAxis2Placement3D", self._document.point(at_m))
        return self._document.add("IfcLocalPlacement", relative_to, axes)

    def _rooted(self, kind: str, **attributes: object) -> Entity:
        return self._document.rooted(kind, self._new_guid(kind), **attributes)
