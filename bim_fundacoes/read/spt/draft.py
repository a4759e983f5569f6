"""What the files say of one borehole, still as text and whatever their layout."""

from collections import defaultdict
from dataclasses import dataclass, field

from bim_fundacoes.model.messages import Message
from bim_fundacoes.read.cells import is_blank
from bim_fundacoes.read.names import name_key


@dataclass(frozen=True)
class Said:
    """One statement of a borehole's level, water, position or end. `depth` is that of its row, if it has one."""

    value: str
    heading: str
    at: Message
    depth: str = ""


@dataclass(frozen=True, kw_only=True)
class LogRow:
    """One row of a log. `count` is N, `first` the first 30 cm, and `base` the depth at which a layer ends.

    `shared` says that the row is there for other boreholes too, so that it may well lie below the end of this one.
    """

    at: Message
    line: int
    depth: str = ""
    sample: str = ""
    base: str = ""
    increments: tuple[str, ...] = ()
    first: str = ""
    count: str = ""
    soil: str = ""
    shared: bool = False

    @property
    def counted(self) -> bool:
        """Whether anything is written where the blows go."""
        return not all(map(is_blank, (self.count, self.first, *self.increments)))


@dataclass(frozen=True)
class LayerRow:
    """One row of a table of layers. `top` is empty when only bases are given."""

    at: Message
    top: str
    base: str
    soil: str


@dataclass
class Draft:
    """`facts` are by field of `headings.FACTS`."""

    name: str
    file: str
    rows: list[LogRow] = field(default_factory=list)
    layers: list[LayerRow] = field(default_factory=list)
    facts: dict[str, list[Said]] = field(default_factory=lambda: defaultdict(list))


class Drafts(dict[str, Draft]):
    """The boreholes met so far, in order."""

    def of(self, name: str, file: str) -> Draft:
        """The one with this name, however it is spelt; a new one if there is none."""
        if (key := name_key(name)) not in self:
            self[key] = Draft(name, file)
        return self[key]
