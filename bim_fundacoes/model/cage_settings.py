"""The `[cages]` table: how the pile is checked as a member, and how its cage is made."""

from typing import Literal

from bim_fundacoes.model.table import Table


class Cages(Table):
    """The pile as a member, and its cage (gaiola)."""

    transverse: Literal["hoops", "spiral"] = "hoops"
    """Separate hoops or one spiral."""
