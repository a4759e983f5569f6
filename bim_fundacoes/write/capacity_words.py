"""What the terminal and the plot both say of a capacity table."""

import math
import re

from bim_fundacoes.elements.bearing.table import CapacityTable
from bim_fundacoes.methods.soil.coefficients import AUTHORS
from bim_fundacoes.methods.soil.spt import UNKNOWN
from bim_fundacoes.model.messages import Language, Message, message
from bim_fundacoes.model.site import Borehole, Reading, Site
from bim_fundacoes.write.pile_kinds import type_title


def title(table: CapacityTable, language: Language) -> str:
    """The type and the size."""
    size = table.size
    code = {"circle": "circle", "tube": "circle", "square": "square"}.get(size.shape, "special")
    section = message(f"capacity_{code}", cm=100 * size.diameter_m)
    kind = type_title(size.type) if language == "pt" else size.type
    text = message("capacity_title", type=kind, size=section).text(language)
    return f"{text} ({size.variant})" if size.variant else text


def premises(table: CapacityTable, site: Site) -> list[Message]:
    """The section, the cut-off, the methods that count and what else shapes the numbers."""
    section = message(
        "capacity_section",
        area_m2=table.size.tip_m2,
        perimeter_m=table.size.friction_perimeter_m,
        kn=table.catalogue_kn,
        cutoff_m=table.cutoff_m,
        depth_m=site.ground_level_m - table.cutoff_m,
    )
    methods = ", ".join(AUTHORS[method] for method in table.chosen_methods)
    said = [section, message(f"capacity_rule_{site.settings.piles.combine}", methods=methods)]
    loads = [each for log in table.boreholes for row in log.rows for each in row.methods]
    if any(each.tip_used_kn < each.tip_kn for each in loads):
        said.append(message("capacity_tip_limited"))
    if site.settings.piles.safety_route == "xi":
        said.append(message("capacity_xi"))
    if surcharge_kpa := site.settings.soil.surcharge_kpa:
        said.append(message("capacity_surcharge", kpa=surcharge_kpa))
    if any(row.drag_kn for log in table.boreholes for row in log.rows):
        said.append(message("capacity_drag"))
    if table.bearing and table.bearing.on_rock:
        said.append(message("capacity_on_rock"))
    return said


def outcome(table: CapacityTable) -> list[Message]:
    """The chosen pile, or that there is none."""
    if (pile := table.bearing) is None or table.tip_m is None:
        return [message("capacity_none")]
    said = [message("capacity_chosen", length_m=pile.length_m, tip_m=table.tip_m, kn=pile.allowable_kn)]
    if pile.drag_kn:
        said.append(message("capacity_chosen_drag", kn=pile.drag_kn))
    if pile.socket_m:
        said.append(message("capacity_chosen_socket", socket_m=pile.socket_m))
    elif len(table.boreholes) > 1 and pile.borehole:
        said.append(message("capacity_chosen_borehole", name=pile.borehole))
    return said


def reasons(table: CapacityTable) -> list[Message]:
    """Why the pile stops where it does, and why it fails if it does."""
    pile = table.bearing
    faults = [check.reason or message(f"check_{check.code}") for check in pile.checks if not check.ok] if pile else []
    return list(dict.fromkeys([table.why, *([pile.reason] if pile and pile.reason else []), *faults]))


def warnings(table: CapacityTable, site: Site) -> list[Message]:
    """Of the inputs, and of the chosen pile, but for the one that is given as the reason why it stops."""
    every = dict.fromkeys([*site.warnings, *(table.bearing.warnings if table.bearing else ())])
    return [each for each in every if each != table.why]


def failed(table: CapacityTable) -> bool:
    """There is no pile, or the one that there is carries nothing or fails a check of the ground."""
    pile = table.bearing
    return pile is None or pile.allowable_kn <= 0 or not all(check.ok for check in pile.checks)


def heading(borehole: Borehole) -> Message:
    """Its name, level and water."""
    if borehole.water_m is None or borehole.water_m == math.inf:
        water = message("capacity_water_unknown" if borehole.water_m is None else "capacity_water_dry")
    else:
        water = message("capacity_water_at", depth_m=borehole.water_m)
    return message("capacity_borehole", name=borehole.name, mouth_m=borehole.mouth_m, water=water)


def soil_name(reading: Reading, language: Language) -> str:
    """Its class as in "areia silto-argilosa", with a star where it gives no friction."""
    name = re.sub(r"(?<=o)_", "-", reading.soil).replace("_", " ")
    name = message("capacity_soil_unknown").text(language) if reading.soil == UNKNOWN else name
    return f"{name}*" if reading.no_friction else name


def decimal(value: float, form: str, language: Language) -> str:
    """A number with the language's decimal mark."""
    text = format(value, f"z{form}")
    return text.replace(".", ",") if language == "pt" else text
