"""Where piles may be raked: not every type, and not every ground."""

from collections import Counter

from bim_fundacoes.elements.lateral.shared import sideways
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.site import Site

_NEVER_RAKED = "cfa"
_PROJECT = "project rule"


def raking_checks(piling: Piling, pile: PilePlan, zone: Zone, element: str = "") -> list[Check]:
    """Of a pile of this type and depth, were it raked. Ground that moves would bend it."""
    drag_kn = piling.bearing(pile, zone).drag_kn
    pushed = sideways(piling.size_of(pile), piling.site, zone, cutoff_m=pile.cutoff_m, length_m=pile.depth_m).thrust
    refusals = (
        ("raked_type", pile.type == _NEVER_RAKED, ()),
        ("raked_settling", drag_kn > 0, numbers(qn_kn=drag_kn)),
        ("raked_pushed", bool(pushed), ()),
    )
    return [
        Check(code, element, int(bad), 0, "", _PROJECT, "n ≤ 0", values=values, reason=message(code) if bad else None)
        for code, bad, values in refusals
    ]


def raked_problems(site: Site, file: str = "project.toml") -> list[Message]:
    """What is wrong in the `[[raked]]` tables, whatever the layout."""
    settings, known = site.settings, {column.name for column in site.columns}
    if not settings.raked:
        return []
    if "footings" in settings.foundation.kinds:
        return [message("raked_with_footings", file=file)]
    named = Counter(name for table in settings.raked for name in dict.fromkeys(table.columns))
    problems = [message("raked_unknown_column", name, file=file) for name in named if known and name not in known]
    problems += [message("raked_twice", name, file=file) for name, count in named.items() if count > 1]
    if ({size.type for size in settings.piles.given} or set(settings.piles.types)) == {_NEVER_RAKED}:
        problems.append(message("raked_only_cfa", file=file))
    return problems
