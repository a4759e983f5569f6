"""What stands over a detail: the names, a few facts, and a warning on whatever failed a check."""

from collections.abc import Collection, Iterable, Sequence

from bim_fundacoes.model.design import Cap, Footing, Reinforced
from bim_fundacoes.write.drawings.arrangement import BORDER_MM, Extra, Grid, arranged
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.groups import Group
from bim_fundacoes.write.drawings.lettering import LINE_PITCH, SMALL_MM, TITLE_MM, cm, listed, wrapped
from bim_fundacoes.write.drawings.packing import stacked
from bim_fundacoes.write.drawings.sketch import Box, Layer, Sketch, Text
from bim_fundacoes.write.pile_kinds import material_name

FAILS = "NÃO ATENDE"
_LEAST_WIDTH_MM = 90.0
_NARROWEST_MM, _WIDEST_MM = 135.0, 200.0  # of a heading that parts are arranged round


def materials(element: Reinforced) -> str:
    return f"{material_name(element)}, cobrimento {cm(element.cover_m)} cm."


def facing(group: Group[Cap | Footing], axes: Axes) -> str:
    angles = ", ".join(f"{member.name} a {axes.turn(member.angle_rad)}°" for member in group.members)
    return f"Giro destas plantas na obra, anti-horário, desde o eixo x da locação: {angles}."


def headed(
    body: Sketch, title: str, facts: Iterable[str], failed: Collection[str] = (), *, title_mm: float = TITLE_MM
) -> Sketch:
    """The body under its heading, in a thin border that parts it from the next detail."""
    width_mm = max(body.box.width, _LEAST_WIDTH_MM * title_mm / TITLE_MM)
    return _bordered(stacked([_heading(title, facts, failed, width_mm, title_mm), body], 4))


def framed(
    title: str,
    facts: Iterable[str],
    failed: Collection[str],
    grids: Sequence[Grid],
    extras: Sequence[Extra],
    *,
    title_mm: float = TITLE_MM,
) -> Sketch:
    """The same for a detail in parts, which are arranged round the heading."""
    width_mm = min(max(sum(view.box.width for view in row) for row in grid) for grid in grids)
    heading = _heading(title, facts, failed, min(max(width_mm, _NARROWEST_MM), _WIDEST_MM), title_mm)
    return _bordered(arranged(heading, grids, extras))


def _heading(title: str, facts: Iterable[str], failed: Collection[str], width_mm: float, title_mm: float) -> Sketch:
    lines = [(title, title_mm, Layer.TEXT), *((fact, SMALL_MM, Layer.TEXT) for fact in facts)]
    if failed:
        lines.append((f"{FAILS} - NÃO EXECUTAR: {listed(failed)}", SMALL_MM, Layer.ALERT))
    heading, y = Sketch(), 0.0
    for content, height_mm, layer in lines:
        for line in wrapped(content, width_mm, height_mm):
            y -= LINE_PITCH * height_mm / 2
            heading.text(Text(line, (0, y), "left", height_mm, layer=layer))
            y -= LINE_PITCH * height_mm / 2
    return heading


def _bordered(whole: Sketch) -> Sketch:
    left, bottom, right, top = whole.box
    border = Box(left - BORDER_MM, bottom - BORDER_MM, right + BORDER_MM, top + BORDER_MM)
    whole.path(border.corners, Layer.HATCH, closed=True)
    return whole
