"""What the setting-out drawing tells the piling contractor: only what applies to the piles of this design."""

from collections.abc import Iterator, Sequence

from bim_fundacoes.model.design import Design, LoadTests, Pile
from bim_fundacoes.write.drawings.lettering import decimal, level, listed, shortened
from bim_fundacoes.write.drawings.paper import COLUMN_MM
from bim_fundacoes.write.pile_body import is_pulled, is_raked, lacks_its_bars, rests_on_rock, size_of
from bim_fundacoes.write.pile_kinds import is_cast, kind_of, size_name, type_title

# Customary practice (unconfirmed against the annexes of NBR 6122).
_AUGERED = (
    "monitorar a perfuração e a concretagem; colocar a gaiola logo após concretar; não executar estacas a menos de "
    "5 diâmetros uma da outra em menos de 12 h."
)
_GROUTED = "limpar o furo, descer a armadura inteira e preencher de baixo para cima. O diâmetro indicado é o nominal."
_OPEN_HOLE = "concretar com o furo limpo e seco. Se entrar água ou a parede desmoronar, parar e consultar o projetista."
_DRIVEN = "registrar a nega e o repique de cada estaca. Emendas e ligação ao bloco conforme o fabricante"
_EXECUTION = {
    "cfa": _AUGERED,
    "omega": _AUGERED,
    "root": _GROUTED,
    "micropile": _GROUTED,
    "hollow_auger": _GROUTED,
    "bored_dry": _OPEN_HOLE,
    "hand_auger": _OPEN_HOLE,
    "bored_fluid": "controlar o fluido e limpar o fundo antes de descer a gaiola; concretagem submersa e contínua.",
    "strauss": "manter o furo revestido e limpo; sacar o revestimento sempre com concreto dentro dele.",
    "franki": "registrar a nega do tubo e o volume da base de cada estaca; medir o levantamento das vizinhas.",
    "caisson": "o responsável técnico libera o fundo de cada tubulão antes da concretagem.",
    "precast": f"{_DRIVEN}, que também responde pela armadura.",
    "steel": f"{_DRIVEN}. O símbolo na planta é a envoltória da seção.",
}


def pile_notes(design: Design) -> Iterator[str]:
    piles = design.piles
    yield (
        "C.A. é a cota de arrasamento. L vai da C.A. à ponta; Prof., do terreno à ponta. Carga é a maior compressão de "
        "serviço na estaca, e Adm. é a admissível."
    )
    yield (
        "Os comprimentos são previsões, a confirmar na execução. Se o solo diferir das sondagens ou a estaca "
        "não atingir a cota da ponta, consultar o responsável técnico."
    )
    for pile_type in sorted({pile.type for pile in piles}):
        yield f"{type_title(pile_type)}: {_EXECUTION[pile_type]}"
    if any(map(is_raked, piles)):
        yield (
            "ESTACAS INCLINADAS: a inclinação é com a vertical, a direção é a da ponta, e L e o desaprumo se medem "
            "pelo eixo. A tabela de estacas dá a cabeça, na C.A.; a máquina entra no ponto dado para o terreno, em "
            f"{level(design.site.ground_level_m)}. Com a plataforma em outro nível, corrigir o ponto pela inclinação. "
            "O executor deve confirmar que o seu equipamento alcança o ângulo."
        )
    yield from _bases(design)
    yield from _bearing(piles, given=bool(design.site.settings.piles.given))
    yield from factored_pull_notes(design)
    yield from _surcharge(design)
    if design.site.settings.lateral.caps_held:
        yield "O CÁLCULO SUPÕE OS BLOCOS TRAVADOS NA HORIZONTAL POR UMA LAJE, que não faz parte deste projeto."
    sound = " Deixar concreto são no topo." if any(pile.type != "steel" for pile in piles) else ""
    yield (
        f"Arrasar as estacas na C.A.{sound} Levantar a posição executada antes de montar os blocos; desvio "
        "acima de 10% do diâmetro ou desaprumo acima de 1/100 exige nova verificação."
    )
    yield "Nos detalhes, as estacas são locadas pelo centro do pilar, com x para a direita e y para cima."
    yield from map(_load_tests, design.load_tests)
    if not design.load_tests:
        yield "Provas de carga: conforme a NBR 6122, a definir pelo responsável técnico."
    yield "Antes de executar as estacas, localizar redes enterradas e vistoriar as construções vizinhas."


def missing_bars_notes(design: Design) -> Iterator[str]:
    """Piles with no cage on the drawings would be taken for plain ones."""
    for name in sorted({f"{type_title(p.type)} {size_name(p)}" for p in design.piles if lacks_its_bars(p)}):
        yield (
            f"ARMADURA A DETALHAR - {name}: é armada, mas a armadura NÃO está nestas folhas nem nos resumos. "
            "Não executar sem o detalhe do responsável técnico."
        )


def factored_pull_notes(design: Design) -> Iterator[str]:
    """Piles that only a factored combination pulls have no tension in the table, and must still be tied in."""
    pressed = {pile.name for pile in design.piles if not is_pulled(pile)}
    checks = (check for check in design.checks if check.code == "pile_tension" and check.demand > 0)
    if pulls_kn := {check.element: check.demand for check in checks if check.element in pressed}:
        yield (
            f"Tracionadas só nas combinações de cálculo, com Td até {decimal(max(pulls_kn.values()), 1)} kN: "
            f"{shortened(listed(pulls_kn), COLUMN_MM)}. As emendas e a ligação ao bloco devem resistir a Td."
        )


def _bases(design: Design) -> Iterator[str]:
    """A cast pile whose load relies on a base wider than the shaft that is drawn."""
    cast = {(pile.type, pile.diameter_m, pile.variant): pile for pile in design.piles if is_cast(pile)}
    for _, pile in sorted(cast.items()):
        size = size_of(pile, design.site.settings)
        if size.tip_m2 > 1.05 * size.gross_m2:
            yield (
                f"{type_title(pile.type)} {size_name(pile)}: executar base alargada, com área de pelo menos "
                f"{decimal(size.tip_m2, 3)} m². A base não está desenhada nem entra no volume."
            )


def _bearing(piles: Sequence[Pile], *, given: bool) -> Iterator[str]:
    if any(pile.socket_m for pile in piles):
        yield (
            "Rocha é o embutimento mínimo em rocha contínua, já incluído em L, e prevalece sobre a cota da ponta. Se a "
            "rocha estiver mais funda, alongar a estaca e a gaiola e avisar o responsável técnico."
        )
    if any(map(rests_on_rock, piles)):
        yield (
            "ESTACAS APOIADAS NA ROCHA (apoiada, na coluna Rocha): a ponta deve assentar na rocha, limpa, o que "
            "prevalece sobre a cota da ponta. Se a rocha estiver mais funda ou inclinada, avisar o responsável técnico."
        )
    counted = [pile for pile in piles if pile.tip_counted]
    if counted:
        where = "" if len(counted) == len(piles) else " nas estacas com SIM em Ponta contada"
        assured = any(not kind_of(pile.type).driven for pile in counted)
        duty = ": o executor deve assegurar o contato da ponta com o terreno (NBR 6122, 8.2.1.2)" * assured
        yield f"A RESISTÊNCIA DE PONTA FOI CONSIDERADA{where}{duty}."
    elif not given:  # what a given pile's load relies on is not known
        yield "A carga admissível não conta com a resistência de ponta."
    if any(pile.drag_kn for pile in piles):
        yield "Há atrito negativo. Ele já foi descontado de Adm. e não está somado à Carga."
    if bent := [pile for pile in piles if pile.moment_knm and not pile.bars]:
        who = "quem detalhar a armadura" if any(map(is_cast, bent)) else "o fabricante"
        yield f"Md e Vd são os maiores esforços de cálculo: {who} deve garanti-los na seção e nas emendas."
    if pulled := [pile for pile in piles if is_pulled(pile)]:
        caged = " A gaiola vai até a ponta e é ancorada no bloco: não cortar as barras no arrasamento."
        made = " Nas pré-fabricadas, as emendas e a ligação ao bloco devem resistir a essa tração."
        yield (
            "ESTACAS TRACIONADAS, marcadas (T): a tabela dá a maior tração de serviço."
            + caged * any(pile.bars for pile in pulled)
            + made * any(not is_cast(pile) for pile in pulled)
        )


def _surcharge(design: Design) -> Iterator[str]:
    soil = design.site.settings.soil
    own = [f"{each.name}: {decimal(kpa, 1)} kPa" for each in soil.regions if (kpa := each.surcharge_kpa) is not None]
    if soil.surcharge_kpa or any(region.surcharge_kpa for region in soil.regions):
        whole = [] if soil.surcharge_kpa is None else [f"{decimal(soil.surcharge_kpa, 1)} kPa"]
        values = "; ".join([*whole, *([listed(own, "; ")] if own else [])])
        yield f"Sobrecarga unilateral considerada no terreno: {values}. Não aterrar nem estocar além disso."


def _load_tests(tests: LoadTests) -> str:
    subject, why = f"Provas de carga, {type_title(tests.type).lower()}", tests.why.text("pt").rstrip(".")
    if not tests.static:
        return f"{subject}: não obrigatórias. Motivo: {why}."
    count = f"{tests.static} ESTÁTICA{'S' * (tests.static > 1)}"
    kept = f"{tests.static_kept} estática e " if tests.static_kept else ""
    instead = f" (ou {kept}{tests.dynamic} ensaios dinâmicos)" if tests.dynamic else ""
    return f"{subject}: {count}{instead}, no início da obra. Motivo: {why}."
