"""The formats of NBR 16752:2020, and the room that each leaves."""

from dataclasses import dataclass

from bim_fundacoes.model.plane import XY, round_up
from bim_fundacoes.write.drawings.sketch import Box

BLOCK_WIDTH_MM = 180.0  # of the title block
INSET_MM = 5.0  # kept clear inside the frame
COLUMN_MM = BLOCK_WIDTH_MM - 2 * INSET_MM  # the width of what stands above the title block
_LEFT_MM, _MARGIN_MM = 20.0, 10.0


@dataclass(frozen=True)
class Paper:
    """Its origin is its top left corner."""

    name: str
    width_mm: float
    height_mm: float

    @property
    def frame(self) -> Box:
        return Box(_LEFT_MM, _MARGIN_MM - self.height_mm, self.width_mm - _MARGIN_MM, -_MARGIN_MM)

    @property
    def room_mm(self) -> XY:
        """Width and height for the views, beside the title block."""
        return self.frame.width - BLOCK_WIDTH_MM - 2 * INSET_MM, self.frame.height - 2 * INSET_MM

    @property
    def area_mm2(self) -> float:
        return self.width_mm * self.height_mm

    def holds(self, width_mm: float, height_mm: float) -> bool:
        return width_mm <= self.room_mm[0] and height_mm <= self.room_mm[1]


A2, A1, A0 = Paper("A2", 594, 420), Paper("A1", 841, 594), Paper("A0", 1189, 841)
PAPERS = (A2, A1, Paper("A1", 594, 841), A0, Paper("A0", 841, 1189))
"""Smallest first; level before upright."""


def paper_for(width_mm: float, height_mm: float) -> Paper:
    """The smallest standard paper with that room, else one cut to size."""
    for paper in PAPERS:
        if paper.holds(width_mm, height_mm):
            return paper
    width = max(A1.width_mm, round_up(width_mm + A1.width_mm - A1.room_mm[0] + 1, 10))
    height = max(A1.height_mm, round_up(height_mm + A1.height_mm - A1.room_mm[1] + 1, 10))
    return Paper(f"{width:.0f}x{height:.0f}", width, height)
