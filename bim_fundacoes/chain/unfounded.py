"""Why a column has no foundation: the rule that blocked it, and what would free it."""

from dataclasses import replace

from bim_fundacoes.chain.kept_out import with_keep_out
from bim_fundacoes.chain.strikes import Strikes
from bim_fundacoes.layout.candidates import Pool
from bim_fundacoes.layout.ground import Ground, usual_cutoff_m
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Design
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.rake_settings import rake_of
from bim_fundacoes.model.site import Column

# The most telling first.
_BLOCKERS = (
    *("soil", "strap", "partner", "toes", "member", "tension"),
    *("bearing", "struts", "divisa", "conflict", "load", "untied"),
)
_THRUST_CODES = ("pile_bending", "pile_shear", "pile_soil_thrust", "pile_sway_stability")


def explained(result: Design, pool: Pool, strikes: Strikes) -> Design:
    """With a reason on each failed `column_founded`."""
    offered = {name for each in pool.candidates if each not in strikes.candidates for name in each.names}
    columns = {column.name: column for column in result.site.columns}

    def why(name: str) -> Message:
        return with_keep_out(_why(columns[name], pool.ground, strikes, offered), name, pool.ground)

    checks = (
        replace(check, reason=_with_layouts(why(check.element), check, result))
        if check.code == "column_founded" and not check.ok
        else check
        for check in result.checks
    )
    return replace(result, checks=tuple(checks))


def _why(column: Column, ground: Ground, strikes: Strikes, offered: set[str]) -> Message:
    name, piling = column.name, ground.piling
    pushed = any(offer.pushed for offer in ground.offers((column,)))
    if check := strikes.causes.get(name):
        return failed_check(name, check, pushed=pushed)
    if name in offered:
        code = "unfounded_raked_conflict" if rake_of(ground.settings.raked, [name]) else "unfounded_conflict"
        return _with_thrust(message(code, name), name, pushed=pushed)
    blocked = ground.blocked[name]
    reason = next((x for x in _BLOCKERS if blocked[x] and (x != "partner" or blocked["divisa"])), "load")
    if reason == "member":
        return failed_check(name, ground.refusals[name], pushed=pushed)
    if reason == "soil" and piling.sizes:
        why = piling.why_none(piling.sizes[-1], usual_cutoff_m((column,)), piling.zone((column,)))
        return message("unfounded_soil", name, why=why)
    why = message("unfounded_no_type" if reason == "soil" else f"unfounded_{reason}", name)
    return _with_thrust(why, name, pushed=pushed)


def _with_layouts(why: Message, check: Check, result: Design) -> Message:
    restricted = result.site.settings.caps.layouts
    return message("unfounded_restricted", check.element, why=why, key="caps.layouts") if restricted else why


def _with_thrust(why: Message, name: str, *, pushed: bool) -> Message:
    """Soil thrust asks for more piles and larger caps, so it may be behind any other cause."""
    return message("unfounded_pushed", name, why=why, remedy=message("unfounded_thrust")) if pushed else why


def failed_check(name: str, check: Check, *, pushed: bool = False) -> Message:
    """Where soil thrust exceeds a known resistance, the remedy is that of the thrust."""
    if check.code == "cap_tied":
        return message("unfounded_untied", name)
    thrust = pushed and check.code in _THRUST_CODES and (check.capacity or not check.reason)
    remedy = message("unfounded_thrust") if thrust else check.reason or message("unfounded_by_hand")
    sides = {"demand": check.demand, "capacity": check.capacity}
    why = message(
        "unfounded_check", name, check=message(f"check_{check.code}"), unit=check.unit, remedy=remedy, **sides
    )
    return _with_thrust(why, name, pushed=pushed and check.code not in _THRUST_CODES)
