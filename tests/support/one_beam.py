"""One beam between two caps, with no piles designed: by hand, or from a seed."""

import math
import random
from dataclasses import dataclass, field

from shapely import Point, Polygon, affinity, box

from bim_fundacoes.chain.beam_sizing import size_beam
from bim_fundacoes.elements.beams.beam import design_beam
from bim_fundacoes.elements.beams.loaded import Force
from bim_fundacoes.layout.beam_loads import BeamLoads
from bim_fundacoes.layout.cases import concurrent
from bim_fundacoes.layout.outlines import beam_shape, head_width_m
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.geometry import BeamPlan, Head
from bim_fundacoes.model.plane import Frame, as_outline
from bim_fundacoes.model.settings import Concrete, Settings
from bim_fundacoes.model.site import Load
from tests.support.plans import cap
from tests.support.sites import column


@dataclass
class OneBeam:
    """Along x from 0 to `length_m`. Each of `columns` is at a head; `supports` are caps with their piles."""

    length_m: float
    supports: list
    columns: list = field(default_factory=list)
    lot: Polygon | None = None
    settings: Settings = field(default_factory=Settings)
    extras: dict = field(default_factory=dict)
    widths_m: dict = field(default_factory=dict)
    heights_m: dict = field(default_factory=dict)
    unsized: dict = field(default_factory=dict)

    @property
    def caps(self):
        return tuple(plan for plan, _ in self.supports)

    def room_m(self, name):
        return math.inf

    def beam(self, name):
        ends, width_m, headed = ((0.0, 0.0), (self.length_m, 0.0)), self.widths_m[name], self.caps[: len(self.columns)]
        heads = list(zip(self.columns, headed, strict=True))
        shape = beam_shape(*ends, width_m, [([x], Polygon(plan.outline_m)) for x, plan in heads], self.lot)
        return BeamPlan(
            name=name,
            guid=name,
            kind="strap" if heads else "tie",
            heads=tuple(
                Head(columns=(x.name,), cap=plan.name, width_m=head_width_m([x], Frame(), width_m)) for x, plan in heads
            ),
            supports=("B1", "B2"),
            start_m=ends[0],
            end_m=ends[1],
            outline_m=as_outline(shape),
            width_m=width_m,
            height_m=self.heights_m[name],
            top_m=0.0,
        )

    def loads(self, width_m, height_m):
        self.widths_m["V"], self.heights_m["V"] = width_m, height_m
        return BeamLoads(
            plan=self.beam("V"),
            caps=self.caps,
            piles=tuple(tuple(piles) for _, piles in self.supports),
            cases={end: concurrent([each], design=True) for end, each in enumerate(self.columns)},
            factor=1.4,
            settings=self.settings,
            **{"far_load_kn": 5000.0} | self.extras,
        )

    def at(self, width_m, height_m):
        """Reinforced and checked at this size."""
        loads = self.loads(width_m, height_m)
        return design_beam(loads.plan, loads.loaded(), parts_m=(), sides_m=0.0)

    def designed(self):
        """At the size that the design would give it; None if no size passes."""
        first = (0.4, 0.7) if self.columns else (0.2, max(0.4, math.ceil(self.length_m / 0.6) * 0.05))
        plan = size_beam(self, "V", self.loads(*first))
        plan = size_beam(self, "V", self.loads(plan.width_m, plan.height_m))  # under its own weight
        found = self.at(plan.width_m, plan.height_m)
        return found if all(check.ok or check.code == "bars_fit" for check in found.checks) else None


def support(name, x_m, piles=2, edge_m=0.45):
    """A row of piles across the beam."""
    return cap(name, [], [(x_m, 1.25 * (k - (piles - 1) / 2)) for k in range(piles)], 2.2, edge_m=edge_m)


def strap(n_kn, overhang_m=0.9, length_m=6.0, size_m=(0.25, 0.5), loads=None, **tables):
    """With its column flush with a divisa that is square to it."""
    head = column("P1", 0, 0, n_kn, size_m, loads=loads)
    lot = box(-size_m[0] / 2, -20, 40, 20)
    return OneBeam(
        length_m, [support("B1", overhang_m), support("B2", length_m, edge_m=0.9)], [head], lot, Settings(**tables)
    )


def tie(md_knm, length_m=5.0, **tables):
    """Between two single piles, each of which puts this moment into it."""
    supports = [support(name, x_m, 1) for name, x_m in (("B1", 0.0), ("B2", length_m))]
    return OneBeam(length_m, supports, settings=Settings(**tables), extras={"end_moments": [Force(md_knm, "D")] * 2})


def _head(rng, name, x_m, sign, n_kn):
    """A column against one divisa or in a corner, at any skew; what the lot leaves; and the least overhang."""
    thin_m = rng.choice([0.2, 0.25, 0.3, 0.4])
    size_m = (thin_m, max(thin_m, round(n_kn / rng.uniform(7000, 11000) / thin_m, 2)))
    corner = rng.random() < 0.4
    skew_deg = rng.uniform(25, 65) if corner else rng.choice([0, 0, rng.uniform(-35, 35)])
    lot = box(-size_m[0] / 2, -60, 60, size_m[1] / 2 if corner else 60)
    angle_deg = skew_deg + 180 * (sign < 0)
    lot = affinity.translate(affinity.rotate(lot, angle_deg, origin=(0, 0)), x_m, 0)
    m_knm = rng.choice([0, 0, 0.05, 0.12]) * n_kn
    loads = [Load("G", n_kn), Load("W", rng.choice([1, 1, 1, -0.15]) * n_kn, m_knm, -m_knm, m_knm / 3)]
    overhang_m, clear_m = 0.3, rng.uniform(0.65, 1.3)
    while lot.exterior.distance(Point(x_m + sign * overhang_m, 0)) < clear_m:
        overhang_m += 0.05
    return column(name, x_m, 0, n_kn, size_m, angle=angle_deg, loads=loads), lot, overhang_m


def random_beam(seed):
    """A tie or a strap with one head or two, of up to 15 m, with other beams' bars in its way."""
    rng = random.Random(seed)
    heads, length_m = (
        rng.choice([0, 1, 1, 1, 2]),
        round(rng.choice([rng.uniform(5.5, 9)] * 2 + [rng.uniform(10, 15)]), 2),
    )
    concrete = Concrete(
        fck_mpa=rng.choice([25.0, 30.0, 40.0]),
        cover_m=rng.choice([0.03, 0.04, 0.04, 0.05]),
        aggregate_mm=rng.choice([19.0, 19.0, 25.0]),
    )
    rules = Beams(
        wall_kn_m=rng.choice([0, 0, 15]),
        compression_steel=rng.random() < 0.3,
        **rng.choice([{}, {}, {"shear_model": 2, "strut_angle_deg": 35}]),
    )
    n_kn, lot, columns, supports = math.exp(rng.uniform(5, 7.9)), box(-60, -60, 60, 60), [], []
    for end, x_m in enumerate((0.0, length_m)):
        sign, name = 1 - 2 * end, f"B{end + 1}"
        if end < heads:
            head, own, overhang_m = _head(rng, f"P{end + 1}", x_m, sign, n_kn * rng.uniform(0.7, 1))
            columns, lot, x_m = [*columns, head], lot & own, x_m + sign * overhang_m
        supports.append(support(name, x_m, rng.choice([1, 2, 2]), rng.choice([0.4, 0.5, 0.5 if end < heads else 1.2])))
    extras = {
        "end_moments": [
            Force(rng.choice([0.0] * bool(heads) + [n_kn * rng.uniform(0.03, 0.1)]), "D") for _ in range(2)
        ],
        "taken_m": rng.choice([(), ((0.04, 0.15),), ((0.046, 0.059),), ((0.05, 0.066), (0.086, 0.102), (0.34, 0.354))]),
        "far_load_kn": rng.choice([5000.0, 5000.0, None]),
    }
    return OneBeam(length_m, supports, columns, lot, Settings(concrete=concrete, beams=rules), extras)
