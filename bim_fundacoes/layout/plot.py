"""What any search knows of a site: its columns, its lot and what is imposed, and why it has turned options down."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon, STRtree

from bim_fundacoes.elements.seat import is_round, long_axis_rad
from bim_fundacoes.layout.keep_outs import Avoidance
from bim_fundacoes.layout.kept import Keeping
from bim_fundacoes.layout.proposal import Columns
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.lot import KeepOut
from bim_fundacoes.model.override_settings import NOTHING_IMPOSED, Override, imposed_on
from bim_fundacoes.model.plane import XY, Array, axis_frame
from bim_fundacoes.model.site import Column, Site

_ASKEW_RAD = 0.1234  # keeps the reference direction off the axes of any regular grid


class Plot:
    """The columns and the lot, whatever they stand on.

    Directions are taken from the site itself, so that moving or turning it changes no choice.
    Overrides name the columns in `overridden`. For those in `insisted`, an option need not seem to pass.
    Options are made for the `opened` columns alone. The overridden and the kept come `first`: others give way.
    """

    def __init__(self, site: Site, keeping: Keeping | None = None) -> None:
        self.site, self.settings = site, site.settings
        columns = self.site.columns
        self.lot = None if self.site.lot_m is None else Polygon(self.site.lot_m)
        shapely.prepare(self.lot)
        self.avoidance = Avoidance(site.keep_outs) if site.keep_outs else None
        self.kept_out: dict[str, KeepOut] = {}
        self._edges, self._clearances_m = _edges(site)
        self.sections = {column.name: Polygon(column.outline_m) for column in columns}
        self.order = {column.name: k for k, column in enumerate(columns)}
        self.blocked: dict[str, Counter[str]] = defaultdict(Counter)
        self.refusals: dict[str, Check] = {}
        self.keeping = keeping or Keeping(opened=frozenset(self.order))
        self.opened = tuple(column for column in columns if column.name in self.keeping.opened)
        self.overridden = {name for table in self.settings.overrides for name in table.columns}
        self.first = self.overridden | (self.order.keys() - self.keeping.opened)
        self.insisted: set[str] = set()
        self.joined: dict[str, list[Column]] = defaultdict(list)
        for table in (each for each in self.settings.overrides if each.join):
            for name in table.columns:
                self.joined[name] += [columns[self.order[other]] for other in table.columns]
        self._round = {column.name for column in columns if is_round(column.outline_m)}
        self._borrowed_rad: dict[str, float | None] = {}
        self._tree = STRtree(list(self.sections.values()))
        dx, dy = (columns[-1].x_m - columns[0].x_m, columns[-1].y_m - columns[0].y_m) if columns else (1.0, 0.0)
        lone = len(columns) == 1
        self._reference_rad = (long_axis_rad(columns[0].outline_m) if lone else math.atan2(dy, dx)) + _ASKEW_RAD

    def imposed(self, columns: Columns) -> Override:
        """On one foundation for these columns, whose overrides must agree."""
        if not self.overridden or self.overridden.isdisjoint(column.name for column in columns):
            return NOTHING_IMPOSED
        return imposed_on(self.settings.overrides, [column.name for column in columns]) or NOTHING_IMPOSED

    def insists(self, columns: Columns) -> bool:
        return bool(self.insisted) and any(column.name in self.insisted for column in columns)

    def block(self, columns: Columns, reason: str, check: Check | None = None) -> None:
        """Notes that an option for these columns was turned down, and the check that its piles would fail."""
        for column in columns:
            self.blocked[column.name][reason] += 1
            if check:
                self.refusals[column.name] = check

    def avoids(self, columns: Columns, shape: shapely.Geometry) -> bool:
        """Whether some concrete for these columns is clear of the keep-outs. Notes the one that it is not clear of."""
        if met := self.avoidance and self.avoidance.met_by(shape):
            for column in columns:
                self.kept_out.setdefault(column.name, met)
        return not met

    def near(self, columns: Columns, distance_m: float) -> Iterator[Column]:
        """The other columns whose sections are within a distance of these, in the site's order."""
        found = self._tree.query([self.sections[column.name] for column in columns], "dwithin", distance_m + 1e-4)[1]
        return (self.site.columns[k] for k in np.unique(found).tolist() if self.site.columns[k] not in columns)

    def touching(self, shape: shapely.Geometry, distance_m: float) -> list[Column]:
        """The columns whose sections are nearer to a shape than a distance, or meet it."""
        found = self._tree.query(shape, "dwithin", max(distance_m - 1e-4, 0.0))
        return [self.site.columns[k] for k in found.tolist()]

    def level(self, columns: Columns) -> bool:
        """Whether one element may join their bases."""
        return bool(np.ptp([column.base_m for column in columns]) <= self.settings.beams.max_level_step_m + 1e-6)

    def canonical_rad(self, angle_rad: float, period_rad: float = math.pi) -> float:
        """Of the directions a period apart, the first after the site's reference direction."""
        return self._reference_rad + (angle_rad - self._reference_rad) % period_rad

    def axis_rad(self, columns: Columns) -> float:
        """The long direction of a column, or the line of the two farthest apart."""
        if len(columns) > 1:
            steps = [(a.x_m - b.x_m, a.y_m - b.y_m) for k, a in enumerate(columns) for b in columns[:k]]
            dx, dy = max(steps, key=lambda step: round(math.hypot(*step), 4))
            return self.canonical_rad(math.atan2(dy, dx))
        if (name := columns[0].name) in self._round:
            if name not in self._borrowed_rad:
                self._borrowed_rad[name] = self._surroundings_rad(columns[0])
            if (borrowed_rad := self._borrowed_rad[name]) is not None:
                return borrowed_rad
        outline = np.array(columns[0].outline_m)
        sides = np.roll(outline, -1, axis=0) - outline
        lengths = np.hypot(*sides.T)
        longest = sides[lengths > lengths.max() - 2e-3].tolist()
        return min(self.canonical_rad(math.atan2(dy, dx)) for dx, dy in longest)

    def _surroundings_rad(self, column: Column) -> float | None:
        """For a round column: the direction of the nearest that is not round, of the lot, or of a neighbour."""
        at_m, others = (column.x_m, column.y_m), [each for each in self.site.columns if each.name != column.name]
        others.sort(key=lambda each: (each.name in self._round, round(math.dist(at_m, (each.x_m, each.y_m)), 3)))
        if others and others[0].name not in self._round:
            return self.axis_rad((others[0],))
        return next(iter(self.divisa_rad(at_m, math.inf)), self.axis_rad((column, others[0])) if others else None)

    def divisa_rad(self, at_m: XY, within_m: float) -> list[float]:
        """The directions of the two nearest sides of the lot, or of keep-outs, within a distance."""
        if not len(sides := self._edges):
            return []
        gaps = (
            (shapely.distance(shapely.linestrings(sides), shapely.Point(at_m)) - self._clearances_m).round(3).tolist()
        )
        angles = [self.canonical_rad(math.atan2(dy, dx)) for dx, dy in (sides[:, 1] - sides[:, 0]).tolist()]
        nearest = [angle for gap, angle in sorted(zip(gaps, angles, strict=True)) if gap <= within_m]
        return distinct(nearest, math.pi)[:2]

    def in_sight(self, columns: Columns, partner: Column) -> bool:
        """Whether no third column stands on the line to the partner, other than one beside it."""
        start = centre_of_load_m(columns)
        frame, length_m = axis_frame(start, (partner.x_m, partner.y_m)), math.dist(start, (partner.x_m, partner.y_m))
        others = [(other.x_m, other.y_m) for other in self.near(columns, length_m) if other is not partner]
        return not any(
            0 < x < length_m - 2.5 and abs(y) < 0.4 for x, y in frame.inward(others or [start]).round(4).tolist()
        )

    def partners(self, columns: Columns) -> list[Column]:
        """The columns that a strap from these could reach, the nearest first; or the one that is imposed."""
        if imposed := self.imposed(columns).partner:
            return [self.site.columns[self.order[imposed]]]
        start, span_m = centre_of_load_m(columns), self.settings.beams.max_span_m
        others = [
            (round(distance_m, 3), self.order[other.name], other)
            for other in self.near(columns, span_m)
            if (distance_m := math.dist(start, (other.x_m, other.y_m))) <= span_m and self.level((*columns, other))
        ]
        seen = [other for _, _, other in sorted(others) if self.in_sight(columns, other)]
        return [x for x in seen if not self.avoidance or self.avoids(columns, LineString([start, (x.x_m, x.y_m)]))]


def _edges(site: Site) -> tuple[Array, Array]:
    """The two ends of each straight piece of the divisa and of the keep-outs, and the clearance from it."""
    lines = [(side.points_m, 0.0) for side in site.sides]
    lines += [(each.points_m + each.points_m[:1] * each.closed, each.clearance_m) for each in site.keep_outs]
    pieces = [(ends, clear_m) for points, clear_m in lines for ends in pairwise(points) if ends[0] != ends[1]]
    return np.array([ends for ends, _ in pieces]), np.array([clear_m for _, clear_m in pieces])


def centre_of_load_m(columns: Columns) -> XY:
    """Of the permanent loads where they are known, else of the largest."""
    known = all(column.permanent_kn is not None for column in columns)
    loads = np.array([(each.permanent_kn or 0.0) if known else each.heaviest_kn for each in columns]).clip(1e-3)
    offsets = np.array([(each.x_m - columns[0].x_m, each.y_m - columns[0].y_m) for each in columns])
    dx, dy = (loads @ offsets / loads.sum()).tolist()
    return columns[0].x_m + dx, columns[0].y_m + dy


def distinct(angles_rad: list[float], period_rad: float) -> list[float]:
    """Without those within about a degree of an earlier one, periods apart."""
    kept: list[float] = []
    for angle in angles_rad:
        if all(abs(math.remainder(angle - other, period_rad)) > 0.02 for other in kept):
            kept.append(angle)
    return kept
