"""Equal elements, which are drawn once: the same concrete, the same bars and the same things cast into them."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
import shapely
from numpy.typing import ArrayLike

from bim_fundacoes.model.design import Beam, Cap, Collar, Design, Footing, Pile, Reinforced
from bim_fundacoes.model.plane import Array, Frame, as_outline, chords, largest_part
from bim_fundacoes.model.site import Column
from bim_fundacoes.write.drawings.clouds import ROW_SIGN
from bim_fundacoes.write.drawings.lettering import listed, natural_order
from bim_fundacoes.write.pile_body import corners_m, drift, is_hooked, is_pulled, is_square, reaches_tip
from bim_fundacoes.write.pile_kinds import is_cast

Element = TypeVar("Element", bound=Pile | Cap | Footing | Collar | Beam, covariant=True)
Carrier = Cap | Footing | Beam
_OFF_HALVES_M = 1.3e-5  # sizes often end in half a millimetre, where noise would decide the rounding


@dataclass(frozen=True)
class Group(Generic[Element]):
    """`name` is that of a pile cage, or all the members' names."""

    name: str
    members: tuple[Element, ...]

    @property
    def first(self) -> Element:
        return self.members[0]

    @property
    def title(self) -> str:
        return f"{self.name} ({len(self.members)}x)"


class Index:
    """A design's elements by name and by what they carry, and in groups of equals."""

    def __init__(self, design: Design) -> None:
        self.design = design
        self.columns = {column.name: column for column in design.site.columns}
        supports: tuple[Cap | Footing, ...] = (*design.caps, *design.footings)
        self.supports = {support.name: support for support in supports}
        self.collar_under = {collar.column: collar for collar in design.collars}
        self.failed = {check.element for check in design.failures}
        self._revised = {mark.name for mark in design.revisions[-1].marks if mark.state != "removed"}
        self.piles_of: dict[str, list[Pile]] = defaultdict(list)
        for pile in in_order(design.piles):
            self.piles_of[pile.cap].append(pile)
        carriers: tuple[Carrier, ...] = (*supports, *design.beams)
        self.carrier = {name: element.name for element in carriers for name in element.columns}
        self._strapped = {head.cap: head.columns for beam in design.beams for head in beam.heads}
        self._beams_on: dict[str, list[Beam]] = defaultdict(list)
        for beam in design.beams:
            for name in beam.supports:
                self._beams_on[name].append(beam)
        self._bar_keys: dict[int, Hashable] = {}
        cages = equals([pile for pile in design.piles if pile.bars], self._cage_key)
        cages.sort(key=lambda group: (size_key(group.first), group.first.cage_length_m))
        self.cages = [Group(f"G{number}", group.members) for number, group in enumerate(cages, 1)]
        self.cage_of = {pile.name: group.name for group in self.cages for pile in group.members}

    def cap_groups(self) -> list[Group[Cap]]:
        return equals(self.design.caps, self._cap_key)

    def footing_groups(self) -> list[Group[Footing]]:
        return equals(self.design.footings, self._footing_key)

    def collar_groups(self, group: Group[Carrier]) -> list[Group[Collar]]:
        """The collars and stubs on a group's members."""
        return equals([collar for member in group.members for collar in self._collars_on(member)], self._collar_key)

    def failed_among(self, group: Group[Element]) -> list[str]:
        return [member.name for member in group.members if member.name in self.failed]

    def starred(self, name: str) -> str:
        """As a table names an element."""
        return name + " *" * (name in self.failed) + f" {ROW_SIGN}" * (name in self._revised)

    def beams_on(self, group: Group[Cap | Footing]) -> str:
        """The names of the beams that rest on any of its members."""
        return listed({beam.name for member in group.members for beam in self._beams_on[member.name]})

    def columns_over(self, support: Cap | Footing) -> tuple[str, ...]:
        """Its own columns, or else those on its strap beam."""
        return support.columns or self._strapped.get(support.name, ())

    def straps_over(self, footing: Footing) -> list[Beam]:
        """Those that bring it its columns."""
        return [beam for beam in self._beams_on[footing.name] if footing.name in {head.cap for head in beam.heads}]

    def straps_drawn(self, group: Group[Footing]) -> list[list[Beam]]:
        """Each strap that is cast into the first member, with those that lie in the same place in the others.

        One that some member lacks is left out.
        """
        by_place = [
            {_strap_key(beam, member): beam for beam in self._beams_on[member.name]} for member in group.members
        ]
        return [[own[key] for own in by_place] for key in by_place[0] if all(key in own for own in by_place)]

    def beam_groups(self) -> list[Group[Beam]]:
        """Straps, then ties."""
        return sorted(equals(self.design.beams, self._beam_key), key=lambda group: group.first.kind)

    def reference_column(self, cap: Cap) -> Column | None:
        """The column that a cap's piles are set out from: its own, or the one on its strap beam."""
        names = self.columns_over(cap)
        return self.columns[min(names, key=natural_order)] if names else None

    def bearings_m(self, beam: Beam) -> Array:
        """For each support, where the beam's axis enters and leaves it and where its centre is."""
        rows = []
        for cap in (self.supports[name] for name in beam.supports):
            centre_m = beam.frame.inward((cap.x_m, cap.y_m))[0]
            rows.append((*chords(beam.frame.inward(cap.outline_m), [0.0], centre_m)[0], centre_m))
        bearings = np.array(rows)
        return np.where(np.isnan(bearings), bearings[:, 2:], bearings)

    def _reinforced_key(self, element: Reinforced) -> Hashable:
        if id(element.bars) not in self._bar_keys:
            self._bar_keys[id(element.bars)] = tuple(
                (
                    (bar.mark, bar.role, bar.diameter_mm, bar.spacing_m, bar.bend_radius_m),
                    millimetres(bar.points_m),
                    millimetres([(at.x_m, at.y_m, at.z_m, at.angle_rad) for at in bar.places]),
                )
                for bar in element.bars
            )
        return element.fck_mpa, element.cover_m, self._bar_keys[id(element.bars)]

    def _cage_key(self, pile: Pile) -> Hashable:
        sizes = millimetres([pile.cage_length_m, pile.anchorage_m, pile.socket_m, pile.socket_diameter_m or 0])
        length = millimetres(pile.length_m) if reaches_tip(pile) else None
        return size_key(pile), sizes, length, self._reinforced_key(pile)

    def _collars_on(self, element: Carrier) -> list[Collar]:
        return [self.collar_under[name] for name in element.columns if name in self.collar_under]

    def _prism_key(self, element: Carrier | Collar, columns: Iterable[str]) -> Hashable:
        sections = frozenset(outline_key(self.columns[name].outline_m, element.frame) for name in columns)
        outline = outline_key(element.outline_m, element.frame)
        return outline, millimetres([element.height_m]), sections, self._reinforced_key(element)

    def _collar_key(self, collar: Collar) -> Hashable:
        return collar.kind, self._prism_key(collar, [collar.column])

    def _concrete_key(self, element: Carrier) -> Hashable:
        collars = frozenset(
            (outline_key(collar.outline_m, element.frame), self._collar_key(collar))
            for collar in self._collars_on(element)
        )
        return self._prism_key(element, element.columns), collars

    def _footing_key(self, footing: Footing) -> Hashable:
        top = outline_key(footing.plateau_m, footing.frame), millimetres([footing.edge_height_m])
        straps = frozenset(_strap_key(beam, footing) for beam in self.straps_over(footing))
        return self._concrete_key(footing), self._prism_key(footing, self.columns_over(footing)), top, straps

    def _cap_key(self, cap: Cap) -> Hashable:
        piles = frozenset(
            (
                millimetres([*cap.frame.inward((pile.x_m, pile.y_m, pile.cutoff_m)), pile.anchorage_m]),
                section_key(pile, cap.frame),
                is_hooked(pile),
                not is_cast(pile) and is_pulled(pile),
            )
            for pile in self.piles_of[cap.name]
        )
        return self._concrete_key(cap), piles

    def _beam_key(self, beam: Beam) -> Hashable:
        return beam.kind, self._concrete_key(beam), millimetres(self.bearings_m(beam))


def equals(elements: Iterable[Element], key: Callable[[Element], Hashable]) -> list[Group[Element]]:
    """The elements with the same key, in the order of their names."""
    found: dict[Hashable, list[Element]] = defaultdict(list)
    for element in in_order(elements):
        found[key(element)].append(element)
    return [Group(listed((member.name for member in members), "="), tuple(members)) for members in found.values()]


def _strap_key(beam: Beam, footing: Footing) -> Hashable:
    outlines = tuple(outline_key(part_m, Frame()) for part_m in strap_head_m(beam, footing))
    return outlines, millimetres([beam.top_m - footing.top_m, beam.height_m])


def strap_head_m(beam: Beam, footing: Footing, beyond_m: float = 0.0) -> list[Array]:
    """The part of a strap that is over a footing or a little beyond it, if any, in the footing's frame."""
    near = shapely.Polygon(footing.frame.inward(footing.outline_m)).buffer(beyond_m, join_style="mitre")
    part = shapely.Polygon(footing.frame.inward(beam.outline_m)).intersection(near)
    return [np.array(as_outline(largest_part(part)))] if part.area else []


def size_key(pile: Pile) -> tuple[str, float, str, str]:
    """What makes piles the same product, in the order in which they are listed."""
    return pile.type, pile.diameter_m, pile.shape, pile.variant


def section_key(pile: Pile, frame: Frame) -> Hashable:
    """A pile's section and its rake, as seen from a frame."""
    corners = frozenset(map(millimetres, corners_m(pile, frame.angle_rad))) if is_square(pile) else None
    return size_key(pile), corners, millimetres(drift(pile, frame.angle_rad))


def in_order(elements: Iterable[Element]) -> list[Element]:
    return sorted(elements, key=lambda element: natural_order(element.name))


def millimetres(lengths_m: ArrayLike) -> tuple[int, ...]:
    """Lengths as a key that rounding error does not change."""
    return tuple(np.rint(1000 * (np.ravel(lengths_m) + _OFF_HALVES_M)).astype(int).tolist())


def outline_key(outline_m: ArrayLike, frame: Frame) -> Hashable:
    """An outline as seen from a frame, wherever its list of corners starts."""
    return frozenset(millimetres(corner) for corner in frame.inward(outline_m))
