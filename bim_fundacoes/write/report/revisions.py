"""The revisions so far, and what this one changed."""

from collections.abc import Iterator

from bim_fundacoes.model.design import Design
from bim_fundacoes.write.change_words import amount_rows, change_rows
from bim_fundacoes.write.report.blocks import Block, Heading, Paragraph
from bim_fundacoes.write.report.tables import table

_MOST_ROWS = 60


def section(design: Design) -> Iterator[Block]:
    """Nothing for a first issue."""
    if not (changes := design.changes):
        return
    yield Heading("Revisões", 2)
    rows = [(each.code, each.date, each.description) for each in design.revisions]
    yield table("Quadro de revisões", ("Revisão", "Data", "Descrição"), rows, "lll")
    if not changes.differ:
        yield Paragraph(f"Nenhum pilar, elemento ou custo mudou desde o dimensionamento anterior ({changes.since}).")
        return
    if listed := change_rows((*changes.columns, *changes.elements), "pt"):
        note = f"Há mais {len(listed) - _MOST_ROWS} linhas, em result.json." * (len(listed) > _MOST_ROWS)
        caption = f"O que mudou desde o dimensionamento anterior ({changes.since})"
        yield table(caption, ("Nome", "Tipo", "Mudança"), listed[:_MOST_ROWS], "lll", note=note)
    yield table(
        "Quantidades e custos que mudaram", ("Item", "Antes", "Depois", "Diferença"), amount_rows(changes, "pt")
    )
