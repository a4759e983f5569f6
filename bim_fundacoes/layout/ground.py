"""What the search knows of a site: where piles may stand, which forms there are, and why it has turned options down."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np
import shapely
from shapely import Polygon, STRtree

from bim_fundacoes.elements.pile import cage_mass_kg, least_cap_height_m
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.seat import long_axis_rad
from bim_fundacoes.layout.outlines import cap_corners, cap_faces
from bim_fundacoes.layout.patterns import Pattern, patterns
from bim_fundacoes.layout.proposal import Columns, Form
from bim_fundacoes.methods.concrete.blevot import layout_of
from bim_fundacoes.methods.cost import pile_cost, steel_cost
from bim_fundacoes.methods.loads.rigid_cap import pile_group
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import XY, Array
from bim_fundacoes.model.site import Column

USUAL_DEPTH_M = 1.0  # from a cap's top to the cut-off, until its height is known
_ON_THE_LINE_M = 0.0002
_ASKEW_RAD = 0.1234  # keeps the reference direction off the axes of any regular grid


class Ground:
    """Directions are taken from the site itself, so that moving or turning it changes no choice."""

    def __init__(self, piling: Piling) -> None:
        self.piling, self.site, self.settings = piling, piling.site, piling.site.settings
        columns = self.site.columns
        self.lot = None if self.site.lot_m is None else Polygon(self.site.lot_m)
        shapely.prepare(self.lot)
        self.sections = {column.name: Polygon(column.outline_m) for column in columns}
        self.order = {column.name: k for k, column in enumerate(columns)}
        self.blocked: dict[str, Counter[str]] = defaultdict(Counter)
        self._tree = STRtree(list(self.sections.values()))
        dx, dy = (columns[-1].x_m - columns[0].x_m, columns[-1].y_m - columns[0].y_m) if columns else (1.0, 0.0)
        lone = len(columns) == 1
        self._reference_rad = (long_axis_rad(columns[0].outline_m) if lone else math.atan2(dy, dx)) + _ASKEW_RAD
        self._rooms = {size: self._room(size) for size in piling.sizes}
        self._forms: dict[tuple[Pattern, PileSize, float, float], Form] = {}
        self._offers: dict[tuple[PileSize, float], tuple[float, float, float] | None] = {}

    def _room(self, size: PileSize) -> shapely.Geometry | None:
        if self.lot is None:
            return None
        away_m = max(self.piling.divisa_m(size), size.diameter_m / 2 + self.settings.caps.pile_edge_m)
        room = self.lot.buffer(_ON_THE_LINE_M - away_m, quad_segs=64)
        shapely.prepare(room)
        return room

    def may_stand(self, size: PileSize, piles_m: Array) -> Array:
        """Whether all the piles of each set, along the last axis but one, keep their distance from the divisa."""
        room = self._rooms[size]
        if room is None:
            return np.ones(piles_m.shape[:-2])
        return np.asarray(shapely.contains_xy(room, piles_m[..., 0], piles_m[..., 1]).all(axis=-1))

    def offer(self, size: PileSize, top_m: float) -> tuple[float, float, float] | None:
        """One pile's allowable load and cost under a cap at this level, and the least height of that cap."""
        key = (size, top_m)
        if key not in self._offers:
            bearing, prices = self.piling.propose(size, top_m - USUAL_DEPTH_M), self.settings.prices
            self._offers[key] = None
            if bearing and bearing.allowable_kn > 0:
                cost = pile_cost(diameter_m=size.diameter_m, length_m=bearing.length_m, prices=prices)
                cost += steel_cost(cage_mass_kg(size, self.piling, bearing.length_m), prices)
                self._offers[key] = bearing.allowable_kn, cost, least_cap_height_m(size, self.piling)
        return self._offers[key]

    def groups(
        self, columns: Columns, load_kn: float, *, fewest: int, extra: int
    ) -> list[tuple[float, PileSize, Pattern]]:
        """The patterns with enough piles for a load and up to `extra` more (more still if large), by their cost."""
        top_m, found = min(column.base_m for column in columns), []
        for size in self.piling.sizes:
            if offer := self.offer(size, top_m):
                least = max(math.ceil(load_kn / offer[0]), fewest)
                most = least + max(extra, extra * least // 8)
                found += [(each.count * offer[1], size, each) for each in patterns() if least <= each.count <= most]
        if not found:
            self.block(columns, "load" if any(self.offer(size, top_m) for size in self.piling.sizes) else "soil")
        return sorted(found, key=lambda each: each[0])

    def form(self, pattern: Pattern, size: PileSize, stretch: XY = (1.0, 1.0)) -> Form:
        key = (pattern, size, *stretch)
        if key not in self._forms:
            piles_m = pattern.points * stretch * self.piling.spacing_m(size)
            normals, reach_m = cap_faces(piles_m, pile_m=size.diameter_m, clear_m=self.settings.caps.pile_edge_m)
            self._forms[key] = Form(
                size=size,
                spacing_m=self.piling.spacing_m(size),
                piles_m=piles_m,
                group=pile_group(piles_m),
                normals=normals,
                reach_m=reach_m,
                corners_m=cap_corners(normals, reach_m),
                turn_rad=pattern.turn_rad if stretch[0] == stretch[1] else max(pattern.turn_rad, math.pi),
                layout=layout_of(piles_m),
            )
        return self._forms[key]

    def block(self, columns: Columns, reason: str) -> None:
        """Notes that an option for these columns was turned down."""
        for column in columns:
            self.blocked[column.name][reason] += 1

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
        outline = np.array(columns[0].outline_m)
        sides = np.roll(outline, -1, axis=0) - outline
        lengths = np.hypot(*sides.T)
        longest = sides[lengths > lengths.max() - 2e-3].tolist()
        return min(self.canonical_rad(math.atan2(dy, dx)) for dx, dy in longest)

    def divisa_rad(self, at_m: XY, within_m: float) -> list[float]:
        """The directions of the two nearest sides of the lot within a distance."""
        if self.site.lot_m is None:
            return []
        corners = np.array(self.site.lot_m)
        sides = np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)
        gaps = np.asarray(shapely.distance(shapely.linestrings(sides), shapely.Point(at_m))).round(3).tolist()
        angles = [self.canonical_rad(math.atan2(dy, dx)) for dx, dy in (sides[:, 1] - sides[:, 0]).tolist()]
        nearest = [angle for gap, angle in sorted(zip(gaps, angles, strict=True)) if gap <= within_m]
        return distinct(nearest, math.pi)[:2]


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
