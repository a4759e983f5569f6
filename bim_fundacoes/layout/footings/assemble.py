"""From the offers chosen to a geometry on footings, with names, identities and levels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from shapely import Polygon

from bim_fundacoes.elements.beams.loaded import LoadedBeam
from bim_fundacoes.elements.footings.loaded import Profile
from bim_fundacoes.elements.footings.solid import HEIGHT_STEP_M, level_profile
from bim_fundacoes.elements.seat import is_thin
from bim_fundacoes.layout.assemble import beam_plan, identity, label, unique
from bim_fundacoes.layout.footings.field import Field
from bim_fundacoes.layout.footings.proposal import Offer, rectangle
from bim_fundacoes.layout.footings.rules import level_steps
from bim_fundacoes.layout.kept import like_earlier
from bim_fundacoes.layout.rules import UNDER_BEAM_M
from bim_fundacoes.model.geometry import BeamPlan, CollarPlan, FootingPlan, Geometry
from bim_fundacoes.model.guid import stable_guid
from bim_fundacoes.model.plane import XY, as_outline, round_up

_SHORTEST_STUB_M = 0.15  # under this the footing is made higher instead
_LOWERINGS = 200


@dataclass(frozen=True)
class Link:
    """A strap between two footings, the first `heads` of which are under its heads."""

    supports: tuple[str, str]
    ends_m: tuple[XY, XY]
    heads: int
    earlier: BeamPlan | None = None


class Placing:
    """The footings and straps of a choice by name, and the offer that each came from, in `owners`.

    `heights_m` has what each needs for itself; `level` gives the levels that follow from them.
    A footing in `fixed_m` has that height, whatever it needs; one in `kept` is as it was in a previous design.
    Footings (S12, S7+8), straps (VE12) and stubs (T12) are named after their columns.
    """

    def __init__(self, field: Field, chosen: Sequence[Offer]) -> None:
        self.field, taken = field, set(field.order) | field.keeping.taken
        self.unsized: dict[str, LoadedBeam] = {}
        offers = {pad: each for each in chosen for pad in each.caps}
        ordered = sorted(offers, key=lambda pad: field.order[pad.columns[0].name])
        self.pads = {x.kept.plan.name if x.kept else unique(f"S{label(x.columns)}", taken): x for x in ordered}
        self.owners = {name: offers[pad] for name, pad in self.pads.items()}
        self.sizes_m = {name: pad.size_m for name, pad in self.pads.items()}
        self.heights_m = {name: pad.height_m for name, pad in self.pads.items()}
        self.fixed_m = {
            x: height_m for x, pad in self.pads.items() if (height_m := field.imposed(pad.columns).height_m)
        }
        self.kept = {name: pad.kept for name, pad in self.pads.items() if pad.kept}
        self.fixed_m |= {name: base.plan.height_m for name, base in self.kept.items()}
        self.widths_m: dict[str, float] = {}
        self.profiles: dict[str, Profile] = {}
        self.links: dict[str, Link] = {}
        under = {column.name: name for name, pad in self.pads.items() for column in pad.columns}
        for pad in ordered:
            if (strap := offers[pad].strap) and pad is offers[pad].caps[0]:
                name = strap.earlier.name if strap.earlier else unique(f"VE{label(pad.columns)}", taken)
                far = strap.partner or offers[pad].caps[1].columns[0]
                supports = under[pad.columns[0].name], under[far.name]
                self.links[name] = Link(supports, (strap.start_m, strap.end_m), len(offers[pad].caps), strap.earlier)
                self.owners[name], self.widths_m[name], self.heights_m[name] = (
                    offers[pad],
                    strap.width_m,
                    strap.height_m,
                )
        self._stubs = {column.name: unique(f"T{label((column,))}", taken) for pad in ordered for column in pad.columns}
        self._steel = {column for pad in ordered for column in pad.columns if is_thin(column.outline_m)}
        self.tops_m: dict[str, float] = {}
        self.bottoms_m: dict[str, float] = {}
        self.level()

    def outline(self, name: str) -> Polygon:
        return rectangle(self.pads[name].frame, self.sizes_m[name])

    def level(self) -> None:
        """Each base as high as the ground allows, then lowered until no neighbour undermines it."""
        names, angle_deg = list(self.pads), self.field.rules.level_angle_deg
        outlines = [self.outline(name) for name in names]
        floors_m = {x: self.field.floor_m(self.pads[x].columns, each) for x, each in zip(names, outlines, strict=True)}
        for _ in range(_LOWERINGS):
            self._stack(floors_m)
            bottoms_m, before = [self.bottoms_m[name] for name in names], dict(floors_m)
            for high, low, gap_m in level_steps(outlines, bottoms_m, angle_deg):
                over_m = bottoms_m[high] - bottoms_m[low] - gap_m / math.tan(math.radians(angle_deg))
                if over_m > 1e-4:
                    lower_m = max(bottoms_m[high] - round_up(over_m, HEIGHT_STEP_M), bottoms_m[low])
                    floors_m[names[high]] = min(floors_m[names[high]], lower_m)
            if floors_m == before:
                return

    def _stack(self, floors_m: dict[str, float]) -> None:
        """A strap is flush with the top of the footings under its heads, and no higher than that of its other one.

        A steel column gets no stub: its footing comes up to it.
        """
        ceilings_m = {name: min(column.base_m for column in pad.columns) for name, pad in self.pads.items()}
        tops_m = {name: floors_m[name] + self.heights_m[name] for name in self.pads}
        tops_m |= {x: ceilings_m[x] for x, pad in self.pads.items() if self._steel.intersection(pad.columns)}
        for name, height_m in self.fixed_m.items():
            top_m = ceilings_m[name] if self._steel.intersection(self.pads[name].columns) else floors_m[name] + height_m
            flush = top_m > ceilings_m[name] - 1e-6
            ceilings_m[name] = tops_m[name] = min(top_m, ceilings_m[name] - _SHORTEST_STUB_M * (not flush))
        kept_m = {name: base.plan.top_m for name, base in self.kept.items()}
        ceilings_m |= kept_m
        twice = [*self.links.items()] * 2  # for a strap that rests on the footing of another
        for name, link in twice:
            ceilings_m |= dict.fromkeys(link.supports[: link.heads], min(ceilings_m[x] for x in link.supports))
            top_m = max(floors_m[x] + self.heights_m[name] + UNDER_BEAM_M for x in link.supports[: link.heads])
            tops_m |= {x: max(tops_m[x], top_m) for x in link.supports[: link.heads]}
        tops_m = {
            x: ceilings_m[x] if top > ceilings_m[x] - _SHORTEST_STUB_M + 1e-6 else top for x, top in tops_m.items()
        }
        for _, link in twice:
            top_m = max(tops_m[x] for x in link.supports[: link.heads])
            tops_m |= {x: min(max(tops_m[x], top_m), ceilings_m[x]) for x in link.supports}
        tops_m |= kept_m
        heights_m = {name: max(self.heights_m[name], tops_m[name] - floors_m[name]) for name in self.pads}
        for name, link in self.links.items():
            bottom_m = tops_m[link.supports[0]] - self.heights_m[name] - UNDER_BEAM_M
            heights_m |= {x: max(heights_m[x], tops_m[x] - bottom_m) for x in link.supports}
        self.tops_m = {name: round(top_m, 6) for name, top_m in tops_m.items()}
        self.bottoms_m = {x: round(tops_m[x] - round_up(heights_m[x], HEIGHT_STEP_M), 6) for x in self.pads}
        self.bottoms_m |= {x: round(tops_m[x] - height_m, 6) for x, height_m in self.fixed_m.items()}

    def room_m(self, name: str) -> float:
        """How deep a strap may be within those of its footings whose height is fixed."""
        return round(min(self.fixed_m.get(x, math.inf) for x in self.links[name].supports) - UNDER_BEAM_M, 6)

    def height_m(self, name: str) -> float:
        """Of a footing, between its levels."""
        return round(self.tops_m[name] - self.bottoms_m[name], 4)

    def geometry(self) -> Geometry:
        footings, beams = tuple(map(self.footing, self.pads)), tuple(map(self.beam, self.links))
        columns = {column.name: column for pad in self.pads.values() for column in pad.columns}
        stubs = [
            CollarPlan(
                name=self._stubs[column.name],
                guid=stable_guid("stub", column.guid),
                kind="stub",
                column=column.name,
                support=support.name,
                x_m=column.x_m,
                y_m=column.y_m,
                angle_rad=math.remainder(self.field.axis_rad((column,)), math.tau),
                outline_m=column.outline_m,
                top_m=column.base_m,
                height_m=round(column.base_m - support.top_m, 6),
            )
            for support in Geometry((), (), beams, footings).carriers
            for column in map(columns.__getitem__, support.columns)
            if column.base_m - support.top_m > 1e-3 and column not in self._steel
        ]
        kept = {stub.column: stub for base in self.kept.values() for stub in base.collars}
        stubs = [kept.get(stub.column, stub) for stub in stubs]
        return Geometry((), (), beams, footings, tuple(sorted(stubs, key=lambda each: self.field.order[each.column])))

    def footing(self, name: str) -> FootingPlan:
        """Level, until it has a profile of its height."""
        pad, height_m, profile = self.pads[name], self.height_m(name), self.profiles.get(name)
        if pad.kept and isinstance(pad.kept.plan, FootingPlan):
            return pad.kept.plan
        if profile is None or abs(profile.height_m - height_m) > 1e-6 or profile.edge_height_m == profile.height_m:
            profile = level_profile(self.sizes_m[name], height_m)
        return FootingPlan(
            name=name,
            guid=stable_guid("footing", *identity(pad.columns)),
            columns=() if self.owners[name].strap else tuple(column.name for column in pad.columns),
            x_m=pad.frame.x_m,
            y_m=pad.frame.y_m,
            angle_rad=math.remainder(pad.frame.angle_rad, math.tau),
            outline_m=as_outline(self.outline(name)),
            plateau_m=as_outline(pad.frame.outward(profile.plateau_m)),
            top_m=self.tops_m[name],
            height_m=profile.height_m,
            edge_height_m=profile.edge_height_m,
        )

    def beam(self, name: str) -> BeamPlan:
        link = self.links[name]
        plan = beam_plan(
            name,
            link.ends_m,
            [(each, self.pads[each].columns, self.outline(each)) for each in link.supports],
            heads=link.heads,
            section_m=(self.widths_m[name], self.heights_m[name]),
            top_m=self.tops_m[link.supports[0]],
            lot=self.field.lot,
        )
        return like_earlier(plan, link.earlier)
