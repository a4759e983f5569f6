"""The tables of the project file that name and describe the inputs. The rest are the settings."""

from typing import Literal

from pydantic import Field

from bim_fundacoes.methods.loads.combinations import Use
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.table import Boundary, Table, Text


class Loads(Table):
    """The loads of the columns on the foundation."""

    file: Text
    """The load table."""
    basis: Literal["characteristic", "design"]
    """Whether the table holds unfactored or factored values."""
    use: Use | None = None
    """The building's use, which sets ψ0 of the live load when single cases are combined. Absent: `storage`."""
    plain_sum: bool = False
    """Combine single cases for the soil as G + Q + W, without ψ0: stricter than the default."""
    wind_main: tuple[Text, ...] = ()
    """The table's combinations whose main variable action is the wind. Only these get a wind allowance."""
    wind_secondary: tuple[Text, ...] = ()
    """Its other combinations that hold wind. Settlement leaves out those of both lists."""


class Lot(Table):
    """The lot (terreno)."""

    boundary: Boundary | None = None
    """The corners `[x, y]` of the divisa in order, in metres in the model's world axes. Absent: it is not checked."""


class Columns(Table):
    """Which of the model's columns need a foundation, and what they are called."""

    level_band_m: float = Field(default=1.5, ge=0)
    """How far a founded column may start above the lowest floor, or above the ground or a borehole mouth if higher."""
    exclude: tuple[Text, ...] = ()
    """Marks or GlobalIds of `IfcColumn` elements to treat as absent from the model."""
    mark_property: Text | None = None
    """The property that holds the mark, as `Set.Property` or `Property`. Absent: the usual places are tried."""


class Inputs(Table):
    """The keys that the readers use."""

    format: Literal[1] = 1
    """Version of this file's format."""
    name: Text | None = None
    """The job's name, for the title blocks. Absent: the name of the model file."""
    model: Text
    """The IFC model."""
    loads: Loads
    lot: Lot = Lot()
    columns: Columns = Columns()


class ProjectFile(Settings, Inputs):
    """The whole of project.toml."""
