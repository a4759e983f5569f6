"""Standards, methods, assumptions, materials and factors: only those that this design used."""

from collections.abc import Iterator

from bim_fundacoes.methods.concrete import materials
from bim_fundacoes.methods.concrete.pile_section import pile_concrete
from bim_fundacoes.methods.footing import stability
from bim_fundacoes.methods.loads import factors
from bim_fundacoes.methods.soil import safety
from bim_fundacoes.model.design import Design, Element, Pile
from bim_fundacoes.write.drawings.lettering import cm
from bim_fundacoes.write.pile_body import is_raked
from bim_fundacoes.write.pile_kinds import is_cast, material_name, type_title
from bim_fundacoes.write.report.blocks import Block, Bullets, Heading, Paragraph
from bim_fundacoes.write.report.subject import CAP_METHODS
from bim_fundacoes.write.report.tables import table
from bim_fundacoes.write.report.texts import text
from bim_fundacoes.write.report.words import NOTHING, exact, number

_BY_CHECK = {  # a check, and the rule in it that no document confirmed
    "cap_strut_angle": "a inclinação mínima das bielas (tg θ = 0,57)",
    "cap_column_node": "o aprofundamento do nó sob o pilar",
    "cap_depth": "d ≥ 1,2·D no bloco sobre uma estaca",
    "cap_ceb_shear": "os limites de força cortante do CEB-70",
    "corbel_strut": "a armadura e a biela do consolo",
    "beam_top_cracks": "a abertura de fissuras",
    "beam_stirrup_legs": "a distância entre ramos de estribo",
    "beam_skin": "o teto da armadura de pele",
    "cap_torsion": "a seção resistente à torção",
    "head_strut": "a seção resistente à torção",
    "footing_anchorage": "as inclinações e a ancoragem das sapatas",
    "pile_group_uplift": "o cone de solo levantado por um grupo em areia",
    "bars_fit": "os pinos de dobramento, os ganchos dos estribos e o transpasse de 2·lb",
}


def chapter(design: Design) -> Iterator[Block]:
    yield Heading("Normas, métodos e hipóteses")
    yield Heading("Normas", 2)
    clauses = " ".join({check.clause for check in design.checks})
    cited = {"nbr6122_2022": "NBR 6122:2022", "nbr9062": "NBR 9062", "nbr8800": "NBR 8800"}
    standards = ["nbr6122", "nbr6118", *(name for name, mark in cited.items() if mark in clauses), "nbr7480"]
    yield Bullets([text(f"standard.{name}") for name in standards + ["nbr8036"] * bool(design.site.boreholes)])
    yield text("standard.confirmed")
    if unconfirmed := list(dict.fromkeys(_unconfirmed(design))):
        yield Paragraph("; ".join(unconfirmed) + ".", "Regras deste projeto não conferidas em nenhum documento:")
    yield Heading("Hipóteses e métodos", 2)
    yield Bullets([text(f"method.{name}") for name, applies in _methods(design).items() if applies])
    yield Heading("Materiais e coeficientes", 2)
    yield from _materials(design)
    yield table("Coeficientes de ponderação e fatores de segurança", ("Aplicação", "Valor"), _factors(design))


def _methods(design: Design) -> dict[str, bool]:
    codes, piles = {check.code for check in design.checks}, design.piles
    return {
        "columns": True,
        "checks": True,
        "reactions": bool(piles),
        "raked": any(map(is_raked, piles)),
        "cast_pile": any(map(is_cast, piles)),
        "made_pile": not all(map(is_cast, piles)),
        "pile_group": "pile_group" in codes,
        **{name: any(cap.method == name for cap in design.caps) for name in CAP_METHODS},
        "nodes": "cap_column_node" in codes,
        "footing_ground": bool(design.footings),
        "footing_concrete": bool(design.footings),
        "strap": any(beam.kind == "strap" for beam in design.beams),
        "strap_on_piles": bool(piles) and any(beam.kind == "strap" for beam in design.beams),
        "tie": any(beam.kind == "tie" for beam in design.beams),
        "beam_section": bool(design.beams),
        "collar": any(collar.kind == "collar" for collar in design.collars),
        "starters": "starter_anchorage" in codes,
    }


def _unconfirmed(design: Design) -> Iterator[str]:
    codes, piles = {check.code for check in design.checks}, design.piles
    yield from (rule for code, rule in _BY_CHECK.items() if code in codes)
    others = {
        "o modelo II de força cortante": bool(design.beams) and design.site.settings.beams.shear_model == 2,
        "a condição para contar a ponta de estaca escavada": any(
            x.code == "pile_tip_contact" for x in design.not_checked
        ),
        "os bulbos de tensão mais profundos": any(x.contact and x.contact.borehole for x in design.footings),
        "todos os coeficientes de rocha": any(pile.on_rock for pile in piles),
        "a forma da carga admissível com atrito negativo": any(pile.drag_kn for pile in piles),
        "as tensões que tornam obrigatória a prova de carga": bool(design.load_tests),
        "a resistência das estacas metálicas": any(pile.type == "steel" for pile in piles),
        "algumas linhas da tabela 4 da NBR 6122": any(map(is_cast, piles)),
    }
    yield from (rule for rule, applies in others.items() if applies)


def _materials(design: Design) -> Iterator[Block]:
    concrete = design.site.settings.concrete

    def row(name: str, element: Element) -> tuple[str, ...]:
        if not is_cast(element):
            return name, f"{material_name(element)}, conforme o fabricante", *[NOTHING] * 4
        piled = isinstance(element, Pile) and pile_concrete(element.type, concrete.exposure)
        gamma_c = piled.gamma_c if piled else materials.GAMMA_C
        fcd = number(materials.fcd_mpa(element.fck_mpa, gamma_c), 2)
        return name, material_name(element), exact(element.fck_mpa), exact(gamma_c), fcd, cm(element.cover_m)

    rows = [row(type_title(pile.type), pile) for pile in design.piles]
    for name, own in (("Blocos", design.caps), ("Sapatas", design.footings), ("Vigas", design.beams)):
        rows += [row(name, element) for element in own]
    rows += [row("Colarinhos" if each.kind == "collar" else "Tocos de pilar", each) for each in design.collars]
    if rows:
        header = ("Elemento", "Material", "fck (MPa)", "γc", "fcd (MPa)", "Cobrimento (cm)")
        yield table("Materiais", header, dict.fromkeys(rows), "ll")
    yield Paragraph(
        f"Classe de agressividade ambiental {concrete.exposure}. Aço CA-50: fyk = {exact(materials.FYK_MPA)} MPa, "
        f"fyd = {number(materials.FYD_MPA)} MPa e Es = {exact(materials.ES_MPA / 1000)} GPa. Peso específico do "
        f"concreto: {exact(materials.CONCRETE_KN_M3)} kN/m³."
    )


def _factors(design: Design) -> Iterator[tuple[str, str]]:
    settings, codes = design.site.settings, {check.code for check in design.checks}
    computed = any(pile.borehole and not pile.on_rock for pile in design.piles)
    xi = settings.piles.safety_route == "xi"
    rows = (
        ("Ações desfavoráveis, γf", factors.GAMMA_F, True),
        ("Peso próprio favorável, γg", factors.GAMMA_G_FAVOURABLE, True),
        ("Aço, γs", materials.GAMMA_S, True),
        ("Carga de ruptura das estacas, fator global", safety.GLOBAL_FACTOR, computed and not xi),
        ("Resistência característica das estacas, depois dos fatores ξ", safety.XI_ROUTE_FACTOR, computed and xi),
        (
            "Estacas com vento como ação principal, fator mínimo",
            safety.WIND_FACTOR,
            any(p.allowable_wind_kn for p in design.piles),
        ),
        ("Carga horizontal de ruptura das estacas", settings.lateral.safety_factor, "pile_lateral_capacity" in codes),
        ("Solo que contém a estaca sob empuxo", settings.lateral.safety_factor, "pile_soil_thrust" in codes),
        ("Tombamento das sapatas", stability.OVERTURNING_FACTOR, "footing_overturning" in codes),
        ("Levantamento das sapatas", stability.UPLIFT_FACTOR, bool({"footing_uplift", "footing_relief"} & codes)),
        ("Deslizamento das sapatas", stability.SLIDING_FACTOR, "footing_sliding" in codes),
    )
    return ((name, number(value, 2)) for name, value, applies in rows if applies)
