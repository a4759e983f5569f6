"""A made-up or transcribed building as the files that a user brings: an IFC model, two tables and a project."""

import csv
import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import ifcopenshell
import ifcopenshell.guid
from ifcopenshell import entity_instance as Entity
from shapely import Polygon

STOREY_M, SLAB_M = 3.0, 0.12
Row = Mapping[str, str | float]


@dataclass(frozen=True)
class Column:
    """`loads` are its rows of the load table."""

    name: str
    section: Polygon
    loads: Sequence[Row]


@dataclass(frozen=True, kw_only=True)
class Building:
    """In world metres. `piles`, `loads` and `soil` are the TOML that closes those tables of the project.

    With no `spacing_factor` there is no table of piles, and `piles` holds whatever tables follow.
    """

    name: str
    columns: Sequence[Column]
    lot: Polygon | None
    slab: Polygon
    spt: Sequence[Row]
    spacing_factor: float | None
    min_divisa_m: float | None
    piles: str
    loads: str = ""
    soil: str = "surcharge_kpa = 0  # no one-sided load on the ground\n"
    basis: str = "characteristic"
    storeys: int = 2
    schema: str = "IFC4"
    millimetres: bool = False

    @property
    def lot_m(self) -> list[list[float]]:
        return [[round(x, 4), round(y, 4)] for x, y in self.lot.exterior.coords[:-1]] if self.lot else []


def write_site(building: Building, folder: Path, rng: random.Random) -> None:
    """Write project.toml, model.ifc, loads.csv and spt.csv. `rng` draws the model's GlobalIds."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "model.ifc").write_text(_Model(building, rng).text(), encoding="utf-8", newline="\n")
    _write_table(folder / "loads.csv", [{"column": c.name, **row} for c in building.columns for row in c.loads])
    write_project(building, folder / "project.toml", spt="spt.csv")


def write_project(building: Building, path: Path, *, spt: str) -> None:
    """Write a project file and, beside it, its SPT table."""
    path.write_text(_project(building, spt), encoding="utf-8", newline="\n")
    if building.spt:
        _write_table(path.with_name(spt), building.spt)


def _project(building: Building, spt: str) -> str:
    corners = "".join(f"    {corner},\n" for corner in building.lot_m)
    lot = f"[lot]\nboundary = [\n{corners}]\n\n" if building.lot else ""
    divisa = f"min_divisa_m = {building.min_divisa_m}  # from a pile axis to the boundary\n" if building.lot else ""
    logs = f'spt = "{spt}"\n' if building.spt else ""
    spacing = f"spacing_factor = {building.spacing_factor}  # between pile axes, in diameters"
    piles = f"[piles]\n{spacing}\n{divisa}" if building.spacing_factor else ""
    return f"""\
format = 1
name = "{building.name}"
model = "model.ifc"

[loads]
file = "loads.csv"
basis = "{building.basis}"
{building.loads}
[soil]
{logs}ground_level_m = 0  # model z of the borehole mouths
{building.soil}
{lot}{piles}{building.piles}"""


def _write_table(path: Path, rows: Sequence[Row]) -> None:
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


class _Model:
    """One piece of each column and one slab on every storey."""

    def __init__(self, building: Building, rng: random.Random) -> None:
        self._building, self._rng = building, rng
        self._scale = 1000.0 if building.millimetres else 1.0
        self._file = ifcopenshell.file(schema=building.schema)
        self._add = add = self._file.create_entity
        organisation = add("IfcOrganization", Name="bim_fundacoes")
        user = add("IfcPersonAndOrganization", add("IfcPerson", FamilyName="make_site"), organisation)
        application = add("IfcApplication", organisation, "1", "make_site", "make_site")
        self._history = add("IfcOwnerHistory", user, application, ChangeAction="NOCHANGE", CreationDate=0)
        self._context = add("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._axes(0, 0, 0))

    def text(self) -> str:
        building, add = self._building, self._add
        metre = add("IfcSIUnit", UnitType="LENGTHUNIT", Prefix="MILLI" if building.millimetres else None, Name="METRE")
        units = add("IfcUnitAssignment", [metre, add("IfcSIUnit", UnitType="PLANEANGLEUNIT", Name="RADIAN")])
        project = self._rooted(
            "IfcProject", Name=building.name, RepresentationContexts=[self._context], UnitsInContext=units
        )
        footprint = self._shape("FootPrint", "Curve2D", self._ring(building.lot, 0, 0)) if building.lot else None
        site = self._part("IfcSite", project, 0, Name="Lote", Representation=footprint)
        block = self._part("IfcBuilding", site, 0, Name="Edifício")
        for level in range(building.storeys):
            z_m = level * STOREY_M
            storey = self._part("IfcBuildingStorey", block, z_m, Name=f"Pavimento {level}", Elevation=z_m * self._scale)
            elements = [self._prism("IfcColumn", c.name, storey, c.section, STOREY_M) for c in building.columns]
            elements.append(self._prism("IfcSlab", f"L{level + 1}", storey, building.slab, SLAB_M))
            self._rooted("IfcRelContainedInSpatialStructure", RelatedElements=elements, RelatingStructure=storey)
        header = self._file.header.file_name
        header.name, header.time_stamp, header.originating_system = "model.ifc", "1970-01-01T00:00:00", "make_site"
        return self._file.to_string()

    def _point(self, *metres: float) -> Entity:
        return self._add("IfcCartesianPoint", [round(value * self._scale, 9) + 0.0 for value in metres])

    def _axes(self, *metres: float) -> Entity:
        return self._add("IfcAxis2Placement3D", self._point(*metres))

    def _ring(self, polygon: Polygon, x_m: float, y_m: float) -> Entity:
        points = [self._point(x - x_m, y - y_m) for x, y in polygon.exterior.coords[:-1]]
        return self._add("IfcPolyline", [*points, points[0]])

    def _rooted(self, kind: str, **attributes: object) -> Entity:
        guid = ifcopenshell.guid.compress(f"{self._rng.getrandbits(128):032x}")
        return self._add(kind, GlobalId=guid, OwnerHistory=self._history, **attributes)

    def _shape(self, identifier: str, kind: str, item: Entity) -> Entity:
        representation = self._add("IfcShapeRepresentation", self._context, identifier, kind, [item])
        return self._add("IfcProductDefinitionShape", None, None, [representation])

    def _part(self, kind: str, whole: Entity, z_m: float, **attributes: object) -> Entity:
        placement = self._add("IfcLocalPlacement", getattr(whole, "ObjectPlacement", None), self._axes(0, 0, z_m))
        part = self._rooted(kind, ObjectPlacement=placement, CompositionType="ELEMENT", **attributes)
        self._rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[part])
        return part

    def _prism(self, kind: str, name: str, storey: Entity, plan: Polygon, height_m: float) -> Entity:
        """It hangs from the top of its storey."""
        add, (x_m, y_m) = self._add, plan.centroid.coords[0]
        profile = add("IfcArbitraryClosedProfileDef", "AREA", None, self._ring(plan, x_m, y_m))
        up = add("IfcDirection", [0.0, 0.0, 1.0])
        solid = add("IfcExtrudedAreaSolid", profile, self._axes(0, 0, 0), up, height_m * self._scale)
        placement = add("IfcLocalPlacement", storey.ObjectPlacement, self._axes(x_m, y_m, STOREY_M - height_m))
        body = self._shape("Body", "SweptSolid", solid)
        return self._rooted(kind, Name=name, ObjectPlacement=placement, Representation=body)
