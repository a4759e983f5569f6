"""Times each stage on a project, in seconds and as a ratio to a fixed workload timed in the same run."""

import argparse
import tempfile
import time
from pathlib import Path

import numpy as np
import shapely

import bim_fundacoes

CAMPOS = Path(__file__).resolve().parent.parent / "sample_models" / "campos"


def workload() -> None:
    """Small arrays and polygons in a Python loop, like the design itself."""
    corners = np.array([(0.0, 0.0), (2.0, 0.0), (2.0, 1.0), (0.0, 1.0)])
    for k in range(15_000):
        shapely.Polygon(corners + k).buffer(-0.1, join_style="mitre")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", nargs="?", type=Path, default=CAMPOS)
    seconds = {}

    def timed(stage, function, *arguments):
        start = time.perf_counter()
        result = function(*arguments)
        seconds[stage] = time.perf_counter() - start
        return result

    timed("workload", workload)
    site = timed("read", lambda project: bim_fundacoes.read_site(project), parser.parse_args().project)
    design = timed("design", lambda: bim_fundacoes.design(site))
    with tempfile.TemporaryDirectory() as folder:
        timed("write", lambda: bim_fundacoes.write_outputs(design, folder))
    seconds["total"] = sum(seconds.values()) - seconds["workload"]
    print(f"{len(site.columns)} columns, {len(design.piles)} piles, R$ {design.cost.total:,.0f}, {design.status}")
    for stage, value in seconds.items():
        print(f"{stage:9}{value:7.1f} s{value / seconds['workload']:7.1f} x")


if __name__ == "__main__":
    main()
