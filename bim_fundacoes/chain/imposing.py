"""What a design says of the engineer's overrides: the failures that follow from them, and those with no effect."""

from collections.abc import Iterator
from dataclasses import replace

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Design
from bim_fundacoes.model.geometry import Geometry
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.override_settings import imposed_values


def with_overrides_noted(result: Design) -> Design:
    """It changes no verdict."""
    if not (tables := result.site.settings.overrides):
        return result
    served = columns_served(result.geometry)

    def noted(check: Check) -> Check:
        names = [x for x in served.get(check.element, (check.element,)) if any(x in each.columns for each in tables)]
        if not names:
            return check
        if check.code == "column_founded" and check.reason:
            return replace(check, reason=message("unfounded_imposed", check.element, why=check.reason))
        joined = any(each.join and names[0] in each.columns for each in tables)
        keys = ", ".join([*["join"] * joined, *imposed_values(tables, names)])
        return with_reason(check, message("override_fails", names=", ".join(names), keys=keys))

    checks = tuple(check if check.ok else noted(check) for check in result.checks)
    return replace(result, checks=checks, warnings=(*result.warnings, *_idle_partners(result)))


def with_reason(check: Check, why: Message) -> Check:
    """After the reason that it has, if any."""
    return replace(check, reason=message("reason_and", first=check.reason, second=why) if check.reason else why)


def columns_served(geometry: Geometry) -> dict[str, tuple[str, ...]]:
    """By the name of each element, the columns whose foundation it is part of. A tie has none."""
    served = {each.name: each.columns for each in geometry.carriers}
    served |= {head.cap: head.columns for beam in geometry.beams for head in beam.heads}
    served |= {pile.name: served[pile.cap] for pile in geometry.piles}
    return served | {collar.name: served[collar.support] for collar in geometry.collars}


def _idle_partners(result: Design) -> Iterator[Message]:
    direct = {name for bases in (result.caps, result.footings) for each in bases for name in each.columns}
    asked = dict.fromkeys(name for table in result.site.settings.overrides if table.partner for name in table.columns)
    return (message("override_no_strap", name) for name in asked if name in direct)
