"""The engineer's choices for pile caps."""

from typing import Annotated, Literal, get_args

from pydantic import Field

from bim_fundacoes.model.table import Table

PatternName = Literal[
    "1",
    "2",
    "3",
    "3line",
    "4",
    "4line",
    "4+1",
    "4+1rect",
    "5trap",
    "5pent",
    "5+1",
    "6rect",
    "6hex",
    "6+1",
    "grid",
    "staggered",
]
ANY_PATTERN: frozenset[PatternName] = frozenset(get_args(PatternName))
PatternNames = Annotated[tuple[PatternName, ...], Field(min_length=1)]
Arrangement = Literal["sides", "sides+radial", "sides+mesh"]
ColumnSide = Literal["real", "smaller", "equivalent_square"]
PileLimit = Literal["table", "as_column", "0.85fcd"]
DepthRule = Literal["least", "middle", "spacing"]


class Caps(Table):
    """Pile caps (blocos)."""

    embedment_m: float = Field(default=0.05, ge=0.05, le=0.15)
    """How far a pile head enters its cap."""
    pile_edge_m: float = Field(default=0.15, ge=0.1, le=0.5)
    """Least distance from a pile's face to the cap's face."""
    blinding_m: float = Field(default=0.05, ge=0.05, le=0.2)
    """Thickness of the blinding (lastro) under caps and beams."""
    sustained_load_factor: float = Field(default=0.9, ge=0.85, le=1.0)
    """Rüsch factor kR on Blévot's strut limits: 0.85 in Cordeiro, 0.95 in Machado, 1 in Carvalho & Bezerra."""
    strut_angle_deg: float = Field(default=45.0, ge=40, le=55)
    """Strut angle aimed at in caps outside Blévot's layouts."""
    max_height_m: float = Field(default=4.0, ge=0.6, le=8)
    """Deepest cap that the design may propose."""
    soil_cover_m: float | None = Field(default=None, ge=0, le=20)
    """Backfill on the caps. Absent: from each cap's top up to the ground level; give 0 under a basement."""
    layouts: PatternNames | None = None
    """The pile layouts that caps may have; `grid` and `staggered` are those of eight piles or more. Absent: all."""
    ties: Arrangement = "sides"
    """Arrangement of the ties in Blévot's layouts. One that has no such arrangement takes `sides`."""
    side_share: float | None = Field(default=None, ge=0.4, le=0.86)
    """α, the share of the thrust that the sides take, within each layout's range. Absent: the top of that range."""
    column_side: ColumnSide = "real"
    """The column's side in Blévot's arms. `real` is each real side in a grid, and the smaller one in a polygon."""
    pile_strut_limit: PileLimit = "table"
    """Blévot's limit over a pile: Kp·kR·fcd; the column's Kc·kR·fcd; or 0.85·fcd (Carvalho & Bezerra)."""
    two_pile_factor: float = Field(default=1.15, ge=1.0, le=1.3)
    """Multiplies the tie of two piles, or of any one row."""
    steel_stress_mpa: float | None = Field(default=None, ge=250, le=435)
    """Design stress of the ties, meshes and suspension steel of caps on two or more piles. Absent: fyd."""
    depth_rule: DepthRule = "least"
    """Least d of Blévot's caps: struts at 45°; midway between the depths for 45° and 55°; or also l/√2 (Cordeiro)."""
    beam_model_above_piles: int = Field(default=12, ge=7, le=100)
    """Caps on more piles than this are also checked as beams (CEB-70), and need not reach `strut_angle_deg`."""
