"""Two published jobs whose column positions were not printed, each laid out on a grid of ours.

What is published and what is assumed is listed in the README.md of each sample.
"""

import csv
from dataclasses import replace

from make_site import SAMPLES, rectangle
from shapely import MultiPolygon, Polygon
from site_files import Building, Column, Row

_ITAPERUNA_FOOTPRINT_M = (48.0, 24.85)
_ITAPERUNA_GRID = (12, 6)
_ITAPERUNA_SOIL = """\
water_depth_m = 2.0
surcharge_kpa = 0  # no one-sided load on the ground

[soil.rock]  # our reading of a boring on the next lot: see README.md
head_depth_m = 5.0
cored_m = 3.0
ucs_mpa = 157.8  # the lowest of five point-load tests
weathering = "sound"
rqd_percent = 70  # the lowest of three runs
base = "doubtful"  # nothing is published on the cleaning of the base
"""
_ITAPERUNA_PILES = """\
types = ["root"]

[[piles.sections]]
type = "root"
diameter_m = 0.41
load_kn = 1300  # the author's structural load
casing_m = 0.356  # assumed
socket_diameter_m = 0.305  # assumed
"""

_BAY_M, _FRAME_M, _ANNEX_ROW_M = 6.0, 10.0, 5.0
_NINE, _FIVE = range(9), range(0, 9, 2)
_TAUBATE_FRAMES = (_NINE, *[_FIVE] * 5, (0, 1, 2, 3, 4, 5, 6, 8), (0, 8), _NINE)  # the lines that P1 to P53 stand on
_TAUBATE_BOREHOLES = {"S06": "P13", "S17": "P49"}  # each is next to this column
_TAUBATE_SOIL = """\
water_depth_m = 2.8
surcharge_kpa = 57.3  # 3.82 m of fill at 15 kN/m3: published for P13, the worst place, and taken for the whole site
logged_fill = "surcharge"  # the fill in the logs is that same load, and is weighed once
"""
_TAUBATE_LATERAL = "\n[lateral]\nfill_run_m = 6.0  # the run of the fill's slope, as the author took it at P13\n"
_ASSUMED_SLAB = """\
caps_held = true  # HYPOTHESIS: a structural floor slab keeps the caps from swaying

[beams]
tie_caps = false  # the frames are too far apart for tie beams, so the piles take those moments
"""
_ASSUMED_BLOWS = dict(zip(range(15, 26), range(20, 42, 2), strict=True))  # by depth


def itaperuna() -> Building:
    """Cordeiro 2021: the columns in the order of their numbers, in rows that fill the published footprint."""
    (width_m, depth_m), (across, rows) = _ITAPERUNA_FOOTPRINT_M, _ITAPERUNA_GRID
    columns = []
    for number, row in enumerate(_source("itaperuna", "columns")):
        j, i = divmod(number, across)
        x_m = round(0.125 + i * (width_m - 0.25) / (across - 1), 2)
        y_m = round(depth_m - 0.45 - j * (depth_m - 0.9) / (rows - 1), 2)
        columns.append(Column(row["name"], rectangle(x_m, y_m, float(row["b_m"]), float(row["h_m"])), [_load(row)]))
    return Building(
        name="Edifício em Itaperuna",
        columns=columns,
        lot=None,
        slab=_around(columns),
        spt=_source("itaperuna", "spt"),
        spacing_factor=3.0,
        min_divisa_m=None,
        piles=_ITAPERUNA_PILES,
        soil=_ITAPERUNA_SOIL,
        basis="design",
    )


def taubate() -> Building:
    """Soares 2017: nine frames, a load point between each two on both side walls, and an annex on the rest."""
    frames, annex_m = len(_TAUBATE_FRAMES), 3 * _ANNEX_ROW_M
    places_m = [
        *((i * _BAY_M, annex_m + (frames - 1 - j) * _FRAME_M) for j, row in enumerate(_TAUBATE_FRAMES) for i in row),
        *((i * _BAY_M, annex_m + (frames - 1.5 - j) * _FRAME_M) for j in range(frames - 1) for i in (0, 8)),
        *((i * _BAY_M, (2 - j) * _ANNEX_ROW_M) for j in range(3) for i in range(6)),
    ]
    columns = [
        Column(row["name"], rectangle(*at_m, *((0.7, 0.7) if row["kind"] == "column" else (0.2, 0.2))), [_load(row)])
        for row, at_m in zip(_source("taubate", "columns"), places_m, strict=True)
    ]
    centres = {column.name: column.section.centroid for column in columns}
    boreholes = "".join(
        f'\n[[soil.boreholes]]\nname = "{name}"  # next to {column}; the distance is assumed\n'
        f"x_m = {centres[column].x + _BAY_M / 2:.1f}\ny_m = {centres[column].y + _BAY_M / 2:.1f}\n"
        for name, column in _TAUBATE_BOREHOLES.items()
    )
    return Building(
        name="Galpão em Taubaté",
        columns=columns,
        lot=None,
        slab=_around(columns),
        spt=_source("taubate", "spt"),
        spacing_factor=3.0,
        min_divisa_m=None,
        piles='types = ["cfa"]\ndiameters_m = [0.3, 0.4, 0.5]\n' + _TAUBATE_LATERAL,
        soil=_TAUBATE_SOIL + boreholes,
        storeys=1,
    )


def taubate_hypothesis() -> Building:
    """The same, with both logs carried on from 14 m to their real depth of 25 m in sand that we invented."""
    published = taubate()
    deeper: list[Row] = [
        {"borehole": name, "depth_m": depth, "n_spt": n, "soil": "Areia siltosa (hipótese)"}
        for name in _TAUBATE_BOREHOLES
        for depth, n in _ASSUMED_BLOWS.items()
    ]
    return replace(
        published,
        name="HIPÓTESE (sondagens supostas abaixo de 14 m): galpão em Taubaté",
        spt=sorted([*published.spt, *deeper], key=lambda row: row["borehole"]),
        piles='types = ["cfa"]\ndiameters_m = [0.6, 0.8]\n' + _TAUBATE_LATERAL + _ASSUMED_SLAB,
    )


def _source(sample: str, table: str) -> list[dict[str, str]]:
    with (SAMPLES / sample / "source" / f"{table}.csv").open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def _load(row: dict[str, str]) -> Row:
    """A load point has no moments."""
    return {"case": "max", **{key: float(row[key] or 0) for key in ("n_kn", "mx_knm", "my_knm")}}


def _around(columns: list[Column]) -> Polygon:
    return Polygon(MultiPolygon([column.section for column in columns]).envelope)
