"""Every element in brief: a plan of how much each is used, and a table of each kind with the equal ones together."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from bim_fundacoes.model.design import Beam, Cap, Collar, Element, Footing
from bim_fundacoes.write.drawings.groups import in_order
from bim_fundacoes.write.drawings.lettering import cm
from bim_fundacoes.write.footing_body import plan_size_m
from bim_fundacoes.write.pile_kinds import section_name
from bim_fundacoes.write.report.blocks import Block, Cell, Figure, Grid, Heading, Paragraph
from bim_fundacoes.write.report.canvas import GREY, Pen, key
from bim_fundacoes.write.report.plans import FULL_MM, coloured_plan
from bim_fundacoes.write.report.subject import Subject
from bim_fundacoes.write.report.tables import merged, table
from bim_fundacoes.write.report.texts import text
from bim_fundacoes.write.report.words import NOTHING, level, marked, number, ratio
from bim_fundacoes.write.utilisation import LEGEND, MEANING, colour
from bim_fundacoes.write.worked import sides

_METHODS = {"one_pile": "uma estaca", "blevot": "Blévot", "strut_and_tie": "bielas e tirantes", "beam": "viga"}
_USE = ("Aprov.", "Verificação que dá o aproveitamento")
_FAILED = "O asterisco marca o elemento com alguma verificação não atendida."


def chapter(subject: Subject) -> Iterator[Block]:
    design = subject.design
    if not design.elements:
        return
    yield Heading("Elementos e aproveitamento")
    noded = subject.worst(design.caps, "cap_column_node") is not None
    yield Paragraph(MEANING + " Também não entra a tensão no nó sob o pilar, aprofundado até atender." * noded)
    yield replace(utilisation_plan(subject), floats=True)
    header: Sequence[str]
    if design.caps:
        header = ("Blocos", "Estacas", "Modelo", "Envoltória e altura (cm)", "Topo (m)")
        yield _schedule(
            subject, "Blocos", header, [(cap, _cap(subject, cap)) for cap in subject.supports if isinstance(cap, Cap)]
        )
        yield _reactions(subject)
    if design.footings:
        header = ("Sapatas", "Lados e altura (cm)", "Borda (cm)", "Base (m)")
        rows = [(x, [_box(x), cm(x.edge_height_m), level(x.bottom_m)]) for x in in_order(design.footings)]
        yield _schedule(subject, "Sapatas", header, rows)
        yield from _contacts(in_order(design.footings))
    if design.beams:
        header = ("Vigas", "Apoios", "Seção (cm)", "Comprimento (m)", "Topo (m)")
        yield _schedule(subject, "Vigas", header, [(beam, _beam(beam)) for beam in in_order(design.beams)])
    if design.collars:
        title = "Tocos de pilar" if design.footings else "Colarinhos"
        parts = [(each, [_box(each), level(each.top_m)]) for each in in_order(design.collars)]
        yield _schedule(subject, title, (title, "Lados e altura (cm)", "Topo (m)"), parts)


def utilisation_plan(subject: Subject, height_mm: float = FULL_MM) -> Figure:
    unfounded = any(column.name not in subject.index.carrier for column in subject.columns)
    return Figure(
        [coloured_plan(subject, lambda element: colour(subject.used[element.name]), height_mm=height_mm)],
        "Aproveitamento de cada elemento. Os apoios pequenos podem estar ampliados."
        + " Um anel vermelho marca o pilar sem fundação." * unfounded,
        key([(band.label, Pen(GREY, 0.1, fill=band.colour)) for band in LEGEND]),
    )


def _box(element: Cap | Footing | Collar) -> str:
    return " × ".join(map(cm, (*plan_size_m(element), element.height_m)))


def _cap(subject: Subject, cap: Cap) -> list[str]:
    piles = subject.index.piles_of[cap.name]
    sizes = "/".join(dict.fromkeys(map(section_name, piles)))
    return [f"{len(piles)} {sizes}", _METHODS[cap.method], _box(cap), level(cap.top_m)]


def _beam(beam: Beam) -> list[str]:
    section = f"{cm(beam.width_m)} × {cm(beam.height_m)}"
    return [" e ".join(beam.supports), section, number(beam.length_m, 2), level(beam.top_m)]


def _schedule(subject: Subject, title: str, header: Sequence[str], rows: Sequence[tuple[Element, list[str]]]) -> Grid:
    def use(element: Element) -> list[Cell]:
        used = subject.used[element.name]
        figure = sides(used.check)[3] if used.check else NOTHING
        return [marked(figure, failed=used.failed), used.check.title("pt") if used.check else ""]

    lines = merged((element.name, [*cells, *use(element)]) for element, cells in rows)
    note = _FAILED * any(subject.used[element.name].failed for element, _ in rows)
    return table(title, (*header, *_USE), lines, "l" * len(header) + "rl", note=note, size_pt=7)


def _reactions(subject: Subject) -> Grid:
    def row(cap: str) -> tuple[str, list[Cell]]:
        piles = subject.index.piles_of[cap]
        worst = subject.worst(piles, "pile_load")
        loads = [number(pile.max_load_kn, 0) for pile in piles]
        return cap, [
            f"{len(piles)} × {loads[0]}" if len(piles) > 1 and len(set(loads)) == 1 else "; ".join(loads),
            *((worst.combination, number(worst.demand), number(worst.capacity)) if worst else (NOTHING,) * 3),
            ratio(worst),
            number(min(pile.min_load_kn for pile in piles)),
        ]

    header = ("Blocos", "Maior reação de cada estaca, em ordem", "Combinação", "Nk", "Padm", "Razão", "Menor reação")
    note = "Nk é a reação da estaca mais aproveitada, na combinação indicada. Uma reação negativa é tração."
    rows = merged(row(cap.name) for cap in subject.supports if subject.index.piles_of[cap.name])
    return table("Reações de serviço nas estacas (kN)", header, rows, "lll", note=note, size_pt=7)


def _contacts(footings: Sequence[Footing]) -> Iterator[Block]:
    def cells(footing: Footing) -> list[Cell]:
        if not (contact := footing.contact):
            return ["", "", marked("nenhuma", failed=True), *[NOTHING] * 3]
        return [
            contact.borehole,
            "" if contact.n_mean is None else number(contact.n_mean),
            *(number(kpa) for kpa in (contact.allowable_kpa, contact.max_pressure_kpa, contact.min_pressure_kpa)),
            number(100 * contact.compressed_ratio, 0),
        ]

    sources = {bool(footing.contact.borehole) for footing in footings if footing.contact}
    yield from (text("capacity.footing_spt" if by_spt else "capacity.footing_given") for by_spt in sorted(sources))
    header = (
        "Sapatas",
        "Sondagem",
        "N méd.",
        "Admissível (kPa)",
        "Máxima (kPa)",
        "Mínima (kPa)",
        "Base comprimida (%)",
    )
    yield table("Tensões de serviço no solo", header, merged((x.name, cells(x)) for x in footings), "ll", size_pt=7)
