"""One element of each family in full: sketch, loads, reactions, every check and the steel."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from bim_fundacoes.model.bar import Bar, bar_area_cm2
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Beam, Cap, Element, Footing, Pile
from bim_fundacoes.write.bar_uses import use_of
from bim_fundacoes.write.drawings.lettering import cm, mark_range
from bim_fundacoes.write.pile_body import is_raked
from bim_fundacoes.write.pile_kinds import is_cast, material_name, section_name
from bim_fundacoes.write.report import friction, statics
from bim_fundacoes.write.report.blocks import Block, Figure, Heading, Paragraph
from bim_fundacoes.write.report.findings import calculation
from bim_fundacoes.write.report.loads import load_table
from bim_fundacoes.write.report.sketches import pile_sketch, sketches
from bim_fundacoes.write.report.subject import Family, Subject, of_size, severity
from bim_fundacoes.write.report.tables import table
from bim_fundacoes.write.report.words import bearing, exact, names, number, ratio, span
from bim_fundacoes.write.worked import sides, worked

_STEEL_UNITS = ("cm²", "cm²/m")
_CEILINGS = ("beam_max_steel", "pile_lap_steel", "starter_tension")  # their limit is the most that fits
_MOST_ALIKE = 3  # checks of one code in full


def chapter(subject: Subject) -> Iterator[Block]:
    if not subject.families:
        return
    yield Heading("Dimensionamento")
    yield Paragraph(
        "De cada família de elementos, o mais aproveitado é calculado por extenso; os outros seguem as mesmas fórmulas "
        "e estão tabelados no anexo C. Em cada verificação, a fórmula fica à esquerda e, à direita, a mesma com os "
        "números. Nos croquis, as medidas estão em cm, as setas são os eixos do modelo e a armadura principal está em "
        "vermelho; o detalhamento é o das pranchas."
    )
    for family in subject.families:
        yield from _example(subject, family)


def most_used(subject: Subject, family: Family) -> Element:
    """One that fails, if any does; of equals, the one with most checks."""

    def use(element: Element) -> tuple[bool, float, int]:
        used = subject.used[element.name]
        return used.failed, round(used.ratio or 0.0, 2), len(subject.checks[element.name])

    return max(family.members, key=use)


def _example(subject: Subject, family: Family) -> Iterator[Block]:
    element = most_used(subject, family)
    checks = subject.checks[element.name]
    yield Heading(f"{family.title}: {element.name}", 2)
    yield Paragraph(_described(subject, element), introduces=True)
    if isinstance(element, Pile):
        yield Figure([pile_sketch(element)], f"{element.name}, deitada, com a largura fora de escala.")
    else:
        yield Figure(
            sketches(subject, element), f"{element.name}: planta e elevação.", stacked=isinstance(element, Beam)
        )
    if columns := subject.columns_on(element):
        piles = subject.index.piles_of.get(element.name, [])
        named = [*checks, *(check for pile in piles for check in subject.checks[pile.name])]
        yield load_table(f"{element.name}: cargas dos pilares, nos eixos do modelo", [(x, named) for x in columns])
    yield from _steps(subject, element)
    yield from _in_full(checks)
    yield from _steel(element, checks)


def _steps(subject: Subject, element: Element) -> Iterator[Block]:
    """From the columns' loads and the logs to the numbers that its checks start from."""
    if isinstance(element, Pile):
        yield from statics.reactions(subject, element.cap, [element])
        yield from friction.by_layer(subject, element)
    elif isinstance(element, Cap):
        yield from statics.reactions(subject, element.name, subject.index.piles_of[element.name])
    elif isinstance(element, Footing):
        yield from statics.base_loads(subject, element)
    elif isinstance(element, Beam):
        yield from statics.beam_forces(subject, element)


def _described(subject: Subject, element: Element) -> str:
    said = [material_name(element) + f", cobrimento de {cm(element.cover_m)} cm" * is_cast(element)]
    if isinstance(element, Pile):
        rake = f", inclinada {number(math.degrees(element.rake_rad))}°" * is_raked(element)
        said.insert(0, f"Seção {section_name(element)}{rake}, no bloco {element.cap}")
    elif isinstance(element, Beam):
        said.insert(0, f"Seção {cm(element.width_m)} × {cm(element.height_m)} cm, sobre {' e '.join(element.supports)}")
        said += [f"Leva {names(element.columns)} em balanço"] * bool(element.columns)
        said += [
            f"Sobre {x.cap}, a largura é de {cm(x.width_m)} cm" for x in element.heads if x.width_m > element.width_m
        ]
    else:
        said.append(f"O seu eixo x, horizontal no croqui, faz {bearing(element.angle_rad)} com o X do modelo")
        beams = [beam.name for beam in subject.design.beams if element.name in beam.supports]
        said += [f"Recebe também o peso e os esforços de {names(beams)}"] * bool(beams)
    return ". ".join(said) + "."


def _in_full(checks: Sequence[Check]) -> Iterator[Block]:
    """Those of resistance and steel first, then those of size. Of many of one code, the worst.

    A check of 0 ≤ 0 has nothing to redo, and is only named.
    """
    nil = [check for check in checks if check.demand == check.capacity == 0]
    by_code: dict[str, list[Check]] = defaultdict(list)
    for check in sorted((check for check in checks if check not in nil), key=of_size):
        by_code[check.code].append(check)
    for own in by_code.values():
        distinct = list({(x.demand, x.capacity, x.formula, x.values): x for x in own}.values())
        shown = sorted(distinct, key=severity, reverse=True)[:_MOST_ALIKE]
        yield from (calculation(check) for check in distinct if check in shown)
        if len(shown) < len(distinct):
            yield Paragraph(f"Das {len(own)} verificações desse tipo, as demais estão no anexo C.", small=True)
    if nil:
        titles = dict.fromkeys(f"{each.title} ({each.clause})" for each in map(worked, nil))
        yield Paragraph(". ".join(titles) + ".", "Atendem com valor nulo, sem conta a refazer:", small=True)


def _steel(element: Element, checks: Sequence[Check]) -> Iterator[Block]:
    rows = [
        (worked(check).title, *sides(check)[:3], ratio(check))
        for check in checks
        if check.unit in _STEEL_UNITS and check.code not in _CEILINGS
    ]
    if rows:
        header = ("Armadura", "Necessária", "Adotada", "Unidade", "Razão")
        yield table(f"{element.name}: armadura necessária e adotada", header, rows, "lrrl")
    alike: dict[tuple[str, float], list[Bar]] = defaultdict(list)
    for bar in element.bars:
        alike[use_of(bar), bar.diameter_mm].append(bar)
    if alike:
        titles = ("Função", "Posições", "Barras", "ø (mm)", "Área de uma (cm²)", "c/ (cm)", "Massa (kg)")
        yield table(f"{element.name}: barras", titles, map(_bars, alike.values()), "ll")


def _bars(bars: Sequence[Bar]) -> tuple[str, ...]:
    first, spacings = bars[0], [100 * bar.spacing_m for bar in bars if bar.spacing_m]
    return (
        use_of(first).capitalize(),
        mark_range(bar.mark for bar in bars),
        str(sum(bar.count for bar in bars)),
        exact(first.diameter_mm),
        number(bar_area_cm2(first.diameter_mm), 3),
        span(spacings),
        number(sum(bar.mass_kg for bar in bars)),
    )
