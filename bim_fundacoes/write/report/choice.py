"""Why the foundation is of this kind and this type, and why the others lost."""

from collections.abc import Iterator

from bim_fundacoes.model.design import Design, TypeOption
from bim_fundacoes.write.footing_body import on_footings
from bim_fundacoes.write.pile_kinds import type_title
from bim_fundacoes.write.report.blocks import Block, Cell, Heading, Paragraph, Toned
from bim_fundacoes.write.report.tables import table
from bim_fundacoes.write.report.texts import text
from bim_fundacoes.write.report.words import NOTHING, grouped, said


def chapter(design: Design) -> Iterator[Block]:
    settings = design.site.settings
    yield Heading("Escolha do tipo de fundação")
    if len(set(settings.foundation.kinds)) == 1:
        kind, other = ("sapatas", "estacas") if on_footings(design) else ("estacas", "sapatas")
        yield Paragraph(f"O projeto pediu fundação em {kind}; a alternativa em {other} não foi examinada.")
    yield from (Paragraph(said(each)) for each in design.warnings if each.code in ("kind_chosen", "kind_ruled_out"))
    if design.type_options:
        yield text("choice.given" if settings.piles.given else "choice.rule")
        rows = [
            (
                type_title(option.type),
                _outcome(option, design),
                grouped(option.cost),
                NOTHING if option.failures is None else str(option.failures),
            )
            for option in design.type_options
        ]
        header = ("Tipo", "Resultado", "Custo, só com ele (R$)", "Verificações não atendidas")
        yield table("Tipos de estaca oferecidos", header, rows, "ll")


def _outcome(option: TypeOption, design: Design) -> Cell:
    if option.chosen:
        return Toned("Adotado", "strong")
    if option.ruled_out:
        return f"Excluído. {said(option.ruled_out)}"
    if option.cost is None or option.failures is None:
        return "Não usado"
    if option.failures > len(design.failures):
        return "Preterido: tem mais verificações não atendidas"
    if option.failures == len(design.failures) and option.cost > design.cost.total:
        return f"Preterido: custa R$ {grouped(option.cost - design.cost.total)} a mais"
    return "Preterido"
