"""The foundations that a model holds, as measured on its solids. Nothing here is known to be consistent."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bim_fundacoes.model.geometry import Geometry
from bim_fundacoes.model.messages import Message
from bim_fundacoes.model.plane import Array
from bim_fundacoes.model.site import Column, Site
from bim_fundacoes.model.verdict import Place


@dataclass(frozen=True, eq=False)
class DrawnBars:
    """Copies of one bar: `lines_m` has a centre line for each. `role` is empty when the model does not say it."""

    diameter_mm: float
    lines_m: Array
    role: str = ""


@dataclass(frozen=True)
class Steel:
    """The bars of one element. It is not `whole` if some of them may be among those whose solids cannot be read.

    They are in world metres; but a pile's are in its `frame`, set upright, so that they go wherever it is put.
    """

    bars: tuple[DrawnBars, ...] = ()
    whole: bool = True


@dataclass(frozen=True)
class Unmodelled:
    """Concrete that no plan describes, such as a raft or a beam on one cap: what stands on it, and what it rests on.

    A beam that `spans` was drawn to rest on two caps or footings. A block of an odd shape also has a plan, its bounds.
    """

    name: str
    columns: tuple[str, ...]
    supports: tuple[str, ...]
    spans: bool = False


@dataclass(frozen=True, kw_only=True)
class Drawn:
    """`site` is None without a project, and then `columns` have no loads.

    In `geometry`, a pile under no cap has an empty `cap`, and one of no known type an empty `type`.
    `steel` and `places` are by name.
    """

    site: Site | None
    columns: tuple[Column, ...]
    geometry: Geometry
    places: Mapping[str, Place]
    steel: Mapping[str, Steel] = field(default_factory=dict)
    unmodelled: tuple[Unmodelled, ...] = ()
    warnings: tuple[Message, ...] = ()
    not_checked: tuple[Message, ...] = ()
