"""Who a design is for, who answers for it, and the files that it came from."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from bim_fundacoes.model.table import Table

Line = Annotated[str, Field(max_length=200)]


class Job(Table):
    """What the title blocks and the report say of the job. A key that is absent is left blank, to be filled by hand."""

    firm: Line = ""
    """The design office."""
    client: Line = ""
    """The client."""
    address: Line = ""
    """The site's address."""
    code: Line = ""
    """The office's code for the job, which goes before each sheet's."""
    engineer: Line = ""
    """The responsible engineer (responsável técnico)."""
    crea: Line = ""
    """That engineer's CREA number."""
    art: Line = ""
    """The number of the ART."""
    drawn_by: Line = ""
    """Who prepared the design."""
    checked_by: Line = ""
    """Who checked it."""
    date: Line = ""
    """The date of issue, in quotes, as it is to be printed. The clock is never read."""
    revision: Line = "R00"
    """The revision."""
    datum: Line = ""
    """The bench mark (RN) that the levels are tied to on site, in words."""
    north_deg: float | None = Field(default=None, ge=-360, le=360)
    """North, anticlockwise from the model's Y axis. Absent: from the model's georeferencing, or else no arrow."""


@dataclass(frozen=True)
class Source:
    """An input file, by the name that the project gives it."""

    role: Literal["project", "model", "loads", "spt", "lot", "catalogue"]
    name: str
    sha256: str
