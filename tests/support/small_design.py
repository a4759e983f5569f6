"""A small design put together without the design chain, and a model for it, to test the writers alone."""

import math
import random
from dataclasses import replace

from shapely import Polygon
from site_files import Building, write_site
from site_files import Column as ModelColumn

from bim_fundacoes.elements.member.cage import Cage, CageSection, cage_bars
from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Beam, Cap, Cost, Design, LoadTests, Pile, Quantities, Settlement, TypeOption
from bim_fundacoes.model.geometry import Head
from bim_fundacoes.model.guid import stable_guid
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import CataloguePile
from bim_fundacoes.model.plane import Frame, as_outline
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Borehole, Column, Load, Reading, Site
from bim_fundacoes.model.soil_settings import Soil

ORIGIN = Frame()
SURVEY = Frame(260_000.0, 7_590_000.0, -2.5, 0.6)
PASSED = Check("pile_load", "E2-1", 412.3, 500.0, "kN", "NBR 6122", "R ≤ Padm")
FAILED = Check("pile_load", "E2-2", 612.5, 500.0, "kN", "NBR 6122", "R ≤ Padm", "G+Q")

_TIE = Bar(
    "N1",
    "tie",
    16.0,
    ((-0.85, 0, -0.3), (-0.85, 0, -0.7), (0.85, 0, -0.7), (0.85, 0, -0.2)),
    0.048,
    (Frame(y_m=-0.1), Frame(y_m=0.1, angle_rad=math.pi)),
    spacing_m=0.2,
)
_TOP = Bar("N1", "top", 20.0, ((0, 0, -0.06), (5.0, 0, -0.06)), 0.0, (Frame(y_m=-0.08), Frame(y_m=0.08)))
_CAGE = (
    Bar(
        "N1",
        "longitudinal",
        12.5,
        ((0, 0, 0.5), (0, 0, -4.0)),
        0.0,
        tuple(Frame(0.13 * math.cos(k * math.pi / 3), 0.13 * math.sin(k * math.pi / 3)) for k in range(6)),
    ),
    Bar(
        "N2",
        "hoop",
        6.3,
        (
            (0.14, 0, 0),
            (0.14, 0.14, 0),
            (-0.14, 0.14, 0),
            (-0.14, -0.14, 0),
            (0.14, -0.14, 0),
            (0.14, 0.14, 0),
            (0, 0.14, 0),
        ),
        0.14,
        (Frame(z_m=-0.1), Frame(z_m=-0.25)),
        spacing_m=0.15,
        ring=True,
    ),
)


def small_design(at=ORIGIN, model=None, checks=(PASSED,), name="Edifício Teste"):
    """P1 stands out on the strap VE1, which rests on B1 (one pile) and on B2 (two piles, under P2)."""

    def box(x0, y0, x1, y1):
        return as_outline(at.outward([(x0, y0), (x1, y0), (x1, y1), (x0, y1)]))

    def xy(x_m):
        return dict(zip(("x_m", "y_m"), at.outward((x_m, 0)).tolist(), strict=True))

    def common(name, bars, concrete_m3):
        quantities = Quantities(concrete_m3=concrete_m3)
        return dict(name=name, guid=stable_guid(name), fck_mpa=30.0, cover_m=0.04, bars=bars, quantities=quantities)  # noqa: C408

    def column(name, x_m, n_kn):
        loads = (Load("G+Q", n_kn),), (Load("1.4(G+Q)", 1.4 * n_kn),)
        return Column(
            name, stable_guid(name), *xy(x_m).values(), at.z_m, box(x_m - 0.1, -0.15, x_m + 0.1, 0.15), *loads
        )

    def pile(name, cap, x_m):
        return Pile(
            **common(name, _CAGE, math.pi * 0.04 * 10),
            **xy(x_m),
            cap=cap,
            type="cfa",
            diameter_m=0.4,
            cutoff_m=at.z_m - 0.75,
            length_m=10.0,
            allowable_kn=500.0,
            allowable_tension_kn=0.0,
            max_load_kn=412.3456789,
            min_load_kn=380.0,
            borehole="SP01",
            cage_length_m=4.0,
            anchorage_m=0.5,
        )

    def cap(name, columns, x_m, half_m, bars):
        return Cap(
            **common(name, bars, 2 * half_m * 0.7 * 0.8),
            **xy(x_m),
            columns=columns,
            angle_rad=at.angle_rad,
            outline_m=box(x_m - half_m, -0.35, x_m + half_m, 0.35),
            top_m=at.z_m,
            height_m=0.8,
            method="blevot" if bars else "one_pile",
        )

    strap = Beam(
        **common("VE1", (_TOP,), (0.55 + 2.9) * 0.3 * 0.6),
        kind="strap",
        heads=(Head(columns=("P1",), cap="B1", width_m=0.3),),
        supports=("B1", "B2"),
        start_m=tuple(xy(0).values()),
        end_m=tuple(xy(5).values()),
        outline_m=box(-0.1, -0.15, 5, 0.15),
        parts_m=(box(-0.1, -0.15, 0.45, 0.15), box(1.15, -0.15, 4.05, 0.15)),
        width_m=0.3,
        height_m=0.6,
        top_m=at.z_m,
    )
    return Design(
        site=Site(name, (column("P1", 0, 300.0), column("P2", 5, 800.0)), (), at.z_m, box(-0.1, -4, 9, 4), model=model),
        piles=(pile("E1-1", "B1", 0.8), pile("E2-1", "B2", 4.4), pile("E2-2", "B2", 5.6)),
        caps=(cap("B1", (), 0.8, 0.35, ()), cap("B2", ("P2",), 5, 0.95, (_TIE,))),
        beams=(strap,),
        checks=tuple(checks),
        not_checked=(),
        warnings=(),
        cost=Cost(piles=3000.004, caps=1200.004, strap_beams=800.004, tie_beams=0, starters=0, mobilisation=8000),
    )


def with_piles(design, *changes):
    """The same design, with the fields of its first piles changed."""
    changed = [replace(pile, **change) for pile, change in zip(design.piles, changes, strict=False)]
    return replace(design, piles=(*changed, *design.piles[len(changed) :]))


def caged(diameter_m, length_m, *, bar_mm=16.0, anchorage_m=0.55, **cage):
    """The fields of a pile with six bars, in a hole of that diameter."""
    section = CageSection(diameter_m=diameter_m, cover_m=0.04, count=6, bar_mm=bar_mm, hoop_mm=6.3)
    cage = Cage(section=section, length_m=length_m, anchorage_m=anchorage_m, spacing_m=0.15, lap_m=1.05, **cage)
    return {"bars": cage_bars(cage), "cage_length_m": length_m, "anchorage_m": anchorage_m}


def socketed_design(at=ORIGIN):
    """E1-1 is a root pile in rock, with a spiral. B2 is on long CFA piles under a fill, and E2-2 is pulled."""
    root = {"type": "root", "diameter_m": 0.41, "length_m": 6.5, "fck_mpa": 20.0, "region": "Norte"}
    rock = {"on_rock": True, "socket_m": 2.3, "socket_diameter_m": 0.305, **caged(0.305, 6.5, spiral=True)}
    long = {"length_m": 17.0, "drag_kn": 180.0, "allowable_wind_kn": 575.0, "tip_counted": True}
    long |= {"shear_kn": 41.0, "moment_knm": 63.5, "deflection_mm": 7.25, **caged(0.4, 17.0, hooked=True)}
    design = with_piles(small_design(at), root | rock, long, long | {"min_load_kn": -85.0, "allowable_tension_kn": 120})
    readings = tuple(Reading(depth_m, 10, "areia") for depth_m in range(1, 21))
    boreholes = (
        Borehole("SP01", at.z_m + 0.3, readings, tuple(at.outward((3, 6)).tolist()), 2.5),
        Borehole("SP02", at.z_m, readings, tuple(at.outward((200, 0)).tolist()), math.inf),
        Borehole("SP03", at.z_m, readings),
    )
    springs = {"kz_kn_m": 200_000.0, "krx_knm_rad": 0.0, "kry_knm_rad": 72_000.0}
    settled = Settlement(method="aoki_lopes", combination="G+Q", load_kn=800, settlement_mm=4, alone_mm=3.1, **springs)
    why = message("output_read_only", file="Motivo")
    return replace(
        design,
        site=replace(design.site, boreholes=boreholes, settings=Settings(soil=Soil(surcharge_kpa=57.3))),
        caps=(design.caps[0], replace(design.caps[1], settlement=settled)),
        load_tests=(
            LoadTests(type="cfa", piles=226, stress_mpa=5.5, static=2, static_kept=1, dynamic=5, why=why),
            LoadTests(type="root", piles=1, stress_mpa=9.0, static=0, static_kept=0, dynamic=0, why=why),
        ),
        type_options=(
            TypeOption(type="cfa", chosen=True, cost=13_000.004, failures=0),
            TypeOption(type="franki", ruled_out=why),
        ),
    )


def driven_design(at=ORIGIN):
    """E1-1 is a steel tube of 355.6 x 9.5 mm, E2-1 a square precast pile and E2-2 a steel profile, which is pulled."""
    sections = (
        CataloguePile(type="steel", diameter_m=0.3556, variant="14 in", shape="tube", area_m2=0.01033, load_kn=900),
        CataloguePile(type="precast", diameter_m=0.3, variant="vibrada", shape="square", load_kn=500),
        CataloguePile(type="steel", diameter_m=0.254, variant="CS 250", shape="profile", area_m2=0.01, load_kn=780),
    )
    made = {"bars": (), "cage_length_m": 0.0, "anchorage_m": 0.0, "angle_rad": at.angle_rad, "tip_counted": True}
    tube, square, profile = (
        made | row.model_dump(include={"type", "diameter_m", "variant", "shape"}) for row in sections
    )
    design = with_piles(small_design(at), tube, square | {"moment_knm": 14.5}, profile | {"min_load_kn": -40.0})
    return replace(design, site=replace(design.site, settings=Settings(piles=Piles(sections=sections))))


def with_model(design, folder, **options):
    """The same design, on an IFC model of its columns written into `folder`. `options` are those of a Building."""
    lot = Polygon(design.site.lot_m)
    building = Building(
        name="Modelo",
        columns=[ModelColumn(c.name, Polygon(c.outline_m), [{"n_kn": 1}]) for c in design.site.columns],
        lot=lot,
        slab=lot,
        spt=[{"borehole": "SP01"}],
        spacing_factor=3,
        min_divisa_m=0.5,
        piles="",
        **options,
    )
    write_site(building, folder, random.Random(1))
    return on_model(design, folder / "model.ifc")


def on_model(design, model):
    return replace(design, site=replace(design.site, model=model))
