"""What the page reads. A dataclass becomes a JSON object, and a named tuple an array.

Lengths are metres on the axes of the setting-out, whose origin is on the site, and levels are the model's.
Numbers that are read, and not drawn, are already text. A `Ref` is a place in `Scene.shared`.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal, NamedTuple, NewType

Ref = NewType("Ref", int)
Points = tuple[tuple[float, ...], ...]
Row = tuple[str, ...]
Kind = Literal["pile", "cap", "footing", "collar", "beam", "column", "borehole"]


class Shared:
    """Keeps each distinct value once."""

    def __init__(self) -> None:
        self._places: dict[Hashable, Ref] = {}

    def ref(self, value: Hashable) -> Ref:
        return self._places.setdefault(value, Ref(len(self._places)))

    @property
    def values(self) -> list[Hashable]:
        return list(self._places)


class Table(NamedTuple):
    """With no `header`, each row is a name and its value. Each of `rows` is a `Row`."""

    title: str
    header: Row
    rows: tuple[Ref, ...]
    note: str = ""


class Rule(NamedTuple):
    """What the checks of one kind have in common. `symbols` are each symbol and its meaning."""

    title: str
    clause: str
    formula: Row
    symbols: tuple[Row, ...]
    unit: str


class Outcome(NamedTuple):
    """One check. `values` are those of its `Rule`'s symbols."""

    rule: Ref
    ok: bool
    demand: str
    capacity: str
    ratio: str
    combination: str
    reason: str
    substituted: Row
    values: Row


class Mark(NamedTuple):
    """`line` is the centre line, and `places` the x, y, z and angle of each copy. `swatch` is one of `Scene.steel`."""

    line: Ref
    diameter_mm: float
    places: Ref
    swatch: int
    call_out: str
    use: str
    mass_kg: str


class Swatch(NamedTuple):
    label: str
    colour: str


@dataclass(frozen=True)
class Colouring:
    """`swatches` has, for each item of the scene, its place in `legend`."""

    title: str
    note: str
    legend: tuple[Swatch, ...]
    swatches: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Shape:
    """`matrix` is three rows of four, from the item's own axes to the scene's.

    `solids` are in its own axes: each is `Points` of rings from the bottom up, all with as many corners.
    In plan it is `outline`, and `lines` are a footing's slopes or the run of a raked pile. `top` is where it is named.
    """

    matrix: tuple[float, ...]
    solids: Ref
    outline: Points
    top: tuple[float, ...]
    lines: tuple[Points, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Item:
    """An element, a column or a borehole. `shape` is None for a borehole with no position.

    `governing` is the check that gives `ratio`. `related` are the places of the items that it touches or carries.
    `readings` are a borehole's levels and blow counts, and `water_m` the level of its water table.
    """

    name: str
    kind: Kind
    title: str
    shape: Shape | None
    tables: tuple[Ref, ...]
    checks: tuple[Ref, ...] = ()
    failed: bool = False
    ratio: float | None = None
    governing: Ref | None = None
    marks: Ref | None = None
    related: tuple[int, ...] = ()
    notices: tuple[Ref, ...] = ()
    readings: tuple[tuple[float, float, str], ...] = ()
    water_m: float | None = None


@dataclass(frozen=True)
class Boundary:
    """A side of the lot, or a keep-out with the `margin` that its clearance adds."""

    kind: Literal["divisa", "street", "keep_out"]
    label: str
    points: Points
    margin: Points = ()


@dataclass(frozen=True, kw_only=True)
class Summary:
    """`banner` is empty unless the design is preliminary. `strays` are failed checks of no item, with their subject.

    `warnings` and `not_checked` are texts, gathered by code.
    """

    status: Literal["ok", "preliminary", "failed"]
    verdict: str
    banner: str
    alerts: Row
    tables: tuple[Ref, ...]
    strays: tuple[tuple[str, Ref], ...]
    warnings: tuple[tuple[Ref, ...], ...]
    not_checked: tuple[tuple[Ref, ...], ...]


@dataclass(frozen=True, kw_only=True)
class Scene:
    """`window` is the lower left and upper right corners of the plan. `north_rad` is from the scene's x axis."""

    name: str
    summary: Summary
    items: tuple[Item, ...]
    boundaries: tuple[Boundary, ...]
    colourings: tuple[Colouring, ...]
    steel: tuple[Swatch, ...]
    window: Points
    ground_m: float
    north_rad: float | None
    shared: list[Hashable]
