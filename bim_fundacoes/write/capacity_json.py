"""A capacity table as JSON, in metres and kN. Depths are below a borehole's mouth; the rest are levels."""

import json
import math
from dataclasses import asdict

from bim_fundacoes.elements.bearing.table import BoreholeTable, CapacityTable, Row
from bim_fundacoes.model.messages import Message
from bim_fundacoes.model.site import Site
from bim_fundacoes.write.capacity_words import failed, warnings

_FORMAT = 1
_CHOSEN = ("length_m", "allowable_kn", "borehole", "drag_kn", "socket_m", "socket_diameter_m", "tip_counted")
_ROCK = ("on_rock", "preliminary")
Record = dict[str, object]


def capacity_json(table: CapacityTable, site: Site) -> str:
    """In ASCII, which every console can carry."""
    size, pile = table.size, table.bearing
    checks = [
        {key: getattr(check, key) for key in ("code", "ok", "demand", "capacity", "unit", "clause")}
        for check in (pile.checks if pile else ())
    ]
    document = {
        "format": _FORMAT,
        "status": "failed" if failed(table) else "ok",
        **size.model_dump(include={"type", "diameter_m", "variant", "shape"}),
        "tip_area_m2": size.tip_m2,
        "perimeter_m": size.friction_perimeter_m,
        "catalogue_kn": table.catalogue_kn,
        "ground_level_m": site.ground_level_m,
        "cutoff_m": table.cutoff_m,
        "methods": table.chosen_methods,
        "combine": site.settings.piles.combine,
        "pile": pile and {"tip_m": table.tip_m, **{key: getattr(pile, key) for key in (*_CHOSEN, *_ROCK)}},
        "why": _notice(table.why),
        "checks": checks,
        "warnings": [_notice(each) for each in warnings(table, site)],
        "not_checked": [_notice(each) for each in (pile.not_checked if pile else ())],
        "options": [asdict(option) for option in table.options],
        "boreholes": [_borehole(each) for each in table.boreholes],
    }
    return json.dumps(_rounded(document), indent=1, allow_nan=False)


def _notice(notice: Message) -> Record:
    return {"code": notice.code, "message": notice.text("en"), "message_pt": notice.text("pt")}


def _borehole(table: BoreholeTable) -> Record:
    borehole = table.borehole
    water = {"water_depth_m": borehole.water_m, "dry": borehole.water_m == math.inf}
    return {"name": borehole.name, "mouth_m": borehole.mouth_m, **water, "rows": [_row(row) for row in table.rows]}


def _row(row: Row) -> Record:
    methods = {each.method: {k: v for k, v in asdict(each).items() if k != "method"} for each in row.methods}
    loads = {"allowable_kn": row.allowable_kn, "drag_kn": row.drag_kn}
    reading = {key: value for key, value in asdict(row.reading).items() if key != "count"}
    return {**reading, "length_m": row.length_m, **loads, "flags": row.flags, "methods": methods}


def _rounded(value: object) -> object:
    """To six decimals, with null for a number that JSON cannot hold."""
    if isinstance(value, float):
        return round(value, 6) + 0.0 if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _rounded(each) for key, each in value.items()}
    return [_rounded(each) for each in value] if isinstance(value, list | tuple) else value
