"""The drawings of a finished design, in Brazilian Portuguese: sheets in millimetres of paper, for DXF and for PDF."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bim_fundacoes.model.design import Design
    from bim_fundacoes.write.drawings.sheet import Drawing


def drawings_of(design: "Design") -> tuple["Drawing", ...]:
    """In the order in which the work is done. The drawing code loads only now: other writers use parts of it."""
    from bim_fundacoes.write.drawings.axes import site_axes
    from bim_fundacoes.write.drawings.forms.drawing import formwork_drawing
    from bim_fundacoes.write.drawings.groups import Index
    from bim_fundacoes.write.drawings.loads.drawing import load_drawing
    from bim_fundacoes.write.drawings.reinforcement import reinforcement_drawing
    from bim_fundacoes.write.drawings.setting_out import setting_out_drawing

    index, axes = Index(design), site_axes(design)
    drawers = (setting_out_drawing, load_drawing, formwork_drawing, reinforcement_drawing)
    return tuple(draw(index, axes) for draw in drawers)


def write_dxfs(drawings: Iterable["Drawing"], folder: Path) -> tuple[Path, ...]:
    """Write each drawing into an existing folder, and return the paths."""
    from bim_fundacoes.write.drawings.dxf import save_dxf

    return tuple(save_dxf(drawing, folder / drawing.file) for drawing in drawings)
