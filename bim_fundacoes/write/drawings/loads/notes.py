"""The notes and the legend of the load plan."""

import math
from collections.abc import Iterator

from bim_fundacoes.model.design import Design
from bim_fundacoes.model.site import Site
from bim_fundacoes.model.units import KN_PER_TF
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.legend import PULLED, Legend
from bim_fundacoes.write.drawings.lettering import decimal, level, listed, shortened
from bim_fundacoes.write.drawings.loads.listing import PULLED_FACTORED, Listing, tension_mark
from bim_fundacoes.write.drawings.notes import STANDARDS, notes, plan_notes
from bim_fundacoes.write.drawings.paper import COLUMN_MM
from bim_fundacoes.write.drawings.sketch import Layer, Sketch

_OF_LOADS = ("loads_", "reactions_")
_LACKING = ("loads_components_absent", "loads_case_components_absent", "loads_cases_ignored", "loads_one_case")
_MOST_LACKING = 4
_TENSIONS = {PULLED: "tracionado em serviço", PULLED_FACTORED: "tracionado só em combinação de cálculo"}


def load_notes(design: Design, axes: Axes, listing: Listing) -> Sketch:
    return notes(design, [*_loads(design.site, axes, listing), *plan_notes(design, axes), STANDARDS])


def load_legend(design: Design) -> Sketch:
    legend = Legend()
    legend.area(Layer.COLUMN, "Pilar, com o centro marcado: nome, seção e maior carga de serviço", 3, hatched=True)
    legend.word("20x60", "Seção: o 1º lado segue o ângulo da tabela (0°: o eixo x); ø: circular")
    legend.word("pol.", "Seção poligonal: lados do retângulo que a envolve")
    marks = {tension_mark(column) for column in design.site.columns}
    for mark, meaning in _TENSIONS.items():
        if mark in marks:
            legend.word(mark, f"Pilar {meaning}")
    return legend.closed(design)


def _loads(site: Site, axes: Axes, listing: Listing) -> Iterator[str]:
    codes = {each.code for each in site.warnings}
    for mark, meaning in _TENSIONS.items():
        if names := [column.name for column in site.columns if tension_mark(column) == mark]:
            yield f"PILAR {meaning.upper()}: {shortened(listed(names), 2 * COLUMN_MM)}."
    yield _basis(site) + " Só Nd, na tabela de pilares, é valor de cálculo."
    yield (
        f"Forças em kN e momentos em kN.m; 1 tf = {decimal(KN_PER_TF, 5)} kN. N é positivo na compressão. O peso "
        "próprio da fundação e o do solo sobre ela NÃO estão incluídos."
    )
    low, high = (level(end(column.base_m for column in site.columns)) for end in (min, max))
    where = f"no nível {low}" if low == high else f"no nível da coluna Base da tabela (de {low} a {high})"
    yield f"As cargas atuam no centro da seção, na base do pilar, {where}."
    yield _axes(axes)
    yield _concurrence(codes)
    if not listing.complete:
        yield (
            f"A TABELA É UM RESUMO de até {max(len(column.loads) for column in site.columns)} combinações por pilar: "
            "traz só as que dão algum extremo, cada uma inteira. O dimensionamento usou todas, e a que governa uma "
            "fundação pode não estar aqui. Todas estão em result.json, nos eixos do modelo."
        )
    if any(row.governs for row in listing.rows):
        yield "Extremo: a linha dá o maior ou o menor N do pilar, ou o maior valor absoluto da componente indicada."
    lacking = [each.text("pt") for each in site.not_checked if each.code in _LACKING]
    yield from (f"NÃO CONSIDERADO - {shortened(text, 2 * COLUMN_MM)}" for text in lacking[:_MOST_LACKING])
    yield _source(site)
    if any(each.code.startswith(_OF_LOADS) for each in (*site.warnings, *site.not_checked)):
        yield "Há avisos ou itens não verificados sobre as cargas, no memorial de cálculo: ler antes de assinar."


def _basis(site: Site) -> str:
    for warning in site.warnings:
        if warning.code == "loads_design_basis":
            factor = str(dict(warning.values)["factor"]).replace(".", ",")
            return f"CARGAS DE SERVIÇO, obtidas dividindo por {factor} as cargas de cálculo fornecidas."
    return "CARGAS DE SERVIÇO (características), sem majoração."


def _axes(axes: Axes) -> str:
    said = "Mx, My, Hx e Hy seguem os eixos x e y da locação, desenhados na planta, e não os eixos de cada pilar."
    if not axes.frame.angle_rad:
        return f"{said} São paralelos aos eixos X e Y do modelo."
    cos, sin = math.cos(axes.frame.angle_rad), math.sin(axes.frame.angle_rad)
    along_x, along_y = (f"{a:z.4f} HX {b:+z.4f} HY".replace(".", ",") for a, b in ((cos, sin), (-sin, cos)))
    return (
        f"{said} ATENÇÃO: as componentes foram giradas dos eixos X e Y do modelo para estes, que fazem "
        f"{decimal(axes.angle_deg, 4)}° com eles: Hx = {along_x}; Hy = {along_y}; o mesmo para os momentos."
    )


def _concurrence(codes: set[str]) -> str:
    if "loads_envelope" in codes:
        return (
            "ENVOLTÓRIA: os valores fornecidos NÃO são concomitantes. Cada linha junta o maior ou o menor N aos "
            "maiores momentos e forças horizontais, com um dos sinais. Os totais não são cargas reais."
        )
    if "loads_extremes" in codes:
        return (
            "EXTREMOS SELECIONADOS: os valores de uma linha são concomitantes, mas os de pilares diferentes podem "
            "não ser. Os totais não são cargas reais."
        )
    return "Foram tomados como concomitantes os valores de cada linha e, entre pilares, as linhas de mesmo número."


def _source(site: Site) -> str:
    files = [each for each in site.sources if each.role == "loads"] or [x for x in site.sources if x.role == "model"]
    named = "; ".join(f"{shortened(each.name, COLUMN_MM / 2)} (SHA-256 {each.sha256[:12]})" for each in files)
    revision = f" Revisão deste projeto: {site.job.revision}." * bool(site.job.revision)
    return (
        f"Origem das cargas: {named or 'arquivo não registrado'}.{revision} Confirmar com o projetista da estrutura "
        "que são as cargas da última revisão."
    )
