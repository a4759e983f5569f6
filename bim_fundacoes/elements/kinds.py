"""Which of the kinds of foundation that a project asks for its description of the ground allows."""

from bim_fundacoes.elements.piling import soil_problems
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.site import Site


def kind_problems(site: Site, kind: str) -> tuple[Message, ...]:
    """What rules out a design on piles, or on footings, whatever the layout."""
    if kind == "piles":
        return soil_problems(site)
    known = site.boreholes or site.settings.footings.allowable_kpa is not None
    return () if known else (message("footing_no_ground"),)


def ground_problems(site: Site) -> tuple[Message, ...]:
    """Those of every kind asked for; none if one kind is left."""
    by_kind = [kind_problems(site, kind) for kind in dict.fromkeys(site.settings.foundation.kinds)]
    return tuple(problem for own in by_kind for problem in own) if all(by_kind) else ()
