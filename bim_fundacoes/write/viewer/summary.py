"""What the page opens on: the outcome, the job, the totals, the warnings and what was not checked."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from bim_fundacoes.model.design import TIED_ONLY, Design
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.write.bill import cast_quantities
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.lettering import decimal
from bim_fundacoes.write.drawings.pile_notes import missing_bars_notes
from bim_fundacoes.write.drawings.title_block import PRELIMINARY
from bim_fundacoes.write.site_names import job_facts
from bim_fundacoes.write.viewer.facts import amount, table, title
from bim_fundacoes.write.viewer.records import Ref, Row, Shared, Summary


def summary_of(design: Design, axes: Axes, shared: Shared, strays: Iterable[tuple[str, Ref]]) -> Summary:
    origin = (
        f"x e y são os eixos da locação, com origem no {axes.landmark}. "
        f"O eixo x faz {decimal(axes.angle_deg, 2)}° com o X do modelo."
    )
    return Summary(
        status="failed" if design.failures else "preliminary" if design.preliminary else "ok",
        verdict=_verdict(design),
        banner=PRELIMINARY if design.preliminary else "",
        alerts=tuple(_alerts(design)),
        tables=(table(shared, "Solução", _totals(design)), table(shared, "Obra", _job(design), note=origin)),
        strays=tuple(strays),
        warnings=_by_code(design.warnings, shared),
        not_checked=_by_code(design.not_checked, shared),
    )


def _verdict(design: Design) -> str:
    failed, made = len(design.failures), len(design.checks)
    if failed:
        return f"Verificações não atendidas: {failed} de {made}."
    if not made:
        return "Nenhuma verificação foi feita."
    return f"Verificações atendidas: {made} de {made}." + " Para revisão e assinatura." * (not design.preliminary)


def _alerts(design: Design) -> Iterator[str]:
    if count := sum(pile.preliminary for pile in design.piles):
        yield message("cli_rock_unconfirmed", count=count).text("pt")
    if design.tied_only:
        yield message(TIED_ONLY).text("pt")
    yield from missing_bars_notes(design)


def _totals(design: Design) -> Iterator[Row]:
    elements = design.elements
    yield "Pilares", str(len(design.site.columns))
    yield from ((name, str(count)) for name, count in sorted(Counter(map(title, elements)).items()))
    if design.piles:
        yield "Comprimento útil das estacas", amount(sum(pile.length_m for pile in design.piles), 1, "m")
    if elements:
        yield "Volume moldado no local", amount(cast_quantities(elements).concrete_m3, 1, "m³")
        yield "Aço, massa líquida", amount(sum(bar.mass_kg for each in elements for bar in each.bars), 0, "kg")


def _job(design: Design) -> Iterator[Row]:
    rows = job_facts(design.site.job, "client", "address", "firm", "engineer", "crea", "art", "date", "revision")
    return (row for row in rows if row[1])


def _by_code(notices: Iterable[Message], shared: Shared) -> tuple[tuple[Ref, ...], ...]:
    found: dict[str, list[Ref]] = defaultdict(list)
    for notice in notices:
        found[notice.code].append(shared.ref(notice.text("pt")))
    return tuple(map(tuple, found.values()))
