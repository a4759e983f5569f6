"""A verified design: the geometry with its loads, bars, quantities, checks and cost. Writers only read it."""

from dataclasses import astuple, dataclass
from typing import Literal

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, CollarPlan, FootingPlan, Geometry, PilePlan
from bim_fundacoes.model.messages import Message
from bim_fundacoes.model.pile_size import Shape
from bim_fundacoes.model.plane import Outline
from bim_fundacoes.model.revision import Changes, Revision, first_issue
from bim_fundacoes.model.site import Site

TIED_ONLY = "soil_thrust_tied"
"""The warning that only beams hold some cap against soil thrust."""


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
    `allowable_kn` is net of `drag_kn`, the negative friction; `allowable_wind_kn` holds where wind is the main action.
    The last `socket_m` of its length are in rock. `tip_counted`: its load relies on the tip's contact with the ground.
    `shear_kn` and `moment_knm` are the largest design forces along it; `deflection_mm` is its head's, in service.
    `preliminary`: it is `on_rock`, with unit resistances that the engineer has not confirmed.
    """

    allowable_kn: float
    allowable_tension_kn: float
    max_load_kn: float
    min_load_kn: float
    borehole: str
    cage_length_m: float
    anchorage_m: float
    shape: Shape = "circle"
    angle_rad: float = 0.0
    region: str = ""
    allowable_wind_kn: float | None = None
    drag_kn: float = 0.0
    tip_counted: bool = False
    on_rock: bool = False
    preliminary: bool = False
    socket_m: float = 0.0
    socket_diameter_m: float | None = None
    shear_kn: float = 0.0
    moment_knm: float = 0.0
    deflection_mm: float | None = None


@dataclass(frozen=True, kw_only=True)
class Settlement:
    """Of a cap or a footing under `load_kn`, with its neighbours and `alone_mm` without them; and its secant springs.

    The rocking springs are about its own x and y axes. All three are None for a method that gives no spring.
    """

    method: str
    combination: str
    load_kn: float
    settlement_mm: float
    alone_mm: float
    kz_kn_m: float | None
    krx_knm_rad: float | None
    kry_knm_rad: float | None


@dataclass(frozen=True, kw_only=True)
class Cap(CapPlan, Reinforced):
    """`method` names the model that sized its main steel."""

    method: Literal["one_pile", "blevot", "strut_and_tie", "beam"]
    settlement: Settlement | None = None


@dataclass(frozen=True, kw_only=True)
class Contact:
    """The ground under a footing, in service. `borehole` gives `n_mean`; both are empty for a given stress."""

    allowable_kpa: float
    max_pressure_kpa: float
    min_pressure_kpa: float
    compressed_ratio: float
    borehole: str = ""
    n_mean: float | None = None


@dataclass(frozen=True, kw_only=True)
class Footing(FootingPlan, Reinforced):
    """`contact` is None where the ground gives no allowable stress, which is a failed check."""

    contact: Contact | None = None
    settlement: Settlement | None = None


@dataclass(frozen=True, kw_only=True)
class Collar(CollarPlan, Reinforced):
    """The column's starters pass through it, and belong to its support."""


@dataclass(frozen=True, kw_only=True)
class Beam(BeamPlan, Reinforced):
    """`parts_m` is its outline less the caps and earlier beams that it runs into: the concrete it adds."""

    parts_m: tuple[Outline, ...]


Element = Pile | Cap | Footing | Collar | Beam


@dataclass(frozen=True, kw_only=True)
class LoadTests:
    """The static load tests (provas de carga) that the piles of one type need; `why` gives the rule that decided.

    `dynamic` tests may replace all the static ones but `static_kept`.
    """

    type: str
    piles: int
    stress_mpa: float
    static: int
    static_kept: int
    dynamic: int
    why: Message


@dataclass(frozen=True, kw_only=True)
class TypeOption:
    """A pile type that the project offered: ruled out, with the reason, or designed whole at a cost."""

    type: str
    chosen: bool = False
    ruled_out: Message | None = None
    cost: float | None = None
    failures: int | None = None


@dataclass(frozen=True, kw_only=True)
class Cost:
    """In R$, at the prices of the settings. Each element's part includes its steel, but for the starters."""

    piles: float
    caps: float
    strap_beams: float
    tie_beams: float
    starters: float
    mobilisation: float
    load_tests: float = 0.0
    footings: float = 0.0
    collars: float = 0.0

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
    load_tests: tuple[LoadTests, ...] = ()
    type_options: tuple[TypeOption, ...] = ()
    footings: tuple[Footing, ...] = ()
    collars: tuple[Collar, ...] = ()
    changes: Changes | None = None
    history: tuple[Revision, ...] = ()

    @property
    def revisions(self) -> tuple[Revision, ...]:
        """Ends with its own. Only a design that revises another has `changes` and a `history`."""
        job = self.site.job
        return self.history or (first_issue(job.revision, job.date, job.revision_description),)

    @property
    def elements(self) -> tuple[Element, ...]:
        return (*self.piles, *self.caps, *self.footings, *self.collars, *self.beams)

    @property
    def geometry(self) -> Geometry:
        return Geometry(self.piles, self.caps, self.beams, self.footings, self.collars)

    @property
    def failures(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if not check.ok)

    @property
    def status(self) -> Literal["ok", "failed"]:
        return "failed" if self.failures else "ok"

    @property
    def tied_only(self) -> bool:
        """Piles count on beams to hold their caps against soil thrust, and nobody has said what holds the beams."""
        return any(each.code == TIED_ONLY for each in self.warnings)

    @property
    def preliminary(self) -> bool:
        """Not to be built from."""
        return bool(self.failures) or self.tied_only or any(pile.preliminary for pile in self.piles)
