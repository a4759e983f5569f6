"""Equal elements, which are drawn once: the same concrete, the same bars and the same things cast into them."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.model.design import Beam, Cap, Design, Pile, Reinforced
from bim_fundacoes.model.plane import Array, Frame, chords
from bim_fundacoes.model.site import Column
from bim_fundacoes.write.drawings.lettering import listed, natural_order
from bim_fundacoes.write.pile_body import corners_m, is_hooked, is_pulled, is_square, reaches_tip
from bim_fundacoes.write.pile_kinds import is_cast

Element = TypeVar("Element", Pile, Cap, Beam)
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
        self.caps = {cap.name: cap for cap in design.caps}
        self.failed = {check.element for check in design.failures}
        self.piles_of: dict[str, list[Pile]] = defaultdict(list)
        for pile in in_order(design.piles):
            self.piles_of[pile.cap].append(pile)
        carriers: tuple[Cap | Beam, ...] = (*design.caps, *design.beams)
        self.carrier = {name: element.name for element in carriers for name in element.columns}
        self._strapped = {head.cap: head.columns for beam in design.beams for head in beam.heads}
        self._bar_keys: dict[int, Hashable] = {}
        cages = equals([pile for pile in design.piles if pile.bars], self._cage_key)
        cages.sort(key=lambda group: (size_key(group.first), group.first.cage_length_m))
        self.cages = [Group(f"G{number}", group.members) for number, group in enumerate(cages, 1)]
        self.cage_of = {pile.name: group.name for group in self.cages for pile in group.members}

    def cap_groups(self) -> list[Group[Cap]]:
        return equals(self.design.caps, self._cap_key)

    def beam_groups(self) -> list[Group[Beam]]:
        """Straps, then ties."""
        return sorted(equals(self.design.beams, self._beam_key), key=lambda group: group.first.kind)

    def reference_column(self, cap: Cap) -> Column | None:
        """The column that a cap's piles are set out from: its own, or the one on its strap beam."""
        names = cap.columns or self._strapped.get(cap.name, ())
        return self.columns[min(names, key=natural_order)] if names else None

    def sections_m(self, element: Cap | Beam) -> list[Array]:
        """The outlines of the columns that stand on an element, in its frame."""
        return [element.frame.inward(self.columns[name].outline_m) for name in element.columns]

    def bearings_m(self, beam: Beam) -> Array:
        """For each support, where the beam's axis enters and leaves it and where its piles' centroid is."""
        rows = []
        for cap in (self.caps[name] for name in beam.supports):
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

    def _concrete_key(self, element: Cap | Beam) -> Hashable:
        columns = frozenset(outline_key(self.columns[name].outline_m, element.frame) for name in element.columns)
        outline = outline_key(element.outline_m, element.frame)
        return outline, millimetres([element.height_m]), columns, self._reinforced_key(element)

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


def size_key(pile: Pile) -> tuple[str, float, str, str]:
    """What makes piles the same product, in the order in which they are listed."""
    return pile.type, pile.diameter_m, pile.shape, pile.variant


def section_key(pile: Pile, frame: Frame) -> Hashable:
    """A pile's section as seen from a frame."""
    corners = frozenset(map(millimetres, corners_m(pile, frame.angle_rad))) if is_square(pile) else None
    return size_key(pile), corners


def in_order(elements: Iterable[Element]) -> list[Element]:
    return sorted(elements, key=lambda element: natural_order(element.name))


def millimetres(lengths_m: ArrayLike) -> tuple[int, ...]:
    """Lengths as a key that rounding error does not change."""
    return tuple(np.rint(1000 * (np.ravel(lengths_m) + _OFF_HALVES_M)).astype(int).tolist())


def outline_key(outline_m: ArrayLike, frame: Frame) -> Hashable:
    """An outline as seen from a frame, wherever its list of corners starts."""
    return frozenset(millimetres(corner) for corner in frame.inward(outline_m))
