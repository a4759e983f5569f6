"""The project file's `[columns]`."""

from pydantic import Field

from bim_fundacoes.model.table import Table, Text


class SupportSection(Table):
    """A rectangular column on a support, in a model that has only an analysis view."""

    support: Text
    """The node's name or GlobalId."""
    bx_m: float = Field(ge=0.05, le=20)
    """The side along the model's x."""
    by_m: float = Field(ge=0.05, le=20)
    """The side along the model's y."""


class Columns(Table):
    """Which of the model's columns need a foundation, and what they are called."""

    level_band_m: float = Field(default=1.5, ge=0)
    """How far a founded column may start above the lowest floor, or above the ground or a borehole mouth if higher."""
    exclude: tuple[Text, ...] = ()
    """Marks or GlobalIds of `IfcColumn` elements, or of supports, to treat as absent from the model."""
    include: tuple[Text, ...] = ()
    """Marks or GlobalIds of columns to found whatever their level and shape, and whatever they seem to stand on."""
    mark_property: Text | None = None
    """The property that holds the mark, as `Set.Property` or `Property`; or `Name`, `Tag` or `Description`.

    Absent: the usual places are tried.
    """
    sections: tuple[SupportSection, ...] = ()
    """With no `IfcColumn`: the sections that the analysis members do not give, or that replace theirs."""
