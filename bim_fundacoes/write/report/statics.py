"""What a checker needs between the columns' loads and an element's checks: reactions, base loads and beam forces."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from bim_fundacoes.layout.statements import Action, Balance, CapBalance, Kind
from bim_fundacoes.model.design import Beam, Footing, Pile
from bim_fundacoes.write.pile_body import is_raked
from bim_fundacoes.write.report.blocks import Block, Cell, Grid, Paragraph, Toned
from bim_fundacoes.write.report.subject import Subject
from bim_fundacoes.write.report.tables import table
from bim_fundacoes.write.report.texts import text
from bim_fundacoes.write.report.words import bearing, names, number, ratio

_ACTIONS: dict[Kind, str] = {
    "column": "Pilar {}",
    "carried": "Pela viga de equilíbrio: {}",
    "lever": "Acréscimo ΔP da viga de equilíbrio",
    "weight": "Peso da fundação e do reaterro",
    "beam_weight": "Peso de vigas e colarinhos",
    "relief": "Alívio das vigas de equilíbrio",
    "end_shear": "Cortante das vigas, dos seus momentos Mc",
    "moment": "Momentos das vigas e do engaste das estacas",
    "straps": "Vigas de equilíbrio: peso, menos o alívio",
}
_HEADER = ("Ação", "x (cm)", "y (cm)", "N (kN)", "Mex (kN·m)", "Mey (kN·m)")


def reactions(subject: Subject, cap: str, piles: Sequence[Pile]) -> Iterator[Block]:
    """Worked for the most used of `piles`."""
    worst = subject.worst(piles, "pile_load")
    both = subject.statements.cap(cap, worst.element, worst.combination) if worst else None
    if both:
        rows: list[Sequence[Cell]] = []
        for title, each in zip(("De serviço", "De cálculo"), both, strict=True):
            rows += [[f"{title}: combinação {each.case}, no pior caso para {each.pile}"], *_rows(each)]
        note = f"Nos eixos do bloco, cujo x faz {bearing(subject.index.supports[cap].angle_rad)} com o X do modelo. "
        yield table(f"{cap}: ações no centro das estacas", _HEADER, rows, note=note + _notes("cap", "weight"))
        yield Paragraph(_rigid_cap(subject, cap, both[0]), "Bloco rígido.", small=True)
    yield _reactions(subject, cap, both or ())


def base_loads(subject: Subject, footing: Footing) -> Iterator[Block]:
    if check := subject.worst([footing], "footing_stress"):
        values = dict(check.values)
        wrench = np.array([values.get(key, 0.0) for key in ("n_kn", "n_ex_knm", "n_ey_knm")])
        if found := subject.statements.footing(footing.name, check.combination, wrench):
            caption = f"{footing.name}: ações de serviço no centro da base, na combinação {found.case}"
            yield table(caption, _HEADER, _rows(found), note=_notes("footing", "weight"))


def beam_forces(subject: Subject, beam: Beam) -> Iterator[Block]:
    if not subject.worst([beam], "beam_top_steel"):
        return
    found = subject.statements.beam(beam.name)

    def row(end: int) -> list[str]:
        cells = [""] * 8
        if head := found.overhangs.get(end):
            cells = [head.case, number(head.n_kn), number(head.length_m, 3), number(head.tipping_knm)]
            cells += [number(head.q_kn_m, 2), *map(number, (head.moment_knm, head.least_knm, head.relief_kn))]
        return [beam.supports[end], *cells, number(found.cap_knm[end])]

    header = ["Apoio", "Combinação", "Nd\n(kN)", "e\n(m)", "M0\n(kN·m)", "qb\n(kN/m)", "Mb\n(kN·m)"]
    header += ["Mb,mín\n(kN·m)", "ΔP\n(kN)", "Mc\n(kN·m)"]
    spread = bool(subject.design.footings) and len(found.overhangs) == 1
    keys = ["overhang", "spread" if spread else "hogging", "strap"] if found.overhangs else ["tie"]
    keys += ["cap_moment"] * any(found.cap_knm)
    note = f"Vão L = {number(found.span_m, 3)} m, com o peso de cálculo q = {number(found.q_kn_m, 2)} kN/m. "
    note += _notes(*keys)
    yield table(f"{beam.name}: esforços de cálculo nos apoios", header, map(row, (0, 1)), "ll", note=note)


def _notes(*keys: str) -> str:
    return " ".join(text(f"statics.{key}").text for key in keys)


def _rows(balance: Balance) -> list[Sequence[Cell]]:
    def row(action: Action) -> list[Cell]:
        place = [number(100 * each) for each in action.at_m] if action.at_m else ["", ""]
        return [_ACTIONS[action.kind].format(names(action.columns)), *place, *map(number, action.wrench.tolist())]

    total = ["Soma", "", "", *map(number, balance.total.tolist())]
    return [*map(row, balance.actions), [Toned(cell, "strong") for cell in total]]


def _rigid_cap(subject: Subject, cap: str, balance: CapBalance) -> str:
    """The formula, and its numbers for the pile that governs."""
    piles = subject.index.piles_of[cap]
    if not balance.directions:
        return "R = N. Os momentos vão às vigas ou, sem elas, à flexão da estaca."
    pile = next(each for each in piles if each.name == balance.pile)
    x, y = (_factor(each, 3) for each in subject.index.supports[cap].frame.inward((pile.x_m, pile.y_m)).tolist())
    n, mex, mey = (_factor(each, 1) for each in balance.total.tolist())
    xx, yy, xy = (_factor(each, 3) for each in balance.inertia_m2)
    if balance.directions == 1:
        formula, terms = "Mex·x/Σx²", f"{mex}·{x}/{xx}"
    elif not round(balance.inertia_m2[2], 3):
        formula, terms = "Mex·x/Σx² + Mey·y/Σy²", f"{mex}·{x}/{xx} + {mey}·{y}/{yy}"
    else:
        formula = "((Mex·Σy² − Mey·Σxy)·x + (Mey·Σx² − Mex·Σxy)·y)/(Σx²·Σy² − Σxy·Σxy)"
        terms = f"(({mex}·{yy} − {mey}·{xy})·{x} + ({mey}·{xx} − {mex}·{xy})·{y})/({xx}·{yy} − {xy}·{xy})"
    result = number(balance.reactions_kn[pile.name])
    return (
        f"R = N/n + {formula}, em kN e m. Em serviço, para {pile.name}: R = {n}/{len(piles)} + {terms} = {result} kN."
    )


def _factor(value: float, places: int) -> str:
    figure = number(value, places)
    return f"({figure})" if figure.startswith("−") else figure


def _reactions(subject: Subject, cap: str, balances: Sequence[CapBalance]) -> Grid:
    frame = subject.index.supports[cap].frame

    def row(pile: Pile) -> list[Cell]:
        load = subject.worst([pile], "pile_load")
        return [
            pile.name,
            *(number(100 * each) for each in frame.inward((pile.x_m, pile.y_m)).tolist()),
            number(math.degrees(pile.rake_rad)) if is_raked(pile) else "",
            *([number(each.reactions_kn[pile.name]) for each in balances] or ["", ""]),
            number(pile.max_load_kn),
            number(pile.min_load_kn),
            load.combination if load else "",
            number(load.capacity if load else pile.allowable_kn),
            ratio(load),
        ]

    header = ["Estaca", "x\n(cm)", "y\n(cm)", "Inclinação\n(°)", "Rk\n(kN)", "Rd\n(kN)", "Nk máx.\n(kN)"]
    header += ["Nk mín.\n(kN)", "Combinação\ndeterminante", "Padm\n(kN)", "Razão"]
    note = _notes(*["concurrent"] * bool(balances), "envelope")
    return table(f"{cap}: reações nas estacas", header, map(row, subject.index.piles_of[cap]), "lrrrrrrrl", note=note)
