"""A folder of outputs, read back: the sheets are tidy, and every file holds the same steel."""

import json
import math
from collections import Counter

import ifcopenshell
import ifcopenshell.util.unit
import openpyxl
import pypdfium2

from tests.support.drawn import DrawnFile, called_out, details, scheduled

DRAWINGS = ("locacao.dxf", "cargas.dxf", "formas.dxf", "armacao.dxf")
KG_M = {5: 0.154, 6.3: 0.245, 8: 0.395, 10: 0.617, 12.5: 0.963, 16: 1.578, 20: 2.466, 25: 3.853, 32: 6.313}  # NBR 7480
WITHIN = 0.01


def faults(out):
    """Every way in which the files fall short."""
    files = {name: DrawnFile(out / name) for name in DRAWINGS}
    for name, file in files.items():
        yield from (f"{name}: {fault}" for fault in file.untidiness())
    if (pages := len(pypdfium2.PdfDocument(out / "pranchas.pdf"))) != sum(len(each.sheets) for each in files.values()):
        yield f"pranchas.pdf has {pages} pages"
    called = _called(files["armacao.dxf"])
    for name, bars in (("the schedules", scheduled(files["armacao.dxf"])), ("the workbook", _in_workbook(out))):
        if bars != called:
            yield f"the call-outs and {name} differ by {(called - bars) + (bars - called)}"
    masses_kg = steel_kg(out, files["armacao.dxf"])
    if max(masses_kg.values()) > (1 + WITHIN) * min(masses_kg.values()):
        yield f"the steel differs: {masses_kg}"


def steel_kg(out, drawn):
    """The job's steel, by each source."""
    result = json.loads((out / "result.json").read_bytes())
    by_size = openpyxl.load_workbook(out / "quantitativos.xlsx", read_only=True)["Aço por bitola"]
    return {
        "call-outs": _mass_kg(_called(drawn)),
        "schedules": _mass_kg(scheduled(drawn)),
        "workbook rows": _mass_kg(_in_workbook(out)),
        "workbook total": next(row[4] for row in by_size.values if row and row[0] == "Total"),
        "result.json": sum(bar["mass_kg"] for bar in result["bars"]),
        "IFC solids": _in_ifc_kg(out),
    }


def _mass_kg(bars):
    return sum(count * length_cm / 100 * KG_M[size] for (size, length_cm), count in bars.items())


def _called(file):
    """How many bars of each size and cut length: each call-out times the elements that its detail stands for."""
    found = Counter()
    for _, repeats, texts in details(file):
        for _, count, size, length_cm in called_out(texts):
            found[size, length_cm] += count * repeats
    return found


def _in_workbook(out):
    found = Counter()
    for row in openpyxl.load_workbook(out / "quantitativos.xlsx")["Aço por barra"].values:
        if isinstance(row[4], int | float):
            found[row[4], row[6]] += row[5]
    return found


def _in_ifc_kg(out):
    """From the solids alone: each copy's radius, and the length of the curve that it is swept along."""
    file, volumes = ifcopenshell.open(out / "foundation.ifc"), {}

    def volume(item):
        if item.is_a("IfcSweptDiskSolid"):
            return math.pi * item.Radius**2 * _length(item.Directrix)
        if (source := item.MappingSource).id() not in volumes:
            volumes[source.id()] = sum(map(volume, source.MappedRepresentation.Items))
        return volumes[source.id()]

    bodies = (body for bar in file.by_type("IfcReinforcingBar") for body in bar.Representation.Representations)
    whole = sum(volume(item) for body in bodies if body.RepresentationIdentifier == "Body" for item in body.Items)
    return 7850 * whole * ifcopenshell.util.unit.calculate_unit_scale(file) ** 3


def _length(curve):
    if curve.is_a("IfcPolyline"):
        return _through([point.Coordinates for point in curve.Points])
    points = curve.Points.CoordList
    if not curve.Segments:
        return _through(points)
    pieces = ((piece, [points[at - 1] for at in piece[0]]) for piece in curve.Segments)
    return sum(_arc(*own) if piece.is_a("IfcArcIndex") else _through(own) for piece, own in pieces)


def _through(points):
    return sum(map(math.dist, points, points[1:]))


def _arc(start, middle, end):
    """Through three points, the second half way."""
    half = math.dist(start, middle)
    quarter_rad = math.acos(min(math.dist(start, end) / (2 * half), 1))
    return 2 * half * quarter_rad / math.sin(quarter_rad) if quarter_rad else 2 * half
