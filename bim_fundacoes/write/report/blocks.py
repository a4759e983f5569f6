"""What a report is made of. The template lays these out; every string in them is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from bim_fundacoes.write.worked import Worked

WIDTH_MM = 175.0
Tone = Literal["", "strong", "failed", "passed"]


@dataclass(frozen=True)
class Heading:
    """Levels 1 and 2 go into the contents. An annex is not `numbered`."""

    text: str
    level: int = 1
    numbered: bool = True
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    """`lead` goes first, in bold. One that `introduces` stays on the page of what follows it."""

    text: str
    lead: str = ""
    small: bool = False
    tone: Tone = ""
    introduces: bool = False


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Paragraph]
    small: bool = False


@dataclass(frozen=True)
class Banner:
    title: str
    text: str
    tone: Tone


@dataclass(frozen=True)
class Toned:
    """A cell that stands out."""

    text: str
    tone: Tone


Cell = str | Toned


@dataclass(frozen=True)
class Grid:
    """A table as `tables.table` measured it. A row of one cell is a title across all the columns.

    A `short` table stays on one page, and so does each row unless there are `tall_rows`. `ruled` parts the columns.
    """

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    widths_mm: Sequence[float]
    aligns: Sequence[str]
    size_pt: float
    note: str
    ruled: bool
    short: bool
    tall_rows: bool


@dataclass(frozen=True)
class Facts:
    """Names and values, `across` pairs to a line. An empty value leaves room for handwriting."""

    pairs: Sequence[tuple[str, str]]
    across: int = 2


@dataclass(frozen=True)
class Label:
    """One line of a picture, by its middle, from the picture's top left corner."""

    text: str
    x_mm: float
    y_mm: float
    size_mm: float
    upright: bool
    bold: bool
    colour: str


@dataclass(frozen=True)
class Picture:
    """`svg` has lines and fills only: the words are in `labels`."""

    svg: str
    width_mm: float
    height_mm: float
    labels: Sequence[Label]


@dataclass(frozen=True)
class Figure:
    """Pictures side by side, or `stacked`, over their `key`. One that `floats` lets what follows fill the page."""

    pictures: Sequence[Picture]
    caption: str = ""
    key: Picture | None = None
    stacked: bool = False
    floats: bool = False


@dataclass(frozen=True)
class Calculation:
    """A check in full. `context` names its element and its combination, and `reason` explains a failure."""

    worked: Worked
    ok: bool
    context: str
    reason: str


@dataclass(frozen=True)
class Signature:
    lines: Sequence[str]


@dataclass(frozen=True)
class Opening:
    """The first page, and the contents after it. Under `fixed` goes the first of `endings` that fits on the page."""

    fixed: Sequence["Block"]
    endings: Sequence[Sequence["Block"]]


Block = Heading | Paragraph | Bullets | Banner | Grid | Facts | Figure | Calculation | Signature | Opening


@dataclass(frozen=True)
class Document:
    """`stamp` is printed on every page, if there is one."""

    title: str
    project: str
    firm: str
    reference: str
    program: str
    stamp: str
    blocks: Sequence[Block]
