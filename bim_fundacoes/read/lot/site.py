"""A project's lot, put on its Site."""

from collections.abc import Sequence
from dataclasses import replace

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import Outline
from bim_fundacoes.model.site import Site
from bim_fundacoes.read.findings import Findings, refusal
from bim_fundacoes.read.lot.boundary import columns_outside, has_area, read_boundary
from bim_fundacoes.read.lot.described import DescribedLot
from bim_fundacoes.read.lot.file import read_lot_file
from bim_fundacoes.read.lot.placing import placing_of, spots_of
from bim_fundacoes.read.project import Project, beside


def with_lot(site: Site, parts: Project, sections: Sequence[tuple[str, Outline]], found: Findings) -> Site:
    """`sections` are those of the founded columns, by name, with loads or without."""
    keys, file, outlines = parts.lot, parts.file.name, [outline for _, outline in sections]
    if not keys or not (keys.boundary or keys.file):
        found.not_checked.append(message("lot_absent"))
        return site
    with found.carrying_on():
        if keys.file:
            lot = read_lot_file(beside(parts.file, keys.file), found, keys, spots_of(keys, site.survey, outlines))
        else:
            lot = DescribedLot("typed", "lot.boundary", read_boundary(keys.boundary or (), file, "lot.boundary"))
        if keys.area_m2 and not has_area(lot.area_m2, keys.area_m2):
            raise refusal("lot_area_differs", source=lot.source, area_m2=lot.area_m2, stated_m2=keys.area_m2)
        placing = placing_of(lot, keys, site.survey, outlines, file, found)
        lot_m = placing.on_model(lot.boundary_m)
        if keys.file or placing.axes:
            found.warnings.append(message("lot_read", summary=lot.summary(), how=placing.how))
        found.problems += columns_outside(lot_m, sections)
        return replace(site, lot_m=lot_m)
    return site
