"""A previous design in terms of today's columns: its foundations and ties, and whether each still stands as asked."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon, STRtree

from bim_fundacoes.layout.imposed import is_imposed_size
from bim_fundacoes.layout.kept import SAME_PLACE_M, Kept, KeptBase, OldTie
from bim_fundacoes.layout.patterns import Pattern, patterns
from bim_fundacoes.layout.plot import Plot
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, FootingPlan, Geometry
from bim_fundacoes.model.override_settings import Override
from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.model.previous import Previous
from bim_fundacoes.model.rake_settings import rake_of
from bim_fundacoes.model.site import Column

_FARTHEST_MOVE_M = 1.0  # beyond this a column has gone, and another has come (project rule)
_SAME_RAD = 1e-3


class Earlier:
    """`foundations` are all of them, even those whose columns have gone; `shifted` those that no longer fit theirs."""

    def __init__(self, plot: Plot, previous: Previous, built: Collection[str]) -> None:
        self._old = {column.name: column for column in previous.columns}
        self._now, geometry = _matched(previous, plot), previous.geometry
        self.geometry = self._renamed(geometry)
        self._carried = {each.name: each.columns for each in geometry.carriers}
        self._carried |= {head.cap: head.columns for beam in geometry.beams for head in beam.heads}
        piles = geometry.piles_by_cap()
        plans: list[CapPlan | FootingPlan] = [*self.geometry.caps, *self.geometry.footings]
        self._bases = {x.name: self._base(x, KeptBase(x, (), piles.get(x.name, ())), built) for x in plans}
        self._headed = {head.cap for beam in geometry.beams for head in beam.heads}
        self.foundations = [Kept((base,)) for name, base in self._bases.items() if name not in self._headed]
        self.foundations += [self._strapped(beam) for beam in self.geometry.beams if beam.heads]
        self.shifted = {each for each in self.foundations if not self._in_place(each)}
        self.ties = tuple(self._ties())
        numbers = (re.search(r"\d+", beam.name) for beam in geometry.beams if not beam.heads)
        self.last_tie = max((int(each[0]) for each in numbers if each), default=0)

    def _renamed(self, geometry: Geometry) -> Geometry:
        """Columns that have gone are left out."""

        def now(names: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(self._now[name].name for name in names if name in self._now)

        return Geometry(
            geometry.piles,
            tuple(replace(x, columns=now(x.columns)) for x in geometry.caps),
            tuple(replace(x, heads=tuple(replace(y, columns=now(y.columns)) for y in x.heads)) for x in geometry.beams),
            tuple(replace(x, columns=now(x.columns)) for x in geometry.footings),
            tuple(replace(x, column=name) for x in geometry.collars for name in now((x.column,))),
        )

    def _base(self, plan: CapPlan | FootingPlan, bare: KeptBase, built: Collection[str]) -> KeptBase:
        columns = tuple(self._now[name] for name in self._carried[plan.name] if name in self._now)
        names = {column.name for column in columns}
        collars = tuple(each for each in self.geometry.collars if each.column in names)
        return replace(bare, columns=columns, collars=collars, built=any(x.name in built for x in bare.piles))

    def _strapped(self, beam: BeamPlan) -> Kept:
        bases, far = tuple(self._bases[head.cap] for head in beam.heads), beam.supports[1]
        if len(bases) == 2:
            return Kept(bases, beam)
        partner = self._now.get(self._partner(beam))
        return Kept(bases, beam, partner, far if far in self._headed else "")

    def _partner(self, beam: BeamPlan) -> str:
        """The name that it had."""
        names = self._carried[beam.supports[1]]
        return min(names, key=lambda name: math.dist(_place(self._old[name])[:2], beam.end_m))

    def _in_place(self, kept: Kept) -> bool:
        """Its columns and its partner have not moved, and those on collars or stubs have the same section."""
        names = [name for base in kept.bases for name in self._carried[base.plan.name]]
        cast_on = names if any(base.collars for base in kept.bases) else []
        if kept.strap and len(kept.bases) == 1 and not kept.onto:
            names = [*names, self._partner(kept.strap)]
        if not all(
            x in self._now and math.dist(_place(self._old[x]), _place(self._now[x])) <= SAME_PLACE_M for x in names
        ):
            return False
        sections = ((Polygon(self._old[x].outline_m), Polygon(self._now[x].outline_m)) for x in cast_on)
        return all(old.hausdorff_distance(new) <= SAME_PLACE_M for old, new in sections)

    def _ties(self) -> Iterator[OldTie]:
        for beam in (each for each in self.geometry.beams if not each.heads):
            first, second = (frozenset(x.name for x in self._bases[name].columns) for name in beam.supports)
            if first and second:
                yield OldTie(beam, (first, second))


def _place(column: Column) -> tuple[float, float, float]:
    return column.x_m, column.y_m, column.base_m


def _matched(previous: Previous, plot: Plot) -> dict[str, Column]:
    """Today's column for each earlier name: that in the same place; else one near by of the same GlobalId or name."""
    columns, found = plot.site.columns, dict[str, Column]()
    tree, taken = STRtree([shapely.Point(column.x_m, column.y_m) for column in columns]), set[str]()
    for reach_m in (SAME_PLACE_M, _FARTHEST_MOVE_M):
        for old in (each for each in previous.columns if each.name not in found):
            near = [columns[k] for k in sorted(tree.query(shapely.Point(old.x_m, old.y_m), "dwithin", reach_m))]
            near.sort(key=lambda each: (each.guid != old.guid, each.name != old.name))
            for new in (each for each in near if each.name not in taken):
                if reach_m == SAME_PLACE_M or new.guid == old.guid or new.name == old.name:
                    found[old.name] = new
                    taken.add(new.name)
                    break
    return found


def unmet_keys(plot: Plot, kept: Kept) -> Iterator[str]:
    """The keys of today's `[[overrides]]` and `[[raked]]` that a foundation does not meet."""
    for base in (each for each in kept.bases if each.columns):
        names, rule = [column.name for column in base.columns], plot.imposed(base.columns)
        if any(other not in base.columns for name in names for other in plot.joined.get(name, ())):
            yield "join"
        if rule.height_m and abs(rule.height_m - base.plan.height_m) > SAME_PLACE_M:
            yield "height_m"
        far = (
            [kept.partner] if kept.partner else [x for other in kept.bases if other is not base for x in other.columns]
        )
        if rule.partner and rule.partner not in (column.name for column in far):
            yield from ["partner"] * bool(kept.strap or _is_hemmed(plot, base))
        if base.piles:
            yield from _unmet_by_piles(rule, base)
            rake, steepest_rad = rake_of(plot.settings.raked, names), max(pile.rake_rad for pile in base.piles)
            yield from ["rake_deg"] * bool(rake and abs(math.radians(rake.rake_deg) - steepest_rad) > _SAME_RAD)


def _is_hemmed(plot: Plot, base: KeptBase) -> bool:
    """Whether the divisa or a keep-out is near enough for a strap to be an option: within the base's own length."""
    shape = Polygon(base.plan.outline_m)
    return bool(plot.divisa_rad((base.plan.x_m, base.plan.y_m), shape.length / 4))


def _unmet_by_piles(rule: Override, base: KeptBase) -> Iterator[str]:
    pile, piles_m = base.piles[0], np.array([(each.x_m, each.y_m) for each in base.piles])
    local_m = base.plan.frame.inward(piles_m)
    turned_m = turned(local_m, math.radians(rule.angle_deg or 0.0)) + piles_m.mean(axis=0)
    unmet = {
        "type, diameter_m": not is_imposed_size(rule, pile.type, pile.diameter_m),
        "length_m": rule.length_m and abs(rule.length_m - pile.depth_m) > SAME_PLACE_M,
        "count": rule.count not in (None, len(piles_m)),
        "layouts": rule.layouts and not any(x.name in rule.layouts and _is_drawn_out(x, local_m) for x in patterns()),
        "angle_deg": rule.angle_deg is not None and not (_same_points(turned_m, piles_m) and _is_square_to(rule, base)),
        "piles_m": rule.piles_m and not _same_points(np.array(rule.piles_m), piles_m),
    }
    return (key for key, bad in unmet.items() if bad)


def _is_square_to(rule: Override, base: KeptBase) -> bool:
    """One pile shows no direction, but its cap does."""
    turn_rad = math.radians(rule.angle_deg or 0.0) - base.plan.angle_rad
    return len(base.piles) > 1 or abs(math.remainder(turn_rad, math.pi / 2)) <= _SAME_RAD


def _is_drawn_out(pattern: Pattern, local_m: Array) -> bool:
    """Whether these piles are that pattern at some spacing along x and some along y."""
    if pattern.count != len(local_m):
        return False
    ours, theirs = (np.ptp(each, axis=0).clip(0.01) for each in (local_m, pattern.points))
    scale = np.where((ours > 0.01) & (theirs > 0.01), ours / theirs, 1.0)
    return _same_points(pattern.points * scale, local_m)


def _same_points(first_m: Array, second_m: Array) -> bool:
    gaps_m = np.linalg.norm(first_m[:, None] - second_m, axis=2)
    return len(first_m) == len(second_m) and bool(
        max(gaps_m.min(axis=0).max(), gaps_m.min(axis=1).max()) <= SAME_PLACE_M
    )
