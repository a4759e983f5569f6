"""The columns' loads: their conventions, their totals, their envelope and the combinations that govern."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.site import Column, Load
from bim_fundacoes.write.report.blocks import Block, Figure, Grid, Heading, Paragraph, Picture
from bim_fundacoes.write.report.canvas import GREY, Canvas, Pen
from bim_fundacoes.write.report.subject import Subject
from bim_fundacoes.write.report.tables import DENSE_PT, table
from bim_fundacoes.write.report.texts import text
from bim_fundacoes.write.report.words import level, number

_FORCES = {"n_kn": "N\n(kN)", "mx_knm": "Mx\n(kN·m)", "my_knm": "My\n(kN·m)", "hx_kn": "Hx\n(kN)", "hy_kn": "Hy\n(kN)"}
_FEW = 6  # combinations of a column, service and design together, that are all printed
_MOST_TOTALS = 80
_WIND = {"main": "principal", "secondary": "secundário", None: ""}


def chapter(subject: Subject) -> Iterator[Block]:
    site = subject.site
    yield Heading("Cargas")
    files = [each.name for each in site.sources if each.role == "loads"]
    files = files or [f"o modelo {each.name}" for each in site.sources if each.role == "model"]
    if files:
        yield Paragraph(f"{', '.join(files)}. Os avisos da seção 2 dizem o que se presumiu na leitura.", "Origem:")
    yield text("loads.signs")
    yield Figure([_signs()], "Sentidos positivos, em planta. As setas duplas são os vetores dos momentos.")
    yield from _totals(subject.columns)
    if any(column.permanent_kn is None for column in subject.columns):
        yield text("loads.favourable")
    yield _envelope(subject)


def annex(subject: Subject) -> Iterator[Block]:
    yield Heading("Anexo B – Combinações de cada pilar", numbered=False)
    governing: dict[str, list[Check]] = defaultdict(list)
    for element in subject.design.elements:
        for column in subject.columns_on(element):
            governing[column.name] += subject.checks[element.name]
    yield load_table("Cargas concomitantes", [(column, governing[column.name]) for column in subject.columns])


def load_table(caption: str, columns: Sequence[tuple[Column, Iterable[Check]]]) -> Grid:
    """Each column with the checks whose combinations must be shown. Service loads go left, and design loads right."""
    rows, whole = [], True
    for column, checks in columns:
        named = {check.combination for check in checks}
        service, design = (_shown(column, loads, named) for loads in (column.loads, column.design_loads))
        whole &= len(service) + len(design) == len(column.loads) + len(column.design_loads)
        service += [load for load in column.frequent_loads if load.case in named - {each.case for each in service}]
        for k in range(max(len(service), len(design))):
            rows.append([column.name, *_cells(service[k : k + 1]), *_cells(design[k : k + 1])])
    header = ["Pilar", "Combinação\nde serviço", *_FORCES.values(), "Combinação\nde cálculo", *_FORCES.values()]
    note = "Só a combinação de maior N e as que determinam alguma verificação; as demais estão em result.json."
    return table(caption, header, rows, "llrrrrrl", note=note * (not whole), size_pt=DENSE_PT)


def _shown(column: Column, loads: Sequence[Load], named: set[str]) -> list[Load]:
    if len(column.loads) + len(column.design_loads) <= _FEW:
        return list(loads)
    heaviest, parts = max(loads, key=lambda load: load.n_kn), {part for each in named for part in each.split(" & ")}
    return [x for x in loads if x is heaviest or x.case in named or {x.case, f"1.0·({x.case})"} & parts]


def _cells(loads: Sequence[Load]) -> list[str]:
    return [loads[0].case, *(number(getattr(loads[0], name)) for name in _FORCES)] if loads else [""] * 6


def _totals(columns: Sequence[Column]) -> Iterator[Block]:
    rows: list[Sequence[str]] = []
    for title, loads in (("De serviço", [x.loads for x in columns]), ("De cálculo", [x.design_loads for x in columns])):
        by_case: dict[str, list[Load]] = defaultdict(list)
        for load in (load for own in loads for load in own):
            by_case[load.case].append(load)
        left_out = len(by_case) - _MOST_TOTALS
        rows.append([title + f" (há mais {left_out}, não listadas)" * (left_out > 0)])
        for case, own in list(by_case.items())[:_MOST_TOTALS]:
            sums = (number(sum(getattr(load, name) for load in own)) for name in ("n_kn", "hx_kn", "hy_kn"))
            rows.append([case, _WIND[own[0].wind], str(len(own)), number(own[0].weight_factor, 2), *sums])
    header = ("Combinação", "Vento", "Pilares", "Fator do peso da fundação", "ΣN (kN)", "ΣHx (kN)", "ΣHy (kN)")
    yield table("Combinações e os seus totais", header, rows, "ll", size_pt=7)


def _envelope(subject: Subject) -> Grid:
    def row(column: Column) -> list[str]:
        largest = [max(abs(getattr(load, name)) for load in column.loads) for name in list(_FORCES)[1:]]
        return [
            column.name,
            subject.index.carrier.get(column.name, "SEM FUNDAÇÃO"),
            number(column.x_m, 3),
            number(column.y_m, 3),
            level(column.base_m),
            "" if column.permanent_kn is None else number(column.permanent_kn),
            number(column.heaviest_kn),
            number(min(load.n_kn for load in column.loads)),
            *map(number, largest),
        ]

    header = ["Pilar", "Apoio", "X\n(m)", "Y\n(m)", "Base\n(m)", "N perm.\n(kN)", "N máx.\n(kN)", "N mín.\n(kN)"]
    header += list(_FORCES.values())[1:]
    note = "Os momentos e as forças horizontais são os maiores em módulo, não concomitantes: ver o anexo B."
    return table("Envoltória das cargas de serviço", header, map(row, subject.columns), "ll", note=note, size_pt=7)


def _signs() -> Picture:
    canvas = Canvas()
    canvas.line([(-4, -2.5), (4, -2.5), (4, 2.5), (-4, 2.5)], Pen(GREY, fill="#e3e3e3"), closed=True)
    canvas.circle((0, 0), 1.3, Pen())
    for side in (-0.9, 0.9):
        canvas.line([(-0.9, -side), (0.9, side)], Pen())
    canvas.text("N, para baixo", (-5.5, 0), "right")
    canvas.arrow((4, 0), (12, 0), "Hx, X")
    canvas.arrow((0, 2.5), (0, 8), "Hy, Y")
    for reach, name in ((0.0, ""), (1.6, "M")):
        canvas.arrow((40, 0), (48 + reach, 0), name and "Mx")
        canvas.arrow((40, 0), (40, 6.4 + reach), name and "My")
    return canvas.picture()
