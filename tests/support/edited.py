"""What a BIM tool does to a model: it changes the geometry, and leaves the properties as they were."""

import ifcopenshell
import ifcopenshell.api.root
import ifcopenshell.guid
import ifcopenshell.util.element
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np

from tests.support.modelled import mesh, named


class Edited:
    """Elements are given by name, and sizes in metres."""

    def __init__(self, path):
        self.file = ifcopenshell.open(path)
        self.unit_m = ifcopenshell.util.unit.calculate_unit_scale(self.file)

    def saved(self, path):
        path.write_text(self.file.to_string(), encoding="utf-8")
        return path

    def _point(self, metres):
        return self.file.createIfcCartesianPoint([float(each) / self.unit_m for each in metres])

    def move(self, name, dx_m=0.0, dy_m=0.0, dz_m=0.0):
        """Its bars go with it."""
        placement = named(self.file, name).ObjectPlacement
        outer = ifcopenshell.util.placement.get_local_placement(placement.PlacementRelTo)[:3, :3]
        axes = ifcopenshell.util.element.copy(self.file, placement.RelativePlacement)
        axes.Location = self._point(np.array(axes.Location.Coordinates) * self.unit_m + (dx_m, dy_m, dz_m) @ outer)
        placement.RelativePlacement = axes
        return self

    def bars(self, name):
        return [each for each in self.file.by_type("IfcReinforcingBar") if each.Name.rsplit(" ", 1)[0] == name]

    def delete(self, *elements):
        """Names, whose bars are deleted too, or entities."""
        for each in elements:
            for product in [*self.bars(each), named(self.file, each)] if isinstance(each, str) else [each]:
                self._remove(product)
        return self

    def _remove(self, product):
        for user in self.file.get_inverse(product):
            if user.is_a("IfcRelationship") and any(each in (product, (product,)) for each in user):
                self.file.remove(user)
        self.file.remove(product)

    def resize(self, name, *, diameter_m=None, length_m=None):
        (solid,) = named(self.file, name).Representation.Representations[0].Items
        if diameter_m:
            solid.SweptArea = ifcopenshell.util.element.copy(self.file, solid.SweptArea)
            solid.SweptArea.Radius = diameter_m / 2 / self.unit_m
        if length_m:
            solid.Position = self.file.createIfcAxis2Placement3D(self._point((0, 0, -length_m)))
            solid.Depth = length_m / self.unit_m
        return self

    def copy(self, name, dx_m, dy_m):
        """Under the same name."""
        first = named(self.file, name)
        twin = ifcopenshell.api.root.copy_class(self.file, product=first)
        twin.Representation, twin.Name = first.Representation, "twin"
        self.move("twin", dx_m, dy_m)
        twin.Name = name
        return self

    def remesh(self, element, kind=None):
        """A Brep in world coordinates, with no properties and no predefined type, of its class or of another."""
        make, (points, faces) = self.file.create_entity, mesh(element)
        corners = [self._point(each) for each in points]
        loops = (make("IfcPolyLoop", [corners[k] for k in face]) for face in faces)
        shell = make("IfcClosedShell", [make("IfcFace", [make("IfcFaceOuterBound", loop, True)]) for loop in loops])
        context = element.Representation.Representations[0].ContextOfItems
        body = make("IfcShapeRepresentation", context, "Body", "Brep", [make("IfcFacetedBrep", shell)])
        make(
            kind or element.is_a(),
            GlobalId=element.GlobalId,
            OwnerHistory=element.OwnerHistory,
            Name=element.Name,
            ObjectPlacement=make("IfcLocalPlacement", None, make("IfcAxis2Placement3D", self._point((0, 0, 0)))),
            Representation=make("IfcProductDefinitionShape", None, None, [body]),
        )
        element.GlobalId = ifcopenshell.guid.compress(f"{element.id():032x}")
        return self.delete(element)

    def remesh_all(self, pile_kind=None, block_kind=None):
        for kind, others in (("IfcPile", pile_kind), ("IfcFooting", block_kind)):
            for element in [each for each in self.file.by_type(kind) if each.Representation]:
                self.remesh(element, others)
        return self
