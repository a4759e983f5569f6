"""Times the settlement of a large site whose caps all differ, and measures the peak memory of the process.

Times are also given as a ratio to a fixed workload timed in the same run. `capacity` is the soil's own work on the
same piles, which a design has done before it asks for settlements.
"""

import argparse
import math
import sys
import time
import tracemalloc

import numpy as np
from benchmark import workload

from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.settlement.site import SettlingCap, settle
from bim_fundacoes.model.geometry import CapPlan, PilePlan
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Borehole, Column, Load, Reading, Site
from bim_fundacoes.model.soil_settings import Soil

BAY_M = 7.0
SOILS = ("argila_arenosa", "silte_arenoso", "areia_siltosa", "areia")


def large_site(rng: np.random.Generator, caps: int, boreholes: int) -> Site:
    """Columns on a square grid, each using the boreholes within a third of the site."""
    side = math.ceil(math.sqrt(caps))
    load = (Load("G", 1000.0),)
    columns = tuple(
        Column(f"P{k}", f"P{k}", BAY_M * (k % side), BAY_M * (k // side), 0.0, (), load, load) for k in range(caps)
    )
    logs = tuple(
        Borehole(
            f"SP{k}",
            round(rng.uniform(-0.5, 0.5), 2),
            tuple(Reading(z, 7.0 + z + int(rng.integers(4)), SOILS[z // 9]) for z in range(1, 33)),
            tuple(rng.uniform(0, side * BAY_M, 2).tolist()),
            3.0,
        )
        for k in range(boreholes)
    )
    return Site("benchmark", columns, logs, 0.0, None, Settings(soil=Soil(reach_m=side * BAY_M / 3)))


def settling_cap(rng: np.random.Generator, column: Column, count: int, piling: Piling) -> SettlingCap:
    """Its cut-off and its length are drawn to the centimetre."""
    name, x_m, y_m, diameter_m = f"B{column.name}", column.x_m, column.y_m, float(rng.choice([0.4, 0.5, 0.6]))
    size = {"cutoff_m": -round(rng.uniform(0.5, 3), 2), "length_m": round(rng.uniform(12, 24), 2)}
    offsets_m = 3 * diameter_m * np.array([divmod(k, 2) for k in range(count)])
    piles = tuple(
        PilePlan(name=f"{name}-{k}", guid="", cap=name, type="cfa", diameter_m=diameter_m, x_m=x, y_m=y, **size)
        for k, (x, y) in enumerate((offsets_m - offsets_m.mean(axis=0) + (x_m, y_m)).tolist())
    )
    where = {"x_m": x_m, "y_m": y_m, "angle_rad": 0.0, "outline_m": (), "top_m": 0.0, "height_m": 1.0}
    plan, zone = CapPlan(name=name, guid="", columns=(column.name,), **where), piling.zone([column])
    load_kn = count * rng.uniform(0.6, 1) * piling.bearing(piles[0], zone).allowable_kn
    return SettlingCap(plan, piles, zone, load_kn, "G", (x_m, y_m))


def peak_mb(caps: list[SettlingCap], piling: Piling) -> float:
    """Of the whole process; on Windows, of what a second run allocates."""
    if sys.platform == "win32":
        tracemalloc.start()
        settle(caps, piling)
        return tracemalloc.get_traced_memory()[1] / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--piles", type=int, default=10_000)
    parser.add_argument("--boreholes", type=int, default=12)
    asked = parser.parse_args(arguments)
    rng, counts, seconds = np.random.default_rng(1), [], {}
    while sum(counts) < asked.piles:
        counts.append(min(int(rng.integers(1, 7)), asked.piles - sum(counts)))
    piling = Piling(large_site(rng, len(counts), asked.boreholes))

    def timed(stage, function):
        start = time.perf_counter(), time.process_time()
        result = function()
        seconds[stage] = time.perf_counter() - start[0], time.process_time() - start[1]
        return result

    timed("workload", workload)
    each = list(zip(piling.site.columns, counts, strict=True))
    caps = timed("capacity", lambda: [settling_cap(rng, column, count, piling) for column, count in each])
    settled = timed("settle", lambda: settle(caps, piling))
    tips, zones = {round(cap.piles[0].tip_m, 2) for cap in caps}, {cap.zone for cap in caps}
    print(f"{sum(counts)} piles, {len(settled.by_cap)} of {len(caps)} caps, {len(tips)} tips, {len(zones)} zones")
    for stage, (clock, cpu) in seconds.items():
        print(f"{stage:9}{clock:7.2f} s{clock / seconds['workload'][0]:7.1f} x{cpu:7.2f} s of CPU")
    print(f"peak memory {peak_mb(caps, piling):.0f} MB")


if __name__ == "__main__":
    main()
