"""What stands on what, by position: piles under caps, beams between them, and columns on either."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import ifcopenshell.util.element
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.model.drawn import Unmodelled
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, CollarPlan, FootingPlan, Geometry, PilePlan
from bim_fundacoes.model.site import Column, Site
from bim_fundacoes.read.drawn.beams import Span, Support, beam_plan, head_columns, span_of
from bim_fundacoes.read.drawn.items import Items
from bim_fundacoes.read.drawn.plans import cap_plan, collar_plan, footing_plan, is_frustum, is_prism, pile_plan
from bim_fundacoes.read.drawn.recognition import TOUCH_M, Recognised, holding, is_under, joined_to
from bim_fundacoes.read.drawn.solids import Solid

_STRIP = 6.0  # length over width (project rule)


class Arrangement:
    """`geometry` has every element that a plan describes, and `unmodelled` the others and those it only bounds."""

    def __init__(
        self, found: Recognised, names: Mapping[Solid, str], columns: Sequence[Column], site: Site | None, items: Items
    ) -> None:
        self._names, self._columns, self._site, self._items = names, columns, site, items
        self._found, self._over = found, holding(found.blocks, found.piles)
        self.unmodelled: list[Unmodelled] = []
        piles = self._piles()
        self._collars = self._collars_by_column()
        blocks = [each for each in found.blocks if each not in self._collars.values()]
        self._standing = self._stand(blocks)
        self._plans = {each: plan for each in blocks if (plan := self._block(each))}
        beams = self._beams()
        carried = {name for each in beams for name in each.columns}
        carried |= {name for each in self.unmodelled for name in each.columns}
        carriers = [
            replace(plan, columns=tuple(x.name for x in self._standing[solid] if x.name not in carried))
            for solid, plan in self._plans.items()
        ]
        self.unmodelled += [Unmodelled(self._names[x], (), ()) for x in self._plans if not self._is_plain(x)]
        caps = tuple(each for each in carriers if isinstance(each, CapPlan))
        footings = tuple(each for each in carriers if isinstance(each, FootingPlan))
        bare = Geometry(piles, caps, beams, footings)
        self.geometry = replace(bare, collars=self._collar_plans(bare))

    def _piles(self) -> tuple[PilePlan, ...]:
        piling, piles = Piling(self._site) if self._site else None, []
        for solid in self._found.piles:
            name, cap = self._names[solid], self._over.get(solid)
            if solid.shaft:
                piles.append(pile_plan(name, solid, solid.shaft, self._names[cap] if cap else "", piling))
            else:
                self.unmodelled.append(Unmodelled(name, (), ()))
        return tuple(piles)

    def _collars_by_column(self) -> dict[Column, Solid]:
        """A block with no piles, under one column, that stands on another block or on a beam."""
        found, capping = self._found, set(self._over.values())
        collars = {}
        for block in (each for each in found.blocks if each not in capping):
            level = (x for x in (*found.blocks, *found.beams) if x.bottom_m < block.bottom_m <= x.top_m + TOUCH_M)
            under = [x.shadow for x in level if x.shadow.intersects(block.shadow)]
            seated = under and (shapely.union_all(under) & block.shadow).area > block.shadow.area / 2
            if seated or block.said.get("Kind") in ("collar", "stub"):
                on = [each for each in self._columns if is_under(block, each)]
                on = [each for each in on if shapely.intersects_xy(block.shadow, each.x_m, each.y_m)] or on
                if len(on) == 1:
                    collars[on[0]] = block
        return collars

    def _is_on(self, solid: Solid, column: Column) -> bool:
        collar = self._collars.get(column)
        return is_under(solid, replace(column, base_m=collar.bottom_m) if collar else column)

    def _stand(self, blocks: Sequence[Solid]) -> dict[Solid, list[Column]]:
        """Each column is over the block that has most of it, and over the beams that are as high as that block."""
        standing: dict[Solid, list[Column]] = defaultdict(list)
        solids = [*blocks, *self._found.beams]
        tree = shapely.STRtree([each.shadow for each in solids])
        for column in self._columns:
            section = Polygon(column.outline_m)
            under = [solids[k] for k in sorted(tree.query(section)) if self._is_on(solids[k], column)]
            own = [each for each in under if each not in self._found.beams]
            best = sorted(own, key=lambda each: (-round((each.shadow & section).area, 4), -each.top_m))[:1]
            for each in (*best, *(x for x in under if x not in own and all(x.top_m > y.top_m - TOUCH_M for y in best))):
                standing[each].append(column)
        return standing

    def _block(self, solid: Solid) -> CapPlan | FootingPlan | None:
        """One with no piles is still a cap if it says so, or if it does not say and the foundation is on piles."""
        name = self._names[solid]
        heads_m = [pile.shaft.head_m for pile, cap in self._over.items() if cap is solid and pile.shaft]
        kind = solid.said.get("Kind") or ifcopenshell.util.element.get_predefined_type(solid.element)
        if heads_m or kind in ("cap", "PILE_CAP"):
            return cap_plan(name, solid, heads_m, self._items)
        raft = kind == "BASESLAB" and len(self._standing[solid]) > 2
        if raft or kind in ("STRIP_FOOTING", "collar", "stub") or solid.sides_m[1] > _STRIP * solid.sides_m[0]:
            self.unmodelled.append(Unmodelled(name, tuple(each.name for each in self._standing[solid]), ()))
            return None
        if self._found.piles and kind not in ("footing", "PAD_FOOTING"):
            return cap_plan(name, solid, heads_m, self._items)
        return footing_plan(name, solid, self._items.angle_rad(solid.element))

    def _is_plain(self, solid: Solid) -> bool:
        return is_prism(solid) if isinstance(self._plans[solid], CapPlan) else is_frustum(solid)

    def _beams(self) -> tuple[BeamPlan, ...]:
        """Those with a column on their own solid choose their heads first: a cap is under one head at most."""
        spans = {each: self._span(each) for each in self._found.beams}
        heads: dict[Solid, list[tuple[Column, ...]]] = {each: [(), ()] for each in spans}
        carried = {x for each in self._plans for x in self._standing[each]}
        headed: set[str] = set()
        for surely in (True, False):
            for solid, span in spans.items():
                for end, each in enumerate((span, span.reversed()) if span else ()):
                    own = [x for x in self._standing[solid] if x in each.ends[0].columns or x not in carried]
                    columns, standing = head_columns(each, own)
                    if columns and standing == surely and each.ends[0].plan.name not in headed:
                        heads[solid][end] = tuple(x for x in self._columns if x in columns)
                        headed.add(each.ends[0].plan.name)
                        carried.update(columns)
        plans = (self._beam(solid, span, heads[solid], carried) for solid, span in spans.items())
        return tuple(each for each in plans if each)

    def _span(self, solid: Solid) -> Span | None:
        """Its solid may stop at another beam that lies between it and its cap.

        Ours point the way they were placed; any other, from the earlier of its supports.
        """
        blocks = list(self._plans)
        met = joined_to(solid, blocks)
        beyond = [block for beam in joined_to(solid, self._found.beams) for block in joined_to(beam, blocks)]
        for near in (met, dict.fromkeys([*met, *beyond])):
            supports = [Support(self._plans[each], tuple(self._standing[each])) for each in near]
            if (span := span_of(solid, supports, self._items)) and self._is_whole(span):
                first, second = (list(self._plans.values()).index(each.plan) for each in span.ends)
                return span if solid.said or first < second else span.reversed()
        return None

    def _hidden(self, solid: Solid, shape: BaseGeometry) -> BaseGeometry:
        """The other concrete at its level that a shape meets."""
        others = (x for x in (*self._plans, *self._found.beams) if x is not solid and x.top_m > solid.bottom_m)
        return shapely.union_all([each.shadow for each in others if each.shadow.intersects(shape)])

    def _is_whole(self, span: Span) -> bool:
        """Whether there is concrete all along its axis, from one support to the other."""
        line = shapely.LineString([span.on_axis_m(each.middle_m) for each in span.ends])
        concrete = span.solid.shadow | self._hidden(span.solid, line)
        return bool(concrete.buffer(TOUCH_M).covers(line))

    def _beam(
        self, solid: Solid, span: Span | None, heads: list[tuple[Column, ...]], carried: set[Column]
    ) -> BeamPlan | None:
        name, astray = self._names[solid], [each for each in self._standing[solid] if each not in carried]
        if span and not astray and is_prism(solid):
            span, heads = (span.reversed(), heads[::-1]) if heads[1] and not heads[0] else (span, heads)
            reach = shapely.union_all([solid.shadow, *(each.shape for each in span.ends)]).convex_hull
            lot = Polygon(self._site.lot_m) if self._site and self._site.lot_m else None
            return beam_plan(name, span, [each for each in heads if each], self._hidden(solid, reach), lot)
        columns = dict.fromkeys([*(astray if span else self._standing[solid]), *heads[0], *heads[1]])
        met = [self._names[each] for each in joined_to(solid, list(self._plans))]
        supports = [each.plan.name for each in span.ends] if span else met
        spans = bool(span or columns or solid.said)
        self.unmodelled.append(Unmodelled(name, tuple(x.name for x in columns), tuple(supports), spans))
        return None

    def _collar_plans(self, geometry: Geometry) -> tuple[CollarPlan, ...]:
        carriers = {name: each for each in geometry.carriers for name in each.columns}
        footings, plans = {each.name for each in geometry.footings}, []
        for column, solid in self._collars.items():
            name, carrier = self._names[solid], carriers.get(column.name)
            if carrier is None:
                self.unmodelled.append(Unmodelled(name, (), ()))
                continue
            stub = (carrier.supports[0] if isinstance(carrier, BeamPlan) else carrier.name) in footings
            plans.append(collar_plan(name, solid, column, carrier.name, "stub" if stub else "collar", self._items))
        return tuple(plans)
