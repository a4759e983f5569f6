"""What the search knows of a site on piles: where they may stand, and which forms there are."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.elements.caps.loaded import pile_head
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.layout.burden import Actions
from bim_fundacoes.layout.holding import LEAST_RESTRAINT, holds_of, needs_ties, restraint
from bim_fundacoes.layout.imposed import allowed_layouts, direction_rad, imposed_patterns, imposed_sizes, placed
from bim_fundacoes.layout.kept import Keeping
from bim_fundacoes.layout.offers import Offer, offer_of
from bim_fundacoes.layout.outlines import cap_corners, cap_faces, placed_faces
from bim_fundacoes.layout.patterns import MOST_PILES, RINGS, Pattern, patterns_from
from bim_fundacoes.layout.plot import Plot, centre_of_load_m
from bim_fundacoes.layout.proposal import Columns, Form
from bim_fundacoes.methods.concrete.blevot import layout_of
from bim_fundacoes.methods.loads.rigid_cap import pile_group
from bim_fundacoes.model.cap_settings import ANY_PATTERN
from bim_fundacoes.model.override_settings import NOTHING_IMPOSED
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import XY, Array, Frame, turned

USUAL_DEPTH_M = 1.0  # from a cap's top to the cut-off, until its height is known
_PULL_SHARE = 0.7  # of a column's pull, that its piles take at the least; the rest may be the weight of their cap
_ON_THE_LINE_M = 0.0002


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


def usual_cutoff_m(columns: Columns) -> float:
    """Under a cap for these columns, until its height is known."""
    return min(column.base_m for column in columns) - USUAL_DEPTH_M
