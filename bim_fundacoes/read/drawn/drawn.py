"""From a project, or from a model alone, to the foundations that are drawn in it."""

from dataclasses import replace
from pathlib import Path

import shapely

from bim_fundacoes.model.drawn import Drawn
from bim_fundacoes.model.geometry import CapPlan, Geometry, PilePlan
from bim_fundacoes.model.plane import as_outline, largest_part
from bim_fundacoes.model.verdict import Place
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.ifc.opening import open_model
from bim_fundacoes.read.ifc.pieces import Mesher
from bim_fundacoes.read.project import is_project, read_project
from bim_fundacoes.read.site import site_of


def read_drawn(project_or_ifc: Path, model: Path | None = None) -> Drawn:
    """`model` takes the place of the project's own. Raises InputError."""
    found, site = Findings(), None
    if is_project(project_or_ifc):
        parts = read_project(project_or_ifc, found)
        site = site_of(replace(parts, model=model or parts.model), found)
    file, columns = open_model(site and site.model or project_or_ifc, found), site.columns if site else ()
    caps, piles, places = [], [], {}
    blocks = [each for each in file.by_type("IfcFooting") if each.PredefinedType == "PILE_CAP"]
    for piece in filter(None, map(Mesher().piece, [*blocks, *file.by_type("IfcPile")])):
        name, (x0, y0, x1, y1), at = piece.element.Name, piece.shadow.bounds, piece.shadow.centroid
        places[name] = Place(piece.guid, (x0, y0, piece.base_m), (x1, y1, piece.top_m))
        own = {"name": name, "guid": piece.guid, "x_m": round(at.x, 4), "y_m": round(at.y, 4)}
        height_m = round(piece.top_m - piece.base_m, 4)
        if piece.element.is_a("IfcPile"):
            cap = next((x.name for x in caps if shapely.Polygon(x.outline_m).contains(at)), "")
            size = {"type": "cfa", "diameter_m": round(x1 - x0, 2), "length_m": height_m}
            piles.append(PilePlan(**own, **size, cap=cap, cutoff_m=piece.top_m))
        else:
            on = tuple(x.name for x in columns if shapely.intersects_xy(piece.shadow, x.x_m, x.y_m))
            outline = as_outline(largest_part(piece.shadow))
            caps.append(
                CapPlan(**own, columns=on, angle_rad=0, outline_m=outline, top_m=piece.top_m, height_m=height_m)
            )
    return Drawn(site=site, columns=columns, geometry=Geometry(tuple(piles), tuple(caps), ()), places=places)
