"""result.json: the whole design as data. It holds no path and no date, so the same input gives the same bytes."""

import json
import math
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from bim_fundacoes.model.bar import Bar, Spiral
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Beam, Cap, Cost, Design, LoadTests, Pile, Settlement, TypeOption
from bim_fundacoes.model.messages import Message
from bim_fundacoes.model.site import Borehole, Column, Load
from bim_fundacoes.write.pile_kinds import is_cast
from bim_fundacoes.write.product import PRODUCT, version

FORMAT = 1
Record = dict[str, object]

_SIGNIFICANT_DIGITS = 6


def write_result(design: Design, path: Path) -> None:
    """Write the document with one record a line, so that two results compare line by line."""
    entries = []
    for key, value in _document(design).items():
        if isinstance(value, list) and value:
            rows = ",\n".join(f"    {_json(row)}" for row in value)
            entries.append(f'  "{key}": [\n{rows}\n  ]')
        else:
            entries.append(f'  "{key}": {_json(value)}')
    text = "{\n" + ",\n".join(entries) + "\n}\n"
    path.write_text(text, encoding="utf-8", errors="backslashreplace", newline="\n")


def compared(demand: float, capacity: float, digits: int = _SIGNIFICANT_DIGITS) -> tuple[float, float]:
    """Both sides to `digits` significant digits, or to as many more as it takes to show that the demand is larger."""
    while True:
        pair = _significant(demand, digits), _significant(capacity, digits)
        if (pair[0] > pair[1]) == (demand > capacity):
            return pair
        digits += 1


def _json(value: object) -> str:
    return json.dumps(_finite(value), ensure_ascii=False, allow_nan=False)


def _finite(value: object) -> object:
    """The same data with null for each number that JSON cannot hold, and no negative zero."""
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return value


def _significant(value: float, digits: int = _SIGNIFICANT_DIGITS) -> float:
    return float(f"{value:.{digits}g}")


def _metres(value: float) -> float:
    return round(float(value), 6)


def _radians(value: float) -> float:
    return round(float(value), 9)


def _points(points: Iterable[Iterable[float]]) -> list[list[float]]:
    return [[_metres(value) for value in point] for point in points]


def _lengths(record: object, *names: str) -> Record:
    return _rounded(record, names, 6)


def _amounts(record: object, *names: str) -> Record:
    """Forces, moments, masses, areas and volumes, to three decimals."""
    return _rounded(record, names, 3)


def _rounded(record: object, names: Iterable[str], places: int) -> Record:
    """What was not computed stays None."""
    return {name: None if (value := getattr(record, name)) is None else round(float(value), places) for name in names}


def _document(design: Design) -> Record:
    site = design.site
    bars, shapes = _bars(design)
    return {
        "format": FORMAT,
        "generator": f"{PRODUCT} {version()}",
        "name": site.name,
        "status": design.status,
        "preliminary": design.preliminary,
        "cost": _cost(design.cost) | {"source": site.settings.prices.source},
        "warnings": [_notice(warning) for warning in design.warnings],
        "not_checked": [_notice(item) for item in design.not_checked],
        "ground_level_m": _metres(site.ground_level_m),
        "lot_m": None if site.lot_m is None else _points(site.lot_m),
        "boreholes": [_borehole(borehole) for borehole in site.boreholes],
        "pile_types": [_type_option(option) for option in design.type_options],
        "load_tests": [_load_tests(tests) for tests in design.load_tests],
        "columns": [_column(column) for column in site.columns],
        "piles": [_pile(pile) for pile in design.piles],
        "caps": [_cap(cap) for cap in design.caps],
        "footings": [],
        "beams": [_beam(beam) for beam in design.beams],
        "bars": bars,
        "bar_shapes": shapes,
        "checks": [_check(check) for check in design.checks],
    }


def _cost(cost: Cost) -> Record:
    """To the cent, with a total that is the sum of the parts as written."""
    parts = {name: round(float(value), 2) for name, value in asdict(cost).items()}
    return {"total": round(sum(parts.values()), 2), **parts}


def _wording(key: str, text: Message | None) -> Record:
    return {key: text and text.text("en"), f"{key}_pt": text and text.text("pt")}


def _notice(notice: Message) -> Record:
    return {"code": notice.code, "element": notice.element, **_wording("message", notice)}


def _borehole(borehole: Borehole) -> Record:
    x_m, y_m = map(_metres, borehole.at_m) if borehole.at_m else (None, None)
    return {
        "name": borehole.name,
        "x_m": x_m,
        "y_m": y_m,
        **_lengths(borehole, "mouth_m"),
        "water_depth_m": borehole.water_m and _metres(borehole.water_m),
        "dry": borehole.water_m == math.inf,
        "last_reading_m": _metres(borehole.readings[-1].depth_m) if borehole.readings else None,
    }


def _type_option(option: TypeOption) -> Record:
    return {
        "type": option.type,
        "chosen": option.chosen,
        **_rounded(option, ["cost"], 2),
        "failures": option.failures,
        "ruled_out": option.ruled_out and option.ruled_out.code,
        **_wording("reason", option.ruled_out),
    }


def _load_tests(tests: LoadTests) -> Record:
    return {
        "type": tests.type,
        "piles": tests.piles,
        **_amounts(tests, "stress_mpa"),
        "static": tests.static,
        "static_kept": tests.static_kept,
        "dynamic": tests.dynamic,
        **_wording("reason", tests.why),
    }


def _column(column: Column) -> Record:
    def row(load: Load) -> Record:
        forces = _amounts(load, "n_kn", "mx_knm", "my_knm", "hx_kn", "hy_kn", "weight_factor")
        return {"column": column.name, "case": load.case, **forces, "wind": load.wind}

    return {
        "name": column.name,
        "guid": column.guid,
        **_lengths(column, "x_m", "y_m", "base_m"),
        "outline_m": _points(column.outline_m),
        "loads": [row(load) for load in column.loads],
        "design_loads": [row(load) for load in column.design_loads],
    }


def _concrete(element: Pile | Cap | Beam) -> Record:
    material = _amounts(element, "fck_mpa") | _lengths(element, "cover_m")
    return {
        **(material if is_cast(element) else dict.fromkeys(material)),
        **_amounts(element.quantities, *asdict(element.quantities)),
    }


def _pile(pile: Pile) -> Record:
    max_load_kn, allowable_kn = compared(pile.max_load_kn, pile.allowable_kn)
    tension_kn, allowable_tension_kn = compared(-pile.min_load_kn, pile.allowable_tension_kn)
    return {
        "name": pile.name,
        "guid": pile.guid,
        "cap": pile.cap,
        "type": pile.type,
        "variant": pile.variant,
        "shape": pile.shape,
        **_lengths(pile, "diameter_m", "x_m", "y_m", "cutoff_m", "length_m"),
        "angle_rad": _radians(pile.angle_rad),
        "allowable_kn": allowable_kn,
        "allowable_tension_kn": allowable_tension_kn,
        "max_load_kn": max_load_kn,
        "min_load_kn": -tension_kn,
        **_amounts(pile, "allowable_wind_kn", "drag_kn"),
        "tip_counted": bool(pile.tip_counted),
        "on_rock": bool(pile.on_rock),
        "preliminary": bool(pile.preliminary),
        "borehole": pile.borehole,
        "region": pile.region,
        **_lengths(pile, "socket_m", "socket_diameter_m", "cage_length_m", "anchorage_m"),
        **_amounts(pile, "shear_kn", "moment_knm", "deflection_mm"),
        **_concrete(pile),
    }


def _cap(cap: Cap) -> Record:
    return {
        "name": cap.name,
        "guid": cap.guid,
        "columns": cap.columns,
        **_lengths(cap, "x_m", "y_m"),
        "angle_rad": _radians(cap.angle_rad),
        "outline_m": _points(cap.outline_m),
        **_lengths(cap, "top_m", "height_m"),
        "method": cap.method,
        **_concrete(cap),
        **(_amounts(cap.settlement, "settlement_mm") if cap.settlement else {"settlement_mm": None}),
        "settlement": cap.settlement and _settlement(cap.settlement),
    }


def _settlement(settlement: Settlement) -> Record:
    return {
        "method": settlement.method,
        "combination": settlement.combination,
        **_amounts(settlement, "load_kn", "alone_mm"),
        **_rounded(settlement, ("kz_kn_m", "krx_knm_rad", "kry_knm_rad"), 1),
    }


def _beam(beam: Beam) -> Record:
    start_m, end_m = _points((beam.start_m, beam.end_m))
    return {
        "name": beam.name,
        "guid": beam.guid,
        "kind": beam.kind,
        "columns": beam.columns,
        "supports": beam.supports,
        "heads": [{"columns": head.columns, "cap": head.cap, **_lengths(head, "width_m")} for head in beam.heads],
        "start_m": start_m,
        "end_m": end_m,
        "outline_m": _points(beam.outline_m),
        **_lengths(beam, "width_m", "height_m", "top_m"),
        **_concrete(beam),
    }


def _bars(design: Design) -> tuple[list[Record], list[Record]]:
    """One row for each mark of each element, and the table of distinct shapes that the rows point to."""
    numbers: dict[Bar, int] = {}
    rows: list[Record] = [
        {
            "element": element.name,
            "mark": bar.mark,
            "role": bar.role,
            "diameter_mm": float(bar.diameter_mm),
            "count": bar.count,
            **_lengths(bar, "length_m"),
            **_amounts(bar, "mass_kg"),
            "spacing_m": bar.spacing_m and _metres(bar.spacing_m),
            "shape": numbers.setdefault(bar, len(numbers)),
        }
        for element in design.elements
        for bar in element.bars
    ]
    return rows, [_shape(bar) for bar in numbers]


def _shape(bar: Bar) -> Record:
    return {
        "points_m": _points(bar.points_m),
        **_lengths(bar, "bend_radius_m"),
        "ring": bar.ring,
        "spiral": bar.spiral and _spiral(bar.spiral),
        "places": [[_metres(at.x_m), _metres(at.y_m), _metres(at.z_m), _radians(at.angle_rad)] for at in bar.places],
    }


def _spiral(spiral: Spiral) -> Record:
    lengths = _lengths(spiral, "radius_m", "top_m", "height_m")
    return {**lengths, "turns": spiral.turns, "closed_turns": spiral.closed_turns}


def _check(check: Check) -> Record:
    demand, capacity = compared(check.demand, check.capacity)
    return {
        "code": check.code,
        "element": check.element,
        "ok": check.ok,
        "demand": demand,
        "capacity": capacity,
        "unit": check.unit,
        "clause": check.clause,
        "combination": check.combination,
        "message": check.title("en"),
        "message_pt": check.title("pt"),
        "formula": check.formula,
        "values": {name: _significant(value) for name, value in check.values},
        **_wording("reason", check.reason),
    }
