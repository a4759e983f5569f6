"""The project file's `[loads]`."""

from typing import Literal

from bim_fundacoes.methods.loads.combinations import Use
from bim_fundacoes.model.table import Table, Text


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
