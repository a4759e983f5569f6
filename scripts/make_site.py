"""Writes a building site, ready for `bim-fundacoes design`, and truth.json: what the audit knows of it.

open     a regular frame on a wide lot
urban    columns flush with the side and back boundaries, corners included
crowded  urban, with twin columns at a joint, close pairs and a U-shaped core
skewed   crowded, turned, far from the origin, and IFC2X3 in millimetres
campos   the published building of sample_models/campos, with its authors' three piles; it has no seed or size
"""

import argparse
import csv
import json
import math
import random
from collections.abc import Iterator
from pathlib import Path

from shapely import Polygon, affinity, box
from site_files import Building, Column, Row, write_site

FAMILIES = ("open", "urban", "crowded", "skewed", "campos")
SAMPLES = Path(__file__).resolve().parent.parent / "sample_models"
FORCES = ("n_kn", "mx_knm", "my_knm", "hx_kn", "hy_kn")

_CAMPOS_PILES = ((0.4, 15.5, 568.8), (0.5, 18.0, 931.6), (0.6, 20.0, 1284.7))  # diameter, length, allowable load
_FLOOR_KPA = 11.0
_YARD_M = 6.0
_SURVEY_ORIGIN_M = (260_000.0, 7_590_000.0)


def make_site(family: str, folder: Path, seed: int = 1, columns: int = 24) -> None:
    rng = random.Random(f"{family}-{seed}")
    building = campos() if family == "campos" else _generated(family, f"{family} {seed}", columns, rng)
    write_site(building, folder, rng)
    truth = {
        "model": "model.ifc",
        "columns": [
            {"name": column.name, "outline_m": column.section.exterior.coords[:-1], "loads": column.loads}
            for column in building.columns
        ],
        "lot_m": building.lot_m,
        "spacing_factor": building.spacing_factor,
        "min_divisa_m": building.min_divisa_m,
    }
    (folder / "truth.json").write_text(json.dumps(truth), encoding="utf-8")


def campos() -> Building:
    """Carvalho & Bezerra 2012. What is assumed is listed in sample_models/campos/README.md."""
    angles = {row["name"]: float(row["long_side_deg"]) for row in _campos_table("orientation")}
    columns = []
    for row in _campos_table("columns"):
        x, y, b, h = (float(row[key]) for key in ("x_m", "y_m", "b_m", "h_m"))
        section = affinity.rotate(rectangle(x, y, h, b), angles[row["name"]])
        load = {"case": "max", **{key: float(row.get(key) or 0) for key in FORCES}}
        columns.append(Column(row["name"], section, [load]))
    lot = Polygon([(float(row["x_m"]), float(row["y_m"])) for row in _campos_table("lot")])
    piles = "".join(
        f'\n[[piles.given]]\ntype = "cfa"\ndiameter_m = {diameter}\nlength_m = {length}\nallowable_kn = {load}\n'
        for diameter, length, load in _CAMPOS_PILES
    )
    return Building(
        name="Edifício em Campos dos Goytacazes",
        columns=columns,
        lot=lot,
        slab=lot,
        spt=_campos_table("spt"),
        spacing_factor=2.5,
        min_divisa_m=0.9,
        piles=piles,
    )


def rectangle(x_m: float, y_m: float, along_x_m: float, along_y_m: float) -> Polygon:
    return box(x_m - along_x_m / 2, y_m - along_y_m / 2, x_m + along_x_m / 2, y_m + along_y_m / 2)


def tributary_m(axes_m: list[float], index: int) -> float:
    """The width of floor that one line of columns carries."""
    return (axes_m[min(index + 1, len(axes_m) - 1)] - axes_m[max(index - 1, 0)]) / 2


def _campos_table(name: str) -> list[dict[str, str]]:
    with (SAMPLES / "campos" / "source" / f"{name}.csv").open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def _generated(family: str, name: str, count: int, rng: random.Random) -> Building:
    across = max(3, round(math.sqrt(count * 0.7)))
    xs, ys = _axes_m(across, rng), _axes_m(max(3, math.ceil(count / across)), rng)
    sections = list(_sections(family, xs, ys, rng))
    skewed = family == "skewed"
    angle_deg, origin_m = (rng.uniform(10, 80), _SURVEY_ORIGIN_M) if skewed else (0.0, (0.0, 0.0))

    def in_world(shape: Polygon) -> Polygon:
        return affinity.translate(affinity.rotate(shape, angle_deg, origin=(0, 0)), *origin_m)

    side_m = _YARD_M if family == "open" else 0.0
    return Building(
        name=name,
        columns=[Column(f"P{i}", in_world(shape), _loads(n_kn, rng)) for i, (shape, n_kn) in enumerate(sections, 1)],
        lot=in_world(box(-side_m, -_YARD_M, xs[-1] + side_m, ys[-1] + side_m)),
        slab=in_world(box(0, 0, xs[-1], ys[-1])),
        spt=_logs(rng),
        spacing_factor=2.5,
        min_divisa_m=0.5,
        piles='types = ["cfa"]\ndiameters_m = [0.4, 0.5, 0.6]\n',
        schema="IFC2X3" if skewed else "IFC4",
        millimetres=skewed,
    )


def _axes_m(count: int, rng: random.Random) -> list[float]:
    axes = [0.0]
    while len(axes) < count:
        axes.append(round(axes[-1] + rng.uniform(5.0, 7.0), 2))
    return axes


def _sections(family: str, xs: list[float], ys: list[float], rng: random.Random) -> Iterator[tuple[Polygon, float]]:
    """Each column's section, in the building's axes, and its axial load."""
    floors = rng.randint(4, 10)
    on_divisa, tight = family != "open", family in ("crowded", "skewed")
    for j, y in enumerate(ys):
        for i, x in enumerate(xs):
            n_kn = tributary_m(xs, i) * tributary_m(ys, j) * _FLOOR_KPA * floors * rng.uniform(0.9, 1.15)
            bx, by = _sides_m(n_kn, rng)
            at_side, at_back, dx, dy = x in (xs[0], xs[-1]), y == ys[-1], 0.0, 0.0
            if on_divisa and at_side:
                bx, by = sorted((bx, by))
                dx = bx / 2 if i == 0 else -bx / 2
            if on_divisa and at_back:
                dy = -by / 2
            section = rectangle(x + dx, y + dy, bx, by)
            if tight and (i, j) == (1, 1):
                yield box(x - 1.1, y - 1.0, x + 1.1, y + 1.0) - box(x - 0.9, y - 1.1, x + 0.9, y + 0.8), n_kn * 1.5
            elif tight and j > 0 and not at_side and not at_back and rng.random() < 0.3:
                apart_m = bx + rng.choice((0.02, rng.uniform(0.4, 1.0)))
                yield affinity.translate(section, -apart_m / 2), n_kn * 0.6
                yield affinity.translate(section, apart_m / 2), n_kn * 0.45
            else:
                yield section, n_kn


def _sides_m(n_kn: float, rng: random.Random) -> tuple[float, float]:
    width = 0.2 if n_kn < 1500 else 0.3 if n_kn < 3200 else 0.4
    depth = max(0.4, math.ceil(n_kn / 12000 / width / 0.05) * 0.05)
    return (width, depth) if rng.random() < 0.5 else (depth, width)


def _loads(n_kn: float, rng: random.Random) -> list[Row]:
    m, h = n_kn * rng.uniform(0.005, 0.02), n_kn * rng.uniform(0.002, 0.006)
    cases = {"G+Q": (n_kn, 0, 0, 0, 0), "G+Q+WX": (n_kn * 1.04, 0, m, h, 0), "G+Q+WY": (n_kn * 0.97, -m, 0, 0, h)}
    return [
        {"case": case, **{key: round(value, 1) for key, value in zip(FORCES, forces, strict=True)}}
        for case, forces in cases.items()
    ]


def _logs(rng: random.Random) -> list[Row]:
    growth = rng.uniform(1.3, 1.7)
    return [
        {
            "borehole": f"SP{hole}",
            "depth_m": depth,
            "n_spt": min(45, max(4, round(3 + growth * depth + rng.gauss(0, 1.5)))),
            "soil": "argila arenosa" if depth < 5 else "silte arenoso" if depth < 10 else "areia siltosa",
        }
        for hole in (1, 2, 3)
        for depth in range(1, 27)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--columns", type=int, default=24, help="about how many columns")
    arguments = parser.parse_args()
    make_site(arguments.family, arguments.folder, arguments.seed, arguments.columns)


if __name__ == "__main__":
    main()
