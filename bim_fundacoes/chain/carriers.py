"""What `verify` does alike on piles and on footings: the beams, and how the columns meet the concrete."""

from collections.abc import Iterator, Mapping

import numpy as np
import shapely
from shapely import Polygon, STRtree

from bim_fundacoes.elements.beams.beam import design_beam
from bim_fundacoes.elements.seat import is_thin
from bim_fundacoes.elements.verified import Verified
from bim_fundacoes.layout.beam_loads import BeamLoads
from bim_fundacoes.model.design import Beam
from bim_fundacoes.model.geometry import Geometry
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import as_outline, largest_part, without_slivers
from bim_fundacoes.model.site import Site

SLIGHT_KN = 0.05
_SLIVER_M = 0.001
_NOT_CHECKED = ("starters_assumed", "bar_clashes")


def design_beams(geometry: Geometry, beams: Mapping[str, BeamLoads]) -> Iterator[Verified[Beam]]:
    """Each adds the concrete that lies outside its supports and the beams before it."""
    shapes = [Polygon(each.outline_m) for each in geometry.carriers]
    tree = STRtree(shapes)
    for k, plan in enumerate(geometry.beams, len(shapes) - len(geometry.beams)):
        earlier = shapely.union_all([shapes[j] for j in sorted(tree.query(shapes[k], "intersects")) if j < k])
        parts = [part for part in shapely.get_parts(without_slivers(shapes[k] - earlier, _SLIVER_M)) if part.area]
        joints = earlier.buffer(1e-5)
        yield design_beam(
            plan,
            beams[plan.name].loaded(),
            parts_m=tuple(as_outline(largest_part(part)) for part in parts),
            sides_m=sum((part.exterior - joints).length for part in parts),
        )


def concrete_not_checked(site: Site, beams: Mapping[str, BeamLoads]) -> Iterator[Message]:
    """Of the columns' bases and of the beams."""
    yield from map(message, _NOT_CHECKED)
    yield from (message("base_plate", column.name) for column in site.columns if is_thin(column.outline_m))
    if beams:
        yield message("beam_deflection")
    if any(np.abs(beam.levered_kn(end)).max() > SLIGHT_KN for beam in beams.values() for end in beam.cases):
        yield message("strap_plan_bending")
    if any(beam.cases for beam in beams.values()) and any(column.permanent_kn is None for column in site.columns):
        yield message("least_load_assumed")


def extended_columns(site: Site, geometry: Geometry) -> Iterator[Message]:
    """Those whose base is above the concrete under it."""
    bases_m = {column.name: column.base_m for column in site.columns}
    tops_m = {collar.column: collar.top_m for collar in geometry.collars}
    for element in geometry.carriers:
        for name in element.columns:
            if (step_m := round(bases_m[name] - tops_m.get(name, element.top_m), 2)) > 0:
                yield message("column_extended", name, step_m=step_m, carrier=element.name)
