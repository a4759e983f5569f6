"""What `check` says of foundations that were drawn or built."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Design
from bim_fundacoes.model.geometry import Geometry
from bim_fundacoes.model.messages import Message
from bim_fundacoes.model.plane import XYZ

_NOTHING = Geometry((), (), ())


@dataclass(frozen=True)
class Place:
    """An element or a column in the model: its GlobalId, and two corners of its box in world metres."""

    guid: str
    low_m: XYZ
    high_m: XYZ


@dataclass(frozen=True)
class Verdict:
    """`places` are by name, and `geometry` is all that was found, whether or not it could be verified.

    `design` has the loads of the elements that were verified. It is None without a project, and where an element
    had to be replaced by a stand-in. Its bars are those that the elements need, not those of the model, and so only
    the verdict's own `checks` may be reported.
    """

    checks: tuple[Check, ...]
    not_checked: tuple[Message, ...]
    warnings: tuple[Message, ...]
    places: Mapping[str, Place]
    design: Design | None
    geometry: Geometry = _NOTHING

    @property
    def failures(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if not check.ok)

    @property
    def status(self) -> Literal["ok", "failed"]:
        return "failed" if self.failures else "ok"
