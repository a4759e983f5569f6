"""The project file's `[lot]`."""

from typing import Annotated, Literal

from pydantic import Field

from bim_fundacoes.model.table import Boundary, Table, Text, Vertex


class CommonPoint(Table):
    """A point whose place is known both in the lot's axes and in the model's."""

    corner: Text | None = None
    """A corner of the lot: its name in the table or deed, or `"D1"` for the first."""
    survey_m: Vertex | None = None
    """In place of `corner`: any point `[E, N]` in the lot's axes, in metres."""
    model_m: Vertex
    """The same point `[x, y]` in the model's world axes."""


class Frontage(Table):
    """A street that the lot faces. Concrete stays inside the lot there too."""

    sides: tuple[Annotated[int, Field(ge=1)], ...] = Field(min_length=1)
    """Their numbers: side 1 runs from the first corner to the second."""
    name: Text | None = None
    """The street's name, for the plan."""
    min_divisa_m: float | None = Field(default=None, ge=0, le=5)
    """Least distance from a pile axis to these sides, where the rig needs no room for a wall. Absent: as elsewhere."""


class Avoided(Table):
    """A keep-out (interferência), such as an existing foundation or a sewer. It counts at every depth."""

    name: Text
    """Its name in the outputs."""
    boundary: Boundary | None = None
    """The corners `[x, y]` of an area, in the model's world axes."""
    line: Annotated[tuple[Vertex, ...], Field(min_length=2)] | None = None
    """In place of `boundary`: the points `[x, y]` of a line, in the model's world axes."""
    layer: Text | None = None
    """In place of `boundary`: a layer of the lot's drawing, with all its areas and lines."""
    clearance_m: float = Field(default=0.0, ge=0, le=50)
    """Least distance in plan from it to any concrete. A line needs one."""


class Lot(Table):
    """The lot (terreno)."""

    boundary: Boundary | None = None
    """The corners `[x, y]` of the divisa in order, in metres. With neither this nor `file`, it is not checked."""
    file: Text | None = None
    """In place of `boundary`: a DXF drawing, a table of coordinates, or a deed's bearings and distances."""
    layer: Text | None = None
    """The drawing's layer that holds the divisa. Absent: the one named like a lot, or the only outline."""
    area_m2: float | None = Field(default=None, gt=0, le=1e8)
    """The lot's area. It chooses among a drawing's outlines; a lot that differs from it by over 1% is an error."""
    unit: Literal["m", "cm", "mm"] | None = None
    """The drawing's unit. Absent: the one that the drawing declares."""
    axes: Literal["model", "map"] | None = None
    """The lot is in the model's world axes, or in those of its map conversion. Absent: where the columns are."""
    common_points: tuple[CommonPoint, ...] = Field(default=(), min_length=2, max_length=2)
    """In place of `axes`: two points that shift and turn the lot on to the model."""
    boreholes_surveyed: bool | None = None
    """The boreholes' positions are in the lot's axes, not the model's. Absent: those over 1 km from the columns."""
    streets: tuple[Frontage, ...] = ()
    """The sides that face a street. Every other side faces a neighbour."""
    keep_out: tuple[Avoided, ...] = ()
    """What no pile, cap, footing or beam may touch."""
