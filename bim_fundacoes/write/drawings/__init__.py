"""The DXF drawings of a finished design, in Brazilian Portuguese."""

from pathlib import Path

from bim_fundacoes.model.design import Design
from bim_fundacoes.write.drawings.axes import site_axes
from bim_fundacoes.write.drawings.dxf import save_dxf
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.reinforcement import reinforcement_drawing
from bim_fundacoes.write.drawings.setting_out import setting_out_drawing


def write_drawings(design: Design, folder: Path) -> tuple[Path, ...]:
    """Write `locacao.dxf` and `armacao.dxf` into an existing folder, and return their paths."""
    drawings = {folder / "locacao.dxf": setting_out_drawing, folder / "armacao.dxf": reinforcement_drawing}
    index, axes = Index(design), site_axes(design)
    for path, draw in drawings.items():
        save_dxf(draw(index, axes), path)
    return tuple(drawings)
