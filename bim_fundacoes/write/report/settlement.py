"""Settlement and angular distortion: the method, a plan and a table."""

import math
from collections.abc import Iterator

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Design, Element
from bim_fundacoes.write.report.blocks import Block, Bullets, Cell, Figure, Heading, Paragraph
from bim_fundacoes.write.report.canvas import GREY, Pen, key, round_step
from bim_fundacoes.write.report.findings import calculation
from bim_fundacoes.write.report.plans import coloured_plan
from bim_fundacoes.write.report.subject import Subject
from bim_fundacoes.write.report.tables import table
from bim_fundacoes.write.report.texts import text
from bim_fundacoes.write.report.words import NOTHING, exact, marked, number, ratio
from bim_fundacoes.write.utilisation import NOT_COMPUTED

_RAMP = ("#fff3d1", "#fddc9b", "#f9b872", "#ee8f5a", "#d4655a", "#a84763", "#723465", "#3f2555")  # ever darker


def chapter(subject: Subject) -> Iterator[Block]:
    if not subject.supports:
        return
    design, rules = subject.design, subject.site.settings.settlement
    yield Heading("Recalques e distorções")
    if not (settled := subject.settled_mm):
        yield Paragraph("Os recalques não foram calculados: a seção 2 diz por quê.", tone="failed")
        return
    yield Paragraph(
        f"{text('settlement.general').text} Adotaram-se {exact(rules.max_total_mm)} mm e "
        f"1/{exact(rules.max_distortion_inverse)}, com aviso acima de {exact(rules.warn_total_mm)} mm e de "
        f"1/{exact(rules.warn_distortion_inverse)}."
    )
    yield Bullets([text(f"settlement.{name}") for name in _methods(design)])
    yield _plan(subject, settled)
    prefix = "footing" if design.footings else "cap"
    codes = f"{prefix}_settlement", f"{prefix}_distortion"
    yield from (calculation(worst, named=True) for code in codes if (worst := subject.worst(subject.supports, code)))
    rows = []
    for support in subject.supports:
        total, distortion = (subject.worst([support], code) for code in codes)
        found = support.settlement
        figures = (found.load_kn, found.alone_mm, found.settlement_mm) if found else (None,) * 3
        spring = number(found.kz_kn_m / 1000) if found and found.kz_kn_m is not None else ""
        case = found.combination if found else "não calculado"
        rows.append([support.name, case, *map(number, figures), ratio(total), *_distortion(distortion), spring])
    header = ["Apoio", "Combinação", "Carga\n(kN)", "Isolado\n(mm)", "Total\n(mm)", "Razão", "Maior distorção"]
    header += ["Até", "Razão", "kz\n(MN/m)"]
    note = (
        "Isolado é o recalque sem os vizinhos. A distorção consta no apoio que recalca mais. kz é a mola vertical "
        "secante, válida para estas cargas."
    )
    yield table("Recalque e distorção de cada apoio", header, rows, "ll", note=note, size_pt=7)


def _methods(design: Design) -> list[str]:
    settings, rules = design.site.settings, design.site.settings.settlement
    moduli = "from_layers" if rules.layers else "from_logs"
    if design.footings:
        return ["footings", moduli, settings.footings.neighbours]
    if not rules.layers and rules.method == "cintra_aoki" and rules.cintra_aoki_modulus == "aoki":
        moduli = "from_aoki"
    in_soil = [rules.method, *[moduli] * (rules.method != "poulos_davis")]
    return [
        *in_soil * any(not pile.on_rock for pile in design.piles),
        "piles",
        *["rock"] * any(pile.on_rock for pile in design.piles),
    ]


def _distortion(check: Check | None) -> list[Cell]:
    """Its demand is in mm/m."""
    if check is None:
        return [NOTHING, "", NOTHING]
    whole = round if check.ok else math.floor
    inverse = f"1/{whole(1000 / check.demand)}" if check.demand > 0.01 else number(check.demand, 0)
    return [marked(inverse, failed=not check.ok), check.subject, ratio(check)]


def _plan(subject: Subject, settled: dict[str, float]) -> Figure:
    least, most = min(settled.values()), max(settled.values())
    step = round_step(max(most - least, 0.5), len(_RAMP) - 1)
    first = math.floor(least / step)
    count = math.floor(most / step) - first + 1
    colours = [_RAMP[round(k * (len(_RAMP) - 1) / max(count - 1, 1))] for k in range(count)]

    def colour(element: Element) -> str | None:
        if element.name in settled:
            return colours[math.floor(settled[element.name] / step) - first]
        return NOT_COMPUTED.colour if element.name in subject.index.supports else None

    bands = [(f"{exact(k * step)} a {exact((k + 1) * step)} mm", each) for k, each in enumerate(colours, first)]
    bands += [(NOT_COMPUTED.label, NOT_COMPUTED.colour)] * (len(settled) < len(subject.supports))
    picture = coloured_plan(subject, colour, {name: f" ({number(mm)})" for name, mm in settled.items()})
    legend = key([(label, Pen(GREY, 0.1, fill=fill)) for label, fill in bands])
    return Figure(
        [picture], "Recalque total de cada apoio, em mm. Os pequenos podem estar ampliados.", legend, floats=True
    )
