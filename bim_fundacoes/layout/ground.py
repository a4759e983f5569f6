"""What the search knows of a site: where piles may stand, which forms there are, and why it has turned options down."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.elements.caps.loaded import pile_head
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.seat import is_round, long_axis_rad
from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.layout.burden import Actions
from bim_fundacoes.layout.holding import LEAST_RESTRAINT, holds_of, needs_ties, restraint
from bim_fundacoes.layout.imposed import allowed_layouts, direction_rad, imposed_patterns, imposed_sizes, placed
from bim_fundacoes.layout.keep_outs import Avoidance
from bim_fundacoes.layout.kept import Keeping
from bim_fundacoes.layout.offers import Offer, offer_of
from bim_fundacoes.layout.outlines import cap_corners, cap_faces, placed_faces
from bim_fundacoes.layout.patterns import MOST_PILES, RINGS, Pattern, patterns_from
from bim_fundacoes.layout.proposal import Columns, Form
from bim_fundacoes.methods.concrete.blevot import layout_of
from bim_fundacoes.methods.loads.rigid_cap import pile_group
from bim_fundacoes.model.cap_settings import ANY_PATTERN
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.lot import KeepOut
from bim_fundacoes.model.override_settings import NOTHING_IMPOSED, Override, imposed_on
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import XY, Array, Frame, axis_frame, turned
from bim_fundacoes.model.site import Column, Site

USUAL_DEPTH_M = 1.0  # from a cap's top to the cut-off, until its height is known
_PULL_SHARE = 0.7  # of a column's pull, that its piles take at the least; the rest may be the weight of their cap
_ON_THE_LINE_M = 0.0002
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


class Ground(Plot):
    """A plot with its piles."""

    def __init__(self, piling: Piling, keeping: Keeping | None = None) -> None:
        super().__init__(piling.site, keeping)
        self.piling = piling
        self._rooms: dict[PileSize, shapely.Geometry | None] = {}
        self._neighbours: dict[Columns, Array] = {}
        self._forms: dict[tuple[Pattern, PileSize, XY, bool], Form] = {}
        self._offers: dict[tuple[PileSize, float, Zone, float | None], Offer | None] = {}

    def _room(self, size: PileSize) -> shapely.Geometry | None:
        if self.lot is None:
            return None
        cap_m, sides = size.diameter_m / 2 + self.settings.caps.pile_edge_m, self.site.sides
        away_m = [max(side.divisa_m(self.piling.divisa_m(size)), cap_m) for side in sides]
        room: BaseGeometry = self.lot.buffer(_ON_THE_LINE_M - min(away_m), quad_segs=64)
        for side, own_m in zip(sides, away_m, strict=True):
            if own_m > min(away_m):
                room -= side.line.buffer(own_m - _ON_THE_LINE_M, quad_segs=64)
        shapely.prepare(room)
        return room

    def may_stand(self, size: PileSize, piles_m: Array) -> Array:
        """Whether all the piles of each set, along the last axis but one, keep their distance from the divisa."""
        if size not in self._rooms:
            self._rooms[size] = self._room(size)
        if (room := self._rooms[size]) is None:
            return np.ones(piles_m.shape[:-2])
        return np.asarray(shapely.contains_xy(room, piles_m[..., 0], piles_m[..., 1]).all(axis=-1))

    def offer(self, size: PileSize, columns: Columns, depth_m: float = USUAL_DEPTH_M) -> Offer | None:
        """This size under a cap for these columns; None when their ground allows no such pile."""
        cutoff_m, zone = min(column.base_m for column in columns) - depth_m, self.piling.zone(columns)
        key = (size, cutoff_m, zone, self.imposed(columns).length_m)
        if key not in self._offers:
            self._offers[key] = offer_of(self.piling, size, zone, cutoff_m, key[3])
        return self._offers[key]

    def offers(self, columns: Columns) -> list[Offer]:
        rule = self.imposed(columns)
        sizes = self.piling.sizes if rule is NOTHING_IMPOSED else imposed_sizes(self.piling, rule)
        return [offer for size in sizes if (offer := self.offer(size, columns))]

    def braced(self, columns: Columns, *, wide: bool) -> bool:
        """Whether beams are to hold their cap against soil thrust: if no size stands it unheld, or in a wide search."""
        by_beams = self.settings.beams.tie_caps and not self.settings.lateral.caps_held
        if not (by_beams and self.piling.zone(columns).surcharge_kpa):
            return False
        offers = self.offers(columns)
        wanted = any(each.pushed for each in offers) and (wide or all(each.needs_bracing for each in offers))
        return wanted and self.may_tie(columns, np.eye(2), 0.0)

    def may_tie(self, columns: Columns, to_tie: Array, angle_rad: float) -> bool:
        """Whether other columns stand where beams to them would hold these directions, of a cap turned so."""
        if not len(to_tie):
            return True
        if columns not in self._neighbours:
            span_m, centre = self.settings.beams.max_span_m, centre_of_load_m(columns)
            others = [(x.x_m, x.y_m) for x in self.near(columns, span_m) if self.level((*columns, x))]
            steps = np.reshape(others, (-1, 2)) - centre
            lengths_m = np.hypot(*steps.T).round(4)
            self._neighbours[columns] = (steps / lengths_m[:, None].clip(1e-3))[lengths_m <= span_m]
        return bool(restraint(turned(to_tie, angle_rad), self._neighbours[columns]).min().round(4) >= LEAST_RESTRAINT)

    def groups(
        self, columns: Columns, service: Actions, *, weight: float, fewest: int, extra: int, rings: bool = False
    ) -> list[tuple[float, PileSize, Pattern]]:
        """The allowed patterns with enough piles and about `extra` more, by the least that they cost.

        The loads are multiplied by `weight` for the concrete under them. Pentagons and hollow hexagons suit one centred
        column, so without `rings` they are tried only where the settings name them.
        """
        found, offers, rule = [], self.offers(columns), self.imposed(columns)
        names = allowed_layouts(self.settings.caps, rule)
        if not rings and names == ANY_PATTERN:
            names -= RINGS
        fixed = self._fixed_patterns(columns)
        for offer in (each for each in offers if each.allowable_kn > 0):
            if offer.refusal:
                self.block(columns, "member", offer.refusal)
                continue
            n_kn = service.wrenches[:, 0]
            pressed = math.ceil((weight * n_kn / np.where(service.wind, offer.wind_kn, offer.allowable_kn)).max())
            pulled = math.floor(-_PULL_SHARE * n_kn.min() / offer.uplift_kn) if offer.uplift_kn else 0
            least = self._for_shear(offer, columns, service.shear_kn, max(pressed, pulled, 1 if fixed else fewest))
            enough = [x for x in fixed if x.count >= least] if fixed else patterns_from(least, extra, names)
            found += [(x.count * offer.bare_cost, offer.size, x) for x in enough]
        if offers and not found and self.insists(columns):
            best = max(offers, key=lambda each: each.allowable_kn)
            found = [(x.count * best.bare_cost, best.size, x) for x in fixed or self._nearest_patterns(columns, best)]
        if not found:
            self.block(columns, "load" if offers else "soil")
        return sorted(found, key=lambda each: each[0])

    def placed(self, columns: Columns) -> tuple[Frame, Pattern] | None:
        """The piles that an override places one by one."""
        piles_m = self.imposed(columns).piles_m
        return placed(piles_m, direction_rad(np.array(piles_m), self.axis_rad(columns))) if piles_m else None

    def _fixed_patterns(self, columns: Columns) -> list[Pattern]:
        """Those of an imposed number of piles."""
        if own := self.placed(columns):
            return [own[1]]
        return imposed_patterns(self.settings.caps, rule) if (rule := self.imposed(columns)).count else []

    def _nearest_patterns(self, columns: Columns, offer: Offer) -> list[Pattern]:
        """The allowed one that the vertical load asks for, or else the largest. The catalogue stands in for no soil."""
        pile_kn = offer.allowable_kn or self.piling.catalogue_kn(offer.size)
        allowed = imposed_patterns(self.settings.caps, self.imposed(columns))
        return [x for x in allowed if x.count * pile_kn >= sum(each.heaviest_kn for each in columns)][:1] or allowed[
            -1:
        ]

    def _for_shear(self, offer: Offer, columns: Columns, shear_kn: float, count: int) -> int:
        """The fewest piles from `count` up that might share a horizontal force: pressed, and on fixed heads."""
        while shear_kn and count <= MOST_PILES:
            if not (failed := offer.half_loaded(tied=True, shear_kn=shear_kn / count)):
                break
            self.block(columns, "member", failed)
            count += 1 + count // 10
        return count

    def form(self, pattern: Pattern, size: PileSize, stretch: XY = (1.0, 1.0), *, braced: bool = False) -> Form:
        key = (pattern, size, stretch, braced)
        if key not in self._forms:
            piles_m = pattern.points * stretch * (1.0 if pattern.in_metres else self.piling.spacing_m(size))
            clear_m, square = self.settings.caps.pile_edge_m, pile_head(size).square
            faces = placed_faces if pattern.in_metres else cap_faces
            normals, reach_m = faces(piles_m, pile_m=size.diameter_m, clear_m=clear_m, square=square)
            group = pile_group(piles_m)
            to_tie = np.eye(2) if braced else group.free[: 2 * needs_ties(size, self.settings.beams)]
            self._forms[key] = Form(
                size=size,
                spacing_m=self.piling.spacing_m(size),
                piles_m=piles_m,
                group=group,
                normals=normals,
                reach_m=reach_m,
                corners_m=cap_corners(normals, reach_m),
                turn_rad=pattern.turn_rad if stretch[0] == stretch[1] else max(pattern.turn_rad, math.pi),
                layout=layout_of(piles_m),
                to_tie=to_tie,
                holds=holds_of(piles_m, len(group.free), (len(to_tie) == 2, len(to_tie) > 0)),
            )
        return self._forms[key]


def _edges(site: Site) -> tuple[Array, Array]:
    """The two ends of each straight piece of the divisa and of the keep-outs, and the clearance from it."""
    lines = [(side.points_m, 0.0) for side in site.sides]
    lines += [(each.points_m + each.points_m[:1] * each.closed, each.clearance_m) for each in site.keep_outs]
    pieces = [(ends, clear_m) for points, clear_m in lines for ends in pairwise(points) if ends[0] != ends[1]]
    return np.array([ends for ends, _ in pieces]), np.array([clear_m for _, clear_m in pieces])


def usual_cutoff_m(columns: Columns) -> float:
    """Under a cap for these columns, until its height is known."""
    return min(column.base_m for column in columns) - USUAL_DEPTH_M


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
