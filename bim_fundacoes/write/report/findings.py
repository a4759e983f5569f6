"""What failed, what was warned of and what was not checked: in brief for the first page, and in full."""

import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Design
from bim_fundacoes.model.messages import Message
from bim_fundacoes.write.report.blocks import Block, Bullets, Calculation, Heading, Paragraph
from bim_fundacoes.write.report.subject import severity
from bim_fundacoes.write.report.tables import table
from bim_fundacoes.write.report.words import counted, names, ratio, said
from bim_fundacoes.write.worked import sides, worked

_MOST_IN_FULL = 40
_SEE = "ver a seção 2"


def calculation(check: Check, *, named: bool = False) -> Calculation:
    context = [check.element] * named + [f"combinação {check.combination}"] * bool(check.combination)
    reason = said(check.reason) if check.reason and not check.ok else ""
    return Calculation(worked(check), check.ok, ", ".join(context), reason)


def in_brief(design: Design, most: int, letters: int) -> list[Block]:
    """Up to `most` entries of each list, of up to so many `letters`."""
    failures = [_failure(own, letters) for own in _failures_by_code(design)]
    lists = (
        ("Verificações não atendidas", len(design.failures), failures, "Nenhuma."),
        ("Avisos", len(design.warnings), _by_code(design.warnings, letters), "Nenhum."),
        ("Não verificado", len(design.not_checked), _by_code(design.not_checked, letters), "Nada consta."),
    )
    blocks: list[Block] = []
    for title, count, items, none in lists:
        rest = [Paragraph("", f"E mais {counted(len(items) - most, 'assunto', 'assuntos')}: {_SEE}.")]
        shown = items[:most] + rest * (len(items) > most)
        blocks += [Heading(f"{title} ({count})", 3), Bullets(shown, True) if shown else Paragraph(none, small=True)]
    return blocks


def chapter(design: Design) -> Iterator[Block]:
    yield Heading("Pendências, avisos e limites da verificação")
    yield Heading("Verificações não atendidas", 2)
    yield from _failures(design)
    yield Heading("Avisos", 2)
    yield _in_full(design.warnings) if design.warnings else Paragraph("Nenhum.")
    yield Heading("O que não foi verificado", 2)
    if design.not_checked:
        yield Paragraph("Os itens abaixo não foram calculados e não podem ser dados como atendidos.")
        yield _in_full(design.not_checked)
    else:
        yield Paragraph("Nada além do que as hipóteses da seção 3 excluem.")


def _failures_by_code(design: Design) -> list[list[Check]]:
    """Each list from the worst down."""
    found: dict[str, list[Check]] = defaultdict(list)
    for check in design.failures:
        found[check.code].append(check)
    return [sorted(own, key=severity, reverse=True) for own in found.values()]


def _failure(alike: Sequence[Check], letters: int) -> Paragraph:
    worst = alike[0]
    why = said(worst.reason) if worst.reason else f"A pior razão é {sides(worst)[3]}." * (worst.ratio is not None)
    text = f"{names((each.element for each in alike), 8)}. {textwrap.shorten(why, letters, placeholder=' […]')}"
    return Paragraph(text, f"{worst.title('pt')}:", tone="failed")


def _failures(design: Design) -> Iterator[Block]:
    """Where they are many, each code has its worst in full before any has a second."""
    by_code = _failures_by_code(design)
    if not by_code:
        yield Paragraph("Nenhuma.")
        return
    each = _MOST_IN_FULL if len(design.failures) <= _MOST_IN_FULL else max(_MOST_IN_FULL // len(by_code) // 2, 1)
    yield from (calculation(check, named=True) for own in by_code for check in own[:each])
    if rest := [check for own in by_code for check in own[each:]]:
        header = ("Elemento", "Verificação", "Combinação ou motivo", "Valor", "Limite", "Un.", "Razão")
        rows = [
            (x.element, x.title("pt"), said(x.reason) if x.reason else x.combination, *sides(x)[:3], ratio(x))
            for x in rest
        ]
        yield table("Demais verificações não atendidas", header, rows, "lllrrl")


def _by_code(messages: Sequence[Message], letters: int) -> list[Paragraph]:
    found: dict[str, list[Message]] = defaultdict(list)
    for each in messages:
        found[each.code].append(each)
    return [
        Paragraph(textwrap.shorten(said(first), letters, placeholder=" […]") + _like(others))
        for first, *others in found.values()
    ]


def _like(others: Sequence[Message]) -> str:
    if not others:
        return ""
    if all(each.element for each in others):
        return f" (Também: {names((each.element for each in others), 3)}.)"
    return f" (E mais {counted(len(others), 'semelhante', 'semelhantes')}.)"


def _in_full(messages: Sequence[Message]) -> Bullets:
    """Those that differ only in their element are said once."""
    found: dict[str, dict[Message, list[Message]]] = defaultdict(lambda: defaultdict(list))
    for each in messages:
        found[each.code][Message(each.code, values=each.values)].append(each)
    items = [
        Paragraph(said(first) + (f" O mesmo vale para {names(each.element for each in others)}." if others else ""))
        for alike in found.values()
        for first, *others in alike.values()
    ]
    return Bullets(items, small=True)
