"""What was read of a table of loads, whatever its layout: in kN, kN·m and metres."""

from dataclasses import dataclass, field
from typing import Literal

from bim_fundacoes.model.messages import Message
from bim_fundacoes.model.plane import XY, Outline
from bim_fundacoes.model.site import Load

COMPONENTS = ("n_kn", "mx_knm", "my_knm", "hx_kn", "hy_kn")
SYMBOLS = ("N", "Mx", "My", "Hx", "Hy")
LARGEST = 1e7  # kN or kN·m: a million tonnes
GRAVITY = ("G", "G+Q")
MAX, MIN = "max", "min"
"""The two rows of an envelope. A table that names no case has only the first."""

Layout = Literal["plain", "tqs", "eberick_forces", "eberick_loads", "eberick_drawing", "cypecad", "model"]
Kind = Literal["single_cases", "combinations", "extremes", "envelope"]
Bounds = Literal["extremes", "envelope"]
Basis = Literal["characteristic", "design"]


@dataclass(frozen=True)
class Footprint:
    """A column's section, placed about `Entry.position_m`. `base_m` is None when the table gives no level."""

    outline_m: Outline
    base_m: float | None = None


@dataclass
class Entry:
    """The rows of one column. `at` is the first of them, and `lines` has the line of each case.

    `position_m` is its centroid. It has a `section` only if it has a position too.
    """

    name: str
    at: Message
    position_m: XY | None = None
    cases: dict[str, Load] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)
    section: Footprint | None = None
    area_m2: float | None = None
    angle_deg: float | None = None


@dataclass(frozen=True)
class LoadTable:
    """`actions` gives each single case's action (see `keys.Action`); every other case is a combination.

    When the table is not `sound` its names are good, but its values are not.
    `basis` is what the file itself shows, if anything; it is `mixed` if it shows both.
    `units` are those of the source, by component.
    `no_section` says why sections or positions that the file has could not be read: a job with no model needs them.
    `questions` are what the project must settle before these loads can be designed for.
    `symbols` are short names for the single cases, where their own would make those of the combinations too long.
    """

    file: str
    entries: tuple[Entry, ...]
    actions: dict[str, str]
    sound: bool
    layout: Layout = "plain"
    basis: Basis | None = None
    units: dict[str, str] = field(default_factory=dict)
    skipped: tuple[Message, ...] = ()
    no_section: tuple[Message, ...] = ()
    questions: tuple[Message, ...] = ()
    bounds: Bounds | None = None
    symbols: dict[str, str] = field(default_factory=dict)
    turn_deg: float = 0.0
    mixed: bool = False

    @property
    def kind(self) -> Kind:
        """Extremes are whole combinations, each column's own; an envelope's `max` and `min` are not."""
        return "single_cases" if self.actions else self.bounds or "combinations"

    @property
    def cases(self) -> list[str]:
        """Every case, in the order of the file."""
        return list(dict.fromkeys(case for entry in self.entries for case in entry.cases))

    def totals_kn(self) -> dict[str, float]:
        """The sum of N over the building, by case."""
        totals = dict.fromkeys(self.cases, 0.0)
        for entry in self.entries:
            for case, load in entry.cases.items():
                totals[case] += load.n_kn
        return totals


@dataclass(frozen=True)
class Combined:
    """The loads of one column, as `Column` holds them."""

    loads: tuple[Load, ...]
    design_loads: tuple[Load, ...]
    permanent_kn: float | None = None
    frequent_loads: tuple[Load, ...] = ()
