"""The ground: where the boreholes are, what they found, and which one governs each foundation."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.methods.soil.spt import UNKNOWN
from bim_fundacoes.model.site import Site
from bim_fundacoes.write.capacity_words import soil_name
from bim_fundacoes.write.report.blocks import Block, Figure, Heading, Paragraph
from bim_fundacoes.write.report.charts import log_picture, water_level
from bim_fundacoes.write.report.plans import borehole_plan
from bim_fundacoes.write.report.subject import Subject
from bim_fundacoes.write.report.tables import table
from bim_fundacoes.write.report.texts import text
from bim_fundacoes.write.report.words import NOTHING, exact, level, names, number

_ACROSS = 3


def chapter(subject: Subject) -> Iterator[Block]:
    site = subject.site
    yield Heading("Subsolo")
    yield Paragraph(f"As cotas são as do modelo estrutural, em metros; o terreno está em {level(site.ground_level_m)}.")
    yield from _surcharge(site)
    yield from _rock(site)
    logs = [Profile(each, site.settings.piles.reading_covers) for each in site.boreholes if each.readings]
    if not logs:
        yield Paragraph("Não foram fornecidas sondagens: o que depende delas consta como não verificado na seção 2.")
        return
    yield Heading("Sondagens", 2)
    rows = [
        (
            each.name,
            water_level(log),
            each.end,
            *(number(value, 2) for value in each.at_m or (None, None)),
            level(each.mouth_m),
            number(each.readings[-1].depth_m, 2),
        )
        for each, log in zip((each for each in site.boreholes if each.readings), logs, strict=True)
    ]
    header = ("Sondagem", "Água", "Término", "X (m)", "Y (m)", "Boca (m)", "Última leitura (m)")
    yield table("Sondagens a percussão (SPT)", header, rows, "lll")
    if any(each.at_m for each in site.boreholes):
        yield Figure(
            [borehole_plan(subject)], "Posição das sondagens." + " A linha traço-ponto é a divisa." * bool(site.lot_m)
        )
    if unplaced := [each.name for each in site.boreholes if not each.at_m]:
        yield Paragraph(f"Sondagens sem posição informada: {names(unplaced)}. Ver o relatório de sondagem.")
    yield from _logs(logs)
    yield Heading("Classificação dos solos", 2)
    yield text("ground.logs")
    classes = {
        (
            soil_name(each, "pt").rstrip("*"),
            each.description or NOTHING,
            "não" if each.no_friction or each.soil == UNKNOWN else "sim",
        )
        for log in logs
        for each in log.readings
    }
    rows_of_classes = [(description, name, friction) for name, description, friction in sorted(classes)]
    yield table("Classe dada a cada descrição", ("Descrição na sondagem", "Classe", "Resiste"), rows_of_classes, "lll")
    yield from _governing(subject)


def _surcharge(site: Site) -> Iterator[Block]:
    soil = site.settings.soil
    said = [] if soil.surcharge_kpa is None else [f"{exact(soil.surcharge_kpa)} kPa"]
    said += [f"{exact(kpa)} kPa em {each.name}" for each in soil.regions if (kpa := each.surcharge_kpa) is not None]
    if said:
        yield Paragraph(f"{'; '.join(said)}. Não aterrar nem estocar além disso.", "Sobrecarga unilateral no terreno:")


def _rock(site: Site) -> Iterator[Block]:
    soil = site.settings.soil
    for where, rock in (("Rocha.", soil.rock), *((f"Rocha em {x.name}.", x.rock) for x in soil.regions)):
        if rock:
            yield Paragraph(
                f"Topo a {exact(rock.head_depth_m)} m do terreno, com {exact(rock.cored_m)} m de sondagem rotativa; "
                f"σc = {exact(rock.ucs_mpa)} MPa e RQD = {exact(rock.rqd_percent)} %.",
                where,
            )


def _logs(logs: list[Profile]) -> Iterator[Block]:
    deepest_m = max(log.readings[-1].depth_m for log in logs) + 1
    pictures = [log_picture(log, deepest_m) for log in logs]
    caption = (
        "Perfis das sondagens: profundidade abaixo da boca (m), classe do solo e N. O asterisco marca o solo que não "
        "dá atrito, e a linha azul, o nível d'água."
    )
    for start in range(0, len(pictures), _ACROSS):
        yield Figure(pictures[start : start + _ACROSS], caption * (start + _ACROSS >= len(pictures)))


def _governing(subject: Subject) -> Iterator[Block]:
    found: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    for each in subject.adopted:
        origin = "dada" if each.bearing.given else "rocha" if each.bearing.on_rock else "SPT"
        found[each.weakest or NOTHING, each.piles[0].region, origin] += [pile.cap for pile in each.piles]
    for footing in subject.design.footings:
        borehole = footing.contact.borehole if footing.contact else ""
        origin = "SPT" if borehole else "dada" if footing.contact else "nenhuma"
        found[borehole or NOTHING, "", origin].append(footing.name)
    if found:
        yield Heading("Sondagem determinante", 2)
        yield replace(text("ground.governs"), introduces=True)
        rows = [(*key, names(own)) for key, own in sorted(found.items())]
        header = ("Sondagem", "Região", "Resistência", "Fundações")
        note = "Onde a resistência foi dada pelo responsável técnico, a sondagem só serve de comparação."
        given = any(origin == "dada" for _, _, origin in found)
        yield table("Sondagem mais fraca sob cada fundação", header, rows, "llll", note=note * given)
