"""result.json: the whole design as data. It has no path or time of writing: the same input gives the same bytes."""

import math
from dataclasses import asdict
from pathlib import Path

from bim_fundacoes.model.bar import Bar, Spiral
from bim_fundacoes.model.design import Cap, Cost, Design, Footing, LoadTests, Pile, TypeOption
from bim_fundacoes.model.result_file import RESULT_FORMAT
from bim_fundacoes.model.site import Borehole, Column, Load
from bim_fundacoes.model.survey import Survey
from bim_fundacoes.write.change_records import changes_record, revision_record
from bim_fundacoes.write.element_records import beam_record, cap_record, collar_record, footing_record, pile_record
from bim_fundacoes.write.figures import (
    Record,
    amounts,
    check_record,
    json_text,
    lengths,
    metres,
    notice_record,
    points,
    radians,
    rounded,
    wording,
)
from bim_fundacoes.write.lot_records import keep_out_record, side_record
from bim_fundacoes.write.product import PRODUCT, version


def write_result(design: Design, path: Path) -> None:
    path.write_text(json_text(_document(design)), encoding="utf-8", errors="backslashreplace", newline="\n")


def _document(design: Design) -> Record:
    site = design.site
    bars, shapes = _bars(design)

    def on_map(each: Column | Pile | Cap | Footing) -> Record:
        east_m, north_m = map(metres, site.survey.to_survey(each.x_m, each.y_m)) if site.survey else (None, None)
        return {"east_m": east_m, "north_m": north_m}

    return {
        "format": RESULT_FORMAT,
        "generator": f"{PRODUCT} {version()}",
        "name": site.name,
        "job": site.job.model_dump(),
        "status": design.status,
        "preliminary": design.preliminary,
        "cost": _cost(design.cost) | {"source": site.settings.prices.source},
        "warnings": [notice_record(warning) for warning in design.warnings],
        "not_checked": [notice_record(item) for item in design.not_checked],
        "revisions": [revision_record(revision) for revision in design.revisions],
        "changes": design.changes and changes_record(design.changes),
        "ground_level_m": metres(site.ground_level_m),
        "lot_m": None if site.lot_m is None else points(site.lot_m),
        "survey": site.survey and _survey(site.survey),
        "lot_sides": [side_record(number, side) for number, side in enumerate(site.sides, 1)],
        "keep_outs": [keep_out_record(each) for each in site.keep_outs],
        "overrides": [each.model_dump(exclude_defaults=True) for each in site.settings.overrides],
        "built": site.settings.piles.built,
        "boreholes": [_borehole(borehole) for borehole in site.boreholes],
        "pile_types": [_type_option(option) for option in design.type_options],
        "load_tests": [_load_tests(tests) for tests in design.load_tests],
        "columns": [_column(column) | on_map(column) for column in site.columns],
        "piles": [pile_record(pile) | on_map(pile) for pile in design.piles],
        "caps": [cap_record(cap) | on_map(cap) for cap in design.caps],
        "footings": [footing_record(footing) | on_map(footing) for footing in design.footings],
        "collars": [collar_record(collar) for collar in design.collars],
        "beams": [beam_record(beam) for beam in design.beams],
        "bars": bars,
        "bar_shapes": shapes,
        "checks": [check_record(check) for check in design.checks],
    }


def _survey(survey: Survey) -> Record:
    origin = lengths(survey, "east_m", "north_m", "height_m")
    return {"crs": survey.crs, **origin, **rounded(survey, ("angle_rad", "scale"), 12)}


def _cost(cost: Cost) -> Record:
    """To the cent, with a total that is the sum of the parts as written."""
    parts = {name: round(float(value), 2) for name, value in asdict(cost).items()}
    return {"total": round(sum(parts.values()), 2), **parts}


def _borehole(borehole: Borehole) -> Record:
    x_m, y_m = map(metres, borehole.at_m) if borehole.at_m else (None, None)
    return {
        "name": borehole.name,
        "x_m": x_m,
        "y_m": y_m,
        **lengths(borehole, "mouth_m"),
        "water_depth_m": borehole.water_m and metres(borehole.water_m),
        "dry": borehole.water_m == math.inf,
        "last_reading_m": metres(borehole.readings[-1].depth_m) if borehole.readings else None,
        "end": borehole.end,
    }


def _type_option(option: TypeOption) -> Record:
    return {
        "type": option.type,
        "chosen": option.chosen,
        **rounded(option, ["cost"], 2),
        "failures": option.failures,
        "ruled_out": option.ruled_out and option.ruled_out.code,
        **wording("reason", option.ruled_out),
    }


def _load_tests(tests: LoadTests) -> Record:
    return {
        "type": tests.type,
        "piles": tests.piles,
        **amounts(tests, "stress_mpa"),
        "static": tests.static,
        "static_kept": tests.static_kept,
        "dynamic": tests.dynamic,
        **wording("reason", tests.why),
    }


def _column(column: Column) -> Record:
    def row(load: Load) -> Record:
        forces = amounts(load, "n_kn", "mx_knm", "my_knm", "hx_kn", "hy_kn", "weight_factor")
        return {"column": column.name, "case": load.case, **forces, "wind": load.wind}

    return {
        "name": column.name,
        "guid": column.guid,
        **lengths(column, "x_m", "y_m", "base_m"),
        "outline_m": points(column.outline_m),
        "loads": [row(load) for load in column.loads],
        "design_loads": [row(load) for load in column.design_loads],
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
            **lengths(bar, "length_m"),
            **amounts(bar, "mass_kg"),
            "spacing_m": bar.spacing_m and metres(bar.spacing_m),
            "shape": numbers.setdefault(bar, len(numbers)),
        }
        for element in design.elements
        for bar in element.bars
    ]
    return rows, [_shape(bar) for bar in numbers]


def _shape(bar: Bar) -> Record:
    return {
        "points_m": points(bar.points_m),
        **lengths(bar, "bend_radius_m"),
        "ring": bar.ring,
        "spiral": bar.spiral and _spiral(bar.spiral),
        "places": [[metres(at.x_m), metres(at.y_m), metres(at.z_m), radians(at.angle_rad)] for at in bar.places],
    }


def _spiral(spiral: Spiral) -> Record:
    sizes = lengths(spiral, "radius_m", "top_m", "height_m")
    return {**sizes, "turns": spiral.turns, "closed_turns": spiral.closed_turns}
