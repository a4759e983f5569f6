"""The symbols of the setting-out plan, and the legend that explains them."""

import math
from collections.abc import Hashable
from dataclasses import replace

import numpy as np
from shapely import LinearRing, Point, Polygon

from bim_fundacoes.model.design import Design, Pile
from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.model.revision import Revision
from bim_fundacoes.write.drawings.clouds import ROW_SIGN, crossed_out, scalloped
from bim_fundacoes.write.drawings.groups import size_key
from bim_fundacoes.write.drawings.heading import FAILS
from bim_fundacoes.write.drawings.lettering import NAME_MM, shortened
from bim_fundacoes.write.drawings.paper import COLUMN_MM
from bim_fundacoes.write.drawings.sketch import Box, Layer, Sketch, Text, xy
from bim_fundacoes.write.pile_body import corners_m, is_pulled, is_raked, is_square
from bim_fundacoes.write.pile_kinds import section_name, type_title

PULLED = "(T)"
_QUADRANTS = (0b0000, 0b0101, 0b0001, 0b0011, 0b0111, 0b1111, 0b1010, 0b0010, 0b0100, 0b1000, 0b0110, 0b1100)


def pile_symbols(design: Design) -> dict[Hashable, tuple[int, Pile]]:
    """For each type and section, the number of its symbol and one of its piles."""
    piles = {size_key(pile): pile for pile in design.piles}
    return {key: (number, piles[key]) for number, key in enumerate(sorted(piles))}


def pile_symbol(sketch: Sketch, centre_mm: Array, radius_mm: float, number: int, pile: Pile, layer: Layer) -> Polygon:
    """Its section with a cross, and with other quadrants filled for each size. Returns the paper that it takes.

    A square holds its inscribed circle, so that every pile has a centre to snap to.
    """
    square = is_square(pile)
    angle_rad = pile.angle_rad if square else 0.0
    for quadrant in range(4):
        if _QUADRANTS[number % len(_QUADRANTS)] >> quadrant & 1:
            angles = angle_rad + np.linspace(quadrant, quadrant + 1, 7) * math.pi / 2
            arc = radius_mm * np.column_stack([np.cos(angles), np.sin(angles)])
            arc = np.array([arc[0], arc[0] + arc[-1], arc[-1]]) if square else arc
            sketch.shade(centre_mm + np.vstack([(0, 0), arc]), solid=True)
    sketch.circle(xy(centre_mm), radius_mm, Layer.HATCH if square else layer)
    arms = np.array([(-1, 0), (1, 0), (0, 0), (0, 1), (0, -1)])
    sketch.path(centre_mm + radius_mm * turned(arms, angle_rad), Layer.DIMENSION)
    if not square:
        return Point(centre_mm).buffer(radius_mm + 0.2, quad_segs=4)
    corners = centre_mm + corners_m(pile) * 2 * radius_mm / pile.diameter_m
    sketch.path(corners, layer, closed=True)
    return Polygon(corners).buffer(0.2, join_style="mitre")


def borehole_symbol(sketch: Sketch, centre_mm: Array, layer: Layer) -> Polygon:
    """A triangle round a dot, which cannot be taken for a pile."""
    corners = centre_mm + np.array([(0, -3.2), (2.8, 1.6), (-2.8, 1.6)])
    sketch.path(corners, layer, closed=True)
    sketch.dots([centre_mm], 0.6, layer)
    return Polygon(corners)


class Legend(Sketch):
    """Rows of a symbol and its meaning."""

    def __init__(self) -> None:
        super().__init__()
        self._rows = 0
        self.text(Text("LEGENDA", (0, 7), "left", NAME_MM))

    def row(self, meaning: str) -> Array:
        """Write a meaning. Returns the centre of the room for its symbol, which is 12 mm by 6."""
        y, self._rows = -6.5 * self._rows, self._rows + 1
        self.text(Text(shortened(meaning, COLUMN_MM - 20), (16, y), "left"))
        return np.array([6.0, y])

    def word(self, word: str, meaning: str, layer: Layer = Layer.TEXT) -> None:
        self.text(Text(word, xy(self.row(meaning)), layer=layer))

    def line(self, layer: Layer, meaning: str) -> None:
        self.path(self.row(meaning) + np.array([(-6, 0), (6, 0)]), layer)

    def area(self, layer: Layer, meaning: str, height_mm: float = 4.4, *, hatched: bool = False) -> None:
        corners = self.row(meaning) + Box(-6, -height_mm / 2, 6, height_mm / 2).corners
        self.path(corners, layer, closed=True)
        if hatched:
            self.shade(corners)

    def closed(self, design: Design, *, starred: bool = True) -> "Legend":
        """End with what every plan shows."""
        site = design.site
        for layer, meaning, shown in (
            (Layer.LOT, "Divisa; D: vértice", site.lot_m),
            (Layer.KEEP_OUT, "Interferência existente", site.keep_outs),
            (Layer.CLEARANCE, "Limite do afastamento da interferência", any(x.clearance_m for x in site.keep_outs)),
            (Layer.AXIS, "Eixo de pilares, até a sua cota acumulada", True),
        ):
            if shown:
                self.line(layer, meaning)
        if design.failures and starred:
            self.word("*", f"{FAILS} a alguma verificação: não executar", Layer.ALERT)
        self._revision(design.revisions[-1])
        return self

    def _revision(self, revision: Revision) -> None:
        if revision.marks:
            at = self.row(f"O que mudou na revisão {revision.code}, com o seu número no triângulo")
            self.path(scalloped(LinearRing(at + Box(-5, -1.5, 5, 1.5).corners), 3.2).coords, Layer.REVISION)
            self.word(ROW_SIGN, "Depois de um nome: incluído ou alterado nessa revisão")
        if any(mark.state == "removed" for mark in revision.marks):
            for line in crossed_out(Point(self.row("Excluído nessa revisão: não executar")).buffer(1)):
                self.path(line.coords, Layer.REVISION)


def setting_out_legend(design: Design) -> Sketch:
    """Every symbol and prefix on the setting-out plan."""
    legend = Legend()
    for number, pile in pile_symbols(design).values():
        at = legend.row(f"E: {type_title(pile.type)} {section_name(pile)}")
        pile_symbol(legend, at, 2.5, number, replace(pile, angle_rad=0.0), Layer.TEXT)
    if any(map(is_pulled, design.piles)):
        legend.word(PULLED, "Estaca tracionada")
    if any(map(is_raked, design.piles)):
        _, y = legend.row("Estaca inclinada (ângulo com a vertical), com a ponta tracejada")
        legend.path([(0, y), (8, y), (5.5, y + 0.8), (5.5, y - 0.8), (8, y)], Layer.TEXT)
        legend.circle((10, y), 2, Layer.HIDDEN)
    if any(borehole.at_m for borehole in design.site.boreholes):
        borehole_symbol(legend, legend.row("Sondagem (nível da boca); N.A. é o nível da água"), Layer.TEXT)
    legend.area(Layer.COLUMN, "Pilar, com o centro marcado", 3, hatched=not design.piles)
    if design.caps:
        legend.area(Layer.CAP, "B: bloco")
    if design.footings:
        legend.area(Layer.FOOTING, "S: sapata, com os lados em x e em y (cota de assentamento)")
    if design.beams:
        legend.area(Layer.BEAM, "Viga (VE: de equilíbrio); todas estão na planta de fôrmas", 1.6)
    return legend.closed(design)
