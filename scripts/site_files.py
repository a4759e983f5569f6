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

from bim_fundacoes.model.plane import as_outline
from bim_fundacoes.write.ifc.building import Builder
from bim_fundacoes.write.ifc.document import Document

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
    (folder / "model.ifc").write_text(_model_text(building, rng), encoding="utf-8", newline="\n")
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


def _model_text(building: Building, rng: random.Random) -> str:
    """One piece of each column and one slab on every storey. Each hangs from the top of its storey."""

    def new_guid(_: str = "") -> str:
        return ifcopenshell.guid.compress(f"{rng.getrandbits(128):032x}")

    def prism(kind: str, name: str, storey: Entity, plan: Polygon, height_m: float) -> Entity:
        return builder.prism(kind, storey, as_outline(plan), (STOREY_M - height_m, height_m), Name=name)

    file = ifcopenshell.file(schema=building.schema)
    add = file.create_entity
    organisation = add("IfcOrganization", Name="bim_fundacoes")
    user = add("IfcPersonAndOrganization", add("IfcPerson", FamilyName="make_site"), organisation)
    application = add("IfcApplication", organisation, "1", "make_site", "make_site")
    history = add("IfcOwnerHistory", user, application, ChangeAction="NOCHANGE", CreationDate=0)
    metre = add("IfcSIUnit", UnitType="LENGTHUNIT", Prefix="MILLI" if building.millimetres else None, Name="METRE")
    units = add("IfcUnitAssignment", [metre, add("IfcSIUnit", UnitType="PLANEANGLEUNIT", Name="RADIAN")])
    project = add("IfcProject", new_guid(), history, building.name, UnitsInContext=units)
    document = Document(file, scope="")
    document.history = history
    builder = Builder(document, new_guid)
    footprint = builder.shape("FootPrint", "Curve2D", builder.ring(as_outline(building.lot))) if building.lot else None
    site = builder.part("IfcSite", project, 0, Name="Lote", Representation=footprint)
    block = builder.part("IfcBuilding", site, 0, Name="Edifício")
    for level in range(building.storeys):
        storey = builder.storey(block, level * STOREY_M, f"Pavimento {level}")
        columns = [prism("IfcColumn", each.name, storey, each.section, STOREY_M) for each in building.columns]
        builder.contain(storey, [*columns, prism("IfcSlab", f"L{level + 1}", storey, building.slab, SLAB_M)])
    header = file.header.file_name
    header.name, header.time_stamp, header.originating_system = "model.ifc", "1970-01-01T00:00:00", "make_site"
    return file.to_string()
