"""The project's table `[output]`."""

from typing import Literal

from bim_fundacoes.model.table import Table


class Output(Table):
    """What the written files hold. It changes no result."""

    ifc: Literal["whole", "foundations"] = "whole"
    """`foundation.ifc` is the whole model with the foundations, or the foundations alone in its coordinates."""
