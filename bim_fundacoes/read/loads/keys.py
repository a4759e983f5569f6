"""The project file's `[loads]`."""

from typing import Annotated, Literal

from pydantic import Field

from bim_fundacoes.methods.loads.combinations import Use
from bim_fundacoes.model.table import Table, Text

ForceUnit = Literal["kN", "tf", "kgf"]
LengthUnit = Literal["m", "cm", "mm"]
Action = Literal["G", "Gmin", "Q", "G+Q", "W", "out_of_plumb", "removable", "temperature"]
Component = Literal["N", "-N", "Mx", "-Mx", "My", "-My", "Hx", "-Hx", "Hy", "-Hy"]
Degrees = Annotated[float, Field(ge=-360, le=360)]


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
    moment_unit: Literal["kN.m", "kN.cm", "tf.m", "tf.cm", "kgf.m", "kgf.cm"] | None = None
    """The unit of the moments whose headings state none. Absent: `force_unit` times metres."""
    position_unit: LengthUnit | None = None
    """The unit of the table's X, Y and base level, where their headings state none."""
    section_unit: LengthUnit | None = None
    """The unit of the table's sections, where their headings state none."""
    components: tuple[Component, ...] = ()
    """The table's values that give N, Mx, My, Hx and Hy in [our signs](loads.md#signs-and-axes), in that order."""
    axes: Literal["global", "local"] | None = None
    """Whether moments and shears are in the building's axes, or in each column's own. Absent: by the layout."""
    angles_deg: dict[str, Degrees] = Field(default={})
    """For local axes, each column's angle from the building's x axis, as `{ P2 = 90 }`. Any other is at 0."""
    turn_deg: Degrees = 0.0
    """The angle of the table's x axis from the model's, counter-clockwise."""
    actions: dict[str, Literal[Action, "combination", "ignore"]] = Field(default={})
    """The action of each case that its name does not show, as `{ "Caixa d'água" = "removable" }`."""
    gmin_share: float | None = Field(default=None, gt=0, le=1)
    """Gmin as a share of G, or of G + Q where they come added, if the table has no Gmin case."""
    use: Use | None = None
    """The building's use, which sets ψ0 of the live load when single cases are combined. Absent: `storage`."""
    plain_sum: bool = False
    """Combine single cases for the soil as G + Q + W, without ψ0: stricter than the default."""
    wind_main: tuple[Text, ...] = ()
    """The table's combinations whose main variable action is the wind. Only these get a wind allowance."""
    wind_secondary: tuple[Text, ...] = ()
    """Its other combinations that hold wind. Settlement leaves out those of both lists."""
