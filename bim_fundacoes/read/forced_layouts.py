"""The tables of `[[caps.forced]]`, with their columns under the names that the design uses."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.site import Column, Site
from bim_fundacoes.read.findings import Findings, quoted
from bim_fundacoes.read.regions import known_columns


def with_forced_layouts(site: Site, columns: Sequence[Column], file: str, found: Findings) -> Site:
    """With no `columns`, as when they are at fault, the names are not checked."""
    caps = site.settings.caps
    if not (columns and caps.forced):
        return site
    forced = tuple(
        each.model_copy(update={"columns": known_columns(each.columns, columns, file, f"caps.forced[{k}]", found)})
        for k, each in enumerate(caps.forced, 1)
    )
    named = Counter(name for each in forced for name in each.columns)
    found.problems += [
        message("project_value_twice", file=file, key="caps.forced", value=quoted(name))
        for name, times in named.items()
        if times > 1
    ]
    caps = caps.model_copy(update={"forced": forced})
    return replace(site, settings=site.settings.model_copy(update={"caps": caps}))
