"""The `[soil]` table: where the logs were taken, which foundations they represent, and what loads the ground."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from bim_fundacoes.model.table import Boundary, Coordinate, Table, Text

Files = Annotated[tuple[Text, ...], BeforeValidator(lambda value: (value,) if isinstance(value, str) else value)]


class BoreholeFacts(Table):
    """What the SPT table does not say of one borehole."""

    name: Text
    """Its name in the SPT table."""
    x_m: Coordinate | None = None
    """Position, in the model's world axes."""
    y_m: Coordinate | None = None
    """Position, in the model's world axes."""
    mouth_m: float | None = Field(default=None, ge=-1e4, le=1e4)
    """Model z of its mouth. Absent: its log's level with `soil.datum_z_m`, or else `soil.ground_level_m`."""
    water_depth_m: float | None = Field(default=None, ge=0, le=1000)
    """Depth of the water table below its mouth."""
    dry: bool = False
    """No water was found down to the end of the log."""


class Rock(Table):
    """Rock, from rotary coring on the site itself. An SPT refusal is no proof of rock."""

    head_depth_m: float = Field(ge=0, le=1000)
    """Depth of the rock head below `soil.ground_level_m`."""
    cored_m: float = Field(gt=0, le=1000)
    """Length cored in continuous rock below the head."""
    ucs_mpa: float = Field(gt=0, le=500)
    """Lowest unconfined strength of the cores."""
    weathering: Literal["sound", "weathered", "very_weathered"]
    """Weathering class: sã a pouco alterada, alterada or muito alterada."""
    rqd_percent: float = Field(ge=0, le=100)
    """Lowest RQD."""
    base: Literal["proved", "cleaned", "doubtful"] = "doubtful"
    """State of a socket's base: shown clean and sound, cleaning assured, or anything else."""
    side_mpa: float | None = Field(default=None, gt=0, le=1.3)
    """The engineer's allowable shear on a socket's side. Absent: after Cabral & Antunes 2000."""
    tip_mpa: float | None = Field(default=None, gt=0, le=30)
    """The engineer's allowable stress under the tip. Absent: after Cabral & Antunes 2000."""
    confirmed: bool = False
    """The engineer has confirmed the unit resistances. Until then, or until both are entered, they are preliminary."""
    resting_accepted_by: Text | None = None
    """Who accepts piles that rest on level rock with no socket. They carry load only with `base = "proved"`."""


class Region(Table):
    """A part of the site with its own logs (região representativa). A column in no region uses every log."""

    name: Text
    """Its name in the outputs."""
    boreholes: tuple[Text, ...] = Field(min_length=1)
    """The boreholes that represent it."""
    columns: tuple[Text, ...] = ()
    """Columns in it, by name."""
    boundary: Boundary | None = None
    """Corners `[x, y]` of an outline; the columns whose centres it holds are in the region too."""
    surcharge_kpa: float | None = Field(default=None, ge=0, le=1e4)
    """One-sided load on its ground. Absent: the site's."""
    rock: Rock | None = None
    """Its rock. Absent: the site's."""


class Soil(Table):
    """The ground."""

    spt: Files = ()
    """The file of SPT logs, or a list of files. Needed unless the piles, or the footings' stress, are given."""
    ground_level_m: float | None = Field(default=None, ge=-1e4, le=1e4)
    """Model z of the ground and of the borehole mouths. Absent: the lowest column base, with a warning."""
    datum_z_m: float | None = Field(default=None, ge=-1e4, le=1e4)
    """Model z of the zero of the logs' levels (cotas): -100 if cota 100 is z = 0. Needed if they differ by over 1 m."""
    water_depth_m: float | None = Field(default=None, ge=0, le=1000)
    """Depth of the water table below `ground_level_m`, for the boreholes that do not give their own."""
    rigid_base_m: float | None = Field(default=None, gt=0, le=1000)
    """Depth of incompressible ground below `ground_level_m`. Absent: the last layer of each log is extended."""
    surcharge_kpa: float | None = Field(default=None, ge=0, le=1e4)
    """One-sided load on the ground: fill, a stockpile, a loaded floor. Absent: soft clay's thrust is not checked."""
    water_lowering_m: float = Field(default=0.0, ge=0, le=50)
    """Lasting fall of the water table. Like a surcharge, it makes soft clay drag the piles down."""
    logged_fill: Literal["settled", "settling", "surcharge"] | None = None
    """Fill in the logs: soft clay has settled under it, still settles, or it is what `surcharge_kpa` stands for."""
    boulders: Literal["none", "scattered", "large"] = "none"
    """Boulders (matacões) in the ground: none, small and scattered, or large. They rule out most pile types."""
    reach_m: float | None = Field(default=None, gt=0, le=1e5)
    """A column in no region uses only the boreholes within this distance, and always the nearest. Absent: all."""
    building_area_m2: float | None = Field(default=None, gt=0, le=1e8)
    """The building's plan projection, which sets the number of boreholes. Absent: the hull of the columns."""
    boreholes: tuple[BoreholeFacts, ...] = ()
    """Position, level and water of each borehole."""
    regions: tuple[Region, ...] = ()
    """Parts of the site with their own logs."""
    rock: Rock | None = None
    """Rock under the site."""
