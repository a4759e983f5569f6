"""Which elements are piles, blocks and beams of a foundation: by class where it says so, else by shape and position.

The thresholds are project rules.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import ifcopenshell
import ifcopenshell.util.element
import shapely
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.site import Column
from bim_fundacoes.read.drawn.items import Items
from bim_fundacoes.read.drawn.solids import Solid
from bim_fundacoes.read.ifc.pieces import Mesher

TOUCH_M = 0.02
_OTHER_CLASSES = ("IfcBeam", "IfcSlab", "IfcMember", "IfcBuildingElementProxy", "IfcBuildingElementPart")
_ABOVE_BASE_M = 1.5  # how far a block may rise round the foot of a column
_UNDER_CAP_M = 0.5  # how far a pile may stop short of its cap, and still be that cap's
_UNDER_COLUMN_M = 3.0
_SHORTEST_PILE_M, _THINNEST_PILE_M, _WIDEST_PILE_M, _SLENDER = 2.0, 0.1, 2.5, 4.0
_THINNEST_M, _NARROWEST_BLOCK_M, _NARROWEST_BEAM_M = 0.2, 0.35, 0.1
_DEEPER_M = 1.0  # a pile's tip, under every block
_CAP_DIAMETERS = 6.0  # the side of the largest square of cap that one pile holds
_FOOTING_M2 = 36.0  # under one column
_DEEPEST_BEAM_M = 3.0
_NARROWEST_FOOTING_M, _THINNEST_FOOTING_M = 0.595, 0.25
_LONG = 4.0  # length over width


@dataclass(frozen=True)
class Recognised:
    """`blocks` are caps, footings, collars and rafts. `bodiless` are of a foundation's class, with no solid to read."""

    piles: tuple[Solid, ...]
    blocks: tuple[Solid, ...]
    beams: tuple[Solid, ...]
    bodiless: tuple[Entity, ...]


class Finder:
    """Meshes each element at most once, and of other classes only those that are low enough."""

    def __init__(self, model: ifcopenshell.file, items: Items) -> None:
        self._model, self._items, self._mesher = model, items, Mesher(openings=False)
        self._solids: dict[int, Solid | None] = {}

    def piles_among_columns(self) -> list[Solid]:
        """An IfcColumn is a pile only if it ends under the lowest storey, or in an IfcFooting."""
        columns = self._meshed(self._model.by_type("IfcColumn"))
        floors = (self._items.placement(each) for each in self._model.by_type("IfcBuildingStorey"))
        floor_m = min((each[2, 3] for each in floors if each is not None), default=-math.inf)
        footings = self._meshed(self._model.by_type("IfcFooting"))
        highest_m = max([floor_m, *(each.top_m for each in footings)]) + TOUCH_M
        if not (slender := [each for each in columns if each.top_m <= highest_m and _is_slender(each)]):
            return []
        others = self._others(highest_m + _UNDER_COLUMN_M) if any(x.top_m <= floor_m + TOUCH_M for x in slender) else []
        return _capped(slender, [*footings, *(each for each in others if each.bottom_m < floor_m)], others)

    def recognise(self, columns: Sequence[Column], column_piles: Sequence[Solid]) -> Recognised:
        """`columns` are those that need a foundation."""
        classed = [each for kind in ("IfcPile", "IfcFooting") for each in self._model.by_type(kind)]
        classed = [each for each in classed if not _is_part(each)]
        others = self._others(ceiling_m(columns))
        slender = [each for each in others if _is_slender(each)]
        piles = list(column_piles)
        footings: list[Solid] = []
        for each in self._meshed(classed):
            is_pile = each.element.is_a("IfcPile") or (_is_slender(each) and not _meets_column(each, columns))
            (piles if is_pile else footings).append(each)
        others = [each for each in others if each not in slender and each.height_m >= _THINNEST_M]
        capped = _capped(slender, [*footings, *others], others)
        piles += [each for each in slender if each in capped or _is_like(each, [*piles, *capped])]
        beams = [each for each in footings if _is_named_beam(each)]
        blocks = [each for each in footings if each not in beams]
        blocks += _caps_among([each for each in beams if not each.said], piles, blocks)
        beams = [each for each in beams if each not in blocks]
        blocks += [each for each in others if each.said.get("Kind") in ("cap", "footing", "collar", "stub")]
        blocks += _caps_among([each for each in others if each not in blocks], piles, blocks)
        blocks += _under_columns([each for each in others if each not in blocks], columns, blocks)
        capping = set(holding(blocks, piles).values())
        unsure = [each for each in blocks if each not in capping and not _is_squat(each)]
        unsure = list(filter(_may_span, [*unsure, *(each for each in others if each not in blocks)]))
        beams += [each for each in unsure if len(joined_to(each, blocks, beyond=True)) > 1]
        return Recognised(
            _in_order(piles),
            _in_order(each for each in blocks if each not in beams),
            _in_order(beams),
            tuple(each for each in classed if self._solids[each.id()] is None),
        )

    def _others(self, highest_m: float) -> list[Solid]:
        elements = (each for kind in _OTHER_CLASSES for each in self._model.by_type(kind) if each.Representation)
        low = [each for each in elements if not self._items.is_above(each, highest_m)]
        low = [each for each in low if not self._items.is_thinner(each, _THINNEST_PILE_M)]
        return [each for each in self._meshed(low) if each.top_m <= highest_m and not _is_part(each.element)]

    def _meshed(self, elements: Sequence[Entity]) -> list[Solid]:
        for element in elements:
            if element.id() not in self._solids:
                triangles = self._mesher.triangles(element)
                self._solids[element.id()] = None if triangles is None else Solid(element, triangles)
        return [solid for element in elements if (solid := self._solids[element.id()])]


def ceiling_m(columns: Sequence[Column]) -> float:
    """No foundation of these columns reaches higher."""
    return max((each.base_m for each in columns), default=math.inf) + _ABOVE_BASE_M


def holding(blocks: Sequence[Solid], piles: Sequence[Solid]) -> dict[Solid, Solid]:
    """For each pile whose head is in a block or just under it, the lowest such block."""
    heads = [(each, shaft) for each in piles if (shaft := each.shaft)]
    if not (heads and blocks):
        return {}
    points, found = shapely.points([shaft.head_m for _, shaft in heads]), {}
    pairs = shapely.STRtree(points).query([each.shadow for each in blocks], "intersects").T.tolist()
    for b, p in sorted(pairs, key=lambda pair: (-blocks[pair[0]].bottom_m, -pair[0])):
        if blocks[b].bottom_m - _UNDER_CAP_M <= heads[p][1].cutoff_m <= blocks[b].top_m + TOUCH_M:
            found[heads[p][0]] = blocks[b]
    return found


def joined_to(beam: Solid, blocks: Sequence[Solid], *, beyond: bool = False) -> list[Solid]:
    """The blocks that it runs into; with `beyond`, only those that do not hold the whole of it in plan."""
    (x0, y0, z0), (x1, y1, z1) = beam.place.low_m, beam.place.high_m
    return [
        each
        for each in blocks
        if each is not beam
        and min(z1, each.top_m) - max(z0, each.bottom_m) > TOUCH_M
        and each.place.low_m[0] - TOUCH_M <= x1
        and each.place.high_m[0] + TOUCH_M >= x0
        and each.place.low_m[1] - TOUCH_M <= y1
        and each.place.high_m[1] + TOUCH_M >= y0
        and each.shadow.distance(beam.shadow) <= TOUCH_M
        and not (beyond and each.shadow.covers(beam.shadow))
    ]


def is_under(block: Solid, column: Column) -> bool:
    """Whether the column stands on it, in it or not far above it, with some of its section."""
    reaches = block.bottom_m - TOUCH_M <= column.base_m <= block.top_m + _UNDER_COLUMN_M
    (x0, y0, _), (x1, y1, _) = block.place.low_m, block.place.high_m
    xs, ys = zip(*column.outline_m, strict=True)
    if not (reaches and min(xs) < x1 and max(xs) > x0 and min(ys) < y1 and max(ys) > y0):
        return False
    return bool(block.shadow.intersection(shapely.Polygon(column.outline_m)).area > 1e-5)


def _in_order(solids: Iterable[Solid]) -> tuple[Solid, ...]:
    return tuple(sorted(solids, key=lambda each: each.element.id()))


def _is_part(element: Entity) -> bool:
    """Of a pile or a footing that is measured whole."""
    whole = ifcopenshell.util.element.get_aggregate(element)
    return bool(whole and not whole.Representation and (whole.is_a("IfcPile") or whole.is_a("IfcFooting")))


def _is_slender(solid: Solid) -> bool:
    shaft = solid.shaft if solid.height_m >= _SHORTEST_PILE_M else None
    if shaft is None or not _THINNEST_PILE_M <= shaft.diameter_m <= _WIDEST_PILE_M:
        return False
    widest_m = 2 * shaft.diameter_m + shaft.length_m * math.sin(shaft.rake_rad)
    return shaft.length_m >= _SLENDER * shaft.diameter_m and solid.sides_m[1] <= widest_m


def _meets_column(solid: Solid, columns: Sequence[Column]) -> bool:
    """As a stub does."""
    return any(abs(each.base_m - solid.top_m) <= TOUCH_M and is_under(solid, each) for each in columns)


def _is_like(solid: Solid, piles: Sequence[Solid]) -> bool:
    """Whether it goes as deep as a known pile of its size, from about the same level."""
    return any(
        solid.shaft
        and each.shaft
        and abs(solid.shaft.diameter_m - each.shaft.diameter_m) <= TOUCH_M
        and abs(solid.top_m - each.top_m) <= _DEEPER_M
        and solid.bottom_m <= (each.top_m + each.bottom_m) / 2
        for each in piles
    )


def _capped(slender: Sequence[Solid], blocks: Sequence[Solid], others: Sequence[Solid]) -> list[Solid]:
    """Those that hang from a cap, and go deeper than anything that a column could stand on."""
    wide = [each for each in blocks if each.height_m >= _THINNEST_M and each.sides_m[0] >= _NARROWEST_BLOCK_M]
    over = holding(wide, slender)
    floors = [each for each in (*blocks, *others) if each.sides_m[0] >= _NARROWEST_BLOCK_M and each not in slender]
    return [
        pile
        for pile, block in over.items()
        if (block.element.is_a("IfcFooting") or _is_cap(block, [each for each in over if over[each] is block]))
        and not any(
            each.bottom_m < pile.bottom_m + _DEEPER_M and each.shadow.intersects(pile.shadow) for each in floors
        )
    ]


def _is_cap(block: Solid, piles: Sequence[Solid]) -> bool:
    """Wider and deeper than its piles are thick, and not much larger than they need."""
    diameter_m = max(each.shaft.diameter_m for each in piles if each.shaft)
    short_m, long_m = block.sides_m
    side_m = max(_CAP_DIAMETERS * diameter_m, 2.0)
    compact = block.shadow.area <= len(piles) * side_m**2 and long_m <= len(piles) * side_m
    return bool(compact and short_m >= diameter_m + 0.1 and block.height_m >= max(diameter_m / 2, 0.3))


def _caps_among(others: Sequence[Solid], piles: Sequence[Solid], known: Sequence[Solid]) -> list[Solid]:
    """Whatever rests on piles that no known block holds."""
    held = holding(known, piles)
    wide = [each for each in others if each.sides_m[0] >= _NARROWEST_BLOCK_M]
    return list(dict.fromkeys(holding(wide, [each for each in piles if each not in held]).values()))


def _under_columns(others: Sequence[Solid], columns: Sequence[Column], known: Sequence[Solid]) -> list[Solid]:
    """Footings, caps that have lost their piles, rafts, and collars with the footings that they stand on."""
    found: list[Solid] = []
    for each in others:
        if not (on := [x for x in columns if x.base_m <= each.top_m + 0.1 and is_under(each, x)]):
            continue
        raft = ifcopenshell.util.element.get_predefined_type(each.element) == "BASESLAB"
        lower = [x for x in (*known, *others) if len(on) == 1 and _stands_on(each, x) and (x in known or _is_pad(x, 1))]
        if lower or ((raft or _is_pad(each, len(on))) and not any(is_under(block, x) for block in known for x in on)):
            found += [each, *lower]
    found += [each for each in others if any(_stands_on(x, each) for x in known) and _is_pad(each, 1)]
    return [each for each in dict.fromkeys(found) if each not in known]


def _is_pad(solid: Solid, columns: int) -> bool:
    short_m, long_m = solid.sides_m
    thick = short_m >= _NARROWEST_FOOTING_M and solid.height_m >= max(_THINNEST_FOOTING_M, short_m / 10)
    return thick and long_m <= _LONG * short_m and solid.shadow.area <= columns * _FOOTING_M2


def _stands_on(upper: Solid, lower: Solid) -> bool:
    """As a collar does: on its top, and smaller than it."""
    meets = abs(upper.bottom_m - lower.top_m) <= TOUCH_M and upper.sides_m[1] <= lower.sides_m[1]
    return meets and upper.shadow.intersection(lower.shadow).area > upper.shadow.area / 10


def _is_squat(solid: Solid) -> bool:
    """In one piece, and less than twice as long as it is wide."""
    return solid.shadow.geom_type == "Polygon" and solid.sides_m[1] < 2 * solid.sides_m[0]


def _is_named_beam(solid: Solid) -> bool:
    named = ifcopenshell.util.element.get_predefined_type(solid.element) == "FOOTING_BEAM"
    return named or solid.said.get("Kind") in ("strap", "tie")


def _may_span(solid: Solid) -> bool:
    kind = getattr(solid.element, "PredefinedType", None)
    pad = kind in ("PILE_CAP", "PAD_FOOTING", "BASESLAB") or solid.said.get("Kind") in ("cap", "footing")
    return not pad and solid.height_m < _DEEPEST_BEAM_M and _NARROWEST_BEAM_M <= solid.sides_m[0] <= _WIDEST_PILE_M
