"""Which ready-made combinations hold wind. Only the project file says so: a name is never taken as a sign of it."""

from dataclasses import replace

from bim_fundacoes.methods.loads.combinations import Wind
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.site import Site
from bim_fundacoes.read.findings import Findings, listed, quoted, suggestion
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.records import LoadTable
from bim_fundacoes.read.names import case_key


def with_winds(table: LoadTable, section: Loads, found: Findings) -> LoadTable:
    """The table, with `Load.wind` set on the rows that `loads.wind_main` and `loads.wind_secondary` name."""
    if not (winds := _winds(table, section, found)):
        return table
    if always := [entry.name for entry in table.entries if all(winds.get(case) == "main" for case in entry.cases)]:
        found.problems.append(message("loads_wind_everywhere", file=table.file, names=listed(always)))
    entries = tuple(
        replace(entry, cases={case: replace(load, wind=winds.get(case)) for case, load in entry.cases.items()})
        for entry in table.entries
    )
    return replace(table, entries=entries)


def note_wind(site: Site, found: Findings) -> None:
    """A wind allowance that no combination can use."""
    winds = {load.wind for column in site.columns for load in column.loads}
    for kind in dict.fromkeys(site.settings.foundation.kinds):
        if getattr(site.settings, kind).wind_increase and "main" not in winds:
            found.warnings.append(message("loads_wind_increase_unused", table=kind))


def _winds(table: LoadTable, section: Loads, found: Findings) -> dict[str, Wind]:
    """By the name of the case in the table."""
    cases = {case_key(case): case for entry in table.entries for case in entry.cases}
    named: dict[Wind, tuple[str, ...]] = {"main": section.wind_main, "secondary": section.wind_secondary}
    winds: dict[str, Wind] = {}
    for wind, names in named.items():
        for name in names:
            if (case := cases.get(case_key(name))) is None:
                near = suggestion(name, list(cases.values()), case_key)
                key = f"loads.wind_{wind}"
                found.problems.append(
                    message("loads_wind_case_unknown", key=key, case=quoted(name), file=table.file, suggestion=near)
                )
            elif winds.setdefault(case, wind) != wind:
                found.problems.append(message("loads_wind_both", case=quoted(case)))
    return winds
