"""Foundations of a previous design, and the terms on which a search works round them."""

import math
from dataclasses import dataclass, replace

from bim_fundacoes.model.geometry import BeamPlan, CapPlan, CollarPlan, FootingPlan, PilePlan
from bim_fundacoes.model.site import Column

SAME_PLACE_M = 0.002


@dataclass(frozen=True, eq=False)
class KeptBase:
    """A cap with its piles, or a footing, for today's `columns`; with the collars or stubs of those.

    No new beam may rest on one that is `spared`.
    """

    plan: CapPlan | FootingPlan
    columns: tuple[Column, ...]
    piles: tuple[PilePlan, ...] = ()
    collars: tuple[CollarPlan, ...] = ()
    built: bool = False
    spared: bool = False


@dataclass(frozen=True, eq=False)
class Kept:
    """One base under its columns; or a strap, with the base under each of its heads.

    A strap with one head ends under `partner`: on the base named `onto`, if that is itself under a strap.
    """

    bases: tuple[KeptBase, ...]
    strap: BeamPlan | None = None
    partner: Column | None = None
    onto: str = ""

    @property
    def columns(self) -> tuple[Column, ...]:
        return tuple(column for base in self.bases for column in base.columns)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @property
    def built(self) -> bool:
        return any(base.built for base in self.bases)


@dataclass(frozen=True)
class OldTie:
    """With the names of the columns of the cap at each end."""

    plan: BeamPlan
    ends: tuple[frozenset[str], frozenset[str]]


@dataclass(frozen=True, kw_only=True)
class Keeping:
    """The bases of `held` are offered as they are, and those of `resized` with their piles in the same places.

    Only the columns in `opened` get other options. Beams start from the section that they had.
    """

    held: tuple[Kept, ...] = ()
    resized: tuple[Kept, ...] = ()
    opened: frozenset[str]
    ties: tuple[OldTie, ...] = ()
    last_tie: int = 0

    @property
    def taken(self) -> set[str]:
        """The names that no new element may have."""
        bases = [base for each in self.held for base in each.bases]
        names = {x.name for base in bases for x in (base.plan, *base.collars)}
        return names | {each.strap.name for each in self.held if each.strap}


def like_earlier(beam: BeamPlan, earlier: BeamPlan | None) -> BeamPlan:
    """With the GlobalId that it had; and to the last digit as it was, if it is the same concrete."""
    if earlier is None:
        return beam
    points = [
        (x.start_m, x.end_m, (x.width_m, x.height_m), (x.top_m, 0.0), *sorted(x.outline_m, key=_order))
        for x in (beam, earlier)
    ]
    if len(points[0]) == len(points[1]) and max(map(math.dist, *points)) < 1e-4:
        return replace(earlier, name=beam.name, supports=beam.supports, heads=beam.heads)
    return replace(beam, guid=earlier.guid)


def _order(point: tuple[float, float]) -> float:
    """Along a direction that no two corners of a beam share."""
    return point[0] + math.e * point[1]
