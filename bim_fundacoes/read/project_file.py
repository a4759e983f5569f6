"""The tables of the project file that name and describe the inputs. The rest are the settings."""

from typing import Literal

from bim_fundacoes.model.acceptance import Acceptance
from bim_fundacoes.model.job import Job
from bim_fundacoes.model.output import Output
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.table import Table, Text
from bim_fundacoes.read.ifc.keys import Columns
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.lot.keys import Lot


class Inputs(Table):
    """The keys that the readers use."""

    format: Literal[1] = 1
    """Version of this file's format."""
    name: Text | None = None
    """The job's name, for the title blocks. Absent: the name of the model file, or else of this file."""
    model: Text | None = None
    """The IFC model. Absent: the load table gives each column's position and section."""
    job: Job = Job()
    loads: Loads
    lot: Lot = Lot()
    columns: Columns = Columns()
    output: Output = Output()
    accepted: tuple[Acceptance, ...] = ()


class ProjectFile(Settings, Inputs):
    """The whole of project.toml."""
