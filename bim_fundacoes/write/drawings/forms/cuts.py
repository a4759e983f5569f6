"""Where the sections through the site are taken: along the lines that cut the most, and the most kinds of thing."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.model.design import Beam, Cap, Collar, Design, Element, Footing, Pile
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.model.site import Column
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.lettering import decimal
from bim_fundacoes.write.pile_body import is_raked

_MOST_EXTRA = 2
_GRAZE_M = 0.02  # a line this near the end of an element shows nothing of it
_CENTRED_SHARE = 0.15  # of a pile's diameter
_KIND_WORTH, _SLICED_COST = 4.0, 0.5


@dataclass(frozen=True)
class Cut:
    """A vertical plane along `axis` (0 for x) of the setting-out, `at_m` along the other.

    The x of `frame` reads that axis's coordinate and runs to the right of the section, which looks towards its y.
    """

    name: str
    axis: int
    at_m: float
    frame: Frame

    @property
    def where(self) -> str:
        return f"{'yx'[self.axis]}={decimal(self.at_m, 3)}"


@dataclass(frozen=True)
class _Line:
    axis: int
    at_m: float
    worth: float
    kinds: frozenset[Hashable]


def cuts_of(design: Design, axes: Axes) -> list[Cut]:
    """One each way, and up to two more for a step, a collar, a strap, a raked pile or the largest support."""
    lines = [line for axis in (0, 1) for line in _lines(design, axes, axis)]
    chosen: list[_Line] = []
    shown: set[Hashable] = set()
    for axis in (0, 1, *[None] * _MOST_EXTRA):
        fit = [line for line in lines if line.axis == axis or (axis is None and line.kinds - shown)]
        if fit:
            chosen.append(max(fit, key=lambda line: line.worth + _KIND_WORTH * len(line.kinds - shown)))
            shown |= chosen[-1].kinds
    cuts = []
    for name, line in zip("ABCD", chosen, strict=False):
        x_m, y_m = axes.frame.outward((line.at_m, 0) if line.axis else (0, line.at_m)).tolist()
        frame = Frame(x_m, y_m, angle_rad=axes.frame.angle_rad + line.axis * math.pi / 2)
        cuts.append(Cut(name, line.axis, line.at_m, frame))
    return cuts


def _lines(design: Design, axes: Axes, axis: int) -> Iterator[_Line]:
    """Through the centre of each pile, support and collar, and along each beam that follows the axis."""
    elements = design.elements
    spans_m = np.reshape([_span_m(each, axes.frame, 1 - axis) for each in elements], (-1, 2))
    middles_m, halves_m = spans_m.mean(axis=1), np.ptp(spans_m, axis=1) / 2
    piles = np.array([isinstance(each, Pile) for each in elements], dtype=bool)
    crossing = [
        isinstance(each, Beam) and 4 * half > each.length_m for each, half in zip(elements, halves_m, strict=True)
    ]
    kinds = [None if across else _kind(each) for each, across in zip(elements, crossing, strict=True)]
    supports = (at for at, each in enumerate(elements) if isinstance(each, Cap | Footing))
    largest = max(supports, key=lambda at: round(elements[at].quantities.concrete_m3, 3), default=None)
    worths = np.where(piles | np.array(crossing, dtype=bool), 0.5, 1.0)
    columns_m = np.array([_span_m(column, axes.frame, 1 - axis) for column in design.site.columns])
    for at_m in np.unique(middles_m[~np.array(crossing, dtype=bool)].round(3)).tolist():
        off_m = abs(middles_m - at_m)
        cut = off_m < np.where(piles, 2 * _CENTRED_SHARE * halves_m, halves_m - _GRAZE_M)
        sliced = ~cut & (off_m < halves_m + _GRAZE_M)
        columns = (columns_m[:, 0] + _GRAZE_M < at_m) & (at_m < columns_m[:, 1] - _GRAZE_M)
        worth = float(worths[cut].sum() + columns.sum() - _SLICED_COST * sliced.sum())
        shown = {kinds[at] for at in np.flatnonzero(cut).tolist()} - {None}
        central = largest is not None and off_m[largest] < halves_m[largest] / 2
        yield _Line(axis, at_m, worth, frozenset([*shown, *["largest"] * bool(central)]))


def _span_m(element: Element | Column, frame: Frame, axis: int) -> tuple[float, float]:
    if isinstance(element, Pile):
        centre_m = frame.inward((element.x_m, element.y_m))[axis]
        return centre_m - element.diameter_m / 2, centre_m + element.diameter_m / 2
    values_m = frame.inward(element.outline_m)[:, axis]
    return values_m.min(), values_m.max()


def _kind(element: Element) -> Hashable:
    """What a section would teach by cutting it. Supports at another level are another kind."""
    if isinstance(element, Pile):
        return "pile", is_raked(element)
    if isinstance(element, Beam | Collar):
        return element.kind if element.kind != "tie" else None
    return "level", round(element.bottom_m if isinstance(element, Footing) else element.top_m, 2)
