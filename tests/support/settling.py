"""Small sites for the tests of settlement."""

import math
from dataclasses import dataclass, replace

from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.settlement.site import SettlingCap, settle
from bim_fundacoes.model.geometry import CapPlan, PilePlan
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import GivenPile
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.settlement_settings import ElasticLayer, SettlementRules
from bim_fundacoes.model.site import Column, Load, Site
from bim_fundacoes.model.soil_settings import Soil
from tests.support.ground import borehole, codes
from tests.support.redo import redo_problems

SAND = borehole([10] * 30)
"""E = 3 x 0.9 x 10 = 27 MPa and ν = 0.3 (Teixeira & Godoy). Friction, 0.014 x 1000 x 10 / 4 = 35 kPa (Aoki-Velloso)."""
AREA_M2 = math.pi * 0.5**2 / 4
AXIAL_KN = 25e6 * AREA_M2
ROW = ((-0.75, 0.0), (0.75, 0.0))
FOUR = ((-0.75, -1.0), (0.75, -1.0), (-0.75, 1.0), (0.75, 1.0))


@dataclass(frozen=True)
class Block:
    """A cap on piles of 0.5 m, with Ep = 25 GPa. `piles_m` are in its own axes."""

    name: str
    x_m: float = 0.0
    y_m: float = 0.0
    load_kn: float = 500.0
    piles_m: tuple = ((0.0, 0.0),)
    length_m: float = 12.0
    cutoff_m: float = -1.0
    angle_rad: float = 0.0
    allowable_kn: float = 2000.0


def uniform(e_mpa, nu=0.3):
    return (ElasticLayer(thickness_m=1.0, e_mpa=float(e_mpa), nu=nu),)


def standing(blocks, logs=(SAND,), *, soil=None, given=True, pile_type="cfa", size=None, **rules):
    """The arguments of `settle`. Unless `soil` says otherwise, the base is 30 m down and there is no surcharge."""
    size = {"type": pile_type, "diameter_m": 0.5, "modulus_mpa": 25e3} | (size or {})
    kinds = sorted({(block.length_m, block.allowable_kn) for block in blocks})
    piles = tuple(GivenPile(**size, length_m=length_m, allowable_kn=kn) for length_m, kn in kinds)
    settings = Settings(
        piles=Piles(given=piles) if given else Piles(),
        soil=Soil(**{"rigid_base_m": 30.0, "surcharge_kpa": 0.0} | (soil or {})),
        settlement=SettlementRules(**rules),
    )
    columns = tuple(
        Column(each.name, each.name, each.x_m, each.y_m, each.cutoff_m + 1, (), loads, loads)
        for each in blocks
        for loads in [(Load("G", each.load_kn),)]
    )
    piling = Piling(Site("test", columns, tuple(logs), 0.0, None, settings))
    return [_cap(block, piling, column, pile_type) for block, column in zip(blocks, columns, strict=True)], piling


def _cap(block, piling, column, pile_type):
    where = {"x_m": block.x_m, "y_m": block.y_m, "angle_rad": block.angle_rad, "top_m": column.base_m}
    plan = CapPlan(name=block.name, guid="", columns=(column.name,), outline_m=(), height_m=1.05, **where)
    size = {"type": pile_type, "diameter_m": 0.5, "cutoff_m": block.cutoff_m, "length_m": block.length_m}
    cos, sin = math.cos(block.angle_rad), math.sin(block.angle_rad)
    first = PilePlan(name="", guid="", cap=block.name, x_m=0.0, y_m=0.0, **size)
    piles = tuple(
        replace(first, name=f"{block.name}-{k}", x_m=block.x_m + x * cos - y * sin, y_m=block.y_m + x * sin + y * cos)
        for k, (x, y) in enumerate(block.piles_m)
    )
    return SettlingCap(plan, piles, piling.zone([column]), block.load_kn, "G", (block.x_m, block.y_m))


def settled(*blocks, **site):
    """Every message is also worded, in both languages, and every check is redone by hand."""
    found = settle(*standing(blocks, **site))
    codes([*found.warnings, *found.not_checked, *(check.reason for check in found.checks if check.reason)])
    assert redo_problems(found.checks) == []
    return found


def mm(found, name="A"):
    return found.by_cap[name].settlement_mm


def check(found, code, name="A"):
    (only,) = [each for each in found.checks if (each.code, each.element) == (code, name)]
    return only


def values(found, name="A"):
    return dict(check(found, "cap_settlement", name).values)


def said(messages, code):
    """The English of the one message with this code."""
    (only,) = [each for each in messages if each.code == code]
    return only.text("en")
