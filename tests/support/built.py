"""A small verified design to survey: a group of four piles, a row of two and a single pile, each under one column."""

from dataclasses import replace
from functools import cache

from shapely import MultiPoint

from bim_fundacoes import verify
from bim_fundacoes.chain.as_built.rulings import judge_as_built
from bim_fundacoes.model.as_built import Surveyed
from bim_fundacoes.model.geometry import CapPlan, Geometry, PilePlan
from bim_fundacoes.model.plane import as_outline
from bim_fundacoes.model.verdict import Verdict
from tests.support.sites import column, site

ARM_M = 0.6
ALLOWABLE_KN = 500.0
GROUP = [(-ARM_M, -ARM_M), (ARM_M, -ARM_M), (ARM_M, ARM_M), (-ARM_M, ARM_M)]
ROW = [(-ARM_M, 0.0), (ARM_M, 0.0)]


@cache
def designed(offsets=tuple(GROUP), n_kn=1800.0, edge_m=0.3):
    """One cap, B1, 0.8 m high, at (3, 5) of a lot of 10 x 10 m. Its piles, E1-1..., are of 0.40 m, and 10 m long."""
    sizes = {"cap": "B1", "type": "cfa", "diameter_m": 0.4, "cutoff_m": -0.75, "length_m": 10.0}
    piles = tuple(
        PilePlan(name=f"E1-{number}", guid="", x_m=3 + x_m, y_m=5 + y_m, **sizes)
        for number, (x_m, y_m) in enumerate(offsets, 1)
    )
    shape = MultiPoint([(pile.x_m, pile.y_m) for pile in piles]).buffer(0.2 + edge_m).envelope
    place = {"x_m": 3.0, "y_m": 5.0, "angle_rad": 0.0, "top_m": 0.0, "height_m": 0.8}
    cap = CapPlan(name="B1", guid="", columns=("P1",), outline_m=as_outline(shape), **place)
    ground = site([column("P1", 3, 5, n_kn, (0.5, 0.5))], (0, 0, 10, 10), piles=[(0.4, 10.0, ALLOWABLE_KN)])
    return verify(ground, Geometry(piles, (cap,), ()))


def survey_of(design, shift_m=(0.0, 0.0), **own):
    """Every pile moved alike. `own` has, by name with `_` for `-`, a pile's other fields, or None to leave it out."""
    piles = [Surveyed(name=x.name, x_m=x.x_m + shift_m[0], y_m=x.y_m + shift_m[1]) for x in design.piles]
    changes = [own.get(pile.name.replace("-", "_"), {}) for pile in piles]
    return [replace(pile, **change) for pile, change in zip(piles, changes, strict=True) if change is not None]


def judged(design, survey):
    """The verdict and the caps."""
    verdict = Verdict(design.checks, design.not_checked, design.warnings, {}, design, design.geometry)
    return judge_as_built(verdict, design, survey)
