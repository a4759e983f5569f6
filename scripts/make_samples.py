"""Writes the projects of sample_models/ again. Each folder's README.md says where its data comes from."""

import argparse
import random
from pathlib import Path

from machado import machado, machado_footing
from make_site import FORCES, SAMPLES, campos, rectangle, tributary_m
from published_sites import itaperuna, taubate, taubate_hypothesis
from shapely import box
from site_files import STOREY_M, Building, Column, Row, write_project, write_site

_XS_M, _YS_M = [0.0, 5.0, 10.0], [0.0, 4.5, 9.5, 14.0]
_FLOORS, _DEAD_KPA, _LIVE_KPA, _WIND_KPA = 5, 10.0, 2.0, 0.5
_BLOWS = {
    "SP01": (4, 5, 6, 8, 9, 11, 12, 14, 17, 19, 22, 24, 27, 29, 32, 35, 37, 40, 42, 44),
    "SP02": (3, 5, 7, 7, 10, 10, 13, 15, 16, 20, 21, 25, 26, 30, 33, 34, 38, 39, 43, 45),
}
_LAYERS = {4: "Argila arenosa, marrom", 9: "Silte arenoso, amarelo", 20: "Areia siltosa, cinza"}  # by the last depth


def aurora() -> Building:
    """An invented block of flats whose left side stands on the divisa."""
    columns = []
    for j, y_m in reversed(list(enumerate(_YS_M))):
        for i, x_m in enumerate(_XS_M):
            inner = 0 < i < len(_XS_M) - 1 and 0 < j < len(_YS_M) - 1
            section = rectangle(x_m, y_m, *((0.25, 0.6) if inner else (0.2, 0.4)))
            area_m2 = tributary_m(_XS_M, i) * tributary_m(_YS_M, j)
            loads = [*_gravity(area_m2), *_winds(x_m, y_m)]
            columns.append(Column(f"P{len(columns) + 1}", section, loads))
    return Building(
        name="Residencial Aurora",
        columns=columns,
        lot=box(-0.1, -5.0, 13.0, 18.0),
        slab=box(-0.1, -0.2, _XS_M[-1] + 0.1, _YS_M[-1] + 0.2),
        spt=[
            {
                "borehole": name,
                "depth_m": depth,
                "n_spt": n,
                "soil": _LAYERS[min(end for end in _LAYERS if end >= depth)],
            }
            for name, blows in _BLOWS.items()
            for depth, n in enumerate(blows, 1)
        ],
        spacing_factor=3.0,
        min_divisa_m=0.8,
        piles='types = ["cfa"]\ndiameters_m = [0.4, 0.5]\n',
        loads='use = "residential"  # sets the share of live load that acts with the wind\n',
        storeys=_FLOORS,
    )


def _row(case: str, action: str, **forces: float) -> Row:
    return {"case": case, "action": action, **{key: round(forces.get(key, 0), 1) + 0.0 for key in FORCES}}


def _gravity(area_m2: float) -> list[Row]:
    floors_m2 = _FLOORS * area_m2
    return [_row("G", "G", n_kn=_DEAD_KPA * floors_m2), _row("Q", "Q", n_kn=_LIVE_KPA * floors_m2)]


def _winds(x_m: float, y_m: float) -> list[Row]:
    n_x, h_x, m_x = _wind(_XS_M, _YS_M, x_m)
    n_y, h_y, m_y = _wind(_YS_M, _XS_M, y_m)
    return [
        row
        for sign, way in ((1, "+"), (-1, "-"))
        for row in (
            _row(f"WX{way}", "W", n_kn=sign * n_x, hx_kn=sign * h_x, my_knm=sign * m_x),
            _row(f"WY{way}", "W", n_kn=sign * n_y, hy_kn=sign * h_y, mx_knm=-sign * m_y),
        )
    ]


def _wind(along_m: list[float], across_m: list[float], at_m: float) -> tuple[float, float, float]:
    """One column's axial force, shear and moment: equal shears, and no moment at mid-height of the first storey."""
    height_m = _FLOORS * STOREY_M
    force_kn = _WIND_KPA * across_m[-1] * height_m
    shear_kn = force_kn / (len(along_m) * len(across_m))
    middle_m = sum(along_m) / len(along_m)
    inertia_m2 = len(across_m) * sum((axis - middle_m) ** 2 for axis in along_m)
    n_kn = force_kn * (height_m - STOREY_M) / 2 * (at_m - middle_m) / inertia_m2
    return n_kn, shear_kn, shear_kn * STOREY_M / 2


def make_samples(folder: Path) -> None:
    for make in (aurora, campos, itaperuna, taubate, machado):
        write_site(make(), folder / make.__name__, random.Random(make.__name__))
    write_site(machado_footing(), folder / "machado" / "footing", random.Random("footing"))
    write_project(taubate_hypothesis(), folder / "taubate" / "hypothesis.toml", spt="hypothesis_spt.csv")


if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    make_samples(SAMPLES)
