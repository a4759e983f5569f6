"""What the logs and the levels call for that the design does not do, or that looks like a mistake."""

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.site import Reading, Site
from bim_fundacoes.model.soil_settings import Soil
from bim_fundacoes.read.findings import Findings, listed

_THRUST_N = 5  # clay this soft may push the piles sideways (project rule)
_MOST_ABOVE_M = 2.0  # the lowest column base, from a mouth (project rule)
_MOST_BELOW_M = 15.0


def note_ground(site: Site, soil: Soil, found: Findings) -> None:
    """Soil thrust that goes unchecked, and borehole mouths far from the columns."""
    soft = [borehole.name for borehole in site.boreholes if any(map(_is_soft, borehole.readings))]
    if soil.surcharge_kpa:
        found.not_checked.append(message("soil_thrust_surcharge", surcharge_kpa=soil.surcharge_kpa))
    elif soft and soil.surcharge_kpa is None:
        found.not_checked.append(message("soil_thrust_unknown", names=listed(soft), n=_THRUST_N))
    if not site.columns:
        return
    base_m = min(column.base_m for column in site.columns)
    for level_m in dict.fromkeys([site.ground_level_m, *(borehole.mouth_m for borehole in site.boreholes)]):
        if not -_MOST_BELOW_M <= base_m - level_m <= _MOST_ABOVE_M:
            found.warnings.append(message("ground_level_far", level_m=level_m, base_m=base_m))


def _is_soft(reading: Reading) -> bool:
    """Soft clay, clayey silt, peat or fill."""
    return reading.n_spt <= _THRUST_N and (reading.soil.startswith(("argila", "silte_argilo")) or reading.no_friction)
