"""A verified design: the geometry with its loads, bars, quantities, checks and cost. Writers only read it."""

from dataclasses import astuple, dataclass
from typing import Literal

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, Geometry, PilePlan
from bim_fundacoes.model.messages import Message
from bim_fundacoes.model.plane import Outline
from bim_fundacoes.model.site import Site


@dataclass(frozen=True, kw_only=True)
class Quantities:
    """Net quantities of one element: concrete shared with a cap or an earlier beam is counted there."""

    concrete_m3: float
    formwork_m2: float = 0.0
    blinding_m3: float = 0.0
    excavation_m3: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Reinforced:
    """What verification adds to any element. `bars` are in the element's `frame`, so equal elements share them."""

    fck_mpa: float
    cover_m: float
    bars: tuple[Bar, ...]
    quantities: Quantities


@dataclass(frozen=True, kw_only=True)
class Pile(PilePlan, Reinforced):
    """Loads are service values. `borehole` governs the allowable load; it is empty for a given pile.

    The cage runs `cage_length_m` below the cut-off and `anchorage_m` above it.
    """

    allowable_kn: float
    allowable_tension_kn: float
    max_load_kn: float
    min_load_kn: float
    borehole: str
    cage_length_m: float
    anchorage_m: float


@dataclass(frozen=True, kw_only=True)
class Cap(CapPlan, Reinforced):
    """`method` names the model that sized its main steel."""

    method: Literal["one_pile", "blevot", "strut_and_tie"]


@dataclass(frozen=True, kw_only=True)
class Beam(BeamPlan, Reinforced):
    """`parts_m` is its outline less the caps and earlier beams that it runs into: the concrete it adds."""

    parts_m: tuple[Outline, ...]


@dataclass(frozen=True, kw_only=True)
class Cost:
    """In R$, at the prices of the settings. Each element's part includes its steel, but for the starters."""

    piles: float
    caps: float
    strap_beams: float
    tie_beams: float
    starters: float
    mobilisation: float

    @property
    def total(self) -> float:
        return float(sum(astuple(self)))


@dataclass(frozen=True, kw_only=True)
class Design:
    """`warnings` and `not_checked` include those of the site. A column on no element has a failed check."""

    site: Site
    piles: tuple[Pile, ...]
    caps: tuple[Cap, ...]
    beams: tuple[Beam, ...]
    checks: tuple[Check, ...]
    not_checked: tuple[Message, ...]
    warnings: tuple[Message, ...]
    cost: Cost

    @property
    def elements(self) -> tuple[Pile | Cap | Beam, ...]:
        return (*self.piles, *self.caps, *self.beams)

    @property
    def geometry(self) -> Geometry:
        return Geometry(self.piles, self.caps, self.beams)

    @property
    def failures(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if not check.ok)

    @property
    def status(self) -> Literal["ok", "failed"]:
        return "failed" if self.failures else "ok"

    @property
    def preliminary(self) -> bool:
        """Not to be built from."""
        return bool(self.failures)
