"""The outline of the model's site. It is usually that of a terrain model, so it is only a candidate for the lot."""

from collections.abc import Iterator, Sequence
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import shapely
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.plane import Outline, as_outline, largest_part
from bim_fundacoes.model.site import LOT_TOLERANCE_M
from bim_fundacoes.model.table import FARTHEST_M
from bim_fundacoes.read.ifc.pieces import is_placed
from bim_fundacoes.read.ifc.soundness import Soundness

_GRID_M = 1e-4
_LEAST_M2 = 1.0


def site_footprints(model: ifcopenshell.file, sections: Sequence[Outline]) -> tuple[Outline, ...]:
    """The outlines that hold all of `sections`, largest first. Patches are joined, and their holes filled."""
    parts = [part for site in model.by_type("IfcSite") for part in _areas(site) if part.area >= _LEAST_M2]
    corners = shapely.MultiPoint([corner for outline in sections for corner in outline])
    holding = [part for part in parts if corners.is_empty or part.buffer(LOT_TOLERANCE_M).covers(corners)]
    return tuple(as_outline(part) for part in sorted(holding, key=lambda part: -part.area))


def _areas(site: Entity) -> Iterator[shapely.Polygon]:
    if not site.Representation or not is_placed(site.ObjectPlacement):
        return
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("dimensionality", ifcopenshell.ifcopenshell_wrapper.CURVES_SURFACES_AND_SOLIDS)
    for drawn in site.Representation.Representations or ():
        if str(drawn.RepresentationIdentifier).lower() != "footprint" or not Soundness().holds(drawn):
            continue
        try:
            shape: Any = ifcopenshell.geom.create_shape(settings, site, drawn)
        except RuntimeError:  # nothing depends on a footprint
            continue
        edges = np.reshape(shape.geometry.verts, (-1, 3))[np.array(shape.geometry.edges, dtype=int).reshape(-1, 2), :2]
        if edges.size and np.abs(edges).max() < FARTHEST_M:
            lines = shapely.union_all(shapely.linestrings(edges), grid_size=_GRID_M)
            patches = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
            yield from map(largest_part, shapely.get_parts(shapely.union_all(patches)) if len(patches) else ())
