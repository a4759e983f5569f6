"""estacas.csv: the piles as points for a total station, with commas between the fields and decimal points."""

import csv
import math
import re
from pathlib import Path

from bim_fundacoes.model.design import Design, Pile
from bim_fundacoes.model.plane import XY
from bim_fundacoes.write.drawings.axes import Axes, site_axes
from bim_fundacoes.write.drawings.groups import in_order
from bim_fundacoes.write.drawings.heading import FAILS
from bim_fundacoes.write.pile_body import axis_at_m, is_raked
from bim_fundacoes.write.pile_kinds import kind_of
from bim_fundacoes.write.product import PRODUCT
from bim_fundacoes.write.tables.text import as_text, closing_cells, one_line

_AXES = ("x_locacao_m", "y_locacao_m", "x_modelo_m", "y_modelo_m", "este_m", "norte_m")
_HEADER = (
    *("estaca", *_AXES[:2], "cota_arrasamento_m", "observacao", *_AXES[2:]),
    *("bloco", "tipo", "diametro_m", "cota_ponta_m", "comprimento_m", "inclinacao_graus", "direcao_graus"),
    *(f"entrada_{axis}" for axis in _AXES),
    *("cota_terreno_m", "origem_locacao", "sistema_este_norte", "situacao"),
    f"versao_{PRODUCT}",  # so that a file with no pile names the program too
)
_RAKED = "INCLINADA: locar pelo ponto de entrada"
_FORMULA_AFTER_SEMICOLON = re.compile(r';(?=[ "]*[=+@-])')  # where a Brazilian Excel would split this file


def write_pile_points(design: Design, path: Path) -> None:
    """One row for each pile: its head at the cut-off, and the point where its axis enters the ground."""
    axes, site, failed = site_axes(design), design.site, {check.element for check in design.failures}
    common = (_number(site.ground_level_m), _name(axes.landmark), _name(site.survey.crs if site.survey else ""))
    closing = closing_cells(design)
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(_HEADER)
        for pile in in_order(design.piles):
            remark = " - ".join([FAILS] * (pile.name in failed) + [_RAKED] * is_raked(pile))
            x, y, *others = _point((pile.x_m, pile.y_m), axes)
            head = (_name(pile.name), x, y, _number(pile.cutoff_m), remark, *others)
            entry = _point(axis_at_m(pile, site.ground_level_m), axes)
            writer.writerow([*head, *_body(pile, axes), *entry, *common, *closing])


def _point(point_m: XY, axes: Axes) -> list[str]:
    """The setting-out's x and y, the model's X and Y, and the map's E and N if the model is georeferenced."""
    on_map = axes.survey.to_survey(*point_m) if axes.survey else (None, None)
    return [_number(value_m) for value_m in (*axes.frame.inward(point_m), *point_m, *on_map)]


def _body(pile: Pile, axes: Axes) -> list[str]:
    direction = axes.bearing(pile.azimuth_rad).replace(",", ".") if is_raked(pile) else ""
    sizes = map(_number, (pile.diameter_m, pile.tip_m, pile.length_m))
    return [_name(pile.cap), kind_of(pile.type).name, *sizes, f"{math.degrees(pile.rake_rad):.1f}", direction]


def _number(value_m: float | None) -> str:
    return f"{value_m:z.3f}" if value_m is not None and math.isfinite(value_m) else ""


def _name(text: str) -> str:
    return _FORMULA_AFTER_SEMICOLON.sub(";'", as_text(one_line(text)))
