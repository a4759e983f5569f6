"""Finished sketches side by side, with a gap between them."""

import math
from collections.abc import Iterable, Iterator, Sequence

from bim_fundacoes.model.plane import XY
from bim_fundacoes.write.drawings.sketch import Box, Sketch


class Packing:
    """An area that is filled from its top left corner: each part goes as high, then as far left, as it can."""

    def __init__(self, width_mm: float, height_mm: float = math.inf, *, gap_mm: float = 10.0) -> None:
        self.sketch = Sketch()
        self._width_mm, self._height_mm, self._gap_mm = width_mm, height_mm, gap_mm
        self._used: list[Box] = []
        self._placed: dict[Sketch, Box] = {}

    def add(self, part: Sketch, kept: Sequence[Box] = ()) -> XY | None:
        """Add a part, clear of the `kept` areas. Returns where its origin went, or None if it has no room."""
        if any(area.meets(box) for area in kept for box in self._used):
            return None
        if (at := self._room_for(part, [*self._used, *kept])) is None:
            return None
        self._used.append(self._with_gap(part, at))
        self._placed[part] = self._used[-1]
        return self.sketch.put(part, at)

    def _room_for(self, part: Sketch, used: Sequence[Box]) -> XY | None:
        """Where its top left corner would go. A later piece goes left of the last only below it, and if it must."""
        corners = self._free_corners(part, used)
        if not part.continues or (before := self._placed.get(part.continues)) is None:
            return next(corners, None)
        later = [(x, y) for x, y in corners if x >= before.right or y <= before.bottom]
        return min(later, key=lambda corner: corner[0] < before.left, default=None)

    def _free_corners(self, part: Sketch, used: Sequence[Box]) -> Iterator[XY]:
        width, height = part.box.width, part.box.height
        for y in sorted({0.0, *(box.bottom for box in used)}, reverse=True):
            for x in sorted({0.0, *(box.right for box in used)}):
                if x + width > self._width_mm + 1e-6 or height - y > self._height_mm + 1e-6:
                    break
                wanted = self._with_gap(part, (x, y))
                if not any(wanted.meets(box) for box in used):
                    yield x, y

    def _with_gap(self, part: Sketch, top_left: XY) -> Box:
        x, y = top_left
        return Box(x, y - part.box.height - self._gap_mm, x + part.box.width + self._gap_mm, y)


def packed(parts: Sequence[Sketch], width_mm: float, *, gap_mm: float = 10.0) -> Sketch:
    """The parts within a width, or within that of the widest."""
    packing = Packing(max(width_mm, *(part.box.width for part in parts)), gap_mm=gap_mm)
    for part in parts:
        packing.add(part)
    return packing.sketch


def stacked(parts: Iterable[Sketch], gap_mm: float = 6.0, *, in_line: bool = False) -> Sketch:
    """The parts one under another: flush left, or with their origins in line."""
    sketch, y = Sketch(), 0.0
    for part in parts:
        sketch.put(part, (part.box.left if in_line else 0, y))
        y -= part.box.height + gap_mm
    return sketch
