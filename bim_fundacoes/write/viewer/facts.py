"""The tables of data and loads that a click shows."""

import math
from collections.abc import Iterable, Iterator, Sequence

from bim_fundacoes.model.design import Beam, Cap, Collar, Design, Element, Footing, Pile, Settlement
from bim_fundacoes.model.plane import XY
from bim_fundacoes.model.site import Borehole, Column, Load
from bim_fundacoes.write.capacity_words import heading, soil_name
from bim_fundacoes.write.drawings.axes import Axes, Coordinates
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.lettering import cm, decimal, level
from bim_fundacoes.write.footing_body import footing_title, is_sloped, plan_size_m
from bim_fundacoes.write.pile_body import is_raked, lacks_its_bars
from bim_fundacoes.write.pile_kinds import is_cast, material_name, section_name, type_title
from bim_fundacoes.write.site_names import KIND_NAMES
from bim_fundacoes.write.tables.springs import method_name
from bim_fundacoes.write.viewer.records import Ref, Row, Shared, Table
from bim_fundacoes.write.worked.quantities import figure

_LOAD_HEADER = ("Combinação", "N (kN)", "Mx (kN·m)", "My (kN·m)", "Hx (kN)", "Hy (kN)")
_SIGNS = "Na base do pilar, nos eixos X e Y do modelo. N positivo comprime; momentos pela regra da mão direita."


def title(element: Element) -> str:
    if isinstance(element, Pile):
        return f"{type_title(element.type)} {section_name(element)}"
    if isinstance(element, Footing):
        return footing_title(element)
    return KIND_NAMES[element.kind] if isinstance(element, Beam | Collar) else "Bloco de coroamento"


def table(shared: Shared, name: str, rows: Iterable[Row], header: Row = (), note: str = "") -> Ref:
    return shared.ref(Table(name, header, tuple(map(shared.ref, rows)), note))


def amount(value: float, places: int, unit: str = "") -> str:
    """A failed design may hold what is not a number."""
    return f"{decimal(value, places) if math.isfinite(value) else figure(value)} {unit}".strip()


class Facts:
    def __init__(self, design: Design, axes: Axes, shared: Shared) -> None:
        self._index, self._axes, self._shared = Index(design), axes, shared
        self._coordinates = Coordinates(axes)

    def of_element(self, element: Element) -> Iterator[Ref]:
        if isinstance(element, Pile):
            yield table(self._shared, "Dados", [*self._pile(element), *_materials(element)])
            yield table(self._shared, "Cargas na estaca", _pile_loads(element))
            return
        yield table(self._shared, "Dados", [*self._block(element), *_materials(element)])
        if isinstance(element, Collar | Beam):
            names = (element.column,) if isinstance(element, Collar) else element.columns
        else:
            names = self._index.columns_over(element)
        for name in names:
            yield from self._loads(self._index.columns[name])
        if isinstance(element, Cap):
            yield self._reactions(self._index.piles_of[element.name])
        if isinstance(element, Footing):
            yield table(self._shared, "Solo, em serviço", _contact(element))
        if isinstance(element, Cap | Footing):
            yield table(self._shared, "Recalque", _settlement(element.settlement))

    def of_column(self, column: Column) -> Iterator[Ref]:
        rows = [*self._position((column.x_m, column.y_m)), ("Nível da base", f"{level(column.base_m)} m")]
        yield table(self._shared, "Dados", rows)
        yield from self._loads(column)

    def of_borehole(self, borehole: Borehole) -> Iterator[Ref]:
        rows = [*self._position(borehole.at_m)] if borehole.at_m else [("Posição", "não informada")]
        rows += [("Término", borehole.end)] if borehole.end else []
        yield table(self._shared, "Dados", rows, note=heading(borehole).text("pt") + ".")
        readings = (
            (
                soil_name(each, "pt"),
                decimal(each.depth_m, 2),
                level(borehole.mouth_m - each.depth_m),
                figure(each.n_spt),
            )
            for each in borehole.readings
        )
        note = "* sem atrito lateral." if any(each.no_friction for each in borehole.readings) else ""
        yield table(self._shared, "Ensaios SPT", readings, ("Solo", "Prof. (m)", "Cota (m)", "N"), note)

    def _position(self, point_m: XY) -> Iterator[Row]:
        names = [name.removesuffix("\n(m)") for name in self._coordinates.header]
        cells = self._coordinates.cells(point_m)
        for k in range(0, len(cells), 2):
            yield f"{names[k].removesuffix(' modelo')}; {names[k + 1]}", f"{cells[k]}; {cells[k + 1]} m"

    def _pile(self, pile: Pile) -> Iterator[Row]:
        yield from self._position((pile.x_m, pile.y_m))
        yield "Cota de arrasamento", f"{level(pile.cutoff_m)} m"
        yield "Cota da ponta", f"{level(pile.tip_m)} m"
        yield "Comprimento útil", amount(pile.length_m, 2, "m")
        if is_raked(pile):
            yield "Inclinação com a vertical", f"{decimal(math.degrees(pile.rake_rad), 1)}°"
            yield "Direção da ponta, a partir de x", f"{self._axes.bearing(pile.azimuth_rad)}°"
        if pile.socket_m:
            yield "Trecho em rocha", amount(pile.socket_m, 2, "m")
        if pile.borehole:
            yield "Sondagem que governa", pile.borehole
        if pile.region:
            yield "Região", pile.region
        if pile.bars:
            yield "Armadura abaixo do arrasamento", amount(pile.cage_length_m, 2, "m")
        if lacks_its_bars(pile):
            yield "Armadura", "a detalhar pelo responsável técnico"

    def _block(self, element: Cap | Footing | Collar | Beam) -> Iterator[Row]:
        if isinstance(element, Beam):
            yield "Seção", f"{cm(element.width_m)} x {cm(element.height_m)} cm"
            yield "Comprimento do eixo", amount(element.length_m, 2, "m")
            yield from ((f"Largura sobre {head.cap}", f"{cm(head.width_m)} cm") for head in element.heads)
        else:
            yield from self._position((element.x_m, element.y_m))
            name = "Dimensões em planta" if len(element.outline_m) == 4 else "Envoltória em planta"
            yield name, " x ".join(map(cm, plan_size_m(element))) + " cm"
            yield "Altura", f"{cm(element.height_m)} cm"
        if isinstance(element, Footing) and is_sloped(element):
            yield "Altura na borda", f"{cm(element.edge_height_m)} cm"
        yield "Nível do topo", f"{level(element.top_m)} m"
        yield (
            "Cota de assentamento" if isinstance(element, Footing) else "Nível do fundo",
            f"{level(element.bottom_m)} m",
        )

    def _loads(self, column: Column) -> Iterator[Ref]:
        for name, loads in (("de serviço", column.loads), ("de cálculo", column.design_loads)):
            note = _SIGNS if name == "de cálculo" else ""
            yield table(self._shared, f"Cargas {name} de {column.name}", map(_load, loads), _LOAD_HEADER, note)

    def _reactions(self, piles: Sequence[Pile]) -> Ref:
        rows = (
            (pile.name, *(amount(kn, 1) for kn in (pile.min_load_kn, pile.max_load_kn, pile.allowable_kn)))
            for pile in piles
        )
        winds = any(pile.allowable_wind_kn not in (None, pile.allowable_kn) for pile in piles)
        note = "Com vento como ação principal vale outra carga admissível: ver cada estaca." if winds else ""
        header = ("Estaca", "Mín. (kN)", "Máx. (kN)", "Adm. (kN)")
        return table(self._shared, "Cargas de serviço nas estacas", rows, header, note)


def _load(load: Load) -> Row:
    return load.case, *(amount(value, 1) for value in (load.n_kn, load.mx_knm, load.my_knm, load.hx_kn, load.hy_kn))


def _materials(element: Element) -> Iterator[Row]:
    yield "Material", material_name(element)
    if is_cast(element):
        yield "Cobrimento", f"{cm(element.cover_m)} cm"
        yield "Volume", amount(element.quantities.concrete_m3, 2, "m³")
    if element.bars:
        yield "Aço, massa líquida", amount(sum(bar.mass_kg for bar in element.bars), 1, "kg")


def _pile_loads(pile: Pile) -> Iterator[Row]:
    yield "Máxima de serviço", amount(pile.max_load_kn, 1, "kN")
    yield "Mínima de serviço", amount(pile.min_load_kn, 1, "kN")
    yield "Admissível", amount(pile.allowable_kn, 1, "kN")
    others = (
        ("Admissível, com vento principal", pile.allowable_wind_kn, "kN"),
        ("Admissível à tração", pile.allowable_tension_kn, "kN"),
        ("Atrito negativo, já descontado", pile.drag_kn, "kN"),
        ("Força cortante de cálculo", pile.shear_kn, "kN"),
        ("Momento de cálculo", pile.moment_knm, "kN·m"),
        ("Deslocamento do topo, em serviço", pile.deflection_mm, "mm"),
    )
    yield from ((name, amount(value, 1, unit)) for name, value, unit in others if value)


def _contact(footing: Footing) -> Iterator[Row]:
    if not (contact := footing.contact):
        yield "Tensão admissível", "não determinada"
        return
    yield "Tensão máxima", amount(contact.max_pressure_kpa, 1, "kPa")
    yield "Tensão mínima", amount(contact.min_pressure_kpa, 1, "kPa")
    yield "Tensão admissível", amount(contact.allowable_kpa, 1, "kPa")
    yield "Base comprimida", amount(100 * contact.compressed_ratio, 0, "%")
    if contact.n_mean is not None:
        yield f"N médio em {contact.borehole}", amount(contact.n_mean, 1)


def _settlement(settlement: Settlement | None) -> Iterator[Row]:
    if not settlement:
        yield "Recalque", "não calculado"
        return
    yield "Com as fundações vizinhas", amount(settlement.settlement_mm, 1, "mm")
    yield "Isolado", amount(settlement.alone_mm, 1, "mm")
    yield f"Carga na combinação {settlement.combination}", amount(settlement.load_kn, 1, "kN")
    yield "Método", method_name(settlement.method)
