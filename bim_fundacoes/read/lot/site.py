"""A project's lot, put on its Site."""

from collections.abc import Sequence
from dataclasses import replace

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import Outline
from bim_fundacoes.model.site import Site
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.lot.boundary import columns_outside, read_boundary
from bim_fundacoes.read.project import Project


def with_lot(site: Site, parts: Project, sections: Sequence[tuple[str, Outline]], found: Findings) -> Site:
    """`sections` are those of the founded columns, by name, with loads or without."""
    if not parts.lot or not parts.lot.boundary:
        found.not_checked.append(message("lot_absent"))
        return site
    with found.carrying_on():
        lot_m = read_boundary(parts.lot.boundary, parts.file.name, "lot.boundary")
        found.problems += columns_outside(lot_m, sections)
        return replace(site, lot_m=lot_m)
    return site
