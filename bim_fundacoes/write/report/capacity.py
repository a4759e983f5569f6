"""What the ground allows: each pile size against depth, or the stress under the footings."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import get_args

from bim_fundacoes.elements.bearing.adopted import Adopted
from bim_fundacoes.elements.bearing.table import MethodLoads
from bim_fundacoes.methods.soil import pile_factors
from bim_fundacoes.methods.soil.coefficients import AUTHORS, SOILS, TEIXEIRA_ALPHA_KPA, TEIXEIRA_BETA_KPA
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.design import Pile
from bim_fundacoes.model.pile_settings import AokiSet, Method, Piles
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.site import Reading
from bim_fundacoes.write.capacity_words import soil_name
from bim_fundacoes.write.drawings.groups import size_key
from bim_fundacoes.write.pile_body import is_raked
from bim_fundacoes.write.pile_kinds import section_name, type_title
from bim_fundacoes.write.report.blocks import Block, Bullets, Cell, Figure, Heading, Paragraph, Toned
from bim_fundacoes.write.report.charts import capacity_key, capacity_pictures
from bim_fundacoes.write.report.subject import Subject
from bim_fundacoes.write.report.tables import DENSE_PT, table
from bim_fundacoes.write.report.texts import text
from bim_fundacoes.write.report.words import NOTHING, exact, level, names, number, said

_ACROSS = 3
_METHODS_ACROSS = 2
_TIP_RULES = {
    "full": "A ponta conta por inteiro",
    "shaft": "A ponta contada não passa de Rl",
    "quarter": "A ponta contada não passa de Rl/4",
    "none": "A ponta não é contada",
}


def chapter(subject: Subject) -> Iterator[Block]:
    if not subject.adopted:
        return
    rules, every = subject.site.settings.piles, subject.adopted
    yield Heading("Capacidade de carga das estacas")
    yield Heading("Métodos", 2)
    by_spt, keys = any(each.logs for each in every), []
    if by_spt:
        covered = "abaixo" if rules.reading_covers == "below" else "acima"
        ignored = f" Não se conta atrito até {exact(rules.ignore_to_m)} m abaixo da boca." * bool(rules.ignore_to_m)
        yield Paragraph(f"{text('capacity.general').text} Cada leitura representa o metro {covered} dela.{ignored}")
        tip_n = rules.tip_n or ("own" if {"laprovitera", "monteiro"} & set(rules.methods) else "at_tip")
        keys = [*dict.fromkeys(rules.methods), *[f"tip_{tip_n}"] * bool(set(rules.methods) & set(get_args(AokiSet)))]
        keys += [f"shaft_{rules.shaft_n}"] * ("decourt_quaresma" in rules.methods)
        keys += [*[rules.combine] * (len(set(rules.methods)) > 1), rules.safety_route]
    keys += ["computed"] * any(not each.bearing.given for each in every)
    keys += ["given"] * any(each.bearing.given for each in every) + ["rock"] * any(x.bearing.on_rock for x in every)
    yield Bullets([text(f"capacity.{name}") for name in keys])
    if by_spt:
        yield _coefficients(subject)
    for _, alike in groupby(every, lambda each: size_key(each.piles[0])):
        yield from _size(list(alike), rules)


def _coefficients(subject: Subject) -> Block:
    methods = dict.fromkeys(subject.site.settings.piles.methods)
    present = {reading.soil for borehole in subject.site.boreholes for reading in borehole.readings}
    sizes = [each.lengths.size for each in subject.adopted if each.logs]
    columns = dict.fromkeys((x.type, pile_factors.published(x).teixeira) for x in sizes)

    def cells(name: str) -> dict[str, str]:
        soil, found = SOILS[name], {"Classe": soil_name(Reading(0, 0, name), "pt")}
        for method in methods:
            if method == "decourt_quaresma":
                found[f"{AUTHORS[method]}\nC (kPa)"] = exact(soil.decourt_c_kpa)
            elif method == "teixeira":
                for pile_type, column in columns:
                    alpha_kpa = TEIXEIRA_ALPHA_KPA[column][soil.teixeira_row - 1]
                    found[f"Teixeira, {type_title(pile_type).lower()}\nα (kPa)"] = exact(alpha_kpa)
            else:
                k_kpa, alpha = soil.k_and_alpha(method)
                found[f"{AUTHORS[method]}\nK (kPa)"] = exact(k_kpa)
                found[f"{AUTHORS[method]}\nα (%)"] = number(100 * alpha)
        return found

    rows = [list(cells(name).values()) for name in SOILS if name in present]
    return table("Coeficientes das classes de solo desta obra", list(cells("areia")), rows)


def _factors(size: PileSize, rules: Piles) -> str:
    said = [f"Ab = {number(size.tip_m2, 4)} m² e U = {number(size.friction_perimeter_m, 3)} m"]
    for method in dict.fromkeys(rules.methods):
        if method == "decourt_quaresma":
            alpha, beta = ("; ".join(map(exact, each)) for each in pile_factors.alpha_beta(size, rules))
            most = exact(pile_factors.published(size).n_max)
            own = f"α = ({alpha}) e β = ({beta}) em argila, silte e areia, com cada N do fuste entre 3 e {most}"
        elif method == "teixeira":
            own = f"β = {exact(TEIXEIRA_BETA_KPA[pile_factors.published(size).teixeira])} kPa"
        else:
            f1, f2 = pile_factors.f1_f2(size, method, rules)
            own = f"F1 = {exact(f1)} e F2 = {exact(f2)}"
        said.append(f"{AUTHORS[method]}: {own}")
    said += [f"Rp é multiplicada por {exact(rules.tip_factor)}"] * (rules.tip_factor != 1)
    return ". ".join([*said, _TIP_RULES[pile_factors.tip_rule(size, rules)]]) + "."


def _heaviest(piles: Adopted) -> Pile:
    return max(piles.piles, key=lambda pile: pile.max_load_kn)


def _use(piles: Adopted) -> float:
    return _heaviest(piles).max_load_kn / max(piles.bearing.allowable_kn, 1e-9)


def _size(alike: Sequence[Adopted], rules: Piles) -> Iterator[Block]:
    first, methods = alike[0].piles[0], list(dict.fromkeys(rules.methods))
    title = f"{type_title(first.type)} {section_name(first)}"
    yield Heading(title, 2)
    most_used = sorted(alike, key=_use, reverse=True)
    by_log = {log: each for each in reversed(most_used) for log in each.logs}
    if by_log:
        yield Paragraph(_factors(most_used[0].lengths.size, rules), introduces=True)
    yield _adopted(title, alike)
    if not by_log:
        return
    logs = dict.fromkeys(log for each in alike for log in each.logs)
    panels = [(by_log[log], log, _heaviest(by_log[log]).name) for log in logs]
    pictures = capacity_pictures(panels, methods)
    drag, rock = any(x.bearing.drag_kn for x, _, _ in panels), any(x.bearing.on_rock for x, _, _ in panels)
    for start in range(0, len(pictures), _ACROSS):
        if start + _ACROSS < len(pictures):
            yield Figure(pictures[start : start + _ACROSS])
        else:
            caption = (
                f"{title}: cargas (kN) por profundidade da ponta abaixo da boca do furo (m). Cada gráfico tem o "
                "arrasamento e o comprimento da estaca indicada, a mais aproveitada das que usam aquela sondagem."
            )
            yield Figure(pictures[start:], caption, capacity_key(methods, drag=drag, rock=rock))
    yield from _at_tips(title, panels, methods)
    piles = most_used[0]
    for log in piles.logs:
        if log.name == piles.weakest and not piles.bearing.on_rock:
            yield from _by_depth(title, piles, log, methods)


def _adopted(title: str, alike: Sequence[Adopted]) -> Block:
    def row(each: Adopted) -> list[Cell]:
        pile, bearing = _heaviest(each), each.bearing
        return [
            names(pile.cap for pile in each.piles),
            each.weakest or NOTHING,
            str(len(each.piles)),
            level(pile.cutoff_m),
            number(pile.depth_m, 2),
            level(pile.tip_m),
            number(bearing.socket_m, 2) if bearing.on_rock else "",
            number(bearing.soil_kn),
            number(each.section_kn) if each.section_kn else "",
            number(bearing.drag_kn) if bearing.drag_kn else "",
            Toned(number(pile.allowable_kn), "strong"),
            number(pile.allowable_wind_kn) if pile.allowable_wind_kn else "",
            number(pile.max_load_kn),
        ]

    header = ["Blocos", "Sondagem", "Estacas", "C.A.\n(m)", "L\n(m)", "Ponta\n(m)", "Em rocha\n(m)", "Pgeo\n(kN)"]
    header += ["Seção\n(kN)", "Qn\n(kN)", "Padm\n(kN)", "Padm, vento\n(kN)", "Maior Nk\n(kN)"]
    notes = ["C.A. é a cota de arrasamento; L vai dela à ponta."]
    notes += ["Seção é a menor entre as cargas de catálogo e estrutural."] * any(x.section_kn for x in alike)
    notes += ["Numa estaca inclinada, L é a projeção vertical."] * any(is_raked(p) for x in alike for p in x.piles)
    for each in alike:
        if each.bearing.given or (each.lengths.choice and each.lengths.choice.length_m == each.bearing.length_m):
            notes.append(said(each.lengths.why_stops()))
        elif each.lengths.choice and each.lengths.choice.length_m < each.bearing.length_m:
            notes.append(f"As de {names(p.cap for p in each.piles)} vão além do que a regra de comprimento pede.")
    return table(
        f"{title}: comprimentos e cargas adotados", header, map(row, alike), "ll", note=" ".join(dict.fromkeys(notes))
    )


def _method_header(methods: Sequence[Method]) -> list[str]:
    return [
        f"{AUTHORS[method].split('-')[0]}\n{part}"
        for method in methods
        for part in ("Np", "Rp", "Rp cont.", "Rl", "Adm.")
    ]


def _method_cells(found: Sequence[MethodLoads], methods: Sequence[Method]) -> list[str]:
    by_method = {each.method: each for each in found}
    return [
        number(value)
        for each in (by_method[method] for method in methods)
        for value in (each.n_tip, each.tip_kn, each.tip_used_kn, each.shaft_kn, each.allowable_kn)
    ]


def _at_tips(title: str, panels: Sequence[tuple[Adopted, Profile, str]], methods: Sequence[Method]) -> Iterator[Block]:
    known = [(piles, name, found) for piles, log, name in panels if (found := piles.at_tip(log))]
    for start in range(0, len(methods) if known else 0, _METHODS_ACROSS):
        some = methods[start : start + _METHODS_ACROSS]
        rows: list[list[Cell]] = [
            [
                found.log.name,
                name,
                number(piles.lengths.shaft.top_m(found.log) + piles.bearing.length_m, 2),
                *_method_cells(found.methods, some),
                Toned(number(found.soil_kn), "strong"),
            ]
            for piles, name, found in known
        ]
        header = ["Sondagem", "Estaca", "Prof. da\nponta (m)", *_method_header(some), "Admite"]
        yield table(f"{title}: cada sondagem na ponta adotada (kN)", header, rows, "ll", size_pt=DENSE_PT)


def _by_depth(title: str, piles: Adopted, log: Profile, methods: Sequence[Method]) -> Iterator[Block]:
    """Down to three readings past the tip."""
    curve = [
        row for row in piles.curve(log) if row.length_m <= piles.bearing.length_m + 3 and "in_rock" not in row.flags
    ]
    for start in range(0, len(methods) if curve else 0, _METHODS_ACROSS):
        some = methods[start : start + _METHODS_ACROSS]
        rows = [
            [
                soil_name(row.reading, "pt"),
                number(row.reading.depth_m, 2),
                exact(round(row.reading.n_spt, 1)),
                number(row.length_m, 2),
                *_method_cells(row.methods, some),
                number(row.drag_kn) if piles.bearing.drag_kn else "",
            ]
            for row in curve
        ]
        caption = f"{title}: metro a metro em {log.name}, com o arrasamento de {_heaviest(piles).name} (kN)"
        yield table(caption, ["Solo", "Prof.\n(m)", "N", "L\n(m)", *_method_header(some), "Qn"], rows, size_pt=DENSE_PT)
