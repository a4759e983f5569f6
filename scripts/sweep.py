"""Designs seeded single foundations, and puts each through the general bar test. Exits 1 on a wrong ending.

A right ending is a design whose bars pass the test, or a failed check that says why. An exception is a wrong one, and
so is a faulty bar in a design that claims to pass.
"""

import argparse
import math
import random
import sys
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

from shapely import Point, Polygon, affinity, box

from bim_fundacoes import design
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.footing_settings import Foundation
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import GivenPile
from bim_fundacoes.model.plane import as_outline
from bim_fundacoes.model.settings import Concrete, Settings
from bim_fundacoes.model.site import Column, Load, Site

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from tests.support.buildable import bar_faults
from tests.support.ground import borehole
from tests.support.sites import column

_LOADS_KN = (50, 20_000)
_DIVISA_KN = 5000
_PILES = (  # type, shape, sizes in metres, service stress in kPa
    ("cfa", "circle", (0.3, 0.35, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0), 5000),
    ("bored_fluid", "circle", (0.6, 0.8, 1.0, 1.2, 1.5, 1.8, 2.0, 2.5), 5000),
    ("bored_dry", "circle", (0.25, 0.3, 0.4, 0.5), 4000),
    ("root", "circle", (0.16, 0.2, 0.25, 0.31, 0.41), 7000),
    ("precast", "square", (0.15, 0.18, 0.2, 0.25, 0.3, 0.35, 0.4), 5000),
    ("precast", "circle", (0.2, 0.26, 0.33, 0.42, 0.5, 0.6, 0.7), 5500),
)
_PILES_NEEDED = (0.1, 40)  # a size of which the load would need fewer or more is not drawn


def _section(rng: random.Random, n_kn: float, *, plain: bool) -> Polygon:
    area_m2 = max(0.04, n_kn / rng.uniform(7000, 12_000 if plain else 19_000))
    kind = "box" if plain else rng.choice(["box", "box", "box", "round", "wall", "L", "T", "U"])
    if kind == "round":
        return Point(0, 0).buffer(max(0.125, math.sqrt(area_m2 / math.pi)), rng.choice([4, 8]))
    if kind == "box":
        width_m = max(0.14, round(math.sqrt(area_m2 / rng.uniform(1, 4)), 2))
        return box(0, 0, round(area_m2 / width_m, 2), width_m)
    wall_m = max(0.19, round(math.sqrt(area_m2) / rng.uniform(2.5, 4), 2))
    side_m = max(3 * wall_m, round(area_m2 / wall_m / {"wall": 1, "U": 2.6}.get(kind, 1.8), 2))
    starts_m = {"wall": [], "L": [0], "T": [(side_m - wall_m) / 2], "U": [0, side_m - wall_m]}[kind]
    shape = box(0, 0, side_m, wall_m)
    for x_m in starts_m:
        shape |= box(x_m, 0, x_m + wall_m, side_m)
    return shape.simplify(1e-6)


def _column(rng: random.Random, name: str, n_kn: float, *, plain: bool = False) -> Column:
    """Six in ten have moments and shears; a quarter of those are also lifted."""
    shape, loads = _section(rng, n_kn, plain=plain), [Load("G+Q", n_kn)]
    if rng.random() < 0.6:
        m_knm, h_kn = n_kn * rng.uniform(0, 0.3) * math.sqrt(shape.area), n_kn * rng.uniform(0, 0.03)
        least = -rng.uniform(0.02, 0.2) if rng.random() < 0.25 and not plain else rng.uniform(0.5, 0.9)
        for case, share in (("W+", 1.0), ("W-", least)):
            turn_rad, part = rng.uniform(0, math.tau), 1.0 if share > 0 else 0.3
            x, y = part * math.cos(turn_rad), part * math.sin(turn_rad)
            loads.append(Load(case, share * n_kn, -m_knm * y, m_knm * x, h_kn * x, h_kn * y))
    angle = rng.choice([0, 90] if plain else [0, 90, rng.uniform(0, 180)])
    return column(name, 0.0, 0.0, n_kn, shape=shape, angle=angle, loads=loads)


def _pile(rng: random.Random, n_kn: float) -> GivenPile:
    piles = [
        (kind, shape, size_m, round(kpa * size_m**2 * (1 if shape == "square" else math.pi / 4)))
        for kind, shape, sizes_m, kpa in _PILES
        for size_m in sizes_m
    ]
    fewest, most = _PILES_NEEDED
    kind, shape, size_m, load_kn = rng.choice([each for each in piles if fewest < n_kn / each[3] < most])
    made = {"tension_kn": load_kn / 3, "moment_knm": load_kn * size_m / 3} if kind == "precast" else {}
    loads = {"allowable_kn": load_kn, "allowable_tension_kn": load_kn / 3}
    return GivenPile(type=kind, shape=shape, diameter_m=size_m, length_m=rng.choice([8, 12, 18]), **loads, **made)


def single_site(seed: int) -> Site:
    """One column, on piles of one size or on a footing. Some lighter ones are on the divisa, with one to strap to."""
    rng = random.Random(seed)
    n_kn = round(math.exp(rng.uniform(*map(math.log, _LOADS_KN))))
    on_divisa, on_footings = rng.random() < 0.1 and n_kn <= _DIVISA_KN, rng.random() < 0.3
    columns, lot = [_column(rng, "P1", n_kn, plain=on_divisa)], None
    if on_divisa:
        inner = _column(rng, "P2", n_kn * rng.uniform(1, 2), plain=True)
        x_m, y_m = rng.uniform(3.5, 6) + math.sqrt(n_kn) / 40, rng.choice([0, rng.uniform(-2, 2)])
        outline = as_outline(affinity.translate(Polygon(inner.outline_m), x_m, y_m))
        columns.append(replace(inner, x_m=x_m, y_m=y_m, outline_m=outline))
        lot = as_outline(box(min(x for x, _ in columns[0].outline_m), -30, 40, 30))
    settings = Settings(
        foundation=Foundation(kinds=("footings",) if on_footings else ("piles",)),
        piles=Piles(given=(_pile(rng, n_kn),), min_divisa_m=rng.choice([0.4, 0.8])),
        concrete=Concrete(
            fck_mpa=rng.choice([25, 30, 35, 40]),
            cover_m=rng.choice([0.03, 0.04, 0.05]),
            starter_bar_mm=rng.choice([10, 12.5, 16] if n_kn < 2000 else [16, 20, 25]),
        ),
        beams=Beams(tie_caps=on_divisa or rng.random() < 0.4),
    )
    log = borehole([rng.choice([10, 15, 20, 30])] * 45, rng.choice(["areia", "silte arenoso", "areia argilosa"]))
    return Site(f"Seed {seed}", tuple(columns), (log,), 0.0, lot, settings)


def ending(seed: int) -> tuple[str, str]:
    """`passed` with what was built, `failed` with the cause, or `WRONG` with what went wrong."""
    try:
        result = design(single_site(seed))
        for check in result.failures:
            check.title("pt")
            if check.code == "column_founded" and not (check.reason and check.reason.text("pt")):
                return "WRONG", "a column is left out with no reason"
        if result.failures:
            first = result.failures[0]
            return "failed", f"{first.code}: {first.reason.code}" if first.reason else first.code
        if fault := next(bar_faults(result), None):
            return "WRONG", fault
    except Exception:  # noqa: BLE001 - what the sweep is looking for
        return "WRONG", traceback.format_exc()
    kind = "footing" if result.footings else f"cap, {result.caps[0].method}"
    return "passed", kind + ", with a collar" * any(each.kind == "collar" for each in result.collars)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, default=None, help="processes; by default one for each core")
    parser.add_argument("--each", action="store_true", help="print every seed, not only the wrong ones")
    arguments, tally = parser.parse_args(), Counter()
    seeds = range(arguments.first, arguments.first + arguments.count)
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for seed, (end, detail) in zip(seeds, pool.map(ending, seeds), strict=True):
            tally[end, "" if end == "WRONG" else detail] += 1
            if end == "WRONG" or arguments.each:
                print(f"seed {seed}: {end}: {detail}", flush=True)
    for (end, detail), count in sorted(tally.items()):
        print(f"{count:5} {end} {detail}")
    return int(("WRONG", "") in tally)


if __name__ == "__main__":
    sys.exit(main())
