"""What stands over a detail: the names, a few facts, and a warning on whatever failed a check."""

from collections.abc import Collection, Iterable

from bim_fundacoes.model.design import Cap, Footing, Reinforced
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.groups import Group
from bim_fundacoes.write.drawings.lettering import LINE_PITCH, SMALL_MM, TITLE_MM, cm, listed, wrapped
from bim_fundacoes.write.drawings.packing import stacked
from bim_fundacoes.write.drawings.sketch import Box, Layer, Sketch, Text
from bim_fundacoes.write.pile_kinds import material_name

FAILS = "NÃO ATENDE"
_LEAST_WIDTH_MM = 90.0
_BORDER_MM = 4.0


def materials(element: Reinforced) -> str:
    return f"{material_name(element)}, cobrimento {cm(element.cover_m)} cm."


def facing(group: Group[Cap | Footing], axes: Axes) -> str:
    angles = ", ".join(f"{member.name} a {axes.bearing(member.angle_rad)}°" for member in group.members)
    return f"Direção da direita destas plantas, a partir do eixo x da locação: {angles}."


def headed(
    body: Sketch, title: str, facts: Iterable[str], failed: Collection[str] = (), *, title_mm: float = TITLE_MM
) -> Sketch:
    """The body under its heading, in a thin border that parts it from the next detail."""
    lines = [(title, title_mm, Layer.TEXT), *((fact, SMALL_MM, Layer.TEXT) for fact in facts)]
    if failed:
        lines.append((f"{FAILS} - NÃO EXECUTAR: {listed(failed)}", SMALL_MM, Layer.ALERT))
    heading, y = Sketch(), 0.0
    for content, height_mm, layer in lines:
        for line in wrapped(content, max(body.box.width, _LEAST_WIDTH_MM * title_mm / TITLE_MM), height_mm):
            y -= LINE_PITCH * height_mm / 2
            heading.text(Text(line, (0, y), "left", height_mm, layer=layer))
            y -= LINE_PITCH * height_mm / 2
    whole = stacked([heading, body], 4)
    left, bottom, right, top = whole.box
    border = Box(left - _BORDER_MM, bottom - _BORDER_MM, right + _BORDER_MM, top + _BORDER_MM)
    whole.path(border.corners, Layer.HATCH, closed=True)
    return whole
