"""What was understood of a load table, in words."""

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.findings import quoted
from bim_fundacoes.read.loads.records import LoadTable
from bim_fundacoes.read.units import FORCE_KN


def describe(table: LoadTable) -> list[Message]:
    """Its layout, kind, basis, units, counts and totals; the rows skipped; and what a project would have to add."""
    return [
        message(
            "loads_summary",
            layout=message(f"loads_layout_{table.layout}"),
            kind=message(f"loads_kind_{table.kind}"),
            columns=len(table.entries),
            cases=len(table.cases),
        ),
        message(f"loads_summary_basis_{table.basis or 'unstated'}"),
        *([message("loads_summary_units", units=_units(table))] if table.units else []),
        *(_total(table, case, total_kn) for case, total_kn in table.totals_kn().items()),
        *table.skipped,
        *table.no_section,
        *table.questions,
    ]


def _units(table: LoadTable) -> str:
    return ", ".join(f"{component.split('_')[0].capitalize()} {unit}" for component, unit in table.units.items())


def _total(table: LoadTable, case: str, total_kn: float) -> Message:
    name = f"{quoted(case)} ({table.actions[case]})" if case in table.actions else quoted(case)
    kn, tf = (round(value, 2) + 0.0 for value in (total_kn, total_kn / FORCE_KN["tf"]))
    return message("loads_summary_total", case=name, kn=kn, tf=tf)
