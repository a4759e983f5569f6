"""What else acts on the piles, where it does: horizontal force, soil thrust, tension and negative friction."""

from collections.abc import Iterator, Sequence

from bim_fundacoes.write.report.blocks import Block, Cell, Heading
from bim_fundacoes.write.report.findings import calculation
from bim_fundacoes.write.report.subject import Subject
from bim_fundacoes.write.report.tables import merged, table
from bim_fundacoes.write.report.texts import text
from bim_fundacoes.write.report.words import both_sides, names, number, ratio

_LATERAL = {
    "pile_bending": "Flexão",
    "pile_shear": "Cortante",
    "pile_lateral_capacity": "Broms",
    "pile_soil_thrust": "Empuxo",
    "pile_buckling": "Flambagem",
    "pile_deflection": "Desloc.",
}


def chapter(subject: Subject) -> Iterator[Block]:
    parts = {
        "esforços horizontais": list(_lateral(subject)),
        "tração": list(_tension(subject)),
        "atrito negativo": list(_drag(subject)),
    }
    if present := [name for name, blocks in parts.items() if blocks]:
        yield Heading(f"Estacas: {' e '.join(filter(None, (', '.join(present[:-1]), present[-1])))}")
        for name in present:
            yield from [Heading(name.capitalize(), 2)] * (len(present) > 1)
            yield from parts[name]


def _lateral(subject: Subject) -> Iterator[Block]:
    rows: list[tuple[str, Sequence[Cell]]] = []
    for cap in subject.supports:
        piles = subject.index.piles_of.get(cap.name, [])
        checks = [subject.worst(piles, code) for code in _LATERAL]
        if any(checks) or any(pile.shear_kn or pile.moment_knm for pile in piles):
            moved_mm = [pile.deflection_mm for pile in piles if pile.deflection_mm is not None]
            forces = max(p.shear_kn for p in piles), max(p.moment_knm for p in piles), max(moved_mm, default=None)
            rows.append((cap.name, [*map(number, forces), *(ratio(check) if check else "" for check in checks)]))
    if rows:
        yield text("piles.lateral")
        if subject.worst(subject.design.piles, "pile_soil_thrust"):
            yield text("piles.thrust")
        header = (
            "Blocos",
            "Vd (kN)",
            "Md (kN·m)",
            "Desloc. do topo (mm)",
            *(f"{x}\n(razão)" for x in _LATERAL.values()),
        )
        note = "Vd e Md são os maiores esforços de cálculo ao longo de uma estaca; o deslocamento é de serviço."
        yield table("Esforços transversais nas estacas de cada bloco", header, merged(rows), note=note, size_pt=7)


def _tension(subject: Subject) -> Iterator[Block]:
    checks = {pile: check for pile in subject.design.piles if (check := subject.worst([pile], "pile_tension"))}
    if pulled := {pile: check for pile, check in checks.items() if check.demand > 0}:
        yield text("piles.tension")
        if worst := subject.worst(pulled, "pile_tension"):
            yield calculation(worst, named=True)
        rows = merged(
            (
                pile.name,
                [x.combination, number(max(-pile.min_load_kn, 0)), number(pile.allowable_tension_kn), both_sides(x)],
            )
            for pile, x in pulled.items()
        )
        header = ("Estacas", "Combinação", "Tk (kN)", "Tadm (kN)", "Verificação (kN)")
        yield table("Estacas tracionadas", header, rows, "ll", size_pt=7)


def _drag(subject: Subject) -> Iterator[Block]:
    rows = [
        (
            names(pile.cap for pile in each.piles),
            number(bearing.length_m, 2),
            number(bearing.neutral_m, 2),
            number(bearing.soil_kn),
            number(each.section_kn) if each.section_kn else "",
            number(bearing.drag_kn),
            number(each.piles[0].allowable_kn),
        )
        for each in subject.adopted
        if (bearing := each.bearing).drag_kn
    ]
    if rows:
        yield text("piles.drag")
        header = ("Blocos", "L (m)", "Ponto neutro, da C.A. (m)", "Pgeo (kN)", "Seção (kN)", "Qn (kN)", "Padm (kN)")
        yield table("Atrito negativo em cada estaca", header, rows, size_pt=7)
