"""The project file's `[loads]`."""

from typing import Literal

from bim_fundacoes.methods.loads.combinations import Use
from bim_fundacoes.model.table import Table, Text

ForceUnit = Literal["kN", "tf", "kgf"]


class Loads(Table):
    """The loads of the columns on the foundation."""

    file: Text | None = None
    """The load table. Required unless `source` is given."""
    source: Literal["model"] | None = None
    """Take the loads [from the model](model-loads.md): its columns' properties, or its support reactions."""
    property_set: Text | None = None
    """With `source`: the set that holds each column's loads. Absent: `BimFundacoes_Cargas`, or else the reactions."""
    n_property: Text | None = None
    """With `property_set`: the property that holds the axial force, where its name is not a usual one."""
    result_groups: tuple[Text, ...] = ()
    """With `source`: the result groups, or their load cases, to take reactions from. Absent: the model must tell."""
    basis: Literal["characteristic", "design"]
    """Whether the table holds unfactored or factored values."""
    force_unit: ForceUnit | None = None
    """The unit of the forces whose headings state none, as in a TQS file."""
    use: Use | None = None
    """The building's use, which sets ψ0 of the live load when single cases are combined. Absent: `storage`."""
    plain_sum: bool = False
    """Combine single cases for the soil as G + Q + W, without ψ0: stricter than the default."""
    wind_main: tuple[Text, ...] = ()
    """The table's combinations whose main variable action is the wind. Only these get a wind allowance."""
    wind_secondary: tuple[Text, ...] = ()
    """Its other combinations that hold wind. Settlement leaves out those of both lists."""
