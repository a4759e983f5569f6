"""Who a design is for, who answers for it, and the files that it came from."""

import datetime
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from bim_fundacoes.model.table import Table

Line = Annotated[str, Field(max_length=200)]
SourceRole = Literal["project", "model", "loads", "spt", "lot", "catalogue"]


def _as_printed(value: object) -> object:
    return f"{value:%d/%m/%Y}" if isinstance(value, datetime.date) else value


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
    """That engineer's CREA number, in quotes."""
    art: Line = ""
    """The number of the ART, in quotes."""
    drawn_by: Line = ""
    """Who prepared the design."""
    checked_by: Line = ""
    """Who checked it."""
    date: Annotated[Line, BeforeValidator(_as_printed)] = ""
    """The date of issue, printed as typed in quotes; a bare 2026-03-05 prints as 05/03/2026. The clock is not read."""
    revision: Line = "R00"
    """The revision. Absent, with `--previous`: the next after that design's if anything changed, or else the same."""
    revision_description: Line = ""
    """What the revision table says of this revision. Absent: what was added, changed and removed."""
    datum: Line = ""
    """The bench mark (RN) that the levels are tied to on site, in words."""
    north_deg: float | None = Field(default=None, ge=-360, le=360)
    """North, anticlockwise from the model's Y axis. Absent: from the model's georeferencing, or else no arrow."""


@dataclass(frozen=True)
class Source:
    """An input file, by the name that the project gives it. No output shows its `path`."""

    role: SourceRole
    name: str
    sha256: str
    path: Path
