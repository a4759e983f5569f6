"""What the formwork drawing writes beside an element."""

from bim_fundacoes.model.design import Beam, Footing
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.forms.moulds import Formed
from bim_fundacoes.write.drawings.lettering import cm, level
from bim_fundacoes.write.drawings.plan_figure import plan_figure
from bim_fundacoes.write.footing_body import is_sloped


def size(element: Formed, axes: Axes) -> str:
    """A beam's width and height, or the sides in plan of anything else."""
    if isinstance(element, Beam):
        return f"{cm(element.width_m)}x{cm(element.height_m)}"
    return plan_figure(element, axes).size


def height(element: Formed) -> str:
    """Of a sloped footing, at its centre and at its edge."""
    if isinstance(element, Footing) and is_sloped(element):
        return f"{cm(element.height_m)}/{cm(element.edge_height_m)}"
    return cm(element.height_m)


def caption(element: Formed, axes: Axes) -> str:
    """As in "B12 210x70 h=80 (0,00)" or "VE1 30x70 (0,00)", with the level of its top."""
    tall = "" if isinstance(element, Beam) else f" h={height(element)}"
    return f"{element.name} {size(element, axes)}{tall} ({level(element.top_m)})"
