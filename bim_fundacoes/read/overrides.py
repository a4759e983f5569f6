"""The tables of `[[overrides]]`, with their columns under the names that the design uses."""

from collections.abc import Sequence
from dataclasses import replace

from bim_fundacoes.layout.override_problems import override_problems
from bim_fundacoes.model.site import Column, Site
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.regions import known_columns


def with_overrides(site: Site, columns: Sequence[Column], file: str, found: Findings) -> Site:
    """With no `columns`, as when they are at fault, the tables are not checked."""
    if not (columns and site.settings.overrides):
        return site
    before, tables = len(found.problems), []
    for k, table in enumerate(site.settings.overrides, 1):
        names = known_columns(table.columns, columns, file, f"overrides[{k}]", found)
        partner = table.partner and known_columns([table.partner], columns, file, f"overrides[{k}]", found, "partner")
        named = {"columns": names, "partner": partner[0]} if partner else {"columns": names}
        tables.append(table.model_copy(update=named))
    site = replace(site, settings=site.settings.model_copy(update={"overrides": tuple(tables)}))
    if len(found.problems) == before:
        found.problems += override_problems(site, file)
    return site
