"""What a stack stands on, where the model shows it: a beam, a slab or a footing. The limits are project rules.

Meshing is the dear part of reading, so these are meshed only for a stack whose level leaves a doubt.
"""

from collections.abc import Collection, Iterator, Sequence

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np
import shapely
from ifcopenshell import entity_instance as Entity
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.model.guid import OUR_SET
from bim_fundacoes.read.ifc.pieces import Mesher, Piece

LEAST_STOREY_M = 2.5
_DEEPER_M = 0.5  # than the stack in doubt
_UNDER_BEAM_M = 0.3  # a column that carries a beam starts at least this far under it
_CONTACT_M = 0.1
_STOREY_REACH_M = 5.0  # between a beam and the level of the storey that lists it


def on_beams(model: ifcopenshell.file, bottoms: Sequence[Piece], near: Collection[Piece]) -> list[Piece]:
    """Those of `near` on a beam that spans between deeper stacks, or on a beam or slab over a basement."""
    levels_m, feet = np.array([each.base_m for each in bottoms]), np.array([each.foot for each in bottoms])
    doubtful = _among_deeper(bottoms, near, _DEEPER_M)
    over_basement = _among_deeper(bottoms, doubtful, LEAST_STOREY_M)
    carried = {piece for piece, _ in _resting(model, model.by_type("IfcSlab"), over_basement)}
    tree, on_any_beam = shapely.STRtree(feet), set(over_basement)
    for piece, beam in _resting(model, model.by_type("IfcBeam"), doubtful):
        touching = tree.query(beam.shadow, predicate="dwithin", distance=_CONTACT_M)
        supports = touching[levels_m[touching] <= beam.base_m - _UNDER_BEAM_M]
        if piece in on_any_beam or _hull(feet[supports]).intersects(piece.foot):
            carried.add(piece)
    carried -= set(on_footings(model, list(carried)))
    return [piece for piece in near if piece in carried]


def on_footings(model: ifcopenshell.file, pieces: Sequence[Piece]) -> list[Piece]:
    """Those on a footing or a pile that the model's author drew: they reach the ground, at whatever level."""
    drawn = [each for each in their_foundations(model) if each.PredefinedType != "FOOTING_BEAM"] if pieces else []
    return list(dict.fromkeys(piece for piece, _ in _resting(model, drawn, pieces)))


def their_foundations(model: ifcopenshell.file) -> list[Entity]:
    """The piles and footings that this program did not write."""
    foundations = (*model.by_type("IfcPile"), *model.by_type("IfcFooting"))
    return [each for each in foundations if not ifcopenshell.util.element.get_pset(each, OUR_SET, should_inherit=False)]


def _among_deeper(bottoms: Sequence[Piece], pieces: Collection[Piece], depth_m: float) -> list[Piece]:
    """Those inside the hull of the stacks that start at least `depth_m` below them. The hull grows with the level."""
    waiting, hull, inside = sorted(bottoms, key=lambda each: -each.base_m), _hull([]), []
    for piece in sorted(pieces, key=lambda each: each.base_m):
        feet = []
        while waiting and waiting[-1].base_m <= piece.base_m - depth_m:
            feet.append(waiting.pop().foot)
        hull = _hull([hull, *feet]) if feet else hull
        if hull.intersects(piece.foot.centroid):
            inside.append(piece)
    return inside


def _hull(feet: Sequence[BaseGeometry] | np.ndarray) -> BaseGeometry:
    return shapely.MultiPoint(shapely.get_coordinates(feet)).convex_hull


def _resting(
    model: ifcopenshell.file, elements: Sequence[Entity], pieces: Sequence[Piece]
) -> Iterator[tuple[Piece, Piece]]:
    """Each piece with each element that its foot is on or in."""
    if not pieces:
        return
    mesher, tree = Mesher(openings=False), shapely.STRtree([piece.foot.centroid for piece in pieces])
    levels_m = np.unique([piece.base_m for piece in pieces])
    for element in _near_levels(model, elements, levels_m):
        if under := mesher.piece(element):
            for index in tree.query(under.shadow, predicate="dwithin", distance=_CONTACT_M):
                if under.base_m - _CONTACT_M <= pieces[index].base_m <= under.top_m + _CONTACT_M:
                    yield pieces[index], under


def _near_levels(model: ifcopenshell.file, elements: Sequence[Entity], levels_m: np.ndarray) -> list[Entity]:
    """Without those that the model lists in a storey far from every level."""
    unit_m, far = ifcopenshell.util.unit.calculate_unit_scale(model), set()
    for storey in model.by_type("IfcBuildingStorey"):
        level_m = ifcopenshell.util.placement.get_local_placement(storey.ObjectPlacement)[2, 3] * unit_m
        if level_m and np.abs(levels_m - level_m).min() > _STOREY_REACH_M:  # zero may only mean that it is not set
            far |= {each.id() for listing in storey.ContainsElements for each in listing.RelatedElements}
    return [element for element in elements if element.id() not in far]
