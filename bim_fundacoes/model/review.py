"""What `check` returns: a verdict under the chosen rules, with the failures that were accepted."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from bim_fundacoes.model.acceptance import Acceptance
from bim_fundacoes.model.as_built import AsBuilt
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.geometry import Geometry
from bim_fundacoes.model.messages import Message
from bim_fundacoes.model.verdict import Place


@dataclass(frozen=True, kw_only=True)
class Review:
    """Only `status`, `failures`, `checks`, `not_checked` and `warnings` are public; see docs/check.md.

    `model` is the IFC that was checked, and `inputs` are all the files that were read.
    """

    name: str
    model: Path
    checks: tuple[Check, ...]
    not_checked: tuple[Message, ...]
    warnings: tuple[Message, ...]
    places: Mapping[str, Place]
    found: Geometry
    acceptances: tuple[Acceptance, ...] = ()
    as_built: AsBuilt | None = None
    inputs: tuple[Path, ...] = ()

    def guid(self, element: str) -> str | None:
        """None for the whole job, and for what is not in the model."""
        return (self.places[element].guid or None) if element in self.places else None

    def acceptance(self, check: Check) -> Acceptance | None:
        """The one that covers a failed check."""
        own = (each for each in self.acceptances if not check.ok and each.concerns(check, self.guid(check.element)))
        return next((each for each in own if each.reaches(check)), None)

    @property
    def accepted(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if self.acceptance(check))

    @property
    def failures(self) -> tuple[Check, ...]:
        """Less those that were accepted."""
        return tuple(check for check in self.checks if not check.ok and not self.acceptance(check))

    @property
    def status(self) -> Literal["ok", "failed"]:
        return "failed" if self.failures else "ok"
