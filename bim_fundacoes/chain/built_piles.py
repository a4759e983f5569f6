"""The piles that the project marks as built: which they are, and what the design says of them."""

import difflib
from dataclasses import replace

import shapely
from shapely import Polygon

from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.settlement.site import listed
from bim_fundacoes.layout.built import abandoned
from bim_fundacoes.layout.earlier import Earlier, unmet_keys
from bim_fundacoes.layout.plot import Plot
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.site import Site

_ALL = "all"


def built_piles(site: Site) -> set[str]:
    """Their names in the previous design."""
    marks, piles = set(site.settings.piles.built), site.previous.geometry.piles if site.previous else ()
    return {pile.name for pile in piles if not marks.isdisjoint((_ALL, pile.name, pile.cap))}


def built_problems(site: Site) -> list[Message]:
    """What is wrong with `piles.built`, and the overrides that would change those piles."""
    if not (marks := site.settings.piles.built):
        return []
    if not site.previous:
        return [message("built_needs_previous")]
    if not (piles := site.previous.geometry.piles) or "piles" not in site.settings.foundation.kinds:
        return [message("built_not_on_piles")]
    known, problems = sorted({name for pile in piles for name in (pile.name, pile.cap)}), []
    for name in (each for each in marks if each != _ALL and each not in known):
        nearest = difflib.get_close_matches(name.upper(), known, n=1, cutoff=0)[0]
        problems.append(message("built_unknown", name=name, nearest=nearest))
    plot = Plot(site)
    for kept in (each for each in Earlier(plot, site.previous, built_piles(site)).foundations if each.built):
        if keys := ", ".join(dict.fromkeys(unmet_keys(plot, kept))):
            problems.append(message("built_overridden", kept.bases[0].plan.name, keys=keys))
    return problems


def clear_of_abandoned(site: Site, earlier: Earlier) -> Site:
    """With a keep-out and a warning for the built piles whose columns have gone."""
    built, bases = built_piles(site), [base for each in earlier.foundations for base in each.bases]
    if not (piles := [pile for base in bases if not base.columns for pile in base.piles if pile.name in built]):
        return site
    piling, gone = Piling(site), {base.plan.name for base in bases if not base.columns}
    staying = (x for x in earlier.geometry.carriers if gone.isdisjoint(getattr(x, "supports", (x.name,))))
    kept = shapely.union_all([Polygon(each.outline_m) for each in staying])
    keep_outs = (abandoned(pile, piling.spacing_m(piling.size_of(pile)), kept) for pile in piles)
    warnings = (*site.warnings, message("built_abandoned", names=listed([pile.name for pile in piles])))
    return replace(site, keep_outs=(*site.keep_outs, *keep_outs), warnings=warnings)
