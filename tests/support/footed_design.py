"""Footings, collars and raked piles put together without the design chain, to test the writers alone."""

import math
from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.shapes import BarList
from bim_fundacoes.model.design import Beam, Collar, Contact, Cost, Design, Footing, Quantities, Settlement
from bim_fundacoes.model.geometry import Head
from bim_fundacoes.model.guid import stable_guid
from bim_fundacoes.model.plane import Frame, as_outline
from bim_fundacoes.model.site import Column, Load, Site
from tests.support.small_design import ORIGIN, PASSED, small_design, with_piles

SLOPED_M3 = 2.0 * 1.6 * 0.25 + 0.35 / 6 * (2.0 * 1.6 + 0.5 * 0.3 + 2.5 * 1.9)  # a slab and a prismatoid
_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])


def _box(at, x_m, y_m, size_m):
    return as_outline(at.outward(_CORNERS * size_m / 2 + (x_m, y_m)))


def _place(at, x_m, y_m):
    return dict(zip(("x_m", "y_m"), at.outward((x_m, y_m)).tolist(), strict=True)) | {"angle_rad": at.angle_rad}


def _common(name, bars, concrete_m3):
    material = {"fck_mpa": 30.0, "cover_m": 0.045, "quantities": Quantities(concrete_m3=concrete_m3)}
    return {"name": name, "guid": stable_guid(name), "bars": bars.bars(), **material}


def _collar(at, name, kind, column, support, centre_m, size_m, height_m):
    bars = BarList(30.0)
    bars.hoops("hoop", 8.0, _CORNERS * (np.array(size_m) / 2 - 0.045), np.arange(-0.05, -height_m, -0.15), 0.15)
    return Collar(
        **_common(name, bars, math.prod(size_m) * height_m),
        **_place(at, *centre_m),
        kind=kind,
        column=column,
        support=support,
        outline_m=_box(at, *centre_m, size_m),
        top_m=at.z_m,
        height_m=height_m,
    )


def _footing_bars(size_m, height_m, columns_x_m):
    """A mat of U bars. Under two columns the cross bars lie in a band under each, and there are top bars."""
    bars, (x_m, y_m), combined = BarList(30.0), np.array(size_m) / 2 - 0.045, len(columns_x_m) > 1
    for at_m in np.linspace(0.02 - y_m, y_m - 0.02, math.ceil(2 * y_m / 0.15) + 1):
        bars.run("bottom", 12.5, Frame(0, at_m, 0.052 - height_m), (-x_m, x_m), (0.15, 0.15), 0.15)
    across_m = np.linspace(0.06 - x_m, x_m - 0.06, math.ceil(2 * x_m / 0.2) + 1)
    for at_m in np.add.outer(columns_x_m, np.linspace(-0.6, 0.6, 7)).ravel() if combined else across_m:
        bars.run("bottom", 10.0, Frame(at_m, 0, 0.064 - height_m, math.pi / 2), (-y_m, y_m), (0.13, 0.13), 0.2)
    for at_m in np.linspace(0.05 - y_m, y_m - 0.05, 8) if combined else ():
        bars.run("top", 12.5, Frame(0, at_m, -0.052), (-x_m, x_m), (-0.2, -0.2), 0.2)
    for at_m in columns_x_m:
        places = [Frame(at_m + 0.14 * i, 0.04 * j, 0.08 - height_m, j * math.pi / 2) for i, j in _CORNERS]
        bars.add("starter", 16.0, [(0.2, 0, 0), (0, 0, 0), (0, 0, 2.0)], places)
        bars.hoops("starter", 6.3, _CORNERS * (0.155, 0.055) + (at_m, 0), (-0.1, -0.28), 0.19)
    return bars


def footed_design(at=ORIGIN, checks=(PASSED,)):
    """S2 and S3 are equal and sloped; S4+5 is combined; P1 stands on the strap VE1, from S1 to S2.

    Every base is 1.5 m deep. The columns are 40 x 20 cm, and all but P1 come down on stubs.
    """
    centres_m = {"P1": (0.2, 3), "P2": (5, 3), "P3": (9, 3), "P4": (4, 8), "P5": (6, 8)}
    loads = (Load("G+Q", 700.0),), (Load("1.4(G+Q)", 980.0),)
    columns = tuple(
        Column(name, stable_guid(name), *at.outward(xy).tolist(), at.z_m, _box(at, *xy, (0.4, 0.2)), *loads)
        for name, xy in centres_m.items()
    )
    springs = {"kz_kn_m": 87_500.0, "krx_knm_rad": 41_000.0, "kry_knm_rad": 58_000.0}
    settled = Settlement(method="steinbrenner", combination="G+Q", load_kn=700, settlement_mm=8, alone_mm=7, **springs)
    pressures = {"max_pressure_kpa": 271.26, "min_pressure_kpa": 210.0, "compressed_ratio": 1.0}

    def footing(name, carried, centre_m, size_m, plateau_m, concrete_m3, allowable_kpa=300.0):
        columns_x_m = [centres_m[column][0] - centre_m[0] for column in carried]
        return Footing(
            **_common(name, _footing_bars(size_m, 0.6, columns_x_m), concrete_m3),
            **_place(at, *centre_m),
            columns=carried,
            outline_m=_box(at, *centre_m, size_m),
            plateau_m=_box(at, *centre_m, plateau_m),
            top_m=at.z_m - 0.9,
            height_m=0.6,
            edge_height_m=0.6 if plateau_m == size_m else 0.25,
            contact=Contact(allowable_kpa=allowable_kpa, borehole="SP01", n_mean=15.0, **pressures),
            settlement=settled,
        )

    footings = (
        footing("S1", (), (0.6, 3), (1.2, 2.4), (1.2, 0.4), 1.2 * (2.4 * 0.25 + 1.4 * 0.35), 280.0),
        footing("S2", ("P2",), (5, 3), (2.0, 1.6), (0.5, 0.3), SLOPED_M3),
        footing("S3", ("P3",), (9, 3), (2.0, 1.6), (0.5, 0.3), SLOPED_M3),
        footing("S4+5", ("P4", "P5"), (5, 8), (3.6, 1.5), (3.6, 1.5), 3.6 * 1.5 * 0.6),
    )
    stubs = tuple(
        _collar(at, f"T{column[1:]}", "stub", column, each.name, centres_m[column], (0.4, 0.2), 0.9)
        for each in footings
        for column in each.columns
    )
    bars = BarList(30.0)
    for y_m in (-0.08, 0.08):
        bars.run("top", 20.0, Frame(0, y_m, -0.06), (-0.15, 4.9), (-0.5, -0.5))
    outline_m = _box(at, 2.6, 3, (5.2, 0.3))
    strap = Beam(
        **_common("VE1", bars, 5.2 * 0.3 * 0.9),
        kind="strap",
        heads=(Head(columns=("P1",), cap="S1", width_m=0.3),),
        supports=("S1", "S2"),
        start_m=tuple(at.outward((0.2, 3)).tolist()),
        end_m=tuple(at.outward((5, 3)).tolist()),
        outline_m=outline_m,
        parts_m=(outline_m,),
        width_m=0.3,
        height_m=0.9,
        top_m=at.z_m,
    )
    nothing = dict.fromkeys(("piles", "caps", "tie_beams", "starters", "mobilisation"), 0.0)
    return Design(
        site=Site("Sobrado", columns, (), at.z_m, _box(at, 6, 6, (12, 12))),
        piles=(),
        caps=(),
        footings=footings,
        collars=stubs,
        beams=(strap,),
        checks=tuple(checks),
        not_checked=(),
        warnings=(),
        cost=Cost(footings=5200.0, collars=310.5, strap_beams=900.0, **nothing),
    )


def raked_design(at=ORIGIN):
    """B2 lies 0.4 m lower, under the collar C2. Its piles lean 1 in 4: E2-1 towards +y, and E2-2 towards +x."""
    lowered = {"cutoff_m": at.z_m - 1.15, "rake_rad": math.atan(1 / 4)}
    leaning = (lowered | {"azimuth_rad": at.angle_rad + turn_rad} for turn_rad in (math.pi / 2, 0.0))
    design = with_piles(small_design(at), {}, *leaning)
    caps = (design.caps[0], replace(design.caps[1], top_m=at.z_m - 0.4))
    return replace(design, caps=caps, collars=(_collar(at, "C2", "collar", "P2", "B2", (5, 0), (0.4, 0.5), 0.4),))
