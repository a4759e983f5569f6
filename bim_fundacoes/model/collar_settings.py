"""The engineer's choices for collars."""

from bim_fundacoes.model.table import Table


class Collars(Table):
    """Collars (colarinhos): short enlargements of a column, where its own section would crush the cap's struts."""

    allowed: bool = True
    """If false, such a cap fails its check."""
