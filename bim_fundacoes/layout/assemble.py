"""From a chosen scheme to a geometry, with names, identities and levels."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from shapely import Polygon

from bim_fundacoes.elements.beams.loaded import LEAST_WIDTH_M, LoadedBeam
from bim_fundacoes.layout.collars import CollarOption, holding_collars
from bim_fundacoes.layout.estimates import least_beam_height_m
from bim_fundacoes.layout.ground import Ground, usual_cutoff_m
from bim_fundacoes.layout.kept import like_earlier
from bim_fundacoes.layout.outlines import beam_shape, head_width_m, within
from bim_fundacoes.layout.proposal import Candidate, Columns, Footprint, Scheme
from bim_fundacoes.layout.rules import UNDER_BEAM_M
from bim_fundacoes.layout.ties import old_ties
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, CollarPlan, Geometry, Head, PilePlan
from bim_fundacoes.model.guid import stable_guid
from bim_fundacoes.model.plane import XY, as_outline, axis_frame


@dataclass(frozen=True)
class Link:
    """A beam between two caps, the first `heads` of which are under its heads. A tie has no `owner`."""

    caps: tuple[Footprint, Footprint]
    ends_m: tuple[XY, XY]
    heads: int = 0
    owner: Candidate | None = None
    earlier: BeamPlan | None = None


class Assembly:
    """A scheme's caps and beams by name. Their `heights_m` and `widths_m` start as estimates and may be changed.
    A cap in `tips_m` has its piles taken down to that level, past what their load asks.
    One in `fixed_m` keeps that height, and one in `lengths_m` that length of pile.
    One in `kept` is as it was in a previous design.
    One in `collars` lies lower, and so do its beams and the caps under their heads.

    Caps (B12, B7+8), their piles (E12-1), collars (CL12) and straps (VE12) are named after their columns;
    ties count up (VB1).
    """

    def __init__(self, ground: Ground, scheme: Scheme) -> None:
        self.ground = ground
        self.owners = {cap: each for each in scheme.candidates for cap in each.caps}
        self._taken = set(ground.order) | ground.keeping.taken | {each.cap for each in ground.site.keep_outs}
        ordered = sorted(self.owners, key=lambda cap: ground.order[cap.columns[0].name])
        self.names = {x: x.kept.plan.name if x.kept else self._unique(f"B{label(x.columns)}") for x in ordered}
        self.caps = {name: cap for cap, name in self.names.items()}
        imposed = {name: ground.imposed(cap.columns) for name, cap in self.caps.items()}
        self.fixed_m = {name: rule.height_m for name, rule in imposed.items() if rule.height_m}
        self.lengths_m = {name: rule.length_m for name, rule in imposed.items() if rule.length_m}
        self.kept = {name: cap.kept for name, cap in self.caps.items() if cap.kept}
        self.fixed_m |= {name: base.plan.height_m for name, base in self.kept.items()}
        self.lengths_m |= {name: base.piles[0].length_m for name, base in self.kept.items()}
        self.heights_m = {name: cap.height_m for name, cap in self.caps.items()} | self.fixed_m
        self.widths_m: dict[str, float] = {}
        self.unsized: dict[str, LoadedBeam] = {}
        offers = {name: ground.offer(cap.form.size, cap.columns) for name, cap in self.caps.items() if not cap.kept}
        self.tips_m = {name: offer.tip_m for name, offer in offers.items() if offer and offer.lengthened}
        self.links: dict[str, Link] = {}
        self.collars: dict[str, CollarOption] = {}
        self._collar_names: dict[str, str] = {}
        rank = {cap: k for k, cap in enumerate(ordered)}
        for each, far in sorted(scheme.far_caps().items(), key=lambda item: rank[item[0].caps[0]]):
            if strap := each.strap:
                kept = strap.earlier if each.caps[0].kept else None
                name = kept.name if kept else self._unique(f"VE{label(each.caps[0].columns)}")
                ends_m = strap.start_m, strap.end_m
                self.links[name] = Link((each.caps[0], far), ends_m, len(each.caps), each, strap.earlier)
                self.widths_m[name], self.heights_m[name] = strap.width_m, strap.height_m
        self._level()
        self._add_ties(scheme, rank)

    def _add_ties(self, scheme: Scheme, rank: Mapping[Footprint, int]) -> None:
        """An old tie keeps its number and starts from its section; new ones count on from the last that was used."""
        keeping, new = self.ground.keeping, {frozenset(pair) for pair in scheme.ties}
        for (a, b), plan in old_ties(keeping, self.owners).items():
            if frozenset((a, b)) in new:
                new.remove(frozenset((a, b)))
                self.links[plan.name] = Link((a, b), (a.centre_m, b.centre_m), earlier=plan)
                least_m = 0.0 if a.kept and b.kept else least_beam_height_m(math.dist(a.centre_m, b.centre_m))
                self.widths_m[plan.name], self.heights_m[plan.name] = plan.width_m, max(plan.height_m, least_m)
        pairs = sorted((sorted(pair, key=rank.__getitem__) for pair in new), key=lambda x: (rank[x[0]], rank[x[1]]))
        for number, (a, b) in enumerate(pairs, keeping.last_tie + 1):
            name = self._unique(f"VB{number}")
            self.links[name] = Link((a, b), (a.centre_m, b.centre_m))
            self.widths_m[name] = LEAST_WIDTH_M
            self.heights_m[name] = least_beam_height_m(math.dist(a.centre_m, b.centre_m))

    def room_m(self, name: str) -> float:
        """How deep a beam may be within those of its caps whose height is fixed."""
        caps = self.links[name].caps
        bottoms_m = (self._tops_m[x] - self.fixed_m.get(self.names[x], math.inf) for x in caps)
        return round(min(self._tops_m[x] for x in caps) - max(bottoms_m) - UNDER_BEAM_M, 6)

    def _unique(self, name: str) -> str:
        return unique(name, self._taken)

    def _level(self) -> None:
        self._tops_m = {cap: cap.frame.z_m for cap in self.names}
        self._tops_m |= {self.caps[name]: option.top_m for name, option in self.collars.items()}
        for link in [*self.links.values()] * 2:  # twice, for a strap that rests on the cap of another
            top_m = min(self._tops_m[cap] for cap in link.caps)
            self._tops_m |= {cap: top_m for cap in link.caps[: link.heads] if not cap.kept}

    def set_collars(self, name: str, option: CollarOption | None) -> None:
        """Gives a cap these collars, or none."""
        self.collars.pop(name, None)
        if option:
            self.collars[name] = option
            for column in (each for each in option.columns if each.name not in self._collar_names):
                self._collar_names[column.name] = self._unique(f"CL{label((column,))}")
        self._level()

    def collar_plans(self, name: str) -> tuple[CollarPlan, ...]:
        if not (option := self.collars.get(name)):
            return self.kept[name].collars if name in self.kept else ()
        return tuple(
            CollarPlan(
                name=self._collar_names[column.name],
                guid=stable_guid("collar", column.guid),
                kind="collar",
                column=column.name,
                support=name,
                x_m=column.x_m,
                y_m=column.y_m,
                angle_rad=angle_rad,
                outline_m=as_outline(corners_m),
                top_m=column.base_m,
                height_m=round(column.base_m - self._tops_m[self.caps[name]], 6),
            )
            for column, corners_m, angle_rad in zip(option.columns, option.corners_m, option.angles_rad, strict=True)
        )

    def _shape(self, name: str) -> Polygon:
        shape, option = self.caps[name].shape, self.collars.get(name)
        if not option:
            return shape
        inside = self.ground.may_stand(self.caps[name].form.size, self.caps[name].piles_m)
        return within(holding_collars(shape, option), self.ground.lot if inside else None)

    def geometry(self) -> Geometry:
        caps = [self.cap(name) for name in self.caps]
        piles = tuple(pile for cap in caps for pile in self.piles(cap))
        collars = tuple(collar for name in self.caps for collar in self.collar_plans(name))
        return Geometry(piles, tuple(caps), tuple(self.beam(name) for name in self.links), collars=collars)

    def cap(self, name: str) -> CapPlan:
        cap = self.caps[name]
        if cap.kept and isinstance(cap.kept.plan, CapPlan):
            return cap.kept.plan
        return CapPlan(
            name=name,
            guid=stable_guid("cap", *identity(cap.columns)),
            columns=() if self.owners[cap].strap else tuple(column.name for column in cap.columns),
            x_m=cap.frame.x_m,
            y_m=cap.frame.y_m,
            angle_rad=math.remainder(cap.frame.angle_rad, math.tau),
            outline_m=as_outline(self._shape(name)),
            top_m=self._tops_m[cap],
            height_m=self.heights_m[name],
        )

    def piles(self, plan: CapPlan) -> list[PilePlan]:
        """Where the ground allows no pile from the real cut-off, the estimated one stays, and fails its check."""
        cap, piling = self.caps[plan.name], self.ground.piling
        if cap.kept:
            return list(cap.kept.piles)
        size, cutoff_m = cap.form.size, round(plan.bottom_m + self.ground.settings.caps.embedment_m, 6)
        zone, past_m = piling.zone(cap.columns), max(cutoff_m - self.tips_m.get(plan.name, math.inf) - 1e-3, 0.0)
        bearing = piling.propose(size, cutoff_m, zone, longer_than_m=past_m) or piling.propose(size, cutoff_m, zone)
        bearing = bearing or piling.propose(size, usual_cutoff_m(cap.columns), zone)
        length_m, rake = self.lengths_m.get(plan.name, bearing.length_m if bearing else 0.0), cap.form.rake
        leans = (rake.rakes_rad, rake.azimuths_rad) if rake else np.zeros((2, len(cap.piles_m)))
        return [
            PilePlan(
                name=f"E{plan.name[1:]}-{number}",
                guid=stable_guid("pile", plan.guid, str(number)),
                cap=plan.name,
                type=size.type,
                diameter_m=size.diameter_m,
                x_m=x,
                y_m=y,
                cutoff_m=cutoff_m,
                length_m=length_m / math.cos(rake_rad),
                rake_rad=rake_rad,
                azimuth_rad=math.remainder(plan.angle_rad + azimuth_rad, math.tau) if rake_rad else 0.0,
                variant=size.variant,
            )
            for number, (x, y, rake_rad, azimuth_rad) in enumerate(np.column_stack([cap.piles_m, *leans]).tolist(), 1)
            if length_m
        ]

    def beam(self, name: str) -> BeamPlan:
        link = self.links[name]
        plan = beam_plan(
            name,
            link.ends_m,
            [(self.names[cap], cap.columns, cap.shape) for cap in link.caps],
            heads=link.heads,
            section_m=(self.widths_m[name], self.heights_m[name]),
            top_m=min(self._tops_m[cap] for cap in link.caps),
            lot=self.ground.lot,
        )
        return like_earlier(plan, link.earlier)


def beam_plan(
    name: str,
    ends_m: tuple[XY, XY],
    supports: Sequence[tuple[str, Columns, Polygon]],
    *,
    heads: int,
    section_m: XY,
    top_m: float,
    lot: Polygon | None,
) -> BeamPlan:
    """On two caps or footings, each with its name, columns and outline. The first `heads` are under its heads."""
    headed, frame, width_m = supports[:heads], axis_frame(*ends_m), section_m[0]
    ends = sorted(guid for _, columns, _ in headed or supports for guid in identity(columns))
    return BeamPlan(
        name=name,
        guid=stable_guid("strap" if headed else "tie", *ends),
        kind="strap" if headed else "tie",
        heads=tuple(
            Head(columns=tuple(each.name for each in columns), cap=cap, width_m=head_width_m(columns, frame, width_m))
            for cap, columns, _ in headed
        ),
        supports=(supports[0][0], supports[1][0]),
        start_m=ends_m[0],
        end_m=ends_m[1],
        outline_m=as_outline(beam_shape(*ends_m, width_m, [each[1:] for each in headed], lot)),
        width_m=width_m,
        height_m=section_m[1],
        top_m=top_m,
    )


def unique(name: str, taken: set[str]) -> str:
    """The name, with primes until it is not taken; and then it is."""
    while name in taken:
        name += "'"
    taken.add(name)
    return name


def label(columns: Columns) -> str:
    """The columns' names without their P, as one word."""
    return "+".join(re.sub(r"\s+", "_", re.sub(r"^[Pp][- ]?(?=\d)", "", column.name.strip())) for column in columns)


def identity(columns: Columns) -> list[str]:
    """What the GlobalId of an element for these columns is made from."""
    return sorted(column.guid for column in columns)
