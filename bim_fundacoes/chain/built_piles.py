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
from bim_fundacoes.model.lot import KeepOut
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.previous import ALL_PILES, Previous, is_marked
from bim_fundacoes.model.site import Site


def built_piles(site: Site) -> set[str]:
    """Their names in the previous design."""
    return {pile.name for pile in site.previous.built(site.settings.piles.built)} if site.previous else set()


def built_problems(site: Site) -> list[Message]:
    """What is wrong with `piles.built`, and the overrides that would change those piles."""
    if not (marks := site.settings.piles.built):
        return []
    if not site.previous:
        return [message("built_needs_previous")]
    if not (piles := site.previous.geometry.piles) or "piles" not in site.settings.foundation.kinds:
        return [message("built_not_on_piles")]
    named = [(x.name, x.cap) for x in piles] + [(x.name, x.cap) for x in site.previous.abandoned]
    known, problems = sorted({name for names in named for name in names}), []
    for name in (each for each in marks if each != ALL_PILES and each not in known):
        nearest = difflib.get_close_matches(name.upper(), known, n=1, cutoff=0)[0]
        problems.append(message("built_unknown", name=name, nearest=nearest))
    plot = Plot(site)
    for kept in (each for each in Earlier(plot, site.previous, built_piles(site)).foundations if each.built):
        if keys := ", ".join(dict.fromkeys(unmet_keys(plot, kept))):
            problems.append(message("built_overridden", kept.bases[0].plan.name, keys=keys))
    return problems


def clear_of_abandoned(site: Site, previous: Previous, earlier: Earlier) -> Site:
    """With a keep-out and a warning for the built piles whose columns have gone, now or in an earlier revision."""
    caps = {each.cap for each in previous.abandoned if is_marked(site.settings.piles.built, each.name, each.cap)}
    keep_outs = [*(each for each in previous.abandoned if each.cap in caps), *_newly_abandoned(site, earlier)]
    if not keep_outs:
        return site
    warnings = (*site.warnings, message("built_abandoned", names=listed([each.name for each in keep_outs])))
    return replace(site, keep_outs=(*site.keep_outs, *keep_outs), warnings=warnings)


def _newly_abandoned(site: Site, earlier: Earlier) -> list[KeepOut]:
    bases = [base for each in earlier.foundations for base in each.bases if not base.columns]
    if not (piles := [pile for base in bases if base.built for pile in base.piles]):
        return []
    piling, gone = Piling(site), {base.plan.name for base in bases}
    staying = (x for x in earlier.geometry.carriers if gone.isdisjoint(getattr(x, "supports", (x.name,))))
    kept = shapely.union_all([Polygon(each.outline_m) for each in staying])
    return [abandoned(pile, piling.spacing_m(piling.size_of(pile)), kept) for pile in piles]
