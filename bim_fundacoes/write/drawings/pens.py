"""How each layer is drawn. Sheets are printed in black, so weight and dash carry the meaning."""

from typing import Literal, NamedTuple

from bim_fundacoes.write.drawings.sketch import Layer

LineType = Literal["Continuous", "DASHED", "DASHDOT"]
DASHES_MM: dict[LineType, tuple[float, ...]] = {"DASHED": (2.5, 1.0), "DASHDOT": (7.0, 1.2, 0.3, 1.2)}  # ink, gap...
HATCH_MM = 1.2  # between the lines of a hatch


class Pen(NamedTuple):
    colour: int
    weight_mm: float
    line_type: LineType = "Continuous"


PENS = {
    Layer.PILE: Pen(4, 0.35),
    Layer.PILE_AGAIN: Pen(4, 0.35),
    Layer.CAP: Pen(3, 0.35),
    Layer.FOOTING: Pen(3, 0.35),
    Layer.COLLAR: Pen(3, 0.25),
    Layer.BEAM: Pen(3, 0.25),
    Layer.COLUMN: Pen(5, 0.35),
    Layer.LOT: Pen(6, 0.5, "DASHDOT"),
    Layer.KEEP_OUT: Pen(6, 0.7),
    Layer.CLEARANCE: Pen(6, 0.25, "DASHED"),
    Layer.BOREHOLE: Pen(7, 0.25),
    Layer.GROUND: Pen(42, 0.35),
    Layer.HIDDEN: Pen(8, 0.13, "DASHED"),
    Layer.HATCH: Pen(8, 0.09),
    Layer.BAR: Pen(30, 0.6),
    Layer.BAR_IN_PLACE: Pen(4, 0.18),
    Layer.MAIN_BAR_IN_PLACE: Pen(30, 0.5),
    Layer.CONCRETE: Pen(8, 0.18),
    Layer.DIMENSION: Pen(1, 0.13),
    Layer.AXIS: Pen(1, 0.09, "DASHDOT"),
    Layer.MATCH: Pen(2, 0.5, "DASHED"),
    Layer.TEXT: Pen(7, 0.25),
    Layer.TABLE: Pen(7, 0.18),
    Layer.SHEET: Pen(7, 0.7),
    Layer.ALERT: Pen(1, 0.5),
    Layer.REVISION: Pen(210, 0.35),
    Layer.REMOVED: Pen(210, 0.13, "DASHED"),
}
