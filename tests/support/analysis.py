"""Models that hold their own loads: an analysis view with support reactions, or properties on the columns."""

import itertools

import ifcopenshell

from bim_fundacoes.model.guid import stable_guid
from tests.support.project import PROJECT, TWO_COLUMNS, guid_of, model_text

FROM_MODEL = PROJECT.replace('file = "loads.csv"', 'source = "model"')


def project_with(loads="", end="", basis="characteristic"):
    """The project file, with more keys in `[loads]` and more tables at its end."""
    return FROM_MODEL.replace('"characteristic"', f'"{basis}"\n{loads}') + end


class Model:
    """Lengths are given in metres, and forces and moments as the file writes them."""

    def __init__(self, prisms=TWO_COLUMNS, *, schema="IFC4", metres=1.0, force="KILO"):
        """`force` is the newton's prefix; with "none" the file declares no force."""
        self.file = ifcopenshell.file.from_string(model_text(prisms, schema=schema, metres_per_unit=metres))
        self.add, self._metres, self._numbers = self.file.create_entity, metres, itertools.count()
        if force != "none":
            self.declare(self.add("IfcSIUnit", UnitType="FORCEUNIT", Prefix=force, Name="NEWTON"))

    def text(self):
        return self.file.to_string()

    def declare(self, unit):
        (units,) = self.file.by_type("IfcUnitAssignment")
        units.Units = (*units.Units, unit)

    def rooted(self, kind, **attributes):
        return self.add(kind, stable_guid("analysis", str(next(self._numbers))), **attributes)

    def placement(self, at_m, x=(1.0, 0.0, 0.0)):
        z = self.add("IfcDirection", (0.0, 0.0, 1.0))
        axes = self.add("IfcAxis2Placement3D", self._point(at_m), z, self.add("IfcDirection", x))
        return self.add("IfcLocalPlacement", None, axes)

    def node(self, name, at_m):
        shape = self._shape("Vertex", self.add("IfcVertexPoint", self._point(at_m)))
        return self.rooted("IfcStructuralPointConnection", Name=name, Representation=shape)

    def member(self, node, rise_m=(0, 0, 3), *, column=None, sides_m=None, axis=(1.0, 0.0, 0.0)):
        """From the node. `column` is the place of the prism that it stands for; `sides_m` are its profile's x and y."""
        (start,) = node.Representation.Representations[0].Items
        end_m = [at * self._metres + by for at, by in zip(start.VertexGeometry.Coordinates, rise_m, strict=True)]
        edge = self.add("IfcEdge", start, self.add("IfcVertexPoint", self._point(end_m)))
        member = self.rooted("IfcStructuralCurveMember", Representation=self._shape("Edge", edge))
        if self.file.schema != "IFC2X3":
            member.Axis = self.add("IfcDirection", axis)
        self.connect(member, node)
        if column is not None:
            product = self.file.by_guid(guid_of(column))
            self.rooted("IfcRelAssignsToProduct", RelatedObjects=[member], RelatingProduct=product)
        if sides_m:
            profile = self.add("IfcRectangleProfileDef", "AREA", None, None, *(e / self._metres for e in sides_m))
            profiles = self.add("IfcMaterialProfileSet", None, None, [self.add("IfcMaterialProfile", Profile=profile)])
            usage = self.add("IfcMaterialProfileSetUsage", profiles, 10)
            self.rooted("IfcRelAssociatesMaterial", RelatedObjects=[member], RelatingMaterial=usage)
        return member

    def connect(self, member, node):
        self.rooted("IfcRelConnectsStructuralMember", RelatingStructuralMember=member, RelatedStructuralConnection=node)

    def case(self, name, action="NOTDEFINED", source="NOTDEFINED", kind="LOAD_CASE"):
        kinds = {"PredefinedType": kind, "ActionType": action, "ActionSource": source}
        return self.rooted("IfcStructuralLoadGroup", Name=name, **kinds)

    def combination(self, name, *terms):
        """`terms` are (factor, case)."""
        whole = self.case(name, kind="LOAD_COMBINATION")
        for factor, case in terms:
            self.rooted("IfcRelAssignsToGroupByFactor", RelatedObjects=[case], RelatingGroup=whole, Factor=factor)
        return whole

    def results(self, case, *reactions, axes="GLOBAL_COORDS"):
        """`reactions` are (node, Fz) or (node, (Fx, Fy, Fz, Mx, My, Mz))."""
        elements = []
        for node, values in reactions:
            values = map(float, values) if isinstance(values, tuple) else (None, None, float(values))
            load = self.add("IfcStructuralLoadSingleForce", None, *values)
            elements.append(each := self.rooted("IfcStructuralPointReaction", AppliedLoad=load, GlobalOrLocal=axes))
            self.rooted("IfcRelConnectsStructuralActivity", RelatingElement=node, RelatedStructuralActivity=each)
        group = self.rooted("IfcStructuralResultGroup", ResultForLoadGroup=case, IsLinear=True)
        self.rooted("IfcRelAssignsToGroup", RelatedObjects=elements, RelatingGroup=group)
        return group

    def describe(self, column, title, values):
        """A set on the prism at this place. A value is a number, a text, or (its IFC type, a number)."""
        properties = []
        for name, value in values.items():
            kind, value = value if isinstance(value, tuple) else ("IfcText" if type(value) is str else "IfcReal", value)
            value = value if type(value) is str else float(value)
            properties.append(self.add("IfcPropertySingleValue", name, None, self.add(kind, value)))
        values = self.rooted("IfcPropertySet", Name=title, HasProperties=properties)
        related = [self.file.by_guid(guid_of(column))]
        self.rooted("IfcRelDefinesByProperties", RelatedObjects=related, RelatingPropertyDefinition=values)

    def _point(self, at_m):
        return self.add("IfcCartesianPoint", [each / self._metres for each in at_m])

    def _shape(self, kind, item):
        (context,) = self.file.by_type("IfcGeometricRepresentationContext")
        shape = self.add("IfcTopologyRepresentation", context, "Reference", kind, [item])
        return self.add("IfcProductDefinitionShape", None, None, [shape])
