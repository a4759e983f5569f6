"""What every table of the project file has in common."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

Text = Annotated[str, Field(min_length=1)]
FARTHEST_M = 1e8  # no coordinate on any map is larger
Coordinate = Annotated[float, Field(ge=-FARTHEST_M, le=FARTHEST_M)]
Vertex = Annotated[tuple[Coordinate, ...], Field(min_length=2, max_length=2)]
Boundary = Annotated[tuple[Vertex, ...], Field(min_length=3)]


class Table(BaseModel):
    """A table of the project file: an unknown key or a value of the wrong type is an error."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", strict=True, allow_inf_nan=False, use_attribute_docstrings=True
    )
