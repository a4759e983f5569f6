"""What is drawn, in millimetres of paper, before any file format. A sketch knows where its texts are."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from shapely import Polygon

from bim_fundacoes.model.plane import XY, Array, turned
from bim_fundacoes.write.drawings.lettering import SMALL_MM, width_mm

Align = Literal["left", "centre", "right"]
_SHARE_BEHIND: dict[Align, float] = {"left": 0.0, "centre": 0.5, "right": 1.0}
_CELL_MM = 25.0
TICK_MM, GAP_MM, OVERRUN_MM = 0.7, 1.0, 1.2  # of a dimension's ticks, and at the two ends of its extension lines


class Layer(StrEnum):
    PILE = "FUN-ESTACA"
    PILE_AGAIN = "FUN-ESTACA-VISTA"
    CAP = "FUN-BLOCO"
    FOOTING = "FUN-SAPATA"
    COLLAR = "FUN-COLARINHO"
    BEAM = "FUN-VIGA"
    COLUMN = "FUN-PILAR"
    LOT = "FUN-DIVISA"
    KEEP_OUT = "FUN-INTERFERENCIA"
    CLEARANCE = "FUN-AFASTAMENTO"
    BOREHOLE = "FUN-SONDAGEM"
    GROUND = "FUN-TERRENO"
    HIDDEN = "FUN-OCULTA"
    HATCH = "FUN-HACHURA"
    BAR = "FUN-ARM"
    BAR_IN_PLACE = "FUN-ARM-VISTA"
    MAIN_BAR_IN_PLACE = "FUN-ARM-PRINCIPAL"
    CONCRETE = "FUN-CONTORNO"
    DIMENSION = "FUN-COTA"
    AXIS = "FUN-EIXO"
    MATCH = "FUN-ARTICULACAO"
    TEXT = "FUN-TEXTO"
    TABLE = "FUN-TABELA"
    SHEET = "FUN-FOLHA"
    ALERT = "FUN-AVISO"
    REVISION = "FUN-REVISAO"
    REMOVED = "FUN-REVISAO-EXCLUIDO"


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: ArrayLike) -> "Box":
        xs, ys = np.asarray(points, dtype=float).reshape(-1, 2).T.tolist()
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def corners(self) -> list[XY]:
        return [(self.left, self.bottom), (self.right, self.bottom), (self.right, self.top), (self.left, self.top)]

    def meets(self, other: "Box") -> bool:
        return self[0] < other[2] and other[0] < self[2] and self[1] < other[3] and other[1] < self[3]


@dataclass(frozen=True)
class Text:
    """One line. `at` is at half the height of its capitals. `tag` makes it a field of a `Form`."""

    content: str
    at: XY
    align: Align = "centre"
    height_mm: float = SMALL_MM
    angle_deg: float = 0.0
    layer: Layer = Layer.TEXT
    tag: str = ""

    @property
    def behind(self) -> float:
        """The share of its width that comes before `at`."""
        return _SHARE_BEHIND[self.align]

    @cached_property
    def corners(self) -> list[XY]:
        """The paper it takes, with room for descenders and a gap to its neighbours."""
        width, half = width_mm(self.content, self.height_mm), 0.72 * self.height_mm
        start = -width * self.behind
        cos, sin = math.cos(math.radians(self.angle_deg)), math.sin(math.radians(self.angle_deg))
        x, y = self.at
        upright = Box(start - 0.4, -half, start + width + 0.4, half)
        return [(x + u * cos - v * sin, y + u * sin + v * cos) for u, v in upright.corners]


@dataclass(frozen=True)
class Path:
    points: Array
    layer: Layer
    closed: bool


@dataclass(frozen=True)
class Circle:
    centre: XY
    radius_mm: float
    layer: Layer


@dataclass(frozen=True)
class Dots:
    """Filled circles: bars seen end on."""

    centres: Array
    radius_mm: float
    layer: Layer


@dataclass(frozen=True)
class Shade:
    """A hatched or filled polygon."""

    points: Array
    solid: bool


@dataclass(frozen=True)
class Dimension:
    """The distance from `start` to `end` along `text`'s direction, on a line through `base`, in a view at 1:`scale`.

    Unless `measured`, the text is a caption for the stretch and not its length.
    """

    start: XY
    end: XY
    base: XY
    text: Text
    scale: int
    measured: bool

    def strokes(self) -> Array:
        """Both extension lines, both ticks and the dimension line, as one path."""
        start, end, base = np.array([self.start, self.end, self.base])
        out = (base - start) / math.dist(base, start)
        along = turned((1, 0), math.radians(self.text.angle_deg))
        tick = TICK_MM * (along + turned(along, math.pi / 2))
        side = np.array([start - base + GAP_MM * out, OVERRUN_MM * out, (0, 0), tick, -tick, (0, 0)])
        return np.concatenate([base + side, base + end - start + side[::-1]])


@dataclass(frozen=True)
class Form:
    """Lines and texts that are the same wherever `name` is used, but for the tagged texts."""

    name: str
    sketch: "Sketch"


Item = Text | Path | Circle | Dots | Shade | Dimension | Form


class Sketch:
    """A growing list of items and of other sketches. `box` holds them all.

    One that `continues` another, as a piece of a table does the one before, is read after it.
    """

    def __init__(self) -> None:
        self.box = Box(math.inf, math.inf, -math.inf, -math.inf)
        self.continues: Sketch | None = None
        self._items: list[Item] = []
        self._parts: list[tuple[Sketch, XY]] = []
        self._taken: dict[tuple[int, int], list[tuple[Box, list[XY]]]] = defaultdict(list)

    def path(self, points: ArrayLike, layer: Layer, *, closed: bool = False) -> None:
        self._add(Path(np.asarray(points, dtype=float), layer, closed), Box.around(points))

    def circle(self, centre: XY, radius_mm: float, layer: Layer) -> None:
        x, y = centre
        self._add(Circle(centre, radius_mm, layer), Box(x - radius_mm, y - radius_mm, x + radius_mm, y + radius_mm))

    def dots(self, centres: ArrayLike, radius_mm: float, layer: Layer) -> None:
        self._add(Dots(np.asarray(centres, dtype=float), radius_mm, layer), Box.around(centres))

    def shade(self, points: ArrayLike, *, solid: bool = False) -> None:
        self._add(Shade(np.asarray(points, dtype=float), solid), Box.around(points))

    def text(self, text: Text) -> None:
        self._add(text, self.reserve(text.corners))

    def dimension(self, dimension: Dimension) -> None:
        self._grow(self.reserve(dimension.text.corners))
        (x0, y0), (x1, y1), (x, y) = dimension.start, dimension.end, dimension.base
        self._add(dimension, Box.around([(x0, y0), (x1, y1), (x, y), (x + x1 - x0, y + y1 - y0)]))

    def form(self, form: Form) -> None:
        self._add(form, form.sketch.box)

    def put(self, part: "Sketch", top_left: XY) -> XY:
        """Add a finished sketch by the top left corner of its box. Returns where its origin went."""
        x, y = top_left
        origin = (x - part.box.left, y - part.box.top)
        self._parts.append((part, origin))
        self._grow(Box(x, y - part.box.height, x + part.box.width, y))
        return origin

    def reserve(self, corners: list[XY]) -> Box:
        """Keep later labels off a convex polygon."""
        box = _box(corners)
        for cell in _cells(box):
            self._taken[cell].append((box, corners))
        return box

    def is_free(self, corners: list[XY]) -> bool:
        """Whether a convex polygon is clear of all that is reserved in this sketch; its parts are not looked at."""
        box = _box(corners)
        return not any(
            box.meets(other) and (_both_upright(corners, shape) or Polygon(corners).intersects(Polygon(shape)))
            for cell in _cells(box)
            for other, shape in self._taken.get(cell, ())
        )

    def items(self, origin: XY = (0.0, 0.0)) -> Iterator[tuple[Item, XY]]:
        """Every item, with the origin of its coordinates."""
        yield from ((item, origin) for item in self._items)
        for part, (x, y) in self._parts:
            yield from part.items((origin[0] + x, origin[1] + y))

    def _add(self, item: Item, box: Box) -> None:
        self._items.append(item)
        self._grow(box)

    def _grow(self, box: Box) -> None:
        old = self.box
        self.box = Box(min(old[0], box[0]), min(old[1], box[1]), max(old[2], box[2]), max(old[3], box[3]))


def xy(point: Array) -> XY:
    return float(point[0]), float(point[1])


def _box(corners: list[XY]) -> Box:
    xs, ys = zip(*corners, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def _both_upright(*rectangles: list[XY]) -> bool:
    return all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < 1e-6 for a, b, *_ in rectangles)


def _cells(box: Box) -> list[tuple[int, int]]:
    left, bottom, right, top = (math.floor(edge / _CELL_MM) for edge in box)
    return [(column, row) for column in range(left, right + 1) for row in range(bottom, top + 1)]
