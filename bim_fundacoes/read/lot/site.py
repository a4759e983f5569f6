"""A project's lot, put on its Site: the divisa, what its sides face, and what to keep out of."""

import math
from collections.abc import Sequence
from dataclasses import replace

from bim_fundacoes.model.lot import Street, sides_of
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import Outline
from bim_fundacoes.model.site import Site
from bim_fundacoes.read.findings import Findings, listed, refusal
from bim_fundacoes.read.lot.boundary import columns_outside, has_area, read_boundary
from bim_fundacoes.read.lot.described import LARGEST_AREA_M2, DescribedLot
from bim_fundacoes.read.lot.file import read_lot_file
from bim_fundacoes.read.lot.keep_outs import Placed, read_keep_outs
from bim_fundacoes.read.lot.keys import Lot
from bim_fundacoes.read.lot.placing import Placing, placing_of, spots_of
from bim_fundacoes.read.project import Project, beside
from bim_fundacoes.read.spt.ground import ELSEWHERE_M

_OF_A_LOT = ("area_m2", "axes", "common_points", "streets", "boreholes_surveyed")
_OF_A_DRAWING = ("layer", "unit")
_WIDEST_M = 20_000.0  # a town lot typed in millimetres is wider


def with_lot(site: Site, parts: Project, sections: Sequence[tuple[str, Outline]], found: Findings) -> Site:
    """`sections` are those of the founded columns, by name, with loads or without."""
    keys, file, outlines = parts.lot or Lot(), parts.file.name, [outline for _, outline in sections]
    placed = None
    if keys.boundary or keys.file:
        with found.carrying_on():
            placed = _placed(site, parts, keys, outlines, found)
        if placed is None:  # nor can what is in its axes be judged
            return replace(site, boreholes=tuple(replace(each, at_m=None) for each in site.boreholes))
        site = _with_sides(site, placed, keys, file, found)
        site = _with_boreholes(site, placed[1], keys, outlines, found)
        found.problems += columns_outside(site.lot_m or (), sections)
    else:
        found.not_checked.append(message("lot_absent"))
        found.problems += [
            message("lot_key_alone", file=file, key=key) for key in (*_OF_A_LOT, *_OF_A_DRAWING) if getattr(keys, key)
        ]
    return replace(site, keep_outs=read_keep_outs(keys.keep_out, placed, outlines, file, found))


def _placed(site: Site, parts: Project, keys: Lot, sections: Sequence[Outline], found: Findings) -> Placed:
    file = parts.file.name
    for first, second in (("boundary", "file"), ("axes", "common_points")):
        if getattr(keys, first) and getattr(keys, second):
            raise refusal("lot_keys_both", file=file, first=first, second=second)
    if keys.file:
        lot = read_lot_file(beside(parts.file, keys.file), found, keys, spots_of(keys, site.survey, sections))
    else:
        lot = DescribedLot("typed", f"{file}, lot.boundary", read_boundary(keys.boundary or (), file, "lot.boundary"))
    if not lot.drawing and (idle := [key for key in _OF_A_DRAWING if getattr(keys, key)]):
        raise refusal("lot_key_of_drawing", file=file, key=idle[0])
    if (across_m := max(math.dist(lot.boundary_m[0], each) for each in lot.boundary_m)) > _WIDEST_M:
        raise refusal("lot_absurd", source=lot.source, across_m=across_m)
    if keys.area_m2 and not has_area(lot.area_m2, keys.area_m2):
        raise refusal("lot_area_differs", source=lot.source, area_m2=lot.area_m2, stated_m2=keys.area_m2)
    if lot.area_m2 > LARGEST_AREA_M2 and not keys.area_m2:
        found.warnings.append(message("lot_very_large", source=lot.source, area_m2=lot.area_m2))
    placing = placing_of(lot, keys, site.survey, sections, file, found)
    if keys.file or placing.axes:
        found.warnings.append(message("lot_read", summary=lot.summary(), how=placing.how))
    return lot, placing


def _with_sides(site: Site, placed: Placed, keys: Lot, file: str, found: Findings) -> Site:
    lot, placing = placed
    lot_m = placing.on_model(lot.boundary_m)
    sides = list(sides_of(lot_m, lot.on_curves))
    for table in keys.streets:
        for number in table.sides:
            if number > len(sides):
                found.problems.append(message("lot_side_unknown", file=file, number=number, summary=lot.summary()))
            elif sides[number - 1].street:
                found.problems.append(message("project_value_twice", file=file, key="lot.streets", value=number))
            else:
                sides[number - 1] = replace(sides[number - 1], street=Street(table.name or "", table.min_divisa_m))
    return replace(site, lot_m=lot_m, lot_sides=tuple(sides) if keys.streets or lot.on_curves else ())


def _with_boreholes(site: Site, placing: Placing, keys: Lot, sections: Sequence[Outline], found: Findings) -> Site:
    """Unless the project says, a borehole is moved with the lot only from a place where it could not be."""
    if placing.axes is None or keys.boreholes_surveyed is False or not sections:
        return site
    boreholes, moved = list(site.boreholes), []
    for place, borehole in enumerate(site.boreholes):
        if borehole.at_m:
            (at_m,) = placing.on_model([borehole.at_m])
            before_m, after_m = (math.dist(each, sections[0][0]) for each in (borehole.at_m, at_m))
            if keys.boreholes_surveyed or after_m <= ELSEWHERE_M < before_m:
                boreholes[place] = replace(borehole, at_m=at_m)
                moved.append(borehole.name)
    if moved and not keys.boreholes_surveyed:
        found.warnings.append(message("lot_boreholes_moved", names=listed(moved)))
    return replace(site, boreholes=tuple(boreholes))
