"""Levels of the ground that look like a mistake."""

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.site import Site
from bim_fundacoes.read.findings import Findings

_MOST_ABOVE_M = 2.0  # the lowest column base, from a mouth (project rule)
_MOST_BELOW_M = 15.0


def note_ground(site: Site, found: Findings) -> None:
    """Borehole mouths far from the columns."""
    if not site.columns:
        return
    base_m = min(column.base_m for column in site.columns)
    for level_m in dict.fromkeys([site.ground_level_m, *(borehole.mouth_m for borehole in site.boreholes)]):
        if not -_MOST_BELOW_M <= base_m - level_m <= _MOST_ABOVE_M:
            found.warnings.append(message("ground_level_far", level_m=level_m, base_m=base_m))
