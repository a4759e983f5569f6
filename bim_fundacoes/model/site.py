"""What the readers understood: columns with their loads, boreholes and the lot, in world metres and kN."""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from bim_fundacoes.model.job import Job, Source
from bim_fundacoes.model.lot import KeepOut, Side, sides_of
from bim_fundacoes.model.messages import Message
from bim_fundacoes.model.output import Output
from bim_fundacoes.model.plane import XY, Outline
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.survey import Survey
from bim_fundacoes.model.table import Table

if TYPE_CHECKING:
    from bim_fundacoes.model.previous import Previous

LOT_TOLERANCE_M = 0.005
"""A column drawn flush with the divisa may cross it by this much and still count as inside the lot."""


@dataclass(frozen=True)
class Load:
    """One concurrent combination acting on the foundation at the column's base, in world axes.

    N is positive in compression. Moments are right-hand vectors: +My presses the +x side, +Mx the -y side.
    `weight_factor` is what the foundation's own weight is multiplied by in the same combination.
    `wind` says whether the wind is its main variable action, a secondary one, or absent or not known.
    """

    case: str
    n_kn: float
    mx_knm: float = 0.0
    my_knm: float = 0.0
    hx_kn: float = 0.0
    hy_kn: float = 0.0
    weight_factor: float = 1.0
    wind: Literal["main", "secondary"] | None = None


@dataclass(frozen=True)
class Column:
    """A column (pilar) that needs a foundation; (x, y) is the centroid of its section at the base.

    `loads` are service combinations, for the soil; `design_loads` are factored, for concrete and steel.
    Neither is empty. Combinations of the same name on different columns act together.
    `permanent_kn` is None when the loads do not say which part is permanent; `frequent_loads`, for cracks, are
    then empty.
    """

    name: str
    guid: str
    x_m: float
    y_m: float
    base_m: float
    outline_m: Outline
    loads: tuple[Load, ...]
    design_loads: tuple[Load, ...]
    permanent_kn: float | None = None
    frequent_loads: tuple[Load, ...] = ()

    @property
    def heaviest_kn(self) -> float:
        """Its largest service load."""
        return max(load.n_kn for load in self.loads)


@dataclass(frozen=True)
class Reading:
    """One SPT test, driven from `depth_m` below the mouth. `n_spt` is the blows per 30 cm, not capped.

    `soil` is the class given to the driller's `description`, or "unknown". `count` is the blows as they were written.
    """

    depth_m: float
    n_spt: float
    soil: str
    description: str = ""
    no_friction: bool = False
    count: str = field(default="", compare=False)


@dataclass(frozen=True)
class Borehole:
    """An SPT log (sondagem): readings one metre apart, downwards, under a mouth at model level `mouth_m`.

    `water_m` is the depth of the water table below the mouth: infinite in a dry hole, None when it is not known.
    `end` is why the hole ended, in the driller's words.
    """

    name: str
    mouth_m: float
    readings: tuple[Reading, ...]
    at_m: XY | None = None
    water_m: float | None = None
    end: str = ""


@dataclass(frozen=True)
class Site:
    """All that a design starts from. `lot_m` is None when the boundary was not given.

    `lot_sides` is empty when every side is straight and faces a neighbour; `sides` has them in either case.
    `read_with` has the project file's tables that only the readers use, by name.
    """

    name: str
    columns: tuple[Column, ...]
    boreholes: tuple[Borehole, ...]
    ground_level_m: float
    lot_m: Outline | None
    settings: Settings = field(default_factory=Settings)
    model: Path | None = None
    warnings: tuple[Message, ...] = ()
    not_checked: tuple[Message, ...] = ()
    survey: Survey | None = None
    lot_sides: tuple[Side, ...] = ()
    keep_outs: tuple[KeepOut, ...] = ()
    job: Job = field(default_factory=Job)
    output: Output = Output()  # noqa: RUF009 - it is frozen
    sources: tuple[Source, ...] = field(default=(), compare=False)
    previous: "Previous | None" = None
    read_with: tuple[tuple[str, Table], ...] = field(default=(), compare=False)

    @property
    def sides(self) -> tuple[Side, ...]:
        """Those of the lot, in order."""
        return self.lot_sides or sides_of(self.lot_m or ())

    @property
    def north_rad(self) -> float | None:
        """The direction of north, anticlockwise from the model's x, if the job or the survey gives it."""
        if self.job.north_deg is not None:
            return math.radians(self.job.north_deg + 90)
        return math.pi / 2 - self.survey.angle_rad if self.survey else None
