"""The project file's `[lot]`."""

from bim_fundacoes.model.table import Boundary, Table


class Lot(Table):
    """The lot (terreno)."""

    boundary: Boundary | None = None
    """The corners `[x, y]` of the divisa in order, in metres in the model's world axes. Absent: it is not checked."""
